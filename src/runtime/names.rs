//! Finding variables by name while a program runs, and reporting a name that is not there.

use super::{Foreign, Library, Machine, Scope, Value};
use crate::ast::{FieldsIn, Name, Namespace, Program, Symbol};
use crate::diagnostics::{CLEAR_LEAD, Certainty, Change, Code, Problem, Suggestion, respellings, words};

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
        library.find(&suggestion.changes[0].text).is_none() || source.contains(&suggestion.changes[0].text)
    };
    if near.iter().any(|it| is_own(it) && it.doubt == near[0].doubt) {
        near.iter_mut().filter(|it| !is_own(it)).for_each(|built_in| built_in.doubt += CLEAR_LEAD);
        near.sort_by_key(|suggestion| suggestion.doubt);
    }
    // A built-in is seldom named without being called.
    if !program.sources.text(name.span.after().part(0, 8)).trim_start().starts_with('(') {
        near.iter_mut().filter(|it| library.find(&it.changes[0].text).is_some()).for_each(Suggestion::doubted);
    }
    let guess = near.first().map(|best| format!("did you mean {}?", words::code(&best.changes[0].text)));
    // A name that a template wrote stands at the place of the whole form.
    let written = Some(name.span).filter(|&span| program.sources.text(span) == text);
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
    let foreign = vocabulary.foreign_at(text, program.sources.text(name.span.part(0, text.len() + 20)));
    let namesakes = || program.variables.iter().filter(|local| local.name == name.symbol);
    let later = namesakes().find(|local| local.block.contains(name.span));
    let elsewhere = namesakes().min_by_key(|local| local.declared.start.abs_diff(name.span.start));
    let mut exporters =
        program.modules().filter(|module| program.namesake(name.symbol, module.namespace).is_some_and(&exists));
    let exported = exporters.find_map(|module| Some(format!("{}.{text}", program.name(module.owner?))));
    let instead = |own: &str| written.map(|name| Change::replace(name, own));
    match (later, foreign, exported, elsewhere) {
        (Some(later), ..) => {
            problem.label(later.declared, "it gets its value here").help("that has not run yet; move it earlier")
        }
        (_, Some((Foreign { own, help, .. }, length)), ..) => {
            let change = own.zip(written).map(|(own, name)| Change::replace(name.part(0, length), own));
            // Without its prefix, a name may mean something else.
            if *own == Some("") { problem.help(*help).guess(change) } else { problem.help(*help).fix(change) }
        }
        (_, _, Some(exported), _) => {
            problem.help(format!("did you mean {}?", words::code(&exported))).guess(instead(&exported))
        }
        _ if let Some(guess) = guess => problem.help(guess).respelt(near),
        (.., Some(other)) => problem.label(other.declared, "this one is not visible from there").help(
            "a name lives only in the part of the program that declares it; declare it further out, before that part",
        ),
        _ => problem.help((vocabulary.as_literal)(text).unwrap_or(vocabulary.how_to_define.replace("NAME", &short))),
    }
}
