//! Generated parsers that need a compiler of their own: random ones, `no_std`, and bad Rust.

use std::fmt::Write;
use std::process::Command;

use parsegen::Method;
use parsegen::output::rust::Options;
use parsegen::tables::Layout;
use shiftwork_common::rust::fill;
use shiftwork_random::grammars;
use shiftwork_tests::compile::{OPTIMISED, STD, Workshop, run};
use shiftwork_tests::generate;

use crate::support::{inputs, parse, try_interpreter};

/// The grammar with actions that write its tree as `support::parse` does.
pub fn with_actions(spec: &parsegen::reading::spec::Spec, text: &str) -> String {
    let grammar = &spec.grammar;
    let declarations = &text[..text.find("%%").unwrap()];
    let mut typed = format!("{declarations}%start s\n%define api.value.type {{String}}\n%%\n")
        .replacen("%start s t\n%start s", "%start s t", 1);
    for rule in grammar
        .rules()
        .filter(|&rule| !grammar.is_start_rule(rule) && spec.rule(rule).mid_rule.is_none())
    {
        let (left, right) = (grammar.name(grammar.left(rule)), grammar.right(rule));
        let is_shown = |position: &usize| !spec.symbol(right[*position]).is_mid_rule;
        let symbols: Vec<&str> = (0..right.len())
            .map(|at| if is_shown(&at) { grammar.name(right[at]) } else { "{}" })
            .collect();
        let values: Vec<String> =
            (0..right.len()).filter(is_shown).map(|at| format!(", ${}", at + 1)).collect();
        let precedence = spec
            .rule(rule)
            .precedence_location
            .as_ref()
            .map_or(String::new(), |it| format!("%prec {}", it.text()));
        let holes = vec!["{}"; values.len()].join(" ");
        writeln!(
            typed,
            "{left}: {} {precedence} {{ format!(\"{left}[{holes}]\"{}) }} ;",
            symbols.join(" "),
            values.concat()
        )
        .unwrap();
    }
    typed
}

#[test]
fn random_parsers_agree_with_the_interpreter() {
    let workshop = Workshop::new(&[STD, OPTIMISED]);
    let (mut arms, mut modules, mut requests, mut expected) =
        (String::new(), String::new(), String::new(), Vec::new());
    for (number, text) in grammars(50).enumerate() {
        let Some(interpreter) = try_interpreter(&text, None, Method::Lr1, Layout::Textbook).0
        else {
            continue;
        };
        let typed = with_actions(&interpreter.parser.spec, &text);
        let code = generate(&typed, None, Options::default())
            .unwrap_or_else(|it| panic!("{}", it.render()));
        workshop.write(&format!("g{number}.rs"), &code);
        writeln!(modules, "mod g{number};").unwrap();
        writeln!(arms, "\"{number}\" => check!(g{number}, input),").unwrap();
        for input in
            inputs(&interpreter.parser.spec, &mut fastrand::Rng::with_seed(number as u64), 60)
        {
            writeln!(requests, "{number} {input}").unwrap();
            let parsed = parse(&interpreter, &input);
            let error = parsed
                .errors
                .first()
                .map(|it| format!("{} {:?}", it.span().start, it.expected().collect::<Vec<_>>()));
            expected.push((error.unwrap_or(parsed.tree), input, typed.clone()));
        }
    }
    let driver = fill(include_str!("driver.rs.in"), &[("modules", &modules), ("arms", &arms)]);
    let program =
        workshop.build("driver", &driver, &[]).unwrap_or_else(|errors| panic!("{errors}"));
    let output = run(&mut Command::new(program), requests.as_bytes());
    let mut lines = str::from_utf8(&output.stdout).unwrap().lines();
    for (line, input, text) in expected {
        assert_eq!(
            lines.next(),
            Some(&*line),
            "{input:?}\n{text}\n{}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
}

const GRAMMAR: &str = "%token <u32> NUMBER\n%type <u32> sum\n%%\nsum: NUMBER\n   | sum '+' NUMBER {\n       $1 + $3\n     } ;\n";
const SCANNER: &str =
    "%%\n[0-9]+ NUMBER\n0x[0-9]+ { return NUMBER(u32::from_str_radix(&yytext[2..], 16)?); }\n";

#[test]
fn generated_code_and_the_runtime_need_no_std() {
    let workshop = Workshop::new(&[]);
    for (name, tree) in [("typed.rs", false), ("tree.rs", true)] {
        workshop.write(
            name,
            &generate(GRAMMAR, Some(SCANNER), Options { tree, ..Options::default() }).unwrap(),
        );
    }
    let library = "//! A library.\n#![no_std]\n#![forbid(unsafe_code)]\n#![deny(missing_docs)]\n/// As a file.\npub mod typed;\n/// Included.\npub mod tree { include!(\"tree.rs\"); }\n";
    for edition in ["--edition=2018", "--edition=2024"] {
        assert_eq!(workshop.build("library", library, &["--crate-type=rlib", edition]).err(), None);
    }
}

#[test]
fn no_name_breaks_or_alters_the_generated_code() {
    let grammar = r#"%{
        #[allow(dead_code)] struct Option; #[allow(dead_code)] struct Vec; #[allow(dead_code)] struct Box;
        #[allow(dead_code)] enum Result {} #[allow(dead_code)] struct Ok; #[allow(dead_code)] struct Some;
        #[allow(dead_code)] const MAX_DEPTH: &str = "";
        %}
        %token <u8> Ok Err Some Self self type name NAME
        %token None Option Kind Token Error EndOfInput Skipped Parser ALL crate _
        %type <u8> fn Result a.b a_b
        %start fn a.b a_b
        %parse-param {actions: u8} {parser: u8} {span: u8}
        %%
        fn: Result (None | Option | Kind | Token | Error | EndOfInput | Skipped)* "*/" '"' "{{x}}" '\\'
            Parser? ALL crate _ { $1 + actions + parser + span } ;
        Result: Ok[match] Err Some Self self type name NAME { $match + $2 + $3 + $4 + $5 + $6 + $7 + $8 } ;
        a.b: "error" { 1 } ; a_b: "Error" { 2 } ;"#;
    let scanner = "%%\n\" \" ;\n1 Ok\n2 Err\n3 Some\n4 Self\n5 self\n6 type\n7 name\n8 NAME\nn None\n\
        o Option\nk Kind\nt Token\ne Error\ni EndOfInput\ns Skipped\np Parser\na ALL\nc crate\nu _\n";
    let workshop = Workshop::new(&[STD]);
    let options = Options { main: true, max_depth: Some(12), ..Options::default() };
    workshop.write("names.rs", &generate(grammar, Some(scanner), options).unwrap());
    let program = r###"mod names;
        fn main() {
            let sum = names::parse(r##"12345678 n o k t e i s */ " {{x}} \ p a c u"##, 10, 20, 30);
            let (first, second) = (names::parse_a_b_2("error", 0, 0, 0), names::parse_a_b("Error", 0, 0, 0));
            let shallow = names::parser("12345678", 0, 0, 0).max_depth(3).parse();
            print!("{sum:?} {first:?} {second:?} {:?}", shallow.unwrap_err().span());
        }"###;
    let program = workshop.build("main", program, &[]).unwrap_or_else(|errors| panic!("{errors}"));
    let output = run(&mut Command::new(program), b"").stdout;
    assert_eq!(String::from_utf8(output).unwrap(), "Ok(96) Ok(1) Ok(2) 3..4");
}

#[test]
fn a_prologue_s_inner_attribute_applies_to_the_module() {
    let grammar = "%{\n//! Sums.\n#![allow(dead_code)]\nfn unused() {}\n%}\n%%\n\
        s: 'x' { return Err(\"no\"); } ;";
    let workshop = Workshop::new(&[]);
    workshop.write("sums.rs", &generate(grammar, None, Options::default()).unwrap());
    let flags = ["--crate-type=rlib", "--emit=metadata"];
    assert_eq!(workshop.build("library", "#![no_std]\npub mod sums;", &flags).err(), None);
}

#[test]
fn an_action_is_not_given_a_parameter_that_only_its_comments_and_strings_name() {
    // The parameter is not `Copy`, so passing it would not compile.
    let grammar = "%{\npub struct Note(pub u8);\nstruct Pad { note: u8 }\n%}\n\
        %parse-param {note: Note}\n%%\n\
        s: 'x' { let (notes, pad) = (\"a note\", pad()); /* note */ _ = (notes, pad.note); } ;\n\
        %%\nfn pad() -> Pad { Pad { note: 0 } }";
    let code = generate(grammar, None, Options::default()).unwrap();
    let flags = ["--crate-type=rlib", "--emit=metadata"];
    assert_eq!(Workshop::new(&[]).build("notes", &code, &flags).err(), None);
}

#[test]
fn rustc_shows_the_line_of_the_spec_beside_a_type_error() {
    let workshop = Workshop::new(&[]);
    for (grammar, scanner, place) in [
        (GRAMMAR.replace("$1 + $3", "$1 + \"one\""), SCANNER.to_owned(), "// grammar.y:6"),
        (GRAMMAR.replace("$1 + $3", "'x'"), SCANNER.to_owned(), "// grammar.y:6"),
        (
            GRAMMAR.replace("<u32> sum", "<u64> sum").replace("$1 + $3", "1"),
            SCANNER.to_owned(),
            "// grammar.y:4",
        ),
        (
            GRAMMAR.replace("<u32> sum", "<Unknown> sum").replace("$1 + $3", "$1"),
            SCANNER.to_owned(),
            "// grammar.y:2",
        ),
        (GRAMMAR.to_owned(), SCANNER.replace("16)?", "16)"), "// spec.l:3"),
        (
            GRAMMAR
                .replace("<u32> NUMBER", "<Vec<u8>> NUMBER")
                .replace("$1 + $3", "1")
                .replace("sum: NUMBER", "sum:{1}"),
            "%%\n[0-9]+ NUMBER\n".to_owned(),
            "// spec.l:2",
        ),
    ] {
        let code = generate(&grammar, Some(&scanner), Options::default()).unwrap();
        let errors =
            workshop.build("broken", &code, &["--crate-type=rlib", "--emit=metadata"]).unwrap_err();
        let first = errors.split("\nerror").next().unwrap();
        assert!(first.contains(place), "{errors}");
    }
}

#[test]
fn code_from_another_version_is_refused_at_compile_time() {
    let code = generate(GRAMMAR, Some(SCANNER), Options::default()).unwrap().replacen(
        "require_format(",
        "require_format(1000 + ",
        1,
    );
    let errors = Workshop::new(&[]).build("old", &code, &["--crate-type=rlib"]).unwrap_err();
    assert!(errors.contains("generated for another version"), "{errors}");
}

#[test]
fn scanning_allocates_nothing_and_a_stream_holds_one_token() {
    let workshop = Workshop::for_scanners(&[STD, "-O"]);
    let scanner =
        shiftwork_tests::scanner(&include_str!("../grammars/c_tokens.l").replace("8bit", ""));
    workshop.write(
        "tokens.rs",
        &lexgen::output::rust::generate(&scanner, Default::default(), &mut Default::default())
            .unwrap(),
    );
    let program = workshop
        .build("counting", include_str!("counting.rs.in"), &["-O"])
        .unwrap_or_else(|errors| panic!("{errors}"));
    let output = run(&mut Command::new(program), b"");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
