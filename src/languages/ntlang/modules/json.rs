//! The module `json`.
//!
//! The parser is our own, so that integers of any size are exact, and an error can say what was probably meant.

use std::ops::Range;

use dashu_int::IBig;

use super::text_data::{Document, bad_data};
use crate::arithmetic::read_digits;
use crate::diagnostics::{Code, Message, words};
use crate::runtime::{
    Args, Builtin, Caller, Fault, Halt, IntFormat, Machine, Module, Outcome, Part, Quoting, StaticType, Type, USE_BIG,
    Value, integer_limit,
};
use crate::stack;

pub static MODULE: Module = Module {
    name: "json",
    doc: "reads and writes JSON",
    members: &[
        Builtin::new("json.parse", &["text"], "the value that a JSON text stands for", parse),
        Builtin::calling(
            "json.format",
            &["value", "indent?"],
            "a value as JSON: on one line, or on several with this many spaces for each level",
            format,
        )
        .returning(StaticType::String),
    ],
    synonyms: &[
        ("load", "parse"),
        ("loads", "parse"),
        ("decode", "parse"),
        ("dump", "format"),
        ("dumps", "format"),
        ("encode", "format"),
        ("stringify", "format"),
    ],
};

const MAX_DEPTH: usize = 1000;

fn parse(m: &mut Machine, args: Args) -> Outcome {
    let document = Document::of_argument(m, args)?;
    let mut parser = Parser { m, document: &document, text: &document.text, at: 0 };
    let value = parser.value(0)?;
    match parser.peek() {
        None => Ok(value),
        Some(_) => Err(parser.unexpected(
            "the end of the text",
            "JSON is one value; if each line has its own, parse the lines one by one",
        )),
    }
}

struct Parser<'p, 'a> {
    m: &'p mut Machine<'a>,
    document: &'p Document,
    text: &'p str,
    at: usize,
}

impl Parser<'_, '_> {
    /// Skips white space, and returns the next byte.
    fn peek(&mut self) -> Option<u8> {
        self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r'));
        self.text.as_bytes().get(self.at).copied()
    }

    /// Returns whether it skipped anything.
    fn skip_while(&mut self, is_skipped: impl Fn(u8) -> bool) -> bool {
        let length = self.text.as_bytes()[self.at..].iter().take_while(|&&byte| is_skipped(byte)).count();
        self.at += length;
        length > 0
    }

    fn take(&mut self, wanted: &str) -> bool {
        let is_there = self.text[self.at..].starts_with(wanted);
        self.at += if is_there { wanted.len() } else { 0 };
        is_there
    }

    fn value(&mut self, depth: usize) -> Outcome {
        self.m.poll()?;
        match self.peek() {
            Some(b'[' | b'{') if depth == MAX_DEPTH => {
                let problem = format!("it is nested more than {MAX_DEPTH} deep");
                Err(self.error(self.at..self.at + 1, &problem, "too deep", "that is the limit of `json.parse`"))
            }
            Some(b'[') => stack::with_room(|| self.array(depth + 1)),
            Some(b'{') => stack::with_room(|| self.object(depth + 1)),
            Some(b'"') => self.string(),
            Some(b'-' | b'0'..=b'9') => self.number(),
            _ if self.take("true") => Ok(Value::True),
            _ if self.take("false") => Ok(Value::False),
            _ if self.take("null") => Ok(Value::None),
            _ => Err(self.unexpected(
                "a value",
                "a value is a string in double quotes, a number, `true`, `false`, `null`, `[...]` or `{...}`",
            )),
        }
    }

    fn array(&mut self, depth: usize) -> Outcome {
        let list = self.m.new_list(0)?;
        self.items(Value::List(list), "]", |this| {
            let item = this.value(depth)?;
            this.m.push_item(list, item)
        })
    }

    fn object(&mut self, depth: usize) -> Outcome {
        let map = self.m.new_map()?;
        self.items(Value::Map(map), "}", |this| {
            if this.peek() != Some(b'"') {
                return Err(this.unexpected("a key", "a key is a string in double quotes"));
            }
            let key = this.string()?;
            this.m.stack.push(key);
            if this.peek() != Some(b':') {
                return Err(this.unexpected("`:`", "an entry is written `\"key\": value`"));
            }
            this.at += 1;
            let value = this.value(depth)?;
            this.m.map_insert(map, this.m.key(key, Part::Whole)?, value)?;
            this.m.stack.pop();
            Ok(())
        })
    }

    /// Reads the items between a pair of brackets into `container`.
    fn items(&mut self, container: Value, closer: &str, mut item: impl FnMut(&mut Self) -> Outcome<()>) -> Outcome {
        let (opener, mut comma) = (self.at..self.at + 1, None);
        self.at += 1;
        self.m.stack.push(container);
        while self.peek().is_some() {
            if self.take(closer) {
                self.m.stack.pop();
                return comma.map_or(Ok(container), |comma| {
                    Err(self.error(
                        comma,
                        "a comma has no item after it",
                        "the last comma",
                        "delete it; JSON allows a comma only between items",
                    ))
                });
            }
            item(self)?;
            comma = (self.peek() == Some(b',')).then(|| self.at..self.at + 1);
            if !self.take(",") && self.peek().is_some_and(|next| next != closer.as_bytes()[0]) {
                return Err(self.unexpected(&format!("`,` or `{closer}`"), "a comma may be missing before this"));
            }
        }
        Err(self.error(
            opener,
            &format!("the text ends before the `{closer}`"),
            "this is never closed",
            "the file may be cut off",
        ))
    }

    fn string(&mut self) -> Outcome {
        let (quote, mut decoded) = (self.at..self.at + 1, String::new());
        self.at += 1;
        loop {
            let start = self.at;
            self.skip_while(|byte| byte >= b' ' && byte != b'"' && byte != b'\\');
            let plain = &self.text[start..self.at];
            match self.text.as_bytes().get(self.at) {
                Some(b'"') => {
                    self.at += 1;
                    return if decoded.is_empty() {
                        self.m.new_string(plain)
                    } else {
                        self.m.adopt_string(decoded + plain)
                    };
                }
                Some(b'\\') => {
                    decoded.push_str(plain);
                    decoded.push(self.escape()?);
                }
                None | Some(b'\n' | b'\r') => {
                    return Err(self.error(
                        quote,
                        "a string is not closed",
                        "it opens here",
                        "end it with `\"` on the same line; a line break is written `\\n`",
                    ));
                }
                Some(control) => {
                    let help = format!("write it as `\\u{control:04x}`");
                    return Err(self.error(self.at..self.at + 1, "a string has a control character", "this one", help));
                }
            }
        }
    }

    fn escape(&mut self) -> Outcome<char> {
        let start = self.at;
        let letter = self.text[start + 1..].chars().next();
        if let Some(index) = letter.and_then(|letter| "\"\\/bfnrt".find(letter)) {
            self.at += 2;
            return Ok(b"\"\\/\x08\x0c\n\r\t"[index].into());
        }
        let Some(first) = self.code_unit() else {
            let marked = start..start + 1 + letter.map_or(0, char::len_utf8);
            return Err(self.error(
                marked,
                "a string has a bad escape",
                "this one",
                "write a backslash itself as `\\\\`, and any character as `\\u` and four hexadecimal digits",
            ));
        };
        let second = if (0xD800..0xDC00).contains(&first) { self.code_unit() } else { None };
        char::decode_utf16([first].into_iter().chain(second)).next().and_then(Result::ok).ok_or_else(|| {
            self.error(
                start..self.at,
                "a string has half of a surrogate pair",
                "not a character",
                "the program that wrote this cut a character in two",
            )
        })
    }

    /// Reads `\u` and four digits.
    fn code_unit(&mut self) -> Option<u16> {
        let digits = self.text[self.at..].strip_prefix("\\u")?.get(..4)?;
        let unit = u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
        self.at += 6;
        Some(unit)
    }

    fn number(&mut self) -> Outcome {
        let (start, is_negative) = (self.at, self.take("-"));
        let digits = |this: &mut Self| this.skip_while(|byte| byte.is_ascii_digit());
        let mut is_valid = self.take("0") || digits(self);
        let whole_end = self.at;
        if self.take(".") {
            is_valid &= digits(self);
        }
        if self.take("e") || self.take("E") {
            let _sign = self.take("+") || self.take("-");
            is_valid &= digits(self);
        }
        is_valid &= !self.skip_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'.');
        let (place, written) = (start..self.at, &self.text[start..self.at]);
        if !is_valid {
            let help =
                "a number is decimal, with no leading zero; put any other form in a string, which `int` can read";
            return Err(self.error(place, &format!("{} is not a number", words::code(written)), "not a number", help));
        }
        if self.at > whole_end {
            let real = written.parse().ok().filter(|real: &f64| real.is_finite()).map(Value::real);
            return real
                .ok_or_else(|| self.error(place, "a real is too large", "this one", "the largest is about 1.8e308"));
        }
        let magnitude = IBig::from(read_digits(written.trim_start_matches('-'), 10).map_err(|_| integer_limit())?);
        let (number, word) = (if is_negative { -magnitude } else { magnitude }, self.m.word);
        if word.wrapped_number(&number) != number {
            let excerpt = self.document.excerpt(place, "too large");
            let message = format!(
                "the integer {} at {} does not fit the word `{word}`",
                words::shorten(written, 48),
                excerpt.place()
            );
            return Err(Fault::new(Code::BadData, message)
                .label(Part::Operand(0), "this is read as JSON")
                .in_data(excerpt)
                .help(USE_BIG)
                .into());
        }
        self.m.new_integer(number)
    }

    #[cold]
    fn error(&self, marked: Range<usize>, problem: &str, label: &str, help: impl Into<Message>) -> Box<Halt> {
        bad_data("JSON", problem, self.document.excerpt(marked, label), help).into()
    }

    /// The error for what comes next. If that is a habit from another format, the help says so.
    #[cold]
    fn unexpected(&self, wanted: &str, help: &'static str) -> Box<Halt> {
        let rest = &self.text[self.at..];
        let word = rest.split(|character| !words::is_in_name(character)).next().filter(|word| !word.is_empty());
        let Some(found) = word.or(rest.chars().next().map(|first| &rest[..first.len_utf8()])) else {
            let end = self.text.trim_end().len();
            let help = if end == 0 { "the text is empty" } else { "the file may be cut off" };
            return self.error(end..end, &format!("expected {wanted}, but the text ends"), "it ends here", help);
        };
        let help = match found {
            "'" | "“" | "”" | "‘" => "a string is written in straight double quotes",
            "/" | "#" => "JSON has no comments; delete it",
            "True" | "False" | "None" | "none" | "TRUE" | "FALSE" | "NULL" => "write `true`, `false` or `null`",
            "NaN" | "Infinity" | "undefined" => "JSON has no such value; write `null`",
            "<" => "this looks like XML or HTML",
            _ => help,
        };
        let problem = format!("expected {wanted}, found {}", words::code(found));
        self.error(self.at..self.at + found.len(), &problem, &format!("expected {wanted}"), help)
    }
}

fn format(caller: &mut dyn Caller, args: Args) -> Outcome {
    let m = caller.machine();
    let is_indented = m.optional_arg(args, 1).is_some_and(|indent| indent != Value::None);
    let indent = if is_indented { Some(m.int_arg_in(args, 1, 0..=64)? as usize) } else { None };
    let value = m.arg(args, 0);
    let mut writer = Writer { caller, indent, out: String::new() };
    writer.value(value, 0)?;
    writer.caller.machine().adopt_string(writer.out)
}

struct Writer<'w, 'a> {
    caller: &'w mut dyn Caller<'a>,
    indent: Option<usize>,
    out: String,
}

impl Writer<'_, '_> {
    fn value(&mut self, value: Value, depth: usize) -> Outcome<()> {
        let m = self.caller.machine();
        match value {
            _ if depth > MAX_DEPTH => {
                Err(unwritable(format!("a value that contains itself, or is nested more than {MAX_DEPTH} deep,")))
            }
            Value::None => m.append("null", &mut self.out),
            Value::Real(real) if !real.get().is_finite() => Err(unwritable(format!("the real {}", m.shown(value)))),
            Value::True | Value::False | Value::Int(_) | Value::Big(_) | Value::Real(_) => {
                m.display(value, IntFormat::PLAIN, Quoting::Bare, &mut self.out)
            }
            Value::String(text) => {
                m.need_space(text.len().saturating_mul(2))?;
                m.append(&quoted(&m.str(text)), &mut self.out)
            }
            Value::List(list) if let Some(length) = m.length(value) => {
                self.container(["[", "]"], 0..length, depth, |this, index| {
                    Ok(this.caller.machine().items(list).at(index).unwrap_or(Value::None))
                })
            }
            Value::Map(map) => {
                let entries = Vec::from_iter(m.memory.heap.maps[map].iter());
                self.container(["{", "}"], entries, depth, |this, (key, value)| match key.type_of() {
                    Type::String | Type::Integer | Type::Bool => {
                        let text = this.caller.machine().text_of(key, IntFormat::PLAIN, Quoting::Bare);
                        this.key(&text).map(|()| value)
                    }
                    other => Err(unwritable(format!("a key that is {}", this.caller.machine().a_type(other)))),
                })
            }
            Value::Object(scope) => {
                let (program, data) =
                    (m.program, m.fields(scope).filter(|(_, value)| value.type_of() != Type::Function));
                let fields = Vec::from_iter(data);
                self.container(["{", "}"], fields, depth, |this, (name, value)| {
                    this.key(program.name(name)).map(|()| value)
                })
            }
            Value::Userdata(id) if id.type_of() == Type::Object => {
                let class = m.userdata(id).class().clone();
                self.container(["{", "}"], class.fields().iter().enumerate(), depth, |this, (index, name)| {
                    this.key(name).and_then(|()| class.get(this.caller, id, index))
                })
            }
            _ => Err(unwritable(m.a_type(value.type_of()))),
        }
    }

    /// Writes the `entries` in brackets. `begin` writes an entry's key, if it has one, and returns its value.
    fn container<T>(
        &mut self,
        [open, close]: [&str; 2],
        entries: impl IntoIterator<Item = T>,
        depth: usize,
        mut begin: impl FnMut(&mut Self, T) -> Outcome,
    ) -> Outcome<()> {
        self.out.push_str(open);
        let mut separator = "";
        for entry in entries {
            self.new_line(std::mem::replace(&mut separator, ","), depth + 1)?;
            let value = begin(self, entry)?;
            self.caller.machine().stack.push(value);
            stack::with_room(|| self.value(value, depth + 1))?;
            self.caller.machine().stack.pop();
        }
        if !separator.is_empty() {
            self.new_line("", depth)?;
        }
        self.caller.machine().append(close, &mut self.out)
    }

    fn new_line(&mut self, separator: &str, depth: usize) -> Outcome<()> {
        self.caller.machine().append(separator, &mut self.out)?;
        self.out.extend(
            self.indent.iter().flat_map(|indent| ['\n'].into_iter().chain(std::iter::repeat_n(' ', indent * depth))),
        );
        Ok(())
    }

    fn key(&mut self, key: &str) -> Outcome<()> {
        self.caller.machine().append(&quoted(key), &mut self.out)?;
        self.caller.machine().append(if self.indent.is_some() { ": " } else { ":" }, &mut self.out)
    }
}

fn quoted(text: &str) -> String {
    serde_json::to_string(text).unwrap_or_default()
}

fn unwritable(what: String) -> Box<Halt> {
    Fault::new(Code::BadValue, format!("{what} cannot be written as JSON"))
        .label(Part::Operand(0), "it is in here")
        .help("JSON has strings, finite numbers, bools, `none`, lists, and maps or objects")
        .into()
}
