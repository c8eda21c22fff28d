//! Runs `list` on good, bad and very large input.

use std::io::Write;
use std::process::{Command, Stdio};

use assert_cmd::assert::Assert;
use assert_cmd::cargo::{cargo_bin, cargo_bin_cmd};

fn list(input: impl Into<Vec<u8>>) -> Assert {
    cargo_bin_cmd!().write_stdin(input).assert()
}

fn errors(input: &str) -> String {
    String::from_utf8(list(input).code(1).stdout("").get_output().stderr.clone()).unwrap()
}

#[test]
fn a_list_is_printed_with_its_length_and_depth() {
    list("(1,(2,\r\n\t3) , ( ))").success().stdout("(1, (2, 3), ())\nlength: 3\ndepth: 2\n");
    list("\u{feff}()").success().stdout("()\nlength: 0\ndepth: 1\n");
    list("(((1)), (2))").success().stdout("(((1)), (2))\nlength: 2\ndepth: 3\n");
}

#[test]
fn reductions_are_a_rightmost_derivation_in_reverse() {
    cargo_bin_cmd!().arg("--reductions").write_stdin("(1, ())").assert().success().stdout(
        "element -> NUMBER\n\
         list -> ( )\n\
         element -> list\n\
         sequence -> element\n\
         sequence -> element , sequence\n\
         list -> ( sequence )\n\
         (1, ())\nlength: 2\ndepth: 2\n",
    );
}

#[test]
fn all_errors_are_located() {
    let errors = errors("(1 2, 3, 4,\r5, x6, 7, 8,\r\n9");
    for part in ["missing ','", ":1:4", "character 'x'", ":2:4", "missing ')'", ":3:2", "3 errors"]
    {
        assert!(errors.contains(part), "{part}: {errors}");
    }
}

#[test]
fn errors_are_capped_and_counted() {
    let errors = errors(&format!("({}0)", "1 2, 3, 4,\n".repeat(250)));
    assert_eq!(errors.matches("error: ").count(), 100);
    assert!(errors.ends_with("250 errors, of which the first 100 are shown\n"));
}

#[test]
fn a_million_lists_may_be_nested_or_in_a_row() {
    let deep = "(".repeat(1_000_000) + &")".repeat(1_000_000);
    let long = format!("({})", ["()"].repeat(1_000_000).join(", "));
    for (text, length, depth) in [(deep, 1, 1_000_000), (long, 1_000_000, 2)] {
        let expected = format!("{text}\nlength: {length}\ndepth: {depth}\n");
        assert!(list(text).success().get_output().stdout == expected.as_bytes());
    }
}

fn list_into(output: impl Into<Stdio>) -> Assert {
    let mut command = Command::new(cargo_bin!());
    command.stdin(Stdio::piped()).stdout(output).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"(1)").unwrap();
    Assert::new(child.wait_with_output().unwrap())
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    list_into(writer).success().stderr("");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_has_status_2() {
    let run = list_into(std::fs::File::create("/dev/full").unwrap()).code(2);
    assert!(run.get_output().stderr.starts_with(b"error: cannot write"));
}
