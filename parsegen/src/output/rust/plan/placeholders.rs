//! Plans what stands in for a value that `recover` lacks: the code of a `%placeholder`, or the
//! spelling of a literal that repair has inserted.
//!
//! A value that belongs on a stack is pushed as soon as the runtime finds it missing. A token's text
//! is on no stack, so what stands in for that is chosen where an action reads it.

use lexgen::automata::scanner::Scanner;
use lexgen::model::action::{Action as ScannerAction, Ending};
use shiftwork_common::rust::Rewrite;
use shiftwork_common::{Collect, Diagnostic, Diagnostics, IndexMap, Location, PushAll};
use shiftwork_runtime::__private::FIRST_TOKEN;

use super::parameters::Parameter;
use super::types::{Slot, Types};
use super::words::{ActionCode, mentioned};
use crate::model::grammar::SymbolId;
use crate::model::numbering::Numbering;
use crate::reading::spec::{Action, ReferenceKind, Spec};

/// The function for one `%placeholder` and one type.
pub struct Placeholder<'a> {
    /// The block as the grammar has it.
    pub block: &'a Location,
    /// The block, with a variable in place of `@$`.
    pub code: Rewrite<'a>,
    pub kind: String,
    /// The parameters that the block uses.
    pub parameters: Vec<Parameter>,
    /// The stack that its value goes on, unless it stands for a token's text.
    pub stack: Option<usize>,
    /// The numbers of the symbols that it is for.
    pub symbols: Vec<u32>,
}

/// A call of the [`Placeholder`] with the index `function`.
#[derive(Clone)]
pub struct Call {
    pub function: usize,
    /// The names of the parameters to pass.
    pub parameters: Vec<String>,
}

/// The placeholders of a grammar, and the spellings of its literals.
#[derive(Default)]
pub struct StandIns<'a> {
    pub functions: Vec<Placeholder<'a>>,
    calls: IndexMap<SymbolId, Call>,
    /// Each spelling as a Rust expression.
    spellings: IndexMap<SymbolId, String>,
}

impl<'a> StandIns<'a> {
    /// Plans the stand-ins of `spec`, which is the grammar before inlining.
    pub(super) fn new(
        spec: &'a Spec,
        numbering: &Numbering,
        (types, parameters): (&Types, &[Parameter]),
        scanner: &Scanner,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut result = Self { spellings: spellings(numbering, scanner), ..Self::default() };
        let text = if scanner.bytes { "&'input [u8]" } else { "&'input str" };
        for symbol in spec.grammar.symbols() {
            let Some(action) = &spec.symbol(symbol).placeholder else { continue };
            let kind = match types.slot(symbol) {
                Slot::Nowhere => continue,
                Slot::Text => text,
                Slot::Stack(_) => types.name(symbol),
            };
            let stack = types.stack(symbol);
            let is_it = |it: &Placeholder<'_>| *it.block == action.code && it.stack == stack;
            let function = result.functions.iter().position(is_it).unwrap_or_else(|| {
                result.functions.push(placeholder(action, kind, stack, parameters, diagnostics));
                result.functions.len() - 1
            });
            let Placeholder { symbols, parameters, .. } = &mut result.functions[function];
            let number = numbering.symbols.iter().position(|&it| it == Some(symbol));
            symbols.push_all(number.map(|number| number as u32));
            let parameters = parameters.iter().map(|it| it.name.clone()).collect_vec();
            result.calls.insert(symbol, Call { function, parameters });
        }
        for block in &spec.settings.placeholders {
            if !result.functions.iter().any(|function| function.block == block) {
                let message = "this `%placeholder` applies to no symbol that has a value";
                let advice = "name a token, or a symbol that has a `%type`; or remove it";
                diagnostics.push(Diagnostic::warning(block.clone(), message).help(advice));
            }
        }
        result
    }

    /// The placeholder of `symbol`.
    pub fn call(&self, symbol: SymbolId) -> Option<&Call> {
        self.calls.get(&symbol)
    }

    /// The expression for the text of `symbol`, if that is a literal.
    pub(super) fn spelling(&self, symbol: SymbolId) -> Option<&String> {
        self.spellings.get(&symbol)
    }
}

fn placeholder<'a>(
    action: &'a Action,
    kind: &str,
    stack: Option<usize>,
    parameters: &[Parameter],
    diagnostics: &mut Diagnostics,
) -> Placeholder<'a> {
    let (block, mut code) = (&action.code, Rewrite::new(&action.code));
    for reference in &action.references {
        code.replace(reference.range.clone(), " yyloc ");
        if reference.kind == ReferenceKind::Value {
            let place = block.part(reference.range.clone());
            let error = Diagnostic::error(place, "a placeholder has no `$$`");
            diagnostics.push(error.help("write only the value, as in `{ Expr::Error }`"));
        }
    }
    let parameters = mentioned(parameters, &ActionCode::new(action).syntax);
    Placeholder { block, code, kind: kind.into(), parameters, stack, symbols: Vec::new() }
}

/// The spelling of each literal. A string counts only if the scanner gives its token for that text,
/// and an alias only if the token is no name or number: the `"number"` of `NUMBER` is no number.
fn spellings(numbering: &Numbering, scanner: &Scanner) -> IndexMap<SymbolId, String> {
    let (dfa, many_texts) = (&scanner.dfa, scanner.tokens_with_many_texts());
    let spelling = |(token, symbol)| {
        let terminal = scanner.vocabulary.terminal(token)?;
        let literal = terminal.literal.as_ref()?;
        let is_scanned_from = |&entry: &_| {
            let state = literal.bytes.iter().fold(entry, |state, &byte| dfa.next(state, byte));
            let action = dfa.accept(state).map(|rule| &scanner.rules[rule.index()].action);
            action.is_some_and(|it| {
                it.ending == Ending::Token(token) || it.named_tokens.contains(&token)
            })
        };
        let is_own = (literal.is_character || dfa.entries.iter().any(is_scanned_from))
            && (terminal.name.is_none() || !many_texts.contains(&token));
        let expression = match scanner.bytes {
            true => format!("&b\"{}\"[..]", literal.bytes.escape_ascii()),
            false => format!("{:?}", str::from_utf8(&literal.bytes).ok()?),
        };
        is_own.then_some((symbol, expression))
    };
    numbering.own_tokens().filter_map(spelling).collect()
}

/// For each scanner action, the token that it gives when it fails and the parse goes on: the one
/// that it ends with, or else the first that it names.
pub(super) fn tokens_of_failures(scanner: &Scanner) -> Vec<Option<u32>> {
    let token = |action: &ScannerAction| match action.ending {
        Ending::Token(token) => Some(token),
        Ending::Skip | Ending::FirstByte => action.named_tokens.first().copied(),
    };
    scanner.actions().map(|action| token(action).filter(|&it| it >= FIRST_TOKEN)).collect_vec()
}
