//! The plugin in a game's app, which has a window entity and real input messages but draws nothing.

use bevy::camera::Viewport;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::input::mouse::{
    AccumulatedMouseMotion, AccumulatedMouseScroll, MouseButtonInput, MouseMotion, MouseScrollUnit, MouseWheel,
};
use bevy::input::touch::{TouchInput, TouchPhase};
use bevy::input::{ButtonState, InputPlugin};
use bevy::mesh::MeshPlugin;
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowEvent};
use bevy_egui::{EguiPlugin, PrimaryEguiContext};
use bevy_landrace::editor::{EvolutionPanel, PanelPlugin, PanelStage, Tab};
use bevy_landrace::prelude::*;

use super::designer::quick;
use crate::fixtures::{database_of, hills};
use crate::test_app::update_until;

/// All the input that the game's own systems have seen.
#[derive(Resource, Default, Debug, PartialEq)]
struct Seen {
    presses: usize,
    motion: f32,
    scroll: f32,
    keys: usize,
}

fn watch_input(
    mut seen: ResMut<Seen>,
    (buttons, keys): (Res<ButtonInput<MouseButton>>, Res<ButtonInput<KeyCode>>),
    (motion, scroll): (Res<AccumulatedMouseMotion>, Res<AccumulatedMouseScroll>),
    (mut clicks, mut strokes): (MessageReader<MouseButtonInput>, MessageReader<KeyboardInput>),
) {
    seen.presses += buttons.get_pressed().len() + clicks.read().count();
    seen.keys += keys.get_pressed().len() + strokes.read().count();
    seen.motion += motion.delta.length();
    seen.scroll += scroll.delta.length();
}

struct Game {
    app: App,
    window: Entity,
}

impl Game {
    fn new(add_plugins: impl FnOnce(&mut App, PanelPlugin)) -> Self {
        let mut app = App::new();
        app.add_plugins((MinimalPlugins, AssetPlugin::default(), InputPlugin, WindowPlugin::default(), MeshPlugin));
        app.init_asset::<Shader>().init_asset::<Image>().init_resource::<Seen>().add_systems(Update, watch_input);
        add_plugins(&mut app, PanelPlugin(quick(Tab::Patches)));
        app.finish();
        let window = app.world_mut().query_filtered::<Entity, With<PrimaryWindow>>().single(app.world()).unwrap();
        let mut game = Self { app, window };
        game.settle();
        game
    }

    fn plain() -> Self {
        Self::new(|app, panel| _ = app.add_plugins(panel).world_mut().spawn(Camera3d::default()))
    }

    fn settle(&mut self) {
        // The renderer would tell the cameras how large their window is.
        for _ in 0..4 {
            for mut camera in self.app.world_mut().query::<&mut Camera>().iter_mut(self.app.world_mut()) {
                let physical_size = UVec2::new(1280, 720);
                camera.computed.target_info = Some(bevy::camera::RenderTargetInfo { physical_size, scale_factor: 1.0 });
            }
            update_until(&mut self.app, |world| !world.resource::<EvolutionPanel>().is_busy());
        }
    }

    fn send<M: Message + Clone + Into<WindowEvent>>(&mut self, message: M) {
        self.app.world_mut().write_message::<WindowEvent>(message.clone().into());
        self.app.world_mut().write_message(message);
    }

    fn point_at(&mut self, x: f32, y: f32) {
        let (window, position) = (self.window, Vec2::new(x, y));
        self.app.world_mut().get_mut::<Window>(window).unwrap().set_cursor_position(Some(position));
        self.send(CursorMoved { window, position, delta: None });
        self.send(MouseMotion { delta: Vec2::X });
    }

    fn button(&mut self, state: ButtonState) {
        self.send(MouseButtonInput { button: MouseButton::Left, state, window: self.window });
        self.app.update();
        self.app.update();
    }

    /// The pointer arrives in the frame of the press, as it does at a low frame rate.
    fn drag(&mut self, from: [f32; 2], to: [f32; 2]) -> Seen {
        self.point_at(from[0], from[1]);
        self.button(ButtonState::Pressed);
        self.point_at(to[0], to[1]);
        self.send(MouseWheel {
            unit: MouseScrollUnit::Line,
            x: 0.0,
            y: 1.0,
            window: self.window,
            phase: TouchPhase::Moved,
        });
        self.app.update();
        self.button(ButtonState::Released);
        std::mem::take(&mut *self.app.world_mut().resource_mut::<Seen>())
    }

    fn press(&mut self, key_code: KeyCode, logical_key: Key) -> usize {
        for state in [ButtonState::Pressed, ButtonState::Released] {
            let (logical_key, window) = (logical_key.clone(), self.window);
            self.send(KeyboardInput { key_code, logical_key, state, text: None, repeat: false, window });
            self.app.update();
        }
        std::mem::take(&mut *self.app.world_mut().resource_mut::<Seen>()).keys
    }

    fn host(&mut self) -> Entity {
        self.settle();
        self.app.world_mut().query_filtered::<Entity, With<PrimaryEguiContext>>().single(self.app.world()).unwrap()
    }

    fn panel(&self) -> &EvolutionPanel {
        self.app.world().resource()
    }
}

const ON_PANEL: [f32; 2] = [200.0, 700.0];
const ON_SCENE: [f32; 2] = [700.0, 400.0];

#[test]
fn it_draws_and_stages_a_terrain_whether_egui_comes_before_it_after_it_or_not_at_all() {
    let orders: [fn(&mut App, PanelPlugin); 3] = [
        |app, panel| _ = app.add_plugins((EguiPlugin::default(), LandracePlugins, panel)),
        |app, panel| _ = app.add_plugins((panel, EguiPlugin::default())),
        |app, panel| _ = app.add_plugins(panel),
    ];
    for order in orders {
        let mut game = Game::new(order);
        assert_eq!(game.drag(ON_PANEL, ON_PANEL), Seen::default());
        let level = game.panel().recipe().unwrap().build().unwrap();
        let world = game.app.world_mut();
        assert_eq!(world.query_filtered::<&Terrain, With<PanelStage>>().single(world).unwrap().level(), &level);
    }
}

#[test]
fn it_moves_to_whichever_camera_covers_the_window() {
    let mut game = Game::new(|app, panel| _ = app.add_plugins(panel));
    let stand_in = game.host();
    let minimap = Camera { order: 5, viewport: Some(Viewport::default()), ..default() };
    game.app.world_mut().spawn((Camera3d::default(), minimap));
    assert_eq!(game.host(), stand_in);
    let main = game.app.world_mut().spawn(Camera3d::default()).id();
    assert_eq!(game.host(), main);
    assert!(game.app.world().get_entity(stand_in).is_err());
    game.app.world_mut().get_mut::<Camera>(main).unwrap().is_active = false;
    assert_ne!(game.host(), main);
    game.app.world_mut().get_mut::<Camera>(main).unwrap().is_active = true;
    assert_eq!(game.host(), main);
    assert_eq!(game.drag(ON_PANEL, ON_PANEL), Seen::default());
    let games_choice = game.app.world_mut().spawn((Camera2d, PrimaryEguiContext)).id();
    assert_eq!(game.host(), games_choice);
}

#[test]
fn a_drag_belongs_to_the_side_that_it_began_on() {
    let mut game = Game::plain();
    assert_eq!(game.drag(ON_PANEL, ON_SCENE), Seen::default());
    assert_eq!(game.drag(ON_SCENE, ON_PANEL), Seen { presses: 5, motion: 2.0, scroll: 1.0, keys: 0 });
}

#[test]
fn typing_in_a_field_does_not_reach_the_game() {
    let (mut game, seed_field) = (Game::plain(), [90.0, 117.0]);
    game.press(KeyCode::Tab, Key::Tab);
    assert!(game.press(KeyCode::KeyW, Key::Character("w".into())) > 0);
    game.drag(seed_field, seed_field);
    assert_eq!(game.press(KeyCode::KeyW, Key::Character("w".into())), 0);
    game.drag(ON_SCENE, ON_SCENE);
    assert!(game.press(KeyCode::KeyW, Key::Character("w".into())) > 0);
}

#[test]
fn hidden_by_its_key_it_takes_no_input_and_none_of_its_systems_touches_it() {
    let mut game = Game::new(|app, panel| _ = app.add_plugins(panel));
    game.drag([90.0, 117.0], [90.0, 117.0]);
    game.press(KeyCode::F1, Key::F1);
    game.settle();
    *game.app.world_mut().resource_mut::<Seen>() = Seen::default();
    assert_eq!(game.app.world_mut().query::<&Camera>().iter(game.app.world()).count(), 0);
    let last_touched = |game: &Game| game.app.world().resource_ref::<EvolutionPanel>().last_changed();
    let before = last_touched(&game);
    assert_eq!(game.drag(ON_PANEL, ON_PANEL).presses, 5);
    assert_eq!(last_touched(&game), before);
    game.press(KeyCode::F1, Key::F1);
    assert!(game.panel().is_visible());
}

#[test]
fn it_breeds_from_the_games_own_samples_and_opens_dropped_files() {
    let mut game =
        Game::new(|app, panel| _ = app.insert_resource(database_of([hills(140, 140, 4)])).add_plugins(panel));
    let Some(Recipe::Patches(recipe)) = game.panel().recipe() else { panic!("no terrain was bred") };
    assert!(recipe.genome().genes().iter().all(|gene| gene.patch < 25));

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("map.txt"), "P 0 0 1 9 5\nP 9 9 2 9 5\n").unwrap();
    game.send(FileDragAndDrop::DroppedFile { window: game.window, path_buf: folder.path().join("map.txt") });
    game.settle();
    assert_eq!((game.panel().tab(), game.panel().map().unwrap().planets().len()), (Tab::Planets, 2));
}

#[test]
fn the_games_egui_gets_a_context_although_the_panel_was_hidden_before_there_was_a_camera() {
    let orders: [fn(&mut App, PanelPlugin); 2] =
        [|app, panel| _ = app.add_plugins((EguiPlugin::default(), panel)), |app, panel| _ = app.add_plugins(panel)];
    for order in orders {
        let mut game = Game::new(order);
        game.press(KeyCode::F1, Key::F1);
        for viewport in [None, Some(Viewport::default())] {
            game.settle();
            let camera = game.app.world_mut().spawn((Camera3d::default(), Camera { viewport, ..default() })).id();
            assert_eq!(game.host(), camera);
            game.app.world_mut().despawn(camera);
        }
    }
}

/// The fingers that the game has seen go down, move or lift.
#[derive(Resource, Default)]
struct Fingers(std::collections::BTreeSet<u64>);

#[test]
fn a_touch_belongs_to_the_side_that_it_began_on() {
    let mut game = Game::plain();
    let watch = |touches: Res<Touches>, mut messages: MessageReader<TouchInput>, mut fingers: ResMut<Fingers>| {
        let all = touches.iter().chain(touches.iter_just_pressed()).chain(touches.iter_just_released());
        fingers.0.extend(all.map(|touch| touch.id()));
        fingers.0.extend(messages.read().filter(|touch| touch.phase != TouchPhase::Canceled).map(|touch| touch.id));
    };
    game.app.init_resource::<Fingers>().add_systems(Update, watch);
    let (inward, outward) = ([ON_SCENE, ON_PANEL, ON_PANEL], [ON_PANEL, ON_SCENE, ON_SCENE]);
    for fingers in [&[(1, outward)][..], &[(2, outward), (3, inward)], &[(2, inward)]] {
        for (at, phase) in [TouchPhase::Started, TouchPhase::Moved, TouchPhase::Ended].into_iter().enumerate() {
            for &(id, way) in fingers {
                game.send(TouchInput { phase, position: way[at].into(), window: game.window, force: None, id });
            }
            game.app.update();
        }
        let seen = std::mem::take(&mut game.app.world_mut().resource_mut::<Fingers>().0);
        assert!(seen.into_iter().eq(fingers.iter().filter(|finger| finger.1 == inward).map(|finger| finger.0)));
    }
}
