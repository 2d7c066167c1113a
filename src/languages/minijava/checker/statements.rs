//! Checks and lowers method bodies and their statements.

use super::flow::{self, Blank, Finals};
use super::types::{Access, Declaration, Finality, Method, Type};
use super::{Checker, Declared, Form, Node, Rule, Site, initializer_of};
use crate::arithmetic::Integers;
use crate::ast::{Expr, Function, FunctionKind, Kind, Name};
use crate::diagnostics::{Change, Code, Diag, words};
use crate::ids::Symbol;
use crate::index::Role;
use crate::source::Span;
use crate::stack;

impl<'t> Checker<'t, '_> {
    /// The statement that defines the method's function.
    pub fn method_body(&mut self, method: &Method<'t>) -> Expr {
        let (declared, reported) = (method.info.declared, self.mistakes());
        let parameters = self.enter(method);
        let mut statements = method.body.map(|body| self.statements(body, 0)).unwrap_or_default();
        let end = method.body.map_or(declared.span, |body| body.get(Rule::close_brace).span());
        match self.check_flow(&statements, &[], Some(end), reported) {
            Some(true) if declared.ty == Type::VOID => statements.push(Kind::Return(None).at(end)),
            Some(true) if !declared.ty.is_unknown() => {
                let diag = Diag::new(
                    Code::MissingReturn,
                    format!("{} can end without returning a value", words::code(declared.name)),
                )
                .label(end, "this end can be reached")
                .help("add a `return` at the end");
                self.diags.push(self.with_declaration(diag, Some(declared)));
            }
            _ => {}
        }
        // Java initializes the class after it has evaluated the arguments.
        if method.info.is_static()
            && method.info.access != Access::Private
            && self.main_class != Some(method.info.owner)
        {
            statements.splice(..0, self.initialize(method.info.owner, declared.span));
        }
        let name = self.qualified(method.info.owner, declared.name, "");
        self.define(method, name, parameters, statements)
    }

    /// Enters the body of a method or constructor, and returns its parameters. An instance method's object comes first.
    pub fn enter(&mut self, method: &Method<'t>) -> Vec<Name> {
        (self.method, self.site, self.scope_end) =
            (Some(method.info), Site::Method, method.body.map_or(0, |body| body.span().end));
        self.locals.clear();
        self.past_locals = Default::default();
        let this = Name { symbol: self.program.intern("this"), span: method.info.declared.span };
        let mut parameters = Vec::from_iter((!method.info.is_static()).then_some(this));
        for &parameter in &method.parameters {
            let is_new = !self.locals.contains_key(parameter.name);
            let name = self.declare_local(parameter, Role::Parameter);
            parameters.extend(is_new.then_some(name));
        }
        parameters
    }

    /// Runs flow analysis, and returns whether the end can be reached. It is skipped if errors have been found since
    /// the count `reported`, because their placeholders would cause cascading errors.
    pub fn check_flow(&mut self, body: &[Expr], blanks: &[Blank], end: Option<Span>, reported: usize) -> Option<bool> {
        let finals = Finals { locals: &self.blank_locals, fields: blanks, end };
        (self.mistakes() == reported).then(|| flow::check(body, finals, self.program, &mut self.diags))
    }

    /// The statement that defines a method's function. Backtraces call it `name`.
    pub fn define(&mut self, method: &Method, name: Symbol, parameters: Vec<Name>, statements: Vec<Expr>) -> Expr {
        let place = method.info.declared.span;
        let span = method.body.map_or(place, |body| place.to(body.span()));
        let name = Some(Name { symbol: name, span: place });
        let function = Function {
            name,
            parameters,
            body: statements,
            optional: Default::default(),
            kind: FunctionKind::Function,
            heading: place,
        };
        Expr::declare_function(Name { symbol: method.global, span: place }, function, span)
    }

    pub fn declare_local(&mut self, declared: Declaration<'t>, role: Role) -> Name {
        self.note_local(declared, role);
        self.past_locals.insert(declared.name, declared.span);
        match self.locals.get(declared.name) {
            Some(first) => self.duplicate(Declared::Variable, declared.name, declared.span, first.span),
            None => _ = self.locals.insert(declared.name, declared),
        }
        Name { symbol: self.program.intern(declared.name), span: declared.span }
    }

    /// Lowers the statements of a block, leaving out the first `skipped`.
    pub fn statements(&mut self, block: Node<'t>, skipped: usize) -> Vec<Expr> {
        let outer = self.locals.len();
        let mut statements = Vec::new();
        for node in block.all(Rule::statement).skip(skipped) {
            self.scope_end = block.span().end;
            match node.first().rule() {
                Rule::local_declaration => self.local_declaration(node.first(), &mut statements),
                _ => statements.push(self.statement(node)),
            }
        }
        self.locals.truncate(outer);
        statements
    }

    pub fn local_declaration(&mut self, node: Node<'t>, statements: &mut Vec<Expr>) {
        let written = node.get(Rule::type_name);
        let ty = self.written_type(written, written.first());
        for (index, declarator) in node.all(Rule::declarator).enumerate() {
            let span = if index == 0 { written.span().to(declarator.span()) } else { declarator.span() };
            let source = initializer_of(declarator);
            let finality = Finality::of(node.find(Rule::kw_final), source.is_some());
            let declared = Declaration { finality, ..self.declaration(written, ty, declarator) };
            let mut name = self.declare_local(declared, Role::Variable);
            self.blank_locals.extend((finality == Finality::Blank).then_some(declared.span));
            let value = source.map(|source| self.initializer(source, declared));
            let constant = value.as_ref().filter(|_| finality == Finality::Fixed && !declared.ty.is_reference());
            if let Some(constant) = constant.and_then(|value| value.constant(Integers::I32)) {
                self.locals[declared.name].finality = Finality::Constant(constant);
                // Each use has become the constant, so the variable is renamed to avoid a warning that it is unused.
                name.symbol = self.program.intern(&format!("final {}", declared.name));
            }
            // In Java a variable is in scope in its own initialiser; in our tree it is not.
            let is_own = |(part, _): (Node, usize)| part.rule() == Rule::name && part.text() == declared.name;
            match value {
                Some(value) if source.is_some_and(|source| source.descendants().any(is_own)) => {
                    statements.push(Expr::declare(name, None, name.span));
                    statements.push(Expr::assign(Expr::variable(name), value));
                }
                value => statements.push(Expr::declare(name, value, span)),
            }
        }
    }

    pub fn statement(&mut self, statement: Node<'t>) -> Expr {
        let node = statement.first();
        let span = node.span();
        stack::with_room(|| match node.rule() {
            Rule::block => Expr::block(self.statements(node, 0), span),
            Rule::empty_statement => Expr::block(Vec::new(), span),
            Rule::if_statement => self.branches(node),
            Rule::while_statement => self.while_loop(node),
            Rule::do_statement => self.do_loop(node),
            Rule::for_statement => self.for_loop(node),
            Rule::break_statement | Rule::continue_statement => {
                let jump = if node.rule() == Rule::break_statement { Kind::Break } else { Kind::Continue };
                jump.at(node.first().span())
            }
            Rule::return_statement => self.return_statement(node),
            Rule::local_declaration => {
                let diag =
                    Diag::new(Code::NotAStatement, "a declaration cannot be the whole body of `if`, `else` or a loop")
                        .label(span, "this variable could never be used")
                        .help("put braces around it");
                self.reject(diag).expr
            }
            _ => self.action(node),
        })
    }

    pub fn action(&mut self, node: Node<'t>) -> Expr {
        let typed = self.expression(node);
        if typed.form != Form::Action && !typed.ty.is_unknown() {
            let diag = Diag::new(Code::NotAStatement, "this is a value, not a statement")
                .label(node.span(), "nothing is done with it")
                .help("a statement assigns, calls a method, or uses `++`, `--` or `new`");
            let is_result = self.method.is_some_and(|method| self.classes.is_subtype(typed.ty, method.declared.ty));
            let diag = diag.guess(is_result.then(|| Change::before(node.span(), "return ")));
            self.diags.push(diag);
        }
        typed.expr
    }

    pub fn condition(&mut self, node: Node<'t>) -> Expr {
        let reported = self.diags.len();
        let typed = self.expression(node);
        // `a = b && c` assigns all of `b && c`, so its errors would not name the cause.
        let assigns = node.all(Rule::operator).find(|operator| operator.first().rule() == Rule::equals);
        if let Some(symbol) = assigns.filter(|_| self.diags.len() > reported && typed.ty.is_number())
            && self.diags[reported..].iter().all(|diag| diag.code == Code::TypeMismatch)
        {
            self.diags.truncate(reported);
            let diag = Diag::new(Code::TypeMismatch, "mismatched types: expected `boolean`, found an assignment")
                .label(symbol.span(), "this assigns")
                .help("`=` assigns; write `==` to compare");
            return self.reject(diag.fix([Change::replace(symbol.span(), "==")])).expr;
        }
        self.convert(typed, Type::BOOLEAN, None)
    }

    fn branches(&mut self, node: Node<'t>) -> Expr {
        let conditions: Vec<Expr> = node.all(Rule::expression).map(|test| self.condition(test)).collect();
        let mut bodies: Vec<Expr> = node.all(Rule::statement).map(|body| self.statement(body)).collect();
        let mut chain = if bodies.len() > conditions.len() { bodies.pop() } else { None };
        let keywords: Vec<Node> = node.all(Rule::kw_if).collect();
        for ((condition, then), keyword) in conditions.into_iter().zip(bodies).zip(keywords).rev() {
            chain = Some(Expr::branch(condition, then, chain, keyword.span().to(node.span().after())));
        }
        chain.expect("the grammar requires one branch")
    }

    fn return_statement(&mut self, node: Node<'t>) -> Expr {
        let declared = self.method.map(|method| method.declared);
        let wanted = declared.map_or(Type::UNKNOWN, |method| method.ty);
        let (place, message, help) = match node.find(Rule::expression) {
            Some(value) if wanted != Type::VOID => {
                let typed = self.expression(value);
                return Kind::Return(Some(Box::new(self.convert(typed, wanted, declared)))).at(node.span());
            }
            None if wanted == Type::VOID || wanted.is_unknown() => {
                return Kind::Return(self.implied_result(node.span())).at(node.span());
            }
            Some(value) if self.site == Site::Constructor => {
                (value.span(), "a constructor cannot return a value", "write `return;`")
            }
            Some(value) => {
                (value.span(), "a `void` method cannot return a value", "write `return;`, or change the method's type")
            }
            None => (node.span(), "this method must return a value", "write the value after `return`"),
        };
        let diag = Diag::new(Code::TypeMismatch, format!("mismatched types: {message}"))
            .label(place, "returned here")
            .help(help);
        let given = node.find(Rule::expression).map(|value| self.expression(value).ty).filter(|ty| !ty.is_unknown());
        let given = given.filter(|_| self.implied_result(place).is_none());
        let diag = diag
            .guess(declared.zip(given).map(|(method, ty)| Change::replace(method.written, self.classes.written(ty))));
        self.reject(self.with_declaration(diag, declared)).expr
    }
}
