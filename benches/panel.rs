//! How soon the panel answers.

mod common;
#[path = "../tests/suite/panel/designer.rs"]
mod designer;

use bevy_landrace::editor::{PanelSettings, Tab};
use common::{Row, percentile, seconds};
use designer::Designer;
use egui_kittest::kittest::Queryable;

fn main() {
    [Tab::Patches, Tab::Programs].into_iter().for_each(thumbnails);
}

/// From the click until every new thumbnail is a texture, with one worker, frames included.
fn thumbnails(tab: Tab) {
    let mut designer = Designer::new(PanelSettings::default().tab(tab).autosave(None));
    for (button, parents) in [("New ideas", &[][..]), ("Breed", &["Terrain 3", "Terrain 6"])] {
        let mut waits = Vec::new();
        for _ in 0..20 {
            designer.click(parents);
            let before = textures(&designer);
            designer.screen.get_by_label(button).click();
            designer.screen.step();
            waits.push(
                1e3 * seconds(|| {
                    // The thumbnails of a generation come all at once.
                    designer.wait_until(|designer| {
                        designer.screen.step();
                        textures(designer).difference(&before).count() > 3
                    });
                }),
            );
            designer.wait();
        }
        let [median, worst] = [0.5, 1.0].map(|share| percentile(&waits, share));
        let row = Row::new(
            format!("{tab:?} tab, from {button} to eight thumbnails"),
            format!("{median:.0} ms (worst {worst:.0})"),
        );
        if button == "Breed" { row.target("100 ms", median < 100.0) } else { row }
            .print("One worker, frames included; median of 20");
    }
}

fn textures(designer: &Designer) -> std::collections::BTreeSet<bevy_egui::egui::TextureId> {
    designer.screen.ctx.tex_manager().read().allocated().map(|(id, _)| *id).collect()
}
