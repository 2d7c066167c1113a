//! One-line notes for someone who takes the prompt for a desk calculator. Each is shown once.

use crate::ast::BinaryOp;
use crate::cli::terminal;
use crate::ir::{Expr, Kind, Script};
use crate::source::SourceMap;

#[derive(Default)]
pub struct Notes {
    /// The operators that have had their note.
    shown: Vec<BinaryOp>,
}

impl Notes {
    pub fn show(&mut self, entry: &Script, sources: &SourceMap) {
        let decimal = |node: &Expr| sources.text(node.span()).parse::<u64>().ok();
        let mut work = Vec::from_iter(&entry.body.statements);
        while let Some(node) = work.pop() {
            node.kind.for_each_child(|child| work.push(child));
            let Kind::Binary(op, _, pair) = &node.kind else { continue };
            let note = match (op, decimal(&pair[0]), decimal(&pair[1])) {
                _ if self.shown.contains(op) => continue,
                (BinaryOp::BitXor, Some(a), Some(b)) => format!("`^` is exclusive or; for a power, write `{a} ** {b}`"),
                (BinaryOp::Divide, Some(a), Some(b @ 1..)) if a % b != 0 => {
                    format!("dividing integers drops the fraction; to keep it, write `{a}.0/{b}`")
                }
                _ => continue,
            };
            self.shown.push(*op);
            terminal::note(&note);
        }
    }
}
