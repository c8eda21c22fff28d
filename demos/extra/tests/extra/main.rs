//! The `extra` program, from outside.

mod files;
mod limits;
mod translations;

use std::path::Path;

use assert_cmd::cargo::cargo_bin_cmd;

const REVERSE: &str = include_str!("../../samples/reverse.extra");
const EBNF: &str = include_str!("../../samples/ebnf.extra");

/// The exit status, standard output and standard error.
fn extra_with(folder: &Path, arguments: &[&str], input: impl AsRef<[u8]>) -> (i32, String, String) {
    let mut command = cargo_bin_cmd!("extra");
    let output =
        command.current_dir(folder).args(arguments).write_stdin(input.as_ref()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn extra_in(folder: &Path, input: &str) -> (i32, String, String) {
    extra_with(folder, &[], input)
}

fn extra(input: &str) -> (i32, String, String) {
    extra_in(tempfile::tempdir().unwrap().path(), input)
}

#[track_caller]
fn assert_translates(input: &str, expected: &str) {
    assert_eq!(extra(input), (0, expected.into(), String::new()));
}

#[track_caller]
fn assert_fails((status, _, errors): (i32, String, String), place: &str, message: &str) {
    assert!(
        status == 1 && errors.contains(place) && errors.contains(message),
        "{status}: {errors}"
    );
}
