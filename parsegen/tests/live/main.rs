//! Live grammars from outside: the public type, `parsegen repl` and `parsegen watch`.

#![cfg(feature = "cli")]

mod library;
mod repl;
mod signatures;
mod watch;

use std::path::Path;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::{Value, json};

/// The exit status, standard output and standard error.
fn parsegen(folder: &Path, arguments: &[&str], input: impl AsRef<[u8]>) -> (i32, String, String) {
    let mut command = cargo_bin_cmd!("parsegen");
    let output =
        command.current_dir(folder).args(arguments).write_stdin(input.as_ref()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn json_lines(folder: &Path, arguments: &[&str], input: impl AsRef<[u8]>) -> Vec<Value> {
    let (_, output, _) = parsegen(folder, &[arguments, &["--format", "json"]].concat(), input);
    output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn sizes(result: &Value) -> Value {
    json!([result["states"], result["shift_reduce"], result["reduce_reduce"]])
}

/// `text` as people save it.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', " \r\n"));
    let wide = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect();
    let (little, big) = (wide(u16::to_le_bytes), wide(u16::to_be_bytes));
    vec![little, big, marked.into(), text.replace('\n', "\r").into(), text.trim_end().into()]
}
