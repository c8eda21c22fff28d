//! Plans the code for `%reclassify`. Each directive's block becomes a function, which the parser
//! calls for the tokens that the directive lists.

use lexgen::reading::actions::syntax::RustSyntax;
use shiftwork_common::code::Language;
use shiftwork_common::rust::Rewrite;
use shiftwork_common::{Collect, Diagnostic, Diagnostics, Location};

use super::actions::Planner;
use super::parameters::Parameter;
use super::types::Slot;
use super::words::mentioned;
use crate::model::grammar::SymbolId;
use crate::model::numbering::Numbering;
use crate::reading::spec::Reclassification;

/// The function for one `%reclassify`.
pub struct Classifier<'a> {
    /// The block as the grammar has it.
    pub block: &'a Location,
    /// The block, with a variant of `Kind` in place of each token's name.
    pub code: Rewrite<'a>,
    /// The parameters that the block uses.
    pub parameters: Vec<Parameter>,
    /// The number of each token that it applies to, and the tokens that this one may become, which
    /// are those of its type. `None` means any token.
    pub tokens: Vec<(u32, Option<Vec<u32>>)>,
}

impl<'a> Planner<'a, '_> {
    /// Plans the function for `directive`. `kinds` has each token's variant of `Kind`.
    pub(super) fn classifier(
        &self,
        directive: &'a Reclassification,
        numbering: &Numbering,
        kinds: &[String],
        diagnostics: &mut Diagnostics,
    ) -> Classifier<'a> {
        diagnostics.report(self.check_types(directive));
        let (block, mut code) = (&directive.code, Rewrite::new(&directive.code));
        for (symbol, at) in &directive.named {
            let start = at.range.start - block.range.start;
            let variant = &kinds[numbering.of(*symbol) as usize];
            code.replace(start..start + at.range.len(), format!("yy::Kind::{variant}"));
        }
        let token = |&(token, _): &(SymbolId, _)| {
            let is_alike = |&(_, other): &_| self.types.slot(other) == self.types.slot(token);
            let is_limited = !numbering.own_tokens().all(|other| is_alike(&other));
            let alike = || numbering.own_tokens().filter(is_alike).map(|it| it.0).collect_vec();
            (numbering.of(token), is_limited.then(alike))
        };
        let tokens = directive.tokens.iter().map(token).collect_vec();
        let syntax = RustSyntax::new(Language::Rust.significant_tokens(block.text()));
        Classifier {
            block,
            code,
            parameters: mentioned(self.surroundings.parameters, &syntax),
            tokens,
        }
    }

    /// A token's value is made before it is reclassified, so it must do for the new token too.
    fn check_types(&self, directive: &Reclassification) -> Result<(), Diagnostic> {
        let describe = |symbol: SymbolId| match self.types.slot(symbol) {
            Slot::Stack(_) => format!("a `{}`", self.types.name(symbol)),
            Slot::Text | Slot::Nowhere => "its text".into(),
        };
        for (token, token_at) in &directive.tokens {
            let differs = |named: &&(_, _)| self.types.slot(named.0) != self.types.slot(*token);
            if let Some((other, at)) = directive.named.iter().find(differs) {
                let (from, to) = (token_at.text(), at.text());
                let message = format!("`{from}` cannot become `{to}`, which has another type");
                return Err(Diagnostic::error(at.clone(), message)
                    .here(format!("its value is {}", describe(*other)))
                    .also(token_at.clone(), format!("its value is {}", describe(*token)))
                    .help("give both tokens one type"));
            }
        }
        Ok(())
    }
}
