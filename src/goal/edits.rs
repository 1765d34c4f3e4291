//! Earthworks on a level that has been measured.
//!
//! An edit reads nothing that measuring gives. So a level comes out the same whether it is measured after each edit,
//! now and then, or only after the last.

use super::level::{Level, Plan};
use super::mask::Mask;
use crate::earthworks::{Earthwork, Moved};
use crate::error::Result;
use crate::heightmap::Window;
use crate::steps::{at_once, pause};
use crate::surface::Road;

impl Level {
    /// The same level with these earthworks made on it in order, and measured again against the same goal. Its sites,
    /// its sea and the surfaces of its rivers stay where they are, and nothing mends what the earthworks break.
    pub fn edited(self, earthworks: &[Earthwork]) -> Result<Self> {
        earthworks.iter().try_for_each(|earthwork| earthwork.validate(self.heightmap.extent()))?;
        Ok(at_once(self.edited_in_steps(earthworks)))
    }

    /// For earthworks that are known to be valid.
    pub(crate) async fn edited_in_steps(mut self, earthworks: &[Earthwork]) -> Self {
        if earthworks.is_empty() {
            return self;
        }
        for earthwork in earthworks {
            pause().await;
            self.dig(earthwork).await;
        }
        pause().await;
        self.measured_again().await
    }

    /// Moves the ground and leaves every measurement as it was. Gives the vertices that have changed.
    pub(super) async fn dig(&mut self, earthwork: &Earthwork) -> Option<Window> {
        self.settle_layers();
        let (map, basis, sea_level) = (&mut self.heightmap, &mut self.basis, self.report.sea_level);
        let dry = basis.goal.dry_height(map, sea_level);
        let Moved { window, before } = basis.waters.dig(map, earthwork, sea_level, dry).await;
        basis.waters.update(&mut self.water, window, map.width());
        let (mut changed, least) = (None, map.least_noticeable());
        let mut note = |cell| changed = Some(Window::joining(changed, cell));
        let moved = basis.moved.get_or_insert_with(|| Mask::empty(map.width(), map.height()));
        let [columns, rows] = window.ranges();
        for (row, before) in rows.zip(before.values().chunks(before.width())) {
            let changes = map.row(row)[columns.clone()].iter().zip(before).map(|(now, before)| (now - before).abs());
            let mut changes = columns.clone().zip(changes).filter(|&(_, change)| change > 0.0);
            changes.clone().filter(|&(_, change)| change > least).for_each(|(column, _)| moved.insert([column, row]));
            [changes.next(), changes.next_back()].into_iter().flatten().for_each(|(column, _)| note([column, row]));
        }
        earthwork.mark(map, &mut self.paving, &mut self.scars, note).await;
        changed
    }

    /// Works out the layers that follow from the whole map, so that they are those of the unedited ground. Otherwise a
    /// crater would move woods that are far from it.
    pub(crate) fn settle_layers(&self) {
        self.layers.settle(self.setting());
    }

    async fn measured_again(self) -> Self {
        let Self { heightmap, report, climate, paving, scars, pads, layers, basis, .. } = self;
        let (goal, pins): (_, Vec<_>) = (basis.goal, report.pins.iter().map(|pin| pin.pin).collect());
        let grade = goal.road_grade().unwrap_or(f32::MAX);
        let roads = report.roads.into_iter().map(|road| Road::on(&heightmap, road.points, road.width, grade)).collect();
        let (sites, waters, moved) = (basis.sites.clone(), basis.waters, basis.moved);
        let plan = Plan {
            sites,
            pins: &pins,
            clearings: pads,
            climate,
            roads,
            paving,
            scars,
            waters,
            moved,
            ..Plan::default()
        };
        let mut level = Self::measured(&goal, heightmap, report.sea_level, plan).await;
        (level.layers, level.basis.sites) = (layers, basis.sites);
        level
    }
}
