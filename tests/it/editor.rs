//! The language server.

use serde_json::{Value, json};

use crate::common::{Folder, broken_programs, project, read};
use crate::editor_client::Editor;

const LIBRARY: &str = "# Adds `a` *and* b.\n# Twice.\nfn add(a, b) { a + b }\nMASK = (1 << 4) - 1\n";
const SHAPES: &str = "class Shape {\n  int side;\n  int area(int scale) { return side; }\n}\nclass Square extends Shape {\n  int area(int scale) { return side * side; }\n}\n";

fn editor() -> Editor {
    Editor::new(
        Folder::new().with("lib é/m.ntl", LIBRARY).with("other.ntl", "import \"lib é/m.ntl\"\nm.add(1, 2)\n"),
        &[],
    )
}

fn java(body: &str) -> String {
    format!(
        "{SHAPES}class Main {{\n  public static void main(String[] args) {{\n    Square s = new Square();\n    {body}\n  }}\n}}\n"
    )
}

/// Formats a range as "line:column-column".
fn range_text(range: &Value) -> String {
    format!("{}:{}-{}", range["start"]["line"], range["start"]["character"], range["end"]["character"])
}

fn column(list: &Value, field: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|item| item[field].as_str().unwrap().to_owned()).collect()
}

#[test]
fn diagnostics_follow_edits_in_utf16_and_carry_their_fixes() {
    let mut editor = editor();
    editor.open("a.ntl", "total = 1\r\nif true {\r\n  print(\"😀\" + totl)\r\n}\r\n");
    let diagnostic = &editor.diagnostics("a.ntl")[0];
    assert_eq!((range_text(&diagnostic["range"]).as_str(), &diagnostic["code"]), ("2:15-19", &json!("E0201")));
    let document = json!({ "uri": editor.uri("a.ntl"), "version": 2 });
    let params = json!({ "textDocument": document, "range": diagnostic["range"], "context": { "diagnostics": [] } });
    let action = &editor.request("textDocument/codeAction", params)[0];
    let edit = &action["edit"]["changes"][editor.uri("a.ntl")][0];
    assert_eq!((&action["isPreferred"], &edit["newText"]), (&json!(true), &json!("total")));
    let changes = json!([{ "range": edit["range"], "text": edit["newText"] }]);
    editor.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    assert!(editor.diagnostics("a.ntl").is_empty());
}

#[test]
fn diagnostics_follow_imports_and_prefer_unsaved_text() {
    let mut editor = editor();
    editor.open("a.ntl", "\nimport \"lib é/m.ntl\"\nm.add(1, 2)\n");
    assert!(editor.diagnostics("a.ntl").is_empty());
    editor.open("lib é/m.ntl", "fn add(a, b) { a + * b }");
    let diagnostic = &editor.diagnostics("a.ntl")[0];
    assert_eq!(range_text(&diagnostic["range"]), "1:7-20");
    assert_eq!(diagnostic["relatedInformation"][0]["location"]["uri"], editor.uri("lib é/m.ntl"));
    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri("lib é/m.ntl") } }));
    assert!(editor.diagnostics("a.ntl").is_empty());
}

#[test]
fn hover_describes_definitions_builtins_and_constants() {
    let mut editor = editor();
    let mut hover = |name, text: &str| {
        editor.ask("hover", name, text, json!({}))["contents"]["value"].as_str().unwrap_or_default().to_owned()
    };
    let import = "import \"lib é/m.ntl\"\nx = (\n";
    assert_eq!(
        hover("a.ntl", &format!("{import}1\nm.a‸dd(")),
        "```text\nadd(a, b)\n```\n\n```text\nAdds `a` *and* b.\nTwice.\n```"
    );
    assert!(hover("a.ntl", "import \"lib é/m.ntl\"\nm.MASK ‸<< 4").contains("hex       0x000000F0\n"));
    assert!(hover("a.ntl", "word u8\n‸~1").contains("binary    1111 1110\n"));
    assert!(hover("a.ntl", "pop‸count(3)").starts_with("```text\npopcount(x"));
    assert!(hover("a.ntl", "n = 1; n += 1; s = \"```\"; ‸s").starts_with("````text\n"));
    assert_eq!(hover("a.ntl", "n = 1; n += 1; ‸n"), "```text\nn = 1\n```");
    assert_eq!(hover("A.java", &java("s.ar‸ea(1)")), "```text\nint area(int scale)\n```");
    assert_eq!(hover("a.cell", "f = {:(x) x; };\n‸f(1)"), "```text\nf(x)\n```");
}

#[test]
fn definitions_are_found_in_every_language() {
    let mut editor = editor();
    let cases = [
        ("a.ntl", "x = 1\nfn f(x) { fn() { ‸x } }", "1:5-6"),
        ("a.ntl", "import \"lib é/m.ntl\" as k\nprint(k.‸MASK", "3:0-4"),
        ("a.ntl", "fn Box(v) { this }\nb = Box(1)\nprint(\"{b.‸v}\")", "0:7-8"),
        ("a.let", "let x = 1 in let x = 2 in minus(‸x, )", "0:17-18"),
        ("a.cell", "y = 1;\nf = {:(y) ‸y; }", "1:7-8"),
        ("A.java", &java("int n = s.si‸de +;"), "1:6-10"),
        ("g.pest", "first = { \"a\" }\nsecond = { fi‸rst }", "0:0-5"),
    ];
    for (name, text, expected) in cases {
        assert_eq!(range_text(&editor.ask("definition", name, text, json!({}))["range"]), expected, "{text}");
    }
}

#[test]
fn rename_reaches_importers_and_overrides_and_refuses_what_would_break() {
    let mut editor = editor();
    let mut rename = |name, text: &str, new: &str| {
        let answer = editor.ask("rename", name, text, json!({ "newName": new }));
        let files = answer["changes"].as_object().into_iter().flatten();
        let edits = files.flat_map(|(uri, edits)| edits.as_array().unwrap().iter().map(move |edit| (uri, edit)));
        let mut ranges = Vec::from_iter(
            edits.map(|(uri, edit)| format!("{} {}", uri.rsplit('/').next().unwrap(), range_text(&edit["range"]))),
        );
        ranges.sort();
        ranges.join(", ")
    };
    assert_eq!(
        rename("a.ntl", "import \"lib é/m.ntl\"\nadd = m.‸add", "sum"),
        "a.ntl 1:8-11, m.ntl 2:3-6, other.ntl 1:2-5"
    );
    assert_eq!(rename("A.java", &java("s.‸area(2);"), "size"), "A.java 10:6-10, A.java 2:6-10, A.java 5:6-10");
    assert_eq!(rename("a.ntl", "fn f(‸a) { \"{a}\" }\nb = 1", "b"), "a.ntl 0:12-13, a.ntl 0:5-6");
    assert_eq!(rename("a.ntl", "fn f(‸a = 1) { a[-1] }\nf(a: 2)", "b"), "a.ntl 0:14-15, a.ntl 0:5-6, a.ntl 1:2-3");
    for (text, new) in [
        ("‸a = 1", "while"),
        ("‸a = 1; b = 2", "b"),
        ("b = 1; fn f(‸a) { \"{a} {b}\" }", "b"),
        ("‸a = 1\nprint(a ? ? ?)", "b"),
        ("‸a = len(\"\")", "len"),
        ("‸a = 1; fn f(b) { a + b }", "b"),
    ] {
        assert_eq!(rename("a.ntl", text, new), "", "{text}");
    }
    assert_eq!(rename("A.java", "class A { int ‸s; }\nclass B extends A { int f(int z) { return s; } }", "z"), "");
    assert_eq!(rename("A.java", "class ‸M { }\nclass A { }", "A"), "");
    assert_eq!(rename("a.cell", "‸n = 1; set(\"n\", 2);", "m"), "");
    let params = json!({ "context": { "includeDeclaration": false } });
    assert_eq!(editor.ask("references", "a.ntl", "‸n = 1\nn + n", params).as_array().unwrap().len(), 2);
}

#[test]
fn completion_and_signatures_work_while_a_line_is_unfinished() {
    let mut editor = editor();
    let mut labels = |name, text: &str| column(&editor.ask("completion", name, text, json!({})), "label");
    assert_eq!(labels("a.ntl", "import \"lib é/m.ntl\"\nfn f() {\n    print(m.‸\n}"), ["add", "MASK"]);
    assert_eq!(labels("A.java", &java("s.‸\n    int n = 1;")), ["area", "side"]);
    assert_eq!(labels("a.ntl", "fn Box(v) { fn get() { v }; this }\nb = Box(1)\nb.‸"), ["v", "get"]);
    assert_eq!(labels("a.ntl", "json.‸"), ["parse", "format"]);
    assert_eq!(labels("a.ntl", "layout L { n: u8; xs: u8[n] }\nv = L.read([0])\nv.‸"), ["n", "xs"]);
    assert_eq!(labels("a.ntl", "bits R: 8 { on: [0] }\nr = R(1)\nr.‸"), ["on"]);
    let names = labels("a.ntl", "fn g(hidden) { }\nfn f(first) {\n    var second = 1\n    if fi‸");
    assert_eq!(names[..4], ["second", "first", "g", "f"]);
    assert!(
        ["while", "popcount"].iter().all(|name| names.contains(&name.to_string()))
            && !names.contains(&"hidden".to_owned())
    );
    assert!(labels("a.let", "let abc = 1 in minus(a‸").contains(&"abc".to_owned()));
    assert_eq!(labels("a.cell", "f = {:(abc) print(a‸")[0], "abc");
    assert!(labels("a.ntl", "x = 1 # no‸").is_empty());

    for (name, text, label, argument) in [
        ("a.ntl", "import \"lib é/m.ntl\"\nm.add([1, 2], ‸", "add(a, b)", 1),
        ("a.ntl", "print(len(‸", "len(x)", 0),
        ("A.java", &java("s.area(‸"), "int area(int scale)", 0),
        ("a.cell", "concat(\"a\", ‸", "concat(s, t)", 1),
    ] {
        let help = editor.ask("signatureHelp", name, text, json!({}));
        assert_eq!(
            (column(&help["signatures"], "label"), &help["activeParameter"]),
            (vec![label.to_owned()], &json!(argument)),
            "{text}"
        );
    }
}

#[test]
fn the_outline_nests_members() {
    let mut editor = editor();
    let outline = editor.ask("documentSymbol", "A.java", &java("if ("), json!({}));
    assert_eq!(column(&outline, "name"), ["Shape", "Square", "Main"]);
    assert_eq!(column(&outline[0]["children"], "detail"), ["int side", "int area(int scale)"]);
    let outline =
        editor.ask("documentSymbol", "a.ntl", "N = 1\nfn f(a) {\n    var b = 1\n    fn g() { }\n}\nN = 2", json!({}));
    assert_eq!(
        (column(&outline, "name"), column(&outline[1]["children"], "name")),
        (vec!["N".to_owned(), "f".to_owned()], vec!["g".to_owned()])
    );
}

#[test]
fn a_grammar_gives_its_language_highlighting_and_diagnostics() {
    let colours = |editor: &mut Editor, name, text: &str| {
        let data = editor.ask("semanticTokens/full", name, text, json!({}))["data"].as_array().unwrap().clone();
        data.chunks(5)
            .map(|token| {
                format!("{}{}", "kcsnovpfmCPM".chars().nth(token[3].as_u64().unwrap() as usize).unwrap(), token[2])
            })
            .collect::<Vec<_>>()
            .join(" ")
    };
    let mut editor =
        Editor::new(Folder::new().with("unless.pest", read(project("examples/extensions/unless.pest"))), &[]);
    assert_eq!(
        colours(&mut editor, "a.ntl", "syntax \"unless.pest\"\nunless 10 { /* a\nbc */ len }"),
        "k6 s13 k6 n2 c4 c5 f3"
    );
    assert!(editor.diagnostics("a.ntl").is_empty());
    editor.open("unless.pest", "unless = { \"unless\" ~ }");
    assert_eq!([editor.diagnostics("unless.pest").len(), editor.diagnostics("a.ntl").len()], [1, 1]);

    let grammar = project("examples/languages/pascalet.pest");
    let mut editor = Editor::new(Folder::new(), &["--grammar", grammar.to_str().unwrap()]);
    assert_eq!(colours(&mut editor, "p.pas", "program p; { hi }\nbegin writeln('a b') end."), "k7 v1 c6 k5 k7 s5 k3");
}

#[test]
fn every_request_is_answered_on_every_broken_program() {
    let mut editor = editor();
    for (name, file, _, source) in broken_programs() {
        let middle = source.floor_char_boundary(source.len() / 2);
        let text = format!("{}‸{}", &source[..middle], &source[middle..]);
        for method in ["hover", "completion", "signatureHelp", "documentSymbol", "semanticTokens/full", "definition"] {
            assert!(!editor.ask(method, file, &text, json!({})).is_number(), "{name}: {method}");
        }
    }
}
