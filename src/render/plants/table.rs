//! The table in which shaders find where each of the crate's own plants stands. All terrains share it.

use std::sync::{Arc, Mutex};

use bevy::prelude::*;

use crate::render::texels::{self, Texels};

/// How many plants an entity draws.
pub(super) const BLOCK: usize = 32;
/// In texels, of which a plant has two. It holds a million plants, and takes 32 MB once there are any.
const SIZE: UVec2 = UVec2::new(1024, 2048);
const SLOTS: usize = (SIZE.x * SIZE.y) as usize / (2 * BLOCK);

/// A plant's place and size, and its tint and turn. One of size 0 is not drawn.
pub(super) type Entry = [[f32; 4]; 2];

#[derive(Resource, Default)]
pub(in crate::render) struct Table {
    image: Option<Handle<Image>>,
    /// How many slots have ever been taken.
    used: usize,
    free: Arc<Mutex<Vec<u32>>>,
}

/// The room for one block, which is given back when this is dropped.
pub(super) struct Slot {
    /// The number of its first plant.
    pub first: u32,
    free: Arc<Mutex<Vec<u32>>>,
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.free.lock().into_iter().for_each(|mut free| free.push(self.first));
    }
}

impl Table {
    pub(super) fn image(&mut self, images: &mut Assets<Image>) -> Handle<Image> {
        self.image.get_or_insert_with(|| images.add(texels::table(SIZE.x, SIZE.y))).clone()
    }

    /// `None` if it is full.
    pub(super) fn take_slot(&mut self) -> Option<Slot> {
        let first = self.free.lock().ok()?.pop().or_else(|| {
            self.used += 1;
            (self.used <= SLOTS).then(|| ((self.used - 1) * BLOCK) as u32)
        })?;
        Some(Slot { first, free: self.free.clone() })
    }

    pub(super) fn write(&self, texels: &mut Texels, slot: &Slot, entries: &[Entry]) {
        let Some(image) = &self.image else { return };
        let mut row = entries.as_flattened().to_vec();
        row.resize(2 * BLOCK, [0.0; 4]);
        texels.write(image, UVec2::new(2 * slot.first % SIZE.x, 2 * slot.first / SIZE.x), row);
    }
}
