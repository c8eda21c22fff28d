//! Splits LALR(1) states where merging has changed how a conflict is resolved. This is phase 3 of
//! IELR(1). The states that one state is split into are its *isocores*.
//!
//! Lookaheads flow forward as in the canonical construction, but only those that matter to some
//! annotation. A transition goes to the first isocore of its target that is compatible with the
//! lookaheads that it carries, and makes a new isocore if there is none. A state without
//! annotations is never split.

use std::collections::VecDeque;

use super::budget::{Budget, Exhausted};
use super::lanes::{Annotations, are_compatible, relevant_tokens};
use crate::automata::lr::origins::Origins;
use crate::automata::lr::{Automaton, Context, Reduction, StateId, TooManyStates};
use crate::model::grammar::TokenSet;

/// Computes the isocores of all states. The first isocore of each state has the number of that
/// state, and the others come after all of those.
pub(super) fn along_lanes(
    context: &Context<'_>,
    lalr: &Automaton,
    annotations: &[Annotations],
    origins: &mut Origins<'_>,
    budget: &mut Budget,
) -> Result<Vec<Isocore>, TooManyStates> {
    let mut splitter = Splitter::new(context, lalr, annotations);
    while let Some(id) = splitter.pending.pop_front() {
        if splitter.isocores.len() > context.state_limit {
            let kernels = splitter.isocores.iter().map(|isocore| &*lalr.state(isocore.core).kernel);
            return Err(context.too_many_states(kernels));
        }
        splitter.visit(id, origins, budget).map_err(|it| context.exhausted(it))?;
    }
    Ok(splitter.isocores)
}

/// Makes the isocores into states of the automaton, and gives some of them new reductions.
///
/// An isocore may be unreachable, if the transitions that led to it gained lookaheads and moved to
/// another. It is dropped later, with the other unreachable states.
pub(super) fn apply(
    automaton: &mut Automaton,
    isocores: &[Isocore],
    reductions: Vec<(StateId, Vec<Reduction>)>,
) {
    for isocore in &isocores[automaton.states.len()..] {
        automaton.states.push(automaton.state(isocore.core).clone());
    }
    for (state, isocore) in automaton.states.iter_mut().zip(isocores) {
        for &(index, target) in &isocore.targets {
            match index.checked_sub(state.shifts.len()) {
                None => state.shifts[index].1 = target,
                Some(index) => state.gotos[index].1 = target,
            }
        }
    }
    for (state, reductions) in reductions {
        automaton.states[state.index()].reductions = reductions;
    }
}

/// One of the states that an LALR(1) state is split into.
pub(super) struct Isocore {
    pub core: StateId,
    /// The lookaheads of each kernel item. The list is empty until a transition arrives, and always
    /// for a core without annotations.
    lookaheads: Vec<TokenSet>,
    /// For each transition to an annotated state, its position among the successors and the isocore
    /// that it leads to.
    pub targets: Vec<(usize, StateId)>,
    is_pending: bool,
}

struct Splitter<'a> {
    context: &'a Context<'a>,
    lalr: &'a Automaton,
    annotations: &'a [Annotations],
    /// For each core and kernel item, the tokens that matter to an annotation.
    relevant: Vec<Vec<TokenSet>>,
    isocores: Vec<Isocore>,
    /// For each core, its isocores after the first.
    later_isocores: Vec<Vec<StateId>>,
    pending: VecDeque<StateId>,
}

impl<'a> Splitter<'a> {
    fn new(context: &'a Context<'a>, lalr: &'a Automaton, annotations: &'a [Annotations]) -> Self {
        let relevant = (lalr.states.iter().zip(annotations))
            .map(|(state, annotations)| relevant_tokens(annotations, state.kernel.len()))
            .collect();
        let is_annotated = Vec::from_iter(annotations.iter().map(|it| !it.is_empty()));
        let isocores = lalr.iter().map(|(core, state)| {
            let (mut targets, mut index) = (Vec::new(), 0);
            state.for_each_successor(|to| {
                if is_annotated[to.index()] {
                    targets.push((index, to));
                }
                index += 1;
            });
            Isocore { core, lookaheads: Vec::new(), targets, is_pending: true }
        });
        Self {
            context,
            lalr,
            annotations,
            relevant,
            isocores: isocores.collect(),
            later_isocores: vec![Vec::new(); annotations.len()],
            pending: lalr.iter().map(|(id, _)| id).collect(),
        }
    }

    /// Sends an isocore's lookaheads along its transitions.
    fn visit(
        &mut self,
        id: StateId,
        origins: &mut Origins<'_>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        self.isocores[id.index()].is_pending = false;
        for index in 0..self.isocores[id.index()].targets.len() {
            let from = &self.isocores[id.index()];
            let current = from.targets[index].1;
            let core = self.isocores[current.index()].core;
            let items = self.lalr.state(core).kernel.iter().zip(&self.relevant[core.index()]);
            let lookaheads = items.map(|(item, relevant)| {
                if relevant.is_empty() {
                    return TokenSet::new();
                }
                let mut tokens = origins.lookahead(from.core, item.retreated(), &from.lookaheads);
                tokens.intersect_with(relevant);
                tokens
            });
            let (lookaheads, count): (Vec<_>, _) = (lookaheads.collect(), self.isocores.len());
            let rules = self.annotations[core.index()].keys().map(|it| it.rule());
            budget.compare(rules, self.later_isocores[core.index()].len())?;
            self.isocores[id.index()].targets[index].1 = self.place(current, lookaheads);
            if self.isocores.len() > count {
                budget.keep(self.lalr.state(core).kernel.len())?;
            }
        }
        Ok(())
    }

    /// Merges `lookaheads` into a compatible isocore, or makes a new one. It tries `current` first,
    /// so that a transition moves only when it has to.
    fn place(&mut self, current: StateId, lookaheads: Vec<TokenSet>) -> StateId {
        let core = self.isocores[current.index()].core;
        let later = self.later_isocores[core.index()].iter().copied();
        let others = std::iter::once(core).chain(later).filter(|&other| other != current);
        let mut candidates = std::iter::once(current).chain(others);
        let Some(id) = candidates
            .find(|isocore| self.is_compatible(&self.isocores[isocore.index()], &lookaheads))
        else {
            let id = StateId::new(self.isocores.len());
            // Its transitions start at the first isocores, and move when it is visited.
            let targets = self.isocores[core.index()].targets.iter();
            let targets = targets.map(|&(at, to)| (at, self.isocores[to.index()].core)).collect();
            self.isocores.push(Isocore { core, lookaheads, targets, is_pending: true });
            self.later_isocores[core.index()].push(id);
            self.pending.push_back(id);
            return id;
        };

        let isocore = &mut self.isocores[id.index()];
        isocore.lookaheads.resize(lookaheads.len(), TokenSet::new());
        let mut has_grown = false;
        for (known, added) in isocore.lookaheads.iter_mut().zip(&lookaheads) {
            has_grown |= known.union_with(added);
        }
        // The new lookaheads have to reach the successors too, and may split them in turn.
        if has_grown && !std::mem::replace(&mut isocore.is_pending, true) {
            self.pending.push_back(id);
        }
        id
    }

    fn is_compatible(&self, isocore: &Isocore, lookaheads: &[TokenSet]) -> bool {
        let annotations = &self.annotations[isocore.core.index()];
        isocore.lookaheads.is_empty()
            || are_compatible(self.context.grammar, annotations, &isocore.lookaheads, lookaheads)
    }
}
