//! Lowers functions and calls, with their lists of parameters and arguments.

use super::expansion::{Among, NameRole};
use super::{Lower, Lowering, Node};
use crate::ast::{Expr, Function, FunctionKind, Kind, Name, OptionalParameters, Passing};
use crate::diagnostics::{Code, Diag};
use crate::languages::ntlang::role::Role;
use crate::source::Span;

impl Lowering<'_> {
    /// The parameters, arguments or targets that are the parts of `parent`. A parameter with a default is an
    /// assignment, and one with `...` is a spread argument, so that a template can pass either kind of list around.
    pub fn items(&mut self, parent: Node, names: NameRole) -> Lower<Vec<Expr>> {
        let mut items: Vec<Expr> = Vec::with_capacity(parent.parts().count());
        let mut parts = parent.parts().peekable();
        while let Some(part) = parts.next() {
            let is_label = parts.peek().is_some_and(|next| next.role() == Role::NamedValue);
            let mut last = || items.pop().ok_or_else(|| parent.unknown_shape());
            let item = match part.role() {
                Role::Ellipsis => {
                    let list = last()?;
                    let span = list.span.to(part.span());
                    Expr::argument(Passing::Spread, list, span)
                }
                Role::DefaultValue => Expr::assign(last()?, self.expression(part.only()?)?),
                Role::NamedValue => self.named_argument(last()?, part)?,
                _ if let Some(hole) = self.lone_hole(part) => {
                    items.extend(self.fill_several(hole, Among::Items));
                    continue;
                }
                _ if is_label && let Some(name) = part.lone_name() => Expr::variable(self.name(name, NameRole::Field)?),
                Role::Name | Role::ListTarget if names == NameRole::Declared => self.target(part)?,
                _ => self.expression(part)?,
            };
            items.push(item);
        }
        Ok(items)
    }

    fn named_argument(&mut self, label: Expr, rest: Node) -> Lower<Expr> {
        let (value, span) = (self.expression(rest.only()?)?, label.span.to(rest.span()));
        Ok(match label.symbol() {
            Some(symbol) => Expr::argument(Passing::Named(Name { symbol, span: label.span }), value, span),
            None => self.reject(
                Diag::new(Code::UnexpectedToken, "expected the name of a parameter before `:`")
                    .label(label.span, "not a name")
                    .help("a named argument is written `fill: 0`, and a map `[\"key\": 0]`"),
            ),
        })
    }

    pub fn call(&mut self, callee: Expr, list: Node, span: Span) -> Lower<Expr> {
        let mut arguments = self.items(list, NameRole::Used)?;
        let is_named =
            |node: &&Expr| matches!(&node.kind, Kind::Argument(it) if matches!(it.passing, Passing::Named(_)));
        if let Some(late) = arguments.iter().skip_while(|node| !is_named(node)).find(|node| !is_named(node)) {
            let diag = Diag::new(Code::BadArgumentName, "an argument with no name cannot follow a named one");
            self.reject(diag.label(late.span, "this has no name").help("give it a name too, or move it to the front"));
        }
        if let Some(first) = arguments.first_mut()
            && matches!(&first.kind, Kind::Binary(binary) if binary.op.is_comparison())
            && callee.symbol().is_some_and(|symbol| self.program.name(symbol) == "assert")
        {
            *first = Expr::argument(Passing::Compared, first.take(), first.span);
        }
        Ok(Expr::call(callee, arguments, span))
    }

    pub fn function(&mut self, name: Option<Name>, list: Node, block: Node, span: Span) -> Lower<Function> {
        let (mut parameters, mut optional, mut body) = (Vec::new(), OptionalParameters::default(), Vec::new());
        for mut item in self.items(list.expect(Role::Parameters)?, NameRole::Declared)? {
            if optional.has_rest {
                self.reject(misplaced_parameter(
                    item.span,
                    "a parameter with `...` must be the last",
                    "move it to the end",
                ));
            }
            let parameter = match &mut item.kind {
                Kind::Argument(rest) if rest.passing == Passing::Spread => {
                    optional.has_rest = true;
                    self.parameter(rest.value.take(), &mut body)
                }
                Kind::Assign(default) => {
                    let parameter = self.parameter(default.target.take(), &mut body);
                    optional.defaults.push(default_of(parameter, default.value.take(), &parameters));
                    parameter
                }
                _ => {
                    if !optional.defaults.is_empty() && !optional.has_rest {
                        let message = "a parameter with no default cannot follow one that has a default";
                        self.reject(misplaced_parameter(
                            item.span,
                            message,
                            "give it a default too, or move it to the front",
                        ));
                    }
                    self.parameter(item, &mut body)
                }
            };
            parameters.push(parameter);
        }
        body.append(&mut self.body(block)?);
        let heading = Span { start: span.start, end: list.span().end };
        Ok(Function { name, parameters, optional, body, kind: FunctionKind::Function, heading })
    }
}

/// A literal as it is, and anything else as a function of the `earlier` parameters up to the last that it mentions.
fn default_of(parameter: Name, value: Expr, earlier: &[Name]) -> Expr {
    if let Kind::Literal(_) = value.kind {
        return value;
    }
    let (mut needed, mut work) = (0, vec![&value]);
    while let Some(node) = work.pop() {
        node.for_each_child(|child| work.push(child));
        let position = node.symbol().and_then(|symbol| earlier.iter().position(|name| name.symbol == symbol));
        needed = needed.max(position.map_or(0, |position| position + 1));
    }
    let (span, parameters, optional) = (value.span, earlier[..needed].to_vec(), OptionalParameters::default());
    Function {
        name: Some(parameter),
        parameters,
        optional,
        body: vec![value],
        kind: FunctionKind::Function,
        heading: span,
    }
    .at(span)
}

fn misplaced_parameter(place: Span, message: &'static str, help: &'static str) -> Diag {
    Diag::new(Code::UnexpectedToken, message).label(place, "this comes after it").help(help)
}
