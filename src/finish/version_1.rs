//! How recipes of version 1 get their erosion, their sites and their verdict. Nothing here may change what it computes.

mod fairness;
mod sites;

use fairness::Field;

use super::anchors::Anchors;
use super::settings::FinishSettings;
use super::shape::{Heights, Shape};
use crate::goal::{Level, Plan, Precision, Survey, Term, territories};
use crate::heightmap::{Erosion, Heightmap, Weathering};
use crate::steps::pause;

/// The level, and the shape's anchors at its heights.
pub(super) async fn level(
    Shape { mut ground, heights, frame, mut anchors, .. }: Shape,
    settings: &FinishSettings,
) -> (Level, Anchors) {
    if heights == Heights::Free {
        ground = settings.goal.fitted(ground, Precision::Draft);
    }
    if heights != Heights::Final {
        let erosion = Erosion { sea_level: heights.sea_level(&settings.goal), ..settings.erosion };
        let mut weathering = Weathering::new(ground, erosion, settings.seed);
        while !weathering.is_done() {
            pause().await;
            weathering.step();
        }
        ground = weathering.into_map();
    }
    pause().await;
    if let Some(frame) = frame {
        ground = frame.fill(ground).await;
    }
    anchors.ease_in(&mut ground);
    anchors.force_in(&mut ground);
    (fitted(ground, heights, &mut anchors, settings), anchors)
}

/// Fits and measures eroded ground, and moves none of it.
fn fitted(mut ground: Heightmap, heights: Heights, anchors: &mut Anchors, settings: &FinishSettings) -> Level {
    let FinishSettings { mut goal, climate, .. } = *settings;
    match heights {
        Heights::Free => ground = goal.fitted(ground, Precision::Exact),
        Heights::AboveSea => {
            let scale = goal.scale_above_sea(&ground, Precision::Exact).unwrap_or(1.0);
            ground.rescale(0.0, scale);
            anchors.follow(|height| scale * height);
            goal = goal.with_water_of(&ground);
        }
        Heights::Designed | Heights::Final => {}
    }
    let survey = Survey::new(&goal, &ground, goal.sea_level(), Precision::Exact);
    let field = Field { map: &ground, accessible: &survey.accessible, buildable: &survey.buildable };
    let (sites, mut fairness) = sites::choose(&goal, &survey.slopes, &field);
    fairness.iter_mut().for_each(|fairness| fairness.territories = territories(&survey.accessible, &sites));
    let unfair = goal.fairness.zip(fairness.as_ref());
    let unfair = unfair.and_then(|(wanted, found)| Term::Fairness.judge(wanted, fairness::overall(found)));
    let level = Level::new(&goal, ground, &survey, Plan { sites, fairness, climate, ..Plan::default() });
    // The report has every later measurement too, but they decide nothing.
    let judged = [Term::Accessible, Term::Water, Term::Players, Term::Edges, Term::Relief, Term::Buildable];
    let missed =
        level.report().missed.iter().copied().filter(|miss| judged.contains(&miss.term)).chain(unfair).collect();
    level.missing(missed)
}
