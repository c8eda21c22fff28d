//! Runs flex, re2c and Bison on every spec, and lists the contestants that they make.
//!
//! Each contestant is one translation unit at `-O2`, so its scanner can be inlined into its
//! caller. A tool that is not installed leaves a `Run::Missing`.

use std::process::Command;

use bench_translate::{Spec, bison, out, re2c, write};

/// A program and its flag, if any.
type Mode = (&'static str, &'static str);

const MODES: [Mode; 5] =
    [("flex", ""), ("flex", "-Cf"), ("re2c", ""), ("re2c", "-b"), ("re2c", "-g")];

fn main() {
    println!("cargo::rerun-if-changed=include");
    let mut build = cc::Build::new();
    build.opt_level(2).pic(false).flag("-fPIE").warnings(false).include("include");
    let mut contestants = String::new();
    for spec in Spec::scanners() {
        // flex has no Unicode classes.
        let unicode = spec.read_scanner().needs_unicode();
        for mode in MODES.into_iter().filter(|&(tool, _)| !(unicode && tool == "flex")) {
            contestants += &contestant(&mut build, &spec, mode, false);
        }
    }
    for spec in Spec::parsers().into_iter().chain([Spec::c11()]) {
        for &mode in &MODES[1..] {
            contestants += &contestant(&mut build, &spec, mode, true);
        }
    }
    if build.get_files().next().is_some() {
        build.compile("contestants");
    }
    write("contestants.rs", &format!("&[\n{contestants}]"));
    write("scopes.rs", &Spec::c11().read_grammar().epilogue);
}

/// Adds a contestant's C file to `build`, and returns its line in the list.
fn contestant(build: &mut cc::Build, spec: &Spec, mode: Mode, parses: bool) -> String {
    let name = format!("{}{}{}", mode.0, mode.1, if parses { "+bison" } else { "" });
    let task = format!("{}.{}", spec.name, if parses { "y" } else { "l" });
    let entry = format!("{name}_{task}").replace(['-', '+', '.'], "_");
    let source = || -> Result<String, &str> {
        let scanner = scanner(spec, mode, &entry)?;
        let (before, driver) = if parses {
            (parser(spec, &entry)?, "parse.h")
        } else {
            let tokens = spec.read_scanner().tokens().join(", ");
            (format!("enum {{ BEFORE_TOKENS = 2, {tokens} }};\n"), "scan.h")
        };
        let head = format!("#define ENTRY {entry}\n#include \"work.h\"\n");
        Ok(format!("{head}{before}{scanner}#include \"{driver}\"\n"))
    };
    let run = match source() {
        Ok(source) => {
            build.file(write(&format!("{entry}.c"), &source));
            format!("linked!({entry})")
        }
        Err(tool) => {
            // A file that does not exist makes cargo ask again at each build.
            println!("cargo::rerun-if-changed={}", out().join("never").display());
            format!("Run::Missing(\"run `apt install {tool}`\")")
        }
    };
    format!("Contestant {{ name: {name:?}, task: {task:?}, run: {run} }},\n")
}

/// Generates a scanner, and returns the lines that include it.
fn scanner(spec: &Spec, (tool, flag): Mode, entry: &str) -> Result<String, &'static str> {
    let (scanner, output) = (spec.read_scanner(), format!("{entry}.scanner.c"));
    if tool == "re2c" {
        write(&format!("{entry}.re"), &re2c::scanner(&scanner));
        run(tool, &[flag, "-o", &output, &format!("{entry}.re")])?;
        return Ok(format!("#include \"{output}\"\n"));
    }
    let options = "%option 8bit batch never-interactive noyywrap nounput noinput";
    let text = format!("{options}\n{}<*>.|\\n return UNMATCHED;\n", scanner.text);
    write(&format!("{entry}.l"), &text);
    run(tool, &[flag, "-P", entry, "-o", &output, &format!("{entry}.l")])?;
    Ok(format!("#include \"{output}\"\n#include \"flex.h\"\n"))
}

/// Generates a parser, and returns the lines that include it after its actions.
fn parser(spec: &Spec, entry: &str) -> Result<String, &'static str> {
    let output = format!("{entry}.parser.c");
    write(&format!("{entry}.y"), &bison::grammar(&spec.read_grammar()));
    run("bison", &["-p", entry, "-o", &output, &format!("{entry}.y")])?;
    let actions = format!("#if __has_include(\"{0}.h\")\n#include \"{0}.h\"\n#endif", spec.name);
    Ok(format!("{actions}\n#include \"{output}\"\n"))
}

/// The error is the name of a tool that is not installed.
fn run(tool: &'static str, arguments: &[&str]) -> Result<(), &'static str> {
    let arguments = arguments.iter().filter(|argument| !argument.is_empty());
    let status = Command::new(tool).args(arguments).current_dir(out()).status().or(Err(tool))?;
    assert!(status.success(), "{tool} failed");
    Ok(())
}
