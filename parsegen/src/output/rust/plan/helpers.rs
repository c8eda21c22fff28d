//! Infers the types of helpers, which are the nonterminals that the notation makes. For example,
//! if `item` has the type `T`, then `item?` has `Option<T>` and `item*` has `Vec<T>`.
//!
//! A helper that builds its own value gets a stack only if some rule reads that value, so an unused
//! `item*` collects nothing.

use shiftwork_common::code::Language;
use shiftwork_common::{Collect, Diagnostic, Diagnostics};

use super::lifetimes::Lifetimes;
use super::types::{Slot, Types, may_be_same, plainly, tuple};
use crate::model::grammar::{RuleId, SymbolId};
use crate::reading::spec::{Build, ReferenceKind, Spec, Target};

impl Types {
    /// Gives the helpers their types. `input` is `str` or `[u8]`.
    pub(super) fn add_helpers(&mut self, spec: &Spec, input: &str, diagnostics: &mut Diagnostics) {
        let grammar = &spec.grammar;
        let declared = |symbol| match self.slot(symbol) {
            Slot::Text => format!("&'input {input}"),
            Slot::Stack(_) | Slot::Nowhere => self.name(symbol).to_owned(),
        };
        let mut kinds: Vec<String> = grammar.symbols().map(declared).collect_vec();
        for symbol in grammar.symbols() {
            let kind = match self.generic.get(&symbol) {
                Some((tag, _)) => Some(substitute(tag, &spec.symbol(symbol).bindings, &kinds)),
                None => built(spec, symbol, &kinds).next().map(|(_, kind)| kind),
            };
            if let Some(kind) = kind {
                kinds[symbol.index()] = kind;
            }
        }

        let is_read = self.read_symbols(spec, &kinds);
        for symbol in spec.grammar.symbols().filter(|&it| spec.useful.has_symbol(it)) {
            let (info, kind) = (spec.symbol(symbol), &kinds[symbol.index()]);
            let location = match self.generic.get(&symbol) {
                Some((_, tag)) => tag.clone(),
                None if info.helper.is_some() && is_read[symbol.index()] => {
                    diagnostics.report(check_alternatives(spec, symbol, &kinds));
                    info.location.clone()
                }
                None => continue,
            };
            self.assign(symbol, kind.clone(), &location);
        }
    }

    /// By symbol: whether an action, or a value that is wanted, needs its value.
    fn read_symbols(&self, spec: &Spec, kinds: &[String]) -> Vec<bool> {
        let grammar = &spec.grammar;
        let mut is_read = vec![false; grammar.symbol_count()];
        for rule in spec.useful.rules() {
            let (info, symbols) = (spec.rule(rule), spec.symbols_in_scope(rule));
            for reference in info.action.iter().flat_map(|action| &action.references) {
                if let (ReferenceKind::Value, Target::Position(number @ 1..)) =
                    (reference.kind, reference.target)
                {
                    is_read[symbols[number as usize - 1].index()] = true;
                }
            }
            let has_default = info.action.is_none()
                && info.build.is_none()
                && kinds[grammar.left(rule).index()] != "()";
            if let Some(first) = symbols.first().filter(|_| has_default) {
                is_read[first.index()] = true;
            }
        }
        for symbol in (0..grammar.symbol_count()).rev().map(SymbolId::new) {
            if is_read[symbol.index()] || self.generic.contains_key(&symbol) {
                for rule in spec.useful.rules_of(grammar, symbol) {
                    operands(spec, rule).for_each(|part| is_read[part.index()] = true);
                }
            }
        }
        is_read
    }
}

/// The symbols whose values go into the one that `rule` builds.
fn operands(spec: &Spec, rule: RuleId) -> impl Iterator<Item = SymbolId> {
    let right = spec.grammar.right(rule);
    let positions = match &spec.rule(rule).build {
        None | Some(Build::Absent | Build::NoItems) => Vec::new(),
        Some(Build::Present | Build::FirstItem) => vec![0],
        Some(Build::NextItem) => vec![0, right.len() - 1],
        Some(Build::Tuple(positions)) => positions.clone(),
    };
    positions.into_iter().map(|position| right[position])
}

/// The rules of `symbol` whose value shows its type, each with that type.
fn built<'a>(
    spec: &'a Spec,
    symbol: SymbolId,
    kinds: &'a [String],
) -> impl Iterator<Item = (RuleId, String)> {
    spec.grammar.rules_of(symbol).iter().filter_map(move |&rule| {
        let mut parts = operands(spec, rule).map(|part| kinds[part.index()].clone());
        let kind = match spec.rule(rule).build.as_ref()? {
            Build::Absent | Build::NoItems | Build::NextItem => return None,
            Build::Present => format!("yy_rt::Option<{}>", parts.next()?),
            Build::FirstItem => format!("yy_rt::Vec<{}>", parts.next()?),
            Build::Tuple(_) => tuple(parts.filter(|kind| kind != "()").collect_vec()),
        };
        Some((rule, kind))
    })
}

/// `tag` with the type of each argument in place of the parameter that it is bound to.
fn substitute(tag: &str, bindings: &[(String, SymbolId)], kinds: &[String]) -> String {
    let tokens = Language::Rust.tokens(tag, 0).collect_vec();
    let text = |index: usize| tokens.get(index).map_or("", |token| token.text);
    let mut kind = String::new();
    for (index, token) in tokens.iter().enumerate() {
        // The `T` of `module::T` and that of `Trait<T = u8>` are not the parameter.
        let is_free = text(index.wrapping_sub(1)) != ":" && text(index + 1) != "=";
        let bound = bindings.iter().find(|(name, _)| name == token.text && is_free);
        kind.push_str(bound.map_or(token.text, |(_, argument)| &kinds[argument.index()]));
    }
    Lifetimes::default().value_type(&kind)
}

fn check_alternatives(spec: &Spec, group: SymbolId, kinds: &[String]) -> Result<(), Diagnostic> {
    let mut alternatives = built(spec, group, kinds).map(|(rule, kind)| (rule, plainly(&kind)));
    let Some((first, wanted)) = alternatives.next() else { return Ok(()) };
    let Some((other, kind)) = alternatives.find(|(_, kind)| !may_be_same(kind, &wanted)) else {
        return Ok(());
    };
    let message = format!("the alternatives of `{}` differ in type", spec.grammar.name(group));
    Err(Diagnostic::error(spec.rule(other).location.clone(), message)
        .here(format!("this gives `{kind}`"))
        .also(spec.rule(first).location.clone(), format!("this gives `{wanted}`"))
        .help("give the group a type and actions, as in `<T>( a { … } | b { … } )`"))
}
