//! Generates every spec in both styles, through the API that users have.

use std::path::{Path, PathBuf};

use lexgen::Style;

const SCANNERS: &[&str] = &["specs/c_tokens.l", "specs/json.l"];
/// Each grammar has its scanner beside it.
const PARSERS: &[&str] = &["specs/json.y", "specs/calc.y"];

fn main() {
    for spec in SCANNERS {
        lexgen::Build::new(spec).run();
        lexgen::Build::new(renamed(spec, "table")).style(Style::Table).run();
    }
    for grammar in PARSERS {
        let lexer = Path::new(grammar).with_extension("l");
        parsegen::Build::new(grammar).lexer(&lexer).run();
        parsegen::Build::new(renamed(grammar, "table")).lexer(&lexer).style(Style::Table).run();
    }
}

/// A link to `spec` with `_suffix` in its name, since a module is named after its spec. A copy
/// would be newer than the build, and cargo would run this script every time.
fn renamed(spec: &str, suffix: &str) -> PathBuf {
    let spec = Path::new(spec).canonicalize().expect("the spec exists");
    let name = spec.file_name().unwrap().to_string_lossy().replace('.', &format!("_{suffix}."));
    let link = PathBuf::from(std::env::var_os("OUT_DIR").unwrap()).join(name);
    if link.read_link().ok().as_ref() != Some(&spec) {
        std::fs::remove_file(&link).ok();
        std::os::unix::fs::symlink(spec, &link).expect("OUT_DIR is writable");
    }
    link
}
