//! Builds the scanner that gives a grammar's tokens, from the user's scanner spec if there is one.

use lexgen::automata::scanner::{self, Scanner};
use lexgen::model::vocabulary::{Prefixes, Terminal, Vocabulary};
use shiftwork_common::literal::Literal;
use shiftwork_common::{Diagnostics, Location, Source};

use crate::model::grammar::SymbolId;
use crate::reading::spec::Spec;

/// The spec in the absence of one. It skips one character at a time, so that a literal `'\n'`,
/// which comes ahead of it, is never swallowed by a longer match.
const DEFAULT_SPEC: &str = "%%\n[ \\t\\r\\n\\f\\v] ;\n";

/// Builds the scanner from `source`. Without one, literals match their text and names themselves.
/// `has_type` says which tokens come with a value.
pub fn scanner(
    spec: &Spec,
    source: Option<&Source>,
    has_type: &dyn Fn(SymbolId) -> bool,
    options: scanner::Options,
    diagnostics: &mut Diagnostics,
) -> Option<Scanner> {
    let mut uses: Vec<Option<&Location>> = vec![None; spec.grammar.symbol_count()];
    let written = spec.written();
    for rule in written.useful.rules() {
        for (symbol, location) in
            written.grammar.right(rule).iter().zip(&written.rule(rule).symbol_locations)
        {
            uses[symbol.index()].get_or_insert(location);
        }
    }
    // A token that `%reclassify` gives need not come from the scanner, but one that it takes must.
    for (symbol, _) in spec.reclassifications.iter().flat_map(|directive| &directive.named) {
        uses[symbol.index()] = None;
    }
    for (symbol, at) in spec.reclassifications.iter().flat_map(|directive| &directive.tokens) {
        uses[symbol.index()].get_or_insert(at);
    }
    let word = |(_, symbol): (u32, SymbolId)| {
        let (info, used_at, has_type) =
            (spec.symbol(symbol), uses[symbol.index()].cloned(), has_type(symbol));
        let literal = info.literal.clone().or_else(|| info.alias.clone());
        let is_text = |literal: &&Literal| {
            info.is_spelled_as_literal || !is_description(literal, info.identifier.as_deref())
        };
        let text = literal.as_ref().filter(is_text).map(|literal| literal.bytes.clone());
        // A name is no text to parse a value from, so such a token can only come from outside.
        let name = info
            .identifier
            .clone()
            .filter(|_| source.is_none() && !has_type)
            .map(String::into_bytes);
        let mut spellings: Vec<Vec<u8>> =
            text.into_iter().chain(name).filter(|_| used_at.is_some()).collect();
        spellings.dedup();
        Terminal {
            name: info.identifier.clone(),
            literal,
            has_type,
            spellings,
            used_at,
            soft: spec.soft_tokens.iter().find(|it| it.0 == symbol).map(|it| it.1.clone()),
        }
    };
    let words = spec.numbering().own_tokens().map(word).collect();
    let end = spec.symbol(SymbolId::END).identifier.as_deref();
    let vocabulary = Vocabulary::fixed(words, end, prefixes(spec));
    let default = Source::new(spec.source.name(), DEFAULT_SPEC);
    let mut scanner_spec = lexgen::reading::spec::read(source.unwrap_or(&default), diagnostics)?;
    scanner_spec.is_implied = source.is_none();
    scanner::build(scanner_spec, vocabulary, options, diagnostics)
}

/// The prefixes with which a scanner that was written for C returns the tokens of `spec`.
pub(crate) fn prefixes(spec: &Spec) -> Prefixes {
    let value = |name| spec.settings.define(name).map(|define| define.text().trim());
    Prefixes {
        token: value("api.token.prefix").unwrap_or_default().into(),
        built_in: value("api.prefix").map(str::to_uppercase),
    }
}

/// Whether the alias of `name` reads as what to call the token, like `"end of line"`, rather than
/// as its text, like `"+"` or the `"while"` of `KW_WHILE`. `NUMBER "number"` could be either, and
/// is a description unless a rule spells it.
pub(crate) fn is_description(alias: &Literal, name: Option<&str>) -> bool {
    let (text, Some(name)) = (String::from_utf8_lossy(&alias.bytes).to_lowercase(), name) else {
        return false;
    };
    text.contains(char::is_alphabetic) && !name.to_lowercase().ends_with(&format!("_{text}"))
}
