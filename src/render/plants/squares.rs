//! The heights of open ground, a square at a time, which is far quicker than one by one.

use std::cell::RefCell;
use std::sync::{Arc, Mutex, PoisonError};

use bevy::platform::collections::HashMap;

/// The vertices a side of a square.
const SIDE: i64 = 32;
/// Up to twice so many are kept, which take 4 kB each.
const KEPT: usize = 2048;

type Known = HashMap<[i64; 2], Arc<[f32]>>;

/// Those that were last used, since tiles overlap their neighbours and the tiles of other grids. The older half is
/// dropped when the newer is full.
#[derive(Default)]
pub(super) struct Squares(Mutex<[Known; 2]>);

impl Squares {
    /// Gives the height at a column and a row. `heights_on` gives those where some columns cross some rows.
    pub fn heights(&self, heights_on: impl Fn(&[Vec<i64>; 2]) -> Vec<f32>) -> impl Fn([i64; 2]) -> f32 {
        let at_hand = RefCell::new(None::<([i64; 2], Arc<[f32]>)>);
        move |[column, row]| {
            let (at, mut at_hand) = ([column.div_euclid(SIDE), row.div_euclid(SIDE)], at_hand.borrow_mut());
            at_hand.take_if(|square| square.0 != at);
            let make = || heights_on(&at.map(|at| (0..SIDE).map(|line| at * SIDE + line).collect())).into();
            let (_, heights) = at_hand.get_or_insert_with(|| (at, self.square(at, make)));
            heights[(row.rem_euclid(SIDE) * SIDE + column.rem_euclid(SIDE)) as usize]
        }
    }

    #[cold]
    fn square(&self, at: [i64; 2], make: impl Fn() -> Arc<[f32]>) -> Arc<[f32]> {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let old = {
            let [newer, older] = &mut *known();
            if let Some(square) = newer.get(&at) {
                return square.clone();
            }
            older.remove(&at)
        };
        let square = old.unwrap_or_else(make);
        let [newer, older] = &mut *known();
        if newer.len() >= KEPT {
            *older = std::mem::take(newer);
        }
        newer.insert(at, square.clone());
        square
    }
}
