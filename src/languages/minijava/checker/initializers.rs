//! The values that fields start with, in Java's order.
//!
//! A class is initialized at its first use, after its parent. A constant is put in place before the
//! run wherever no code could see the difference.

use super::types::{ClassId, Finality, MemberInfo, Storage};
use super::{Checker, Node, Rule, Site};
use crate::arithmetic::{Constant, Integers};
use crate::ast::{Expr, Function, FunctionKind, Kind, Literal, Member, Name, UnaryOp};
use crate::diagnostics::{Code, Diag, words};
use crate::source::Span;
use crate::stack;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fields {
    OfClass,
    OfObject,
}

impl<'t> Checker<'t, '_> {
    fn initializers(&self, class: ClassId, of: Fields) -> Vec<(MemberInfo<'t>, Node<'t>)> {
        let all =
            self.classes[class].initializers.iter().map(|&(name, value)| (self.classes[class].fields[name], value));
        all.filter(|(field, _)| field.is_static() == (of == Fields::OfClass)).collect()
    }

    fn initial_value(&mut self, field: MemberInfo<'t>, value: Node<'t>) -> Expr {
        let outer = (
            self.method.replace(field),
            std::mem::replace(&mut self.site, Site::Initializer),
            std::mem::take(&mut self.locals),
        );
        let value = stack::with_room(|| self.initializer(value, field.declared));
        (self.method, self.site, self.locals) = outer;
        value
    }

    /// A field's initialiser as a constant. Errors are not reported here, since it is checked again where it runs.
    fn as_constant(&mut self, field: MemberInfo<'t>, value: Node<'t>) -> Option<Constant> {
        let runs_code = |(node, _): (Node, usize)| {
            matches!(node.rule(), Rule::arguments | Rule::creation | Rule::array_initializer)
        };
        (!value.descendants().any(runs_code)).then_some(())?;
        let reported = (std::mem::take(&mut self.diags), std::mem::take(&mut self.unknown_names), self.mistakes);
        let constant = self.initial_value(field, value).constant(Integers::I32).filter(|_| self.diags.is_empty());
        (self.diags, self.unknown_names, self.mistakes) = reported;
        constant
    }

    /// A field's finality. Whether a `final` field is a constant is worked out on the first call.
    pub fn finality_of(&mut self, field: MemberInfo<'t>) -> Finality {
        let value = self.possible_constants.remove(&field.declared.span).filter(|_| !field.declared.ty.is_reference());
        let constant = value.and_then(|value| self.as_constant(field, value));
        let known = &mut self.classes.0[field.owner.0].fields[field.declared.name].declared.finality;
        *known = constant.map_or(*known, Finality::Constant);
        *known
    }

    /// Works out what a class's fields hold before any code runs, and returns the statements that create the static
    /// ones.
    /// The parent class must have been done first.
    pub fn preset_fields(&mut self, class: ClassId) -> Vec<Expr> {
        let parent = self.classes[class].parent.map(|parent| &self.classes[parent]);
        let inherited = parent.map_or([false; 2], |parent| [parent.initializes, parent.constructs]);
        let mut initial = parent.map(|parent| self.program.shape(parent.shape).initial.clone()).unwrap_or_default();
        let mut presets = foldhash::HashMap::default();
        let [initializes, sets_fields] =
            [(Fields::OfClass, inherited[0]), (Fields::OfObject, inherited[1])].map(|(of, parent_runs)| {
                let initializers = self.initializers(class, of).into_iter();
                let constants: Vec<_> =
                    initializers.map(|(field, value)| (field.declared.span, self.as_constant(field, value))).collect();
                let runs_code = parent_runs || constants.iter().any(|(_, constant)| constant.is_none());
                presets.extend(constants.into_iter().filter(|_| !runs_code));
                runs_code
            });
        let mut statics = Vec::new();
        for field in Vec::from_iter(self.classes[class].fields.values().copied()) {
            let span = field.declared.span;
            let value = match self.finality_of(field) {
                Finality::Constant(value) => value,
                _ => presets.get(&span).copied().flatten().unwrap_or(field.declared.ty.zero()),
            };
            match field.storage {
                Storage::Instance(_) => initial.push(value),
                Storage::Static(symbol) => {
                    statics.push(Expr::declare(Name { symbol, span }, Some(Literal::from(value).at(span)), span))
                }
            }
        }
        let own = &mut self.classes.0[class.0];
        own.initializers.retain(|(name, _)| !presets.contains_key(&own.fields[*name].declared.span));
        (own.initializes, own.constructs) = (initializes, sets_fields || own.constructors[0].body.is_some());
        self.program.shape_mut(own.shape).initial = initial;
        statics
    }

    /// The statements that give the fields the values that were not preset.
    pub fn field_assignments(&mut self, class: ClassId, of: Fields) -> Vec<Expr> {
        let assignments = self.initializers(class, of).into_iter().map(|(field, value)| {
            let name = Name { symbol: self.program.intern(field.declared.name), span: field.declared.span };
            let target = match field.storage {
                Storage::Static(global) => Kind::Variable(global),
                Storage::Instance(slot) => Kind::Member(Box::new(Member {
                    object: Kind::Variable(self.program.intern("this")).at(name.span),
                    name,
                    position: slot,
                })),
            };
            Expr::assign(target.at(name.span), self.initial_value(field, value))
        });
        assignments.collect()
    }

    /// The statements that define a class's initialiser function, and the flag that says whether it has begun.
    pub fn class_initializer(&mut self, class: ClassId) -> Vec<Expr> {
        let fields = self.classes[class]
            .fields
            .values()
            .filter(|field| field.is_static() && field.declared.finality == Finality::Blank);
        for declared in Vec::from_iter(fields.map(|field| field.declared)) {
            let diag = Diag::new(
                Code::Unassigned,
                format!("the `final` field {} is never given a value", words::code(declared.name)),
            );
            self.diags.push(diag.label(declared.span, "declared here without one").help("give it its value here"));
        }
        if !self.classes[class].initializes {
            return Vec::new();
        }
        let span = self.classes[class].name.span();
        let [flag, function] = self.initializer_names(class, span);
        let mut body = vec![Expr::assign(Expr::variable(flag), Literal::Bool(true).at(span))];
        body.extend(self.classes[class].parent.and_then(|parent| self.initialize(parent, span)));
        body.extend(self.field_assignments(class, Fields::OfClass));
        let initializer = Function {
            name: Some(function),
            parameters: Vec::new(),
            body,
            optional: Default::default(),
            kind: FunctionKind::Function,
            heading: span,
        };
        vec![
            Expr::declare(flag, Some(Literal::Bool(false).at(span)), span),
            Expr::declare_function(function, initializer, span),
        ]
    }

    fn initializer_names(&mut self, class: ClassId, span: Span) -> [Name; 2] {
        ["<initialized>", "<static fields>"].map(|name| Name { symbol: self.qualified(class, name, ""), span })
    }

    /// A statement that runs a class's initialiser unless it has begun. `None` if the class needs none.
    pub fn initialize(&mut self, class: ClassId, span: Span) -> Option<Expr> {
        let [flag, function] =
            self.classes[class].initializes.then(|| self.initializer_names(class, span))?.map(Expr::variable);
        Some(Expr::branch(Expr::unary(UnaryOp::Not, span, flag), Expr::call(function, Vec::new(), span), None, span))
    }

    /// Like [`Self::initialize`], but `None` if the code being checked can run only after the initialiser has begun.
    pub fn first_use(&mut self, class: ClassId, span: Span) -> Option<Expr> {
        let has_begun = [self.class(), self.main_class].contains(&Some(class));
        if has_begun { None } else { self.initialize(class, span) }
    }

    /// An initializer may not read a later field of its own kind by its bare name.
    pub fn check_declared_earlier(&mut self, field: MemberInfo, name: Node) {
        let Some(own) = self.method.filter(|own| self.site == Site::Initializer && own.owner == field.owner) else {
            return;
        };
        let rest = self
            .program
            .sources
            .file(name.span())
            .map_or("", |file| file.text[file.range(name.span()).end..].trim_start());
        let is_assigned = rest.starts_with('=') && !rest.starts_with("==");
        if own.is_static() == field.is_static() && field.declared.span >= own.declared.span && !is_assigned {
            let diag = Diag::new(
                Code::Unassigned,
                format!("the field {} is read before it has its value", words::code(name.text())),
            )
            .label(name.span(), "read here")
            .label(field.declared.span, "declared here")
            .help(match field.declared.span == own.declared.span {
                true => "a field's first value cannot depend on itself",
                false => "fields get their values from the top down; move that one up",
            });
            self.diags.push(diag);
        }
    }
}
