//! Every command and flag of both programs. More may come; none may go.

use crate::shell::Shell;

/// A command and a colon, then its flags, each with the values that it takes between bars. The
/// lines after it that are indented have more.
const FLAGS: &str = concat!(include_str!("flags.txt"), include_str!("flags2.txt"));

/// `--help` ends the program once all before it has been understood.
fn is_understood(shell: &Shell, command: &str, flag: &str) -> bool {
    shell.run(&format!("{command} {flag} --help"), "").0
}

#[test]
fn every_released_flag_is_understood() {
    let (shell, mut lost) = (Shell::new(), Vec::new());
    for line in FLAGS.replace("\n ", " ").lines() {
        let (command, flags) = line.split_once(':').unwrap();
        assert!(!is_understood(&shell, command, "--no-such-flag"), "{command} takes anything");
        let (_, help) = shell.run(&format!("{command} --help"), "");
        let subcommand = command.split(' ').nth(1).filter(|word| !word.starts_with('-'));
        assert!(subcommand.is_none_or(|name| help.contains(&format!("gen {name}"))), "{help}");
        for flag in flags.split_whitespace() {
            let (name, values) = flag.split_at(flag.find('=').map_or(flag.len(), |at| at + 1));
            let uses = values.split('|').map(|value| format!("{name}{value}"));
            let refused = uses.filter(|flag| !is_understood(&shell, command, flag));
            lost.extend(refused.map(|flag| format!("{command} {flag}")));
        }
    }
    assert!(lost.is_empty(), "{lost:#?}");
}

#[test]
fn exit_statuses_tell_success_from_bad_input_from_bad_usage() {
    let shell = Shell::new();
    shell.write("bad", "%%\n( (");
    for (command, status) in [
        ("echo 1 | lexgen run specs/calc.l", 0),
        ("echo x | lexgen run specs/calc.l", 1),
        ("lexgen check bad", 1),
        ("lexgen check absent", 2),
        ("lexgen run", 2),
        ("echo 1 | parsegen run specs/calc.y --lexer specs/calc.l -", 0),
        ("echo + | parsegen run specs/calc.y --lexer specs/calc.l", 1),
        ("parsegen check bad", 1),
        ("parsegen check absent", 2),
        ("parsegen specs/calc.y -o absent/calc.rs", 2),
    ] {
        let (_, output) = shell.run(&format!("{command}; echo status $?"), "");
        assert!(output.ends_with(&format!("status {status}\n")), "{command}: {output}");
    }
}
