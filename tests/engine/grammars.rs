//! Fuzzing with generated grammars: each must load and parse, or get a diagnostic.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::cases::{project, read};
use super::seeded;
use crate::languages::definition::Echo;
use crate::session::Session;
use crate::{Options, ReportFormat};

const ATOMS: &str = r#""a" "" "1" "(" "\n" ^"X" "\x80" "\u{d800}" "\u{e9}" "\\" 'a'..'z' 'z'..'a' '\''..'\u{10FFFF}' a b c a b c
    name block expression statement item WHITESPACE COMMENT ANY SOI EOI NEWLINE LETTER ASCII_DIGIT nope DROP POP PEEK
    POP_ALL PEEK_ALL PEEK[..] PEEK[-1..] PEEK[1..-3] PEEK[99999999999..] PUSH_LITERAL("a") /*x*/"b" /*"#;

/// Every form that pest's own grammar has.
const FORMS: [&str; 22] = [
    "@ ~ @",
    "@ ~ @ ~ @",
    "@ | @",
    "(@ | @)",
    "( | @ | @)",
    "(@)",
    "PUSH(@)",
    "PUSH( | @)",
    "&(@)",
    "!(@)",
    "!!@",
    "(@)?",
    "(@)*",
    "(@)+",
    "@+?*",
    "(@){3}",
    "(@){0}",
    "(@){2,}",
    "(@){,2}",
    "(@){3,1}",
    "(@){99999999999}",
    "#tag = @",
];

fn patterns() -> impl Strategy<Value = String> {
    select(Vec::from_iter(ATOMS.split_whitespace().map(str::to_owned))).prop_recursive(4, 12, 3, |inner| {
        (select(&FORMS[..]), prop::collection::vec(inner, 3))
            .prop_map(|(form, parts)| parts.iter().fold(form.to_owned(), |form, part| form.replacen('@', part, 1)))
    })
}

/// Loads a grammar and checks a script with it. Returns whether the grammar loaded.
fn exercise(grammar: String) -> bool {
    exercise_with(grammar, "fn f(a) { for x in [1: 2.5] { a[1:0].b } }\nvar é = \"\\n{f}\"; aaa1 += (1\nX")
}

fn exercise_with(grammar: String, source: &str) -> bool {
    let mut session = Session::new(&Options::default());
    let loaded = session.add_source("my.pest", grammar).and_then(|file| session.overlay(&[file]));
    let has_loaded = loaded.is_ok();
    let diagnostics = loaded.map_or_else(
        |diagnostics| diagnostics,
        |()| {
            let file = session.add_source("test", source.to_owned()).unwrap();
            session.front_end.tokens(&file.text);
            session.check(&file, Echo::Last)
        },
    );
    assert!(
        diagnostics
            .iter()
            .all(|diagnostic| diagnostic.code() == "E0119" || diagnostic.render(ReportFormat::Human).contains("help:")),
        "{diagnostics:?}"
    );
    has_loaded
}

fn with_rules(rules: &str) -> String {
    read(project("grammar/ntlang.pest")) + rules
}

/// Makes `pattern` the first alternative of a randomly chosen rule.
fn with_alternative(mut grammar: String, pattern: &str, rule: Index) -> String {
    let bodies: Vec<usize> = grammar.match_indices("{ ").map(|(at, _)| at + 2).collect();
    grammar.insert_str(*rule.get(&bodies), &format!("{pattern} | "));
    grammar
}

#[test]
fn what_pest_itself_cannot_load_is_loaded_or_reported() {
    assert!(exercise(with_rules("spare = { ( | \"a\" | \"b\") ~ PUSH( | \"c\") }")));
    assert!(exercise(with_rules(&format!("spare = {{ \"a\"{} }}", "+".repeat(200)))));
    let doubling: String = (0..200).map(|n| format!("r{n} = _{{ r{0} | r{0} }}\n", n + 1)).collect();
    assert!(exercise(with_rules(&(doubling + "r200 = { \"a\" } spare = @{ (!r0 ~ ANY)* }"))));
    assert!(!exercise(with_rules(&"/* ".repeat(60))));
    assert!(!exercise(with_rules(&format!("spare = {{ {}\"a\"{} }}", "(".repeat(100_000), ")".repeat(100_000)))));
}

const DIRECTIVES: &str = "@in statement;@in primary;@in prefix_op;@in postfix_op;@in sum_op;@in a;@in comment;@in item;@in keyword;\
    @tier looser than or_op;@tier tighter than b, right;@tier;@in;@é;prose;@means;@means $1;@means $text;@means [$1...];\
    @means $left($right);@means var $1 = $2;@means fn $1($2...) { $3 };@means $left += $1;@means break;@means \"{$1}\";\
    @means $0 $99999999999999999999;@means { $1 }.$2;@means import \"x\";@means (;@means for $1 in $1... { return };\
    @means $name ?? $block;@means [$a.b.text...];@means fn $name.text() { $tag };@means $;@called;@called a thing;@check;\
    @check check.error($1, \"no\", \"yes\");@check check.visit([$1...], node);@check check.declare($name).earlier;@check $left.rule";

const FILE_DIRECTIVES: &str = "@language;@language L;@language L;@extension .x;@word big;@word;@scope function;@scope sequential;\
    @scope global;@tail_calls;@shared a x;@exports;@exports f as +;@exports as as as;@on show condition: f;@on + call: f;@on :;\
    @on undefined: f;@precedence\n//! left a add\n//! prefix b;@precedence\n//! postfix a name;@precedence\n//! right;\
    @check a: f(node);@check name: check.scope();@check item: check.enclosing(1);@check :;@library\n//! fn f(x) { x }";

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn generated_grammars(
        rules in prop::collection::vec((select(&["", "_", "_", "@", "$", "!"][..]), patterns()), 3),
        (user, position) in (select(&["a", "b", "c"][..]), any::<Index>()),
    ) {
        let rules = ["a", "b", "c"].iter().zip(rules).map(|(name, (kind, pattern))| format!("{name} = {kind}{{ {pattern} }}\n"));
        exercise(with_alternative(with_rules(&rules.collect::<String>()), user, position));
    }

    #[test]
    fn generated_overlays(
        rules in prop::collection::vec((
            prop::collection::vec(select(Vec::from_iter(DIRECTIVES.split(';'))), 0..3),
            select(&["", "", "_", "@"][..]),
            patterns(),
        ), 1..3),
        first in select(&["a", "a", "item", "name", "expression", "infix_op"][..]),
        settings in prop::collection::vec(select(Vec::from_iter(FILE_DIRECTIVES.split(';'))), 0..4),
    ) {
        let rules = [first, "b"].into_iter().zip(rules).map(|(name, (docs, kind, pattern))| {
            let docs: String = docs.iter().map(|line| format!("/// {line}\n")).collect();
            format!("{docs}{name} = {kind}{{ {pattern} }}\n")
        });
        exercise(settings.iter().map(|line| format!("//! {line}\n")).chain(rules).collect());
    }

    #[test]
    fn generated_templates(
        home in select(Vec::from_iter(DIRECTIVES.split(';').filter(|line| !line.starts_with("@means")))),
        means in select(Vec::from_iter(DIRECTIVES.split(';').filter(|line| line.starts_with("@means")))),
        parts in prop::collection::vec(select(&["name", "block", "expression", "parameters", "statement", "name*", "\"a\"", "string?"][..]), 1..4),
        start in select(&["kw_fn", "kw_for", "kw_var", "\"[\"", "\".\""][..]),
    ) {
        exercise(format!("/// {home}\n/// {means}\na = {{ {start} ~ {} }}", parts.join(" ~ ")));
    }

    #[test]
    fn generated_directives_over_a_language(
        settings in prop::collection::vec(select(Vec::from_iter(FILE_DIRECTIVES.split(';'))), 1..3),
        directive in select(Vec::from_iter(DIRECTIVES.split(';'))),
        position in any::<Index>(),
    ) {
        let mut lines = Vec::from_iter(read(project("examples/languages/pascalet.pest")).lines().map(str::to_owned));
        let first_rule = lines.iter().position(String::is_empty).unwrap();
        lines.insert(first_rule + position.index(lines.len() - first_rule), format!("/// {directive}"));
        lines.splice(first_rule..first_rule, settings.iter().map(|line| format!("//! {line}")));
        exercise_with(lines.join("\n"), &read(project("examples/languages/primes.pas")));
    }

    #[test]
    fn one_generated_alternative(pattern in patterns(), position in any::<Index>()) {
        let grammar = with_rules("a = _{ \"a\" } b = _{ PUSH(ANY) } c = _{ expression }");
        exercise(with_alternative(grammar, &pattern, position));
    }
}
