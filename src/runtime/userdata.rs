//! Userdata: values whose behaviour a library defines in Rust, such as a pattern's match or a stream of lines.
//!
//! As in Lua, the collector does not look into the Rust part. Any script values that it needs are kept beside it.

use std::any::Any;
use std::rc::Rc;

use super::arena::{Arena, Object};
use super::{Caller, IntFormat, Machine, Outcome, Type, UserdataId, Value};

/// The behaviour that some userdata share.
pub trait Class: Any {
    /// The name that a value prints with.
    fn name(&self) -> &str;

    /// `Object`, `Function` or `Stream`.
    fn type_of(&self) -> Type {
        Type::Object
    }

    fn fields(&self) -> &[String] {
        &[]
    }

    /// Reads one of [`Self::fields`]. `this` is rooted.
    fn get(&self, machine: &mut Machine, this: UserdataId, field: usize) -> Outcome {
        Ok(machine.userdata(this).values[field])
    }

    /// Writes one of [`Self::fields`]. `this` and `value` are rooted.
    fn set(&self, machine: &mut Machine, this: UserdataId, field: usize, value: Value) -> Outcome<()> {
        machine.userdata_mut(this).values[field] = value;
        Ok(())
    }

    /// How a value prints, unless it prints as an object does, with its fields.
    fn text(&self, _machine: &Machine, _this: UserdataId, _format: IntFormat) -> Option<String> {
        (self.type_of() != Type::Object).then(|| format!("<{}>", self.name()))
    }

    /// Begins a loop over a value whose type is `Stream`. `this` stays rooted until the loop ends.
    fn stream(&self, _machine: &mut Machine, _this: UserdataId) -> Option<Box<dyn Stream>> {
        None
    }
}

/// The state of a loop over items that are made one at a time.
pub trait Stream {
    fn next(&mut self, caller: &mut dyn Caller) -> Outcome<Option<Value>>;
}

/// The class of plain data with fixed fields.
pub struct Record {
    name: &'static str,
    fields: Vec<String>,
}

impl Record {
    pub fn new<S: Into<String>>(name: &'static str, fields: impl IntoIterator<Item = S>) -> Rc<Self> {
        Rc::new(Self { name, fields: fields.into_iter().map(Into::into).collect() })
    }
}

impl Class for Record {
    fn name(&self) -> &str {
        self.name
    }

    fn fields(&self) -> &[String] {
        &self.fields
    }
}

#[derive(Default)]
pub struct Userdata {
    /// `None` only in a free slot of the arena.
    class: Option<Rc<dyn Class>>,
    pub values: Vec<Value>,
}

impl Userdata {
    #[inline(always)]
    pub fn class(&self) -> &Rc<dyn Class> {
        self.class.as_ref().expect("a live userdata has a class")
    }
}

impl Object for Userdata {
    type Id = UserdataId;

    fn extra_bytes(&self) -> usize {
        size_of_val(&self.values[..])
    }

    fn recycle(&mut self) {
        self.class = None;
        self.values.clear();
    }
}

impl Machine<'_> {
    /// Allocates userdata that holds a few values, which need not be rooted.
    pub fn new_userdata(&mut self, class: Rc<dyn Class>, values: impl IntoIterator<Item = Value>) -> Outcome {
        let start = self.stack.len();
        self.stack.extend(values);
        self.userdata_from_stack(class, start)
    }

    /// Moves the values from `start` up off the stack, into new userdata.
    pub fn userdata_from_stack(&mut self, class: Rc<dyn Class>, start: usize) -> Outcome {
        self.charge(Arena::<Userdata>::OVERHEAD + size_of_val(&self.stack[start..]))?;
        let (id, userdata) = self.memory.heap.userdata.allocate();
        let id = id.with_type(class.type_of());
        userdata.values.extend(self.stack.drain(start..));
        userdata.class = Some(class);
        Ok(Value::Userdata(id))
    }

    #[inline(always)]
    pub fn userdata(&self, id: UserdataId) -> &Userdata {
        &self.memory.heap.userdata[id]
    }

    #[inline(always)]
    pub fn userdata_mut(&mut self, id: UserdataId) -> &mut Userdata {
        &mut self.memory.heap.userdata[id]
    }

    /// A value's class and handle, if it is userdata whose class is a `C`.
    pub fn downcast<C: Class>(&self, value: Value) -> Option<(Rc<C>, UserdataId)> {
        let Value::Userdata(id) = value else { return None };
        let class: Rc<dyn Any> = self.userdata(id).class().clone();
        Some((class.downcast().ok()?, id))
    }
}
