//! Runs `calc` on expressions, on programs and as a prompt.

use assert_cmd::cargo::cargo_bin_cmd;

/// The exit status, standard output and standard error.
fn calc(arguments: &[&str], input: impl AsRef<[u8]>) -> (i32, String, String) {
    let run = cargo_bin_cmd!().args(arguments).write_stdin(input.as_ref()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (run.status.code().unwrap(), text(run.stdout), text(run.stderr))
}

fn program(text: impl AsRef<[u8]>, input: impl AsRef<[u8]>) -> (i32, String, String) {
    let file = tempfile::Builder::new().prefix("my é ").suffix(".calc").tempfile().unwrap();
    std::fs::write(&file, text).unwrap();
    calc(&[file.path().to_str().unwrap()], input)
}

fn success(output: &str) -> (i32, String, String) {
    (0, output.into(), String::new())
}

/// `text` as editors and shells save it.
fn saved_forms(text: &str) -> [Vec<u8>; 6] {
    let marked = format!("\u{feff}{text}");
    [
        text.trim_end().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
    ]
}

#[test]
fn expressions_follow_the_rules_of_arithmetic() {
    for (expression, value) in [
        ("1 + 2 * 3", "7"),
        ("(1 + 2) * 3", "9"),
        ("10 - 3 - 2", "5"),
        ("8 / 4 / 2", "1"),
        ("-2*3", "-6"),
        ("--2 - -1", "3"),
        ("-1 + 3", "2"),
        ("1. + .5 + 0.25", "1.75"),
        ("-0", "0"),
        ("0 * -1", "0"),
        ("1 /***/ + /* * / */ 2 /*/ */ // + 4", "3"),
    ] {
        assert_eq!(calc(&["-e", expression], ""), success(&format!("{value}\n")), "{expression}");
    }
}

#[test]
fn each_kind_of_error_is_located() {
    let huge = "9".repeat(200);
    for (expression, message, place) in [
        ("1 / (2 - 2)", "division by zero", "1:3"),
        ("1 / -0", "division by zero", "1:3"),
        ("1 + reader", "undefined variable `reader`", "1:5"),
        ("1 /* 2 *", "never closed", "1:3"),
        ("(1 + 2", "missing ')'", "1:7"),
        ("1 + .", "character '.'", "1:5"),
        (&format!("{huge}*{huge}"), "too large", "1:201"),
        (&format!("{huge}{huge}"), "too large", "1:1"),
    ] {
        let (status, output, errors) = calc(&["-e", expression], "");
        assert_eq!((status, &*output), (1, ""), "{expression}");
        assert!(errors.contains(message) && errors.contains(&format!(">:{place}\n")), "{errors}");
    }
}

#[test]
fn a_program_and_its_input_may_be_saved_in_any_form() {
    let text = "read A // é\nread B\nsum := A + B /* two\nlines */\nwrite sum\nwrite sum / 2\n";
    for (text, input) in saved_forms(text).iter().zip(saved_forms("-1.5\n\n 6.5\n")) {
        assert_eq!(program(text, input), success("5\n2.5\n"));
    }
    assert_eq!(program("", ""), success(""));
}

#[test]
fn latin_1_is_harmless_in_a_comment_and_named_elsewhere() {
    assert_eq!(program(b"write 1 // caf\xe9", ""), success("1\n"));
    for text in [&b"write 1\ny := \xe9"[..], b"write (2\ny := \xe9"] {
        let (status, _, errors) = program(text, "");
        assert!(status == 1 && errors.contains("as UTF-8") && errors.contains(":2:6"), "{errors}");
    }
}

#[test]
fn a_program_with_syntax_errors_runs_nothing_and_shows_them_all() {
    let (status, output, errors) = program("write 1\nx 2\nwrite 3 + 4\nwrite 5 * * 6\n", "");
    assert_eq!((status, &*output), (1, ""));
    assert!(errors.contains(".calc:2:3") && errors.contains(".calc:4:11"), "{errors}");
    assert!(errors.ends_with("\n2 errors\n"), "{errors}");
}

#[test]
fn bad_or_missing_input_is_blamed_on_its_read() {
    for (input, message) in [("1", "has ended"), ("1 two", "\"two\""), ("1\nNaN", "\"NaN\"")] {
        let (status, output, errors) = program("read a write a\nread b write b", input);
        assert_eq!((status, &*output), (1, "1\n"));
        assert!(errors.contains(message) && errors.contains(".calc:2:1"), "{errors}");
    }
}

#[test]
fn the_prompt_takes_statements_and_expressions() {
    let session = "x := 2\n\nx * 3\nread y\n5\n/* not\nwrite 0\n*/ write x write y\n";
    for input in saved_forms(session) {
        assert_eq!(calc(&[], input), success("6\n2\n5\n"));
    }
}

#[test]
fn the_prompt_survives_errors_and_keeps_its_variables() {
    let (status, output, errors) = calc(&[], b"x := 2\nx := 3 )\nx := 1 / 0\n\xff\nx\n/* open");
    assert_eq!((status, &*output), (1, "2\n"));
    for place in ["<entry 2>:1:8", "<entry 3>:1:8", "<entry 4>:1:1", "<entry 6>:1:1"] {
        assert!(errors.contains(place), "{errors}");
    }
}

#[test]
fn a_piped_prompt_caps_and_counts_its_failures() {
    let (status, output, errors) = calc(&[], "1 +\n".repeat(150) + "7");
    assert_eq!((status, &*output, errors.matches("error: ").count()), (1, "7\n", 100));
    assert!(errors.ends_with("150 of 151 entries failed\n"), "{errors}");
}

#[test]
fn a_million_nested_parentheses_are_evaluated() {
    let text = format!("write {}0{}", "(1+".repeat(1_000_000), ")".repeat(1_000_000));
    assert_eq!(program(text, ""), success("1000000\n"));
}

#[test]
fn wrong_usage_and_unreadable_files_have_status_2() {
    for arguments in [&["-e"][..], &["-e", "1", "file"], &["no such file"]] {
        let (status, _, errors) = calc(arguments, "");
        assert!(status == 2 && errors.starts_with("error: "), "{errors}");
    }
}
