//! Generates each grammar with its actions and no repair, and JSON and C11 the other way round.

use std::collections::BTreeMap;
use std::error::Error;

use bench_translate::{self as translate, Grammar, Spec, logos, out, write, write_list};
use cfgrammar::yacc::{YaccKind, YaccOriginalActionKind};
use lrpar::{CTParserBuilder, RecoveryKind};

fn main() -> Result<(), Box<dyn Error>> {
    let parsers = Spec::parsers();
    for spec in &parsers {
        generate(&spec.name, spec, spec.read_grammar(), YaccKind::Grmtools, RecoveryKind::None)?;
    }
    write_list("parsers", &parsers);
    for spec in [Spec::c11(), Spec::new("bench/specs/parsers/json.y")] {
        let grammar = spec.read_grammar().without_actions();
        let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
        generate(&format!("{}_repair", spec.name), &spec, grammar, kind, RecoveryKind::CPCTPlus)?;
    }
    Ok(())
}

/// Writes `NAME.rs`: the parser, the tokens, and `number`, which gives lrpar's number for each.
fn generate(
    name: &str,
    spec: &Spec,
    grammar: Grammar,
    kind: YaccKind,
    recovery: RecoveryKind,
) -> Result<(), Box<dyn Error>> {
    let output = out().join(format!("{name}.y.rs"));
    let parser = CTParserBuilder::<lrlex::DefaultLexerTypes>::new()
        .yacckind(kind)
        .recoverer(recovery)
        // It takes a token that only `%prec` names for an unused one.
        .warnings_are_errors(false)
        .show_warnings(false)
        .mod_name("grammar")
        .grammar_path(write(&format!("{name}.y"), &translate::lrpar::grammar(&grammar)))
        .output_path(&output)
        .build()?;
    let mut numbers = BTreeMap::from_iter(parser.token_map());
    numbers.retain(|&token, _| token != "NEGATE");
    let more: &[_] = if spec.name == "c11" { &["TYPEDEF_NAME"] } else { &[] };
    let tokens = logos::tokens(&spec.read_scanner(), more);
    let arms = numbers.iter().map(|(token, number)| format!("Token::{token} => {number},"));
    let number = format!(
        "fn number(token: Token) -> u32 {{ match token {{ {} }} }}",
        String::from_iter(arms)
    );
    write(&format!("{name}.rs"), &format!("include!({output:?});\n{tokens}{number}\n"));
    Ok(())
}
