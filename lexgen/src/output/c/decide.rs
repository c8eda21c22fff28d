//! Decides all that the C or C++ file of a scanner is to hold, and reports what it cannot hold.

use std::collections::BTreeSet;

use shiftwork_common::code::Language;
use shiftwork_common::{Diagnostics, for_each_component};
use shiftwork_runtime::__private::{Cut, Outcome};

use super::cases::{self, Case, LooseCode};
use super::features::{self, Features};
use super::interface::{self, Accessor};
use super::names::Lacking;
use super::state::{self, Variable};
use crate::automata::scanner::Scanner;
use crate::automata::shortcut::{self, Plan};
use crate::automata::{DEAD, Dfa, StateId};
use crate::reading::spec::Spec;
use crate::tables::{Fidelity, Tables};

/// What is to be written.
pub(super) struct Design<'a> {
    pub(super) spec: &'a Spec,
    pub(super) prefix: &'a str,
    pub(super) features: Features<'a>,
    pub(super) variables: Vec<&'static Variable>,
    pub(super) accessors: Vec<Accessor>,
    pub(super) lacking: Lacking,
    pub(super) tables: Tables,
    /// How many classes of bytes the tables have.
    pub(super) classes: u32,
    /// The arrays besides the transitions, by their names in C.
    pub(super) arrays: Vec<(&'static str, Vec<u32>)>,
    pub(super) plan: Plan,
    pub(super) cases: Vec<Case<'a>>,
    /// The rules whose cases are put together because they only return a token.
    pub(super) returning: BTreeSet<u32>,
    pub(super) loose_code: LooseCode<'a>,
    /// The number of the default rule, which is the last.
    pub(super) default_rule: usize,
    /// Whether the spec declares `yylex` itself, and with an integer as its result.
    pub(super) declares_integer: bool,
}

pub(super) fn decide<'a>(
    scanner: &'a Scanner,
    prefix: &'a str,
    diagnostics: &mut Diagnostics,
) -> Design<'a> {
    let spec = &scanner.spec;
    features::check(&spec.options, diagnostics);
    let mut features = Features::new(scanner);
    let lacking = Lacking::new(&features);
    lacking.refuse(spec, diagnostics);

    let mut tables = Tables::new(scanner, Fidelity::Code);
    // Even a plain action has to set `yytext`, and to run `YY_USER_ACTION`.
    tables.outcomes = (0..scanner.rules.len() as u32).map(Outcome::Action).collect();
    let plan = match features.has("reject") {
        true => Plan::default(),
        false => shortcut::plan(tables.shortcut_input(scanner)),
    };
    let (cases, loose_code) = cases::decide(scanner, &features, diagnostics);

    features.set("renamed", prefix != "yy");
    features.set("skips", cases.iter().any(Case::skips));
    features.set("optional_rules", cases::may_be_left_out(&cases, &loose_code));
    features.set("bare_names", cases.iter().any(Case::has_bare_name));
    features.set("terminates", scanner.end_action_of.contains(&None));
    features.set("anchored", tables.anchored);
    features.set("cuts", !tables.cuts.is_empty());
    let rereads = features.has("cuts") || can_back_up_far(&scanner.dfa);
    features.set("rereads", rereads && !features.has("reject"));
    features.set("searches", tables.cuts.iter().any(|cut| matches!(cut, Cut::Search { .. })));
    for (name, feature) in [
        ("has_stack_state", "stack"),
        ("has_mark_state", "searches"),
        ("has_trail_state", "reject"),
    ] {
        features.set(name, state::keeps(feature, &features));
    }
    Design {
        spec,
        prefix,
        variables: state::variables(&features),
        accessors: interface::accessors(&features),
        lacking,
        classes: scanner.dfa.width as u32,
        arrays: arrays(scanner, &tables, &features),
        tables,
        plan,
        returning: cases.iter().flat_map(Case::returning_rules).collect(),
        cases,
        loose_code,
        default_rule: scanner.rules.len() + 1,
        declares_integer: declares_integer(spec).unwrap_or(features.has("yyclass")),
        features,
    }
}

/// Whether a match can read any number of bytes past its end. That takes a cycle of states that do
/// not accept.
fn can_back_up_far(dfa: &Dfa) -> bool {
    let successors = |state: usize| {
        let row = dfa.row(StateId::new(state)).iter();
        row.filter(|&&next| next != DEAD && dfa.accept(next).is_none()).map(|next| next.index())
    };
    let mut has_cycle = false;
    for_each_component(dfa.accepts.len(), successors, |members| {
        has_cycle |= successors(members[0]).any(|next| members.contains(&next));
    });
    has_cycle
}

fn arrays(
    scanner: &Scanner,
    tables: &Tables,
    features: &Features<'_>,
) -> Vec<(&'static str, Vec<u32>)> {
    let mut arrays = vec![
        ("yyl_classes", tables.classes.map(u32::from).into()),
        ("yyl_entries", tables.starts.concat()),
    ];
    match &scanner.choices {
        None => arrays.push(("yyl_accepts", tables.accepts.iter().map(|it| it + 1).collect())),
        Some(lists) => {
            // Each list ends in 0, and a state has the offset of its own.
            let (mut choices, mut offsets) = (Vec::new(), Vec::new());
            for list in lists {
                offsets.push(choices.len() as u32);
                choices.extend(list.iter().map(|rule| rule.index() as u32 + 1).chain([0]));
            }
            let accepts = tables.accepts.iter().map(|&list| offsets[list as usize]);
            arrays.extend([("yyl_accepts", accepts.collect()), ("yyl_choices", choices)]);
        }
    }
    if features.has("debug") {
        // It has flex's name, by which doxygen's build finds it to correct the lines.
        let lines = scanner.rules.iter().map(|rule| rule.location.line() as u32);
        arrays.push(("yy_rule_linenum", [0].into_iter().chain(lines).collect()));
    }
    arrays
}

/// Whether each `#define YY_DECL` of the spec gives `yylex` an integer result, if it has any.
fn declares_integer(spec: &Spec) -> Option<bool> {
    let mut verdict = None;
    for block in &spec.prologue {
        let tokens = Language::C.significant_tokens(block.text());
        let words: Vec<&str> = tokens.iter().map(|it| it.text).filter(|it| *it != "\\").collect();
        for start in (2..words.len()).filter(|&at| words[at - 2..at] == ["define", "YY_DECL"]) {
            let is_linkage = |word: &&&str| matches!(**word, "static" | "extern" | "\"C\"");
            let mut result = words[start..].iter().skip_while(is_linkage).copied();
            let is_integer =
                matches!(result.next(), Some("int" | "long")) && result.next() != Some("*");
            verdict = Some(verdict.unwrap_or(true) && is_integer);
        }
    }
    verdict
}
