//! Reads a command line by the rules of GNU `getopt_long`, which makefiles rely on.
//!
//! Letters may be clustered (`-dv`), and a long name may be cut to any prefix that only one flag
//! has. A value that is optional must be attached, as in `-Hfile` or `--header=file`, so the next
//! word is never taken for it. The order of flags is kept, because `-Wall -Wno-other` differs from
//! `-Wno-other -Wall`. clap follows none of the last two rules, so it only prints the help.

use std::ffi::{OsStr, OsString};

use lexopt::Arg;

use crate::diagnostic::{closest, join_words};

/// A row of a table of flags.
#[derive(Clone, Copy, Debug)]
pub struct Flag<'a> {
    /// Its spellings, with a blank between them, as in `-H --header --defines`.
    pub spellings: &'a str,
    /// The name of its value, which is in square brackets if it is optional. Empty if it has none.
    pub value: &'a str,
    /// What `--help` says of it. It is not listed if this is empty.
    pub help: &'a str,
}

/// Makes a [`Flag`].
pub const fn flag<'a>(spellings: &'a str, value: &'a str, help: &'a str) -> Flag<'a> {
    Flag { spellings, value, help }
}

impl<'a> Flag<'a> {
    fn long_names(self) -> impl Iterator<Item = &'a str> {
        self.spellings.split(' ').filter_map(|spelling| spelling.strip_prefix("--"))
    }

    fn letters(self) -> impl Iterator<Item = char> {
        let short = self.spellings.split(' ').filter(|spelling| !spelling.starts_with("--"));
        short.filter_map(|spelling| spelling.chars().nth(1))
    }

    /// The name by which a program knows it: its first long name, or else its letter.
    pub fn name(self) -> &'a str {
        self.long_names().next().unwrap_or_else(|| &self.spellings[1..2])
    }
}

impl Flag<'static> {
    /// The flag as clap lists it in the help.
    pub(super) fn for_help(self) -> clap::Arg {
        let argument = clap::Arg::new(self.name()).short(self.letters().next()).help(self.help);
        let argument = self.long_names().take(1).fold(argument, clap::Arg::long);
        match self.value.strip_prefix('[') {
            Some(name) => {
                argument.value_name(name.trim_end_matches(']')).num_args(0..=1).require_equals(true)
            }
            None if self.value.is_empty() => argument.action(clap::ArgAction::SetTrue),
            None => argument.value_name(self.value),
        }
    }
}

/// A use of a flag.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Given {
    /// The flag's [name](Flag::name), however it was spelled.
    pub name: String,
    /// Its value.
    pub value: Option<OsString>,
}

impl Given {
    /// Its value as text, which is empty if there is none.
    pub fn text(&self) -> String {
        self.value.as_deref().map(OsStr::to_string_lossy).unwrap_or_default().into_owned()
    }
}

/// How to read a command line.
pub(super) struct Rules<'a> {
    /// The tables of flags. A prefix is looked up in one only if it fits nothing in those before.
    pub tables: &'a [&'a [Flag<'a>]],
    /// The long names of the flags that the program has only when it writes Rust.
    pub only_for_rust: &'a [&'a str],
    /// Whether the first operand ends the flags, as POSIX has it.
    pub stops_at_operand: bool,
    /// Whether `-o=file` means `-o file`. To getopt, the `=` is a part of the value.
    pub drops_equals: bool,
}

/// A command line that has been read.
#[derive(Debug, Default)]
pub(super) struct Words {
    pub flags: Vec<Given>,
    pub operands: Vec<OsString>,
    /// The first mistake, and how many flags came before it. The reading goes on after it.
    pub error: Option<(String, usize)>,
}

impl<'a> Rules<'a> {
    /// Reads `arguments`, which lack the name of the program.
    pub fn read(&self, arguments: impl IntoIterator<Item: Into<OsString>>) -> Words {
        let (mut parser, mut words) = (lexopt::Parser::from_args(arguments), Words::default());
        parser.set_short_equals(self.drops_equals);
        loop {
            let found = match parser.next() {
                Ok(None) => return words,
                Ok(Some(Arg::Value(operand))) => {
                    words.operands.push(operand);
                    if self.stops_at_operand {
                        words.operands.extend(parser.raw_args().into_iter().flatten());
                    }
                    continue;
                }
                Ok(Some(Arg::Short(letter))) => self.by_letter(letter),
                Ok(Some(Arg::Long(name))) => self.by_name(name),
                Err(error) => Err(error.to_string()),
            };
            match found.and_then(|flag| with_value(flag, &mut parser)) {
                Ok(given) => words.flags.push(given),
                Err(error) => _ = words.error.get_or_insert((error, words.flags.len())),
            }
        }
    }

    fn all(&self) -> impl Iterator<Item = Flag<'a>> {
        self.tables.iter().copied().flatten().copied()
    }

    fn by_letter(&self, letter: char) -> Result<Flag<'a>, String> {
        let found = self.all().find(|flag| flag.letters().any(|known| known == letter));
        found.ok_or_else(|| format!("`-{letter}` is not a flag"))
    }

    fn by_name(&self, name: &str) -> Result<Flag<'a>, String> {
        if let Some(exact) = self.all().find(|flag| flag.long_names().any(|known| known == name)) {
            return Ok(exact);
        }
        for table in self.tables {
            let fits = |flag: &&Flag<'_>| flag.long_names().any(|known| known.starts_with(name));
            match table.iter().filter(fits).collect::<Vec<_>>()[..] {
                [] => {}
                [only] => return Ok(*only),
                ref several => {
                    let names = Vec::from_iter(several.iter().map(|it| format!("--{}", it.name())));
                    return Err(format!("`--{name}` could be {}", join_words(&names, "or")));
                }
            }
        }
        if self.only_for_rust.contains(&name) {
            return Err(format!("`--{name}` is only for Rust output, and this is C or C++"));
        }
        let near = closest(name, self.all().flat_map(Flag::long_names));
        let advice = near.map(|near| format!(", but `--{near}` is")).unwrap_or_default();
        Err(format!("`--{name}` is not a flag{advice}"))
    }
}

fn with_value(flag: Flag<'_>, parser: &mut lexopt::Parser) -> Result<Given, String> {
    let value = match flag.value {
        "" => None,
        name if name.starts_with('[') => parser.optional_value(),
        _ => Some(parser.value().map_err(|error| error.to_string())?),
    };
    Ok(Given { name: flag.name().into(), value })
}

/// The one of `words` that `given` is, or else the only one that starts with it. GNU programs read
/// the values of their flags so: `-Wmidrule` is `-Wmidrule-values`.
pub fn complete<'a>(given: &str, words: &[&'a str], what: &str) -> Result<&'a str, String> {
    let fitting = Vec::from_iter(words.iter().copied().filter(|word| word.starts_with(given)));
    match (fitting.iter().find(|word| **word == given), &fitting[..]) {
        (Some(word), _) | (None, [word]) => Ok(word),
        (None, []) => Err(format!("`{given}` is not {what}; choose among {}", words.join(", "))),
        (None, several) => Err(format!("`{given}` could be {}", join_words(several, "or"))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TOOL: &[Flag<'_>] = &[
        flag("-d", "", ""),
        flag("-v --verbose", "", ""),
        flag("--version", "", ""),
        flag("-o --output --output-file", "FILE", ""),
        flag("-H --header", "[FILE]", ""),
    ];
    const OURS: &[Flag<'_>] = &[flag("--heap", "N", ""), flag("--method", "NAME", "")];

    fn read(line: &str, stops_at_operand: bool) -> String {
        let rules = Rules {
            tables: &[TOOL, OURS],
            only_for_rust: &["tree"],
            stops_at_operand,
            drops_equals: false,
        };
        let Words { flags, operands, error } = rules.read(line.split(' '));
        let flags = flags.iter().map(|given| format!("{}({})", given.name, given.text()));
        let operands = operands.iter().map(|operand| operand.to_string_lossy().into_owned());
        error.map_or_else(|| Vec::from_iter(flags.chain(operands)).join(" "), |error| error.0)
    }

    #[test]
    fn flags_are_read_as_getopt_reads_them() {
        for (line, meaning) in [
            ("-dvox a", "d() verbose() output(x) a"),
            ("a -do -v", "d() output(-v) a"),
            ("-o=x", "output(=x)"),
            ("-dH a -Hb --header c --hea=d", "d() header() header(b) header() header(d) a c"),
            ("--out x --m=y", "output(x) method(y)"),
            ("- -- -d", "- -d"),
            ("--ver", "`--ver` could be --verbose or --version"),
            ("--verbos=1", "unexpected argument for option '--verbos': \"1\""),
            ("--haeder", "`--haeder` is not a flag, but `--header` is"),
            ("--tree", "`--tree` is only for Rust output, and this is C or C++"),
            ("-dx", "`-x` is not a flag"),
            ("-o", "missing argument for option '-o'"),
        ] {
            assert_eq!(read(line, false), meaning);
        }
        assert_eq!(read("-v a -d", true), "verbose() a -d");
    }
}
