//! The typed views of random grammars with notation, `[name]`s and `%as`.
//!
//! On any input, the methods of each view must give exactly the children of its node. If a grammar
//! has no conflict, the way in which a sentence was derived is also the oracle for the alternative
//! of each node and the name of each child.

use std::fmt::Write;
use std::process::Command;

use fastrand::Rng;
use parsegen::automata::conflicts::{self, Counts};
use parsegen::automata::parser::{Parser, Sources};
use parsegen::output::rust::{self, Options};
use parsegen::reading::spec;
use shiftwork_common::rust::fill;
use shiftwork_common::{Diagnostics, Severity, Source};
use shiftwork_tests::compile::{STD, Workshop, run};
use shiftwork_tests::{expect_one, generate};

fn with_views() -> Options {
    Options { tree: true, views: true, ..Options::default() }
}

/// Rules with parameters, which have no nodes, and recursion of each kind.
const TEMPLATES: &str = "left(X): X | left(X) X ;\nright(X): X | X right(X) ;\n\
                         nest(X): X | '(' nest(X) ')' ;\n";

enum Term {
    /// A token or a nonterminal, and the number of its `[name]` if it has one.
    Symbol(char, Option<usize>),
    /// A form of notation with `_` for its operand, and how few and how many of that it takes.
    Repeat(&'static str, [usize; 2], Vec<Term>),
    Choice(Vec<Vec<Term>>),
}

/// The alternatives of `s`, `t` and `u`, each with the number of its `%as`.
struct Grammar([Vec<(usize, Vec<Term>)>; 3]);

fn sequence(random: &mut Rng, depth: usize) -> Vec<Term> {
    let forms = [
        ("(_)?", [0, 1]),
        ("(_)?", [0, 1]),
        ("(_)*", [0, 3]),
        ("(_)+", [1, 3]),
        ("separated((_), ',')", [0, 3]),
        ("left((_))", [1, 3]),
        ("right((_))", [1, 3]),
        ("nest((_))", [1, 1]),
    ];
    let term = |random: &mut Rng| match random.usize(..if depth == 0 { 4 } else { 7 }) {
        0..4 => {
            let symbol = random.choice("abcdeabstu".as_bytes()).unwrap();
            Term::Symbol(char::from(*symbol), random.bool().then(|| random.usize(..4)))
        }
        4 => Term::Choice(vec![sequence(random, depth - 1), sequence(random, depth - 1)]),
        _ => {
            let (form, counts) = random.choice(forms).unwrap();
            Term::Repeat(form, counts, sequence(random, depth - 1))
        }
    };
    (0..random.usize(1..=2 + depth / 2)).map(|_| term(random)).collect()
}

fn text(terms: &[Term], suffix: usize) -> String {
    let term = |term: &Term| match term {
        Term::Symbol(symbol, label) => {
            let name =
                if *symbol < 's' { format!("'{symbol}'") } else { format!("{symbol}{suffix}") };
            name + &label.map_or(String::new(), |label| format!("[f{label}]"))
        }
        Term::Repeat(form, _, terms) => form.replace('_', &text(terms, suffix)),
        Term::Choice(choices) => {
            format!("({})", Vec::from_iter(choices.iter().map(|it| text(it, suffix))).join(" | "))
        }
    };
    Vec::from_iter(terms.iter().map(term)).join(" ")
}

impl Grammar {
    fn new(random: &mut Rng) -> Self {
        Self([2, 1, 0].map(|depth| {
            let count = random.usize(1..=3);
            let alternative = |_| {
                let terms =
                    if random.usize(..8) == 0 { Vec::new() } else { sequence(random, depth) };
                (random.usize(..3), terms)
            };
            (0..count).map(alternative).collect()
        }))
    }

    /// Its rules, with `suffix` after the name of each nonterminal.
    fn rules(&self, suffix: usize) -> String {
        let mut rules = String::new();
        for (left, alternatives) in "stu".chars().zip(&self.0) {
            for (name, terms) in alternatives {
                writeln!(rules, "{left}{suffix}: {} %as A{name} ;", text(terms, suffix)).unwrap();
            }
        }
        rules
    }
}

/// A random derivation. It has a line for each nonterminal, in pre-order, with the alternative and
/// then the `[name]` of each child, or `_` for none.
struct Derivation<'a> {
    grammar: &'a Grammar,
    random: &'a mut Rng,
    text: String,
    lines: Vec<String>,
}

impl Derivation<'_> {
    fn nonterminal(&mut self, symbol: char) -> Option<()> {
        let alternatives = &self.grammar.0["stu".find(symbol).unwrap()];
        let (name, terms) = self.random.choice(alternatives).filter(|_| self.lines.len() < 30)?;
        let is_enum = alternatives.iter().any(|other| other.0 != *name);
        self.lines.push(if is_enum { format!("A{name}") } else { String::new() });
        self.terms(terms, self.lines.len() - 1)
    }

    fn terms(&mut self, terms: &[Term], line: usize) -> Option<()> {
        for term in terms {
            match term {
                Term::Symbol(symbol, label) => self.symbol(*symbol, *label, line)?,
                Term::Choice(choices) => {
                    let choice = self.random.choice(choices)?;
                    self.terms(choice, line)?;
                }
                Term::Repeat(form, [least, most], terms) => {
                    let depth = if form.starts_with("nest") { self.random.usize(..3) } else { 0 };
                    (0..depth).try_for_each(|_| self.symbol('(', None, line))?;
                    for index in 0..self.random.usize(*least..=*most) {
                        if index > 0 && form.contains(',') {
                            self.symbol(',', None, line)?;
                        }
                        self.terms(terms, line)?;
                    }
                    (0..depth).try_for_each(|_| self.symbol(')', None, line))?;
                }
            }
        }
        Some(())
    }

    fn symbol(&mut self, symbol: char, label: Option<usize>, line: usize) -> Option<()> {
        self.lines[line] += &label.map_or(" _".into(), |label| format!(" f{label}"));
        if symbol >= 's' {
            return self.nonterminal(symbol);
        }
        self.text.push(symbol);
        Some(())
    }
}

/// The parser of `text`, with nothing inlined. Explaining its conflicts would take too long.
fn parser(text: &str) -> Option<Parser> {
    let sources = Sources { grammar: Source::new("random.y", text), scanner: None };
    let spec = spec::read(&sources.grammar, Default::default(), &mut Diagnostics::default())?;
    let (automaton, _) = conflicts::automaton(&spec, &Default::default()).ok()?;
    Some(Parser::new(&sources, spec, automaton, Default::default()))
}

/// A random grammar in which every rule is useful, and which has conflicts or not.
fn grammar(random: &mut Rng, has_conflicts: bool) -> Grammar {
    let fits = |Parser { spec, automaton, .. }: Parser| {
        let Counts { shift_reduce, reduce_reduce, .. } = Counts::of(&automaton);
        spec.useful.rules().count() == spec.grammar.rule_count()
            && (shift_reduce + reduce_reduce > 0) == has_conflicts
    };
    let text = |grammar: &Grammar| format!("%%\n{}{TEMPLATES}", grammar.rules(0));
    let mut grammars = std::iter::repeat_with(|| Grammar::new(random));
    grammars.find(|grammar| parser(&text(grammar)).is_some_and(fits)).unwrap()
}

/// Writes a visitor that calls every method of every view in the generated `code`.
fn visitor(code: &str) -> String {
    let (mut calls, mut visits) = (String::new(), String::new());
    let between = |line: &str, [start, end]: [&str; 2]| {
        Some(line.split_once(start)?.1.split_once(end)?.0.to_owned())
    };
    for item in code.split("#[derive(Clone, Copy, Debug)]\n").skip(1) {
        let Some(name) = between(item.lines().next().unwrap(), ["pub ", "<N>"]) else { continue };
        let (keyword, name) = name.split_once(' ').unwrap();
        write!(calls, "impl<N: Parent> Show<N> for {name}<N> {{ fn show(self) -> String {{")
            .unwrap();
        if keyword == "enum" {
            let variants = item.lines().filter_map(|line| between(line, ["    Self::", "(view)"]));
            let arm = |it| format!("Self::{it}(view) => \"{it}\".to_owned() + &view.show(),");
            writeln!(calls, "match self {{ {} }} }} }}", String::from_iter(variants.map(arm)))
                .unwrap();
            continue;
        }
        calls += "children(self.node(), vec![";
        for line in item.lines().filter(|line| !line.contains("fn node(")) {
            let Some(method) = between(line, ["pub fn ", "(self)"]) else { continue };
            let result = between(line, ["-> ", " {"]).unwrap();
            let call = format!("self.{method}()");
            let call = if result.contains("yy::") { call } else { format!("[{call}]") };
            let view = result.split([' ', '<']).rev().nth(1).filter(|it| !it.contains([':', '=']));
            let node =
                view.map_or("it".into(), |view| format!("{view}::cast(it.node()).unwrap().node()"));
            write!(calls, "(\"{method}\", {call}.into_iter().map(|it| {node}).collect()),")
                .unwrap();
        }
        calls += "]) } }\n";
    }
    for head in code.lines().filter_map(|line| between(line, ["fn enter_", " {"])) {
        writeln!(visits, "fn enter_{head} {{ self.0.push(view.show()); Walk::Continue }}").unwrap();
    }
    format!("{calls}impl<N: Parent> Visitor<N> for Lines {{\n{visits}}}")
}

#[test]
fn views_of_random_grammars_give_each_child_once_and_by_its_name() {
    let workshop = Workshop::new(&[STD]);
    for mut random in shiftwork_random::seeds(1) {
        // The grammars are joined into one, which is much quicker to compile.
        let (mut starts, mut rules, mut cases) = (Vec::new(), String::new(), String::new());
        for number in 0..18 {
            let has_conflicts = number % 3 == 0;
            let grammar = &grammar(&mut random, has_conflicts);
            starts.push(format!("\"{number}:\" s{number} %as All"));
            rules += &grammar.rules(number);
            if number % 6 == 0 {
                writeln!(rules, "t{number}: 'e' error 'e' ;").unwrap();
            }
            // A repair takes far longer than a parse, so few of the inputs can have errors.
            for round in 0..if has_conflicts { 4 } else { 20 } {
                let mut derivation =
                    Derivation { grammar, random: &mut random, text: String::new(), lines: vec![] };
                let is_known = derivation.nonterminal('s').is_some() && !has_conflicts;
                let Derivation { mut text, lines, .. } = derivation;
                text.truncate(if is_known { usize::MAX } else { 40 });
                writeln!(
                    cases,
                    "{number}:{text}\t{}",
                    if is_known { lines.join("|") } else { "?".into() }
                )
                .unwrap();
                if round >= 2 {
                    continue;
                }
                text.insert(
                    random.usize(..=text.len()),
                    random.choice(['a', 'e', ' ', 'é']).unwrap(),
                );
                text.pop();
                writeln!(cases, "{number}:{text}\t?").unwrap();
            }
        }
        assert!(cases.lines().filter(|case| !case.ends_with('?')).count() > 150);
        let grammar = format!("%%\nall: {} ;\n{rules}{TEMPLATES}", starts.join(" | "));
        let code =
            rust::generate(&parser(&grammar).unwrap(), with_views(), &mut Diagnostics::default())
                .unwrap();
        workshop.write("parser.rs", &code);
        let main = fill(include_str!("views.rs.in"), &[("visitor", &visitor(&code))]);
        let program =
            workshop.build("views", &main, &[]).unwrap_or_else(|errors| panic!("{errors}"));
        let output = run(&mut Command::new(program), cases.as_bytes());
        assert!(output.status.success(), "{grammar}{}", String::from_utf8_lossy(&output.stderr));
    }
}

#[test]
fn views_are_refused_without_a_tree() {
    let diagnostics = generate("%%\ns: 'a' ;", None, Options { tree: false, ..with_views() });
    expect_one(&diagnostics.unwrap_err(), Severity::Error, "", "views need a tree");
}

#[test]
fn a_rule_whose_tables_would_be_huge_is_refused() {
    // Read from the right, each of the last 24 children might be the `'a'` before the list.
    let grammar = format!("%%\nwide: {}'a' ('a' | 'b')* ;", "('a' | 'b') ".repeat(24));
    let diagnostics = generate(&grammar, None, with_views()).unwrap_err();
    expect_one(&diagnostics, Severity::Error, "wide", "too large to have a view");
}
