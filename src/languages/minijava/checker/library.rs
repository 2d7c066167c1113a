//! The part of Java's library that MiniJava has: printing, and string concatenation.

use super::builtins::{PRINT, PRINTLN};
use super::types::Type;
use super::{Checker, LIBRARY_CLASSES, Node, Rule, Typed, outside_subset};
use crate::ast::{Interpolation, Kind};
use crate::diagnostics::{Change, Code, Diag, words};
use crate::source::Span;

/// The methods that every object has in Java.
pub const OBJECT_METHODS: [&str; 5] = ["equals", "hashCode", "toString", "getClass", "clone"];

impl<'t> Checker<'t, '_> {
    /// Lowers a use of a library class, such as `System.out.println(x)`. Also returns how many postfixes it consumed.
    pub fn library_call(&mut self, class: Node<'t>, postfixes: &[Node<'t>]) -> Option<(Typed<'t>, usize)> {
        LIBRARY_CLASSES.contains(&class.text()).then_some(())?;
        let has_stream = class.text() == "System" && postfixes[0].find(Rule::arguments).is_none();
        let path = postfixes.iter().map_while(|postfix| postfix.find(Rule::name)).take(1 + usize::from(has_stream));
        let path: Vec<Node> = std::iter::once(class).chain(path).collect();
        let (name, place) = (
            Vec::from_iter(path.iter().map(|part| part.text())).join("."),
            class.span().to(path[path.len() - 1].span()),
        );
        if let (Some(builtin), Some(list)) =
            ([PRINT, PRINTLN].into_iter().find(|known| *known == name), postfixes[path.len() - 2].find(Rule::arguments))
        {
            return Some((self.print(builtin, list, place.to(list.span())), 2));
        }
        let help = match name.as_str() {
            "Math.max" | "Math.min" | "Math.abs" => "there is no `Math`; choose with `? :`, as in `a > b ? a : b`",
            "System.out.printf" | "System.out.format" => {
                "join the parts with `+`, as in `System.out.println(\"n = \" + n)`"
            }
            _ => "the whole library is `System.out.println` and `System.out.print`",
        };
        let is_typo = |known: &&str| {
            name != *known
                && (words::distance(&name, known).is_some_and(|distance| distance <= 1)
                    || known.replace("out.", "") == name)
        };
        let typos = [PRINTLN, PRINT].into_iter().filter(is_typo).filter(|_| !name.ends_with("printf"));
        let diag = typos.fold(outside_subset(place, &words::code(&name), help), |diag, known| {
            diag.fix([Change::replace(place, known)])
        });
        Some((self.reject(diag), postfixes.len()))
    }

    /// Reports a use of a member of `Object`, which MiniJava leaves out.
    pub fn of_object(&mut self, name: Node) -> Typed<'t> {
        if OBJECT_METHODS.contains(&name.text()) {
            return self.unsupported(
                name.span(),
                &format!("`Object`'s method `{}`", name.text()),
                "declare a method of your own",
            );
        }
        let diag = Diag::new(Code::UnknownMember, format!("`super` has no member {}", words::code(name.text())));
        self.reject(diag.label(name.span(), "this class extends no other").help("add `extends`, or write `this`"))
    }

    fn print(&mut self, builtin: &str, list: Node<'t>, span: Span) -> Typed<'t> {
        let (arguments, name) = (self.arguments(list), words::code(builtin.rsplit('.').next().unwrap_or(builtin)));
        if arguments.len() > 1 || arguments.is_empty() && builtin == PRINT {
            let diag =
                Diag::new(Code::ArgumentCount, format!("{name} takes 1 argument, but {} were given", arguments.len()));
            let joined = list
                .all(Rule::comma)
                .map(|comma| Change::replace(comma.span(), " +"))
                .filter(|_| arguments[0].ty == Type::STRING);
            let label = if arguments.is_empty() { "nothing to print" } else { "too many arguments" };
            return self.reject(
                diag.label(list.span(), label)
                    .help("print each value with a call of its own, or join them to a string with `+`")
                    .guess(joined),
            );
        }
        // To Java, a bare `null` could be a string or an array of characters.
        if let Some(value) = arguments.first().filter(|value| value.ty == Type::NULL || !is_printable(value.ty)) {
            return self.unprintable(value, &name);
        }
        let arguments = arguments.into_iter().map(|argument| argument.expr).collect();
        Typed::action(self.builtin_call(builtin, arguments, span), Type::VOID)
    }

    /// `+`, where one side is a string.
    pub fn join(&mut self, left: Typed<'t>, mut right: Typed<'t>) -> Typed<'t> {
        if let Some(odd) = [&left, &right].into_iter().find(|side| !is_printable(side.ty)) {
            return self.unprintable(odd, "`+`");
        }
        let (span, mut left) = (left.expr.span.to(right.expr.span), left.expr);
        let mut parts = if let Kind::Interpolation(joined) = &mut left.kind {
            std::mem::take(&mut joined.parts)
        } else {
            vec![left]
        };
        parts.push(right.expr.take());
        Typed::value(Kind::Interpolation(Box::new(Interpolation { parts })).at(span), Type::STRING)
    }

    fn unprintable(&mut self, value: &Typed, user: &str) -> Typed<'t> {
        let found = self.classes.spell(value.ty);
        let diag = match value.ty.is_reference() && value.ty != Type::NULL {
            true => outside_subset(
                value.expr.span,
                "printing an object or array",
                "print its fields or elements one at a time",
            ),
            false => Diag::new(Code::TypeMismatch, format!("mismatched types: {user} cannot print {found}"))
                .label(value.expr.span, format!("this is {found}"))
                .help("in MiniJava it takes an `int`, a `boolean`, a `double` or a string"),
        };
        self.reject(self.with_declaration(diag, value.declared))
    }
}

fn is_printable(ty: Type) -> bool {
    ty.is_number() || ty.is_unknown() || [Type::BOOLEAN, Type::STRING, Type::NULL].contains(&ty)
}
