//! The lint for values of different types that are compared or searched for, and so are never equal.

use super::types::Types;
use super::uses::Uses;
use super::walk::for_each_node;
use crate::ast::{BinaryOp, UnaryOp};
use crate::diagnostics::{Change, Code, Diag, words};
use crate::ir::{Call, Expr, Kind, Match, Test};
use crate::runtime::{StaticType, Type};

pub fn never_equal(statements: &[Expr], uses: &Uses, types: &Types) -> Vec<Diag> {
    let lint = Lint { uses, types };
    let mut diags = Vec::new();
    for_each_node(statements, |node, _| match &node.kind {
        Kind::Binary(op, _, pair) if op.is_comparison() => {
            let outcome = match op {
                BinaryOp::Equal => "this is never true",
                BinaryOp::NotEqual => "this is always true",
                _ => "this fails when it runs",
            };
            diags.extend(lint.negative_position(*op, pair));
            diags.extend(lint.mismatch(&pair[0], types.of(&pair[0]), &pair[1], outcome));
        }
        Kind::Match(choice) => diags.extend(lint.patterns(choice)),
        Kind::Call(call) => diags.extend(lint.search(node, call)),
        _ => {}
    });
    diags
}

struct Lint<'t> {
    uses: &'t Uses<'t>,
    types: &'t Types<'t>,
}

impl Lint<'_> {
    /// Warns if a value of type `own`, which comes from `first`, cannot be compared with `second`.
    fn mismatch(&self, first: &Expr, own: StaticType, second: &Expr, outcome: &str) -> Option<Diag> {
        let kinds = [own.runtime_type()?, self.types.of(second).runtime_type()?];
        let is_number = |kind: &Type| matches!(kind, Type::Integer | Type::Real);
        // Comparing two literals is an experiment, and no mistake.
        if kinds[0] == kinds[1] || kinds.iter().all(is_number) || first.is_literal() && second.is_literal() {
            return None;
        }
        let [one, other] = kinds.map(|kind| words::a((self.uses.library.vocabulary.type_name)(kind)));
        let diag = Diag::new(Code::NeverEqual, format!("{one} is compared with {other}, so {outcome}"))
            .label(second.span(), format!("this is {other}"))
            .label(first.span(), format!("this gives {one}"));
        let cure = self.cure(second, kinds[1], kinds[0]).or_else(|| self.cure(first, kinds[0], kinds[1]));
        let (help, change) = cure.unwrap_or(("values of different types are never equal; convert one of them", None));
        Some(diag.help(help).guess(change))
    }

    /// `find(text, part) != -1`, as C and Python have it.
    fn negative_position(&self, op: BinaryOp, [search, number]: &[Expr; 2]) -> Option<Diag> {
        let (Kind::Call(call), Kind::Unary(UnaryOp::Negate, _) | Kind::Int(-1)) = (&search.kind, &number.kind) else {
            return None;
        };
        let name = self
            .uses
            .builtin(&call.callee)
            .map(|builtin| builtin.name)
            .filter(|name| matches!(*name, "find" | "rfind"))?;
        let diag = Diag::new(Code::NeverEqual, format!("`{name}` never gives a negative number"))
            .label(number.span(), "compared with this")
            .help("it gives `none` if it finds nothing");
        Some(
            diag.guess(
                matches!(op, BinaryOp::Equal | BinaryOp::NotEqual).then(|| Change::replace(number.span(), "none")),
            ),
        )
    }

    /// How to make a literal of the type `found` into one of the type `wanted`.
    fn cure(&self, literal: &Expr, found: Type, wanted: Type) -> Option<(&'static str, Option<Change>)> {
        let (span, written) = (literal.span(), self.uses.program.sources.text(literal.span()));
        match (&literal.kind, found, wanted) {
            (&Kind::Int(code), _, Type::String) if written.starts_with('\'') => {
                let mut quoted = String::new();
                (self.uses.library.vocabulary.write_quoted)(&char::from_u32(code as u32)?.to_string(), &mut quoted);
                let help = "single quotes give a character's code, which is an integer; a string has double quotes";
                Some((help, Some(Change::replace(span, quoted))))
            }
            (Kind::Int(_), _, Type::String) => {
                Some(("a string is not a number; read one from it with `int(text)`", None))
            }
            (&Kind::Text(text), _, Type::List) => {
                let is_plain = self.uses.program.text(text).is_ascii()
                    && written.starts_with('"')
                    && !written.starts_with("\"\"\"");
                let help =
                    r#"bytes are a list of integers; write them as `b"text"`, or make a string with `decode(bytes)`"#;
                Some((help, is_plain.then(|| Change::before(span, "b"))))
            }
            (&Kind::Text(text), _, Type::Integer)
                if let Ok(character) = self.uses.program.text(text).parse::<char>() =>
            {
                let help = "a byte is an integer; a character's code has single quotes";
                Some((help, character.is_ascii().then(|| Change::replace(span, format!("{character:?}")))))
            }
            _ => None,
        }
    }

    fn patterns(&self, choice: &Match) -> Vec<Diag> {
        let own = self.types.of(&choice.subject);
        let values = choice.arms.iter().flat_map(|arm| &arm.patterns).flat_map(|pattern| match &pattern.test {
            Test::Equal(value) => std::slice::from_ref(value),
            Test::Between(ends) => &ends[..],
            _ => &[],
        });
        values.filter_map(|value| self.mismatch(&choice.subject, own, value, "this pattern never fits")).collect()
    }

    fn search(&self, node: &Expr, call: &Call) -> Option<Diag> {
        let name = self.uses.builtin(&call.callee).filter(|_| call.is_positional())?.name;
        let (list, wanted) = (call.arguments.first()?, call.arguments.get(1)?);
        let own =
            Some(self.types.of(list)).filter(|own| own.is_list() && matches!(name, "contains" | "find" | "rfind"))?;
        match (own, self.types.of(wanted), name) {
            (StaticType::ListOfIntegers, part, "contains") if part.is_list() => {
                let diag = Diag::new(Code::NeverEqual, "`contains` looks for one item, so this is never true")
                    .label(wanted.span(), "this is a list")
                    .label(list.span(), "the items of this are integers");
                let changes = [Change::replace(call.callee.span(), "find"), Change::after(node.span(), " != none")];
                Some(diag.help("`find` looks for several bytes in a row").guess(changes))
            }
            (StaticType::ListOfIntegers, part, _) if part.is_list() => None,
            (StaticType::ListOfIntegers, StaticType::String, _) => {
                let mut diag = self.mismatch(list, own.item(), wanted, "it is never found")?;
                if let Some((help, Some(change))) = self.cure(wanted, Type::String, Type::List) {
                    let as_find = [Change::replace(call.callee.span(), "find"), Change::after(node.span(), " != none")];
                    diag.suggestions.clear();
                    diag = diag
                        .help(help)
                        .guess([change].into_iter().chain(as_find.into_iter().filter(|_| name == "contains")));
                }
                Some(diag)
            }
            _ => self.mismatch(list, own.item(), wanted, "it is never found"),
        }
    }
}
