//! Lowers a `layout` declaration. Each of its expressions becomes a function of the fields that it mentions.

use std::rc::Rc;

use dashu_int::IBig;
use foldhash::HashSet;

use super::expansion::NameRole;
use super::{Lower, Lowering, Node};
use crate::ast::{
    Arm, Expr, Field as Selection, Function, FunctionKind, Kind, Literal, Match, Name, Pattern, PatternKind,
};
use crate::diagnostics::{Change, Code, Diag, words};
use crate::ids::{ClassKey, Namespace, Symbol};
use crate::languages::ntlang::data_role::DataRole;
use crate::languages::ntlang::layouts::DECLARE_LAYOUT;
use crate::languages::ntlang::layouts::declaration::*;
use crate::languages::ntlang::role::Role;
use crate::program::Shape;
use crate::source::Span;
use crate::stack;

/// The most suffixes that one type may have.
const MAX_SUFFIXES: usize = 16;

/// What other languages call some types.
const FOREIGN_TYPES: [(&str, &str); 8] = [
    ("byte", "u8"),
    ("char", "u8"),
    ("bool", "u8"),
    ("float", "f32"),
    ("double", "f64"),
    ("string", "text"),
    ("str", "text"),
    ("int", "i32"),
];

#[derive(Default)]
struct Scope {
    parameters: Vec<Name>,
    fields: Vec<Name>,
    /// How many of the fields an expression here can see.
    visible: usize,
    functions: Vec<Expr>,
}

impl Scope {
    /// Makes a function of the parameters and fields that `body` mentions. `item` is the name `it`, where there is one.
    fn expression(&mut self, body: Expr, item: Option<Name>, hidden: Option<usize>) -> Expression {
        let mut mentioned = HashSet::default();
        mentions(&body, &mut mentioned);
        let fields = self.fields[..self.visible].iter().zip(0..).filter(|&(_, index)| Some(index) != hidden);
        let candidates = (item.iter().map(|name| (name, Input::Item)))
            .chain(fields.map(|(name, index)| (name, Input::Field(index))))
            .chain(self.parameters.iter().zip(0..).map(|(name, index)| (name, Input::Parameter(index))));
        let (parameters, inputs) =
            candidates.filter(|(name, _)| mentioned.remove(&name.symbol)).map(|(&name, input)| (name, input)).unzip();
        let constant = if let Kind::Literal(Literal::Int(number)) = body.kind { Some(number) } else { None };
        Expression { span: body.span, constant, inputs, function: self.function(parameters, body) }
    }

    fn function(&mut self, parameters: Vec<Name>, body: Expr) -> usize {
        let (span, optional) = (body.span, Default::default());
        self.functions.push(
            Function {
                name: None,
                parameters,
                optional,
                body: vec![body],
                kind: FunctionKind::Function,
                heading: span,
            }
            .at(span),
        );
        self.functions.len() - 1
    }
}

/// Collects the variables in an expression. A name that is only called is left out, so a field may be called `len`.
fn mentions(expr: &Expr, found: &mut HashSet<Symbol>) {
    stack::with_room(|| match &expr.kind {
        Kind::Variable(symbol) => _ = found.insert(*symbol),
        Kind::Call(call) if call.callee.symbol().is_some() => {
            call.arguments.iter().for_each(|argument| mentions(argument, found))
        }
        _ => expr.for_each_child(|child| mentions(child, found)),
    })
}

fn data_role(node: Node) -> Option<DataRole> {
    if let Role::Data(role) = node.role() { Some(role) } else { None }
}

impl Lowering<'_> {
    pub fn layout_definition(&mut self, node: Node) -> Lower<Expr> {
        let name = self.name(node.parts().next().ok_or_else(|| node.unknown_shape())?, NameRole::Declared)?;
        let (mut scope, mut order, mut members) = (Scope::default(), Order::Inherited, Vec::new());
        for field in node.parts().filter(|&part| data_role(part) == Some(DataRole::LayoutField)) {
            let own = self.field_name(field.parts().next().ok_or_else(|| field.unknown_shape())?, &scope.fields)?;
            scope.fields.push(own);
        }
        for part in node.parts().skip(1) {
            match data_role(part) {
                Some(DataRole::LittleEndian) => order = Order::Fixed(ByteOrder::Little),
                Some(DataRole::BigEndian) => order = Order::Fixed(ByteOrder::Big),
                Some(DataRole::ChosenOrder) => order = Order::Chosen(self.operand_of(part, &mut scope)?),
                Some(DataRole::Alignment) => members.push(Member::Align(self.operand_of(part, &mut scope)?)),
                Some(DataRole::LayoutField) => members.push(Member::Field(self.layout_field(part, &mut scope)?)),
                _ => scope.parameters = self.layout_parameters(part.expect(Role::Parameters)?)?,
            }
        }
        self.note_offsets(self.text_of(name), &members);
        let texts = |names: &[Name]| names.iter().map(|&name| self.text_of(name)).collect();
        let declaration = Declaration {
            name: self.text_of(name),
            parameters: texts(&scope.parameters),
            order,
            integers: members.iter().map(Member::as_integer).collect(),
            key: ClassKey::fresh(),
            members,
            field_names: texts(&scope.fields),
            function_count: scope.functions.len(),
        };
        let carrier = Shape {
            has_parameters: !scope.parameters.is_empty(),
            ..self.carrier(name, Rc::new(declaration), &scope.fields)
        };
        Ok(self.declare_type(name, DECLARE_LAYOUT, carrier, scope.functions, node.span()))
    }

    fn layout_parameters(&mut self, list: Node) -> Lower<Vec<Name>> {
        let mut names = Vec::new();
        for part in list.parts() {
            if part.role() == Role::Name {
                let name = self.field_name(part, &names)?;
                names.push(name);
            } else {
                let diag = Diag::new(Code::BadLayout, "a layout's parameters are plain names")
                    .label(part.span(), "not a name");
                self.reject(diag.help("give every argument where the layout is used"));
            }
        }
        Ok(names)
    }

    fn operand_of(&mut self, node: Node, scope: &mut Scope) -> Lower<Expression> {
        Ok(scope.expression(self.expression(node.only()?)?, None, None))
    }

    fn layout_field(&mut self, node: Node, scope: &mut Scope) -> Lower<Field> {
        let (index, mut parts) = (scope.visible, node.parts().skip(1));
        let of = self.field_type(parts.next().ok_or_else(|| node.unknown_shape())?, scope)?;
        scope.visible = scope.fields.len();
        let computed = parts.next().map(|value| self.expression(value)).transpose()?;
        let computed = computed.map(|value| scope.expression(value, None, Some(index)));
        scope.visible = index + 1;
        Ok(Field { index, span: node.span(), of, computed })
    }

    fn field_type(&mut self, node: Node, scope: &mut Scope) -> Lower<FieldType> {
        let mut parts = node.parts();
        let mut of = stack::with_room(|| match data_role(node) {
            Some(DataRole::TypeName) => self.type_name(node, scope),
            Some(DataRole::TypeIf) => self.type_if(node, scope),
            Some(DataRole::TypeMatch) => self.type_match(node, scope),
            Some(DataRole::FieldType) => self.field_type(parts.next().ok_or_else(|| node.unknown_shape())?, scope),
            _ => node.expect(Role::None).map(|_| FieldType::Absent),
        })?;
        for (index, suffix) in parts.enumerate().filter(|_| data_role(node) == Some(DataRole::FieldType)) {
            if index == MAX_SUFFIXES {
                let diag = Diag::new(Code::BadLayout, format!("a type may have {MAX_SUFFIXES} suffixes at most"));
                self.reject(
                    diag.label(suffix.span(), "one too many").help("declare the inner part as a layout of its own"),
                );
                break;
            }
            of = match (data_role(suffix), of) {
                (Some(DataRole::ItemCount), of) => match (of, self.item_count(suffix.only()?, scope)?) {
                    (FieldType::Text(None), size @ (Count::Exactly(_) | Count::ToEnd))
                        if index == 0 && node.parts().next().and_then(data_role) == Some(DataRole::TypeName) =>
                    {
                        FieldType::Text(Some(size))
                    }
                    (item, count) => FieldType::List(Box::new(item), count),
                },
                (Some(DataRole::LittleEndian), of) => FieldType::Ordered(Box::new(of), ByteOrder::Little),
                (Some(DataRole::BigEndian), of) => FieldType::Ordered(Box::new(of), ByteOrder::Big),
                // The names are for the items of a list.
                (Some(DataRole::ValueNames), FieldType::List(item, count)) => {
                    FieldType::List(Box::new(FieldType::Names(item, self.operand_of(suffix, scope)?)), count)
                }
                (Some(DataRole::ValueNames), of) => FieldType::Names(Box::new(of), self.operand_of(suffix, scope)?),
                (Some(DataRole::SizeLimit), of) => FieldType::Within(Box::new(of), self.operand_of(suffix, scope)?),
                (Some(DataRole::DataOffset), of) => FieldType::At(Box::new(of), self.operand_of(suffix, scope)?),
                _ => return Err(node.unknown_shape()),
            };
        }
        Ok(of)
    }

    fn item_count(&mut self, node: Node, scope: &mut Scope) -> Lower<Count> {
        Ok(match node.role() {
            Role::OpenEnd => Count::ToEnd,
            Role::Data(DataRole::LastItem) => {
                let item = Name { symbol: self.program.intern_in(self.namespace, "it"), span: node.first().span() };
                Count::Until(scope.expression(self.expression(node.only()?)?, Some(item), None))
            }
            _ => Count::Exactly(scope.expression(self.expression(node)?, None, None)),
        })
    }

    fn type_name(&mut self, node: Node, scope: &mut Scope) -> Lower<FieldType> {
        let mut parts = node.parts();
        let first = self.name(parts.next().ok_or_else(|| node.unknown_shape())?, NameRole::Field)?;
        if let Some(built_in) = node.only().ok().and_then(|_| self.built_in_type(first)) {
            return Ok(built_in);
        }
        let mut named = Expr::variable(self.name(node.first(), NameRole::Used)?);
        for part in parts {
            let span = first.span.to(part.span());
            named = match part.role() {
                Role::Arguments => self.call(named, part, span)?,
                _ => {
                    Kind::Field(Box::new(Selection { object: named, name: self.name(part.only()?, NameRole::Field)? }))
                        .at(span)
                }
            };
        }
        Ok(FieldType::Named(scope.expression(named, None, None)))
    }

    /// The type that a name stands for without a declaration. A name that only looks like one is an error.
    fn built_in_type(&mut self, name: Name) -> Option<FieldType> {
        let text = self.text_of(name);
        if let Some(number) = Number::named(&text) {
            let power = |bits: usize| IBig::ONE << bits;
            match number {
                Number::Unsigned { bytes } => self.require_word_for([IBig::ZERO, power(8 * bytes) - 1], name.span),
                Number::Signed { bytes } => {
                    self.require_word_for([-power(8 * bytes - 1), power(8 * bytes - 1) - 1], name.span)
                }
                _ => {}
            }
            return Some(FieldType::Number(number));
        }
        if text == "text" {
            return Some(FieldType::Text(None));
        }
        let stem = text.trim_end_matches("_t").trim_end_matches(|last: char| last.is_ascii_digit());
        let bits = text.trim_end_matches("_t").strip_prefix(stem).filter(|bits| !bits.is_empty());
        let own = match (stem, bits) {
            ("u" | "uint", Some(bits)) => format!("u{bits}"),
            ("i" | "s" | "int", Some(bits)) => format!("i{bits}"),
            ("f" | "float", Some(bits)) => format!("f{bits}"),
            _ => FOREIGN_TYPES.iter().find(|(foreign, _)| *foreign == text)?.1.to_owned(),
        };
        let help = "the types are `u8` to `u128` and `i8` to `i128` in whole bytes, `f16`, `f32`, `f64`, `uleb128`, `sleb128` and `text`; for parts of a byte, declare a `bits` type";
        let diag = Diag::new(Code::BadLayout, format!("there is no type {}", words::code(&text)))
            .label(name.span, "not a type")
            .help(help);
        let exists = own == "text" || Number::named(&own).is_some();
        self.reject(diag.fix_if(bits.is_some() && stem.len() > 1, exists.then(|| Change::replace(name.span, own))));
        Some(FieldType::Absent)
    }

    /// A choice, in which `select` makes the expression that picks a branch from the subject.
    fn choice(
        &mut self,
        subject: Node,
        scope: &mut Scope,
        branches: Vec<FieldType>,
        select: impl FnOnce(Expr) -> Expr,
    ) -> Lower<FieldType> {
        let name = Name {
            symbol: self.program.intern_in(Namespace::LIBRARY, "the subject"),
            span: Span { end: subject.span().start, ..subject.span() },
        };
        let selector = scope.function(vec![name], select(Kind::Variable(name.symbol).at(subject.span())));
        Ok(FieldType::Choice(Choice {
            subject: scope.expression(self.expression(subject)?, None, None),
            selector,
            branches,
        }))
    }

    fn type_if(&mut self, node: Node, scope: &mut Scope) -> Lower<FieldType> {
        let (condition, span) = (node.parts().next().ok_or_else(|| node.unknown_shape())?, node.span());
        let mut branches =
            node.parts().skip(1).map(|branch| self.field_type(branch, scope)).collect::<Lower<Vec<_>>>()?;
        branches.resize_with(2, || FieldType::Absent);
        self.choice(condition, scope, branches, |subject| {
            Expr::branch(subject, Literal::Int(0).at(span), Some(Literal::Int(1).at(span)), span)
        })
    }

    fn type_match(&mut self, node: Node, scope: &mut Scope) -> Lower<FieldType> {
        let (subject, span) = (node.parts().next().ok_or_else(|| node.unknown_shape())?, node.span());
        let (mut arms, mut branches) = (Vec::<Arm>::new(), Vec::new());
        for arm in node.parts().skip(1) {
            let (patterns, of) = self.patterns_of(arm)?;
            arms.push(Arm { patterns, body: Literal::Int(branches.len() as i64).at(of.span()) });
            branches.push(self.field_type(of, scope)?);
        }
        if !arms.iter().flat_map(|arm| &arm.patterns).any(|pattern| matches!(pattern.kind, PatternKind::Any)) {
            arms.push(Arm {
                patterns: vec![Pattern { kind: PatternKind::Any, span: span.after() }],
                body: Literal::None.at(span),
            });
        }
        self.choice(subject, scope, branches, |subject| Kind::Match(Box::new(Match { subject, arms })).at(span))
    }
}
