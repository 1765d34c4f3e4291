//! The level on show, and the next one, which is bred out of sight during a race.

use bevy::prelude::*;
use bevy_landrace::prelude::*;

use super::{Action, Frame, Screen, WORLD_SIDE};
use crate::commands::open::{Breeder, Plans};

pub fn plugin(app: &mut App) {
    app.add_systems(OnEnter(Screen::Watching), first_level.run_if(not(any_with_component::<Shown>)));
    app.add_systems(OnEnter(Screen::Racing), breed_next);
    app.add_systems(Update, (next_level, toggle_walkable).chain().in_set(Frame::Input));
}

const PALETTES: [Palette; 3] = [Palette::TEMPERATE, Palette::ARID, Palette::NORTHERN];

#[derive(Resource)]
pub struct Levels {
    pub plans: Plans,
    /// A level that was opened from a file, until it is shown.
    opened: Option<Level>,
    spawned: u64,
}

/// On the level that is in view.
#[derive(Component)]
pub struct Shown {
    /// Counted from 1.
    pub number: u64,
}

#[derive(Component)]
pub struct Upcoming;

/// On a level that is bred.
#[derive(Component)]
pub struct Seed(pub u64);

/// On a level that the player is waiting for, so that the race starts when it is ready.
#[derive(Component)]
pub struct PlayWhenReady;

impl Levels {
    pub fn new(plans: Plans, opened: Option<Level>) -> Self {
        let breeder = if plans.breeder == Breeder::Planets { Breeder::Patches } else { plans.breeder };
        Self { plans: Plans { breeder, ..plans }, opened, spawned: 0 }
    }

    /// Each level has the seed after the last one's.
    fn spawn<'a>(&mut self, commands: &'a mut Commands) -> EntityCommands<'a> {
        let scale = Transform::from_scale(Vec3::splat(WORLD_SIDE / self.plans.patches.extent));
        let mut entity = commands.spawn((scale, PALETTES[self.spawned as usize % PALETTES.len()], Visibility::Hidden));
        let seed = self.plans.seed.wrapping_add(self.spawned);
        match self.opened.take() {
            Some(level) => entity.insert(Terrain::new(level)),
            None if self.plans.breeder == Breeder::Program => {
                entity.insert((self.plans.program.clone().seed(seed), Seed(seed)))
            }
            None => entity.insert((self.plans.patches.clone().seed(seed), Seed(seed))),
        };
        self.spawned += 1;
        entity
    }
}

fn first_level(mut commands: Commands, mut levels: ResMut<Levels>) {
    levels.spawn(&mut commands).insert((Shown { number: 1 }, Visibility::Inherited));
}

fn breed_next(mut commands: Commands, mut levels: ResMut<Levels>, upcoming: Query<(), With<Upcoming>>) {
    if upcoming.is_empty() {
        levels.spawn(&mut commands).insert(Upcoming);
    }
}

fn next_level(
    mut commands: Commands,
    mut actions: MessageReader<Action>,
    mut levels: ResMut<Levels>,
    shown: Single<(Entity, &Shown, Has<ShowWalkable>)>,
    upcoming: Query<Entity, With<Upcoming>>,
    screen: Res<State<Screen>>,
) {
    let mut upcoming = upcoming.single().ok();
    match actions.read().filter(|action| matches!(action, Action::NextLevel | Action::Switch(_))).last() {
        None => return,
        Some(&Action::Switch(breeder)) => {
            levels.plans.breeder = breeder;
            upcoming.take().into_iter().for_each(|unwanted| commands.entity(unwanted).despawn());
        }
        Some(_) => {}
    }
    let (old, shown, shows_walkable) = *shown;
    commands.entity(old).despawn();
    let next = upcoming.unwrap_or_else(|| levels.spawn(&mut commands).id());
    commands
        .entity(next)
        .remove::<Upcoming>()
        .insert((Shown { number: shown.number + 1 }, Visibility::Inherited))
        .insert_if(ShowWalkable, || shows_walkable)
        .insert_if(PlayWhenReady, || *screen == Screen::Racing);
    commands.set_state(Screen::Watching);
}

fn toggle_walkable(
    mut commands: Commands,
    mut actions: MessageReader<Action>,
    shown: Single<(Entity, Has<ShowWalkable>), With<Shown>>,
) {
    if actions.read().filter(|&&action| action == Action::ToggleWalkable).count() % 2 == 1 {
        let mut level = commands.entity(shown.0);
        if shown.1 {
            level.remove::<ShowWalkable>()
        } else {
            level.insert(ShowWalkable)
        };
    }
}
