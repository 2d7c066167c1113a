//! Overlays, which are grammar files that hold only their changes: templates, new operators and whole new languages.

use crate::common::{Folder, Run, files, ntlang, piped, project, read, run_with};

fn example(name: &str) -> String {
    read(project(&format!("examples/extensions/{name}.pest")))
}

fn letrec(source: &str) -> Run {
    ntlang(&["--grammar", "examples/languages/letrec.pest", "--error-format", "short", "-e", source])
}

#[test]
fn the_example_grammars_check_cleanly() {
    for path in [files("examples", &["pest"]), vec![project("grammar/ntlang.pest")]].concat() {
        let under =
            if path.ends_with("checked.pest") { &["--grammar", "examples/languages/letrec.pest"][..] } else { &[] };
        assert_eq!(ntlang(&[under, &["check", path.to_str().unwrap()]].concat()).ok(), "");
    }
}

#[test]
fn a_whole_language_has_its_own_names_and_errors() {
    assert_eq!(letrec("let in-range? = -3 in let letter = i in -(in-range?, letter) % done").ok(), "-4\n");
    for (source, diagnostic) in [
        ("-(1, zero?(0))", "E0301"),
        ("zero?(proc (x) x)", "E0301"),
        ("if 1 then 2 else 3", "1:4: error[E0302]"),
        ("(v 1)", "1:2: error[E0303]"),
        ("let f = proc (n) (f n) in (f 1)", "1:19: error[E0201]"),
        ("max", "1:1: error[E0201]"),
        ("if zero?(0) 1 else 2", "1:13: error[E0101]: expected `then`, found `1`"),
        ("let x = in x", "1:9: error[E0101]: expected an expression, found `in`"),
        ("1 2", "expected the end of the program, found `2`"),
    ] {
        let run = letrec(source);
        assert!(
            run.status == 1 && run.err.starts_with("<expression>:") && run.err.contains(diagnostic),
            "{source}: {run:?}"
        );
    }
}

#[test]
fn a_misplaced_non_ascii_operator_is_a_syntax_error() {
    let grammar = "/// @in compare_op\n/// @means $left <= $right\nat_most = { \"≤\" }";
    for source in ["≤ 2", "x = 1; ≤ 2", "1 ≤ ≤ 2", "1 ≤"] {
        run_with(grammar, source).failed(1, "E0101");
    }
}

#[test]
fn templates_and_scripts_cannot_capture_each_others_names() {
    let grammar = "//! @library\n//! calls = 0\n//! fn count() { calls += 1 }\n\
        /// @in statement\n/// @means var old = $1; $1 = $2; $2 = old; count(); len([])\n\
        swap = { \"swap\" ~ expression ~ comma ~ expression }";
    let source = "fn count() { fail() }; len = 0\n\
        fn Pair(old, b) { swap old, b; swap old, b; swap old, b; this }; xs = [1, 2]; swap xs[0], xs[1]\n[Pair(1, 2), xs, calls]";
    assert_eq!(run_with(grammar, source).ok(), "[Pair(old: 2, b: 1), [2, 1], 4]\n");
    assert_eq!(run_with(&example("factorial"), "factorial = factorial(3); [factorial, 4!]").ok(), "[6, 24]\n");
}

#[test]
fn parts_are_spliced_bound_and_may_be_absent() {
    let grammar = "/// @in statement\n/// @means fn $1($2) { $3...; this }\n\
        class = { \"class\" ~ name ~ parameters ~ open_brace ~ gap ~ (statement ~ statement_end ~ gap)* ~ close_brace }\n\
        /// @in primary\n/// @means [$1, $2, sum([$2...]), \"{$text}\"]\n\
        tagged = { \"<\" ~ tag ~ decimal* ~ \">\" }\ntag = @{ ASCII_ALPHA+ }";
    assert_eq!(
        run_with(grammar, "class P(a, b) { var c = a + b }; [P(1, 2).c, <k 4 9>]").ok(),
        "[3, [\"k\", 4, 13, \"<k 4 9>\"]]\n"
    );
    assert_eq!(run_with(grammar, "<k>").ok(), "[\"k\", none, 0, \"<k>\"]\n");
}

#[test]
fn the_longest_operator_wins_whatever_its_tier() {
    let grammar = "/// @in product_op\n/// @means [$left, $right]\npair = { \"+-\" }\n\
        /// @in postfix_op\n/// @means -$left\nminus = { \"!\" }\n\
        /// @tier tighter than power_op\n/// @means $left * 10 + $right\njoin = { \"<\" ~ \"|\" | \"..>\" }\n\
        /// @in join\n/// @means $left - $right\nunjoin = { \"|\" ~ \"-\" ~ \"|\" }";
    assert_eq!(
        run_with(grammar, "[1 +- 2, 1 + -2, 3!, 3!=4, 3! == -3, 2 ** 1 ..> 0, 1..2, 2 * 1 ..> 5 |-| 3]").ok(),
        "[[1, 2], -1, -3, true, true, 1024, 1..2, 24]\n"
    );
}

#[test]
fn syntax_applies_to_its_own_file_and_to_later_repl_entries() {
    let folder = Folder::new()
        .with("lib/bang.pest", example("factorial"))
        .with("lib/m.ntl", "# A comment.\nword i32\nsyntax \"bang.pest\"\nsix = 3!");
    assert_eq!(folder.ntlang(&["-e", "import \"lib/m.ntl\"; m.six"]).ok(), "6\n");
    folder.ntlang(&["-e", "import \"lib/m.ntl\"; 3!"]).failed(1, "E0101");
    folder.ntlang(&["-e", "import \"lib/m.ntl\"; factorial(3)"]).failed(1, "E0201");
    folder.ntlang(&["-e", "1; syntax \"lib/bang.pest\""]).failed(1, "E0117");
    folder.ntlang(&["--no-files", "-e", "syntax \"lib/bang.pest\""]).failed(1, "E0317");
    let entries = "syntax \"examples/extensions/factorial.pest\"\nfn f() { 20! }\nword big\nf()\nsyntax = 3\nsyntax!";
    assert_eq!(piped(&["-i"], entries).ok(), "2432902008176640000\n6\n");
}

#[test]
fn a_diagnostic_points_at_the_script_and_uses_the_grammars_keywords() {
    let diagnostic = run_with(&example("factorial"), "\"a\"!").failed(1, "E0301");
    assert!(
        diagnostic.find("[<expression>:1:1]").unwrap() < diagnostic.find("through the rule `bang`").unwrap(),
        "{diagnostic}"
    );
    assert!(run_with(&example("increment"), "5++").failed(1, "E0110").contains("[<expression>:1:1]"));
    assert!(run_with(&example("do_while"), "unless = 1; x = 1 ? 2").failed(1, "E0105").contains("`if` has a value"));
    assert!(run_with(&example("choose"), "true ? 1").failed(1, "E0101").contains("expected `:` or an operator"));
    for (source, advice) in
        [("def f() { }", "`función name(a, b)"), ("if x { }", "write `si`"), ("mientra x { }", "`mientras`")]
    {
        let diagnostic = run_with(&example("spanish"), source).err;
        assert!(diagnostic.contains(advice), "{diagnostic}");
    }
}

#[test]
fn check_reports_errors_in_directives() {
    for (grammar, diagnostic) in [
        ("/// @in primary\n/// @means $2\nr = { \"r\" ~ name }", "2:12: error[E0603]: the hole `$2` has no part"),
        ("/// @in primary\n/// @means $left\nr = { \"r\" }", "2:12: error[E0603]: `r` has no left operand"),
        ("/// @in primary\n/// @means $x\nr = { \"r\" }", "2:12: error[E0603]: `$x` is not a hole"),
        ("/// @in primary\n/// @means 1 $1\nr = { \"r\" ~ name }", "found `$1`"),
        ("/// @in primary\n/// @means lenn(1)\nr = { \"r\" }", "2:12: error[E0201]"),
        ("/// @in primary\n/// @mean 1\nr = { \"r\" }", "2:5: error[E0603]: unknown directive `@mean`"),
        ("/// @in primry\n/// @means 1\nr = { \"r\" }", "1:9: error[E0603]: there is no rule `primry`"),
        ("/// @tier looser than r\n/// @means 1\nr = { \"r\" }", "1:23: error[E0603]: unknown tier `r`"),
        ("/// @in primary\nr = { \"r\" }", "2:1: error[E0602]: the rule `r` has no meaning"),
        ("/// @means 1\nr = { \"r\" }", "2:1: error[E0603]: nothing reaches the rule `r`"),
        ("//! @library\n//! print(\"ran\")\n//! fn f() { g() }", "3:14: error[E0201]"),
    ] {
        let run = Folder::new().with("my.pest", grammar).ntlang(&["check", "--error-format", "short", "my.pest"]);
        assert!(
            run.status == 1 && run.out.is_empty() && run.err.starts_with("my.pest:") && run.err.contains(diagnostic),
            "{grammar}: {run:?}"
        );
    }
}

#[test]
fn check_warns_about_suspicious_rules() {
    for (grammar, warning) in [
        ("/// @in statement\n/// @means $1\nindex = { \"show\" ~ expression }", "replaces the built-in rule `index`"),
        ("/// @in sum_op\n/// @means $1\nplus = { \"plus\" ~ expression }", "neither `$left` nor `$right`"),
        ("/// @in primary\n/// @means $2\nr = { \"r\" ~ name? ~ block }", "depend on how often it matches"),
    ] {
        let run = Folder::new().with("my.pest", grammar).ntlang(&["check", "--error-format", "short", "my.pest"]);
        assert!(run.status == 0 && run.err.contains(warning), "{run:?}");
    }
}

#[test]
fn a_whole_language_may_keep_the_operators() {
    let basic = "/// @means print($1)\nitem = { \"PRINT\" ~ expression ~ \";\" }\nequal = { \"=\" }";
    assert_eq!(run_with(basic, " PRINT 1 = 1;\nPRINT 2 * 3; ").ok(), "true\n6\n");
    assert_eq!(run_with(basic, "# Nothing.").ok(), "");
    assert!(run_with(basic, "PRINT 1 2").err.contains("expected an operator or `;`"));
    assert!(run_with(basic, "PRNT 1;").err.contains("did you mean `PRINT`"));
}

#[test]
fn unknown_directives_and_unused_rules_in_a_released_copy_are_only_warnings() {
    let copy = read(project("tests/stored/grammar-1.pest")) + "/// @author nobody\nspare = { \"x\" ~ name }";
    assert_eq!(run_with(&copy, "1").ok(), "1\n");
    let checked = Folder::new().with("my.pest", copy).ntlang(&["check", "my.pest"]);
    assert_eq!((checked.status, checked.err.matches("[W0009]").count()), (0, 2));
}

#[test]
fn long_chains_and_deep_nests_expand() {
    assert_eq!(run_with(&example("pipe"), &format!("-1{}", " |> abs".repeat(10_000))).ok(), "1\n");
    assert_eq!(letrec(&format!("{}x", "let x = -(x, -1) in ".repeat(3000))).ok(), "3010\n");
}

#[test]
fn a_whole_language_may_reach_soi_through_another_rule() {
    let grammar = "WHITESPACE = _{ \" \" }\n/// @means print(1)\nitem = { file }\nfile = _{ SOI ~ \"x\"+ ~ EOI }";
    assert_eq!(run_with(grammar, " x x").ok(), "1\n");
}

#[test]
fn comment_marks_in_a_line_comment_or_a_string_open_nothing() {
    let grammar = format!(
        "{}/// @in primary\n/// @means 7\nseven = {{ \"@{}\" | \"@\" }}",
        "//*******\n".repeat(20),
        "/*".repeat(20)
    );
    assert_eq!(run_with(&grammar, "@").ok(), "7\n");
}

#[test]
fn the_stack_operations_of_pest_work() {
    let grammar = r##"/// @in primary
        /// @means $1
        raw = ${ "@" ~ PUSH("#"*) ~ "'" ~ inside ~ "'" ~ POP | "%" ~ PUSH_LITERAL("") ~ PUSH_LITERAL("!") ~ inside ~ "'" ~ POP ~ DROP }
        inside = @{ (!("'" ~ PEEK) ~ ANY)* }"##;
    assert_eq!(run_with(grammar, "[@##'a'#b'##, %c'd'!]").ok(), "[\"a'#b\", \"c'd\"]\n");
    let emptied = "/// @in primary\n/// @means 1\nodd = @{ \"@\" ~ DROP* ~ !PEEK ~ !POP ~ PUSH_LITERAL(\"\") }";
    assert_eq!(run_with(emptied, "@").ok(), "1\n");
}

#[test]
fn the_text_of_a_rule_leaves_out_the_trivia_after_it() {
    let grammar = "/// @in primary\n/// @means $text\nt = { \"@\" ~ ASCII_DIGIT+ | \"%\" ~ name ~ \"//\" ~ \"!\"? }";
    assert_eq!(run_with(grammar, "[@2 /* c */, %a// ]").ok(), "[\"@2\", \"%a//\"]\n");
}

#[test]
fn check_does_not_blame_a_script_for_what_a_template_does() {
    let grammar = "/// @in statement\n/// @means var $1 = { var $1 = 1; $1 }\ndef = { \"def\" ~ name }\n\
        /// @in statement\n/// @means { $1; none }\nonce = { \"once\" ~ block }";
    let folder = Folder::new().with("my.pest", grammar);
    let source = "def g; print(g); fn f() { once { return 1 } }";
    assert_eq!(folder.ntlang(&["check", "--grammar", "my.pest", "-e", source]).ok(), "");
}

#[test]
fn a_rule_keeps_a_name_that_the_built_in_grammar_has_since_taken() {
    let grammar = "/// @in primary\n/// @means [$1, $2]\nconstant = { \"@\" ~ target ~ ellipsis }\n\
        target = _{ name }\nellipsis = @{ \"!\"+ }";
    let source = "K = 1; fn f([a], rest...) { match a { K => @a !! } }; f([1])";
    assert_eq!(run_with(grammar, source).ok(), "[1, \"!!\"]\n");
    assert_eq!(Folder::new().with("my.pest", grammar).ntlang(&["check", "my.pest"]).ok(), "");
    let respelt = "//! @edition 3\nellipsis = @{ \"…\" }";
    assert_eq!(run_with(respelt, "fn f(all…) { all }; f(1, 2)").ok(), "[1, 2]\n");
}

#[test]
fn an_overlay_wins_over_newer_built_in_syntax() {
    let cons = "/// @tier looser than or_op, right\n/// @means [$left] + $right\ncons = { \":\" }";
    assert_eq!(run_with(cons, "x = 1; len(x : [2])").ok(), "2\n");
    let reversed = "/// @in primary\n/// @means reverse($1)\nreversed = ${ \"r\" ~ string }";
    assert_eq!(run_with(reversed, "r\"ab\"").ok(), "ba\n");
}

#[test]
fn templates_may_use_and_pass_on_the_newer_syntax() {
    let grammar = "/// @in statement\n/// @means fn $1($2) { $3 }\ndef = { \"def\" ~ name ~ parameters ~ block }\n\
        /// @in primary\n/// @means { var [low, rest...] = sort($1, descending: true); low }\ntop = { \"top\" ~ group }";
    assert_eq!(run_with(grammar, "def f(a, b = 5, low...) { top([a, b] + low) }; [f(1), f(1, 2, 9)]").ok(), "[5, 9]\n");
}
