//! Each limit: what it refuses, in what words, and that its flag moves it.

use serde_json::json;

use crate::{ASSIGNMENTS, as_json, parsegen};

/// `arguments` pass with `flag` at `enough`, and with one less are refused at `place`.
fn needs(grammar: &str, arguments: &[&str], input: &str, flag: &str, enough: usize, place: &str) {
    let at =
        |limit: usize| parsegen(grammar, &[arguments, &[flag, &limit.to_string()]].concat(), input);
    let (status, _, errors) = at(enough);
    assert_eq!(status, 0, "{arguments:?} {flag}: {errors}");
    let (status, _, errors) = at(enough - 1);
    let says = [&format!("limit of {} ", enough - 1), flag, place].map(|it| errors.contains(it));
    assert!(status != 0 && says == [true; 3], "{arguments:?} {flag}: {errors}");
}

#[test]
fn every_command_has_the_limits_of_a_grammar() {
    let commands: [&[&str]; 7] = [
        &["g.y"],
        &["g.y", "--lang", "c"],
        &["check", "g.y"],
        &["run", "g.y"],
        &["show", "g.y"],
        &["show", "g.y", "--what", "class"],
        &["report", "g.y"],
    ];
    for command in commands {
        needs(ASSIGNMENTS, command, "a", "--max-spec-size", ASSIGNMENTS.len(), "g.y");
        needs(ASSIGNMENTS, command, "a", "--max-lr-states", 10, "g.y:");
    }
    needs("%%\ns: ((('a') 'b')) ;", &["check", "g.y"], "", "--max-nesting", 3, "g.y:2:6");
}

#[test]
fn the_depth_of_an_input_has_a_limit() {
    needs(ASSIGNMENTS, &["run", "g.y"], "* * * a", "--max-depth", 4, "<stdin>:1:7");
    let top_down = ["run", "g.y", "--method", "ll1"];
    needs("%%\ns: '(' s ')' | 'x' ;", &top_down, "((x))", "--max-depth", 4, "<stdin>:1:2");
}

#[test]
fn errors_do_not_let_an_undecided_stretch_outgrow_the_forest() {
    let grammar = "%glr-parser\n%%\ns: s s s s s s | s s | 'n' | %empty ;";
    let run = |input: &str| {
        parsegen(grammar, &["run", "g.y", "--max-forest=100000", "--format=json"], input).1
    };
    assert!(!run(&"n n ? ".repeat(3)).contains("--max-forest"));
    assert!(run(&"n n ? ".repeat(300)).contains("--max-forest"));
}

/// An expression grammar with an ambiguous rule for each of so many operators.
fn operators(count: usize) -> String {
    format!("%%\ne: 'n'{} ;", String::from_iter((0..count).map(|it| format!(" | e \"o{it}\" e"))))
}

#[test]
fn a_few_states_that_are_too_large_are_refused() {
    let (status, _, errors) =
        parsegen(&operators(300), &["check", "g.y", "--max-lr-states", "700"], "");
    assert!(status == 1 && errors.contains("more room than the limit of 700 states"), "{errors}");
}

#[test]
fn conflicts_in_great_numbers_are_capped_and_counted() {
    let (_, result) = as_json(&operators(101), &["check", "--method", "lalr"], "");
    assert_eq!(result["shift_reduce"], json!(101 * 101));
    assert_eq!(result["conflicts"].as_array().unwrap().len(), 10_000);
    assert!(result["diagnostics"].to_string().contains("201 more shift/reduce conflicts"));
}

#[test]
fn a_normal_form_that_grows_as_the_square_of_its_rule_is_refused() {
    let grammar = format!("%%\nt: s 'z' ;\ns:{} ;\ne: %empty | 'a' ;", " e".repeat(100));
    let show =
        |limit| parsegen(&grammar, &["show", "g.y", "--what", "cnf", "--max-expansion", limit], "");
    let (status, _, errors) = show("1000");
    assert!(
        status == 1 && errors.contains("g.y:3:4") && errors.contains("--max-expansion"),
        "{errors}"
    );
    assert_eq!(show("10000").0, 0);
}

#[test]
fn errors_in_great_numbers_are_capped_and_counted() {
    let input = "a; a; a; a a; ".repeat(10_050);
    let grammar = "%token a\n%%\nall: %empty | all a ';' | all error ';' ;";
    let (status, output, errors) = parsegen(grammar, &["run", "g.y"], &input.replace(' ', "\n"));
    assert_eq!((status, &*output), (1, ""));
    assert!(errors.ends_with("10050 errors, of which the first 100 are shown\n"), "{errors}");
}

#[test]
fn the_states_of_a_huge_rule_show_only_what_is_near_the_dot() {
    let grammar = format!("%token a\n%%\ns:{} ;", " a".repeat(1000));
    let (_, states, _) = parsegen(&grammar, &["show", "g.y", "--state", "500"], "");
    let near = " a".repeat(100);
    assert!(states.contains(&format!("s: …{near} •{near} …")), "{states}");
}
