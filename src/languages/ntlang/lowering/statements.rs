//! Lowers statements, blocks and functions.

use super::expansion::{Among, Author, NameRole};
use super::indexing::{take_binding, within_binding};
use super::{Lower, Lowering, Node};
use crate::arithmetic::{Integers, UnknownWord};
use crate::ast::{BinaryOp, Expr, For, Function, FunctionKind, Kind, List, Name, Try, Update, UpdateResult, While};
use crate::diagnostics::{Code, Diag, words};
use crate::ids::Namespace;
use crate::languages::ntlang::builtins::program::ADD_TEST;
use crate::languages::ntlang::holes::Hole;
use crate::languages::ntlang::role::{Role, Tier};
use crate::stack;

impl Lowering<'_> {
    pub fn statements(&mut self, parent: Node) -> Lower<Vec<Expr>> {
        let mut statements = Vec::with_capacity(parent.parts().count());
        parent.parts().try_for_each(|node| stack::with_room(|| self.push_statement(node, &mut statements)))?;
        Ok(statements)
    }

    /// A template or a hole may stand for several statements, which then share the scope around them.
    pub fn push_statement(&mut self, node: Node, statements: &mut Vec<Expr>) -> Lower<()> {
        match (self.lone_hole(node), node.unwrapped()) {
            (Some(hole), _) => statements.extend(self.fill_several(hole, Among::Statements)),
            (_, form) if form.role() == Role::Template => {
                statements.extend(self.expand(form, [None, None], form.span())?)
            }
            (_, form) if matches!(form.role(), Role::Wrapper | Role::Item) => {
                statements.append(&mut self.statements(form)?)
            }
            _ => statements.push(self.statement(node)?),
        }
        Ok(())
    }

    pub fn statement(&mut self, node: Node) -> Lower<Expr> {
        let span = node.span();
        Ok(match node.role() {
            Role::Statement => self.statement(node.only()?)?,
            Role::WordChoice => self.reject(
                Diag::new(Code::BadWord, "the word is chosen by the first statement")
                    .label(span, "too late")
                    .help("move it to the top of the file; a run has one word"),
            ),
            Role::SyntaxChoice => self.reject(
                Diag::new(Code::BadImport, "`syntax` stands among the first statements of a file")
                    .label(span, "too late")
                    .help("move it to the top; only `word` and comments may come before it"),
            ),
            Role::Import => self.reject(
                Diag::new(Code::BadImport, "`import` stands at the top level of a file")
                    .label(span, "inside something else")
                    .help("move it out of every block; files are loaded before the script runs"),
            ),
            Role::TestDefinition => self.reject(
                Diag::new(Code::UnexpectedToken, "a test stands at the top level of a file")
                    .label(span.part(0, words::first_word(node.text()).len()), "inside something else")
                    .help("move it out of every block, so that `ntlang test` can find it"),
            ),
            Role::VariableDefinition => {
                let [target, value] = node.exactly()?;
                let (target, value) = (self.target(target)?, self.expression(value)?);
                self.declaration(target, value, span)
            }
            Role::FunctionDefinition => {
                let [name, parameters, body] = node.exactly()?;
                // `fn $name.text(...)` in a template declares nothing.
                let is_only_a_name =
                    matches!(Hole::named(name.text()), Some(Hole::Named(path)) if path.property.is_some());
                let name = self.name(name, NameRole::Declared)?;
                let alias = self
                    .language
                    .exported_as
                    .get(self.program.name(name.symbol))
                    .filter(|_| matches!(self.author, Author::User));
                let shown = alias.map_or(name.symbol, |alias| self.program.intern_in(self.namespace, alias));
                let function = self.function(Some(Name { symbol: shown, ..name }), parameters, body, span)?;
                if is_only_a_name { function.at(span) } else { Expr::declare_function(name, function, span) }
            }
            Role::BitsDefinition => self.bits_definition(node)?,
            Role::LayoutDefinition => self.layout_definition(node)?,
            Role::While => {
                let [condition, body] = node.exactly()?;
                let (condition, body) = (self.expression(condition)?, self.expression(body)?);
                Kind::While(Box::new(While { condition, body, step: None })).at(span)
            }
            Role::For => self.for_loop(node)?,
            Role::Break => Kind::Break.at(span),
            Role::Continue => Kind::Continue.at(span),
            Role::Return if node.parts().next().is_none() => Kind::Return(None).at(span),
            Role::Return => Kind::Return(Some(Box::new(self.expression(node.only()?)?))).at(span),
            Role::ExpressionStatement => self.assignments(node)?,
            _ => self.expression(node)?,
        })
    }

    pub fn word_choice(&mut self, node: Node) -> Lower<()> {
        let [name] = node.exactly()?;
        match name.text().parse() {
            Ok(word) => self.stated_word = Some((word, node.span())),
            Err(unknown @ UnknownWord { .. }) => {
                let diag = Diag::new(Code::BadWord, format!("{} is not a word", words::code(name.text())));
                self.reject(diag.label(name.span(), "not a word").help(unknown.to_string()));
                // Any literal fits this type, which avoids cascading errors.
                self.stated_word = Some((Integers::BIG, node.span()));
            }
        }
        Ok(())
    }

    fn for_loop(&mut self, node: Node) -> Lower<Expr> {
        let parts = Vec::from_iter(node.parts());
        let Some((targets @ [_, ..], [iterable, body])) = parts.split_last_chunk() else {
            return Err(node.unknown_shape());
        };
        let mut items = targets.iter().map(|&target| self.target(target)).collect::<Lower<Vec<_>>>()?;
        let place = targets[0].span().to(targets[targets.len() - 1].span());
        let target = if items.len() == 1 { items.remove(0) } else { Kind::List(Box::new(List { items })).at(place) };
        let (iterable, mut statements) = (self.expression(*iterable)?, Vec::new());
        let variable = self.parameter(target, &mut statements);
        statements.append(&mut self.body(*body)?);
        Ok(Kind::For(Box::new(For { variable, iterable, body: statements })).at(node.span()))
    }

    pub fn body(&mut self, block: Node) -> Lower<Vec<Expr>> {
        self.statements(block.expect(Role::Block)?)
    }

    pub fn try_expression(&mut self, node: Node) -> Lower<Expr> {
        let (attempt, error, handler) = match node.exactly() {
            Ok([attempt, handler]) => (attempt, None, handler),
            Err(_) => {
                let [attempt, name, handler] = node.exactly()?;
                (attempt, Some(self.name(name, NameRole::Declared)?), handler)
            }
        };
        let guard = Try { attempt: self.expression(attempt)?, error, handler: self.body(handler)? };
        Ok(Kind::Try(Box::new(guard)).at(node.span()))
    }

    /// `test "name" { ... }`, which hands its block to the test runner.
    pub fn test_definition(&mut self, node: Node) -> Lower<Expr> {
        let [name, block] = node.exactly()?;
        let arguments = vec![self.expression(name)?, self.deferred_block(block)?];
        self.program.has_tests |= self.namespace == Namespace::MAIN;
        Ok(self.library_call(ADD_TEST, arguments, node.span()))
    }

    /// A block as a function with no parameters.
    fn deferred_block(&mut self, block: Node) -> Lower<Expr> {
        let (body, heading, kind) = (self.body(block)?, block.first().span(), FunctionKind::FormBlock);
        Ok(Function { name: None, parameters: Vec::new(), body, optional: Default::default(), kind, heading }
            .at(block.span()))
    }

    /// A form that the grammar added: its expressions are arguments, and so are its blocks.
    pub fn form(&mut self, node: Node) -> Lower<Expr> {
        let arguments = node.parts().map(|part| match part.role() {
            Role::Expression | Role::Template => self.expression(part),
            Role::Block => self.deferred_block(part),
            _ => Err(node.unknown_shape()),
        });
        let arguments = arguments.collect::<Lower<_>>()?;
        let mut call = self.named_call(node, arguments);
        // A diagnostic about the function should mark the form's first word, not all of its blocks.
        if let (Kind::Call(call), Some(word)) = (&mut call.kind, node.text().split_whitespace().next()) {
            call.callee.span = node.span().part(0, word.len());
        }
        Ok(call)
    }

    /// `a = b += c`, or just `c`.
    fn assignments(&mut self, node: Node) -> Lower<Expr> {
        let mut targets = Vec::new();
        let mut parts = node.parts();
        let mut value = self.expression(parts.next().ok_or_else(|| node.unknown_shape())?)?;
        while let Some(mut part) = parts.next() {
            let update = (part.role() == Role::UpdateOp).then_some(part);
            if update.is_some() {
                part = parts.next().ok_or_else(|| node.unknown_shape())?;
            }
            targets.push((std::mem::replace(&mut value, self.expression(part)?), update));
        }
        targets.into_iter().try_rfold(value, |value, (mut target, update)| match update {
            Some(symbol) => {
                let binding = take_binding(&mut target);
                Ok(within_binding(binding, self.update(target, symbol, value)?))
            }
            None => Ok(self.assignment(target, value)),
        })
    }

    fn update(&mut self, target: Expr, symbol: Node, value: Expr) -> Lower<Expr> {
        let [tier] = symbol.exactly()?;
        let [operator] = tier.exactly()?;
        let span = target.span.to(value.span);
        Ok(match (operator.role(), target.symbol()) {
            (Role::Binary(op), _) if !op.is_comparison() && op != BinaryOp::Range => {
                if !can_be_assigned(&target) {
                    return Ok(self.reject(self.bad_target(&target)));
                }
                let update = Update {
                    target,
                    op,
                    op_span: symbol.written_at(),
                    value,
                    conversion: None,
                    result: UpdateResult::New,
                };
                Kind::Update(Box::new(update)).at(span)
            }
            (Role::Call, Some(name)) => {
                let call = self.named_call(operator, vec![Kind::Variable(name).at(target.span), value]);
                Expr::assign(target, call)
            }
            (Role::Template, Some(name)) if tier.role() != Role::Tier(Tier::Compare) => {
                let value =
                    self.expand_to_value(operator, [Some(Kind::Variable(name).at(target.span)), Some(value)], span)?;
                Expr::assign(target, value)
            }
            (role, _) => {
                let plain = operator.text();
                let help = match role {
                    Role::Binary(BinaryOp::Range) => {
                        format!("a range leaves out its end; write `a{plain}b + 1`")
                    }
                    Role::Binary(_) => format!("write `{plain}` to compare"),
                    _ => format!("write it out: `x = x {plain} y`"),
                };
                let message = format!("{} is not an operator here", words::code(symbol.text()));
                self.reject(Diag::new(Code::ForeignSyntax, message).label(symbol.span(), "written here").help(help))
            }
        })
    }

    pub fn bad_target(&self, target: &Expr) -> Diag {
        let operator = match &target.kind {
            Kind::Binary(binary) => Some(binary.op_span),
            Kind::Logical(logical) => Some(logical.op_span),
            _ => None,
        };
        let line = |span| self.program.sources.locate(span).map(|(_, position)| position.line);
        if let Some(op_span) = operator.filter(|&op_span| line(op_span) < line(target.span.after())) {
            let operator = words::code(self.program.sources.text(op_span));
            return Diag::new(Code::UnexpectedToken, format!("expected a value after {operator}, found an assignment"))
                .label(op_span, "this carries on to the next line")
                .help("a line that ends in an operator goes on; finish it, or remove the operator");
        }
        let help = match target.kind {
            Kind::Call(_) => "to define a function, write `fn name(x) { ... }`",
            Kind::List(_) => "a list of targets can be assigned with `=` alone",
            _ => "only a variable, a field, an element or bits can be assigned; to compare, write `==`",
        };
        Diag::new(Code::BadTarget, "cannot assign to this")
            .label(target.span, "a value, not a place to keep one")
            .help(help)
    }
}

/// Bits are assigned by storing a new integer, so what they are bits of must be a place too.
pub fn can_be_assigned(target: &Expr) -> bool {
    match &target.kind {
        Kind::Bits(bits) => bits.integer.is_place(),
        _ => target.is_place(),
    }
}
