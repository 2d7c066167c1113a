//! Turns a layout's value into bytes. For `dump`, it also says which bytes each field became.

use std::rc::Rc;

use super::declaration::{ByteOrder, Count, Expression, FieldType, Member, Number};
use super::mismatch::{Failure, Step};
use super::record::{Extra, Frame, Irregularities, Layout, MAX_DEPTH, NamedType, RecordClass, too_deep};
use super::register::Register;
use super::{build, leaves};
use crate::diagnostics::words;
use crate::languages::ntlang::builtins::bytes::bytes_of;
use crate::runtime::{Caller, IntFormat, Machine, Quoting, Value};
use crate::stack;

/// How many items at the start of a list have rows of their own. The last has too.
const ITEMS_SHOWN: usize = 8;
/// How many bytes of a row are kept.
pub const BYTES_SHOWN: usize = 32;

/// A line of a dump.
pub struct Row {
    pub offset: usize,
    /// The first of its bytes.
    pub bytes: Vec<u8>,
    pub size: usize,
    pub path: String,
    pub value: String,
}

#[derive(Default)]
pub struct Packer {
    out: Vec<u8>,
    /// The offset of the start of `out`.
    origin: usize,
    /// The parts that an `at` has placed, each with its offset.
    placed: Vec<(usize, Vec<u8>)>,
    /// The bytes in `placed`, and in the parts that enclose `out`.
    other_bytes: usize,
    depth: usize,
    /// Where in `out` the last list that is written with `[..]` ended. Padding there would be read as more items.
    open_end: Option<usize>,
    /// Set for a dump, which shows the fields as they are, and so neither computes them nor checks their counts.
    trace: Option<Trace>,
}

#[derive(Default)]
struct Trace {
    rows: Vec<Row>,
    path: String,
    is_muted: bool,
}

/// A record that is being packed.
struct Source {
    frame: Frame,
    irregularities: Option<Rc<Irregularities>>,
}

pub fn pack(caller: &mut dyn Caller, layout: Layout, value: Value) -> Step<Vec<u8>> {
    let mut packer = Packer::default();
    let (order, irregularities) = packer.start_at(caller.machine(), value, &layout.class, None);
    packer.record(caller, layout, value, order)?;
    packer.merged(caller.machine(), irregularities.as_ref().map_or(&[], |kept| &kept.background))
}

pub fn rows(caller: &mut dyn Caller, layout: Layout, value: Value) -> Step<Vec<Row>> {
    let mut packer = Packer::default();
    let (order, _) = packer.start_at(caller.machine(), value, &layout.class, Some(Trace::default()));
    packer.record(caller, layout, value, order)?;
    Ok(packer.trace.unwrap_or_default().rows)
}

fn unfit(m: &Machine, value: Value, wanted: &str) -> Failure {
    Failure::new(format!("must be {wanted}, but is {}", m.shown(value)), "a value is never cut down to fit its field")
}

impl Packer {
    /// A record that was read inside another keeps that one's byte order, and in a dump its own offset.
    fn start_at(
        &mut self,
        m: &Machine,
        value: Value,
        class: &RecordClass,
        trace: Option<Trace>,
    ) -> (ByteOrder, Option<Rc<Irregularities>>) {
        let extra = |extra| {
            m.downcast::<RecordClass>(value).and_then(|(_, id)| m.userdata(id).values.get(class.slot(extra)).copied())
        };
        if let (Some(Value::Int(start)), Some(_)) = (extra(Extra::Start), &trace) {
            self.origin = start as usize;
        }
        self.trace = trace;
        let order = if extra(Extra::Order) == Some(Value::True) { ByteOrder::Big } else { ByteOrder::Little };
        (order, extra(Extra::Irregularities).and_then(|kept| m.downcast(kept)).map(|(kept, _)| kept))
    }

    fn merged(self, m: &Machine, background: &[u8]) -> Step<Vec<u8>> {
        if self.placed.is_empty() {
            return Ok(self.out);
        }
        let parts = || self.placed.iter().map(|(offset, bytes)| (*offset, bytes)).chain([(0, &self.out)]);
        let size =
            parts().map(|(offset, bytes)| offset.saturating_add(bytes.len())).max().unwrap_or(0).max(background.len());
        m.need_space(size.saturating_mul(2).saturating_add(self.other_bytes))?;
        let (mut whole, mut is_written) = (background.to_vec(), vec![false; size]);
        whole.resize(size, 0);
        for (at, &byte) in parts().flat_map(|(offset, bytes)| (offset..).zip(bytes)) {
            if std::mem::replace(&mut is_written[at], true) && whole[at] != byte {
                let help = "a part that has grown may have run into one that is placed with `at`; change that offset";
                return Err(Failure::new(format!("has two fields that give different bytes for offset {at:#x}"), help));
            }
            whole[at] = byte;
        }
        Ok(whole)
    }

    fn reserve(&self, m: &Machine, more: usize) -> Step<()> {
        m.poll()?;
        Ok(m.need_space((self.out.len() + self.other_bytes).saturating_add(more))?)
    }

    /// Replaces the bytes from `start` on with those that were read, if the value is still the same.
    fn restore_leaf(&mut self, source: &mut Source, start: usize) {
        let leaf = source.frame.next_leaf();
        if let Some([usual, read]) = source.irregularities.as_ref().and_then(|kept| kept.leaves.get(&leaf))
            && self.out[start..] == usual[..]
        {
            self.out.truncate(start);
            self.out.extend(read);
        }
    }

    fn padding(&mut self, m: &Machine, source: &mut Source, size: usize) -> Step<()> {
        let start = self.out.len();
        self.reserve(m, size)?;
        self.out.resize(start + size, 0);
        self.restore_leaf(source, start);
        if size > 0 {
            self.add_row(start, || "(padding)".to_owned());
        }
        Ok(())
    }

    fn add_row(&mut self, start: usize, value: impl FnOnce() -> String) {
        let Some(trace) = self.trace.as_mut().filter(|trace| !trace.is_muted) else { return };
        let (bytes, path) = (&self.out[start..], trace.path.trim_start_matches('.').to_owned());
        let kept = bytes[..bytes.len().min(BYTES_SHOWN)].to_vec();
        self.other_bytes += 2 * size_of::<Row>() + path.len();
        trace.rows.push(Row { offset: self.origin + start, bytes: kept, size: bytes.len(), path, value: value() });
    }

    /// Runs `work` with one more step on the path of the rows.
    fn inside<T>(&mut self, step: impl FnOnce() -> String, work: impl FnOnce(&mut Self) -> T) -> T {
        let Some(trace) = &mut self.trace else { return work(self) };
        let length = trace.path.len();
        trace.path.push_str(&step());
        let result = work(self);
        self.trace.iter_mut().for_each(|trace| trace.path.truncate(length));
        result
    }

    /// Runs `work` without adding rows.
    fn muted<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let was_muted = self.trace.as_mut().map(|trace| std::mem::replace(&mut trace.is_muted, true));
        let result = work(self);
        self.trace.iter_mut().for_each(|trace| trace.is_muted = was_muted == Some(true));
        result
    }

    fn record(&mut self, caller: &mut dyn Caller, layout: Layout, value: Value, outer: ByteOrder) -> Step<()> {
        let (class, m) = (layout.class.clone(), caller.machine());
        let record = m.downcast::<RecordClass>(value).filter(|(own, _)| Rc::ptr_eq(&own.0, &class.0));
        let (_, id) = record.ok_or_else(|| unfit(m, value, &format!("a value of `{}`", class.0.name)))?;
        if self.depth == MAX_DEPTH {
            return Err(too_deep());
        }
        self.reserve(m, 0)?;
        let (frame, count) = (Frame::push(m, layout), class.0.field_names.len());
        m.stack[frame.start..][..count].copy_from_slice(&m.memory.heap.userdata[id].values[..count]);
        let irregularities = m.downcast(m.userdata(id).values[class.slot(Extra::Irregularities)]).map(|(kept, _)| kept);
        if self.trace.is_none() {
            build::compute(caller, &frame)?;
        }
        let (order, mut source) = (frame.order(caller, outer)?, Source { frame, irregularities });
        self.depth += 1;
        for (index, member) in class.0.members.iter().enumerate() {
            source.frame.place = (index, 0);
            match member {
                Member::Align(size) => {
                    let size = source.frame.amount(caller, size)?.max(1);
                    self.padding(caller.machine(), &mut source, (size - (self.origin + self.out.len()) % size) % size)?;
                }
                Member::Field(field) => {
                    let (name, value) =
                        (&class.0.field_names[field.index], caller.machine().stack[source.frame.start + field.index]);
                    self.inside(|| format!(".{name}"), |this| this.value(caller, &mut source, &field.of, value, order))
                        .map_err(|failure| failure.in_field(name, field.span))?;
                }
            }
        }
        self.depth -= 1;
        caller.machine().stack.truncate(source.frame.start);
        Ok(())
    }

    fn value(
        &mut self,
        caller: &mut dyn Caller,
        source: &mut Source,
        of: &FieldType,
        value: Value,
        order: ByteOrder,
    ) -> Step<()> {
        caller.machine().stack.push(value);
        stack::with_room(|| self.rooted_value(caller, source, of, value, order))?;
        caller.machine().stack.pop();
        Ok(())
    }

    fn rooted_value(
        &mut self,
        caller: &mut dyn Caller,
        source: &mut Source,
        of: &FieldType,
        value: Value,
        order: ByteOrder,
    ) -> Step<()> {
        let (start, m) = (self.out.len(), caller.machine());
        match of {
            FieldType::Absent if value == Value::None || self.trace.is_some() => return Ok(()),
            FieldType::Absent => return Err(unfit(m, value, "`none`, since the layout leaves it out here")),
            FieldType::Number(number) => {
                let wanted = || format!("a number that `{}` can hold", number.name());
                self.out.extend(leaves::encode(m, value, *number, order).ok_or_else(|| unfit(m, value, &wanted()))?);
                if number.size().is_none() || matches!(number, Number::Float { .. }) {
                    self.restore_leaf(source, start);
                }
            }
            FieldType::Text(count) => self.text(caller, source, count.as_ref(), value)?,
            FieldType::List(item, count) => {
                self.list(caller, source, (item, count), value, order)?;
                self.open_end = matches!(count, Count::ToEnd).then_some(self.out.len());
                return Ok(());
            }
            FieldType::Named(name) => match source.frame.named_type(caller, name)? {
                NamedType::Layout(layout) => return self.record(caller, layout, value, order),
                NamedType::Register(register) => self.register(caller.machine(), &register, value, order)?,
            },
            FieldType::Choice(choice) => {
                let branch = source.frame.branch(caller, choice)?;
                return self.value(caller, source, branch, value, order);
            }
            FieldType::Names(inner, names) => {
                let names = source.frame.names(caller, names)?;
                let number = leaves::value_of(caller.machine(), names, value);
                self.muted(|this| this.value(caller, source, inner, number, order))?;
                self.restore_leaf(source, start);
            }
            FieldType::Ordered(inner, order) => return self.value(caller, source, inner, value, *order),
            FieldType::Within(inner, size) => {
                let size = source.frame.amount(caller, size)?;
                self.open_end = None;
                self.value(caller, source, inner, value, order)?;
                let must_fill = self.open_end.take() == Some(self.out.len());
                let used = self.out.len() - start;
                self.require(used == size || used < size && !must_fill, || {
                    format!("takes {}, and its `within` has {size}", words::count(used, "byte"))
                })?;
                return self.padding(caller.machine(), source, size.saturating_sub(used));
            }
            FieldType::At(inner, offset) => return self.elsewhere(caller, source, (inner, offset), value, order),
        }
        self.add_row(start, || shown(caller.machine(), value));
        Ok(())
    }

    /// Fails unless the fields agree with one another. A dump shows them anyway.
    fn require(&self, agrees: bool, problem: impl FnOnce() -> String) -> Step<()> {
        let help = "make the fields agree; to keep a size up to date, compute it, as in `length: u32 = len(data)`";
        if agrees || self.trace.is_some() { Ok(()) } else { Err(Failure::new(problem(), help)) }
    }

    fn register(&mut self, m: &Machine, register: &Rc<Register>, value: Value, order: ByteOrder) -> Step<()> {
        let bits =
            register.bits_of(m, value).ok_or_else(|| unfit(m, value, &format!("a value of `{}`", register.name)))?;
        self.out.extend(leaves::bytes_of(bits, register.width as usize / 8, order));
        Ok(())
    }

    fn text(&mut self, caller: &mut dyn Caller, source: &mut Source, count: Option<&Count>, value: Value) -> Step<()> {
        let size = if let Some(Count::Exactly(size)) = count { Some(source.frame.amount(caller, size)?) } else { None };
        let (start, m) = (self.out.len(), caller.machine());
        let text = if let Value::String(text) = value { Some(m.str(text)) } else { None };
        let text =
            text.filter(|text| !text.contains('\0')).ok_or_else(|| unfit(m, value, "a string with no zero in it"))?;
        self.reserve(m, size.unwrap_or(0).max(text.len()))?;
        self.out.extend(text.as_bytes());
        self.restore_leaf(source, start);
        let used = self.out.len() - start;
        match (size, count) {
            (Some(size), _) => {
                self.require(used <= size, || format!("has {}, and room for {size}", words::count(used, "byte")))?;
                self.out.resize(start + size.max(used), 0);
            }
            (_, None) if self.out[start..].last() != Some(&0) => self.out.push(0),
            _ => {}
        }
        Ok(())
    }

    fn list(
        &mut self,
        caller: &mut dyn Caller,
        source: &mut Source,
        (item, count): (&FieldType, &Count),
        value: Value,
        order: ByteOrder,
    ) -> Step<()> {
        let Value::List(list) = value else { return Err(unfit(caller.machine(), value, "a list")) };
        let length = caller.machine().items(list).len();
        let item_at = |m: &Machine, index| m.items(list).at(index).unwrap_or(Value::None);
        match count {
            Count::Exactly(declared) => {
                let declared = source.frame.amount(caller, declared)?;
                self.require(declared == length, || {
                    format!("has {}, and should have {declared}", words::count(length, "item"))
                })?;
            }
            Count::Until(condition) => {
                let mut before_last = 0;
                while before_last < length
                    && !{
                        let item = item_at(caller.machine(), before_last);
                        source.frame.is_last(caller, condition, item)?
                    }
                {
                    before_last += 1;
                }
                self.require(before_last + 1 == length, || {
                    "must end with the one item that its `until` holds for".to_owned()
                })?;
            }
            Count::ToEnd => {}
        }
        let (start, m) = (self.out.len(), caller.machine());
        if item.is_byte()
            && let Ok(bytes) = bytes_of(m.items(list), 0..m.items(list).len(), m, 0)
        {
            self.reserve(m, bytes.len())?;
            self.out.extend_from_slice(&bytes);
            self.add_row(start, || shown_bytes(&bytes));
            return Ok(());
        }
        let hidden = if length > ITEMS_SHOWN + 2 { ITEMS_SHOWN..length - 1 } else { 0..0 };
        let mut first_hidden = start;
        for index in 0..length {
            self.reserve(caller.machine(), 0)?;
            let value = item_at(caller.machine(), index);
            let mut work = |this: &mut Self| this.value(caller, source, item, value, order);
            let packed = if hidden.contains(&index) {
                self.muted(work)
            } else {
                self.inside(|| format!("[{index}]"), &mut work)
            };
            packed.map_err(|failure| failure.in_item(index))?;
            if index + 1 == hidden.start {
                first_hidden = self.out.len();
            } else if index + 1 == hidden.end {
                self.inside(
                    || format!("[{hidden:?}]"),
                    |this| this.add_row(first_hidden, || format!("({} more items)", hidden.len())),
                );
            }
        }
        Ok(())
    }

    fn elsewhere(
        &mut self,
        caller: &mut dyn Caller,
        source: &mut Source,
        (of, offset): (&FieldType, &Expression),
        value: Value,
        order: ByteOrder,
    ) -> Step<()> {
        let offset = source.frame.amount(caller, offset)?;
        let (outer, outer_origin) = (std::mem::take(&mut self.out), std::mem::replace(&mut self.origin, offset));
        self.other_bytes += outer.len();
        self.value(caller, source, of, value, order)?;
        self.other_bytes = self.other_bytes - outer.len() + self.out.len() + size_of::<(usize, Vec<u8>)>();
        self.placed.push((offset, std::mem::replace(&mut self.out, outer)));
        self.origin = outer_origin;
        Ok(())
    }
}

fn shown(m: &Machine, value: Value) -> String {
    match m.integer(value) {
        Some(number) if m.saturated(value).is_some_and(|number| number > 9) => format!("{number} ({:#x})", *number),
        _ if matches!(value, Value::Userdata(_)) => m.text_of(value, IntFormat::PLAIN, Quoting::Quoted),
        _ => m.shown(value),
    }
}

fn shown_bytes(bytes: &[u8]) -> String {
    let is_mostly_text = 2 * bytes.iter().filter(|byte| byte.is_ascii_graphic()).count() > bytes.len();
    if is_mostly_text && bytes.len() <= BYTES_SHOWN {
        format!("b\"{}\"", bytes.escape_ascii())
    } else {
        words::count(bytes.len(), "byte")
    }
}
