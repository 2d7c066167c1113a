//! Java's words for values, and for what the subset leaves out.

use crate::arithmetic::with_even_tie;
use crate::diagnostics::{Code, Diag};
use crate::runtime::{Type, Vocabulary};
use crate::source::Span;

pub const VOCABULARY: Vocabulary = Vocabulary {
    type_name: |of| match of {
        Type::Bool => "boolean",
        Type::Integer => "int",
        Type::Real => "double",
        Type::List => "array",
        _ => (Vocabulary::PLAIN.type_name)(of),
    },
    none: "null",
    write_real,
    write_function: |name, out| out.push_str(&format!("<method {}>", name.unwrap_or_default())),
    write_builtin: |name, out| out.push_str(&format!("<method {name}>")),
    ..Vocabulary::PLAIN
};

/// `Double.toString`: plain from a thousandth up to ten million, and otherwise as in `1.0E10`.
fn write_real(value: f64, out: &mut String) {
    let size = value.abs();
    out.push_str(&if value.is_nan() {
        "NaN".to_owned()
    } else if value.is_infinite() {
        if value < 0.0 { "-Infinity" } else { "Infinity" }.to_owned()
    } else if size == 0.0 || (1e-3..1e7).contains(&size) {
        with_even_tie(value, format!("{value:?}"))
    } else {
        let shortest = format!("{value:E}");
        if shortest.contains('.') { with_even_tie(value, shortest) } else { format!("{value:.1E}") }
    });
}

/// The diagnostic on Java that the subset leaves out.
pub fn outside_subset(span: Span, feature: &str, help: &str) -> Diag {
    Diag::new(Code::OutsideSubset, format!("MiniJava does not support {feature}"))
        .label(span, "outside the subset")
        .help(help.to_owned())
}
