//! The spellings that well-known languages give to the same keyword or operator.

pub const ELSE_IF: &[&str] = &["else if", "elif", "elsif", "elseif"];
/// Keywords that define a function.
pub const FUNCTION: &[&str] = &["fn", "def", "func", "function", "fun", "sub", "proc"];
/// Keywords that declare a variable.
pub const VARIABLE: &[&str] = &["var", "let", "const", "local", "my", "auto", "val"];

/// Each row lists the spellings of one keyword or operator, with the most common first.
pub const ALL: [&[&str]; 16] = [
    &["&&", "and"],
    &["||", "or"],
    &["!", "not"],
    &["^", "xor"],
    &["%", "mod"],
    &["/", "div"],
    ELSE_IF,
    &["!=", "<>", "~=", "!==", "is not"],
    &["==", "===", "is"],
    &["<=", "=<"],
    &["=", ":="],
    FUNCTION,
    VARIABLE,
    &["final", "const"],
    &["for", "foreach"],
    &["in", "of"],
];

/// Spellings that other languages give another precedence or rounding, or that may declare a variable.
pub const INEXACT: &[&str] = &["xor", "mod", "div", ":="];
/// Spellings that compare identity. That is the same as equality only if one side is a literal.
pub const IDENTITY: &[&str] = &["is", "is not", "===", "!=="];

/// The most common spelling of `written`, such as `&&` for `and`.
pub fn most_common(written: &str) -> Option<&'static str> {
    ALL.iter().find(|row| row.contains(&written)).map(|row| row[0])
}
