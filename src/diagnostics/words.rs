//! Small pieces of English that diagnostics share, and ways to compare and quote what a user wrote.

use std::borrow::Cow;

use foldhash::HashSet;

/// The edit distance between two names, ignoring case. `None` if they are obviously far apart.
pub fn distance(one: &str, other: &str) -> Option<usize> {
    (one.len().abs_diff(other.len()) <= 8 && one.len() <= 200)
        .then(|| strsim::osa_distance(&one.to_lowercase(), &other.to_lowercase()))
}

/// The candidates that `wrong` may be a typo for, nearest first, each with its distance.
pub fn near<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Vec<(usize, &'a str)> {
    let length = wrong.chars().count();
    let allowed = if length == 1 { 0 } else { (length / 3).clamp(1, 4) };
    let mut seen = HashSet::default();
    let near =
        candidates.into_iter().filter(|name| *name != wrong).filter_map(|name| Some((distance(wrong, name)?, name)));
    let mut near = Vec::from_iter(near.filter(|&(distance, name)| distance <= allowed && seen.insert(name)));
    near.sort_by_key(|&(distance, _)| distance);
    near
}

pub fn nearest<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    near(wrong, candidates).first().map(|&(_, name)| name)
}

/// The candidate that `wrong` is a slip for, or else the shortest that it is an abbreviation of.
pub fn likeliest<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str> + Clone) -> Option<&'a str> {
    let is_abbreviated = |candidate: &&str| wrong.len() > 2 && candidate.starts_with(wrong) && *candidate != wrong;
    nearest(wrong, candidates.clone())
        .or_else(|| candidates.into_iter().filter(is_abbreviated).min_by_key(|it| it.len()))
}

/// "did you mean `x`?", if there is such an `x`.
pub fn did_you_mean<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    nearest(wrong, candidates).map(|name| format!("did you mean {}?", code(name)))
}

/// A piece of the user's source in backticks, cut short if it is long.
pub fn code(text: &str) -> String {
    format!("`{}`", shorten(text, 48))
}

/// The first line of `text`, with at most `limit` characters of it.
pub fn shorten(text: &str, limit: usize) -> Cow<'_, str> {
    match text.char_indices().enumerate().find(|&(count, (_, c))| count == limit || c == '\n') {
        Some((_, (end, _))) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}

/// "1 argument", "2 arguments".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "a list", "an integer".
pub fn a(noun: &str) -> String {
    let vowel = noun.trim_start_matches('`').starts_with(|c| "aeiouAEIO".contains(c));
    format!("{} {noun}", if vowel { "an" } else { "a" })
}

/// "x", "x or y", "x, y or z".
pub fn list(items: &[String], conjunction: &str) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} {conjunction} {last}", most.join(", ")),
    }
}

/// A visible stand-in for a character that a terminal would obey instead of showing.
pub fn visible(character: char) -> char {
    match character {
        '\0'..='\x1f' => char::from_u32(0x2400 + character as u32).unwrap_or('\u{fffd}'),
        '\x7f' => '\u{2421}',
        '\u{80}'..='\u{9f}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' => '�',
        '\u{2060}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}' | '\u{ad}' => '�',
        other => other,
    }
}

/// `text` on one line, safe to send to a terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if c == '\t' { ' ' } else { visible(c) }).collect()
}

/// `text` with its lines and tabs, safe to send to a terminal.
pub fn printable_lines(text: &str) -> String {
    text.chars().map(|c| if c == '\n' || c == '\t' { c } else { visible(c) }).collect()
}

/// `value` as JSON on one line, with whatever a terminal would obey escaped.
pub fn json(value: &serde_json::Value) -> String {
    let mut text = String::new();
    for character in value.to_string().chars() {
        if visible(character) == character {
            text.push(character);
        } else {
            text.push_str(&format!("\\u{:04x}", character as u32));
        }
    }
    text
}

/// "`f` takes 2 arguments, but 1 was given".
pub fn wrong_count(name: Option<&str>, takes: std::ops::RangeInclusive<usize>, given: usize) -> String {
    let takes = match (*takes.start(), *takes.end()) {
        (least, usize::MAX) => format!("at least {}", count(least, "argument")),
        (least, most) if least == most => count(most, "argument"),
        (least, most) => format!("{least} to {most} arguments"),
    };
    format!(
        "{} takes {takes}, but {given} {} given",
        name.map_or("this function".to_owned(), code),
        if given == 1 { "was" } else { "were" }
    )
}

/// Why an operation on a file failed, without the system's error number.
pub fn cause(error: &std::io::Error) -> String {
    let text = error.to_string().to_lowercase();
    // The standard library gives the system's description only with the number after it.
    let number = error.raw_os_error().map_or(String::new(), |number| format!(" (os error {number})"));
    text.strip_suffix(&number).unwrap_or(&text).to_owned()
}

pub fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The keyword or operator that a piece of source starts with.
pub fn first_word(source: &str) -> &str {
    let is_keyword = source.starts_with(is_in_name);
    let is_past_it = |&(at, character): &(usize, char)| {
        let starts_comment = character == '#' || source[at..].starts_with("/*");
        if is_keyword {
            !is_in_name(character)
        } else {
            character.is_whitespace() || character == '(' || starts_comment
        }
    };
    &source[..source.char_indices().find(is_past_it).map_or(source.len(), |(at, _)| at)]
}

/// The words that a name is made of, in lower case.
pub fn parts(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (letter, last) in name.chars().zip(" ".chars().chain(name.chars())) {
        spaced.extend((letter.is_uppercase() && last.is_lowercase()).then_some(' '));
        spaced.push(if letter.is_ascii_alphabetic() { letter.to_ascii_lowercase() } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

pub const BRACKETS: [[&str; 2]; 3] = [["(", ")"], ["[", "]"], ["{", "}"]];

/// How many more brackets of one kind `text` opens than it closes.
pub fn surplus(text: &str, [open, close]: [&str; 2]) -> isize {
    text.matches(open).count() as isize - text.matches(close).count() as isize
}

/// How many more brackets of any kind `text` opens than it closes.
pub fn opened_by(text: &str) -> isize {
    BRACKETS.into_iter().map(|kind| surplus(text, kind)).sum()
}
