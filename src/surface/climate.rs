//! What decides a level's covers, besides its ground.

use serde::{Deserialize, Serialize};

use super::palette::Palette;
use crate::error::{Result, check_range};

/// What grows and lies on a level, and its colours. It changes no height.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Climate {
    /// The moisture of open ground, from 0 to 1. Below about 0.3 the driest ground is sand.
    pub rain: f32,
    /// How readily moist ground bears forest, from 0 for never to 1.
    pub woods: f32,
    /// The height above the sea at which forest ends, as a share of the map's side.
    pub tree_line: f32,
    /// The height, in the same way, below which turf is lush and above which it is heath, so that high ground shows
    /// from afar. With `None` the two are mingled. A battlefield that is given `None` puts it at its middle tier.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub heath_line: Option<f32>,
    /// The colours that the level is drawn in unless it is given others. Its snow line is that of the covers.
    pub palette: Palette,
}

impl Default for Climate {
    fn default() -> Self {
        Self { rain: 0.5, woods: 0.5, tree_line: 0.08, heath_line: None, palette: Palette::TEMPERATE }
    }
}

impl Climate {
    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }

    pub(crate) fn validate(&self) -> Result<()> {
        check_range("the climate's rain", self.rain, 0.0..=1.0)?;
        check_range("the climate's woods", self.woods, 0.0..=1.0)?;
        check_range("the climate's tree line", self.tree_line, -1e6..=1e6)?;
        check_range("the climate's heath line", self.heath_line.unwrap_or(1.0), 1e-6..=1e6)?;
        check_range("the climate's snow line", self.palette.snow_line, -1e6..=1e6)
    }
}
