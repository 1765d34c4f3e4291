//! Clicks on the ground, through Bevy's own picking.

use bevy::camera::visibility::RenderLayers;
use bevy::camera::{CameraProjection, NormalizedRenderTarget, RenderTargetInfo};
use bevy::picking::backend::HitData;
use bevy::picking::pointer::{Location, PointerAction, PointerId, PointerInput};
use bevy::picking::{InteractionPlugin, PickingPlugin};
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowRef};

use crate::shown::{app, endless, terrain};

#[derive(Resource, Default)]
struct Clicks(Vec<(Entity, HitData)>);

struct Scene {
    app: App,
    camera: Entity,
}

impl Scene {
    fn new() -> Self {
        let mut app = app(1);
        app.add_plugins((bevy::time::TimePlugin, WindowPlugin::default(), PickingPlugin, InteractionPlugin));
        app.add_plugins(bevy::camera::visibility::VisibilityPlugin).init_resource::<Clicks>();
        // The renderer would tell the camera of its window and its lens.
        let (mut camera, lens) = (Camera::default(), PerspectiveProjection { aspect_ratio: 16.0 / 9.0, ..default() });
        camera.computed.target_info = Some(RenderTargetInfo { physical_size: [1280, 720].into(), scale_factor: 1.0 });
        camera.computed.clip_from_view = lens.get_clip_from_view();
        let view = Transform::from_xyz(10.0, 90.0, 70.0).looking_at(Vec3::ZERO, Vec3::Y);
        app.world_mut().spawn(PointerId::Mouse);
        Self { camera: app.world_mut().spawn((Camera3d::default(), camera, view)).id(), app }
    }

    fn add(&mut self, ground: impl Bundle) -> Entity {
        let note =
            |click: On<Pointer<Click>>, mut clicks: ResMut<Clicks>| clicks.0.push((click.entity, click.hit.clone()));
        self.app.world_mut().spawn(ground).observe(note).id()
    }

    /// What was clicked, with the position and the normal. The position is checked to lie under the pointer.
    fn click(&mut self, position: Vec2) -> Option<(Entity, Vec3, Vec3)> {
        let world = self.app.world_mut();
        let window = world.query_filtered::<Entity, With<PrimaryWindow>>().single(world).ok();
        let target = NormalizedRenderTarget::Window(WindowRef::Primary.normalize(window).unwrap());
        let (moved, button) = (PointerAction::Move { delta: Vec2::ONE }, PointerButton::Primary);
        for action in [moved, moved, PointerAction::Press(button), PointerAction::Release(button)] {
            let location = Location { target: target.clone(), position };
            self.app.world_mut().write_message(PointerInput::new(PointerId::Mouse, location, action));
            self.app.update();
        }
        let clicks = std::mem::take(&mut self.app.world_mut().resource_mut::<Clicks>().0);
        assert!(clicks.len() <= 1);
        let (entity, hit) = clicks.into_iter().next()?;
        let (camera, view) = self.app.world().entity(self.camera).components::<(&Camera, &GlobalTransform)>();
        assert!(camera.world_to_viewport(view, hit.position?).unwrap().distance(position) < 0.1);
        Some((entity, hit.position?, hit.normal?))
    }
}

fn pixels() -> impl Iterator<Item = Vec2> {
    (0..25).map(|at| Vec2::new(440.0 + 100.0 * (at % 5) as f32, 260.0 + 50.0 * (at / 5) as f32))
}

#[test]
fn a_click_on_a_terrain_has_its_position_and_normal() {
    let (mut scene, ground) = (Scene::new(), terrain(200, 150));
    let place = Transform::from_xyz(5.0, -3.0, 0.0)
        .with_rotation(Quat::from_rotation_y(0.4))
        .with_scale([-1.5, 1.0, 2.0].into());
    let entity = scene.add((ground.clone(), place));
    scene.add((ground.clone(), Transform::from_xyz(0.0, -60.0, 0.0)));
    for pixel in pixels() {
        let (clicked, position, normal) = scene.click(pixel).unwrap();
        let under = ground.placed(&place.into()).ground_at(position.xz()).unwrap();
        assert!(clicked == entity && under.position.distance(position) < 1e-2 && under.normal.distance(normal) < 1e-3);
    }
}

#[test]
fn a_click_on_endless_ground_has_its_position_and_normal() {
    let (mut scene, ground, lift) = (Scene::new(), endless(), Vec3::new(30.0, 4.0, 0.0));
    let entity = scene.add((ground.clone(), Transform::from_translation(lift)));
    let height = |point: Vec3| ground.height_at((point - lift).xz().as_dvec2().into()) + lift.y;
    for pixel in pixels() {
        let (clicked, position, normal) = scene.click(pixel).unwrap();
        assert!(clicked == entity && (height(position) - position.y).abs() < 1e-2);
        let [across, down] = [Vec3::X, Vec3::Z].map(|way| (height(position + way / 512.0) - height(position)) * 512.0);
        assert!(Vec3::new(-across, 1.0, -down).normalize().distance(normal) < 0.05);
    }
}

#[test]
fn ground_that_is_hidden_on_another_layer_or_not_pickable_takes_no_click() {
    let (mut scene, middle) = (Scene::new(), Vec2::new(640.0, 360.0));
    let lower = scene.add((terrain(200, 200), Transform::from_xyz(0.0, -40.0, 0.0)));
    let elsewhere = scene.add((terrain(200, 200), RenderLayers::layer(2)));
    scene.add((terrain(200, 200), Visibility::Hidden));
    scene.add((terrain(200, 200), Pickable::IGNORE));
    assert_eq!(scene.click(middle).unwrap().0, lower);
    scene.app.world_mut().entity_mut(scene.camera).insert(RenderLayers::layer(2));
    assert_eq!(scene.click(middle).unwrap().0, elsewhere);
}
