//! The fast paths of C parsers: chains, which make a run of rules such as `sum: product` one step,
//! and jumps from one reduction to the next. A parser must act as Bison's does, and as ours does
//! without them. The random grammars have levels of precedence.

use std::fmt::Write;

use crate::support::{Site, agree, agree_on, clang_check};

const FRAME: &str = include_str!("../../specs/random.y.in");
const LEVELS: usize = 7;

/// A grammar in which most levels lead to the next by a rule that has no action.
fn grammar(below: &mut impl FnMut(usize) -> usize) -> String {
    let (mut rules, mut number) = (String::new(), 0);
    let mut add = |level: usize, right: String, more: Option<&str>| {
        number += 1;
        let action = more.map(|more| format!("{{ REDUCE({number}, $$, GET($1)); {more} }}"));
        writeln!(rules, "n{level}: {right} {};", action.unwrap_or_default()).unwrap();
    };
    for level in 0..LEVELS {
        let (next, letter) = (level + 1, ["'b'", "'c'", "'d'"][below(3)]);
        add(level, format!("n{next}"), (below(12) == 0).then_some(""));
        let more = Some(["", "", "if (from->steps % 5 == 4) YYERROR;", "yyerrok;"][below(4)]);
        match below(8) {
            0..3 => add(level, format!("n{level} {letter} n{next}"), more),
            3 => add(level, format!("n{next} {letter} n{}", below(LEVELS)), more),
            4 => add(level, format!("n{next} {letter}"), more),
            5 => add(level, format!("n{next} error {letter}"), more),
            // This conflicts with the way through the next level.
            6 => add(level, format!("n{}", LEVELS.min(level + 2)), None),
            _ => {}
        }
    }
    add(LEVELS, "'a'".into(), None);
    add(LEVELS, format!("'b' n{} 'c'", below(3)), Some(""));
    add(LEVELS, format!("'d' n{}", below(LEVELS)), Some(""));
    FRAME.replace("{{YY}}", "YY").replace("{{declarations}}", "").replace("{{rules}}", &rules)
}

/// Random grammars whose parsers have chains under `flags`, taken in turn.
fn cases(flags: &'static [&'static str]) -> impl Iterator<Item = (String, &'static str)> {
    let seeds = shiftwork_random::seeds(flags.len() as u64);
    seeds.zip(flags.iter().cycle()).map(|(mut random, &flags)| {
        let has_chains = |grammar: &String| {
            let site = Site::ours();
            site.write("p.y", grammar);
            site.must(&format!("bison -Wnone {flags} -o p.c p.y; cat p.c")).contains(" YYPG_CHAIN(")
        };
        let mut grammars = (0..20).map(|_| grammar(&mut |end| random.usize(..end)));
        (grammars.find(has_chains).expect("most of these grammars have chains"), flags)
    })
}

#[test]
fn a_parser_with_fast_paths_acts_and_recovers_as_bisons() {
    for (grammar, flags) in cases(&[
        "-Dparse.error=verbose",
        "-Dlr.default-reduction=consistent",
        "-Dapi.push-pull=both -Dlr.type=canonical-lr",
        "-Dparse.lac=full -Dparse.error=detailed",
    ]) {
        let build = format!(
            "bison -Wnone {flags} -o p.c p.y; $CC $STRICT -Wconversion -DYYINITDEPTH=2 p.c; \
             $AS_CXX p.c; {} -std=c99 p.c",
            clang_check()
        );
        let printed = agree_on(&[("p.y", &grammar)], &build, "./a.out", &[b""]);
        assert!(printed.contains("syntax error") && printed.ends_with("done\n"), "{grammar}");
    }
}

#[test]
fn fast_paths_change_nothing_in_a_glr_parser_or_a_trace() {
    for (grammar, flags) in cases(&["--glr", "--glr -Dparse.error=verbose", ""]) {
        let site = Site::ours();
        site.write("p.y", &grammar);
        site.must(&format!(
            "bison -Wnone {flags} -o p.c p.y; cc $STRICT -DYYDEBUG -DTRACES p.c -o with; \
             sed 's/YYPG_IS_TRACING yydebug/YYPG_IS_TRACING 1/' p.c >q.c; \
             if cmp -s p.c q.c; then false; fi; cc -DYYDEBUG -DTRACES q.c -o without"
        ));
        let (with, without) = (site.run("./with", b""), site.run("./without", b""));
        assert!(with.output.ends_with("done\n") && with.errors.contains("Reducing"), "{grammar}");
        assert!(with == without, "{grammar}");
    }
}

#[test]
fn an_action_between_jumps_may_change_the_lookahead_or_leave_early() {
    let inputs: [&[u8]; 7] =
        [b"abaaaba", b"b,b,a", b"cab", b"ea;a$b;", b"fFazb", b"(u)(x)[x][u]", b"a(b;[;b"];
    for flags in ["", "-Dlr.default-reduction=accepting"] {
        let build = format!(
            "bison -Wnone {flags} -o p.c \"$SPECS/lookahead.y\"; \
             $ONLY_OURS grep -q yypg_after_token p.c; $AS_CXX p.c; $CC $STRICT p.c"
        );
        assert!(agree(&build, "./a.out", &inputs).contains("item 40"));
    }
}
