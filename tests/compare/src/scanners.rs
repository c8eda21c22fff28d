//! Checks that flex counts the same rules in a `.l` file as we do, and that it picks the same rule
//! and length on many inputs.
//!
//! A real spec's actions need the rest of its project. So flex gets the spec's definitions and
//! patterns, each with an action that returns its number. The inputs are walks through our DFA,
//! which reach every state of it, with random bytes mixed in.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use lexgen::automata::scanner::{self, Options, Scanner};
use lexgen::automata::{DEAD, StateId};
use lexgen::model::pattern::Operation;
use lexgen::model::vocabulary::Vocabulary;
use lexgen::reading::spec::Spec;
use lexgen::tables::{Fidelity, Tables};
use shiftwork_common::rust::fill;
use shiftwork_common::{Diagnostics, Severity, Source};
use shiftwork_runtime::__private::{Cut, Outcome, Scanning, tokens};

/// How many inputs go through each state.
const WALKS: usize = 8;

/// How a comparison came out.
pub type Verdict = crate::Verdict<Figures>;

/// The sizes of a spec.
#[derive(Debug)]
pub struct Figures {
    /// Its rules.
    pub rules: usize,
    /// The states of our minimal DFA.
    pub states: usize,
    /// The inputs that were compared.
    pub inputs: usize,
}

/// An input, and the entry of the DFA to match it from.
type Trial = (usize, Vec<u8>);

/// Compares us with flex on the spec at `path`.
pub fn compare(path: &Path) -> Result<Verdict, Box<dyn Error>> {
    let (source, mut diagnostics) =
        (Source::new(path.display().to_string(), std::fs::read(path)?), Diagnostics::default());
    let options = Options { bytes: true, ..Options::default() };
    let spec = lexgen::reading::spec::read(&source, &mut diagnostics);
    let ours = spec
        .and_then(|spec| scanner::build(spec, Vocabulary::default(), options, &mut diagnostics));
    let folder = tempfile::tempdir()?;
    let theirs = flex(&path.canonicalize()?, folder.path())?;

    let reason = || {
        diagnostics
            .iter()
            .find(|it| it.severity == Severity::Error)
            .map(|it| format!("line {}: {}", it.location().line(), it.message))
            .unwrap_or_default()
    };
    let (scanner, rules) = match (ours, theirs) {
        (None, Err(_)) => return Ok(Verdict::Refused(reason())),
        (None, Ok(_)) => return Ok(Verdict::Different(format!("only we refuse it: {}", reason()))),
        (Some(_), Err(reason)) => return Ok(Verdict::OnlyOurs(reason)),
        (Some(scanner), Ok(rules)) => (scanner, rules),
    };
    if scanner.spec.rules.len() != rules {
        return Ok(Verdict::Different(format!(
            "{} rules, where flex has {rules}",
            scanner.spec.rules.len()
        )));
    }
    let trials = trials(&scanner);
    let answers = ask_flex(&scanner.spec, &trials, folder.path())?;
    let figures = Figures { rules, states: scanner.dfa.live_states(), inputs: trials.len() };
    Ok(first_difference(&scanner, &trials, &answers)
        .map_or(Verdict::Same(figures), Verdict::Different))
}

/// Runs flex, and gives its count of rules or its first complaint.
fn flex(spec: &Path, folder: &Path) -> Result<Result<usize, String>, Box<dyn Error>> {
    let output = Command::new("flex")
        .args(["-v", "-w", "-Ca", "-o", "scanner.c"])
        .arg(spec)
        .current_dir(folder)
        .output()?;
    let report = String::from_utf8_lossy(&output.stderr);
    let rules = report.lines().find_map(|line| line.trim().strip_suffix(" rules")?.parse().ok());
    Ok(rules
        .filter(|_| output.status.success())
        .ok_or_else(|| report.lines().next().unwrap_or_default().to_owned()))
}

fn trials(scanner: &Scanner) -> Vec<Trial> {
    let (dfa, mut random) = (&scanner.dfa, Rng::with_seed(0));
    let mut bytes_of = vec![Vec::new(); dfa.width];
    // flex's scanner can loop for ever when it backs up over a zero byte, so no input has one.
    (1..=u8::MAX).for_each(|byte| bytes_of[usize::from(dfa.classes[usize::from(byte)])].push(byte));

    // A shortest way to each state.
    let mut ways: Vec<(StateId, Trial)> = (0..2 * scanner.spec.conditions.len())
        .map(|entry| (dfa.entries[entry], (entry, Vec::new())))
        .collect();
    let (mut seen, mut next) = (vec![false; dfa.accepts.len()], 0);
    while let Some((state, (entry, input))) = ways.get(next).cloned() {
        for (class, &target) in dfa.row(state).iter().enumerate() {
            if !bytes_of[class].is_empty() && !std::mem::replace(&mut seen[target.index()], true) {
                ways.push((target, (entry, [&input[..], &bytes_of[class][..1]].concat())));
            }
        }
        next += 1;
    }

    let mut walk = |(mut state, (entry, mut input)): (StateId, Trial)| {
        for _ in 0..random.usize(1..12) {
            let live: Vec<usize> =
                (0..dfa.width).filter(|&class| dfa.row(state)[class] != DEAD).collect();
            let class = random
                .choice(live)
                .filter(|_| random.usize(..6) > 0)
                .unwrap_or_else(|| random.usize(..dfa.width));
            let byte = random.choice(&bytes_of[class]).copied().unwrap_or(1);
            input.push(byte);
            state = dfa.next(state, byte);
        }
        (entry, input)
    };
    let repeats = WALKS.max(2000 / ways.len());
    ways.iter().flat_map(|way| std::iter::repeat_n(way.clone(), repeats)).map(&mut walk).collect()
}

/// For each trial, flex's rule from 1, or 0 if none matches, and the length of its token.
fn ask_flex(
    spec: &Spec,
    trials: &[Trial],
    folder: &Path,
) -> Result<Vec<[usize; 2]>, Box<dyn Error>> {
    let (mut declarations, mut rules) = (String::new(), String::new());
    for option in
        ["case-insensitive", "posix-compat"].into_iter().filter(|option| spec.options.is_on(option))
    {
        writeln!(declarations, "%option {option}")?;
    }
    for (index, condition) in spec.conditions.iter().enumerate().skip(1) {
        writeln!(declarations, "%{} C{index}", if condition.is_exclusive { 'x' } else { 's' })?;
    }
    for (name, pattern) in spec.definitions.iter() {
        writeln!(declarations, "{name} {}", pattern.text())?;
    }
    for (number, rule) in (1..).zip(spec.rules.iter().filter(|rule| !rule.at_end)) {
        let name = |index: usize| if index == 0 { "INITIAL".into() } else { format!("C{index}") };
        let names: Vec<String> =
            rule.conditions.iter().map(|condition| name(condition.index())).collect();
        let scope = if names.is_empty() { String::new() } else { format!("<{}>", names.join(",")) };
        writeln!(rules, "{scope}{} return {number};", rule.pattern.text())?;
    }
    let oracle =
        fill(include_str!("oracle.l.in"), &[("declarations", &declarations), ("rules", &rules)]);
    std::fs::write(folder.join("oracle.l"), oracle)?;
    flex(Path::new("oracle.l"), folder)??;
    let compiled = Command::new("cc")
        .args(["-w", "scanner.c", "-o", "oracle"])
        .current_dir(folder)
        .output()?;
    compiled
        .status
        .success()
        .then_some(())
        .ok_or_else(|| String::from_utf8_lossy(&compiled.stderr).into_owned())?;

    let mut requests = Vec::new();
    for (entry, input) in trials {
        requests.extend(
            format!("{} {} {}:", entry / 2, entry % 2, input.len())
                .bytes()
                .chain(input.iter().copied()),
        );
    }
    std::fs::write(folder.join("requests"), requests)?;
    let output = Command::new(folder.join("oracle"))
        .stdin(std::fs::File::open(folder.join("requests"))?)
        .output()?;
    let numbers = str::from_utf8(&output.stdout)?
        .split_whitespace()
        .map(str::parse)
        .collect::<Result<Vec<usize>, _>>()?;
    let answers: Vec<[usize; 2]> = numbers.chunks_exact(2).map(|pair| [pair[0], pair[1]]).collect();
    (answers.len() == trials.len())
        .then_some(answers)
        .ok_or_else(|| "flex's scanner stopped early".into())
}

fn first_difference(scanner: &Scanner, trials: &[Trial], answers: &[[usize; 2]]) -> Option<String> {
    // Each rule gives its own number, moved clear of the runtime's.
    const SHIFT: u32 = 10;
    let mut tables = Tables::new(scanner, Fidelity::Plain);
    tables.outcomes =
        (1..=scanner.rules.len() as u32).map(|number| Outcome::Token(number + SHIFT)).collect();
    let starts = tables.starts.clone();
    trials.iter().zip(answers).find_map(|((entry, input), &[rule, length])| {
        tables.starts[0] = [starts[entry / 2][entry % 2]; 2];
        let scanning = Scanning { dfa: &tables.borrow(), act: &mut |_, _| Ok(None) };
        let ours = tokens(scanning, &input[..])
            .next()?
            .map_or([0, 1], |token| [(token.kind - SHIFT) as usize, token.span.end]);
        // flex misplaces the cut where head and context overlap, and lets a head be empty.
        let their_rule = rule.checked_sub(1).map(|index| &scanner.rules[index]);
        let may_differ = their_rule.is_some_and(|it| {
            // To flex, a choice or a count makes a length variable even where it is not.
            let searches = matches!(it.cut, Cut::Search { .. })
                || it.pattern.tail.is_some() && it.location.text().contains(['|', '{']);
            length == 0 || searches && (ours[0] == rule || can_be_empty(&it.pattern.head))
        });
        let condition = &scanner.spec.conditions[entry / 2].name;
        (ours != [rule, length] && !may_differ).then(|| {
            format!(
                "on \"{}\" in {condition}, rule and length {ours:?}, where flex has {:?}",
                input.escape_ascii(),
                [rule, length]
            )
        })
    })
}

fn can_be_empty(operations: &[Operation]) -> bool {
    let mut stack = Vec::new();
    for operation in operations {
        let mut pop = || stack.pop() == Some(true);
        let can = match operation {
            Operation::Empty => true,
            Operation::Bytes(_) | Operation::Characters(_) => false,
            Operation::Concatenate => pop() & pop(),
            Operation::Alternate => pop() | pop(),
            Operation::Plus => pop(),
            Operation::Star | Operation::Optional => pop() | true,
        };
        stack.push(can);
    }
    stack == [true]
}
