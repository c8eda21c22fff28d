//! Runs `regex` on patterns whose languages are known.

use assert_cmd::assert::Assert;
use assert_cmd::cargo::cargo_bin_cmd;

fn regex(arguments: &[&str], input: &str) -> Assert {
    cargo_bin_cmd!().args(arguments).write_stdin(input).assert()
}

#[test]
fn verdicts_follow_the_definition_of_each_language() {
    type Definition = fn(&str) -> bool;
    let languages: [(&str, Definition); 6] = [
        ("(a|b)*abb", |text| text.ends_with("abb")),
        ("b*(ab*ab*)*", |text| text.matches('a').count() % 2 == 0),
        ("a+b?", |text| text.starts_with('a') && ["", "b"].contains(&text.trim_start_matches('a'))),
        ("(a*b)?", |text| text.is_empty() || text.trim_start_matches('a') == "b"),
        ("(a*|b*)**", |_| true),
        ("a|", |text| text.is_empty() || text == "a"),
    ];
    // Each number in binary, without its leading 1.
    let text = |number| format!("{number:b}")[1..].replace('0', "a").replace('1', "b");
    let texts: Vec<String> = (1..256).map(text).collect();
    for (pattern, holds) in languages {
        let verdict = |text: &String| if holds(text) { "accept\n" } else { "reject\n" };
        let verdicts: String = texts.iter().map(verdict).collect();
        regex(&[pattern], &(texts.join("\n") + "\n")).success().stdout(verdicts);
    }
}

#[test]
fn a_backslash_makes_an_operator_a_letter() {
    regex(&[r"\(é \*+\\"], "(é **\\\r\né \n").success().stdout("accept\nreject\n");
}

#[test]
fn the_trace_shows_the_states_after_each_letter() {
    regex(&["--trace", "--nfa", "a|bc"], "bc\n").success().stdout(
        "start 6, accept 7\n0 'a' 1\n1 ε 7\n2 'b' 3\n3 ε 4\n4 'c' 5\n5 ε 7\n6 ε 0\n6 ε 2\n\
         start {0, 2, 6}\n'b'   {3, 4}\n'c'   {5, 7}\naccept\n",
    );
}

#[test]
fn a_bad_pattern_is_located() {
    let run = regex(&["a(b|c"], "").code(1).stdout("");
    let message = String::from_utf8_lossy(&run.get_output().stderr);
    assert!(message.contains("missing ')'") && message.contains("<pattern>:1:6"), "{message}");
}

#[test]
fn deep_nesting_is_no_trouble() {
    let file = format!("{}/deep.regex", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&file, "(".repeat(100_000) + "a" + &")*".repeat(100_000) + "\r\n").unwrap();
    regex(&["--file", &file], "aaa\nb\n").success().stdout("accept\nreject\n");
}

#[test]
fn all_line_ends_give_the_same_verdicts() {
    for end in ["\n", "\r\n", "\r"] {
        regex(&["a"], &"a\n\nb\n".replace('\n', end)).stdout("accept\nreject\nreject\n");
    }
}
