//! Checks the directives that shape syntax errors: `%describe` and `%mistake`.

use shiftwork_common::{Diagnostic, IndexMap, PushAll};

use super::symbols::{Slot, SymbolTable};
use super::{Spec, repeated};
use crate::model::grammar::SymbolId;
use crate::reading::syntax::ast::{Declaration, Entry, File, Value};

/// The words that `%describe` gives to symbols.
pub(super) fn collect<'a>(
    file: &'a File,
    table: &mut SymbolTable<'a>,
    found: &mut Vec<Diagnostic>,
) -> Vec<(Slot, String)> {
    let (mut descriptions, mut seen) = (Vec::new(), IndexMap::default());
    for entry in &file.entries {
        match entry {
            Entry::Declaration(_, Declaration::Describe(symbol, words)) => {
                let (slot, at) = (table.need(symbol, found), &symbol.location);
                found.push_all(require_one_line(words));
                match seen.insert(slot, at) {
                    Some(first) => {
                        found.push(repeated(format!("`%describe {}`", at.text()), at, first))
                    }
                    None => descriptions.push((slot, words.text.clone())),
                }
            }
            Entry::Declaration(_, Declaration::Mistake(mistake)) => {
                found.push_all(require_one_line(&mistake.message));
            }
            _ => {}
        }
    }
    descriptions
}

fn require_one_line(words: &Value) -> Option<Diagnostic> {
    (words.text.trim().is_empty() || words.text.contains('\n')).then(|| {
        Diagnostic::error(words.location.clone(), "this must be one line of text")
            .help("it becomes a part of the first line of a syntax error")
    })
}

impl Spec {
    /// What `%describe` calls `symbol`.
    pub fn description(&self, symbol: SymbolId) -> Option<&str> {
        self.descriptions.iter().find(|it| it.0 == symbol).map(|it| it.1.as_str())
    }
}
