fn main() {
    lexgen::Build::new("words.l").run();
}
