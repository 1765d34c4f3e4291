//! A stand-in for the person at the panel.

#![allow(dead_code, reason = "the benchmark uses only some of it")]

use std::time::{Duration, Instant};

use bevy_egui::egui::accesskit::Role;
use bevy_egui::egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, Vec2, vec2};
use bevy_landrace::editor::{EvolutionPanel, PanelSettings, PlayLevel, Tab};
use bevy_landrace::plugin::Workers;
use bevy_landrace::prelude::*;
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

pub struct Designer {
    pub screen: Harness<'static, (EvolutionPanel, Option<PlayLevel>)>,
    pub workers: Workers,
}

pub fn quick(tab: Tab) -> PanelSettings {
    PanelSettings::default().tab(tab).seed(3).size(129).generations(6).autosave(None)
}

impl Designer {
    /// At a window that is tall enough for every fold to be open, when the first run is over.
    pub fn new(settings: PanelSettings) -> Self {
        let mut designer = Self::arriving(settings, vec2(1280.0, 1800.0), 1.0);
        designer.wait();
        designer
    }

    pub fn arriving(settings: PanelSettings, size: Vec2, scale: f32) -> Self {
        let workers = Workers::new(1);
        let state = (EvolutionPanel::new(settings, &workers), None);
        let screen = Harness::builder().with_size(size).with_pixels_per_point(scale).build_ui_state(
            |ui, (panel, played): &mut (EvolutionPanel, Option<PlayLevel>)| {
                *played = panel.update().or(played.take());
                panel.show(ui.ctx());
            },
            state,
        );
        Self { screen, workers }
    }

    pub fn panel(&mut self) -> &mut EvolutionPanel {
        &mut self.screen.state_mut().0
    }

    /// Runs frames until `is_done`. The limit is there only so that a hang fails.
    #[track_caller]
    pub fn wait_until(&mut self, mut is_done: impl FnMut(&mut Self) -> bool) {
        let started = Instant::now();
        while !is_done(self) {
            assert!(started.elapsed() < Duration::from_secs(120), "it never happened");
            std::thread::sleep(Duration::from_millis(2));
            self.screen.step();
        }
    }

    #[track_caller]
    pub fn wait(&mut self) {
        self.wait_until(|designer| {
            designer.screen.run_steps(2);
            !designer.panel().is_busy()
        });
        self.screen.run_steps(2);
    }

    /// Keeps the one worker from doing anything until what is returned is dropped.
    pub fn hold_worker(&self) -> impl Sized + use<> {
        let ((release, released), (began, has_begun)) = (std::sync::mpsc::channel::<()>(), std::sync::mpsc::channel());
        let job = self.workers.spawn(move || (began.send(()), released.recv()));
        has_begun.recv().unwrap();
        (release, job)
    }

    /// Clicks a widget, and takes the pointer off it.
    #[track_caller]
    pub fn tap(&mut self, label: &str) {
        self.screen.get_by_label(label).click();
        self.screen.step();
        self.screen.remove_cursor();
        self.screen.run_steps(2);
    }

    #[track_caller]
    pub fn click(&mut self, labels: &[&str]) {
        for label in labels {
            self.tap(label);
            self.wait();
        }
    }

    #[track_caller]
    pub fn area(&self, label: &str) -> Rect {
        self.screen.get_by_label(label).rect()
    }

    /// Presses at the first point, moves through the rest, and lets go.
    pub fn drag(&mut self, points: &[Pos2]) {
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        self.screen.hover_at(points[0]);
        self.screen.event(button(points[0], true));
        points.iter().for_each(|&point| self.screen.hover_at(point));
        self.screen.event(button(points[points.len() - 1], false));
        self.screen.remove_cursor();
        self.wait();
    }

    /// Replaces what a field holds. It keeps the keyboard.
    #[track_caller]
    pub fn type_into(&mut self, role: Role, label: &str, text: &str) {
        self.screen.get_by_role_and_label(role, label).focus();
        self.screen.run_steps(2);
        self.screen.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.screen.event(Event::Text(text.to_owned()));
        self.screen.run_steps(2);
    }

    #[track_caller]
    pub fn set(&mut self, label: &str, number: f64) {
        self.screen.get_by_role_and_label(Role::Slider, label).focus();
        self.screen.run_steps(2);
        self.screen.key_press(Key::Tab);
        self.screen.run_steps(2);
        self.screen.event(Event::Text(number.to_string()));
        self.screen.key_press(Key::Enter);
        self.wait();
    }

    pub fn reads(&self, text: &str) -> bool {
        self.screen.query_all_by_label_contains(text).next().is_some()
    }

    #[track_caller]
    pub fn assert_reads(&self, text: &str) {
        assert!(self.reads(text), "the panel does not say {text:?}");
    }

    pub fn level(&mut self) -> Level {
        Level::clone(self.panel().level().unwrap())
    }

    pub fn candidates(&mut self) -> Vec<Recipe> {
        self.panel().candidates()
    }
}
