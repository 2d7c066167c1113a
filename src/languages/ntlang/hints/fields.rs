//! Advice on a field that does not exist.

use crate::diagnostics::{Change, Diag, message, spelling_suggestions, words};
use crate::ir::Name;
use crate::runtime::{Builtin, Construct, Library, Part, Receiver, Site, Type};
use crate::source::Span;
use crate::suggest::names::Advisor;

const MAX_FIELDS_LISTED: usize = 10;

pub fn advise(diag: Diag, name: Name, receiver: &Receiver, site: &Site, advisor: Advisor) -> Diag {
    let text = advisor.program.name(name.symbol);
    let (diag, fields) = match receiver {
        Receiver::Other(found) => return as_function_call(diag, name, *found, site, advisor),
        Receiver::Unfinished => return diag.help("its `var` has not run yet"),
        Receiver::Module { fields } => (diag.help("a module's fields are the globals that its file defines"), fields),
        Receiver::Fixed { fields } if fields.is_empty() => return diag.help("it has no fields"),
        Receiver::Fixed { fields } => (diag.help(format!("it has {}", listing(fields))), fields),
        Receiver::Object { fields } if site.operand_is(0, Construct::This) => {
            let help = message!(
                "`this` has only the running function's own variables; for an outer one, write `{name}` alone, and for a new one `var {name} = ...`",
                name = words::shorten(text, 40)
            );
            (diag.help(help), fields)
        }
        Receiver::Object { fields } if fields.is_empty() => {
            return diag.help("an object has the names declared in the function that made it, and this one has none");
        }
        Receiver::Object { fields } => {
            let help = message!(
                "it has {fields}; to add a field, declare it with `var` in the function that makes the object",
                fields = listing(fields)
            );
            (diag.help(help), fields)
        }
    };
    let mut diag =
        diag.with_spelling_suggestions(spelling_suggestions(name.span, text, fields.iter().map(String::as_str)));
    // A field that a template wrote is not in the user's file.
    if site.span_of(Part::Operator).is_none() {
        diag.suggestions.clear();
    }
    diag
}

fn listing(fields: &[String]) -> String {
    let mut listed: Vec<String> = fields.iter().take(MAX_FIELDS_LISTED).map(|field| words::code(field)).collect();
    listed.extend((fields.len() > listed.len()).then(|| format!("{} more", fields.len() - listed.len())));
    words::list(&listed, "and")
}

/// Advice for someone who expects lists, strings and maps to have methods.
fn as_function_call(diag: Diag, name: Name, found: Type, site: &Site, advisor: Advisor) -> Diag {
    let Advisor { library, tokens, .. } = advisor;
    let text = advisor.program.name(name.symbol);
    let selection = tokens.before(name.span).next().map_or(name.span, |dot| dot.span.to(name.span));
    // `xs.push(1)` becomes `push(xs, 1)`.
    let call_of = |function: &str| {
        let (end, rest) = match tokens.next(name.span) {
            Some([open, close]) if (open.text, close.text) == ("(", ")") => (close.span.end, ")"),
            Some([open, _]) if open.text == "(" => (open.span.end, ", "),
            _ => (selection.end, ")"),
        };
        [Change::before(site.whole.span, format!("{function}(")), Change::replace(Span { end, ..selection }, rest)]
    };
    let is_function = |builtin: &Builtin| format!("it is a function here; write `{}`", builtin.signature());
    match (library.find(text), advisor.name_hints.foreign(text)) {
        // `", ".join(words)` has its arguments the other way round.
        (Some((_, builtin)), _) if builtin.parameters.first() == Some(&"list") && found != Type::List => {
            diag.help(is_function(builtin))
        }
        (Some((_, builtin)), _) => diag.help(is_function(builtin)).guess(call_of(builtin.name)),
        (_, Some(foreign)) => diag.help(foreign.help).guess(foreign.own.into_iter().flat_map(call_of)),
        _ if found == Type::Map => diag
            .help(format!("to look up a key, write `m[\"{}\"]`", words::shorten(text, 40)))
            .guess([Change::replace(selection, format!("[\"{text}\"]"))]),
        _ if found == Type::Function => diag
            .help("call the function first; it gives an object if it ends in `this`")
            .guess([Change::before(selection, "()")]),
        _ if let Some(builtin) = similar_builtin(library, text) => diag.help(is_function(builtin)).guess(call_of(builtin.name)),
        _ => diag.help(
            "only an object, which a function that ends in `this` makes, has fields; for any other value, call a function, as in `len(x)`",
        ),
    }
}

/// The built-in that another language's method probably means, such as `upper` for `toUpperCase`.
fn similar_builtin(library: &Library, name: &str) -> Option<&'static Builtin> {
    let parts = words::parts(name);
    let is_in_name = |builtin: &&Builtin| {
        let own = Vec::from_iter(builtin.name.split('_'));
        name.len() > 3 && words::distance(name, builtin.name).is_some_and(|distance| distance <= 1)
            || parts.windows(own.len()).any(|run| run == own)
    };
    library.builtins.iter().copied().filter(is_in_name).max_by_key(|builtin| builtin.name.len())
}
