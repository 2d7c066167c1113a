//! The checks on calls of known functions, on patterns, and on the fields of modules.

use foldhash::HashMap;

use super::types::Types;
use super::uses::{Uses, Variable, Writes};
use super::walk::for_each_node;
use crate::arithmetic::{Constant, Integers};
use crate::diagnostics::{Code, Diag, MAX_DIAGNOSTICS, spelling_suggestions, words};
use crate::eval::{names_not_taken, wrong_count, wrong_length};
use crate::ir::{Call, Destructure, Expr, Function, Kind, Passing};
use crate::passes::resolve::Placement;
use crate::passes::writes::global_writes;
use crate::program::Program;
use crate::runtime::{Builtin, Part, Signature, Type, Vocabulary};

/// Checks the arguments of a call whose function is known.
pub fn check_call(node: &Expr, call: &Call, uses: &Uses, placement: Placement, word: Integers, diags: &mut Vec<Diag>) {
    if let (Kind::Field(_), Some(member)) = (&call.callee.kind, uses.builtin(&call.callee))
        && !call.passing.contains(&Passing::Spread)
    {
        return diags.extend(check_builtin_call(member, node, call, uses.program, word));
    }
    let (Some(variable), Some(symbol)) = (uses.variable(&call.callee), call.callee.symbol()) else {
        return;
    };
    let name = uses.program.name(symbol);
    let may_change_unseen = match variable {
        _ if placement == Placement::ByName && uses.program.has_text(name) => true,
        variable => uses.is_parameter(variable) || uses.locals(&call.callee).len() > 1,
    };
    let builtin = uses.library.find(name).filter(|_| matches!(variable, Variable::Global(_)));
    let hosted =
        uses.library.hosted.get(&uses.program.spelling(symbol)).filter(|_| matches!(variable, Variable::Global(_)));
    let given = call.arguments.len();
    match (uses.writes.get(&variable), builtin) {
        _ if may_change_unseen
            || uses.library.provided.contains(&symbol)
            || call.passing.contains(&Passing::Spread) => {}
        (None, _) if let Some(hosted) = hosted => {
            diags.extend(call.names().first().copied().map(names_not_taken));
            diags.extend((given != hosted.arity).then(|| hosted.wrong_count(given).at(node).diag))
        }
        // Until a definition has run, the name may still mean the built-in.
        (Some(&Writes { function: Some(function), .. }), Some((_, builtin)))
            if builtin.arity().contains(&given) && node.span().start < function.heading.start => {}
        (Some(&Writes { count: 1, function: Some(function), .. }), _) => {
            diags.extend(mismatch(function, node, call, uses.program))
        }
        (None, Some((_, builtin))) => diags.extend(check_builtin_call(builtin, node, call, uses.program, word)),
        _ => {}
    }
}

fn check_builtin_call(builtin: &Builtin, node: &Expr, call: &Call, program: &Program, word: Integers) -> Vec<Diag> {
    let given = call.arguments.len();
    let named = match Signature::of_builtin(builtin).positions(given, &call.names(), node.span(), program) {
        Ok(positions) => positions,
        Err(_) if call.is_positional() => return vec![builtin.wrong_count(0, given).at(node).diag],
        Err(diag) => return vec![diag],
    };
    let positions = (0..given - named.len()).chain(named);
    let faults = positions.zip(&call.arguments).enumerate().filter_map(|(index, (position, argument))| {
        let checked = match &argument.kind {
            Kind::Text(text) => builtin.check_text?(position, program.text(*text)),
            _ if let Some(check) = builtin.check_constant
                && let Some(Constant::Int(number)) = argument.constant(word) =>
            {
                check(position, number, word)
            }
            _ => Ok(()),
        };
        Some(checked.err()?.with_operands_at(|_| Part::Operand(index)).at(node).diag)
    });
    faults.collect()
}

/// The error for arguments that do not suit the parameters of `function`.
fn mismatch(function: &Function, node: &Expr, call: &Call, program: &Program) -> Option<Diag> {
    let given = call.arguments.len();
    let diag = Signature::of_function(function, program).positions(given, &call.names(), node.span(), program).err()?;
    let is_known = !call.passing.contains(&Passing::Spread);
    is_known.then(|| if call.is_positional() { wrong_count(function, given, node, program) } else { diag })
}

/// The error for a pattern that cannot fit a value whose length or type is known.
pub fn check_destructure(destructure: &Destructure, types: &Types) -> Option<Diag> {
    let value = &destructure.value;
    if let Kind::List(items) = &value.kind {
        let label = format!("this has {}", words::count(items.0.len(), "item"));
        return Some(wrong_length(destructure, items.0.len())?.label(value.span(), label));
    }
    let found = types.of(value).runtime_type().filter(|&found| found != Type::List)?;
    let found = words::a((Vocabulary::PLAIN.type_name)(found));
    let diag = Diag::new(Code::PatternMismatch, format!("cannot take {found} apart: it is not a list"));
    Some(
        diag.label(value.span(), format!("this is {found}"))
            .help("a pattern in `[ ]` needs a list, such as `split` or `items` gives"),
    )
}

/// Checks the uses of modules' fields, which are known in advance, unlike those of other objects.
pub fn check_module_fields(statements: &[Expr], uses: &Uses, diags: &mut Vec<Diag>) {
    let mut fields = Vec::new();
    for_each_node(statements, |node, _| match &node.kind {
        Kind::Call(call) if let Kind::Field(field) = &call.callee.kind => fields.push((field, Some((node, call)))),
        Kind::Field(field) => fields.push((field, None)),
        _ => {}
    });
    let (program, mut exports) = (uses.program, HashMap::default());
    for (field, call) in fields {
        let name = program.name(field.name.symbol);
        if let Some(module) = uses.standard_module(&field.object) {
            let is_missing = call.is_none() && module.member(name).is_none() && diags.len() < 10 * MAX_DIAGNOSTICS;
            diags.extend(is_missing.then(|| module.no_member(name, field.name.span)));
        }
        let writes = uses.variable(&field.object).and_then(|variable| uses.writes.get(&variable));
        let Some(&Writes { count: 1, module: Some(module), .. }) = writes else { continue };
        let exports = exports.entry(module.object).or_insert_with(|| global_writes(&module.script.body.statements));
        let global = program.same_name_in(field.name.symbol, program.shape(module.shape).namespace);
        match (global.and_then(|global| exports.get(&global)), call) {
            (None, None) if diags.len() < 10 * MAX_DIAGNOSTICS => {
                let near =
                    spelling_suggestions(field.name.span, name, exports.keys().map(|&global| program.name(global)));
                let diag = Diag::new(Code::UnknownMember, format!("{} defines no {}", module.name, words::code(name)));
                let help = "a module's fields are the globals that its file defines";
                diags.push(diag.label(field.name.span, "no such field").help(help).with_spelling_suggestions(near));
            }
            (Some(Some(value)), Some((node, call))) if let Kind::Function(function) = &value.kind => {
                diags.extend(mismatch(function, node, call, program))
            }
            _ => {}
        }
    }
}
