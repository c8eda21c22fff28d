//! Packs an LR automaton into tables, which are the same for every target language.
//!
//! A state's commonest reduction becomes its default, as in yacc. Unless the textbook layout is
//! asked for, a state that can only reduce is then replaced by that reduction, and where that is by
//! a rule `a: b` that does nothing, by the state after it.

pub(crate) mod chains;
mod glr;
pub mod hints;

use lexgen::automata::scanner::Scanner;
use rustc_hash::FxHashMap;
use shiftwork_common::pack::{Cell, Row, Table};
use shiftwork_runtime::__private::{ACCEPT, END, ParseTables, REJECT, Step, action};

pub use glr::GlrTables;
use hints::Hints;

use crate::automata::lr::{Action, Conflict, Reduction, State, StateId};
use crate::automata::parser::Parser;
use crate::automata::side_by_side;
use crate::model::analysis;
use crate::model::grammar::{RuleId, SymbolId};
use crate::model::numbering::Numbering;

/// The most cells that a parser's table is kept whole with.
pub(crate) const MOST_CELLS: usize = 128 * 1024;

/// Which states and reductions the tables keep.
#[derive(Clone, Copy)]
pub enum Layout<'a> {
    /// All, and states keep the automaton's numbers. A trace needs this.
    Textbook,
    /// As `Textbook`, but a state that can only reduce does so before the next token is read, as in
    /// the other layouts. Statements such as `BEGIN` rely on that.
    Eager,
    /// As few as can be, given which rules of one symbol do nothing.
    Tuned(&'a dyn Fn(RuleId) -> bool),
    /// As `Tuned`, and then with copies of states that cut chains of such rules short. An action
    /// may then go to a state without a shift.
    Chained(&'a dyn Fn(RuleId) -> bool),
}

/// What [`ParseTables`] borrows.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the fields are those of `ParseTables`")]
pub struct Tables {
    pub states: u32,
    pub tokens: u32,
    pub actions: Table,
    pub gotos: Table,
    pub steps: Vec<Step>,
    pub starts: Vec<u32>,
    pub symbols: Vec<u32>,
    pub names: Vec<String>,
    pub brackets: Vec<[u32; 2]>,
    pub valued: Vec<u32>,
    pub has_empty_rules: bool,
    pub has_error_rules: bool,
    pub may_loop: bool,
    /// The last rows are copies that shorten chains. This has the state that each is a copy of.
    pub copied: Vec<u32>,
    /// What syntax errors read. There is nothing without a scanner.
    pub hints: Hints,
    /// The conflicts of a GLR parser, in order of row and token. Other parsers have none.
    pub forks: Vec<Fork>,
    /// What the Rust runtime needs for a GLR parser, if these were made [for it](Self::for_runtime).
    pub glr: Option<GlrTables>,
}

/// A cell of the action table at which a GLR parser has several actions. The table itself holds the
/// one that yacc would choose.
#[derive(Clone, Debug)]
pub struct Fork {
    /// The row.
    pub row: u32,
    /// The token's number.
    pub token: u32,
    /// All the actions, encoded as cells are. The shift comes first, then the rules in order.
    pub actions: Vec<u32>,
}

impl Tables {
    /// The tables of `parser`, whose tokens come from `scanner`, if that is known. A rule's number
    /// in them is its id.
    pub fn new<'s>(
        parser: &Parser,
        scanner: impl Into<Option<&'s Scanner>>,
        layout: Layout<'_>,
    ) -> Self {
        Self::build(parser, scanner.into(), layout, false)
    }

    /// The same for the Rust runtime. If the parser is GLR, its conflicts are not in `forks`, and not
    /// resolved in `actions`, but in `glr`.
    pub fn for_runtime(parser: &Parser, scanner: &Scanner, layout: Layout<'_>) -> Self {
        Self::build(parser, Some(scanner), layout, parser.spec.glr_interface().is_some())
    }

    fn build(
        parser: &Parser,
        scanner: Option<&Scanner>,
        layout: Layout<'_>,
        hands_over: bool,
    ) -> Self {
        let Some(scanner) = scanner else { return Self::of_automaton(parser, layout, hands_over) };
        let Parser { spec, numbering, .. } = parser;
        let (mut tables, mut hints, brackets) = (None, Hints::default(), brackets(scanner));
        side_by_side::run(
            &spec.grammar,
            &mut || tables = Some(Self::of_automaton(parser, layout, hands_over)),
            &mut || hints = Hints::new(spec, numbering, scanner, &brackets),
        );
        let tables = tables.expect("both stages have run");
        let tables = Self { brackets, valued: valued_tokens(parser, scanner), ..tables };
        hints.add_examples(spec, scanner, &tables);
        Self { hints, ..tables }
    }

    /// The tables without what only a scanner can tell.
    fn of_automaton(parser: &Parser, layout: Layout<'_>, hands_over: bool) -> Self {
        let Parser { spec, automaton, numbering, .. } = parser;
        let may_loop = analysis::loops(&spec.grammar, &spec.useful).are_possible();
        let mut builder =
            Builder::new(parser, if may_loop { Layout::Textbook } else { layout }, hands_over);
        let kept: Vec<StateId> = automaton
            .iter()
            .map(|(id, _)| id)
            .filter(|id| builder.rows[id.index()].is_some())
            .collect();
        let mut actions: Vec<Row> = kept.iter().map(|&state| builder.actions(state)).collect();
        let gotos: Vec<Row> = kept.iter().map(|&state| builder.gotos(state)).collect();
        let forks = kept.iter().filter(|_| !hands_over).flat_map(|&it| builder.forks(it)).collect();
        let starts = automaton.starts().iter().map(|&start| builder.enter(start)).collect();
        let glr = hands_over.then(|| glr::Draft::new(&mut builder, &kept, &mut actions));
        let symbol = |&id: &StateId| {
            automaton.state(id).accessing_symbol.map_or(END, |symbol| numbering.of(symbol))
        };
        let symbols = kept.iter().map(symbol).collect();
        let mut rows = chains::Rows { actions, gotos, starts, symbols, copied: Vec::new() };
        let has_error_rules = automaton.states().iter().any(State::shifts_error);
        // Recovery by `error` looks at the states on the stack, and must find yacc's. The examples
        // of `%mistake` are known by their states too.
        if let (Layout::Chained(is_idle), false) =
            (builder.layout, has_error_rules || !spec.settings.mistakes.is_empty())
        {
            let is_idle =
                |step: &Step| step.length == 1 && is_idle(RuleId::new(step.rule as usize));
            let is_idle: Vec<bool> = builder.steps.iter().map(is_idle).collect();
            chains::shorten(&mut rows, &builder.steps, &is_idle, numbering.tokens, hands_over);
        }
        let table = |rows: &[Row], columns: usize| Table::dense_up_to(MOST_CELLS, rows, columns);

        Self {
            states: rows.actions.len() as u32,
            tokens: numbering.tokens,
            actions: table(&rows.actions, numbering.tokens as usize),
            gotos: table(&rows.gotos, numbering.symbols.len() - numbering.tokens as usize),
            has_empty_rules: builder.steps.iter().any(|step| step.length == 0),
            steps: builder.steps,
            starts: rows.starts,
            symbols: rows.symbols,
            names: spec.token_names(numbering),
            brackets: Vec::new(),
            valued: Vec::new(),
            has_error_rules,
            may_loop,
            copied: rows.copied,
            hints: Hints::default(),
            forks,
            glr: glr.map(|draft| draft.finish(parser, rows.actions.len() as u32)),
        }
    }

    /// Whether the actions and the gotos are both kept whole, as those of a small parser are.
    #[cfg(feature = "cli")]
    pub(crate) fn are_whole(&self) -> bool {
        self.actions.is_whole() && self.gotos.is_whole()
    }

    /// The tables as the runtime reads them, given [`names`](Self::names) as slices.
    pub fn borrow<'a>(&'a self, names: &'a [&'a str]) -> ParseTables<'a> {
        ParseTables {
            states: self.states,
            tokens: self.tokens,
            actions: self.actions.matrix(),
            gotos: self.gotos.matrix(),
            steps: &self.steps,
            starts: &self.starts,
            symbols: &self.symbols,
            names,
            brackets: &self.brackets,
            valued: &self.valued,
            has_empty_rules: self.has_empty_rules,
            has_error_rules: self.has_error_rules,
            may_loop: self.may_loop,
            reclassifies: false,
            steers_scanner: false,
        }
    }
}

/// The tokens of the pairs of brackets that `scanner` knows.
fn brackets(scanner: &Scanner) -> Vec<[u32; 2]> {
    let mut pairs = Vec::new();
    for [open, close] in [*b"()", *b"[]", *b"{}"] {
        if let (Some(open), Some(close)) =
            (scanner.token_of_byte(open), scanner.token_of_byte(close))
            && open != close
        {
            pairs.push([open, close]);
        }
    }
    pairs
}

/// The tokens that stand for more than one text.
fn valued_tokens(parser: &Parser, scanner: &Scanner) -> Vec<u32> {
    let (many_texts, mut tokens) = (scanner.tokens_with_many_texts(), Vec::new());
    for (token, symbol) in parser.numbering.own_tokens() {
        let info = parser.spec.symbol(symbol);
        let is_bare_name =
            scanner.spec.is_implied && info.literal.is_none() && info.alias.is_none();
        if is_bare_name || many_texts.binary_search(&token).is_ok() {
            tokens.push(token);
        }
    }
    tokens
}

struct Builder<'a> {
    parser: &'a Parser,
    layout: Layout<'a>,
    /// Each state's default reduction.
    defaults: Vec<Option<&'a Reduction>>,
    /// The rule of each state that is replaced by its one reduction.
    immediate: Vec<Option<RuleId>>,
    /// For each of those whose rule has one symbol and does nothing, the left side of that rule.
    passed_over: Vec<Option<SymbolId>>,
    /// Each state's row. One that only reduces needs none, unless its rule is empty: that leaves it
    /// on the stack.
    rows: Vec<Option<u32>>,
    row_count: u32,
    /// Each state's target, once it is known.
    targets: Vec<Option<u32>>,
    steps: Vec<Step>,
    step_numbers: FxHashMap<Step, u32>,
}

impl<'a> Builder<'a> {
    /// With `hands_over`, a state that reduces by a rule with a predicate keeps its row, so that the
    /// driver can stop there.
    fn new(parser: &'a Parser, layout: Layout<'a>, hands_over: bool) -> Self {
        let states = parser.automaton.states();
        let policy = parser
            .spec
            .settings
            .define("lr.default-reduction")
            .map_or("most", |define| define.text());
        let only_reduces = |state: &State| {
            state.shifts.is_empty()
                && state.errors.is_empty()
                && !state.accepts
                && state.reductions.len() == 1
        };
        let default = |state: &'a State| {
            // Where `error` can be shifted, a wrong token must be noticed before anything is reduced.
            let is_allowed = policy == "most" && !state.shifts_error()
                || policy == "consistent" && only_reduces(state);
            let commonest =
                state.reductions.iter().rev().max_by_key(|reduction| reduction.tokens.len());
            commonest.filter(|reduction| is_allowed && !reduction.tokens.is_empty())
        };
        let defaults: Vec<_> = states.iter().map(default).collect();
        let is_eager = !matches!(layout, Layout::Textbook);
        let keeps_rows = matches!(layout, Layout::Eager);
        let immediate = states.iter().zip(&defaults).map(|(state, default)| {
            Some(default.filter(|_| is_eager && only_reduces(state))?.rule)
                .filter(|&rule| !hands_over || parser.spec.predicate(rule).is_none())
        });
        let immediate: Vec<Option<RuleId>> = immediate.collect();
        let grammar = &parser.spec.grammar;
        let passed_over = immediate.iter().map(|&rule| match (layout, rule?) {
            (Layout::Tuned(is_idle) | Layout::Chained(is_idle), rule) => {
                (grammar.right(rule).len() == 1 && is_idle(rule)).then(|| grammar.left(rule))
            }
            _ => None,
        });
        let passed_over = passed_over.collect();
        let mut numbers = 0..;
        let row = |rule: &Option<RuleId>| {
            rule.is_none_or(|rule| keeps_rows || grammar.right(rule).is_empty())
                .then(|| numbers.next())
                .flatten()
        };
        let rows = immediate.iter().map(row).collect();
        let (steps, step_numbers) = Default::default();
        Self {
            parser,
            layout,
            defaults,
            immediate,
            passed_over,
            rows,
            row_count: numbers.start,
            targets: vec![None; states.len()],
            steps,
            step_numbers,
        }
    }

    /// The target for reducing `rule` in `state`.
    fn step(&mut self, state: StateId, rule: RuleId) -> u32 {
        let grammar = &self.parser.spec.grammar;
        let length = grammar.right(rule).len() as u32;
        let names_state = length == 0 || matches!(self.layout, Layout::Eager);
        let state = self.rows[state.index()].filter(|_| names_state).unwrap_or(0);
        let step = Step::new(
            rule.index() as u32,
            length,
            self.parser.numbering.of(grammar.left(rule)),
            state,
        );
        *self.step_numbers.entry(step).or_insert_with(|| {
            self.steps.push(step);
            self.row_count + self.steps.len() as u32 - 1
        })
    }

    /// The target for entering `state`.
    fn enter(&mut self, state: StateId) -> u32 {
        let target =
            self.targets[state.index()].unwrap_or_else(|| match self.immediate[state.index()] {
                Some(rule) => self.step(state, rule),
                None => self.rows[state.index()].expect("a state that waits has a row"),
            });
        *self.targets[state.index()].insert(target)
    }

    /// The target for the transition from `from` to `to`.
    #[inline]
    fn follow(&mut self, from: &State, mut to: StateId) -> u32 {
        while let Some(left) = self.passed_over[to.index()] {
            to = from.goto(left).expect("a rule starts only where its left side can follow");
        }
        self.targets[to.index()].unwrap_or_else(|| self.enter(to))
    }

    fn actions(&mut self, id: StateId) -> Row {
        let state = self.parser.automaton.state(id);
        let default = self.defaults[id.index()];
        let shift =
            |&(token, to): &_| (Numbering::of_token(token), action(self.follow(state, to), true));
        let mut cells: Vec<_> = state.shifts.iter().map(shift).collect();
        for reduction in state.reductions.iter().filter(|it| {
            !it.tokens.is_empty() && default.is_none_or(|default| default.rule != it.rule)
        }) {
            let reduce = action(self.step(id, reduction.rule), false);
            cells.extend(reduction.tokens.iter().map(|token| (Numbering::of_token(token), reduce)));
        }
        cells.extend(state.accepts.then_some((END, ACCEPT)));
        cells.extend(state.errors.iter().map(|&token| (Numbering::of_token(token), REJECT)));
        if cells.len() > state.shifts.len() {
            sort_cells(&mut cells);
        }
        Row {
            default: default.map_or(REJECT, |default| action(self.step(id, default.rule), false)),
            cells,
        }
    }

    fn forks(&mut self, id: StateId) -> Vec<Fork> {
        let state = self.parser.automaton.state(id);
        let conflicts = if self.parser.spec.is_glr() { &state.conflicts[..] } else { &[] };
        let row = self.rows[id.index()].expect("only states with rows are asked");
        let mut encode = |choice| match choice {
            Action::Shift(to) => action(self.follow(state, to), true),
            Action::Reduce(rule) => action(self.step(id, rule), false),
            Action::Accept => ACCEPT,
        };
        let fork = |conflict: &Conflict| Fork {
            row,
            token: Numbering::of_token(conflict.token),
            actions: state.all_actions(conflict.token).into_iter().map(&mut encode).collect(),
        };
        conflicts.iter().map(fork).collect()
    }

    fn gotos(&mut self, id: StateId) -> Row {
        let (state, numbering) = (self.parser.automaton.state(id), &self.parser.numbering);
        let mut cells: Vec<_> = state
            .gotos
            .iter()
            .map(|&(symbol, to)| (numbering.of(symbol) - numbering.tokens, self.follow(state, to)))
            .collect();
        sort_cells(&mut cells);
        Row { default: 0, cells }
    }
}

/// The cells come in a few runs that are in order, and a stable sort merges such runs.
fn sort_cells(cells: &mut [Cell]) {
    cells.sort_by_key(|cell| cell.0);
}
