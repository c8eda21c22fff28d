//! Turns rules into a [`Pattern`], which says what children a node of those rules can have.
//!
//! Notation and `%inline` rules have no nodes, so they are written out until only tokens and the
//! nonterminals that trees show are left. We call each place where one of those stands a
//! *position*. The result is a position automaton: it says which positions can follow which.

use shiftwork_common::sort::sorted_set;
use shiftwork_common::{Collect, PushAll};

use crate::model::grammar::{RuleId, SymbolId};
use crate::reading::spec::{Build, Spec};

/// The index of the position that stands before the first child.
pub const BEGIN: usize = shiftwork_runtime::__private::views::BEFORE_ALL as usize;

/// What the work on one nonterminal may take. A rule of a real grammar needs a few thousand steps.
const STEPS: usize = 1_000_000;

/// The steps that are left.
pub struct Budget(usize);

/// The budget has run out.
pub struct TooLarge;

impl Budget {
    pub fn new() -> Self {
        Self(STEPS)
    }

    pub fn pay(&mut self, steps: usize) -> Result<(), TooLarge> {
        self.0 = self.0.checked_sub(steps).ok_or(TooLarge)?;
        Ok(())
    }
}

/// The sequences of children that some rules can give a node.
pub struct Pattern<'a> {
    /// [`BEGIN`], then the positions in the order in which they are written, and then the end.
    pub positions: Vec<Position<'a>>,
}

pub struct Position<'a> {
    /// The symbol that stands there. It means nothing for the first position and the last.
    pub symbol: SymbolId,
    /// The `[name]` that applies to it.
    pub label: Option<&'a str>,
    /// The positions that can come just after it, in ascending order.
    pub next: Vec<usize>,
    /// The positions that can come just before it.
    pub previous: Vec<usize>,
}

impl<'a> Pattern<'a> {
    /// The pattern that matches what any of `rules` does.
    pub fn new(spec: &'a Spec, rules: &[RuleId], budget: &mut Budget) -> Result<Self, TooLarge> {
        let mut graph = Graph { spec, edges: Vec::new(), uses: Vec::new(), pending: Vec::new() };
        let (begin, end) = (graph.vertex(), graph.vertex());
        let bound = |vertex| Use {
            symbol: SymbolId::ACCEPT,
            label: None,
            within: None,
            entry: vertex,
            exit: vertex,
        };
        for &rule in rules.iter().rev() {
            graph.add_rule(rule, [begin, end], None);
        }
        let mut shown = vec![bound(begin)];
        while let Some(used) = graph.pending.pop() {
            budget.pay(1)?;
            match spec.symbol(used.symbol).has_node() {
                true => shown.push(used),
                false => graph.write_out(used, budget)?,
            }
        }
        shown.push(bound(end));
        graph.connect(&shown, budget)
    }

    /// The position after the last child.
    pub fn end(&self) -> usize {
        self.positions.len() - 1
    }

    /// The positions that stand for children.
    pub fn children(&self) -> std::ops::Range<usize> {
        BEGIN + 1..self.end()
    }

    /// By position: whether it can come at some time after one of `starts`, with none but
    /// `passable` ones in between.
    pub fn after(
        &self,
        starts: &[usize],
        passable: &dyn Fn(usize) -> bool,
        budget: &mut Budget,
    ) -> Result<Vec<bool>, TooLarge> {
        budget.pay(self.positions.len())?;
        let (mut is_reached, mut pending) = (vec![false; self.positions.len()], starts.to_vec());
        while let Some(position) = pending.pop() {
            budget.pay(self.positions[position].next.len())?;
            for &next in &self.positions[position].next {
                if !std::mem::replace(&mut is_reached[next], true) && passable(next) {
                    pending.push(next);
                }
            }
        }
        Ok(is_reached)
    }
}

/// One use of a symbol in a right side. It leads from one vertex of the [`Graph`] to another.
#[derive(Clone, Copy)]
struct Use<'a> {
    symbol: SymbolId,
    label: Option<&'a str>,
    /// The use whose rule it is part of, in [`Graph::uses`].
    within: Option<usize>,
    entry: usize,
    exit: usize,
}

/// An automaton under construction. Its edges read nothing; only the uses of symbols do.
struct Graph<'a> {
    spec: &'a Spec,
    /// By vertex.
    edges: Vec<Vec<usize>>,
    /// The uses that have been written out.
    uses: Vec<Use<'a>>,
    /// The uses that are yet to be looked at, the leftmost on top.
    pending: Vec<Use<'a>>,
}

impl<'a> Graph<'a> {
    fn vertex(&mut self) -> usize {
        self.edges.push(Vec::new());
        self.edges.len() - 1
    }

    /// Lays the right side of `rule` between two vertices.
    fn add_rule(&mut self, rule: RuleId, [from, mut to]: [usize; 2], within: Option<usize>) {
        let spec = self.spec;
        let outer = within.and_then(|index| self.uses[index].label);
        let valued = outer.map_or(Vec::new(), |_| valued_places(spec, rule));
        for (place, &symbol) in spec.grammar.right(rule).iter().enumerate().rev() {
            let own = || spec.rule(rule).label(place).or_else(|| operator_name(spec, symbol));
            let label = outer.filter(|_| valued.contains(&place)).or_else(own);
            let (entry, exit) = (self.vertex(), self.vertex());
            self.edges[exit].push(to);
            self.pending.push(Use { symbol, label, within, entry, exit });
            to = entry;
        }
        self.edges[from].push(to);
    }

    /// Puts the rules of a symbol that has no node in its place. Where it uses itself, the edges
    /// lead back into the outer use. That is exact for left and right recursion, and allows more
    /// than the rules do for any other.
    fn write_out(&mut self, used: Use<'a>, budget: &mut Budget) -> Result<(), TooLarge> {
        let mut within = used.within;
        while let Some(outer) = within.map(|index| self.uses[index]) {
            budget.pay(1)?;
            if outer.symbol == used.symbol {
                self.edges[used.entry].push(outer.entry);
                self.edges[outer.exit].push(used.exit);
                return Ok(());
            }
            within = outer.within;
        }
        self.uses.push(used);
        let rules = self.spec.useful.rules_of(&self.spec.grammar, used.symbol).collect_vec();
        for &rule in rules.iter().rev() {
            budget.pay(self.spec.grammar.right(rule).len())?;
            self.add_rule(rule, [used.entry, used.exit], Some(self.uses.len() - 1));
        }
        Ok(())
    }

    /// Makes a position of each of the `shown` uses, and finds which can follow which.
    fn connect(&self, shown: &[Use<'a>], budget: &mut Budget) -> Result<Pattern<'a>, TooLarge> {
        let mut entered = vec![None; self.edges.len()];
        for (index, used) in shown.iter().enumerate().skip(1) {
            entered[used.entry] = Some(index);
        }
        let (mut positions, mut seen_from) = (Vec::new(), vec![None; self.edges.len()]);
        for (index, &Use { symbol, label, exit, .. }) in shown.iter().enumerate() {
            let (mut next, mut pending) = (Vec::new(), self.edges[exit].clone());
            while let Some(vertex) = pending.pop() {
                budget.pay(1)?;
                if seen_from[vertex].replace(index) != Some(index) {
                    next.push_all(entered[vertex]);
                    pending.extend(&self.edges[vertex]);
                }
            }
            let next = sorted_set(next);
            positions.push(Position { symbol, label, next, previous: Vec::new() });
        }
        for index in 0..positions.len() {
            for next in positions[index].next.clone() {
                positions[next].previous.push(index);
            }
        }
        Ok(Pattern { positions })
    }
}

/// The places in `rule` that a `[name]` on its left side passes to. They are those that give a group
/// its value: the named symbols, or else those that are not literals, or else all. A list's
/// separator is never among them.
pub fn valued_places(spec: &Spec, rule: RuleId) -> Vec<usize> {
    let (info, right) = (spec.rule(rule), spec.grammar.right(rule));
    match &info.build {
        Some(Build::Tuple(places)) => places.clone(),
        Some(Build::NextItem) => vec![0, right.len() - 1],
        _ => {
            let is_literal = |place: usize| {
                let is_quoted = info.symbol_locations[place].text().starts_with(['\'', '"']);
                is_quoted && spec.grammar.is_terminal(right[place])
            };
            let rank = |place| (info.label(place).is_some(), !is_literal(place));
            let places = (0..right.len()).filter(|&place| !spec.symbol(right[place]).is_mid_rule);
            let best = places.clone().map(rank).max();
            places.filter(|&place| Some(rank(place)) == best).collect_vec()
        }
    }
}

/// The name of an `%inline` symbol that only chooses one of several others, as `op: '+' | '-'` does.
/// It serves as their `[name]`.
fn operator_name(spec: &Spec, symbol: SymbolId) -> Option<&str> {
    let (info, grammar) = (spec.symbol(symbol), &spec.grammar);
    let is_single = |&rule: &RuleId| grammar.right(rule).len() == 1;
    let is_choice = info.is_inline && grammar.rules_of(symbol).iter().all(is_single);
    (is_choice && info.helper.is_none()).then(|| grammar.name(symbol))
}
