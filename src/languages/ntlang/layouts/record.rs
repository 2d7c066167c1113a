//! A layout's values, and the context in which its expressions are evaluated.

use std::rc::Rc;

use foldhash::HashMap;

use super::declaration::{ByteOrder, Choice, Declaration, Expression, FieldType, Input, Order};
use super::mismatch::{Failure, Step};
use super::register::{Register, RegisterType};
use crate::diagnostics::{Code, Diag};
use crate::ids::ClassKey;
use crate::ir::FieldPlace;
use crate::runtime::{Caller, Class, Halt, Machine, MapId, Outcome, UserdataId, Value};

/// How deep layouts may be nested in one value.
pub const MAX_DEPTH: usize = 1000;

/// The class of a layout's values. Each holds its fields, then the [`Extra`] values, and then each field's offset.
pub struct RecordClass(pub Rc<Declaration>);

#[derive(Clone, Copy)]
pub enum Extra {
    /// The layout, with its arguments.
    Layout,
    /// An [`Irregularities`], or `none`.
    Irregularities,
    /// The byte order that it was read in, as a bool that is true for big-endian.
    Order,
    /// The offset that it was read at, or `none` if it was built.
    Start,
    FirstOffset,
}

impl Class for RecordClass {
    fn name(&self) -> &str {
        &self.0.name
    }

    fn fields(&self) -> &[String] {
        &self.0.field_names
    }

    fn key(&self) -> ClassKey {
        self.0.key
    }

    fn place(&self, field: usize) -> Option<FieldPlace> {
        Some(FieldPlace::Value(field as u32))
    }

    fn is_plain_data(&self) -> bool {
        true
    }
}

impl RecordClass {
    pub fn slot(&self, extra: Extra) -> usize {
        self.0.field_names.len() + extra as usize
    }
}

/// What a value's bytes had that its fields do not show, such as padding that is not zero. Packing puts it back.
#[derive(Default)]
pub struct Irregularities {
    /// By [`Frame::next_leaf`]: the bytes that packing would give, and those that were read.
    pub leaves: HashMap<(usize, usize), [Vec<u8>; 2]>,
    /// All the bytes of an outermost read that has used `at`, for the sake of the gaps between its parts.
    pub background: Vec<u8>,
}

impl Class for Irregularities {
    fn name(&self) -> &str {
        "padding"
    }

    fn bytes(&self) -> usize {
        self.background.len() + self.leaves.values().map(|[usual, read]| 128 + usual.len() + read.len()).sum::<usize>()
    }
}

/// A layout and its arguments. The userdata holds the object that keeps the declaration's source alive, then the
/// functions, and then the arguments.
#[derive(Clone)]
pub struct Layout {
    pub class: Rc<RecordClass>,
    pub id: UserdataId,
}

/// The class of a layout itself. [`super::methods`] gives it its behaviour.
pub struct LayoutType {
    pub records: Rc<RecordClass>,
    pub members: Vec<String>,
}

impl Layout {
    /// The layout that a value is, if it has its arguments.
    pub fn of(m: &Machine, value: Value) -> Option<Self> {
        let (class, id) = m.downcast::<LayoutType>(value)?;
        let Declaration { function_count, parameters, .. } = &*class.records.0;
        (m.userdata(id).values.len() == 1 + function_count + parameters.len())
            .then(|| Self { class: class.records.clone(), id })
    }
}

pub enum NamedType {
    Layout(Layout),
    Register(Rc<Register>),
}

/// One record that is being read, built or packed. Its values are on the value stack.
pub struct Frame {
    pub layout: Layout,
    pub start: usize,
    /// The member that is being worked on, and how many of its leaves have been passed.
    pub place: (usize, usize),
    pub irregularities: Option<Box<Irregularities>>,
}

impl Frame {
    /// Pushes the values of a record whose fields are unset.
    #[inline]
    pub fn push(m: &mut Machine, layout: Layout) -> Self {
        let (start, count) = (m.stack.len(), layout.class.0.field_names.len());
        m.stack.resize(start + count, Value::Unset);
        m.stack.resize(start + 2 * count + Extra::FirstOffset as usize, Value::None);
        m.stack[start + layout.class.slot(Extra::Layout)] = Value::Userdata(layout.id);
        Self { layout, start, place: (0, 0), irregularities: None }
    }

    /// Where one of the extra values is on the stack.
    pub fn extra(&self, extra: Extra) -> usize {
        self.start + self.layout.class.slot(extra)
    }

    #[inline]
    pub fn finish(mut self, m: &mut Machine) -> Outcome {
        if let Some(irregularities) = self.irregularities.take() {
            let kept = m.new_userdata(Rc::new(*irregularities), [])?;
            m.stack[self.extra(Extra::Irregularities)] = kept;
        }
        m.userdata_from_stack(self.layout.class, self.start)
    }

    /// Numbers the parts of a record that may be irregular. Reading and packing count them alike.
    pub fn next_leaf(&mut self) -> (usize, usize) {
        self.place.1 += 1;
        self.place
    }

    pub fn has_inputs(&self, m: &Machine, expression: &Expression) -> bool {
        !expression
            .inputs
            .iter()
            .any(|input| matches!(*input, Input::Field(index) if m.stack[self.start + index] == Value::Unset))
    }

    /// `item` is the value of `it`.
    pub fn evaluate(&self, caller: &mut dyn Caller, expression: &Expression, item: Value) -> Outcome {
        if let Some(constant) = expression.constant {
            return Ok(Value::Int(constant));
        }
        let m = caller.machine();
        let held = &m.userdata(self.layout.id).values[1..];
        let input = |input: &Input| match *input {
            Input::Parameter(index) => held[self.layout.class.0.function_count + index],
            Input::Field(index) => m.stack[self.start + index],
            Input::Item => item,
        };
        let (function, arguments) = (held[expression.function], Vec::from_iter(expression.inputs.iter().map(input)));
        caller.call(function, &arguments)
    }

    /// Evaluates an expression whose value `convert` must accept.
    fn evaluate_as<T>(
        &self,
        caller: &mut dyn Caller,
        (expression, item): (&Expression, Value),
        wanted: &str,
        convert: impl FnOnce(&Machine, Value) -> Option<T>,
    ) -> Step<T> {
        let value = self.evaluate(caller, expression, item)?;
        let m = caller.machine();
        convert(m, value).ok_or_else(|| {
            let diag = Diag::new(Code::WrongType, format!("a layout needs {wanted} here"))
                .label(expression.span, m.this_is(value));
            Box::<Halt>::from(diag.help("`:help layout` in the REPL, or the manual's page on layouts, lists the forms"))
                .into()
        })
    }

    /// A size, a count or an offset.
    pub fn amount(&self, caller: &mut dyn Caller, expression: &Expression) -> Step<usize> {
        let amount =
            self.evaluate_as(caller, (expression, Value::None), "an integer", |m, value| m.saturated(value))?;
        if amount < 0 {
            let help = "a field that it is computed from may be damaged";
            return Err(Failure::new(format!("has the size or offset {amount}, which is negative"), help)
                .declared_at(expression.span));
        }
        Ok(usize::try_from(amount).unwrap_or(usize::MAX))
    }

    pub fn is_last(&self, caller: &mut dyn Caller, condition: &Expression, item: Value) -> Step<bool> {
        self.evaluate_as(caller, (condition, item), "a bool", |_, value| {
            matches!(value, Value::True | Value::False).then_some(value == Value::True)
        })
    }

    /// The map after `as`, which is not rooted.
    pub fn names(&self, caller: &mut dyn Caller, expression: &Expression) -> Step<MapId> {
        self.evaluate_as(caller, (expression, Value::None), "a map from values to their names", |m, value| {
            let Value::Map(map) = value else { return None };
            let is_reversed = matches!(m.memory.heap.maps[map].iter().next(), Some((Value::String(_), Value::Int(_))));
            (!is_reversed).then_some(map)
        })
    }

    /// The type that a name stands for, which is not rooted.
    pub fn named_type(&self, caller: &mut dyn Caller, expression: &Expression) -> Step<NamedType> {
        self.evaluate_as(
            caller,
            (expression, Value::None),
            "a `bits` type of whole bytes, or a layout with its arguments,",
            |m, value| {
                let register =
                    || Some(m.downcast::<RegisterType>(value)?.0.register.clone()).filter(|it| it.width % 8 == 0);
                Layout::of(m, value).map(NamedType::Layout).or_else(|| register().map(NamedType::Register))
            },
        )
    }

    pub fn order(&self, caller: &mut dyn Caller, outer: ByteOrder) -> Step<ByteOrder> {
        match &self.layout.class.0.order {
            Order::Inherited => Ok(outer),
            Order::Fixed(order) => Ok(*order),
            Order::Chosen(expression) => {
                self.evaluate_as(caller, (expression, Value::None), "\"le\" or \"be\"", |m, value| {
                    let Value::String(text) = value else { return None };
                    [("le", ByteOrder::Little), ("be", ByteOrder::Big)]
                        .into_iter()
                        .find(|(name, _)| **name == *m.str(text))
                        .map(|(_, order)| order)
                })
            }
        }
    }

    pub fn branch<'d>(&self, caller: &mut dyn Caller, choice: &'d Choice) -> Step<&'d FieldType> {
        let subject = self.evaluate(caller, &choice.subject, Value::None)?;
        let selector = caller.machine().userdata(self.layout.id).values[1 + choice.selector];
        caller.machine().stack.push(subject);
        let index = caller.call(selector, &[subject])?;
        let m = caller.machine();
        m.stack.pop();
        m.saturated(index).and_then(|index| choice.branches.get(index as usize)).ok_or_else(|| {
            let help = "add an arm for that value, or one such as `_ => none` for all the others";
            let number = m.integer(subject).filter(|number| **number > 0xFF.into());
            let shown = number.map_or_else(|| m.shown(subject), |number| format!("{:#x}", *number));
            Failure::new(format!("has no arm for {shown}"), help).declared_at(choice.subject.span)
        })
    }
}

pub fn too_deep() -> Failure {
    Failure::new(
        format!("is nested more than {MAX_DEPTH} deep"),
        "a layout that contains itself needs a choice that ends it",
    )
}
