//! What earthworks have done to the covers.

/// Each is a share of a vertex, from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Scar {
    /// Where no woods are left.
    pub cleared: f32,
    /// Where broken ground lies bare.
    pub rubble: f32,
}

impl Scar {
    /// Only a pad clears ground and leaves no rubble on it.
    pub fn is_pad(self) -> bool {
        self.cleared == 1.0 && self.rubble == 0.0
    }
}

/// The most that half a byte holds.
const FULL: f32 = 15.0;

/// A byte for each vertex, once any has a scar. So however many edits there are, it grows no further.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Scars(Vec<u8>);

impl Scars {
    pub fn get(&self, index: usize) -> Scar {
        let byte = self.0.get(index).copied().unwrap_or(0);
        Scar { cleared: f32::from(byte >> 4) / FULL, rubble: f32::from(byte & 15) / FULL }
    }

    /// Returns true if that has changed it. The map has so many `vertices`.
    pub fn set(&mut self, index: usize, Scar { cleared, rubble }: Scar, vertices: usize) -> bool {
        if self.0.is_empty() {
            self.0 = vec![0; vertices];
        }
        let [high, low] = [cleared, rubble].map(|share| (FULL * share).round() as u8);
        std::mem::replace(&mut self.0[index], high << 4 | low) != self.0[index]
    }
}

impl std::fmt::Debug for Scars {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Scars({})", self.0.iter().filter(|&&byte| byte != 0).count())
    }
}
