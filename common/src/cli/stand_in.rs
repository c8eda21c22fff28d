//! When a program stands in for lex or yacc, and so has their command line and writes C.

use std::ffi::OsString;
use std::path::Path;

use super::{Status, write_results};

/// The language of generated code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Language {
    /// The default, unless the output is a C or C++ file
    Rust,
    /// C99 that also compiles as C++
    C,
}

/// The command line of the tools that a program stands in for.
pub trait StandIn: clap::Parser {
    /// The names of those tools.
    const NAMES: [&str; 2];
    /// The flags whose value is optional, and so has to follow with no space.
    const GLUED: &[&str];

    /// What `--lang` and `-o` say.
    fn choice(&self) -> (Option<Language>, Option<&Path>);

    /// The arguments, if the program is called by one of those names or is asked for C. If they
    /// are wrong then, it exits.
    fn if_called_for() -> Option<Self> {
        let separate = |argument: OsString| {
            let text = argument.to_str().unwrap_or_default();
            match text.split_at_checked(2) {
                Some((flag, value)) if Self::GLUED.contains(&flag) && !value.is_empty() => {
                    format!("{flag}={value}").into()
                }
                _ => argument,
            }
        };
        let arguments: Vec<OsString> = std::env::args_os().map(separate).collect();
        let has_name = Self::NAMES.contains(&program_name().as_str());
        match Self::try_parse_from(&arguments) {
            Ok(parsed) => {
                let (language, output) = parsed.choice();
                let is_c = || has_name || output.is_some_and(is_c_file);
                language.map_or_else(is_c, |it| it == Language::C).then_some(parsed)
            }
            Err(error) => {
                let says = |flag: &str, is_value: &dyn Fn(&str) -> bool| {
                    let words: Vec<_> = arguments.iter().map(|it| it.to_string_lossy()).collect();
                    let words: Vec<&str> = words.iter().flat_map(|it| it.splitn(2, '=')).collect();
                    words.windows(2).any(|pair| pair[0] == flag && is_value(pair[1]))
                };
                let names_c = ["-o", "--output"]
                    .iter()
                    .any(|flag| says(flag, &|it| is_c_file(Path::new(it))));
                let is_c = has_name || names_c || says("--lang", &|it| it == "c");
                (is_c && !says("--lang", &|it| it == "rust")).then(|| error.exit())
            }
        }
    }
}

/// The name that the program was called by.
pub fn program_name() -> String {
    let path = std::env::args_os().next().unwrap_or_default();
    Path::new(&path).file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// Prints the version. Configure scripts read the first line to learn what they can use.
pub fn stand_in_version(tool: &str, program: &str) -> Status {
    let version = env!("CARGO_PKG_VERSION");
    write_results(|output| {
        writeln!(output, "{tool} compatible\nThis is Shiftwork's {program} {version}.")
    })
}

pub(super) fn is_c_file(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["c", "cc", "cpp", "cxx", "c++", "C"].iter().any(|c| extension == *c)
}
