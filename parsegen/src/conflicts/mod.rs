//! A [`Spec`] in; out, its automaton, and its conflicts counted, explained and held against
//! `%expect`.

use shiftwork_common::{Diagnostic, Diagnostics, Severity};

use crate::automaton::{self, Automaton, DEFAULT_STATE_LIMIT, Method, StateId};
use crate::grammar::TokenId;
pub use crate::spec::ConflictKind;
use crate::spec::Spec;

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
    /// The most states that the automaton may have.
    pub state_limit: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: None,
            default_method: Method::Lr1,
            explain: false,
            strict: false,
            state_limit: DEFAULT_STATE_LIMIT,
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
    /// The numbers of conflicts.
    pub counts: Counts,
    /// One for each conflict counted.
    pub conflicts: Vec<Explanation>,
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
        let mut counts = Self::default();
        for conflict in automaton.states().iter().flat_map(|state| &state.conflicts) {
            counts.shift_reduce += usize::from(conflict.shifts);
            counts.reduce_reduce += conflict.rules.len() - 1;
        }
        counts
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
}

/// Why there is a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// A sentence has two derivations, which part ways here.
    Ambiguous,
    /// The method confuses two contexts that a stronger one tells apart.
    MergedStates,
    /// One token of lookahead is not enough.
    Lookahead,
    /// The search for an ambiguity ran out of steps.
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

/// A conflict between two actions.
#[derive(Clone, Debug)]
pub struct Explanation {
    /// Whether one of them is a shift.
    pub kind: ConflictKind,
    /// The state.
    pub state: StateId,
    /// The lookahead.
    pub token: TokenId,
    /// Why it is there.
    pub cause: Cause,
    /// Symbols that lead to it, with `•` where the parser has to choose.
    pub example: String,
}

/// Builds the spec's automaton and reports on its conflicts. Conflicts that are errors still give
/// a result, so look at `diagnostics` before generating a parser from it.
pub fn check(spec: &Spec, options: &Options, diagnostics: &mut Diagnostics) -> Option<Checked> {
    let defined = spec.settings.define("lr.type").and_then(|it| Method::from_name(it.text()));
    let method = options.method.or(defined).unwrap_or(options.default_method);
    let automaton = automaton::build(&spec.grammar, method, options.state_limit).map_err(|error| {
        Diagnostic::error(spec.rule(error.rule).location.clone(), error.to_string())
    });
    let automaton = diagnostics.report(automaton)?;
    let counts = Counts::of(&automaton);
    let expect = &spec.settings.expect;
    let expected = |kind| expect.get(kind).map_or(0, |number| number.value as usize);
    let is_expected = counts.shift_reduce == expected(ConflictKind::ShiftReduce)
        && counts.reduce_reduce == expected(ConflictKind::ReduceReduce);
    let severity =
        if options.strict || expect.is_given() { Severity::Error } else { Severity::Warning };
    let mut conflicts = Vec::new();
    for (id, state) in automaton.iter() {
        for conflict in &state.conflicts {
            for (index, &rule) in
                conflict.rules.iter().enumerate().skip(usize::from(!conflict.shifts))
            {
                let kind =
                    if index == 0 { ConflictKind::ShiftReduce } else { ConflictKind::ReduceReduce };
                let example = spec.grammar.item_text(spec.grammar.last_item(rule));
                conflicts.push(Explanation {
                    kind,
                    state: id,
                    token: conflict.token,
                    cause: Cause::Unknown,
                    example,
                });
                if !is_expected {
                    let message = format!(
                        "{} conflict on {}",
                        kind.name(),
                        spec.grammar.token_name(conflict.token)
                    );
                    diagnostics.push(Diagnostic {
                        severity,
                        ..Diagnostic::error(spec.rule(rule).location.clone(), message)
                    });
                }
            }
        }
    }
    Some(Checked { automaton, method, counts, conflicts })
}
