//! Every specialised handler is run by the example beside it in the table, and gives the visitor's result.

use std::path::Path;

use super::{MODES, evaluate, options_for};
use crate::eval::{HandlerCounts, HandlerExample};
use crate::{Language, ReportFormat};

// In these templates, `EXAMPLE` stands for the example, and `FIRST` and `SECOND` for two operands.

/// Capital names are globals, the parameters of `outer` are captured, and the other variables are locals.
/// The example runs twice, because the first run of a field access only fills its inline cache.
const NTLANG: &str = "
G = FIRST; H = SECOND; I = 1; J = 2; FLAG = true
LIST = [FIRST, SECOND, 1, 2, 0, 4, 7, 5]; GRID = [LIST[0..8], LIST[0..8], LIST[0..8]]
fn Point(x, y, k, items, next) { fn get() { x }; this }
fn f(x) { x }
fn add(x, y) { x + y }
fn twice(x) { var y = x; y + x }
fn outer(c, d, captured, rows) {
    fn(a, b, i, j, xs, ys, grid, flag, flags, p, g) {
        for _ in 0..2 { print({ EXAMPLE }) }
        print([a, b, c, d, i, j, xs, ys, grid, p, captured, G, H, I, LIST, GRID])
    }
}
for _ in 0..2 { TOPLEVEL }
point = Point(G, H, 1, LIST[0..8], Point(H, G, 2, [], none))
outer(G, H, LIST[0..8], GRID)(G, H, 1, 2, LIST[0..8], [2, 0, 1, 3], map(GRID, fn(row) { row[0..8] }), true, [true, false, true], point, f)
";

const MINIJAVA: &str = r#"
class Main {
    public static void main(String[] args) {
        new Test().run(FIRST, SECOND, 1, 2, 1.5, 0.25, new int[] {4, 2, 0, 1}, new Test());
    }
}
class Subtest extends Test {
    int overridden(int x) { return 0; }
}
class Test {
    int n = FIRST, m = SECOND, k = 1, size = 3;
    boolean flag = true;
    boolean[] flags = {true, false, true};
    int[] items = {FIRST, SECOND, 1, 2, 0, 4, 7, 5};
    int[][] rows = {{1, 2, 3}, {4, 5, 6}, {7, 8, 9}};
    Test next;
    int get() { return n; }
    int f(int x) { return x; }
    int add(int x, int y) { return x + y; }
    int twice(int x) { int y = x; return y + x; }
    int overridden(int x) { return x + 1; }
    Test self() { return this; }
    void run(int a, int b, int i, int j, double x, double y, int[] xs, Test p) {
        next = p;
        EXAMPLE
        System.out.println(a + " " + b + " " + i + " " + n + " " + m + " " + p.n + " " + x + " " + (p == next));
        for (int item : xs) System.out.println(item);
        for (int item : items) System.out.println(item);
        for (int[] row : rows) for (int item : row) System.out.println(item);
    }
}
"#;

const CELL: &str = "
G = FIRST;
f = {:(x) x; };
outer = {:(c, d) {:(a, b) print(EXAMPLE); }; };
outer(FIRST, SECOND)(SECOND, FIRST);
";

/// Operands that every example accepts, and that take its fast path.
const PLAIN: [&str; 2] = ["6", "3"];

/// Operands that overflow, divide by zero or have another type, so that handlers leave their fast paths.
const AWKWARD: [[&str; 2]; 6] = [
    ["2147483647", "2147483646"],
    ["3", "3"],
    ["(0 - 7)", "0"],
    ["2.5", "4"],
    ["1", "0.5"],
    ["\"a long string\"", "\"b\""],
];

fn program(example: &HandlerExample, [first, second]: [&str; 2]) -> (Language, String) {
    let source = example.source;
    let (language, text) = match example.template {
        "ntlang" => (Language::NtLang, NTLANG.replace("EXAMPLE", source).replace("TOPLEVEL", "")),
        "toplevel" => (Language::NtLang, NTLANG.replace("EXAMPLE", "").replace("TOPLEVEL", source)),
        "minijava" if source.ends_with(';') => (Language::MiniJava, MINIJAVA.replace("EXAMPLE", source)),
        "minijava" => (Language::MiniJava, MINIJAVA.replace("EXAMPLE", &format!("System.out.println({source});"))),
        "cell" => (Language::Cell, CELL.replace("EXAMPLE", source)),
        other => panic!("no template for {other}"),
    };
    (language, text.replace("FIRST", first).replace("SECOND", second))
}

#[test]
fn every_handler_is_run_by_its_example() {
    let mut failures = Vec::new();
    for example in HandlerExample::all() {
        let (language, source) = program(&example, PLAIN);
        let mut errors = Vec::new();
        let counts = HandlerCounts::during(|| errors = evaluate(&options_for(language), &source, MODES[0]).1);
        let is_run = counts.completed(&example) > 0;
        if !is_run || !errors.is_empty() {
            failures.push(format!("`{}`: ran its handler: {is_run}; errors: {errors:?}", example.source));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn every_example_gives_the_same_result_without_optimisation() {
    for example in HandlerExample::all() {
        for operands in [PLAIN].into_iter().chain(AWKWARD) {
            let (language, source) = program(&example, operands);
            let runs = MODES.map(|mode| {
                let (output, errors) = evaluate(&options_for(language), &source, mode);
                output + &errors.iter().map(|error| error.render(ReportFormat::Json)).collect::<String>()
            });
            assert!(runs.iter().all(|run| *run == runs[0]), "`{}` with {operands:?}: {runs:#?}", example.source);
        }
    }
}

#[test]
#[ignore = "a measurement, described in docs/contributing.md"]
fn handler_shares() {
    let mut programs = Vec::new();
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/untuned").read_dir().unwrap() {
        let entry = entry.unwrap();
        let options = options_for(Language::of_path(&entry.path()));
        let source = std::fs::read_to_string(entry.path()).unwrap();
        let counts = HandlerCounts::during(|| assert!(evaluate(&options, &source, MODES[0]).1.is_empty()));
        programs.push((entry.file_name(), counts));
    }
    for example in HandlerExample::all() {
        let shares = programs.iter().map(|(name, counts)| (counts.share(&example), name));
        let (share, name) = shares.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        let name = if share > 0.0 { name.to_str().unwrap() } else { "" };
        println!("{:6.2}%  {name:18} {}", 100.0 * share, example.handler.replace('\n', " "));
    }
}
