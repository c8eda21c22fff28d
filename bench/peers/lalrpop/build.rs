//! Generates each grammar with tables, with recursive ascent, and with tables but no actions.

use bench_translate::{self as translate, Spec, logos, out, write, write_list};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let parsers = Spec::parsers();
    for spec in &parsers {
        let header = "grammar<'input>(input: &'input str);";
        let modes = [
            ("table", spec.read_grammar(), header.into()),
            ("ascent", spec.read_grammar(), format!("#[recursive_ascent]\n{header}")),
            ("recognise", spec.read_grammar().without_actions(), header.into()),
        ];
        for (mode, grammar, header) in modes {
            let grammar = translate::lalrpop::grammar(&grammar, &header);
            write(&format!("{}_{mode}.lalrpop", spec.name), &grammar);
        }
        write(&format!("{}.tokens.rs", spec.name), &logos::tokens(&spec.read_scanner(), &[]));
    }
    write_list("parsers", &parsers);
    lalrpop::Configuration::new().set_out_dir(out()).process_dir(out())
}
