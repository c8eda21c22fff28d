//! Compares live grammars with automata that are built from scratch, after every step of random
//! sequences of edits.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::engine::Engine;
use super::engine::store::Symbol;
use super::{Associativity, Edit, LiveGrammar, Rule};
use crate::automata::conflicts::Counts;
use crate::automata::lr::resolve::Precedences;
use crate::automata::lr::{self, Action, Automaton, Method, StateId};
use crate::model::grammar::{Grammar, RuleId, SymbolId, TokenId};

/// A live grammar's rules in a [`Grammar`], for the batch builder.
struct Fresh {
    grammar: Grammar,
    /// By batch id, the live one.
    symbols: Vec<Symbol>,
    rules: Vec<RuleId>,
}

impl Fresh {
    fn new(live: &LiveGrammar) -> Self {
        let (store, mut grammar) = (&live.store, Grammar::new());
        let symbols: Vec<_> = (0..3).map(Symbol::new).chain(store.symbols()).collect();
        for &symbol in &symbols[3..] {
            let id = match store.symbol(symbol).rules.is_empty() {
                true => grammar.add_terminal(store.name(symbol)),
                false => grammar.add_nonterminal(store.name(symbol)),
            };
            store.of_token(symbol).into_iter().for_each(|it| grammar.set_precedence(id, it));
        }
        let id =
            |symbol: &Symbol| SymbolId::new(symbols.iter().position(|it| it == symbol).unwrap());
        for &rule in &store.starts {
            grammar.add_start(id(&store.rule(rule).right[0]));
        }
        for rule in store.rules().into_iter().map(|rule| store.rule(rule)) {
            let right: Vec<_> = rule.right.iter().map(id).collect();
            let precedence = rule.precedence.as_ref().map(id).or(grammar.last_terminal(&right));
            grammar.add_rule(id(&rule.left), &right, precedence);
        }
        Self { grammar, symbols, rules: [store.starts.clone(), store.rules()].concat() }
    }

    fn build(&self, method: Method) -> Automaton {
        lr::build(&self.grammar, method, usize::MAX).unwrap()
    }

    /// Walks both automata in step, and gives the pairs of states that meet. With `is_exact`, the
    /// live one may not even reduce on a wrong token, unless that is all that the state can do.
    fn walk(
        &self,
        live: &LiveGrammar,
        built: &Automaton,
        is_exact: bool,
    ) -> BTreeSet<(StateId, StateId)> {
        let (store, engine, grammar) = (&live.store, &live.engine, &self.grammar);
        let starts = store.starts.iter().map(|&rule| engine.start(rule).unwrap());
        let mut pending: Vec<_> = starts.zip(built.starts().iter().copied()).collect();
        let mut pairs = BTreeSet::new();
        while let Some((place, id)) = pending.pop() {
            if !pairs.insert((place, id)) {
                continue;
            }
            let (core, state) = (engine.states.core(place), built.state(id));
            let item =
                |&item| (self.rules[grammar.rule_of(item).index()], grammar.dot(item) as u32);
            let kernel: BTreeSet<_> = state.kernel.iter().map(item).collect();
            assert!(core.kernel.iter().map(|it| (it.rule, it.dot)).eq(kernel), "{live:?}");
            for symbol in grammar.symbols() {
                let own = self.symbols[symbol.index()];
                let Some(token) = grammar.token(symbol) else {
                    let (next, goto) = (engine.states.successor(place, own), state.goto(symbol));
                    assert_eq!(next.is_some(), goto.is_some(), "{live:?}");
                    pending.extend(next.zip(goto));
                    continue;
                };
                match (engine.action(store, place, own), state.action(token)) {
                    (Some(Action::Shift(next)), Some(Action::Shift(to))) => {
                        pending.push((next, to))
                    }
                    (Some(Action::Reduce(found)), Some(Action::Reduce(rule))) => {
                        assert_eq!(found, self.rules[rule.index()], "{live:?}");
                    }
                    (Some(Action::Reduce(_)), None) => {
                        assert!(!state.errors.contains(&token), "{live:?}");
                        assert!(!is_exact || !core.is_inadequate(), "{live:?}");
                    }
                    (found, expected) => assert_eq!(found, expected, "{live:?}"),
                }
            }
        }
        pairs
    }

    fn assert_equal(&self, live: &LiveGrammar) {
        let built = self.build(live.engine.method);
        let pairs = self.walk(live, &built, true);
        let places: BTreeSet<_> = pairs.iter().map(|pair| pair.0).collect();
        assert_eq!(
            [pairs.len(), places.len(), live.states()],
            [built.states().len(); 3],
            "{live:?}"
        );
        assert_eq!(live.engine.totals.counts, Counts::of(&built), "{live:?}");
    }

    /// The reductions for `input`, or how many tokens were shifted before an error or a loop.
    fn parse(&self, built: &Automaton, input: &[TokenId]) -> Result<Vec<RuleId>, usize> {
        let (mut stack, mut reductions, mut shifted) = (vec![built.starts()[0]], Vec::new(), 0);
        while reductions.len() < 500 {
            let token = input.get(shifted).copied().unwrap_or(TokenId::END);
            match built.state(stack[stack.len() - 1]).action(token).ok_or(shifted)? {
                Action::Accept => return Ok(reductions),
                Action::Shift(state) => {
                    stack.push(state);
                    shifted += 1;
                }
                Action::Reduce(rule) => {
                    stack.truncate(stack.len() - self.grammar.right(rule).len());
                    let below = built.state(stack[stack.len() - 1]);
                    stack.push(below.goto(self.grammar.left(rule)).unwrap());
                    reductions.push(self.rules[rule.index()]);
                }
            }
        }
        Err(shifted)
    }

    /// Compares verdicts, trees and expected tokens on all short inputs. Gives how many were good.
    fn assert_parses_alike(&self, live: &LiveGrammar, built: &Automaton) -> usize {
        let grammar = &self.grammar;
        let (mut inputs, mut accepted) = (vec![Vec::new()], 0);
        while let Some(input) = inputs.pop() {
            let words: Vec<_> =
                input.iter().map(|&it| grammar.token_name(it).trim_matches('\'')).collect();
            let with = |token| [&input[..], &[token]].concat();
            let fits = |&token: &TokenId| self.parse(built, &with(token)) != Err(input.len());
            let next: Vec<_> = grammar.tokens().skip(2).filter(fits).collect();
            match (live.parse(&words.join(" ")), self.parse(built, &input)) {
                (Ok(found), Ok(rules)) => {
                    assert!(
                        found.into_iter().eq(rules.iter().map(|&it| &live.store.rule(it).text))
                    );
                    accepted += 1;
                }
                (Err(error), Err(_)) => {
                    assert!(
                        error.expected().eq(next.iter().map(|&it| grammar.token_name(it))),
                        "{live:?}"
                    );
                }
                (found, expected) => panic!("{found:?} and {expected:?} for {words:?} in {live:?}"),
            }
            inputs.extend(next.into_iter().filter(|_| input.len() < 4).map(with));
        }
        accepted
    }
}

/// Each copy with its core.
fn copies(engine: &Engine) -> Vec<(StateId, StateId)> {
    let all = (0..engine.states.capacity()).map(StateId::new);
    all.filter_map(|state| Some((state, engine.states[state].original?))).collect()
}

const NONTERMINALS: [&str; 5] = ["s", "t", "u", "v", "w"];
const TOKENS: [&str; 4] = ["'a'", "'b'", "'c'", "'d'"];

fn random_rule(random: &mut Rng, is_layered: bool, has_precedence: bool) -> Rule {
    let left = random.usize(..NONTERMINALS.len());
    let right: Vec<_> = (0..[0, 1, 1, 1, 2, 2, 3, 3, 4][random.usize(..9)])
        .map(|_| {
            let from = if is_layered && random.usize(..8) > 0 { left + 1 } else { 0 };
            let nonterminal = random.choice(&NONTERMINALS[from..]).filter(|_| random.bool());
            *nonterminal.unwrap_or(&TOKENS[random.usize(..TOKENS.len())])
        })
        .collect();
    let rule = Rule::new(NONTERMINALS[left], right);
    match has_precedence && random.usize(..5) == 0 {
        true => rule.with_precedence(TOKENS[random.usize(..TOKENS.len())]),
        false => rule,
    }
}

/// Calls `check` after each step of `count` random histories, half of them with precedence.
fn after_each_edit(method: Method, count: u64, mut check: impl FnMut(&LiveGrammar)) {
    use Associativity::{Left, NonAssociative, Right, Unspecified};
    for mut random in shiftwork_random::seeds(count) {
        let (is_layered, has_precedence, size) =
            (random.bool(), random.bool(), random.usize(6..20));
        let mut live = LiveGrammar::with_method(method).unwrap();
        live.apply([Edit::Start("s".into())]).unwrap();
        let mut conflicts = BTreeSet::new();
        for _ in 0..40 {
            let mut rules: Vec<Rule> = live.rules().cloned().collect();
            let edits: Vec<_> = (0..[1, 1, 1, 2, 4][random.usize(..5)])
                .map(|_| match random.usize(..24) {
                    0 => Edit::Start(NONTERMINALS[random.usize(..2)].into()),
                    1..4 if has_precedence => {
                        let kind = [Left, Right, NonAssociative, Unspecified][random.usize(..4)];
                        let tokens = random.choose_multiple(TOKENS.map(String::from), 2);
                        Edit::Precedence(kind, tokens)
                    }
                    _ if random.usize(..2 * size) < rules.len() => {
                        Edit::Delete(rules.swap_remove(random.usize(..rules.len())))
                    }
                    _ => Edit::Insert(random_rule(&mut random, is_layered, has_precedence)),
                })
                .collect();
            let before = live.to_bison();
            let (report, undo) = live.apply_with_undo(edits).unwrap();
            let mut reports = vec![report];
            if random.usize(..8) == 0 {
                reports.push(live.undo(undo).unwrap());
                let rules = |text: &str| text.split_once("%%").unwrap().1.to_owned();
                assert_eq!(rules(&live.to_bison()), rules(&before));
            }
            // A rule that takes another `%prec` is still the same rule.
            let key = |it: &super::Conflict| {
                let rules: Vec<_> = it.rules().iter().map(Rule::without_precedence).collect();
                (it.token().to_owned(), it.shifts(), rules)
            };
            for report in reports {
                assert!(report.vanished_conflicts().iter().all(|it| conflicts.remove(&key(it))));
                assert!(report.new_conflicts().iter().all(|it| conflicts.insert(key(it))));
            }
            assert_eq!(conflicts, live.conflicts().iter().map(key).collect());
            check(&live);
        }
    }
}

#[test]
fn lalr_equals_a_fresh_build_after_every_edit() {
    after_each_edit(Method::Lalr, 600, |live| Fresh::new(live).assert_equal(live));
}

#[test]
fn nqlalr_equals_a_fresh_build_after_every_edit() {
    after_each_edit(Method::Nqlalr, 300, |live| Fresh::new(live).assert_equal(live));
}

#[test]
fn lr1_acts_as_canonical_and_does_not_grow_with_history() {
    let mut excess: BTreeMap<isize, usize> = BTreeMap::new();
    let mut split = 0;
    after_each_edit(Method::Lr1, 600, |live| {
        let fresh = Fresh::new(live);
        let canonical = fresh.build(Method::Canonical);
        fresh.walk(live, &canonical, false);
        let (lalr, lr1) = (fresh.build(Method::Lalr), fresh.build(Method::Lr1));
        // Precedence can hide a split, by cutting off the only context of one copy. A context that
        // agrees with both may then go to either.
        let may_hide = live.store.highest_level() > 0 && !copies(&live.engine).is_empty();
        if lr1 == lalr && !may_hide {
            assert_eq!(live.states(), lalr.states().len(), "{live:?}");
            assert_eq!(live.engine.totals.counts, Counts::of(&lalr), "{live:?}");
        } else {
            split += 1;
            *excess.entry(live.states() as isize - lr1.states().len() as isize).or_default() += 1;
        }
    });
    // Which contexts share a copy depends on the order in which they are met, here as there.
    let total: isize = excess.iter().map(|(by, count)| by * *count as isize).sum();
    println!("{excess:?}");
    assert!(
        split > 1000 && excess[&0] > split * 9 / 10 && total < split as isize / 10,
        "{excess:?}"
    );
}

#[test]
fn the_lanes_are_those_of_a_fresh_build_after_every_edit() {
    let mut annotations = 0;
    after_each_edit(Method::Lr1, 300, |live| {
        let mut fresh = Engine::new(Method::Lr1);
        fresh.update(&live.store, &live.store.everything(), usize::MAX).unwrap();
        let lanes = live.engine.annotations();
        assert_eq!(lanes, fresh.annotations(), "{live:?}");
        assert_eq!(copies(&live.engine).is_empty(), copies(&fresh).is_empty(), "{live:?}");
        annotations += lanes.len();
    });
    assert!(annotations > 5000, "{annotations}");
}

#[test]
fn a_context_comes_and_goes_and_the_copies_that_it_shares_stay() {
    let mut live = LiveGrammar::new();
    let rules = ["s: x A", "s: y B", "s: D x B", "s: D y A", "x: C C C", "y: C C C"];
    live.apply(rules.map(|rule| Edit::Insert(rule.parse().unwrap()))).unwrap();
    let before = copies(&live.engine);
    assert_eq!(before.len(), 6);
    let context = ["s: E x B", "s: E y A"].map(|rule| rule.parse::<Rule>().unwrap());
    for edit in [Edit::Insert, Edit::Delete] {
        live.apply(context.clone().map(edit)).unwrap();
        assert_eq!((copies(&live.engine), live.reduce_reduce()), (before.clone(), 0));
    }
}

#[test]
fn the_example_of_the_design_note_rewrites_one_state_and_splits_two() {
    let mut live = LiveGrammar::new();
    let rules = ["s: x A", "s: y B", "s: D x B", "x: C C", "y: C C"];
    live.apply(rules.map(|rule| Edit::Insert(rule.parse().unwrap()))).unwrap();
    let core_after = |live: &LiveGrammar, path: &str| {
        let step = |state, name| live.engine.states.edge(state, live.store.find(name).unwrap());
        path.split(' ').try_fold(live.start_state().unwrap(), step).unwrap()
    };
    let sizes = |live: &LiveGrammar| {
        (live.states(), live.engine.annotations().len(), copies(&live.engine).len())
    };
    let kept = |live: &LiveGrammar| ["D", "D x", "C", "C C"].map(|path| core_after(live, path));
    let (before, rule) = (kept(&live), "s: D y A".parse::<Rule>().unwrap());
    assert_eq!(sizes(&live), (13, 0, 0));

    assert_eq!(live.insert(rule.clone()).unwrap().new_conflicts(), []);
    assert_eq!((sizes(&live), kept(&live)), ((15, 2, 4), before));
    assert_eq!(core_after(&live, "D C"), core_after(&live, "C"));

    live.delete(rule).unwrap();
    assert_eq!((sizes(&live), kept(&live)), ((13, 0, 0), before));
    assert_ne!(core_after(&live, "D C"), core_after(&live, "C"));
}

#[test]
fn a_refused_edit_names_the_method_that_raises_the_limit_and_no_flag() {
    let mut live = LiveGrammar::new();
    live.set_state_limit(3);
    let error = live.insert("s: A B C".parse().unwrap()).unwrap_err();
    let message = error.to_string();
    assert!(message.contains("`LiveGrammar::set_state_limit`") && !message.contains("--"));
    assert!(error.problem().contains("limit of 3") && !error.problem().contains("set_state_limit"));
}

#[test]
fn lr1_gives_the_verdicts_trees_and_expected_tokens_of_canonical() {
    let mut accepted = 0;
    after_each_edit(Method::Lr1, 60, |live| {
        let fresh = Fresh::new(live);
        if !live.store.starts.is_empty() {
            accepted += fresh.assert_parses_alike(live, &fresh.build(Method::Canonical));
        }
    });
    assert!(accepted > 3000, "{accepted}");
}

#[test]
fn loading_one_file_over_another_equals_building_it() {
    let mut live = LiveGrammar::with_method(Method::Lalr).unwrap();
    let mut random = Rng::with_seed(1);
    for text in shiftwork_random::grammars(1000) {
        // The same rules in another order, too: order decides reduce/reduce conflicts.
        let (head, rules) = text.split_once("%%\n").unwrap();
        let mut lines: Vec<_> = rules.lines().collect();
        random.shuffle(&mut lines[1..]);
        for text in [text.clone(), format!("{head}%%\n{}", lines.join("\n"))] {
            if live.load(&text).is_ok() {
                Fresh::new(&live).assert_equal(&live);
                let mut again = LiveGrammar::with_method(Method::Lalr).unwrap();
                again.load(&text).unwrap();
                assert!(again.rules().eq(live.rules()), "{text}");
                again.load(&live.to_bison()).unwrap();
                assert_eq!(again.states(), live.states(), "{text}");
                assert_eq!(again.engine.totals.counts, live.engine.totals.counts, "{text}");
            }
        }
    }
}
