//! Recursive-descent parsers of random grammars, compiled, against the LR interpreter.

use std::fmt::Write;
use std::process::Command;

use parsegen::automata::parser::{self, Sources};
use parsegen::output::rust::{Options, generate_descent};
use shiftwork_common::{Diagnostics, Source};
use shiftwork_tests::compile::{STD, Workshop, run};

use crate::compiled::with_actions;
use crate::support::{inputs, interpreter, parse};

/// The module of a grammar that is LL(1).
fn generate(text: &str, options: Options) -> Option<String> {
    let sources = Sources { grammar: Source::new("grammar.y", text), scanner: None };
    let diagnostics = &mut Diagnostics::default();
    let parser = parser::top_down(&sources, Default::default(), diagnostics)?;
    let code = || generate_descent(&parser, options, diagnostics).unwrap();
    parser.automaton.conflicts.is_empty().then(code)
}

#[test]
fn random_parsers_give_the_values_and_errors_of_lr() {
    let workshop = Workshop::new(&[STD]);
    let (mut modules, mut checks, mut expected) = (String::new(), String::new(), String::new());
    let grammars =
        shiftwork_random::grammars(1000).filter(|it| generate(it, Options::default()).is_some());
    let interpreters = grammars.map(|text| (interpreter(&text, None), text));
    let interpreters = interpreters.filter(|it| it.0.parser.spec.reported_rule_count() > 3);
    for (number, (interpreter, text)) in interpreters.take(25).enumerate() {
        let spec = &interpreter.parser.spec;
        let code = generate(&with_actions(spec, &text), Options::default()).unwrap();
        workshop.write(&format!("g{number}.rs"), &code);
        let inputs = inputs(spec, &mut fastrand::Rng::with_seed(number as u64), 40);
        writeln!(modules, "mod g{number};").unwrap();
        writeln!(checks, "for input in {inputs:?} {{ show(g{number}::parse(input)); }}").unwrap();
        for parsed in inputs.iter().map(|input| parse(&interpreter, input)) {
            let error =
                parsed.errors.first().map(|it| (it.span().start, Vec::from_iter(it.expected())));
            writeln!(expected, "{:?}", error.map_or(Ok(&parsed.tree), Err)).unwrap();
        }
    }
    let program = format!(
        "{modules} fn main() {{ {checks} }}
        fn show(result: Result<String, shiftwork_runtime::Error>) {{
            println!(\"{{:?}}\", result.as_ref().map_err(|it| (it.span().start, Vec::from_iter(it.expected()))));
        }}"
    );
    let program =
        workshop.build("random", &program, &[]).unwrap_or_else(|errors| panic!("{errors}"));
    let output = String::from_utf8(run(&mut Command::new(program), b"").stdout).unwrap();
    assert!(expected.matches("Ok(").count() > 100 && expected.matches("Err(").count() > 100);
    assert_eq!(output.lines().count(), expected.lines().count());
    output.lines().zip(expected.lines()).for_each(|(found, expected)| assert_eq!(found, expected));

    // Names that are keywords, or that would collide as functions.
    let grammar = "%%\nfn: (a.b | a_b)* 'z'?; a.b: 'x'; a_b: '(' fn ')' | error;";
    for tree in [false, true] {
        let code = generate(grammar, Options { main: true, tree, ..Options::default() }).unwrap();
        let program =
            workshop.build("program", &code, &[]).unwrap_or_else(|errors| panic!("{errors}"));
        let output = run(&mut Command::new(&program), b"x ( ) z").stdout;
        let tree = "fn\n  a.b\n    'x'\n  a_b\n    '('\n    fn\n    ')'\n  'z'\n";
        assert_eq!(String::from_utf8(output).unwrap(), tree);
        let deep = [[b'('; 30_000], [b')'; 30_000]].concat();
        assert_eq!(run(&mut Command::new(&program), &deep).status.code(), Some(1));
        let raised = run(Command::new(&program).args(["--max-depth", "200000"]), &deep);
        assert_eq!(raised.status.code(), Some(0));
    }

    let code = generate(grammar, Options { tree: true, ..Options::default() }).unwrap();
    workshop.write("edited.rs", &code);
    let program = r#"mod edited;
        fn main() {
            let mut document = edited::Document::new("x (x");
            assert!(document.errors().count() == 1 && document.leaf_at(0).unwrap().is_skipped());
            document.edit(4.., ")");
            assert_eq!(format!("{document:?}"), format!("{:?}", edited::parse("x (x)").unwrap()));
        }"#;
    let program = workshop.build("editor", program, &[]).unwrap_or_else(|it| panic!("{it}"));
    assert!(run(&mut Command::new(program), b"").status.success());
}
