//! Live grammars from outside: the public type, `parsegen repl` and `parsegen watch`.

#![cfg(feature = "cli")]

use std::fs;
use std::io::{BufRead, BufReader, Lines};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use assert_cmd::cargo::cargo_bin_cmd;
use parsegen::Method;
use parsegen::live::{Edit, Error, LiveGrammar, Rule};
use serde_json::{Value, json};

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
        assert_eq!(live.insert(Rule::new("A", vec!["e"; length])), Err(Error::TooManyStates(20)));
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

/// The exit status, standard output and standard error.
fn parsegen(folder: &Path, arguments: &[&str], input: &str) -> (i32, String, String) {
    let mut command = cargo_bin_cmd!("parsegen");
    let output = command.current_dir(folder).args(arguments).write_stdin(input).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn json_lines(folder: &Path, arguments: &[&str], input: &str) -> Vec<Value> {
    let (_, output, _) = parsegen(folder, &[arguments, &["--format", "json"]].concat(), input);
    output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn sizes(result: &Value) -> Value {
    json!([result["states"], result["shift_reduce"], result["reduce_reduce"]])
}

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
        let lines = json_lines(folder, &["repl", "g.y"], &format!("{script}save saved.y"));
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

/// A running `parsegen watch`.
struct Watch(Child, Lines<BufReader<ChildStdout>>);

impl Watch {
    fn start(folder: &Path, arguments: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_parsegen"));
        command.current_dir(folder).args(["watch", "--format", "json"]).args(arguments);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        Self(child, lines)
    }

    fn next(&mut self) -> Value {
        serde_json::from_str(&self.1.next().unwrap().unwrap()).unwrap()
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

#[test]
fn watch_follows_saves_through_errors_and_renames() {
    let folder = tempfile::tempdir().unwrap();
    let save = |name: &str, text: &str| {
        fs::write(folder.path().join("swap"), text).unwrap();
        fs::rename(folder.path().join("swap"), folder.path().join(name)).unwrap();
    };
    save("g.y", "%token N\n%%\ne: N ;\n");
    save("g.l", "%%\n[0-9]+ N\n[ \\n] ;\n");
    save("in", "1\n+ 2\n");
    let mut watch = Watch::start(folder.path(), &["g.y", "--lexer", "g.l", "in"]);
    assert!(watch.next()["inputs"][0]["error"].as_str().unwrap().starts_with("in:2:1: unexpected"));

    save("g.y", "%token N\n%%\ne: N | e '+ ;\n");
    assert_eq!(watch.next()["valid"], false);
    fs::remove_file(folder.path().join("g.y")).unwrap();
    assert_eq!(watch.next()["valid"], false);

    save("g.y", "%token N\n%%\ne: N | e '+' e ;\n");
    let round = watch.next();
    assert_eq!(
        json!([round["inserted"], round["deleted"], round["inputs"][0]["accepted"]]),
        json!([1, 0, true])
    );
    assert_eq!(round["new_conflicts"][0]["token"], "'+'");

    save("g.y", "%token N\n%left '+'\n%%\ne: N | e '+' e ;\n");
    assert_eq!(watch.next()["vanished_conflicts"], round["new_conflicts"]);
    save("g.l", "%%\n[0-9]+ N\n");
    assert_eq!(watch.next()["inputs"][0]["accepted"], false);
    save("in", "1+2");
    assert_eq!(watch.next()["inputs"][0]["accepted"], true);
}

#[test]
fn watch_refuses_a_file_that_is_not_there() {
    let (status, _, errors) = parsegen(tempfile::tempdir().unwrap().path(), &["watch", "g.y"], "");
    assert!(status == 2 && errors.contains("cannot read g.y"), "{errors}");
}
