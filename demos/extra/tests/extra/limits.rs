//! Input that is large, or would never end.

use crate::{assert_fails, assert_translates, extra, extra_with};

#[test]
fn endless_backspacing_ends_in_an_error() {
    for growth in ["a", "a a"] {
        let input = format!("[SOURCE_TEXT = L . L = | L A . A = a => @ {growth}] a");
        assert_fails(extra(&input), ":1:41", "does not end");
    }
}

#[test]
fn depth_is_no_problem() {
    let input = format!(
        "[SOURCE_TEXT = E . E = x | '(' E ')' => E '.'] {}x{}",
        "(".repeat(100_000),
        ")".repeat(100_000)
    );
    assert_translates(&input, &format!("x{}\n", " .".repeat(100_000)));
}

#[test]
fn each_limit_is_named_by_its_refusal() {
    let folder = tempfile::tempdir().unwrap();
    let doubling = format!("[SOURCE_TEXT = L . L = x | L x => L L]{}", " x".repeat(80));
    assert_fails(extra(&doubling), ":1:", "`--max-steps`");
    let long = format!("[A = a] [SOURCE_TEXT = b . SOURCE_TEXT ={}]", " c".repeat(300));
    let result = extra_with(folder.path(), &["--max-lr-states", "200"], long);
    assert_fails(result, ":1:28", "`--max-lr-states`");
    let result = extra_with(folder.path(), &["--max-files", "1"], "[STORE a . LOAD a]");
    assert_fails(result, ":1:17", "`--max-files`");
}

#[test]
fn errors_and_warnings_are_capped_and_counted() {
    let (status, _, errors) = extra(&format!("{}]", "[A - a]\n".repeat(1000)));
    assert_eq!((status, errors.matches("no production").count()), (1, 100));
    assert!(errors.contains("900 more errors") && errors.contains("unexpected `]`"), "{errors}");

    let operators: String = (0..20).map(|index| format!("| E o{index} E")).collect();
    let (status, _, errors) = extra(&format!("[SOURCE_TEXT = E . E = x {operators}]"));
    assert_eq!((status, errors.lines().count()), (0, 101));
    assert!(errors.ends_with("300 more warnings are not shown\n"), "{errors}");
}

#[test]
fn a_long_symbol_is_translated_whole_and_quoted_in_part() {
    let word = "é".repeat(500_000);
    assert_translates(&format!("[SOURCE_TEXT = IDENTIFIER] {word}"), &format!("{word}\n"));
    let result = extra(&word);
    assert!(result.2.len() < 5000, "{}", result.2.len());
    assert_fails(result, ":1:1", "expected '['");
}
