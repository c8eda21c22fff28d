//! Decides everything about a C parser, as plain data. Only this step reads the grammar or reports
//! errors.

use shiftwork_common::c::Code;
use shiftwork_common::{Diagnostics, SortedSet};

use super::actions::{Actions, Handler, Reduction, ValueType};
use super::chains::Chains;
use super::glr::{Forks, Glr};
use super::jumps::Jumps;
use super::private::{self, PrivateTables};
use super::{refusals, reserved};
use crate::automata::parser::Parser;
use crate::model::grammar::{Start, SymbolId};
use crate::output::c_family::features::Features;
use crate::output::c_family::kinds::Kinds;
use crate::output::c_family::machine::Machine;
use crate::output::c_family::symbols::Symbols;
use crate::output::c_family::user_code::{self, on_one_line, parameter_name, without_comments};
use crate::output::c_family::values::Values;
use crate::output::c_family::{checks, guard};
use crate::reading::spec::{Flag, Settings, ValueForm};
use crate::tables::{Layout, Tables};

/// All that the files of a parser are written from.
pub(super) struct Plan {
    /// The name of the grammar's file.
    pub(super) source: String,
    pub(super) options: Options,
    pub(super) names: Names,
    pub(super) header: Option<Header>,
    pub(super) signatures: Signatures,
    /// One for each start symbol, if there are several.
    pub(super) entries: Vec<Entry>,
    pub(super) tokens: Tokens,
    pub(super) kinds: Kinds,
    pub(super) value_type: ValueType,
    /// `api.location.type`
    pub(super) location_type: Option<String>,
    /// The counts that `YYNRULES` and `YYNSTATES` give.
    pub(super) rule_count: usize,
    pub(super) state_count: usize,
    pub(super) machine: Machine,
    pub(super) chains: Option<Chains>,
    pub(super) jumps: Option<Jumps>,
    pub(super) glr: Option<Glr>,
    pub(super) private_tables: Option<PrivateTables>,
    /// The grammar's blocks of code, each with the name of its hole.
    pub(super) blocks: Vec<(&'static str, Code)>,
    pub(super) initial_actions: Vec<Code>,
    pub(super) reductions: Vec<Reduction>,
    pub(super) destructors: Vec<Handler>,
    pub(super) printers: Vec<Handler>,
}

/// What kind of parser it is.
pub(super) struct Options {
    /// 0 if it uses globals, 1 for `api.pure`, 2 for `api.pure full`.
    pub(super) purity: u8,
    /// Whether it has the interface of `glr.c`.
    pub(super) is_glr: bool,
    pub(super) pulls: bool,
    pub(super) pushes: bool,
    pub(super) has_locations: bool,
    pub(super) messages: Messages,
    pub(super) lac: Option<Lac>,
    /// Whether it has a trace even if `YYDEBUG` is not defined.
    pub(super) traces: bool,
    /// Whether it keeps every state and rule of the automaton.
    pub(super) is_textbook: bool,
    pub(super) asserts: bool,
    /// Whether the header declares `yylex` and `yyerror`, as POSIX asks.
    pub(super) is_posix: bool,
    /// Whether the grammar's code wants `yytname`, whatever the messages need.
    pub(super) has_token_table: bool,
    /// Whether any alias is marked with `_()`.
    pub(super) translates: bool,
}

/// `parse.error`
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Messages {
    Simple,
    Verbose,
    Detailed,
    Custom,
}

/// The settings of lookahead correction.
pub(super) struct Lac {
    /// For how many states it has room before it allocates.
    pub(super) room: u16,
    /// Whether the trace shows each allocation.
    pub(super) traces_memory: bool,
}

/// What the names of the parser start with.
pub(super) struct Names {
    /// Those of functions and variables, such as `yyparse`.
    pub(super) external: String,
    /// Those of types, such as `yytoken_kind_t`. In capitals it starts `YYSTYPE`.
    pub(super) types: String,
    /// Those of the kinds of symbols.
    pub(super) kinds: String,
}

pub(super) struct Header {
    pub(super) guard: String,
    /// How the parser names the header in `#include`. Without that, it holds a copy of the header.
    pub(super) include: Option<String>,
}

/// The parameters of `yyparse`, and what it passes on.
pub(super) struct Signatures {
    pub(super) declarations: Vec<String>,
    pub(super) names: Vec<String>,
    pub(super) lex_arguments: Vec<String>,
    /// Those of `yyerror` before the message.
    pub(super) error_arguments: Vec<String>,
    /// The declarations of the parameters that take `lex_arguments` and `error_arguments`.
    pub(super) lex_parameters: Vec<String>,
    pub(super) error_parameters: Vec<String>,
}

/// The function that parses one of several start symbols.
pub(super) struct Entry {
    pub(super) name: String,
    pub(super) target: u32,
    /// The type of the symbol's value and its member of `YYSTYPE`, if it has a type.
    pub(super) value: Option<(String, String)>,
}

/// What `yylex` returns.
pub(super) struct Tokens {
    /// The code of each token, by kind.
    pub(super) codes: Vec<u32>,
    /// The kind of each code from 0 up, and then each code that is too large for that with its kind.
    pub(super) translation: (Vec<u32>, Vec<(u32, u32)>),
    /// Whether each code is the kind itself.
    pub(super) are_raw: bool,
    /// The name and code of each token that has a name, after those of "no token".
    pub(super) constants: Vec<(String, i64)>,
    /// Whether each constant is a macro too, as POSIX asks.
    pub(super) are_macros: bool,
    /// The name that the grammar gives the end of input.
    pub(super) end_name: Option<String>,
}

impl Plan {
    pub(super) fn new(
        parser: &Parser,
        header: Option<&str>,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let (spec, settings) = (&parser.spec, &parser.spec.settings);
        let features = Features::new(spec);
        let symbols = Symbols::new(parser, &features, &reserved::is_reserved, diagnostics);
        let values = Values::new(parser, &symbols);
        let actions = Actions { parser, values: &values };
        checks::check_defaults(spec, diagnostics);

        let uses_private_names = private::is_any_used(spec, private::NAMES);
        let options = Options::new(parser, &features, uses_private_names);
        // `YYLLOC_DEFAULT` runs for every rule, and may do anything.
        let is_idle = |rule| {
            let info = spec.rule(rule);
            let chooses = info.dynamic_precedence.is_some() || info.merge.is_some();
            info.action.is_none() && !features.has_locations && !(options.is_glr && chooses)
        };
        let layout = if options.is_textbook { Layout::Textbook } else { Layout::Tuned(&is_idle) };
        let mut tables = Tables::new(parser, None, layout);
        let kinds = Kinds::new(parser, &symbols);
        let private_tables =
            uses_private_names.then(|| PrivateTables::new(parser, &tables, &kinds));
        let forks = options.is_glr.then(|| Forks::take(parser, &mut tables));
        let may_split =
            |row| forks.as_ref().is_some_and(|it| it.has_any_in(row, parser.numbering.tokens));
        let machine = Machine::with_forks(parser, tables, &may_split);
        let nonterminals = parser.numbering.symbols.len() as u32 - parser.numbering.tokens;
        let chains =
            if options.is_textbook { None } else { Chains::find(&machine, nonterminals, &is_idle) };
        // A push parser starts with the location of its first token.
        let first_location = if options.pushes { "(*yypushed_loc)" } else { "yylloc" };
        let initial = |action| values.outside_rule(action, None, ["yylval", first_location]);
        let reductions = actions.reductions(&machine, chains.as_ref(), diagnostics);
        Self {
            source: spec.source.file_name().to_string(),
            names: Names {
                external: features.prefix.into(),
                types: features.type_prefix.into(),
                kinds: features.value("api.symbol.prefix").unwrap_or("YYSYMBOL_").into(),
            },
            header: header.map(|name| Header::new(name, settings, features.type_prefix)),
            signatures: Signatures::new(settings, &options, features.type_prefix, diagnostics),
            entries: entries(parser, &machine, &symbols, values.tags_are_types),
            tokens: Tokens {
                codes: symbols.codes.clone(),
                translation: symbols.translation(),
                are_raw: features.has_raw_tokens(),
                constants: symbols.token_constants(&features.type_prefix.to_uppercase()),
                // The members of such a union have the tokens' names, which macros would replace.
                are_macros: settings.flag(Flag::Yacc).is_some() && !values.tags_are_types,
                end_name: symbols.identifier(Some(SymbolId::END), "YY"),
            },
            value_type: actions.value_type(),
            location_type: features.value("api.location.type").map(without_comments),
            rule_count: spec.useful.rules().count(),
            state_count: parser.automaton.states().len() + 1,
            glr: forks.map(|forks| Glr::new(parser, &machine, forks, &values, diagnostics)),
            private_tables,
            blocks: user_code::blocks(settings).into(),
            initial_actions: settings.initial_actions.iter().map(initial).collect(),
            destructors: actions.handlers(&kinds, |info| &info.destructor),
            printers: actions.handlers(&kinds, |info| &info.printer),
            jumps: options.has_plain_loop().then(|| jumps(parser, &machine, &reductions)).flatten(),
            reductions,
            options,
            kinds,
            machine,
            chains,
        }
    }
}

impl Options {
    fn new(parser: &Parser, features: &Features<'_>, uses_private_names: bool) -> Self {
        let spec = &parser.spec;
        let mut symbols = spec.grammar.symbols().map(|symbol| spec.symbol(symbol));
        let messages = match features.messages {
            "verbose" => Messages::Verbose,
            "detailed" => Messages::Detailed,
            "custom" => Messages::Custom,
            _ => Messages::Simple,
        };
        Self {
            purity: features.purity,
            is_glr: spec.glr_interface().is_some(),
            pulls: features.value("api.push-pull") != Some("push"),
            pushes: features.pushes(),
            has_locations: features.has_locations,
            messages,
            lac: refusals::trial_room(spec).filter(|_| features.has_lac()).map(|room| Lac {
                room,
                traces_memory: features.value("parse.lac.memory-trace") == Some("full"),
            }),
            traces: features.traces,
            is_textbook: features.traces || uses_private_names,
            asserts: features.value("parse.assert").is_some_and(|value| value != "false"),
            is_posix: features.value("posix").is_some_and(|value| value != "false"),
            has_token_table: spec.settings.flag(Flag::TokenTable).is_some()
                || messages != Messages::Simple && private::is_any_used(spec, &["yytname"]),
            translates: symbols.any(|info| info.alias_is_translatable),
        }
    }

    /// Whether the driver's loop does nothing but read, shift and reduce.
    fn has_plain_loop(&self) -> bool {
        !(self.is_glr || self.pushes || self.has_locations || self.is_textbook)
            && self.lac.is_none()
    }
}

impl Header {
    fn new(path: &str, settings: &Settings, prefix: &str) -> Self {
        let given = settings.define("api.header.include").and_then(|it| it.value.as_ref());
        let include = match given {
            Some(value) if value.form == ValueForm::Code => Some(value.text.trim().to_owned()),
            Some(value) => Some(format!("\"{}\"", value.text)),
            // Makefiles for yacc rename `y.tab.h`, so the parser cannot count on finding it.
            None if path == "y.tab.h" => None,
            None => {
                let name = path.rsplit('/').next().unwrap_or(path);
                (!name.contains(['"', '\\', '\n'])).then(|| format!("\"{name}\""))
            }
        };
        Self { guard: guard(prefix, path), include: include.filter(|it| !it.is_empty()) }
    }
}

impl Signatures {
    fn new(
        settings: &Settings,
        options: &Options,
        type_prefix: &str,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut name =
            |declaration| diagnostics.report(parameter_name(declaration)).unwrap_or("").to_owned();
        let names: Vec<String> = settings.parse_parameters().map(&mut name).collect();
        let is_pure = options.purity > 0;
        let location = (is_pure && options.has_locations).then(|| "&yylloc".to_owned());
        let lex = is_pure.then(|| "&yylval".to_owned()).into_iter().chain(location.clone());
        // For the sake of old programs, a plain `api.pure` passes no location unless it passes more.
        // `glr.c` never had that fault.
        let error = location.filter(|_| options.purity == 2 || options.is_glr || !names.is_empty());
        let upper = type_prefix.to_uppercase();
        let pointers = ["STYPE", "LTYPE"].map(|name| format!("{upper}{name} *"));
        let lex_pointers = pointers.into_iter().take(lex.clone().count());
        let error_pointer = error.iter().map(|_| format!("const {upper}LTYPE *"));
        let declarations: Vec<String> = settings.parse_parameters().map(on_one_line).collect();
        Self {
            lex_parameters: lex_pointers
                .chain(settings.lex_parameters().map(on_one_line))
                .collect(),
            error_parameters: error_pointer.chain(declarations.clone()).collect(),
            declarations,
            lex_arguments: lex.chain(settings.lex_parameters().map(name)).collect(),
            error_arguments: error.into_iter().chain(names.clone()).collect(),
            names,
        }
    }
}

/// A rule that starts a chain does not know its left side, so it has no use for a copy of the loop.
fn jumps(parser: &Parser, machine: &Machine, reductions: &[Reduction]) -> Option<Jumps> {
    let Parser { spec, numbering, .. } = parser;
    let lefts = reductions.iter().filter(|it| it.chain.is_none()).map(|it| it.left);
    let lefts = SortedSet::from(Vec::from_iter(lefts));
    let named = |&left: &u32| {
        Some((left, spec.grammar.name(numbering.symbols[(numbering.tokens + left) as usize]?)))
    };
    Jumps::plan(machine, lefts.iter().filter_map(named).collect())
}

fn entries(
    parser: &Parser,
    machine: &Machine,
    symbols: &Symbols<'_>,
    tags_are_types: bool,
) -> Vec<Entry> {
    let starts = parser.spec.grammar.starts();
    let entry = |(&Start { symbol, .. }, &target): (&Start, &u32)| {
        // A tag that names a member does not say what type the function would have to return.
        let tag = parser.spec.symbol(symbol).tag.as_ref().filter(|_| tags_are_types);
        let name = parser.spec.grammar.name(symbol);
        Entry {
            name: name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_"),
            target: machine.target(target),
            value: tag.map(|tag| (without_comments(tag.text()), symbols.member(symbol))),
        }
    };
    starts.iter().zip(&machine.tables.starts).filter(|_| starts.len() > 1).map(entry).collect()
}
