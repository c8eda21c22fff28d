//! Generates today's modules from the pinned specs, and makes a test of each Rust example in the manual.

mod pages;

use std::path::Path;
use std::{env, fs};

use pages::Block;
use parsegen::{Build, Style};

fn main() {
    let with_scanner = |name: &str| {
        Build::new(format!("pinned/specs/{name}.y")).lexer(format!("pinned/specs/{name}.l"))
    };
    lexgen::Build::new("pinned/specs/words.l").run();
    with_scanner("calc").run();
    with_scanner("script").run();
    with_scanner("lists").tree().run();
    Build::new("pinned/specs/pairs.y")
        .recursive_descent()
        .max_depth(50)
        .bytes()
        .style(Style::Table)
        .run();
    second_release();

    println!("cargo::rerun-if-changed=../../docs");
    let folder = env::var_os("OUT_DIR").unwrap();
    let (folder, mut code) = (Path::new(&folder), String::new());
    for page in pages::pages() {
        println!("cargo::rerun-if-changed=../../{}", page.name);
        let blocks = page.blocks();
        code += &modules(&blocks, folder);
        for block in blocks.iter().filter(|block| block.has("rust")) {
            code += &format!(
                "{}fn {}_line_{}() -> Result<(), Box<dyn std::error::Error>> {{\n{}{}Ok(())\n}}\n",
                if block.has("no_run") { "" } else { "#[test]\n" },
                page.name.to_lowercase().replace(['-', '.', '/'], "_"),
                block.line,
                block.text,
                if block.text.contains("fn main()") { "run(main);\n" } else { "" },
            );
        }
    }
    fs::write(folder.join("examples.rs"), code).unwrap();
}

/// Generates from the specs of `pinned2`, with the flags that its `generate` has.
fn second_release() {
    let spec = |file: &str| format!("pinned2/specs/{file}");
    let tables = |file| Build::new(spec(file)).style(Style::Table);
    lexgen::Build::new(spec("marks.l")).run();
    Build::new(spec("fields.y")).lexer(spec("fields.l")).run();
    Build::new(spec("forms.y")).lexer(spec("forms.l")).tree().views().run();
    Build::new(spec("outline.y")).lexer(spec("outline.l")).tree().run();
    tables("gaps.y").lexer(spec("fields.l")).run();
    tables("ledger.y").lexer(spec("fields.l")).run();
    tables("readings.y").max_forest(5000).run();
    tables("tally.y").tree().actions().run();
    tables("tally.y").tree().recursive_descent().bytes().module("tally_descent").run();
}

/// Generates the modules that the Rust of one page names, and gives their declarations.
fn modules(blocks: &[Block<'_>], folder: &Path) -> String {
    // The last block of a name counts. Writing an unchanged one would make cargo run this again.
    let save = |name: String| {
        let block =
            blocks.iter().rfind(|block| block.file().is_some_and(|it| it.ends_with(&name)))?;
        let path = folder.join(name);
        if fs::read_to_string(&path).ok().as_ref() != Some(&block.text) {
            fs::write(&path, &block.text).unwrap();
        }
        Some((path, ["tree", "actions", "views"].map(|flag| block.has(flag))))
    };
    let mut names: Vec<&str> =
        blocks.iter().filter_map(|block| Path::new(block.file()?).file_stem()?.to_str()).collect();
    names.sort_unstable();
    names.dedup();
    let mut code = String::new();
    for name in names {
        if !blocks.iter().any(|it| it.has("rust") && it.text.contains(&format!("{name}::"))) {
            continue;
        }
        match (save(format!("{name}.y")), save(format!("{name}.l"))) {
            (Some((grammar, [tree, actions, views])), scanner) => {
                let build = scanner.iter().fold(Build::new(grammar), |it, spec| it.lexer(&spec.0));
                let build = if actions { build.actions() } else { build };
                let build = if views { build.views() } else { build };
                if tree { build.tree() } else { build }.run();
                code += &format!("shiftwork_runtime::include_parser!({name});\n");
            }
            (None, Some((scanner, ..))) => {
                lexgen::Build::new(scanner).run();
                code += &format!("shiftwork_runtime::include_scanner!({name});\n");
            }
            (None, None) => {}
        }
    }
    code
}
