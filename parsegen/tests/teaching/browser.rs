//! Reports in headless Chromium. `browser.js` is added to each, uses it as a reader would, and leaves
//! its verdict in the page, which Chromium then prints.

use std::io::Write;
use std::process::Command;

use crate::support::{HOSTILE, parsegen};

/// `$CHROMIUM`, or a browser on the path.
fn chromium() -> Option<String> {
    let usual = ["chromium", "chromium-browser", "google-chrome"].map(String::from);
    let mut names = std::env::var("CHROMIUM").into_iter().chain(usual);
    let found = names.find(|name| Command::new(name).arg("--version").output().is_ok());
    if found.is_none() {
        assert!(std::env::var_os("CI").is_none(), "CI needs Chromium");
        // Written directly, because the harness hides what `eprintln!` prints.
        let _ = writeln!(std::io::stderr(), "skipped: Chromium is not installed");
    }
    found
}

fn visit(scenario: &str, grammar: &str, sample: &str) {
    let Some(chromium) = chromium() else { return };
    let report = parsegen("report -", grammar, sample);
    assert_eq!(report.status, 0, "{}", report.errors);
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("report.html");
    let script = include_str!("browser.js").replace("</", "<\\/");
    std::fs::write(&page, format!("{}<script>{script}\nrun({scenario});</script>", report.output))
        .unwrap();

    let mut command = Command::new(chromium);
    command.args([
        "--headless",
        "--disable-gpu",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    command.args(["--disable-component-update", "--disable-sync", "--virtual-time-budget=60000"]);
    command.arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&page.metadata().unwrap()) == 0 {
        // As root, Chromium does not start with its sandbox.
        command.arg("--no-sandbox");
    }
    let output = command.arg("--dump-dom").arg(&page).output().unwrap();
    let dom = String::from_utf8_lossy(&output.stdout);
    let verdict = dom.split_once("<title>").and_then(|(_, rest)| rest.split_once("</title>"));
    assert_eq!(
        verdict.map(|it| it.0),
        Some("passed"),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}

#[test]
fn a_reader_follows_links_searches_and_steps_through_a_parse() {
    let grammar = "%token NUM\n%%\nlist: %empty | list sum ';';\nsum: sum '+' sum | NUM;";
    visit("reading", grammar, "NUM + NUM ;\nNUM NUM # ;");
}

#[test]
fn tokens_stay_text() {
    visit("escaping", HOSTILE, "</script> <img src=x onerror=fail()> &lt; {{data}} \"");
}

#[test]
fn pages_stay_light_for_a_large_grammar_and_a_deep_sample() {
    let keywords: Vec<String> = (0..400).map(|number| format!("\"k{number}\" s")).collect();
    let grammar = format!("%%\ns: '(' s ')' | %empty | {};", keywords.join(" | "));
    visit("scaling", &grammar, &("(".repeat(10_000) + &")".repeat(10_000)));
}
