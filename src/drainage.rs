//! Erosion that solves for a network of valleys, from the main ones down to the gullies.
//!
//! At each scale, the rain is routed over scattered points, the streams between them are cut down by the stream power
//! law, and each stream's valley is carved into the ground. Divides are where two valleys meet, so they are sharp. The
//! points lie on no grid, so nothing lines up with one.

mod creep;
mod deposits;
mod field;
mod flood;
mod hollows;
mod ice_age;
mod network;
mod scale;
mod strata;
mod streams;
mod valleys;

pub(crate) use field::Field;
pub(crate) use flood::{Basin, with_lip};
pub(crate) use hollows::Hollows;
use ice_age::IceAge;
use network::Network;
use scale::Scale;
pub(crate) use streams::{distance_to_streams, routed};

use crate::error::Result;
use crate::heightmap::{Erosion, Heightmap};
use crate::math::random::derive;
use crate::steps::at_once;

/// `map` with its valleys. It has real heights, and the same seed gives the same main valleys at any size.
pub(crate) async fn with_valleys(mut map: Heightmap, mut erosion: Erosion, seed: u64) -> Heightmap {
    let ice_age = erosion.sea_level.filter(|_| erosion.ice > 0.0).map(|sea| IceAge::begin(&map, sea, erosion.ice));
    erosion.sea_level = ice_age.as_ref().map(|ice_age| ice_age.sea_level).or(erosion.sea_level);
    if erosion.strata > 0.0 {
        strata::cap(&mut map, &erosion);
    }
    for scale in Scale::all(&map, &erosion) {
        let seed = derive(seed, scale.number.into());
        let network = Network::solve(&map, &scale, seed).await;
        valleys::carve(&mut map, &network, &scale, seed).await;
        if scale.has_creep {
            creep::round(&mut map, erosion.creep).await;
        }
        if scale.has_strata {
            strata::expose(&mut map, &erosion, seed).await;
        }
        if scale.has_deposits {
            deposits::lay(&mut map, &network, &erosion).await;
        }
    }
    ice_age.iter().for_each(|ice_age| ice_age.end(&mut map));
    map.clamp_to_valid();
    map
}

impl Heightmap {
    /// Carves a branching network of valleys into the map, and leaves no hollow in it. This is the erosion that levels
    /// get. The map has real heights, and the same seed gives the same ground.
    ///
    /// ```
    /// use bevy_landrace::{Erosion, Heightmap};
    ///
    /// let roof = Heightmap::from_fn(129, 129, |column, _| 30.0 - 0.4 * column.abs_diff(64) as f32)?;
    /// let range = roof.clone().drain(&Erosion::default(), 7)?;
    /// assert!(range.get([30, 40]) != range.get([30, 60]));
    /// # Ok::<(), bevy_landrace::Error>(())
    /// ```
    pub fn drain(self, erosion: &Erosion, seed: u64) -> Result<Self> {
        erosion.validate()?;
        if erosion.passes == 0 {
            return Ok(self);
        }
        Ok(at_once(async {
            let mut map = with_valleys(self, *erosion, seed).await;
            Hollows::find(&map, erosion.sea_level, &[]).await.fill(&mut map);
            map
        }))
    }
}
