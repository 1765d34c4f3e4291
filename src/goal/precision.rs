//! How much care a measurement is worth.

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Precision {
    /// For ranking ideas: percentiles come from a spread of the vertices.
    Draft,
    /// For what is delivered.
    Exact,
}

impl Precision {
    pub fn sample(self, values: &[f32]) -> Vec<f32> {
        match self {
            // 11 shares no factor with the usual sides, so the sample does not fall into columns.
            Self::Draft if values.len() > 4096 => values.iter().step_by(11).copied().collect(),
            _ => values.to_vec(),
        }
    }
}
