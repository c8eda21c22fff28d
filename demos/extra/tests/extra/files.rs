//! The input as people save it, and the file commands.

use std::fs;

use crate::{EBNF, REVERSE, assert_fails, extra_in, extra_with};

/// Written by the first release. It must never be written again.
const STORED: &str = include_str!("format1.stored");

#[test]
fn what_is_stored_can_be_loaded_and_extended() {
    let folder = tempfile::tempdir().unwrap();
    let run = |input: &str| extra_in(folder.path(), input);
    assert_eq!(
        run(&format!("{EBNF} [CALL = swap IDENTIFIER => @ X('''' IDENTIFIER) . STORE saved]")).0,
        0
    );
    assert_eq!(run("[LOAD saved . STORE again]").0, 0);
    let stored = fs::read_to_string(folder.path().join("saved")).unwrap();
    assert_eq!(stored, fs::read_to_string(folder.path().join("again")).unwrap());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);

    fs::write(folder.path().join("later"), stored.replace("format 1", "format 2")).unwrap();
    assert_fails(run("[LOAD later]"), ":1:7", "has format 2");
    fs::write(folder.path().join("cut"), &stored[..stored.len() - 3]).unwrap();
    assert_fails(run("[LOAD cut]"), "cut:", "damaged");

    assert_eq!(run(&format!("{REVERSE} [STORE 'list.store']")).0, 0);
    assert_eq!(
        run("[LOAD 'list.store'] x, y [LIST = NUMBER -> REVERSE = NUMBER] 1, z").1,
        "y , x\nz , 1\n"
    );
    assert_eq!(
        run(&format!("{EBNF} [STORE ebnf . LOAD 'list.store'] x, y")).1,
        "x - 1 2 f\ny g\ny , x\n"
    );
    assert_eq!(
        run("[LOAD ebnf] f(1) [SOURCE_TEXT = NUMBER+] 1 2"),
        (0, "1 f\n1 2\n".into(), String::new())
    );
}

#[test]
fn read_and_write_redirect_input_and_output() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("list"), REVERSE).unwrap();
    let (status, output, _) = extra_in(folder.path(), "[READ list] [WRITE out] x, y [WRITE '-'] z");
    assert_eq!((status, &*output), (0, "c , b , a\nz\n"));
    assert_eq!(fs::read_to_string(folder.path().join("out")).unwrap(), "y , x\n");
    fs::write(folder.path().join("again"), "[READ again]").unwrap();
    assert_fails(extra_in(folder.path(), "[READ again]"), "again:1:7", "deep");
    assert_fails(extra_in(folder.path(), "[READ nothing]"), ":1:7", "cannot read nothing");
}

#[test]
fn file_commands_stay_inside_the_working_folder() {
    let outer = tempfile::tempdir().unwrap();
    let (inner, secret) = (outer.path().join("inner"), outer.path().join("secret"));
    fs::create_dir(&inner).unwrap();
    fs::write(&secret, "[]").unwrap();
    let mut names = vec!["../secret", "../new", secret.to_str().unwrap()];
    #[cfg(unix)]
    for (name, link, target) in
        [("file", "file", "../secret"), ("up/new", "up", ".."), ("loose", "loose", "../new")]
    {
        std::os::unix::fs::symlink(target, inner.join(link)).unwrap();
        names.push(name);
    }
    for name in names {
        for command in ["LOAD", "STORE", "READ", "WRITE"] {
            assert_fails(extra_in(&inner, &format!("[{command} '{name}']")), ":1:", "cannot");
        }
    }
    assert_eq!(fs::read_to_string(&secret).unwrap(), "[]");
    assert_eq!(fs::read_dir(&outer).unwrap().count(), 2);
}

/// `text` as people save it.
fn saved_forms(text: &str) -> [Vec<u8>; 4] {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let wide = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    [wide, marked.into(), text.replace('\n', "\r").into(), text.trim_end().into()]
}

#[test]
fn a_grammar_that_the_first_release_stored_still_loads() {
    let folder = tempfile::tempdir().unwrap();
    let input = "[LOAD old] mix a, b; swap c 1 ! [SOURCE_TEXT ::= NUMBER => NUMBER NUMBER] 7";
    for bytes in saved_forms(STORED).into_iter().chain([STORED.replace('\n', " \n").into()]) {
        fs::write(folder.path().join("old"), bytes).unwrap();
        let expected = "L1 b , a\nit's < 1 c > 0\n7 7\n";
        assert_eq!(extra_in(folder.path(), input), (0, expected.into(), String::new()));
    }
}

#[test]
fn the_input_is_read_as_people_save_it() {
    let folder = tempfile::tempdir().unwrap();
    for bytes in saved_forms("[SOURCE_TEXT =\n\tIDENTIFIER STRING]\né 'two\nlines'\n") {
        fs::write(folder.path().join("a ä"), bytes).unwrap();
        for (arguments, input) in [(&["a ä"][..], ""), (&[], "[READ 'a ä']")] {
            assert_eq!(extra_with(folder.path(), arguments, input).1, "é 'two\nlines'\n");
        }
    }
    let result = extra_with(folder.path(), &[], b"[SOURCE_TEXT = STRING] /* \xe9 */ 'caf\xe9'");
    assert_fails(result, ":1:36", "save the input as UTF-8");
}

#[test]
fn no_input_is_written_over() {
    let folder = tempfile::tempdir().unwrap();
    for command in ["WRITE", "STORE"] {
        let text = format!("[{command} './in']");
        fs::write(folder.path().join("in"), &text).unwrap();
        assert_fails(extra_with(folder.path(), &["in"], ""), "in:1:8", "it is an input");
        assert_fails(extra_in(folder.path(), "[READ in]"), "in:1:8", "it is an input");
        assert_eq!(fs::read_to_string(folder.path().join("in")).unwrap(), text);
    }
    assert_eq!(extra_in(folder.path(), "[STORE g . LOAD g . STORE g]").0, 0);
    assert_fails(extra_in(folder.path(), "[LOAD g . WRITE g]"), ":1:17", "it is an input");
    assert_fails(extra_in(folder.path(), "[WRITE in . READ in]"), ":1:18", "being written");
}

#[test]
fn a_failure_leaves_the_old_file_whole() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("out"), "old").unwrap();
    let writing = format!("[SOURCE_TEXT = IDENTIFIER . WRITE out] {}", "a".repeat(20_000));
    assert_fails(extra_in(folder.path(), &format!("{writing} [] ]")), ":1:", "unexpected `]`");
    // A limit on the size of files stands in for a full disk.
    #[cfg(unix)]
    for input in [&*writing, "[STORE out]"] {
        let mut shell = assert_cmd::Command::new("sh");
        shell.args(["-c", "trap '' XFSZ; ulimit -f 1; exec \"$0\"", env!("CARGO_BIN_EXE_extra")]);
        let output = shell.current_dir(&folder).write_stdin(input).output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(2) && errors.contains("out: "), "{errors}");
    }
    assert_eq!(fs::read_to_string(folder.path().join("out")).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}
