//! Every specialised handler, one a line. A node gets the first that fits it.
//!
//! A line starts with an example, and the name of the template in `tests/engine/handlers.rs` that declares the
//! example's variables. A comment after a line names the file in `benches` that the handler is kept for.

use super::calls::{InlinedBody, SingleExpression, Statements};
use super::dispatch::{Group, Handler, HandlerFn, functions};
use super::operands::*;
use super::predicates::*;
use crate::ast::{BinaryOp, UnaryOp};
use crate::eval::Mode;
use crate::ir::{IfMissing, Kind, Specialisation, Visitor};
use crate::runtime::Value;

/// `xs[i]`
type LocalElement = Element<Local, Local>;
/// `xs[i + 1]`
type NextElement = Element<Local, LocalPlusInt>;
/// `xs[i - 1]`
type PreviousElement = Element<Local, LocalMinusInt>;
/// `LIST[I]`
type VariableElement = Element<Variable, Variable>;
/// `captured[i]`
type SimpleElement = Element<Simple, Local>;
/// `GRID[I][J]`
type GridElement = Element<VariableElement, Variable>;
/// `this.items[i]`
type FieldElement = Element<TypedField, Local>;
/// `this.rows[i][j]`
type FieldGridElement = Element<FieldElement, Local>;
/// `p.x`
type LocalField = Field<Local>;
/// `p.next.x`
type PathField = Field<Path>;
type LocalPlusInt = Plus<Local, Int>;
type LocalMinusInt = Minus<Local, Int>;
type LocalMinusLocal = Minus<Local, Local>;
type LocalTimesLocal = Times<Local, Local>;
type LocalAndInt = And<Local, Int>;
type LocalShlInt = Shl<Local, Int>;
type LocalShrInt = Shr<Local, Int>;
/// `y * width + x`
type RowMajorIndex = Plus<Times<Local, Variable>, Local>;

pub trait Handlers: Mode + 'static {
    const FUNCTIONS: &[HandlerFn<Self>; Specialisation::MAX_HANDLERS] = &functions(Self::GROUPS);

    table! {
        // Nodes that can be read in place.
        _ => {
            ntlang "if flag { a }" => read!(Local),
            ntlang "[2]" => read!(Int),
            ntlang "[G]" => read!(Global),
            ntlang "[c]" => read!(Captured),
            minijava "n" => read!(TypedField),
            ntlang "[p.x]" => read!(LocalField),
            ntlang "[true]" => read!(Simple),
            ntlang "a[2:1]" => read!(BitField),
            minijava "xs.length" => read!(ArrayLength),
            ntlang "point.x" => read!(Field<Simple>),
        }
        Kind::Index(_) => {
            ntlang "xs[i..3]" => direct!(Kind::Index(pair) if is_range(&pair[1]) => slice(pair)), // longer/words.ntl
            ntlang "xs[2]" => index!(Local, Int),
            ntlang "[LIST[2], G[1]]"
                => direct!(Kind::Index(pair) if Pair::<Variable, Int>::fit(pair) => element_or_bit()),
            ntlang "xs[i]" => index!(Local, Local),
            ntlang "xs[i + 1]" => index!(Local, LocalPlusInt),
            ntlang "xs[i - 1]" => index!(Local, LocalMinusInt),
            ntlang "LIST[I]" => index!(Variable, Variable),
            ntlang "LIST[j - i]" => index!(Variable, LocalMinusLocal),
            ntlang "LIST[i * J + j]" => index!(Variable, RowMajorIndex), // longer/puzzles.ntl
            ntlang "xs[a % 4]" => index!(Local, Pure),
            ntlang "LIST[a % 4]" => index!(Variable, Pure),
            ntlang "captured[i]" => index!(Captured, Local),
            minijava "items[i]" => index!(TypedField, Local),
            minijava "items[k]" => index!(TypedField, TypedField),
            minijava "items[a % 4]" => index!(TypedField, Pure),
            ntlang "captured[p.k]" => index!(Simple, Simple),
            ntlang "captured[a % 4]" => index!(Simple, Pure),
            ntlang "captured[f(i)]" => index!(Simple, Any),
            ntlang "grid[j][i]" => index!(LocalElement, Local),
            ntlang "grid[j][i + 1]" => index!(LocalElement, LocalPlusInt),
            ntlang "grid[j][i - 1]" => index!(LocalElement, LocalMinusInt),
            ntlang "GRID[J][I]" => index!(VariableElement, Variable),
            ntlang "rows[j][i]" => index!(SimpleElement, Local), // twins/KnightTours.ntl
            ntlang "grid[i + 1][i]" => index!(NextElement, Local),
            ntlang "grid[j - 1][i]" => index!(PreviousElement, Local),
            ntlang "f(xs)[i + 1]" => index!(Any, LocalPlusInt), // longer/grids.ntl
            ntlang "f(xs)[f(i)]" => index!(Any, Any),
        }
        Kind::Assign(_) => {
            ntlang "a[7:4] = b" => direct!(Kind::Assign(assign) if is_bits(&assign.target) => assign_bits(assign)),
            toplevel "H = f(G)" => define!(Any),
            ntlang "G = f(b)" => assign!(Global, Any),
            ntlang "c = f(b)" => assign!(Captured, Any),
            minijava "n = b;" => assign!(TypedField, Local),
            minijava "n = b % 4;" => assign!(TypedField, Pure),
            ntlang "p.x = b % 4" => assign!(LocalField, Pure),
            ntlang "p.x = f(b)" => assign!(LocalField, Any),
            ntlang "p.next.x = f(b)" => assign!(PathField, Any),
            ntlang "xs[i] = b" => assign_element!(Local, Local, Local),
            ntlang "xs[i] = d" => assign_element!(Local, Local, Simple),
            ntlang "xs[i] = xs[j]" => assign_element!(Local, Local, LocalElement),
            ntlang "xs[i] = xs[j - 1]" => assign_element!(Local, Local, PreviousElement), // programs/lists.java
            ntlang "xs[i] = b % 4" => assign_element!(Local, Local, Pure),
            ntlang "xs[i] = f(b)" => assign_element!(Local, Local, Any),
            ntlang "xs[i + 1] = xs[j]" => assign_element!(Local, LocalPlusInt, LocalElement),
            ntlang "LIST[I] = b % 4" => assign_element!(Variable, Variable, Pure),
            ntlang "captured[i * J + j] = d" => assign_element!(Simple, RowMajorIndex, Simple), // longer/puzzles.ntl
            minijava "items[i] = b;" => assign_element!(TypedField, Local, Local),
            minijava "items[i] = items[j];" => assign_element!(TypedField, Local, FieldElement),
            minijava "rows[j][i] = m;" => assign_element!(FieldElement, Local, Simple), // twins/KnightTours.java
            ntlang "captured[i] = d" => assign_element!(Captured, Local, Simple),
            ntlang "captured[i] = b % 4" => assign_element!(Captured, Local, Pure),
            ntlang "captured[p.k] = b % 4" => assign_element!(Simple, Simple, Pure),
            ntlang "captured[p.k] = f(b)" => assign_element!(Simple, Simple, Any),
            ntlang "captured[f(i)] = f(b)" => assign_element!(Simple, Any, Any),
            ntlang "grid[j][i] = b % 4" => assign_element!(LocalElement, Local, Pure),
            ntlang "GRID[J][I] = b % 4" => assign_element!(VariableElement, Variable, Pure),
            ntlang "grid[1][f(i)] = f(b)" => assign_element!(Path, Any, Any),
        }
        Kind::Update(_) => {
            ntlang "a[7:4] += b" => direct!(Kind::Update(update) if is_bits(&update.target) => update_bits(update)),
            ntlang "captured[f(i)] += f(b)" => update_element!(Add, Simple, Any, Any),
            ntlang "a += 2" => update!(Add, Local, Int),
            ntlang "a += b" => update!(Add, Local, Local), // twins/ArrayLoops.java
            ntlang "a += f(b)" => update!(Add, Local, Any),
            ntlang "G += 2" => update!(Add, Global, Int),
            ntlang "G += H" => update!(Add, Global, Variable),
            ntlang "G += f(b)" => update!(Add, Global, Any),
            ntlang "c += 2" => update!(Add, Captured, Int),
            ntlang "c += f(b)" => update!(Add, Captured, Any),
            minijava "n += 2;" => update!(Add, TypedField, Int),
            minijava "n += b % 4;" => update!(Add, TypedField, Pure),
            ntlang "p.x += b % 4" => update!(Add, LocalField, Pure), // longer/orbits.ntl
            ntlang "grid[1][2] += b" => update!(Add),
            ntlang "a -= 2" => update!(Subtract, Local, Int),
            ntlang "a -= b" => update!(Subtract, Local, Local),
            ntlang "a -= f(b)" => update!(Subtract, Local, Any),
            ntlang "G -= 2" => update!(Subtract, Global, Int),
            ntlang "G -= f(b)" => update!(Subtract, Global, Any),
            ntlang "c -= f(b)" => update!(Subtract, Captured, Any),
            ntlang "p.x -= b % 4" => update!(Subtract, LocalField, Pure), // longer/orbits.ntl
            ntlang "grid[1][2] -= b" => update!(Subtract),
            ntlang "a *= 2" => update!(Multiply, Local, Int),
            ntlang "a *= f(b)" => update!(Multiply, Local, Any),
            ntlang "G *= f(b)" => update!(Multiply, Global, Any),
            ntlang "c *= f(b)" => update!(Multiply, Captured, Any),
            ntlang "grid[1][2] *= b" => update!(Multiply),
            ntlang "a &= 2" => update!(BitAnd, Local, Int),
            ntlang "a &= f(b)" => update!(BitAnd, Local, Any),
            ntlang "G &= f(b)" => update!(BitAnd, Global, Any),
            ntlang "c &= f(b)" => update!(BitAnd, Captured, Any),
            ntlang "grid[1][2] &= b" => update!(BitAnd),
            ntlang "a |= f(b)" => update!(BitOr, Local, Any),
            ntlang "G |= f(b)" => update!(BitOr, Global, Any),
            ntlang "c |= f(b)" => update!(BitOr, Captured, Any),
            ntlang "grid[1][2] |= b" => update!(BitOr),
            ntlang "a ^= b" => update!(BitXor, Local, Local),
            ntlang "a ^= b << 4" => update!(BitXor, Local, LocalShlInt),
            ntlang "a ^= f(b)" => update!(BitXor, Local, Any),
            ntlang "G ^= f(b)" => update!(BitXor, Global, Any),
            ntlang "c ^= f(b)" => update!(BitXor, Captured, Any),
            ntlang "grid[1][2] ^= b" => update!(BitXor),
            ntlang "a <<= 2" => update!(ShiftLeft, Local, Int),
            ntlang "a <<= f(b)" => update!(ShiftLeft, Local, Any),
            ntlang "G <<= f(b)" => update!(ShiftLeft, Global, Any),
            ntlang "c <<= f(b)" => update!(ShiftLeft, Captured, Any),
            ntlang "grid[1][2] <<= b" => update!(ShiftLeft),
            ntlang "a >>= 2" => update!(ShiftRight, Local, Int),
            ntlang "a >>= f(b)" => update!(ShiftRight, Local, Any),
            ntlang "G >>= f(b)" => update!(ShiftRight, Global, Any),
            ntlang "c >>= f(b)" => update!(ShiftRight, Captured, Any),
            ntlang "grid[1][2] >>= b" => update!(ShiftRight),
        }
        Kind::Binary(BinaryOp::Add, ..) => {
            ntlang "a + b" => binary!(Add, Local, Local),
            ntlang "a + 2" => binary!(Add, Local, Int),
            minijava "a + items[j]" => binary!(Add, Local, FieldElement), // twins/KnightTours.java
            ntlang "G + 2" => binary!(Add, Variable, Int),
            ntlang "G + 0.5" => binary!(Add, Variable, Real),
            ntlang "G + LIST[J]" => binary!(Add, Variable, VariableElement),
            ntlang "a + f(b)" => binary!(Add, Local, Any),
            minijava "n + 2" => binary!(Add, TypedField, Int),
            minijava "n + f(b)" => binary!(Add, TypedField, Any),
            minijava "items[i] + 2" => binary!(Add, FieldElement, Int),
            ntlang "p.x + p.y" => binary!(Add, LocalField, LocalField),
            ntlang "c + f(b)" => binary!(Add, Simple, Any),
            ntlang "a * a + b * b" => binary!(Add, LocalTimesLocal, LocalTimesLocal),
            ntlang "GRID[I][J] + GRID[J][I]" => binary!(Add, GridElement, GridElement),
            ntlang "f(a) + b" => binary!(Add, Any, Local),
            ntlang "f(a) + 2" => binary!(Add, Any, Int),
            ntlang "f(a) + H" => binary!(Add, Any, Variable),
            ntlang "f(a) + b * b" => binary!(Add, Any, LocalTimesLocal),
            ntlang "f(a) + xs[j]" => binary!(Add, Any, LocalElement),
            ntlang "f(a) + f(b)" => binary!(Add, Any, Any),
        }
        Kind::Binary(BinaryOp::AddNumbers, ..) => {
            cell "a + b" => binary!(AddNumbers, Local, Local),
            cell "a + 1" => binary!(AddNumbers, Local, Real),
            cell "c + b" => binary!(AddNumbers, Captured, Local),
            cell "c + 1" => binary!(AddNumbers, Captured, Real), // twins/closures.cell
            cell "f(a) + f(b)" => binary!(AddNumbers, Any, Any),
        }
        Kind::Binary(BinaryOp::Subtract, ..) => {
            ntlang "a - b" => binary!(Subtract, Local, Local),
            ntlang "a - 2" => binary!(Subtract, Local, Int),
            ntlang "a - xs[j]" => binary!(Subtract, Local, LocalElement),
            ntlang "G - H" => binary!(Subtract, Variable, Variable),
            ntlang "G - 2" => binary!(Subtract, Variable, Int), // programs/bits.ntl
            ntlang "G - 0.5" => binary!(Subtract, Variable, Real),
            ntlang "c - b" => binary!(Subtract, Captured, Local),
            ntlang "c - f(b)" => binary!(Subtract, Captured, Any),
            ntlang "p.x - p.y" => binary!(Subtract, LocalField, LocalField), // longer/orbits.ntl
            ntlang "p.x - f(b)" => binary!(Subtract, Simple, Any),
            ntlang "a * a - b * b" => binary!(Subtract, LocalTimesLocal, LocalTimesLocal),
            ntlang "f(a) - b" => binary!(Subtract, Any, Local),
            ntlang "f(a) - 2" => binary!(Subtract, Any, Int),
            ntlang "f(a) - f(b)" => binary!(Subtract, Any, Any),
        }
        Kind::Binary(BinaryOp::Multiply, ..) => {
            ntlang "a * b" => binary!(Multiply, Local, Local),
            ntlang "a * 2" => binary!(Multiply, Local, Int),
            ntlang "a * xs[j]" => binary!(Multiply, Local, LocalElement),
            ntlang "2 * b" => binary!(Multiply, Int, Local),
            ntlang "G * H" => binary!(Multiply, Variable, Variable),
            ntlang "G * 2" => binary!(Multiply, Variable, Int),
            ntlang "a * p.y" => binary!(Multiply, Local, LocalField), // longer/orbits.ntl
            ntlang "a * f(b)" => binary!(Multiply, Local, Any),
            ntlang "G * f(b)" => binary!(Multiply, Variable, Any),
            minijava "n * 2" => binary!(Multiply, TypedField, Int), // twins/HashTable.java
            minijava "rows[i][j] * rows[j][i]" => binary!(Multiply, FieldGridElement, FieldGridElement),
            ntlang "p.x * p.y" => binary!(Multiply, LocalField, LocalField),
            ntlang "c * b" => binary!(Multiply, Simple, Local),
            ntlang "c * f(b)" => binary!(Multiply, Simple, Any),
            ntlang "f(a) * b" => binary!(Multiply, Any, Local),
            ntlang "f(a) * 2" => binary!(Multiply, Any, Int),
            ntlang "f(a) * f(b)" => binary!(Multiply, Any, Any),
        }
        Kind::Binary(BinaryOp::Divide, ..) => {
            ntlang "a / 2" => binary!(Divide, Local, Int),
            ntlang "a / f(b)" => binary!(Divide, Local, Any),
            ntlang "c / d" => binary!(Divide, Simple, Simple),
            ntlang "f(a) / 2" => binary!(Divide, Any, Int),
            ntlang "f(a) / f(b)" => binary!(Divide, Any, Any),
        }
        Kind::Binary(BinaryOp::DivideIeee, ..) => {
            minijava "-x / -y" => binary!(DivideIeee, Any, Any),
        }
        Kind::Binary(BinaryOp::Remainder, ..) => {
            minijava "(a + 1) % m" => binary!(Remainder, LocalPlusInt, TypedField), // twins/HashTable.java
            ntlang "a % b" => binary!(Remainder, Local, Local),
            ntlang "a % 2" => binary!(Remainder, Local, Int),
            ntlang "a % f(b)" => binary!(Remainder, Local, Any),
            ntlang "f(a) % b" => binary!(Remainder, Any, Local),
            ntlang "f(a) % 2" => binary!(Remainder, Any, Int),
            ntlang "f(a) % H" => binary!(Remainder, Any, Variable),
            minijava "f(a) % m" => binary!(Remainder, Any, TypedField), // twins/HashTable.java
            ntlang "f(a) % f(b)" => binary!(Remainder, Any, Any),
        }
        Kind::Binary(BinaryOp::BitAnd, ..) => {
            ntlang "(a >> 1) & 2" => binary!(BitAnd, LocalShrInt, Int),
            ntlang "a & b" => binary!(BitAnd, Local, Local),
            ntlang "a & 2" => binary!(BitAnd, Local, Int),
            ntlang "a & f(b)" => binary!(BitAnd, Local, Any),
            ntlang "f(a) & 2" => binary!(BitAnd, Any, Int),
            ntlang "f(a) & f(b)" => binary!(BitAnd, Any, Any),
        }
        Kind::Binary(BinaryOp::BitOr, ..) => {
            ntlang "f(a) | f(b)" => binary!(BitOr, Any, Any),
        }
        Kind::Binary(BinaryOp::BitXor, ..) => {
            ntlang "(a << 4) ^ 2" => binary!(BitXor, LocalShlInt, Int),
            ntlang "f(a) ^ (b >> 1)" => binary!(BitXor, Any, LocalShrInt),
            ntlang "a ^ b" => binary!(BitXor, Local, Local), // files/crc.ntl
            ntlang "f(a) ^ f(b)" => binary!(BitXor, Any, Any),
        }
        Kind::Binary(BinaryOp::ShiftLeft, ..) => {
            ntlang "a << 2" => binary!(ShiftLeft, Local, Int),
            ntlang "G << 2" => binary!(ShiftLeft, Variable, Int),
            ntlang "c << d" => binary!(ShiftLeft, Simple, Simple),
            ntlang "c << f(b)" => binary!(ShiftLeft, Simple, Any),
            ntlang "f(a) << 2" => binary!(ShiftLeft, Any, Int),
            ntlang "f(a) << f(b)" => binary!(ShiftLeft, Any, Any),
        }
        Kind::Binary(BinaryOp::ShiftRight, ..) => {
            ntlang "a >> 2" => binary!(ShiftRight, Local, Int),
            ntlang "G >> 2" => binary!(ShiftRight, Variable, Int),
            ntlang "f(a) >> 2" => binary!(ShiftRight, Any, Int),
            ntlang "f(a) >> f(b)" => binary!(ShiftRight, Any, Any),
        }
        Kind::Binary(BinaryOp::ShiftArithmetic, ..) => {
            ntlang "a >- 2" => binary!(ShiftArithmetic, Local, Int),
            minijava "n >> 2" => binary!(ShiftArithmetic, TypedField, Int), // twins/HashTable.java
            ntlang "f(a) >- f(b)" => binary!(ShiftArithmetic, Any, Any),
        }
        Kind::Binary(BinaryOp::Equal, ..) => {
            ntlang "a == 2" => binary!(Equal, Local, Int), // longer/grids.ntl
            ntlang "a == d" => binary!(Equal, Local, Simple),
            minijava "n == m" => binary!(Equal, TypedField, TypedField),
            minijava "rows[i][j] == 2" => binary!(Equal, FieldGridElement, Int), // twins/KnightTours.java
            ntlang "f(a) == 2" => binary!(Equal, Any, Int),
            ntlang "f(a) == d" => binary!(Equal, Any, Simple),
            ntlang "f(a) == f(b)" => binary!(Equal, Any, Any),
        }
        Kind::Binary(BinaryOp::NotEqual, ..) => {
            ntlang "a != 2" => binary!(NotEqual, Local, Int),
            ntlang "G != 2" => binary!(NotEqual, Variable, Int), // programs/bits.ntl
            ntlang "c != f(b)" => binary!(NotEqual, Simple, Any),
            minijava "items[i] != b" => binary!(NotEqual, FieldElement, Local), // twins/HashTable.java
            ntlang "f(a) != b" => binary!(NotEqual, Any, Local),
            ntlang "f(a) != 2" => binary!(NotEqual, Any, Int),
            ntlang "f(a) != d" => binary!(NotEqual, Any, Simple),
            ntlang "f(a) != f(b)" => binary!(NotEqual, Any, Any),
        }
        Kind::Binary(BinaryOp::Less, ..) => {
            ntlang "a < 2" => binary!(Less, Local, Int), // twins/KnightTours.java
            ntlang "G < H" => binary!(Less, Variable, Variable), // longer/puzzles.ntl
            ntlang "c < f(b)" => binary!(Less, Simple, Any),
            ntlang "xs[i] < b" => binary!(Less, LocalElement, Local),
            minijava "items[i] < items[j]" => binary!(Less, FieldElement, FieldElement), // longer/heap.java
            minijava "f(a) < m" => binary!(Less, Any, TypedField), // longer/heap.java
            ntlang "f(a) < f(b)" => binary!(Less, Any, Any),
        }
        Kind::Binary(BinaryOp::LessOrEqual, ..) => {
            ntlang "a <= d" => binary!(LessOrEqual, Local, Simple),
            ntlang "f(a) <= d" => binary!(LessOrEqual, Any, Simple),
            ntlang "f(a) <= f(b)" => binary!(LessOrEqual, Any, Any),
        }
        Kind::Binary(BinaryOp::Greater, ..) => {
            ntlang "a > 2" => binary!(Greater, Local, Int),
            ntlang "c > f(b)" => binary!(Greater, Simple, Any),
            ntlang "xs[i] > b" => binary!(Greater, LocalElement, Local),
            ntlang "xs[i - 1] > b" => binary!(Greater, PreviousElement, Local), // programs/lists.java
            ntlang "f(a) > b" => binary!(Greater, Any, Local),
            ntlang "f(a) > f(b)" => binary!(Greater, Any, Any),
        }
        Kind::Binary(BinaryOp::GreaterOrEqual, ..) => {
            ntlang "a >= b" => binary!(GreaterOrEqual, Local, Local),
            ntlang "a >= 2" => binary!(GreaterOrEqual, Local, Int),
            minijava "a >= m" => binary!(GreaterOrEqual, Local, TypedField), // twins/KnightTours.java
            ntlang "a >= d" => binary!(GreaterOrEqual, Local, Simple),
            ntlang "c >= f(b)" => binary!(GreaterOrEqual, Simple, Any),
            ntlang "f(a) >= d" => binary!(GreaterOrEqual, Any, Simple),
            ntlang "f(a) >= f(b)" => binary!(GreaterOrEqual, Any, Any),
        }
        Kind::Binary(BinaryOp::Same, ..) => {
            minijava "p == this" => binary!(Same, Local, Local),
            minijava "self() == p.self()" => binary!(Same, Any, Any),
        }
        Kind::Binary(BinaryOp::NotSame, ..) => {
            minijava "self() != p.self()" => binary!(NotSame, Any, Any),
        }
        Kind::If(_) => {
            ntlang "if xs[0] == 2 { a }" => if_compare!(Equal, ElementOrBit, Int),
            ntlang "if a == none { a }" => if_compare!(Equal, Local, NoneLiteral),
            ntlang "if a == b { a }" => if_compare!(Equal, Local, Local),
            ntlang "if a == 2 { a }" => if_compare!(Equal, Local, Int),
            cell "if(equals(a, 3), { b; }, { c; })" => if_compare!(Equal, Local, Real),
            ntlang "if G == H { a }" => if_compare!(Equal, Variable, Variable),
            ntlang "if G == 2 { a }" => if_compare!(Equal, Variable, Int),
            ntlang "if c == d { a }" => if_compare!(Equal, Simple, Simple),
            ntlang "if xs[i] == b { a }" => if_compare!(Equal, LocalElement, Local),
            ntlang "if xs[i] == 2 { a }" => if_compare!(Equal, LocalElement, Int), // twins/ArrayLoops.java
            ntlang "if f(a) == b { a }" => if_compare!(Equal, Any, Local),
            ntlang "if f(a) == 2 { a }" => if_compare!(Equal, Any, Int),
            ntlang "if f(a) == f(b) { a }" => if_compare!(Equal, Any, Any),
            ntlang "if a != none { a }" => if_compare!(NotEqual, Local, NoneLiteral),
            minijava "if (items[i] != b) a++;" => if_compare!(NotEqual, FieldElement, Local),
            minijava "if (items[i] != 2) a++;" => if_compare!(NotEqual, FieldElement, Int),
            ntlang "if (a & 2) != 2 { a }" => if_compare!(NotEqual, LocalAndInt, Int),
            ntlang "if f(a) != b { a }" => if_compare!(NotEqual, Any, Local),
            ntlang "if f(a) != 2 { a }" => if_compare!(NotEqual, Any, Int),
            ntlang "if f(a) != d { a }" => if_compare!(NotEqual, Any, Simple), // programs/calls.cell
            ntlang "if a < 2 { a }" => if_compare!(Less, Local, Int),
            minijava "if (n < m) a++;" => if_compare!(Less, TypedField, TypedField),
            ntlang "if c < d { a }" => if_compare!(Less, Simple, Simple),
            ntlang "if xs[i] < b { a }" => if_compare!(Less, LocalElement, Local),
            ntlang "if xs[i] < 2 { a }" => if_compare!(Less, LocalElement, Int),
            ntlang "if f(a) < f(b) { a }" => if_compare!(Less, Any, Any),
            ntlang "if xs[i] <= xs[j] { a }" => if_compare!(LessOrEqual, LocalElement, LocalElement),
            ntlang "if a > b { a }" => if_compare!(Greater, Local, Local),
            minijava "if (n > 2) a++;" => if_compare!(Greater, TypedField, Int),
            ntlang "if c > d { a }" => if_compare!(Greater, Simple, Simple), // programs/methods.ntl
            ntlang "if c > f(b) { a }" => if_compare!(Greater, Simple, Any),
            ntlang "if xs[i] > xs[j] { a }" => if_compare!(Greater, LocalElement, LocalElement),
            ntlang "if f(a) > d { a }" => if_compare!(Greater, Any, Simple),
            ntlang "if f(a) >= f(b) { a }" => if_compare!(GreaterOrEqual, Any, Any),
            minijava "if (p == null) a++;" => if_compare!(Same, Local, NoneLiteral),
            ntlang "if flags[j] { a }" => if_true!(LocalElement),
            ntlang "if !f(flag) { a }" => if_not!(Any),
            ntlang "if a < b || flag { a }" => direct!(Kind::If(branch) => test_chain_and_branch(branch)),
        }
        Kind::Match(_) => {
            ntlang "match G { 1 => a; 3 => b; 6 => c; _ => d }" => match_on!(Variable),
            ntlang "match f(a) { 1 => a; 3 => b; 6 => c; _ => d }" => match_on!(Any),
        }
        Kind::Call(_) => {
            ntlang "f(a)" => call_inlined!(SingleExpression<0>),
            ntlang "f(a + 1)" => call_inlined!(SingleExpression<1>),
            ntlang "add(a + 1, b + 1)" => call_inlined!(SingleExpression<2>),
            ntlang "twice(a)" => call_inlined!(Statements),
            ntlang "abs(G)" => call_global!(Variable),
            ntlang "abs(c)" => call_global!(Simple),
            ntlang "abs(f(a))" => call_global!(Any),
            ntlang "max(G, H)" => call_global!(Variable, Variable),
            ntlang "max(G, b % 4)" => call_global!(Variable, Pure),
            ntlang "max(c, d)" => call_global!(Simple, Simple),
            ntlang "max(c, f(b))" => call_global!(Simple, Any),
            ntlang "max(f(a), 2)" => call_global!(Any, Int),
            ntlang "max(f(a), f(b))" => call_global!(Any, Any),
            ntlang "get(LIST, I, d)" => call_global!(Variable, Variable, Simple),
            ntlang "min(a, b, c, d)" => call!(Global),
            ntlang "p.get()" => call!(LocalField),
            ntlang "g(a)" => call!(Simple),
            ntlang "[f, g][i](a)" => direct!(Kind::Call(call) => visit_call(call)),
        }
        Kind::Invoke(_) => {
            minijava "p.get()" => invoke_inlined!(SingleExpression<0>),
            minijava "f(a + 1)" => invoke_inlined!(SingleExpression<1>),
            minijava "twice(a)" => invoke_inlined!(Statements),
            minijava "p.overridden(a)" => invoke!(Local, Local),
            minijava "next.overridden(a)" => invoke!(Pure, Path),
            minijava "self().overridden(a)" => direct!(Kind::Invoke(invoke) => visit_invoke(invoke)),
        }
        Kind::Block(_) => {
            ntlang "if flag { a += 1; b }" => block!(2),
            ntlang "if flag { a += 1; b += 1; i }" => block!(),
            ntlang "if flag { var x = a; g = fn() { x }; g() }" => direct!(Kind::Block(block) => visit_block(block)),
        }
        Kind::While(_) | Kind::For(_) => {
            minijava "for (; i < xs.length; i++) a += i;" => while_compare!(Less, Local, ArrayLength),
            minijava "for (; i < size; i++) a += i;" => while_compare!(Less, Local, TypedField),
            ntlang "while i < j { i += 1 }" => while_compare!(Less, Local, Local),
            ntlang "while i < 3 { i += 1 }" => while_compare!(Less, Local, Int),
            ntlang "while I < J { I += 1 }" => while_compare!(Less, Variable, Variable),
            ntlang "while p.k < J { p.k += 1 }" => while_compare!(Less, Simple, Simple),
            ntlang "while i <= j { i += 1 }" => while_compare!(LessOrEqual, Local, Local),
            ntlang "while i <= 3 { i += 1 }" => while_compare!(LessOrEqual, Local, Int),
            ntlang "while i > 0 { i -= 1 }" => while_compare!(Greater, Local, Int),
            ntlang "while p.k > 0 { p.k -= 1 }" => while_compare!(Greater, Simple, Simple),
            ntlang "while i >= 0 { i -= 1 }" => while_compare!(GreaterOrEqual, Local, Int),
            ntlang "while i != J { i += 1 }" => while_compare!(NotEqual, Local, Simple),
            minijava "for (Test t = this; t != null; t = t.next) a++;" => while_compare!(NotSame, Local, NoneLiteral),
            ntlang "while flag { flag = false }" => direct!(Kind::While(repeat) => visit_while(repeat)),
            ntlang "for x in xs { try { a /= x } catch { a = 0 } }"
                => direct!(Kind::For(binder) if has_try(&binder.body) => for_with_tries(binder)), // run.py
            ntlang "for x in xs { a += x }" => direct!(Kind::For(binder) => visit_for(binder)),
        }
        // The other kinds of node.
        _ => {
            ntlang "a[j:i]" => direct!(Kind::Bits(parts) => visit_bits(parts)),
            ntlang "var x = a; fn() { x }()" => direct!(Kind::Declare(declare) => visit_declare(declare)),
            ntlang "a = b" => direct!(Kind::Store(slot, value) => visit_store(*slot, value)),
            ntlang "flag && a < b" => direct!(Kind::Logical(..) => logical()),
            cell "if(a, { b; }, { c; })" => direct!(Kind::InlineCall(step, body) => visit_inline_call(*step, body)),
            ntlang "Point(a, b, i, xs, p)" => direct!(Kind::This(hops) => visit_this(*hops)),
            ntlang "map(xs, fn(x) { x + a })" => direct!(Kind::Function(function) => visit_function(function)),
            ntlang "!flag" => direct!(Kind::Unary(UnaryOp::Not, operand) => visit_unary(UnaryOp::Not, operand)),
            ntlang "-a" => direct!(Kind::Unary(op, operand) => visit_unary(*op, operand)),
            ntlang "f(p).x" => direct!(Kind::Field(field) => visit_field(field)),
            minijava "self().n" => direct!(Kind::Member(member) => visit_member(member)),
            ntlang "[a, b]" => direct!(Kind::List(items) => visit_list(items)),
            ntlang "try { a / b } catch { 0 }" => direct!(Kind::Try(guard) => visit_try(guard)),
            ntlang "fn() { for x in xs { if x == 2 { return x } } }()"
                => direct!(Kind::Return(value) => visit_return(value.as_deref())),
            ntlang "for x in xs { if x == 2 { break } }" => direct!(Kind::Break => visit_break()),
        }
    }
}
