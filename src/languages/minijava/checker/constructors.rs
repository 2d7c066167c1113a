//! Constructors, and `new`. A constructor is a function that takes a fresh object, and gives it back.

use super::flow::Blank;
use super::initializers::Fields;
use super::overloads::Call;
use super::types::{Access, ClassId, Finality, MemberInfo, Method, Storage};
use super::{Checker, Node, Rule, Site, Typed, after};
use crate::ast::{Expr, Kind, Name};
use crate::diagnostics::{Code, Diag, words};
use crate::ids::Symbol;
use crate::source::Span;

impl<'t> Checker<'t, '_> {
    /// `new C(...)`, where `name` is the `C`.
    pub fn construct(&mut self, class: ClassId, name: Node<'t>, list: Node<'t>, span: Span) -> Expr {
        let (call, object) = (self.written_call(name, list), Kind::New(self.classes[class].shape).at(span));
        let (made, _) = self.call_constructor(class, call, object, span);
        after(self.first_use(class, span), made)
    }

    /// Returns an expression for the constructed object, and the constructor that it calls.
    fn call_constructor(&mut self, class: ClassId, call: Call<'t>, object: Expr, span: Span) -> (Expr, Option<Symbol>) {
        let (candidates, place) = (self.classes[class].constructors.clone(), call.name);
        let chosen = (!self.classes.is_partly_known(class)).then(|| self.choose(&candidates, call)).flatten();
        let Some((Method { info, global, .. }, mut arguments)) = chosen else { return (object, None) };
        if info.access == Access::Private && self.class() != Some(class) {
            let diag = Diag::new(
                Code::PrivateMember,
                format!("this constructor of {} is private", words::code(info.declared.name)),
            )
            .label(place, "used here")
            .label(info.declared.span, "declared `private` here")
            .help("remove `private`, or call a static method that makes the object");
            self.diags.push(diag);
        }
        if !self.classes[class].constructs {
            return (object, None);
        }
        arguments.insert(0, object);
        (Expr::call(Kind::Variable(global).at(place), arguments, span), Some(global))
    }

    /// The statements that define a class's constructors. They are checked even if they never need to run.
    pub fn constructors(&mut self, class: ClassId) -> Vec<Expr> {
        let reported = self.mistakes();
        let assignments = self.field_assignments(class, Fields::OfObject);
        let constructors = self.classes[class].constructors.clone();
        let each = constructors.iter().map(|constructor| self.constructor_body(constructor, &assignments, reported));
        let (definitions, delegates): (Vec<Expr>, Vec<Option<Symbol>>) = each.unzip();
        let next = |&index: &usize| constructors.iter().position(|other| Some(other.global) == delegates[index]);
        let is_in_ring = |&start: &usize| {
            std::iter::successors(next(&start), next).take(constructors.len()).any(|index| index == start)
        };
        if let Some(first) = (0..constructors.len()).find(is_in_ring) {
            let diag = Diag::new(Code::BadConstructorCall, "this constructor calls itself through `this(...)`")
                .label(constructors[first].info.declared.span, "it would never end")
                .help("let one constructor do the work, and the others call that");
            self.diags.push(diag);
        }
        if self.classes[class].constructs { definitions } else { Vec::new() }
    }

    /// Lowers a constructor's body. Also returns the constructor that the body starts by calling.
    fn constructor_body(
        &mut self,
        constructor: &Method<'t>,
        assignments: &[Expr],
        reported: usize,
    ) -> (Expr, Option<Symbol>) {
        let (class, place) = (constructor.info.owner, constructor.info.declared.span);
        let parameters = self.enter(constructor);
        let this = Expr::variable(parameters[0]);
        let explicit = constructor.body.and_then(|body| body.find(Rule::statement)).and_then(constructor_call);
        self.site = Site::BeforeConstruction;
        let call = explicit.map(|(word, list)| self.written_call(word, list));
        let delegates = explicit.is_some_and(|(word, _)| word.rule() == Rule::kw_this);
        let span = explicit.map_or(place, |(word, list)| word.span().to(list.span()));
        let call = call.unwrap_or(Call { name: place, list: None, arguments: Vec::new() });
        let (first, called) = match if delegates { Some(class) } else { self.classes[class].parent } {
            Some(target) => self.call_constructor(target, call, this.clone(), span),
            None if call.arguments.is_empty() || self.classes[class].is_partly_known => (this.clone(), None),
            None => {
                let diag =
                    Diag::new(Code::ArgumentCount, words::wrong_count(Some("super"), 0..=0, call.arguments.len()));
                (
                    self.reject(
                        diag.label(span, "this class extends no other").help("add `extends`, or leave this out"),
                    )
                    .expr,
                    None,
                )
            }
        };
        self.site = if delegates { Site::Method } else { Site::Constructor };
        let mut statements = Vec::from_iter(first.symbol().is_none().then_some(first));
        statements.extend(assignments.iter().filter(|_| !delegates).cloned());
        statements.extend(
            constructor.body.map(|body| self.statements(body, usize::from(explicit.is_some()))).unwrap_or_default(),
        );
        let blanks = if delegates { Vec::new() } else { self.blank_fields(class) };
        let end = constructor.body.map(|body| body.get(Rule::close_brace).span());
        if self.check_flow(&statements, &blanks, end, reported) != Some(false) {
            statements.push(this);
        }
        let name = self.program.intern(&format!("new {}", constructor.info.declared.name));
        (self.define(constructor, name, parameters, statements), called)
    }

    fn blank_fields(&mut self, class: ClassId) -> Vec<Blank> {
        let fields = self.classes[class].fields.values().filter(|field| field.declared.finality == Finality::Blank);
        let blanks = fields.filter_map(|field| {
            let Storage::Instance(slot) = field.storage else { return None };
            Some(Blank {
                slot,
                name: Name { symbol: self.program.intern(field.declared.name), span: field.declared.span },
            })
        });
        blanks.collect()
    }

    /// `this(...)` or `super(...)` anywhere but at the start of a constructor.
    pub fn misplaced_constructor_call(&mut self, word: Node) -> Typed<'t> {
        let diag = Diag::new(
            Code::BadConstructorCall,
            format!("`{}(...)` can only be the first statement of a constructor", word.text()),
        );
        self.reject(
            diag.label(word.span(), "called here").help("move it to the top of a constructor; elsewhere, write `new`"),
        )
    }

    /// The value of a bare `return;`, which in a constructor is the object.
    pub fn implied_result(&mut self, span: Span) -> Option<Box<Expr>> {
        let is_it = |own: MemberInfo| {
            self.classes[own.owner]
                .constructors
                .iter()
                .any(|constructor| constructor.info.declared.span == own.declared.span)
        };
        let is_constructor = self.method.is_some_and(is_it);
        is_constructor.then(|| Box::new(Kind::Variable(self.program.intern("this")).at(span)))
    }
}

/// The keyword and the arguments, if the whole statement is `this(...)` or `super(...)`.
fn constructor_call(statement: Node) -> Option<(Node, Node)> {
    let expression = statement.find(Rule::expression).filter(|expression| expression.children().count() == 1)?;
    let primary = expression.first();
    Some((primary.first(), primary.find(Rule::arguments)?))
        .filter(|(word, _)| matches!(word.rule(), Rule::kw_this | Rule::kw_super))
}
