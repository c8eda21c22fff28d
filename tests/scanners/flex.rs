//! flex as the oracle.

use std::path::Path;
use std::process::Command;

use shiftwork_common::Diagnostics;
use shiftwork_compare::scanners::{Verdict, compare};
use shiftwork_compare::{files_in, is_installed, skips};
use shiftwork_random::{RandomSpec, seeds};
use shiftwork_tests::compile::{STD, Workshop, run};
use shiftwork_tests::scanner;

fn without_flex() -> bool {
    skips(is_installed("flex"), "flex")
}

#[test]
fn the_examples_that_flex_and_bison_install_match_as_in_flex() {
    let folders = ["/usr/share/doc/flex/examples", "/usr/share/doc/bison/examples"].map(Path::new);
    if without_flex()
        || folders.iter().any(|folder| skips(folder.is_dir(), &folder.to_string_lossy()))
    {
        return;
    }
    let mut same = 0;
    for file in folders.iter().flat_map(|folder| files_in(folder, &["l", "ll", "lex"]).unwrap()) {
        let verdict = compare(&file).unwrap();
        assert!(!matches!(verdict, Verdict::Different(_)), "{}: {verdict:?}", file.display());
        same += usize::from(matches!(verdict, Verdict::Same(_)));
    }
    assert!(same >= 20, "{same}");
}

#[test]
fn random_specs_match_as_in_flex() {
    if without_flex() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    for mut random in seeds(60) {
        let (text, path) =
            (RandomSpec::new(&mut random, true).text(), folder.path().join("spec.l"));
        std::fs::write(&path, &text).unwrap();
        let verdict = compare(&path).unwrap();
        assert!(matches!(verdict, Verdict::Same(_)), "{verdict:?}\n{text}");
    }
}

#[test]
fn one_spec_for_c_tokens_splits_the_system_headers_alike_as_rust_and_as_c() {
    let headers = Path::new("/usr/include");
    if without_flex() || skips(headers.is_dir(), "/usr/include") {
        return;
    }
    let (workshop, text) =
        (Workshop::for_scanners(&[STD, "-O"]), include_str!("../grammars/c_tokens.l"));
    let code = lexgen::output::rust::generate(
        &scanner(text),
        Default::default(),
        &mut Diagnostics::default(),
    );
    workshop.write("tokens.rs", &code.unwrap());
    let ours = workshop.build("ours", include_str!("c_tokens_main.rs.in"), &["-O"]).unwrap();

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("tokens.l"), text).unwrap();
    for (program, arguments) in [("flex", &["tokens.l"][..]), ("cc", &["lex.yy.c", "-o", "theirs"])]
    {
        assert!(
            Command::new(program).args(arguments).current_dir(&folder).status().unwrap().success()
        );
    }

    let files = files_in(headers, &["h"]).unwrap();
    let input: Vec<u8> = files
        .iter()
        .step_by(files.len() / 600 + 1)
        .filter_map(|file| std::fs::read(file).ok())
        .flatten()
        .collect();
    let [ours, theirs] = [ours, folder.path().join("theirs")]
        .map(|program| run(&mut Command::new(program), &input).stdout);
    let lines = |output: &[u8]| {
        String::from_utf8_lossy(output).lines().map(str::to_owned).collect::<Vec<_>>()
    };
    let (ours, theirs) = (lines(&ours), lines(&theirs));
    assert!(theirs.len() > 10_000);
    assert_eq!(ours.iter().zip(&theirs).find(|(ours, theirs)| ours != theirs), None);
    assert_eq!(ours.len(), theirs.len());
}
