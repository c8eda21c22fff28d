//! Generates every spec in both styles, and every grammar as a tree too, through the API that
//! users have.

use std::path::{Path, PathBuf};

use bench_translate::{Spec, out, write_list};
use lexgen::Style;

fn main() {
    let (scanners, parsers) = (Spec::scanners(), Spec::parsers());
    for Spec { scanner, .. } in &scanners {
        lexgen::Build::new(scanner).run();
        lexgen::Build::new(renamed(scanner, "table")).style(Style::Table).run();
    }
    for Spec { grammar, scanner, .. } in parsers.iter().chain([&Spec::c11()]) {
        parsegen::Build::new(grammar).lexer(scanner).run();
        parsegen::Build::new(renamed(grammar, "table")).lexer(scanner).style(Style::Table).run();
    }
    for Spec { grammar, scanner, .. } in &parsers {
        parsegen::Build::new(renamed(grammar, "tree")).lexer(scanner).tree().run();
    }
    write_list("scanners", &scanners);
    write_list("parsers", &parsers);
}

/// A link to `spec` with `_suffix` in its name, since a module is named after its spec. A copy
/// would be newer than the build, and cargo would run this script every time.
fn renamed(spec: &Path, suffix: &str) -> PathBuf {
    let name = spec.file_name().unwrap().to_string_lossy().replace('.', &format!("_{suffix}."));
    let link = out().join(name);
    if link.read_link().ok().as_deref() != Some(spec) {
        std::fs::remove_file(&link).ok();
        std::os::unix::fs::symlink(spec, &link).expect("OUT_DIR is writable");
    }
    link
}
