//! Computes the LALR(1) lookaheads of the reductions in the LR(0) states, by the algorithm of
//! DeRemer and Pennello (1982).
//!
//! Each goto, a transition on a nonterminal, has a follow set. It holds the tokens that can be
//! *read* after the goto, and the follow sets of the gotos that it *includes*: those on the left
//! side of a rule that its own symbol can end. A reduction *looks back* to the gotos that it can
//! lead to, and its lookaheads are the union of their follow sets. The lookback relation is by far
//! the largest of the three, so it is walked and never stored.

use super::{Automaton, Context, StateId};
use crate::model::analysis::digraph::Digraph;
use crate::model::grammar::{Grammar, RuleId, SymbolId, TokenSet};

/// Sets the tokens of every reduction.
pub(super) fn lookaheads(context: &Context<'_>, automaton: &mut Automaton) {
    let first_goto = running_totals(automaton.states.iter().map(|state| state.gotos.len()));
    let count = first_goto[automaton.states.len()];
    solve(context, automaton, count, |_, state, index| first_goto[state.index()] + index);
}

/// The same for NQLALR(1), a simplification that DeRemer and Pennello show to be wrong. All the
/// gotos into one state share a follow set, which can give conflicts that LALR(1) does not have.
pub(super) fn not_quite_lookaheads(context: &Context<'_>, automaton: &mut Automaton) {
    solve(context, automaton, automaton.states.len(), |automaton, state, index| {
        automaton.state(state).gotos[index].1.index()
    });
}

/// There are `count` follow sets. Given a state and the index of one of its gotos, `node` says
/// which of them belongs to that goto.
fn solve(
    context: &Context<'_>,
    automaton: &mut Automaton,
    count: usize,
    node: impl Fn(&Automaton, StateId, usize) -> usize,
) {
    let follow =
        follow_sets(context, automaton, count, |state, index| node(automaton, state, index));
    let lookaheads =
        look_back(context, automaton, |state, index| &follow[node(automaton, state, index)]);
    let reductions = automaton.states.iter_mut().flat_map(|state| &mut state.reductions);
    reductions.zip(lookaheads).for_each(|(reduction, tokens)| reduction.tokens = tokens);
}

fn follow_sets(
    context: &Context<'_>,
    automaton: &Automaton,
    count: usize,
    node: impl Fn(StateId, usize) -> usize,
) -> Vec<TokenSet> {
    let read = read_sets(context, automaton);
    let endings = endings(context);
    let mut follow = vec![TokenSet::new(); count];
    let mut includes = Vec::new();
    for (id, state) in automaton.iter() {
        for (index, &(left, target)) in state.gotos.iter().enumerate() {
            let outer = node(id, index);
            follow[outer].union_with(&read[target.index()]);
            // Walk each rule of the symbol from this state. The gotos on the nonterminals that can
            // end the rule include this goto.
            for &(head, tail) in &endings[left.index()] {
                let Some(mut at) = walk(context.grammar, automaton, id, head) else { continue };
                for &symbol in tail {
                    let Some(inner) = automaton.state(at).goto_index(symbol) else { break };
                    includes.push((node(at, inner), outer));
                    at = automaton.state(at).gotos[inner].1;
                }
            }
        }
    }
    Digraph::new(count, &includes).close(&mut follow);
    follow
}

/// Remembers the last walk over a rule.
///
/// A list of keywords is walked from hundreds of states, and the first step nearly always leads to
/// the same state as last time. The rest of the walk is then known.
#[derive(Clone, Copy)]
struct LastWalk {
    rule: RuleId,
    /// The first symbol. An empty rule has [`NO_STEP`].
    first_symbol: SymbolId,
    /// The state after that symbol.
    through: Option<StateId>,
    /// The index, among all reductions, of the one that it ended at.
    reduction: Option<u32>,
}

/// No rule begins with this symbol, so it can stand for staying in the same state.
const NO_STEP: SymbolId = SymbolId::ACCEPT;

/// The lookaheads of all reductions, state by state.
///
/// Most of the unions would add nothing, since the gotos on one symbol have much the same follow
/// sets. So each symbol keeps the union of its follow sets so far, and a reduction that is known to
/// have all of those tokens is passed over until that union grows.
fn look_back<'a>(
    context: &Context<'_>,
    automaton: &Automaton,
    follow: impl Fn(StateId, usize) -> &'a TokenSet,
) -> Vec<TokenSet> {
    let grammar = context.grammar;
    let first_reduction = running_totals(automaton.states.iter().map(|it| it.reductions.len()));
    let mut lookaheads = vec![TokenSet::new(); first_reduction[automaton.states.len()]];
    // By symbol, that union and how often it has grown. By reduction, the count at which it had all.
    let mut so_far = vec![(TokenSet::new(), 0u32); grammar.symbol_count()];
    let mut complete_at = vec![0; lookaheads.len()];
    let last_walk = |rule| {
        let first_symbol = grammar.right(rule).first().copied().unwrap_or(NO_STEP);
        LastWalk { rule, first_symbol, through: None, reduction: None }
    };
    let mut last_walks: Vec<Vec<LastWalk>> =
        grammar.symbols().map(|symbol| context.rules_of(symbol).map(last_walk).collect()).collect();
    // The successor of the current state on each symbol. The table is not cleared between states:
    // an entry that is left over is for a symbol that begins no rule in this state.
    let mut first_step = vec![None; grammar.symbol_count()];

    for (id, state) in automaton.iter().filter(|(_, state)| !state.gotos.is_empty()) {
        first_step[SymbolId::END.index()] = None;
        first_step[NO_STEP.index()] = Some(id);
        for &(token, target) in &state.shifts {
            first_step[grammar.symbol(token).index()] = Some(target);
        }
        for &(symbol, target) in &state.gotos {
            first_step[symbol.index()] = Some(target);
        }
        for (index, &(left, _)) in state.gotos.iter().enumerate() {
            let (follow, (union, growths)) = (follow(id, index), &mut so_far[left.index()]);
            *growths += u32::from(union.union_with(follow));
            for last_walk in &mut last_walks[left.index()] {
                let through = first_step[last_walk.first_symbol.index()];
                if last_walk.through != through {
                    let rest = grammar.right(last_walk.rule).get(1..).unwrap_or_default();
                    let end = through.and_then(|through| walk(grammar, automaton, through, rest));
                    last_walk.through = through;
                    last_walk.reduction = end.map(|end| {
                        let reductions = &automaton.state(end).reductions;
                        let before = reductions.partition_point(|it| it.rule < last_walk.rule);
                        (first_reduction[end.index()] + before) as u32
                    });
                }
                let Some(reduction) = last_walk.reduction.map(|it| it as usize) else { continue };
                if complete_at[reduction] != *growths {
                    lookaheads[reduction].union_with(follow);
                    if lookaheads[reduction] == *union {
                        complete_at[reduction] = *growths;
                    }
                }
            }
        }
    }
    lookaheads
}

/// The state after `symbols`. There is none if they hold a `$end` at which the parser accepts.
fn walk(
    grammar: &Grammar,
    automaton: &Automaton,
    from: StateId,
    symbols: &[SymbolId],
) -> Option<StateId> {
    symbols
        .iter()
        .try_fold(from, |state, &symbol| automaton.state(state).successor(grammar, symbol))
}

/// For each state that a goto leads to, the tokens that can be shifted there or after nullable
/// symbols. What a goto reads depends only on its target, so the sets are kept by state.
fn read_sets(context: &Context<'_>, automaton: &Automaton) -> Vec<TokenSet> {
    let mut read = vec![TokenSet::new(); automaton.states.len()];
    let mut reads = Vec::new();
    for (id, state) in automaton.iter() {
        if state.accessing_symbol.is_none_or(|symbol| context.grammar.is_terminal(symbol)) {
            continue;
        }
        read[id.index()] = state.shifted_tokens();
        let nullable = state.gotos.iter().filter(|goto| context.sets.nullable.contains(goto.0));
        reads.extend(nullable.map(|(_, target)| (id.index(), target.index())));
    }
    Digraph::new(read.len(), &reads).close(&mut read);
    read
}

/// A right side, cut before the nonterminals that can end it.
type Ending<'a> = (&'a [SymbolId], &'a [SymbolId]);

/// For each symbol, those of its rules that end in a nonterminal.
fn endings<'a>(context: &Context<'a>) -> Vec<Vec<Ending<'a>>> {
    let grammar = context.grammar;
    let mut endings = vec![Vec::new(); grammar.symbol_count()];
    for rule in context.useful.rules() {
        let right = grammar.right(rule);
        let last_required =
            right.iter().rposition(|&symbol| !context.sets.nullable.contains(symbol));
        let cut = last_required.map_or(0, |last_required| {
            last_required + usize::from(grammar.is_terminal(right[last_required]))
        });
        if cut < right.len() {
            endings[grammar.left(rule).index()].push(right.split_at(cut));
        }
    }
    endings
}

/// Where each run starts if runs of these lengths are laid end to end, and where the last ends.
fn running_totals(lengths: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut totals = vec![0];
    totals.extend(lengths.scan(0, |total, length| {
        *total += length;
        Some(*total)
    }));
    totals
}
