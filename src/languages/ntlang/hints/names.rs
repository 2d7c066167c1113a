//! Advice on unknown names in NTLang.

use super::casts::cast_help;
use crate::diagnostics::{Change, Message, message};
use crate::source::Span;
use crate::suggest::file_tokens::FileTokens;
use crate::suggest::names::{Foreign, NameHints};

pub const NAME_HINTS: NameHints = NameHints {
    how_to_define: |name| {
        message!("give it a value first with `{name} = ...`, or define it with `fn {name}(...) {{ ... }}`", name)
    },
    foreign_names: &[
        Foreign::same_as(&["True", "TRUE"], "true", "write `true`"),
        Foreign::same_as(&["False", "FALSE"], "false", "write `false`"),
        Foreign::same_as(&["None", "null", "NULL", "nil", "undefined", "nullptr"], "none", "write `none`"),
        Foreign::similar_to(&["self."], "", "leave it out; inside an object's functions, its variables need no prefix"),
        Foreign::similar_to(
            &["self"],
            "this",
            "write `this`; inside an object's functions, its variables need no prefix at all",
        ),
        Foreign::same_as(
            &["println", "puts", "echo", "console.log", "System.out.println", "fmt.Println"],
            "print",
            "write `print(value)`, or `print(\"x is {x}\")`",
        ),
        Foreign::new(&["printf", "console", "System", "cout", "fmt"], "write `print(value)`, or `print(\"x is {x}\")`"),
        Foreign::new(&["xrange"], "a range is written `0..10`"),
        Foreign::same_as(&["length"], "len", "write `len(x)`"),
        Foreign::similar_to(&["size", "strlen", "sizeof"], "len", "write `len(x)`"),
        Foreign::similar_to(&["append", "add"], "push", "to add to a list, write `push(list, item)`"),
        Foreign::similar_to(&["input", "readline", "gets", "scanf"], "read_line", "write `read_line()`"),
        Foreign::same_as(&["float", "double", "parseFloat"], "real", "write `real(x)`"),
        Foreign::similar_to(&["parseInt", "atoi", "tonumber"], "int", "write `int(x)`"),
        Foreign::same_as(&["toString", "to_string", "tostring", "String"], "str", "write `str(x)`, or `\"{x}\"`"),
        Foreign::new(&["pow"], "write `a ** b`, or `pow_mod(a, b, modulus)`"),
        Foreign::similar_to(&["ans", "Ans", "ANS"], "_", "in the REPL, `_` is the last value"),
        Foreign::similar_to(&["default", "otherwise"], "_", "in a `match`, the pattern that fits everything is `_`"),
        Foreign::new(&["__name__"], "write `if is_main() { ... }`"),
        Foreign::same_as(&["lstrip", "ltrim", "trimStart"], "trim_start", "write `trim_start(text)`"),
        Foreign::same_as(&["rstrip", "rtrim", "trimEnd"], "trim_end", "write `trim_end(text)`"),
        Foreign::similar_to(&["splitlines"], "lines", "write `lines(text)`"),
        Foreign::similar_to(&["reversed"], "reverse", "write `reverse(copy(list))`, since `reverse` changes its list"),
        Foreign::new(&["dict"], "a map is written `[\"key\": value]`, and an empty one `[:]`"),
        Foreign::new(&["bytearray"], "bytes are a list, such as `b\"text\"` or `[0] * 16`"),
        Foreign::new(&["divmod"], "write `[a / b, a % b]`"),
        Foreign::new(&["sorted"], "write `sort(copy(list))`, since `sort` changes its list"),
        Foreign::same_as(&["strip"], "trim", "write `trim(text)`"),
        Foreign::similar_to(&["typeof"], "type", "write `type(x)`"),
        Foreign::similar_to(&["math.", "Math."], "", "the built-ins need no prefix, as in `sqrt(x)`"),
        Foreign::new(
            &["os", "pathlib", "Path", "shutil", "tempfile"],
            "files and folders are in the module `fs`, as in `fs.list(folder)`",
        ),
        Foreign::new(&["subprocess", "system", "popen"], "write `process.run([\"program\", \"argument\"])`"),
        Foreign::new(
            &["argparse", "getopt"],
            "write `cli.parse(about, [cli.argument(\"input\"), cli.flag(\"verbose\")])`",
        ),
        Foreign::new(&["hashlib"], "digests are in the module `hash`, as in `codec.hex(hash.sha256(data))`"),
        Foreign::new(&["binascii"], "write `codec.hex(bytes)`, `codec.from_hex(text)` or `hash.crc32(data)`"),
        Foreign::new(&["datetime"], "write `time.format(time.now(), \"%Y-%m-%d\")`"),
        Foreign::new(
            &["open", "fopen"],
            "write `for line in read_lines(path)`, `read_text(path)` or `write_text(path, text)`",
        ),
        Foreign::new(&["help"], "in the REPL, write `:help name`"),
        Foreign::new(&["not"], "write `!`, as in `!(a == b)`"),
        Foreign::new(&["elif", "elsif", "elseif"], "write `else if`"),
        Foreign::new(&["end", "fi", "endif", "done"], "a block is written `{ ... }`, with no closing word"),
        Foreign::new(&["pass"], "an empty block is just `{ }`"),
        Foreign::same_as(&["quit"], "exit", "write `exit()`"),
    ],
    how_to_reach: |name| {
        message!(
            "a name lives only in the block that declares it; declare it further out and assign it there without `var`, or keep what the function gives, as in `{name} = f()`",
            name
        )
    },
    lone_keywords: &["true", "false", "none", "this", "return", "break", "continue"],
    as_literal,
    by_context,
    misread_definition: c_definition,
};

fn by_context(name: &str, place: Span, tokens: &FileTokens) -> Option<&'static str> {
    if tokens.is_followed_by(place, &["=", ">"]) {
        return Some("a name in a pattern is a constant to compare with, and binds nothing; `_` fits every value");
    }
    let rest_of_block = tokens.after(place).take_while(|token| token.text != "}");
    let mut later = rest_of_block.filter(|token| token.text == name);
    let is_in_layout = tokens.before(place).take_while(|token| token.text != "}").any(|token| token.text == "layout");
    (is_in_layout && later.any(|field| tokens.is_followed_by(field.span, &[":"])))
        .then_some("a field can use only the fields above it, which have been read by then; move that one up")
}

/// C's `#define NAME value`, which is a comment here.
fn c_definition(name: &str, tokens: &FileTokens) -> Option<(Span, Message, Change)> {
    tokens.comment_lines().find_map(|(line, text)| {
        let after_name = text.strip_prefix("#define")?.trim_start().strip_prefix(name)?;
        let heading = line.part(0, text.len() - after_name.len());
        let help = message!("`#define` starts a comment here; write `{name} = ...`", name);
        after_name
            .starts_with([' ', '\t'])
            .then(|| (heading, help, Change::before(line, format!("{name} = {}\n", after_name.trim()))))
    })
}

/// `FFh`, `deadbeef` and `uint8_t` are names to the grammar.
fn as_literal(name: &str) -> Option<String> {
    let digits = name.strip_suffix(['h', 'H']).unwrap_or(name);
    let is_plain_word = digits.len() < 4 && digits == name && name.chars().all(|letter| letter.is_ascii_lowercase());
    let is_hex = digits.len() >= 2 && !is_plain_word && digits.chars().all(|digit| digit.is_ascii_hexdigit());
    let as_hex = || format!("for hexadecimal, write `0x{digits}`; for a variable, give it a value first");
    is_hex.then(as_hex).or_else(|| cast_help(&[name]))
}
