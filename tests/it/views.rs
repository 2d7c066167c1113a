//! `inspect` and `trace`.

use serde_json::{Value, json};

use crate::common::{Folder, ntlang, piped, plain_examples};

fn inspect(language: &str, flags: &[&str], source: &str) -> String {
    ntlang(&[&["inspect", "--lang", language], flags, &["-e", source]].concat()).ok()
}

fn trace(language: &str, flags: &[&str], source: &str) -> String {
    ntlang(&[&["trace", "--lang", language], flags, &["-e", source]].concat()).ok()
}

#[test]
fn the_whole_report_on_a_let_program() {
    insta::assert_snapshot!(inspect("let", &[], "let a = 4\nin let a = minus(a, 4)\n   in if iszero(a) then a else b"));
}

#[test]
fn environments_show_the_last_visit_and_the_count() {
    let source =
        "n = 2\nfn down(n) { if n > 0 { down(n - 1) } else { return } }\nxs = [0]; xs[0] = down(n)\nif false { n }";
    insta::assert_snapshot!(inspect("ntlang", &["--show", "env"], source));
}

#[test]
fn cell_and_minijava_have_trees_too() {
    let java = "class A { int n; public static void main(String[] s) { double d = new A().f(2); } int f(int k) { return n + k; } }";
    let cell = "f = {:(x) x = x * 2; print(x) }; f(4); 'done'";
    insta::assert_snapshot!(
        inspect("minijava", &["--show", "env"], java) + &inspect("cell", &["--show", "value,env"], cell)
    );
}

#[test]
fn a_single_section_is_bare_and_the_first_four_do_not_run() {
    let source = "fail(1)";
    assert_eq!(inspect("ntlang", &["--show", "source"], source), "fail(1)\n");
    assert_eq!(
        inspect("ntlang", &["--show", "tokens"], source),
        "1:1     name     fail\n1:5     bracket  (\n1:6     number   1\n1:7     bracket  )\n"
    );
    assert!(inspect("ntlang", &["--show", "pairs"], source).contains("expression_statement\n"));
    assert_eq!(inspect("ntlang", &["--show", "ast"], source), "Program\n  Call\n    Variable fail\n    Integer 1\n");
    assert_eq!(inspect("ntlang", &["--show", "value"], "6 * 7"), "42\n");
    assert_eq!(
        piped(&["inspect", "--lang", "let", "--show", "ast"], "iszero(0)").ok(),
        "IsZeroExp(\n  ConstExp(\n    0\n  )\n)\n"
    );
}

#[test]
fn a_literal_is_shown_in_the_chosen_base() {
    assert_eq!(inspect("ntlang", &["-b", "16", "--show", "ast"], "0xDEADBEEF"), "Program\n  Integer 0xDEADBEEF\n");
    assert!(inspect("ntlang", &["-b", "16", "--show", "ast", "--format", "json"], "0xDEADBEEF").contains("-559038737"));
}

#[test]
fn environments_are_recorded_within_the_memory_limit() {
    let folder = Folder::new().with("a.ntl", (0..5000).map(|n| format!("v{n} = {n}\n")).collect::<String>());
    folder.ntlang(&["inspect", "--show", "env", "--max-memory", "4", "a.ntl"]).failed(1, "E0504");
    assert_eq!(folder.ntlang(&["inspect", "--show", "value", "--max-memory", "4", "a.ntl"]).ok(), "4999\n");
}

#[test]
fn an_error_keeps_the_sections_before_it() {
    let broken = ntlang(&["inspect", "-e", "1 +"]);
    assert!(broken.out.contains("== Tokens ==") && !broken.out.contains("== AST"));
    broken.failed(1, "E0101");
    let failing = ntlang(&["inspect", "-e", "print(7); 1 / 0; 2"]);
    assert!(
        ["== Output ==\n7\n", "left early", "never ran"].iter().all(|part| failing.out.contains(part)),
        "{}",
        failing.out
    );
    failing.failed(1, "E0305");
}

const AWKWARD: &str = "s = '\"<b> & \\\nend'; s";

#[test]
fn json_keeps_the_users_text() {
    let inspection: Value = serde_json::from_str(&inspect("cell", &["--format", "json"], AWKWARD)).unwrap();
    let text = json!("'\"<b> & \\\nend'");
    assert_eq!(
        (&inspection["source"], &inspection["tokens"][2]["text"], &inspection["value"]),
        (&json!(AWKWARD), &text, &text)
    );
    assert_eq!(inspection["ast"]["children"][0]["children"][0]["detail"], text);
    assert_eq!(
        (&inspection["env"]["children"][1]["env"][0]["name"], &inspection["env"]["children"][1]["visits"]),
        (&json!("s"), &json!(1))
    );
}

#[test]
fn pictures_keep_the_users_text() {
    let svg = inspect("cell", &["--format", "svg"], AWKWARD);
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert!(document.descendants().any(|node| node.text() == Some("value: '\"<b> & \\␊end'")), "{svg}");
    let dot = inspect("cell", &["--format", "dot"], AWKWARD);
    assert!(dot.contains(r#"value: '\"<b> &amp; \\␊end'"];"#), "{dot}");
}

#[test]
fn boxes_stay_apart_and_inside_the_picture() {
    for path in plain_examples() {
        let svg = ntlang(&["inspect", "--show", "ast", "--format", "svg", path.to_str().unwrap()]).ok();
        let document = roxmltree::Document::parse(&svg).unwrap();
        let number = |node: roxmltree::Node, name| node.attribute(name).unwrap().parse::<f64>().unwrap();
        let boxes = document.descendants().filter(|node| node.has_attribute("rx"));
        let boxes: Vec<[f64; 3]> = boxes
            .map(|node| [number(node, "y"), number(node, "x"), number(node, "x") + number(node, "width")])
            .collect();
        for (index, [level, left, right]) in boxes.iter().enumerate() {
            assert!(*left > 0.0 && *right < number(document.root_element(), "width"));
            assert!(
                boxes[..index].iter().all(|earlier| earlier[0] != *level || earlier[2] < *left),
                "{}",
                path.display()
            );
        }
    }
}

#[test]
fn views_survive_a_very_deep_tree() {
    let folder = Folder::new().with("a.ntl", format!("x = 1; {}", vec!["x"; 20_000].join(" + ")));
    for command in ["inspect --show value", "inspect --format json", "inspect --format svg", "trace --expressions"] {
        assert_eq!(
            folder.shell(&format!("set -o pipefail; ntlang {command} a.ntl | grep -c 20000")).status,
            0,
            "{command}"
        );
    }
}

#[test]
fn a_trace_shows_statements_changes_and_calls() {
    let source = "fn square(n) {\n    var result = n * n\n    result\n}\nxs = []\nfor i in 1..3 {\n    push(xs, square(i))\n}\n\
        xs[0] += 1\nif len(xs) > 1 { write(\"many\") }\nx = 1; x = 1\nx + 1";
    insta::assert_snapshot!(trace("ntlang", &[], source));
}

#[test]
fn a_trace_of_expressions_is_in_post_order() {
    let expected = "   1 │ y = (1 + 2) * 3\n     │   1 → 1\n     │   2 → 2\n     │   1 + 2 → 3\n     │   3 → 3\n     │   (1 + 2) * 3 → 9\n     │ ⇒ y = 9\n";
    assert_eq!(trace("ntlang", &["--expressions"], "y = (1 + 2) * 3"), expected);
}

#[test]
fn the_other_languages_are_traced_too() {
    let java =
        "class A { static int s;\npublic static void main(String[] a) {\nfor (int i = 0; i < 2; i++)\ns += i;\n} }";
    let traces = [
        trace("let", &[], "let x = 1\nin let y = minus(x, 3)\nin minus(y, x)"),
        trace("cell", &[], "n = 1;\nbump = { set('n', 2); };\nbump();"),
        trace("minijava", &[], java),
    ];
    insta::assert_snapshot!(traces.join("\n"));
}
