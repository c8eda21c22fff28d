//! Recognises the nonterminals that are lists written with plain recursion, such as
//! `arguments: expr | arguments ',' expr`. Their views get an iterator over all the items.

use shiftwork_common::Collect;
use shiftwork_common::sort::sorted_set;

use super::pattern::{Budget, Pattern, TooLarge};
use crate::model::grammar::SymbolId;
use crate::reading::spec::Spec;

/// The symbols of the items of `list`. There are none if it is not a list.
///
/// It is one if it uses itself only at the start or the end of a rule, and no rule has two items.
/// The items are the other nonterminals. Each must be in a recursive rule, which excludes
/// `postfix: primary | postfix '[' expr ']'`. If there is no other nonterminal, the item is a token
/// that each recursive rule has, and each other rule that is not empty.
pub fn items(spec: &Spec, list: SymbolId, budget: &mut Budget) -> Result<Vec<SymbolId>, TooLarge> {
    let (mut recursive, mut others) = (Vec::new(), Vec::new());
    for rule in spec.useful.rules_of(&spec.grammar, list) {
        let pattern = Pattern::new(spec, &[rule], budget)?;
        let symbols = pattern.children().map(|it| pattern.positions[it].symbol).collect_vec();
        match symbols[..] {
            [first, ref rest @ ..] if first == list => recursive.push(rest.to_vec()),
            [ref rest @ .., last] if last == list => recursive.push(rest.to_vec()),
            _ => others.push(symbols),
        }
    }
    let rules = || recursive.iter().chain(&others);
    if recursive.is_empty() || rules().any(|symbols| symbols.contains(&list)) {
        return Ok(Vec::new());
    }

    let nonterminals = rules().flatten().filter(|&&it| !spec.grammar.is_terminal(it));
    let mut items = sorted_set(nonterminals.copied().collect_vec());
    if items.is_empty() {
        let sound = || rules().filter(|it| !it.is_empty() && !it.contains(&SymbolId::ERROR));
        let first = sound().next().into_iter().flatten();
        let common = first.filter(|token| sound().all(|symbols| symbols.contains(token)));
        items.extend(common.min_by_key(|&&token| spec.symbol(token).literal.is_some()));
    }
    let repeated = sorted_set(recursive.concat());
    let is_item = |symbol: &&SymbolId| items.binary_search(symbol).is_ok();
    let is_list = items.iter().all(|item| repeated.binary_search(item).is_ok())
        && rules().all(|symbols| symbols.iter().filter(is_item).count() <= 1);
    Ok(if is_list { items } else { Vec::new() })
}
