//! Runs the Python demo on chosen input, and beside CPython's `ast` on the standard library and its
//! mutants.

#[path = "../../syntax/testing/mod.rs"]
mod testing;

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use assert_cmd::cargo::cargo_bin_cmd;

/// Debian's CPython, and its standard library.
const CPYTHON: &str = "/usr/bin/python3.11";
const LIBRARY: &str = "/usr/lib/python3.11";

/// Reads texts, each after a line with its length. Prints how many statements each has, or `-`.
const ORACLE: &str = "
import ast, sys
while length := sys.stdin.buffer.readline():
    try:
        tree = ast.parse(sys.stdin.buffer.read(int(length)))
        print(sum(isinstance(node, ast.stmt) for node in ast.walk(tree)))
    except (SyntaxError, ValueError):
        print('-')
";

fn python(input: impl AsRef<[u8]>) -> Assert {
    cargo_bin_cmd!().write_stdin(input.as_ref()).assert()
}

/// The number of statements in the tree. It is an `Err` if the file has errors.
fn judge(file: &[u8]) -> Result<usize, usize> {
    let ((text, unreadable), arena) = (python::decode(file), python::Arena::default());
    let (module, errors) = python::parse(&text, &arena);
    let count = demo_syntax::count_statements(&module);
    if unreadable.is_none() && errors.is_empty() { Ok(count) } else { Err(count) }
}

fn has_cpython() -> bool {
    let is_there = Path::new(CPYTHON).exists();
    if !is_there {
        testing::skip("python3.11");
    }
    is_there
}

/// Checks that CPython gives each of these named files our verdict and our number of statements.
fn agree_with_cpython(files: &[(String, Vec<u8>)]) -> Vec<Result<usize, usize>> {
    let frame = |(_, file): &(_, Vec<u8>)| [format!("{}\n", file.len()).as_bytes(), file].concat();
    let mut oracle = Command::new(CPYTHON);
    oracle.args(["-I", "-W", "ignore", "-c", ORACLE]);
    let result =
        oracle.write_stdin(Vec::from_iter(files.iter().flat_map(frame))).assert().success();
    let answers = String::from_utf8_lossy(&result.get_output().stdout);
    assert_eq!(answers.lines().count(), files.len());

    let ours = Vec::from_iter(files.iter().map(|(_, file)| judge(file)));
    let mut differences = String::new();
    for (((name, _), ours), theirs) in files.iter().zip(&ours).zip(answers.lines()) {
        if ours.ok() != theirs.parse().ok() {
            differences += &format!("{name}: {ours:?}, but CPython says {theirs}\n");
        }
    }
    assert!(differences.is_empty(), "{differences}");
    ours
}

fn library() -> Vec<PathBuf> {
    let files = testing::files(Path::new(LIBRARY), "py");
    assert!(files.len() > 100, "the standard library is not whole");
    files
}

#[test]
fn operators_bind_as_the_reference_says() {
    for (expression, tree) in [
        ("a or b and not c < d", "(Or a (And b (Not (Compare c (Less d)))))"),
        ("a is not b not in c | d", "(Compare a (IsNot b) (NotIn (BitOr c d)))"),
        ("a | b ^ c & d << e + f", "(BitOr a (BitXor b (BitAnd c (ShiftLeft d (Add e f)))))"),
        ("a - b - c @ d", "(Subtract (Subtract a b) (MatrixMultiply c d))"),
        ("-a ** -b ** c * d", "(Multiply (Negate (Power a (Negate (Power b c)))) d)"),
        ("await a.b ** c", "(Power (Await (Attribute a b)) c)"),
        ("a if b else lambda: c, d", "(Tuple (Conditional a (if b) (else (Lambda c))) d)"),
        (
            "f'a{b[1:]!r:>{f\"{c=}\"}}'",
            r#"(Formatted "a" (Field (Subscript b (Slice (start 1))) !r (format ">" (Field (Formatted (Field c =))))))"#,
        ),
    ] {
        python(expression).success().stdout(format!("(Evaluate {tree})\n"));
    }
}

#[test]
fn what_follows_decides_how_match_and_with_are_read() {
    for (statement, tree) in [
        ("match (x).y = 1", "(Assign (Attribute (Call match x) y) (= 1))"),
        ("match (x).y:\n case case: _", "(Match (Attribute x y)\n  (case case\n    (Evaluate _)))"),
        ("with (a, b): pass", "(With (Item a) (Item b)\n  (Pass))"),
        ("with (a, b) as c: pass", "(With (Item (Tuple a b) (as c))\n  (Pass))"),
    ] {
        python(statement).success().stdout(format!("{tree}\n"));
    }
}

#[test]
fn every_error_is_reported_and_the_rest_of_the_tree_is_kept() {
    let text = "def (a):\n    x = g(1\n    f() = 0777\n    y = f'{a +}'\n  z = 1\nimport os\n";
    let result = python(text).code(1);
    let output = result.get_output();
    let errors = String::from_utf8_lossy(&output.stderr);
    let found = Vec::from_iter(errors.lines().filter(|line| line.starts_with("error: ")));
    let expected =
        ["a name", "')'", "can be assigned to", "malformed number", "'}'", "indentation"];
    assert_eq!(found.len(), expected.len(), "{errors}");
    assert!(found.iter().zip(expected).all(|(line, words)| line.contains(words)), "{errors}");
    let tree = String::from_utf8_lossy(&output.stdout);
    assert!(tree.starts_with("(Def ? (parameters a)\n  (Assign x (= (Call g 1)))\n"), "{tree}");
    assert!(tree.ends_with("\n(Import os)\n"), "{tree}");
}

#[test]
fn a_wrongly_indented_line_is_one_error_about_its_indentation() {
    for text in ["if a:\n    x = 1\n  y = 2\n", "x = 1\n  y = 2\n"] {
        let errors = python::parse(text, &python::Arena::default()).1;
        assert!(matches!(&errors[..], [only] if only.to_string().contains("indent")), "{errors:?}");
    }
}

#[test]
fn repair_ends_where_an_unfinished_string_covers_a_line_break_in_brackets() {
    assert!(judge(b"{'p\r$&").is_err());
}

#[test]
fn a_field_that_lacks_its_brace_is_one_error() {
    for string in ["{a", "{b", "{a!r", "{a!r b", "{a!r: {b}", "{a and {b}", "{a isn't here"] {
        let text = format!("x = f\"{string}\"\n# a comment\ny = 1\n");
        let errors = python::parse(&text, &python::Arena::default()).1;
        let messages = Vec::from_iter(errors.iter().map(ToString::to_string));
        assert_eq!(messages, ["this replacement field is never closed; expected '}'"], "{text}");
    }
}

#[test]
fn corners_of_the_language_are_judged_as_by_cpython() {
    let mut files = Vec::new();
    let mut add = |is_valid: bool, file: &[u8]| {
        let name = file.escape_ascii().to_string();
        files.push((name, file.to_vec(), is_valid));
    };
    for line in include_str!("corners.txt").lines().filter(|line| !line.is_empty()) {
        for line_end in ["\n", "\r\n", "\r"] {
            add(line.starts_with('+'), line[2..].replace('⏎', line_end).as_bytes());
        }
    }
    add(true, b"\xef\xbb\xbf# coding: UTF_8\nx = 1");
    add(false, b"\xef\xbb\xbf# coding: latin-1\nx = 1");
    add(true, b"#!python\r\n# -*- coding: iso-8859-1-unix -*-\r\ncaf\xe9 = 1");
    add(true, b"# vim: fileencoding=koi8_r\n\xc1 = 1");
    add(true, b"# coding: shift_jis\nx = '\x83\x5c'");
    add(false, b"x = 1\n# coding: latin-1\ny = '\xe9'");
    add(false, b"# coding: ascii\n# \xc3\xa9");
    add(false, b"# coding: unheard-of");
    add(true, b"x = 1 # caf\xe9");
    add(false, b"x = 1 # \0");
    add(true, b"\x0cif x:\n\x0c\ty\n\x0c\n\tz \x0c");
    add(false, b"if x:\n\ty\n        z");
    add(false, b"x = 1 \\\n");

    let wrong = files.iter().filter(|(_, file, is_valid)| judge(file).is_ok() != *is_valid);
    assert_eq!(Vec::from_iter(wrong.map(|(name, ..)| name.as_str())), [""; 0]);
    if has_cpython() {
        agree_with_cpython(&Vec::from_iter(files.into_iter().map(|(name, file, _)| (name, file))));
    }
}

#[test]
fn the_standard_library_has_the_verdicts_and_the_statements_that_cpython_finds() {
    if has_cpython() {
        let read = |path: PathBuf| (path.display().to_string(), fs::read(path).unwrap());
        agree_with_cpython(&Vec::from_iter(library().into_iter().map(read)));
    }
}

#[test]
fn a_file_with_one_wrong_token_has_a_tree_and_the_verdict_of_cpython() {
    if !has_cpython() {
        return;
    }
    let tokens =
        |text: &str| python::Scanner::new(text).flatten().map(|token| token.span).collect();
    let mutants = testing::mutants(&library(), 1000, tokens);
    let mutants = Vec::from_iter(mutants.map(|mutant| (mutant.origin, mutant.text.into_bytes())));
    let verdicts = agree_with_cpython(&mutants);
    // `parse` would panic without a tree. That is empty only if a string has swallowed the file.
    for ((origin, file), _) in mutants.iter().zip(&verdicts).filter(|it| *it.1 == Err(0)) {
        let errors = python::parse(&python::decode(file).0, &python::Arena::default()).1;
        let message = errors[0].to_string();
        assert!(message.contains("unfinished") || message.contains("never closed"), "{origin}");
    }
    assert!(verdicts.iter().flatten().count() > 20 && verdicts.iter().any(Result::is_err));
}

#[test]
fn a_deep_tree_is_checked_printed_and_dropped() {
    let depth = 100_000;
    let target = "[".repeat(depth) + "x" + &"]".repeat(depth);
    let text = format!("if a: {target} = 1\n") + &"elif a: b\n".repeat(depth);
    let output = python(&text).success().get_output().stdout.clone();
    assert_eq!(output.iter().filter(|&&byte| byte == b'\n').count(), 2 + 3 * depth);
    assert!(output.len() < 50 * text.len());
}
