//! What a whole language gets without having to write it: its entry rule, its tokens and its reserved words.

use foldhash::HashSet;

use super::directives::mistake;
use super::layers::{Defined, Layers, Origin};
use crate::diagnostics::Diag;
use crate::languages::ntlang::role::{PROGRAM, Role};
use crate::parse::loaded::rules::{Pattern, RuleType};

impl Layers {
    /// Wraps a whole language's `item` in a rule that skips the whitespace around it.
    pub fn wrap_item(&mut self) {
        let item = &self.rules["item"].rule;
        let span = item.span;
        // A sequence skips trivia between its parts, even empty ones.
        let space = || Pattern::Text(String::new());
        let rule = |name: &str| Pattern::Rule(name.to_owned(), span);
        let anchored = Pattern::Sequence(vec![rule("item"), space()]);
        // If an item is one statement of many, the input may have none left.
        let item_or_end = Pattern::Choice(vec![(rule("item"), span), (rule("EOI"), span)]);
        // In `a +`, the item `a` matches. Only looking at the next one shows that the mistake is after the `+`.
        let next = self.settings.language.is_some().then(|| Pattern::Ahead(Box::new(item_or_end.clone())));
        let unanchored = Pattern::Sequence([space(), item_or_end, space()].into_iter().chain(next).collect());
        let pattern = if item.pattern.mentions().any(|(name, _)| name == "SOI") {
            anchored
        } else if self.reached_from(vec!["item"]).contains("SOI") {
            Pattern::Choice(vec![(unanchored, span), (anchored, span)])
        } else {
            unanchored
        };
        self.rules.insert(PROGRAM.to_owned(), Defined::made(PROGRAM.to_owned(), span, pattern));
    }

    /// In a whole language, treats everything that the grammar skips, except whitespace, as a comment token.
    pub fn take_comments_from_trivia(&mut self) {
        let trivia = ["WHITESPACE", "COMMENT"].iter().filter_map(|name| self.rules.get(*name));
        let trivia = trivia
            .map(|Defined { rule, .. }| (Pattern::Rule(rule.name.clone(), rule.span), rule.span))
            .collect::<Vec<_>>();
        if let Some(token) =
            self.rules.get_mut("comment_token").filter(|token| token.origin == Origin::BuiltIn && !trivia.is_empty())
        {
            token.rule.pattern = Pattern::Choice(trivia);
        }
    }

    /// The error for a `@language` that has no `item` of its own.
    pub fn missing_item(&self) -> Option<Diag> {
        let (_, place) = self.settings.language.as_ref()?;
        let help =
            "write a rule such as `item = { statement }`, which is matched again and again until the program ends";
        let is_own = self.rules.get("item").is_some_and(|item| item.origin != Origin::BuiltIn);
        (!is_own)
            .then(|| mistake(*place, "a language needs a rule named `item`", "this makes the file a language", help))
    }

    /// Makes the built-in rules for keywords and tokens follow the literals of a `@language`.
    pub fn take_tokens_from_literals(&mut self) {
        let reached = self.reached_from(vec!["item"]);
        let is_syntax = |defined: &&Defined| {
            let is_lexical = matches!(defined.rule.kind, RuleType::Atomic | RuleType::CompoundAtomic);
            reached.contains(&defined.rule.name) && (!is_lexical || defined.rule.name.starts_with("kw_"))
        };
        let lexical = self.reached_from(vec!["WHITESPACE", "COMMENT", "name", "name_char"]);
        let rules = self.rules.values().filter(is_syntax).filter(|defined| !lexical.contains(&defined.rule.name));
        let literals =
            rules.flat_map(|defined| defined.rule.pattern.descendants()).filter_map(|pattern| match pattern {
                Pattern::Token { spelling, text, .. } => Some((spelling.clone(), (**text).clone())),
                _ => None,
            });
        let mut seen = HashSet::default();
        let mut literals = Vec::from_iter(literals.filter(|(spelling, _)| seen.insert(spelling.clone())));
        literals.sort_by_key(|(spelling, _)| std::cmp::Reverse(spelling.len()));
        let (words, symbols): (Vec<_>, Vec<_>) =
            literals.into_iter().partition(|(spelling, _)| spelling.starts_with(char::is_alphabetic));

        let span = self.rules["item"].rule.span;
        let rule = |name: &str| Pattern::Rule(name.to_owned(), span);
        let any_of = |patterns: Vec<Pattern>| Pattern::Choice(patterns.into_iter().map(|it| (it, span)).collect());
        let is_keyword = |(spelling, _): &(String, Pattern)| spelling.chars().count() > 1;
        let whole_word = |(_, text)| Pattern::Sequence(vec![text, Pattern::NotAhead(Box::new(rule("name_char")))]);
        let never = Pattern::NotAhead(Box::new(Pattern::Text(String::new())));
        let keywords = words.into_iter().filter(is_keyword).map(whole_word);
        let symbols = symbols.into_iter().map(|(_, text)| text).chain([Pattern::Range('!', '~')]);
        let is_own = |name: &&str| self.rules.get(*name).is_some_and(|defined| defined.origin != Origin::BuiltIn);
        let own_or = |names: &[&str], usual: &str| {
            any_of(names.iter().copied().filter(is_own).chain([usual]).map(rule).collect())
        };
        let in_line = Pattern::Sequence(vec![Pattern::NotAhead(Box::new(rule("NEWLINE"))), rule("ANY")]);
        let rest_of_line = Pattern::Repeat { inner: Box::new(in_line), least: 0, most: None, span };
        let some = |inner| Pattern::Repeat { inner: Box::new(inner), least: 1, most: None, span };
        let ends_characters = any_of(vec![rule("quote"), Pattern::Text("\\".to_owned()), rule("NEWLINE")]);
        let replacements = [
            // NTLang's `4K` and `"{value}"` would surprise the users of another language.
            ("decimal", some(rule("ASCII_DIGIT"))),
            ("characters", some(Pattern::Sequence(vec![Pattern::NotAhead(Box::new(ends_characters)), rule("ANY")]))),
            ("keyword", any_of(keywords.chain([Pattern::Sequence(vec![never, rule("ANY")])]).collect())),
            ("symbol_token", any_of(symbols.collect())),
            ("number_token", own_or(&["real", "decimal"], "number")),
            ("string_token", own_or(&["string"], "plain_string")),
            ("unclosed_token", Pattern::Sequence(vec![Pattern::Text("\"".to_owned()), rest_of_line])),
        ];
        for (name, pattern) in replacements {
            let built_in = self.rules.get_mut(name).filter(|defined| defined.origin == Origin::BuiltIn);
            built_in.into_iter().for_each(|defined| defined.rule.pattern = pattern.clone());
        }
        for name in ["characters", "escape", "interpolation"] {
            let directives = self.rules.get_mut(name).map(|defined| &mut defined.directives);
            directives.into_iter().for_each(|it| _ = it.called.get_or_insert_with(|| "`\"`".to_owned()));
        }
    }

    /// In a `@language`, a rule that has no meaning and one part at most means that part.
    pub fn infer_wrappers(&mut self) {
        let is_wrapper = |defined: &&Defined| {
            let has_no_meaning =
                matches!(self.role(&defined.rule.name), Role::Unknown | Role::Statement | Role::Primary);
            has_no_meaning && defined.rule.kind != RuleType::Silent && self.most_parts(&defined.rule) == 1
        };
        let wrappers = Vec::from_iter(self.rules.values().filter(is_wrapper).map(|defined| defined.rule.name.clone()));
        self.inferred_roles.extend(wrappers.into_iter().map(|name| (name, Role::Wrapper)));
    }
}
