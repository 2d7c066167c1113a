//! Programs that are very deep or long, or use a lot of memory: each works, or gets a short diagnostic.

use crate::common::{Folder, Run};

/// Runs a file with its address space capped at 4 GiB.
fn capped(file: &str, flags: &str, source: &str) -> Run {
    Folder::new().with(file, source).shell(&format!("ulimit -v 4194304 2>/dev/null; ntlang {flags} {file}"))
}

#[track_caller]
fn short_diagnostic(run: Run, code: &str) -> String {
    let diagnostic = run.failed(1, code);
    assert!(diagnostic.len() < 3000 && (diagnostic.contains("limit") || !code.starts_with("E05")), "{diagnostic}");
    diagnostic
}

fn in_main(statements: &str) -> String {
    format!("class A {{ public static void main(String[] a) {{ {statements} }} static int f(int x) {{ return x; }} }}")
}

fn nest(open: &str, middle: &str, close: &str, depth: usize) -> String {
    format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn nesting_past_the_limit_is_reported() {
    for depth in [2001, 200_000] {
        for (open, close) in [("(", ")"), ("[", "]"), ("{", "}"), ("(", "")] {
            short_diagnostic(capped("a.ntl", "", &nest(open, "1", close, depth)), "E0502");
        }
        short_diagnostic(capped("a.let", "", &nest("iszero(", "1", ")", depth)), "E0502");
        short_diagnostic(capped("a.cell", "", &nest("{", "1", "}", depth)), "E0502");
        short_diagnostic(capped("A.java", "", &in_main(&format!("int x = {};", nest("(", "1", ")", depth)))), "E0502");
    }
}

#[test]
fn nesting_within_the_limit_works() {
    assert_eq!(capped("a.ntl", "", &format!("x = {}; print(x)", nest("(", "1", " + 1)", 2000))).ok(), "2001\n");
    assert_eq!(capped("a.ntl", "", &nest("if true { ", "print(1)", " }", 1500)).ok(), "1\n");
    assert_eq!(capped("a.ntl", "", &format!("x = 7; print({})", nest("fn() { ", "x", " }()", 1500))).ok(), "7\n");
    assert_eq!(capped("a.let", "", &nest("minus(", "0", ", 1)", 1500)).ok(), "-1500\n");
    assert_eq!(capped("a.cell", "", &format!("print({})", nest("{", "1", "}()", 1500))).ok(), "1\n");
    assert_eq!(
        capped("A.java", "", &in_main(&format!("System.out.println({});", nest("f(", "1", ")", 1500)))).ok(),
        "1\n"
    );
}

#[test]
fn long_chains_are_not_nesting() {
    let sum = vec!["x"; 200_000].join(" + ");
    assert_eq!(capped("a.ntl", "", &format!("x = 1; print({sum})")).ok(), "200000\n");
    assert_eq!(capped("a.ntl", "check", &format!("x = 1; print({sum})")).ok(), "");
    assert_eq!(capped("a.cell", "", &format!("x = 1; print({sum})")).ok(), "200000\n");
    assert_eq!(capped("A.java", "", &in_main(&format!("int x = 1; System.out.println({sum});"))).ok(), "200000\n");
    assert_eq!(
        capped("a.ntl", "", &format!("x = 1; print({}x ** {})", "-".repeat(50_000), vec!["x"; 50_000].join(" ** ")))
            .ok(),
        "1\n"
    );
    let steps = "[0]".repeat(50_000);
    assert_eq!(capped("a.ntl", "", &format!("x = [0, 0]; x[0] = x; x{steps}[1] = 5; print(x{steps}[1])")).ok(), "5\n");
    assert_eq!(
        capped("a.let", "", &format!("let x = 0 in {} x", "let x = minus(x, 1) in ".repeat(20_000))).ok(),
        "-20000\n"
    );
}

#[test]
fn ten_thousand_branches_work() {
    let branches = |branch: fn(usize) -> String| (0..10_000).map(branch).collect::<String>();
    let ntlang = branches(|n| format!("if x == {n} {{ print({n}) }} else "));
    assert_eq!(capped("a.ntl", "", &format!("x = 9999; {ntlang} {{ }}")).ok(), "9999\n");
    let java = branches(|n| format!("if (x == {n}) System.out.println({n}); else "));
    assert_eq!(capped("A.java", "", &in_main(&format!("int x = 9999; {java};"))).ok(), "9999\n");
    let lets = branches(|n| format!("if iszero(minus(x, {n})) then {n} else "));
    assert_eq!(capped("a.let", "", &format!("let x = 9999 in {lets} 0")).ok(), "9999\n");
}

#[test]
fn endless_recursion_is_reported() {
    assert!(short_diagnostic(capped("a.ntl", "", "fn f() { f() }; f()"), "E0503").contains("--max-depth"));
    short_diagnostic(capped("a.ntl", "", "fn f(x) { map([x], f) }; f(1)"), "E0503");
    short_diagnostic(capped("a.cell", "", "f = { if(1, f, f) }; f()"), "E0503");
    short_diagnostic(capped("A.java", "", &in_main("main(a);")), "E0503");
    let buried = format!("x = 1; fn f() {{ {} }}; f()", nest("(x + ", "f()", ")", 1900));
    assert!(short_diagnostic(capped("a.ntl", "", &buried), "E0504").contains("--max-memory"));
}

#[test]
fn endless_growth_is_reported() {
    assert!(
        short_diagnostic(capped("a.ntl", "", "s = \"x\"; while true { s += s }"), "E0504").contains("--max-memory")
    );
    short_diagnostic(capped("a.cell", "", "f = {:(s) f(concat(s, s)) }; f('x')"), "E0504");
    short_diagnostic(capped("A.java", "", &in_main("int[] x = new int[2000000000];")), "E0504");
    short_diagnostic(capped("A.java", "", &in_main("int[][] x = new int[100000][100000];")), "E0504");
    for growth in
        ["x = [x]", "push(xs, 1)", "m[len(m)] = 1", "x = [x, x]; str(x)", "xs += xs + [1]", "x = fn(old) { this }(x)"]
    {
        short_diagnostic(
            capped("a.ntl", "--max-memory 16", &format!("x = 0; xs = []; m = [:]; while true {{ {growth} }}")),
            "E0504",
        );
    }
}

#[test]
fn endless_loops_stop_at_the_step_limit() {
    assert!(short_diagnostic(capped("a.ntl", "--max-steps 100000", "while true { }"), "E0505").contains("--max-steps"));
    short_diagnostic(capped("A.java", "--max-steps 100000", &in_main("for (;;);")), "E0505");
    short_diagnostic(capped("a.cell", "--max-steps 100000", "p = {:(w) p }; append(p, 1)"), "E0505");
}

#[test]
fn exit_and_limits_pass_through_try() {
    let folder = Folder::new();
    assert_eq!(folder.ntlang(&["-e", "try { exit(3) } catch { 0 }"]).status, 3);
    folder.ntlang(&["--max-steps", "99", "-e", "while true { try { while true {} } catch {} }"]).failed(1, "E0505");
    folder.ntlang(&["--max-memory", "4", "-e", "try { repeat(0.5, 9M) } catch {}"]).failed(1, "E0504");
    folder.ntlang(&["--max-memory", "4", "-e", "for _ in 0..100000 { try { fail() } catch e { e } }"]).ok();
}

#[test]
fn broken_nesting_does_not_take_exponential_time() {
    for open in ["f(", "[", "if x { ", "fn() { f(", "x[", "\"{", "if x { } else { "] {
        let diagnostic = capped("a.ntl", "", &open.repeat(60));
        assert!(diagnostic.status == 1 && diagnostic.err.len() < 3000, "{diagnostic:?}");
    }
    short_diagnostic(capped("a.cell", "", &"f({".repeat(60)), "E0102");
    short_diagnostic(capped("a.let", "", &"minus(1, ".repeat(60)), "E0102");
    for open in ["f(", "if (b) if (b) ; else { ", "x = (A) ("] {
        assert_eq!(capped("A.java", "", &in_main(&open.repeat(60))).status, 1);
    }
}

#[test]
fn an_error_far_along_a_line_is_shown_in_a_window() {
    let diagnostic = short_diagnostic(capped("a.ntl", "", &format!("x = {}nope", "1 + ".repeat(30_000))), "E0201");
    assert!(diagnostic.contains("a.ntl:1:120005") && diagnostic.contains("+ 1 + nope"), "{diagnostic}");
    short_diagnostic(capped("a.ntl", "", &format!("x = ({}", "1 + ".repeat(30_000))), "E0102");
    short_diagnostic(capped("a.ntl", "", &"n".repeat(120_000)), "E0201");
}

#[test]
fn a_source_file_past_the_limit_is_refused() {
    assert!(Folder::new().shell("yes '# filler' | ntlang -").failed(2, "E0501").contains("limit"));
}

#[test]
fn garbage_with_cycles_is_reclaimed() {
    let source =
        "fn Node() { var me = this; fn get() { me }; this }\nfor i in 0..5_000_000 { Node() }\nprint(\"done\")";
    assert_eq!(capped("a.ntl", "--max-memory 2", source).ok(), "done\n");
}

#[test]
#[cfg(target_os = "linux")]
fn the_process_stays_within_twice_the_memory_limit() {
    let object = |fields: usize| {
        let variables: String = (0..fields).map(|field| format!("var f{field} = 0; ")).collect();
        (format!("fn(next) {{ {variables} this }}(x)"), 16 * (fields + 3))
    };
    let others = [("[x]", 88), ("[0: x]", 140), ("[x, str(clock())]", 200)].map(|(made, size)| (made.to_owned(), size));
    let fills = (0..10).map(object).chain(others);
    let source: String =
        fills.map(|(made, size)| format!("x = 0; for _ in 0..{} {{ x = {made} }}\n", 28_000_000 / size)).collect();
    let status = capped("a.ntl", "--max-memory 40", &(source + "print(read_text(\"/proc/self/status\"))")).ok();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()).unwrap();
    assert!(peak.parse::<usize>().unwrap() < (2 * 40 + 16) << 10, "{peak} kB");
}

#[test]
fn a_long_linked_list_is_built_and_dropped() {
    let source = "fn Node(next) { this }
        for round in 0..2 { var head = none; for i in 0..2_000_000 { head = Node(head) } }
        deep = []; other = []; for i in 0..200_000 { deep = [deep]; other = [other] }
        print([deep == other, len(str(deep))])";
    assert_eq!(capped("a.ntl", "--max-memory 120", source).ok(), "[true, 400002]\n");
}

#[test]
fn deep_recursion_works() {
    assert_eq!(
        capped("a.ntl", "", "fn f(n) { if n == 0 { 0 } else { 1 + f(n - 1) } }; print(f(90_000))").ok(),
        "90000\n"
    );
    assert_eq!(
        capped("a.ntl", "--max-depth 1000000", "fn f(n) { n == 0 || f(n - 1) }; print(f(900_000))").ok(),
        "true\n"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn bookkeeping_counts_against_the_memory_limit() {
    let programs = [
        "todo = [:]; for i in 0..10000 { todo[i] = true }
         fn visit(n) { remove(todo, n); for k in todo { visit(k); break } }; visit(0)",
        "word big; b = 1 << 1000000; xs = []; for _ in 0..3000 { push(xs, (b + (1 << 200)) - b) }",
        "fn f(n) { if n == 0 { fail() }; try { f(n - 1) } catch e { push(all, e); fail(e) } }
         all = []; try { f(15000) } catch { }",
        "m = [1: 1]; for k in m { for i in 2..3000000 { m[i] = i; for j in m { remove(m, i); break } } }",
    ];
    for program in programs {
        let status =
            capped("a.ntl", "--max-memory 50", &format!("{program}\nprint(read_text(\"/proc/self/status\"))")).ok();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()).unwrap();
        assert!(peak.parse::<usize>().unwrap() < 64 << 10, "{peak} kB for {program}");
    }
}

#[test]
fn an_error_that_is_raised_again_keeps_its_whole_backtrace() {
    let source = "fn f(n) { if n == 0 { fail() }; try { f(n - 1) } catch e { fail(e) } }; f(15000)";
    assert!(short_diagnostic(capped("a.ntl", "", source), "E0314").contains("repeated 14999 more times"));
}

#[test]
fn one_mistake_in_a_long_statement_is_one_error() {
    let row = |n| format!("    [{n}, \"name\", 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]{}\n", if n == 100 { "" } else { "," });
    let table = format!("table = [\n{}]\n", (0..1000).map(row).collect::<String>().replace("[101,", "101 + [101,"));
    let items = vec!["1"; 20_000].join(", ");
    let body = "    x += 1\n".repeat(10_000);
    for source in [
        table,
        format!("xs = [1, 2 {items}]"),
        format!("xs = [{items} {items}]"),
        format!("fn f(x) {{\n    x + * 1\n{body}}}"),
    ] {
        let run = capped("a.ntl", "check --error-format short", &source);
        assert_eq!(run.failed(1, "E0101").lines().count(), 1);
    }
}
