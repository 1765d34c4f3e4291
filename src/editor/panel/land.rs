//! What any terrain must be, and its controls.

use bevy_egui::egui::{self, Ui};
use serde::{Deserialize, Serialize};

use super::PanelSettings;
use super::controls::{choice, fold, percent, row, slider};
use super::tools::{Colours, Look};
use crate::earthworks::Earthwork;
use crate::finish::{FinishSettings, Frame, Version};
use crate::goal::{Goal, Pin};
use crate::heightmap::Erosion;
use crate::surface::Climate;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Land {
    pub goal: Goal,
    pub size: usize,
    pub extent: f32,
    /// These three come with a recipe that is opened, and stay with what is bred from it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proportions: Option<[usize; 2]>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pins: Vec<Pin>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub earthworks: Vec<Earthwork>,
    #[serde(default, skip_serializing_if = "Climate::is_default")]
    pub climate: Climate,
}

/// The terms of the goal that a breeder can be asked for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Terms {
    All,
    /// A sketch takes its water from the drawing.
    AllButWater,
    /// Frade's fitness has only the walkable area and its edges.
    Frades,
}

pub(super) struct Preset {
    pub name: &'static str,
    pub tip: &'static str,
    accessible: f64,
    water: f64,
    players: usize,
    pub colours: Colours,
    /// The built-in samples that suit it, or none for all.
    pub samples: &'static [&'static str],
}

pub(super) const PRESETS: [Preset; 5] = [
    Preset {
        name: "Country",
        tip: "Hills, a few peaks and some water",
        accessible: 0.65,
        water: 0.1,
        players: 2,
        colours: Colours::Temperate,
        samples: &[],
    },
    Preset {
        name: "Peaks",
        tip: "High ranges, with valleys to walk in",
        accessible: 0.45,
        water: 0.04,
        players: 2,
        colours: Colours::Northern,
        samples: &["ranges", "highlands", "hills", "volcano"],
    },
    Preset {
        name: "Coast",
        tip: "Two fifths of the map under water",
        accessible: 0.42,
        water: 0.4,
        players: 2,
        colours: Colours::Temperate,
        samples: &[],
    },
    Preset {
        name: "Badlands",
        tip: "Dry canyons and mesas",
        accessible: 0.6,
        water: 0.0,
        players: 2,
        colours: Colours::Arid,
        samples: &["canyons", "mesas", "plains"],
    },
    Preset {
        name: "Arena",
        tip: "Open ground for four players",
        accessible: 0.8,
        water: 0.03,
        players: 4,
        colours: Colours::Temperate,
        samples: &[],
    },
];

impl Preset {
    /// The slope limit and the body stay, since they belong to the game's characters.
    pub fn goal(&self, Goal { slope, body, .. }: Goal) -> Goal {
        Goal::default().slope(slope).body(body).accessible(self.accessible).water(self.water).players(self.players)
    }
}

impl Land {
    pub fn new(settings: &PanelSettings) -> Self {
        Self::of(Frame::new(settings.size, None, settings.extent), FinishSettings::default().goal(settings.goal))
    }

    pub fn of(frame: Frame, FinishSettings { goal, pins, earthworks, climate, .. }: FinishSettings) -> Self {
        Self {
            goal,
            size: frame.size(),
            extent: frame.extent,
            proportions: frame.proportions(),
            pins,
            earthworks,
            climate,
        }
    }

    pub fn frame(&self) -> Frame {
        Frame::new(self.size, self.proportions, self.extent)
    }

    /// A terrain is finished by the `version` that it was bred under, so that saved work gives the levels that it had.
    /// That ends when it is asked for something which that version cannot give.
    pub fn finishing(&self, seed: u64, erosion: Erosion, version: Version) -> FinishSettings {
        let latest = FinishSettings::of(seed, self.goal, erosion, &self.pins, &self.earthworks).climate(self.climate);
        if latest.needs_construction() { latest } else { FinishSettings { version, ..latest } }
    }

    pub fn goal_fold(&mut self, ui: &mut Ui, terms: Terms) {
        fold(ui, "Goal", |ui| self.goal_rows(ui, terms));
        self.name_conflicts(ui, terms);
    }

    fn goal_rows(&mut self, ui: &mut Ui, terms: Terms) {
        let goal = &mut self.goal;
        let dry = 100.0 * (1.0 - goal.water).clamp(0.05, 1.0);
        let walkable = "The share of the map that can be walked on in one piece";
        optional(ui, ["Walkable", walkable], &mut goal.accessible, 0.65, [5.0, dry]);
        if terms == Terms::All {
            row(ui, "Water", "The share of the map below sea level", |ui| percent(ui, &mut goal.water, 0.0..=90.0));
        }
        if terms != Terms::Frades {
            let tip = "Starts on flat ground, far apart, that can reach each other";
            row(ui, "Players", tip, |ui| ui.add(slider(&mut goal.players, 0..=16)));
            let tip = "From the low ground to the high, as a share of the map's side";
            optional(ui, ["Relief", tip], &mut goal.relief, 0.16, [1.0, 50.0]);
            let tip = "The least share of the map that lies in flat squares of 9×9 vertices";
            optional(ui, ["Room to build", tip], &mut goal.buildable, 0.1, [1.0, 50.0]);
            let tip = "The worst start over the best, by the walk to a rival, by room to build and by territory";
            optional(ui, ["Fairness", tip], &mut goal.fairness, 0.8, [10.0, 98.0]);
            body_row(ui, &mut goal.body);
        }
        let tip = "The share of the map that is walkable and touches an obstacle. More makes it more of a maze";
        optional(ui, ["Obstacle edges", tip], &mut goal.edges, 0.14, [1.0, 40.0]);
        row(ui, "Slope limit", "Steeper ground cannot be walked on. 100% is 45°", |ui| {
            ui.add(slider(&mut goal.slope, 5.0..=150.0).step_by(1.0).max_decimals(0).suffix("%"))
        });
        if terms != Terms::Frades {
            let tip = "They start high and run to the sea or the rim. The thumbnails do not show them";
            row(ui, "Rivers", tip, |ui| ui.add(slider(&mut goal.rivers, 0..=8)));
            let mut grade = goal.roads.map(|percent| percent / 100.0);
            let before = grade;
            optional(
                ui,
                ["Roads", "The steepest grade of roads between the starts"],
                &mut grade,
                Goal::ROAD_GRADE / 100.0,
                [4.0, 40.0],
            );
            if grade != before {
                goal.roads = grade.map(|share| (100.0 * share).round());
            }
        }
        for (name, count) in [("Pins", self.pins.len()), ("Earthworks", self.earthworks.len())] {
            let clear = |ui: &mut Ui| ui.button(format!("Remove {count}"));
            if count > 0 && row(ui, name, "They came with the recipe that was opened", clear).clicked() {
                if name == "Pins" { self.pins.clear() } else { self.earthworks.clear() }
            }
        }
    }

    fn name_conflicts(&self, ui: &mut Ui, terms: Terms) {
        let (frame, finishing) = (self.frame(), self.finishing(0, Erosion::none(), Version::LATEST));
        if finishing.validate_in(frame).is_ok() {
            for conflict in finishing.conflicts_in(frame, terms != Terms::AllButWater) {
                ui.colored_label(ui.visuals().warn_fg_color, conflict.message);
            }
        }
    }

    pub fn map_fold(&mut self, ui: &mut Ui, look: &mut Look, erosion: Option<&mut Erosion>) {
        fold(ui, "Size and look", |ui| {
            let sizes = [(129, "129"), (257, "257"), (513, "513"), (1025, "1025"), (2049, "2049")];
            row(ui, "Vertices a side", "More are finer and slower", |ui| choice(ui, &mut self.size, &sizes));
            row(ui, "Length of a side", "In the game's units, which heights are in too", |ui| {
                let length =
                    egui::DragValue::new(&mut self.extent).range(1.0..=100_000.0).clamp_existing_to_range(false);
                ui.add(length.suffix(" m"))
            });
            if let Some(erosion) = erosion {
                row(ui, "Erosion", "Passes of rain and rockfall over the finished terrain", |ui| {
                    ui.add(slider(&mut erosion.passes, 0..=40).suffix(" passes"))
                });
            }
            let mut colours =
                vec![(Colours::Temperate, "Temperate"), (Colours::Arid, "Arid"), (Colours::Northern, "Northern")];
            colours.extend((!self.climate.is_default()).then_some((Colours::Own(self.climate.palette), "Own")));
            row(ui, "Colours", "They change no height", |ui| choice(ui, &mut look.colours, &colours));
        });
    }
}

fn body_row(ui: &mut Ui, body: &mut Option<f64>) {
    let tip = "The radius of what must get between the starts, and to nearly all the ground that it fits on";
    let (mut is_stated, mut radius) = (body.is_some(), body.unwrap_or(1.0));
    let tick = ui.checkbox(&mut is_stated, "Body radius").on_hover_text(format!("{tip}. Unticked, it is half a cell"));
    ui.add_enabled_ui(is_stated, |ui| {
        ui.add(slider(&mut radius, 0.25..=10.0).step_by(0.25).suffix(" m")).labelled_by(tick.id).on_hover_text(tip)
    });
    ui.end_row();
    *body = is_stated.then_some(radius);
}

/// A share that is required only while its box is ticked.
fn optional(ui: &mut Ui, [name, tip]: [&str; 2], share: &mut Option<f64>, usual: f64, [least, most]: [f64; 2]) {
    let (mut is_required, mut value) = (share.is_some(), share.unwrap_or(usual));
    let tick = ui.checkbox(&mut is_required, name).on_hover_text(format!("{tip}. Unticked, it is not asked for"));
    ui.add_enabled_ui(is_required, |ui| percent(ui, &mut value, least..=most).labelled_by(tick.id).on_hover_text(tip));
    ui.end_row();
    *share = is_required.then_some(value);
}
