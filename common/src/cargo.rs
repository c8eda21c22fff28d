//! The part of a build script's job that talks to cargo.

use std::path::{Path, PathBuf};

use crate::{Diagnostics, SizeLimit, Source};

/// Reads a spec, and has cargo run the build script again when it changes.
pub fn read_spec(path: &Path, limit: SizeLimit) -> Source {
    let name = path.display().to_string();
    println!("cargo::rerun-if-changed={name}");
    match std::fs::File::open(path).and_then(|file| limit.read(file)) {
        Ok(bytes) => Source::new(name, bytes),
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => fail(&format!(
            "error: cannot read {name}: {error}\nhelp: paths start at the folder of Cargo.toml\n"
        )),
        Err(error) => fail(&format!("error: cannot read {name}: {error}\n")),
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
    eprint!("{}", with_methods_for_flags(message));
    std::process::exit(1)
}

/// A build script has no command line. Each `--max-…` flag has a method of the same name there.
fn with_methods_for_flags(message: &str) -> String {
    let mut parts = message.split("`--max-");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| {
        let (flag, rest) = part.split_at(part.find('`').unwrap_or(0));
        format!("{text}`Build::max_{}{rest}", flag.replace('-', "_"))
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_refusal_names_the_method_that_raises_its_limit() {
        let message = super::with_methods_for_flags("raise it with `--max-dfa-states`, by-and-by");
        assert_eq!(message, "raise it with `Build::max_dfa_states`, by-and-by");
    }
}
