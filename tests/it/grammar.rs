//! Extending NTLang by editing a whole copy of its grammar.

use crate::common::{Folder, files, ntlang, project, read, run_with, shell_in};

fn edited(edits: &[(&str, &str)], additions: &str) -> String {
    let edit = |grammar: String, (old, new): &(&str, &str)| {
        assert!(grammar.contains(old), "the grammar has no {old}");
        grammar.replacen(old, new, 1)
    };
    edits.iter().fold(ntlang(&["grammar"]).ok(), edit) + additions
}

/// The grammar that one of the released `sed` scripts produces.
pub fn extended(example: &str) -> String {
    shell_in(&project("examples/extensions"), &format!("ntlang grammar | sed -f {example}.sed")).ok()
}

#[test]
fn the_printed_grammar_is_the_file() {
    assert_eq!(ntlang(&["grammar"]).ok(), read(project("grammar/ntlang.pest")));
}

#[test]
fn a_released_grammar_loads_plain_and_edited() {
    let stored = project("tests/stored/grammar-1.pest");
    let source = "fn f(n) { for i in 0..n { if i[0] == 1 { continue }; write(\"{i << 1} \") } }; f(5); [\"k\": 2.5]";
    assert_eq!(run_with(&read(&stored), source).ok(), "0 4 8 [\"k\": 2.5]\n");
    for name in ["rotate", "unless"] {
        let script = project(&format!("tests/stored/recipes/{name}.ntl"));
        let recipe = project(&format!("examples/extensions/{name}.sed"));
        let run = Folder::new()
            .shell(&format!("sed -f {recipe:?} {stored:?} > my.pest; ntlang --grammar my.pest {script:?}"));
        assert_eq!(run.ok(), read(script.with_extension("out")));
    }
}

#[test]
fn the_compiled_and_the_loaded_grammar_build_the_same_tree() {
    let mut scripts = files("examples", &["ntl"]);
    scripts.retain(|path| !path.starts_with(project("examples/extensions")));
    for script in scripts {
        let inspect = ["inspect", "--show", "tokens,pairs,ast", "--format", "json", script.to_str().unwrap()];
        assert_eq!(ntlang(&inspect).ok(), ntlang(&[&["--grammar", "grammar/ntlang.pest"], &inspect[..]].concat()).ok());
    }
}

#[test]
fn the_released_recipes_work() {
    for name in ["rotate", "unless"] {
        let script = project(&format!("tests/stored/recipes/{name}.ntl"));
        let folder = Folder::new().with("my.pest", extended(name));
        let with = |command: &[&str]| {
            folder.ntlang(&[command, &["--grammar", "my.pest", script.to_str().unwrap()]].concat()).ok()
        };
        assert_eq!(with(&[]), read(script.with_extension("out")));
        assert_eq!(with(&["check"]), "");
        assert!(with(&["trace"]).contains("print(") && with(&["inspect"]).contains("Call"));
    }
}

#[test]
fn a_call_rule_is_an_operator_of_its_tier() {
    let edits = [
        ("{ negate", "{ call_abs | negate"),
        ("{ multiply", "{ call_udiv | multiply"),
        ("{ bit_or }", "{ call_apply | bit_or }"),
        ("{ add", "{ call_max | add"),
        ("{ arguments", "{ call_popcount | arguments"),
    ];
    let rules = "call_abs = { \"+\" } call_udiv = { \"//\" } call_apply = { \"|>\" } call_popcount = { \"?\" }
        call_max = @{ \"max\" ~ !name_char }";
    let source = "fn apply(x, f) { f(x) }; [2 * +-3, 1 + -2 // 2, 1 + 2 |> str, 1 max 2 * 3, 7? + 1, 1 | 2]";
    assert_eq!(run_with(&edited(&edits, rules), source).ok(), "[6, -2147483648, \"3\", 6, 4, 3]\n");
    assert!(run_with(&extended("rotate"), "1 <<< true").failed(1, "E0301").contains("`rotl` needs an integer"));
}

#[test]
fn a_call_rule_is_a_new_form() {
    let edits = [
        ("primary = {", "primary = { call_clamp |"),
        ("  | expression_statement", "  | expression_statement | call_times"),
    ];
    let rules = "call_clamp = { \"clamp\" ~ expression ~ kw_to ~ expression }  kw_to = @{ \"to\" ~ !name_char }
        call_times = { \"times\" ~ expression ~ block }";
    let source = "fn clamp(x, top) { min(x, top) }; fn times(n, body) { for _ in 0..n { body() } }
        fn Tally() { var n = 0; var me = none; times 3 { n += clamp 9 to 2; me = this }; me }
        times 1 { fresh = Tally().n }; fresh";
    assert_eq!(run_with(&edited(&edits, rules), source).ok(), "6\n");
}

#[test]
fn a_jump_cannot_leave_the_block_of_a_form() {
    for source in [
        "while true { unless false { break } }",
        "fn f() { unless false { return 1 } }",
        "for i in 0..1 { unless false { continue } }",
    ] {
        assert!(run_with(&extended("unless"), source).failed(1, "E0112").contains("cannot leave the block"));
    }
    let inside = "fn unless(c, body) { body() }; unless false { while true { break }; fn() { return 5 }() }";
    assert_eq!(run_with(&extended("unless"), inside).ok(), "5\n");
}

#[test]
fn keywords_and_precedence_change_with_the_grammar_alone() {
    let edits = [
        ("\"while\"", "\"solange\""),
        ("\"else\"", "\"sonst\""),
        ("\"in\"", "\"aus\""),
        ("{ \"&&\" }", "{ \"und\" }"),
        ("^\"0x\"", "\"$\""),
    ];
    let respelled = edited(&edits, "");
    let source = "while = 0; solange while < $10 und true { while += 1 }; if false { 0 } sonst { while }";
    assert_eq!(run_with(&respelled, source).ok(), "16\n");
    assert!(run_with(&respelled, "for x 0..1 { }").failed(1, "E0101").contains("expected `aus`"));

    let swapped = edited(&[("{ \"+\" }", "{ \"plus\" }"), ("{ \"*\" }", "{ \"+\" }")], "");
    assert_eq!(run_with(&swapped, "x = 2 plus 3 + 4; x += 2; x").ok(), "28\n");
    let moved = edited(&[("{ add | subtract }", "{ subtract }"), ("{ multiply", "{ add | multiply")], "");
    assert_eq!(run_with(&moved, "x = 2 + 3 * 4; x += 1; x").ok(), "21\n");
}

#[test]
fn a_broken_grammar_gets_a_diagnostic_that_points_into_it() {
    let in_statement = [("statement = {", "statement = { extra |")];
    let cases = [
        (edited(&[], "extra = { \"a\" ~ }"), "E0601", "expected"),
        (edited(&in_statement, ""), "E0601", "extra is undefined"),
        (edited(&[], "add = { \"plus\" }"), "E0601", "already defined"),
        (edited(&[("=  { operand", "=  { expression ~ \"!\" | operand")], ""), "E0601", "left-recursive"),
        (edited(&[("item = {", "items = {")], ""), "E0601", "no rule `item`"),
        (String::new(), "E0601", "no rule `item`"),
        (edited(&[], "extra = { (\"a\"?)* }"), "E0601", "infinitely"),
        (edited(&[], "extra = { \"\\u{110000}\" }"), "E0601", "Unicode"),
        (edited(&[], &format!("extra = {{ \"a\"{} }}", "{1}".repeat(3000))), "E0601", "limit"),
        (edited(&in_statement, "extra = { \"x\" }"), "E0602", "name it `call_extra`"),
        (
            edited(&[("statement = {", "statement = { call_f |")], "call_f = { \"f\" ~ name }"),
            "E0602",
            "`name` means inside `call_f`",
        ),
        (edited(&[("{ add", "{ negate | add")], ""), "E0602", "two operands"),
        (edited(&[("sum_op     = {", "sum_op = _{")], ""), "E0602", "silent"),
    ];
    for (grammar, code, words) in cases {
        let diagnostic = run_with(&grammar, "1").failed(2, code);
        assert!(diagnostic.contains(words) && diagnostic.contains("[my.pest:"), "{diagnostic}");
    }
    let reshaped = edited(&[("kw_while ~ expression ~", "kw_while ~")], "");
    assert!(run_with(&reshaped, "while { }").failed(1, "E0602").contains("[my.pest:"));
}

/// A grammar that parses everything in parentheses twice.
fn backtracking() -> String {
    edited(&[("primary = {", "primary = { call_f |")], "call_f = { \"(\" ~ expression ~ \"!\" }")
}

#[test]
fn alternatives_that_begin_alike_do_not_take_exponential_time() {
    let nested = |inner| format!("print({}{inner}{})", "(".repeat(60), ")".repeat(60));
    assert_eq!(run_with(&backtracking(), &nested("1")).ok(), "1\n");
    assert!(run_with(&backtracking(), &nested("1 +")).failed(1, "E0101").contains("expected a value"));
    // A stack that differs on each path defeats memoising.
    let pushing = "call_f = { \"(\" ~ PUSH_LITERAL(\"a\") ~ expression ~ \"!\" }";
    let grammar = edited(&[("primary = {", "primary = { call_f |")], pushing);
    assert!(run_with(&grammar, &nested("1")).failed(1, "E0601").contains("limit on backtracking"));
    assert_eq!(run_with(&extended("rotate"), &format!("{}1{}", "(".repeat(1500), " <<< 0)".repeat(1500))).ok(), "1\n");
}

#[test]
fn a_long_item_is_not_taken_for_backtracking() {
    let list = format!("[{}]", "((((((1)))))),".repeat(1000));
    let string = format!("\"{}\"", "a".repeat(5_000_000));
    for (item, length) in [(list, "1000\n"), (string, "5000000\n")] {
        let folder = Folder::new().with("my.pest", backtracking()).with("long.ntl", format!("print(len({item}))"));
        assert_eq!(folder.ntlang(&["--grammar", "my.pest", "long.ntl"]).ok(), length);
    }
}

/// Replaces one rule reference with another, at many points in the grammar.
#[test]
fn no_small_edit_makes_the_interpreter_panic() {
    let grammar = read(project("grammar/ntlang.pest"));
    let uses: Vec<(usize, &str)> = grammar
        .match_indices("~ ")
        .map(|(at, _)| (at + 2, grammar[at + 2..].split([' ', ')', '\n', '*', '?']).next().unwrap()))
        .collect();
    let source = "fn f(a) { for x in [1: 2.5] { while !true { return } }; a[1:0].b }\nvar s = \"\\n{f}\"; s += if (true) { \"a\" } else { 0x1 }; f(";
    for (index, &(at, old)) in uses.iter().enumerate().step_by(3) {
        let new = ["name", "block", "expression", "\"\"", "sum_op", "statement"][index / 3 % 6];
        let changed = format!("{}{new}{}", &grammar[..at], &grammar[at + old.len()..]);
        let run = run_with(&changed, source);
        assert!(matches!(run.status, 1 | 2) && run.err.contains("error["), "{old} to {new}: {run:?}");
    }
}
