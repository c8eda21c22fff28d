//! Compiled states against the driver. Each grammar is generated in both styles, and the two modules
//! must give the same result, run the same actions in the same order, and drop every value once.

use std::fmt::Write;
use std::process::Command;

use fastrand::Rng;
use lexgen::Style;
use parsegen::Method;
use parsegen::output::rust::Options;
use parsegen::reading::spec::Spec;
use parsegen::tables::Layout;
use shiftwork_common::rust::fill;
use shiftwork_random::grammars;
use shiftwork_tests::compile::{STD, Workshop, run};
use shiftwork_tests::generate;

use crate::support::{inputs, try_interpreter};

/// A grammar, its scanner if it has one, and some inputs.
type Subject = (String, Option<&'static str>, Vec<String>);

/// The grammar `text` with values of two types and none, and with actions that log what they see.
/// Some rules of one symbol get no action, and some actions fail.
fn decorated(spec: &Spec, text: &str, random: &mut Rng) -> String {
    let (grammar, declarations) = (&spec.grammar, &text[..text.find("%%").unwrap()]);
    let kinds = Vec::from_iter(grammar.symbols().map(|_| ["A", "A", "B", ""][random.usize(..4)]));
    let is_plain = |symbol| grammar.is_terminal(symbol) || spec.symbol(symbol).is_mid_rule;
    let kind = |symbol| if is_plain(symbol) { "" } else { kinds[symbol.index()] };
    let mut head = format!("%{{\nuse crate::*;\n%}}\n{declarations}");
    head += ["", "%glr-parser\n"][usize::from(random.usize(..3) == 0)];
    let (mut rules, mut typed) = (String::new(), Vec::new());
    for rule in grammar.rules().filter(|&it| !grammar.is_start_rule(it)) {
        let (left, right) = (grammar.left(rule), grammar.right(rule));
        if spec.rule(rule).mid_rule.is_some() {
            continue;
        }
        if !kind(left).is_empty() && !typed.contains(&left) {
            typed.push(left);
            writeln!(head, "%type <{}> {}", kind(left), grammar.name(left)).unwrap();
        }
        let (mut body, mut seen) = (String::new(), "@$".to_owned());
        for (position, &symbol) in (1..).zip(right) {
            if spec.symbol(symbol).is_mid_rule {
                write!(body, " {{ log(({seen},)); }}").unwrap();
                continue;
            }
            write!(body, " {}", grammar.name(symbol)).unwrap();
            write!(seen, ", @{position}").unwrap();
            if grammar.is_terminal(symbol) || !kind(symbol).is_empty() {
                write!(seen, ", &${position}").unwrap();
            }
        }
        if let Some(token) = &spec.rule(rule).precedence_location {
            write!(body, " %prec {}", token.text()).unwrap();
        }
        let call = format!("log(({}, {seen}))", rule.index());
        let check = if random.usize(..6) == 0 { "may_fail()?;" } else { "" };
        match kind(left) {
            own if matches!(right, [only] if kind(*only) == own) && random.usize(..4) > 0 => {}
            "" => write!(body, " {{ {call}; {check} }}").unwrap(),
            own => write!(body, " {{ {check} {own}::new({call}) }}").unwrap(),
        }
        writeln!(rules, "{}:{body} ;", grammar.name(left)).unwrap();
    }
    if random.usize(..5) == 0 {
        rules += "s: error 'a' { unreachable!() } ;\n";
    }
    format!("{head}%%\n{rules}")
}

/// Its loop of left recursion has two ways in, so the code for one state stands inside a copy of itself.
const ENTERED_TWICE: &str = "%%\ns: a ';' ;\na: d 'e' | b 'f' ;\nb: c 'g' ;\nc: 'h' | 'i' | b 'j' ;\n\
    d: 'k' | 'l' | d 'm' | a 'n' | c 'o' ;";

fn random_subjects() -> Vec<Subject> {
    let subject = |(seed, text): (u64, String)| {
        let interpreter = try_interpreter(&text, None, Method::Lr1, Layout::Textbook).0?;
        let (spec, random) = (&interpreter.parser.spec, &mut Rng::with_seed(seed));
        Some((decorated(spec, &text, random), None, inputs(spec, random, 60)))
    };
    (0..).zip(grammars(30).chain([ENTERED_TWICE.into()])).filter_map(subject).collect()
}

/// It has what random grammars lack: levels of precedence, typed, soft and reclassified tokens, start
/// conditions, `yyclearin`, and inputs that outgrow the native stack.
const LANGUAGE: &str = "%{\nuse crate::*;\n%}\n%token <u8> NUMBER\n%token NAME LET WORD\n%soft LET\n\
    %type <A> all item sum product power unary atom\n%type <B> list\n%%\n\
    all: %empty { A::new(0) } | all item ';' { A::new(log((&$1, &$2, @$))) } | all error ';' ;\n\
    item: sum | LET NAME '=' sum { A::new(log(($2, &$4))) } | '!' { yyclearin; } '!' { A::new(1) }\n\
        | '~' { yyclearin; A::new(2) } | '~' '!' { A::new(3) }\n\
        | '<' { BEGIN(RAW); } WORD { A::new(log($3)) } ;\n\
    sum: product | sum '+' product { A::new(log((&$1, &$3, @$))) } ;\n\
    product: power | product '*' power { A::new(log((&$1, &$3))) } ;\n\
    power: unary | unary '^' power { A::new(log((&$1, &$3))) } ;\n\
    unary: atom | '-' unary { $2 } ;\n\
    atom: NUMBER { A::new(log($1)) } | NAME { A::new(log($1)) } | '(' sum ')' { $2 }\n\
        | '[' list ']' { A::new(log((&$2, @2))) } ;\n\
    list: %empty { B::new(0) } | sum ',' list { B::new(log((&$1, &$3))) } ;";
const SCANNER: &str = "%x RAW\n%%\n\" \"+ ;\n[0-9]+ NUMBER\nlet LET\n[a-z]+ NAME\n\
    <RAW>[^;]+ { BEGIN(INITIAL); return WORD; }\n";

fn language_subjects() -> Vec<Subject> {
    let mut random = Rng::with_seed(1);
    let pieces = [
        "1+2*x^3^4;",
        "let let = [1, (2), [],];",
        "-(let*7);",
        "!!;",
        "~1;",
        "<(1 +;",
        "999;",
        "(",
        ")",
        "[",
        "1,",
        "+",
        ";",
        "? ",
    ];
    let mut text = |_| {
        let (count, kinds) = (random.usize(..8), [3, 7, pieces.len()][random.usize(..3)]);
        String::from_iter((0..count).map(|_| pieces[random.usize(..kinds)]))
    };
    let mut inputs = Vec::from_iter((0..200).map(&mut text));
    inputs.push("!!; 1+2; ~1;".into());
    for (before, after) in [("1+2*(", ")^3"), ("[x,", ",]"), ("2^", ""), ("-", "")] {
        let nested = format!("{}1{}", before.repeat(1500), after.repeat(1500));
        inputs.extend([format!("{nested}; 1+2;"), format!("{nested});")]);
    }
    let reclassified = "%reclassify NAME { if is_late() { LET } else { NAME } }\n";
    let variants = ["%soft LET\n", "", reclassified].map(|it| LANGUAGE.replace("%soft LET\n", it));
    variants.into_iter().map(|grammar| (grammar, Some(SCANNER), inputs.clone())).collect()
}

#[test]
fn compiled_states_do_what_the_driver_does() {
    let workshop = Workshop::new(&[STD]);
    let (mut modules, mut arms, mut requests) = (String::new(), String::new(), String::new());
    let (subjects, mut compiled) = ([random_subjects(), language_subjects()].concat(), 0);
    for (number, (grammar, scanner, inputs)) in subjects.iter().enumerate() {
        let code = |style| {
            generate(grammar, *scanner, Options { style, ..Options::default() })
                .unwrap_or_else(|it| panic!("{}", it.render()))
        };
        let (fast, plain) = (code(Style::default()), code(Style::Table));
        assert!(!plain.contains("IS_COMPILED"));
        if !fast.contains("IS_COMPILED") {
            assert!(scanner.is_none(), "only a grammar that may loop keeps to its tables");
            continue;
        }
        compiled += 1;
        workshop.write(&format!("fast{number}.rs"), &fast);
        workshop.write(&format!("plain{number}.rs"), &plain);
        writeln!(modules, "mod fast{number}; mod plain{number};").unwrap();
        writeln!(arms, "\"{number}\" => check!(fast{number}, plain{number}, input),").unwrap();
        inputs.iter().for_each(|input| writeln!(requests, "{number} {input}").unwrap());
    }
    assert!(2 * compiled > subjects.len());
    let program = fill(include_str!("states.rs.in"), &[("modules", &modules), ("arms", &arms)]);
    let program = workshop.build("states", &program, &[]).unwrap_or_else(|it| panic!("{it}"));
    let output = run(&mut Command::new(program), requests.as_bytes());
    let done = str::from_utf8(&output.stdout).unwrap().lines().count();
    if let Some(request) = requests.lines().nth(done) {
        let grammar = &subjects[request.split(' ').next().unwrap().parse::<usize>().unwrap()].0;
        panic!("{request:.200}\n{grammar}\n{:.3000}", String::from_utf8_lossy(&output.stderr));
    }
}
