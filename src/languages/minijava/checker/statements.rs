//! Checks and lowers method bodies and their statements.

use super::types::{Declaration, Method, Storage, Type};
use super::{Checker, Form, Node, Rule, flow};
use crate::ast::{Block, Expr, Function, Kind, Name, Origin, Role, Timing, While};
use crate::diagnostics::{Change, Code, Problem, words};
use crate::stack;

impl<'t> Checker<'t, '_> {
    /// The statement that defines the method's function. An object is its first argument.
    pub fn method_body(&mut self, method: &Method<'t>) -> Expr {
        let declared = method.info.declared;
        let reported = self.mistakes();
        self.method = Some(method.info);
        self.locals.clear();
        self.scope_end = method.body.span().end;
        let mut parameters = Vec::new();
        if let Storage::Instance(_) = method.info.storage {
            parameters.push(Name { symbol: self.program.intern("this"), span: declared.span });
        }
        for &parameter in &method.parameters {
            let is_new = !self.locals.contains_key(parameter.name);
            let name = self.declare_local(parameter, Role::Parameter);
            parameters.extend(is_new.then_some(name));
        }
        let mut statements = self.statements(method.body);
        // A body with errors has holes, in which flow analysis would see mistakes that are not there.
        if self.mistakes() == reported {
            let end = method.body.get(Rule::close_brace).span();
            let reaches_end = flow::check(&statements, self.program, &mut self.problems);
            if reaches_end && declared.ty == Type::VOID {
                statements.push(Kind::Return(None).at(end));
            } else if reaches_end && !declared.ty.is_unknown() {
                let problem = Problem::new(
                    Code::MissingReturn,
                    format!("{} can end without returning a value", words::code(declared.name)),
                )
                .label(end, "this end can be reached")
                .help("add a `return` at the end");
                self.problems.push(self.with_declaration(problem, Some(declared)));
            }
        }
        let span = declared.span.to(method.body.span());
        let name = Name { symbol: self.qualified(method.info.owner, declared.name, ""), span: declared.span };
        let function = Function::new(Some(name), Block::new(parameters, statements), Origin::Function, declared.span);
        Expr::declare(Name { symbol: method.global, ..name }, Some(function.at(span)), Timing::Hoisted, span)
    }

    fn declare_local(&mut self, declared: Declaration<'t>, role: Role) -> Name {
        self.note_local(declared, role);
        match self.locals.get(declared.name) {
            Some(first) => self.duplicate("variable", declared.name, declared.span, first.span),
            None => _ = self.locals.insert(declared.name, declared),
        }
        Name { symbol: self.program.intern(declared.name), span: declared.span }
    }

    fn statements(&mut self, block: Node<'t>) -> Vec<Expr> {
        let outer = self.locals.len();
        let mut statements = Vec::new();
        for node in block.all(Rule::statement) {
            self.scope_end = block.span().end;
            match node.first().rule() {
                Rule::local_declaration => self.local_declaration(node.first(), &mut statements),
                _ => statements.push(self.statement(node)),
            }
        }
        self.locals.truncate(outer);
        statements
    }

    fn local_declaration(&mut self, node: Node<'t>, statements: &mut Vec<Expr>) {
        let written = node.get(Rule::type_name);
        let ty = self.written_type(written, written.first());
        for (index, declarator) in node.all(Rule::declarator).enumerate() {
            let span = if index == 0 { written.span().to(declarator.span()) } else { declarator.span() };
            let declared = self.declaration(written, ty, declarator);
            let name = self.declare_local(declared, Role::Variable);
            let source = declarator.find(Rule::expression);
            let value = source.map(|source| {
                let typed = self.expression(source);
                self.convert(typed, declared.ty, Some(declared))
            });
            // In Java a variable is in scope in its own initialiser; in our tree it is not.
            let is_own = |(part, _): (Node, usize)| part.rule() == Rule::name && part.text() == declared.name;
            match value {
                Some(value) if source.is_some_and(|source| source.descendants().any(is_own)) => {
                    statements.push(Expr::declare(name, None, Timing::WhenReached, name.span));
                    statements.push(Expr::assign(Expr::variable(name), value));
                }
                value => statements.push(Expr::declare(name, value, Timing::WhenReached, span)),
            }
        }
    }

    fn statement(&mut self, statement: Node<'t>) -> Expr {
        let node = statement.first();
        let span = node.span();
        stack::with_room(|| match node.rule() {
            Rule::block => Expr::block(self.statements(node), span),
            Rule::empty_statement => Expr::block(Vec::new(), span),
            Rule::if_statement => self.branches(node),
            Rule::while_statement => {
                let condition = self.condition(node.get(Rule::expression));
                let body = self.statement(node.get(Rule::statement));
                Kind::While(Box::new(While { condition, body, step: None })).at(span)
            }
            Rule::for_statement => self.for_loop(node),
            Rule::break_statement | Rule::continue_statement => {
                let jump = if node.rule() == Rule::break_statement { Kind::Break } else { Kind::Continue };
                jump.at(node.first().span())
            }
            Rule::return_statement => self.return_statement(node),
            Rule::local_declaration => {
                let problem = Problem::new(
                    Code::NotAStatement,
                    "a declaration cannot be the whole body of `if`, `else` or a loop",
                )
                .label(span, "this variable could never be used")
                .help("put braces around it");
                self.reject(problem).expr
            }
            _ => self.action(node),
        })
    }

    fn action(&mut self, node: Node<'t>) -> Expr {
        let typed = self.expression(node);
        if typed.form != Form::Action && !typed.ty.is_unknown() {
            let problem = Problem::new(Code::NotAStatement, "this is a value, not a statement")
                .label(node.span(), "nothing is done with it")
                .help("a statement assigns, calls a method, or uses `++`, `--` or `new`");
            let is_result = self.method.is_some_and(|method| self.classes.is_subtype(typed.ty, method.declared.ty));
            let problem = problem.guess(is_result.then(|| Change::before(node.span(), "return ")));
            self.problems.push(problem);
        }
        typed.expr
    }

    fn condition(&mut self, node: Node<'t>) -> Expr {
        let reported = self.problems.len();
        let typed = self.expression(node);
        // `a = b && c` assigns all of `b && c`, so its errors would not name the cause.
        let assigns = node.all(Rule::operator).find(|operator| operator.first().rule() == Rule::equals);
        if let Some(sign) = assigns.filter(|_| self.problems.len() > reported && typed.ty.is_number())
            && self.problems[reported..].iter().all(|problem| problem.code == Code::TypeMismatch)
        {
            self.problems.truncate(reported);
            let problem = Problem::new(Code::TypeMismatch, "mismatched types: expected `boolean`, found an assignment")
                .label(sign.span(), "this assigns")
                .help("`=` assigns; write `==` to compare");
            return self.reject(problem.fix([Change::replace(sign.span(), "==")])).expr;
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

    fn for_loop(&mut self, node: Node<'t>) -> Expr {
        let outer = self.locals.len();
        let mut statements = Vec::new();
        self.scope_end = node.span().end;
        for start in node.get(Rule::for_start).children() {
            match start.rule() {
                Rule::local_declaration => self.local_declaration(start, &mut statements),
                Rule::expression => statements.push(self.action(start)),
                _ => {}
            }
        }
        let condition = match node.find(Rule::expression) {
            Some(test) => self.condition(test),
            None => Kind::Bool(true).at(node.first().span()),
        };
        let list = node.get(Rule::for_step);
        let steps: Vec<Expr> = list.all(Rule::expression).map(|step| self.action(step)).collect();
        let step = (!steps.is_empty()).then(|| Expr::block(steps, list.span()));
        let body = self.statement(node.get(Rule::statement));
        statements.push(Kind::While(Box::new(While { condition, body, step })).at(node.span()));
        self.locals.truncate(outer);
        Expr::block(statements, node.span())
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
                return Kind::Return(None).at(node.span());
            }
            Some(value) => {
                (value.span(), "a `void` method cannot return a value", "write `return;`, or change the method's type")
            }
            None => (node.span(), "this method must return a value", "write the value after `return`"),
        };
        let problem = Problem::new(Code::TypeMismatch, format!("mismatched types: {message}"))
            .label(place, "returned here")
            .help(help);
        let given = node.find(Rule::expression).map(|value| self.expression(value).ty).filter(|ty| !ty.is_unknown());
        let problem = problem
            .guess(declared.zip(given).map(|(method, ty)| Change::replace(method.written, self.classes.written(ty))));
        self.reject(self.with_declaration(problem, declared)).expr
    }
}
