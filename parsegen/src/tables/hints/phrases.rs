//! Lists the words that can stand for a set of expected tokens, such as `an expression`.
//!
//! Each nonterminal with a readable name stands for its FIRST set. The runtime chooses among them,
//! since only it knows the exact tokens. One more phrase stands for the operators.

use rustc_hash::FxHashMap;
use shiftwork_common::sort::sort_by_key;

use super::words;
use crate::model::analysis::FirstFollow;
use crate::model::grammar::{SymbolId, TokenSet};
use crate::model::numbering::Numbering;
use crate::reading::spec::Spec;

/// What every programmer knows, whatever the language.
const FAMILIAR: &[&str] =
    &["an expression", "a statement", "a declaration", "a value", "a type", "a pattern"];
/// A set of fewer tokens is clearer as a list, unless the grammar describes it.
const FEWEST_TOKENS: usize = 4;

/// What the runtime's `Phrase` borrows.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the fields are those of the runtime's type")]
pub struct Phrase {
    pub words: String,
    pub symbol: u32,
    pub set: u32,
    pub is_familiar: bool,
}

/// The phrases, and their sets of tokens. `token_words` are the words for the tokens.
pub(super) fn find(
    spec: &Spec,
    numbering: &Numbering,
    sets: &FirstFollow,
    token_words: &[String],
) -> (Vec<Phrase>, Vec<u32>) {
    let (mut phrases, mut token_sets) = (Vec::new(), Vec::new());
    let mut known: FxHashMap<Vec<u32>, u32> = FxHashMap::default();
    let mut add = |words: String, symbol: u32, tokens: Vec<u32>, is_familiar| {
        let mut bits = vec![0; (numbering.tokens as usize).div_ceil(32)];
        tokens.iter().for_each(|&token| bits[token as usize / 32] |= 1 << (token % 32));
        let next = known.len() as u32;
        let set = *known.entry(bits).or_insert_with_key(|bits| {
            token_sets.extend(bits);
            next
        });
        phrases.push(Phrase { words, symbol, set, is_familiar });
    };

    let mut familiar = familiar_words(spec, sets);
    let operators = operators(spec, numbering, sets, &familiar, token_words);
    name_lists(spec, &mut familiar);
    for &symbol in numbering.symbols[numbering.tokens as usize..].iter().flatten() {
        let tokens = sets.first(symbol).iter().map(Numbering::of_token);
        let tokens = Vec::from_iter(tokens.filter(|&token| token > numbering.of(SymbolId::ERROR)));
        let is_worth_it = tokens.len() >= FEWEST_TOKENS && !sets.nullable.contains(symbol);
        if is_worth_it || spec.description(symbol).is_some() {
            let known = familiar[symbol.index()].clone();
            let is_familiar = known.is_some();
            if let Some(words) = known.or_else(|| words::of_nonterminal(spec, symbol)) {
                add(words, numbering.of(symbol), tokens, is_familiar);
            }
        }
    }
    if operators.len() >= FEWEST_TOKENS {
        add("an operator".into(), 0, operators, false);
    }
    // Where a list and its item start alike, the item has the shorter name and is the better word.
    let is_described = |it: &Phrase| {
        numbering.symbols[it.symbol as usize].and_then(|it| spec.description(it)).is_some()
    };
    sort_by_key(&mut phrases, |it| {
        if is_described(it) {
            0
        } else if it.is_familiar {
            1
        } else {
            it.words.len()
        }
    });
    (phrases, token_sets)
}

/// For each symbol, its words if they are familiar or the grammar's own.
///
/// The levels of precedence below such a symbol share its words. After `1 +` a reader expects an
/// expression, and does not know what the grammar means by a term.
fn familiar_words(spec: &Spec, sets: &FirstFollow) -> Vec<Option<String>> {
    let grammar = &spec.grammar;
    let own = |symbol| {
        let symbol = Some(symbol).filter(|&it| !grammar.is_terminal(it))?;
        let words = words::of_nonterminal(spec, symbol)?;
        (spec.description(symbol).is_some() || FAMILIAR.contains(&&*words)).then_some(words)
    };
    let mut familiar: Vec<Option<String>> = grammar.symbols().map(own).collect();
    // What stands in brackets is no mere level, but a thing of its own, like the sum in `statement: sum`.
    let mut is_enclosed = vec![false; grammar.symbol_count()];
    for parts in spec.useful.rules().flat_map(|rule| grammar.right(rule).windows(3)) {
        is_enclosed[parts[1].index()] |=
            grammar.is_terminal(parts[0]) && grammar.is_terminal(parts[2]);
    }
    let mut tops = Vec::from_iter(grammar.symbols().filter(|it| familiar[it.index()].is_some()));
    sort_by_key(&mut tops, |&top| sets.first(top).len());
    for top in tops {
        let (words, mut pending) = (familiar[top.index()].clone(), vec![top]);
        let is_expression = words.as_deref() == Some(FAMILIAR[0]);
        while let Some(symbol) = pending.pop() {
            for rule in spec.useful.rules_of(grammar, symbol) {
                // A level is `sum: term`, or `sum: term ('+' term)*`.
                let Some((&level, rest)) = grammar.right(rule).split_first() else { continue };
                if !grammar.is_terminal(level)
                    && sets.nullable.all(rest)
                    && familiar[level.index()].is_none()
                    && (is_expression || !is_enclosed[level.index()])
                    && 2 * sets.first(level).len() > sets.first(top).len()
                {
                    familiar[level.index()].clone_from(&words);
                    pending.push(level);
                }
            }
        }
    }
    familiar
}

/// Gives a list of familiar things, and its items, the words for one such thing.
///
/// Under `statements: line | statements line`, both are `a statement`. A reader does not know what the
/// grammar means by a line.
fn name_lists(spec: &Spec, familiar: &mut [Option<String>]) {
    let grammar = &spec.grammar;
    for list in grammar.symbols().filter(|&it| !grammar.is_terminal(it)) {
        let Some(words) = words::of_item(spec, list).filter(|it| FAMILIAR.contains(&&**it)) else {
            continue;
        };
        let items = spec.useful.rules_of(grammar, list).filter_map(|rule| {
            let mut others = grammar.right(rule).iter().filter(|&&it| it != list);
            others.next().filter(|&&it| !grammar.is_terminal(it) && others.next().is_none())
        });
        for symbol in items.chain([&list]) {
            familiar[symbol.index()].get_or_insert_with(|| words.clone());
        }
    }
}

/// The tokens that stand between two operands, or that go on after one, as the `[` of `a[i]` does.
fn operators(
    spec: &Spec,
    numbering: &Numbering,
    sets: &FirstFollow,
    familiar: &[Option<String>],
    token_words: &[String],
) -> Vec<u32> {
    // An operand is whatever an expression can start with.
    let grammar = &spec.grammar;
    let mut is_operand =
        Vec::from_iter(familiar.iter().map(|it| it.as_deref() == Some(FAMILIAR[0])));
    let mut pending = Vec::from_iter(grammar.symbols().filter(|it| is_operand[it.index()]));
    while let Some(symbol) = pending.pop() {
        let firsts =
            spec.useful.rules_of(grammar, symbol).filter_map(|rule| grammar.right(rule).first());
        let inner = firsts.filter(|&&it| !grammar.is_terminal(it));
        pending.extend(inner.filter(|it| !std::mem::replace(&mut is_operand[it.index()], true)));
    }
    // A choice such as `augmented: "+=" | "-=" | …` is listed here if it has no words of its own.
    let is_choice_of_signs = |symbol: SymbolId| {
        let is_sign = |token| {
            let text =
                token_words.get(numbering.of(token) as usize).and_then(|it| words::spelling(it));
            text.is_some_and(|it| !it.contains(char::is_alphanumeric))
        };
        let is_one_sign = |rule| matches!(*grammar.right(rule), [token] if is_sign(token));
        !grammar.is_terminal(symbol)
            && spec.useful.rules_of(grammar, symbol).all(is_one_sign)
            && sets.first(symbol).len() >= FEWEST_TOKENS
            && words::of_nonterminal(spec, symbol).is_none()
    };
    let mut operators = TokenSet::new();
    for rule in spec.useful.rules() {
        let (left, right) = (grammar.left(rule), grammar.right(rule));
        let is_infix = matches!(*right, [first, middle, last] if first == left && grammar.is_terminal(middle) && !grammar.is_terminal(last));
        let goes_on = right.len() > 1
            && is_operand[left.index()]
            && is_operand[right[0].index()]
            && !sets.nullable.contains(right[0])
            && sets.first(right[0]).len() > 1;
        if is_infix || goes_on {
            operators.union_with(sets.first(right[1]));
        }
        for parts in right.windows(3).filter(|parts| is_choice_of_signs(parts[1])) {
            operators.union_with(sets.first(parts[1]));
        }
    }
    let is_separator = |text: &str| matches!(text, "," | ";" | "=" | "\\n");
    let is_operator = |&token: &u32| {
        let word = &token_words[token as usize];
        token > numbering.of(SymbolId::ERROR)
            && !words::spelling(word).is_some_and(is_separator)
            && word != words::END_OF_LINE
    };
    operators.iter().map(Numbering::of_token).filter(is_operator).collect()
}
