//! Generates the three modules whose documents are measured.

use parsegen::Build;

fn main() {
    Build::new("../specs/parsers/json.y").lexer("../specs/scanners/json.l").tree().run();
    for name in ["lua", "python"] {
        let spec = |extension: &str| format!("../../demos/{name}/src/{name}.{extension}");
        Build::new(spec("y")).lexer(spec("l")).tree().run();
    }
}
