//! sin, cos, tan, atan, exp and log from + − × ÷ alone, so they give the same bits everywhere.
//!
//! Each reduces its argument and sums a polynomial, and is good to 2 parts in 10¹⁵. They take `N` lanes through a few
//! operations at a time, which compiles to vectors of any width and keeps several in flight at once.

use std::f64::consts::{FRAC_1_PI, FRAC_1_SQRT_2, FRAC_2_PI, FRAC_PI_2, FRAC_PI_4, LOG2_E, SQRT_2, TAU};

/// Adding this rounds a number below 2⁵¹ to a whole one, and leaves that in the low bits.
pub const ROUNDER: f64 = (3_u64 << 51) as f64;
/// Larger angles are first reduced one at a time.
const LARGEST_ANGLE: f64 = 1e6;

/// π/2 and ln 2 in two parts, the first short enough that a whole multiple of it is exact.
const QUARTER_TURN: [f64; 2] = [f64::from_bits(0x3ff9_21fb_5440_0000), f64::from_bits(0x3dd0_b461_1a62_6331)];
const LN_2: [f64; 2] = [f64::from_bits(0x3fe6_2e42_fefa_2000), f64::from_bits(0x3d69_ef35_793c_7673)];
/// The bits of 1/2π, with two words before the point.
const TURNS_A_RADIAN: [u64; 20] = [
    0,
    0,
    0x28be_60db_9391_054a,
    0x7f09_d5f4_7d4d_3770,
    0x36d8_a566_4f10_e410,
    0x7f94_58ea_f7ae_f158,
    0x6dc9_1b8e_9093_74b8,
    0x0192_4bba_8274_6487,
    0x3f87_7ac7_2c4a_69cf,
    0xba20_8d7d_4bae_d121,
    0x3a67_1c09_ad17_df90,
    0x4e64_758e_60d4_ce7d,
    0x2721_17e2_ef7e_4a0e,
    0xc7fe_25ff_f781_6603,
    0xfbcb_c462_d682_9b47,
    0xdb4d_9fb3_c9f2_c26d,
    0xd3d1_8fd9_a797_fa8b,
    0x5d49_eeb1_faf9_7c5e,
    0xcf41_ce7d_e294_a4ba,
    0x9afe_d7ec_47e3_5742,
];

// Each is a Chebyshev fit, lowest power first, over the range that its function reduces an argument to.
/// (sin r − r) / r³ in r², up to a quarter turn.
const SINE: [f64; 7] = [
    -0.1666666666666665,
    0.008333333333325888,
    -0.00019841269836445093,
    2.755731805103377e-06,
    -2.5051972517833036e-08,
    1.6050956257033143e-10,
    -7.407819434073845e-13,
];
/// (r / tan r − 1) / r² in r², up to an eighth of a turn.
const COTANGENT: [f64; 8] = [
    -0.3333333333333315,
    -0.022222222222610822,
    -0.0021164021032187806,
    -0.00021164038161993465,
    -2.137672640092112e-05,
    -2.168061431877257e-06,
    -2.1242228463300818e-07,
    -2.8705288486275292e-08,
];
/// (atan r − r) / r³ in r², up to √2 − 1.
const ARCTANGENT: [f64; 10] = [
    -0.3333333333333325,
    0.19999999999898407,
    -0.1428571426609662,
    0.11111109636534361,
    -0.09090852557176049,
    0.0769105515839315,
    -0.06649613695291669,
    0.05736332165907643,
    -0.04483334622272886,
    0.02275052699336167,
];
/// (exp r − 1) / r in r, within half of ln 2.
const EXPONENTIAL: [f64; 10] = [
    1.0000000000000013,
    0.5000000000000001,
    0.16666666666615648,
    0.041666666666624164,
    0.008333333367311603,
    0.0013888888917196719,
    0.0001984119064754424,
    2.4801521322368692e-05,
    2.7632640675430236e-06,
    2.7620075879983367e-07,
];
/// (atanh r − r) / r³ in r², up to (√2 − 1) / (√2 + 1).
const LOGARITHM: [f64; 6] = [
    0.3333333333333104,
    0.20000000005603252,
    0.1428571206916208,
    0.11111431140054358,
    0.09070096901432996,
    0.08310908576429464,
];

/// An array with the value of an expression in each lane.
macro_rules! lanes {
    (|$lane:ident| $value:expr) => {{
        let mut values = [0.0_f64; N];
        for $lane in 0..N {
            values[$lane] = $value;
        }
        values
    }};
}
pub(crate) use lanes;

#[inline(always)]
fn series<const N: usize, const TERMS: usize>(x: &[f64; N], terms: [f64; TERMS]) -> [f64; N] {
    let mut sum = lanes!(|i| terms[TERMS - 1] * x[i] + terms[TERMS - 2]);
    for pair in (0..TERMS / 2 - 1).rev() {
        let low = 2 * pair + TERMS % 2;
        sum = lanes!(|i| (sum[i] * x[i] + terms[low + 1]) * x[i] + terms[low]);
    }
    if TERMS % 2 == 1 { lanes!(|i| sum[i] * x[i] + terms[0]) } else { sum }
}

/// r + r³ × the series in r².
#[inline(always)]
fn odd_series<const N: usize, const TERMS: usize>(r: &[f64; N], terms: [f64; TERMS]) -> [f64; N] {
    let squared = lanes!(|i| r[i] * r[i]);
    let sum = series(&squared, terms);
    lanes!(|i| r[i] + r[i] * squared[i] * sum[i])
}

/// The same direction as `angle`, within [`LARGEST_ANGLE`], by Payne and Hanek's exact reduction.
#[inline]
fn small_angle(angle: f64) -> f64 {
    if !is_large_angle(angle) {
        return angle;
    }
    let bits = angle.abs().to_bits();
    let mantissa = bits & ((1 << 52) - 1) | 1 << 52;
    // The angle is the mantissa times a power of two, which turns every earlier bit of 1/2π into whole turns.
    let first_bit = (bits >> 52) as usize + 128 - 1075;
    let [high, middle, low] = [0, 1, 2].map(|word| u128::from(TURNS_A_RADIAN[first_bit / 64 + word]));
    let window = (high << 64 | middle) << (first_bit % 64) | low << (first_bit % 64) >> 64;
    let turn = (window.wrapping_mul(mantissa.into()) >> 64) as i64;
    turn as f64 * (TAU / (1_u128 << 64) as f64) * angle.signum()
}

#[inline(always)]
fn is_large_angle(angle: f64) -> bool {
    (angle.abs() > LARGEST_ANGLE) & (angle.abs() < f64::INFINITY)
}

/// The greatest size among `values`, where NaN is greater than infinity. As whole numbers this runs on vectors.
#[inline(always)]
fn largest<const N: usize>(values: &[f64; N]) -> f64 {
    let mut largest = 0;
    for value in values {
        largest = value.abs().to_bits().max(largest);
    }
    f64::from_bits(largest)
}

#[inline(always)]
fn small_angles<'a, const N: usize>(angles: &'a [f64; N], spare: &'a mut Option<[f64; N]>) -> &'a [f64; N] {
    #[cold]
    fn reduced<const N: usize>(angles: &[f64; N]) -> [f64; N] {
        angles.map(small_angle)
    }
    if largest(angles) <= LARGEST_ANGLE { angles } else { spare.insert(reduced(angles)) }
}

/// What is left of each angle after a whole number of quarter turns.
#[inline(always)]
fn less_quarters<const N: usize>(angles: &[f64; N], quarters: &[f64; N]) -> [f64; N] {
    lanes!(|i| angles[i] - quarters[i] * QUARTER_TURN[0] - quarters[i] * QUARTER_TURN[1])
}

#[inline(always)]
pub fn sin<const N: usize>(angles: &[f64; N]) -> [f64; N] {
    let mut spare = None;
    let angles = small_angles(angles, &mut spare);
    let half_turns = lanes!(|i| angles[i] * FRAC_1_PI + ROUNDER);
    let sine = odd_series(&less_quarters(angles, &lanes!(|i| 2.0 * (half_turns[i] - ROUNDER))), SINE);
    lanes!(|i| f64::from_bits(sine[i].to_bits() ^ half_turns[i].to_bits() << 63))
}

#[inline(always)]
pub fn cos<const N: usize>(angles: &[f64; N]) -> [f64; N] {
    let mut spare = None;
    let angles = small_angles(angles, &mut spare);
    let half_turns = lanes!(|i| (angles[i] * FRAC_1_PI + 0.5) + ROUNDER);
    let sine = odd_series(&less_quarters(angles, &lanes!(|i| 2.0 * (half_turns[i] - ROUNDER) - 1.0)), SINE);
    // Exactly 1 near 0, where programs go on to take a logarithm and divide by it.
    lanes!(|i| if angles[i].abs() < 1e-8 {
        1.0
    } else {
        f64::from_bits(sine[i].to_bits() ^ half_turns[i].to_bits() << 63)
    })
}

#[inline(always)]
pub fn tan<const N: usize>(angles: &[f64; N]) -> [f64; N] {
    let mut spare = None;
    let angles = small_angles(angles, &mut spare);
    let quarters = lanes!(|i| angles[i] * FRAC_2_PI + ROUNDER);
    let rest = less_quarters(angles, &lanes!(|i| quarters[i] - ROUNDER));
    let squared = lanes!(|i| rest[i] * rest[i]);
    let sum = series(&squared, COTANGENT);
    let ratio = lanes!(|i| 1.0 + squared[i] * sum[i]);
    lanes!(|i| {
        let is_even = quarters[i].to_bits() & 1 == 0;
        (if is_even { rest[i] } else { -ratio[i] }) / if is_even { ratio[i] } else { rest[i] }
    })
}

#[inline(always)]
pub fn atan<const N: usize>(x: &[f64; N]) -> [f64; N] {
    // Measured from the nearest of 0°, 45° and 90°.
    #[inline(always)]
    fn by_size(x: f64, [low, middle, high]: [f64; 3]) -> f64 {
        let near = if x.abs() > SQRT_2 - 1.0 { middle } else { low };
        if x.abs() > SQRT_2 + 1.0 { high } else { near }
    }
    let above = lanes!(|i| by_size(x[i], [x[i].abs(), x[i].abs() - 1.0, -1.0]));
    let below = lanes!(|i| by_size(x[i], [1.0, x[i].abs() + 1.0, x[i].abs()]));
    let rest = odd_series(&lanes!(|i| above[i] / below[i]), ARCTANGENT);
    lanes!(|i| (by_size(x[i], [0.0, FRAC_PI_4, FRAC_PI_2]) + rest[i]).copysign(x[i]))
}

/// exp(x) as a number near 1 and a power of two, which is in the low bits of the second.
#[inline(always)]
fn exp_parts<const N: usize>(x: &[f64; N]) -> ([f64; N], [f64; N]) {
    let twos = lanes!(|i| x[i] * LOG2_E + ROUNDER);
    let rest = lanes!(|i| x[i] - (twos[i] - ROUNDER) * LN_2[0] - (twos[i] - ROUNDER) * LN_2[1]);
    let sum = series(&rest, EXPONENTIAL);
    (lanes!(|i| 1.0 + rest[i] * sum[i]), twos)
}

#[inline(always)]
pub fn exp<const N: usize>(x: &[f64; N]) -> [f64; N] {
    const UNDERFLOW: f64 = -745.2;
    // Away from both ends of the range this short way gives the same bits as the long one.
    if largest(x) < 700.0 {
        let (near_one, twos) = exp_parts(x);
        return lanes!(|i| f64::from_bits(near_one[i].to_bits().wrapping_add(twos[i].to_bits() << 52)));
    }
    // Lanes that would underflow are worked on as 0, since some processors take a slow path for underflow.
    let within = lanes!(|i| if x[i] < UNDERFLOW { 0.0 } else { x[i] });
    let within = lanes!(|i| if within[i] > 710.0 { 710.0 } else { within[i] });
    let (near_one, twos) = exp_parts(&within);
    lanes!(|i| {
        // The power of two comes in halves, so that results at both ends of the range are rounded once.
        let biased = twos[i].to_bits().wrapping_add(2 * 1023);
        let result =
            near_one[i] * f64::from_bits(biased >> 1 << 52) * f64::from_bits(biased.wrapping_sub(biased >> 1) << 52);
        if x[i] < UNDERFLOW { 0.0 } else { result }
    })
}

/// The natural logarithms of numbers above 0.
#[inline(always)]
pub fn log<const N: usize>(x: &[f64; N]) -> [f64; N] {
    // The bits are shifted so that the mantissa runs from 1/√2 to √2.
    let shifted = lanes!(|i| {
        let normal = x[i] * if x[i] < f64::MIN_POSITIVE { (1_u64 << 54) as f64 } else { 1.0 };
        f64::from_bits(normal.to_bits().wrapping_add(1.0_f64.to_bits() - FRAC_1_SQRT_2.to_bits()))
    });
    let mantissa = lanes!(|i| f64::from_bits((shifted[i].to_bits() & ((1 << 52) - 1)) + FRAC_1_SQRT_2.to_bits()));
    let half = odd_series(&lanes!(|i| (mantissa[i] - 1.0) / (mantissa[i] + 1.0)), LOGARITHM);
    lanes!(|i| {
        let bias = if x[i] < f64::MIN_POSITIVE { ROUNDER + 1077.0 } else { ROUNDER + 1023.0 };
        let twos = f64::from_bits(ROUNDER.to_bits() | shifted[i].to_bits() >> 52) - bias;
        if x[i] < f64::INFINITY { twos * std::f64::consts::LN_2 + 2.0 * half[i] } else { x[i] }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::scramble;

    /// Numbers of every size and sign, many of them everyday ones.
    fn numbers() -> impl Iterator<Item = f64> {
        let everyday = (-80_000..80_000).map(|step| f64::from(step) * 0.009_713);
        let special = [
            0.0,
            1.0,
            -1.0,
            5e-324,
            709.78,
            709.79,
            -745.1,
            1e6,
            FRAC_PI_2,
            f64::MAX,
            f64::INFINITY,
            f64::NEG_INFINITY,
            f64::NAN,
        ];
        (0..200_000).map(|index| f64::from_bits(scramble(index))).chain(everyday).chain(special)
    }

    #[track_caller]
    fn assert_close(
        ours: impl Fn(&[f64; 1]) -> [f64; 1],
        theirs: impl Fn(f64) -> f64,
        slack: impl Fn(f64, f64) -> f64,
    ) {
        for x in numbers() {
            let (ours, theirs) = (ours(&[x])[0], theirs(x));
            let is_close = (ours - theirs).abs() <= 2e-15 * (theirs.abs() + slack(x, theirs)) + 5e-324;
            assert!(
                ours == theirs || (is_close && theirs.is_finite()) || (ours.is_nan() && theirs.is_nan()),
                "at {x:e}: {ours:e}, not {theirs:e}"
            );
        }
    }

    #[test]
    fn every_function_agrees_with_libm_over_the_whole_range() {
        // An angle is reduced to within 1e-20 radians, or a large one 1e-15, which counts by the function's slope there.
        let if_large = |x: f64, slope: f64| slope * if is_large_angle(x) { 1.0 } else { 1e-5 };
        assert_close(sin, libm::sin, |x, _| if_large(x, 1.0));
        assert_close(cos, libm::cos, |x, _| if_large(x, 1.0));
        assert_close(tan, libm::tan, |x, tangent| if_large(x, 1.0 + tangent * tangent));
        assert_close(atan, libm::atan, |_, _| 0.0);
        assert_close(exp, libm::exp, |_, _| 0.0);
        assert_close(|x| log(&[x[0].abs() + 5e-324]), |x| libm::log(x.abs() + 5e-324), |_, _| 0.0);
    }

    #[test]
    fn the_values_that_protected_functions_test_for_are_exact() {
        assert_eq!(
            [sin(&[0.0]), cos(&[0.0]), tan(&[0.0]), atan(&[0.0]), exp(&[0.0]), log(&[1.0])].concat(),
            [0.0, 1.0, 0.0, 0.0, 1.0, 0.0]
        );
    }
}
