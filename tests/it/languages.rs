//! Whole languages that grammar files define: their directives, and the tools that they get.

use crate::cases::{files, project, read};
use crate::common::{Folder, Run, ntlang, piped, run_with};

const LOX: &str = "examples/languages/lox.pest";
const SCHEME: &str = "examples/languages/scheme.pest";

/// A small language of assignments, functions and sums, to which a test adds directives.
fn small(directives: &str, source: &str) -> Run {
    let rules = r#"
item = { statement }
statement = _{ output | function | outer | global | declaration | assignment | conditional | block | expression }
block = { "{" ~ statement* ~ "}" }
/// @means print($expression)
output = { "say" ~ expression }
/// @means fn $name() { $block }
function = { "def" ~ name ~ block }
/// @means lang.nonlocal($name)
outer = { "outer" ~ name }
/// @means lang.global($name)
global = { "global" ~ name }
/// @means var $name = $expression
declaration = { "let" ~ name ~ "=" ~ expression }
/// @means $name = $expression
assignment = { name ~ "=" ~ expression }
/// @means if $expression { $block }
conditional = { "when" ~ expression ~ block }
expression = { operand ~ (add ~ operand)* }
operand = _{ decimal | call | name }
/// @means $name()
call = { name ~ "!" }"#;
    run_with(&format!("//! @language Small\n//! @precedence\n//! left add\n//! {directives}{rules}"), source)
}

#[test]
fn the_example_programs_run_by_their_extensions() {
    for path in files("examples/languages", &["letrec", "pas", "lox", "scm"]) {
        assert_eq!(ntlang(&[path.to_str().unwrap()]).ok(), read(path.with_extension("out")));
        assert_eq!(ntlang(&["check", path.to_str().unwrap()]).ok(), "");
    }
    let run = Folder::new().shell(&format!(
        "cd {:?}; ntlang --grammar letrec.pest --grammar checked.pest twice.checked",
        project("examples/languages")
    ));
    assert_eq!(run.ok(), read(project("examples/languages/twice.out")));
}

#[test]
fn a_grammar_is_found_in_the_configuration_folder_unless_files_are_off() {
    let folder = Folder::new().with("config/ntlang/languages/lox.pest", read(project(LOX))).with("a.lox", "print nil;");
    assert_eq!(folder.shell("XDG_CONFIG_HOME=$PWD/config ntlang a.lox").ok(), "nil\n");
    folder.shell("XDG_CONFIG_HOME=$PWD/config ntlang --no-files a.lox").failed(1, "E0105");
}

#[test]
fn each_rule_of_scope_decides_what_an_assignment_declares() {
    let program = "x = 1 def f { x = 2 y = 3 } f! say x";
    assert_eq!(small("@scope function", program).ok(), "1\n");
    assert_eq!(small("@scope global", &format!("{program} say y")).ok(), "2\n3\n");
    small("@scope sequential", program).failed(1, "E0202");
    assert_eq!(small("@scope function", "x = 1 def f { outer x x = x + 1 } f! say x").ok(), "2\n");
    assert_eq!(small("@scope function", "def f { { y = 5 } say y } f!").ok(), "5\n");
    assert_eq!(
        small("@scope function", "x = 1 def f { x = 2 def g { global x x = 3 } g! say x } f! say x").ok(),
        "2\n3\n"
    );
    let program = "let x = 1 def f { x } let x = x + 1 def g { x } let x = 5 say f! say g! say x";
    assert_eq!(small("@scope sequential", program).ok(), "5\n5\n5\n");
    assert_eq!(small("@scope shadowing", program).ok(), "1\n2\n5\n");
    assert_eq!(small("@ignore_case", "Total = 4 say TOTAL").ok(), "4\n");
    small("@scope function", "x = 1 def f { say x x = 2 } f!").failed_saying(1, "before it has been assigned");
}

#[test]
fn a_hook_may_give_a_value() {
    let directives = "@scope global\n//! @on undefined: zero\n//! @on condition: is_set\n\
        //! @library\n//! fn zero(_name) { 0 }\n//! fn is_set(value) { value != 0 }";
    assert_eq!(small(directives, "when n { say 1 } n = n + 2 when n { say n }").ok(), "2\n");
}

#[test]
fn a_hook_may_take_over_an_index_that_fails() {
    let grammar = "//! @on index: from_end\n//! @on set_index: append\n//! @library\n\
        //! fn from_end(list, index) { list[len(list) + index] }\n//! fn append(list, _index, new) { push(list, new) }";
    assert_eq!(run_with(grammar, "xs = [1]; xs[9] = 2; i = -2; [xs, xs[i]]").ok(), "[[1, 2], 1]\n");
}

#[test]
fn a_missing_operand_is_marked_after_its_operator() {
    small("", "say 1 +").failed_saying(1, "expected an expression, found the end of the input");
}

#[test]
fn a_wrong_directive_is_an_error_on_the_grammar() {
    for (directive, message) in [
        ("@scope lexical", "there is no rule of scope called `lexical`"),
        ("@word 7", "expected an integer type"),
        ("@on truth: f", "there is no hook called `truth`"),
        ("@on show: nowhere", "nowhere"),
        ("@on show: two\n//! @library\n//! fn two(a, b) { a + b }", "two"),
        ("@exports nowhere", "nowhere"),
        ("@check nowhere: 1", "nowhere"),
        ("@check output: $block", "has no part named `block`"),
        ("@precedence\n//! left plus", "plus"),
        ("@precedence\n//! middle add", "there is no kind of operator called `middle`"),
    ] {
        let run = small(directive, "say 1");
        assert!(run.status != 0 && run.err.contains(".pest:") && run.err.contains(message), "{run:?}");
    }
}

#[test]
fn a_check_or_hook_that_loops_or_fails_gets_a_diagnostic() {
    for code in [
        "while true { }",
        "fn f() { 1 + f() }; f()",
        "var s = \"a\"; while true { s += s }",
        "1 / 0",
        "read_text(\"a\")",
        "exit(0)",
    ] {
        small(&format!("@check output: {code}"), "say 1").failed_saying(1, "the grammar's checks failed");
    }
    small("@on condition: spin\n//! @library\n//! fn spin(_value) { while true { } }", "when 1 { }")
        .failed_saying(1, "hook");
    small("@on condition: same\n//! @library\n//! fn same(value) { value }", "when 1 { }")
        .failed_saying(1, "must give a bool");
}

#[test]
fn a_check_may_warn() {
    let folder = Folder::new()
        .with("strict.pest", "//! @check output: check.warn(node, \"printing on line {node.line}\", \"use a log\")")
        .with("a.lox", "print 1;");
    let run =
        folder.ntlang(&["--grammar", project(LOX).to_str().unwrap(), "--grammar", "strict.pest", "check", "a.lox"]);
    assert!(
        run.err.contains("W0019") && run.err.contains("printing on line 1") && run.err.contains("use a log"),
        "{run:?}"
    );
}

#[test]
fn lox_limits_parameters_and_arguments() {
    let names = |count: usize| Vec::from_iter((0..count).map(|index| format!("a{index}"))).join(", ");
    let lox = |source: String| ntlang(&["--grammar", LOX, "-e", &source]);
    assert_eq!(lox(format!("class A {{ m({}) {{}} }} print 1;", names(255))).ok(), "1\n");
    lox(format!("fun f({}) {{}}", names(256))).failed_saying(1, "more than 255 parameters");
    lox(format!("clock({});", names(256))).failed_saying(1, "more than 255 arguments");
}

#[test]
fn diagnostics_and_views_leave_out_the_library() {
    let program = "(define (second x) (+ 1 (cadr x)))\n(display (second 5))";
    let error = ntlang(&["--grammar", SCHEME, "-e", program]).failed_saying(1, "expected a pair, but got 5");
    insta::assert_snapshot!("scheme_error", error);
    ntlang(&["--grammar", SCHEME, "--show-library", "-e", program]).failed_saying(1, "scheme.pest");
    let view = |command: &str| ntlang(&["--grammar", LOX, command, "-e", "var a = 1; print a + 2 or nil;"]).ok();
    insta::assert_snapshot!("lox_tree", view("inspect"));
    insta::assert_snapshot!("lox_trace", view("trace"));
}

#[test]
fn one_run_finds_several_syntax_errors() {
    let program = "var a = ;\nprint a;\nfun f() {\n  print 1 +;\n}\nvar this = 2;\n";
    insta::assert_snapshot!("lox_syntax_errors", ntlang(&["--grammar", LOX, "-e", program]).failed(1, "E0101"));
}

#[test]
fn a_broken_heading_causes_no_errors_further_down() {
    let program = read(project("examples/languages/hanoi.pas")).replace("onto, spare);\nbegin", "onto spare);\nbegin");
    let run = ntlang(&["--grammar", "examples/languages/pascalet.pest", "--error-format", "short", "-e", &program]);
    assert_eq!(run.failed(1, "E0101").lines().count(), 1);
}

#[test]
fn the_prompt_speaks_the_language() {
    let run = piped(&["--grammar", LOX, "-i"], "fun twice(n) {\n  return n * 2;\n}\ntwice(1.5);\nprint nil;\n");
    assert_eq!(run.ok(), "3\nnil\n");
    assert_eq!(piped(&["--grammar", SCHEME, "-i"], "(define x\n 2)\n(list x\n #t)\n").ok(), "(2 #t)\n");
}

#[test]
fn ordinary_mistakes_in_a_grammar_get_one_error_and_a_fix() {
    let right = "/// @in statement\n/// @means if !$1 { $2 }\nunless = { \"unless\" ~ expression ~ block }\n\
        /// @in product_op\n/// @means $left % $right\nmodulo = { \"mod\" }\n";
    let mut reports = String::new();
    for (good, bad) in [
        ("~ block", "block"),
        ("\"unless\"", "'unless'"),
        ("expression", "expr"),
        ("/// @in statement", "// @in statement"),
        ("$left % $right", "$1 % $2"),
        ("!$1 { $2 }", "!$2 { $3 }"),
    ] {
        let run = Folder::new().with("my.pest", right.replace(good, bad)).ntlang(&["check", "my.pest"]);
        assert_eq!(run.err.matches("help:").count(), 1, "{}", run.err);
        reports += &run.err;
    }
    insta::assert_snapshot!("grammar_mistakes", reports);
}
