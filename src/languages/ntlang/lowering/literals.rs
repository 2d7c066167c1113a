//! Lowers numbers and strings.

use super::{Lower, Lowering, Node};
use crate::ast::{Expr, Items, Kind, NumberError, Word};
use crate::diagnostics::{Code, Problem, words};
use crate::languages::ntlang::role::Role;
use crate::parse::numbers;
use crate::source::Span;

impl Lowering<'_> {
    pub fn integer(&mut self, node: Node, radix: u32) -> Lower<Expr> {
        let digits = node.parts().find(|part| part.role() == Role::Digits).unwrap_or(node);
        let word = self.language.dialect.word;
        Ok(match word.read(digits.text(), radix) {
            Ok(value) => Kind::Int(value).at(node.span()),
            Err(NumberError::NoDigits) => self.reject(numbers::no_digits(node.span())),
            Err(NumberError::TooLarge) => self.reject(too_large(node.span(), digits.text(), word)),
            Err(NumberError::BadDigit(offset, digit)) => {
                let mut problem = numbers::bad_digit(digits.span(), offset, digit, radix);
                let (number, suffix) = digits.text().split_at(offset);
                let hex = digits.text().trim_end_matches(['h', 'H']);
                if ["u", "l", "ul", "ll", "ull", "u32", "i32", "u64", "i64"].contains(&&*suffix.to_lowercase()) {
                    problem.help = Some(format!("a number takes no suffix; leave out `{suffix}`"));
                } else if radix == 10 && hex.len() <= 16 && hex.chars().all(|c| c.is_ascii_hexdigit()) {
                    problem.help = Some(format!("for hexadecimal, write `0x{hex}`"));
                } else if radix == 10 && suffix.len() == 1 && digit != '_' && number.len() <= 16 {
                    problem.help =
                        Some(format!("to multiply, write `{number} * {suffix}`; a name cannot start with a digit"));
                }
                self.reject(problem)
            }
        })
    }

    pub fn real(&mut self, node: Node) -> Lower<Expr> {
        let value: f64 = node.text().replace('_', "").parse().map_err(|_| node.misshapen())?;
        if value.is_finite() {
            return Ok(Kind::Real(value).at(node.span()));
        }
        let problem =
            Problem::new(Code::LiteralTooLarge, format!("overflows a real: {}", words::shorten(node.text(), 40)))
                .label(node.span(), "too large")
                .help("the largest real is about 1.8e308");
        Ok(self.reject(problem))
    }

    pub fn string(&mut self, node: Node) -> Lower<Expr> {
        let mut pieces = Vec::new();
        let mut run: Option<(String, Span)> = None;
        for part in node.parts() {
            if part.role() == Role::Interpolation {
                pieces.extend(run.take().map(|(text, span)| self.text(&text, span)));
                pieces.push(self.expression(part)?);
                continue;
            }
            let (text, span) = run.get_or_insert((String::new(), part.span()));
            *span = span.to(part.span());
            match part.role() {
                Role::Characters => text.push_str(part.text()),
                Role::Escape => match unescape(part.text()) {
                    Some(character) => text.push(character),
                    None => _ = self.reject(bad_escape(part)),
                },
                _ => return Err(node.misshapen()),
            }
        }
        if pieces.is_empty() {
            return Ok(self.text(&run.unwrap_or_default().0, node.span()));
        }
        pieces.extend(run.map(|(text, span)| self.text(&text, span)));
        Ok(Kind::Template(Box::new(Items(pieces))).at(node.span()))
    }

    fn text(&mut self, text: &str, span: Span) -> Expr {
        Kind::Text(self.program.add_text(text)).at(span)
    }
}

fn unescape(escape: &str) -> Option<char> {
    let mut characters = escape.chars().skip(1);
    match characters.next()? {
        'n' => Some('\n'),
        't' => Some('\t'),
        'r' => Some('\r'),
        '0' => Some('\0'),
        'u' => {
            let digits: String = characters.filter(char::is_ascii_alphanumeric).collect();
            char::from_u32(u32::from_str_radix(&digits, 16).ok()?)
        }
        literal @ ('\\' | '"' | '\'' | '{' | '}') => Some(literal),
        _ => None,
    }
}

fn bad_escape(node: Node) -> Problem {
    let help = match node.text().chars().nth(1) {
        Some('u' | 'x') => r"write a code point in hexadecimal and braces, as in `\u{e9}`; for a backslash, write `\\`",
        _ => r#"the escapes are \n \t \r \0 \\ \" \{ and \u{...}; for a backslash, write `\\`"#,
    };
    Problem::new(Code::BadEscape, format!("unknown escape {}", words::code(node.text())))
        .label(node.span(), "not an escape")
        .help(help)
}

fn too_large(span: Span, digits: &str, word: Word) -> Problem {
    let bits = word.bits();
    let help = match word {
        Word::Bits32 => "the largest literal is 0xFFFFFFFF (4294967295); pass `--word 64` for 64-bit integers",
        Word::Bits64 => "the largest literal is 0xFFFFFFFFFFFFFFFF; write a larger number as a real, such as `2e19`",
    };
    Problem::new(Code::LiteralTooLarge, format!("overflows uint{bits}_t: {}", words::shorten(digits, 70)))
        .label(span, format!("does not fit in {bits} bits"))
        .help(help)
}
