include!("tokens.rs");
lalrpop_util::lalrpop_mod!(calc);

fn main() {
    let input = std::env::args().nth(1).unwrap_or_default();
    let tokens = logos::Lexer::<Token>::new(&input).spanned();
    let tokens = tokens.map(|(token, span)| Ok((span.start, token?, span.end)));
    println!("{:?}", calc::StartParser::new().parse(&input, tokens));
}
