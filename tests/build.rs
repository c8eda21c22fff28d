//! Generates the modules of the `generated` suite, as a user's build script would.

use parsegen::Build;

fn main() {
    lexgen::Build::new("generated/specs/layout.l").run();
    lexgen::Build::new("generated/specs/reporting.l").run();
    lexgen::Build::new("generated/specs/blocks.l").module("indented").run();
    for name in [
        "values",
        "steering",
        "owned",
        "typedefs",
        "notation",
        "rust_code",
        "placeholders",
        "blocks",
        "soft",
        "held",
    ] {
        Build::new(format!("generated/specs/{name}.y"))
            .lexer(format!("generated/specs/{name}.l"))
            .run();
    }
    Build::new("generated/specs/missing.y").lexer("generated/specs/owned.l").run();
    Build::new("generated/specs/general.y").lexer("generated/specs/owned.l").run();
    Build::new("grammars/c11/c11.y").lexer("grammars/c11/c11.l").run();
    let both = |stem: &str| Build::new(format!("{stem}.y")).lexer(format!("{stem}.l"));
    both("grammars/c11/c11").tree().actions().module("c11_tree").run();
    both("generated/specs/placeholders").tree().actions().module("placeholders_tree").run();
    both("generated/specs/generic").run();
    both("generated/specs/generic").tree().actions().module("generic_tree").run();
    both("generated/specs/generic").recursive_descent().module("generic_descent").run();
    Build::new("generated/specs/calculator.y")
        .lexer("generated/specs/calculator.l")
        .recursive_descent()
        .max_depth(500)
        .run();
    let calculator = both("generated/specs/calculator").recursive_descent();
    calculator.tree().actions().views().module("calculator_views").run();
    let combined = |name: &str| {
        Build::new(format!("generated/specs/{name}.y")).lexer("generated/specs/combined.l")
    };
    combined("combined").tree().views().run();
    combined("combined_reader").run();
    combined("combined_split").run();
    Build::new("generated/specs/viewed.y").tree().views().run();
    Build::new("generated/specs/lines.y").run();
    Build::new("generated/specs/lines.y").tree().module("lines_tree").run();
    let with_scanner = |name: &str| {
        Build::new(format!("generated/specs/{name}.y")).lexer(format!("generated/specs/{name}.l"))
    };
    with_scanner("records").run();
    with_scanner("delimited").run();
    with_scanner("delimited").tree().module("delimited_tree").run();
    with_scanner("steering").tree().module("steering_tree").run();
    Build::new("generated/specs/unusual.y").lexer("generated/specs/unusual.l").tree().run();
    Build::new("generated/specs/checked.y").lexer("generated/specs/lists.l").tree().actions().run();
    for name in ["json", "lua", "python"] {
        let spec = |extension: &str| format!("../demos/{name}/src/{name}.{extension}");
        Build::new(spec("y")).lexer(spec("l")).tree().views().run();
    }
    lexgen::Build::new("generated/specs/counted.l").run();
    lexgen::Build::new("generated/specs/peeking.l").run();
    Build::new("generated/specs/names.y").tree().run();
    Build::new("generated/specs/binary.y").style(parsegen::Style::Table).run();
    Build::new("generated/specs/lists.y").lexer("generated/specs/lists.l").tree().run();
}
