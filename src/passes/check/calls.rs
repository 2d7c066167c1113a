//! The checks on calls of known functions, and on the fields of modules.

use foldhash::HashMap;

use super::uses::{Uses, Variable, Writes};
use super::walk::for_each_node;
use crate::arithmetic::{Constant, Integers};
use crate::diagnostics::{Code, Diag, MAX_DIAGNOSTICS, spelling_suggestions, words};
use crate::eval::wrong_count;
use crate::ir::{Call, Expr, Kind};
use crate::passes::resolve::Placement;
use crate::passes::writes::global_writes;

/// Checks the arguments of a call whose function is known.
pub fn check_call(node: &Expr, call: &Call, uses: &Uses, placement: Placement, word: Integers, diags: &mut Vec<Diag>) {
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
        _ if may_change_unseen || uses.library.provided.contains(&symbol) => {}
        (None, _) if let Some(hosted) = hosted => {
            diags.extend((given != hosted.arity).then(|| hosted.wrong_count(given).at(node).diag))
        }
        // Until a definition has run, the name may still mean the built-in.
        (Some(&Writes { function: Some(function), .. }), Some((_, builtin)))
            if builtin.arity().contains(&given) && node.span().start < function.heading.start => {}
        (Some(&Writes { count: 1, function: Some(function), .. }), _) if function.body.parameters.len() != given => {
            diags.push(wrong_count(function, given, node, uses.program));
        }
        (None, Some((_, builtin))) if !builtin.arity().contains(&given) => {
            diags.push(builtin.wrong_count(0, given).at(node).diag);
        }
        (None, Some((_, builtin))) => {
            let Some(check) = builtin.check_constant else { return };
            for (position, argument) in call.arguments.iter().enumerate() {
                if let Some(Constant::Int(number)) = argument.constant(word) {
                    diags.extend(check(position, number, word).err().map(|fault| fault.at(node).diag));
                }
            }
        }
        _ => {}
    }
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
        let writes = uses.variable(&field.object).and_then(|variable| uses.writes.get(&variable));
        let Some(&Writes { count: 1, module: Some(module), .. }) = writes else { continue };
        let exports = exports.entry(module.object).or_insert_with(|| global_writes(&module.script.body.statements));
        let global = program.same_name_in(field.name.symbol, program.shape(module.shape).namespace);
        match (global.and_then(|global| exports.get(&global)), call) {
            (None, None) if diags.len() < 10 * MAX_DIAGNOSTICS => {
                let name = program.name(field.name.symbol);
                let near =
                    spelling_suggestions(field.name.span, name, exports.keys().map(|&global| program.name(global)));
                let diag = Diag::new(Code::UnknownMember, format!("{} defines no {}", module.name, words::code(name)));
                let help = "a module's fields are the globals that its file defines";
                diags.push(diag.label(field.name.span, "no such field").help(help).with_spelling_suggestions(near));
            }
            (Some(Some(value)), Some((node, call)))
                if let Kind::Function(function) = &value.kind
                    && function.body.parameters.len() != call.arguments.len() =>
            {
                diags.push(wrong_count(function, call.arguments.len(), node, program));
            }
            _ => {}
        }
    }
}
