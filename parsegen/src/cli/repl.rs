//! `parsegen repl`: commands in, one to a line; out, what each does to a live grammar.

use std::io::{self, BufRead, IsTerminal};
use std::ops::Range;
use std::path::{Path, PathBuf};

use clap::Args;
use rustyline::error::ReadlineError;
use serde_json::{Value, json};
use shiftwork_common::cli::{self, Format, Status};
use shiftwork_common::{Diagnostic, Diagnostics, Source, closest};
use shiftwork_runtime::__private::RunOptions;

use super::editing::{LiveArguments, conflicts_json, conflicts_text, edit_json, edit_text};
use crate::live::{Associativity, Edit, Error, LiveGrammar, Report, Undo, read_names, read_rules};
use crate::{Method, conflicts, spec};

const HELP: &str = include_str!("repl.txt");

const WORDS: [&str; 12] = [
    "%left",
    "%right",
    "%nonassoc",
    "%precedence",
    "%start",
    "undo",
    "rules",
    "conflicts",
    "explain",
    "save",
    "help",
    "quit",
];

#[derive(Args)]
#[command(after_help = format!("Commands:\n{HELP}"))]
pub(super) struct Repl {
    /// The grammar to start from [default: one with no rules]
    #[arg(value_name = "GRAMMAR.y")]
    grammar: Option<PathBuf>,
    #[command(flatten)]
    live: LiveArguments,
}

struct Session<'a> {
    arguments: &'a Repl,
    method: Method,
    grammar: LiveGrammar,
    history: Vec<Undo>,
    /// How many lines have been read.
    lines: usize,
    has_quit: bool,
}

/// Why a command did nothing, and the part of its line that is to blame.
struct Refusal(Range<usize>, String);

pub(super) fn repl(arguments: &Repl) -> Result<Status, Status> {
    let mut session = Session::new(arguments)?;
    let unreadable = |error: &dyn std::fmt::Display| {
        Status::trouble(format_args!("cannot read the commands: {error}"))
    };
    if !io::stdin().is_terminal() {
        let mut status = Status::Done;
        for line in io::stdin().lock().split(b'\n') {
            let line = line.map_err(|error| unreadable(&error))?;
            status = status.max(session.obey(&String::from_utf8_lossy(&line)));
            if session.has_quit {
                break;
            }
        }
        return Ok(status);
    }

    let mut editor = rustyline::DefaultEditor::new().map_err(|error| unreadable(&error))?;
    if arguments.live.format == Format::Text {
        let sizes = edit_text(&session.grammar, &Report::default());
        session.say(&format!("{sizes}Type `help` for the commands.\n"), Value::Null);
    }
    while !session.has_quit {
        match editor.readline("> ") {
            Ok(line) => {
                // The history is in memory, and a line that it will not take is no loss.
                let _ = editor.add_history_entry(&line);
                line.lines().for_each(|line| _ = session.obey(line));
            }
            Err(ReadlineError::Interrupted) => {}
            Err(ReadlineError::Eof) => break,
            Err(error) => return Err(unreadable(&error)),
        }
    }
    Ok(Status::Done)
}

impl<'a> Session<'a> {
    fn new(arguments: &'a Repl) -> Result<Self, Status> {
        let read = |path| {
            let mut diagnostics = Diagnostics::default();
            cli::show(spec::read(&cli::read(path)?, &mut diagnostics), &diagnostics)
        };
        let spec = arguments.grammar.as_deref().map(read).transpose()?;
        let method = arguments.live.method(spec.as_ref());
        let mut grammar = arguments.live.empty_grammar(method);
        if let Some(spec) = &spec {
            let mut diagnostics = Diagnostics::default();
            let refusal = |error: Error| Diagnostic::error(spec.source.at(0..0), error.to_string());
            cli::show(diagnostics.report(grammar.load_spec(spec).map_err(refusal)), &diagnostics)?;
        }
        Ok(Self { arguments, method, grammar, history: Vec::new(), lines: 0, has_quit: false })
    }

    /// Does what a line says. A sentence that is rejected is an answer, and no failure.
    fn obey(&mut self, line: &str) -> Status {
        self.lines += 1;
        let line = line.trim_start_matches('\u{feff}').trim_start().trim_end_matches('\r');
        if line.is_empty() || line.starts_with('#') || line.starts_with("//") {
            return Status::Done;
        }
        let length = match line.starts_with(['+', '-', '?']) {
            true => 1,
            false => line.find(char::is_whitespace).unwrap_or(line.len()),
        };
        let (command, rest) = (&line[..length], line[length..].trim_start());
        let Refusal(span, message) = match self.perform(command, rest) {
            Ok(status) => return status,
            Err(refusal) => refusal,
        };
        // A refusal without a place in the rest of the line is about the command.
        let offset = line.len() - rest.len();
        let span = if span.is_empty() { 0..length } else { offset + span.start..offset + span.end };
        let error = shiftwork_runtime::Span::from(span).error(message.clone());
        let name = self.line_name();
        let text = shiftwork_runtime::Report::new(&name, line).for_stderr().render([&error]);
        // If standard error is closed, the status is all that is left to tell.
        let _ = io::Write::write_all(&mut io::stderr(), text.as_bytes());
        let mut answer = edit_json(&self.grammar, &Report::default());
        answer["error"] = message.into();
        if command == "?" {
            (answer["accepted"], answer["errors"], answer["tree"]) =
                (false.into(), json!([]), Value::Null);
        }
        self.say("", answer).max(Status::Invalid)
    }

    fn line_name(&self) -> String {
        format!("<line {}>", self.lines)
    }

    fn perform(&mut self, command: &str, rest: &str) -> Result<Status, Refusal> {
        let level = |associativity| {
            let tokens = read_names(rest).map_err(|error| refusal(&error, 0..0))?;
            Ok(vec![(Edit::Precedence(associativity, tokens), 0..rest.len())])
        };
        let rules = |edit: fn(_) -> Edit| {
            let rules = read_rules(rest).map_err(|error| refusal(&error, 0..0))?;
            Ok(rules.into_iter().map(|(rule, span)| (edit(rule), span)).collect())
        };
        let whole = 0..rest.len();
        match command {
            "+" => self.edit(rules(Edit::Insert)?),
            "-" => self.edit(rules(Edit::Delete)?),
            "%left" => self.edit(level(Associativity::Left)?),
            "%right" => self.edit(level(Associativity::Right)?),
            "%nonassoc" => self.edit(level(Associativity::NonAssociative)?),
            "%precedence" => self.edit(level(Associativity::Unspecified)?),
            "%start" => match &read_names(rest).map_err(|error| refusal(&error, 0..0))?[..] {
                [name] => self.edit(vec![(Edit::Start(name.clone()), whole)]),
                _ => Err(Refusal(whole, "name just one start symbol".into())),
            },
            "?" => self.parse(rest),
            "save" if rest.is_empty() => {
                Err(Refusal(whole, "name a file, as in `save new.y`".into()))
            }
            "save" => self.save(Path::new(rest.trim_end())),
            _ if WORDS.contains(&command) && !rest.is_empty() => {
                Err(Refusal(whole, format!("`{command}` takes nothing after it")))
            }
            "undo" => {
                let undo =
                    self.history.pop().ok_or(Refusal(whole, "there is nothing to undo".into()))?;
                let report = self.grammar.undo(undo).map_err(|error| refusal(&error, 0..0))?;
                Ok(self.say_edit(&report))
            }
            "rules" => {
                let rules: Vec<String> =
                    self.grammar.rules().map(|rule| rule.to_string()).collect();
                let text: String = rules.iter().flat_map(|rule| [rule, "\n"]).collect();
                Ok(self.say(&text, json!({ "rules": rules })))
            }
            "conflicts" => {
                let conflicts = self.grammar.conflicts();
                let text = conflicts_text("", &conflicts, usize::MAX);
                let text = if text.is_empty() { "no conflicts\n" } else { &text };
                Ok(self.say(text, json!({ "conflicts": conflicts_json(&conflicts) })))
            }
            "explain" => Ok(self.explain()),
            "help" => Ok(self.say(HELP, json!({ "help": HELP }))),
            "quit" | "exit" => {
                self.has_quit = true;
                Ok(Status::Done)
            }
            _ => {
                let advice = match closest(command, WORDS) {
                    _ if command.contains(':') || rest.starts_with(':') => {
                        "write `+` before a rule to insert it".into()
                    }
                    Some(word) => format!("did you mean `{word}`?"),
                    None => "`help` lists them".into(),
                };
                Err(Refusal(0..0, format!("`{command}` is not a command; {advice}")))
            }
        }
    }

    fn edit(&mut self, edits: Vec<(Edit, Range<usize>)>) -> Result<Status, Refusal> {
        let result = self.grammar.apply_with_undo(edits.iter().map(|(edit, _)| edit.clone()));
        let (report, undo) = result.map_err(|error| {
            let is_blamed = |(edit, _): &&(Edit, _)| {
                matches!((edit, &error), (Edit::Delete(rule), Error::Missing(missing)) if rule == missing)
            };
            refusal(&error, edits.iter().rfind(is_blamed).map_or(0..0, |(_, span)| span.clone()))
        })?;
        self.history.push(undo);
        Ok(self.say_edit(&report))
    }

    fn parse(&self, text: &str) -> Result<Status, Refusal> {
        let json = self.arguments.live.format == Format::Json;
        match self.grammar.run(
            &self.line_name(),
            text,
            &RunOptions { json, ..RunOptions::default() },
        ) {
            Some(Status::Invalid) => Ok(Status::Done),
            Some(status) => Ok(status),
            None => {
                Err(Refusal(0..0, "the grammar has no rules; insert one with `+ a: b c`".into()))
            }
        }
    }

    fn save(&self, path: &Path) -> Result<Status, Refusal> {
        if self.grammar.rules().len() == 0 {
            return Err(Refusal(0..0, "the grammar has no rules to save".into()));
        }
        // The file that was loaded may hold actions, which would be lost.
        let inputs = Vec::from_iter(self.arguments.grammar.as_deref());
        let status = cli::write_code(Some(path), &inputs, &self.grammar.to_bison());
        let name = path.display().to_string();
        Ok(status.max(match status {
            Status::Done => self.say(&format!("saved {name}\n"), json!({ "saved": name })),
            _ => self.say("", json!({ "error": format!("{name} was not saved") })),
        }))
    }

    /// The search for examples works on a finished automaton, so this alone builds one afresh.
    fn explain(&self) -> Status {
        let (source, mut diagnostics) =
            (Source::new("<grammar>", self.grammar.to_bison()), Diagnostics::default());
        let options =
            conflicts::Options { method: Some(self.method), explain: true, ..Default::default() };
        let checked = spec::read(&source, &mut diagnostics)
            .and_then(|spec| conflicts::check(&spec, &options, &mut diagnostics));
        let is_clean = cli::show(checked, &diagnostics).is_ok_and(|it| it.conflicts.is_empty());
        let text = if is_clean { "no conflicts\n" } else { "" };
        self.say(text, json!({ "diagnostics": cli::diagnostics_json(&diagnostics) }))
    }

    fn say_edit(&self, report: &Report) -> Status {
        self.say(&edit_text(&self.grammar, report), edit_json(&self.grammar, report))
    }

    fn say(&self, text: &str, json: Value) -> Status {
        cli::write_results(|output| match self.arguments.live.format {
            Format::Text => output.write_all(text.as_bytes()),
            Format::Json => writeln!(output, "{json}"),
        })
    }
}

fn refusal(error: &Error, otherwise: Range<usize>) -> Refusal {
    let span = if let Error::Malformed { span, .. } = error { span.clone() } else { otherwise };
    Refusal(span, error.to_string())
}
