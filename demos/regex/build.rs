//! Generates the parser, with its scanner.

fn main() {
    parsegen::Build::new("src/regex.y").lexer("src/regex.l").run();
}
