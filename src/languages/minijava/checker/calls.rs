//! Calls of methods.

use super::builtins::PRINTLN;
use super::library::OBJECT_METHODS;
use super::types::{ClassId, Method, Storage};
use super::{Checker, Node, Receiver, Typed, after};
use crate::ast::{Dispatch, Expr, Invoke, Kind, Literal};
use crate::diagnostics::{Change, words};
use crate::source::Span;

impl<'t> Checker<'t, '_> {
    pub fn own_call(&mut self, name: Node<'t>, list: Node<'t>) -> Typed<'t> {
        let span = name.span().to(list.span());
        self.class().map_or(Typed::unknown(span), |class| self.call(Receiver::Implied, class, name, list, span))
    }

    pub fn call(
        &mut self,
        receiver: Receiver,
        class: ClassId,
        name: Node<'t>,
        list: Node<'t>,
        span: Span,
    ) -> Typed<'t> {
        let call = self.written_call(name, list);
        let candidates: Vec<Method> = self.classes.methods(class, name.text()).into_iter().cloned().collect();
        if candidates.is_empty() {
            return self.no_method(&receiver, class, name, &call.arguments, span);
        }
        let Some((Method { info, global, .. }, mut arguments)) = self.choose(&candidates, call) else {
            self.note_use(name, candidates[0].info.declared.span);
            return Typed::unknown(span);
        };
        let is_super = matches!(receiver, Receiver::Super(_));
        let (object, function) = (self.object_for(info, receiver, class, name), Kind::Variable(global).at(name.span()));
        let expr = match info.storage {
            Storage::Static(_) => after(object, Expr::call(function, arguments, span)),
            Storage::Instance(slot) => {
                arguments.insert(0, object.unwrap_or(Literal::None.at(span)));
                match is_super {
                    true => Expr::call(function, arguments, span),
                    false => {
                        let choice = if self.overridden.contains(&global) {
                            Dispatch::Virtual(slot)
                        } else {
                            Dispatch::Direct(global)
                        };
                        Kind::Invoke(Box::new(Invoke { method: name.name(self.program), choice, arguments })).at(span)
                    }
                }
            }
        };
        Typed { declared: Some(info.declared), ..Typed::action(expr, info.declared.ty) }
    }

    fn no_method(
        &mut self,
        receiver: &Receiver,
        class: ClassId,
        name: Node,
        arguments: &[Typed],
        span: Span,
    ) -> Typed<'t> {
        let (diag, is_bare) = (self.unknown_member(class, "method", name), matches!(receiver, Receiver::Implied));
        let diag = match (name.text(), arguments) {
            _ if self.classes.is_partly_known(class) => return self.error_placeholder(span),
            (text, _) if OBJECT_METHODS.contains(&text) => return self.of_object(name),
            ("print" | "println", _) if is_bare => {
                diag.help("write `System.out.println(value)`").fix([Change::replace(name.span(), PRINTLN)])
            }
            ("len" | "length" | "size", [array]) if is_bare && array.ty.dimensions > 0 => {
                let length = format!("{}.length", self.program.sources.text(array.expr.span));
                diag.help("an array has `.length`").fix([Change::replace(span, length)])
            }
            (text, _) if is_bare && self.classes.named(text).is_some() => diag
                .help(format!("{} is a class; make an object with `new`", words::code(text)))
                .fix([Change::before(name.span(), "new ")]),
            (text, []) if self.classes.field(class, text).is_some() => diag
                .help("it is a field; leave out the `()`")
                .fix([Change::replace(name.span().after().to(span.after()), "")]),
            _ => diag.with_spelling_suggestions(self.spelling_suggestions(name, self.classes.method_names(class))),
        };
        self.reject_name(diag)
    }
}
