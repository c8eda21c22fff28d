//! `x?`, `x*`, `x+`, groups, parameterised rules and `%inline`: what they mean and what is said.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use parsegen::automata::conflicts::Options;
use parsegen::automata::inlining;
use parsegen::automata::lr::Method;
use parsegen::reading::spec::{Limits, Spec};
use shiftwork_common::{Diagnostics, Severity, Source};

use crate::mistakes::expect;
use crate::support::{Parse, build, characters, check, parse, read, sizes, try_read};

fn rules(spec: &Spec) -> Vec<String> {
    spec.useful.rules().skip(1).map(|rule| spec.grammar.rule_text(rule)).collect()
}

fn conflicts(spec: &Spec) -> usize {
    let (_, shift_reduce, reduce_reduce) = sizes(spec, Method::Lr1);
    shift_reduce + reduce_reduce
}

/// Writes random notation, and beside it plain rules that mean the same, with all but the loops
/// multiplied out.
struct Writer {
    random: Rng,
    /// The plain name and rules of each loop, by what it repeats.
    loops: BTreeMap<(Vec<String>, Vec<String>), String>,
}

/// Some notation, and the plain sequences that it stands for.
type Both = (String, Vec<String>);

fn product(left: &[String], right: &[String]) -> Vec<String> {
    let join = |a: &String, b: &String| format!("{a} {b}").trim().to_owned();
    left.iter().flat_map(|a| right.iter().map(move |b| join(a, b))).collect()
}

impl Writer {
    fn sequence(&mut self, depth: usize) -> Both {
        let (mut text, mut plain) = self.operand(depth);
        for _ in 0..self.random.usize(..2) {
            let next = self.operand(depth);
            (text, plain) = (format!("{text} {}", next.0), product(&plain, &next.1));
        }
        (text, plain)
    }

    fn repeat(&mut self, item: &[String], separator: &[String]) -> Vec<String> {
        let name = format!("loop{}", self.loops.len());
        vec![self.loops.entry((item.to_vec(), separator.to_vec())).or_insert(name).clone()]
    }

    fn operand(&mut self, depth: usize) -> Both {
        let nothing = || vec![String::new()];
        if depth == 0 || self.random.usize(..3) == 0 {
            let symbol = ["'a'", "'b'", "'c'", "'a'", "'b'", "'c'", "t"][self.random.usize(..7)];
            return (symbol.into(), vec![symbol.into()]);
        }
        let ((x, xs), (y, ys)) = (self.operand(depth - 1), self.sequence(depth - 1));
        match self.random.usize(..8) {
            0 => (format!("{x}?"), [nothing(), xs].concat()),
            1 => (format!("{x}*"), [nothing(), self.repeat(&xs, &nothing())].concat()),
            2 => (format!("{x}+"), self.repeat(&xs, &nothing())),
            3 => (format!("({x} | {y})"), [xs, ys].concat()),
            4 => (format!("swap({x}, {y})"), product(&ys, &xs)),
            5 => (format!("either({x})"), [xs.clone(), product(&xs, &["'c'".into()])].concat()),
            _ => {
                let (mut name, list) = ("separated".to_owned(), self.repeat(&xs, &ys));
                let mut plain = list.clone();
                match self.random.bool() {
                    true => name += "_nonempty",
                    false => plain.extend(nothing()),
                }
                if self.random.bool() {
                    name += "_trailing";
                    plain.extend(product(&list, &ys));
                }
                (format!("{name}({x}, {y})"), plain)
            }
        }
    }

    fn grammars(mut self) -> (String, String) {
        let head = "%token 'a' 'b' 'c'\n%%\n";
        let ((x, xs), (y, ys), (z, zs)) = (self.sequence(2), self.sequence(1), self.sequence(1));
        let notation = format!(
            "{head}s: {x} | {y} ;\nt: 'c' 'c' | 'b' {z} 'a' ;\n\
             %inline swap(A, B): B A ;\n%inline either(X): X 'c'? ;"
        );
        let zs = product(&product(&["'b'".into()], &zs), &["'a'".into()]).join(" | ");
        let mut plain =
            format!("{head}s: {} ;\nt: 'c' 'c' | {zs} ;\n", [xs, ys].concat().join(" | "));
        for ((item, separator), name) in self.loops {
            let longer = product(&product(std::slice::from_ref(&name), &separator), &item);
            plain += &format!("{name}: {} ;\n", [item, longer].concat().join(" | "));
        }
        (notation, plain)
    }
}

/// The sentences of up to four tokens, by the definition.
fn language(spec: &Spec) -> BTreeSet<String> {
    let grammar = &spec.grammar;
    let own = |symbol| grammar.is_terminal(symbol).then(|| grammar.name(symbol)[1..2].to_owned());
    let mut sets: Vec<BTreeSet<String>> =
        grammar.symbols().map(|symbol| own(symbol).into_iter().collect()).collect();
    loop {
        let before: usize = sets.iter().map(BTreeSet::len).sum();
        for rule in grammar.rules().skip(1) {
            let mut texts = BTreeSet::from([String::new()]);
            for part in grammar.right(rule) {
                let pairs =
                    texts.iter().flat_map(|a| sets[part.index()].iter().map(move |b| (a, b)));
                texts = pairs
                    .filter(|(a, b)| a.len() + b.len() <= 4)
                    .map(|(a, b)| a.clone() + b)
                    .collect();
            }
            sets[grammar.left(rule).index()].extend(texts);
        }
        if sets.iter().map(BTreeSet::len).sum::<usize>() == before {
            return sets.swap_remove(grammar.starts()[0].symbol.index());
        }
    }
}

#[test]
fn notation_means_what_it_would_written_out_and_has_no_conflict_of_its_own() {
    let mut inputs = vec![String::new()];
    for index in 0..40 {
        inputs.extend(["a", "b", "c"].map(|token| inputs[index].clone() + token));
    }
    let (mut deterministic, mut unfolded) = (0, 0);
    for seed in 0..500 {
        let (text, plain) =
            Writer { random: Rng::with_seed(seed), loops: BTreeMap::new() }.grammars();
        if plain.len() > 1500 {
            continue;
        }
        let (ours, theirs) = (read(&text), read(&plain));
        let sentences = language(&theirs);
        assert_eq!(language(&ours), sentences, "{text}\n{plain}");
        if conflicts(&theirs) == 0 {
            assert_eq!(conflicts(&ours), 0, "{text}\n{plain}");
            let automaton = build(&ours, Method::Lr1);
            for input in &inputs {
                let parsed = parse(&ours.grammar, &automaton, 0, &characters(&ours, input));
                let is_accepted = matches!(parsed, Parse::Accepted(_));
                assert_eq!(is_accepted, sentences.contains(input), "{input}\n{text}");
            }
            deterministic += 1;
            unfolded += usize::from(conflicts(ours.written()) > 0);
        }
    }
    assert!(deterministic > 100 && unfolded > 20, "{deterministic} {unfolded}");
}

#[test]
fn helpers_are_named_as_written_and_shared() {
    let spec = read("%token A\n%%\ns: A* ';' A*[again] pair(A, (',' A)?) ; pair(X, Y): X '=' Y ;");
    let expected = [
        "s: A* ';' A* pair(A, (',' A)?)",
        "A+: A",
        "A+: A+ A",
        "A*: %empty",
        "A*: A+",
        "(',' A): ',' A",
        "(',' A)?: %empty",
        "(',' A)?: (',' A)",
        "pair(A, (',' A)?): A '=' (',' A)?",
    ];
    assert_eq!(rules(spec.written()), expected);
    assert_eq!(spec.notation.unwrap().range.start, "%token A\n%%\ns: A".len());
    assert!(read("%%\ns: '(' \"*\" { (a + b)? } ;").notation.is_none());
}

#[test]
fn only_what_removes_a_conflict_is_written_out() {
    let spec = read("%%\ns: 'a'? 'b' 'c'? | 'b' 'd' | 'i' s ('e' s)? ;");
    assert_eq!(
        rules(&spec)[..4],
        ["s: 'b' 'c'?", "s: 'a' 'b' 'c'?", "s: 'b' 'd'", "s: 'i' s ('e' s)?"]
    );
    let many = ('a'..='z').map(|token| format!(" '{token}'?")).collect::<String>();
    assert_eq!(read(&format!("%%\ns:{many} ;")).reported_rule_count(), 1 + 2 * 26);
}

#[test]
fn the_advice_on_a_conflict_speaks_of_the_notation_and_works() {
    for (rules, advice, mended) in [
        (
            "s: 'x' | 'i' s ('e' s)? ;",
            "declare `%precedence 'i'` and `%precedence 'e'` below",
            "%precedence 'i'\n%precedence 'e'",
        ),
        ("s: 'x' | s ('+' | '-') s ;", "declare `%left '+' '-'`, with", "%left '+' '-'"),
        ("s: 'x' | s op s ; op: '+' | '-' ;", "`%inline op`", "%left '+' '-'\n%inline op"),
    ] {
        let said = check(&read(&format!("%%\n{rules}")), Options::default()).1.render();
        assert!(said.contains(advice), "{said}");
        assert_eq!(conflicts(&read(&format!("{mended}\n%%\n{rules}"))), 0, "{rules}");
    }
    let said = check(&read("%%\ns: 'x'* 'x'* ;"), Options::default()).1.render();
    assert!(said.contains("`'x'*: %empty •`") && said.contains("where `'x'*` ends"), "{said}");
}

#[test]
fn mistakes_in_notation_are_pointed_at() {
    expect(
        Severity::Error,
        &[
            ("%%\ns: «(»'a' | 'b' ;", "never closed"),
            ("%%\ns: f«(»'a'\nf(X): X ;", "never closed"),
            ("%%\ns: 'a'«)» ;", "write `')'`"),
            ("%%\ns: ('a'«,» 'b') ;", "write `','`"),
            ("%%\ns: 'a' «*» ;", "`item*`"),
            ("%%\ns: 'a'[x]«*» ;", "`item*[name]`"),
            ("%%\ns: {}«?» ;", "write `'?'`"),
            ("%%\ns: «t»('a')* ; t: ;", "put a space"),
            ("%%\ns: «seperated»('a', ',') ;", "did you mean `separated`"),
            ("%%\ns: «separated»('a') ;", "takes 2 arguments, not 1"),
            ("%%\ns: f(«)» ; f(X): X ;", "expected an argument"),
            ("%%\ns: f(s) ; f(X): «X»(s) ;", "the parameter `X` cannot take arguments"),
            ("%%\ns: «f» ('a') ; f(X): X ;", "needs arguments"),
            ("%start «f»\n%%\ns: f('a') ; f(X): X ;", "needs arguments"),
            ("%%\ns: f('a') ; f(X): X ; «f»(Y): Y ;", "other parameters"),
            ("%%\ns: f('a', 'b') ; f(X, «X»): X ;", "given twice"),
            ("%%\ns: 'a' ; f(X): «Y»* ;", "is not a token and has no rules"),
            ("%%\ns: f(s) ; f(X): 'a' %prec «X» ;", "stands for `s`"),
            ("%type <T> f«(»T)\n%%\ns: ;", "without its parameters"),
            ("«%%»\nf(X): X ;", "no rules without parameters"),
            ("%%\ns: 'a' ('b' { «$2» }) ;", "out of range"),
            ("%inline «'a'»\n%%\ns: 'a' ;", "is a token"),
            ("%%\n%inline «s»: 'a' ;", "cannot be `%inline`"),
            ("%%\ns: a ; %inline a: b | 'x' ; %inline b: 'y' «a» ;", "recursive"),
        ],
    );
    expect(
        Severity::Warning,
        &[
            ("%%\ns: 'a' ; «f»(X): X | f(X) X ;", "never used"),
            ("%%\ns: 'a' | f('b') ; «f»(X): f(X) X ;", "`f('b')` derives no sentence"),
        ],
    );
    assert_eq!(try_read("%%\ns: 'a' ; t: ('b' | 'c')* ;").1.len(), 1);
}

#[test]
fn expansion_that_explodes_is_refused_at_its_rule() {
    let nested = |open: &str, close: &str, depth| open.repeat(depth) + "'a'" + &close.repeat(depth);
    let wide = " w".repeat(40);
    let cases = [
        "%%\ns: f('a') ; g(X): X* X+ X? ; «f»(X): X | f(g(X)) ;".to_owned(),
        "%%\ns: f('a') ; «f»(X): X | f(X X) | f(X?) ;".to_owned(),
        format!("%%\ns: t ; «t»: {} ;", nested("(", ")", 100_000)),
        format!("%%\n«s»: {} ;", nested("", "?", 100_000)),
        format!("%type <(X, X, X)> f\n%%\n«s»: {} ; f(X): X ;", nested("f(", ")", 40)),
        format!("%%\ns: «{}» ; %inline w: 'a' | 'b' ;", wide.trim()),
    ];
    for case in &cases {
        expect(Severity::Error, &[(case, "`--max-expansion`")]);
    }
}

#[test]
fn the_limit_can_be_moved() {
    let source = Source::new("a.y", "%%\ns: w w w w w w ; %inline w: 'a' | 'b' ;");
    let within = |expansion| {
        let limits = Limits { expansion, ..Limits::default() };
        inlining::read(&source, limits.into(), &mut Diagnostics::default())
    };
    assert!(within(1000).is_none());
    assert_eq!(within(10_000).unwrap().reported_rule_count(), 64);
}

#[test]
fn no_jumble_of_notation_causes_a_panic() {
    let pieces = [
        " 'a'",
        " 'b'",
        " s",
        " t",
        " X",
        " f(",
        " separated(",
        " (",
        " <u8>(",
        ")",
        ")",
        ")",
        "?",
        "*",
        "+",
        ",",
        " |",
        "[x]",
        " {}",
        " { $1 }",
        " %prec 'a'",
        " error",
        " %as",
    ];
    let mut random = Rng::with_seed(5);
    let mut jumble = || -> String {
        (0..random.usize(..5)).map(|_| pieces[random.usize(..pieces.len())]).collect()
    };
    let mut sound = 0;
    for round in 0..20_000 {
        let inline = ["", "%inline t", "%inline f t"][round % 3];
        let (s, t, f) = (jumble(), jumble(), jumble());
        let text = format!("%token X\n{inline}\n%%\ns: t f(t) |{s} ; t: 'b'{t} ; f(X): X{f} ;");
        let (source, mut diagnostics) = (Source::new("a.y", &text), Diagnostics::default());
        let limits = Limits { expansion: 5000, ..Limits::default() };
        let spec = inlining::read(&source, limits.into(), &mut diagnostics);
        assert_eq!(spec.is_none(), diagnostics.has_errors(), "{text}");
        if let Some(spec) = spec {
            check(&spec, Options::default());
            sound += 1;
        }
    }
    assert!(sound > 500, "{sound}");
}

#[test]
fn only_an_alternative_that_has_a_node_can_be_named() {
    let spec = read("%%\ns: 'a' %as First { } | 'b' { } %as s | 'c' ;");
    let name = |rule| spec.rule(rule).name.as_ref().map(|name| name.text());
    assert!(spec.useful.rules().skip(1).map(name).eq([Some("First"), Some("s"), None]));
    expect(
        Severity::Error,
        &[
            ("%%\ns: ('a' %as «A» | 'b') ;", "a group has no node"),
            ("%%\ns: t ; %inline t: 'a' %as «A» ;", "an `%inline` rule has no node"),
            ("%%\ns: f('a') ; f(X): X %as «A» ;", "a rule with parameters has no node"),
            ("%%\ns: 'a' %as A «%as» B ;", "`%as` is given twice"),
            ("%%\ns: 'a' %as «\"A\"» ;", "a name for the alternative"),
            ("«%as» A\n%%\ns: 'a' ;", "outside a rule"),
        ],
    );
}
