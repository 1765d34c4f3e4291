//! The choice of instruction set. Every kernel gives the same bits at every level.

use std::sync::LazyLock;

use fearless_simd::Level;

/// The widest instruction set of this machine.
pub fn widest() -> Level {
    static WIDEST: LazyLock<Level> = LazyLock::new(Level::new);
    *WIDEST
}

/// Starts `values` on their way to the second-level cache, on x86-64.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables, reason = "others have no safe way to ask"))]
pub fn prefetch(level: Level, values: &[f32]) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse2) = level.as_sse2() {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        fearless_simd::kernel!(
            #[inline(always)]
            fn each_line(sse2: Sse2, values: &[f32]) {
                for line in values.chunks(16) {
                    _mm_prefetch::<_MM_HINT_T1>(line.as_ptr().cast());
                }
            }
        );
        each_line(sse2, values);
    }
}

/// Every instruction set of this machine, for comparing a kernel's results.
#[cfg(test)]
pub fn every_level() -> Vec<Level> {
    #[allow(unused_mut, reason = "only x86 has levels between the two")]
    let mut levels = vec![Level::baseline(), widest()];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    {
        use fearless_simd::Simd;
        levels.extend(widest().as_sse4_2().map(Simd::level));
        levels.extend(widest().as_avx2().map(Simd::level));
    }
    levels
}
