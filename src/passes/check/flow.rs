//! The lints on control flow: code that never runs, and values that are never used.

use std::path::Path;

use super::uses::Uses;
use crate::ast::{BinaryOp, UnaryOp};
use crate::diagnostics::{Change, Code, Diag};
use crate::ir::{Expr, Hoisting, Kind};
use crate::runtime::StaticType;
use crate::source::Span;
use crate::stack;

/// What becomes of the value of a sequence's last statement.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LastValue {
    Used,
    Dropped,
}

pub fn check_flow(statements: &[Expr], last: LastValue, uses: &Uses) -> Vec<Diag> {
    let mut flow = Flow { uses, diags: Vec::new() };
    flow.sequence(statements, last);
    flow.diags
}

struct Flow<'t> {
    uses: &'t Uses<'t>,
    diags: Vec<Diag>,
}

impl Flow<'_> {
    /// Checks a list of statements. Returns the jump that makes its end unreachable, if there is one.
    fn sequence(&mut self, statements: &[Expr], last: LastValue) -> Option<Span> {
        let dropped = statements.len().saturating_sub(usize::from(last == LastValue::Used));
        self.diags.extend(statements[..dropped].iter().filter_map(|statement| dropped_value(statement, self.uses)));
        let mut jump: Option<Span> = None;
        let mut is_reported = false;
        for statement in statements {
            let is_hoisted = matches!(&statement.kind, Kind::Declare(declare) if declare.hoisting == Hoisting::Hoisted);
            // What a grammar's template adds has the span of the whole form, and the user cannot remove it.
            if let Some(cause) = jump.filter(|&cause| !is_hoisted && !is_reported && !statement.span().contains(cause))
            {
                let diag = Diag::new(Code::NeverRuns, "unreachable code").label(statement.span(), "this never runs");
                self.diags.push(diag.label(cause, "nothing gets past this").help("remove it, or move it earlier"));
                is_reported = true;
            }
            jump = jump.or(self.visit(statement));
        }
        jump
    }

    /// Checks a node. Returns the jump by which it always ends, if there is one.
    fn visit(&mut self, node: &Expr) -> Option<Span> {
        stack::with_room(|| match &node.kind {
            Kind::Block(block) => self.sequence(&block.statements, LastValue::Used),
            Kind::Function(function) => {
                self.sequence(&function.body.statements, LastValue::Used);
                None
            }
            Kind::For(binder) | Kind::Let(binder) => {
                self.visit(&binder.source);
                let last = if let Kind::For(_) = node.kind { LastValue::Dropped } else { LastValue::Used };
                self.sequence(&binder.body.statements, last);
                None
            }
            Kind::Try(guard) => {
                let attempt = self.visit(&guard.attempt);
                self.sequence(&guard.handler.statements, LastValue::Used).and(attempt).map(|_| node.span())
            }
            Kind::If(branch) => {
                self.visit(&branch.condition);
                let then = self.visit(&branch.then);
                self.visit(branch.otherwise.as_ref()?).and(then).map(|_| node.span())
            }
            other => {
                if let Kind::While(repeat) = other
                    && let Kind::Block(body) = &repeat.body.kind
                {
                    self.diags.extend(body.statements.last().and_then(|last| dropped_value(last, self.uses)));
                }
                other.for_each_child(|child| _ = self.visit(child));
                matches!(other, Kind::Break | Kind::Continue | Kind::Return(_)).then_some(node.span())
            }
        })
    }
}

/// A statement that does nothing, and looks like one that does.
fn dropped_value(statement: &Expr, uses: &Uses) -> Option<Diag> {
    let leftmost = std::iter::successors(Some(statement), |node| match &node.kind {
        Kind::Binary(_, _, pair) => Some(&pair[0]),
        _ => None,
    });
    let span = statement.span();
    let (help, change) = match (&leftmost.last()?.kind, &statement.kind) {
        (Kind::Unary(UnaryOp::Negate, _), _) => {
            ("a line that starts with `-` is a new statement; to subtract, end the line before with the `-`", None)
        }
        (_, Kind::Binary(BinaryOp::Equal, op_span, pair)) => {
            ("`==` compares; to assign, write `=`", pair[0].is_place().then(|| Change::replace(op_span.span(), "=")))
        }
        (_, Kind::Text(text)) => match Path::new(uses.program.text(*text)).extension()?.to_str()? {
            "pest" => ("to use this grammar, write `syntax` before it", Some(Change::before(span, "syntax "))),
            "ntl" => ("to use this module, write `import` before it", Some(Change::before(span, "import "))),
            _ => return None,
        },
        (_, Kind::Call(call)) => {
            // Nothing can change a string, so a built-in that gives one has no other effect on its subject.
            let builtin = uses.builtin(&call.callee).filter(|builtin| builtin.result == StaticType::String)?;
            let subject = call.arguments.first().filter(|first| first.is_place() && builtin.parameters[0] == "text")?;
            let assignment = format!("{} = ", uses.program.sources.text(subject.span()));
            ("this gives a new string, and leaves the old one as it is", Some(Change::before(span, assignment)))
        }
        (_, Kind::If(branch)) => {
            return [Some(&branch.then), branch.otherwise.as_ref()]
                .into_iter()
                .flatten()
                .find_map(|arm| dropped_result(arm, uses));
        }
        _ if uses.function(statement).is_some() || uses.builtin(statement).is_some() => {
            ("this names a function; to call it, add parentheses", Some(Change::after(span, "()")))
        }
        _ => return None,
    };
    let diag = Diag::new(Code::DroppedValue, "this value is never used").label(span, "worked out, and dropped");
    Some(diag.help(help).guess(change))
}

/// The value that ends a branch of an `if` whose own value is dropped, as in `if x < 0 { -1 }; 0`.
fn dropped_result(branch: &Expr, uses: &Uses) -> Option<Diag> {
    let Kind::Block(block) = &branch.kind else { return None };
    let last = block.statements.last().filter(|last| last.span() != branch.span())?;
    let operand = if let Kind::Unary(_, operand) = &last.kind { operand } else { last };
    if !operand.is_literal() || matches!(operand.kind, Kind::None) {
        return stack::with_room(|| dropped_value(last, uses));
    }
    let diag = Diag::new(Code::DroppedValue, "this value is never used").label(last.span(), "worked out, and dropped");
    let diag = diag.help("only the last statement of a function is its result; to leave here, write `return`");
    Some(diag.guess([Change::before(last.span(), "return ")]))
}
