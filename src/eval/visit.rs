//! What each kind of node does.
//!
//! The small methods are inlined into their handlers; the rest are kept out of line.

use dashu_int::IBig;

use super::control::GenericLoop;
use super::{Evaluator, Flow, Mode, Unwind, Unwinding};
use crate::ast::{BinaryOp, LogicalOp, UnaryOp};
use crate::diagnostics::{Code, Diag};
use crate::ids::{ShapeId, Symbol, TextId};
use crate::ir::*;
use crate::runtime::{IntFormat, Machine, Outcome, Quoting, Scope, Value};
use crate::source::Span;

impl<M: Mode> Visitor for Evaluator<'_, M> {
    type Output = Flow;

    #[inline(always)]
    fn visit_none(&mut self, _: &Expr) -> Flow {
        Ok(Value::None)
    }

    #[inline(always)]
    fn visit_bool(&mut self, _: &Expr, value: bool) -> Flow {
        Ok(Value::bool(value))
    }

    #[inline(always)]
    fn visit_int(&mut self, _: &Expr, value: i64) -> Flow {
        Ok(Value::Int(value))
    }

    #[inline(never)]
    fn visit_big(&mut self, node: &Expr, value: &IBig) -> Flow {
        let integer = self.machine.new_integer(value.clone());
        self.check(integer, node)
    }

    #[inline(always)]
    fn visit_real(&mut self, _: &Expr, value: f64) -> Flow {
        Ok(Value::real(value))
    }

    #[inline(always)]
    fn visit_text(&mut self, _: &Expr, text: TextId) -> Flow {
        Ok(self.machine.literal(text))
    }

    #[inline(never)]
    fn visit_interpolation(&mut self, node: &Expr, parts: &Items) -> Flow {
        let start = self.machine.stack.len();
        for part in &parts.0 {
            let value = self.eval(part)?;
            self.machine.stack.push(value);
            // A later part could change a container, so it is turned into text now.
            if matches!(value, Value::List(_) | Value::Map(_) | Value::Object(_)) {
                let top = self.machine.stack.len() - 1;
                let text = join(&mut self.machine, top);
                let text = self.check(text, part)?;
                self.machine.stack.push(text);
            }
        }
        let text = join(&mut self.machine, start);
        self.check(text, node)
    }

    #[inline(never)]
    fn visit_list(&mut self, node: &Expr, items: &Items) -> Flow {
        let start = self.push_all(&items.0)?;
        let list = self.machine.list_from_stack(start);
        self.check(list, node).map(Value::List)
    }

    #[inline(never)]
    fn visit_map(&mut self, node: &Expr, entries: &Items) -> Flow {
        let start = self.push_all(&entries.0)?;
        let map = self.machine.map_from_stack(start);
        self.check(map, node)
    }

    #[inline(always)]
    fn visit_global(&mut self, node: &Expr, name: Symbol) -> Flow {
        match self.machine.memory.globals[name.0 as usize] {
            Value::Unset => self.read_by_name(node, name),
            value => Ok(value),
        }
    }

    #[inline(always)]
    fn visit_local(&mut self, _: &Expr, _: Symbol, slot: u32) -> Flow {
        Ok(self.local(slot))
    }

    #[inline(always)]
    fn visit_captured(&mut self, node: &Expr, name: Symbol, address: Address) -> Flow {
        match *self.captured(address) {
            Value::Unset => self.read_by_name(node, name),
            value => Ok(value),
        }
    }

    #[inline(always)]
    fn visit_this(&mut self, node: &Expr, hops: Option<u32>) -> Flow {
        match hops {
            Some(hops) => Ok(Value::Object(self.machine.memory.heap.scopes.ancestor(self.machine.scope, hops))),
            None => Err(self.stop(misplaced_this(node.span()).into())),
        }
    }

    #[inline(always)]
    fn visit_unary(&mut self, node: &Expr, op: UnaryOp, operand: &Expr) -> Flow {
        let operand = self.eval(operand)?;
        self.unary(node, op, operand)
    }

    #[inline(never)]
    fn visit_binary(&mut self, node: &Expr, op: BinaryOp, [left, right]: &[Expr; 2]) -> Flow {
        let left = self.eval(left)?;
        self.apply(node, op, left, right)
    }

    #[inline(always)]
    fn visit_logical(&mut self, _: &Expr, op: LogicalOp, [left, right]: &[Expr; 2]) -> Flow {
        Ok(Value::bool(match op {
            LogicalOp::And => self.test(left)? && self.test(right)?,
            LogicalOp::Or => self.test(left)? || self.test(right)?,
        }))
    }

    #[inline(always)]
    fn visit_index(&mut self, node: &Expr, [container, key]: &[Expr; 2]) -> Flow {
        let container = self.eval(container)?;
        let key = self.eval_rooting(container, key)?;
        self.element(node, container, key)
    }

    #[inline(always)]
    fn visit_bits(&mut self, node: &Expr, [integer, high, low]: &[Expr; 3]) -> Flow {
        let integer = self.eval(integer)?;
        self.bits_of(node, integer, high, low)
    }

    #[inline(always)]
    fn visit_field(&mut self, node: &Expr, field: &Field) -> Flow {
        let object = self.eval(&field.object)?;
        self.field(node, field, object)
    }

    #[inline(always)]
    fn visit_member(&mut self, node: &Expr, member: &Member) -> Flow {
        let object = self.eval(&member.object)?;
        self.member(node, member, object).copied()
    }

    #[inline(always)]
    fn visit_function(&mut self, _: &Expr, function: &Function) -> Flow {
        Ok(self.closure(function.id))
    }

    #[inline(never)]
    fn visit_call(&mut self, node: &Expr, call: &Call) -> Flow {
        if !call.passing.is_empty() {
            return self.call_with_passing(node, call);
        }
        if let (Kind::Field(field), false) = (&call.callee.kind, M::IS_OBSERVED) {
            return self.call_field(node, call, field);
        }
        let start = self.machine.stack.len();
        let callee = self.eval_rooted(&call.callee)?;
        self.push_all(&call.arguments)?;
        self.call(callee, start, node)
    }

    #[inline(never)]
    fn visit_invoke(&mut self, node: &Expr, invoke: &Invoke) -> Flow {
        let start = self.machine.stack.len();
        self.machine.stack.push(Value::None);
        self.push_all(&invoke.arguments)?;
        let Value::Object(receiver) = self.machine.stack[start + 1] else {
            return Err(self.null_access(node, "call", invoke.method));
        };
        self.call(self.method_of(receiver, invoke.choice), start, node)
    }

    #[inline(always)]
    fn visit_inline_call(&mut self, node: &Expr, step: Step, body: &Expr) -> Flow {
        if step == Step::Counted {
            self.step(node)?;
        }
        self.as_call_level(None, node, |this| this.eval(body))
    }

    #[inline(never)]
    fn visit_new(&mut self, node: &Expr, class: ShapeId) -> Flow {
        let object = self.machine.new_scope(class, Scope::ROOT);
        let object = self.check(object, node)?;
        for (slot, &initial) in (0..).zip(&self.machine.program.shape(class).initial) {
            *self.machine.memory.heap.scopes.slot(object, slot) = initial.into();
        }
        Ok(Value::Object(object))
    }

    #[inline(never)]
    fn visit_import(&mut self, node: &Expr, import: &Import) -> Flow {
        self.import(node, import.module.as_deref().expect("a script's modules are loaded before it runs"))
    }

    #[inline(always)]
    fn visit_declare(&mut self, _: &Expr, declare: &Declare) -> Flow {
        let value = self.eval_or_none(declare.value.as_ref())?;
        self.bind(&declare.variable, value);
        Ok(if declare.hoisting == Hoisting::Hoisted { Value::None } else { value })
    }

    #[inline(always)]
    fn visit_assign(&mut self, _: &Expr, assign: &Assign) -> Flow {
        self.assign(assign)
    }

    #[inline(always)]
    fn visit_destructure(&mut self, _: &Expr, destructure: &Destructure) -> Flow {
        self.destructure(destructure)
    }

    #[inline(always)]
    fn visit_item(&mut self, _: &Expr) -> Flow {
        Ok(self.machine.stack[self.item_position])
    }

    #[inline(always)]
    fn visit_store(&mut self, _: &Expr, slot: u8, value: &Expr) -> Flow {
        let value = try_flow!(M::evaluate(self, value));
        self.set_local(slot.into(), value);
        Ok(value)
    }

    #[inline(always)]
    fn visit_update(&mut self, node: &Expr, update: &Update) -> Flow {
        self.update(node, update)
    }

    #[inline(never)]
    fn visit_block(&mut self, node: &Expr, block: &Block) -> Flow {
        self.run_block(block, node)
    }

    #[inline(never)]
    fn visit_let(&mut self, node: &Expr, binder: &Binder) -> Flow {
        let value = self.eval(&binder.source)?;
        self.set_local(binder.body.layout.first_slot, value);
        self.run_block(&binder.body, node)
    }

    #[inline(always)]
    fn visit_if(&mut self, _: &Expr, branch: &If) -> Flow {
        if self.test(&branch.condition)? {
            self.eval(&branch.then)
        } else {
            self.eval_or_none(branch.otherwise.as_ref())
        }
    }

    #[inline(never)]
    fn visit_match(&mut self, _: &Expr, choice: &Match) -> Flow {
        let subject = self.eval(&choice.subject)?;
        self.run_arm_for(subject, choice)
    }

    #[inline(always)]
    fn visit_try(&mut self, node: &Expr, guard: &Try) -> Flow {
        let top = self.machine.stack.len();
        M::evaluate(self, &guard.attempt).or_else(|Unwind| self.catch(node, guard, top))
    }

    #[inline(never)]
    fn visit_while(&mut self, node: &Expr, repeat: &While) -> Flow {
        self.while_loop(node, repeat, GenericLoop)
    }

    #[inline(never)]
    fn visit_for(&mut self, node: &Expr, binder: &Binder) -> Flow {
        self.for_loop(node, binder, GenericLoop)
    }

    #[inline(always)]
    fn visit_break(&mut self, _: &Expr) -> Flow {
        self.unwinding = Unwinding::Break;
        Err(Unwind)
    }

    #[inline(always)]
    fn visit_continue(&mut self, _: &Expr) -> Flow {
        self.unwinding = Unwinding::Continue;
        Err(Unwind)
    }

    #[inline(always)]
    fn visit_return(&mut self, _: &Expr, value: Option<&Expr>) -> Flow {
        self.returned = self.eval_or_none(value)?;
        self.unwinding = Unwinding::Return;
        Err(Unwind)
    }

    #[inline(never)]
    fn visit_stack_guard(&mut self, node: &Expr, inner: &Expr) -> Flow {
        self.with_room(node, |this| this.eval(inner))
    }
}

pub fn misplaced_this(span: Span) -> Diag {
    Diag::new(Code::MisplacedThis, "`this` is outside any function")
        .label(span, "no function is running")
        .help("`this` is the scope of a running function; end a function with it to make an object")
}

/// Pops the values from position `start` upward, and joins their text into one string.
fn join(machine: &mut Machine, start: usize) -> Outcome {
    if let [only @ Value::String(_)] = machine.stack[start..] {
        machine.stack.truncate(start);
        return Ok(only);
    }
    machine.with_scratch(|machine, tail| {
        // `s = "{s}..."` grows `s` in place, as `s += ...` does.
        let head = match machine.stack.get(start) {
            Some(&Value::String(text)) if machine.memory.heap.strings.can_grow(text) => Some(text),
            _ => None,
        };
        for &part in &machine.stack[start + usize::from(head.is_some())..] {
            machine.display(part, IntFormat::PLAIN, Quoting::Bare, tail)?;
        }
        let text = match head {
            Some(head) => {
                machine.charge_append(head, tail.len())?;
                Value::String(machine.memory.heap.strings.append(head, tail))
            }
            None => machine.new_string(tail)?,
        };
        machine.stack.truncate(start);
        Ok(text)
    })
}
