//! The part of a build script's job that talks to cargo.

use std::path::{Path, PathBuf};

use crate::{Diagnostics, Source};

/// Reads a spec, and has cargo run the build script again when it changes.
pub fn read(path: &Path) -> Source {
    println!("cargo::rerun-if-changed={}", path.display());
    match std::fs::read(path) {
        Ok(bytes) => Source::new(path.display().to_string(), bytes),
        Err(error) => fail(&format!(
            "error: cannot read {}: {error}\nhelp: paths start at the folder of Cargo.toml\n",
            path.display()
        )),
    }
}

/// Shows `diagnostics`, and writes `code` where the `include_` macros look for the `kind` of module
/// that `spec` gives. Without code, the build fails.
pub fn finish(spec: &Path, kind: &str, code: Option<String>, diagnostics: &Diagnostics) {
    let Some(code) = code else { fail(&diagnostics.render()) };
    // Cargo hides what a successful script prints, except for lines marked in this way.
    for line in diagnostics.render().lines().filter(|line| !line.is_empty()) {
        println!("cargo::warning={}", line.strip_prefix("warning: ").unwrap_or(line));
    }
    let Some(folder) = std::env::var_os("OUT_DIR") else {
        fail("error: OUT_DIR is not set; `Build::run` is for build scripts\n")
    };
    let module = crate::rust::identifier(&spec.file_stem().unwrap_or_default().to_string_lossy());
    let path = PathBuf::from(folder).join(format!("{module}.{kind}.rs"));
    if let Err(error) = std::fs::write(&path, code) {
        fail(&format!("error: cannot write {}: {error}\n", path.display()));
    }
}

/// Exits rather than panics, so that no backtrace stands between the user and the message.
fn fail(message: &str) -> ! {
    eprint!("{message}");
    std::process::exit(1)
}
