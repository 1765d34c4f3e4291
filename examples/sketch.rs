//! An island from a drawing, in a material of the game's own. Space gives another of the same layout.

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::input::common_conditions::input_just_pressed;
use bevy::prelude::*;
use bevy_landrace::prelude::*;
use bevy_landrace::render::OwnMaterial;

/// 0 and 1 are sea, 2 is lowland, 3 is mountain, and ? is left to the breeder.
const HORSESHOE: &str = "
    0011100
    0223220
    1232321
    1221221
    12?1?21
    0221220
    0011100";

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, LandracePlugins))
        .add_systems(Startup, set_up)
        .add_systems(Update, another.run_if(input_just_pressed(KeyCode::Space)))
        .run();
}

fn set_up(mut commands: Commands, mut materials: ResMut<Assets<StandardMaterial>>) -> Result {
    commands.spawn((
        Camera3d::default(),
        Tonemapping::None,
        Transform::from_xyz(0.0, 380.0, 460.0).looking_at(Vec3::ZERO, Vec3::Y),
    ));
    let sun = DirectionalLight { illuminance: 5000.0, ..default() };
    commands.spawn((sun, Transform::default().looking_to(Vec3::new(1.0, -0.8, -0.3), Vec3::Y)));

    let matte = OwnMaterial::new(materials.add(StandardMaterial { perceptual_roughness: 1.0, ..default() }));
    commands.spawn((Evolve::sketch(HORSESHOE.parse()?), matte));
    Ok(())
}

/// Changing the settings starts the run again.
fn another(mut settings: Single<&mut SketchSettings>) {
    settings.seed += 1;
}
