//! Which patches a breeder may draw.

use super::PatchSet;
use crate::patches::makeup::Shares;

/// The patches of one sample that a breeder may draw.
pub(in crate::patches) enum Offer {
    All(std::ops::Range<usize>),
    Only(Vec<usize>),
}

impl Offer {
    pub fn len(&self) -> usize {
        match self {
            Self::All(patches) => patches.len(),
            Self::Only(patches) => patches.len(),
        }
    }

    /// The patch at `index` of all those that `offers` have between them.
    pub fn nth(offers: &[Self], mut index: usize) -> usize {
        for offer in offers {
            match offer {
                _ if index >= offer.len() => index -= offer.len(),
                Self::All(patches) => return patches.start + index,
                Self::Only(patches) => return patches[index],
            }
        }
        0
    }
}

impl PatchSet {
    /// For each of `samples`, its patches whose shares pass `is_usable`. If none has any, each offers its best few.
    pub(in crate::patches) fn offers(&self, samples: &[usize], is_usable: impl Fn(Shares) -> bool) -> Vec<Offer> {
        const FEW: usize = 8;
        let offer = |sample: usize, is_short: bool| {
            let (all, (makeups, tiling)) = (self.patches_of(sample), &self.makeups);
            let Some(makeup) = &makeups[sample] else { return Offer::All(all) };
            let mut patches: Vec<_> = makeup.patches(*tiling).filter(|patch| is_short || is_usable(patch.1)).collect();
            if is_short {
                patches.sort_by(|one, other| (one.1.filled + one.1.sea).total_cmp(&(other.1.filled + other.1.sea)));
                patches.truncate(FEW);
            }
            Offer::Only(patches.into_iter().map(|patch| all.start + patch.0).collect())
        };
        let offers: Vec<_> = samples.iter().map(|&sample| offer(sample, false)).collect();
        let is_short = offers.iter().all(|offer| offer.len() == 0);
        if is_short { samples.iter().map(|&sample| offer(sample, true)).collect() } else { offers }
    }
}
