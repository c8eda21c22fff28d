fn main() {
    parsegen::Build::new("calc.y").lexer("calc.l").run();
}
