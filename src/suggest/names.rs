//! Advice on a name that means nothing: a misspelling, another language's name, or a variable that is out of scope.

use super::file_tokens::FileTokens;
use crate::diagnostics::{
    Applicability, CLEAR_LEAD, Change, Diag, Message, Suggestion, message, spelling_suggestions, words,
};
use crate::ids::{Namespace, Symbol};
use crate::ir::Name;
use crate::parse::tokens::TokenKind;
use crate::program::{Program, Variable};
use crate::runtime::{Builtin, Library, NameUse};
use crate::source::Span;

/// What one language has to say about unknown names.
pub struct NameHints {
    /// How to give a name a value.
    pub how_to_define: fn(&str) -> Message,
    /// How to reach a name that is declared in another scope.
    pub how_to_reach: fn(&str) -> Message,
    pub foreign_names: &'static [Foreign],
    /// The keywords that can stand alone, and so may be misspelt as a name.
    pub lone_keywords: &'static [&'static str],
    /// Help for a name that looks like another language's literal.
    pub as_literal: fn(&str) -> Option<String>,
    /// Help for a name that stands where no variable can be made.
    pub by_context: fn(&str, Span, &FileTokens) -> Option<&'static str>,
    /// Finds a definition of the name that this language does not read as one.
    pub misread_definition: fn(&str, &FileTokens) -> Option<MisreadDefinition>,
}

/// The place of a misread definition, the help, and a fix.
pub type MisreadDefinition = (Span, Message, Change);

impl NameHints {
    pub const DEFAULT: Self = Self {
        how_to_define: |name| message!("give `{name}` a value first", name),
        how_to_reach: |_| {
            "a name lives only in the part of the program that declares it; declare it further out, before that part"
                .into()
        },
        foreign_names: &[],
        lone_keywords: &[],
        as_literal: |_| None,
        by_context: |_, _, _| None,
        misread_definition: |_, _| None,
    };

    pub fn foreign(&self, name: &str) -> Option<&'static Foreign> {
        self.foreign_names.iter().find(|foreign| foreign.names.contains(&name))
    }
}

/// Other languages' names for one thing. A name may have dots, as `console.log` and the prefix `math.` do.
pub struct Foreign {
    names: &'static [&'static str],
    /// What can be written in their place, with no other change.
    pub own: Option<&'static str>,
    /// Whether that means the same in every language that has one of the names.
    pub is_exact: bool,
    pub help: &'static str,
}

impl Foreign {
    pub const fn new(names: &'static [&'static str], help: &'static str) -> Self {
        Self { names, own: None, is_exact: false, help }
    }

    pub const fn same_as(names: &'static [&'static str], own: &'static str, help: &'static str) -> Self {
        Self { names, own: Some(own), is_exact: true, help }
    }

    pub const fn similar_to(names: &'static [&'static str], own: &'static str, help: &'static str) -> Self {
        Self { names, own: Some(own), is_exact: false, help }
    }
}

/// What advice may consult about the program, and about the file that has the error.
#[derive(Clone, Copy)]
pub struct Advisor<'a> {
    pub program: &'a Program,
    pub library: &'a Library,
    pub name_hints: &'static NameHints,
    pub tokens: &'a FileTokens,
}

impl Advisor<'_> {
    /// Adds help and suggestions to the error on an unknown name. `exists` says which globals there are.
    pub fn advise_on_name(self, diag: Diag, name: Name, usage: NameUse, exists: &dyn Fn(Symbol) -> bool) -> Diag {
        let text = self.program.name(name.symbol);
        let written = Some(name.span).filter(|&span| self.program.sources.text(span) == text);
        let unknown = UnknownName { advisor: self, name, text, written, exists };
        match usage {
            NameUse::Read => unknown.advise_on_read(diag),
            NameUse::Assigned => unknown.advise_on_assignment(diag),
        }
    }
}

struct UnknownName<'a> {
    advisor: Advisor<'a>,
    name: Name,
    text: &'a str,
    /// `None` if a template wrote the name. Its span is then the whole form, which no fix may replace.
    written: Option<Span>,
    exists: &'a dyn Fn(Symbol) -> bool,
}

fn replacement(suggestion: &Suggestion) -> &str {
    &suggestion.changes[0].text
}

fn did_you_mean(name: &str) -> String {
    format!("did you mean {}?", words::code(name))
}

impl UnknownName<'_> {
    fn advise_on_assignment(&self, diag: Diag) -> Diag {
        let similar = self.similar_names();
        let short = words::shorten(self.text, 48);
        let mut help = message!("inside a function, declare a new variable with `var {short} = ...`", short);
        if let Some(best) = similar.first() {
            help = message!("{question} Otherwise, ", question = did_you_mean(replacement(best))).then(help);
        }
        let declaration = self.written.map(|name| Change::before(name, "var "));
        diag.with_spelling_suggestions(self.if_written(similar))
            .suggest(Suggestion::new(declaration, 2, Applicability::MachineApplicable))
            .help(help)
    }

    fn advise_on_read(&self, diag: Diag) -> Diag {
        let namesake = self.namesakes().min_by_key(|local| local.declared.start.abs_diff(self.name.span.start));
        let mut diag = self.explain(diag, namesake);
        // A name that is declared elsewhere may be meant as it stands, unless its lookalike has no other use.
        if namesake.is_some() {
            for suggestion in &mut diag.suggestions {
                if self.advisor.tokens.mentions(replacement(suggestion)).len() != 1 {
                    suggestion.demote();
                }
            }
        }
        diag
    }

    /// Gives the likeliest explanation. `namesake` is the nearest local of this name, which is not in scope.
    fn explain(&self, diag: Diag, namesake: Option<&Variable>) -> Diag {
        if let Some(definition) = self.later_definition() {
            return diag.label(definition, "it gets its value here").help("that has not run yet; move it earlier");
        }
        if let Some((place, help, change)) =
            (self.advisor.name_hints.misread_definition)(self.text, self.advisor.tokens)
        {
            let mut diag = diag.help(help).guess([change]);
            diag.labels.insert(0, (place, "this does not define it".into()));
            return diag;
        }
        let similar = self.similar_names();
        if let Some((foreign, place)) = self.foreign()
            && (namesake.is_none() || self.is_followed_by("(") || self.is_followed_by("."))
        {
            return self.translate(diag, foreign, place, similar);
        }
        if let Some(qualified) = self.in_a_module() {
            return diag
                .help(did_you_mean(&qualified))
                .guess(self.written.map(|name| Change::replace(name, qualified)));
        }
        if let Some(member) = self.in_a_standard_module().filter(|_| namesake.is_none() && self.is_followed_by("("))
            && similar.first().is_none_or(|best| self.is_built_in(best))
        {
            let diag = diag.help(did_you_mean(member.name));
            return diag.guess(self.written.map(|name| Change::replace(name, member.name)));
        }
        if let Some(best) = similar.first()
            && (namesake.is_none() || !self.is_built_in(best))
        {
            return diag.help(did_you_mean(replacement(best))).with_spelling_suggestions(self.if_written(similar));
        }
        match namesake {
            Some(namesake) => self.out_of_scope(diag, namesake),
            None => self.never_declared(diag),
        }
    }

    fn translate(&self, diag: Diag, foreign: &Foreign, place: Span, similar: Vec<Suggestion>) -> Diag {
        let mut diag = diag.help(foreign.help);
        // One of the program's own names may be just as near.
        for rival in self.if_written(similar) {
            if !self.is_built_in(&rival) && rival.cost <= 1 && Some(replacement(&rival)) != foreign.own {
                diag.suggestions.push(Suggestion { cost: rival.cost + 1, ..rival });
            }
        }
        let change = self.written.and(foreign.own).map(|own| Change::replace(place, own));
        // `console.log(a, b)` prints two values, where `print(a, b)` takes `b` as the base.
        let builtin = foreign.own.and_then(|own| self.advisor.library.find(own));
        let has_plain_arguments = builtin
            .is_none_or(|(_, builtin)| self.advisor.tokens.count_arguments(place) == Some(*builtin.arity().start()));
        diag.fix_if(foreign.is_exact && has_plain_arguments, change)
    }

    fn out_of_scope(&self, diag: Diag, namesake: &Variable) -> Diag {
        let start = self.name.span.start;
        if start >= namesake.block.start {
            let help = (self.advisor.name_hints.how_to_reach)(&words::shorten(self.text, 48));
            return diag.label(namesake.declared, "this one is not visible from there").help(help);
        }
        diag.label(namesake.declared, "this one is not visible yet").help(if start < namesake.declared.start {
            "declare it before this use"
        } else {
            "a name cannot be used in its own value; bind another name first, or write the value itself"
        })
    }

    fn never_declared(&self, diag: Diag) -> Diag {
        let hints = self.advisor.name_hints;
        if self.is_hyphenated() {
            return diag.help("a name has no `-`, so join its words with `_`; to subtract, give it a value first");
        }
        if let Some(help) = self.written.and_then(|place| (hints.by_context)(self.text, place, self.advisor.tokens)) {
            return diag.help(help);
        }
        if let Some(help) = (hints.as_literal)(self.text) {
            return diag.help(help);
        }
        let how_to_define = (hints.how_to_define)(&words::shorten(self.text, 48));
        match self.written {
            Some(place) if self.may_be_text() => diag
                .help(Message::from("if it is text, put it in quotes; otherwise ").then(how_to_define))
                .guess([Change::replace(place, format!("\"{}\"", self.text))]),
            _ => diag.help(how_to_define),
        }
    }

    /// The visible names that this one may be a misspelling of, best first.
    fn similar_names(&self) -> Vec<Suggestion> {
        let mut similar = spelling_suggestions(self.name.span, self.text, self.visible_names());
        if similar.is_empty() {
            return similar;
        }
        // A name that the program defines, or already uses, is likelier than a built-in that it never mentions.
        let tokens = self.advisor.tokens;
        let is_familiar =
            |other: &Suggestion| !self.is_built_in(other) || !tokens.mentions(replacement(other)).is_empty();
        let is_called = self.is_followed_by("(");
        let is_ever_called = |other: &Suggestion| {
            tokens.mentions(replacement(other)).into_iter().any(|mention| tokens.is_followed_by(mention, &["("]))
        };
        if let Some(familiar) = similar.iter().find(|other| other.cost == similar[0].cost && is_familiar(other)) {
            let is_used_alike = !is_called || is_ever_called(familiar);
            for built_in in similar.iter_mut().filter(|other| !is_familiar(other)) {
                built_in.cost += if is_used_alike { CLEAR_LEAD } else { 1 };
            }
            similar.sort_by_key(|suggestion| suggestion.cost);
        }
        // A typo is used as the name that was meant is: a built-in is called, and a variable is not.
        for other in &mut similar {
            let is_used_alike = match (self.is_built_in(other), is_called) {
                (true, _) => is_called,
                (false, true) => is_ever_called(other),
                (false, false) => true,
            };
            if !is_used_alike {
                other.demote();
            }
        }
        similar
    }

    fn visible_names(&self) -> Vec<&str> {
        let Advisor { program, library, name_hints, .. } = self.advisor;
        let namespace = program.namespace(self.name.symbol);
        let locals = program.variables.iter().filter(|local| local.block.contains(self.name.span));
        let globals = (0..program.symbol_count() as u32).rev().map(Symbol).filter(|&global| (self.exists)(global));
        let symbols =
            locals.map(|local| local.name).chain(globals).filter(|&other| program.namespace(other) == namespace);
        let mut names: Vec<&str> = symbols.map(|other| program.name(other)).collect();
        // A module has symbols only for the built-ins that it mentions.
        if namespace != Namespace::MAIN && !program.bare_namespaces.contains(&namespace) {
            names.extend(library.globals().map(|(name, _)| name));
        }
        let has_its_letters = |word: &&str| self.text.chars().all(|letter| word.contains(letter.to_ascii_lowercase()));
        names.extend(name_hints.lone_keywords.iter().copied().filter(has_its_letters));
        names
    }

    fn if_written(&self, suggestions: Vec<Suggestion>) -> Vec<Suggestion> {
        if self.written.is_some() { suggestions } else { Vec::new() }
    }

    fn is_built_in(&self, suggestion: &Suggestion) -> bool {
        self.advisor.library.find(replacement(suggestion)).is_some()
    }

    fn is_followed_by(&self, text: &str) -> bool {
        self.advisor.tokens.is_followed_by(self.name.span, &[text])
    }

    fn namesakes(&self) -> impl Iterator<Item = &Variable> {
        self.advisor.program.variables.iter().filter(|local| local.name == self.name.symbol)
    }

    /// Where the name gets a value that this use would see, had it run first.
    fn later_definition(&self) -> Option<Span> {
        if let Some(local) = self.namesakes().find(|local| local.block.contains(self.name.span)) {
            return Some(local.declared);
        }
        let tokens = self.advisor.tokens;
        tokens.mentions(self.text).into_iter().find(|&mention| {
            mention.start > self.name.span.end
                && tokens.is_in_first_column(mention)
                && tokens.is_followed_by(mention, &["="])
        })
    }

    /// The foreign name that starts here, and the span of all of it.
    fn foreign(&self) -> Option<(&'static Foreign, Span)> {
        let span_of = |known: &str| {
            let mut rest = known.strip_prefix(self.text)?;
            let mut span = self.name.span;
            if !rest.is_empty() && !rest.starts_with('.') {
                return None;
            }
            for token in self.advisor.tokens.after(self.name.span) {
                let Some(shorter) = rest.strip_prefix(token.text).filter(|_| token.span.start == span.end) else {
                    break;
                };
                (rest, span) = (shorter, span.to(token.span));
            }
            rest.is_empty().then_some(span)
        };
        let mut all = self.advisor.name_hints.foreign_names.iter();
        all.find_map(|foreign| Some((foreign, foreign.names.iter().find_map(|known| span_of(known))?)))
    }

    /// `module.name`, if an imported module defines the name.
    fn in_a_module(&self) -> Option<String> {
        let program = self.advisor.program;
        program
            .modules()
            .filter(|module| program.same_name_in(self.name.symbol, module.namespace).is_some_and(self.exists))
            .find_map(|module| Some(format!("{}.{}", program.name(module.owner?), self.text)))
    }

    fn in_a_standard_module(&self) -> Option<&'static Builtin> {
        self.advisor.library.modules.iter().find_map(|module| module.member(self.text))
    }

    /// Whether it is the first word of a name such as `max-size`.
    fn is_hyphenated(&self) -> bool {
        let Some([hyphen, word]) = self.advisor.tokens.next(self.name.span) else { return false };
        let has_no_spaces = hyphen.span.start == self.name.span.end && word.span.start == hyphen.span.end;
        hyphen.text == "-" && has_no_spaces && matches!(word.kind, TokenKind::Name | TokenKind::Keyword)
    }

    /// Whether the name is a map's key, or a word that is all there is to print, look up or bind.
    fn may_be_text(&self) -> bool {
        let (tokens, place) = (self.advisor.tokens, self.name.span);
        let is_between = |before: &[&str], after| tokens.is_preceded_by(place, before) && self.is_followed_by(after);
        let previous = tokens.before(place).find(|token| token.kind != TokenKind::Newline);
        // `x[high:low]` is written with no space after the colon.
        let is_key = previous.is_some_and(|token| matches!(token.text, "[" | ","))
            && matches!(tokens.next(place), Some([colon, value]) if colon.text == ":" && value.span.start > colon.span.end);
        let is_alone = is_between(&["print", "("], ")") || is_between(&["="], ";") || is_between(&["["], "]");
        is_key || is_alone && self.text.len() > 2
    }
}
