//! Packs a simple node into one word, so that a route need not look at its kind or its children.
//!
//! A variable's is its place, and a number's its bits. A node that starts with a variable has that
//! place in its low bits, and above it the digest of the rest: `xs[i + 1]` is `xs`, `i` and 1.

use crate::ir::{Expr, Kind};
use crate::runtime::FRAME_SLOTS;

const SLOT_BITS: u32 = 15;
/// The places of the globals come after those of the locals.
pub const FIRST_GLOBAL: usize = FRAME_SLOTS;

/// It means something only for the nodes that an [operand](super::operands) unpacks. Their children must have theirs.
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
        Kind::Function(function) => function.id.0.into(),
        Kind::Unary(_, operand) => of(operand),
        // The two shifts that leave only those bits.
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

#[inline(always)]
pub fn split(packed: i64) -> (i64, i64) {
    (packed & ((1 << SLOT_BITS) - 1), packed >> SLOT_BITS)
}

/// The local and the slot of a [`Kind::Member`]. Its digest is a place, if the slot is among the first.
#[inline(always)]
pub fn split_member(packed: i64) -> (i64, u32) {
    (packed & 0xFF, (packed >> u8::BITS) as u32)
}

pub fn is_slot(packed: i64) -> bool {
    split(packed).1 == 0
}

/// Whether an integer leaves room for two places.
pub fn is_packable(value: i64) -> bool {
    value << (2 * SLOT_BITS) >> (2 * SLOT_BITS) == value
}
