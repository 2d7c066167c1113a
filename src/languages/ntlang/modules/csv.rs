//! The module `csv`.
//!
//! The reader is our own, since it must refuse an unclosed quote and say where it is, and guess the separator.

use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use super::text_data::{Document, bad_data};
use crate::arithmetic::to_index;
use crate::diagnostics::{DataExcerpt, Message, words};
use crate::languages::ntlang::builtins::streams::{Input, Source};
use crate::runtime::{
    Args, Builtin, Caller, Class, Halt, IntFormat, Key, Machine, Module, Outcome, Quoting, StaticType, Stream, Type,
    UserdataId, Value,
};

pub static MODULE: Module = Module {
    name: "csv",
    doc: "reads and writes tables of separated values",
    members: &[
        Builtin::new(
            "csv.parse",
            &["text", "header?", "separator?", "skip?"],
            "a list of the rows: lists of strings, or with `header: true` maps from the names in the first row",
            parse,
        )
        .returning(StaticType::List),
        Builtin::new(
            "csv.read",
            &["path", "header?", "separator?", "skip?"],
            "a stream of the rows of a file, as `csv.parse` would give them",
            |m, args| {
                m.new_userdata(
                    Rc::new(RowStream { source: Source::of_argument(m, args)?, dialect: Dialect::of(m, args)? }),
                    [],
                )
            },
        ),
        Builtin::new(
            "csv.format",
            &["rows", "separator?", "raw?"],
            "a list of lists or of maps as a text, with a line for each row",
            format,
        )
        .returning(StaticType::String),
    ],
    synonyms: &[
        ("reader", "read"),
        ("DictReader", "read"),
        ("writer", "format"),
        ("DictWriter", "format"),
        ("write", "format"),
    ],
};

const SEPARATORS: [char; 3] = [',', ';', '\t'];
/// How many lines are looked at to guess the separator.
const SAMPLE_LINES: usize = 20;

#[derive(Clone, Copy)]
struct Dialect {
    has_header: bool,
    separator: Option<char>,
    skipped_lines: usize,
}

impl Dialect {
    fn of(m: &Machine, args: Args) -> Outcome<Self> {
        let skipped_lines = if args.has(3) { to_index(m.int_arg_in(args, 3, 0..=i64::MAX)?) } else { 0 };
        Ok(Self { has_header: m.flag_arg(args, 1)?, separator: separator_arg(m, args, 2)?, skipped_lines })
    }
}

fn separator_arg(m: &Machine, args: Args, position: usize) -> Outcome<Option<char>> {
    let Some(text) = m.optional_string_arg(args, position)? else { return Ok(None) };
    match text.parse() {
        Ok(separator) if !matches!(separator, '"' | '\r' | '\n') => Ok(Some(separator)),
        _ => {
            let message = "a separator is one character, and not a quote or a line end".to_owned();
            Err(args.bad_value(position, message, m.this_is(m.arg(args, position))).into())
        }
    }
}

struct Line {
    text: String,
    ending: &'static str,
    number: usize,
    offset: usize,
}

enum Lines {
    Text(Document),
    File(Input),
}

struct Reader {
    lines: Lines,
    /// How many lines and bytes have been taken from `lines`.
    taken: (usize, usize),
    /// The lines that were read ahead to guess the separator.
    sample: VecDeque<Line>,
    dialect: Dialect,
    /// `None` until the first row is asked for.
    separator: Option<char>,
    names: Option<Vec<String>>,
    /// Whether a space follows every separator in the first line, so that the spaces around cells are only for looks.
    is_spaced: bool,
}

/// A row's cells, and its first line.
type Row = (Vec<String>, Line);

impl Reader {
    fn new(lines: Lines, dialect: Dialect) -> Self {
        Self { lines, taken: (0, 0), sample: VecDeque::new(), dialect, separator: None, names: None, is_spaced: false }
    }

    fn take_line(&mut self, m: &mut Machine) -> Outcome<Option<Line>> {
        m.poll()?;
        let (count, offset) = self.taken;
        let next = match &mut self.lines {
            Lines::File(input) => input.line(m)?.map(|text| (text, "\n")),
            Lines::Text(document) => Some(&document.text[offset..]).filter(|rest| !rest.is_empty()).map(|rest| {
                let (text, after) = rest.split_at(memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len()));
                (
                    text.to_owned(),
                    ["\r\n", "\n", "\r"].into_iter().find(|ending| after.starts_with(ending)).unwrap_or(""),
                )
            }),
        };
        Ok(next.map(|(text, ending)| {
            self.taken = (count + 1, offset + text.len() + ending.len());
            Line { text, ending, number: count + 1, offset }
        }))
    }

    fn next_line(&mut self, m: &mut Machine) -> Outcome<Option<Line>> {
        self.sample.pop_front().map_or_else(|| self.take_line(m), |line| Ok(Some(line)))
    }

    /// Skips the lines that the script asked to, and settles the separator.
    fn begin(&mut self, m: &mut Machine) -> Outcome<char> {
        while self.taken.0 < self.dialect.skipped_lines && self.take_line(m)?.is_some() {}
        let first = self.take_line(m)?;
        // Excel understands a first line such as `sep=;`.
        let stated = first.as_ref().and_then(|line| line.text.strip_prefix("sep=")?.parse().ok());
        self.sample.extend(first.filter(|_| stated.is_none()));
        if let Some(separator) = self.dialect.separator.or(stated) {
            return Ok(separator);
        }
        while self.sample.len() < SAMPLE_LINES
            && let Some(line) = self.take_line(m)?
        {
            self.sample.push_back(line);
        }
        let separator = self.guess_separator()?;
        let is_spaced =
            |line: &Line| line.text.split(separator).skip(1).all(|cell| cell.is_empty() || cell.starts_with(' '));
        self.is_spaced = self.sample.front().is_some_and(|first| first.text.contains(separator) && is_spaced(first));
        Ok(separator)
    }

    /// The separator that gives every row the same number of cells, or else the one that most rows agree on.
    fn guess_separator(&self) -> Outcome<char> {
        let counts = SEPARATORS.map(|separator| (separator, separators_per_row(&self.sample, separator)));
        let is_regular =
            |rows: &[usize]| rows.first().is_some_and(|&first| first > 0 && rows.iter().all(|&row| row == first));
        let regular =
            Vec::from_iter(counts.iter().filter(|(_, rows)| is_regular(rows)).map(|&(separator, _)| separator));
        match regular[..] {
            [only] => Ok(only),
            [one, other, ..] => {
                let (line, at) = (self.sample.iter().find_map(|line| Some((line, line.text.find(other)?))))
                    .unwrap_or((&self.sample[0], 0));
                let [one, other] = [one, other].map(|separator| format!("\"{}\"", separator.escape_default()));
                let problem = format!("the separator could be {one} or {other}");
                Err(self.error(
                    line,
                    at..at,
                    &problem,
                    "every row has both",
                    format!("say which, as in `separator: {other}`"),
                ))
            }
            [] => {
                let agreement = |rows: &[usize]| {
                    rows.iter()
                        .filter(|&&row| row > 0)
                        .map(|row| rows.iter().filter(|&other| other == row).count())
                        .max()
                };
                let splits_first = |rows: &[usize]| rows.first().is_some_and(|&first| first > 0);
                let best = counts.iter().rev().max_by_key(|(_, rows)| (splits_first(rows), agreement(rows)));
                Ok(best.map_or(',', |&(separator, _)| separator))
            }
        }
    }

    /// The next row that is not blank.
    fn row(&mut self, m: &mut Machine, separator: char) -> Outcome<Option<Row>> {
        while let Some(line) = self.next_line(m)? {
            if line.text.chars().all(|character| character == separator || character.is_whitespace()) {
                continue;
            }
            let (mut cells, mut later_line, mut at) = (Vec::new(), None, 0);
            loop {
                let rest = &later_line.as_ref().unwrap_or(&line).text[at..];
                let unpadded = rest.trim_start_matches(|character| character == ' ' && separator != ' ');
                if unpadded.starts_with('"') {
                    at += rest.len() - unpadded.len();
                    cells.push(self.quoted_cell(m, &line, &mut later_line, &mut at)?);
                } else {
                    let length = rest.find(separator).unwrap_or(rest.len());
                    cells.push(if self.is_spaced { rest[..length].trim() } else { &rest[..length] }.to_owned());
                    at += length;
                }
                m.need_space(cells.len() * 2 * size_of::<String>())?;
                let current = later_line.as_ref().unwrap_or(&line);
                let rest = current.text[at..].trim_start_matches(|character| character == ' ' && separator != ' ');
                at = current.text.len() - rest.len();
                match rest.chars().next() {
                    None => return Ok(Some((cells, line))),
                    Some(next) if next == separator => at += next.len_utf8(),
                    Some(next) => {
                        let help = "inside a quoted cell, write a quote twice; or a quote may be missing earlier";
                        return Err(self.error(
                            current,
                            at..at + next.len_utf8(),
                            "a cell goes on after its closing quote",
                            "expected a separator",
                            help,
                        ));
                    }
                }
            }
        }
        Ok(None)
    }

    /// Reads the cell whose opening quote is `at` the current line, which is `later` or else `first`.
    fn quoted_cell(
        &mut self,
        m: &mut Machine,
        first: &Line,
        later: &mut Option<Line>,
        at: &mut usize,
    ) -> Outcome<String> {
        let (mut cell, quote, mut opening_line) = (String::new(), *at, None);
        *at += 1;
        loop {
            let line = later.as_ref().unwrap_or(first);
            let Some((text, after)) = line.text[*at..].split_once('"') else {
                m.append(&line.text[*at..], &mut cell)?;
                cell.push_str(line.ending);
                let opening = opening_line.get_or_insert(later.take());
                let Some(next) = self.next_line(m)? else {
                    let help = "end the cell with `\"`; the file may be cut off";
                    return Err(self.error(
                        opening.as_ref().unwrap_or(first),
                        quote..quote + 1,
                        "a quoted cell is not closed",
                        "it opens here",
                        help,
                    ));
                };
                (*later, *at) = (Some(next), 0);
                continue;
            };
            cell.push_str(text);
            *at += text.len() + 1;
            if !after.starts_with('"') {
                return Ok(cell);
            }
            cell.push('"');
            *at += 1;
        }
    }

    fn header(&self, (cells, line): Row) -> Outcome<Vec<String>> {
        let mut names = Vec::from_iter(cells.iter().map(|name| name.trim().to_owned()));
        // A spreadsheet may pad every row with empty cells.
        while names.pop_if(|name| name.is_empty()).is_some() {}
        let mut seen = foldhash::HashSet::default();
        let Some(repeated) = names.iter().find(|name| !seen.insert(*name)) else { return Ok(names) };
        let problem = match repeated.as_str() {
            "" => "several columns have no name".to_owned(),
            name => format!("two columns are named {}", words::code(name)),
        };
        let help = "a map would lose one, so read the rows as lists; if this is not the header, pass `skip:` with the number of lines above that";
        Err(self.error(&line, 0..line.text.len(), &problem, "the header", help))
    }

    fn next_value(&mut self, m: &mut Machine) -> Outcome<Option<Value>> {
        let separator = self.separator.map_or_else(|| self.begin(m), Ok)?;
        self.separator = Some(separator);
        if self.dialect.has_header && self.names.is_none() {
            self.names = self.row(m, separator)?.map(|row| self.header(row)).transpose()?;
        }
        let Some((cells, line)) = self.row(m, separator)? else { return Ok(None) };
        let Some(names) = &self.names else { return m.list_of_strings(cells.iter().map(String::as_str)).map(Some) };
        if cells.get(names.len()..).is_none_or(|surplus| surplus.iter().any(|cell| !cell.trim().is_empty())) {
            let problem =
                format!("a row has {}, and the header has {}", words::count(cells.len(), "cell"), names.len());
            let help = match names.len() < cells.len() {
                true => {
                    "put a cell that has the separator in quotes; if there are lines above the header, pass `skip:` with their number"
                }
                false => "the file may be cut off, or end in a note; without `header: true`, rows may have any length",
            };
            return Err(self.error(&line, 0..line.text.len(), &problem, "this row", help));
        }
        let start = m.stack.len();
        for text in names.iter().zip(&cells).flat_map(<[_; 2]>::from) {
            let value = m.new_string(text)?;
            m.stack.push(value);
        }
        m.map_from_stack(start).map(Some)
    }

    #[cold]
    fn error(
        &self,
        line: &Line,
        marked: Range<usize>,
        problem: &str,
        label: &str,
        help: impl Into<Message>,
    ) -> Box<Halt> {
        let file = match &self.lines {
            Lines::Text(document) => document.file.clone(),
            Lines::File(input) => input.source.file_name(),
        };
        bad_data(
            "CSV",
            problem,
            DataExcerpt::in_line(&line.text, line.number, line.offset, marked, label).in_file(file),
            help,
        )
        .into()
    }
}

/// How often a separator occurs outside quotes, in each row of a sample that is not blank.
fn separators_per_row(sample: &VecDeque<Line>, separator: char) -> Vec<usize> {
    let (mut rows, mut count, mut is_quoted) = (Vec::new(), 0, false);
    for line in sample.iter().filter(|line| !line.text.chars().all(|it| it.is_whitespace() || SEPARATORS.contains(&it)))
    {
        let mut previous = separator;
        for character in line.text.chars().filter(|&character| character != ' ') {
            // A quote in the middle of a bare cell, as in `3.5" disk`, opens nothing.
            is_quoted ^= character == '"' && (is_quoted || previous == '"' || SEPARATORS.contains(&previous));
            count += usize::from(character == separator && !is_quoted);
            previous = character;
        }
        rows.extend((!is_quoted).then(|| std::mem::take(&mut count)));
    }
    rows
}

impl Stream for Reader {
    fn next(&mut self, caller: &mut dyn Caller) -> Outcome<Option<Value>> {
        self.next_value(caller.machine())
    }
}

struct RowStream {
    source: Source,
    dialect: Dialect,
}

impl Class for RowStream {
    fn name(&self) -> &str {
        "stream of rows"
    }

    fn type_of(&self) -> Type {
        Type::Stream
    }

    fn stream(&self, _: &mut Machine, _: UserdataId) -> Option<Box<dyn Stream>> {
        Some(Box::new(Reader::new(Lines::File(Input::new(self.source.clone())), self.dialect)))
    }
}

fn parse(m: &mut Machine, args: Args) -> Outcome {
    let mut reader = Reader::new(Lines::Text(Document::of_argument(m, args)?), Dialect::of(m, args)?);
    let rows = m.new_list(0)?;
    m.stack.push(Value::List(rows));
    while let Some(row) = reader.next_value(m)? {
        m.push_item(rows, row)?;
    }
    Ok(Value::List(rows))
}

fn format(m: &mut Machine, args: Args) -> Outcome {
    let (rows, separator, is_raw) =
        (m.list_arg(args, 0)?, separator_arg(m, args, 1)?.unwrap_or(','), m.flag_arg(args, 2)?);
    m.build_string(|m, out| {
        let (rows, maps) = (m.items(rows), &m.memory.heap.maps);
        // The header has every key of every map, in the order in which they first occur.
        let mut keys = indexmap::IndexMap::new();
        for row in rows.iter() {
            let Value::Map(map) = row else { continue };
            m.poll()?;
            keys.extend(maps[map].iter().map(|(key, _)| (m.text_of(key, IntFormat::PLAIN, Quoting::Quoted), key)));
        }
        let mut write_row = |cells: Vec<Value>| {
            let is_blank = cells.iter().all(|&cell| {
                cell == Value::None || matches!(cell, Value::String(text) if m.str(text).trim().is_empty())
            });
            for (index, &cell) in cells.iter().enumerate() {
                out.extend((index > 0).then_some(separator));
                let text = cell_text(m, cell, is_raw);
                // Quotes keep a row of empty cells from being skipped, and any separator from being guessed.
                let needs_quotes = is_blank
                    || text.contains(['"', '\r', '\n', separator])
                    || text.contains(SEPARATORS)
                    || text.trim() != text;
                m.append(&if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }, out)?;
            }
            m.append("\n", out)
        };
        if !keys.is_empty() {
            write_row(keys.values().copied().collect())?;
        }
        rows.iter().try_for_each(|row| match row {
            Value::List(cells) => write_row(m.items(cells).iter().collect()),
            Value::Map(map) => write_row(
                keys.values()
                    .map(|&key| Key::new(key).and_then(|key| m.map_get(map, key)).unwrap_or(Value::None))
                    .collect(),
            ),
            other => Err(args
                .bad_value(0, "a row is a list or a map".to_owned(), format!("this has {}", m.shown(other)))
                .into()),
        })
    })
}

/// Unless `is_raw`, a text that a spreadsheet would run as a formula gets a `'` before it.
fn cell_text(m: &Machine, cell: Value, is_raw: bool) -> String {
    let text = if cell == Value::None { String::new() } else { m.text_of(cell, IntFormat::PLAIN, Quoting::Bare) };
    // A number with a base or a unit, such as `-0x10` or `+3V3`, cannot call anything either.
    let is_quantity =
        |rest: &str| rest.starts_with(char::is_numeric) && rest.chars().all(|it| it.is_alphanumeric() || it == '.');
    let is_number = cell.type_of() != Type::String
        || text.strip_prefix(['+', '-']).is_some_and(is_quantity)
        || text.parse().is_ok_and(f64::is_finite);
    let is_formula = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula && !is_number && !is_raw { format!("'{text}") } else { text }
}
