//! Finds where the LR(1) lookahead of an item in an LR(0) state comes from.
//!
//! The textbooks distinguish *spontaneous* lookaheads, which the item has however the state was
//! reached, from those that are *propagated* to it from kernel items. For example, in a state with
//! the kernel `s: A • x B` and `t: A • x`, the rules of `x` have `B` spontaneously, and also get
//! whatever lookaheads the second kernel item has.
//!
//! This depends only on the state's items, so all the LR(1) states with one core share it. It is
//! computed on demand, because minimal LR(1) never needs it for states that are far from a
//! conflict.

use super::{Automaton, Context, State, StateId};
use crate::model::grammar::{ItemId, SymbolId, TokenSet};

/// Where an item's lookahead comes from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    /// The spontaneous lookaheads.
    pub always: TokenSet,
    /// The positions of the kernel items whose lookaheads propagate to it, in order.
    pub kernel: Vec<usize>,
}

pub(super) struct Origins<'a> {
    context: &'a Context<'a>,
    cores: &'a Automaton,
    /// By state, an entry for each kernel item and then one for the rules of each goto's symbol. It
    /// says where in `known` their origin is. Most are never needed, so the entries are small.
    indexes: Vec<Vec<Option<u32>>>,
    known: Vec<Origin>,
}

impl<'a> Origins<'a> {
    pub fn new(context: &'a Context<'a>, cores: &'a Automaton) -> Self {
        Self { context, cores, indexes: vec![Vec::new(); cores.states.len()], known: Vec::new() }
    }

    /// The origin of `item`, which is in the kernel or closure of `core`.
    pub fn of(&mut self, core: StateId, item: ItemId) -> &Origin {
        let (context, cores) = (self.context, self.cores);
        let state = cores.state(core);
        let indexes = &mut self.indexes[core.index()];
        if indexes.is_empty() {
            indexes.resize(state.kernel.len() + state.gotos.len(), None);
        }
        let place = place(context, state, item);
        let index = match place {
            Place::Kernel(position) => &mut indexes[position],
            Place::Closure(goto) => &mut indexes[state.kernel.len() + goto],
        };
        if index.is_none() {
            self.known.push(match place {
                Place::Kernel(position) => {
                    Origin { always: TokenSet::new(), kernel: vec![position] }
                }
                Place::Closure(goto) => of_closure(context, cores, state, goto),
            });
        }
        &self.known[*index.get_or_insert(self.known.len() as u32 - 1) as usize]
    }

    /// The lookahead of `item` in a state of this core whose kernel has `lookaheads`. Sets missing
    /// from the end of `lookaheads` count as empty.
    pub fn lookahead(&mut self, core: StateId, item: ItemId, lookaheads: &[TokenSet]) -> TokenSet {
        let origin = self.of(core, item);
        let mut tokens = origin.always.clone();
        for inherited in origin.kernel.iter().filter_map(|&position| lookaheads.get(position)) {
            tokens.union_with(inherited);
        }
        tokens
    }
}

enum Place {
    /// At this position in the kernel.
    Kernel(usize),
    /// Among the rules of the symbol of the goto at this position.
    Closure(usize),
}

fn place(context: &Context<'_>, state: &State, item: ItemId) -> Place {
    let grammar = context.grammar;
    let left = grammar.left(grammar.rule_of(item));
    if grammar.dot(item) > 0 || left == SymbolId::ACCEPT {
        Place::Kernel(state.kernel.partition_point(|&other| other < item))
    } else {
        Place::Closure(state.gotos.partition_point(|&(other, _)| other < left))
    }
}

/// The origin of the closure items for the symbol of a goto.
///
/// The items with that symbol after their dot are the kernel of the goto's target, with the dot
/// moved back. Each contributes the FIRST set of what follows the symbol and, if that is nullable,
/// its own lookaheads as well.
fn of_closure(context: &Context<'_>, cores: &Automaton, state: &State, goto: usize) -> Origin {
    let mut origin = Origin::default();
    let mut is_seen = vec![false; state.gotos.len()];
    is_seen[goto] = true;
    let mut pending = vec![goto];
    while let Some(goto) = pending.pop() {
        for &item in &cores.state(state.gotos[goto].1).kernel {
            if !context.sets.add_first(context.grammar.rest(item), &mut origin.always) {
                continue;
            }
            match place(context, state, item.retreated()) {
                Place::Kernel(position) => origin.kernel.push(position),
                Place::Closure(outer) if is_seen[outer] => {}
                Place::Closure(outer) => {
                    is_seen[outer] = true;
                    pending.push(outer);
                }
            }
        }
    }
    origin.kernel.sort_unstable();
    origin
}
