//! Chooses among the methods or constructors of one name, as Java does.

use super::types::{Access, MemberInfo, Method};
use super::{Checker, Node, Rule, Typed};
use crate::ast::Expr;
use crate::diagnostics::{Change, Code, Diag, words};
use crate::source::Span;

/// How many overloads a diagnostic lists.
const MAX_LISTED: usize = 6;

/// A call as it is written. An implicit `super()` has no `list`.
pub struct Call<'t> {
    pub name: Span,
    pub list: Option<Node<'t>>,
    pub arguments: Vec<Typed<'t>>,
}

impl<'t> Checker<'t, '_> {
    pub fn written_call(&mut self, name: Node, list: Node<'t>) -> Call<'t> {
        Call { name: name.span(), list: Some(list), arguments: self.arguments(list) }
    }

    pub fn arguments(&mut self, list: Node<'t>) -> Vec<Typed<'t>> {
        list.all(Rule::expression).map(|argument| self.expression(argument)).collect()
    }

    /// Chooses the most specific overload, and converts the arguments for it. There must be at least one candidate.
    pub fn choose(&mut self, candidates: &[Method<'t>], call: Call<'t>) -> Option<(Method<'t>, Vec<Expr>)> {
        let given = &call.arguments;
        let takes = |method: &&Method| {
            let mut pairs = given.iter().zip(&method.parameters);
            given.len() == method.parameters.len()
                && pairs.all(|(value, parameter)| self.classes.widens(value.ty, parameter.ty))
        };
        let is_visible =
            |method: &&Method| method.info.access != Access::Private || self.class() == Some(method.info.owner);
        let mut fitting: Vec<&Method> = candidates.iter().filter(takes).collect();
        if fitting.iter().any(is_visible) {
            fitting.retain(is_visible);
        }
        let is_within = |one: &Method, other: &Method| {
            one.parameters.iter().zip(&other.parameters).all(|(a, b)| self.classes.widens(a.ty, b.ty))
        };
        let best = fitting.iter().copied().reduce(|best, other| if is_within(other, best) { other } else { best });
        let rival = best.and_then(|best| fitting.iter().find(|other| !is_within(best, other)));
        let mut types = given
            .iter()
            .map(|value| value.ty)
            .chain(fitting.iter().flat_map(|method| &method.parameters).map(|parameter| parameter.ty));
        let may_take_any_number =
            candidates.iter().any(|method| method.parameters.last().is_some_and(|last| last.ty.is_unknown()));
        let chosen = match (best, rival, candidates) {
            _ if fitting.len() > 1 && types.any(|ty| ty.is_unknown()) || best.is_none() && may_take_any_number => {
                self.error_placeholder(call.name);
                return None;
            }
            (Some(best), None, _) => best,
            (None, ..) if let Some(diag) = candidates.iter().find_map(|method| self.swapped(method, &call)) => {
                return self.refuse(diag);
            }
            // Converting its arguments will say which one is wrong.
            (None, _, [only]) if only.parameters.len() == given.len() => only,
            (Some(best), Some(rival), _) => return self.refuse(self.ambiguous([best, rival], &call)),
            (None, _, [only]) => return self.refuse(self.miscounted(only, &call)),
            (None, ..) => return self.refuse(self.unmatched(candidates, &call)),
        };
        let converted =
            call.arguments.into_iter().zip(&chosen.parameters).map(|(value, &to)| self.convert(value, to.ty, Some(to)));
        Some((chosen.clone(), converted.collect()))
    }

    fn refuse<T>(&mut self, diag: Diag) -> Option<T> {
        self.diags.push(diag);
        None
    }

    /// The error for a call that would fit `method` if two of its arguments changed places.
    fn swapped(&self, method: &Method, call: &Call) -> Option<Diag> {
        let (given, parameters) = (&call.arguments, &method.parameters);
        let fits =
            |argument: usize, parameter: usize| self.classes.widens(given[argument].ty, parameters[parameter].ty);
        let count = Some(given.len()).filter(|&count| count == parameters.len())?;
        let pair = match Vec::from_iter((0..count).filter(|&index| !fits(index, index)))[..] {
            [first, second] if fits(first, second) && fits(second, first) => [first, second],
            _ => return None,
        };
        let written = Vec::from_iter(call.list?.all(Rule::expression));
        let [first, second] = pair.map(|index| written[index]);
        let label = |index: usize| format!("this is {}", self.classes.spell(given[index].ty));
        let diag = Diag::new(
            Code::TypeMismatch,
            format!("the arguments of {} are in the wrong order", words::code(method.info.declared.name)),
        )
        .label(first.span(), label(pair[0]))
        .label(second.span(), label(pair[1]))
        .label(method.info.declared.span, "declared here")
        .help(format!("it is declared {}; swap the two arguments", self.classes.signature(method)));
        Some(diag.guess([Change::replace(first.span(), second.text()), Change::replace(second.span(), first.text())]))
    }

    fn ambiguous(&self, [one, other]: [&Method; 2], call: &Call) -> Diag {
        Diag::new(Code::AmbiguousCall, format!("the call of {} is ambiguous", words::code(one.info.declared.name)))
            .label(call.name, "neither is more specific for this")
            .label(one.info.declared.span, format!("it fits {}", self.classes.signature(one)))
            .label(other.info.declared.span, format!("and {}", self.classes.signature(other)))
            .help("cast an argument to the type that you mean")
    }

    fn miscounted(&self, method: &Method, call: &Call) -> Diag {
        let (takes, given) = (method.parameters.len(), call.arguments.len());
        let diag =
            Diag::new(Code::ArgumentCount, words::wrong_count(Some(method.info.declared.name), takes..=takes, given));
        let Some(list) = call.list else { return self.implied(diag, &[method], call) };
        let first = list.all(Rule::expression).nth(takes);
        let comma = takes.checked_sub(1).and_then(|last| list.all(Rule::comma).nth(last));
        let surplus = first.map(|first| Span { start: comma.unwrap_or(first).span().start, end: list.span().end - 1 });
        let namesakes = self.classes.methods(method.info.owner, method.info.declared.name);
        if let (None, Some(&Method { info: MemberInfo { declared, .. }, .. })) =
            (method.body, namesakes.first().copied())
        {
            return diag
                .label(declared.written, "this makes it a method")
                .label(list.span(), format!("{} here", words::count(given, "argument")))
                .help("a constructor has no result type, not even `void`")
                .guess([Change::replace(Span { end: declared.span.start, ..declared.written }, "")]);
        }
        let help = match method.body {
            Some(_) => format!("it is declared {}", self.classes.signature(method)),
            None => "the class declares no constructor, so it has one that takes nothing".to_owned(),
        };
        diag.label(list.span(), format!("{} here", words::count(given, "argument")))
            .label(method.info.declared.span, "declared here")
            .help(help)
            .guess(surplus.map(|surplus| Change::replace(surplus, "")))
    }

    fn unmatched(&self, candidates: &[Method], call: &Call) -> Diag {
        let given = Vec::from_iter(call.arguments.iter().map(|value| self.classes.written(value.ty))).join(", ");
        let is_count_right = candidates.iter().any(|method| method.parameters.len() == call.arguments.len());
        let message =
            format!("no {} takes `({})`", words::code(candidates[0].info.declared.name), words::shorten(&given, 200));
        let diag = Diag::new(if is_count_right { Code::TypeMismatch } else { Code::ArgumentCount }, message);
        let listed: Vec<&Method> = candidates.iter().take(MAX_LISTED).collect();
        match call.list {
            Some(_) => diag.label(call.name, "called here").help(format!("there are {}", self.listed(&listed, "and"))),
            None => self.implied(diag, &listed, call),
        }
    }

    fn implied(&self, diag: Diag, candidates: &[&Method], call: &Call) -> Diag {
        let help =
            format!("start a constructor with `super(...)`, and the arguments for {}", self.listed(candidates, "or"));
        diag.label(call.name, "this calls `super()` first, without saying so").help(help)
    }

    fn listed(&self, methods: &[&Method], conjunction: &str) -> String {
        words::list(&Vec::from_iter(methods.iter().map(|method| self.classes.signature(method))), conjunction)
    }
}
