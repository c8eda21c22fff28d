//! Builds the automaton of a [`Spec`] and reports its conflicts. They are counted, compared with
//! `%expect`, explained, grouped and then put into words. [`check`] shows the stages in order.

mod advice;
mod expect;
mod explain;
#[cfg(feature = "cli")]
mod fixes;
mod groups;
mod lints;
mod places;
mod report;

use shiftwork_common::{Diagnostic, Diagnostics, Progress, PushAll};

use crate::automata::lr::{self, Automaton, DEFAULT_STATE_LIMIT, Method, StateId};
use crate::model::derivation::{Derivation, Step};
use crate::model::grammar::{ItemId, RuleId, TokenId};
pub use crate::reading::spec::ConflictKind;
use crate::reading::spec::{Places, Spec};
#[cfg(feature = "cli")]
pub(crate) use explain::shortest_sentence;
#[cfg(feature = "cli")]
pub(crate) use lints::idle_precedence;
pub(crate) use lints::{Usage, lint};

/// Conflicts past this many are only counted. A few rules can have millions.
pub const MOST_EXPLAINED: usize = 10_000;

/// The category of the warning that precedence settles no conflict.
pub const USELESS_PRECEDENCE: &str = "precedence";

/// The category of the warning that a symbol derives itself.
const CYCLES: &str = "cycles";

/// How to [`check`] a spec.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The method, whatever the spec says.
    pub method: Option<Method>,
    /// The method if neither `method` nor `%define lr.type` gives one.
    pub default_method: Method,
    /// Whether to search longer for examples, and to explain expected conflicts too.
    pub explain: bool,
    /// Whether conflicts are errors even without `%expect`.
    pub strict: bool,
    /// Whether to warn of precedence that settles no conflict.
    pub lints_precedence: bool,
    /// The most states that the automaton may have.
    pub state_limit: usize,
    /// Who hears how far the work has come.
    pub progress: Progress,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: None,
            default_method: Method::Lr1,
            explain: false,
            strict: false,
            lints_precedence: true,
            state_limit: DEFAULT_STATE_LIMIT,
            progress: Progress::default(),
        }
    }
}

/// An automaton and what is known of its conflicts.
#[derive(Clone, Debug)]
pub struct Checked {
    /// The automaton.
    pub automaton: Automaton,
    /// The method that built it.
    pub method: Method,
    /// The numbers of conflicts, expected or not.
    pub counts: Counts,
    /// One for each conflict counted, in order of state and token, up to [`MOST_EXPLAINED`]. Those
    /// that `%expect` covers are here only with [`Options::explain`].
    pub conflicts: Vec<Explanation>,
}

/// Builds the spec's automaton and reports on its conflicts. Conflicts that are errors still give
/// a result, so look at `diagnostics` before generating a parser from it.
pub fn check(spec: &Spec, options: &Options, diagnostics: &mut Diagnostics) -> Option<Checked> {
    let (automaton, method) = diagnostics.report(automaton(spec, options))?;
    Some(examine(spec, automaton, method, method == Method::Lalr, options, diagnostics))
}

/// Reports on the conflicts of an automaton that `method` has built. If it is known that it
/// `agrees_with_lalr` on whether each `%expect` holds, the LALR(1) automaton need not be built.
pub(crate) fn examine(
    spec: &Spec,
    automaton: Automaton,
    method: Method,
    agrees_with_lalr: bool,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Checked {
    let policy = expect::Policy::new(spec, &automaton, method, agrees_with_lalr, options);
    let mut choices = choices(&automaton);
    choices.retain(|choice| options.explain || policy.severity(choice).is_some());
    let explained = &choices[..choices.len().min(MOST_EXPLAINED)];
    let conflicts = explain::explain(spec, &automaton, method, options, explained);

    report::report(spec, &choices, &conflicts, &policy, options, diagnostics);
    diagnostics.extend(policy.mismatches);
    lint(spec, &Usage::of(spec, &automaton), options, diagnostics);
    Checked { counts: Counts::of(&automaton), automaton, method, conflicts }
}

/// The spec's automaton and the method that built it, with no look at its conflicts.
pub fn automaton(spec: &Spec, options: &Options) -> Result<(Automaton, Method), Diagnostic> {
    let method = choose_method(spec, options)?;
    Ok((build(spec, method, options)?, method))
}

/// The automaton by `method`, or the refusal that blames a rule.
pub(crate) fn build(
    spec: &Spec,
    method: Method,
    options: &Options,
) -> Result<Automaton, Diagnostic> {
    let built =
        lr::build_with_progress(&spec.grammar, method, options.state_limit, options.progress);
    built.map_err(|error| {
        let advice = match method {
            Method::Canonical => "use the `lr1` method, which parses alike with far fewer states",
            _ => "simplify this rule",
        };
        Diagnostic::error(Places::new(spec).of_rule(error.rule).location, error.to_string())
            .here("this rule is in the most states")
            .help_or_flag(advice, "raise the limit", "max-lr-states")
    })
}

/// The method that `options` or else the spec ask for.
pub(crate) fn choose_method(spec: &Spec, options: &Options) -> Result<Method, Diagnostic> {
    let Some(define) = spec.settings.define("lr.type") else {
        return Ok(options.method.unwrap_or(options.default_method));
    };
    let defined = Method::from_name(define.text()).ok_or_else(|| {
        let location = define.value.as_ref().map_or(&define.location, |value| &value.location);
        Diagnostic::error(location.clone(), format!("`{}` is not a kind of LR", define.text()))
            .help("`lr.type` is `lalr`, `ielr` or `canonical-lr`")
    })?;
    Ok(options.method.unwrap_or(defined))
}

/// The numbers of conflicts, as Bison counts them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// One for each state and token with a shift and a reduction.
    pub shift_reduce: usize,
    /// For each state and token, one for each reduction after the first.
    pub reduce_reduce: usize,
}

impl Counts {
    /// Counts the conflicts that precedence left in `automaton`.
    pub fn of(automaton: &Automaton) -> Self {
        Self::among(automaton.states().iter().flat_map(|state| &state.conflicts))
    }

    pub(crate) fn among<'a>(conflicts: impl IntoIterator<Item = &'a lr::Conflict>) -> Self {
        let mut counts = Self::default();
        for conflict in conflicts {
            counts.shift_reduce += usize::from(conflict.shifts);
            counts.reduce_reduce += conflict.rules.len() - 1;
        }
        counts
    }

    /// The number of one kind.
    pub fn get(self, kind: ConflictKind) -> usize {
        match kind {
            ConflictKind::ShiftReduce => self.shift_reduce,
            ConflictKind::ReduceReduce => self.reduce_reduce,
        }
    }
}

impl ConflictKind {
    /// Its name in messages and JSON.
    pub const fn name(self) -> &'static str {
        match self {
            Self::ShiftReduce => "shift/reduce",
            Self::ReduceReduce => "reduce/reduce",
        }
    }

    /// The category of warnings about it, as Bison's `-W` calls that.
    pub const fn category(self) -> &'static str {
        match self {
            Self::ShiftReduce => "conflicts-sr",
            Self::ReduceReduce => "conflicts-rr",
        }
    }
}

/// One counted conflict: a choice between two actions.
#[derive(Clone, Copy, Debug)]
struct Choice {
    state: StateId,
    token: TokenId,
    /// The rule that yacc's defaults prefer, unless they prefer a shift.
    preferred: Option<RuleId>,
    /// The rule that loses.
    rule: RuleId,
}

impl Choice {
    fn kind(&self) -> ConflictKind {
        self.preferred.map_or(ConflictKind::ShiftReduce, |_| ConflictKind::ReduceReduce)
    }

    fn rules(&self) -> impl Iterator<Item = RuleId> {
        self.preferred.into_iter().chain([self.rule])
    }
}

fn choices(automaton: &Automaton) -> Vec<Choice> {
    let mut choices = Vec::new();
    for (state, conflicts) in automaton.iter().map(|(id, state)| (id, &state.conflicts)) {
        for conflict in conflicts {
            let (token, first) = (conflict.token, conflict.rules[0]);
            let choice = |preferred, rule| Choice { state, token, preferred, rule };
            choices.push_all(conflict.shifts.then(|| choice(None, first)));
            choices.push_all(conflict.rules[1..].iter().map(|&rule| choice(Some(first), rule)));
        }
    }
    choices
}

/// Why there is a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// A sentence has two derivations, which part ways here.
    Ambiguous,
    /// The method confuses two contexts that a stronger one tells apart.
    MergedStates,
    /// No two derivations of a sentence part ways here, but one token is too little to choose by.
    Lookahead,
    /// The search ran out of steps.
    Unknown,
}

impl Cause {
    /// Its name in JSON.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ambiguous => "ambiguous",
            Self::MergedStates => "merged-states",
            Self::Lookahead => "lookahead",
            Self::Unknown => "unknown",
        }
    }
}

/// A conflict between two actions. In each pair, the first is the one that yacc's defaults prefer.
#[derive(Clone, Debug)]
pub struct Explanation {
    /// Whether one of the actions is a shift.
    pub kind: ConflictKind,
    /// The state.
    pub state: StateId,
    /// The lookahead.
    pub token: TokenId,
    /// The item behind each action.
    pub items: [ItemId; 2],
    /// Why the conflict is there.
    pub cause: Cause,
    /// The tokens of an input that meets it, with `•` where the parser has to choose. For an
    /// ambiguity, this is a sentence with two trees.
    pub example: String,
    /// A derivation that needs each action. For an ambiguity, they derive the same symbols from the
    /// same nonterminal. Otherwise they start at a start symbol and, unless the cause is merged
    /// states, are the same up to the dot. An action that no input needs has none, nor has one that
    /// the search had no steps left for.
    pub derivations: [Option<Derivation>; 2],
    /// For merged states, the weakest method, other than NQLALR, that does not have this conflict.
    pub removed_by: Option<Method>,
}
