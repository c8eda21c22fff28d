//! Generates the parser, with its scanner.

fn main() {
    parsegen::Build::new("src/json.y").lexer("src/json.l").run();
}
