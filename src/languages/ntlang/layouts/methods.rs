//! What a script can do with a layout: call it, and use its `read`, `each`, `pack` and `size`.

use std::rc::Rc;

use super::declaration::Declaration;
use super::read::{Data, Reader, Verification};
use super::record::{Extra, Frame, Layout, LayoutType, RecordClass};
use super::register::{declaration_of, field_index, read_only};
use super::size::size_of_record;
use super::{build, pack};
use crate::arithmetic::to_index;
use crate::diagnostics::{Code, words};
use crate::ir::Name;
use crate::runtime::{
    Args, Builtin, Caller, Class, Fault, IntFormat, Machine, Outcome, Part, Stream, Type, UserdataId, Value,
};

static METHODS: [Builtin; 3] = [
    Builtin::calling("read", &["bytes", "offset?", "verify?"], "the value that some bytes hold", read),
    Builtin::calling(
        "each",
        &["bytes", "offset?", "verify?"],
        "a stream of the values that follow one another in some bytes",
        each,
    ),
    Builtin::calling("pack", &["value"], "the bytes of a value", pack),
];

pub fn declare(m: &mut Machine, args: Args) -> Outcome {
    let records = Rc::new(RecordClass(declaration_of::<Declaration>(m, args)?));
    let members = METHODS.iter().map(|method| method.name).chain(["size"]).map(str::to_owned).collect();
    m.new_userdata(Rc::new(LayoutType { records, members }), m.all_args(args).to_vec())
}

impl Class for LayoutType {
    fn name(&self) -> &str {
        &self.records.0.name
    }

    fn type_of(&self) -> Type {
        Type::Function
    }

    fn fields(&self) -> &[String] {
        &self.members
    }

    fn text(&self, _: &Machine, _: UserdataId, _: IntFormat) -> Option<String> {
        Some(format!("<layout {}>", self.name()))
    }

    fn get(&self, caller: &mut dyn Caller, this: UserdataId, field: usize) -> Outcome {
        let m = caller.machine();
        let layout = Layout::of(m, Value::Userdata(this)).ok_or_else(|| self.needs_arguments())?;
        if let Some(method) = METHODS.get(field) {
            return m.new_userdata(Rc::new(Method(method)), [Value::Userdata(this)]);
        }
        let site = caller.site();
        let size = size_of_record(caller, layout, 0, 0).map_err(|failure| failure.in_packing(self.name(), site))?;
        size.map_or(Ok(Value::None), |size| caller.machine().new_count(size as u64))
    }

    fn set(&self, _: &mut Machine, _: UserdataId, _: usize, _: Value) -> Outcome<()> {
        Err(read_only().into())
    }

    fn call(&self, caller: &mut dyn Caller, this: UserdataId, first: usize, names: &[Name]) -> Option<Outcome> {
        Some(match Layout::of(caller.machine(), Value::Userdata(this)) {
            Some(layout) => build_value(caller, layout, first, names),
            None => self.with_arguments(caller.machine(), this, first, names),
        })
    }
}

impl LayoutType {
    fn needs_arguments(&self) -> Fault {
        let Declaration { name, parameters, .. } = &*self.records.0;
        Fault::new(
            Code::ArgumentCount,
            format!("the layout `{name}` needs {}", words::count(parameters.len(), "argument")),
        )
        .label(Part::Whole, "used here")
        .help(format!("give them first, by position, as in `{name}({}).read(bytes)`", parameters.join(", ")))
    }

    fn with_arguments(&self, m: &mut Machine, this: UserdataId, first: usize, names: &[Name]) -> Outcome {
        if m.stack.len() - first != self.records.0.parameters.len() || !names.is_empty() {
            return Err(self.needs_arguments().into());
        }
        let values = [&m.userdata(this).values[..], &m.stack[first..]].concat();
        m.new_userdata(m.userdata(this).class().clone(), values)
    }
}

fn build_value(caller: &mut dyn Caller, layout: Layout, first: usize, names: &[Name]) -> Outcome {
    let (site, m, class) = (caller.site(), caller.machine(), layout.class.clone());
    if m.stack.len() - first > names.len() {
        let name = &class.0.name;
        return Err(Fault::new(Code::BadArgumentName, format!("the fields of `{name}` are given by name"))
            .label(Part::Operand(0), "this has no name")
            .help(format!("write `{name}(field: value)`; to read bytes, write `{name}.read(bytes)`"))
            .into());
    }
    let frame = Frame::push(m, layout);
    for position in 0..names.len() {
        let index = field_index(m, &*class, names, position)?;
        m.stack[frame.start + index] = m.stack[first + position];
    }
    build::complete(caller, frame, 0).map_err(|failure| failure.in_packing(&class.0.name, site))
}

/// A built-in that is bound to a layout, which is the userdata's one value.
struct Method(&'static Builtin);

impl Class for Method {
    fn name(&self) -> &str {
        self.0.name
    }

    fn type_of(&self) -> Type {
        Type::Function
    }

    fn method(&self) -> Option<&'static Builtin> {
        Some(self.0)
    }
}

fn receiver(m: &Machine, args: Args) -> Layout {
    let method = m.downcast::<Method>(m.callee(args));
    method
        .and_then(|(_, id)| Layout::of(m, m.userdata(id).values[0]))
        .expect("a method is made only for a layout with its arguments")
}

/// The offset and verification that `read` and `each` are given.
fn read_options(m: &Machine, args: Args) -> Outcome<(usize, Verification)> {
    let size = m.items(m.list_arg(args, 0)?).len();
    let offset = if args.has(1) { to_index(m.int_arg_in(args, 1, 0..=size as i64)?) } else { 0 };
    Ok((offset, if m.flag_arg_or(args, 2, true)? { Verification::Verify } else { Verification::Skip }))
}

fn read(caller: &mut dyn Caller, args: Args) -> Outcome {
    let (site, m) = (caller.site(), caller.machine());
    let ((offset, verification), layout) = (read_options(m, args)?, receiver(m, args));
    let data = Data::of(m, m.list_arg(args, 0)?)?;
    Reader::new(m, data, offset, verification).only_record(caller, layout, site)
}

fn each(caller: &mut dyn Caller, args: Args) -> Outcome {
    let m = caller.machine();
    let (offset, verification) = read_options(m, args)?;
    Data::of(m, m.list_arg(args, 0)?)?;
    m.new_userdata(Rc::new(Records { offset, verification }), [Value::Userdata(receiver(m, args).id), m.arg(args, 0)])
}

fn pack(caller: &mut dyn Caller, args: Args) -> Outcome {
    let (site, m) = (caller.site(), caller.machine());
    let (layout, value) = (receiver(m, args), m.arg(args, 0));
    let class = layout.class.clone();
    let bytes = pack::pack(caller, layout, value).map_err(|failure| failure.in_packing(&class.0.name, site))?;
    caller.machine().new_bytes(bytes, 0)
}

/// What `each` gives. Its values are the layout and the bytes.
struct Records {
    offset: usize,
    verification: Verification,
}

impl Class for Records {
    fn name(&self) -> &str {
        "stream of records"
    }

    fn type_of(&self) -> Type {
        Type::Stream
    }

    fn stream(&self, m: &mut Machine, this: UserdataId) -> Option<Box<dyn Stream>> {
        let [layout, Value::List(bytes)] = m.userdata(this).values[..] else { return None };
        let data = Data::of(m, bytes).ok()?;
        Some(Box::new(RecordLoop {
            layout: Layout::of(m, layout)?,
            reader: Reader::new(m, data, self.offset, self.verification),
            count: 0,
        }))
    }
}

struct RecordLoop {
    layout: Layout,
    reader: Reader,
    count: usize,
}

impl Stream for RecordLoop {
    fn next(&mut self, caller: &mut dyn Caller) -> Outcome<Option<Value>> {
        let site = caller.site();
        self.count += 1;
        self.reader.next_record(caller, &self.layout, self.count - 1, site)
    }
}

pub fn offset_of(m: &mut Machine, args: Args) -> Outcome {
    let (class, id) =
        m.downcast::<RecordClass>(m.arg(args, 0)).ok_or_else(|| m.unsuitable(args, 0, "a value of a layout"))?;
    let name = m.str_arg(args, 1)?;
    let index = class.fields().iter().position(|own| **own == *name).ok_or_else(|| {
        let fault = args.bad_value(
            1,
            format!("`{}` has no field {}", class.name(), words::code(&name)),
            "no such field".to_owned(),
        );
        words::did_you_mean(&name, class.fields().iter().map(String::as_str)).into_iter().fold(fault, Fault::help)
    })?;
    match m.userdata(id).values[class.slot(Extra::FirstOffset) + index] {
        Value::Int(offset) => m.new_count(offset as u64),
        _ => Ok(Value::None),
    }
}
