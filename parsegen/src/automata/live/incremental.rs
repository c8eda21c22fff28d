//! Checks one version of a grammar after another, as [`conflicts::check`] would, without building
//! each automaton from scratch. A live grammar takes in the difference. Its automaton is copied
//! out only if it has conflicts to explain, or if a parser is wanted.
//!
//! The diagnostics must be the same as those of `parsegen check`. Wherever the live engine cannot
//! promise that, the batch builder takes over.

use shiftwork_common::Diagnostics;

use super::LiveGrammar;
use crate::automata::conflicts::{self, Options};
use crate::automata::lr::{Automaton, Method};
use crate::reading::spec::Spec;

/// An edit of a live grammar cannot be cancelled, so larger automata are left to the batch builder.
/// The largest grammars in use have under 10,000 states.
const MOST_LIVE_STATES: usize = 25_000;

/// What is kept from one version to the next.
#[derive(Default)]
pub(crate) struct Incremental {
    live: Option<LiveGrammar>,
    /// The automaton of the last version, unless only the live grammar has it.
    automaton: Option<Automaton>,
}

impl Incremental {
    /// Reports on the conflicts of `spec`, and tells whether it has an automaton.
    pub fn check(&mut self, spec: &Spec, options: &Options, diagnostics: &mut Diagnostics) -> bool {
        self.automaton = None;
        let Some(method) = diagnostics.report(conflicts::choose_method(spec, options)) else {
            return false;
        };
        let expect = &spec.settings.expect;
        let mut numbers = [&expect.shift_reduce, &expect.reduce_reduce].into_iter().flatten();
        let expects_none = numbers.all(|number| number.value == 0)
            && spec.grammar.rules().all(|rule| !spec.rule(rule).expect.is_given());

        let live = self.update(spec, method, options);
        let is_clean = |live: &&LiveGrammar| live.shift_reduce() + live.reduce_reduce() == 0;
        let clean = live.filter(|live| expects_none && is_clean(live));
        if let Some(usage) = clean.and_then(|live| live.usage(&spec.grammar)) {
            conflicts::lint(spec, &usage, options, diagnostics);
            return true;
        }
        let checked = match live.and_then(|live| Some((live, live.export(&spec.grammar)?))) {
            Some((live, automaton)) => {
                // A conflict in a state that is not split is one of LALR(1) too, so it breaks `%expect 0`.
                let as_lalr =
                    method != Method::Nqlalr && (expects_none || !live.has_split_states());
                Some(conflicts::examine(spec, automaton, method, as_lalr, options, diagnostics))
            }
            None => conflicts::check(spec, options, diagnostics),
        };
        self.automaton = checked.map(|checked| checked.automaton);
        self.automaton.is_some()
    }

    /// The automaton of `spec`, for which the last [`check`](Self::check) has said that there is one.
    pub fn automaton(&self, spec: &Spec) -> Option<Automaton> {
        self.automaton.clone().or_else(|| self.live.as_ref()?.export(&spec.grammar))
    }

    /// The live grammar of `spec`, if its conflicts are sure to be those of a fresh build.
    fn update(&mut self, spec: &Spec, method: Method, options: &Options) -> Option<&LiveGrammar> {
        let kept = self.live.take().filter(|live| live.method() == method);
        let live = self.live.insert(kept.or_else(|| LiveGrammar::with_method(method).ok())?);
        live.set_state_limit(options.state_limit.min(MOST_LIVE_STATES));
        live.load_spec(spec).ok()?;
        // Which contexts share a split state depends on the order of the edits, and so may the number
        // of conflicts in such states, which `%expect` must match.
        (!live.has_conflict_in_split_state()).then_some(live)
    }
}

#[cfg(test)]
mod tests {
    use shiftwork_common::Source;

    use super::*;
    use crate::automata::inlining;

    #[test]
    fn each_version_gets_the_diagnostics_and_the_actions_of_a_fresh_build() {
        let (mut incremental, mut exported, mut clean) = (Incremental::default(), 0, 0);
        let options = Options::default();
        for text in shiftwork_random::grammars(100) {
            let (source, ignored) = (Source::new("g.y", &text), &mut Diagnostics::default());
            let Some(spec) = inlining::read(&source, Default::default(), ignored) else { continue };
            let (mut found, mut expected) = <(Diagnostics, Diagnostics)>::default();
            assert!(incremental.check(&spec, &options, &mut found));
            clean += usize::from(incremental.automaton.is_none());
            let fresh = conflicts::check(&spec, &options, &mut expected).unwrap();
            assert_eq!(found.render(), expected.render(), "{text}");
            if let Some(automaton) = incremental.automaton(&spec)
                && incremental.live.as_ref().is_some_and(|live| !live.has_split_states())
            {
                exported += 1;
                assert_eq!(automaton.states().len(), fresh.automaton.states().len(), "{text}");
                for (state, fresh) in automaton.states().iter().zip(fresh.automaton.states()) {
                    let only_reduces =
                        state.successors().count() == 0 && state.reductions.len() == 1;
                    assert!(
                        state == fresh || only_reduces && state.kernel == fresh.kernel,
                        "{text}"
                    );
                }
            }
        }
        assert!(exported > 25 && clean > 5, "{exported} {clean}");
    }
}
