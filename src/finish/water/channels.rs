//! Carves the rivers' beds and banks.

use super::lakes::DugLake;
use super::rivers::{FREEBOARD, Rivers, Station};
use crate::earthworks::{Channel, Waters, Wet};
use crate::earthworks::{Leg, corridor};
use crate::heightmap::Heightmap;
use crate::math::{lerp, smoothstep, square};
use crate::steps::{VERTICES_A_STEP, pause};
use crate::surface::Sparse;

/// How far the banks reach, in 512ths of the map's side.
const VERGE: f32 = 7.0;

pub(super) async fn carve(map: &mut Heightmap, rivers: &Rivers, lakes: &[DugLake], wading_depth: f32) -> Waters {
    let (verge_width, width, least_depth) = ((VERGE * rivers.unit).max(3.0), map.width(), 0.02 * rivers.rise);
    let leg = |at: usize| Leg {
        ends: rivers.branches.ends(at),
        half_width: rivers.stations[at].half_width,
        verge: verge_width,
    };
    let legs: Vec<_> = (0..rivers.stations.len()).map(leg).collect();
    let at = |station: usize, along: f32, of: fn(&Station) -> f32| {
        lerp(of(&rivers.stations[station]), of(&rivers.stations[rivers.branches.next[station]]), along)
    };
    let is_lake = |index: usize| lakes.iter().any(|lake| lake.cells.get(index).is_some());
    let (mut wet, mut verge) = (Vec::new(), Vec::new());
    for lake in lakes {
        let under =
            |index: usize| Wet { level: lake.level, depth: (lake.level - map.values()[index]).max(least_depth) };
        wet.extend(lake.cells.iter().map(|(index, ())| (index, under(index))));
        verge.extend(&lake.verge);
    }
    for part in corridor(&legs, map.sides()).await.chunks(VERTICES_A_STEP / 2) {
        for near in part.iter().filter(|near| !is_lake(near.index)) {
            let (level, half_width) = (at(near.leg, near.along, |own| own.level), legs[near.leg].half_width);
            let beyond = near.away - half_width;
            if beyond < 0.0 {
                let depth = at(near.leg, near.along, |own| own.depth) * (1.0 - square(near.away / half_width));
                wet.push((near.index, Wet { level, depth: depth.max(least_depth) }));
            } else {
                let (height, cell) = (map.values()[near.index], map.cell_size());
                // A bank is gentle at the water, and steepens to meet a hillside. Low ground gets a levee.
                let most = level + least_depth + cell * beyond * (0.25 + 0.1 * beyond / rivers.unit.max(0.5));
                let least = level + FREEBOARD * rivers.rise - 0.2 * cell * (beyond - 1.0 - 2.0 * rivers.unit).max(0.0);
                let banked = height.max(least).min(most);
                map.values_mut()[near.index] = lerp(height, banked, smoothstep(verge_width, 0.5 * verge_width, beyond));
            }
            verge.push((near.index, smoothstep(verge_width, 1.0, beyond)));
        }
        pause().await;
    }

    // A vertex takes its level from the nearest station, which at a bend may not be the one that it follows.
    let (mut wet, mut channels): (Sparse<Wet>, Vec<Channel>) = (wet.into_iter().collect(), Vec::new());
    for steps in rivers.branches.steps() {
        let mut below = f32::MIN;
        for step in steps.iter().rev() {
            let index = step.cell[1] * width + step.cell[0];
            let is_settled = is_lake(index) || channels.iter().any(|channel| channel.cells.contains(&step.cell));
            let Some(own) = wet.get_mut(index) else { continue };
            if !is_settled {
                own.level = at(step.station, step.along, |own| own.level).max(below);
            }
            below = own.level;
        }
        let widths =
            steps.iter().map(|step| 2.0 * at(step.station, step.along, |own| own.half_width) * map.cell_size());
        channels.push(Channel { cells: steps.iter().map(|step| step.cell).collect(), widths: widths.collect() });
        pause().await;
    }
    verge.sort_by(|one: &(usize, f32), other| one.0.cmp(&other.0).then(other.1.total_cmp(&one.1)));
    pause().await;
    let lakes = lakes.iter().map(|lake| lake.cells.clone()).collect();
    Waters::new(map, wet, verge.into_iter().collect(), channels, lakes, wading_depth).await
}
