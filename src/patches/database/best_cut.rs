//! The size at which the samples give enough real ground to fill a map.

use super::PatchDatabase;
use crate::patches::Tiling;
use crate::patches::makeup::Shares;
use crate::patches::sample::Sample;

const LARGEST_BUILT_IN_CUT: usize = 1025;
/// Patches are not cut smaller than this to fit between holes, or no landform would fit in one.
const NARROWEST_PATCH: usize = 12;

impl PatchDatabase {
    /// `tiling` at the size at which it is best stitched, to be enlarged afterwards if that is smaller.
    ///
    /// Built-in samples hold no detail for a very large map, and small samples give too few patches to fill one
    /// without repeating, which shows as a lattice.
    pub(crate) fn best_cut(&self, tiling: Tiling) -> Tiling {
        let (mut tiling, slots) = (self.largest_filled(tiling), tiling.grid * tiling.grid);
        let inland = |sample: &Sample, tiling: Tiling| match (sample.makeup(), sample.fixed_size()) {
            (Some(makeup), _) => makeup.patches(tiling).filter(|patch| patch.1.is_inland()).take(slots).count(),
            (None, Some([width, height])) => tiling.patches_along(width) * tiling.patches_along(height),
            (None, None) => slots,
        };
        while self.samples().map(|sample| inland(sample, tiling)).sum::<usize>() < slots
            && tiling.patch_side() > NARROWEST_PATCH
        {
            tiling.size -= tiling.size.div_ceil(40);
        }
        tiling
    }

    /// [`Self::best_cut`], if every patch were real ground.
    fn largest_filled(&self, mut tiling: Tiling) -> Tiling {
        let sizes: Vec<_> = self.samples.iter().filter_map(|sample| sample.fixed_size()).collect();
        if sizes.is_empty() {
            tiling.size = tiling.size.min(LARGEST_BUILT_IN_CUT);
        }
        let patches = |tiling: Tiling| {
            sizes.iter().map(|size| tiling.patches_along(size[0]) * tiling.patches_along(size[1])).sum::<usize>()
        };
        while sizes.len() == self.samples.len()
            && patches(tiling) < tiling.grid * tiling.grid
            && tiling.size > (4 * tiling.grid).max(8)
        {
            tiling.size -= 1;
        }
        tiling
    }

    /// What a user should be told of samples that have too little real ground for `tiling`, between their filled holes
    /// and their flat sea.
    pub fn shortages(&self, tiling: Tiling) -> Vec<String> {
        if self.check(tiling).is_err() {
            return Vec::new();
        }
        let (cut, uncut) = (self.best_cut(tiling), self.largest_filled(tiling));
        let enlargement = tiling.size as f32 / cut.size as f32;
        let shortage = |sample: &Sample| {
            let (makeup, name) = (sample.makeup()?, &sample.name);
            let Shares { filled, sea } = makeup.whole();
            let outcome = match makeup.patches(cut).any(|patch| patch.1.is_inland()) {
                false => "no patch of it is all ground: add a sample that has more".to_owned(),
                true if 2 * cut.size < uncut.size => {
                    format!(
                        "the rest is enlarged {enlargement:.1} times and will look smooth: add a sample that has more"
                    )
                }
                true => return None,
            };
            let (filled, sea) = (100.0 * filled, 100.0 * sea);
            Some(format!(
                "{name} has too little real ground: {filled:.0}% of it is holes and {sea:.0}% flat sea, so {outcome}"
            ))
        };
        self.samples().filter_map(shortage).collect()
    }
}
