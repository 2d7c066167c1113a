//! Formats values, for a program's output and for diagnostics.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::bits_view::table;
use super::machine::{PIECE, write_pieces};
use super::{Cause, Fault, IntFormat, Machine, Outcome, Part, Presentation, Type, Value};
use crate::arithmetic::size_in_bits;
use crate::diagnostics::{Code, words};

/// How many bytes of a value a diagnostic or a view shows.
const PREVIEW_BYTES: usize = 60;

/// Whether a top-level string is quoted. Strings inside containers are always quoted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quoting {
    Bare,
    Quoted,
}

/// A container's output is memoised if it has at least this many bytes.
const MIN_MEMOISED_BYTES: usize = 1024;
/// The memory that an [`Open`] container costs, apart from its output.
const OPEN_BYTES: usize = 160;

/// A container that is partly written.
struct Open<'m> {
    identity: Option<u64>,
    /// The offset in the output where the container starts.
    start: usize,
    /// Whether a cycle was elided as `...`, which makes the output depend on the enclosing containers.
    has_cycle: bool,
    entries: Box<dyn Iterator<Item = (Label<'m>, Value)> + 'm>,
    closer: &'static str,
    separator: &'static str,
}

/// The memoised output of a container. Copying it lets a heavily shared value reach the size limit quickly.
struct Written {
    text: Range<usize>,
    /// If a cycle was elided, the start offset of the only parent in which this output is valid.
    only_inside: Option<usize>,
}

/// The key or field name that is printed before a value in a container.
enum Label<'m> {
    None,
    Key(Value),
    Field(&'m str),
}

impl Machine<'_> {
    #[inline]
    pub fn display(&self, value: Value, format: IntFormat, quoting: Quoting, out: &mut String) -> Outcome<()> {
        match value {
            Value::Int(number) => format.write(number, self.word, out),
            Value::String(text) if quoting == Quoting::Bare && text.is_short() && out.len() < PIECE => {
                text.push_onto(out)
            }
            Value::String(text) if quoting == Quoting::Bare => return self.append(&self.str(text), out),
            _ if self.write_within(value, format, self.max_string_len(), out) => {}
            _ => return self.poll().and(Err(self.memory_limit().into())),
        }
        Ok(())
    }

    /// Appends to a string that is being built, checking the memory limit and for an interrupt.
    #[inline]
    pub fn append(&self, text: &str, out: &mut String) -> Outcome<()> {
        self.poll()?;
        if out.len() + text.len() > PIECE && out.len() + text.len() > self.max_string_len() {
            return Err(self.memory_limit().into());
        }
        out.push_str(text);
        Ok(())
    }

    /// Writes a value to the output, and then `ending`.
    pub fn print(&mut self, value: Value, format: IntFormat, quoting: Quoting, ending: &str) -> Outcome<()> {
        if let (Value::String(text), Quoting::Bare) = (value, quoting)
            && text.len() > PIECE
        {
            // Write a long string directly, to avoid copying it.
            write_pieces(self.memory.heap.strings.get(text).as_bytes(), self.host.output, &self.settings.interrupt)?;
            return self.write(ending);
        }
        self.with_scratch(|machine, line| {
            machine.display(value, format, quoting, line)?;
            line.push_str(ending);
            machine.write(line)
        })
    }

    /// Prints a value on its own line, in the format that the settings choose.
    pub fn show(&mut self, value: Value, quoting: Quoting) -> Outcome<()> {
        let format = self.settings.format;
        let presentation = self.settings.presentation;
        if presentation != Presentation::OneBase
            && let Some(number) = self.integer(value)
        {
            return self.write(&table(&number, format, self.word, presentation));
        }
        self.print(value, format, quoting, "\n")
    }

    /// A picture of a value that has one, as a register does.
    pub fn drawing(&self, value: Value) -> Option<String> {
        let Value::Userdata(id) = value else { return None };
        self.userdata(id).class().drawing(self, id)
    }

    /// Formats the whole value, or only its preview if the whole would exceed the memory limit.
    pub fn text_of(&self, value: Value, format: IntFormat, quoting: Quoting) -> String {
        let mut text = String::new();
        if self.display(value, format, quoting, &mut text).is_ok() { text } else { self.preview(value, format) }
    }

    /// Formats the value as one short line that is safe to print on a terminal.
    pub fn preview(&self, value: Value, format: IntFormat) -> String {
        let mut text = String::new();
        if !self.write_within(value, format, PREVIEW_BYTES, &mut text) {
            text.truncate(text.floor_char_boundary(PREVIEW_BYTES));
            text.push('…');
            if let Value::List(list) = value {
                text.push_str(&format!(" ({})", words::count(self.items(list).len(), "item")));
            }
        }
        words::printable(&text)
    }

    /// The value's preview for a diagnostic, which is decimal whatever base the user chose.
    pub fn shown(&self, value: Value) -> String {
        self.preview(value, IntFormat::PLAIN)
    }

    /// A type's name with its article, such as "an integer", or the language's name for `none`.
    pub fn a_type(&self, of: Type) -> String {
        let vocabulary = self.library.vocabulary;
        if of == Type::None { format!("`{}`", vocabulary.none) } else { words::a((vocabulary.type_name)(of)) }
    }

    /// A label that shows a value and its type.
    pub fn this_is(&self, value: Value) -> String {
        match value.type_of() {
            Type::None => format!("this is {}", self.a_type(Type::None)),
            of => format!("this is {}: {}", self.a_type(of), self.shown(value)),
        }
    }

    /// The error for trying to `act` on `none`, which is the node's first operand.
    pub fn null_fault(&self, act: &str) -> Fault {
        Fault::new(Code::NullAccess, format!("cannot {act} {}", self.a_type(Type::None)))
            .label(Part::Operand(0), self.this_is(Value::None))
            .because(Cause::NullAccess)
    }

    /// Formats a value until `out` exceeds `limit` bytes or the run is interrupted. Returns whether it finished.
    fn write_within(&self, value: Value, format: IntFormat, limit: usize, out: &mut String) -> bool {
        let (mut enclosing, mut written) = (HashSet::default(), HashMap::<_, Written>::default());
        let mut open: Vec<Open> = self.begin(value, format, limit, out).into_iter().collect();
        enclosing.extend(open.first().map(|root| root.identity));
        let deepest = self.working_space() / 2 / OPEN_BYTES + PREVIEW_BYTES;
        while out.len() <= limit && open.len() <= deepest && (out.len() <= PREVIEW_BYTES || self.poll().is_ok()) {
            let Some(parent) = open.last_mut() else { return true };
            let Some((label, value)) = parent.entries.next() else {
                let Open { identity, start, has_cycle, closer, .. } = open.remove(open.len() - 1);
                out.push_str(closer);
                enclosing.remove(&identity);
                if let Some(outer) = open.last_mut() {
                    outer.has_cycle |= has_cycle;
                    let whole = Written { text: start..out.len(), only_inside: has_cycle.then_some(outer.start) };
                    if whole.text.len() >= MIN_MEMOISED_BYTES {
                        written.insert(identity, whole);
                    }
                }
                continue;
            };
            out.push_str(std::mem::replace(&mut parent.separator, ", "));
            match label {
                Label::None => {}
                Label::Key(key) => _ = self.begin(key, format, limit, out),
                Label::Field(name) => out.push_str(name),
            }
            if !matches!(label, Label::None) {
                out.push_str(": ");
            }
            let Some(inner) = self.begin(value, format, limit, out) else { continue };
            let earlier = written.get(&inner.identity).filter(|it| it.only_inside.is_none_or(|at| at == parent.start));
            if enclosing.contains(&inner.identity) {
                parent.has_cycle = true;
                out.extend(["...", inner.closer]);
            } else if let Some(Written { text, .. }) = earlier {
                out.truncate(inner.start);
                if out.len() + text.len() > limit {
                    return false;
                }
                out.extend_from_within(text.clone());
            } else {
                enclosing.insert(inner.identity);
                open.push(inner);
            }
        }
        false
    }

    /// Writes a scalar, or writes a container's opening and returns the container.
    fn begin(&self, value: Value, format: IntFormat, limit: usize, out: &mut String) -> Option<Open<'_>> {
        let vocabulary = self.library.vocabulary;
        let heap = &self.memory.heap;
        let program = self.program;
        let identity = value.identity();
        let start = out.len();
        let open = |entries, closer| Some(Open { identity, start, has_cycle: false, entries, closer, separator: "" });
        match value {
            Value::None | Value::Unset => out.push_str(vocabulary.none),
            Value::True => out.push_str("true"),
            Value::False => out.push_str("false"),
            Value::Int(number) => format.write(number, self.word, out),
            // Converting a huge integer to digits is slow, and a preview has no room for them.
            Value::Big(big) if limit == PREVIEW_BYTES && size_in_bits(&heap.bigs[big]) > 4096 => {
                out.push_str(&format!("<{} bits>", size_in_bits(&heap.bigs[big])))
            }
            Value::Big(big) => format.write_exact(&heap.bigs[big], self.word, out),
            Value::Real(real) => (vocabulary.write_real)(real.get(), out),
            Value::String(text) => {
                let text = &*self.str(text);
                (vocabulary.write_quoted)(&text[..text.ceil_char_boundary(limit.saturating_sub(out.len()))], out);
            }
            Value::Range(range) => {
                let [start, end] = self.ends(range);
                self.begin(start, format, limit, out);
                out.push_str("..");
                self.begin(end, format, limit, out);
            }
            Value::Hosted(id) => (vocabulary.write_builtin)(&self.library.hosted[id.0 as usize].name, out),
            Value::Builtin(id) => (vocabulary.write_builtin)(self.library.get(id).name, out),
            Value::Module(id) => out.push_str(&format!("<module {}>", self.library.module(id).name)),
            Value::Userdata(id) => {
                let userdata = self.userdata(id);
                let class = userdata.class();
                let Some(text) = class.text(self, id, format) else {
                    out.extend([class.name(), "("]);
                    let fields = class.fields().iter().zip(&userdata.values);
                    return open(Box::new(fields.map(|(name, &value)| (Label::Field(name), value))), ")");
                };
                out.push_str(&text);
            }
            Value::Partial(_) => (vocabulary.write_function)(None, out),
            Value::Closure(closure) => {
                let name = program.function(closure.function()).name;
                (vocabulary.write_function)(name.map(|name| program.name(name.symbol)), out);
            }
            Value::Map(map) if heap.maps[map].len() == 0 => out.push_str("[:]"),
            Value::Map(map) => {
                out.push('[');
                return open(Box::new(heap.maps[map].iter().map(|(key, value)| (Label::Key(key), value))), "]");
            }
            Value::List(list) => {
                out.push('[');
                return open(Box::new(self.items(list).iter().map(|item| (Label::None, item))), "]");
            }
            Value::Object(scope) => {
                let owner = program.shape(heap.scopes.shape(scope)).owner;
                out.push_str(owner.map_or("object", |name| program.name(name)));
                out.push('(');
                let data = self.fields(scope).filter(|(_, value)| value.type_of() != Type::Function);
                return open(Box::new(data.map(|(name, value)| (Label::Field(program.name(name)), value))), ")");
            }
        }
        None
    }
}
