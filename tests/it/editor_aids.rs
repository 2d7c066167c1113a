//! The language server's formatting, folding, highlights, symbols and hints, and its help with grammars.

use serde_json::{Value, json};

use crate::common::{Folder, project, read};
use crate::editor_client::Editor;

const UNLESS: &str = "/// Runs a block if a condition is false.\n/// @in statement\n/// @means if !$1 { $2 }\nunless = { \"unless\" ~ expression ~ block }\n";

fn ask(method: &str, text: &str, more: Value) -> Value {
    Editor::new(Folder::new().with("unless.pest", UNLESS), &[]).ask(method, "a.ntl", text, more)
}

/// What `pointer` leads to in each item of a list.
fn each(list: &Value, pointer: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item.pointer(pointer).unwrap().clone()).collect()
}

fn whole() -> Value {
    json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 99, "character": 0 } })
}

#[test]
fn formatting_keeps_line_ends_and_skips_broken_text() {
    let options = json!({ "options": { "tabSize": 8, "insertSpaces": false } });
    assert_eq!(
        each(&ask("formatting", "\u{feff}if true {\r\nx =1\r\n}", options.clone()), "/newText"),
        json!(["    ", " ", "\r\n"])
    );
    assert_eq!(ask("formatting", "x = (", options), Value::Null);
}

#[test]
fn brackets_and_comments_fold() {
    let ranges = ask("foldingRange", "# a\n# b\nif true {\n  1\n} else {\n  2 # c\n  # d\n}\n", json!({}));
    assert_eq!([each(&ranges, "/startLine"), each(&ranges, "/endLine")], [json!([0, 2, 4]), json!([1, 3, 6])]);
}

#[test]
fn highlights_follow_scope() {
    let found = ask("documentHighlight", "x = 1\nfn f(x) { x }\nprint(‸x)", json!({}));
    assert_eq!(each(&found, "/range/start/line"), json!([0, 2]));
}

#[test]
fn symbols_are_found_in_files_that_are_not_open() {
    let mut editor = Editor::new(Folder::new().with("lib/crc.ntl", "fn update_crc(x) { x }\nfn other() { }"), &[]);
    let found = editor.request("workspace/symbol", json!({ "query": "upCRC" }));
    assert_eq!(
        [each(&found, "/name"), each(&found, "/location/uri")],
        [json!(["update_crc"]), json!([editor.uri("lib/crc.ntl")])]
    );
}

#[test]
fn one_action_applies_every_certain_fix() {
    let request = json!({ "range": whole(), "context": { "diagnostics": [], "only": ["source.fixAll"] } });
    let actions = ask("codeAction", "total = 1\nwidth = 2\nprint(totl)\nprint(widht)", request);
    let edits = actions[0]["edit"]["changes"].as_object().unwrap().values().next().unwrap();
    assert_eq!(
        [each(&actions, "/kind"), each(edits, "/newText")],
        [json!(["source.fixAll"]), json!(["total", "width"])]
    );
}

#[test]
fn hints_show_bit_constants_and_offsets() {
    let text = "MASK = (1 << 4) - 1\nN = 2 + 3\nlayout P { x: u8[3] }\nlayout Q { p: P; align 4; n: u16; rest: u8[n]; end: u8 }";
    let hints = ask("inlayHint", text, json!({ "range": whole() }));
    assert_eq!(each(&hints, "/label"), json!(["= 0x0000000F", "at 0x0", "at 0x0", "at 0x4", "at 0x6"]));
}

#[test]
fn an_overlays_keyword_leads_to_its_rule() {
    let text = "syntax \"unless.pest\"\nunl‸ess true { 1 }";
    assert!(ask("hover", text, json!({}))["contents"]["value"].as_str().unwrap().contains("Runs a block if"));
    assert_eq!(ask("definition", text, json!({}))["range"]["start"]["line"], 3);
}

#[test]
fn a_built_in_rule_is_shown_in_a_grammar_file() {
    let mut editor = Editor::new(Folder::new(), &[]);
    let text = UNLESS.replace("~ block", "~ bl‸ock");
    assert!(
        editor.ask("hover", "my.pest", &text, json!({}))["contents"]["value"].as_str().unwrap().contains("open_brace")
    );
    let place = editor.ask("definition", "my.pest", &text, json!({}));
    let grammar = std::fs::read_to_string(place["uri"].as_str().unwrap().strip_prefix("file://").unwrap()).unwrap();
    assert!(
        grammar.lines().nth(place["range"]["start"]["line"].as_u64().unwrap() as usize).unwrap().starts_with("block ")
    );
}

#[test]
fn code_in_a_string_is_coloured_as_code() {
    let data = ask("semanticTokens/full", "\"a{len(1)}b\"", json!({}));
    let types = Vec::from_iter(data["data"].as_array().unwrap().chunks(5).map(|token| token[3].as_u64().unwrap()));
    let [string, number, function] = [2, 3, 7];
    assert_eq!(types, [string, function, number, string]);
}

#[test]
fn completion_knows_this_errors_and_unclosed_strings() {
    for (text, wanted) in [
        ("fn Point(across) {\n  this.‸\n  this\n}", "across"),
        ("try { 1 } catch error {\n  print(error.‸)\n}", "message"),
        ("fn f(height) {\n  print(\"it is {he‸\n}", "height"),
        ("fn P(across) { this }\np = P(1)\ntext = \"{p.‸", "across"),
    ] {
        let labels = each(&ask("completion", text, json!({})), "/label");
        assert!(labels.as_array().unwrap().contains(&json!(wanted)), "{text}: {labels}");
    }
}

#[test]
fn the_editors_lists_of_keywords_agree_with_the_grammar() {
    let grammar = read(project("grammar/ntlang.pest"));
    let rule = grammar.split("\nkeyword = _{").nth(1).unwrap().split('}').next().unwrap();
    let keywords = Vec::from_iter(rule.split('|').map(|name| name.trim().trim_start_matches("kw_")));
    let quoted = Vec::from_iter(keywords.iter().map(|keyword| format!("{keyword:?}"))).join(" ");
    for (file, list) in [
        ("vscode/languages/ntlang.tmLanguage.json", keywords.join("|")),
        ("emacs/ntlang-mode.el", quoted.clone()),
        ("helix/runtime/queries/ntlang/highlights.scm", quoted),
    ] {
        assert!(read(project(&format!("editors/{file}"))).contains(&format!("{list})")), "{file} lacks {list}");
    }
}
