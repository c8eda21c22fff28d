//! Keeps the rules that a `%soft` token hides.
//!
//! A state of the DFA accepts only its best rule. Where that rule's token is soft, the scanner also
//! needs the next best, and so on down to the first whose token is not. Minimization must then keep
//! apart the states whose lists differ.

use shiftwork_common::sort::sorted_set;
use shiftwork_common::{Collect, IndexMap};

use super::dfa::Dfa;
use super::minimize::minimize;
use super::subset::{Subsets, accepted};
use super::thompson::{Nfa, NodeId};
use crate::model::rule::{Rule, RuleId};

/// The rules that may count for each text.
#[derive(Debug)]
pub struct Candidates {
    /// Lists of rules, each with the best first.
    pub lists: Vec<Vec<RuleId>>,
    /// The index of each accepting state's list.
    pub list_of_state: Vec<usize>,
}

/// The rules that may count where the NFA is in the states `set`, best first.
pub(super) fn candidates(rules: &[Rule], nfa: &Nfa, set: &[NodeId]) -> Vec<RuleId> {
    let mut list = sorted_set(accepted(nfa, set).collect_vec());
    let first_hard = list.iter().position(|rule| rules[rule.index()].action.soft_token.is_none());
    list.truncate(first_hard.map_or(list.len(), |index| index + 1));
    list
}

/// The smallest DFA that tells the candidates for each text, and those candidates.
pub(super) fn minimal_dfa(rules: &[Rule], nfa: &Nfa, subsets: Subsets) -> (Dfa, Candidates) {
    let Subsets { mut dfa, sets } = subsets;
    let (mut lists, mut known) = (Vec::new(), IndexMap::default());
    // While it is minimized, a state accepts the index of its list in place of a rule.
    for (accept, set) in dfa.accepts.iter_mut().zip(&sets).filter(|it| it.0.is_some()) {
        *accept = Some(*known.or_insert_with(candidates(rules, nfa, set), |list| {
            lists.push(list.clone());
            RuleId::new(lists.len() - 1)
        }));
    }
    let mut dfa = minimize(&dfa);
    let list_of_state = dfa.accepts.iter().flatten().map(|list| list.index()).collect_vec();
    dfa.accepts.iter_mut().flatten().for_each(|accept| *accept = lists[accept.index()][0]);
    (dfa, Candidates { lists, list_of_state })
}
