//! The language server's side of the protocol: errors, capabilities, URIs, and files that change on disk.

use serde_json::{Value, json};

use crate::common::Folder;
use crate::editor_client::{Editor, frame};

#[test]
fn the_server_reports_protocol_errors_and_keeps_running() {
    let mut editor = Editor::uninitialized(Folder::new(), &[]);
    assert_eq!(editor.request("textDocument/hover", json!({})), -32002);
    assert!(editor.request("initialize", json!({}))["capabilities"].is_object());
    for (message, code) in [
        (frame("{ not json"), -32700),
        ("Content-Length: many\r\n\r\n".to_owned(), -32700),
        (frame("[1]"), -32600),
        (frame(r#"{"id":2,"method":3}"#), -32600),
        (frame(r#"{"id":2,"method":"nothing"}"#), -32601),
        (frame(r#"{"method":"textDocument/didOpen"}"#) + &frame(r#"{"id":2,"method":"textDocument/hover"}"#), -32602),
    ] {
        editor.write(&message);
        assert_eq!(editor.response(), code, "{message}");
    }
    // A cancelled request gets one response, which says that it was cancelled if the server had not started it.
    editor.write(
        &(frame(r#"{"id":"a","method":"nothing"}"#) + &frame(r#"{"method":"$/cancelRequest","params":{"id":"a"}}"#)),
    );
    assert!([-32800, -32601].map(Value::from).contains(&editor.response()));
    assert_eq!(editor.request("shutdown", Value::Null), Value::Null);
    assert_eq!(editor.request("textDocument/hover", json!({})), -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));

    let mut abrupt = Editor::new(Folder::new(), &[]);
    abrupt.notify("exit", Value::Null);
    assert_eq!(abrupt.server.wait().unwrap().code(), Some(1));
}

#[test]
fn a_script_named_lsp_still_runs() {
    assert_eq!(Folder::new().with("lsp", "print(args())").ntlang(&["lsp", "x"]).ok(), "[\"x\"]\n");
}

#[test]
fn a_client_that_declares_nothing_gets_only_the_basics() {
    let mut editor = Editor::uninitialized(Folder::new(), &["--clientProcessId=1"]);
    let served = editor.initialize(json!({}));
    assert_eq!(served["renameProvider"], true);
    let hover = editor.ask("hover", "a.ntl", "# A rectangle.\nfn ‸f(a) { a }", json!({}));
    assert_eq!(hover["contents"], json!({ "kind": "plaintext", "value": "f(a)\n\nA rectangle." }));
    let help = editor.ask("signatureHelp", "a.ntl", "len(‸", json!({}));
    assert_eq!(help["signatures"][0]["parameters"][0]["label"], "x");
    let line = json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 0, "character": 7 } });
    let actions =
        editor.ask("codeAction", "a.ntl", "print(1", json!({ "range": line, "context": { "diagnostics": [] } }));
    assert!(actions.as_array().into_iter().flatten().all(|action| action.get("edit").is_none()), "{actions}");
}

#[test]
fn a_client_that_can_watch_files_is_asked_to() {
    let mut editor = Editor::uninitialized(Folder::new(), &[]);
    editor.initialize(json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } }));
    editor.notify("initialized", json!({}));
    assert_eq!(editor.read()["params"]["registrations"][0]["method"], "workspace/didChangeWatchedFiles");
}

#[test]
fn any_uri_is_served_and_given_back_as_it_came() {
    let mut editor = Editor::new(Folder::new(), &[]);
    for uri in [editor.uri("[id]^a|b.ntl"), editor.uri("a.ntl").replace("file://", "file://host")] {
        let document = json!({ "uri": uri, "languageId": "", "version": 1, "text": "x = 1; x" });
        editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
        let params = json!({ "textDocument": { "uri": uri }, "position": { "line": 0, "character": 7 } });
        assert_eq!(editor.request("textDocument/definition", params)["uri"], uri);
    }
}

#[test]
fn a_rename_edits_a_module_as_it_is_on_disk_now() {
    let mut editor = Editor::new(Folder::new().with("m.ntl", "fn f() { }"), &[]);
    let position = editor.open("a.ntl", "import \"m.ntl\"\nm.‸f()");
    let mut params = json!({ "textDocument": { "uri": editor.uri("a.ntl") }, "position": position });
    assert!(editor.request("textDocument/hover", params.clone()).is_object());
    std::fs::write(editor.folder.0.path().join("m.ntl"), "# New.\nfn f() { }").unwrap();
    params["newName"] = json!("g");
    let edits = &editor.request("textDocument/rename", params)["changes"][editor.uri("m.ntl")];
    assert_eq!(edits[0]["range"]["start"], json!({ "line": 1, "character": 3 }));
}

#[test]
#[cfg(unix)]
fn a_rename_reaches_files_under_a_linked_folder() {
    let folder = Folder::new().with("m.ntl", "fn f() { }");
    let module = folder.0.path().join("m.ntl");
    let elsewhere = Folder::new().with("user.ntl", format!("import \"{}\"\nm.f()", module.display()));
    std::os::unix::fs::symlink(elsewhere.0.path(), folder.0.path().join("link")).unwrap();
    let mut editor = Editor::new(folder, &[]);
    let answer = editor.ask("rename", "m.ntl", "fn ‸f() { }", json!({ "newName": "g" }));
    assert!(answer["changes"][editor.uri("link/user.ntl")].is_array(), "{answer}");
}
