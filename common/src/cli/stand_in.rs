//! Decides whether a program is to stand in for lex or yacc, and if so reads that tool's command line.
//!
//! It stands in when it is called by the tool's name, when `--lang` asks for C or C++, or when `-o`
//! names a C or C++ file. `--lang rust` overrules all of these.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use shiftwork_runtime::__private::use_color;

use super::getopt::{Flag, Given, Rules, Words, flag};
use super::{Status, write_results};
use crate::{Diagnostic, Diagnostics, Location, Severity, Source};

/// The language of generated code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Language {
    /// The default, unless the output is a C or C++ file
    Rust,
    /// C99 that also compiles as C++
    C,
}

/// A tool that a program can stand in for.
#[derive(Debug)]
pub struct Tool {
    /// The names that it is called by.
    pub names: &'static [&'static str],
    /// The first line of the help.
    pub about: &'static str,
    /// The name of its operand, and what the help says of that.
    pub operand: [&'static str; 2],
    /// Its flags, under the headings of the help. They include `help`, `version` and `output`.
    pub flags: &'static [(&'static str, &'static [Flag<'static>])],
    /// The long names of the flags that the program has only when it writes Rust.
    pub only_for_rust: &'static [&'static str],
    /// What `--version` prints. Build systems read it to learn what they can use.
    pub version: fn() -> String,
}

/// The command line of a [`Tool`].
#[derive(Debug)]
pub struct CommandLine<Own> {
    /// The tool's flags, in the order given. `--lang` is among them, unless its value is `c`.
    pub flags: Vec<Given>,
    /// The words that are not flags.
    pub operands: Vec<PathBuf>,
    /// The flags that the program has and the tool lacks.
    pub own: Own,
}

impl<Own> CommandLine<Own> {
    /// Each use of the flag `name`.
    pub fn all(&self, name: &str) -> impl DoubleEndedIterator<Item = &Given> {
        self.flags.iter().filter(move |given| given.name == name)
    }

    /// Whether the flag `name` is given.
    pub fn has(&self, name: &str) -> bool {
        self.all(name).next().is_some()
    }

    /// The last value that the flag `name` is given.
    pub fn value(&self, name: &str) -> Option<String> {
        self.all(name).rfind(|given| given.value.is_some()).map(Given::text)
    }
}

impl Tool {
    /// Does `job` if the program is to stand in for this tool, and gives the exit status.
    pub fn stand_in<Own: clap::Parser>(
        &self,
        job: impl FnOnce(CommandLine<Own>) -> Result<Status, Status>,
    ) -> Option<Status> {
        let has_name = self.names.contains(&program_name().as_str());
        let own = Own::command();
        let mut words = self.read(&own, has_name);
        let last = |name| words.flags.iter().rfind(|given| given.name == name).map(Given::text);
        let writes_c = || last("output").is_some_and(|file| is_c_file(Path::new(&file)));
        // To Bison, `--lang=java` is short for `--language=java`.
        let is_meant = |it: String| it == "c" || it == "c++" || has_name && it != "rust";
        if !last("lang").map_or_else(|| has_name || writes_c(), is_meant) {
            return None;
        }
        // As in the tools, `--help` and `--version` count only if all before them is right.
        words.flags.truncate(words.error.as_ref().map_or(usize::MAX, |error| error.1));
        words.flags.retain(|given| given.name != "lang" || given.text() != "c");
        let request = words.flags.iter().find(|it| it.name == "help" || it.name == "version");
        let status = match request {
            Some(given) if given.name == "help" => self.print_help(own),
            Some(_) => write_results(|output| writeln!(output, "{}", (self.version)())),
            None => command_line(words, &own).and_then(job).unwrap_or_else(|it| it),
        };
        // Under their own names, the tools have one status for every kind of failure.
        Some(if has_name && status == Status::Trouble { Status::Invalid } else { status })
    }

    fn read(&self, own: &clap::Command, has_name: bool) -> Words {
        let theirs: Vec<Flag<'_>> = self.flags.iter().flat_map(|group| group.1).copied().collect();
        let spelling = |it: &clap::Arg| Some((format!("--{}", it.get_long()?), takes_value(it)));
        let spellings: Vec<(String, bool)> = own.get_arguments().filter_map(spelling).collect();
        let mut ours = vec![flag("--lang", "LANGUAGE", "")];
        ours.extend(spellings.iter().map(|it| flag(&it.0, if it.1 { "VALUE" } else { "" }, "")));
        let rules = Rules {
            tables: &[&theirs, &ours],
            only_for_rust: self.only_for_rust,
            stops_at_operand: has_name && is_posixly_correct(),
            drops_equals: !has_name,
        };
        rules.read(std::env::args_os().skip(1))
    }

    fn print_help(&self, own: clap::Command) -> Status {
        let listed = self.flags.iter().flat_map(|&(heading, flags)| {
            let listed = flags.iter().filter(|flag| !flag.help.is_empty());
            listed.map(move |flag| flag.for_help().help_heading(heading))
        });
        let mut command = clap::Command::new("")
            .bin_name(program_name())
            .about(self.about)
            .disable_help_flag(true)
            .arg(clap::Arg::new(self.operand[0]).help(self.operand[1]))
            .args(listed)
            .args(own.get_arguments().cloned())
            .after_help(concat!("This is Shiftwork ", env!("CARGO_PKG_VERSION"), "."));
        write_results(|output| write!(output, "{}", command.render_help()))
    }
}

fn takes_value(argument: &clap::Arg) -> bool {
    argument.get_action().takes_values()
}

/// Hands the program's own flags to clap, which knows their types and defaults.
fn command_line<Own: clap::Parser>(
    words: Words,
    own: &clap::Command,
) -> Result<CommandLine<Own>, Status> {
    if let Some((error, _)) = words.error {
        return Err(Status::trouble(format_args!("{error}; see `--help`")));
    }
    let is_ours = |given: &Given| own.get_arguments().any(|it| it.get_long() == Some(&given.name));
    let (ours, flags): (Vec<Given>, Vec<Given>) = words.flags.into_iter().partition(is_ours);
    let spelled = ours.iter().map(|given| match given.value {
        Some(_) => format!("--{}={}", given.name, given.text()),
        None => format!("--{}", given.name),
    });
    let own =
        Own::try_parse_from([program_name()].into_iter().chain(spelled)).map_err(|error| {
            let _ = error.print();
            Status::Trouble
        })?;
    Ok(CommandLine {
        flags,
        operands: words.operands.into_iter().map(PathBuf::from).collect(),
        own,
    })
}

/// The name that the program was called by.
pub fn program_name() -> String {
    let path = std::env::args_os().next().unwrap_or_default();
    Path::new(&path).file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// Whether the environment asks for what POSIX says, where the GNU tools do otherwise.
pub fn is_posixly_correct() -> bool {
    std::env::var_os("POSIXLY_CORRECT").is_some()
}

/// A place for messages about the argument `text`.
pub fn argument_place(text: &str) -> Location {
    Source::new("<command line>", text).at(0..text.len())
}

/// How diagnostics look.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// Whether they are in colour. If this is not given, they are on a terminal.
    pub color: Option<bool>,
    /// Whether they quote the spec. Otherwise each is one line.
    pub quotes: bool,
}

impl Style {
    /// Writes `diagnostics` to standard error.
    pub fn show(self, diagnostics: &Diagnostics) {
        let render = match (self.quotes, self.color.unwrap_or_else(use_color)) {
            (false, _) => on_one_line,
            (true, true) => Diagnostic::render_in_color,
            (true, false) => Diagnostic::render,
        };
        // If standard error is closed, the status is all that is left to tell.
        let _ = io::stderr().write_all(diagnostics.render_with(render).as_bytes());
    }
}

fn on_one_line(diagnostic: &Diagnostic) -> String {
    let (at, message) = (diagnostic.location(), &diagnostic.message);
    let severity = if diagnostic.severity == Severity::Error { "error" } else { "warning" };
    format!("{}:{}:{}: {severity}: {message}\n", at.source.name(), at.line(), at.column())
}

pub(super) fn is_c_file(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["c", "cc", "cpp", "cxx", "c++", "C"].iter().any(|c| extension == *c)
}
