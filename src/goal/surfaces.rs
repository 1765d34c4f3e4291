//! What lies on a level: its water, flow, moisture and covers.

use super::Goal;
use super::level::{Basis, Level, Plan};
use super::precision::Precision;
use super::report::Report;
use super::survey::Survey;
use crate::error::Result;
use crate::heightmap::Heightmap;
use crate::steps::at_once;
use crate::surface::{Lie, Surface};

impl Level {
    /// What lies at a vertex, given as `[column, row]`, or `None` off the map.
    ///
    /// The first call routes the rain over the level, which takes some tens of milliseconds. Later ones are quick.
    pub fn surface(&self, cell: [usize; 2]) -> Option<Surface> {
        self.heightmap().get(cell).map(|_| self.layers.surface(self.setting(), cell))
    }

    /// What lies at an x and a z from the top left vertex, blended over the triangle that they are in.
    pub fn surface_at(&self, [x, z]: [f32; 2]) -> Option<Surface> {
        let map = self.heightmap();
        map.height_at([x, z])?;
        let place = [x, z].map(|along| along / map.cell_size());
        let [left, top] = [0, 1].map(|axis| (place[axis] as usize).min(map.sides()[axis] - 2));
        let [across, down] = [place[0] - left as f32, place[1] - top as f32].map(|share| share.clamp(0.0, 1.0));
        let at = |[x, y]: [usize; 2]| self.layers.surface(self.setting(), [left + x, top + y]);
        Some(Surface::within_cell([across, down], at))
    }

    /// The depth of rivers and lakes at each vertex, and 0 where there is none. Added to the heightmap, it gives their
    /// surface. The sea is not in it.
    pub fn water_map(&self) -> Heightmap {
        let map = self.heightmap();
        let mut depths = vec![0.0; map.values().len()];
        self.setting().water.depths.iter().for_each(|(index, &depth)| depths[index] = depth);
        Heightmap::from_valid(map.width(), map.height(), map.cell_size(), depths)
    }

    /// The same ground, water, roads and sites, measured at another slope limit, in percent. The shares of its goal no
    /// longer count in its verdict.
    pub fn at_slope(self, percent: f64) -> Result<Self> {
        let (setting, report) = (self.setting(), self.report());
        let goal =
            Goal::default().slope(percent).accessible(None).water(report.water.min(0.99)).players(report.sites.len());
        let goal = goal.body(f64::from(report.body.unwrap_or(0.0))).rivers(report.rivers.len());
        let goal = goal.wading_depth(self.basis.goal.wading_depth);
        goal.validate()?;
        let survey =
            at_once(Survey::in_steps(&goal, setting.map, report.sea_level, setting.water.clone(), Precision::Exact));
        let (Report { sites, roads, .. }, Basis { waters, moved, .. }) = (report.clone(), self.basis.clone());
        let (climate, paving, has_pads) = (*setting.climate, setting.paving.clone(), !setting.pads.is_empty());
        let pins: Vec<_> = report.pins.iter().map(|pin| pin.pin).collect();
        let plan = Plan::new(&goal, setting.map, &survey, sites);
        let plan =
            Plan { pins: &pins, moved, has_pads, climate, waters, roads, paving, scars: self.scars.clone(), ..plan };
        Ok(Self::new(&goal, self.into_heightmap(), &survey, plan))
    }

    /// The height of whatever water is over a vertex on the map, or else of the ground.
    #[cfg(feature = "plugin")]
    pub(crate) fn water_level(&self, [column, row]: [usize; 2]) -> f32 {
        let map = self.heightmap();
        (map.at(column, row) + self.setting().water.depth(row * map.width() + column))
            .max(self.report().sea_level.unwrap_or(f32::MIN))
    }

    /// From 1 at a river or a lake to 0 where its banks end.
    #[cfg(feature = "render")]
    pub(crate) fn nearness_to_water(&self, [column, row]: [usize; 2]) -> f32 {
        self.basis.waters.nearness(row * self.heightmap().width() + column)
    }

    /// The height of the sea, or of the lowest ground before any edit.
    #[cfg(feature = "render")]
    pub(crate) fn datum(&self) -> f32 {
        self.layers.datum(self.setting())
    }

    /// The heights before any edit. Those of a large map are thinned out.
    #[cfg(feature = "render")]
    pub(crate) fn unedited(&self) -> &crate::heightmap::Heightmap {
        self.layers.sample(self.setting())
    }

    /// A number of the ground's own, which no edit changes.
    #[cfg(feature = "render")]
    pub(crate) fn seed(&self) -> u32 {
        self.layers.seed(self.setting())
    }

    /// The height of the river or the lake over a vertex on the map.
    #[cfg(feature = "render")]
    pub(crate) fn inland_water_level(&self, [column, row]: [usize; 2]) -> Option<f32> {
        let map = self.heightmap();
        self.water.depths.get(row * map.width() + column).map(|depth| map.at(column, row) + depth)
    }

    /// Of a vertex on the map.
    pub(crate) fn lie(&self, cell: [usize; 2]) -> Lie {
        self.layers.lie_and_moisture(self.setting(), cell).0
    }
}
