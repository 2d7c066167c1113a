//! NTLang's equivalents of C's casts.

pub const SIZED_VARIABLE: &str =
    "write `var name = value`; a variable has no width, so cut each new value with a function such as `u8(x)`";

/// Whether a name is an integer type that says how a variable wraps, as `uint8_t` and `u16` do.
pub fn is_sized_type(name: &str) -> bool {
    name != "i32" && name.contains(|digit: char| digit.is_ascii_digit()) && cast_function(&[name]).is_some()
}

/// The help on a cast to the C type that has these words.
pub fn cast_help(c_type: &[&str]) -> Option<String> {
    Some(match cast_function(c_type)?.as_str() {
        "" => "leave it out; an address is just an integer".to_owned(),
        function @ ("real" | "int") => format!("write `{function}(x)`"),
        function => format!("write `{function}(x)`, which cuts a value to that range"),
    })
}

/// The function that does what a cast to this C type does. A pointer needs none.
pub fn cast_function(c_type: &[&str]) -> Option<String> {
    // `(int)` usually truncates a real, which `i32` does not do.
    if c_type == ["int"] {
        return Some("int".to_owned());
    }
    let (mut sign, mut bits) = ('i', None);
    for &word in c_type {
        let sized = word.trim_start_matches("__").trim_end_matches("_t").replace("uint", "u").replace("int", "i");
        match word {
            "*" if c_type.len() > 1 && c_type.last() == Some(&"*") => return Some(String::new()),
            "float" | "double" => return Some("real".to_owned()),
            "const" | "volatile" | "signed" | "void" => {}
            "unsigned" => (sign, bits) = ('u', bits.or(Some(32))),
            "int" => bits = bits.or(Some(32)),
            "char" => bits = Some(8),
            "short" => bits = Some(16),
            "long" => bits = Some(64),
            "size_t" | "uintptr_t" => (sign, bits) = ('u', Some(64)),
            _ if let Some((kind @ ("u" | "i" | "s"), size)) = sized.split_at_checked(1)
                && let Ok(size @ (8 | 16 | 32 | 64 | 128)) = size.parse() =>
            {
                (sign, bits) = (if kind == "u" { 'u' } else { 'i' }, Some(size));
            }
            _ if c_type.last() == Some(&"*") && word.starts_with(char::is_alphabetic) => {}
            _ => return None,
        }
    }
    Some(format!("{sign}{}", bits?))
}
