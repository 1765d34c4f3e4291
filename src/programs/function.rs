//! The functions that programs are made of. The first thirteen are Frade's, with his protections.

use crate::math::elementary::{atan, cos, exp, lanes, log, sin, tan};
use crate::math::square;

/// How wide the rounded corner of a smooth minimum or maximum is, squared.
const CORNER: f64 = 0.04;

/// Declares each function once: its variant, its name in text, its cost in additions, and its value.
macro_rules! functions {
    ($($variant:ident $name:literal $cost:literal |$a:ident $(, $b:ident)?| $value:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Function {
            $($variant),*
        }

        impl Function {
            const EVERY: &[Self] = &[$(Self::$variant),*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),*
                }
            }

            pub fn arity(self) -> usize {
                match self {
                    $(Self::$variant => [stringify!($a) $(, stringify!($b))?].len()),*
                }
            }

            pub fn cost(self) -> u32 {
                match self {
                    $(Self::$variant => $cost),*
                }
            }

            /// Applies the function to blocks of `N` lanes. One that takes a single argument ignores `second`.
            #[inline(always)]
            pub fn apply<const N: usize>(self, first: &[[f64; N]], second: &[[f64; N]], results: &mut [[f64; N]]) {
                let (first, second) = (&first[..results.len()], &second[..results.len()]);
                match self {
                    $(Self::$variant => for block in 0..results.len() {
                        let $a = &first[block];
                        $(let $b = &second[block];)?
                        results[block] = $value;
                    }),*
                }
            }
        }
    };
}

functions! {
    Plus "plus" 1 |a, b| lanes!(|i| a[i] + b[i]);
    Minus "minus" 1 |a, b| lanes!(|i| a[i] - b[i]);
    Multiply "multiply" 1 |a, b| lanes!(|i| a[i] * b[i]);
    Sin "sin" 6 |a| sin(a);
    Cos "cos" 6 |a| cos(a);
    Tan "tan" 7 |a| tan(a);
    Atan "atan" 7 |a| atan(a);
    Exp "exp" 7 |a| exp(a);
    Log "myLog" 7 |a| protected_log(a);
    Power "myPower" 16 |a, b| raised(&log_of_size(a), b);
    Divide "myDivide" 3 |a, b| lanes!(|i| a[i] / if b[i] == 0.0 { 1.0 } else { b[i] });
    Sqrt "mySqrt" 4 |a| lanes!(|i| a[i].abs().sqrt());
    Negative "negative" 1 |a| lanes!(|i| -a[i]);
    Min "min" 1 |a, b| lanes!(|i| if (a[i] < b[i]) | a[i].is_nan() { a[i] } else { b[i] });
    Max "max" 1 |a, b| lanes!(|i| if (a[i] > b[i]) | a[i].is_nan() { a[i] } else { b[i] });
    SmoothMin "smoothMin" 5 |a, b| lanes!(|i| (if a[i] < b[i] { a[i] } else { b[i] }) - rounding(a[i] - b[i]));
    SmoothMax "smoothMax" 5 |a, b| lanes!(|i| (if a[i] > b[i] { a[i] } else { b[i] }) + rounding(a[i] - b[i]));
    Abs "abs" 1 |a| lanes!(|i| a[i].abs());
    Square "square" 1 |a| lanes!(|i| square(a[i]));
    Tanh "tanh" 10 |a| tanh(a);
    Softplus "softplus" 15 |a| softplus(a);
    Terrace "terrace" 10 |a, b| terrace(a, b);
    // The evaluator works out a power in these two steps, so that programs can share the first.
    LogOfSize "" 8 |a| log_of_size(a);
    Raised "" 8 |a, b| raised(a, b);
}

/// How far a smooth maximum is above the plain one. Written this way, a huge argument does not swamp the other.
#[inline(always)]
fn rounding(gap: f64) -> f64 {
    0.5 * CORNER / (gap.abs() + (square(gap) + CORNER).sqrt())
}

#[inline(always)]
fn protected_log<const N: usize>(a: &[f64; N]) -> [f64; N] {
    log(&lanes!(|i| if a[i] == 0.0 { 1.0 } else { a[i].abs() }))
}

#[inline(always)]
fn log_of_size<const N: usize>(a: &[f64; N]) -> [f64; N] {
    let logs = protected_log(a);
    lanes!(|i| if a[i] == 0.0 { f64::NEG_INFINITY } else { logs[i] })
}

/// The protected power of a base that is given by [`log_of_size`].
#[inline(always)]
fn raised<const N: usize>(logs: &[f64; N], exponents: &[f64; N]) -> [f64; N] {
    exp(&lanes!(|i| {
        let product = if logs[i] == f64::NEG_INFINITY { logs[i] } else { exponents[i] * logs[i] };
        if (exponents[i] == 0.0) | (logs[i] == 0.0) { 0.0 } else { product }
    }))
}

#[inline(always)]
fn tanh<const N: usize>(a: &[f64; N]) -> [f64; N] {
    let grown = exp(&lanes!(|i| 2.0 * a[i]));
    // Near 0 the subtraction would lose every digit.
    lanes!(|i| if a[i].abs() < 1e-5 { a[i] } else { 1.0 - 2.0 / (grown[i] + 1.0) })
}

#[inline(always)]
fn softplus<const N: usize>(a: &[f64; N]) -> [f64; N] {
    let decayed = exp(&lanes!(|i| -a[i].abs()));
    let corner = log(&lanes!(|i| 1.0 + decayed[i]));
    lanes!(|i| (if decayed[i] < 1e-8 { decayed[i] } else { corner[i] }) + if a[i] > 0.0 { a[i] } else { 0.0 })
}

/// Bends heights into benches that are `steps` apart. A bench keeps a fifth of the slope, so none is dead flat.
#[inline(always)]
fn terrace<const N: usize>(heights: &[f64; N], steps: &[f64; N]) -> [f64; N] {
    use std::f64::consts::TAU;
    let waves = sin(&lanes!(|i| TAU * heights[i] / if steps[i] == 0.0 { 1.0 } else { steps[i] }));
    lanes!(|i| heights[i] - 0.8 / TAU * steps[i] * waves[i])
}

impl Function {
    /// Those that a program can have.
    pub const ALL: &[Self] = Self::EVERY.split_at(Self::LogOfSize as usize).0;
    /// Frade's Table 1.
    pub const PAPER: &[Self] = Self::ALL.split_at(13).0;

    pub fn of(self, first: f64, second: f64) -> f64 {
        let mut result = [[0.0]];
        self.apply(&[[first]], &[[second]], &mut result);
        result[0][0]
    }
}
