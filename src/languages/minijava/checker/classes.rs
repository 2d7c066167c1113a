//! Reads the declarations of classes, fields and methods, and lays out their objects.

use super::types::{Access, Class, ClassId, Declaration, Finality, MemberInfo, Method, Storage, Type};
use super::{Checker, Declared, Node, Rule, initializer_of, is_like_main};
use crate::diagnostics::{Change, Code, Diag};
use crate::ids::{ShapeId, Symbol};
use crate::program::Shape;
use crate::source::Span;

#[derive(Clone, Copy)]
struct Modifiers<'t> {
    access: Access,
    static_word: Option<Node<'t>>,
    final_word: Option<Node<'t>>,
}

/// A class whose members are being read.
struct Layout {
    class: ClassId,
    shape: Shape,
}

impl<'t> Checker<'t, '_> {
    pub fn declare_classes(&mut self, items: impl Iterator<Item = Node<'t>>) {
        for node in items {
            match node.rule() {
                Rule::class => self.declare_class(node),
                Rule::class_body => self.diags.push(
                    Diag::new(Code::UnexpectedToken, "expected `class`, found `{`")
                        .label(node.first().span(), "expected `class`")
                        .help("write `class Name` before the brace"),
                ),
                _ => {}
            }
        }
    }

    fn declare_class(&mut self, node: Node<'t>) {
        let name = node.get(Rule::name);
        self.rejects_generic_declaration(node);
        if ["var", "yield", "record", "sealed", "permits"].contains(&name.text()) {
            let diag = Diag::new(Code::UnexpectedToken, format!("a class cannot be named `{}`", name.text()));
            self.diags.push(diag.label(name.span(), "Java keeps this word").help("give it another name"));
        }
        self.modifiers(node);
        if let Some(word) =
            node.get(Rule::modifiers).children().find(|word| !matches!(word.rule(), Rule::kw_public | Rule::kw_final))
        {
            self.bad_modifier(word, "a class can only be `public` or `final`");
        }
        if let Some(first) = self.classes.0.get(name.text()) {
            return self.duplicate(Declared::Class, name.text(), name.span(), first.name.span());
        }
        let (parent, fields, methods, constructors, initializers, is_partly_known, constructs, initializes) =
            Default::default();
        let shape = ShapeId::NONE;
        let class = Class {
            node,
            name,
            parent,
            fields,
            methods,
            constructors,
            initializers,
            shape,
            is_partly_known,
            constructs,
            initializes,
        };
        self.classes.0.insert(name.text(), class);
    }

    fn modifiers(&mut self, owner: Node<'t>) -> Modifiers<'t> {
        let mut modifiers = Modifiers { access: Access::Package, static_word: None, final_word: None };
        for word in owner.get(Rule::modifiers).children() {
            let is_repeat = match word.rule() {
                Rule::kw_static => modifiers.static_word.replace(word).is_some(),
                Rule::kw_final => modifiers.final_word.replace(word).is_some(),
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
                self.bad_modifier(word, "write each once, and one of `public`, `protected` and `private`");
            }
        }
        modifiers
    }

    fn bad_modifier(&mut self, word: Node, help: &'static str) {
        let diag = Diag::new(Code::UnexpectedToken, format!("`{}` is not allowed here", word.text()));
        self.diags.push(diag.label(word.span(), "remove this").help(help));
    }

    /// The class's parent must have been done already: its slots come first.
    pub fn declare_members(&mut self, class: ClassId) {
        let Class { node, name, parent, .. } = self.classes[class];
        let mut shape = Shape { owner: Some(self.program.intern(name.text())), ..Shape::default() };
        if let Some(parent) = parent.map(|parent| self.classes[parent].shape) {
            let Shape { names, methods, .. } = self.program.shape(parent);
            (shape.names, shape.methods) = (names.clone(), methods.clone());
            shape.parent = Some(parent);
        }
        let mut layout = Layout { class, shape };
        for member in node.get(Rule::class_body).all(Rule::member) {
            self.declare_member(member, &mut layout);
        }
        if self.classes[class].constructors.is_empty() {
            let implied = self.new_constructor(class, name, Access::Public, Vec::new(), None);
            self.classes.0[class.0].constructors.push(implied);
        }
        self.classes.0[class.0].shape = self.program.add_shape(layout.shape);
    }

    fn declare_member(&mut self, member: Node<'t>, layout: &mut Layout) {
        let modifiers = self.modifiers(member);
        if let Some(constructor) = member.find(Rule::constructor) {
            return self.constructor(constructor, modifiers, layout);
        }
        let Some(written) = member.find(Rule::type_name) else {
            let help = "give each field its value where it is declared, or in a constructor";
            self.unsupported(member.get(Rule::block).first().span(), "initializer blocks", help);
            return;
        };
        let ty = match self.rejects_generic_declaration(member) {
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

    fn constructor(&mut self, node: Node<'t>, modifiers: Modifiers<'t>, layout: &mut Layout) {
        let (name, class) = (node.first(), layout.class);
        let own_name = self.classes[class].name;
        if name.text() != own_name.text() {
            let diag = Diag::new(Code::UnexpectedToken, "expected a type before the method's name")
                .label(name.span(), "no result type")
                .help("write the type of what it returns, or `void` if that is nothing; a constructor has the name of its class");
            let near = self.spelling_suggestions(name, [own_name.text()]);
            self.diags.push(match near.is_empty() {
                _ if matches!(name.text(), "constructor" | "init" | "__init__") => diag
                    .help("a constructor has the name of its class")
                    .fix([Change::replace(name.span(), own_name.text())]),
                true => self.with_each_type(diag, |ty| Change::before(name.span(), format!("{ty} "))),
                false => diag.with_spelling_suggestions(near),
            });
            self.classes.0[class.0].is_partly_known = true;
            return self.declare_method(node, (Type::UNKNOWN, name.span().part(0, 0)), modifiers, layout);
        }
        if let Some(word) = modifiers.static_word.or(modifiers.final_word) {
            self.bad_modifier(word, "a constructor can only be `public`, `protected` or `private`");
        }
        let parameters = self.parameters(node);
        let constructor = self.new_constructor(class, name, modifiers.access, parameters, node.find(Rule::block));
        self.note_member(constructor.info, node, Some(&constructor.parameters), Some(own_name.span()));
        match self.classes[class].constructors.iter().find(|other| other.has_parameters_of(&constructor)) {
            Some(first) => self.duplicate(Declared::Constructor, name.text(), name.span(), first.info.declared.span),
            None => self.classes.0[class.0].constructors.push(constructor),
        }
    }

    fn new_constructor(
        &mut self,
        owner: ClassId,
        name: Node<'t>,
        access: Access,
        parameters: Vec<Declaration<'t>>,
        body: Option<Node<'t>>,
    ) -> Method<'t> {
        let (span, finality) = (name.span(), Finality::Changeable);
        let declared = Declaration { name: name.text(), ty: Type::VOID, span, written: span.part(0, 0), finality };
        let global = self.qualified(owner, "new", &self.types_of(&parameters));
        Method { info: MemberInfo { declared, owner, access, storage: Storage::Instance(0) }, parameters, global, body }
    }

    fn declare_field(
        &mut self,
        declared: Declaration<'t>,
        declarator: Node<'t>,
        modifiers: Modifiers,
        layout: &mut Layout,
    ) {
        let (owner, value) = (layout.class, initializer_of(declarator));
        if let Some(first) = self.classes[owner].fields.get(declared.name) {
            return self.duplicate(Declared::Field, declared.name, declared.span, first.declared.span);
        }
        let storage = if modifiers.static_word.is_some() {
            Storage::Static(self.qualified(owner, declared.name, ""))
        } else {
            layout.shape.names.push(self.program.intern(declared.name));
            Storage::Instance(layout.shape.names.len() as u32 - 1)
        };
        let declared = Declaration { finality: Finality::of(modifiers.final_word, value.is_some()), ..declared };
        let info = MemberInfo { declared, owner, access: modifiers.access, storage };
        self.note_member(info, declarator, None, None);
        self.possible_constants.extend(modifiers.final_word.and(value).map(|value| (declared.span, value)));
        self.classes.0[owner.0].initializers.extend(value.map(|value| (declared.name, value)));
        self.classes.0[owner.0].fields.insert(declared.name, info);
    }

    fn declare_method(
        &mut self,
        node: Node<'t>,
        (ty, written): (Type, Span),
        modifiers: Modifiers,
        layout: &mut Layout,
    ) {
        let (owner, name, parameters) = (layout.class, node.get(Rule::name), self.parameters(node));
        let is_overload = self.classes[owner].methods.contains_key(name.text());
        let global = self.qualified(owner, name.text(), &self.types_of(if is_overload { &parameters } else { &[] }));
        let global =
            if is_overload && parameters.is_empty() { self.qualified(owner, name.text(), "(void)") } else { global };
        let finality = Finality::of(modifiers.final_word, true);
        let declared = Declaration { name: name.text(), ty, span: name.span(), written, finality };
        let info = MemberInfo { declared, owner, access: modifiers.access, storage: Storage::Static(global) };
        let mut method = Method { info, parameters, global, body: node.find(Rule::block) };
        let mut namesakes = self.classes[owner].methods.get(name.text()).into_iter().flatten();
        if let Some(first) = namesakes.find(|other| other.has_parameters_of(&method)) {
            return self.duplicate(Declared::Method, name.text(), name.span(), first.info.declared.span);
        }
        let inherited = self.inherited(&method);
        if modifiers.static_word.is_none() {
            let table = &mut layout.shape.methods;
            let slot = match inherited.as_ref().map(|method| method.info.storage) {
                Some(Storage::Instance(slot)) => slot as usize,
                _ => table.len(),
            };
            self.overridden.extend(table.get(slot));
            table.resize(table.len().max(slot + 1), global);
            (table[slot], method.info.storage) = (global, Storage::Instance(slot as u32));
        }
        self.note_member(
            method.info,
            node,
            Some(&method.parameters),
            inherited.as_ref().map(|old| old.info.declared.span),
        );
        match &inherited {
            Some(inherited) => self.check_override(&method, inherited),
            None => self.check_against_object(&method),
        }
        self.classes.0[owner.0].methods.entry(name.text()).or_default().push(method);
    }

    fn types_of(&self, parameters: &[Declaration]) -> String {
        format!(
            "({})",
            Vec::from_iter(parameters.iter().map(|parameter| self.classes.written(parameter.ty))).join(", ")
        )
    }

    fn parameters(&mut self, method: Node<'t>) -> Vec<Declaration<'t>> {
        let each = method.get(Rule::parameters).all(Rule::parameter).map(|node| Declaration {
            finality: Finality::of(node.find(Rule::kw_final), true),
            ..self.parameter(node, method.first().text())
        });
        each.collect()
    }

    fn parameter(&mut self, node: Node<'t>, method: &str) -> Declaration<'t> {
        let written = node.get(Rule::type_name);
        let ellipsis = node.find(Rule::ellipsis);
        let brackets = written.all(Rule::dimension).chain(node.all(Rule::dimension)).chain(ellipsis).count();
        if is_like_main(method) && written.first().text() == "String" && brackets == 1 {
            return Declaration { ty: Type::ARGUMENTS, ..self.declaration(written, Type::STRING, node) };
        }
        let ty = match ellipsis {
            Some(dots) => self.unsupported(dots.span(), "variable argument lists", "pass an array").ty,
            None => self.written_type(written, written.first()),
        };
        self.declaration(written, ty, node)
    }

    /// The name of the global that holds a static member or a method. No variable in a program can have it.
    pub fn qualified(&mut self, class: ClassId, member: &str, suffix: &str) -> Symbol {
        self.program.intern(&format!("{}.{member}{suffix}", self.classes[class].name.text()))
    }
}
