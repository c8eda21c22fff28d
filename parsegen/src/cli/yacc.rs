//! The command line of yacc and Bison, which writes a parser in C.

use std::path::{Path, PathBuf};

use clap::Parser;
use shiftwork_common::cli::{self, Language, SpecReader, StandIn, Status};
use shiftwork_common::{Diagnostics, Source, c};

use super::building;
use super::limits::LimitArguments;
use super::warnings::Warnings;
use crate::parser::{self, Sources};
use crate::spec::{self, Define, Flag, FlagUse, Settings, Value, ValueForm};
use crate::{Method, conflicts};

/// Turns a Bison grammar into a C parser
#[derive(Parser)]
#[command(args_override_self = true, infer_long_args = true)]
pub(super) struct Yacc {
    /// The grammar
    #[arg(value_name = "GRAMMAR.y", required_unless_present = "version")]
    grammar: Option<PathBuf>,
    /// Where to write the parser [default: GRAMMAR.tab.c, or y.tab.c]
    #[arg(short, long, alias = "output-file", value_name = "OUT")]
    output: Option<String>,
    /// Start the names of output files with this
    #[arg(short = 'b', long, value_name = "PREFIX")]
    file_prefix: Option<String>,
    /// Write a header too
    #[arg(short = 'd')]
    with_header: bool,
    /// The same, and name it
    #[arg(short = 'H', long, visible_alias = "defines", value_name = "FILE", num_args = 0..=1, require_equals = true, default_missing_value = "")]
    header: Option<String>,
    /// Start external names with this, and not with `yy`
    #[arg(short = 'p', long, value_name = "PREFIX")]
    name_prefix: Option<String>,
    /// Write y.tab.c, and make each token a macro, as POSIX asks
    #[arg(short, long, alias = "fixed-output-files")]
    yacc: bool,
    /// Write no #line directives
    #[arg(short = 'l', long)]
    no_lines: bool,
    /// Compile in the trace that `yydebug` turns on
    #[arg(short = 't', long)]
    debug: bool,
    /// Keep track of locations
    #[arg(long)]
    locations: bool,
    /// Include `yytname`
    #[arg(short = 'k', long)]
    token_table: bool,
    /// Describe the automaton in a .output file
    #[arg(short, long)]
    verbose: bool,
    #[arg(short, long, hide = true)]
    report: Option<String>,
    /// The name of that file
    #[arg(long, value_name = "FILE")]
    report_file: Option<String>,
    /// As `%define`
    #[arg(short = 'D', long, value_name = "NAME[=VALUE]")]
    define: Vec<String>,
    /// The same, whatever the grammar says
    #[arg(short = 'F', long, value_name = "NAME[=VALUE]")]
    force_define: Vec<String>,
    /// Choose warnings: all, none, error, conflicts-sr, conflicts-rr, precedence, other, or no-…
    #[arg(short = 'W', long, value_name = "CATEGORY", value_delimiter = ',', num_args = 0..=1, require_equals = true, default_missing_value = "all")]
    warnings: Vec<String>,
    /// How to build the automaton [default: the grammar's `lr.type`, or else lalr]
    #[arg(long, value_parser = |name: &str| Method::from_name(name).ok_or("unknown method"))]
    method: Option<Method>,
    #[arg(short = 'L', long, hide = true)]
    language: Option<String>,
    #[arg(short = 'S', long, hide = true)]
    skeleton: Option<String>,
    #[arg(short, long, aliases = ["html", "xml"], short_alias = 'x', hide = true, num_args = 0..=1, require_equals = true, default_missing_value = "")]
    graph: Option<String>,
    /// How diagnostics look is not for these to say.
    #[arg(short, long, aliases = ["color", "style"], hide = true, num_args = 0..=1, require_equals = true, default_missing_value = "")]
    feature: Option<String>,
    #[arg(long, value_enum, hide = true)]
    lang: Option<Language>,
    /// Print the version
    #[arg(short = 'V', long)]
    version: bool,
    #[command(flatten)]
    reader: SpecReader,
    #[command(flatten)]
    limits: LimitArguments,
}

impl StandIn for Yacc {
    const NAMES: [&str; 2] = ["yacc", "bison"];
    const GLUED: &[&str] = &["-W", "-H", "-g", "-x", "-f"];

    fn choice(&self) -> (Option<Language>, Option<&Path>) {
        (self.lang, self.output.as_deref().map(Path::new))
    }
}

/// The names of the files to write.
struct Outputs {
    code: String,
    header: Option<String>,
    report: Option<String>,
}

impl Yacc {
    pub(super) fn run(&self) -> Result<Status, Status> {
        let Some(grammar) = self.grammar.as_deref().filter(|_| !self.version) else {
            return Ok(cli::stand_in_version("bison (GNU Bison) 3.8.2", "parsegen"));
        };
        let warnings = Warnings::new(&self.warnings)?;
        let sources = Sources { grammar: self.reader.read(grammar)?, scanner: None };
        let mut diagnostics = Diagnostics::default();
        let result = building(|| {
            let parser = self.build(sources, &warnings, &mut diagnostics)?;
            let outputs = self.outputs(grammar, &parser.spec.settings);
            let files = crate::c::generate(&parser, outputs.header.as_deref(), &mut diagnostics)?;
            Some((parser, outputs, files))
        });
        let (parser, outputs, files) = cli::show(result, &warnings.apply(&diagnostics))?;

        let has_lines = parser.spec.settings.flag(Flag::NoLines).is_none();
        let write = |name: &str, code: c::Code| {
            cli::write_file(Path::new(name), &[grammar], &code.finish(has_lines.then_some(name)))
        };
        let mut status = write(&outputs.code, files.code);
        if let Some(name) = &outputs.header {
            status = status.max(write(name, files.header));
        }
        if let Some(name) = &outputs.report {
            status = status.max(cli::write_file(
                Path::new(name),
                &[grammar],
                &crate::show::states::listing(&parser.spec, &parser.automaton),
            ));
        }
        if self.graph.is_some() {
            cli::warn(
                "--graph, --html and --xml write nothing; see `parsegen show` and `parsegen report`",
            );
        }
        Ok(status)
    }

    fn build(
        &self,
        sources: Sources,
        warnings: &Warnings,
        diagnostics: &mut Diagnostics,
    ) -> Option<parser::Parser> {
        let mut spec = spec::read_within(&sources.grammar, self.limits.grammar(), diagnostics)?;
        self.add_flags(&mut spec.settings);
        self.add_defines(&mut spec.settings, diagnostics);
        crate::c::refuse(&spec, diagnostics);
        diagnostics.unless_errors(())?;
        let automaton = conflicts::Options {
            method: self.method,
            default_method: Method::Lalr,
            state_limit: self.limits.max_lr_states,
            progress: cli::PROGRESS,
            lints_precedence: warnings.wants_precedence(),
            ..conflicts::Options::default()
        };
        parser::from_spec(
            &sources,
            spec,
            parser::Options { automaton, ..Default::default() },
            diagnostics,
        )
    }

    fn add_flags(&self, settings: &mut Settings) {
        let is_yacc = self.yacc || cli::program_name() == "yacc";
        let switches = [
            (Flag::Yacc, is_yacc),
            (Flag::NoLines, self.no_lines),
            (Flag::Debug, self.debug),
            (Flag::Locations, self.locations),
            (Flag::TokenTable, self.token_table),
        ];
        for (flag, _) in switches.into_iter().filter(|switch| switch.1) {
            settings.flags.push(FlagUse { flag, location: argument("").location, value: None });
        }
        let strings = [
            (Flag::NamePrefix, &self.name_prefix),
            (Flag::FilePrefix, &self.file_prefix),
            (Flag::Output, &self.output),
            (Flag::Header, &self.header),
            (Flag::Language, &self.language),
            (Flag::Skeleton, &self.skeleton),
        ];
        for (flag, text) in strings {
            let Some(value) = text.as_deref().map(argument) else { continue };
            settings.flags.push(FlagUse {
                flag,
                location: value.location.clone(),
                value: Some(value),
            });
        }
    }

    fn add_defines(&self, settings: &mut Settings, diagnostics: &mut Diagnostics) {
        let given = self.define.iter().map(|it| (it, false));
        for (text, is_forced) in given.chain(self.force_define.iter().map(|it| (it, true))) {
            let define = definition(text);
            let own = settings
                .define(&define.name)
                .filter(|it| it.location.source.name() != COMMAND_LINE);
            if let Some(own) = own.filter(|own| !is_forced && own.text() != define.text()) {
                let message = format!("`-D {text}` contradicts this `%define`");
                let error = shiftwork_common::Diagnostic::error(own.location.clone(), message);
                diagnostics.push(error.help("`-F` overrides the grammar"));
            }
            settings.defines.retain(|other| other.name != define.name);
            settings.defines.push(define);
        }
        let is_canonical = settings.define("lr.type").is_some_and(|it| it.text() == "canonical-lr");
        if is_canonical && settings.define("lr.default-reduction").is_none() {
            settings.defines.push(definition("lr.default-reduction=accepting"));
        }
    }

    fn outputs(&self, grammar: &Path, settings: &Settings) -> Outputs {
        let text = |flag| {
            let named = settings.flags.iter().rev().filter(|used| used.flag == flag);
            named
                .filter_map(|used| used.value.as_ref())
                .map(|it| it.text.clone())
                .find(|it| !it.is_empty())
        };
        let is_yacc = self.yacc
            || cli::program_name() == "yacc"
            || settings.flag(Flag::FixedOutputFiles).is_some();
        let code = text(Flag::Output).unwrap_or_else(|| {
            let stem = if is_yacc {
                "y".into()
            } else {
                grammar.file_stem().unwrap_or_default().to_string_lossy()
            };
            // As `.y` gives `.c`, so `.ypp` gives `.cpp`.
            let extension = grammar.extension().map(|it| it.to_string_lossy());
            let extension = extension.filter(|it| it.starts_with('y') && !is_yacc);
            let extension = extension.map_or("c".into(), |it| it.replace('y', "c"));
            format!("{}.tab.{extension}", text(Flag::FilePrefix).unwrap_or(stem.into()))
        });
        let (stem, extension) = match code.rsplit_once('.') {
            Some((stem, extension)) if !extension.contains('/') => (stem, extension),
            _ => (code.as_str(), "c"),
        };
        let extension = if extension.contains(['c', 'C']) { extension } else { "c" };
        let header = || format!("{stem}.{}", extension.replace('c', "h").replace('C', "H"));
        let report = || format!("{}.output", stem.strip_suffix(".tab").unwrap_or(stem));
        let reports = self.verbose
            || settings.flag(Flag::Verbose).is_some()
            || self.report.as_ref().is_some_and(|things| things != "none");
        Outputs {
            header: (self.with_header || settings.flag(Flag::Header).is_some())
                .then(|| text(Flag::Header).unwrap_or_else(header)),
            report: reports.then(|| self.report_file.clone().unwrap_or_else(report)),
            code,
        }
    }
}

/// The name of the file that an argument seems to be in.
const COMMAND_LINE: &str = "<command line>";

fn argument(text: &str) -> Value {
    let location = Source::new(COMMAND_LINE, text).at(0..text.len());
    Value { text: text.into(), form: ValueForm::Keyword, location }
}

/// What `NAME`, `NAME=VALUE`, `NAME={VALUE}` or `NAME="VALUE"` defines.
fn definition(text: &str) -> Define {
    let (name, written) = text.split_once('=').unwrap_or((text, ""));
    let inside = |open, close| written.strip_prefix(open)?.strip_suffix(close);
    let (form, value) = (inside('{', '}').map(|code| (ValueForm::Code, code.trim())))
        .or(inside('"', '"').map(|string| (ValueForm::String, string)))
        .unwrap_or((ValueForm::Keyword, written));
    let location = argument(text).location;
    let value = Value { text: value.into(), form, location: location.clone() };
    Define { name: name.into(), location, value: Some(value) }
}
