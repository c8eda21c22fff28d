//! Worked examples of GLR parses.

use parsegen::tools::run::Interpreter;
use shiftwork_runtime::__private::RunOptions;

use super::{parses, parses_with};
use crate::support::{interpreter, parse};

fn glr(declarations: &str, rules: &str) -> Interpreter {
    interpreter(&format!("%glr-parser\n{declarations}\n%%\n{rules}"), None)
}

fn sum(operands: usize) -> String {
    vec!["n"; operands].join("+")
}

fn limited(max_forest: usize) -> RunOptions {
    RunOptions { max_forest: Some(max_forest), ..RunOptions::default() }
}

/// Only the letter after a list tells what its items are.
const LATE: &str = "s: %empty | s l ';' ; l: as 'p' | bs 'q' ;
    as: a | as ',' a ; a: 'x' | '(' a ')' ; bs: b | bs ',' b ; b: 'x' | '(' b ')' ;";

#[test]
fn a_sum_has_a_catalan_number_of_trees() {
    let parser = glr("", "e: e '+' e %merge <f> | 'n' ;");
    let (found, errors) = parses(&parser, &sum(60));
    assert_eq!((&*found, errors.len()), ("405944995127576985730643443367112", 0));
}

#[test]
fn the_trees_of_separate_stretches_multiply() {
    let parser = glr("", "s: %empty | s e ';' ; e: e '+' e %merge <f> | 'n' ;");
    assert_eq!(parses(&parser, &"n+n+n;n+n+n+n;".repeat(40)).0, format!("1{}", "0".repeat(40)));
}

#[test]
fn the_trees_of_the_items_of_one_undecided_list_multiply() {
    let rules = "s: a l 'p' | b l 'q' ; a: %empty ; b: %empty ; l: %empty | l e ';' ;
        e: e '+' e %merge <f> | 'n' ;";
    let input = "n+n+n;n+n+n+n;".repeat(200) + "q";
    assert_eq!(parses(&glr("", rules), &input).0, format!("1{}", "0".repeat(200)));
}

#[test]
fn the_forest_is_cubic_however_long_the_rules_are() {
    let parser = glr("", "s: s s s s s s %merge <f> | s s %merge <f> | 'a' ;");
    // The symbols of the long rule can be placed in over twenty million ways.
    assert!(parses_with(&parser, &"a".repeat(36), &limited(8 * 36usize.pow(3))).1.is_empty());
}

#[test]
fn the_limit_is_on_one_split_stretch_and_not_on_the_input() {
    let parser = glr("", LATE);
    assert!(parses_with(&parser, &"x,x,x q;".repeat(500), &limited(100)).1.is_empty());
    let (found, errors) = parses_with(&parser, &format!("{}x q;", "x,".repeat(50)), &limited(100));
    assert!(found == "0" && errors[0].to_string().contains("limit of 100 entries"), "{errors:?}");
}

#[test]
fn recovery_looks_no_further_ahead_than_the_limit_can_justify() {
    // To simulate all of this input would take some 10^10 steps.
    let parser = glr("", "s: s s s s s s | s s | 'a' | %empty ;");
    let errors = parses_with(&parser, &"a".repeat(2000), &limited(1000)).1;
    assert!(errors[0].to_string().contains("limit of 1000 entries"), "{errors:?}");
}

#[test]
fn a_split_does_not_copy_the_stack_and_nothing_recurses() {
    let parser =
        glr("", "s: '[' s ']' | a 'x' 'p' s | b 'x' 'q' s | 'n' ; a: %empty ; b: %empty ;");
    let input = format!("{}{}n{}", "[".repeat(5000), "xq".repeat(5000), "]".repeat(5000));
    assert_eq!(parses_with(&parser, &input, &limited(30)).0, "1");
    let deep = format!("{}x{} q;", "(".repeat(20_000), ")".repeat(20_000));
    assert_eq!(
        parses(&glr("", &LATE.replace("b: 'x'", "b: 'x' %merge <f> | 'x' %merge <f>")), &deep).0,
        "2"
    );
}

#[test]
fn precedence_applies_first() {
    let parser = glr("%left '*'\n%nonassoc '<'", "e: e '*' e | e '<' e | e '+' e | 'n' ;");
    let found = ["n*n*n", "n<n<n", "n*n<n", "n+n+n"].map(|input| parses(&parser, input).0);
    assert_eq!(found, ["1", "0", "1", "2"]);
}

#[test]
fn an_ambiguity_is_an_error_at_its_smallest_stretch() {
    let parser = glr("", "e: e '+' e | e '*' e | '(' e ')' | 'n' ;");
    let (found, errors) = parses(&parser, "n * n * (n + n + n)");
    assert_eq!((&*found, errors.len(), errors[0].span().range()), ("4", 1, 9..18));
    assert_eq!(
        errors[0].to_string(),
        "ambiguous `e`: it reads as `e: e '+' [e: e '+' e]` and as `e: [e: e '+' e] '+' e`; \
         choose by precedence, as with `%left`, or keep both by giving the rule a `%merge`"
    );
}

#[test]
fn an_ambiguity_in_a_reading_that_loses_is_no_error() {
    let rules = "s: e ';' %dprec 1 | l ';' %dprec 2 ; e: e '+' e | 'n' ; l: 'n' | l '+' 'n' ;";
    let parsed = parse(&glr("", rules), "n+n+n;");
    assert_eq!((&*parsed.tree, parsed.errors.len()), ("s[l[l[l[n] + n] + n] ;]", 0));
}

#[test]
fn dprec_can_lead_out_of_a_cycle_but_merge_cannot() {
    assert_eq!(parses(&glr("", "s: s %dprec 1 | 'a' %dprec 2 ;"), "a").0, "1");
    let (found, errors) = parses(&glr("", "s: s %merge <f> | 'a' %merge <f> ;"), "a");
    assert!(found == "infinite" && errors[0].to_string().contains("derives itself"), "{errors:?}");
}

#[test]
fn a_repair_keeps_every_stack_alive() {
    for (input, tree, message) in [
        ("x,(x,x q;", "s[s[] l[bs[bs[bs[b[x]] , b[( b[x] <')'>]] , b[x]] q] ;]", "missing ')'"),
        ("x,x) ,x p;", "s[s[] l[as[as[as[a[x]] , a[x]] ~)~ , a[x]] p] ;]", "unexpected ')'"),
    ] {
        let parsed = parse(&glr("", LATE), input);
        assert_eq!((&*parsed.tree, parsed.errors.len()), (tree, 1));
        assert!(parsed.errors[0].to_string().starts_with(message), "{:?}", parsed.errors);
    }
    let errors = parse(&glr("", LATE), "x,(x p;").errors;
    assert_eq!(errors[0].unclosed().map(|span| span.range()), Some(2..3));
}

#[test]
fn an_error_rule_is_found_on_whichever_stack_has_it() {
    for (rule, tree) in [
        ("a: '(' error ')' ;", "s[s[] l[as[as[a[x]] , a[( <error> ~,,~ )]] p] ;]"),
        ("s: s error ';' ;", "s[s[] <error> ~x,(,,) p~ ;]"),
    ] {
        let parsed = parse(&glr("", &format!("{LATE} {rule}")), "x,(,,) p;");
        assert_eq!((&*parsed.tree, parsed.errors.len()), (tree, 1));
    }
}
