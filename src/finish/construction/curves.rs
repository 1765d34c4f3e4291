//! Meets `buildable` and `relief` by respacing the contours of the whole map, which leaves no outline to be seen.

use super::works::Works;
use crate::goal::{FLAT, Mask, Precision, Term, buildable, rough_relief};
use crate::math::{bisect, soft_clamp, square};

/// The least share of its slope that a band of heights keeps in one go.
const FLATTEST: f32 = 0.3;
/// The bands of equal area among which the one to level is looked for.
const BANDS: usize = 40;

pub(super) fn fit_relief(works: &mut Works) -> bool {
    let (goal, worksite) = (works.goal(), &mut works.worksite);
    let Some(wanted) = goal.relief else { return false };
    let (relief, tolerance) = (rough_relief(&worksite.map), Term::Relief.tolerance(wanted));
    if (relief - wanted).abs() <= 0.85 * tolerance || relief == 0.0 {
        return false;
    }
    if goal.accessible.is_none() {
        worksite.rescale(0.0, ((wanted / relief) as f32).clamp(0.5, 2.0));
        return true;
    }
    worksite.stretch_heights(relief.clamp(wanted - 0.5 * tolerance, wanted + 0.5 * tolerance) - relief, 0.45)
}

/// Flattens the band of heights that has the most gentle ground already: as a rule the valley floors, which become
/// plains.
pub(super) fn level_lowlands(works: &mut Works, round: u32) -> bool {
    let (goal, has) = (works.worksite.judged_goal(), works.survey.buildable.share());
    let Some(wanted) = goal.buildable.filter(|&wanted| has < wanted - 0.007) else { return false };
    let most = 0.97 * goal.accessible_aim().unwrap_or(1.0 - goal.water);
    let Some([low, high]) = gentlest_band(works, ((1.2 + 0.06 * f64::from(round)) * wanted + 0.03).min(most)) else {
        return false;
    };
    let (middle, band) = (low.midpoint(high), 0.5 * (high - low));
    let curve = |lost: f32| {
        let within = move |height: f32| soft_clamp((height - middle) / band * 1.1, 1.0) * band / 1.1;
        // Height 0 stays put, and with it the shore.
        move |height: f32| if height > 0.0 { (height - lost * (within(height) - within(0.0))).max(0.0) } else { height }
    };
    let mut trial = works.worksite.map.clone();
    let mut share_with = |lost: f32| {
        let curve = curve(lost);
        trial.values_mut().iter_mut().zip(works.worksite.map.values()).for_each(|(to, &from)| *to = curve(from));
        let slopes = works.worksite.slopes_of(&trial);
        buildable(&slopes, &slopes.below(goal.slope).largest_area(), Precision::Exact).share()
    };
    // The heights will be scaled up again to keep the accessible share, which takes some of it back.
    let aim = wanted + 0.008 + 0.12 * (wanted - has);
    let lost = bisect(1.0 - FLATTEST, 5, |lost| share_with(lost) >= aim);
    works.worksite.bend_heights(curve(lost));
    true
}

/// The lowest and the highest height of the band that holds `share` of the map and the most gentle ground.
fn gentlest_band(works: &Works, share: f64) -> Option<[f32; 2]> {
    let (map, slopes) = (&works.worksite.map, &works.survey.slopes);
    let (flat, accessible): (_, &Mask) = (slopes.square_of(FLAT), &works.survey.accessible);
    let stride = if map.values().len() > 4096 { (map.values().len() / 20_000) | 1 } else { 1 };
    let rated = |index: usize| {
        let is_joined = accessible.contains([index % map.width(), index / map.width()]);
        (
            map.values()[index],
            if is_joined { 1.0 } else { 0.6 } / (1.0 + slopes.squares()[index] / (square(2.0) * flat)),
        )
    };
    let mut dry: Vec<_> = (0..map.values().len()).step_by(stride).map(rated).filter(|point| point.0 >= 0.0).collect();
    dry.sort_by(|one, other| one.0.total_cmp(&other.0));
    let count = ((share * map.values().len() as f64) as usize / stride).min(dry.len());
    let merit = |band: &&[(f32, f32)]| band.iter().map(|point| point.1).sum::<f32>();
    let bands = dry.windows(count.max(1)).step_by((dry.len() / BANDS).max(1));
    let best = bands.max_by(|one, other| merit(one).total_cmp(&merit(other)))?;
    Some([best[0].0, best[best.len() - 1].0]).filter(|[low, high]| high > low)
}
