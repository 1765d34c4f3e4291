//! A level that is edited while a game runs, faster than it can be measured.
//!
//! Each edit brings the masks round it up to date at once. What it changes further away, such as a valley that it cuts
//! off, is found by measuring a copy, whose findings are then adopted.

use super::body;
use super::level::Level;
use super::mask::Mask;
use super::precision::Precision;
use super::report::Report;
use super::slopes::Slopes;
use super::terms::buildable::buildable;
use crate::earthworks::Earthwork;
use crate::heightmap::Window;
use crate::steps::at_once;

/// How far from a change of height it can be told whether ground is buildable, in cells.
const BUILDABLE_REACH: usize = 9;
/// The side of the blocks in which a change to the accessible area is told.
const BLOCK: usize = 64;

/// What only a measurement of the whole map can tell.
pub(crate) struct Findings {
    report: Report,
    /// The accessible, the buildable and the reachable vertices.
    areas: [Mask; 3],
}

impl Level {
    /// Makes a valid earthwork, in a time that depends on its size and not on the map's. Gives the vertices that it
    /// has changed. The report stays as it was.
    pub(crate) fn edit(&mut self, earthwork: &Earthwork) -> Option<Window> {
        let changed = at_once(self.dig(earthwork))?;
        at_once(self.survey_round(changed));
        Some(changed)
    }

    /// The vertices at which a change to `window` can be told in the masks, other than by a way being opened or closed.
    fn within_reach_of(&self, window: Window) -> Window {
        let body = self.basis.goal.body_cells(&self.heightmap).map_or(0, |radius| radius.ceil() as usize);
        window.grown(BUILDABLE_REACH.max(body + 2), self.heightmap.sides())
    }

    async fn survey_round(&mut self, changed: Window) {
        let (goal, sea_level, inner) = (self.basis.goal, self.report.sea_level, self.within_reach_of(changed));
        // The edge of a part is measured as if it were the map's rim, so only its middle is kept.
        let outer = self.within_reach_of(inner);
        let (map, water) = (self.heightmap.cropped(outer), self.water.cropped(outer, self.heightmap.width()));
        let slopes = Slopes::of_ground(&map, sea_level, &water).await;
        let mut footing = slopes.below(goal.slope);
        self.walkable.paste(&footing, outer.origin, inner);
        if let Some(radius) = goal.body_cells(&map) {
            footing = body::fits(&map, sea_level, &water, goal.slope, radius).await.intersection(&footing);
        }
        self.footing.paste(&footing, outer.origin, inner);
        let accessible = self.walkable.cropped(outer).joined_to(&self.accessible.cropped(outer));
        let reachable = self.footing.cropped(outer).intersection(&accessible).joined_to(&self.reachable.cropped(outer));
        self.buildable.paste(&buildable(&slopes, &accessible, Precision::Exact), outer.origin, inner);
        self.accessible.paste(&accessible, outer.origin, inner);
        self.reachable.paste(&reachable, outer.origin, inner);
    }

    pub(crate) fn findings(&self) -> Findings {
        let areas = [&self.accessible, &self.buildable, &self.reachable].map(Mask::clone);
        Findings { report: self.report.clone(), areas }
    }

    /// Swaps its own findings for those of a copy, but keeps its masks round the edits that were made `since`.
    pub(crate) fn adopt(&mut self, findings: &mut Findings, since: impl Iterator<Item = Window>) {
        let since: Vec<_> = since.map(|window| self.within_reach_of(window)).collect();
        std::mem::swap(&mut self.report, &mut findings.report);
        let own = [&mut self.accessible, &mut self.buildable, &mut self.reachable];
        for (own, found) in own.into_iter().zip(&mut findings.areas) {
            since.iter().for_each(|&window| found.paste(own, [0; 2], window));
            std::mem::swap(own, found);
        }
    }

    /// Blocks that hold every vertex which is accessible in only one of two levels of the same size.
    pub(crate) fn accessible_differs(&self, other: &Self) -> Vec<Window> {
        let ([width, height], [one, other]) = (self.heightmap.sides(), [&self.accessible, &other.accessible]);
        let corners = (0..height).step_by(BLOCK).flat_map(|top| (0..width).step_by(BLOCK).map(move |left| [left, top]));
        let blocks =
            corners.map(|[x, y]| Window { origin: [x, y], size: [BLOCK.min(width - x), BLOCK.min(height - y)] });
        blocks.filter(|&block| one.cropped(block) != other.cropped(block)).collect()
    }
}
