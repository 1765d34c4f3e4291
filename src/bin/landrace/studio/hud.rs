//! What is shown during a race: the clock, the map and the result.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, RichText};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use bevy_landrace::prelude::*;

use super::cards::card;
use super::course::Course;
use super::levels::{Shown, Upcoming};
use super::race::{BEACON_COLOUR, Beacon, Race};
use super::runner::Runner;
use super::{Action, WORLD_SIDE};

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, (clock, map, result).chain().run_if(resource_exists::<Race>));
}

const MAP_SIDE: f32 = 190.0;
/// The most pixels a side in the map's texture. A level may have more vertices than a texture can.
const MAP_PIXELS: usize = 600;

fn clock(mut contexts: EguiContexts, race: Res<Race>, runner: Single<&Runner>) -> Result {
    card(contexts.ctx_mut()?, "clock", Align2::LEFT_TOP, |ui| {
        ui.set_width(170.0);
        let seconds = race.seconds_left.ceil() as u32;
        let colour = if seconds <= 10 { Color32::from_rgb(255, 110, 90) } else { Color32::WHITE };
        ui.label(RichText::new(format!("{}:{:02}", seconds / 60, seconds % 60)).size(36.0).color(colour));
        ui.label(RichText::new(format!("{} of {} beacons", race.beacons - race.beacons_left, race.beacons)).size(17.0));
        if !race.has_started {
            ui.label("Run to the golden beams, in any order. The clock starts when you do.");
        } else if runner.is_blocked {
            ui.colored_label(ui.visuals().warn_fg_color, "No way through: go round.");
        }
    });
    Ok(())
}

fn map(
    mut contexts: EguiContexts,
    race: Res<Race>,
    course: Single<&Course, With<Shown>>,
    runner: Single<&Transform, With<Runner>>,
    beacons: Query<&Transform, With<Beacon>>,
    upcoming: Query<&Progress, With<Upcoming>>,
    mut texture: Local<Option<egui::TextureHandle>>,
) -> Result {
    let (context, [width, height]) = (contexts.ctx_mut()?, course.map.size());
    texture.take_if(|_| race.is_added());
    let texture = texture.get_or_insert_with(|| {
        let step = width.max(height).div_ceil(MAP_PIXELS);
        let rows = course.map.pixels().chunks(width).step_by(step);
        let pixels: Vec<u8> = rows.flat_map(|row| row.iter().step_by(step)).flatten().copied().collect();
        context.load_texture(
            "map",
            egui::ColorImage::from_rgb([width.div_ceil(step), height.div_ceil(step)], &pixels),
            default(),
        )
    });
    let side = MAP_SIDE.min(0.3 * context.content_rect().height());
    card(context, "map", Align2::RIGHT_TOP, |ui| {
        let size = egui::vec2(width as f32, height as f32) * side / width.max(height) as f32;
        let centre = ui.image((texture.id(), size)).rect.center();
        let on_map = |point: Vec3| centre + egui::vec2(point.x, point.z) * side / WORLD_SIDE;
        let (outline, [red, green, blue]) =
            (egui::Stroke::new(1.0, Color32::BLACK), BEACON_COLOUR.to_u8_array_no_alpha());
        for beacon in &beacons {
            ui.painter().circle(on_map(beacon.translation), 4.5, Color32::from_rgb(red, green, blue), outline);
        }
        let arrow = [Vec3::new(0.0, 0.0, -24.0), Vec3::new(13.0, 0.0, 12.0), Vec3::new(-13.0, 0.0, 12.0)];
        let arrow = arrow.map(|corner| on_map(runner.transform_point(corner))).to_vec();
        ui.painter().add(egui::Shape::convex_polygon(arrow, Color32::WHITE, outline));
        ui.set_max_width(side);
        ui.label(match upcoming.single().map_or(0.0, |progress| progress.fraction) {
            1.0 => "The next level is ready".to_owned(),
            fraction => format!("Breeding the next level: {:.0}%", 100.0 * fraction),
        });
    });
    Ok(())
}

fn result(mut contexts: EguiContexts, race: Res<Race>, mut actions: MessageWriter<Action>) -> Result {
    if !race.is_over() {
        return Ok(());
    }
    let (title, detail) = match race.beacons_left {
        0 => ("All beacons collected", format!("With {:.1} seconds to spare.", race.seconds_left)),
        left => ("Out of time", format!("You reached {} of {} beacons.", race.beacons - left, race.beacons)),
    };
    card(contexts.ctx_mut()?, "result", Align2::CENTER_CENTER, |ui| {
        ui.label(RichText::new(title).size(28.0).strong());
        ui.label(detail);
        ui.horizontal(|ui| {
            let choices = [
                ("Next level (Enter)", Action::NextLevel),
                ("Again (R)", Action::Play),
                ("Panel (Esc)", Action::Design),
            ];
            actions.write_batch(
                choices.into_iter().filter(|(label, _)| ui.button(*label).clicked()).map(|(_, action)| action),
            );
        });
    });
    Ok(())
}
