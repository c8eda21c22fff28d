//! Real inputs, from files that the system has installed.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::process;

/// The files in `folder` with this extension, in order of name.
pub fn files(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()));
    let mut paths: Vec<_> = entries?.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    Ok(paths)
}

fn texts(folder: &str, extension: &str, package: &str) -> Result<Vec<String>> {
    let paths = files(folder.as_ref(), extension).unwrap_or_default();
    let texts: Vec<_> = paths.iter().filter_map(|path| fs::read_to_string(path).ok()).collect();
    ensure!(!texts.is_empty(), "{folder} has no .{extension} file; run `apt install {package}`");
    Ok(texts)
}

/// The headers at the top of `/usr/include`, one after another.
pub fn headers() -> Result<String> {
    Ok(texts("/usr/include", "h", "libc6-dev")?.join("\n"))
}

/// The C11 grammar's sample after `cc -E`: mostly the standard and POSIX headers.
pub fn preprocessed() -> Result<String> {
    let mut command = Command::new("cc");
    command.args(["-E", "-P", "-std=gnu11", "-D_GNU_SOURCE", "-DWITHOUT_SHADOWING"]);
    command.arg(bench_translate::repository().join("tests/grammars/c11/sample.c"));
    Ok(String::from_utf8(process::run(&mut command)?.stdout)?)
}

/// The JSON files of the iso-codes package.
pub fn json_files() -> Result<Vec<String>> {
    texts("/usr/share/iso-codes/json", "json", "iso-codes")
}

/// Those files as the elements of one array.
pub fn json() -> Result<String> {
    Ok(format!("[{}]", json_files()?.join(",")))
}

/// The same with no white space between tokens.
pub fn minified_json() -> Result<String> {
    json().map(minify)
}

/// Takes the white space between the tokens out of a JSON text.
pub fn minify(mut text: String) -> String {
    let (mut in_string, mut escaped) = (false, false);
    text.retain(|character| {
        in_string ^= character == '"' && !escaped;
        escaped = character == '\\' && !escaped;
        in_string || !character.is_ascii_whitespace()
    });
    text
}
