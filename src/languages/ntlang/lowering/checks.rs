//! Lowers a grammar's checks. Each becomes a function of its node, and each of its holes a call that finds a part of that.

use super::expansion::{Among, Author};
use super::{Lowering, Node};
use crate::ast::{Expr, Function, FunctionKind, Kind, Name, Passing};
use crate::frontend::Request;
use crate::languages::ntlang::grammar::NtLang;
use crate::languages::ntlang::holes::Hole;
use crate::languages::ntlang::modules::check::{NEW_SCOPES, RUN_CHECKS, SELECT};
use crate::languages::ntlang::template::CHECK_PARAMETERS;
use crate::source::Span;

impl NtLang {
    /// A statement that makes the scopes which last from one program to the next, and one that checks a program.
    pub fn checks_as_code(&self, Request { program, word, namespace, .. }: Request) -> [Expr; 2] {
        let mut lowering = Lowering::new(self.plain(), program, namespace, word);
        lowering.author = Author::Check;
        let scopes = Name { symbol: lowering.program.intern_in(namespace, "the scopes"), span: Span::NOWHERE };
        let mut arguments = vec![Expr::variable(scopes)];
        for check in self.edited.iter().flat_map(|edited| edited.checks.values()) {
            let span = check.source.whole();
            let parameters =
                CHECK_PARAMETERS.map(|name| Name { symbol: lowering.program.intern_in(namespace, name), span });
            // Loading the grammar has lowered this code once already, and reported any error in it.
            let body = lowering.template_statements(check, None).ok().unwrap_or_default();
            let (parameters, optional, kind) = (parameters.into(), Default::default(), FunctionKind::Function);
            arguments.push(Function { name: None, parameters, optional, body, kind, heading: check.rule }.at(span));
        }
        let new_scopes = lowering.library_call(NEW_SCOPES, Vec::new(), scopes.span);
        [
            Expr::declare(scopes, Some(new_scopes), scopes.span),
            lowering.library_call(RUN_CHECKS, arguments, scopes.span),
        ]
    }
}

impl Lowering<'_> {
    /// A hole with `...` gives a list, which is spread where a template's would be.
    pub fn hole_in_check(&mut self, hole: Node, among: Among) -> Expr {
        let span = hole.span();
        let node = Kind::Variable(self.program.intern_in(self.namespace, CHECK_PARAMETERS[0])).at(span);
        let arguments = vec![node, self.text(hole.text(), span)];
        let selected = self.library_call(SELECT, arguments, span);
        let is_spread = among == Among::Items && Hole::named(hole.text()).is_some_and(|hole| hole.is_repeated());
        if is_spread { Expr::argument(Passing::Spread, selected, span) } else { selected }
    }
}
