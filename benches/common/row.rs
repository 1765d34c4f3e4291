//! One line of the table in `docs/benchmarks.md`.

#[must_use]
#[derive(Default)]
pub struct Row {
    what: String,
    peer: String,
    ours: String,
    ratio: String,
    target: String,
}

impl Row {
    pub fn new(what: impl Into<String>, ours: impl Into<String>) -> Self {
        Self { what: what.into(), ours: ours.into(), ..Self::default() }
    }

    /// A peer, and how many times better ours is.
    pub fn faster(self, times: f64, peer: String) -> Self {
        Self { peer, ratio: format!("{} faster", self::times(times)), ..self }
    }

    /// Something simpler, and how many times as much ours costs.
    pub fn costs(self, times: f64, peer: String) -> Self {
        Self { peer, ratio: format!("{} the cost", self::times(times)), ..self }
    }

    /// A peer with which there is no ratio.
    pub fn beside(self, peer: String) -> Self {
        Self { peer, ..self }
    }

    pub fn target(self, target: &str, is_met: bool) -> Self {
        Self { target: format!("{target}: {}", if is_met { "met" } else { "**missed**" }), ..self }
    }

    pub fn print(self, method: &str) {
        let Self { what, peer, ours, ratio, target } = self;
        println!("| {what} | {peer} | {ours} | {ratio} | {target} | {method} |");
    }
}

fn times(ratio: f64) -> String {
    format!("{ratio:.*}×", usize::from(ratio < 30.0))
}
