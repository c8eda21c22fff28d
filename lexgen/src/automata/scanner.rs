//! Builds a [`Scanner`] from a spec. [`build`] shows the whole pipeline.

use shiftwork_common::literal::Literal;
use shiftwork_common::sort::sorted_set;
use shiftwork_common::{Collect, Diagnostic, Diagnostics, Location, Progress, PushAll};

use super::dfa::Dfa;
use super::minimize::minimize;
use super::soft::{self, Candidates};
use super::subset::{self, subset};
use super::thompson::Nfa;
use super::{entries, line_breaks, lints, literals};
use crate::model::action::{Action, Ending};
use crate::model::indentation::Indentation;
use crate::model::limits::{Limit, Limits};
use crate::model::pattern::{ByteSet, Operation};
use crate::model::rule::{Rule, RuleId};
use crate::model::vocabulary::Vocabulary;
use crate::reading::actions::OuterNames;
use crate::reading::rules;
use crate::reading::spec::Spec;

/// How to build a scanner.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Whether to scan bytes, even if the spec does not ask for that.
    pub bytes: bool,
    /// Whether the actions are C and mean what they do in flex. It implies `bytes`.
    pub for_c: bool,
    /// How large it may grow.
    pub limits: Limits,
    /// Who hears how far it has grown.
    pub progress: Progress,
}

/// A scanner, ready for any back end.
#[derive(Debug)]
pub struct Scanner {
    /// What it was built from.
    pub spec: Spec,
    /// Its tokens.
    pub vocabulary: Vocabulary,
    /// Whether it scans bytes and not text.
    pub bytes: bool,
    /// The rules, by [`RuleId`].
    pub rules: Vec<Rule>,
    /// The names in the code outside the actions.
    pub outer_names: OuterNames,
    /// The first word of the code between the rules that can change what is scanned.
    pub control_word_between_rules: Option<Location>,
    /// The actions of the `<<EOF>>` rules.
    pub end_actions: Vec<Action>,
    /// For each start condition, its one among those.
    pub end_action_of: Vec<Option<usize>>,
    /// The first bytes that `return yytext[0];` can meet.
    pub returned_bytes: ByteSet,
    /// What `%indent` and `%brackets` declare.
    pub indentation: Option<Indentation>,
    /// The NFA. Condition `c` has the entries `2c`, inside a line, and `2c + 1`, at the start of
    /// one. Those for trailing context and remembered texts come after.
    pub nfa: Nfa,
    /// How many states the subset construction gave.
    pub dfa_states: usize,
    /// The minimal DFA.
    pub dfa: Dfa,
    /// For C actions that use `REJECT`: the lists of all rules that end in a state, best first.
    /// What the DFA accepts are then indices into this, and not rules.
    pub choices: Option<Vec<Vec<RuleId>>>,
    /// If a token is `%soft`: the rules that may count in each state.
    pub candidates: Option<Candidates>,
}

/// Builds the scanner of `spec`. With a fixed `vocabulary`, the tokens in it that the spec never
/// returns get rules for their spellings, ahead of the spec's own.
pub fn build(
    spec: Spec,
    mut vocabulary: Vocabulary,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Option<Scanner> {
    let Options { bytes, for_c, limits, .. } = options;
    let list =
        rules::read(&spec, &mut vocabulary, rules::Options { bytes, for_c, limits }, diagnostics)?;
    let mut rules = list.rules;

    let refuse = |limit, rule: &Rule| options.limits.exceeded(limit, rule.location.clone());
    let build_nfa = |rules: &mut [Rule], alphabet| {
        entries::nfa(rules, spec.conditions.len(), alphabet, limits, for_c)
            .map_err(|rule| refuse(Limit::NfaStates, &rules[rule.index()]))
    };
    let mut nfa = diagnostics.report(build_nfa(&mut rules, list.alphabet))?;
    let needed =
        literals::needed(&spec, &vocabulary, (&rules, &nfa), list.spare.rules, diagnostics);
    if !needed.is_empty() {
        rules.extend(needed);
        nfa = diagnostics.report(build_nfa(&mut rules, list.spare.alphabet))?;
    }
    let subsets = subset(&nfa, options.limits.dfa_states, options.progress);
    let mut subsets = diagnostics.report(
        subsets.map_err(|subset::TooLarge(limit, rule)| refuse(limit, &rules[rule.index()])),
    )?;
    let has_rejecting_macro = list.outer_names.has_rejecting_macro();
    if !has_rejecting_macro {
        lints::hidden_rules(&spec, &rules, &nfa, &subsets, diagnostics);
    }
    let has_reject = has_rejecting_macro
        || rules.iter().map(|rule| &rule.action).chain(&list.end_actions).any(|it| it.rejects);
    let rejects = spec.options.is_on("reject")
        || has_reject && spec.options.switched("reject", false).is_none();
    let choices = (for_c && rejects).then(|| subsets.accept_lists(&nfa));
    let dfa_states = subsets.dfa.live_states();
    let (dfa, candidates) = if rules.iter().any(|rule| rule.action.soft_token.is_some()) {
        let (dfa, candidates) = soft::minimal_dfa(&rules, &nfa, subsets);
        (dfa, Some(candidates))
    } else {
        (minimize(&subsets.dfa), None)
    };
    if list.indentation.is_some() && spec.options.switched("warn", false).is_none() {
        line_breaks::warn_of_skipped(&rules, &dfa, diagnostics);
    }

    let scanner = Scanner {
        spec,
        vocabulary,
        bytes: list.bytes,
        rules,
        outer_names: list.outer_names,
        control_word_between_rules: list.control_word_between_rules,
        end_actions: list.end_actions,
        end_action_of: list.end_action_of,
        returned_bytes: list.returned_bytes,
        indentation: list.indentation,
        nfa,
        dfa_states,
        dfa,
        choices,
        candidates,
    };
    diagnostics.unless_errors(scanner)
}

impl Scanner {
    /// The actions of the rules, then those of the `<<EOF>>` rules. Tables number them so.
    pub fn actions(&self) -> impl Iterator<Item = &Action> {
        self.rules.iter().map(|rule| &rule.action).chain(&self.end_actions)
    }

    /// Whether its tokens depend on the parse, through `%indent` or `%soft`.
    pub fn is_contextual(&self) -> bool {
        self.indentation.is_some() || self.candidates.is_some()
    }

    /// The token that the one byte `byte` gives in the first start condition.
    pub fn token_of_byte(&self, byte: u8) -> Option<u32> {
        let rule = self.dfa.accept(self.dfa.next(self.dfa.entries[0], byte));
        match rule.map(|rule| self.rules[rule.index()].action.ending) {
            Some(Ending::Token(token)) => Some(token),
            _ => self.vocabulary.quoted(&Literal::character(byte)),
        }
    }

    /// The tokens, ascending, that have more texts than a keyword or an operator has.
    pub fn tokens_with_many_texts(&self) -> Vec<u32> {
        let is_open = |operation: &Operation| match *operation {
            Operation::Star | Operation::Plus => true,
            Operation::Bytes(set) => self.nfa.byte_sets[set.index()].len() > 2,
            _ => false,
        };
        let open = self.rules.iter().filter(|rule| rule.pattern.head.iter().any(is_open));
        sorted_set(open.flat_map(|rule| rule.action.named_tokens.iter().copied()).collect())
    }

    /// Warns, once, if code that does not run could change the tokens: the scanner's own, or that
    /// at `elsewhere`.
    pub fn warn_of_code(
        &self,
        elsewhere: impl IntoIterator<Item = Location>,
        diagnostics: &mut Diagnostics,
    ) {
        let mut words = self
            .actions()
            .filter_map(|action| action.control_word.clone())
            .chain(elsewhere)
            .collect_vec();
        words.dedup();
        if words.is_empty() {
            words.push_all(self.control_word_between_rules.clone());
        }
        let Some((first, others)) = words.split_first() else { return };
        let warning = Diagnostic::warning(
            first.clone(),
            "the tokens depend on code, which does not run here",
        )
        .note("only the plain statements at the top level of each action are used");
        diagnostics.push(match others.len() {
            0 => warning,
            1 => warning.note("the same holds for one more action"),
            count => warning.note(format!("the same holds for {count} more actions")),
        });
    }
}
