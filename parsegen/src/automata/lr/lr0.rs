//! Builds the LR(0) states of a grammar, by the subset construction on items. States are numbered
//! breadth first.
//!
//! A state keeps only its kernel. Its closure is walked once, to group the items by the symbol
//! after their dot, and each group is the kernel of a successor.

use rustc_hash::FxHashMap;

use super::{Automaton, Context, Reduction, State, StateId, TooManyStates};
use crate::model::grammar::{ItemId, SymbolId, TokenId, TokenSet};

pub(super) fn states(context: &Context<'_>) -> Result<Automaton, TooManyStates> {
    let grammar = context.grammar;
    let beginnings = Vec::from_iter(grammar.symbols().map(|it| Beginnings::of(context, it)));
    let mut builder = Builder {
        context,
        beginnings: &beginnings,
        states: Vec::new(),
        by_single_item: vec![None; grammar.item_count()],
        by_kernel: FxHashMap::default(),
        first_moved: vec![None; grammar.symbol_count()],
        more_moved: vec![Vec::new(); grammar.symbol_count()],
        nonterminals: Vec::new(),
        tokens: TokenSet::new(),
    };
    let starts = (grammar.starts().iter())
        .map(|start| builder.state_for(&[grammar.first_item(start.rule)], None))
        .collect();
    let (mut next, mut room) = (0, context.room());
    while next < builder.states.len() {
        if builder.states.len() > context.state_limit {
            return Err(context.too_many_states(builder.states.iter().map(|it| &*it.kernel)));
        }
        let items = builder.expand(next);
        if !room.take_for_state(&builder.states[next], items) {
            return Err(context.too_large(builder.states.iter().map(|it| &*it.kernel)));
        }
        context.progress.count(next, "LR states");
        next += 1;
    }
    Ok(Automaton { states: builder.states, starts })
}

/// The items that the rules of one nonterminal add to a closure.
#[derive(Default)]
struct Beginnings {
    /// For each rule that begins with a token: that token, and the item with the dot after it. A list
    /// of keywords has hundreds of these, and is in hundreds of states.
    shifts: Vec<(SymbolId, ItemId)>,
    /// The tokens of `shifts`.
    tokens: TokenSet,
    /// The first items of the other rules.
    others: Vec<ItemId>,
}

impl Beginnings {
    fn of(context: &Context<'_>, nonterminal: SymbolId) -> Self {
        let (grammar, mut beginnings) = (context.grammar, Self::default());
        for item in context.rules_of(nonterminal).map(|rule| grammar.first_item(rule)) {
            match grammar.next_symbol(item).and_then(|symbol| grammar.token(symbol)) {
                Some(token) => {
                    beginnings.shifts.push((grammar.symbol(token), item.advanced()));
                    beginnings.tokens.insert(token);
                }
                None => beginnings.others.push(item),
            }
        }
        beginnings
    }
}

struct Builder<'a> {
    context: &'a Context<'a>,
    /// By symbol.
    beginnings: &'a [Beginnings],
    states: Vec<State>,
    /// Most transitions of a large grammar lead to a kernel of one item, and these need no hashing.
    by_single_item: Vec<Option<StateId>>,
    by_kernel: FxHashMap<Box<[ItemId]>, StateId>,
    /// For the state in hand: by symbol, the first item with its dot moved over that symbol.
    first_moved: Vec<Option<ItemId>>,
    /// The other such items. Most symbols have none.
    more_moved: Vec<Vec<ItemId>>,
    /// The symbols that have such items.
    nonterminals: Vec<SymbolId>,
    tokens: TokenSet,
}

impl Builder<'_> {
    /// Fills in the transitions and reductions of a state that has only its kernel. Returns how
    /// many items it has.
    fn expand(&mut self, index: usize) -> usize {
        let grammar = self.context.grammar;
        let mut state = std::mem::take(&mut self.states[index]);
        for &item in &state.kernel {
            self.sort_item(item, &mut state.reductions);
            state.accepts |= grammar.is_start_rule(grammar.rule_of(item)) && grammar.dot(item) == 1;
        }
        // `sort_item` appends each nonterminal that it sees after a dot for the first time, so this
        // loop is the closure.
        let (mut closed, mut items) = (0, state.kernel.len());
        while let Some(&nonterminal) = self.nonterminals.get(closed) {
            let Beginnings { shifts, tokens, others } = &self.beginnings[nonterminal.index()];
            self.tokens.union_with(tokens);
            shifts.iter().for_each(|&(symbol, item)| _ = self.add_moved(symbol, item));
            others.iter().for_each(|&item| self.sort_item(item, &mut state.reductions));
            items += shifts.len() + others.len();
            closed += 1;
        }
        state.reductions.sort_unstable_by_key(|reduction| reduction.rule);

        let mut tokens = std::mem::take(&mut self.tokens);
        // Accepting takes the place of this shift: there is no state after `$end`.
        if state.accepts {
            tokens.remove(TokenId::END);
            self.first_moved[SymbolId::END.index()] = None;
            self.more_moved[SymbolId::END.index()].clear();
        }
        state.shifts.reserve_exact(tokens.len());
        for token in tokens.iter() {
            state.shifts.push((token, self.successor(grammar.symbol(token))));
        }
        tokens.clear();
        self.tokens = tokens;
        let mut nonterminals = std::mem::take(&mut self.nonterminals);
        nonterminals.sort_unstable();
        state.gotos =
            nonterminals.drain(..).map(|symbol| (symbol, self.successor(symbol))).collect();
        self.nonterminals = nonterminals;
        self.states[index] = state;
        items
    }

    /// Files an item under the symbol after its dot or, if it is complete, as a reduction.
    #[inline]
    fn sort_item(&mut self, item: ItemId, reductions: &mut Vec<Reduction>) {
        let grammar = self.context.grammar;
        let Some(symbol) = grammar.next_symbol(item) else {
            return reductions
                .push(Reduction { rule: grammar.rule_of(item), tokens: TokenSet::new() });
        };
        if self.add_moved(symbol, item.advanced()) {
            match grammar.token(symbol) {
                Some(token) => self.tokens.insert(token),
                None => self.nonterminals.push(symbol),
            }
        }
    }

    /// Adds `item` to the kernel of the successor on `symbol`, and tells whether it is the first.
    #[inline]
    fn add_moved(&mut self, symbol: SymbolId, item: ItemId) -> bool {
        let first = &mut self.first_moved[symbol.index()];
        let is_first = first.is_none();
        if is_first {
            *first = Some(item);
        } else {
            self.more_moved[symbol.index()].push(item);
        }
        is_first
    }

    #[inline(always)]
    fn successor(&mut self, symbol: SymbolId) -> StateId {
        let first = self.first_moved[symbol.index()].take().expect("the symbol has an item");
        match self.by_single_item[first.index()] {
            Some(known) if self.more_moved[symbol.index()].is_empty() => known,
            _ => self.successor_by_kernel(symbol, first),
        }
    }

    fn successor_by_kernel(&mut self, symbol: SymbolId, first: ItemId) -> StateId {
        let mut kernel = std::mem::take(&mut self.more_moved[symbol.index()]);
        kernel.insert(0, first);
        kernel.sort_unstable();
        let target = self.state_for(&kernel, Some(symbol));
        kernel.clear();
        self.more_moved[symbol.index()] = kernel;
        target
    }

    fn state_for(&mut self, kernel: &[ItemId], accessing_symbol: Option<SymbolId>) -> StateId {
        let known = match kernel {
            [item] => self.by_single_item[item.index()],
            _ => self.by_kernel.get(kernel).copied(),
        };
        known.unwrap_or_else(|| self.add_state(kernel, accessing_symbol))
    }

    fn add_state(&mut self, kernel: &[ItemId], accessing_symbol: Option<SymbolId>) -> StateId {
        let id = StateId::new(self.states.len());
        self.states.push(State { accessing_symbol, kernel: kernel.to_vec(), ..State::default() });
        if let [item] = kernel {
            self.by_single_item[item.index()] = Some(id);
        } else {
            self.by_kernel.insert(kernel.into(), id);
        }
        id
    }
}
