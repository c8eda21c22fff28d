//! The life of a session: its start and end, bad messages, limits, and work that is overtaken.

use serde_json::{Value, json};

use super::client::Editor;

const SMALL: &str = "%%\ns: 'x' ;";

fn code(answer: Result<Value, Value>) -> Value {
    answer.unwrap_err()["code"].clone()
}

fn assert_alive(editor: &mut Editor) {
    let hover = editor.request("textDocument/hover", editor.at("g.y", "‸s:")).unwrap();
    assert!(hover["contents"]["value"].as_str().unwrap().starts_with("Nonterminal `s`"));
}

#[test]
fn a_session_starts_with_initialize_and_ends_with_shutdown_and_exit() {
    let mut editor = Editor::launch(&[], &["--stdio"]);
    assert_eq!(code(editor.request("shutdown", Value::Null)), -32002);
    editor.request("initialize", json!({})).unwrap();
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(code(editor.request("textDocument/hover", json!({}))), -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.status(), 0);
    assert_eq!(Editor::with(&[]).status(), 1);
}

#[test]
fn a_malformed_message_gets_an_error_and_the_server_goes_on() {
    let mut editor = Editor::with_flags(&[], &["--max-spec-size", "100"]);
    editor.open("g.y", SMALL);
    let (deep, huge) = ("[".repeat(100_000), " ".repeat(1_000_001));
    let many = format!(r#"{{"id":0,"method":"fly","params":[{}0]}}"#, "0,".repeat(250_000));
    let quoted = format!(r#"{{"id":0,"method":"fly","params":"\"{}"}}"#, ",".repeat(250_000));
    for (body, id, expected) in [
        (&b"{"[..], Value::Null, -32700),
        (b"\"\xff\"", Value::Null, -32700),
        (b"", Value::Null, -32700),
        (deep.as_bytes(), Value::Null, -32700),
        (huge.as_bytes(), Value::Null, -32600),
        (many.as_bytes(), Value::Null, -32600),
        (quoted.as_bytes(), json!(0), -32601),
        (b"[1]", Value::Null, -32600),
        (br#"{"id":"a","method":7}"#, json!("a"), -32600),
        (br#"{"id":0,"method":"fly"}"#, json!(0), -32601),
        (br#"{"id":0,"method":"textDocument/hover","params":3}"#, json!(0), -32602),
    ] {
        editor.send_body(body);
        let response = editor.response();
        assert_eq!((&response["id"], &response["error"]["code"]), (&id, &json!(expected)));
        assert_alive(&mut editor);
    }
    for bytes in [
        "Content-Length: x\r\n\r\n{}",
        &format!("Hello\r\n\r\n{deep}"),
        "Content-Length: 1\r\n\r\n{}",
    ] {
        editor.send_bytes(bytes.as_bytes());
        assert_eq!(editor.response()["error"]["code"], -32700);
        assert_alive(&mut editor);
    }
    let elsewhere = json!({ "textDocument": { "uri": editor.uri("closed.y") } });
    assert_eq!(code(editor.request("textDocument/foldingRange", elsewhere)), -32602);
    editor.notify("textDocument/didChange", json!({ "textDocument": 1 }));
    assert_alive(&mut editor);
    assert!(editor.notifications.iter().any(|it| it["method"] == "window/showMessage"));
}

/// A grammar whose automaton has about 2 to the power of `size` states.
fn exploding(size: usize) -> String {
    let rule = |own| {
        let others = (0..size).filter(|&it| it != own).map(|it| format!("\"a{it}\" n{own} | "));
        format!("n{own}: {}\"a{own}\" | 'b' ;\n", String::from_iter(others))
    };
    let starts = Vec::from_iter((0..size).map(|own| format!("n{own}")));
    format!("%%\ns: {} ;\n{}", starts.join(" | "), String::from_iter((0..size).map(rule)))
}

#[test]
fn a_spec_past_a_limit_gets_an_error() {
    let flags =
        ["--max-spec-size=2000", "--max-lr-states=50", "--max-dfa-states=50", "--max-nesting=9"];
    let mut editor = Editor::with_flags(&[], &flags);
    for (name, text, flag) in [
        ("big.y", " ".repeat(2001), "--max-spec-size"),
        ("big.y", exploding(8), "--max-lr-states"),
        ("deep.y", format!("%%\ns: {}", "(".repeat(10)), "--max-nesting"),
        ("big.l", "%%\n[ab]*a[ab]{9} ;".into(), "--max-dfa-states"),
    ] {
        editor.open(name, &text);
        let diagnostics = editor.diagnostics(name);
        assert!(
            diagnostics.iter().any(|it| it["message"].as_str().unwrap().contains(flag)),
            "{diagnostics:?}"
        );
        editor.close(name);
    }
    editor.open("g.y", SMALL);
    editor.open("sample.g", &"x".repeat(2001));
    assert!(editor.diagnostics("sample.g")[0]["message"].to_string().contains("--max-spec-size"));
    assert_alive(&mut editor);
}

#[test]
fn requests_do_not_wait_for_an_automaton_and_a_newer_edit_cancels_it() {
    // This automaton could never be finished, so only cancelling lets the test end.
    let mut editor = Editor::with_flags(&[], &["--max-lr-states", "1000000000"]);
    editor.open("g.y", &format!("%define lr.type canonical-lr\n{}", exploding(40)));
    assert_alive(&mut editor);
    let completion = editor.request("textDocument/completion", editor.at("g.y", "| ‸n1")).unwrap();
    assert!(completion.as_array().unwrap().len() > 40);

    let cancelled = editor.send_request("textDocument/codeAction", editor.everywhere("g.y"));
    editor.notify("$/cancelRequest", json!({ "id": cancelled }));
    assert_eq!(editor.response()["error"]["code"], -32800);
    editor.send_request("textDocument/codeAction", editor.everywhere("g.y"));
    editor.replace("g.y", "%%", &format!("{SMALL}\n%%"));
    assert_eq!(editor.response()["error"]["code"], -32801);

    assert!(editor.diagnostics("g.y").is_empty());
    let versions = editor.notifications.iter().map(|it| &it["params"]["version"]);
    assert_eq!(Vec::from_iter(versions), [2]);
}
