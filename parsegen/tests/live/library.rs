//! The type `LiveGrammar`, on worked examples.

use parsegen::Method;
use parsegen::live::{Edit, Error, LiveGrammar, Rule};

fn rule(text: &str) -> Rule {
    text.parse().unwrap()
}

fn grammar(method: Method, rules: &[&str]) -> LiveGrammar {
    let mut grammar = LiveGrammar::with_method(method).unwrap();
    rules.iter().for_each(|text| drop(grammar.insert(rule(text)).unwrap()));
    grammar
}

/// Aho and Ullman's grammar that is LR(1) but not LALR(1); Fischer's example 4.2.1-1.
const NOT_LALR: [&str; 6] = ["S: A a", "S: B b", "S: d A b", "S: d B a", "A: c", "B: c"];

#[test]
fn a_state_is_split_when_a_rule_calls_for_it_and_merged_when_that_goes() {
    let (lalr, mut lr1) = (grammar(Method::Lalr, &NOT_LALR), grammar(Method::Lr1, &NOT_LALR));
    assert_eq!((lalr.states(), lalr.reduce_reduce()), (12, 2));
    assert_eq!((lr1.states(), lr1.reduce_reduce()), (13, 0));
    assert!(lalr.parse("d c a").is_err() && lr1.parse("d c a").is_ok());

    let edits = ["S: d A b", "S: d B a"].map(|it| Edit::Delete(rule(it)));
    lr1.apply(edits.into_iter().chain(["S: d A a", "S: d B b"].map(|it| Edit::Insert(rule(it)))))
        .unwrap();
    assert_eq!((lr1.states(), lr1.reduce_reduce()), (12, 0));
}

#[test]
fn the_special_cases_of_insertion_and_deletion() {
    let mut live =
        grammar(Method::Lr1, &["s: a x", "unreachable: a", "s: barren", "barren: barren a"]);
    assert_eq!((live.states(), live.rules().len()), (4, 4));
    assert!(live.parse("a x").is_ok());

    live.insert(rule("x: '+'")).unwrap();
    live.insert(rule(r"x: '\x2b'")).unwrap();
    assert!(live.parse("a x").is_err() && live.parse("a+").is_ok() && live.rules().len() == 5);
    live.delete(rule("x: '+'")).unwrap();
    assert!(live.parse("a x").is_ok() && live.parse("a+").is_err());

    let before = live.to_bison();
    let batch =
        [Edit::Delete(rule("s: a x")), Edit::Insert(rule("s: y")), Edit::Delete(rule("s: z"))];
    assert_eq!(live.apply(batch), Err(Error::Missing(rule("s: z"))));
    assert_eq!(live.insert(rule("'+': a")), Err(Error::Misused("'+'".into())));
    assert_eq!((live.to_bison(), live.states()), (before, 4));
}

#[test]
fn an_edit_that_passes_the_limit_on_states_changes_nothing() {
    let mut live = grammar(Method::Lr1, &NOT_LALR);
    live.set_state_limit(20);
    for length in [10, 100] {
        let long = Rule::new("A", vec!["e"; length]);
        let refusal = live.insert(long.clone());
        assert!(
            matches!(refusal, Err(Error::TooManyStates { limit: 20, rule, .. }) if rule == long)
        );
        assert!(live.states() == 13 && live.rules().len() == 6 && live.parse("d c a").is_ok());
    }
    live.insert(rule("A: e")).unwrap();
    assert!(live.parse("d e b").is_ok());
}

#[test]
fn reductions_that_would_never_end_are_a_syntax_error() {
    let cyclic = grammar(Method::Lalr, &["s: t 'b' %prec 'b'", "t: t", "t: 'a'", "s: u", "u: t"]);
    assert!(cyclic.parse("a b").is_ok() && cyclic.parse("a").unwrap_err().expected().eq(["'b'"]));
    let growing = grammar(Method::Lalr, &["s: e s 'a'", "e: %empty", "s: f 'b'", "f: %empty"]);
    assert_eq!(growing.parse("b").unwrap_err().expected().len(), 0);
    assert!(grammar(Method::Lalr, &["s: 'a' t", "t: $end t", "t: 'b'"]).parse("a").is_err());
}

#[test]
fn long_chains_and_deep_inputs_need_no_recursion() {
    let mut live = LiveGrammar::new();
    let link = |index| {
        Edit::Insert(Rule::new(&format!("n{index}"), ["'a'".into(), format!("n{}", index + 1)]))
    };
    live.apply((0..30_000).map(link)).unwrap();
    live.insert(rule("n30000: 'b'")).unwrap();
    assert_eq!(live.parse(&format!("{}b", "a".repeat(30_000))).unwrap().len(), 30_001);
    live.delete(rule("n1: 'a' n2")).unwrap();
    assert_eq!(live.states(), 4);
}
