//! Finds the keywords that open and close something, as brackets do.
//!
//! In `"if" exp "then" block "end"`, the *closer* is the last keyword that the rule must have. It
//! must not be able to start the rule's own symbol, as C's `while` after `do` can. The *opener* is the
//! first keyword before it that is followed by that closer in every rule. That leaves out `then`,
//! which also stands after `elseif`, and the `local` of `local function`.

use shiftwork_runtime::__private::Pair;

use super::words::spelling;
use crate::model::analysis::FirstFollow;
use crate::model::grammar::{Grammar, RuleId, SymbolId};
use crate::model::numbering::Numbering;
use crate::reading::spec::Spec;

/// A nonterminal that can start with more tokens is no mere continuation, such as `else block`.
const MOST_DIVIDERS: usize = 4;
/// An `end` may be so many nonterminals away from the rule that has its opener.
const DEEPEST: usize = 8;

/// The pairs, brackets first, and the keywords that divide what they enclose.
pub(super) fn find(
    spec: &Spec,
    numbering: &Numbering,
    sets: &FirstFollow,
    words: &[String],
    brackets: &[[u32; 2]],
) -> (Vec<Pair>, Vec<u32>) {
    let grammar = &spec.grammar;
    let text = |token: u32| words.get(token as usize).and_then(|word| spelling(word));
    let is_keyword = |symbol| {
        text(numbering.of(symbol))
            .is_some_and(|it| it.ends_with(char::is_alphabetic) && !it.starts_with('\\'))
    };
    let rules = || spec.useful.rules().filter(|&it| !grammar.right(it).contains(&SymbolId::ERROR));
    let endings = endings(spec, &is_keyword);
    let closer = |rule| closer(grammar, sets, &endings, rule);

    // For each keyword: the closer that follows it in every rule, or `Some(None)` if there is none.
    let mut closers: Vec<Option<Option<SymbolId>>> = vec![None; grammar.symbol_count()];
    for rule in rules() {
        let found = closer(rule);
        for (index, &symbol) in grammar.right(rule).iter().enumerate() {
            let here = found.filter(|it| index < it.0).map(|it| it.1);
            let known = closers[symbol.index()].get_or_insert(here);
            *known = known.filter(|_| *known == here);
        }
    }

    let mut pairs: Vec<Pair> = Vec::new();
    for &[opener, closer] in brackets {
        // A token such as `$(` opens as its last character does.
        let opens = |&token: &u32| {
            token == opener || text(token).zip(text(opener)).is_some_and(|(a, b)| a.ends_with(b))
        };
        pairs.extend((0..numbering.tokens).filter(opens).map(|opener| [opener, 0, closer]));
    }
    let (mut dividers, mut found, mut bodies) = (Vec::new(), Vec::new(), Vec::new());
    for rule in rules() {
        let Some((end, closer)) = closer(rule) else { continue };
        let right = &grammar.right(rule)[..=end];
        let opens = |&it: &SymbolId| is_keyword(it) && closers[it.index()] == Some(Some(closer));
        let Some(start) = right.iter().position(opens) else { continue };
        // In `"elseif" exp "then" block rest`, the closer is that of the `if` before.
        if endings[grammar.left(rule).index()] == Some(closer)
            && sets
                .first(grammar.left(rule))
                .contains(grammar.token(closer).expect("it is a keyword"))
        {
            continue;
        }
        found.push((
            right[start],
            right[start + 1..].iter().copied().filter(opens).collect::<Vec<_>>(),
            closer,
        ));
        bodies.extend(Some(right[end - 1]).filter(|&it| !grammar.is_terminal(it)));
        for &symbol in &right[start + 1..] {
            let first = sets.first(symbol).iter().map(|token| grammar.symbol(token));
            if first.clone().all(is_keyword) && first.clone().count() <= MOST_DIVIDERS {
                dividers.extend(first.filter(|&it| it != closer).map(|it| numbering.of(it)));
            }
        }
    }
    // The `then` of `branch: exp "then" block` is in no rule with its closer, but starts what others end.
    for parts in rules().flat_map(|rule| grammar.right(rule).windows(2).skip(1)) {
        if is_keyword(parts[0]) && bodies.contains(&parts[1]) {
            dividers.push(numbering.of(parts[0]));
        }
    }
    for (opener, later, closer) in &found {
        let second = later.iter().find(|&&it| found.iter().any(|other| other.0 == it));
        let pair = [*opener, *second.unwrap_or(&SymbolId::END), *closer].map(|it| numbering.of(it));
        if pairs.iter().all(|known| known[0] != pair[0]) {
            pairs.push(pair);
        }
    }
    dividers.retain(|&token| pairs.iter().all(|pair| pair[0] != token));
    (pairs, shiftwork_common::sort::sorted_set(dividers))
}

/// The closer of `rule`, and the index of the symbol that is it or ends with it.
fn closer(
    grammar: &Grammar,
    sets: &FirstFollow,
    endings: &[Option<SymbolId>],
    rule: RuleId,
) -> Option<(usize, SymbolId)> {
    let right = grammar.right(rule);
    let end = right.iter().rposition(|symbol| endings[symbol.index()].is_some())?;
    let closer = endings[right[end].index()]?;
    let is_own_start = sets.first(grammar.left(rule)).contains(grammar.token(closer)?)
        && endings[grammar.left(rule).index()] != Some(closer);
    // Between the two of `"not" "in"` there is nothing that could be left open. `"for" x "in" list`
    // has more to come, and a closer is followed by one symbol at most, as in `"until" exp`.
    let encloses = right[..=end].iter().any(|&symbol| !grammar.is_terminal(symbol));
    (!is_own_start && encloses && right.len() - end <= 2).then_some((end, closer))
}

/// For each symbol, the keyword that it always ends with.
fn endings(spec: &Spec, is_keyword: &dyn Fn(SymbolId) -> bool) -> Vec<Option<SymbolId>> {
    let grammar = &spec.grammar;
    let mut endings = Vec::from_iter(grammar.symbols().map(|it| is_keyword(it).then_some(it)));
    for _ in 0..DEEPEST {
        for symbol in grammar.nonterminals() {
            let rules = spec.useful.rules_of(grammar, symbol).map(|rule| grammar.right(rule));
            let rules = rules.filter(|right| !right.contains(&SymbolId::ERROR));
            let lasts = rules.map(|right| right.last()).filter(|&last| last != Some(&symbol));
            let mut ends = lasts.map(|last| endings[last?.index()]);
            let first = ends.next().flatten();
            endings[symbol.index()] = first.filter(|_| ends.all(|other| other == first));
        }
    }
    endings
}
