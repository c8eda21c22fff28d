//! Generates the modules.

fn main() {
    parsegen::Build::new("specs/calc.y").lexer("specs/calc.l").run();
    parsegen::Build::new("specs/lists.y").lexer("specs/lists.l").tree().run();
    lexgen::Build::new("specs/words.l").run();
}
