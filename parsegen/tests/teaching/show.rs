//! `parsegen show` on worked examples.

use serde_json::{Value, json};

use crate::support::{ASSIGNMENTS, EXPRESSIONS, HOSTILE, STATEMENTS, assert_has, parsegen};

#[test]
fn sets_are_those_of_the_worked_example() {
    let sets = parsegen("show --what sets --format json", STATEMENTS, "").json();
    assert_eq!(sets["nullable"], json!(["Stmt", "Qualifier"]));
    assert_eq!(
        sets["first"],
        json!({ "Stmt": ["REPEAT", "BASIC"], "Var": ["ID"], "Qualifier": ["ID"] })
    );
    let after = ["UNTIL", "$end"];
    assert_eq!(sets["follow"], json!({ "Stmt": after, "Var": after, "Qualifier": ["ID"] }));
    let predict =
        Value::from_iter(sets["predict"].as_array().unwrap().iter().map(|it| it["tokens"].clone()));
    assert_eq!(predict, json!([["REPEAT"], ["BASIC"], after, ["ID"], ["ID"], ["ID"]]));
    let text = parsegen("show --what sets", STATEMENTS, "").output;
    assert_has(&text, &["Stmt       yes       {REPEAT, BASIC}  {UNTIL, $end}\n", "PREDICT"]);
}

#[test]
fn the_canonical_table_is_the_published_one() {
    // The published numbers of our states, and below, the published table.
    const NUMBERS: [usize; 14] = [0, 4, 5, 1, 2, 3, 8, 7, 6, 11, 12, 10, 9, 13];
    const COLUMNS: [&str; 7] = ["'='", "'a'", "'*'", "$end", "S", "L", "R"];
    const PUBLISHED: &str = "
        .  s5  s4  .   1 2  3
        .  .   .   acc . .  .
        s6 .   .   r5  . .  .
        .  .   .   r2  . .  .
        .  s5  s4  .   . 8  7
        r4 .   .   r4  . .  .
        .  s12 s11 .   . 10 9
        r3 .   .   r3  . .  .
        r5 .   .   r5  . .  .
        .  .   .   r1  . .  .
        .  .   .   r5  . .  .
        .  s12 s11 .   . 10 13
        .  .   .   r4  . .  .
        .  .   .   r3  . .  .";
    let text = parsegen("show --what table --method canonical", ASSIGNMENTS, "").output;
    let lines: Vec<&str> = text.lines().skip(1).take_while(|line| !line.is_empty()).collect();
    assert_eq!(lines.len(), 1 + NUMBERS.len(), "{text}");
    for (line, number) in lines[1..].iter().zip(NUMBERS) {
        let cells = COLUMNS.map(|column| {
            let rest = line.get(lines[0].find(column).unwrap()..).unwrap_or_default();
            let cell = rest.split(' ').next().unwrap();
            match cell.trim_start_matches('s').parse::<usize>() {
                Ok(state) => cell.replace(&state.to_string(), &NUMBERS[state].to_string()),
                Err(_) => if cell.is_empty() { "." } else { cell }.to_owned(),
            }
        });
        let published = PUBLISHED.lines().nth(number + 1).unwrap();
        assert_eq!(cells[..], published.split_whitespace().collect::<Vec<_>>(), "{text}");
    }
}

#[test]
fn items_have_the_lookaheads_of_their_method() {
    let start = |method: &str| {
        let command = format!("show --what states --format json --method {method}");
        let states = parsegen(&command, ASSIGNMENTS, "").json();
        let items = states["states"][0]["items"].as_array().unwrap();
        Value::from_iter(items.iter().map(|item| item["lookaheads"].clone()))
    };
    let (end, both) = (["$end"], ["'='", "$end"]);
    assert_eq!(start("canonical"), json!([null, end, end, both, both, end]));
    assert_eq!(start("lr0"), json!([null, null, null, null, null, null]));
    let slr = parsegen("show --what states --method slr --state 4", ASSIGNMENTS, "").output;
    assert_has(&slr, &["R: L •", "{'=', $end}", "conflict: shift or reduce 5"]);
    assert_has(&parsegen("show --what table --method slr", ASSIGNMENTS, "").output, &["s8/r5"]);
}

#[test]
fn each_example_is_in_its_classes() {
    for (grammar, classes) in [
        (EXPRESSIONS, "slr nqlalr lalr lr1"),
        (ASSIGNMENTS, "nqlalr lalr lr1"),
        ("%token o q c\n%%\nS: o A o | o B q | q B o; A: c | c A; B: c | c B;", "lalr lr1"),
        ("%token a b c d\n%%\nS: A a | B b | d A b | d B a; A: c; B: c;", "lr1"),
        ("%%\nS: '(' S ')' | 'x';", "ll1 lr0 slr nqlalr lalr lr1"),
        ("%left '+'\n%%\nE: E '+' E | 'x';", ""),
    ] {
        let verdicts = parsegen("show --what class --format json", grammar, "").json();
        let verdicts = verdicts.as_object().unwrap();
        let members = verdicts.iter().filter(|(_, verdict)| verdict["belongs"] == true);
        assert_eq!(
            members.map(|it| it.0.as_str()).collect::<Vec<_>>().join(" "),
            classes,
            "{grammar}"
        );
    }
    let reasons = |grammar| parsegen("show --what class", grammar, "").output;
    assert_has(&reasons(ASSIGNMENTS), &["shift/reduce conflict on '=' in state 4, after `L`"]);
    assert_has(&reasons(EXPRESSIONS), &["left recursion in `E: E '+' T`"]);
    assert_has(&reasons(STATEMENTS), &["and `Qualifier: %empty` both predict ID"]);
}

#[test]
fn the_normal_form_is_that_of_the_worked_example() {
    assert_eq!(
        parsegen("show --what cnf", "%token a b\n%%\nS: a S b | a b;", "").output,
        "%token a\n%token b\n%start S\n%%\n\
         S: T_a S_1 | T_a T_b ;\nT_a: a ;\nT_b: b ;\nS_1: S T_b ;\n"
    );
}

#[test]
fn tokens_stay_text_in_dot_and_json() {
    let labels = [r#""\"</script>\"""#, r#""'\"'""#];
    let automaton = parsegen("show --format dot", HOSTILE, "").output;
    assert_has(&automaton, &[labels[0], labels[1], r#""'\\\\'""#, "&amp;lt;"]);
    let tree = parsegen("run --format dot", HOSTILE, r#"</script> <!--<script> \ ""#).output;
    assert_has(&tree, &[labels[0], labels[1], "0 -> 1;"]);
    let sets = parsegen("show --what sets --format json", HOSTILE, "").json();
    assert_eq!(
        (&sets["first"]["s"][0], &sets["follow"]["s"][0]),
        (&json!("\"</script>\""), &json!("'\"'"))
    );
}

#[test]
fn flags_that_do_not_go_together_are_wrong_usage() {
    for command in [
        "show --what sets --format dot",
        "show --what states --method ll1",
        "show --what table --method cyk",
        "show --state 99",
        "run --format dot --trace",
        "report --method cyk",
    ] {
        let run = parsegen(command, ASSIGNMENTS, "");
        assert_eq!((run.status, run.output.as_str()), (2, ""), "{command}");
    }
}
