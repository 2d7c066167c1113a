//! Reads a layout's value from bytes.

use std::ops::Range;

use super::declaration::{ByteOrder, Count, Expression, FieldType, Member, Number};
use super::integers;
use super::leaves::{self, MAX_LEB128_BYTES};
use super::mismatch::{Failure, Step};
use super::record::{Extra, Frame, Layout, MAX_DEPTH, NamedType, too_deep};
use super::size::end_of_members;
use super::verify::verify;
use crate::diagnostics::words;
use crate::languages::ntlang::builtins::bytes::bytes_of;
use crate::languages::ntlang::builtins::origins::{self, Fingerprint};
use crate::runtime::{Caller, Halt, Items, ListId, Machine, Outcome, Value};
use crate::source::Span;
use crate::stack;

const DAMAGED: &str = "the data may be cut off or damaged, or not be in this format";

/// The bytes that are being read.
pub enum Data {
    /// A packed list, which must be rooted.
    List(ListId),
    Copy(Vec<u8>),
}

impl Data {
    pub fn of(m: &mut Machine, list: ListId) -> Outcome<Self> {
        if !matches!(m.items(list), Items::Bytes(_)) {
            m.items_mut(list).pack();
        }
        Ok(match m.items(list) {
            Items::Bytes(_) => Data::List(list),
            items => Data::Copy(bytes_of(items, 0..items.len(), m, 0)?.into_owned()),
        })
    }

    /// A layout's expressions can change the list, so its length must be checked at each use.
    #[inline]
    pub fn bytes<'d>(&'d self, m: &'d Machine) -> &'d [u8] {
        match self {
            Data::List(list) if let Items::Bytes(bytes) = m.items(*list) => bytes,
            Data::List(_) => &[],
            Data::Copy(bytes) => bytes,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verification {
    Verify,
    Skip,
}

pub struct Reader {
    data: Data,
    verification: Verification,
    /// Where the outermost read began.
    base: usize,
    pub at: usize,
    /// The end of the data, or of the innermost `within`.
    end: usize,
    /// The end of the last byte that any `at` has read.
    furthest: Option<usize>,
    /// The offsets that the `at`s in progress have gone to, and where those are declared.
    jumps: Vec<(usize, Span)>,
    /// Where the field that is being read lies, if an `at` has said so.
    jumped_to: Option<Range<usize>>,
    depth: usize,
    /// Whether the outermost value is the only one, and so owns the gaps between its parts.
    keeps_gaps: bool,
}

impl Reader {
    pub fn new(m: &Machine, data: Data, base: usize, verification: Verification) -> Self {
        let end = data.bytes(m).len();
        Self {
            data,
            verification,
            base,
            at: base,
            end,
            furthest: None,
            jumps: Vec::new(),
            jumped_to: None,
            depth: 0,
            keeps_gaps: false,
        }
    }

    pub fn only_record(mut self, caller: &mut dyn Caller, layout: Layout, site: Span) -> Outcome {
        self.keeps_gaps = true;
        let record = self.record(caller, layout.clone(), ByteOrder::Little);
        record.map_err(|failure| self.halt(caller.machine(), failure, &layout, site))
    }

    /// The record with this `index` in a run of them, or `None` at the end of the data.
    pub fn next_record(
        &mut self,
        caller: &mut dyn Caller,
        layout: &Layout,
        index: usize,
        site: Span,
    ) -> Outcome<Option<Value>> {
        let start = self.at;
        if start >= self.end {
            return Ok(None);
        }
        match self
            .record(caller, layout.clone(), ByteOrder::Little)
            .and_then(|record| self.require_progress(start).map(|()| record))
        {
            Ok(record) => Ok(Some(record)),
            Err(failure) => Err(self.halt(caller.machine(), failure.in_item(index), layout, site)),
        }
    }

    #[cold]
    fn halt(&self, m: &mut Machine, failure: Failure, layout: &Layout, site: Span) -> Box<Halt> {
        let file = origins::file_with(m, Fingerprint::of(self.data.bytes(m)));
        failure.in_reading(&layout.class.0.name, site, (self.data.bytes(m), self.at), file)
    }

    fn left(&self) -> usize {
        self.end.saturating_sub(self.at)
    }

    #[inline]
    fn take<'d>(&'d mut self, m: &'d Machine, size: usize) -> Step<&'d [u8]> {
        if size > self.left() || self.at + size > self.data.bytes(m).len() {
            return Err(self.cut_off(m, &words::count(size, "byte")));
        }
        self.at += size;
        Ok(&self.data.bytes(m)[self.at - size..self.at])
    }

    #[cold]
    fn cut_off(&self, m: &Machine, needed: &str) -> Failure {
        let (whole, help) = match self.end < self.data.bytes(m).len() {
            true => ("its `within`", "the size that the `within` was given may be damaged"),
            false => ("the data", DAMAGED),
        };
        let label = if self.left() == 0 { format!("{whole} ends here") } else { format!("{whole} ends after these") };
        Failure::new(format!("is cut off: it needs {needed}, and {whole} has {} more", self.left()), help)
            .marking(self.at..self.end, label)
    }

    fn require_progress(&self, start: usize) -> Step<()> {
        let endless = || {
            Failure::new(
                "takes no bytes, so the repetition would never end".to_owned(),
                "give each item at least one byte",
            )
        };
        if self.at > start { Ok(()) } else { Err(endless()) }
    }

    /// Keeps the bytes from `start` on, if packing would give other bytes for them.
    fn note_leaf(&self, m: &Machine, frame: &mut Frame, start: usize, usual: impl FnOnce() -> Option<Vec<u8>>) {
        let (leaf, read) = (frame.next_leaf(), self.data.bytes(m).get(start..self.at).unwrap_or_default());
        if let Some(usual) = usual().filter(|usual| usual != read) {
            frame.irregularities.get_or_insert_default().leaves.insert(leaf, [usual, read.to_vec()]);
        }
    }

    fn padding(&mut self, m: &Machine, frame: &mut Frame, size: usize) -> Step<()> {
        let is_zero = self.take(m, size)?.iter().all(|&byte| byte == 0);
        self.note_leaf(m, frame, self.at - size, || (!is_zero).then(|| vec![0; size]));
        Ok(())
    }

    #[inline]
    fn record(&mut self, caller: &mut dyn Caller, layout: Layout, outer: ByteOrder) -> Step<Value> {
        if self.depth == MAX_DEPTH {
            return Err(too_deep());
        }
        let m = caller.machine();
        m.poll()?;
        let (first, mut stack) = (m.stack.len(), std::mem::take(&mut m.stack));
        let end = integers::push_record(&mut stack, (self.data.bytes(m), self.at), &layout, outer, m.word);
        m.stack = stack;
        if let Some(end) = end.filter(|&end| end <= self.end) {
            self.at = end;
            return Ok(m.userdata_from_stack(layout.class, first)?);
        }
        m.stack.truncate(first);
        self.any_record(caller, layout, outer)
    }

    fn any_record(&mut self, caller: &mut dyn Caller, layout: Layout, outer: ByteOrder) -> Step<Value> {
        let (class, m) = (layout.class.clone(), caller.machine());
        let mut frame = Frame::push(m, layout);
        m.stack[frame.extra(Extra::Start)] = Value::Int(self.at as i64);
        m.stack[frame.extra(Extra::Order)] = Value::bool(outer == ByteOrder::Big);
        let (order, outer_jump) = (frame.order(caller, outer)?, self.jumped_to.take());
        let mut unverified = Vec::new();
        self.depth += 1;
        for (index, member) in class.0.members.iter().enumerate() {
            frame.place = (index, 0);
            let field = match member {
                Member::Field(field) => field,
                Member::Align(size) => {
                    let size_of_padding = |size: usize| (size - (self.at - self.base) % size) % size;
                    let padding = size_of_padding(frame.amount(caller, size)?.max(1));
                    self.padding(caller.machine(), &mut frame, padding)
                        .map_err(|failure| failure.declared_at(size.span))?;
                    continue;
                }
            };
            let (name, start) = (&class.0.field_names[field.index], self.at);
            let later = if field.of.takes_the_rest() { &class.0.members[index + 1..] } else { &[] };
            let trailer = if later.is_empty() {
                0
            } else {
                end_of_members(caller, &frame, later, 0, 0)?.unwrap_or(0).min(self.left())
            };
            self.end -= trailer;
            let value = self
                .value(caller, &mut frame, &field.of, order)
                .map_err(|failure| failure.in_field(name, field.span))?;
            self.end += trailer;
            let (bytes, m) = (self.jumped_to.take().unwrap_or(start..self.at), caller.machine());
            m.stack[frame.start + field.index] = value;
            m.stack[frame.extra(Extra::FirstOffset) + field.index] = Value::Int(bytes.start as i64);
            match field.computed.as_ref().filter(|_| self.verification == Verification::Verify) {
                // A wrong magic number is the best explanation of whatever would go wrong after it.
                Some(computed) if frame.has_inputs(m, computed) => verify(caller, &frame, field, computed, bytes)?,
                Some(computed) => unverified.push((field, computed, bytes)),
                None => {}
            }
        }
        for (field, computed, bytes) in unverified {
            verify(caller, &frame, field, computed, bytes)?;
        }
        (self.depth, self.jumped_to) = (self.depth - 1, outer_jump);
        let m = caller.machine();
        if let Some(furthest) = self.furthest.filter(|_| self.depth == 0 && self.keeps_gaps) {
            let whole = self.data.bytes(m).get(self.base..furthest.max(self.at)).unwrap_or_default();
            m.need_space(whole.len())?;
            frame.irregularities.get_or_insert_default().background = whole.to_vec();
        }
        Ok(frame.finish(m)?)
    }

    #[inline]
    fn value(&mut self, caller: &mut dyn Caller, frame: &mut Frame, of: &FieldType, order: ByteOrder) -> Step<Value> {
        match *of {
            FieldType::Number(number) => self.number(caller.machine(), frame, number, order),
            _ => stack::with_room(|| self.compound(caller, frame, of, order)),
        }
    }

    fn compound(
        &mut self,
        caller: &mut dyn Caller,
        frame: &mut Frame,
        of: &FieldType,
        order: ByteOrder,
    ) -> Step<Value> {
        match of {
            FieldType::Absent => Ok(Value::None),
            FieldType::Number(number) => self.number(caller.machine(), frame, *number, order),
            FieldType::Text(count) => self.text(caller, frame, count.as_ref()),
            FieldType::List(item, count) => self.list(caller, frame, item, count, order),
            FieldType::Named(name) => match frame.named_type(caller, name)? {
                NamedType::Layout(layout) => self.record(caller, layout, order),
                NamedType::Register(register) => {
                    let bits = leaves::unsigned(self.take(caller.machine(), register.width as usize / 8)?, order);
                    Ok(register.new_value(caller.machine(), bits)?)
                }
            },
            FieldType::Choice(choice) => {
                let branch = frame.branch(caller, choice)?;
                self.value(caller, frame, branch, order)
            }
            FieldType::Names(inner, names) => {
                let (names, start) = (frame.names(caller, names)?, self.at);
                caller.machine().stack.push(Value::Map(names));
                let value = self.value(caller, frame, inner, order)?;
                let m = caller.machine();
                m.stack.pop();
                let name = leaves::name_of(m, names, value);
                // Several values may share a name.
                self.note_leaf(m, frame, start, || match (&**inner, leaves::value_of(m, names, name)) {
                    (FieldType::Number(number), first) if first != value => leaves::encode(m, first, *number, order),
                    _ => None,
                });
                Ok(name)
            }
            FieldType::Ordered(inner, order) => self.value(caller, frame, inner, *order),
            FieldType::Within(inner, size) => {
                let (size, start) = (frame.amount(caller, size)?, self.at);
                self.take(caller.machine(), size)?;
                let outer_end = std::mem::replace(&mut self.end, std::mem::replace(&mut self.at, start));
                let value = self.value(caller, frame, inner, order)?;
                self.padding(caller.machine(), frame, self.left())?;
                self.end = outer_end;
                Ok(value)
            }
            FieldType::At(inner, offset) => self.elsewhere(caller, frame, inner, offset, order),
        }
    }

    #[inline]
    fn number(&mut self, m: &mut Machine, frame: &mut Frame, of: Number, order: ByteOrder) -> Step<Value> {
        let start = self.at;
        let value = match of {
            Number::Unsigned { bytes } => {
                let bits = leaves::unsigned(self.take(m, bytes)?, order);
                return Ok(leaves::new_unsigned(m, bits)?);
            }
            Number::Signed { bytes } => {
                let bits = leaves::unsigned(self.take(m, bytes)?, order);
                return Ok(leaves::new_signed(m, leaves::sign_extended(bits, 8 * bytes as u32))?);
            }
            Number::Float { format, bytes } => {
                Value::real(format.decode(leaves::unsigned(self.take(m, bytes)?, order) as u64))
            }
            Number::UnsignedLeb128 | Number::SignedLeb128 => self.leb128(m, of)?,
        };
        self.note_leaf(m, frame, start, || leaves::encode(m, value, of, order));
        Ok(value)
    }

    fn leb128(&mut self, m: &mut Machine, of: Number) -> Step<Value> {
        let (start, rest) = (self.at, self.data.bytes(m).get(self.at..self.end).unwrap_or_default());
        let Some(last) = rest.iter().take(MAX_LEB128_BYTES).position(|byte| byte & 0x80 == 0) else {
            return Err(match rest.len() < MAX_LEB128_BYTES {
                true => self.cut_off(m, "a byte below 0x80 to end it"),
                false => Failure::new(format!("goes on for more than {MAX_LEB128_BYTES} bytes"), DAMAGED),
            });
        };
        let number = leaves::decode_leb128(self.take(m, last + 1)?, of);
        if m.word.wrapped_number(&number) != number {
            let problem = format!("is {number}, which does not fit the word `{}`", m.word);
            return Err(Failure::new(problem, crate::runtime::USE_BIG).marking(start..self.at, "too large"));
        }
        Ok(m.new_integer(number)?)
    }

    fn text(&mut self, caller: &mut dyn Caller, frame: &mut Frame, count: Option<&Count>) -> Step<Value> {
        let start = self.at;
        let size = match count {
            Some(Count::Exactly(size)) => frame.amount(caller, size)?,
            Some(_) => self.left(),
            None => {
                let m = caller.machine();
                let zero = memchr::memchr(0, self.data.bytes(m).get(start..self.end).unwrap_or_default());
                1 + zero.ok_or_else(|| self.cut_off(m, "a zero to end it"))?
            }
        };
        let (m, verification) = (caller.machine(), self.verification);
        let bytes = self.take(m, size)?;
        let (content, padding) = bytes.split_at(memchr::memchr(0, bytes).unwrap_or(size));
        m.need_space(content.len().saturating_mul(3))?;
        if let (Err(error), Verification::Verify) = (std::str::from_utf8(content), verification) {
            let at = start + error.valid_up_to();
            let help = "if it is in another encoding, declare it as bytes, and read those with `decode`";
            return Err(Failure::new("is not UTF-8 text".to_owned(), help).marking(at..at + 1, "not UTF-8"));
        }
        let text = String::from_utf8_lossy(content).into_owned();
        let is_usual = text.as_bytes() == content && padding.iter().all(|&byte| byte == 0);
        // For text, an irregularity is known by the text alone, without any padding.
        let needs_note = !is_usual || matches!(count, Some(Count::ToEnd)) && !padding.is_empty();
        let leaf = frame.next_leaf();
        if needs_note {
            frame
                .irregularities
                .get_or_insert_default()
                .leaves
                .insert(leaf, [text.as_bytes().to_vec(), bytes.to_vec()]);
        }
        Ok(m.adopt_string(text)?)
    }

    fn list(
        &mut self,
        caller: &mut dyn Caller,
        frame: &mut Frame,
        item: &FieldType,
        count: &Count,
        order: ByteOrder,
    ) -> Step<Value> {
        let length = if let Count::Exactly(length) = count { Some(frame.amount(caller, length)?) } else { None };
        let m = caller.machine();
        if item.is_byte() && !matches!(count, Count::Until(_)) {
            let size = length.unwrap_or(self.left());
            m.charge(size.min(self.left()))?;
            let bytes = self.take(m, size)?.to_vec();
            return Ok(m.new_bytes(bytes, size)?);
        }
        // An item may lie elsewhere and take no room here, but not even those can outnumber the bytes.
        match (length, item) {
            (Some(length), FieldType::Number(number))
                if let Some(size) = number.size()
                    && length > self.left() / size =>
            {
                return Err(self.cut_off(m, &words::count(length.saturating_mul(size), "byte")));
            }
            (Some(length), _) if length > self.data.bytes(m).len() => {
                return Err(self.cut_off(m, &words::count(length, "item")));
            }
            _ => {}
        }
        let (list, outer_jump) = (m.new_list(0)?, self.jumped_to.take());
        m.stack.push(Value::List(list));
        for index in 0..length.unwrap_or(usize::MAX) {
            let start = self.at;
            if matches!(count, Count::ToEnd) && self.left() == 0 {
                break;
            }
            caller.machine().poll()?;
            let value = self.value(caller, frame, item, order).map_err(|failure| failure.in_item(index))?;
            caller.machine().push_item(list, value)?;
            match count {
                Count::Until(condition) if frame.is_last(caller, condition, value)? => break,
                Count::Exactly(_) => {}
                _ => self.require_progress(start).map_err(|failure| failure.in_item(index))?,
            }
        }
        self.jumped_to = outer_jump;
        caller.machine().stack.pop();
        Ok(Value::List(list))
    }

    fn elsewhere(
        &mut self,
        caller: &mut dyn Caller,
        frame: &mut Frame,
        of: &FieldType,
        offset: &Expression,
        order: ByteOrder,
    ) -> Step<Value> {
        let (target, size) =
            (self.base.saturating_add(frame.amount(caller, offset)?), self.data.bytes(caller.machine()).len());
        if target > size {
            let problem =
                format!("is cut off: it should be at {target:#x}, and the data has {}", words::count(size, "byte"));
            return Err(Failure::new(problem, DAMAGED).marking(size..size, "the data ends here"));
        }
        if self.jumps.contains(&(target, offset.span)) {
            let failure = Failure::new("is inside itself: the offsets form a cycle".to_owned(), DAMAGED);
            return Err(failure.marking(target..target, "an offset leads back to here"));
        }
        self.jumps.push((target, offset.span));
        let outer = (std::mem::replace(&mut self.at, target), std::mem::replace(&mut self.end, size));
        let value = self.value(caller, frame, of, order)?;
        (self.jumped_to, self.furthest) = (Some(target..self.at), self.furthest.max(Some(self.at)));
        (self.at, self.end) = outer;
        self.jumps.pop();
        Ok(value)
    }
}
