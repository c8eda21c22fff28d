//! Collects the declarations that concern the whole parser: code, parameters, `%define` variables
//! and flags. What they mean is for the back ends to say.

use shiftwork_common::code::{CodeKind as TokenKind, CodeToken, Language};
use shiftwork_common::{Diagnostic, IndexMap, Location, PushAll, Severity};

use super::{Action, Expectation, references, repeated};
use crate::reading::syntax::ast::{
    Declaration, Entry, File, Flag, HandlerKind, Mistake, ParameterKind, Value, ValueForm,
};
use crate::reading::syntax::{contents, trimmed_code};

/// The declarations that concern the whole parser. Lists are in the order written.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Prologues and `%code` blocks.
    pub code: Vec<CodeBlock>,
    /// What follows the second `%%`, in each file that has one.
    pub epilogues: Vec<Location>,
    /// What stands in the braces of each `%generics`.
    pub generics: Vec<Location>,
    /// `%union`; the members of several are to be joined.
    pub unions: Vec<Union>,
    /// `%param`, `%parse-param` and `%lex-param`.
    pub parameters: Vec<Parameter>,
    /// `%initial-action`
    pub initial_actions: Vec<Action>,
    /// The block of each `%placeholder`.
    pub placeholders: Vec<Location>,
    /// `%mistake`
    pub mistakes: Vec<Mistake>,
    /// `%define`
    pub defines: Vec<Define>,
    /// `%expect` and `%expect-rr`
    pub expect: Expectation,
    /// All other directives.
    pub flags: Vec<FlagUse>,
}

impl Settings {
    /// The `%define` of this variable.
    pub fn define(&self, name: &str) -> Option<&Define> {
        self.defines.iter().find(|define| define.name == name)
    }

    /// The last use of this directive.
    pub fn flag(&self, flag: Flag) -> Option<&FlagUse> {
        self.flags.iter().rfind(|used| used.flag == flag)
    }

    /// The declarations of the parser's parameters.
    pub fn parse_parameters(&self) -> impl Iterator<Item = &Location> {
        self.parameters_but(ParameterKind::Lex)
    }

    /// The declarations of the scanner's parameters.
    pub fn lex_parameters(&self) -> impl Iterator<Item = &Location> {
        self.parameters_but(ParameterKind::Parse)
    }

    fn parameters_but(&self, other: ParameterKind) -> impl Iterator<Item = &Location> {
        let wanted = self.parameters.iter().filter(move |parameter| parameter.kind != other);
        wanted.map(|parameter| &parameter.declaration)
    }
}

/// Code to be copied into the output.
#[derive(Clone, Debug)]
pub struct CodeBlock {
    /// How it was introduced.
    pub kind: CodeKind,
    /// The code, without its brackets.
    pub code: Location,
}

/// How a block of code was introduced.
#[derive(Clone, Debug)]
pub enum CodeKind {
    /// `%{ … %}`
    Prologue,
    /// `%code`, with its qualifier.
    Code(Option<Location>),
}

/// `%union name { members }`
#[derive(Clone, Debug)]
pub struct Union {
    /// The directive.
    pub location: Location,
    /// The name.
    pub name: Option<Location>,
    /// The members, without the braces.
    pub members: Location,
}

/// One parameter.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// Who takes it.
    pub kind: ParameterKind,
    /// Its declaration, without braces or outer blanks.
    pub declaration: Location,
}

/// `%define name value`
#[derive(Clone, Debug)]
pub struct Define {
    /// The variable, by today's name even if an old one was written.
    pub name: String,
    /// Where the name is written.
    pub location: Location,
    /// The value.
    pub value: Option<Value>,
}

impl Define {
    /// What `%define name value` defines. An old name is replaced by today's.
    pub(crate) fn new(name: &Location, value: Option<Value>) -> Self {
        let renamed = RENAMED.iter().find(|(old, _)| *old == name.text());
        let location = name.clone();
        let define = Self { name: renamed.map_or(name.text(), |it| it.1).into(), location, value };
        if define.name != "variant" || !matches!(define.text(), "" | "true") {
            return define;
        }
        let value = Value { text: define.name, form: ValueForm::Keyword, location: name.clone() };
        Self { name: "api.value.type".into(), value: Some(value), ..define }
    }

    /// The value's text, which is empty if there is no value.
    pub fn text(&self) -> &str {
        self.value.as_ref().map_or("", |value| &value.text)
    }
}

/// A use of a directive that stands alone or takes one string.
#[derive(Clone, Debug)]
pub struct FlagUse {
    /// Which directive.
    pub flag: Flag,
    /// Its place.
    pub location: Location,
    /// The string after it.
    pub value: Option<Value>,
}

/// Variables that Bison has renamed and still reads.
const RENAMED: &[(&str, &str)] = &[
    ("api.push_pull", "api.push-pull"),
    ("api.tokens.prefix", "api.token.prefix"),
    ("filename_type", "api.filename.type"),
    ("lex_symbol", "api.token.constructor"),
    ("location_type", "api.location.type"),
    ("lr.default-reductions", "lr.default-reduction"),
    ("lr.keep-unreachable-states", "lr.keep-unreachable-state"),
    ("lr.keep_unreachable_states", "lr.keep-unreachable-state"),
    ("namespace", "api.namespace"),
    ("parser_class_name", "api.parser.class"),
    ("stype", "api.value.type"),
];

pub(super) fn collect(file: &File, found: &mut Vec<Diagnostic>) -> Settings {
    let mut settings = Settings { epilogues: file.epilogues.clone(), ..Settings::default() };
    let mut defined = IndexMap::default();
    for entry in &file.entries {
        let Entry::Declaration(location, declaration) = entry else { continue };
        let location = location.clone();
        match declaration {
            Declaration::Prologue(code) => {
                settings.code.push(CodeBlock { kind: CodeKind::Prologue, code: code.clone() });
            }
            Declaration::Code { qualifier, block } => {
                let kind = CodeKind::Code(qualifier.clone());
                settings.code.push(CodeBlock { kind, code: contents(block) });
            }
            Declaration::Union { name, block } => {
                let members = contents(block);
                settings.unions.push(Union { location, name: name.clone(), members });
            }
            Declaration::Parameters(kind, blocks) => {
                let declarations = blocks.iter().flat_map(|block| parameters(block, file.language));
                settings.parameters.push_all(
                    declarations.map(|declaration| Parameter { kind: *kind, declaration }),
                );
            }
            Declaration::InitialAction(block) => {
                settings.initial_actions.push(references::outside_rule(
                    block,
                    file.language,
                    found,
                ));
            }
            Declaration::Handler(HandlerKind::Placeholder, block, _) => {
                settings.placeholders.push(block.clone());
            }
            Declaration::Generics(block) => settings.generics.push(contents(block)),
            Declaration::Define { name, value } => {
                define(&mut settings.defines, &mut defined, name, value, found)
            }
            Declaration::Mistake(mistake) => settings.mistakes.push(Mistake::clone(mistake)),
            Declaration::Expect(kind, number) => settings.expect.set(*kind, number),
            Declaration::Flag(flag, value) => {
                settings.flags.push(FlagUse { flag: *flag, location, value: value.clone() });
            }
            Declaration::Symbols(..)
            | Declaration::Start(_)
            | Declaration::Include(_)
            | Declaration::Inline(_)
            | Declaration::Handler(..)
            | Declaration::Soft(_)
            | Declaration::Describe(..)
            | Declaration::Reclassify(..) => {}
        }
    }
    settings
}

/// The parameters that `block` declares. Rust may have several, as in `{a: u8, b: Map<K, V>}`.
fn parameters(block: &Location, language: Language) -> Vec<Location> {
    let code = contents(block);
    let tokens = language.significant_tokens(code.text());
    let starts_parameter = |rest: &[CodeToken<'_>]| {
        matches!(rest, [name, colon, next, ..]
            if name.kind == TokenKind::Word && colon.text == ":"
                && (next.text != ":" || next.start > colon.end()))
    };
    let (mut declarations, mut start, mut brackets, mut angles) = (Vec::new(), 0, 0, 0);
    for (index, token) in tokens.iter().enumerate().filter(|_| starts_parameter(&tokens)) {
        brackets += token.nesting();
        let rest = &tokens[index + 1..];
        match token.text {
            _ if brackets > 0 => {}
            "<" => angles += 1,
            ">" if tokens[index - 1].text != "-" => angles -= 1,
            "," if angles == 0 && (rest.is_empty() || starts_parameter(rest)) => {
                declarations.push(trimmed_code(&code.part(start..token.start), language));
                let Some(next) = rest.first() else { return declarations };
                start = next.start;
            }
            _ => {}
        }
    }
    declarations.push(trimmed_code(&code.part(start..code.range.len()), language));
    declarations
}

/// Adds a variable to `defines`. `indices` says where in that list each one is.
fn define(
    defines: &mut Vec<Define>,
    indices: &mut IndexMap<String, usize>,
    name: &Location,
    value: &Option<Value>,
    found: &mut Vec<Diagnostic>,
) {
    let define = Define::new(name, value.clone());
    let index = *indices.or_insert(define.name.clone(), defines.len());
    let Some(first) = defines.get(index) else {
        return defines.push(define);
    };
    let severity = if first.text() == define.text() { Severity::Warning } else { Severity::Error };
    let what = format!("`%define {}`", define.name);
    found.push(Diagnostic { severity, ..repeated(what, name, &first.location) });
}
