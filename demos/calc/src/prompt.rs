//! The prompt: runs each entry, which is a line of statements or one expression. Variables stay,
//! and an error ends only its own entry.

use std::io::{self, IsTerminal, Write};

use demo_support::{Failure, Lines, Source};
use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};

use crate::machine::{Code, Machine};
use crate::{UnclosedComment, calc};

/// How many failures of piped entries are shown before the rest are only counted.
const MOST_SHOWN: usize = 100;

pub fn run(output: &mut dyn Write) -> Result<(), Failure> {
    let mut prompt = Prompt::new()?;
    let mut machine = Machine::default();
    let is_piped = prompt.editor.is_none();
    let mut failures = 0;
    while let Some(source) = prompt.entry(&mut machine.input)? {
        let is_shown = !is_piped || failures < MOST_SHOWN;
        let mut code = Code::new();
        let parser = calc::parser_entry(source.text(), &mut code);
        // An entry that is only counted needs no more than its first error.
        let parsed = match is_shown {
            true => parser.recover().into_result(),
            false => parser.parse().map_err(|error| vec![error]),
        };
        let outcome = match parsed {
            Ok(()) => machine.run(code, &source, output),
            Err(errors) => Err(source.reject(errors)),
        };
        output.flush()?;
        let Err(Failure::Invalid(report)) = outcome else {
            outcome?;
            continue;
        };
        failures += 1;
        if is_shown {
            demo_support::complain(&report);
        }
    }
    // A person has seen the errors, but a script learns of them from the status.
    if is_piped && failures > 0 {
        return Err(Failure::Invalid(format!("{failures} of {} entries failed\n", prompt.entries)));
    }
    Ok(())
}

struct Prompt {
    /// There is none if the input is piped.
    editor: Option<DefaultEditor>,
    entries: usize,
}

impl Prompt {
    fn new() -> Result<Self, Failure> {
        let config = Config::builder().auto_add_history(true).build();
        let editor = io::stdin().is_terminal().then(|| DefaultEditor::with_config(config));
        Ok(Self { editor: editor.transpose().map_err(unreadable)?, entries: 0 })
    }

    /// One line, and more for as long as a comment is open.
    fn entry(&mut self, piped: &mut Lines) -> Result<Option<Source>, Failure> {
        let Some(mut text) = self.line("> ", piped)? else { return Ok(None) };
        let mut is_open = text.contains("/*") && ends_in_comment(&text);
        while is_open && let Some(line) = self.line("| ", piped)? {
            text.extend(["\n", &line]);
            is_open = ends_in_comment(&format!("/* {line}"));
        }
        self.entries += 1;
        Ok(Some(Source::new(format!("<entry {}>", self.entries), text)))
    }

    fn line(&mut self, prompt: &str, piped: &mut Lines) -> Result<Option<String>, Failure> {
        let Some(editor) = &mut self.editor else { return piped.read() };
        match editor.readline(prompt) {
            Ok(line) => Ok(Some(line)),
            Err(ReadlineError::Interrupted) => Ok(Some(String::new())),
            Err(ReadlineError::Eof) => Ok(None),
            Err(error) => Err(unreadable(error)),
        }
    }
}

fn ends_in_comment(text: &str) -> bool {
    let errors = calc::recover_entry(text, &mut Code::new()).errors;
    errors.iter().any(|error| error.downcast_ref::<UnclosedComment>().is_some())
}

fn unreadable(error: ReadlineError) -> Failure {
    Failure::Read("the terminal".into(), io::Error::other(error))
}
