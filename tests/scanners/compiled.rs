//! Generated Rust, in both styles, in memory and streaming, against the interpreter.

use std::fmt::Write;
use std::process::Command;

use lexgen::Style;
use lexgen::output::rust::Options;
use lexgen::tables::{Fidelity, Tables};
use shiftwork_common::Diagnostics;
use shiftwork_common::rust::fill;
use shiftwork_random::{RandomSpec, language, seeds};
use shiftwork_runtime::__private as runtime;
use shiftwork_tests::compile::{STD, Workshop, run};
use shiftwork_tests::scanner;

use crate::cases::CASES;

/// The interpreter's tokens, as the driver prints them.
fn interpreted<I: runtime::Input + ?Sized>(
    built: &lexgen::automata::scanner::Scanner,
    input: &I,
) -> String {
    let tables = Tables::new(built, Fidelity::Plain);
    let scanning = runtime::Scanning {
        dfa: &tables.borrow(),
        act: &mut lexgen::tables::actions(built, &tables),
    };
    runtime::tokens(scanning, input).fold(String::new(), |mut line, token| {
        let name = |kind| built.vocabulary.terminal(kind).unwrap().to_string();
        let (name, span) = token.map_or_else(
            |error| ("$error".into(), error.span()),
            |token| (name(token.kind), token.span),
        );
        write!(line, "{name}@{}-{} ", span.start, span.end).unwrap();
        line
    })
}

fn agree(runtime_flags: &[&str], jobs: &[(String, Vec<Vec<u8>>)]) {
    let workshop = Workshop::for_scanners(runtime_flags);
    let (mut modules, mut arms, mut requests, mut expected) =
        (String::new(), String::new(), String::new(), Vec::new());
    for (number, (text, inputs)) in jobs.iter().enumerate() {
        let built = scanner(text);
        for (name, style) in [("fast", Style::Fast), ("table", Style::Table)] {
            let code = lexgen::output::rust::generate(
                &built,
                Options { style, ..Options::default() },
                &mut Diagnostics::default(),
            );
            workshop.write(&format!("{name}{number}.rs"), &code.unwrap());
            writeln!(modules, "mod {name}{number};").unwrap();
        }
        let input = if built.bytes { "&bytes[..]" } else { "text()" };
        writeln!(arms, "\"{number}\" => scan!(fast{number}, table{number}, &bytes, {input}),")
            .unwrap();
        for input in inputs {
            writeln!(
                requests,
                "{number} {}",
                input.iter().map(|byte| format!("{byte:02x}")).collect::<String>()
            )
            .unwrap();
            let tokens = if built.bytes {
                interpreted(&built, &input[..])
            } else {
                interpreted(&built, str::from_utf8(input).unwrap())
            };
            expected.push((tokens, text, input.escape_ascii()));
        }
    }
    let driver = fill(include_str!("driver.rs.in"), &[("modules", &modules), ("arms", &arms)]);
    let program =
        workshop.build("driver", &driver, &[]).unwrap_or_else(|errors| panic!("{errors}"));
    let output = run(&mut Command::new(program), requests.as_bytes());
    let mut lines = str::from_utf8(&output.stdout).unwrap().lines();
    for (tokens, text, input) in expected {
        assert_eq!(
            lines.next(),
            Some(&*tokens),
            "{text}\non {input}\n{}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
}

/// Each input also comes cut short, and padded, so that tokens end at and around the end of the
/// input and of a vector.
fn random_jobs(skip: usize, count: u64) -> Vec<(String, Vec<Vec<u8>>)> {
    let job = |mut random: fastrand::Rng| {
        let bytes = random.usize(..3) == 0;
        let spec = RandomSpec::new(&mut random, bytes);
        let mut inputs = Vec::new();
        for input in (0..12).map(|_| spec.input(&mut random)) {
            let cuts =
                (input.len().saturating_sub(3)..input.len()).map(|end| input[..end].to_vec());
            inputs.extend(cuts.filter(|cut| bytes || str::from_utf8(cut).is_ok()));
            inputs.extend(
                [0, 1, 14, 15, 16, 17, 63, 80]
                    .map(|padding| [&input[..], &b"~".repeat(padding)].concat()),
            );
        }
        (spec.text(), inputs)
    };
    seeds(count).skip(skip).map(job).collect()
}

#[test]
fn reported_faults_are_absent_from_generated_scanners() {
    let padded = |(input, _): &(&str, &str)| {
        [input.to_string(), format!("{input}{}", "\n".repeat(20))].map(String::into_bytes)
    };
    let mut jobs: Vec<_> = CASES
        .iter()
        .map(|(spec, runs)| (spec.to_string(), runs.iter().flat_map(padded).collect()))
        .collect();
    let stateful = "%x S\n%%\n^a+ yymore();\nbcd { yyless(2); return B; }\n\\( yy_push_state(S);\n<S>\\) { yy_pop_state(); return CLOSE; }\n<S><<EOF>> OPEN\n<*>.|\\n return yytext[0];\n";
    jobs.push((stateful.into(), vec![b"aabcd\naaaaaaaaaaaaaaaaaaaaaa+a(x)\xc3\xa9 bcd(".into()]));
    let words = "%%\nif IF\nan_overlong_keyword LONG\nL\\\" WIDE\n[_\\p{XID_Start}]\\p{XID_Continue}* NAME\n\\p{Sc}+ MONEY\n\" \" ;\n";
    let text =
        "if ifé éif 变量1€€ a𝒳b 𝒳 ×L\" La\" an_overlong_keyword an_overlong_keyworD жук_if£é";
    jobs.push((
        words.into(),
        text.char_indices()
            .map(|(at, _)| format!("{}{}", &text[at..], &text[..at]).into_bytes())
            .collect(),
    ));
    let texts = "%x C\n%%\n\\\"[^\"]*\\\" STRING\n#.* COMMENT\n\"/*\" BEGIN(C);\n\\n ;\n\
                 <C>[^*]+|\\*+ TEXT\n<C>\\*+\\/ { BEGIN(INITIAL); return CLOSE; }\n";
    let of_length = |length: usize| {
        let text = "é".repeat(length / 2) + &" ".repeat(length % 2);
        format!("\"{text}\"#{text}\n/*{text}**{text}**/\n").repeat(3).into_bytes()
    };
    jobs.push((texts.into(), (0..150).map(of_length).collect()));
    jobs.push(("%%\n-[aé]+ WORD\n".into(), vec!["-aaéaéé".repeat(9).into_bytes()]));
    agree(&[STD], &jobs);
}

#[test]
fn random_scanners_agree_with_the_interpreter() {
    let languages = seeds(8).map(|mut random| language(&mut random));
    agree(&[STD], &[random_jobs(0, 24), languages.collect()].concat());
}

#[test]
fn random_scanners_agree_without_vector_instructions() {
    agree(&[STD, "--cfg=shiftwork_scalar"], &random_jobs(30, 40));
}
