//! `parsegen repl`, by scripts.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::{json_lines, parsegen, saved_forms, sizes};

#[test]
fn the_repl_shows_conflicts_come_and_go() {
    let folder = tempfile::tempdir().unwrap();
    let script =
        "+ e: e '+' e | N\n\n# a comment\n%left '+'\n? N+N\nundo\nundo\nquit\n+ never: read\n";
    let conflict = "shift/reduce on '+': shift, or reduce `e: e '+' e`";
    let expected = format!(
        "5 states, 1 shift/reduce, 0 reduce/reduce\n  new: {conflict}\n\
         5 states, 0 shift/reduce, 0 reduce/reduce\n  gone: {conflict}\n\
         e\n  e\n    N\n  '+'\n  e\n    N\n\
         5 states, 1 shift/reduce, 0 reduce/reduce\n  new: {conflict}\n\
         0 states, 0 shift/reduce, 0 reduce/reduce\n  gone: {conflict}\n"
    );
    assert_eq!(parsegen(folder.path(), &["repl"], script), (0, expected, String::new()));
}

#[test]
fn a_command_that_fails_gets_its_line_and_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let mistakes = [
        "- s: a | b",
        "+ s a",
        "+ s: 'a",
        "+ s: { }",
        "+ 'a': b",
        "%left",
        "s: b",
        "safe x",
        "save",
        "undo x",
        "+ é: ü",
    ];
    let script = format!("undo\n? a\n+ s: a\n{}\n? a", mistakes.join("\n"));
    let lines = json_lines(folder.path(), &["repl"], &script);
    assert_eq!(lines.len(), mistakes.len() + 4);
    for line in &lines[3..lines.len() - 1] {
        assert!(line["error"].is_string() && sizes(line) == sizes(&lines[2]), "{line}");
    }
    assert_eq!([&lines[1]["accepted"], &lines[lines.len() - 1]["accepted"]], [false, true]);
    let (status, _, errors) = parsegen(folder.path(), &["repl"], &script);
    assert!(
        status == 1 && errors.contains("<line 4>:1:10") && errors.contains("did you mean `save`?"),
        "{errors}"
    );
}

#[test]
fn the_repl_parses_and_counts_as_run_and_check_do() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let statements = "%token NAME WHILE \"while\" UNUSED\n%nonassoc '<'\n%left '+'\n%%\n\
        list: %empty | list statement ;\n\
        statement: \"while\" {} '(' e ')' statement | e ';' | '{' list '}' | '[' error ']' ;\n\
        e: e '+' e | e '<' e | NAME | '(' e ')' ;\n";
    let texts = [
        "",
        "while (NAME) {NAME + NAME;}",
        "NAME < NAME < NAME;",
        "{ (NAME",
        "[ + + ] NAME;",
        "NAME é UNUSED;",
    ];
    let random = shiftwork_random::grammars(12)
        .map(|text| (text, ["", "a", "a b", "b a c", "c c a b", "a ? d"]));
    let mut compared = 0;
    for (text, inputs) in [(statements.to_owned(), texts)].into_iter().chain(random) {
        fs::write(folder.join("g.y"), &text).unwrap();
        let script: String = inputs.iter().map(|input| format!("? {input}\n")).collect();
        let lines = json_lines(folder, &["repl", "g.y"], format!("{script}save saved.y"));
        if lines.is_empty() {
            continue;
        }
        for (input, line) in inputs.iter().zip(&lines) {
            assert_eq!(
                *line,
                json_lines(folder, &["run", "g.y"], input)[0],
                "{input:?} with {text}"
            );
            compared += 1;
        }
        let saved = sizes(&json_lines(folder, &["check", "saved.y"], "")[0]);
        assert_eq!(saved, sizes(&json_lines(folder, &["repl", "g.y"], "undo")[0]), "{text}");
    }
    assert!(compared > 40, "{compared}");
}

#[test]
fn the_repl_does_not_save_over_the_actions_that_it_loaded() {
    let folder = tempfile::tempdir().unwrap();
    let text = "%%\ns: 'a' { precious() } ;\n";
    fs::write(folder.path().join("g.y"), text).unwrap();
    assert_eq!(parsegen(folder.path(), &["repl", "g.y"], "save g.y").0, 2);
    assert_eq!(fs::read_to_string(folder.path().join("g.y")).unwrap(), text);
}

#[test]
fn a_file_with_notation_is_loaded_edited_and_saved() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let text = "%token NAME\n%left '+'\n%%\nall: (NAME ('=' within(separated(e, ',')))? ';')* ;\n\
        within(T): '[' T ']' ;\n%inline sign: '+' ;\ne: e sign e | NAME+ ;\n";
    fs::write(folder.join("g.y"), text).unwrap();
    for input in ["", "NAME = [NAME + NAME NAME, NAME]; NAME;", "NAME = [NAME,];"] {
        let live = json_lines(folder, &["repl", "g.y"], format!("? {input}"));
        assert_eq!(live, json_lines(folder, &["run", "g.y"], input));
    }
    let lines = json_lines(folder, &["repl", "g.y"], "+ e: '(' all ')'\nsave new.y");
    assert_eq!(sizes(&lines[0]), sizes(&json_lines(folder, &["check", "new.y"], "")[0]));
    assert_eq!(json_lines(folder, &["run", "new.y"], "NAME = [(NAME;)];")[0]["accepted"], true);

    // What `rules` lists can be typed back in.
    let listed = &json_lines(folder, &["repl", "g.y"], "rules")[0]["rules"];
    let listed = listed.as_array().unwrap().iter().map(|rule| rule.as_str().unwrap());
    let script: String = listed.map(|rule| format!("- {rule}\n")).collect();
    let (status, output, errors) = parsegen(folder, &["repl", "g.y"], script);
    assert!(
        status == 0 && output.ends_with("\n0 states, 0 shift/reduce, 0 reduce/reduce\n"),
        "{errors}"
    );
}

#[test]
fn scripts_and_grammars_are_read_as_people_save_them() {
    let folder = tempfile::tempdir().unwrap();
    let (grammar, script) = ("%%\ns: \"é\" ;\n", "+ s: s \"ü\"\n\n? éü\n- s: missing\nrules\n");
    let answer = |grammar: &[u8], script: &[u8]| {
        fs::write(folder.path().join("a ä.y"), grammar).unwrap();
        let (status, output, errors) = parsegen(folder.path(), &["repl", "a ä.y"], script);
        (status, output, errors.contains("<line 4>:1:6"))
    };
    let clean = answer(grammar.as_bytes(), script.as_bytes());
    assert!(clean.1.ends_with("s: \"é\"\ns: s \"ü\"\n") && clean.2, "{clean:?}");
    for (grammar, script) in saved_forms(grammar).iter().zip(&saved_forms(script)) {
        assert_eq!(answer(grammar, script), clean, "{script:?}");
    }
    let lines = json_lines(folder.path(), &["repl"], b"# caf\xe9\n+ s: \"caf\xe9\"\n");
    assert!(lines.len() == 1 && lines[0]["error"].as_str().unwrap().contains("not UTF-8"));
}

#[test]
fn a_rule_in_another_notation_is_told_what_to_write() {
    let folder = tempfile::tempdir().unwrap();
    for (rule, advice) in [
        ("s ::= a", "write `:` in place of `::=`"),
        ("s -> a", "write `:` in place of `->`"),
        ("s → a", "write `:` in place of `→`"),
        ("s: ‘a’", "curly quote"),
        ("s: a*", "a live rule is plain"),
    ] {
        let (status, _, errors) = parsegen(folder.path(), &["repl"], format!("+ {rule}"));
        assert!(status == 1 && errors.contains(advice), "{errors}");
    }
}

#[test]
fn each_limit_is_named_by_its_refusal() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("g.y"), "%%\ns: 'a' | t ;\nt: ('b' ('c' 'd')?)? 'e' 'f' 'g' ;\n")
        .unwrap();
    for flag in ["--max-lr-states", "--max-expansion", "--max-nesting", "--max-spec-size"] {
        let (status, _, errors) = parsegen(folder.path(), &["repl", "g.y", flag, "1"], "");
        assert!(status > 0 && errors.contains(flag) && !errors.contains("g.y:1:1"), "{errors}");
    }
    let deep = parsegen(folder.path(), &["repl", "--max-depth", "3"], "+ s: a s | b\n? a a a a b");
    assert!(deep.2.contains("--max-depth"), "{deep:?}");
    let script = "+ s: a\n+ s: b | c d e\n? a";
    let (_, output, errors) = parsegen(folder.path(), &["repl", "--max-lr-states", "5"], script);
    assert!(errors.contains("<line 2>:1:10") && errors.contains("--max-lr-states"), "{errors}");
    assert!(output.ends_with("s\n  a\n"), "{output}");
}

#[test]
fn the_errors_of_a_script_are_capped_and_counted() {
    let (status, _, errors) =
        parsegen(tempfile::tempdir().unwrap().path(), &["repl"], "x\n".repeat(1000));
    assert_eq!((status, errors.matches("not a command").count()), (1, 100));
    assert!(errors.ends_with("1000 errors, of which the first 100 are shown\n"), "{errors}");
}

#[test]
fn a_closed_pipe_ends_even_a_script_that_does_not() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_parsegen"));
    command.arg("repl").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    let mut script = child.stdin.take().unwrap();
    let sent = (0..1_000_000).try_for_each(|_| script.write_all(b"rules\n+ s: a\n"));
    drop(script);
    let output = child.wait_with_output().unwrap();
    assert!(sent.is_err() && output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn the_json_fields_stay() {
    let folder = tempfile::tempdir().unwrap();
    let script = "+ e: e e | N\nconflicts\nrules\nsave a b.y\nsave no/g.y\n- e: e e\n- e: x\nexplain\nhelp\n? N";
    let mut lines = json_lines(folder.path(), &["repl"], script);
    assert_eq!([&lines[9]["accepted"], &lines[9]["errors"]], [&json!(true), &json!([])]);
    assert!(lines[8]["help"].is_string() && lines[9]["tree"].is_object());
    lines.truncate(8);
    let conflicts = json!([{ "kind": "shift/reduce", "token": "N", "rules": ["e: e e"] }]);
    let expected = json!([
        { "states": 4, "shift_reduce": 1, "reduce_reduce": 0, "new_conflicts": conflicts, "vanished_conflicts": [] },
        { "conflicts": conflicts },
        { "rules": ["e: e e", "e: N"] },
        { "saved": "a b.y" },
        { "error": "no/g.y was not saved" },
        { "states": 3, "shift_reduce": 0, "reduce_reduce": 0, "new_conflicts": [], "vanished_conflicts": conflicts },
        { "states": 3, "shift_reduce": 0, "reduce_reduce": 0, "new_conflicts": [], "vanished_conflicts": [],
          "error": "the grammar has no rule `e: x`" },
        { "diagnostics": [] },
    ]);
    assert_eq!(json!(lines), expected);
}
