//! Flying over an endless world.

use bevy::prelude::*;
use bevy_egui::egui::{Align2, RichText};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use bevy_landrace::editor::RunControls;
use bevy_landrace::prelude::*;

use super::cards::card;
use super::levels::{Levels, PALETTES, plants_for, scaled_to_world};
use super::{Action, Frame, Screen, WORLD_SIDE, set_title};

pub fn plugin(app: &mut App) {
    app.add_systems(OnEnter(Screen::Flying), new_world);
    app.add_systems(Update, (take_actions, fly).chain().in_set(Frame::Move).run_if(in_state(Screen::Flying)));
    app.add_systems(EguiPrimaryContextPass, show_card.run_if(in_state(Screen::Flying)));
}

const LEAP: f32 = 50_000.0;

#[derive(Component)]
struct Flight {
    seed: u64,
    place: Vec2,
    heading: f32,
    speed: f32,
    /// The height that is kept over the ground ahead, and the height that it has come to.
    clearance: f32,
    height: Option<f32>,
}

fn new_world(mut commands: Commands, mut levels: ResMut<Levels>) {
    let (settings, palette) = (
        levels.plans.program.clone().seed(levels.plans.seed.wrapping_add(levels.worlds)),
        PALETTES[levels.worlds as usize % PALETTES.len()],
    );
    levels.worlds += 1;
    let flight =
        Flight { seed: settings.seed, place: Vec2::ZERO, heading: 0.6, speed: 45.0, clearance: 55.0, height: None };
    commands.spawn((
        flight,
        scaled_to_world(settings.view.extent),
        plants_for(settings.view.extent),
        settings.endless(true),
        palette,
        DespawnOnExit(Screen::Flying),
    ));
}

fn take_actions(mut commands: Commands, mut actions: MessageReader<Action>) {
    for action in actions.read() {
        match action {
            // Entering the state again clears the old world and breeds the next.
            Action::NextLevel => commands.set_state(Screen::Flying),
            Action::Design => commands.set_state(Screen::Designing),
            _ => {}
        }
    }
}

fn fly(
    (time, keys): (Res<Time>, Res<ButtonInput<KeyCode>>),
    world: Single<(&mut Flight, Ref<Endless>)>,
    mut camera: Single<&mut Transform, With<Camera>>,
) {
    let (mut flight, ground) = world.into_inner();
    let (seconds, scale) = (time.delta_secs(), WORLD_SIDE / ground.home().extent);
    let axis = |more: [KeyCode; 2], less: [KeyCode; 2]| {
        f32::from(i8::from(keys.any_pressed(more)) - i8::from(keys.any_pressed(less)))
    };
    let turn = axis([KeyCode::KeyA, KeyCode::ArrowLeft], [KeyCode::KeyD, KeyCode::ArrowRight]);
    flight.heading += 0.9 * turn * seconds;
    flight.speed = (flight.speed
        + 90.0 * axis([KeyCode::KeyW, KeyCode::ArrowUp], [KeyCode::KeyS, KeyCode::ArrowDown]) * seconds)
        .clamp(0.0, 300.0);
    let climb = axis([KeyCode::KeyE, KeyCode::PageUp], [KeyCode::KeyQ, KeyCode::PageDown]);
    flight.clearance = (flight.clearance * ops::exp(1.2 * climb * seconds)).clamp(4.0, 700.0);

    let (ahead, leaps) = (-Vec2::from_angle(flight.heading).yx(), keys.just_pressed(KeyCode::KeyJ));
    let moved = ahead * if leaps { LEAP } else { flight.speed * seconds };
    flight.place += moved;
    let floor = |seconds: f32| {
        (scale * ground.height_at(((flight.place + ahead * flight.speed * seconds) / scale).as_dvec2().into())).max(0.0)
    };
    let wanted = [0.0, 0.5, 1.0, 1.6].map(floor).into_iter().fold(0.0, f32::max) + flight.clearance;
    let mut height = flight.height.filter(|_| !leaps && !ground.is_changed()).unwrap_or(wanted);
    height.smooth_nudge(&wanted, 1.2, seconds);
    height = height.max(floor(0.0) + 2.0);
    flight.height = Some(height);

    let pitch = -0.1 - 0.35 * flight.clearance / (flight.clearance + 150.0);
    camera.translation = Vec3::new(flight.place.x, height, flight.place.y);
    camera.rotation.smooth_nudge(&Quat::from_euler(EulerRot::YXZ, flight.heading, pitch, 0.12 * turn), 6.0, seconds);
}

fn show_card(
    mut contexts: EguiContexts,
    mut window: Single<&mut Window>,
    world: Single<(&Flight, &Run, &Progress, Option<&Endless>)>,
) -> Result {
    let (flight, run, progress, ground) = *world;
    let away = ground.and_then(Endless::away);
    let kilometres = flight.place.length() / 1000.0;
    set_title(
        &mut window,
        if away.is_some() {
            format!("endless world, {kilometres:.0} km out")
        } else {
            "endless world, breeding".to_owned()
        },
    );
    card(contexts.ctx_mut()?, "flight", Align2::LEFT_TOP, |ui| {
        ui.set_width(230.0);
        ui.label(RichText::new(format!("Endless world, seed {}", flight.seed)).size(16.0).strong());
        let Some((ground, away)) = ground.zip(away) else {
            ui.add(RunControls::new(run, progress));
            return;
        };
        ui.label(format!("{kilometres:.1} km from home, at {:.0} m/s", flight.speed));
        let shares = [
            ("Walkable, connected", away.accessible, ground.goal().accessible),
            ("Water", away.water, Some(ground.goal().water)),
        ];
        for (name, [mean, deviation], wanted) in shares {
            let wanted = wanted.map_or_else(String::new, |share| format!(", for {:.0}%", 100.0 * share));
            let line = ui.weak(format!("{name} {:.0}% ± {:.0}{wanted}", 100.0 * mean, 100.0 * deviation));
            line.on_hover_text(format!("Over {} far views that it was not bred on", away.views));
        }
    });
    Ok(())
}
