//! The level that is raced on, and the next one, which is bred out of sight during the race.

use bevy::prelude::*;
use bevy_landrace::prelude::*;
use bevy_landrace::render::{Plants, Surroundings};

use super::{Action, CHASING_DISTANCE, Frame, Screen, WORLD_SIDE};
use crate::commands::open::{Breeder, Plans};

pub fn plugin(app: &mut App) {
    app.add_systems(OnEnter(Screen::Watching), show_given_level);
    app.add_systems(OnEnter(Screen::Racing), breed_next);
    app.add_systems(OnEnter(Screen::Designing), clear);
    app.add_systems(Update, (next_level, toggle_walkable).chain().in_set(Frame::Input));
}

pub const PALETTES: [Palette; 3] = [Palette::TEMPERATE, Palette::ARID, Palette::NORTHERN];

#[derive(Resource)]
pub struct Levels {
    pub plans: Plans,
    /// A level from a file or from the panel, until it is shown.
    pub given: Option<Given>,
    bred: u64,
    /// How many endless worlds have been bred.
    pub worlds: u64,
}

pub struct Given {
    pub terrain: Terrain,
    pub palette: Palette,
    pub plays_at_once: bool,
}

/// On the level that is in view.
#[derive(Component)]
#[require(Overlay, Surroundings = Surroundings::ranges().outlined())]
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

/// Brings a map whose longer side is `extent` to the studio's size.
pub fn scaled_to_world(extent: f32) -> Transform {
    Transform::from_scale(Vec3::splat(WORLD_SIDE / extent))
}

/// Plants that have their true size once such a map is scaled.
pub fn plants_for(extent: f32) -> Plants {
    Plants::natural_at(extent / WORLD_SIDE).parting(CHASING_DISTANCE)
}

pub fn longer_side(terrain: &Terrain) -> f32 {
    Vec2::from(terrain.heightmap().extent()).max_element()
}

impl Levels {
    pub fn new(plans: Plans, opened: Option<Level>) -> Self {
        let given = |level| Given { terrain: Terrain::new(level), palette: Palette::TEMPERATE, plays_at_once: false };
        Self { plans, given: opened.map(given), bred: 0, worlds: 0 }
    }

    /// Each level has the seed after the last one's.
    fn breed<'a>(&mut self, commands: &'a mut Commands) -> EntityCommands<'a> {
        self.bred += 1;
        let (seed, palette) = (self.plans.seed.wrapping_add(self.bred), PALETTES[self.bred as usize % PALETTES.len()]);
        let (extent, surroundings) = (self.plans.patches.extent, Surroundings::ranges().outlined());
        let scene = (scaled_to_world(extent), plants_for(extent), surroundings, palette, Visibility::Hidden);
        let mut entity = commands.spawn((scene, Seed(seed)));
        match self.plans.breeder {
            Breeder::Program => entity.insert(self.plans.program.clone().seed(seed)),
            _ => entity.insert(self.plans.patches.clone().seed(seed)),
        };
        entity
    }
}

fn show_given_level(mut commands: Commands, mut levels: ResMut<Levels>) {
    if let Some(Given { terrain, palette, plays_at_once }) = levels.given.take() {
        let scene = (scaled_to_world(longer_side(&terrain)), plants_for(longer_side(&terrain)), palette);
        commands.spawn((Shown { number: 1 }, scene, terrain)).insert_if(PlayWhenReady, || plays_at_once);
    }
}

fn clear(mut commands: Commands, levels: Query<Entity, Or<(With<Shown>, With<Upcoming>)>>) {
    levels.iter().for_each(|level| commands.entity(level).despawn());
}

fn breed_next(mut commands: Commands, mut levels: ResMut<Levels>, upcoming: Query<(), With<Upcoming>>) {
    if upcoming.is_empty() {
        levels.breed(&mut commands).insert(Upcoming);
    }
}

fn next_level(
    mut commands: Commands,
    mut actions: MessageReader<Action>,
    mut levels: ResMut<Levels>,
    shown: Single<(Entity, &Shown, &Overlay)>,
    upcoming: Query<Entity, With<Upcoming>>,
    screen: Res<State<Screen>>,
) {
    if actions.read().filter(|&&action| action == Action::NextLevel).count() == 0 {
        return;
    }
    let (old, shown, &overlay) = *shown;
    commands.entity(old).despawn();
    let next = upcoming.single().unwrap_or_else(|_| levels.breed(&mut commands).id());
    commands
        .entity(next)
        .remove::<Upcoming>()
        .insert((Shown { number: shown.number + 1 }, overlay, Visibility::Inherited))
        .insert_if(PlayWhenReady, || *screen == Screen::Racing);
    commands.set_state(Screen::Watching);
}

fn toggle_walkable(mut actions: MessageReader<Action>, mut overlay: Single<&mut Overlay, With<Shown>>) {
    for _ in actions.read().filter(|&&action| action == Action::ToggleWalkable) {
        **overlay = toggled(**overlay);
    }
}

pub fn toggled(overlay: Overlay) -> Overlay {
    if overlay == Overlay::Walkable { Overlay::None } else { Overlay::Walkable }
}
