//! Lowers declarations and assignments, whose target may be a list that is taken apart.

use super::expansion::NameRole;
use super::indexing::{take_binding, within_binding};
use super::statements::can_be_assigned;
use super::{Lower, Lowering, Node};
use crate::ast::{Destructure, Expr, Kind, List, Name, Passing};
use crate::diagnostics::{Code, Diag};
use crate::ids::Namespace;
use crate::languages::ntlang::role::Role;
use crate::source::Span;
use crate::stack;

impl Lowering<'_> {
    /// What is declared, as a variable or as a list of targets.
    pub fn target(&mut self, node: Node) -> Lower<Expr> {
        Ok(match node.role() {
            Role::ListTarget => {
                let items = stack::with_room(|| self.items(node, NameRole::Declared))?;
                Kind::List(Box::new(List { items })).at(node.span())
            }
            _ if let Some(hole) = self.lone_hole(node) => self.fill(hole),
            _ => Expr::variable(self.name(node, NameRole::Declared)?),
        })
    }

    pub fn declaration(&mut self, mut target: Expr, mut value: Expr, span: Span) -> Expr {
        if let Kind::List(list) = &mut target.kind {
            let items = std::mem::take(&mut list.items);
            return self
                .destructure(items, target.span, value, |this, target, item| {
                    let span = target.span;
                    this.declaration(target, item, span)
                })
                .at(span);
        }
        let name = self.as_name(&target);
        value.name_function(name);
        Expr::declare(name, Some(value), span)
    }

    pub fn assignment(&mut self, mut target: Expr, mut value: Expr) -> Expr {
        let span = target.span.to(value.span);
        if let Kind::List(list) = &mut target.kind {
            return self.destructure(std::mem::take(&mut list.items), target.span, value, Self::assignment).at(span);
        }
        let binding = take_binding(&mut target);
        if !can_be_assigned(&target) {
            return self.reject(self.bad_target(&target));
        }
        if let Some(symbol) = target.symbol() {
            value.name_function(Name { symbol, span: target.span });
        }
        within_binding(binding, Expr::assign(target, value))
    }

    /// The name of a parameter or a loop's variable. If the target is a list, the name is a hidden one, and a statement
    /// that takes it apart is added to `prologue`.
    pub fn parameter(&mut self, target: Expr, prologue: &mut Vec<Expr>) -> Name {
        let (Kind::List(_), span) = (&target.kind, target.span) else { return self.as_name(&target) };
        let symbol = self.program.intern_in(Namespace::LIBRARY, &format!("[…]{}", "'".repeat(prologue.len())));
        prologue.push(self.declaration(target, Kind::Variable(symbol).at(span), span));
        Name { symbol, span }
    }

    /// `store` makes the statement that gives one target its item.
    fn destructure(
        &mut self,
        items: Vec<Expr>,
        pattern: Span,
        value: Expr,
        store: fn(&mut Self, Expr, Expr) -> Expr,
    ) -> Kind {
        let (mut targets, mut rest) = (Vec::new(), None);
        for mut target in items {
            if let Kind::Argument(argument) = &mut target.kind
                && argument.passing == Passing::Spread
            {
                let inner = argument.value.take();
                if rest.replace(targets.len()).is_some() {
                    let diag = Diag::new(Code::BadTarget, "only one target can take the rest of a list");
                    self.reject(diag.label(target.span, "a second one").help("remove one `...`"));
                }
                target = inner;
            }
            let item = Kind::Item.at(target.span);
            targets.push(stack::with_room(|| store(self, target, item)));
        }
        Kind::Destructure(Box::new(Destructure { value, targets, rest, pattern }))
    }
}
