//! Advice on run-time errors in MiniJava. The type checker has ruled out most of them.

use crate::diagnostics::Diag;
use crate::runtime::{Cause, Circumstances};
use crate::suggest::names::Advisor;

pub fn advise(diag: Diag, circumstances: &Circumstances, _: Advisor) -> Diag {
    match circumstances.cause {
        Cause::NullAccess => diag.help(
            "Java throws a NullPointerException here; fields and array elements are `null` until they are given something made with `new`; if a constructor should have set this one, see that no type stands before its name there",
        ),
        _ => diag,
    }
}
