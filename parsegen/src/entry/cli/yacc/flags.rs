//! The flags of Bison 3.8.2, and the words that `--report`, `--feature` and `--color` take.

use shiftwork_common::cli::{self, Flag, Given, Status, Style, Tool, flag};

use super::Yacc;
use crate::Method;
use crate::entry::cli::limits::LimitArguments;

pub(super) const BISON: Tool = Tool {
    names: &["yacc", "bison"],
    about: "Turns a Bison grammar into a parser in C or C++",
    operand: ["GRAMMAR.y", "The grammar"],
    flags: &[("Files", FILES), ("The parser", PARSER), ("Messages", MESSAGES), ("Other", OTHER)],
    only_for_rust: &["tree", "actions", "views", "lexer", "main"],
    // Scripts take the version from the end of the first line, or from any line that has a number.
    version: || "bison (GNU Bison) 3.8.2\nThis is Shiftwork's parsegen, standing in.".into(),
};

#[rustfmt::skip]
const FILES: &[Flag<'_>] = &[
    flag("-o --output --output-file", "FILE", "Where to write the parser [default: GRAMMAR.tab.c, or y.tab.c]"),
    flag("-b --file-prefix", "PREFIX", "Start the names of output files with this"),
    flag("-d", "", "Write a header too"),
    flag("-H --header --defines", "[FILE]", "The same, and name it [alias: --defines]"),
    flag("-v --verbose", "", "Describe the automaton in GRAMMAR.output"),
    flag("-r --report", "PARTS", "The same, with itemsets, lookaheads, counterexamples or all"),
    flag("--report-file", "FILE", "The name of that file"),
    flag("-g --graph", "[FILE]", "Draw the automaton for Graphviz [default: GRAMMAR.gv]"),
    flag("-x --xml", "[FILE]", "Describe it in XML [default: GRAMMAR.xml]"),
    flag("--html", "[FILE]", "Also write a page in which to browse it [default: GRAMMAR.html]"),
    flag("-M --file-prefix-map", "OLD=NEW", "Write NEW for OLD at the start of paths in the parser"),
    flag("--fixed-output-files", "", ""),
];

#[rustfmt::skip]
const PARSER: &[Flag<'_>] = &[
    flag("-D --define", "NAME[=VALUE]", "As `%define`"),
    flag("-F --force-define", "NAME[=VALUE]", "The same, whatever the grammar says"),
    flag("-L --language", "LANGUAGE", "c or c++"),
    flag("-S --skeleton", "NAME", "As `%skeleton`"),
    flag("-p --name-prefix", "PREFIX", "Start external names with this, and not with `yy`"),
    flag("-y --yacc", "", "Write y.tab.c, make each token a macro, and warn of what POSIX lacks"),
    flag("-l --no-lines", "", "Write no #line directives"),
    flag("-t --debug", "", "Compile in the trace that `yydebug` turns on"),
    flag("--locations", "", "Keep track of locations"),
    flag("-k --token-table", "", "Include `yytname`"),
];

#[rustfmt::skip]
const MESSAGES: &[Flag<'_>] = &[
    flag("-W --warnings", "[CATEGORIES]", "Choose warnings, or make them errors; -Whelp lists the categories"),
    flag("-f --feature", "[FEATURES]", "syntax-only writes no file, fixit prints corrections, no-caret quotes no line"),
    flag("--color", "[WHEN]", "always, never or auto"),
    flag("--style", "[FILE]", ""),
    flag("-T --trace", "[STAGES]", ""),
];

#[rustfmt::skip]
const OTHER: &[Flag<'_>] = &[
    flag("-u --update", "", "Only rewrite the grammar's deprecated directives, keeping GRAMMAR.y~"),
    flag("-h --help", "", "Print this help"),
    flag("-V --version", "", "Print the version of Bison that is matched"),
    flag("--print-datadir", "", ""),
    flag("--print-localedir", "", ""),
];

// The flags that Bison lacks.
#[derive(clap::Parser)]
#[command(args_override_self = true)]
pub(super) struct Own {
    /// How to build the automaton [default: the grammar's `lr.type`, or else lalr]
    #[arg(long, help_heading = "The parser", value_parser = |name: &str| Method::from_name(name).ok_or("unknown method"))]
    pub method: Option<Method>,
    /// As `%glr-parser`
    #[arg(long, help_heading = "The parser")]
    pub glr: bool,
    #[command(flatten)]
    pub reader: cli::SpecReader,
    #[command(flatten)]
    pub limits: LimitArguments,
}

/// The words that a flag takes in a list, each of which turns something on.
pub(super) struct Choices {
    /// What one is called in a message.
    what: &'static str,
    /// Each word, and the things that it turns on. `all`, `none` and `no-WORD` are understood too.
    words: &'static [(&'static str, &'static [&'static str])],
}

const REPORT: Choices = Choices {
    what: "a part of the report",
    words: &[
        ("states", &["states"]),
        ("itemsets", &["states", "itemsets"]),
        ("lookaheads", &["states", "lookaheads"]),
        ("solved", &["states", "solved"]),
        ("counterexamples", &["cex"]),
        ("cex", &["cex"]),
    ],
};

const FEATURES: Choices = Choices {
    what: "a feature",
    words: &[
        ("caret", &["caret"]),
        ("diagnostics-show-caret", &["caret"]),
        ("fixit", &["fixit"]),
        ("diagnostics-parseable-fixits", &["fixit"]),
        ("syntax-only", &["syntax-only"]),
    ],
};

impl Choices {
    /// Changes the things that are `on` as the list of `given` says. With no list, all are on.
    fn apply(&self, given: &Given, on: &mut Vec<&'static str>) -> Result<(), Status> {
        let words = Vec::from_iter(self.words.iter().map(|it| it.0).chain(["all", "none"]));
        for item in list(given, &words.join("\n"))? {
            let name = item.strip_prefix("no-");
            let word =
                cli::complete(name.unwrap_or(&item), &words, self.what).map_err(Status::trouble)?;
            let meant = self.words.iter().filter(|it| [it.0, "all", "none"].contains(&word));
            for thing in meant.flat_map(|it| it.1) {
                on.retain(|other| other != thing);
                on.extend((name.is_none() != (word == "none")).then_some(thing));
            }
        }
        Ok(())
    }
}

/// The items of a flag's list, which is `all` if it has none. If the list is `help`, this prints
/// `help` and ends the job.
pub(super) fn list(given: &Given, help: &str) -> Result<Vec<String>, Status> {
    let text = if given.value.is_some() { given.text() } else { "all".into() };
    if text == "help" {
        return Err(cli::write_results(|output| writeln!(output, "{help}")));
    }
    Ok(text.split(',').filter(|item| !item.is_empty()).map(String::from).collect())
}

/// The parts of the `.output` file that are asked for. With none, it is not written.
pub(super) fn report_parts(yacc: &Yacc) -> Result<Vec<&'static str>, Status> {
    let mut on = Vec::new();
    for given in &yacc.flags {
        match given.name.as_str() {
            "verbose" => on.push("states"),
            "report" => REPORT.apply(given, &mut on)?,
            _ => {}
        }
    }
    Ok(on)
}

/// What `--feature`, `--update` and `--color` ask for.
pub(super) struct Features {
    pub style: Style,
    pub prints_fixes: bool,
    pub writes_files: bool,
}

impl Features {
    pub fn new(yacc: &Yacc) -> Result<Self, Status> {
        let mut on = vec!["caret"];
        yacc.all("feature").try_for_each(|given| FEATURES.apply(given, &mut on))?;
        let color = match yacc.all("color").next_back().map(Given::text).as_deref() {
            Some("" | "always" | "yes") => Some(true),
            Some("never" | "no") => Some(false),
            _ => None,
        };
        Ok(Self {
            style: Style { color, quotes: on.contains(&"caret") },
            prints_fixes: on.contains(&"fixit"),
            writes_files: !on.contains(&"syntax-only") && !yacc.has("update"),
        })
    }
}
