//! Advice on run-time errors in Let.

use crate::diagnostics::{Change, Diag};
use crate::runtime::{Cause, Circumstances};
use crate::suggest::names::Advisor;

pub fn advise(diag: Diag, Circumstances { cause, site }: &Circumstances, _: Advisor) -> Diag {
    match cause {
        Cause::Operand { .. } => {
            diag.help("a truth value can be the test of an `if` as it stands; for its opposite, swap the branches")
        }
        Cause::Operands { .. } => diag.help("`minus` takes two numbers; `if b then 1 else 0` turns a boolean into one"),
        Cause::Condition { .. } => {
            diag.help("test a number with `iszero(...)`").guess(Change::wrap(site.whole.span, "iszero(", ")"))
        }
        _ => diag,
    }
}
