//! States in; out, the LALR(1) lookaheads of their reductions, by the algorithm of DeRemer and
//! Pennello (1982). The states may be the LR(0) ones or any splitting of them.
//!
//! Each goto has a follow set: what can be *read* after it, and the follow sets of the gotos it
//! *includes*, those whose rule it can end. A reduction *looks back* to the gotos it can lead to.
//! That relation is by far the largest, so it is walked and never stored.

use super::{Automaton, Context, StateId};
use crate::analysis::digraph::Digraph;
use crate::grammar::{Grammar, SymbolId, TokenSet};

/// Sets the tokens of every reduction.
pub(super) fn lookaheads(context: &Context<'_>, automaton: &mut Automaton) {
    let first_goto = running_totals(automaton.states.iter().map(|state| state.gotos.len()));
    let count = first_goto[automaton.states.len()];
    solve(context, automaton, count, |_, state, index| first_goto[state.index()] + index);
}

/// The tempting mistake that DeRemer and Pennello name NQLALR: all the gotos into one state share
/// a follow set.
pub(super) fn not_quite_lookaheads(context: &Context<'_>, automaton: &mut Automaton) {
    solve(context, automaton, automaton.states.len(), |automaton, state, index| {
        automaton.state(state).gotos[index].1.index()
    });
}

/// `node` says which of `count` follow sets belongs to a state's goto of some index.
fn solve(
    context: &Context<'_>,
    automaton: &mut Automaton,
    count: usize,
    node: impl Fn(&Automaton, StateId, usize) -> usize,
) {
    let grammar = context.grammar;
    let read = read_sets(context, automaton);
    let mut follow = vec![TokenSet::new(); count];
    let mut includes = Vec::new();
    let mut walker = Walker::new(grammar, automaton);
    let endings = endings(context);
    for (id, state) in automaton.iter().filter(|(_, state)| !state.gotos.is_empty()) {
        walker.start_at(id);
        for (index, &(left, target)) in state.gotos.iter().enumerate() {
            let outer = node(automaton, id, index);
            follow[outer].union_with(&read[target.index()]);
            for &(head, tail) in &endings[left.index()] {
                let mut at = walker.walk(head);
                for &symbol in tail {
                    let Some(state) = at else { break };
                    if let Some(inner) = automaton.state(state).goto_index(symbol) {
                        includes.push((node(automaton, state, inner), outer));
                    }
                    at = automaton.state(state).goto(symbol);
                }
            }
        }
    }
    Digraph::new(count, &includes).close(&mut follow);

    let first_reduction = running_totals(automaton.states.iter().map(|it| it.reductions.len()));
    let mut lookaheads = vec![TokenSet::new(); first_reduction[automaton.states.len()]];
    for (id, state) in automaton.iter().filter(|(_, state)| !state.gotos.is_empty()) {
        walker.start_at(id);
        for (index, &(left, _)) in state.gotos.iter().enumerate() {
            let follow = &follow[node(automaton, id, index)];
            for rule in context.rules_of(left) {
                let Some(end) = walker.walk(grammar.right(rule)) else { continue };
                let position = match automaton.state(end).reductions.as_slice() {
                    [_] => 0,
                    reductions => reductions.partition_point(|it| it.rule < rule),
                };
                lookaheads[first_reduction[end.index()] + position].union_with(follow);
            }
        }
    }
    let reductions = automaton.states.iter_mut().flat_map(|state| &mut state.reductions);
    reductions.zip(lookaheads).for_each(|(reduction, tokens)| reduction.tokens = tokens);
}

/// By state, the tokens that can be shifted there or after nullable symbols. What a goto reads
/// depends only on its target.
fn read_sets(context: &Context<'_>, automaton: &Automaton) -> Vec<TokenSet> {
    let mut read: Vec<TokenSet> = automaton.states.iter().map(|it| it.shifted_tokens()).collect();
    let mut reads = Vec::new();
    for (id, state) in automaton.iter() {
        let nullable = state.gotos.iter().filter(|goto| context.sets.nullable.contains(goto.0));
        reads.extend(nullable.map(|(_, target)| (id.index(), target.index())));
    }
    Digraph::new(read.len(), &reads).close(&mut read);
    read
}

/// A right side, cut before the nonterminals that can end it.
type Ending<'a> = (&'a [SymbolId], &'a [SymbolId]);

/// By symbol, those of its rules that end in a nonterminal.
fn endings<'a>(context: &Context<'a>) -> Vec<Vec<Ending<'a>>> {
    let grammar = context.grammar;
    let mut endings = vec![Vec::new(); grammar.symbol_count()];
    for rule in context.useful.rules() {
        let right = grammar.right(rule);
        let solid = right.iter().rposition(|&symbol| !context.sets.nullable.contains(symbol));
        let cut = solid.map_or(0, |solid| solid + usize::from(grammar.is_terminal(right[solid])));
        if cut < right.len() {
            endings[grammar.left(rule).index()].push(right.split_at(cut));
        }
    }
    endings
}

/// Follows right sides from one state. That state has many transitions and most right sides are
/// short, so its transitions are spread into a table by symbol.
struct Walker<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    start: StateId,
    /// Stale for symbols that begin no rule in the start state, and those are never asked for.
    first_step: Vec<Option<StateId>>,
}

impl<'a> Walker<'a> {
    fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let first_step = vec![None; grammar.symbol_count()];
        Self { grammar, automaton, start: StateId::new(0), first_step }
    }

    fn start_at(&mut self, start: StateId) {
        self.start = start;
        let state = self.automaton.state(start);
        self.first_step[SymbolId::END.index()] = None;
        for &(token, target) in &state.shifts {
            self.first_step[self.grammar.symbol(token).index()] = Some(target);
        }
        for &(symbol, target) in &state.gotos {
            self.first_step[symbol.index()] = Some(target);
        }
    }

    /// The state after `symbols`. There is none if they hold a `$end` at which the parser accepts.
    #[inline]
    fn walk(&self, symbols: &[SymbolId]) -> Option<StateId> {
        let Some((first, rest)) = symbols.split_first() else { return Some(self.start) };
        rest.iter().try_fold(self.first_step[first.index()]?, |state, &symbol| {
            self.automaton.state(state).successor(self.grammar, symbol)
        })
    }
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
