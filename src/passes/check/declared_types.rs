//! The check on the fields of values whose type has a declaration, as those of NTLang's `bits` and `layout` have.

use super::uses::Uses;
use super::walk::for_each_node;
use crate::diagnostics::{Code, Diag, MAX_DIAGNOSTICS, spelling_suggestions, words};
use crate::ir::{Call, Expr, Kind, Name};
use crate::program::Shape;

pub fn unknown_fields(statements: &[Expr], uses: &Uses) -> Vec<Diag> {
    let mut diags = Vec::new();
    for_each_node(statements, |node, _| match &node.kind {
        _ if diags.len() >= MAX_DIAGNOSTICS => {}
        Kind::Field(field) if let Some(shape) = type_of_value(&field.object, uses) => {
            diags.extend(unknown(field.name, shape, Code::UnknownMember, uses))
        }
        Kind::Call(call) if let Some(shape) = declared_type(&call.callee, uses) => {
            diags.extend(call.names().into_iter().filter_map(|name| unknown(name, shape, Code::BadArgumentName, uses)))
        }
        _ => {}
    });
    diags
}

/// The call that gives a variable its only value.
fn only_call<'t>(variable: &Expr, uses: &Uses<'t>) -> Option<&'t Call> {
    let variable = uses.variable(variable).filter(|&variable| !uses.is_parameter(variable))?;
    uses.writes.get(&variable).filter(|writes| writes.count == 1)?.call
}

/// The shape that names the fields of the type that `node` names.
fn declared_type<'t>(node: &Expr, uses: &Uses<'t>) -> Option<&'t Shape> {
    let Kind::New(shape) = only_call(node, uses)?.arguments.first()?.kind else { return None };
    Some(uses.program.shape(shape)).filter(|shape| shape.declaration.is_some())
}

/// The type of `T.read(...)` or `T(...)`, or of a variable that holds such a value.
fn type_of_value<'t>(node: &Expr, uses: &Uses<'t>) -> Option<&'t Shape> {
    let call = if let Kind::Call(call) = &node.kind { call } else { only_call(node, uses)? };
    match &call.callee.kind {
        Kind::Field(method) if uses.program.name(method.name.symbol) == "read" => declared_type(&method.object, uses),
        _ => declared_type(&call.callee, uses).filter(|shape| !shape.has_parameters),
    }
}

fn unknown(name: Name, shape: &Shape, code: Code, uses: &Uses) -> Option<Diag> {
    let (text, fields) = (uses.program.name(name.symbol), shape.names.iter().map(|&field| uses.program.name(field)));
    fields.clone().all(|field| field != text).then_some(())?;
    let listed = Vec::from_iter(fields.clone().take(12).map(words::code));
    let diag = Diag::new(code, format!("`{}` has no field {}", uses.program.name(shape.owner?), words::code(text)))
        .label(name.span, "no such field")
        .help(format!("it has {}", words::list(&listed, "and")));
    Some(diag.with_spelling_suggestions(spelling_suggestions(name.span, text, fields)))
}
