//! Diagnostics on a name that means nothing, or holds nothing.

use super::{Foreign, Library, Machine, Type, Value};
use crate::diagnostics::{
    Applicability, CLEAR_LEAD, Change, Code, Diag, Message, Suggestion, message, spelling_suggestions, words,
};
use crate::ids::{Namespace, Symbol};
use crate::ir::Name;
use crate::program::Program;
use crate::source::Span;

/// What was being done with a name that means nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NameUse {
    Read,
    /// Assigned inside a function, where that does not create it.
    Assigned,
}

impl Machine<'_> {
    /// Marks where a variable that a diagnostic shows to hold the empty value was meant to get an empty container.
    #[cold]
    pub fn with_mistaken_empty(&self, diag: Diag) -> Diag {
        let Some([written, meant]) = self.library.vocabulary.mistaken_for_empty else { return diag };
        let origin = diag.labels.iter().filter(|(_, text)| text.to_string() == self.this_is(Value::None)).find_map(
            |&(span, _)| {
                let (file, name) = (self.program.sources.file(span)?, self.program.sources.text(span));
                let assigned = format!(" = {written}");
                let mention = words::mentions(name, &file.text)
                    .into_iter()
                    .find(|it| file.text[it.end..].starts_with(&assigned))?;
                Some(file.span(mention.end + assigned.len() - written.len()..mention.end + assigned.len()))
            },
        );
        let label = format!("this gives {}; write `{meant}`", self.a_type(Type::None));
        diag.label_if(origin, label).guess(origin.map(|origin| Change::replace(origin, meant)))
    }

    #[cold]
    pub fn unknown_name(&self, name: Name, usage: NameUse) -> Diag {
        let is_set = |global: Symbol| self.memory.globals[global.0 as usize] != Value::Unset;
        unknown_name(name, usage, self.program, self.library, is_set)
    }
}

/// The diagnostic on a name that means nothing, where `exists` says which globals there are.
pub fn unknown_name(
    name: Name,
    usage: NameUse,
    program: &Program,
    library: &Library,
    exists: impl Fn(Symbol) -> bool,
) -> Diag {
    let vocabulary = library.vocabulary;
    let (text, home) = (program.name(name.symbol), program.namespace(name.symbol));
    let short = words::shorten(text, 48);
    let locals = program.variables.iter().filter(|local| local.block.contains(name.span)).map(|local| local.name);
    let globals = (0..program.symbol_count() as u32).rev().map(Symbol).filter(|&global| exists(global));
    let visible = locals.chain(globals).filter(|&other| program.namespace(other) == home);
    // A module has symbols only for the built-ins that it mentions.
    let built_in = library
        .globals()
        .map(|(name, _)| -> &str { name })
        .filter(|_| home != Namespace::MAIN && !program.bare_namespaces.contains(&home));
    let keywords = vocabulary
        .lone_words
        .iter()
        .copied()
        .filter(|word| text.chars().all(|letter| word.contains(letter.to_ascii_lowercase())));
    let mut near =
        spelling_suggestions(name.span, text, visible.map(|other| program.name(other)).chain(built_in).chain(keywords));
    // The names that the program has, or uses already, are the likelier.
    let source = program.sources.file(name.span).map_or("", |file| &file.text);
    let is_own = |suggestion: &Suggestion| {
        let name = &suggestion.changes[0].text;
        library.find(name).is_none() || !words::mentions(name, source).is_empty()
    };
    let following = program.sources.text(name.span.after().part(0, 8));
    let is_called = following.trim_start().starts_with('(');
    let fits_use = |it: &Suggestion| !is_called || source.contains(&format!("{}(", it.changes[0].text));
    if let Some(own) = near.iter().find(|it| is_own(it) && it.cost == near[0].cost) {
        let lead = if fits_use(own) { CLEAR_LEAD } else { 1 };
        near.iter_mut().filter(|it| !is_own(it)).for_each(|built_in| built_in.cost += lead);
        near.sort_by_key(|suggestion| suggestion.cost);
    }
    // A built-in is seldom named without being called.
    if !is_called {
        near.iter_mut().filter(|it| library.find(&it.changes[0].text).is_some()).for_each(Suggestion::demote);
    }
    let guess = near.first().map(|best| format!("did you mean {}?", words::code(&best.changes[0].text)));
    // A name that a template wrote stands at the place of the whole form.
    let written = Some(name.span).filter(|&span| program.sources.text(span) == text);
    let is_built_in = near.first().is_some_and(|best| library.find(&best.changes[0].text).is_some());
    near.retain(|_| written.is_some());
    if usage == NameUse::Assigned {
        let declare = message!("inside a function, declare a new variable with `var {short} = ...`", short);
        return Diag::new(Code::UndeclaredAssignment, format!("assignment to an undeclared variable: {short}"))
            .label(name.span, "no variable of this name is visible")
            .with_spelling_suggestions(near)
            .suggest(Suggestion::new(
                written.map(|name| Change::before(name, "var ")),
                2,
                Applicability::MachineApplicable,
            ))
            .help(guess.map_or(declare.clone(), |guess| message!("{guess} Otherwise, ", guess).then(declare)));
    }
    let diag = Diag::new(Code::UndefinedName, format!("{}: {short}", vocabulary.undefined))
        .label(name.span, "not defined here");
    let namesakes = || program.variables.iter().filter(|local| local.name == name.symbol);
    let later = namesakes().find(|local| local.block.contains(name.span)).map(|local| local.declared);
    let later = later.or_else(|| later_global(name.span, text, program));
    let elsewhere = namesakes().min_by_key(|local| local.declared.start.abs_diff(name.span.start));
    let foreign = vocabulary.foreign_at(text, program.sources.text(name.span.part(0, text.len() + 20)));
    let foreign = foreign.filter(|_| elsewhere.is_none() || is_called || following.starts_with('.'));
    let mut exporters =
        program.modules().filter(|module| program.same_name_in(name.symbol, module.namespace).is_some_and(&exists));
    let exported = exporters.find_map(|module| Some(format!("{}.{text}", program.name(module.owner?))));
    let instead = |own: &str| written.map(|name| Change::replace(name, own));
    let mut diag = match (later, foreign, exported, elsewhere) {
        (Some(later), ..) => diag.label(later, "it gets its value here").help("that has not run yet; move it earlier"),
        (_, Some((Foreign { own, help, .. }, length)), ..) => {
            let change = own.zip(written).map(|(own, name)| Change::replace(name.part(0, length), own));
            let mut diag = diag.help(*help);
            let rivals = near.into_iter().filter(|it| library.find(&it.changes[0].text).is_none() && it.cost <= 1);
            let rivals = rivals.filter(|it| Some(it.changes[0].text.as_str()) != *own);
            diag.suggestions.extend(rivals.map(|rival| Suggestion { cost: rival.cost + 1, ..rival }));
            // Without its prefix, a name may mean something else.
            if *own == Some("") { diag.guess(change) } else { diag.fix(change) }
        }
        (_, _, Some(exported), _) => {
            diag.help(format!("did you mean {}?", words::code(&exported))).guess(instead(&exported))
        }
        _ if let Some(guess) = guess.filter(|_| elsewhere.is_none() || !is_built_in) => {
            diag.help(guess).with_spelling_suggestions(near)
        }
        (.., Some(other)) if name.span.start < other.block.start => {
            let help = match name.span.start < other.declared.start {
                true => "declare it before this use",
                false => "a name cannot be used in its own value; bind another name first, or write the value itself",
            };
            diag.label(other.declared, "this one is not visible yet").help(help)
        }
        (.., Some(other)) => {
            diag.label(other.declared, "this one is not visible from there").help((vocabulary.how_to_reach)(&short))
        }
        _ if following.strip_prefix('-').is_some_and(|rest| rest.starts_with(char::is_alphabetic)) => {
            diag.help("a name has no `-`, so join its words with `_`; to subtract, give it a value first")
        }
        _ if let Some(help) = (vocabulary.as_literal)(text) => diag.help(help),
        _ if let Some(place) = written.filter(|&place| may_be_text(place, program)) => {
            let help =
                Message::from("if it is text, put it in quotes; otherwise ").then((vocabulary.how_to_define)(&short));
            diag.help(help).guess([Change::replace(place, format!("\"{text}\""))])
        }
        _ => diag.help((vocabulary.how_to_define)(&short)),
    };
    // A name that is declared somewhere else may well be meant as it stands, unless its lookalike has no other use.
    let is_needless =
        |it: &&mut Suggestion| elsewhere.is_some() && words::mentions(&it.changes[0].text, source).len() != 1;
    diag.suggestions.iter_mut().filter(is_needless).for_each(Suggestion::demote);
    diag
}

/// A line after `place` that starts by giving `name` a value. Nothing records where a global is defined.
fn later_global(place: Span, name: &str, program: &Program) -> Option<Span> {
    let file = program.sources.file(place)?;
    let is_definition = |mention: &std::ops::Range<usize>| {
        let (before, after) = (&file.text[..mention.start], file.text[mention.end..].trim_start_matches(' '));
        mention.start > file.range(place).end
            && before.ends_with('\n')
            && after.starts_with('=')
            && !after.starts_with("==")
    };
    words::mentions(name, &file.text).into_iter().find(is_definition).map(|mention| file.span(mention))
}

/// Whether a name is a map's key, or a word that is all there is to print, look up or bind.
fn may_be_text(name: Span, program: &Program) -> bool {
    let Some(file) = program.sources.file(name) else { return false };
    let range = file.range(name);
    let (before, after) = (file.text[..range.start].trim_end(), &file.text[range.end..]);
    before.ends_with(['[', ',']) && after.starts_with(": ")
        || (before.ends_with("print(") && after.starts_with(')')
            || before.ends_with(" =") && after.starts_with(';')
            || before.ends_with('[') && after.starts_with(']'))
            && range.len() > 2
}
