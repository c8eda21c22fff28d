//! The directives that a grammar may use, such as `%token` and `%prec`, with all their spellings.

use shiftwork_common::{Diagnostic, Location};

use super::ast::{ConflictKind, Flag, HandlerKind, ParameterKind, SymbolClass};
use crate::model::grammar::Associativity;

#[derive(Clone, Copy)]
pub(super) enum Directive {
    Symbols(SymbolClass),
    Start,
    Inline,
    Code,
    Union,
    Handler(HandlerKind),
    InitialAction,
    Parameters(ParameterKind),
    Reclassify,
    Include,
    Generics,
    Soft,
    Describe,
    Mistake,
    Define,
    Expect(ConflictKind),
    Flag(Flag),
    FlagWithString(Flag),
    Empty,
    Precedence,
    DynamicPrecedence,
    Merge,
    As,
}

const fn precedence(associativity: Associativity) -> Directive {
    Directive::Symbols(SymbolClass::Precedence(associativity))
}

const DIRECTIVES: &[(&str, Directive)] = &[
    ("%prec", Directive::Precedence),
    ("%empty", Directive::Empty),
    ("%dprec", Directive::DynamicPrecedence),
    ("%merge", Directive::Merge),
    ("%as", Directive::As),
    ("%token", Directive::Symbols(SymbolClass::Token)),
    ("%term", Directive::Symbols(SymbolClass::Token)),
    ("%nterm", Directive::Symbols(SymbolClass::Nonterminal)),
    ("%type", Directive::Symbols(SymbolClass::Type)),
    ("%left", precedence(Associativity::Left)),
    ("%right", precedence(Associativity::Right)),
    ("%nonassoc", precedence(Associativity::NonAssociative)),
    ("%binary", precedence(Associativity::NonAssociative)),
    ("%precedence", precedence(Associativity::Unspecified)),
    ("%start", Directive::Start),
    ("%inline", Directive::Inline),
    ("%code", Directive::Code),
    ("%union", Directive::Union),
    ("%destructor", Directive::Handler(HandlerKind::Destructor)),
    ("%printer", Directive::Handler(HandlerKind::Printer)),
    ("%placeholder", Directive::Handler(HandlerKind::Placeholder)),
    ("%initial-action", Directive::InitialAction),
    ("%param", Directive::Parameters(ParameterKind::Both)),
    ("%lex-param", Directive::Parameters(ParameterKind::Lex)),
    ("%parse-param", Directive::Parameters(ParameterKind::Parse)),
    ("%reclassify", Directive::Reclassify),
    ("%soft", Directive::Soft),
    ("%include", Directive::Include),
    ("%generics", Directive::Generics),
    ("%describe", Directive::Describe),
    ("%mistake", Directive::Mistake),
    ("%define", Directive::Define),
    ("%expect", Directive::Expect(ConflictKind::ShiftReduce)),
    ("%expect-rr", Directive::Expect(ConflictKind::ReduceReduce)),
    ("%debug", Directive::Flag(Flag::Debug)),
    ("%default-prec", Directive::Flag(Flag::DefaultPrec)),
    ("%defines", Directive::Flag(Flag::Header)),
    ("%error-verbose", Directive::Flag(Flag::ErrorVerbose)),
    ("%fixed-output-files", Directive::Flag(Flag::FixedOutputFiles)),
    ("%glr-parser", Directive::Flag(Flag::GlrParser)),
    ("%header", Directive::Flag(Flag::Header)),
    ("%locations", Directive::Flag(Flag::Locations)),
    ("%no-default-prec", Directive::Flag(Flag::NoDefaultPrec)),
    ("%no-lines", Directive::Flag(Flag::NoLines)),
    ("%nondeterministic-parser", Directive::Flag(Flag::NondeterministicParser)),
    ("%pure-parser", Directive::Flag(Flag::PureParser)),
    ("%token-table", Directive::Flag(Flag::TokenTable)),
    ("%verbose", Directive::Flag(Flag::Verbose)),
    ("%yacc", Directive::Flag(Flag::Yacc)),
    ("%file-prefix", Directive::FlagWithString(Flag::FilePrefix)),
    ("%language", Directive::FlagWithString(Flag::Language)),
    ("%name-prefix", Directive::FlagWithString(Flag::NamePrefix)),
    ("%output", Directive::FlagWithString(Flag::Output)),
    ("%require", Directive::FlagWithString(Flag::Require)),
    ("%skeleton", Directive::FlagWithString(Flag::Skeleton)),
];

impl Directive {
    /// The directive that is spelled `name`. Old grammars write the dashes as underscores.
    pub fn named(name: &str) -> Option<Self> {
        let is_same = |(known, written)| known == written || (known, written) == (b'-', b'_');
        let is_it =
            |known: &str| known.len() == name.len() && known.bytes().zip(name.bytes()).all(is_same);
        DIRECTIVES.iter().find(|(known, _)| is_it(known)).map(|&(_, directive)| directive)
    }

    /// Whether it can stand nowhere but in a right side.
    pub fn belongs_in_rule(self) -> bool {
        matches!(
            self,
            Self::Empty | Self::Precedence | Self::DynamicPrecedence | Self::Merge | Self::As
        )
    }
}

/// The name of each directive.
pub(crate) fn directive_names() -> impl Iterator<Item = &'static str> {
    DIRECTIVES.iter().map(|&(name, _)| name)
}

/// Whether the names and literals after `directive` are symbols. Those of a setting are not.
#[cfg(feature = "cli")]
pub(crate) fn takes_symbols(directive: &str) -> bool {
    use Directive::{Code, Define, Flag, FlagWithString, Include, Union};
    !matches!(
        Directive::named(directive),
        None | Some(Code | Union | Define | Include | Flag(_) | FlagWithString(_))
    )
}

/// The error for a word that starts with `%` and is no directive.
pub(super) fn unknown(location: Location) -> Diagnostic {
    let message = format!("`{}` is not a directive", location.text());
    let name = location.text().replace('_', "-");
    if matches!(name.as_str(), "%indent" | "%brackets" | "%option" | "%s" | "%x") {
        return Diagnostic::error(location, message).help("it belongs in the scanner's `.l` file");
    }
    Diagnostic::error(location, message).suggest(
        &name,
        directive_names(),
        "the usual ones are `%token`, `%type`, `%left`, `%right`, `%start` and `%define`",
    )
}
