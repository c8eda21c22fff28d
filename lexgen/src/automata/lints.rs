//! Warns of rules that can never match, because earlier rules take all of their text.
//!
//! It looks at the DFA before minimization, whose states still know every rule that ends in them.

use shiftwork_common::sort::sorted_set;
use shiftwork_common::{Collect, Diagnostic, Diagnostics, join_words};

use super::dfa::StateId;
use super::soft::candidates;
use super::subset::{Subsets, accepted};
use super::thompson::Nfa;
use crate::model::rule::{Rule, RuleId};
use crate::reading::spec::Spec;

/// How many of the rules that hide one are pointed at.
const MOST_SHOWN: usize = 3;

/// Warns of each rule that wins in no state, and names those that win where it could.
pub(crate) fn hidden_rules(
    spec: &Spec,
    rules: &[Rule],
    nfa: &Nfa,
    subsets: &Subsets,
    diagnostics: &mut Diagnostics,
) {
    // After `REJECT`, the next best rule runs.
    if spec.options.switched("warn", false).is_some()
        || spec.options.is_on("reject")
        || rules.iter().any(|rule| rule.action.rejects && rule.action.code.is_some())
    {
        return;
    }
    let states = reached_by_input(subsets, 2 * spec.conditions.len());
    let winners = || states.iter().filter_map(|&state| Some((state, subsets.dfa.accept(state)?)));
    let mut wins = vec![false; rules.len()];
    for (state, winner) in winners() {
        wins[winner.index()] = true;
        if rules[winner.index()].action.soft_token.is_some() {
            let others = candidates(rules, nfa, &subsets.sets[state.index()]);
            others.iter().for_each(|other| wins[other.index()] = true);
        }
    }
    let mut hiders: Vec<Vec<RuleId>> = vec![Vec::new(); rules.len()];
    for (state, winner) in winners() {
        for loser in accepted(nfa, &subsets.sets[state.index()]).filter(|rule| !wins[rule.index()])
        {
            hiders[loser.index()].push(winner);
        }
    }
    for ((rule, hiders), _) in rules.iter().zip(hiders).zip(wins).filter(|(_, wins)| !wins) {
        if rule.pattern.repeats() {
            // It is not in the DFA, and is tried before all that are.
            continue;
        }
        let hiders: Vec<&Rule> =
            sorted_set(hiders).iter().map(|hider| &rules[hider.index()]).collect_vec();
        let is_same_token =
            |hider: &&Rule| rule.is_implied && hider.action.ending == rule.action.ending;
        if !hiders.iter().any(is_same_token) && (rule.is_implied || !spec.is_implied) {
            diagnostics.push(hidden(rule, &hiders));
        }
    }
}

/// The states that some input, not empty, leads to from one of the first `entries`.
fn reached_by_input(subsets: &Subsets, entries: usize) -> Vec<StateId> {
    let dfa = &subsets.dfa;
    let (mut seen, mut reached) = (vec![false; dfa.accepts.len()], Vec::new());
    let mut pending = dfa.entries[..entries].to_vec();
    while let Some(state) = pending.pop() {
        for &next in dfa.row(state) {
            if !std::mem::replace(&mut seen[next.index()], true) {
                reached.push(next);
                pending.push(next);
            }
        }
    }
    reached
}

fn hidden(rule: &Rule, hiders: &[&Rule]) -> Diagnostic {
    let subject = if rule.is_implied { "this token" } else { "this rule" };
    let warning = |cause: &str| {
        Diagnostic::warning(rule.location.clone(), format!("{subject} can never match: {cause}"))
    };
    if hiders.is_empty() {
        return warning("it matches no text").note("a token is never empty");
    }
    let describe = |hider: &&Rule| match hider.is_implied {
        true => format!("the grammar's {}", hider.location.text()),
        false => format!("`{}` on line {}", hider.location.text(), hider.location.line()),
    };
    let names: Vec<String> = hiders.iter().map(describe).collect_vec();
    let mut warning = warning(&format!("it is hidden by {}", join_words(&names, "and")));
    for hider in hiders.iter().take(MOST_SHOWN) {
        warning =
            warning.also(hider.location.clone(), "this matches the same text, and comes first");
    }
    match hiders.iter().any(|hider| hider.is_implied) {
        true => warning.help("a literal that no rule returns gets a rule ahead of all others; use one token for this text"),
        false => warning.help("of two matches of one length the earlier rule wins, so move this one up or remove it"),
    }
}
