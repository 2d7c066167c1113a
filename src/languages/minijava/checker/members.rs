//! Settles what a name means: a local, a field, a method or a class.

use super::types::{Access, Base, ClassId, MemberInfo, Method, Storage, Type};
use super::{Checker, Form, LIBRARY_CLASSES, Node, Rule, Typed, outside_subset};
use crate::ast::{Expr, Invoke, Kind, Member, UnaryOp};
use crate::diagnostics::{Change, Code, Problem, words};
use crate::languages::minijava::vocabulary::VOCABULARY;
use crate::source::Span;

/// What stands before the dot.
enum Receiver {
    Object(Expr),
    Class,
    /// There is no dot.
    Implied,
}

impl<'t> Checker<'t, '_> {
    /// The running method's object, which `what` needs.
    pub fn this(&mut self, span: Span, what: &str) -> Typed<'t> {
        match self.method {
            Some(MemberInfo { storage: Storage::Instance(_), owner, .. }) => {
                Typed::value(Kind::Global(self.program.intern("this")).at(span), Type::of(Base::Class(owner)))
            }
            method => self.reject(
                Problem::new(Code::MisplacedThis, format!("{what} cannot be used in a static method"))
                    .label(span, "this needs an object")
                    .label_if(method.map(|method| method.declared.span), "this method is `static`, and has none")
                    .help("make an object with `new`, and use that"),
            ),
        }
    }

    pub fn variable(&mut self, name: Node<'t>) -> Typed<'t> {
        let text = name.text();
        if let Some(&declared) = self.locals.get(text) {
            self.note_use(name, declared.span);
            let expr = Expr::variable(name.name(self.program));
            return Typed { expr, ty: declared.ty, form: Form::Variable, declared: Some(declared) };
        }
        if let Some(class) = self.class().filter(|&class| self.classes.field(class, text).is_some()) {
            return self.field(Receiver::Implied, class, name, name.span());
        }
        let fields = self.class().into_iter().flat_map(|class| self.classes.field_names(class));
        let visible = self.locals.keys().copied().chain(fields).chain(["true", "false", "null", "System"]);
        let near = self.respellings(name, visible.chain(self.classes.0.keys().copied()).chain(["this"]));
        let problem = Problem::new(Code::UndefinedName, format!("cannot find the variable {}", words::code(text)))
            .label(name.span(), "not declared")
            .help(format!("declare it with its type first, as in `int {}`", words::shorten(text, 40)));
        self.reject_name(match VOCABULARY.foreign(text) {
            Some(foreign) => problem.help(foreign.help).fix(foreign.own.map(|own| Change::replace(name.span(), own))),
            None => problem.respelt(near),
        })
    }

    /// `Class.member` or `System.out.println(...)`, and how many postfixes it takes.
    pub fn qualified_by_class(&mut self, primary: Node<'t>, postfixes: &[Node<'t>]) -> Option<(Typed<'t>, usize)> {
        let name = primary.text();
        let selection = *postfixes.first().filter(|postfix| postfix.rule() == Rule::selection)?;
        let is_field = self.class().is_some_and(|class| self.classes.field(class, name).is_some());
        if self.locals.contains_key(name) || is_field {
            return None;
        }
        let span = primary.span().to(selection.span());
        if let Some(class) = self.classes.named(name) {
            self.note_use(primary, self.classes[class].name.span());
            self.note_receiver(primary.span(), Type::of(Base::Class(class)));
            return Some((self.member(Receiver::Class, class, selection, span), 1));
        }
        let is_output =
            name == "System" && selection.find(Rule::arguments).is_none() && selection.get(Rule::name).text() == "out";
        let method = postfixes.get(1).and_then(|call| call.find(Rule::name).zip(call.find(Rule::arguments)));
        match method.filter(|_| is_output) {
            Some((method, list)) if method.text() == "println" => Some((self.println(list, span.to(list.span())), 2)),
            other => LIBRARY_CLASSES.contains(&name).then(|| {
                let last = other.map_or(selection.get(Rule::name), |(method, _)| method);
                let feature = format!("`{name}.{}{}`", if other.is_some() { "out." } else { "" }, last.text());
                let help = "the whole library is `System.out.println`; check the spelling if you meant that";
                let chain =
                    postfixes.iter().map_while(|postfix| postfix.find(Rule::name)).take(2).last().unwrap_or(last);
                let place = primary.span().to(chain.span());
                let written = self.program.sources.text(place);
                let is_slip = words::distance(written, super::PRINTLN).is_some_and(|distance| distance <= 1)
                    || written == "System.println";
                let slip = is_slip.then(|| Change::replace(place, super::PRINTLN));
                (self.reject(outside_subset(primary.span().to(last.span()), &feature, help).fix(slip)), postfixes.len())
            }),
        }
    }

    fn println(&mut self, list: Node<'t>, span: Span) -> Typed<'t> {
        let arguments = self.arguments(list);
        if arguments.len() > 1 {
            let problem = Problem::new(
                Code::ArgumentCount,
                format!("`println` takes 1 argument, but {} were given", arguments.len()),
            );
            return self.reject(
                problem.label(list.span(), "too many arguments").help("print each value with a call of its own"),
            );
        }
        let is_printable = |ty: Type| ty.is_number() || ty.is_unknown() || ty == Type::BOOLEAN || ty == Type::STRING;
        if let Some(odd) = arguments.iter().find(|argument| !is_printable(argument.ty)) {
            if odd.ty.is_reference() && odd.ty != Type::NULL {
                let problem = outside_subset(
                    odd.expr.span(),
                    "printing an object or array",
                    "print its fields or elements one at a time",
                );
                return self.reject(self.with_declaration(problem, odd.declared));
            }
            let found = self.classes.spell(odd.ty);
            let problem = Problem::new(Code::TypeMismatch, format!("mismatched types: `println` cannot print {found}"))
                .label(odd.expr.span(), format!("this is {found}"))
                .help("in MiniJava it takes an `int`, a `boolean`, a `double` or a string literal");
            return self.reject(self.with_declaration(problem, odd.declared));
        }
        let arguments = arguments.into_iter().map(|argument| argument.expr).collect();
        Typed::action(self.builtin_call(super::PRINTLN, arguments, span), Type::VOID)
    }

    /// `object.name` or `object.name(...)`.
    pub fn select(&mut self, object: Typed<'t>, selection: Node<'t>) -> Typed<'t> {
        let (name, arguments) = (selection.get(Rule::name), selection.find(Rule::arguments));
        let span = object.expr.span().to(selection.span());
        self.note_receiver(object.expr.span(), object.ty);
        if let Some(class) = object.ty.class() {
            return self.member(Receiver::Object(object.expr), class, selection, span);
        }
        let found = self.classes.spell(object.ty);
        let help = match object.ty {
            ty if ty.is_unknown() => return Typed::unknown(span),
            Type::STRING => {
                return self.unsupported(name.span(), "the methods of `String`", "a string can only be printed");
            }
            ty if ty.dimensions == 0 => "only objects have fields and methods",
            _ if name.text() == "length" && arguments.is_none() => {
                return Typed::value(Expr::unary(UnaryOp::Length, span, object.expr), Type::INT);
            }
            _ => "an array has only `.length`, with no parentheses",
        };
        let means_length = object.ty.dimensions > 0
            && (["length", "size", "len"].contains(&name.text()) || words::nearest(name.text(), ["length"]).is_some());
        let length = means_length.then(|| Change::replace(name.span().to(selection.span().after()), "length"));
        let what = if arguments.is_some() { "method" } else { "field" };
        let problem = Problem::new(Code::UnknownMember, format!("{found} has no {what} {}", words::code(name.text())))
            .label(name.span(), format!("not a {what} of {found}"))
            .help(help)
            .fix(length);
        self.reject(self.with_declaration(problem, object.declared))
    }

    fn member(&mut self, receiver: Receiver, class: ClassId, selection: Node<'t>, span: Span) -> Typed<'t> {
        let name = selection.get(Rule::name);
        match selection.find(Rule::arguments) {
            Some(list) => self.call(receiver, class, name, list, span),
            None => self.field(receiver, class, name, span),
        }
    }

    pub fn own_call(&mut self, name: Node<'t>, list: Node<'t>) -> Typed<'t> {
        let span = name.span().to(list.span());
        self.class().map_or(Typed::unknown(span), |class| self.call(Receiver::Implied, class, name, list, span))
    }

    fn field(&mut self, receiver: Receiver, class: ClassId, name: Node<'t>, span: Span) -> Typed<'t> {
        let Some(field) = self.classes.field(class, name.text()) else {
            let is_method = self.classes.method(class, name.text()).is_some();
            let problem = self.unknown_member(class, "field", name);
            return self.reject_name(match is_method {
                true => problem.help("it is a method; call it with `()`").fix([Change::after(name.span(), "()")]),
                false => problem.respelt(self.respellings(name, self.classes.field_names(class))),
            });
        };
        let object = self.object_for(field, receiver, class, name);
        let expr = match field.storage {
            Storage::Static(global) => after(object, Kind::Global(global).at(span)),
            Storage::Instance(slot) => {
                let object = object.unwrap_or(Kind::None.at(span));
                Kind::Member(Box::new(Member { object, name: name.name(self.program), slot })).at(span)
            }
        };
        Typed { expr, ty: field.declared.ty, form: Form::Variable, declared: Some(field.declared) }
    }

    fn call(&mut self, receiver: Receiver, class: ClassId, name: Node<'t>, list: Node<'t>, span: Span) -> Typed<'t> {
        let arguments = self.arguments(list);
        let Some(Method { info, parameters, .. }) = self.classes.method(class, name.text()).cloned() else {
            let (problem, is_bare) =
                (self.unknown_member(class, "method", name), matches!(receiver, Receiver::Implied));
            return self.reject_name(match name.text() {
                "print" | "println" if is_bare => problem
                    .help("write `System.out.println(value)`")
                    .fix([Change::replace(name.span(), super::PRINTLN)]),
                "len" | "length" | "size"
                    if is_bare
                        && let [array] = arguments.as_slice()
                        && array.ty.dimensions > 0 =>
                {
                    let length = format!("{}.length", self.program.sources.text(array.expr.span()));
                    problem.help("an array has `.length`").fix([Change::replace(span, length)])
                }
                text if is_bare && self.classes.named(text).is_some() => problem
                    .help(format!("{} is a class; make an object with `new`", words::code(text)))
                    .fix([Change::before(name.span(), "new ")]),
                text if arguments.is_empty() && self.classes.field(class, text).is_some() => {
                    problem.help("it is a field; leave out the `()`").fix([Change::replace(list.span(), "")])
                }
                _ => problem.respelt(self.respellings(name, self.classes.method_names(class))),
            });
        };
        let object = self.object_for(info, receiver, class, name);
        if info.declared.ty.is_unknown() {
            return Typed::unknown(span);
        }
        if arguments.len() != parameters.len() {
            let expected =
                parameters.iter().map(|it| format!("{} {}", self.classes.spell(it.ty).trim_matches('`'), it.name));
            let problem = Problem::new(
                Code::ArgumentCount,
                words::wrong_count(Some(name.text()), parameters.len()..=parameters.len(), arguments.len()),
            )
            .label(list.span(), format!("{} here", words::count(arguments.len(), "argument")))
            .label(info.declared.span, "declared here")
            .help(format!("it is declared `{}({})`", name.text(), expected.collect::<Vec<_>>().join(", ")));
            let first = list.all(Rule::expression).nth(parameters.len()).map(|surplus| surplus.span());
            let comma = parameters
                .len()
                .checked_sub(1)
                .and_then(|last| list.all(Rule::comma).nth(last))
                .map(|comma| comma.span());
            let surplus = first.map(|first| Span { start: comma.unwrap_or(first).start, end: list.span().end - 1 });
            return self.reject(problem.guess(surplus.map(|surplus| Change::replace(surplus, ""))));
        }
        let converted = arguments.into_iter().zip(parameters).map(|(value, to)| self.convert(value, to.ty, Some(to)));
        let mut arguments: Vec<Expr> = converted.collect();
        let expr = match info.storage {
            Storage::Static(global) => after(object, Expr::call(Kind::Global(global).at(name.span()), arguments, span)),
            Storage::Instance(slot) => {
                arguments.insert(0, object.unwrap_or(Kind::None.at(span)));
                Kind::Invoke(Box::new(Invoke { method: name.name(self.program), slot, arguments })).at(span)
            }
        };
        Typed { declared: Some(info.declared), ..Typed::action(expr, info.declared.ty) }
    }

    fn arguments(&mut self, list: Node<'t>) -> Vec<Typed<'t>> {
        list.all(Rule::expression).map(|argument| self.expression(argument)).collect()
    }

    /// Checks that `member` may be reached through `receiver`, and gives the object if there is one.
    fn object_for(&mut self, member: MemberInfo, receiver: Receiver, class: ClassId, name: Node) -> Option<Expr> {
        self.note_use(name, member.declared.span);
        let (text, owner) = (words::code(name.text()), words::code(self.classes[member.owner].name.text()));
        if member.access == Access::Private && (self.class() != Some(member.owner) || class != member.owner) {
            let problem = Problem::new(Code::PrivateMember, format!("{text} is private to {owner}"))
                .label(name.span(), "used here")
                .label(member.declared.span, "declared `private` here")
                .help(format!("remove `private`, or go through a method of {owner}"));
            self.problems.push(problem);
        }
        match (receiver, member.storage) {
            (Receiver::Object(object), _) => Some(object),
            (_, Storage::Static(_)) => None,
            (Receiver::Implied, _) => {
                let this = self.this(name.span(), &format!("the instance member {text}"));
                if this.ty.is_unknown()
                    && let Some(problem) = self.problems.pop()
                {
                    let help = format!("declare {text} `static` too; or make an object with `new`, and use that");
                    self.problems.push(problem.help(help).guess([Change::before(member.declared.written, "static ")]));
                }
                Some(this.expr)
            }
            (Receiver::Class, _) => {
                let problem = Problem::new(
                    Code::MisplacedThis,
                    format!("{text} belongs to each {owner} object, not to the class"),
                )
                .label(name.span(), "this needs an object")
                .label(member.declared.span, "declared without `static` here")
                .help("make an object with `new`, and use that");
                Some(self.reject(problem).expr)
            }
        }
    }

    fn unknown_member(&self, class: ClassId, what: &str, name: Node) -> Problem {
        let owner = self.classes[class].name;
        let class = words::code(owner.text());
        Problem::new(Code::UnknownMember, format!("{class} has no {what} {}", words::code(name.text())))
            .label(name.span(), format!("no such {what}"))
            .label(owner.span(), "the class is declared here")
            .help(format!("declare it in {class}; what counts is the declared type, not the object's own class"))
    }
}

/// Java evaluates the object before a static member, and then ignores it.
fn after(object: Option<Expr>, member: Expr) -> Expr {
    let span = member.span();
    match object {
        Some(object) => Expr::block(vec![object, member], span),
        None => member,
    }
}
