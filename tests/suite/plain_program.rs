//! Random programs as trees, worked out by recursion with `libm`. It shares no code with the crate's evaluator.

use noise::{NoiseFn, Perlin};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

const UNARY: [&str; 12] =
    ["sin", "cos", "tan", "atan", "exp", "myLog", "mySqrt", "negative", "abs", "square", "tanh", "softplus"];
const BINARY: [&str; 10] =
    ["plus", "minus", "multiply", "myDivide", "myPower", "min", "max", "smoothMin", "smoothMax", "terrace"];

pub enum Tree {
    Number(f64),
    Call(&'static str, Vec<Tree>),
}

impl Tree {
    pub fn random(depth: u32, random: &mut Xoshiro256PlusPlus) -> Self {
        let (names, arity): (&[_], _) = match random.random_range(0..if depth == 0 { 4 } else { 16 }) {
            0 => {
                return Self::Number([0.0, 1.0, -2.5, 1e-7, random.random_range(0.0..10.0)][random.random_range(0..5)]);
            }
            1..4 => (&["X", "Y", "myNoise"], 0),
            4..9 => (&UNARY, 1),
            _ => (&BINARY, 2),
        };
        Self::Call(
            names[random.random_range(0..names.len())],
            (0..arity).map(|_| Self::random(depth - 1, random)).collect(),
        )
    }

    /// As nested calls, or with operators and a bracket round each.
    pub fn text(&self, infix: bool) -> String {
        let (name, arguments) = match self {
            Self::Number(value) if infix => return format!("({value:e})"),
            Self::Number(value) => return format!("{value:?}").trim_end_matches(".0").to_owned(),
            Self::Call(name, arguments) => {
                (name, arguments.iter().map(|argument| argument.text(infix)).collect::<Vec<_>>())
            }
        };
        match BINARY.iter().position(|binary| binary == name).and_then(|index| ["+", "-", "*", "/", "^"].get(index)) {
            Some(operator) if infix => format!("({})", arguments.join(operator)),
            _ if arguments.is_empty() => name.to_string(),
            _ => format!("{name}({})", arguments.join(", ")),
        }
    }

    /// `fuzz` scales each call's result, which shows where rounding would decide the answer.
    pub fn at(&self, point: [f64; 2], noise: &Perlin, fuzz: &mut impl FnMut() -> f64) -> f64 {
        let (name, arguments) = match self {
            Self::Number(value) => return *value,
            Self::Call(name, arguments) => (*name, arguments),
        };
        let [a, b] =
            [0, 1].map(|index| arguments.get(index).map_or(0.0, |argument: &Self| argument.at(point, noise, fuzz)));
        let value = match name {
            "X" => return point[0],
            "Y" => return point[1],
            "myNoise" => return noise.get(point),
            "plus" => a + b,
            "minus" => a - b,
            "multiply" => a * b,
            "myDivide" if b == 0.0 => a,
            "myDivide" => a / b,
            "myPower" if b == 0.0 => 1.0,
            "myPower" | "myLog" if a == 0.0 => 0.0,
            "myPower" => libm::pow(a.abs(), b),
            "myLog" => libm::log(a.abs()),
            "mySqrt" => a.abs().sqrt(),
            "negative" => -a,
            "sin" => libm::sin(a),
            "cos" => libm::cos(a),
            "tan" => libm::tan(a),
            "atan" => libm::atan(a),
            "exp" => libm::exp(a),
            "abs" => a.abs(),
            "square" => a * a,
            "tanh" => libm::tanh(a),
            "softplus" => a.max(0.0) + libm::log1p(libm::exp(-a.abs())),
            "min" | "max" if a.is_nan() || b.is_nan() => f64::NAN,
            "smoothMin" if (a - b).abs() > 1e3 => a.min(b) - 0.01 / (a - b).abs(),
            "smoothMax" if (a - b).abs() > 1e3 => a.max(b) + 0.01 / (a - b).abs(),
            "min" => a.min(b),
            "max" => a.max(b),
            "smoothMin" => (a + b - ((a - b) * (a - b) + 0.04).sqrt()) / 2.0,
            "smoothMax" => (a + b + ((a - b) * (a - b) + 0.04).sqrt()) / 2.0,
            _ => {
                a - 0.8 * b / std::f64::consts::TAU
                    * libm::sin(std::f64::consts::TAU * a / if b == 0.0 { 1.0 } else { b })
            }
        };
        value * fuzz()
    }
}
