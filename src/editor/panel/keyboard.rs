//! Whether a key is the panel's or the game's.

use bevy_egui::egui::{self, Key, KeyboardShortcut, Modifiers};

use super::EvolutionPanel;
use super::history::Way;

impl EvolutionPanel {
    /// Keys are the panel's while one of its widgets has the focus, and shortcuts are while the designer is at it.
    pub(super) fn share_keyboard(&mut self, context: &egui::Context) {
        let (pointer, modifiers, is_tab) =
            context.input(|input| (input.pointer.clone(), input.modifiers, input.key_pressed(Key::Tab)));
        let is_pointed_at = pointer.latest_pos().is_some_and(|at| self.covers(at));
        if pointer.any_pressed() {
            self.was_clicked_last = is_pointed_at;
        }
        let is_attended = is_pointed_at || self.was_clicked_last;
        let focus = context.memory(|memory| memory.focused()).and_then(|id| context.read_response(id));
        let mut focus = focus.filter(|focus| self.covered_layers.contains(&focus.layer_id));
        // egui gives the focus to its first widget on any Tab, even one that opens the game's inventory.
        if let Some(stray) = focus.take_if(|_| is_tab && !is_attended && !self.has_keyboard) {
            stray.surrender_focus();
        }
        let is_typing = self.tools.dialog.is_open() || (focus.is_some() && context.text_edit_focused());
        // A field has an undo of its own.
        if is_attended && !is_typing {
            self.take_shortcuts(context);
        }
        self.has_keyboard = self.is_visible && (is_typing || focus.is_some() || (is_attended && modifiers.command));
        self.is_being_edited = self.is_visible && (is_typing || pointer.any_down());
    }

    fn take_shortcuts(&mut self, context: &egui::Context) {
        let shortcuts = [
            (Modifiers::COMMAND | Modifiers::SHIFT, Key::Z, Way::Forward),
            (Modifiers::COMMAND, Key::Y, Way::Forward),
            (Modifiers::COMMAND, Key::Z, Way::Back),
        ];
        for (modifiers, key, way) in shortcuts {
            if context.input_mut(|input| input.consume_shortcut(&KeyboardShortcut::new(modifiers, key))) {
                self.desks.of_mut(self.tab).go(&self.tools.shared, way);
            }
        }
    }
}
