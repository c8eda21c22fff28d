//! Checks the `%reclassify` directives, and finds the tokens that the block of each one names.

use lexgen::reading::actions::is_free;
use shiftwork_common::{Collect, Diagnostic, IndexMap, Location};

use super::repeated;
use super::symbols::{Slot, SymbolTable};
use crate::model::grammar::SymbolId;
use crate::reading::syntax::ast::{Declaration, Entry, File};

/// `%reclassify TOKEN… { block }`
#[derive(Clone, Debug)]
pub struct Reclassification<S = SymbolId> {
    /// The directive.
    pub location: Location,
    /// The tokens that it applies to.
    pub tokens: Vec<(S, Location)>,
    /// The block, with its braces.
    pub code: Location,
    /// Each name of a token in the block.
    pub named: Vec<(S, Location)>,
}

impl Reclassification<Slot> {
    pub(super) fn with_ids(self, ids: &[SymbolId]) -> Reclassification {
        let Self { location, tokens, code, named } = self;
        let [tokens, named] = [tokens, named]
            .map(|list| list.into_iter().map(|(slot, at)| (ids[slot.index()], at)).collect_vec());
        Reclassification { location, tokens, code, named }
    }
}

pub(super) fn collect<'a>(
    file: &'a File,
    table: &mut SymbolTable<'a>,
    found: &mut Vec<Diagnostic>,
) -> Vec<Reclassification<Slot>> {
    let (mut directives, mut covered) = (Vec::new(), IndexMap::default());
    for entry in &file.entries {
        let Entry::Declaration(location, Declaration::Reclassify(symbols, block)) = entry else {
            continue;
        };
        let mut tokens = Vec::new();
        for symbol in symbols {
            let (slot, at) = (table.need(symbol, found), &symbol.location);
            if !table.can_be_scanned(slot) {
                let message = format!("`{}` is not a token that a scanner gives", at.text());
                let help = "name the token as it is scanned, such as `IDENTIFIER`";
                found.push(Diagnostic::error(at.clone(), message).help(help));
            } else if let Some(first) = covered.insert(slot, at) {
                found.push(repeated(format!("`%reclassify {}`", at.text()), at, first));
            }
            tokens.push((slot, at.clone()));
        }
        let words = file.language.significant_tokens(block.text());
        let named = words.iter().enumerate().filter_map(|(index, word)| {
            let slot = table.token_named(word.text).filter(|_| is_free(&words, index))?;
            Some((slot, block.part(word.start..word.end())))
        });
        let (location, code) = (location.clone(), block.clone());
        directives.push(Reclassification { location, tokens, code, named: named.collect_vec() });
    }
    directives
}
