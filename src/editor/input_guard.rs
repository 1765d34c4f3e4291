//! Keeps clicks, drags, scrolling and typing that are meant for the panel from the game.
//!
//! bevy_egui can do some of this, but it goes by where the pointer was a frame ago, swallows input for the game's own
//! egui windows too, and leaves the accumulated motion and scroll that cameras read.

use bevy::ecs::system::SystemParam;
use bevy::input::InputSystems;
use bevy::input::gestures::PinchGesture;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::input::mouse::{AccumulatedMouseMotion, AccumulatedMouseScroll, MouseButtonInput, MouseMotion, MouseWheel};
use bevy::prelude::*;
use bevy::window::{CursorGrabMode, CursorOptions, PrimaryWindow};
use bevy_egui::{EguiContext, EguiPreUpdateSet, PrimaryEguiContext, egui};

use super::EvolutionPanel;
use super::panel_plugin::is_visible;

pub(super) fn plugin(app: &mut App) {
    let guards = (guard_pointer, guard_keyboard).after(InputSystems).after(EguiPreUpdateSet::ProcessInput);
    app.add_systems(PreUpdate, guards.run_if(is_visible));
}

#[derive(SystemParam)]
struct Pointer<'w> {
    buttons: ResMut<'w, ButtonInput<MouseButton>>,
    motion: ResMut<'w, AccumulatedMouseMotion>,
    scroll: ResMut<'w, AccumulatedMouseScroll>,
    clicks: ResMut<'w, Messages<MouseButtonInput>>,
    moves: ResMut<'w, Messages<MouseMotion>>,
    cursor_moves: ResMut<'w, Messages<CursorMoved>>,
    wheel: ResMut<'w, Messages<MouseWheel>>,
    pinches: ResMut<'w, Messages<PinchGesture>>,
}

/// A drag belongs to whichever side it began on, wherever it goes from there.
#[derive(Default)]
struct Drag {
    is_the_games: bool,
    /// The buttons that went down over the panel. Bevy's own record of them is wiped.
    held_by_panel: Vec<MouseButton>,
}

fn guard_pointer(
    panel: Res<EvolutionPanel>,
    window: Single<(&Window, &CursorOptions), With<PrimaryWindow>>,
    mut context: Single<&mut EguiContext, With<PrimaryEguiContext>>,
    mut pointer: Pointer,
    mut drag: Local<Drag>,
) {
    let (window, cursor) = *window;
    let zoom = context.get_mut().zoom_factor();
    let is_over = cursor.grab_mode != CursorGrabMode::Locked
        && window.cursor_position().is_some_and(|at| panel.covers(egui::pos2(at.x, at.y) / zoom));
    let is_panels = !drag.is_the_games && (is_over || !drag.held_by_panel.is_empty());
    drag.is_the_games = !is_panels && pointer.buttons.get_pressed().len() > 0;
    if !is_panels {
        return;
    }
    let has_clicks = !pointer.clicks.is_empty();
    for click in pointer.clicks.drain() {
        drag.held_by_panel.retain(|&button| button != click.button);
        drag.held_by_panel.extend(click.state.is_pressed().then_some(click.button));
    }
    // A release is not seen if the window loses the pointer first.
    if !has_clicks && !context.get_mut().input(|input| input.pointer.any_down()) {
        drag.held_by_panel.clear();
    }
    pointer.buttons.reset_all();
    (pointer.motion.delta, pointer.scroll.delta) = (Vec2::ZERO, Vec2::ZERO);
    pointer.moves.clear();
    pointer.cursor_moves.clear();
    pointer.wheel.clear();
    pointer.pinches.clear();
}

fn guard_keyboard(
    panel: Res<EvolutionPanel>,
    mut codes: ResMut<ButtonInput<KeyCode>>,
    mut keys: ResMut<ButtonInput<Key>>,
    mut strokes: ResMut<Messages<KeyboardInput>>,
) {
    if panel.has_keyboard() {
        // Keys that the game saw go down are released for it, or its player would run on.
        let held: Vec<_> = codes.get_pressed().copied().filter(|&code| !codes.just_pressed(code)).collect();
        let toggle = panel.key().filter(|&key| codes.just_pressed(key));
        codes.reset_all();
        toggle.into_iter().for_each(|key| codes.press(key));
        for code in held {
            codes.press(code);
            codes.release(code);
            codes.clear_just_pressed(code);
        }
        keys.reset_all();
        strokes.clear();
    }
}
