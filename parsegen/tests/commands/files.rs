//! Files as people save them, and outputs that cannot be written.

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::{ASSIGNMENTS, Folder, as_json};

/// `text` as editors save it.
fn saved_forms(text: &str) -> [Vec<u8>; 7] {
    let wide = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(unit).collect::<Vec<u8>>()
    };
    [
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
        text.replace(' ', "\t").replace('\n', " \n").into(),
        text.trim_end().into(),
    ]
}

#[test]
fn however_grammar_and_input_are_saved_the_tree_is_the_same() {
    let (grammar, input) = ("la grammaire é.y", "entrée 一.txt");
    let text = format!("/* café */\n{ASSIGNMENTS}");
    let latin_1: Vec<u8> = text.chars().map(|it| it as u8).collect();
    let grammars = saved_forms(&text).into_iter().chain([latin_1]);
    for (spec, sample) in grammars.zip(saved_forms("* a\n= a\n").iter().cycle()) {
        let folder = Folder::with(&[(grammar, &spec), (input, sample)]);
        let tree = "S\n  L\n    '*'\n    R\n      L\n        a\n  '='\n  R\n    L\n      a\n";
        assert_eq!(folder.run(&["run", grammar, input], ""), (0, tree.into(), String::new()));
    }
}

#[test]
fn a_column_counts_tabs_and_wide_characters_once() {
    let (_, result) = as_json("%%\ns:\t\"漢字\"\tmissing ;", &["check"], "");
    let place: [&Value; 2] = ["line", "column"].map(|field| &result["diagnostics"][0][field]);
    assert_eq!(place, [&json!(2), &json!(9)]);
}

#[test]
fn no_input_is_overwritten() {
    let folder = Folder::with(&[("g.y", ASSIGNMENTS), ("g.l", "%%\na a\n"), ("sample", "a")]);
    for output in ["g.y", "./g.l", "sample"] {
        let before = folder.read(output);
        let (status, _, errors) =
            folder.run(&["report", "g.y", "sample", "--lexer", "g.l", "-o", output], "");
        assert!(status == 2 && errors.contains("is an input"), "{errors}");
        assert_eq!(folder.read(output), before);
    }
}

const PRINTERS: [&[&str]; 6] = [
    &["g.y"],
    &["g.y", "--lang", "c", "-o", "-"],
    &["check", "g.y"],
    &["run", "g.y", "sample"],
    &["show", "g.y"],
    &["report", "g.y"],
];

/// The status and standard error of each command that prints, given such a standard output.
fn print_to(output: impl Fn() -> Stdio) -> [(i32, String); 6] {
    let folder = Folder::with(&[("g.y", ASSIGNMENTS), ("sample", "a")]);
    PRINTERS.map(|arguments| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_parsegen"));
        let done =
            command.current_dir(&folder.0).args(arguments).stdout(output()).output().unwrap();
        (done.status.code().unwrap(), String::from_utf8(done.stderr).unwrap())
    })
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for outcome in print_to(|| std::io::pipe().unwrap().1.into()) {
        assert_eq!(outcome, (0, String::new()));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let full = || std::fs::File::options().write(true).open("/dev/full").unwrap().into();
    for (status, errors) in print_to(full) {
        assert!(status == 2 && errors.starts_with("error: cannot write"), "{errors}");
    }
}
