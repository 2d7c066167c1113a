//! Advice on run-time errors in Cell.

use crate::ast::BinaryOp;
use crate::diagnostics::{Change, Diag};
use crate::runtime::{ArgumentOrder, Cause, Circumstances, Construct, Part, Type};
use crate::suggest::names::Advisor;

pub fn advise(diag: Diag, Circumstances { cause, site }: &Circumstances, _: Advisor) -> Diag {
    match *cause {
        // `max-size = 3;` subtracts the binding `size = 3` from `max`.
        Cause::Operands { op: BinaryOp::Subtract, .. } if site.operand_is(1, Construct::Declaration) => {
            diag.help("a name has no `-`, so join its words with `_`")
        }
        Cause::Operands { left: Type::String, right: Type::String, .. } => {
            let [open, close] = Change::wrap(Part::Whole, "concat(", ")");
            diag.help("operators take numbers; to join strings, write `concat(s, t)`")
                .guess(site.place([open, close, Change::replace(Part::Between, ", ")]))
        }
        Cause::Operands { left, right, .. } => diag.help(match (left, right) {
            (Type::Function, _) | (_, Type::Function) => "operators take numbers; to call a function, put `()` after it",
            (Type::String, _) | (_, Type::String) => {
                "operators take numbers, written with no quotes; no number joins a string, so print each by itself"
            }
            _ => "operators take numbers only; a function gives the value of its last statement, and `print` gives `None`",
        }),
        Cause::Argument { ref usage, found: Type::None, order: ArgumentOrder::AsIntended, .. } => diag.help(
            usage.clone()
                .then("\n`None` is the empty list, and what `print` gives; test with `equals(x, None)` first"),
        ),
        Cause::NotCallable { .. } => diag.help(
            "parentheses always call; leave them out to use the value, or write `*` to multiply. A function is written `{ body }` or `{:(a, b) body }`",
        ),
        _ => diag,
    }
}
