//! Generates LALRPOP's parser, with tables, from our C11 grammar.

use bench_translate::{self as translate, Spec, logos, out, write};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let spec = Spec::c11();
    let grammar = spec.read_grammar();
    let header = "grammar<'input, 'a>(input: &'input str, scopes: &'a RefCell<Scopes<'input>>);";
    let text = translate::lalrpop::grammar(&grammar, header);
    write("c11.lalrpop", &text.replace("scopes.", "scopes.borrow_mut()."));
    write("scopes.rs", &grammar.epilogue);
    write("tokens.rs", &logos::tokens(&spec.read_scanner(), &["TYPEDEF_NAME"]));
    lalrpop::Configuration::new().set_out_dir(out()).process_dir(out())
}
