//! What users write for their editors: the comments that the language server reads in a grammar,
//! and the settings of the extension for VS Code.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::pages::root;

/// The names of the open `samples` in which the server finds errors, with `specs` saved beside them.
fn rejected<'a>(specs: &[(&str, &str)], samples: &[(&'a str, &str)]) -> Vec<&'a str> {
    // The server looks for grammars two folders up, where other tests must have none.
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("a/b");
    for (name, text) in specs {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let uri = |name: &str| format!("file://{}", folder.join(name).display());

    let mut command = Command::new(env!("CARGO_BIN_EXE_released-generators"));
    let mut server =
        command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut send = |mut message: Value| {
        message["jsonrpc"] = "2.0".into();
        let (body, input) = (message.to_string(), server.stdin.as_mut().unwrap());
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    };
    send(json!({"id": 1, "method": "initialize", "params": {"capabilities": {}}}));
    send(json!({"method": "initialized", "params": {}}));
    for (name, text) in samples {
        let document = json!({"uri": uri(name), "languageId": "", "version": 1, "text": text});
        send(json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}));
    }
    // A request for quick fixes is answered only after the diagnostics are up to date.
    let start = json!({"line": 0, "character": 0});
    send(json!({"id": 2, "method": "textDocument/codeAction", "params": {
        "textDocument": {"uri": uri(samples[0].0)},
        "range": {"start": start, "end": start},
        "context": {"diagnostics": []},
    }}));

    let mut output = BufReader::new(server.stdout.take().unwrap());
    let messages = std::iter::repeat_with(|| receive(&mut output));
    let messages = Vec::from_iter(messages.take_while(|message| message["id"] != 2));
    server.wait().unwrap();
    let has_errors = |name: &&str| {
        let last = messages.iter().rfind(|message| message["params"]["uri"] == uri(name));
        last.is_some_and(|message| message["params"]["diagnostics"] != json!([]))
    };
    samples.iter().map(|sample| sample.0).filter(has_errors).collect()
}

fn receive(output: &mut impl BufRead) -> Value {
    let mut header = String::new();
    output.read_line(&mut header).unwrap();
    let length: u64 = header.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap();
    output.read_line(&mut header).unwrap();
    serde_json::from_reader(output.take(length)).unwrap()
}

#[test]
fn a_comment_names_the_scanner_or_says_that_there_is_none() {
    // Each scanner accepts one of these. Without a scanner, the input is the names of tokens.
    let samples = [("beside", "a"), ("named", "b"), ("none", "A")];
    let on_line_50 = format!("{}// lexer: none", "\n".repeat(49));
    for (comment, expected) in [
        ("", ["named", "none"]),
        ("// lexer: ../lex/scan.l", ["beside", "none"]),
        ("/* lexer: ../lex/scan.l */", ["beside", "none"]),
        ("// lexer: none", ["beside", "named"]),
        ("/* lexer: none */", ["beside", "named"]),
        (&on_line_50, ["beside", "named"]),
    ] {
        let grammar = format!("{comment}\n%token A\n%%\ns: A ;");
        let specs = [("g.y", &*grammar), ("g.l", "%%\na A\n"), ("../lex/scan.l", "%%\nb A\n")];
        assert_eq!(rejected(&specs, &samples), expected, "{comment}");
    }
}

#[test]
fn a_comment_names_the_samples() {
    // Only the grammar with the comment rejects this text.
    let samples = ["one.calc", "test-1.txt", "Sums", "other.txt"].map(|name| (name, "b"));
    for comment in ["// samples: *.calc test-*.txt Sums", "/* samples: *.calc test-*.txt Sums */"] {
        let grammar = format!("{comment}\n%%\ns: 'a' ;");
        let specs = [("g.y", &*grammar), ("calc.y", "%%\ns: 'b' ;"), ("txt.y", "%%\ns: 'b' ;")];
        assert_eq!(rejected(&specs, &samples), ["one.calc", "test-1.txt", "Sums"], "{comment}");
    }
}

#[test]
fn the_extension_declares_and_reads_its_settings() {
    let read = |name| fs::read_to_string(root().join("editors/vscode").join(name)).unwrap();
    let manifest: Value = serde_json::from_str(&read("package.json")).unwrap();
    let (settings, code) =
        (&manifest["contributes"]["configuration"]["properties"], read("extension.js"));
    assert!(code.contains("getConfiguration(\"shiftwork\")"));
    for (name, kind, default) in [
        ("program", "string", json!("parsegen")),
        ("flags", "array", json!([])),
        ("samples", "array", json!([])),
    ] {
        let setting = &settings[format!("shiftwork.{name}")];
        assert_eq!((&setting["type"], &setting["default"]), (&json!(kind), &default), "{name}");
        assert!(code.contains(&format!(".get(\"{name}\"")), "nothing reads {name}");
    }
}
