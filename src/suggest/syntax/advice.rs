//! Chooses the diagnostic that best explains a syntax error.

use super::brackets;
use super::context::ErrorContext;
use super::coverage::Coverage;
use super::recovery::Skip;
use super::translation::Translation;
use super::unclosed;
use crate::diagnostics::{Applicability, Change, Code, Diag, Message, Suggestion, words};
use crate::parse::expected::Expected;
use crate::parse::grammar::Grammar;
use crate::parse::limits::{MAX_NESTING, nesting_limit};
use crate::parse::tokens::TokenKind;
use crate::suggest::repair::costs;

/// A grammar that knows what people bring to it from other languages.
pub trait SyntaxHints: Grammar {
    /// Replacements that the repair search should try in this language, besides the shared [`super::synonyms`].
    const SYNONYMS: OwnSynonyms = &[];

    /// Recognises a mistake that this language's newcomers make.
    fn hint(&self, context: &ErrorContext) -> Option<Advice>;
}

/// Pairs of a foreign word and what one language writes in its place.
pub type OwnSynonyms = &'static [(&'static str, &'static str)];

/// A diagnostic, and how much source it accounts for.
pub struct Advice {
    pub diag: Diag,
    pub skip: Skip,
    pub coverage: Coverage,
}

impl From<Diag> for Advice {
    fn from(diag: Diag) -> Self {
        Self { diag, skip: Skip::Statement, coverage: Coverage::default() }
    }
}

impl Advice {
    /// Proposes changes, if there are any. They are offered if the grammar accepts them.
    pub fn fix(self, changes: impl IntoIterator<Item = Change>) -> Self {
        Self { diag: self.diag.fix(changes), ..self }
    }

    /// Proposes changes that only the author can judge.
    pub fn guess(self, changes: impl IntoIterator<Item = Change>) -> Self {
        Self { diag: self.diag.guess(changes), ..self }
    }

    /// Proposes a translation, if there is one.
    pub fn translated(self, translation: Option<Translation>) -> Self {
        match translation {
            Some(translation) => Self { diag: self.diag.suggest(translation.into_suggestion()), ..self },
            None => self,
        }
    }

    /// States which fixes the help text describes.
    pub fn covering(self, coverage: Coverage) -> Self {
        Self { coverage, ..self }
    }

    /// States that the help text names these tokens, and so describes a fix that writes them.
    pub fn naming<'t>(self, tokens: impl IntoIterator<Item = &'t str>) -> Self {
        self.covering(Coverage::naming(tokens))
    }

    pub fn skipping(self, skip: Skip) -> Self {
        Self { skip, ..self }
    }
}

impl ErrorContext<'_> {
    pub fn advise<G: SyntaxHints>(&self, grammar: &G) -> Advice {
        if self.is_past_a_limit || self.open.len() > MAX_NESTING {
            let place = self.open.get(MAX_NESTING).copied().unwrap_or(self.found);
            return Advice::from(nesting_limit(self.span(place))).skipping(Skip::File);
        }
        // A doubled word is a typo, even if another language has such a construct.
        let is_doubled =
            self.kind(self.found) == TokenKind::Name && self.text(self.found.wrapping_sub(1)) == self.text(self.found);
        (grammar.hint(self).filter(|_| !is_doubled))
            .or_else(|| self.unclosed_string_or_comment())
            .or_else(|| self.stray_character(G::LANGUAGE))
            .or_else(|| self.unopened_brace())
            .or_else(|| self.missing_braces())
            .or_else(|| self.unclosed_brace())
            .or_else(|| self.unclosed_bracket())
            .or_else(|| self.stray_bracket())
            .or_else(|| self.missing_semicolon())
            .unwrap_or_else(|| self.unexpected())
    }

    fn unclosed_string_or_comment(&self) -> Option<Advice> {
        let index = (0..=self.found).find(|&index| self.kind(index) == TokenKind::Unclosed)?;
        let text = self.text(index);
        let quoted = text.trim_start_matches(char::is_alphabetic);
        let opener = if quoted.starts_with(r#"""""#) { &quoted[..3] } else { &quoted[..quoted.ceil_char_boundary(1)] };
        let (diag, closer) = match opener {
            "/" => (unclosed::comment(self.span(index)), "*/"),
            quote => (unclosed::string(self.span(index).part(text.len() - quoted.len(), quote.len())), quote),
        };
        let help = match text.find(['“', '”']) {
            Some(_) => format!("end it with a plain `{closer}`; a curly quote does not end it"),
            None => format!("end it with `{closer}`"),
        };
        let took_the_rest = self.kind(index + 1) == TokenKind::End;
        Some(Advice::from(diag.help(help)).naming([closer]).skipping(if took_the_rest {
            Skip::File
        } else {
            Skip::Statement
        }))
    }

    fn stray_character(&self, language: &str) -> Option<Advice> {
        let character = self.text(self.found).chars().next()?;
        (self.kind(self.found) == TokenKind::Stray).then_some(())?;
        let point = format!("U+{:04X}", character as u32);
        let (message, help, plain) = match lookalike(character) {
            Some((what, plain)) => (
                format!("`{character}` is {what}, which {language} does not read"),
                format!("write `{plain}` instead; documents and web pages swap such characters in"),
                Some(plain),
            ),
            None if words::visible(character) != character || character.is_whitespace() => {
                (format!("unexpected invisible character {point}"), "delete it".to_owned(), Some(String::new()))
            }
            None => (
                format!("unexpected character `{character}`"),
                format!("it has no meaning in {language}; delete it"),
                None,
            ),
        };
        let diag = Diag::new(Code::StrayCharacter, message).label(self.span(self.found), point);
        let fix = plain.as_ref().map(|plain| Change::replace(self.span(self.found), plain));
        Some(Advice::from(diag.help(help)).naming(plain.as_deref()).fix(fix))
    }

    /// A block lacks its `{`, and has its `}`.
    fn unopened_brace(&self) -> Option<Advice> {
        let has_spare_closer =
            (self.found..self.tokens.len()).any(|at| self.text(at) == "}" && self.partners[at].is_none());
        let last = self.before(self.found).filter(|_| has_spare_closer && self.expects_token("{"))?;
        let diag = self.missing_token("{", last).help("a block is always in braces, and this one has only its `}`");
        let brace =
            Suggestion::new([self.insert(last + 1, "{")], costs::BRACKET_AT_ERROR, Applicability::MachineApplicable);
        Some(Advice::from(diag.suggest(brace)).naming(["}"]).skipping(Skip::File))
    }

    /// A heading has its block under it, as in Python or after a C `if`.
    fn missing_braces(&self) -> Option<Advice> {
        let last = self.before(self.found).filter(|_| self.expects_token("{") && self.starts_line(self.found))?;
        let braces = Suggestion { cost: costs::BLOCK_BRACES, ..self.add_braces()?.into_suggestion() };
        let diag = self.missing_token("{", last).help("a block is always in braces, however short it is");
        Some(diag.suggest(braces).into())
    }

    /// Some `}` is missing, and no fix that the indentation suggests has worked.
    fn unclosed_brace(&self) -> Option<Advice> {
        let is_brace = |&index: &usize| self.text(index) == "{";
        let unmatched = self.open.iter().copied().filter(is_brace).rfind(|&at| self.partners[at].is_none())?;
        let innermost = *self.open.last().filter(|index| is_brace(index))?;
        let first = self.statement;
        let is_inline = self.kind(innermost + 1) != TokenKind::Newline;
        let was_deeper = self.before(first).is_some_and(|last| self.indentation(last) > self.indentation(first));
        let is_outdented = self.starts_line(first) && self.indentation(first) <= self.indentation(innermost);
        let belongs_outside = is_outdented && (is_inline || was_deeper)
            || self.text(self.found) == "else"
            || matches!(self.text(self.found), ")" | ",") && is_inline;
        let opener =
            if self.kind(self.found) == TokenKind::End { unmatched } else { belongs_outside.then_some(innermost)? };
        let diag = unclosed::brace(self.span(opener)).help(unclosed::ADD_BRACE);
        Some(Advice::from(diag).naming(["}"]).skipping(Skip::File))
    }

    fn unclosed_bracket(&self) -> Option<Advice> {
        let opener = *self.open.last().filter(|&&index| self.text(index) != "{")?;
        let (bracket, closer) = (self.text(opener), brackets::closer_of(self.text(opener)));
        let ends_something = self.starts_line(self.found)
            || matches!(self.kind(self.found), TokenKind::End | TokenKind::Close | TokenKind::Keyword)
            || matches!(self.text(self.found), ";" | "{");
        if !(self.is_unclosed(opener) && ends_something) {
            return None;
        }
        let message = format!("unclosed `{bracket}`: expected `{closer}`, found {}", self.describe_found());
        let diag = Diag::new(Code::UnclosedBracket, message)
            .label(self.span(opener), format!("this `{bracket}` is never closed"));
        if self.is_unmatched_closer(self.found) {
            let diag = diag
                .label(self.span(self.found), "this does not match it")
                .help(format!("`{bracket}` is closed by `{closer}`"));
            return Some(Advice::from(diag).naming([bracket, closer]));
        }
        let last = self.before(self.found).filter(|&last| last != opener);
        let diag = diag
            .label_if(last.map(|last| self.span(last).after()), format!("`{closer}` may belong here"))
            .help(format!("add the missing `{closer}`"));
        Some(Advice::from(diag).covering(Coverage::missing([closer])))
    }

    fn stray_bracket(&self) -> Option<Advice> {
        if !self.is_unmatched_closer(self.found) {
            return None;
        }
        let diag = Diag::new(Code::StrayBracket, format!("found `{}` with nothing to close", self.text(self.found)))
            .label(self.span(self.found), "no bracket opens this")
            .help("remove it, or add the bracket that opens it");
        Some(Advice::from(diag).covering(Coverage::removal()))
    }

    /// A forgotten `;` belongs at the end of the line before the token where parsing stopped.
    fn missing_semicolon(&self) -> Option<Advice> {
        let last = self.before(self.found)?;
        let is_apart = self.starts_line(self.found) || self.text(self.found) == "}";
        (self.expects_token(";") && is_apart).then(|| {
            let semicolon =
                Suggestion::new([self.insert(last + 1, ";")], costs::FINAL_SEMICOLON, Applicability::MachineApplicable);
            let diag = self.missing_token(";", last).help("a statement ends with `;`").suggest(semicolon);
            Advice::from(diag).naming([";"]).skipping(Skip::UpToError)
        })
    }

    /// The diagnostic that says `symbol` belongs after the token at `last`.
    fn missing_token(&self, symbol: &str, last: usize) -> Diag {
        Diag::new(Code::UnexpectedToken, format!("expected `{symbol}`, found {}", self.describe_found()))
            .label(self.span(last).after(), format!("add `{symbol}` here"))
    }

    /// The plain diagnostic, for an error that no hint explains.
    pub fn unexpected(&self) -> Advice {
        let (help, coverage) = self.general_help();
        self.unexpected_with(help).covering(coverage)
    }

    /// The diagnostic "expected ..., found ...", with the given help.
    pub fn unexpected_with(&self, help: impl Into<Message>) -> Advice {
        let expected = match self.expected.as_slice() {
            [] if self.found == self.statement => Expected::Statement.to_string(),
            [] => "the end of the program".to_owned(),
            all => words::list(&Vec::from_iter(all.iter().map(Expected::to_string)), "or"),
        };
        let place = match self.kind(self.found) {
            TokenKind::End | TokenKind::Newline => {
                self.before(self.found).map_or(self.span(0), |last| self.span(last).after())
            }
            _ => self.span(self.found),
        };
        let message = format!("expected {expected}, found {}", self.describe_found());
        Diag::new(Code::UnexpectedToken, message).label(place, format!("expected {expected}")).help(help).into()
    }

    /// Help that follows from the two tokens around the error, and from what was expected between them.
    fn general_help(&self) -> (String, Coverage) {
        use TokenKind::{Close, End, Keyword, Name, Number, String, Symbol};
        let (found_kind, found_text) = (self.kind(self.found), self.text(self.found));
        let found = words::code(found_text);
        let Some(previous) = self.before(self.found).filter(|&previous| previous >= self.statement) else {
            if found_kind == End {
                return ("there is nothing here to run".to_owned(), Coverage::default());
            }
            return (format!("nothing can begin with {found} here"), Coverage::naming([found_text]));
        };
        let (last_kind, last_text) = (self.kind(previous), self.text(previous));
        let last = words::code(last_text);
        let values_meet =
            matches!(last_kind, Name | Number | String | Close) && matches!(found_kind, Name | Number | String);
        let is_split_name = last_kind == Name
            && found_kind == Name
            && self.text(self.found + 1) == "="
            && !self.starts_line(self.found);
        let is_in_a_symbol =
            |character| self.spellings.terminals.symbols.iter().any(|symbol| symbol.contains(character));
        let expects_operator = self.expects(Expected::Operator);
        let expects_line_end = self.expects(Expected::LineEnd);
        if found_kind == Symbol && !found_text.starts_with(is_in_a_symbol) {
            let help = format!("{found} means nothing in this language; take it out, or write it another way");
            (help, Coverage::naming([found_text]))
        } else if is_split_name {
            let help = format!(
                "one name goes before `=`, and it has no spaces; join {last} and {found} with `_`, or leave one out"
            );
            (help, Coverage::naming(["=", last_text, found_text]))
        } else if found_kind == Keyword && self.expects(Expected::Name) {
            (format!("{found} is a keyword, so it cannot be used as a name"), Coverage::naming([found_text]))
        } else if values_meet && self.expects_token(",") {
            let missing = if expects_operator { "a `,` or an operator" } else { "a `,`" };
            (
                format!("is {missing} missing between {last} and {found}?"),
                Coverage::missing([",", last_text, found_text]),
            )
        } else if values_meet && expects_line_end && !expects_operator {
            (
                format!("put `;` or a line break between {last} and {found}"),
                Coverage::naming([";", last_text, found_text]),
            )
        } else if values_meet && expects_operator && (expects_line_end || self.expects_token(";")) {
            let help = format!("put an operator between {last} and {found}, or `;` if they are two statements");
            (help, Coverage::naming([";", last_text, found_text]))
        } else if self.expects_token("{") && !self.expects(Expected::Value) {
            (format!("a block is always in braces; write `{{` after {last}"), Coverage::naming(["{", last_text]))
        } else if let Some(likeliest) = self.expected.first().filter(|&first| *first != Expected::LineEnd) {
            let named = likeliest.as_token().into_iter().chain([last_text]);
            (format!("is {likeliest} missing after {last}?"), Coverage::missing(named))
        } else {
            let help =
                format!("what ends with {last} is complete, so {found} is left over; delete it, or join it to that");
            (help, Coverage::naming([last_text, found_text]))
        }
    }

    fn describe_found(&self) -> String {
        match self.kind(self.found) {
            TokenKind::End => "the end of the input".to_owned(),
            TokenKind::Newline => Expected::LineEnd.to_string(),
            _ => words::code(self.text(self.found)),
        }
    }
}

/// What a character pasted from a document is, and what was meant.
fn lookalike(character: char) -> Option<(&'static str, String)> {
    let (what, plain) = match character {
        '“' | '”' | '„' | '‟' | '«' | '»' | '‘' | '’' | '‚' | '″' | '´' => {
            ("a typographic quote", "\"")
        }
        '‐'..='―' | '−' => ("a typographic dash", "-"),
        '×' | '·' | '∗' | '⋅' => ("a multiplication sign", "*"),
        '÷' | '∕' => ("a division sign", "/"),
        '≤' => ("a mathematical sign", "<="),
        '≥' => ("a mathematical sign", ">="),
        '≠' => ("a mathematical sign", "!="),
        '…' => ("an ellipsis", ".."),
        '\u{37e}' => ("a Greek question mark", ";"),
        '！'..='～' => {
            let plain = char::from_u32(character as u32 - '！' as u32 + '!' as u32)?;
            return Some(("a full-width character", plain.to_string()));
        }
        _ => return None,
    };
    Some((what, plain.to_owned()))
}
