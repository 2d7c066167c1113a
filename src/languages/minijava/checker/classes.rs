//! Reads the declarations of classes, fields and methods, and lays out their objects.

use super::inheritance::same_parameters;
use super::types::{Access, Class, ClassId, Declaration, MemberInfo, Method, Storage, Type};
use super::{Checker, Node, Rule};
use crate::ast::{Constant, Expr, Integers, Kind, Name, Shape, ShapeId, Symbol, Timing};
use crate::diagnostics::{Change, Code, Problem};
use crate::source::Span;

#[derive(Clone, Copy)]
struct Modifiers {
    access: Access,
    is_static: bool,
}

/// A class whose members are being read.
struct Layout<'s> {
    class: ClassId,
    shape: Shape,
    /// The statements that create the program's static fields.
    statics: &'s mut Vec<Expr>,
}

impl<'t> Checker<'t, '_> {
    pub fn declare_classes(&mut self, items: impl Iterator<Item = Node<'t>>) {
        for node in items {
            match node.rule() {
                Rule::class => self.declare_class(node),
                Rule::class_body => self.problems.push(
                    Problem::new(Code::UnexpectedToken, "expected `class`, found `{`")
                        .label(node.first().span(), "expected `class`")
                        .help("write `class Name` before the brace"),
                ),
                _ => {}
            }
        }
    }

    fn declare_class(&mut self, node: Node<'t>) {
        let name = node.get(Rule::name);
        self.rejects_generics(node);
        self.modifiers(node);
        if let Some(word) = node.get(Rule::modifiers).children().find(|word| word.rule() != Rule::kw_public) {
            self.bad_modifier(word, "a class can only be `public`");
        }
        if let Some(first) = self.classes.0.get(name.text()) {
            return self.duplicate("class", name.text(), name.span(), first.name.span());
        }
        let (fields, methods) = Default::default();
        self.classes.0.insert(name.text(), Class { node, name, parent: None, fields, methods, shape: ShapeId::NONE });
    }

    fn modifiers(&mut self, owner: Node) -> Modifiers {
        let mut modifiers = Modifiers { access: Access::Package, is_static: false };
        for word in owner.get(Rule::modifiers).children() {
            let is_repeat = match word.rule() {
                Rule::kw_static => std::mem::replace(&mut modifiers.is_static, true),
                rule => {
                    let access = match rule {
                        Rule::kw_public => Access::Public,
                        Rule::kw_protected => Access::Protected,
                        _ => Access::Private,
                    };
                    std::mem::replace(&mut modifiers.access, access) != Access::Package
                }
            };
            if is_repeat {
                self.bad_modifier(word, "write `static` once, and one of `public`, `protected` and `private`");
            }
        }
        modifiers
    }

    fn bad_modifier(&mut self, word: Node, help: &str) {
        let problem = Problem::new(Code::UnexpectedToken, format!("`{}` is not allowed here", word.text()));
        self.problems.push(problem.label(word.span(), "remove this").help(help));
    }

    /// The class's parent must have been done already: its slots come first.
    pub fn declare_members(&mut self, class: ClassId, statics: &mut Vec<Expr>) {
        let Class { node, name, parent, .. } = self.classes[class];
        let mut shape = Shape { owner: Some(self.program.intern(name.text())), ..Shape::default() };
        if let Some(parent) = parent.map(|parent| self.classes[parent].shape) {
            let Shape { names, initial, methods, .. } = self.program.shape(parent);
            (shape.names, shape.initial, shape.methods) = (names.clone(), initial.clone(), methods.clone());
            shape.parent = Some(parent);
        }
        let mut layout = Layout { class, shape, statics };
        for member in node.get(Rule::class_body).all(Rule::member) {
            self.declare_member(member, &mut layout);
        }
        self.classes.0[class.0].shape = self.program.add_shape(layout.shape);
    }

    fn declare_member(&mut self, member: Node<'t>, layout: &mut Layout) {
        let modifiers = self.modifiers(member);
        if let Some(constructor) = member.find(Rule::constructor) {
            return self.constructor(constructor, modifiers, layout);
        }
        let Some(written) = member.find(Rule::type_name) else {
            let help = "set the fields in a method, and call that";
            self.unsupported(member.get(Rule::block).first().span(), "initializer blocks", help);
            return;
        };
        let ty = match self.rejects_generics(member) {
            true => Type::UNKNOWN,
            false => self.written_type(written, written.first()),
        };
        match member.find(Rule::method) {
            Some(method) => {
                let result = if ty.dimensions > 0 { self.not_void(ty, written.span()) } else { ty };
                self.declare_method(method, (result, written.span()), modifiers, layout);
            }
            None => {
                for declarator in member.get(Rule::fields).all(Rule::declarator) {
                    let declared = self.declaration(written, ty, declarator);
                    self.declare_field(declared, declarator, modifiers, layout);
                }
            }
        }
    }

    fn constructor(&mut self, node: Node<'t>, modifiers: Modifiers, layout: &mut Layout) {
        let name = node.first();
        if name.text() == self.classes[layout.class].name.text() {
            self.unsupported(
                name.span(),
                "constructors",
                "fields start at 0, `false` or `null`; set them in a method such as `init`",
            );
        } else {
            let problem = Problem::new(Code::UnexpectedToken, "expected a type before the method's name")
                .label(name.span(), "no result type")
                .help("write the type of what it returns, or `void` if that is nothing");
            self.problems.push(self.with_each_type(problem, |ty| Change::before(name.span(), format!("{ty} "))));
            self.declare_method(node, (Type::UNKNOWN, name.span().part(0, 0)), modifiers, layout);
        }
    }

    fn declare_field(
        &mut self,
        declared: Declaration<'t>,
        declarator: Node<'t>,
        modifiers: Modifiers,
        layout: &mut Layout,
    ) {
        let owner = layout.class;
        if let Some(first) = self.classes[owner].fields.get(declared.name) {
            return self.duplicate("field", declared.name, declared.span, first.declared.span);
        }
        let initial = declarator
            .find(Rule::expression)
            .and_then(|value| self.initial_value(value, declared))
            .unwrap_or(declared.ty.zero());
        let storage = if modifiers.is_static {
            let name = Name { symbol: self.qualified(owner, declared.name, ""), span: declared.span };
            let value = Kind::from(initial).at(declared.span);
            layout.statics.push(Expr::declare(name, Some(value), Timing::WhenReached, declared.span));
            Storage::Static(name.symbol)
        } else {
            layout.shape.names.push(self.program.intern(declared.name));
            layout.shape.initial.push(initial);
            Storage::Instance(layout.shape.names.len() as u32 - 1)
        };
        let info = MemberInfo { declared, owner, access: modifiers.access, storage };
        self.note_member(info, declarator, None, None);
        self.classes.0[owner.0].fields.insert(declared.name, info);
    }

    /// Only constants are taken, since for them the order of initialisation cannot matter.
    fn initial_value(&mut self, value: Node<'t>, field: Declaration) -> Option<Constant> {
        let needs_context = |(node, _): (Node, usize)| matches!(node.rule(), Rule::name | Rule::kw_this | Rule::kw_new);
        let reported = self.problems.len();
        let constant = (!value.descendants().any(needs_context)).then(|| {
            let typed = self.expression(value);
            self.convert(typed, field.ty, Some(field)).constant(Integers::I32)
        });
        if constant.flatten().is_none() && self.problems.len() == reported && !field.ty.is_unknown() {
            self.unsupported(value.span(), "field initializers that are not constants", "assign the field in a method");
        }
        constant.flatten()
    }

    fn declare_method(
        &mut self,
        node: Node<'t>,
        (result, written): (Type, Span),
        modifiers: Modifiers,
        layout: &mut Layout,
    ) {
        let (owner, name) = (layout.class, node.get(Rule::name));
        let global = self.qualified(owner, name.text(), "()");
        let inherited = self.inherited(owner, name.text());
        let table = &mut layout.shape.methods;
        let storage = match inherited.as_ref().map(|method| method.info.storage) {
            _ if modifiers.is_static => Storage::Static(global),
            Some(Storage::Instance(slot)) => {
                table[slot as usize] = global;
                Storage::Instance(slot)
            }
            _ => {
                table.push(global);
                Storage::Instance(table.len() as u32 - 1)
            }
        };
        let declared = Declaration { name: name.text(), ty: result, span: name.span(), written };
        let parameters =
            node.get(Rule::parameters).all(Rule::parameter).map(|node| self.parameter(node, name.text())).collect();
        let info = MemberInfo { declared, owner, access: modifiers.access, storage };
        let method = Method { info, parameters, global, body: node.get(Rule::block) };
        self.note_member(info, node, Some(&method.parameters), inherited.as_ref().map(|old| old.info.declared.span));
        match self.classes[owner].methods.get(name.text()).cloned() {
            Some(first) if same_parameters(&method, &first) => {
                self.duplicate("method", name.text(), name.span(), first.info.declared.span);
            }
            Some(first) => {
                self.overloading(&method, &first);
                // Calls of either would otherwise be reported too.
                self.classes.0[owner.0].methods[name.text()].info.declared.ty = Type::UNKNOWN;
            }
            None => {
                match &inherited {
                    Some(inherited) => self.check_override(&method, inherited),
                    None => self.check_against_object(&method),
                }
                self.classes.0[owner.0].methods.insert(name.text(), method);
            }
        }
    }

    fn parameter(&mut self, node: Node<'t>, method: &str) -> Declaration<'t> {
        let written = node.get(Rule::type_name);
        let ellipsis = node.find(Rule::ellipsis);
        let brackets = written.all(Rule::dimension).chain(node.all(Rule::dimension)).chain(ellipsis).count();
        if method == "main" && written.first().text() == "String" && brackets == 1 {
            return Declaration { ty: Type::ARGUMENTS, ..self.declaration(written, Type::STRING, node) };
        }
        let ty = match ellipsis {
            Some(dots) => self.unsupported(dots.span(), "variable argument lists", "pass an array").ty,
            None => self.written_type(written, written.first()),
        };
        self.declaration(written, ty, node)
    }

    /// A global's name that no variable can have.
    pub fn qualified(&mut self, class: ClassId, member: &str, suffix: &str) -> Symbol {
        self.program.intern(&format!("{}.{member}{suffix}", self.classes[class].name.text()))
    }
}
