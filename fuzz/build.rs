//! Generates the scanners whose two styles are compared, and the parsers whose documents are edited.

mod subjects;

use std::path::{Path, PathBuf};
use std::{env, fs};

use lexgen::Style;
use lexgen::automata::scanner;
use lexgen::output::rust;
use shiftwork_common::{Diagnostics, Source};

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    // Two are enough to keep a target compiling.
    let count = if env::var_os("CARGO_CFG_FUZZING").is_some() { usize::MAX } else { 2 };
    scanners(&folder, count)?;
    parsers(&folder, count)
}

fn parsers(folder: &Path, count: usize) -> std::io::Result<()> {
    let (mut modules, mut editors) = (String::new(), String::new());
    for (number, (stem, _)) in subjects::PARSERS.iter().take(count).enumerate() {
        let (name, spec) = (format!("tree{number}"), |extension| format!("../{stem}.{extension}"));
        parsegen::Build::new(spec("y")).lexer(spec("l")).tree().module(&name).run();
        modules += &format!("shiftwork_runtime::include_parser!({name});\n");
        editors +=
            &format!("|text, repeats, choices| edit({name}::recover, text, repeats, choices),\n");
    }
    modules += &format!("const PARSERS: usize = {};\n", subjects::PARSERS.len());
    fs::write(
        folder.join("editors.rs"),
        format!("{modules}const EDITORS: &[Editor] = &[\n{editors}];\n"),
    )
}

fn scanners(folder: &Path, count: usize) -> std::io::Result<()> {
    let (mut modules, mut comparisons) = (String::new(), String::new());
    for (number, (text, _)) in subjects::subjects().take(count).enumerate() {
        let diagnostics = &mut Diagnostics::default();
        let scanner = lexgen::reading::spec::read(&Source::new("subject.l", text), diagnostics)
            .and_then(|it| scanner::build(it, Default::default(), Default::default(), diagnostics))
            .unwrap_or_else(|| panic!("{}", diagnostics.render()));
        for (name, style) in [("fast", Style::Fast), ("table", Style::Table)] {
            let options = rust::Options { style, plain: true, ..Default::default() };
            let code = rust::generate(&scanner, options, diagnostics)
                .unwrap_or_else(|| panic!("{}", diagnostics.render()));
            fs::write(folder.join(format!("{name}{number}.scanner.rs")), code)?;
            modules += &format!("shiftwork_runtime::include_scanner!({name}{number});\n");
        }
        let decode = if scanner.bytes { "Vec::from" } else { "String::from_utf8_lossy" };
        comparisons += &format!("comparison!(fast{number}, table{number}, {decode}),\n");
    }
    let code = format!("{modules}const COMPARISONS: &[Comparison] = &[\n{comparisons}];\n");
    fs::write(folder.join("comparisons.rs"), code)
}
