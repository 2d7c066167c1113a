//! Packs the operands of a simple node into one `i64`, so that a handler need not load the node's children.
//!
//! A variable packs as its slot, and a number as its bits. A node that starts with a variable has that
//! slot in its low 15 bits, and the rest of the node above. With `xs` in slot 2 and `i` in slot 5:
//!
//! ```text
//! i + 1        1 << 15 | 5
//! xs[i + 1]    (1 << 15 | 5) << 15 | 2
//! ```

use crate::ir::{Expr, Kind};
use crate::runtime::FRAME_SLOTS;

const SLOT_BITS: u32 = 15;
/// Globals are numbered after the locals, so that one packed slot can name either.
pub const FIRST_GLOBAL: usize = FRAME_SLOTS;

/// Packs a node whose children are already packed. The result has a meaning only if the node fits an
/// [operand kind](super::operands) that unpacks it.
pub fn pack_operands(node: &Expr) -> i64 {
    let of = |child: &Expr| child.specialisation().packed;
    match &node.kind {
        Kind::Int(value) => *value,
        Kind::Real(value) => value.to_bits() as i64,
        Kind::Local(_, slot) => (*slot).into(),
        Kind::Global(name) => i64::from(name.0) + FIRST_GLOBAL as i64,
        Kind::Captured(_, address) => join(address.hops.into(), address.slot.into()),
        Kind::Member(member) => of(&member.object) & 0xFF | i64::from(member.slot) << u8::BITS,
        Kind::Binary(_, _, pair) | Kind::Index(pair) => join(of(&pair[0]), of(&pair[1])),
        Kind::Unary(_, operand) => of(operand),
        // The left shift and the right shift that leave only the field's bits.
        Kind::Bits(parts) => {
            let up = 63_i64.wrapping_sub(of(&parts[1]));
            join(of(&parts[0]), join(up, up.wrapping_add(of(&parts[2]))))
        }
        _ => 0,
    }
}

fn join(slot: i64, rest: i64) -> i64 {
    split(slot).0 | rest << SLOT_BITS
}

/// Separates the first slot from the rest.
#[inline(always)]
pub fn split(packed: i64) -> (i64, i64) {
    (packed & ((1 << SLOT_BITS) - 1), packed >> SLOT_BITS)
}

/// Unpacks a [`Kind::Member`] into the object's local and the field's slot. For the first 128 fields
/// of an object, the two fit in the bits of one slot.
#[inline(always)]
pub fn split_member(packed: i64) -> (i64, u32) {
    (packed & 0xFF, (packed >> u8::BITS) as u32)
}

/// Whether a packed node takes no more bits than one slot.
pub fn is_slot(packed: i64) -> bool {
    split(packed).1 == 0
}

/// Whether an integer is small enough to be packed above two slots.
pub fn is_packable(value: i64) -> bool {
    value << (2 * SLOT_BITS) >> (2 * SLOT_BITS) == value
}
