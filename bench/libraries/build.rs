//! Generates our two parsers of JSON. Those of Python and Lua come from the demos.

use parsegen::Build;

fn main() {
    Build::new("../specs/values/json.y").lexer("../specs/values/json.l").run();
    Build::new("../specs/validators/json.y")
        .lexer("../specs/scanners/json.l")
        .module("json_valid")
        .run();
}
