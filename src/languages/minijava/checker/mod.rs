//! MiniJava's type checker, which lowers as it checks. This file has its state, its phases and its shared helpers.

mod arrays;
mod bits;
mod calls;
mod casts;
mod classes;
mod constructors;
mod expressions;
mod flow;
mod index;
mod inheritance;
mod initializers;
mod library;
mod literals;
mod loops;
mod members;
mod operators;
mod overloads;
mod statements;
mod types;

use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;

use super::builtins;
use super::grammar::{MiniJava, Node, Rule};
use super::vocabulary::outside_subset;
use crate::ast::{Expr, Kind, Literal, Name};
use crate::diagnostics::{
    Applicability, Change, Code, Diag, MAX_DIAGNOSTICS, Message, Suggestion, spelling_suggestions, words,
};
use crate::frontend::{FrontEnd, Lowered, Request, driver};
use crate::ids::Symbol;
use crate::program::Program;
use crate::source::{SourceFile, Span};
use types::{Access, Base, ClassId, Classes, Declaration, Finality, MemberInfo, Method, Type};

impl FrontEnd for MiniJava {
    fn lower(&self, file: &SourceFile, Request { program, interrupt, .. }: Request) -> Lowered {
        let mut trees = Vec::new();
        let parsed = driver::parse_items(self, file, interrupt, |tree| {
            trees.push(tree.into_pairs());
            Ok(())
        });
        if !parsed.diags.is_empty() {
            return parsed;
        }
        let trees: Vec<_> = trees.into_iter().map(|pairing| pairing.in_file(file)).collect();
        let items = trees.iter().map(|tree| tree.root().first());
        Checker::new(program).program(items, file.span(0..0))
    }
}

/// Classes that Java programs use without declaring them.
pub const LIBRARY_CLASSES: [&str; 12] = [
    "Object",
    "Math",
    "Integer",
    "Double",
    "Boolean",
    "Long",
    "Character",
    "StringBuilder",
    "String",
    "System",
    "Exception",
    "RuntimeException",
];

pub struct Checker<'t, 'p> {
    pub program: &'p mut Program,
    pub classes: Classes<'t>,
    pub diags: Vec<Diag>,
    /// For each unknown name, the position of its diagnostic in `diags`, so that later uses can join it.
    unknown_names: HashMap<Message, usize>,
    /// The globals of the methods that some subclass overrides.
    pub overridden: HashSet<Symbol>,
    /// The type variables of generic declarations. Those have been reported, so their uses are not.
    pub type_variables: HashSet<&'t str>,
    /// How many uses of unknown names have been met.
    mistakes: usize,
    /// The method, constructor or field whose code is being checked, and what kind of code that is.
    pub method: Option<MemberInfo<'t>>,
    pub site: Site,
    /// The initialisers of the `final` fields that may yet turn out to be constants, by the spans of their names.
    possible_constants: HashMap<Span, Node<'t>>,
    /// The locals that are `final` and declared without a value, by the spans of their names.
    blank_locals: HashSet<Span>,
    main_class: Option<ClassId>,
    /// Where the innermost block ends.
    pub scope_end: u32,
    /// The variables in scope, in the order declared.
    pub locals: IndexMap<&'t str, Declaration<'t>>,
    /// Where the method last declared each name, whether or not it is still in scope.
    pub past_locals: HashMap<&'t str, Span>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Site {
    Method,
    /// A constructor that starts with `this(...)` counts as a method, since it sets no `final` field.
    Constructor,
    /// The arguments of `this(...)` or `super(...)`, where there is no object yet.
    BeforeConstruction,
    Initializer,
}

/// A lowered expression and what the checker knows of it.
pub struct Typed<'t> {
    pub expr: Expr,
    pub ty: Type,
    pub form: Form,
    /// The variable, field or method that gives it its type.
    pub declared: Option<Declaration<'t>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Value,
    /// A variable, field or element that can be assigned.
    Variable,
    /// A `final` variable that can be given its value here.
    Blank,
    /// A `final` variable that cannot be assigned here.
    Final,
    /// An expression with a side effect, which may stand as a statement.
    Action,
}

impl Typed<'_> {
    pub fn value(expr: Expr, ty: Type) -> Self {
        Self { expr, ty, form: Form::Value, declared: None }
    }

    pub fn action(expr: Expr, ty: Type) -> Self {
        Self { form: Form::Action, ..Self::value(expr, ty) }
    }

    pub fn unknown(span: Span) -> Self {
        Self::action(Literal::None.at(span), Type::UNKNOWN)
    }
}

impl<'t, 'p> Checker<'t, 'p> {
    pub fn new(program: &'p mut Program) -> Self {
        let (classes, diags, unknown_names, possible_constants, blank_locals, locals) = Default::default();
        Self {
            program,
            classes,
            diags,
            unknown_names,
            mistakes: 0,
            overridden: HashSet::default(),
            type_variables: HashSet::default(),
            method: None,
            site: Site::Method,
            possible_constants,
            blank_locals,
            main_class: None,
            scope_end: 0,
            locals,
            past_locals: HashMap::default(),
        }
    }

    pub fn program(mut self, items: impl Iterator<Item = Node<'t>>, start: Span) -> Lowered {
        self.declare_classes(items);
        let order = self.link_classes();
        for &class in &order {
            self.note_class(class);
            self.declare_members(class);
        }
        let methods: Vec<Method> =
            self.classes.0.values().flat_map(|class| class.methods.values().flatten().cloned()).collect();
        let main = methods.iter().find(|method| is_main(method));
        self.main_class = main.map(|main| main.info.owner);
        let mut statements: Vec<Expr> = order.iter().flat_map(|&class| self.preset_fields(class)).collect();
        for &class in &order {
            statements.extend(self.class_initializer(class));
            statements.extend(self.constructors(class));
        }
        statements.extend(methods.iter().map(|method| self.method_body(method)));
        match main {
            Some(main) => statements.extend(self.start(main)),
            None if self.diags.is_empty() => self.diags.push(no_main(&methods, start)),
            None => {}
        }
        Lowered { statements, diags: self.diags, ..Lowered::default() }
    }

    fn start(&mut self, main: &Method) -> Vec<Expr> {
        let span = main.info.declared.span;
        let arguments = self.builtin_call(builtins::ARGUMENTS, Vec::new(), main.parameters[0].span);
        let call = Expr::call(Kind::Variable(main.global).at(span), vec![arguments], span);
        self.initialize(main.info.owner, span).into_iter().chain([call]).collect()
    }

    pub fn builtin_call(&mut self, name: &str, arguments: Vec<Expr>, span: Span) -> Expr {
        Expr::call(Kind::Variable(self.program.intern(name)).at(span), arguments, span)
    }

    /// Wraps `body` in a binding of `value` to a temporary variable that no program can name.
    pub fn holding(&mut self, name: &str, value: Expr, body: impl FnOnce(&mut Self, Expr) -> Expr) -> Expr {
        let name = Name { symbol: self.program.intern(name), span: value.span };
        let body = body(self, Expr::variable(name));
        let span = name.span.to(body.span);
        Expr::binding(name, value, body, span)
    }

    pub fn class(&self) -> Option<ClassId> {
        self.method.map(|method| method.owner)
    }

    /// Records a diagnostic, and returns a placeholder that causes no cascading errors.
    pub fn reject(&mut self, diag: Diag) -> Typed<'t> {
        let stand_in = Typed::unknown(diag.span().unwrap_or_default());
        self.diags.push(diag);
        stand_in
    }

    /// Spelling suggestions for an unknown name. Each search looks at every name, so there are none once more errors
    /// have been found than are shown.
    pub fn spelling_suggestions<'n>(&self, wrong: Node, names: impl IntoIterator<Item = &'n str>) -> Vec<Suggestion> {
        if self.diags.len() < 2 * MAX_DIAGNOSTICS {
            spelling_suggestions(wrong.span(), wrong.text(), names)
        } else {
            Vec::new()
        }
    }

    /// Records that a name means nothing here. All its uses share one diagnostic.
    pub fn reject_name(&mut self, diag: Diag) -> Typed<'t> {
        let span = diag.span().unwrap_or_default();
        match self.unknown_names.get(&diag.message) {
            Some(&first) => self.diags[first].also_at(span),
            None => {
                self.unknown_names.insert(diag.message.clone(), self.diags.len());
                self.diags.push(diag);
            }
        }
        self.mistakes += 1;
        Typed::unknown(span)
    }

    /// A placeholder for an expression whose type is unknown because of an error that is already reported.
    pub fn error_placeholder(&mut self, span: Span) -> Typed<'t> {
        self.mistakes += 1;
        Typed::unknown(span)
    }

    pub fn unsupported(&mut self, span: Span, feature: &str, help: &str) -> Typed<'t> {
        self.reject_name(outside_subset(span, feature, help))
    }

    /// Reports any generics in `node`, and returns whether there were some.
    pub fn rejects_generics(&mut self, node: Node) -> bool {
        let arguments = node.find(Rule::type_arguments);
        arguments
            .map(|list| {
                self.unsupported(
                    list.span(),
                    "generics",
                    "use an array, or write a class for the one type that you need",
                )
            })
            .is_some()
    }

    /// Reports a class or method that declares type variables, and returns whether it does.
    pub fn rejects_generic_declaration(&mut self, node: Node<'t>) -> bool {
        let list = node.find(Rule::type_arguments).map_or("", |list| list.text());
        self.type_variables.extend(list.split(['<', ',', '>']).filter_map(|part| part.split_whitespace().next()));
        self.rejects_generics(node)
    }

    /// The type that `node` starts with, with the `[]` that stand directly in `node`.
    pub fn written_type(&mut self, node: Node, word: Node) -> Type {
        let base = match word.rule() {
            _ if self.rejects_generics(node) => Base::Unknown,
            Rule::kw_int => Base::Int,
            Rule::kw_double => Base::Double,
            Rule::kw_boolean => Base::Boolean,
            Rule::kw_void => Base::Void,
            _ => self.class_type(word),
        };
        Type { base, dimensions: node.all(Rule::dimension).count() }
    }

    fn class_type(&mut self, name: Node) -> Base {
        let text = name.text();
        if let Some(class) = self.classes.named(text) {
            self.note_use(name, self.classes[class].name.span());
            return Base::Class(class);
        }
        if self.type_variables.contains(text) {
            self.error_placeholder(name.span());
        } else if LIBRARY_CLASSES.contains(&text) || text == "var" {
            self.unsupported(
                name.span(),
                &format!("the type `{text}`"),
                match text {
                    "String" => {
                        "no variable can hold a string; write it where it is printed, and join it there with `+`"
                    }
                    _ => "the types are `int`, `boolean`, `double`, your own classes, and arrays",
                },
            );
        } else {
            let known = self.classes.0.keys().copied().chain(["int", "boolean", "double", "void", "String"]);
            let diag = Diag::new(Code::UnknownClass, format!("cannot find the class {}", words::code(text)))
                .label(name.span(), "no such class")
                .help("declare it in this file");
            self.reject_name(match text {
                "bool" => diag.help("write `boolean`").fix([Change::replace(name.span(), "boolean")]),
                "let" | "const" | "auto" | "def" | "function" | "fn" => self
                    .with_each_type(diag.help("Java has a type here, and no keyword"), |ty| {
                        Change::replace(name.span(), ty)
                    }),
                _ => diag.with_spelling_suggestions(self.spelling_suggestions(name, known)),
            });
        }
        Base::Unknown
    }

    /// The variable that `declarator` names, after the type `base` written at `written`.
    pub fn declaration(&mut self, written: Node, base: Type, declarator: Node<'t>) -> Declaration<'t> {
        let name = declarator.get(Rule::name);
        let dimensions = base.dimensions + declarator.all(Rule::dimension).count();
        let ty = self.not_void(Type { dimensions, ..base }, written.span());
        Declaration {
            name: name.text(),
            ty,
            span: name.span(),
            written: written.span(),
            finality: Finality::Changeable,
        }
    }

    pub fn not_void(&mut self, ty: Type, span: Span) -> Type {
        if ty.base != Base::Void {
            return ty;
        }
        let diag = Diag::new(Code::TypeMismatch, "nothing can hold a `void`")
            .label(span, "not a type of value")
            .help("`void` is only for a method that returns nothing");
        self.reject(diag).ty
    }

    /// Suggests each of the common types. Validation then keeps the one that fits.
    pub fn with_each_type(&self, diag: Diag, change: impl Fn(&str) -> Change) -> Diag {
        let types = [("void", 1), ("int", 1), ("boolean", 1), ("double", 4), ("int[]", 1)];
        let types = types.into_iter().chain(self.classes.0.keys().take(5).map(|&class| (class, 1)));
        types.fold(diag, |diag, (ty, cost)| {
            diag.suggest(Suggestion::new([change(ty)], cost, Applicability::MachineApplicable))
        })
    }

    /// How many errors have been met, including the repeats that share a diagnostic.
    pub fn mistakes(&self) -> usize {
        self.diags.len() + self.mistakes
    }

    /// Marks the declaration that an error conflicts with.
    pub fn with_declaration(&self, diag: Diag, declared: Option<Declaration>) -> Diag {
        match declared {
            Some(Declaration { name, ty, span, .. }) if diag.labels.iter().all(|(marked, _)| *marked != span) => {
                diag.label(span, format!("{} is declared {} here", words::code(name), self.classes.spell(ty)))
            }
            _ => diag,
        }
    }

    pub fn duplicate(&mut self, what: Declared, name: &str, second: Span, first: Span) {
        let rename = "give one of them another name";
        let (what, help) = match what {
            Declared::Variable => {
                ("variable", "to give it a new value, leave out the type; or give one of them another name")
            }
            Declared::Method => ("method", "give one of them another name, or parameters of other types"),
            Declared::Constructor => ("constructor", "give one of them parameters of other types"),
            Declared::Class => ("class", rename),
            Declared::Field => ("field", rename),
        };
        let diag = Diag::new(Code::DuplicateName, format!("the {what} {} is already declared", words::code(name)))
            .label(second, "declared again here")
            .label(first, "first declared here")
            .help(help);
        self.diags.push(diag);
    }
}

#[derive(Clone, Copy)]
pub enum Declared {
    Class,
    Constructor,
    Field,
    Method,
    Variable,
}

fn is_main(method: &Method) -> bool {
    let MemberInfo { declared, access, .. } = method.info;
    (declared.name, declared.ty) == ("main", Type::VOID)
        && access == Access::Public
        && method.info.is_static()
        && method.parameters.iter().map(|parameter| parameter.ty).eq([Type::ARGUMENTS])
}

fn no_main(methods: &[Method], start: Span) -> Diag {
    let near = methods.iter().map(|method| method.info.declared).find(|declared| is_like_main(declared.name));
    let (place, text) = near.map_or((start, "in this file"), |near| (near.span, "this is not quite it"));
    Diag::new(Code::NoMain, "no class has a `main` method to run")
        .label(place, text)
        .help("declare `public static void main(String[] args)` in one class")
        .fix(near.filter(|near| near.name != "main").map(|near| Change::replace(near.span, "main")))
}

fn is_like_main(name: &str) -> bool {
    words::distance(name, "main").is_some_and(|typos| typos <= 1)
}

/// The expression or array that a declarator gives its variable.
fn initializer_of(declarator: Node) -> Option<Node> {
    declarator.find(Rule::expression).or(declarator.find(Rule::array_initializer))
}

/// The expression before the dot of a member access.
pub enum Receiver {
    Object(Expr),
    /// `this`, as an object of the parent class.
    Super(Expr),
    Class,
    /// There is no dot.
    Implied,
}

/// Evaluates `steps` and then `value`. Java evaluates the object before a static member, and then ignores it.
fn after(steps: impl IntoIterator<Item = Expr>, value: Expr) -> Expr {
    let (mut statements, span) = (Vec::from_iter(steps), value.span);
    if statements.is_empty() {
        return value;
    }
    statements.push(value);
    Expr::block(statements, span)
}
