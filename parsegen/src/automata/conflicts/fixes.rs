//! Turns the advice on a group of conflicts into declarations that an editor can add.
//!
//! A shift/reduce conflict is settled once both the rule and the token have a precedence. The
//! parser shifts if the token has the higher level, and reduces if the rule has. On one level,
//! `%right` shifts and `%left` reduces.

use shiftwork_common::{Change, Fix, Location, Placement};

use super::advice::{end_marker, rule_to_rank, unranked};
use super::groups::Group;
use super::{Cause, ConflictKind};
use crate::model::grammar::SymbolId;
use crate::reading::spec::Spec;

/// The fixes that settle `group` by precedence. Like the advice, they are offered only where the
/// grammar may be ambiguous.
pub(super) fn by_precedence(spec: &Spec, group: &Group<'_>) -> Vec<Fix> {
    let may_be_ambiguous = matches!(group.shown.cause, Cause::Ambiguous | Cause::Unknown);
    let applies = may_be_ambiguous && group.shown.kind == ConflictKind::ShiftReduce;
    applies.then(|| fixes(spec, group)).flatten().unwrap_or_default()
}

fn fixes(spec: &Spec, group: &Group<'_>) -> Option<Vec<Fix>> {
    let grammar = &spec.grammar;
    let tokens: Vec<SymbolId> = group.tokens.iter().map(|&token| grammar.symbol(token)).collect();
    // A rule takes its level from a token. One that has no token gets a `%prec` with a new one.
    let (mut of_rules, mut markers, mut marking) = (Vec::new(), Vec::new(), Vec::new());
    for &rule in group.rules.iter() {
        let rule = rule_to_rank(spec, rule).filter(|&it| spec.rule(it).mid_rule.is_none())?;
        if let Some(symbol) = grammar.precedence_symbol(rule) {
            of_rules.push(symbol);
            continue;
        }
        let (marker, place) = (end_marker(grammar, rule), &spec.rule(rule).location);
        let end = place.source.at(place.range.end..place.range.end);
        let change = Change::Replace(end, format!(" %prec {marker}"));
        marking.extend((!marking.contains(&change)).then_some(change));
        markers.extend((!markers.contains(&marker)).then_some(marker));
    }
    let side = |symbols: &[SymbolId], markers: &[String]| {
        let names = unranked(grammar, symbols.iter().copied());
        let names = names.into_iter().chain(markers.iter().map(String::as_str));
        Side {
            names: Vec::from_iter(names).join(" "),
            lowest: levels(spec, symbols).min_by_key(|it| it.0).map(|it| it.1),
        }
    };
    let all = Vec::from_iter(grammar.symbols());
    let tightest = levels(spec, &all).max_by_key(|it| it.0);
    let tightest = tightest.map_or(Placement::Grammar, |(_, place)| Placement::Below(place));
    let fix = |effect: &str, lines: Vec<(String, Placement)>| {
        let quoted: Vec<String> = lines.iter().map(|(line, _)| format!("`{line}`")).collect();
        let declarations = lines.into_iter().map(|(line, place)| Change::Declare(line, place));
        let title = format!("{effect}: add {}", quoted.join(" and "));
        (!quoted.is_empty())
            .then(|| Fix { title, changes: declarations.chain(marking.clone()).collect() })
    };

    if group.is_operators || of_rules.iter().any(|symbol| tokens.contains(symbol)) {
        let Side { names, .. } = side(&[tokens, of_rules].concat(), &markers);
        let line = |directive| {
            (!names.is_empty()).then(|| (format!("{directive} {names}"), tightest.clone()))
        };
        let left = fix("Group to the left", Vec::from_iter(line("%left")))?;
        return Some(vec![left, fix("Group to the right", Vec::from_iter(line("%right")))?]);
    }
    let (rules, tokens) = (side(&of_rules, &markers), side(&tokens, &[]));
    let order = |lower: &Side, higher: &Side| {
        let above = higher.lowest.clone().map_or_else(|| tightest.clone(), Placement::Above);
        let lines = [(lower, above), (higher, tightest.clone())].into_iter();
        let lines = lines.filter(|(side, _)| !side.names.is_empty());
        lines.map(|(side, place)| (format!("%precedence {}", side.names), place)).collect()
    };
    Some(vec![fix("Shift", order(&rules, &tokens))?, fix("Reduce", order(&tokens, &rules))?])
}

/// The rules of a group, or its tokens.
struct Side {
    /// The tokens that still need a level, with spaces between them.
    names: String,
    /// Where the lowest level of the others is declared.
    lowest: Option<Location>,
}

/// The level of each of `symbols` that has one, and where that is declared.
fn levels(spec: &Spec, symbols: &[SymbolId]) -> impl Iterator<Item = (u32, Location)> {
    symbols.iter().filter_map(|&symbol| {
        let place = spec.symbol(symbol).precedence_location.clone()?;
        Some((spec.grammar.precedence(symbol)?.level, place))
    })
}
