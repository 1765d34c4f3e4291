//! Seeded streams. Each piece of work draws from its own, so the order of the work cannot change the result.

use rand::SeedableRng;

/// The one generator that may decide a level: its output is specified, unlike `SmallRng` and `StdRng`.
pub type Stream = rand::rngs::Xoshiro256PlusPlus;

/// The stream of one individual in one generation.
pub fn stream(seed: u64, generation: u64, individual: u64) -> Stream {
    Stream::seed_from_u64(derive(derive(seed, generation), individual))
}

/// A new seed for the part of a job called `label`. Also a good hash of the pair.
#[inline]
pub fn derive(seed: u64, label: u64) -> u64 {
    scramble(scramble(seed).wrapping_add(label))
}

/// The SplitMix64 output function.
#[inline]
pub fn scramble(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}

/// A hash as a number from 0 up to 1.
#[inline]
pub fn unit(hash: u64) -> f32 {
    (hash >> 40) as f32 / (1 << 24) as f32
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use rand::Rng;

    use super::*;

    #[test]
    fn neighbouring_seeds_generations_and_individuals_never_share_a_stream() {
        let firsts: BTreeSet<_> = (0..4096).map(|n| stream(n / 256, n / 16 % 16, n % 16).next_u64()).collect();
        assert_eq!(firsts.len(), 4096);
    }
}
