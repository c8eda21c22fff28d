//! Presents a live automaton to the runtime's driver as if it were a set of tables. The driver reads
//! each cell through [`Cells`], so no table is packed, and repairs and trees are those of
//! `parsegen run`.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use shiftwork_runtime::__private::{
    ACCEPT, Cells, END, Matrix, Names, ParseTables, Parsing, Program, REJECT, Step, UNMATCHED,
    action,
};
use shiftwork_runtime::Token;

use super::LiveGrammar;
use super::engine::store::Symbol;
use crate::automata::lr::{Action, StateId};
use crate::model::grammar::RuleId;

/// The automaton by the runtime's numbers: tokens, then nonterminals, then helpers.
#[derive(Debug)]
struct View<'a> {
    grammar: &'a LiveGrammar,
    symbols: Vec<Option<Symbol>>,
    numbers: FxHashMap<Symbol, u32>,
    tokens: u32,
    hidden: u32,
    states: u32,
    steps: Vec<Step>,
    /// The step of each rule, and for an empty one, of each state that reduces it.
    targets: FxHashMap<(RuleId, Option<StateId>), u32>,
    defaults: Vec<OnceLock<Option<RuleId>>>,
}

impl<'a> View<'a> {
    fn new(grammar: &'a LiveGrammar) -> Self {
        let (store, states) = (&grammar.store, &grammar.engine.states);
        let class = |&symbol: &Symbol| {
            let entry = store.symbol(symbol);
            let is_helper = entry.declaration.as_ref().is_some_and(|it| it.is_helper);
            (!entry.is_terminal).then_some(is_helper)
        };
        let mut own = store.symbols();
        own.sort_by_key(class);
        let mut symbols = vec![Some(Symbol::END), Some(Symbol::ERROR), None];
        let [tokens, hidden] = [Some(false), Some(true)]
            .map(|limit| (symbols.len() + own.partition_point(|it| class(it) < limit)) as u32);
        symbols.extend(own.into_iter().map(Some));
        let numbers: FxHashMap<_, _> =
            (0..).zip(&symbols).filter_map(|(number, &symbol)| Some((symbol?, number))).collect();

        let count = states.capacity() as u32;
        let (mut steps, mut targets) = (Vec::new(), FxHashMap::default());
        for state in (0..states.capacity()).map(StateId::new) {
            for &rule in &states.core(state).reductions {
                let (left, length) = (store.rule(rule).left, store.rule(rule).right.len() as u32);
                targets.entry((rule, (length == 0).then_some(state))).or_insert_with(|| {
                    let (rule, state) = (rule.index() as u32, state.index() as u32);
                    steps.push(Step::new(rule, length, numbers[&left], state));
                    count + steps.len() as u32 - 1
                });
            }
        }
        let defaults = vec![OnceLock::new(); states.capacity()];
        Self { grammar, symbols, numbers, tokens, hidden, states: count, steps, targets, defaults }
    }

    fn action(&self, state: StateId, token: Symbol) -> Option<Action> {
        self.grammar.engine.action(&self.grammar.store, state, token)
    }

    /// The commonest reduction, as in packed tables. `error` rules can tell the difference.
    fn default(&self, state: StateId) -> Option<RuleId> {
        let LiveGrammar { store, engine, .. } = self.grammar;
        let core = engine.states.core(state);
        if !core.is_inadequate() {
            return core.reductions.first().copied();
        }
        let weight = |&rule: &RuleId| {
            let tokens = engine.lookahead(store, state, rule)?;
            let won =
                tokens.iter().filter(|&it| self.action(state, it) == Some(Action::Reduce(rule)));
            Some((won.count(), std::cmp::Reverse(store.rule(rule).rank), rule))
        };
        let shifts_error = matches!(self.action(state, Symbol::ERROR), Some(Action::Shift(_)));
        let best = core.reductions.iter().filter_map(weight).max();
        best.filter(|&(count, ..)| count > 0 && !shifts_error).map(|(.., rule)| rule)
    }
}

#[derive(Debug)]
struct Actions<'a>(&'a View<'a>);

impl Cells for Actions<'_> {
    fn get(&self, row: u32, column: u32) -> u32 {
        let (view, state) = (self.0, StateId::new(row as usize));
        let token = view.symbols[column as usize];
        let default = || {
            let is_forbidden = token.is_some_and(|token| view.grammar.engine.forbids(state, token));
            let rule = view.defaults[state.index()].get_or_init(|| view.default(state));
            rule.filter(|_| !is_forbidden).map(Action::Reduce)
        };
        match token.and_then(|token| view.action(state, token)).or_else(default) {
            None => REJECT,
            Some(Action::Accept) => ACCEPT,
            Some(Action::Shift(next)) => action(next.index() as u32, true),
            Some(Action::Reduce(rule)) => {
                let is_empty = view.grammar.store.rule(rule).right.is_empty();
                action(view.targets[&(rule, is_empty.then_some(state))], false)
            }
        }
    }
}

#[derive(Debug)]
struct Gotos<'a>(&'a View<'a>);

impl Cells for Gotos<'_> {
    fn get(&self, row: u32, column: u32) -> u32 {
        let View { grammar, symbols, tokens, .. } = self.0;
        let next = |symbol| grammar.engine.states.successor(StateId::new(row as usize), symbol);
        let next = symbols[(tokens + column) as usize].and_then(next);
        next.expect("a rule starts only where its left side can follow").index() as u32
    }
}

impl LiveGrammar {
    /// Hands `job` the tables, and a function that gives the next token of `text`. Without a start
    /// symbol there are no tables.
    pub(crate) fn with_tables<T>(
        &self,
        text: &str,
        job: impl FnOnce(&Program<'_>, &mut dyn FnMut() -> Token<u32>) -> T,
    ) -> Option<T> {
        let (store, states) = (&self.store, &self.engine.states);
        let (start, view) = (self.start_state()?, View::new(self));
        let number = |symbol: Symbol| view.numbers[&symbol];
        let tokens = &view.symbols[..view.tokens as usize];
        let shown: Vec<String> = tokens
            .iter()
            .map(|it| it.map_or("$error".into(), |it| store.display_name(it)))
            .collect();
        let shown: Vec<&str> = shown.iter().map(String::as_str).collect();
        let names: Vec<&str> =
            view.symbols.iter().map(|it| it.map_or("$error", |it| store.name(it))).collect();
        let accessing: Vec<u32> = (0..states.capacity())
            .map(|it| states[StateId::new(it)].symbol.map_or(END, number))
            .collect();
        let bracket = |text: &str| self.scan(text, 0).0.map(number);
        let brackets: Vec<[u32; 2]> = [["(", ")"], ["[", "]"], ["{", "}"]]
            .iter()
            .filter_map(|[open, close]| Some([bracket(open)?, bracket(close)?]))
            .collect();
        let is_bare_name = |&token: &u32| !shown[token as usize].starts_with(['\'', '"']);
        let valued: Vec<u32> = (UNMATCHED + 1..view.tokens).filter(is_bare_name).collect();

        let tables = ParseTables {
            states: view.states,
            tokens: view.tokens,
            actions: Matrix::Computed(&Actions(&view)),
            gotos: Matrix::Computed(&Gotos(&view)),
            steps: &view.steps,
            starts: &[start.index() as u32],
            symbols: &accessing,
            names: &shown,
            brackets: &brackets,
            valued: &valued,
            has_empty_rules: true,
            has_error_rules: !states.accessed_by(Symbol::ERROR).is_empty(),
            may_loop: true,
            reclassifies: false,
            steers_scanner: false,
        };
        let parsing = Parsing {
            tables: &tables,
            names: Names { symbols: &names, rules: &[] },
            start: 0,
            root: number(store.rule(store.starts[0]).right[0]),
            hidden: view.hidden,
        };
        let mut offset = 0;
        let mut next = || {
            let (token, span) = self.scan(text, offset);
            offset = span.end;
            Token { kind: token.map_or(UNMATCHED, number), span: span.into() }
        };
        Some(job(&parsing.into(), &mut next))
    }
}
