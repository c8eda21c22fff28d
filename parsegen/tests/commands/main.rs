//! The `parsegen` program: what it prints, what it writes, and how it exits.

#![cfg(feature = "cli")]

mod files;
mod format;
mod includes;
mod limits;
mod lsp;
mod threads;
mod yacc;

use std::fs;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::{Value, json};
use tempfile::TempDir;

const ASSIGNMENTS: &str = "%token a\n%%\nS: L '=' R | R ;\nL: '*' R | a ;\nR: L ;\n";

/// The exit status, standard output and standard error.
type Outcome = (i32, String, String);

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, impl AsRef<[u8]>)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
        Self(folder)
    }

    fn run(&self, arguments: &[&str], input: &str) -> Outcome {
        let mut command = cargo_bin_cmd!("parsegen");
        let output =
            command.current_dir(&self.0).args(arguments).write_stdin(input).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn file_count(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }
}

/// Runs with `grammar` as `g.y`.
fn parsegen(grammar: &str, arguments: &[&str], input: &str) -> Outcome {
    let folder = Folder::with(&[("g.y", grammar), ("out.rs", "old")]);
    let outcome = folder.run(arguments, input);
    assert_eq!(folder.read("out.rs") == "old", outcome.0 != 0 || !arguments.contains(&"out.rs"));
    outcome
}

fn as_json(grammar: &str, arguments: &[&str], input: &str) -> (i32, Value) {
    let (status, output, _) =
        parsegen(grammar, &[arguments, &["g.y", "--format", "json"]].concat(), input);
    (status, serde_json::from_str(&output).unwrap())
}

#[test]
fn check_gives_sizes_and_conflicts_by_method() {
    let (status, result) = as_json(ASSIGNMENTS, &["check"], "");
    let expected = json!({ "method": "lr1", "rules": 5, "states": 10, "shift_reduce": 0, "reduce_reduce": 0, "conflicts": [], "diagnostics": [] });
    assert_eq!((status, result), (0, expected));
    let (status, result) = as_json(ASSIGNMENTS, &["check", "--method", "slr"], "");
    let conflict = &result["conflicts"][0];
    assert_eq!(
        (status, [&conflict["kind"], &conflict["token"], &conflict["cause"]]),
        (0, [&json!("shift/reduce"), &json!("'='"), &json!("merged-states")])
    );
    assert_eq!(as_json(&format!("%expect 2\n{ASSIGNMENTS}"), &["check"], "").0, 1);
}

#[test]
fn run_gives_the_textbook_s_reductions() {
    let (status, result) = as_json(
        ASSIGNMENTS,
        &["run", "--derivation", "--trace", "--method", "canonical"],
        "* a = a",
    );
    assert_eq!(
        (status, &result["accepted"], &result["reductions"]),
        (0, &json!(true), &json!([4, 5, 3, 4, 5, 1]))
    );
    let actions: Vec<&str> = result["trace"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| &it["action"].as_str().unwrap()[..1])
        .collect();
    assert_eq!(actions.concat(), "ssrrrssrrra");
    assert_eq!(
        result["tree"]["children"][1],
        json!({ "kind": "'='", "start": 4, "end": 5, "text": "=" })
    );

    let (_, text, _) = parsegen(ASSIGNMENTS, &["run", "g.y", "--derivation"], "* a");
    assert_eq!(
        text,
        "reductions: 4 5 3 5 2\nS\n=> R  (rule 2)\n=> L  (rule 5)\n=> '*' R  (rule 3)\n=> '*' L  (rule 5)\n=> '*' a  (rule 4)\n"
    );
    assert_eq!(parsegen(ASSIGNMENTS, &["run", "g.y"], "a").1, "S\n  R\n    L\n      a\n");
}

#[test]
fn run_reports_errors_with_their_repairs() {
    let (status, result) = as_json(ASSIGNMENTS, &["run"], "a a");
    let error = &result["errors"][0];
    assert_eq!(
        (status, &result["accepted"], &error["start"], &error["expected"]),
        (1, &json!(false), &json!(2), &json!(["'='", "$end"]))
    );
    assert_eq!(
        error["repair"],
        json!([{ "edit": "insert", "token": "'='", "start": 1, "end": 1 }])
    );
}

#[test]
fn run_takes_any_start_symbol() {
    let grammar = format!("%start S L\n{ASSIGNMENTS}");
    assert_eq!(as_json(&grammar, &["run", "--start", "L"], "* a").1["tree"]["kind"], "L");
    assert_eq!(parsegen(&grammar, &["run", "g.y", "--start", "R"], "a").0, 2);
}

#[test]
fn output_grows_in_step_with_depth() {
    let input = format!("{}a", "*".repeat(50_000));
    for flags in [&[][..], &["--format", "json"], &["--trace"], &["--derivation"]] {
        let (status, output, _) = parsegen(ASSIGNMENTS, &[&["run", "g.y"], flags].concat(), &input);
        assert!(status == 0 && output.len() < 700 * input.len(), "{flags:?}: {}", output.len());
    }
}

#[test]
fn a_glr_run_counts_the_trees_and_draws_the_forest() {
    let run = |input, format| {
        let (status, output, _) =
            parsegen("%%\ne: e '+' e | 'n' ;", &["run", "g.y", "--glr", "--format", format], input);
        (status, output)
    };
    for (input, status, parses) in [("n+n", 0, "1"), ("n+n+n+n", 1, "5"), ("n+n+", 1, "0")] {
        let (found, json) = run(input, "json");
        assert!(found == status && json.contains(&format!(r#""parses":"{parses}""#)), "{json}");
    }
    // The two readings share the five tokens.
    let dot = run("n+n+n", "dot").1;
    assert_eq!(["shape=oval", "shape=box"].map(|shape| dot.matches(shape).count()), [2, 5]);
}

#[test]
fn the_exit_status_tells_a_bad_spec_from_wrong_usage() {
    for (grammar, arguments, expected) in [
        (ASSIGNMENTS, &["g.y", "-o", "out.rs"][..], 0),
        ("%%\ns: undefined ;", &["g.y", "-o", "out.rs"], 1),
        ("%glr-parser\n%%\ns: 'x' ;", &["check", "g.y"], 0),
        ("%glr-parser\n%%\ns: %empty ;", &["run", "g.y"], 0),
        ("%%\ns: %empty ;", &["run", "g.y", "--glr", "--method", "ll1"], 1),
        (ASSIGNMENTS, &["g.y", "--max-lr-states", "3", "-o", "out.rs"], 1),
        (ASSIGNMENTS, &["g.y", "--lexer", "none.l", "-o", "out.rs"], 2),
        (ASSIGNMENTS, &["g.y", "-o", "g.y"], 2),
        (ASSIGNMENTS, &["check", "g.y", "--method", "best"], 2),
        (ASSIGNMENTS, &[], 2),
    ] {
        let (status, _, errors) = parsegen(grammar, arguments, "");
        assert!(
            status == expected && errors.is_empty() == (status == 0),
            "{arguments:?}: {status} {errors}"
        );
    }
}

#[test]
fn completions_and_manual_pages_cover_the_commands() {
    let folder = Folder::with(&[("g.y", "")]);
    assert!(folder.run(&["completions", "bash"], "").1.contains("--max-lr-states"));
    assert_eq!(folder.run(&["man", "-o", "pages"], "").0, 0);
    assert!(folder.read("pages/parsegen-run.1").contains("derivation"));
}
