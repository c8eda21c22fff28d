//! Generates the parser, with its scanner.

fn main() {
    parsegen::Build::new("src/list.y").lexer("src/list.l").run();
}
