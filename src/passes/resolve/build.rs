//! The visitor that builds a node of the IR for each node of the AST, once the variables have their slots.

use std::cell::Cell;
use std::rc::Rc;

use dashu_int::IBig;

use super::layout::{Slot, Slots};
use super::{FileContext, NodeKey};
use crate::ast::{self, FunctionKind, Literal, Name, OptionalParameters, Passing, PatternKind, Scoping, Visitor};
use crate::ids::{ClassKey, FunctionId, ShapeId, Symbol};
use crate::ir::{self, Hoisting, IfMissing, Kind, Test};
use crate::program::{Program, Shape};
use crate::source::Span;
use crate::stack;

pub fn resolved_node(statement: &ast::Expr, slots: Slots, file: FileContext, program: &mut Program) -> ir::Expr {
    let if_missing = if file.scoping.is_sequential() { IfMissing::Fail } else { IfMissing::Create };
    Builder { slots, file, program, if_missing }.expr(statement)
}

struct Builder<'a> {
    slots: Slots,
    file: FileContext<'a>,
    program: &'a mut Program,
    /// Whether an assignment here may create a global. By default, only one outside every function may.
    if_missing: IfMissing,
}

impl Builder<'_> {
    fn expr(&mut self, node: &ast::Expr) -> ir::Expr {
        stack::with_room(|| node.accept(self)).at(node.span)
    }

    fn all(&mut self, nodes: &[ast::Expr]) -> Vec<ir::Expr> {
        nodes.iter().map(|node| self.expr(node)).collect()
    }

    fn optional(&mut self, node: &Option<ast::Expr>) -> Option<ir::Expr> {
        node.as_ref().map(|node| self.expr(node))
    }

    /// The scope that `node` opens.
    fn block(&mut self, node: &ast::Expr, parameters: &[Name], statements: &[ast::Expr]) -> ir::Block {
        let layout = self.slots.layouts.remove(&NodeKey::of(node)).unwrap_or_default();
        ir::Block { parameters: parameters.to_vec(), statements: self.all(statements), layout }
    }

    fn declare(&mut self, node: &ast::Expr, name: Name, value: Option<ir::Expr>, hoisting: Hoisting) -> Kind {
        let variable = self.visit_variable(node, name.symbol).at(name.span);
        Kind::Declare(Box::new(ir::Declare { variable, value, hoisting }))
    }

    fn argument(&mut self, node: &ast::Expr) -> ir::Expr {
        self.expr(if let ast::Kind::Argument(argument) = &node.kind { &argument.value } else { node })
    }

    fn arm(&mut self, arm: &ast::Arm) -> ir::Arm {
        let patterns =
            arm.patterns.iter().map(|pattern| ir::Pattern { test: self.test(&pattern.kind), span: pattern.span });
        ir::Arm { patterns: patterns.collect(), body: self.expr(&arm.body) }
    }

    fn test(&mut self, pattern: &PatternKind) -> Test {
        match pattern {
            PatternKind::Any => Test::Any,
            PatternKind::Equal(literal) => Test::Equal(self.expr(literal)),
            PatternKind::Range { start, end } => Test::Between(Box::new([self.expr(start), self.expr(end)])),
            PatternKind::Bits { bits, free } => match (u64::try_from(bits), u64::try_from(free)) {
                // An exact integer is held in an `i64` only if it needs at most 63 bits.
                (Ok(bits), Ok(free)) if !self.file.word.is_big() || i64::try_from(bits | free).is_ok() => {
                    Test::Bits { bits, free }
                }
                _ => Test::WideBits(Box::new([bits, free].map(IBig::clone))),
            },
        }
    }
}

impl Visitor for Builder<'_> {
    type Output = Kind;

    fn visit_literal(&mut self, _: &ast::Expr, literal: &Literal) -> Kind {
        match *literal {
            Literal::None => Kind::None,
            Literal::Bool(value) => Kind::Bool(value),
            Literal::Int(value) => Kind::Int(value),
            Literal::Big(ref value) => Kind::Big(value.clone()),
            Literal::Real(value) => Kind::Real(value),
            Literal::Text(text) => Kind::Text(text),
        }
    }

    fn visit_interpolation(&mut self, _: &ast::Expr, interpolation: &ast::Interpolation) -> Kind {
        Kind::Interpolation(Box::new(ir::Items(self.all(&interpolation.parts))))
    }

    fn visit_list(&mut self, node: &ast::Expr, list: &ast::List) -> Kind {
        let is_spread = |item: &ast::Expr| item.spread_list().is_some();
        if !list.items.iter().any(is_spread) {
            return Kind::List(Box::new(ir::Items(self.all(&list.items))));
        }
        // `[a, xs..., b]` is `[] + [a] + xs + [b]`.
        let mut joined = Kind::List(Box::new(ir::Items(Vec::new())));
        for run in list.items.chunk_by(|one, next| !is_spread(one) && !is_spread(next)) {
            let (part, dots) = match run[0].spread_list() {
                Some(value) => (self.expr(value), Span { start: value.span.end, ..run[0].span }),
                None => (Kind::List(Box::new(ir::Items(self.all(run)))).at(run[0].span), node.span),
            };
            joined = Kind::Binary(ast::BinaryOp::Add, dots.into(), Box::new([joined.at(node.span), part]));
        }
        joined
    }

    fn visit_map(&mut self, _: &ast::Expr, map: &ast::Map) -> Kind {
        let keys_and_values = map.entries.iter().flat_map(|entry| [self.expr(&entry.key), self.expr(&entry.value)]);
        Kind::Map(Box::new(ir::Items(keys_and_values.collect())))
    }

    fn visit_variable(&mut self, node: &ast::Expr, name: Symbol) -> Kind {
        match self.slots.variables.get(&NodeKey::of(node)) {
            Some(&Slot::Frame(slot)) => Kind::Local(name, slot),
            Some(&Slot::Heap(address)) => Kind::Captured(name, address),
            None => Kind::Global(name),
        }
    }

    fn visit_this(&mut self, node: &ast::Expr) -> Kind {
        Kind::This(self.slots.hops_to_this.get(&NodeKey::of(node)).copied())
    }

    fn visit_unary(&mut self, _: &ast::Expr, unary: &ast::Unary) -> Kind {
        Kind::Unary(unary.op, Box::new(self.expr(&unary.operand)))
    }

    fn visit_binary(&mut self, _: &ast::Expr, binary: &ast::Binary) -> Kind {
        Kind::Binary(binary.op, binary.op_span.into(), Box::new([self.expr(&binary.left), self.expr(&binary.right)]))
    }

    fn visit_logical(&mut self, _: &ast::Expr, logical: &ast::Logical) -> Kind {
        Kind::Logical(
            logical.op,
            logical.op_span.into(),
            Box::new([self.expr(&logical.left), self.expr(&logical.right)]),
        )
    }

    fn visit_index(&mut self, _: &ast::Expr, index: &ast::Index) -> Kind {
        Kind::Index(Box::new([self.expr(&index.container), self.expr(&index.key)]))
    }

    fn visit_bits(&mut self, _: &ast::Expr, bits: &ast::Bits) -> Kind {
        Kind::Bits(Box::new([self.expr(&bits.integer), self.expr(&bits.high), self.expr(&bits.low)]))
    }

    fn visit_field(&mut self, _: &ast::Expr, field: &ast::Field) -> Kind {
        let cache = ir::FieldCache::default();
        let userdata_cache = Cell::new((ClassKey::UNUSED, ir::FieldPlace::Value(0)));
        Kind::Field(Box::new(ir::Field { object: self.expr(&field.object), name: field.name, cache, userdata_cache }))
    }

    fn visit_function(&mut self, node: &ast::Expr, function: &ast::Function) -> Kind {
        let OptionalParameters { ref defaults, has_rest } = function.optional;
        let optional = OptionalParameters { defaults: self.all(defaults), has_rest };
        let outside = self.if_missing;
        if function.kind == FunctionKind::Function && self.file.scoping == Scoping::Block {
            self.if_missing = IfMissing::Fail;
        }
        let body = self.block(node, &function.parameters, &function.body);
        self.if_missing = outside;
        Kind::Function(Rc::new(ir::Function {
            name: function.name,
            body,
            optional,
            direct_count: if has_rest { usize::MAX } else { function.parameters.len() },
            kind: function.kind,
            heading: function.heading,
            frame_size: self.slots.frame_sizes.get(&NodeKey::of(node)).copied().unwrap_or(0),
            id: FunctionId::default(),
        }))
    }

    fn visit_call(&mut self, _: &ast::Expr, call: &ast::Call) -> Kind {
        let passing_of = |node: &ast::Expr| match &node.kind {
            ast::Kind::Argument(argument) => argument.passing,
            _ => Passing::Positional,
        };
        let is_plain = call.arguments.iter().all(|argument| passing_of(argument) == Passing::Positional);
        Kind::Call(Box::new(ir::Call {
            callee: self.expr(&call.callee),
            arguments: call.arguments.iter().map(|argument| self.argument(argument)).collect(),
            passing: if is_plain { Box::default() } else { call.arguments.iter().map(passing_of).collect() },
            is_tail: false,
            inlined: None,
        }))
    }

    /// Scope analysis has reported any argument that is outside a call.
    fn visit_argument(&mut self, _: &ast::Expr, argument: &ast::Argument) -> Kind {
        argument.value.accept(self)
    }

    fn visit_inline_call(&mut self, _: &ast::Expr, call: &ast::InlineCall) -> Kind {
        Kind::InlineCall(call.step, Box::new(self.expr(&call.body)))
    }

    fn visit_new(&mut self, _: &ast::Expr, class: ShapeId) -> Kind {
        Kind::New(class)
    }

    fn visit_member(&mut self, _: &ast::Expr, member: &ast::Member) -> Kind {
        Kind::Member(Box::new(ir::Member {
            object: self.expr(&member.object),
            name: member.name,
            slot: member.position,
        }))
    }

    fn visit_invoke(&mut self, _: &ast::Expr, invoke: &ast::Invoke) -> Kind {
        let arguments = self.all(&invoke.arguments);
        Kind::Invoke(Box::new(ir::Invoke { method: invoke.method, choice: invoke.choice, arguments, inlined: None }))
    }

    fn visit_import(&mut self, node: &ast::Expr, import: &ast::Import) -> Kind {
        let module = self.file.imports.get(&import.path_span).cloned();
        let value = Kind::Import(Box::new(ir::Import { path: import.path.clone(), module })).at(import.path_span);
        self.declare(node, import.name, Some(value), Hoisting::InPlace)
    }

    fn visit_declare_variable(&mut self, node: &ast::Expr, declaration: &ast::DeclareVariable) -> Kind {
        let value = self.optional(&declaration.value);
        self.declare(node, declaration.name, value, Hoisting::InPlace)
    }

    fn visit_declare_function(&mut self, node: &ast::Expr, declaration: &ast::DeclareFunction) -> Kind {
        let function = self.visit_function(node, &declaration.function).at(node.span);
        let hoisting = if self.file.scoping.is_sequential() { Hoisting::InPlace } else { Hoisting::Hoisted };
        self.declare(node, declaration.name, Some(function), hoisting)
    }

    fn visit_assign(&mut self, _: &ast::Expr, assign: &ast::Assign) -> Kind {
        let (target, value) = (self.expr(&assign.target), self.expr(&assign.value));
        Kind::Assign(Box::new(ir::Assign { target, value, if_missing: self.if_missing }))
    }

    fn visit_update(&mut self, _: &ast::Expr, update: &ast::Update) -> Kind {
        Kind::Update(Box::new(ir::Update {
            target: self.expr(&update.target),
            op: update.op,
            op_span: update.op_span,
            value: self.expr(&update.value),
            conversion: update.conversion,
            result: update.result,
        }))
    }

    fn visit_destructure(&mut self, _: &ast::Expr, destructure: &ast::Destructure) -> Kind {
        let ast::Destructure { ref value, ref targets, rest, pattern } = *destructure;
        Kind::Destructure(Box::new(ir::Destructure {
            value: self.expr(value),
            targets: self.all(targets),
            rest,
            pattern,
        }))
    }

    fn visit_item(&mut self, _: &ast::Expr) -> Kind {
        Kind::Item
    }

    fn visit_block(&mut self, node: &ast::Expr, block: &ast::Block) -> Kind {
        Kind::Block(Box::new(self.block(node, &[], &block.statements)))
    }

    fn visit_let(&mut self, node: &ast::Expr, binding: &ast::Let) -> Kind {
        let source = self.expr(&binding.value);
        let body = self.block(node, &[binding.name], std::slice::from_ref(&binding.body));
        Kind::Let(Box::new(ir::Binder { source, body }))
    }

    fn visit_if(&mut self, _: &ast::Expr, branch: &ast::If) -> Kind {
        Kind::If(Box::new(ir::If {
            condition: self.expr(&branch.condition),
            then: self.expr(&branch.then),
            otherwise: self.optional(&branch.otherwise),
        }))
    }

    fn visit_match(&mut self, _: &ast::Expr, choice: &ast::Match) -> Kind {
        let subject = self.expr(&choice.subject);
        let arms = choice.arms.iter().map(|arm| self.arm(arm)).collect();
        Kind::Match(Box::new(ir::Match { subject, arms, table: Vec::new() }))
    }

    fn visit_try(&mut self, node: &ast::Expr, guard: &ast::Try) -> Kind {
        let names = ir::Try::FIELDS.map(|field| self.program.intern(field)).into();
        let owner = Some(self.program.intern("Error"));
        Kind::Try(Box::new(ir::Try {
            error: self.program.add_shape(Shape { owner, names, ..Shape::default() }),
            attempt: self.expr(&guard.attempt),
            handler: self.block(node, guard.error.as_slice(), &guard.handler),
        }))
    }

    fn visit_while(&mut self, _: &ast::Expr, repeat: &ast::While) -> Kind {
        Kind::While(Box::new(ir::While {
            condition: self.expr(&repeat.condition),
            body: self.expr(&repeat.body),
            step: self.optional(&repeat.step),
        }))
    }

    fn visit_for(&mut self, node: &ast::Expr, each: &ast::For) -> Kind {
        let source = self.expr(&each.iterable);
        Kind::For(Box::new(ir::Binder { source, body: self.block(node, &[each.variable], &each.body) }))
    }

    fn visit_break(&mut self, _: &ast::Expr) -> Kind {
        Kind::Break
    }

    fn visit_continue(&mut self, _: &ast::Expr) -> Kind {
        Kind::Continue
    }

    fn visit_return(&mut self, _: &ast::Expr, value: Option<&ast::Expr>) -> Kind {
        Kind::Return(value.map(|value| Box::new(self.expr(value))))
    }
}
