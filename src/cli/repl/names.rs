//! The names that a session knows, for `:env`, `:help` and Tab.

use crate::inspect::{can_be_named, shortened};
use crate::runtime::{Machine, Value};
use crate::session::Session;

/// A line for each global that the program has defined.
pub fn describe_globals(session: &mut Session) -> Vec<String> {
    let names = session.look(|machine| Vec::from_iter(machine.own_globals().map(|(name, _)| name)));
    let describe = |name| {
        let value = session.look(|machine| machine.lookup(name))?;
        let text = session.text_in_own_language(value).map(|text| shortened(&text));
        Some(session.look(|machine| {
            format!(
                "{} = {}",
                machine.program.name(name),
                text.unwrap_or_else(|| machine.preview(value, machine.settings.format))
            )
        }))
    };
    names.into_iter().filter_map(describe).collect()
}

/// The globals, or with `path` as `["a", "b"]` the fields of `a.b`.
pub fn completions(session: &mut Session, path: &[&str]) -> Vec<String> {
    session.look(|machine| {
        let names: Vec<&str> = match path.split_first() {
            None => {
                let own = machine.own_globals().map(|(name, _)| machine.program.name(name));
                own.chain(machine.library.globals().map(|(name, _)| -> &str { name })).collect()
            }
            Some((first, rest)) => {
                let root = machine.program.find(first).and_then(|name| machine.lookup(name));
                let object = rest
                    .iter()
                    .fold(root, |object, step| Some(fields(machine, object).find(|(name, _)| name == step)?.1));
                match object {
                    Some(Value::Module(id)) => machine.library.module(id).member_names().collect(),
                    Some(Value::Userdata(id)) => {
                        machine.userdata(id).class().fields().iter().map(|name| &**name).collect()
                    }
                    _ => fields(machine, object).map(|(name, _)| name).collect(),
                }
            }
        };
        names.into_iter().filter(|name| can_be_named(name)).map(str::to_owned).collect()
    })
}

fn fields<'m>(machine: &'m Machine, object: Option<Value>) -> impl Iterator<Item = (&'m str, Value)> {
    let scope = if let Some(Value::Object(scope)) = object { Some(scope) } else { None };
    scope.into_iter().flat_map(|scope| machine.fields(scope)).map(|(name, value)| (machine.program.name(name), value))
}
