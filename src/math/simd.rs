//! The choice of instruction set. Every kernel gives the same bits at every level.

use std::sync::LazyLock;

use fearless_simd::Level;

/// The widest instruction set of this machine.
pub fn widest() -> Level {
    static WIDEST: LazyLock<Level> = LazyLock::new(Level::new);
    *WIDEST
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
