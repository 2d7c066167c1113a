//! Finding variables by name while a program runs, and reporting a name that is not there.

use super::{Foreign, Library, Machine, Scope, Type, Value};
use crate::ast::{FieldsIn, Name, Namespace, Program, Symbol};
use crate::diagnostics::{CLEAR_LEAD, Certainty, Change, Code, Problem, Suggestion, respellings, words};
use crate::source::Span;

/// What was being done with a name that means nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NameUse {
    Read,
    /// Assigned inside a function, where that does not create it.
    Assigned,
}

impl Machine<'_> {
    /// The nearest variable called `name` that has a value, among those on the heap and the globals.
    pub fn variable(&mut self, name: Symbol) -> Option<&mut Value> {
        match self.locate(name) {
            Some((scope, slot)) => Some(self.memory.heap.scopes.slot(scope, slot)),
            None => Some(&mut self.memory.globals[name.0 as usize]).filter(|global| **global != Value::Unset),
        }
    }

    /// The value of that variable.
    pub fn lookup(&self, name: Symbol) -> Option<Value> {
        match self.locate(name) {
            Some((scope, slot)) => Some(self.memory.heap.scopes.get(scope, slot)),
            None => Some(self.memory.globals[name.0 as usize]).filter(|global| *global != Value::Unset),
        }
    }

    /// The nearest heap scope in which `name` has a value, and its slot there.
    pub fn locate(&self, name: Symbol) -> Option<(Scope, u32)> {
        let scopes = &self.memory.heap.scopes;
        scopes.chain(self.scope).find_map(|scope| {
            let slot = self.program.shape(scopes.shape(scope)).slot(name)?;
            (scopes.get(scope, slot) != Value::Unset).then_some((scope, slot))
        })
    }

    /// The global that a module has under the text of `name`.
    pub fn exported(&self, name: Symbol, module: Namespace) -> Option<Symbol> {
        // A module may define `PI` itself, with just the value that it had.
        let is_constant = |global: Symbol| self.memory.globals[global.0 as usize].constant().is_some();
        self.program.namesake(name, module).filter(|&global| is_constant(global) || self.is_defined(global))
    }

    /// Whether the program has given a global a value.
    pub fn is_defined(&self, global: Symbol) -> bool {
        match self.memory.globals.get(global.0 as usize) {
            None | Some(Value::Unset) => false,
            Some(&value) => !self.is_from_library(global, value),
        }
    }

    /// A scope's variables that have values, in the order declared.
    pub fn fields(&self, scope: Scope) -> impl DoubleEndedIterator<Item = (Symbol, Value)> {
        let scopes = &self.memory.heap.scopes;
        let shape = self.program.shape(scopes.shape(scope));
        let slots = shape.names.iter().copied().zip(scopes.slots(scope, self.program).iter().copied());
        let globals = (shape.fields_in == FieldsIn::Globals).then(|| self.defined_globals()).into_iter().flatten();
        slots
            .chain(globals)
            .filter(|&(name, value)| value != Value::Unset && self.program.namespace(name) == shape.namespace)
    }

    /// The globals that the program can name and has given values.
    pub fn own_globals(&self) -> impl DoubleEndedIterator<Item = (Symbol, Value)> {
        self.defined_globals().filter(|&(name, _)| self.program.namespace(name) == Namespace::MAIN)
    }

    /// The same, with those of modules.
    pub(super) fn defined_globals(&self) -> impl DoubleEndedIterator<Item = (Symbol, Value)> {
        let globals = self.memory.globals.iter().enumerate().map(|(index, &value)| (Symbol(index as u32), value));
        globals.filter(|&(name, _)| self.is_defined(name))
    }

    /// Whether the global `name`, which holds `value`, still has what the library gave it.
    pub fn is_from_library(&self, name: Symbol, value: Value) -> bool {
        self.library.initial(name, self.program) == value
    }

    /// Marks where a variable that a report shows to hold the empty value was meant to get an empty container.
    #[cold]
    pub fn with_mistaken_empty(&self, problem: Problem) -> Problem {
        let Some([written, meant]) = self.library.vocabulary.mistaken_for_empty else { return problem };
        let origin =
            problem.labels.iter().filter(|(_, text)| *text == self.this_is(Value::None)).find_map(|&(span, _)| {
                let (file, name) = (self.program.sources.file(span)?, self.program.sources.text(span));
                let assigned = format!(" = {written}");
                let mention = words::mentions(name, &file.text)
                    .into_iter()
                    .find(|it| file.text[it.end..].starts_with(&assigned))?;
                Some(file.span(mention.end + assigned.len() - written.len()..mention.end + assigned.len()))
            });
        let label = format!("this gives {}; write `{meant}`", self.a_type(Type::None));
        problem.label_if(origin, label).guess(origin.map(|origin| Change::replace(origin, meant)))
    }

    #[cold]
    pub fn unknown_name(&self, name: Name, usage: NameUse) -> Problem {
        let is_set = |global: Symbol| self.memory.globals[global.0 as usize] != Value::Unset;
        unknown_name(name, usage, self.program, self.library, is_set)
    }
}

/// The report on a name that means nothing, where `exists` says which globals there are.
pub fn unknown_name(
    name: Name,
    usage: NameUse,
    program: &Program,
    library: &Library,
    exists: impl Fn(Symbol) -> bool,
) -> Problem {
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
        respellings(name.span, text, visible.map(|other| program.name(other)).chain(built_in).chain(keywords));
    // The names that the program has, or uses already, are the likelier.
    let source = program.sources.file(name.span).map_or("", |file| &file.text);
    let is_own = |suggestion: &Suggestion| {
        let name = &suggestion.changes[0].text;
        library.find(name).is_none() || !words::mentions(name, source).is_empty()
    };
    let following = program.sources.text(name.span.after().part(0, 8));
    let is_called = following.trim_start().starts_with('(');
    let fits_use = |it: &Suggestion| !is_called || source.contains(&format!("{}(", it.changes[0].text));
    if let Some(own) = near.iter().find(|it| is_own(it) && it.doubt == near[0].doubt) {
        let lead = if fits_use(own) { CLEAR_LEAD } else { 1 };
        near.iter_mut().filter(|it| !is_own(it)).for_each(|built_in| built_in.doubt += lead);
        near.sort_by_key(|suggestion| suggestion.doubt);
    }
    // A built-in is seldom named without being called.
    if !is_called {
        near.iter_mut().filter(|it| library.find(&it.changes[0].text).is_some()).for_each(Suggestion::doubted);
    }
    let guess = near.first().map(|best| format!("did you mean {}?", words::code(&best.changes[0].text)));
    // A name that a template wrote stands at the place of the whole form.
    let written = Some(name.span).filter(|&span| program.sources.text(span) == text);
    let is_built_in = near.first().is_some_and(|best| library.find(&best.changes[0].text).is_some());
    near.retain(|_| written.is_some());
    if usage == NameUse::Assigned {
        let declare = format!("inside a function, declare a new variable with `var {short} = ...`");
        return Problem::new(Code::UndeclaredAssignment, format!("assignment to an undeclared variable: {short}"))
            .label(name.span, "no variable of this name is visible")
            .respelt(near)
            .suggest(Suggestion::new(written.map(|name| Change::before(name, "var ")), 2, Certainty::Sure))
            .help(guess.map_or(declare.clone(), |guess| format!("{guess} Otherwise, {declare}")));
    }
    let problem = Problem::new(Code::UndefinedName, format!("{}: {short}", vocabulary.undefined))
        .label(name.span, "not defined here");
    let namesakes = || program.variables.iter().filter(|local| local.name == name.symbol);
    let later = namesakes().find(|local| local.block.contains(name.span)).map(|local| local.declared);
    let later = later.or_else(|| later_global(name.span, text, program));
    let elsewhere = namesakes().min_by_key(|local| local.declared.start.abs_diff(name.span.start));
    let foreign = vocabulary.foreign_at(text, program.sources.text(name.span.part(0, text.len() + 20)));
    let foreign = foreign.filter(|_| elsewhere.is_none() || is_called || following.starts_with('.'));
    let mut exporters =
        program.modules().filter(|module| program.namesake(name.symbol, module.namespace).is_some_and(&exists));
    let exported = exporters.find_map(|module| Some(format!("{}.{text}", program.name(module.owner?))));
    let instead = |own: &str| written.map(|name| Change::replace(name, own));
    let mut problem = match (later, foreign, exported, elsewhere) {
        (Some(later), ..) => {
            problem.label(later, "it gets its value here").help("that has not run yet; move it earlier")
        }
        (_, Some((Foreign { own, help, .. }, length)), ..) => {
            let change = own.zip(written).map(|(own, name)| Change::replace(name.part(0, length), own));
            let mut problem = problem.help(*help);
            let rivals = near.into_iter().filter(|it| library.find(&it.changes[0].text).is_none() && it.doubt <= 1);
            let rivals = rivals.filter(|it| Some(it.changes[0].text.as_str()) != *own);
            problem.suggestions.extend(rivals.map(|rival| Suggestion { doubt: rival.doubt + 1, ..rival }));
            // Without its prefix, a name may mean something else.
            if *own == Some("") { problem.guess(change) } else { problem.fix(change) }
        }
        (_, _, Some(exported), _) => {
            problem.help(format!("did you mean {}?", words::code(&exported))).guess(instead(&exported))
        }
        _ if let Some(guess) = guess.filter(|_| elsewhere.is_none() || !is_built_in) => {
            problem.help(guess).respelt(near)
        }
        (.., Some(other)) if name.span.start < other.block.start => {
            let help = match name.span.start < other.declared.start {
                true => "declare it before this use",
                false => "a name cannot be used in its own value; bind another name first, or write the value itself",
            };
            problem.label(other.declared, "this one is not visible yet").help(help)
        }
        (.., Some(other)) => problem
            .label(other.declared, "this one is not visible from there")
            .help(vocabulary.how_to_reach.replace("NAME", &short)),
        _ if following.strip_prefix('-').is_some_and(|rest| rest.starts_with(char::is_alphabetic)) => {
            problem.help("a name has no `-`, so join its words with `_`; to subtract, give it a value first")
        }
        _ if let Some(help) = (vocabulary.as_literal)(text) => problem.help(help),
        _ if let Some(place) = written.filter(|&place| may_be_text(place, program)) => {
            let help = format!(
                "if it is text, put it in quotes; otherwise {}",
                vocabulary.how_to_define.replace("NAME", &short)
            );
            problem.help(help).guess([Change::replace(place, format!("\"{text}\""))])
        }
        _ => problem.help(vocabulary.how_to_define.replace("NAME", &short)),
    };
    // A name that is declared somewhere else may well be meant as it stands, unless its lookalike has no other use.
    let is_needless =
        |it: &&mut Suggestion| elsewhere.is_some() && words::mentions(&it.changes[0].text, source).len() != 1;
    problem.suggestions.iter_mut().filter(is_needless).for_each(Suggestion::doubted);
    problem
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
