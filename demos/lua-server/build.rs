//! Generates a `Document` and its views from the specs of the `lua` demo. Their actions are ignored.

fn main() {
    parsegen::Build::new("../lua/src/lua.y").lexer("../lua/src/lua.l").tree().views().run();
}
