//! Finds the rules that pest could not compile: undefined, left-recursive, or endless.

use foldhash::{HashMap, HashSet};

use super::rules::{Pattern, Rule, broken};
use super::steps::is_built_in;
use crate::diagnostics::{Change, Diag, words};
use crate::stack;

const RESERVED: [&str; 10] = ["_", "ANY", "DROP", "EOI", "PEEK", "PEEK_ALL", "POP", "POP_ALL", "PUSH", "SOI"];
const COMMON_BUILT_INS: [&str; 7] =
    ["ANY", "EOI", "SOI", "NEWLINE", "ASCII_DIGIT", "ASCII_ALPHA", "ASCII_ALPHANUMERIC"];

pub fn diags(rules: &[Rule]) -> Vec<Diag> {
    let mut validator = Validator::default();
    for rule in rules {
        if RESERVED.contains(&rule.name.as_str()) {
            validator.diags.push(broken(rule.span, &format!("{} is a pest keyword", rule.name), "choose another name"));
        } else {
            validator.rules.insert(&rule.name, rule);
        }
    }
    for rule in rules {
        validator.check(rule);
        validator.follow_rule(rule);
    }
    validator.diags
}

/// What a pattern can do without reading any text.
#[derive(Clone, Copy, Default)]
struct Nullability {
    may_match: bool,
    always_matches: bool,
}

#[derive(Default)]
struct Validator<'r> {
    rules: HashMap<&'r str, &'r Rule>,
    nullability: HashMap<&'r str, Nullability>,
    /// The rules that lead to the one being followed with no text between, and all that have been followed.
    path: Vec<&'r str>,
    on_path: HashSet<&'r str>,
    followed: HashSet<&'r str>,
    diags: Vec<Diag>,
}

impl<'r> Validator<'r> {
    fn check(&mut self, rule: &'r Rule) {
        const CONSUME: &str = "match some text inside the repetition";
        if matches!(rule.name.as_str(), "WHITESPACE" | "COMMENT") && self.nullability(&rule.pattern).may_match {
            self.diags.push(broken(
                rule.span,
                &format!("{} can be empty, and will repeat infinitely", rule.name),
                CONSUME,
            ));
        }
        for pattern in rule.pattern.descendants() {
            let diag = match pattern {
                Pattern::Rule(name, span) if !self.rules.contains_key(name.as_str()) && !is_built_in(name) => {
                    let help = "define it, as in `call_rotl = { \"<<<\" }`, or mend its spelling";
                    let diag = broken(*span, &format!("rule {name} is undefined"), help);
                    let mut known = Vec::from_iter(self.rules.keys().copied().chain(COMMON_BUILT_INS));
                    known.sort_unstable();
                    match words::likeliest(name, known) {
                        Some(meant) => {
                            diag.help(format!("did you mean `{meant}`?")).guess([Change::replace(*span, meant)])
                        }
                        None => diag,
                    }
                }
                Pattern::Repeat { inner, most: None, span, .. } if self.nullability(inner).may_match => {
                    broken(*span, "what is inside this repetition can be empty, and will repeat infinitely", CONSUME)
                }
                Pattern::Choice(alternatives) => {
                    let mut earlier = alternatives[..alternatives.len() - 1].iter();
                    let Some((_, span)) = earlier.find(|(pattern, _)| self.nullability(pattern).always_matches) else {
                        continue;
                    };
                    broken(*span, "expression cannot fail; following choices cannot be reached", "put it last")
                }
                _ => continue,
            };
            self.diags.push(diag);
        }
    }

    fn nullability(&mut self, pattern: &'r Pattern) -> Nullability {
        let both = |value| Nullability { may_match: value, always_matches: value };
        stack::with_room(|| match pattern {
            Pattern::Text(text) | Pattern::TextInAnyCase(text) => both(text.is_empty()),
            Pattern::Range(..) | Pattern::Peek(..) => both(false),
            Pattern::Rule(name, _) => match (self.nullability.get(name.as_str()), self.rules.get(name.as_str())) {
                (Some(&known), _) => known,
                (None, Some(&rule)) => {
                    self.nullability.insert(name, both(false));
                    let nullability = self.nullability(&rule.pattern);
                    self.nullability.insert(name, nullability);
                    nullability
                }
                (None, None) => {
                    Nullability { may_match: matches!(name.as_str(), "SOI" | "EOI"), always_matches: false }
                }
            },
            Pattern::Repeat { least: 0, .. } | Pattern::PushLiteral(_) => both(true),
            Pattern::Push(inner)
            | Pattern::Tagged { inner, .. }
            | Pattern::Repeat { inner, .. }
            | Pattern::Token { text: inner, .. } => self.nullability(inner),
            Pattern::UnlessLonger { inner, .. } => Nullability { always_matches: false, ..self.nullability(inner) },
            Pattern::Ahead(inner) => Nullability { may_match: true, ..self.nullability(inner) },
            Pattern::NotAhead(_) => Nullability { may_match: true, always_matches: false },
            Pattern::Sequence(parts) => {
                let mut parts = parts.iter().map(|part| self.nullability(part));
                let always =
                    parts.try_fold(true, |always, part| part.may_match.then_some(always && part.always_matches));
                Nullability { may_match: always.is_some(), always_matches: always == Some(true) }
            }
            Pattern::Choice(alternatives) => alternatives.iter().fold(both(false), |any, (pattern, _)| {
                let one = self.nullability(pattern);
                Nullability {
                    may_match: any.may_match || one.may_match,
                    always_matches: any.always_matches || one.always_matches,
                }
            }),
        })
    }

    fn follow_rule(&mut self, rule: &'r Rule) {
        if self.followed.insert(&rule.name) {
            self.path.push(&rule.name);
            self.on_path.insert(&rule.name);
            self.follow(&rule.pattern);
            self.on_path.remove(rule.name.as_str());
            self.path.pop();
        }
    }

    /// Goes into every rule that `pattern` can use before it has read any text.
    fn follow(&mut self, pattern: &'r Pattern) {
        stack::with_room(|| match pattern {
            Pattern::Rule(name, span) if self.on_path.contains(name.as_str()) => {
                let cycle: Vec<&str> = self.path.iter().copied().skip_while(|outer| outer != name).take(8).collect();
                let message = format!("rule {name} is left-recursive ({} -> {name})", cycle.join(" -> "));
                let help = "a rule must match something before it uses itself; list an operator in a tier instead";
                self.diags.push(broken(*span, &message, help));
            }
            Pattern::Rule(name, _) => {
                self.rules.get(name.as_str()).copied().into_iter().for_each(|rule| self.follow_rule(rule))
            }
            Pattern::Token { .. } => {}
            Pattern::Sequence(parts) => {
                for part in parts {
                    self.follow(part);
                    if !self.nullability(part).may_match {
                        break;
                    }
                }
            }
            other => other.children().into_iter().for_each(|inner| self.follow(inner)),
        })
    }
}
