//! Userdata: values whose behaviour a library defines in Rust, such as a pattern's match or a stream of lines.
//!
//! As in Lua, the collector does not look into the Rust part. Any script values that it needs are kept beside it.

use std::any::Any;
use std::rc::Rc;

use smallvec::SmallVec;

use super::arena::{Arena, Object};
use super::{Args, Builtin, Caller, IntFormat, Machine, Outcome, Type, UserdataId, Value};
use crate::arithmetic::Integers;
use crate::ids::ClassKey;
use crate::ir::{FieldPlace, Name};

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
    fn get(&self, caller: &mut dyn Caller, this: UserdataId, field: usize) -> Outcome {
        Ok(caller.machine().userdata(this).values[field])
    }

    /// A key of its own, if the class has fields with a [`Self::place`].
    fn key(&self) -> ClassKey {
        ClassKey::default()
    }

    /// Where a field can be read without [`Self::get`]. A [`FieldPlace::Value`] can be written there too.
    fn place(&self, _field: usize) -> Option<FieldPlace> {
        None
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

    /// A fuller picture of a value, for someone at a prompt.
    fn drawing(&self, _machine: &Machine, _this: UserdataId) -> Option<String> {
        None
    }

    /// Whether `==` compares two values of this class by their fields and `bits`, and `copy` copies one.
    fn is_plain_data(&self) -> bool {
        false
    }

    /// Whether `int` gives a value's `bits`.
    fn is_bit_pattern(&self) -> bool {
        false
    }

    /// The memory of a class that has only one value.
    fn bytes(&self) -> usize {
        0
    }

    /// The built-in that a call of a value runs. It finds the value with [`Machine::callee`].
    fn method(&self) -> Option<&'static Builtin> {
        None
    }

    /// Calls a value that has no [`Self::method`]. The arguments are on the value stack from `first` up, and the last
    /// of them have the `names`.
    fn call(&self, _caller: &mut dyn Caller, _this: UserdataId, _first: usize, _names: &[Name]) -> Option<Outcome> {
        None
    }

    /// How a call of a value reaches a method, if it does.
    fn binding(&self) -> Option<Binding> {
        None
    }

    /// The class of the instances that calling a value makes.
    fn of_new_instances(&self) -> Option<Rc<dyn Class>> {
        None
    }

    /// The class that a value has once a new field has been assigned, if it can gain fields. The field's value goes
    /// before the last of the values.
    fn with_new_field(self: Rc<Self>, _name: &str) -> Option<Rc<dyn Class>> {
        None
    }

    /// Begins a loop over a value whose type is `Stream`. `this` stays rooted until the loop ends.
    fn stream(&self, _machine: &mut Machine, _this: UserdataId) -> Option<Box<dyn Stream>> {
        None
    }
}

/// What calling some userdata does, if it calls a method.
#[derive(Clone, Copy)]
pub enum Binding {
    /// The userdata's values are a method and its receiver.
    Method,
    /// The userdata is a class. The call makes an instance, and runs the method of this index on it.
    Constructor(Option<usize>),
}

/// The state of a loop over items that are made one at a time.
pub trait Stream {
    fn next(&mut self, caller: &mut dyn Caller) -> Outcome<Option<Value>>;
}

/// The class of plain data with fixed fields.
pub struct Record {
    name: &'static str,
    fields: Vec<String>,
    key: ClassKey,
}

impl Record {
    pub fn new<S: Into<String>>(name: &'static str, fields: impl IntoIterator<Item = S>) -> Rc<Self> {
        Rc::new(Self { name, fields: fields.into_iter().map(Into::into).collect(), key: ClassKey::fresh() })
    }
}

impl Class for Record {
    fn name(&self) -> &str {
        self.name
    }

    fn fields(&self) -> &[String] {
        &self.fields
    }

    fn key(&self) -> ClassKey {
        self.key
    }

    fn place(&self, field: usize) -> Option<FieldPlace> {
        Some(FieldPlace::Value(field as u32))
    }
}

#[derive(Default)]
pub struct Userdata {
    /// `None` only in a free slot of the arena.
    class: Option<Rc<dyn Class>>,
    key: ClassKey,
    /// A few are held in the arena's slot, which saves an allocation and a cache miss.
    pub values: SmallVec<[Value; 3]>,
    /// A number for the class's own use.
    pub bits: u128,
}

impl Userdata {
    #[inline(always)]
    pub fn class(&self) -> &Rc<dyn Class> {
        self.class.as_ref().expect("a live userdata has a class")
    }

    /// Where an inline cache says that a field is, if it is for this class.
    #[inline(always)]
    pub fn cached_place(&self, (key, place): (ClassKey, FieldPlace)) -> Option<FieldPlace> {
        (key == self.key).then_some(place)
    }

    /// Adds a field, if the class allows that.
    #[inline]
    pub fn add_field(&mut self, name: &str, value: Value) {
        let Some(extended) = self.class().clone().with_new_field(name) else { return };
        (self.key, self.class) = (extended.key(), Some(extended));
        let last = self.values.len() - 1;
        self.values.push(self.values[last]);
        self.values[last] = value;
    }

    /// Reads a field through an inline cache, if that is for this class and the value fits the word.
    #[inline(always)]
    pub fn cached_field(&self, cache: (ClassKey, FieldPlace), word: Integers) -> Option<Value> {
        let number = match self.cached_place(cache)? {
            FieldPlace::Value(index) => return self.values.get(index as usize).copied(),
            FieldPlace::UnsignedBits { left, right } => {
                (self.bits as u64).wrapping_shl(left.into()).wrapping_shr(right.into()) as i64
            }
            FieldPlace::SignedBits { left, right } => {
                (self.bits as i64).wrapping_shl(left.into()).wrapping_shr(right.into())
            }
            FieldPlace::Method(_) | FieldPlace::Absent => return None,
        };
        word.hold(number.into()).map(Value::Int)
    }
}

impl Object for Userdata {
    type Id = UserdataId;

    fn extra_bytes(&self) -> usize {
        usize::from(self.values.spilled()) * self.values.capacity() * size_of::<Value>() + self.class().bytes()
    }

    fn recycle(&mut self) {
        self.class = None;
        self.bits = 0;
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
        self.charge(Arena::<Userdata>::OVERHEAD + size_of_val(&self.stack[start..]) + class.bytes())?;
        let (id, userdata) = self.memory.heap.userdata.allocate();
        let id = id.with_type(class.type_of());
        userdata.values.extend_from_slice(&self.stack[start..]);
        self.stack.truncate(start);
        (userdata.key, userdata.class) = (class.key(), Some(class));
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

    /// The function whose call has these arguments.
    pub fn callee(&self, args: Args) -> Value {
        self.stack[args.start as usize - 1]
    }

    /// Makes a shallow copy of some userdata, which must be rooted.
    pub fn copy_userdata(&mut self, id: UserdataId) -> Outcome {
        let Userdata { values, bits, .. } = self.userdata(id);
        let (values, bits) = (values.clone(), *bits);
        let copy = self.new_userdata(self.userdata(id).class().clone(), values)?;
        Ok(self.with_bits(copy, bits))
    }

    /// Sets the `bits` of new userdata.
    pub fn with_bits(&mut self, userdata: Value, bits: u128) -> Value {
        if let Value::Userdata(id) = userdata {
            self.userdata_mut(id).bits = bits;
        }
        userdata
    }

    /// A value's class and handle, if it is userdata whose class is a `C`.
    pub fn downcast<C: Class>(&self, value: Value) -> Option<(Rc<C>, UserdataId)> {
        let Value::Userdata(id) = value else { return None };
        let class: Rc<dyn Any> = self.userdata(id).class().clone();
        Some((class.downcast().ok()?, id))
    }
}
