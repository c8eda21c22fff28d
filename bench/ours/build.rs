//! Generates every spec in both styles, and every grammar as a tree and as a GLR parser too,
//! through the API that users have.

use std::path::Path;

use bench_translate::{Spec, write_list};
use lexgen::Style;

fn main() {
    let (scanners, parsers) = (Spec::scanners(), Spec::parsers());
    for Spec { scanner, .. } in &scanners {
        lexgen::Build::new(scanner).run();
        lexgen::Build::new(scanner).module(name(scanner, "table")).style(Style::Table).run();
    }
    for Spec { grammar, scanner, .. } in parsers.iter().chain([&Spec::c11()]) {
        parsegen::Build::new(grammar).lexer(scanner).run();
        parsegen::Build::new(grammar)
            .module(name(grammar, "table"))
            .lexer(scanner)
            .style(Style::Table)
            .run();
        parsegen::Build::new(grammar).module(name(grammar, "glr")).lexer(scanner).glr().run();
    }
    let Spec { grammar, scanner, .. } = Spec::new("bench/specs/validators/json.y");
    parsegen::Build::new(grammar).module("json_valid").lexer(scanner).run();
    let Spec { grammar, scanner, .. } = Spec::c_glr();
    parsegen::Build::new(grammar).lexer(scanner).run();
    for Spec { grammar, scanner, .. } in &parsers {
        parsegen::Build::new(grammar).module(name(grammar, "tree")).lexer(scanner).tree().run();
    }
    write_list("scanners", &scanners);
    write_list("parsers", &parsers);
}

/// The name of the module for a variant of `spec`, such as `json_table`.
fn name(spec: &Path, variant: &str) -> String {
    format!("{}_{variant}", spec.file_stem().expect("a spec has a name").to_string_lossy())
}
