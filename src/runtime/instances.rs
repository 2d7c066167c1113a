//! Classes and their instances, for the languages that grammar files define.
//!
//! An instance gains a field when it is assigned. Instances that have gained the same fields in the same order share a
//! *hidden class*, which lists those fields, so a node's inline cache can find one with no search:
//!
//! ```text
//! p = Point()     { }            Its values are [Point].
//! p.x = 1         { x }          They are [1, Point].
//! p.y = 2         { x, y }       They are [1, 2, Point].
//! ```
//!
//! A class holds its methods, which are functions that take the instance first. Only a method that is read and not
//! called at once needs an allocation.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use super::userdata::Binding;
use super::{Class, IntFormat, Machine, Outcome, Type, UserdataId, Value};
use crate::ids::{ClassKey, Symbol};
use crate::ir::FieldPlace;

/// The hidden class of some instances.
pub struct Instance {
    key: ClassKey,
    fields: Vec<String>,
    /// The hidden classes that have one more field. They live only as long as their instances do.
    extensions: RefCell<Vec<Weak<Instance>>>,
    /// Keeps alive the way from the hidden class with no fields to this one.
    _extends: Option<Rc<Instance>>,
}

impl Default for Instance {
    fn default() -> Self {
        Self { key: ClassKey::fresh(), fields: Vec::new(), extensions: RefCell::default(), _extends: None }
    }
}

impl Class for Instance {
    fn name(&self) -> &str {
        "instance"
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

    fn text(&self, m: &Machine, this: UserdataId, _: IntFormat) -> Option<String> {
        Some(format!("<{} instance>", m.userdata(m.class_of_instance(Value::Userdata(this))?).class().name()))
    }

    fn with_new_field(self: Rc<Self>, name: &str) -> Option<Rc<dyn Class>> {
        let mut extensions = self.extensions.borrow_mut();
        let has_name = |known: &Rc<Instance>| known.fields.last().is_some_and(|last| last == name);
        if let Some(known) = extensions.iter().filter_map(Weak::upgrade).find(has_name) {
            return Some(known);
        }
        let fields = self.fields.iter().cloned().chain([name.to_owned()]).collect();
        let new = Rc::new(Instance { fields, _extends: Some(self.clone()), ..Instance::default() });
        extensions.retain(|known| known.strong_count() > 0);
        extensions.push(Rc::downgrade(&new));
        Some(new)
    }
}

/// A class. Its values are its methods, with the inherited ones first, and then its parent or `none`.
pub struct ScriptClass {
    name: String,
    initializer_name: Option<String>,
    initializer: Option<usize>,
    no_fields: Rc<Instance>,
}

impl Class for ScriptClass {
    fn name(&self) -> &str {
        &self.name
    }

    fn type_of(&self) -> Type {
        Type::Function
    }

    fn text(&self, _: &Machine, _: UserdataId, _: IntFormat) -> Option<String> {
        Some(format!("<class {}>", self.name))
    }

    fn binding(&self) -> Option<Binding> {
        Some(Binding::Constructor(self.initializer))
    }

    fn of_new_instances(&self) -> Option<Rc<dyn Class>> {
        Some(self.no_fields.clone())
    }
}

pub struct BoundMethod;

impl Class for BoundMethod {
    fn name(&self) -> &str {
        "method"
    }

    fn type_of(&self) -> Type {
        Type::Function
    }

    fn binding(&self) -> Option<Binding> {
        Some(Binding::Method)
    }
}

impl Machine<'_> {
    /// Makes a class of some named functions. They and the parent must be rooted.
    pub fn new_class(
        &mut self,
        name: String,
        own: &[Value],
        parent: Option<UserdataId>,
        initializer: Option<String>,
    ) -> Outcome {
        let inherited = parent.and_then(|parent| self.downcast::<ScriptClass>(Value::Userdata(parent)));
        let mut methods = parent.map_or(Vec::new(), |parent| self.methods(parent).to_vec());
        for &method in own {
            match methods.iter().position(|&old| self.name_of_function(old) == self.name_of_function(method)) {
                Some(overridden) => methods[overridden] = method,
                None => methods.push(method),
            }
        }
        let initializer_name = initializer.or_else(|| inherited?.0.initializer_name.clone());
        let initializer =
            methods.iter().position(|&method| self.name_of_function(method) == initializer_name.as_deref());
        let no_fields = self.state::<Rc<Instance>>().clone();
        methods.push(parent.map_or(Value::None, Value::Userdata));
        self.new_userdata(Rc::new(ScriptClass { name, initializer_name, initializer, no_fields }), methods)
    }

    pub fn name_of_function(&self, function: Value) -> Option<&str> {
        self.symbol_of_function(function).map(|name| self.program.name(name))
    }

    #[inline(always)]
    fn symbol_of_function(&self, function: Value) -> Option<Symbol> {
        let Value::Closure(closure) = function else { return None };
        Some(self.program.function(closure.function()).name?.symbol)
    }

    /// The class of an instance.
    pub fn class_of_instance(&self, value: Value) -> Option<UserdataId> {
        let (_, instance) = self.downcast::<Instance>(value)?;
        if let Some(&Value::Userdata(class)) = self.userdata(instance).values.last() { Some(class) } else { None }
    }

    fn methods(&self, class: UserdataId) -> &[Value] {
        self.userdata(class).values.split_last().map_or(&[], |(_, methods)| methods)
    }

    /// A method of a class, and its index there.
    pub fn find_method(&self, class: UserdataId, name: &str) -> Option<(usize, Value)> {
        self.methods(class).iter().copied().enumerate().find(|&(_, method)| self.name_of_function(method) == Some(name))
    }

    /// The method at `index` in the class of an instance, provided that it is called `name`.
    #[inline(always)]
    pub fn method_at(&self, instance: UserdataId, index: u32, name: Symbol) -> Option<Value> {
        let &Value::Userdata(class) = self.userdata(instance).values.last()? else { return None };
        let method = *self.userdata(class).values.get(index as usize)?;
        (self.symbol_of_function(method) == Some(name)).then_some(method)
    }

    /// A function that calls `method` with `receiver` first.
    pub fn bind(&mut self, method: Value, receiver: Value) -> Outcome {
        self.new_userdata(Rc::new(BoundMethod), [method, receiver])
    }
}
