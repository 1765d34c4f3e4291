//! Keeps clicks, drags, touches, scrolling and typing that are meant for the panel from the game.
//!
//! bevy_egui can do some of this, but it goes by where the pointer was a frame ago, swallows input for the game's own
//! egui windows too, and leaves the accumulated motion and scroll that cameras read.

use bevy::ecs::message::MessageCursor;
use bevy::ecs::system::SystemParam;
use bevy::input::InputSystems;
use bevy::input::gestures::{DoubleTapGesture, PanGesture, PinchGesture, RotationGesture};
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::input::mouse::{AccumulatedMouseMotion, AccumulatedMouseScroll, MouseButtonInput, MouseMotion, MouseWheel};
use bevy::input::touch::TouchPhase;
use bevy::prelude::*;
use bevy::window::{CursorGrabMode, CursorOptions, PrimaryWindow};
use bevy_egui::{EguiContext, EguiPreUpdateSet, PrimaryEguiContext, egui};

use super::EvolutionPanel;
use super::panel_plugin::is_visible;
use crate::plugin::LandraceSystems;

pub(super) fn plugin(app: &mut App) {
    app.configure_sets(
        PreUpdate,
        LandraceSystems::PanelInput.after(InputSystems).after(EguiPreUpdateSet::ProcessInput),
    );
    let guards = (guard_pointer, guard_touches, guard_keyboard).chain().run_if(is_visible);
    app.add_systems(PreUpdate, guards.in_set(LandraceSystems::PanelInput));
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
    gestures: Gestures<'w>,
}

#[derive(SystemParam)]
struct Gestures<'w> {
    pinches: ResMut<'w, Messages<PinchGesture>>,
    turns: ResMut<'w, Messages<RotationGesture>>,
    pans: ResMut<'w, Messages<PanGesture>>,
    double_taps: ResMut<'w, Messages<DoubleTapGesture>>,
}

impl Gestures<'_> {
    fn clear(&mut self) {
        self.pinches.clear();
        self.turns.clear();
        self.pans.clear();
        self.double_taps.clear();
    }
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
    pointer.gestures.clear();
}

/// A touch, like a drag, belongs to whichever side it began on.
fn guard_touches(
    panel: Res<EvolutionPanel>,
    window: Single<Entity, With<PrimaryWindow>>,
    mut context: Single<&mut EguiContext, With<PrimaryEguiContext>>,
    (mut touches, mut messages, mut gestures): (ResMut<Touches>, ResMut<Messages<TouchInput>>, Gestures),
    (mut cursor, mut on_panel): (Local<MessageCursor<TouchInput>>, Local<Vec<u64>>),
) {
    let (zoom, mut has_games, mut has_panels) = (context.get_mut().zoom_factor(), false, false);
    for touch in cursor.read_mut(&mut messages) {
        let (id, at) = (touch.id, egui::pos2(touch.position.x, touch.position.y) / zoom);
        if touch.phase == TouchPhase::Started {
            on_panel.retain(|&own| own != id);
            on_panel.extend((touch.window == *window && panel.covers(at)).then_some(id));
        }
        if !on_panel.contains(&id) {
            has_games = true;
            continue;
        }
        has_panels = true;
        on_panel.retain(|&own| own != id || matches!(touch.phase, TouchPhase::Started | TouchPhase::Moved));
        touches.release(id);
        _ = [Touches::clear_just_pressed, Touches::clear_just_released, Touches::clear_just_canceled]
            .map(|clear| clear(&mut touches, id));
        // One message cannot be taken out from among the game's, but it can be made to mean nothing.
        touch.phase = TouchPhase::Canceled;
    }
    if has_panels && !has_games {
        messages.clear();
        gestures.clear();
    }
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
