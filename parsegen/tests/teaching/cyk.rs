//! `run --method cyk`.

use serde_json::json;

use crate::support::{assert_has, parsegen};

const NESTED: &str = "%token a b\n%%\nS: a S b | a b;";

#[test]
fn pairs_must_be_balanced() {
    let good = parsegen("run --method cyk", NESTED, "a a b b");
    assert_eq!(
        (good.output, good.errors),
        (parsegen("run", NESTED, "a a b b").output, String::new())
    );
    let bad = parsegen("run --method cyk --format json", NESTED, "a a b b b");
    let error = &bad.json()["errors"][0];
    assert_eq!((bad.status, &error["start"], &error["expected"]), (1, &json!(8), &json!(["$end"])));
}

#[test]
fn the_triangle_is_the_published_one() {
    let grammar = "%token a b\n%%\nS: A B | B A; A: C D | a; B: C E | b; C: a | b; D: A C; E: B C;";
    assert_eq!(
        parsegen("run --method cyk --trace", grammar, "a b b a").output,
        "   a    b    b    a\n1  A,C  B,C  B,C  A,C\n2  S,D  E    S,E\n3  B    B\n4  S,E\naccept\n"
    );
    let result = parsegen("run --method cyk --trace --format json", grammar, "a b b a").json();
    assert_eq!(result["triangle"][3], json!([["S", "E"]]));
}

#[test]
fn a_second_tree_is_reported() {
    let sums = "%%\ns: 'p' e; e: e '+' e | 'n';";
    assert_eq!(parsegen("run --method cyk", sums, "p n + n").errors, "");
    let run = parsegen("run --method cyk --format json", sums, "p n + n + n");
    assert_eq!((run.status, &run.json()["ambiguous"]), (0, &json!(true)));
    assert_has(&run.errors, &["<stdin>:1:3: warning", "`e` derives the 5 tokens"]);
    let endless = parsegen("run --method cyk", "%%\ns: s s | %empty;", "");
    assert_eq!(endless.output, "s\n");
    assert_has(&endless.errors, &["more than one tree"]);
}

#[test]
fn a_long_input_is_refused_until_the_limit_is_raised() {
    let input = "a ".repeat(501) + &"b ".repeat(501);
    let run = parsegen("run --method cyk", NESTED, &input);
    assert_eq!(run.status, 1);
    assert_has(&run.errors, &["1002 tokens", "limit is 1000", "--max-cyk-tokens"]);
    assert_eq!(parsegen("run --method cyk --max-cyk-tokens 1002", NESTED, &input).status, 0);
}
