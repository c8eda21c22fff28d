//! Generates the parser, with its scanner.

fn main() {
    parsegen::Build::new("src/calc.y").lexer("src/calc.l").run();
}
