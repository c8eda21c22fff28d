//! The numbers and names that the symbols and rules of a spec have in tables, trees and messages.

use shiftwork_common::Collect;
use shiftwork_common::rust::Variant;

use super::Spec;
use crate::model::grammar::SymbolId;
use crate::model::numbering::Numbering;

impl Spec {
    /// Numbers the tokens and the useful nonterminals.
    pub fn numbering(&self) -> Numbering {
        Numbering::new(&self.grammar, &self.useful, |symbol| self.symbol(symbol).has_node())
    }

    /// The code that Bison gives each token, by the token's number in tables. It is what `yylex`
    /// returns. Tokens that are given none are counted on from the greatest that is given.
    #[cfg(feature = "cli")]
    pub(crate) fn token_codes(&self) -> Vec<u32> {
        /// The code that POSIX gives `error`, unless a token has taken it.
        const ERROR_CODE: u32 = 256;
        let numbering = self.numbering();
        if self.settings.define("api.token.raw").is_some_and(|it| it.text() != "false") {
            return (0..numbering.tokens).collect();
        }
        let given =
            |symbol: &Option<SymbolId>| super::symbols::token_number(self.symbol((*symbol)?));
        let tokens = numbering.symbols[..numbering.tokens as usize].iter();
        let mut codes = Vec::from_iter(tokens.map(|symbol| given(symbol).map(|it| it.value)));
        codes[0] = Some(0);
        if !codes.contains(&Some(ERROR_CODE)) {
            codes[numbering.of(SymbolId::ERROR) as usize].get_or_insert(ERROR_CODE);
        }
        let mut last = codes.iter().flatten().fold(ERROR_CODE, |last, &code| last.max(code));
        let mut next = || {
            last += 1;
            last
        };
        codes.into_iter().map(|code| code.unwrap_or_else(&mut next)).collect()
    }

    /// What each number stands for in a generated `Kind`, helpers included.
    pub fn variants(&self, numbering: &Numbering) -> Vec<Variant<'_>> {
        let variant = |symbol: &Option<SymbolId>| match *symbol {
            None => Variant::BuiltIn("Skipped", "$error"),
            Some(SymbolId::END) => Variant::BuiltIn("EndOfInput", "$end"),
            Some(SymbolId::ERROR) => Variant::BuiltIn("Error", "error"),
            Some(symbol) => match &self.symbol(symbol).literal {
                Some(literal) => Variant::Literal(literal),
                None => Variant::Name(self.grammar.name(symbol)),
            },
        };
        numbering.symbols.iter().map(variant).collect_vec()
    }

    /// What a printed tree calls each symbol.
    pub fn symbol_names(&self, numbering: &Numbering) -> Vec<String> {
        self.variants(numbering).iter().map(|variant| variant.spelling()).collect_vec()
    }

    /// What syntax errors call each token.
    pub fn token_names(&self, numbering: &Numbering) -> Vec<String> {
        let name = |symbol: &Option<SymbolId>| match *symbol {
            Some(SymbolId::END) => "$end".into(),
            Some(symbol) => self.display_name(symbol),
            None => "$error".into(),
        };
        numbering.symbols[..numbering.tokens as usize].iter().map(name).collect_vec()
    }

    /// The number and the text of each rule.
    pub fn rule_names(&self) -> Vec<(u32, String)> {
        let name = |rule| (self.rule(rule).number as u32, self.grammar.rule_text(rule));
        self.grammar.rules().map(name).collect_vec()
    }
}
