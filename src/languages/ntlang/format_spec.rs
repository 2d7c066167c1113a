//! Parses Python's format specifications: `[[fill]align][sign][z][#][0][width][grouping][.precision][type]`.
//!
//! A script can compute a specification at run time, so it is parsed here and not by the grammar.

use std::ops::Range;

const MAX_WIDTH: usize = 10_000_000;
const MAX_PRECISION: usize = 10_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
    Centre,
    /// Padding goes between the sign or prefix and the digits.
    Inside,
}

/// The presentation type: the last letter of a specification.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Integer { radix: u32 },
    Character,
    Fixed,
    Exponent,
    General,
    Percent,
    Text,
}

/// A parsed format specification.
#[derive(Clone, Copy, Default)]
pub struct Spec {
    pub fill: Option<char>,
    pub align: Option<Align>,
    /// The sign to print before a non-negative number.
    pub plus: Option<&'static str>,
    pub drops_negative_zero: bool,
    pub is_alternate: bool,
    pub pads_with_zeros: bool,
    pub width: usize,
    pub separator: Option<char>,
    pub precision: Option<usize>,
    pub style: Option<Style>,
    pub is_upper_case: bool,
}

pub struct BadSpec {
    /// The bytes of the specification that are wrong.
    pub at: Range<usize>,
    pub message: String,
}

struct Reader<'t> {
    text: &'t str,
    at: usize,
}

impl Reader<'_> {
    fn take<T>(&mut self, meaning: impl Fn(char) -> Option<T>) -> Option<T> {
        let next = self.text[self.at..].chars().next()?;
        meaning(next).inspect(|_| self.at += next.len_utf8())
    }

    fn has(&mut self, mark: char) -> bool {
        self.take(|next| (next == mark).then_some(())).is_some()
    }

    fn number(&mut self, most: usize) -> Result<Option<usize>, BadSpec> {
        let start = self.at;
        while self.take(|next| next.to_digit(10)).is_some() {}
        let too_large = || BadSpec { at: start..self.at, message: format!("this is past the limit of {most}") };
        let digits = Some(&self.text[start..self.at]).filter(|digits| !digits.is_empty());
        digits.map(|digits| digits.parse().ok().filter(|&number| number <= most).ok_or_else(too_large)).transpose()
    }

    /// An error at the next character, or at the last one if the input has ended.
    fn bad(&self, message: String) -> BadSpec {
        let start = self.text.floor_char_boundary(self.at.min(self.text.len().saturating_sub(1)));
        BadSpec { at: start..self.text.ceil_char_boundary(start + 1), message }
    }
}

fn align(mark: char) -> Option<Align> {
    Some(match mark {
        '<' => Align::Left,
        '>' => Align::Right,
        '^' => Align::Centre,
        '=' => Align::Inside,
        _ => return None,
    })
}

fn style(letter: char) -> Option<Style> {
    Some(match letter {
        'b' => Style::Integer { radix: 2 },
        'o' => Style::Integer { radix: 8 },
        'd' => Style::Integer { radix: 10 },
        'x' | 'X' => Style::Integer { radix: 16 },
        'c' => Style::Character,
        'f' | 'F' => Style::Fixed,
        'e' | 'E' => Style::Exponent,
        'g' | 'G' => Style::General,
        '%' => Style::Percent,
        's' => Style::Text,
        _ => return None,
    })
}

impl Spec {
    pub const HELP: &str = "it is as in Python: fill and `<`, `>` or `^`; a sign; `#`; `0`; a width; `,` or `_`; \
        a precision; and one of `d x X o b c e f g % s`. For instance `08x`, `>6` or `.2f`";

    pub fn parse(text: &str) -> Result<Spec, BadSpec> {
        let mut reader = Reader { text, at: 0 };
        let mut spec = Spec::default();
        if text.chars().nth(1).and_then(align).is_some() {
            spec.fill = reader.take(Some);
        }
        spec.align = reader.take(align);
        spec.plus = reader.take(|sign| match sign {
            '+' => Some("+"),
            '-' => Some(""),
            ' ' => Some(" "),
            _ => None,
        });
        spec.drops_negative_zero = reader.has('z');
        spec.is_alternate = reader.has('#');
        spec.pads_with_zeros = spec.fill.is_none() && reader.has('0');
        spec.width = reader.number(MAX_WIDTH)?.unwrap_or(0);
        spec.separator = reader.take(|mark| matches!(mark, ',' | '_').then_some(mark));
        if reader.has('.') {
            let precision = reader.number(MAX_PRECISION)?;
            spec.precision =
                Some(precision.ok_or_else(|| reader.bad("expected the digits of a precision".to_owned()))?);
        }
        spec.is_upper_case = text.ends_with(|letter: char| letter.is_ascii_uppercase()) && reader.at < text.len();
        spec.style = reader.take(style);
        if let Some(extra) = text[reader.at..].chars().next() {
            return Err(reader.bad(format!("`{extra}` means nothing here")));
        }
        match spec.style.and_then(|style| spec.conflict(style)) {
            Some(part) => Err(reader.bad(format!("`{}` takes no {part}", &text[text.len() - 1..]))),
            None => Ok(spec),
        }
    }

    /// Names the part of this specification that is not allowed with `style`, if any.
    pub fn conflict(&self, style: Style) -> Option<&'static str> {
        let is_text = matches!(style, Style::Text | Style::Character);
        let is_whole = matches!(style, Style::Integer { .. } | Style::Character);
        let conflicts = [
            (is_text && self.plus.is_some(), "sign"),
            (is_text && self.is_alternate, "`#`"),
            (is_text && self.separator.is_some(), "separator"),
            (style == Style::Text && self.align == Some(Align::Inside), "`=`"),
            ((is_text || is_whole) && self.drops_negative_zero, "`z`"),
            (is_whole && self.precision.is_some(), "precision"),
            (
                matches!(style, Style::Integer { radix } if radix != 10) && self.separator == Some(','),
                "`,`, but it takes `_`",
            ),
        ];
        conflicts.iter().find(|(applies, _)| *applies).map(|(_, part)| *part)
    }
}
