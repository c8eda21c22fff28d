//! Checks the `%soft` directives, which name the tokens that count only where the parser can take
//! them.

use shiftwork_common::{Diagnostic, IndexMap, Location};

use super::symbols::{Slot, SymbolTable};
use super::{Spec, repeated};
use crate::reading::syntax::ast::{Declaration, Entry, File};

/// Each token that is declared soft, and where.
pub(super) fn collect<'a>(
    file: &'a File,
    table: &mut SymbolTable<'a>,
    found: &mut Vec<Diagnostic>,
) -> Vec<(Slot, Location)> {
    let (mut tokens, mut seen) = (Vec::new(), IndexMap::default());
    for entry in &file.entries {
        let Entry::Declaration(_, Declaration::Soft(symbols)) = entry else { continue };
        for symbol in symbols {
            let (slot, at) = (table.need(symbol, found), &symbol.location);
            if !table.can_be_scanned(slot) {
                let message = format!("`{}` is not a token that a scanner gives", at.text());
                let help = "name the keyword or operator that may be something else";
                found.push(Diagnostic::error(at.clone(), message).help(help));
            } else if let Some(first) = seen.insert(slot, at) {
                found.push(repeated(format!("`%soft {}`", at.text()), at, first));
            } else {
                tokens.push((slot, at.clone()));
            }
        }
    }
    tokens
}

/// A literal needs no declaration, so a misspelt one would silently leave the real one hard.
pub(super) fn check_literals(spec: &Spec, found: &mut Vec<Diagnostic>) {
    let Spec { grammar, .. } = spec;
    for (token, at) in spec.soft_tokens.iter().filter(|(_, at)| at.text().starts_with('"')) {
        if !grammar.rules().any(|rule| grammar.right(rule).contains(token)) {
            let message = format!("no rule of the grammar uses `{}`", at.text());
            let help = "spell it as the rules do, or remove it";
            found.push(Diagnostic::warning(at.clone(), message).help(help));
        }
    }
}

impl Spec {
    /// Refuses a grammar with `%soft` tokens. `who` is what cannot be asked about a token.
    pub fn refuse_soft_tokens(&self, who: &str, advice: &str) -> Result<(), Diagnostic> {
        self.soft_tokens.first().map_or(Ok(()), |(_, at)| {
            Err(Diagnostic::error(at.clone(), format!("{who} has no `%soft` tokens")).help(advice))
        })
    }
}
