//! Resolves a name to a local, a field, a method or a class.

use super::types::{Access, Base, ClassId, Finality, MemberInfo, Storage, Type};
use super::{Checker, Form, Node, Receiver, Rule, Site, Typed, after};
use crate::ast::{Expr, Kind, Literal, Member, UnaryOp};
use crate::diagnostics::{Change, Code, Diag, words};
use crate::languages::minijava::hints::names::NAME_HINTS;
use crate::source::Span;

/// How many classes are searched for a member that only a subclass has, to mention it in the help.
const MAX_CLASSES_SEARCHED: usize = 200;

impl<'t> Checker<'t, '_> {
    /// The running method's object. `what` names the thing that needs it, for the error in a static method.
    pub fn this(&mut self, span: Span, what: &str) -> Typed<'t> {
        match self.method {
            _ if self.site == Site::BeforeConstruction => self.reject(
                Diag::new(Code::BadConstructorCall, format!("{what} cannot be used before the object is constructed"))
                    .label(span, "this needs the object")
                    .help("pass a parameter, a constant or something `static`"),
            ),
            Some(MemberInfo { storage: Storage::Instance(_), owner, .. }) => {
                Typed::value(Kind::Variable(self.program.intern("this")).at(span), Type::of(Base::Class(owner)))
            }
            method => self.reject(
                Diag::new(
                    Code::MisplacedThis,
                    format!(
                        "{what} cannot be used in a static {}",
                        if self.site == Site::Initializer { "field" } else { "method" }
                    ),
                )
                .label(span, "this needs an object")
                .label_if(
                    method.map(|method| method.declared.span),
                    if self.site == Site::Initializer {
                        "this field is `static`"
                    } else {
                        "this method is `static`, and has none"
                    },
                )
                .help("make an object with `new`, and use that"),
            ),
        }
    }

    pub fn variable(&mut self, name: Node<'t>) -> Typed<'t> {
        let text = name.text();
        if let Some(&declared) = self.locals.get(text) {
            self.note_use(name, declared.span);
            let (expr, form) = match declared.finality {
                Finality::Changeable => (Expr::variable(name.name(self.program)), Form::Variable),
                Finality::Blank => (Expr::variable(name.name(self.program)), Form::Blank),
                Finality::Fixed => (Expr::variable(name.name(self.program)), Form::Final),
                Finality::Constant(value) => (Literal::from(value).at(name.span()), Form::Final),
            };
            return Typed { expr, ty: declared.ty, form, declared: Some(declared) };
        }
        if let Some(class) = self.class().filter(|&class| self.classes.field(class, text).is_some()) {
            return self.field(Receiver::Implied, class, name, name.span());
        }
        if self.class().is_some_and(|class| self.classes.is_partly_known(class)) {
            return self.error_placeholder(name.span());
        }
        let fields = self.class().into_iter().flat_map(|class| self.classes.field_names(class));
        let visible = self.locals.keys().copied().chain(fields).chain(["true", "false", "null", "System"]);
        let near = self.spelling_suggestions(name, visible.chain(self.classes.0.keys().copied()).chain(["this"]));
        let diag = Diag::new(Code::UndefinedName, format!("cannot find the variable {}", words::code(text)))
            .label(name.span(), "not declared")
            .help(format!("declare it with its type first, as in `int {}`", words::shorten(text, 40)));
        self.reject_name(match NAME_HINTS.foreign(text) {
            _ if let Some(&ended) = self.past_locals.get(text) => diag
                .label(ended, "this one ends with its block or loop")
                .help("to use it afterwards, declare it before that block or loop"),
            Some(foreign) => diag
                .help(foreign.help)
                .fix_if(foreign.is_exact, foreign.own.map(|own| Change::replace(name.span(), own))),
            None => diag.with_spelling_suggestions(near),
        })
    }

    /// `object.name` or `object.name(...)`.
    pub fn select(&mut self, object: Typed<'t>, selection: Node<'t>) -> Typed<'t> {
        let (name, arguments) = (selection.get(Rule::name), selection.find(Rule::arguments));
        let span = object.expr.span.to(selection.span());
        self.note_receiver(object.expr.span, object.ty);
        if let Some(class) = object.ty.class() {
            return self.member(Receiver::Object(object.expr), class, selection, span);
        }
        let found = self.classes.spell(object.ty);
        let help = match object.ty {
            ty if ty.is_unknown() => return Typed::unknown(span),
            ty if ty.dimensions > 0 && name.text() == "clone" => {
                return self.unsupported(name.span(), "`clone`", "make a new array, and copy the elements in a loop");
            }
            Type::STRING => {
                return self.unsupported(
                    name.span(),
                    "the methods of `String`",
                    "a string can only be joined with `+`, and printed",
                );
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
        let diag = Diag::new(Code::UnknownMember, format!("{found} has no {what} {}", words::code(name.text())))
            .label(name.span(), format!("not a {what} of {found}"))
            .help(help)
            .fix(length);
        self.reject(self.with_declaration(diag, object.declared))
    }

    pub fn member(&mut self, receiver: Receiver, class: ClassId, selection: Node<'t>, span: Span) -> Typed<'t> {
        let name = selection.get(Rule::name);
        match selection.find(Rule::arguments) {
            Some(list) => self.call(receiver, class, name, list, span),
            None => self.field(receiver, class, name, span),
        }
    }

    fn field(&mut self, receiver: Receiver, class: ClassId, name: Node<'t>, span: Span) -> Typed<'t> {
        let Some(field) = self.classes.field(class, name.text()) else {
            if self.classes.is_partly_known(class) {
                return self.error_placeholder(span);
            }
            let is_method = !self.classes.methods(class, name.text()).is_empty();
            let diag = self.unknown_member(class, "field", name);
            return self.reject_name(match is_method {
                true => diag.help("it is a method; call it with `()`").fix([Change::after(name.span(), "()")]),
                false => {
                    diag.with_spelling_suggestions(self.spelling_suggestions(name, self.classes.field_names(class)))
                }
            });
        };
        let is_own = match &receiver {
            Receiver::Implied => true,
            Receiver::Object(object) => object.symbol().is_some_and(|name| self.program.name(name) == "this"),
            Receiver::Class | Receiver::Super(_) => false,
        };
        if let Receiver::Implied = receiver {
            self.check_declared_earlier(field, name);
        }
        let (finality, object) = (self.finality_of(field), self.object_for(field, receiver, class, name));
        let expr = match (finality, field.storage) {
            (Finality::Constant(value), Storage::Static(_)) => after(object, Literal::from(value).at(span)),
            (Finality::Constant(value), _) if is_own && span == name.span() => Literal::from(value).at(span),
            (_, Storage::Static(global)) => {
                after(object.into_iter().chain(self.first_use(field.owner, span)), Kind::Variable(global).at(span))
            }
            (_, Storage::Instance(slot)) => {
                let object = object.unwrap_or(Literal::None.at(span));
                Kind::Member(Box::new(Member { object, name: name.name(self.program), position: slot })).at(span)
            }
        };
        let may_set = matches!(self.site, Site::Constructor | Site::Initializer) && self.class() == Some(field.owner);
        let form = match finality {
            Finality::Changeable => Form::Variable,
            Finality::Blank if may_set && is_own && !field.is_static() => Form::Blank,
            _ => Form::Final,
        };
        Typed { expr, ty: field.declared.ty, form, declared: Some(field.declared) }
    }

    /// Lowers `Class.member`, `super.member` or a library call. Also returns how many postfixes it consumed.
    pub fn qualified_member(&mut self, primary: Node<'t>, postfixes: &[Node<'t>]) -> Option<(Typed<'t>, usize)> {
        let selection = *postfixes.first().filter(|postfix| postfix.rule() == Rule::selection)?;
        let (name, span) = (primary.text(), primary.span().to(selection.span()));
        if name == "super" {
            let this = self.this(primary.span(), "`super`");
            let member = match this.ty.class().map(|class| self.classes[class].parent) {
                None => this,
                Some(None) => self.of_object(selection.get(Rule::name)),
                Some(Some(parent)) => {
                    self.note_receiver(primary.span(), Type::of(Base::Class(parent)));
                    self.member(Receiver::Super(this.expr), parent, selection, span)
                }
            };
            return Some((member, 1));
        }
        if self.locals.contains_key(name) || self.class().is_some_and(|class| self.classes.field(class, name).is_some())
        {
            return None;
        }
        let Some(class) = self.classes.named(name) else { return self.library_call(primary, postfixes) };
        self.note_use(primary, self.classes[class].name.span());
        self.note_receiver(primary.span(), Type::of(Base::Class(class)));
        Some((self.member(Receiver::Class, class, selection, span), 1))
    }

    /// Checks that `member` may be reached through `receiver`, and gives the object if there is one.
    pub fn object_for(&mut self, member: MemberInfo, receiver: Receiver, class: ClassId, name: Node) -> Option<Expr> {
        self.note_use(name, member.declared.span);
        let (text, owner) = (words::code(name.text()), words::code(self.classes[member.owner].name.text()));
        if member.access == Access::Private && (self.class() != Some(member.owner) || class != member.owner) {
            let diag = Diag::new(Code::PrivateMember, format!("{text} is private to {owner}"))
                .label(name.span(), "used here")
                .label(member.declared.span, "declared `private` here")
                .help(format!("remove `private`, or go through a method of {owner}"));
            self.diags.push(diag);
        }
        match (receiver, member.storage) {
            (Receiver::Object(object) | Receiver::Super(object), _) => Some(object),
            (_, Storage::Static(_)) => None,
            (Receiver::Implied, _) => {
                let this = self.this(name.span(), &format!("the instance member {text}"));
                if this.ty.is_unknown()
                    && let Some(diag) = self.diags.pop()
                {
                    let help = format!("declare {text} `static` too; or make an object with `new`, and use that");
                    self.diags.push(diag.help(help).guess([Change::before(member.declared.written, "static ")]));
                }
                Some(this.expr)
            }
            (Receiver::Class, _) => {
                let diag =
                    Diag::new(Code::MisplacedThis, format!("{text} belongs to each {owner} object, not to the class"))
                        .label(name.span(), "this needs an object")
                        .label(member.declared.span, "declared without `static` here")
                        .help("make an object with `new`, and use that");
                Some(self.reject(diag).expr)
            }
        }
    }

    pub fn unknown_member(&self, class: ClassId, what: &str, name: Node) -> Diag {
        let owner = self.classes[class].name;
        let has_it = |other: ClassId| {
            self.classes.field(other, name.text()).is_some() || !self.classes.methods(other, name.text()).is_empty()
        };
        let mut subclasses = (0..self.classes.0.len().min(MAX_CLASSES_SEARCHED))
            .map(ClassId)
            .filter(|&other| self.classes.lineage(other).any(|parent| parent == class));
        let holder = subclasses.find(|&other| other != class && has_it(other));
        let class = words::code(owner.text());
        let help = match holder.map(|holder| self.classes[holder].name.text()) {
            Some(holder) => format!(
                "`{holder}` has it, but what counts is the declared type; declare the variable `{holder}`, cast with `(({holder}) x)`, or give {class} one too"
            ),
            None => format!("declare it in {class}"),
        };
        Diag::new(Code::UnknownMember, format!("{class} has no {what} {}", words::code(name.text())))
            .label(name.span(), format!("no such {what}"))
            .label(owner.span(), "the class is declared here")
            .help(help)
    }
}
