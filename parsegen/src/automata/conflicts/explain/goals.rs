//! Represents what a half-built derivation still needs from the input, as a list of goals.
//!
//! A goal is either a symbol or a *climb*. A climb says that a finished subtree has to grow into
//! some nonterminal, by rules that have the subtree as their first symbol. For example, after
//! reading `N` for the goal `sum`, the climb from `N` to `sum` remains, and it may read `'*' N` or
//! `'+' term` on its way. Climbs are the extra nonterminals of the left-corner transform
//! (Rosenkrantz and Lewis, 1970). They let the search put off choosing those rules until the other
//! derivation shows which one fits, and they keep left recursion from making the lists grow.
//!
//! Lists are hash-consed, so comparing two of them compares two numbers.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use shiftwork_common::id_type;

use crate::model::analysis::FirstFollow;
use crate::model::grammar::{Grammar, RuleId, SymbolId, TokenId, TokenSet};
use crate::reading::spec::Spec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Goal {
    Symbol(SymbolId),
    Climb(ClimbId),
}

id_type! {
    /// A [`Climb`].
    pub(super) struct ClimbId;
}

/// The growing of a subtree with root `from` into one with root `to`.
pub(super) struct Climb {
    pub from: SymbolId,
    pub to: SymbolId,
    /// The rules that can be applied first.
    pub rules: Rc<[RuleId]>,
    first: TokenSet,
    is_nullable: bool,
}

id_type! {
    /// A list of goals.
    pub(super) struct List;
}

impl List {
    pub const EMPTY: Self = Self::new(0);
}

struct Cell {
    head: Goal,
    tail: List,
    /// How many goals of the list are not nullable.
    non_nullable: usize,
}

/// The left corners of a symbol: itself, and every symbol that can be leftmost in a tree for it.
pub(super) struct Corners {
    /// In order.
    pub all: Vec<SymbolId>,
    pub nullable: Vec<SymbolId>,
}

impl Corners {
    pub fn contains(&self, symbol: SymbolId) -> bool {
        self.all.binary_search(&symbol).is_ok()
    }
}

pub(super) struct Goals<'a> {
    spec: &'a Spec,
    grammar: &'a Grammar,
    sets: &'a FirstFollow,
    /// By symbol, the rules whose right side begins with it.
    led_by: Vec<Vec<RuleId>>,
    corners: Vec<Option<Rc<Corners>>>,
    climbs: Vec<Climb>,
    climb_ids: FxHashMap<(SymbolId, SymbolId), ClimbId>,
    /// List `n` starts at cell `n - 1`.
    cells: Vec<Cell>,
    lists: FxHashMap<(Goal, List), List>,
    /// The symbols visited in making corners, climbs and long lists, until a search pays for them.
    unpaid: usize,
}

impl<'a> Goals<'a> {
    pub fn new(spec: &'a Spec, sets: &'a FirstFollow) -> Self {
        let grammar = &spec.grammar;
        let mut led_by = vec![Vec::new(); grammar.symbol_count()];
        for rule in spec.useful.rules() {
            if let Some(first) = grammar.right(rule).first() {
                led_by[first.index()].push(rule);
            }
        }
        Self {
            spec,
            grammar,
            sets,
            led_by,
            corners: vec![None; grammar.symbol_count()],
            climbs: Vec::new(),
            climb_ids: FxHashMap::default(),
            cells: Vec::new(),
            lists: FxHashMap::default(),
            unpaid: 0,
        }
    }

    /// Forgets all lists, which are of no use to the next search.
    pub fn clear_lists(&mut self) {
        self.cells.clear();
        self.lists = FxHashMap::default();
    }

    /// The work done here since the last call, in steps, for the search to charge to its budget.
    pub fn take_steps(&mut self) -> usize {
        const SYMBOLS_PER_STEP: usize = 8;
        std::mem::take(&mut self.unpaid) / SYMBOLS_PER_STEP
    }

    pub fn corners(&mut self, symbol: SymbolId) -> Rc<Corners> {
        let Self { spec, grammar, sets, .. } = *self;
        Rc::clone(self.corners[symbol.index()].get_or_insert_with(|| {
            let mut all = reachable(symbol, |symbol, found| {
                let rules = spec.useful.rules_of(grammar, symbol);
                found.extend(rules.filter_map(|rule| grammar.right(rule).first()));
            });
            all.sort_unstable();
            self.unpaid += all.len();
            let nullable = all.iter().copied().filter(|&it| sets.nullable.contains(it)).collect();
            Rc::new(Corners { all, nullable })
        }))
    }

    pub fn climb(&self, climb: ClimbId) -> &Climb {
        &self.climbs[climb.index()]
    }

    /// `tail` after the climb between two symbols, if there is any climbing to do.
    pub fn with_climb(&mut self, from: SymbolId, to: SymbolId, tail: List) -> List {
        let climb = self.climb_id(from, to);
        if self.climb(climb).rules.is_empty() { tail } else { self.cons(Goal::Climb(climb), tail) }
    }

    /// Whether [`with_climb`](Self::with_climb), which has been given these symbols, made a goal.
    pub fn made_climb(&self, from: SymbolId, to: SymbolId) -> bool {
        self.climb_ids.get(&(from, to)).is_some_and(|&climb| !self.climb(climb).rules.is_empty())
    }

    /// `tail` after `symbols`.
    pub fn with_symbols(&mut self, symbols: &[SymbolId], tail: List) -> List {
        self.unpaid += symbols.len().saturating_sub(super::LONGEST_USUAL_RULE);
        symbols.iter().rev().fold(tail, |tail, &symbol| self.cons(Goal::Symbol(symbol), tail))
    }

    /// `tail` after `goals`.
    pub fn with_goals(&mut self, goals: &[Goal], tail: List) -> List {
        goals.iter().rev().fold(tail, |tail, &goal| self.cons(goal, tail))
    }

    pub fn split(&self, list: List) -> Option<(Goal, List)> {
        self.cell(list).map(|cell| (cell.head, cell.tail))
    }

    pub fn iter(&self, list: List) -> impl Iterator<Item = Goal> {
        std::iter::successors(self.cell(list), |cell| self.cell(cell.tail)).map(|cell| cell.head)
    }

    /// How many goals of `list` need at least one token.
    pub fn non_nullable(&self, list: List) -> usize {
        self.cell(list).map_or(0, |cell| cell.non_nullable)
    }

    /// Whether an input can begin both lists, and with `token` if there is one. A nullable list
    /// allows anything, since more goals may be put after it.
    pub fn can_agree(&self, lists: [List; 2], token: Option<TokenId>) -> bool {
        let is_open = |list| self.non_nullable(list) == 0;
        match token {
            Some(token) => lists.into_iter().all(|list| {
                is_open(list) || self.first_sets(list).any(|first| first.contains(token))
            }),
            None => {
                let meets =
                    |first: &TokenSet| self.first_sets(lists[1]).any(|it| it.intersects(first));
                lists.into_iter().any(is_open) || self.first_sets(lists[0]).any(meets)
            }
        }
    }

    /// The FIRST sets of the goals that can come first.
    fn first_sets(&self, list: List) -> impl Iterator<Item = &TokenSet> {
        let mut is_reached = true;
        self.iter(list).map_while(move |goal| {
            let (first, is_nullable) = self.beginning(goal);
            std::mem::replace(&mut is_reached, is_nullable).then_some(first)
        })
    }

    fn beginning(&self, goal: Goal) -> (&TokenSet, bool) {
        match goal {
            Goal::Symbol(symbol) => (self.sets.first(symbol), self.sets.nullable.contains(symbol)),
            Goal::Climb(climb) => (&self.climb(climb).first, self.climb(climb).is_nullable),
        }
    }

    fn cell(&self, list: List) -> Option<&Cell> {
        self.cells.get(list.index().checked_sub(1)?)
    }

    fn cons(&mut self, head: Goal, tail: List) -> List {
        let non_nullable = self.non_nullable(tail) + usize::from(!self.beginning(head).1);
        *self.lists.entry((head, tail)).or_insert_with(|| {
            self.cells.push(Cell { head, tail, non_nullable });
            List::new(self.cells.len())
        })
    }

    fn climb_id(&mut self, from: SymbolId, to: SymbolId) -> ClimbId {
        if let Some(&climb) = self.climb_ids.get(&(from, to)) {
            return climb;
        }
        let corners = self.corners(to);
        let grammar = self.grammar;
        let rules_over = |symbol: SymbolId| {
            let rules = self.led_by[symbol.index()].iter().copied();
            rules.filter(|&rule| corners.contains(grammar.left(rule)))
        };
        let mut first = TokenSet::new();
        // A climb can begin with whatever follows the first symbol of a rule, for all the rules
        // that it can get to without reading input.
        let without_input = reachable(from, |symbol, found| {
            for rule in rules_over(symbol) {
                if self.sets.add_first(&grammar.right(rule)[1..], &mut first) {
                    found.push(grammar.left(rule));
                }
            }
        });
        self.unpaid += without_input.len();
        let (rules, is_nullable) = (rules_over(from).collect(), without_input.contains(&to));
        let climb = ClimbId::new(self.climbs.len());
        self.climbs.push(Climb { from, to, rules, first, is_nullable });
        self.climb_ids.insert((from, to), climb);
        climb
    }
}

/// `start` and the symbols that it leads to; `step` adds those that one symbol leads to directly.
fn reachable(start: SymbolId, mut step: impl FnMut(SymbolId, &mut Vec<SymbolId>)) -> Vec<SymbolId> {
    let (mut all, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![start]);
    while let Some(symbol) = pending.pop() {
        if seen.insert(symbol) {
            all.push(symbol);
            step(symbol, &mut pending);
        }
    }
    all
}
