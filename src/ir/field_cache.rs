//! The inline cache of a field access.

use std::cell::Cell;

use crate::ids::ShapeId;

/// The shapes that were seen at one node, the latest first, each with the field's slot in it.
#[derive(Clone, Debug)]
pub struct FieldCache([Cell<(ShapeId, u32)>; 4]);

impl Default for FieldCache {
    fn default() -> Self {
        Self([const { Cell::new((ShapeId::NONE, 0)) }; 4])
    }
}

impl FieldCache {
    #[inline(always)]
    pub fn slot_in(&self, shape: ShapeId) -> Option<u32> {
        let (latest, slot) = self.0[0].get();
        if latest == shape {
            return Some(slot);
        }
        std::hint::cold_path();
        self.0[1..].iter().map(Cell::get).find(|&(known, _)| known == shape).map(|(_, slot)| slot)
    }

    pub fn latest_slot(&self) -> u32 {
        self.0[0].get().1
    }

    pub fn add(&self, shape: ShapeId, slot: u32) {
        self.0.iter().fold((shape, slot), |newer, entry| entry.replace(newer));
    }

    pub fn clear(&self) {
        self.0.iter().for_each(|entry| entry.set((ShapeId::NONE, 0)));
    }
}
