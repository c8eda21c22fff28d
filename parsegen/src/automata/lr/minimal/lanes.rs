//! Finds the lookaheads that decide conflicts, by tracing lanes backwards from each conflict.
//!
//! A *lane* is a path of states along which a lookahead token travels to a conflict (Pager, 1973).
//! Each state on a lane gets an [`Annotation`], as in IELR(1). It says which of the state's kernel
//! items would carry the token to which reduction. Splitting uses the annotations to tell whether
//! two sets of lookaheads may share the state. Conflicts that precedence settles are traced too,
//! since merging can change their winner as well.
//!
//! The annotations differ from those of IELR(1) in two ways. One annotation covers a set of tokens,
//! which saves a walk for each operator of an expression grammar. And an annotation does not name
//! the state of its conflict, so conflicts between the same actions share their lanes.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use shiftwork_common::SortedMap;

use super::budget::{Budget, Exhausted};
use crate::automata::lr::origins::{Origin, Origins};
use crate::automata::lr::resolve::{
    Precedences, Winner, conflicted_tokens, depends_on_context, winner,
};
use crate::automata::lr::{Automaton, Context, StateId};
use crate::model::grammar::{ItemId, RuleId, TokenId, TokenSet};

/// Describes how the lookaheads of a state's kernel decide a conflict, in that state or a later
/// one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Annotation {
    /// Whether a shift is among the actions. A shift does not depend on lookaheads.
    shifts: bool,
    /// The reductions that may be among the actions, in order of rule.
    contributions: Vec<Contribution>,
}

/// A reduction that may take part in a conflict, and the condition under which it does.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Contribution {
    rule: RuleId,
    /// It takes part if the kernel item at one of these positions has the token as a lookahead. If
    /// there are no positions, it always takes part.
    kernel: Vec<usize>,
}

impl Contribution {
    fn is_always(&self) -> bool {
        self.kernel.is_empty()
    }
}

impl Annotation {
    /// The earliest rule in the conflict.
    pub fn rule(&self) -> RuleId {
        self.contributions[0].rule
    }

    /// The action that wins on `token` if the kernel has these `lookaheads`. IELR(1) calls it the
    /// dominant contribution. There is none if no action takes part.
    fn dominant(
        &self,
        grammar: &impl Precedences,
        token: TokenId,
        lookaheads: &[TokenSet],
    ) -> Option<Winner> {
        let has_token = |&position: &usize| lookaheads[position].contains(token);
        let contributions = self
            .contributions
            .iter()
            .filter(|it| it.is_always() || it.kernel.iter().any(has_token));
        winner(grammar, token, self.shifts, contributions.map(|contribution| contribution.rule))
    }

    /// Whether the winner on `token` can differ from one set of lookaheads to another.
    fn depends_on_context(&self, grammar: &impl Precedences, token: TokenId) -> bool {
        depends_on_context(
            grammar,
            token,
            self.shifts,
            self.contributions.iter().map(|it| (it.rule, it.is_always())),
        )
    }
}

/// A state's annotations, each with the tokens that it applies to.
pub(crate) type Annotations = BTreeMap<Annotation, TokenSet>;

/// For each kernel item, the lookahead tokens that matter to some annotation.
pub(crate) fn relevant_tokens(annotations: &Annotations, kernel_length: usize) -> Vec<TokenSet> {
    let mut relevant =
        vec![TokenSet::new(); if annotations.is_empty() { 0 } else { kernel_length }];
    for (annotation, tokens) in annotations {
        for &position in
            annotation.contributions.iter().flat_map(|contribution| &contribution.kernel)
        {
            relevant[position].union_with(tokens);
        }
    }
    relevant
}

/// Whether two sets of kernel lookaheads may share a state, because each annotation has the same
/// winner under both.
///
/// Lookaheads that give no action on a token are compatible with any winner. The token is a syntax
/// error in that context, and an extra reduction only delays finding the error.
pub(crate) fn are_compatible(
    grammar: &impl Precedences,
    annotations: &Annotations,
    first: &[TokenSet],
    second: &[TokenSet],
) -> bool {
    let mut differing = TokenSet::new();
    first == second
        || annotations.iter().all(|(annotation, tokens)| {
            // A winner can differ only on a token that one side has and the other lacks.
            differing.clear();
            for &at in annotation.contributions.iter().flat_map(|contribution| &contribution.kernel)
            {
                differing.add_difference(&first[at], &second[at]);
            }
            differing.intersect_with(tokens);
            differing.iter().all(|token| {
                let dominant = |lookaheads| annotation.dominant(grammar, token, lookaheads);
                dominant(first).is_none_or(|first| dominant(second).is_none_or(|it| it == first))
            })
        })
}

/// The LR(0) states that lanes run through: those of an [`Automaton`], or of a live grammar.
pub(crate) trait Cores<'a> {
    type Item: Copy;

    fn predecessors(&self, state: StateId) -> Cow<'a, [StateId]>;

    /// The item of every predecessor that leads to the one at `position` in the kernel of `state`.
    fn earlier(&self, state: StateId, position: usize) -> Self::Item;

    fn origin(&mut self, state: StateId, item: Self::Item) -> &Origin;
}

/// The [`Cores`] of an automaton that was built from scratch.
struct Built<'a, 'b> {
    lalr: &'a Automaton,
    predecessors: &'a [Vec<StateId>],
    origins: &'a mut Origins<'b>,
}

impl<'a> Cores<'a> for Built<'a, '_> {
    type Item = ItemId;

    fn predecessors(&self, state: StateId) -> Cow<'a, [StateId]> {
        Cow::Borrowed(&self.predecessors[state.index()])
    }

    fn earlier(&self, state: StateId, position: usize) -> ItemId {
        self.lalr.state(state).kernel[position].retreated()
    }

    fn origin(&mut self, state: StateId, item: ItemId) -> &Origin {
        self.origins.of(state, item)
    }
}

/// Computes the annotations of each state. Most states have none.
pub(super) fn trace(
    context: &Context<'_>,
    lalr: &Automaton,
    predecessors: &[Vec<StateId>],
    origins: &mut Origins<'_>,
    budget: &mut Budget,
) -> Result<Vec<Annotations>, Exhausted> {
    let (grammar, cores) = (context.grammar, Built { lalr, predecessors, origins });
    let mut tracer = Tracer::new(grammar, cores, FxHashMap::default(), budget);
    for (id, state) in lalr.iter() {
        // Tokens on which the same actions compete are traced together.
        let mut by_actions: SortedMap<(bool, Vec<RuleId>), TokenSet> = SortedMap::default();
        for token in conflicted_tokens(state).iter() {
            let shifts = state.shift(token).is_some() || (state.accepts && token == TokenId::END);
            let rules = state.reductions.iter().filter(|it| it.tokens.contains(token));
            by_actions.or_default((shifts, rules.map(|it| it.rule).collect())).insert(token);
        }
        for ((shifts, rules), tokens) in by_actions.iter() {
            let contributions: Vec<_> =
                rules.iter().map(|&rule| (rule, vec![grammar.last_item(rule)])).collect();
            tracer.annotate(id, *shifts, &contributions, tokens)?;
        }
    }
    let mut annotations = tracer.finish(|_| ())?;
    Ok(lalr.iter().map(|(id, _)| annotations.remove(&id).unwrap_or_default()).collect())
}

/// The reductions of a conflict, each with the items of one state whose lookaheads reach it. A
/// reduction with no items always takes part.
type Contributions<Item> = [(RuleId, Vec<Item>)];

/// Restates the contributions of an annotation in terms of the items of its predecessors.
fn earlier<'a, C: Cores<'a>>(
    cores: &C,
    state: StateId,
    annotation: &Annotation,
) -> Vec<(RuleId, Vec<C::Item>)> {
    let items = |contribution: &Contribution| {
        contribution.kernel.iter().map(|&at| cores.earlier(state, at)).collect()
    };
    annotation
        .contributions
        .iter()
        .map(|contribution| (contribution.rule, items(contribution)))
        .collect()
}

/// Carries annotations backwards along their lanes.
pub(crate) struct Tracer<'a, 'b, G, C> {
    grammar: &'a G,
    cores: C,
    budget: &'b mut Budget,
    /// The annotations of the states that have any.
    annotations: FxHashMap<StateId, Annotations>,
    /// Annotations that have yet to go to the predecessors of their state, each with only the
    /// tokens that are new.
    pending: Vec<(StateId, Annotation, TokenSet)>,
    /// Scratch space for [`Self::pass`], which runs too often to allocate: the origin of each
    /// contribution, and two sets of tokens.
    origins: Vec<Origin>,
    sets: [TokenSet; 2],
}

impl<'a, 'b, G: Precedences, C: Cores<'a>> Tracer<'a, 'b, G, C> {
    /// `annotations` are those that have already been traced to the ends of their lanes.
    pub fn new(
        grammar: &'a G,
        cores: C,
        annotations: FxHashMap<StateId, Annotations>,
        budget: &'b mut Budget,
    ) -> Self {
        let (pending, origins, sets) = Default::default();
        Self { grammar, cores, budget, annotations, pending, origins, sets }
    }

    /// Traces all pending annotations to the ends of their lanes. Calls `gains` for each state that
    /// gets a new annotation or token.
    pub fn finish(
        mut self,
        mut gains: impl FnMut(StateId),
    ) -> Result<FxHashMap<StateId, Annotations>, Exhausted> {
        while let Some((id, annotation, tokens)) = self.pending.pop() {
            gains(id);
            let contributions = earlier(&self.cores, id, &annotation);
            self.send(annotation.shifts, &contributions, &tokens, &self.cores.predecessors(id))?;
        }
        Ok(self.annotations)
    }

    /// Passes a state's annotations on to some of its predecessors, for all their tokens or `only`
    /// some. A live grammar needs this when a lane gains a predecessor.
    #[cfg(feature = "live")]
    pub fn send_again(
        &mut self,
        id: StateId,
        only: Option<&TokenSet>,
        to: &[StateId],
    ) -> Result<(), Exhausted> {
        let mut chosen = Vec::new();
        for (annotation, tokens) in self.annotations.get(&id).into_iter().flatten() {
            let tokens = tokens.intersection(only.unwrap_or(tokens));
            if !tokens.is_empty() {
                chosen.push((annotation.shifts, earlier(&self.cores, id, annotation), tokens));
            }
        }
        chosen.iter().try_for_each(|(shifts, contributions, tokens)| {
            self.send(*shifts, contributions, tokens, to)
        })
    }

    fn send(
        &mut self,
        shifts: bool,
        contributions: &Contributions<C::Item>,
        tokens: &TokenSet,
        to: &[StateId],
    ) -> Result<(), Exhausted> {
        to.iter().try_for_each(|&state| self.pass(state, shifts, contributions, tokens, true))
    }

    /// Starts a lane in `state`, which has a conflict between these actions on `tokens`.
    pub fn annotate(
        &mut self,
        state: StateId,
        shifts: bool,
        contributions: &Contributions<C::Item>,
        tokens: &TokenSet,
    ) -> Result<(), Exhausted> {
        self.pass(state, shifts, contributions, tokens, false)
    }

    /// Restates a conflict in terms of the kernel of `state`, and records the annotations that
    /// result. `was_dependent` says that the winner, as the conflict is stated now, is known to
    /// depend on the context for all `tokens`.
    fn pass(
        &mut self,
        state: StateId,
        shifts: bool,
        contributions: &Contributions<C::Item>,
        tokens: &TokenSet,
        was_dependent: bool,
    ) -> Result<(), Exhausted> {
        self.budget
            .pass(contributions[0].0, contributions.iter().map(|(_, items)| items.len()).sum())?;
        // The lane ends if this state generates all the tokens for every reduction. Most lanes end
        // like this, because an operator can follow its own operand wherever that stands.
        let mut covers = |item: &C::Item| tokens.is_subset(&self.cores.origin(state, *item).always);
        if contributions.iter().all(|(_, items)| items.is_empty() || items.iter().any(&mut covers))
        {
            return Ok(());
        }
        // Find the tokens that each reduction always gets here, and the kernel items from which it
        // inherits others.
        let mut origins = std::mem::take(&mut self.origins);
        origins.resize_with(origins.len().max(contributions.len()), Default::default);
        for ((_, items), Origin { always, kernel }) in contributions.iter().zip(&mut origins) {
            always.clear();
            kernel.clear();
            if items.is_empty() {
                always.union_with(tokens);
            }
            for &item in items {
                let origin = self.cores.origin(state, item);
                always.union_with(&origin.always);
                kernel.extend(&origin.kernel);
            }
            kernel.sort_unstable();
            kernel.dedup();
        }

        // A reduction may always take part on some of the tokens but not on others, and then one
        // annotation becomes several. Each turn of the loop takes the first token that is left,
        // with all those that this state treats in the same way.
        let [mut left, mut alike] = std::mem::take(&mut self.sets);
        left.clone_from(tokens);
        // If nothing comes through the kernel, no earlier state can affect the conflict.
        let inherits =
            origins[..contributions.len()].iter().any(|origin| !origin.kernel.is_empty());
        while let Some(first) = { left.iter().next() }.filter(|_| inherits) {
            alike.clone_from(&left);
            let (mut annotation, mut is_same) =
                (Annotation { shifts, contributions: Vec::new() }, was_dependent);
            for (&(rule, ref items), origin) in contributions.iter().zip(&origins) {
                if origin.always.contains(first) {
                    alike.intersect_with(&origin.always);
                    annotation.contributions.push(Contribution { rule, kernel: Vec::new() });
                    is_same &= items.is_empty();
                } else {
                    alike.subtract(&origin.always);
                    if origin.kernel.is_empty() {
                        // The token cannot reach this reduction from here, so it drops out.
                        is_same = false;
                    } else {
                        annotation
                            .contributions
                            .push(Contribution { rule, kernel: origin.kernel.clone() });
                    }
                }
            }
            left.subtract(&alike);
            if !annotation.contributions.iter().all(Contribution::is_always) {
                self.record(state, annotation, &mut alike, is_same)?;
            }
        }
        (self.origins, self.sets) = (origins, [left, alike]);
        Ok(())
    }

    /// Stores an annotation for those of `tokens` that are new to it and on which the winner
    /// depends on the context. `is_dependent` says that the second is already known.
    fn record(
        &mut self,
        state: StateId,
        annotation: Annotation,
        tokens: &mut TokenSet,
        is_dependent: bool,
    ) -> Result<(), Exhausted> {
        let size =
            annotation.contributions.iter().map(|contribution| 4 + contribution.kernel.len()).sum();
        self.budget.pass(annotation.contributions[0].rule, size)?;
        // Each token passes through each annotation once, so lanes with cycles come to an end.
        if let Some(known) = self.annotations.get(&state).and_then(|it| it.get(&annotation)) {
            tokens.subtract(known);
        }
        let new = match is_dependent {
            true => tokens.clone(),
            false => tokens
                .iter()
                .filter(|&token| annotation.depends_on_context(self.grammar, token))
                .collect(),
        };
        if !new.is_empty() {
            self.budget.keep(size / 4)?;
            let annotations = self.annotations.entry(state).or_default();
            annotations.entry(annotation.clone()).or_default().union_with(&new);
            self.pending.push((state, annotation, new));
        }
        Ok(())
    }
}
