//! Writes chosen nonterminals out where they are used, as Menhir's `%inline` does.
//!
//! With `op: '+' | '-'` written out, `e: e op e` becomes `e: e '+' e | e '-' e`. Each new rule lists
//! the written rules that it is made of, so that their actions can still be run.

use shiftwork_common::{Collect, Diagnostic, Location, PushAll};

use super::places::contains;
use super::{Helper, Limits, MidRule, Piece, RuleInfo, Spec, Target, rules};
use crate::model::analysis;
use crate::model::grammar::{Grammar, RuleId, SymbolId};

/// A grammar after inlining. It has the written one's symbols, and none of its useless rules.
pub(crate) struct Inlined {
    pub grammar: Grammar,
    /// By rule.
    variants: Vec<Variant>,
}

/// One way to write a rule out.
#[derive(Clone, Default)]
struct Variant {
    /// Each symbol as its written rule and its position in that.
    right: Vec<(RuleId, usize)>,
    /// The same for the place at which each is shown. For a symbol of something that is written
    /// out, that is where it is used.
    shown: Vec<(RuleId, usize)>,
    pieces: Vec<Piece>,
    /// The written rule whose `%prec` holds: the outermost, and of two neighbours the later.
    ranked_by: Option<RuleId>,
    /// The last token, not counting those of a [`Helper::Choice`].
    last_token: Option<SymbolId>,
}

/// Writes out the symbols for which `chosen` holds. Of a helper's rules, only those of lists and
/// instances get a precedence without `%prec`.
pub(crate) fn inline(spec: &Spec, chosen: &[bool], limits: Limits) -> Result<Inlined, Diagnostic> {
    let written = &spec.grammar;
    let mut inliner = Inliner::new(spec, chosen, limits);
    let mut stays: Vec<bool> = chosen.iter().map(|is_chosen| !is_chosen).collect_vec();
    for rule in spec.useful.rules() {
        for (symbol, is_inlined) in written.right(rule).iter().zip(&inliner.places[rule.index()]) {
            stays[symbol.index()] |= !is_inlined;
        }
    }
    let (order, mut cycles) = inliner.order(chosen);
    cycles.pop().map_or(Ok(()), Err)?;
    for symbol in order {
        for rule in spec.useful.rules_of(written, symbol) {
            let variants = inliner.variants_of(rule)?;
            inliner.variants[symbol.index()].extend(variants);
        }
    }

    let mut inlined = Inlined { grammar: written.without_rules(), variants: Vec::new() };
    for rule in spec.useful.rules().filter(|&rule| stays[written.left(rule).index()]) {
        for variant in inliner.variants_of(rule)? {
            let right: Vec<SymbolId> =
                variant.right.iter().map(|&(rule, at)| written.right(rule)[at]).collect_vec();
            if written.is_start_rule(rule) {
                inlined.grammar.add_start(right[0]);
            } else {
                let precedence = precedence(spec, rule, &variant, &right);
                inlined.grammar.add_rule(written.left(rule), &right, precedence);
            }
            inlined.variants.push(variant);
        }
    }
    Ok(inlined)
}

/// By symbol: whether it is declared `%inline`.
pub(crate) fn declared(spec: &Spec) -> Vec<bool> {
    spec.grammar.symbols().map(|symbol| spec.symbol(symbol).is_inline).collect_vec()
}

/// The errors for `%inline` symbols that cannot be written out, because they lead to themselves.
pub(super) fn recursion(spec: &Spec) -> Vec<Diagnostic> {
    let declared = declared(spec);
    let mut errors = Inliner::new(spec, &declared, Limits::default()).order(&declared).1;
    let inlined = spec.grammar.rules().filter(|&rule| declared[spec.grammar.left(rule).index()]);
    errors.push_all(inlined.filter_map(|rule| glr_part(spec, rule)).map(|location| {
        let message = "a rule that is inlined cannot have `%dprec`, `%merge` or a predicate";
        Diagnostic::error(location.clone(), message).help("remove its symbol from `%inline`")
    }));
    errors
}

/// By rule and position: whether the symbol there is written out. One stays if a mid-rule action
/// must find it, or a symbol before it, on the stack.
fn places(spec: &Spec, chosen: &[bool]) -> Vec<Vec<bool>> {
    let grammar = &spec.grammar;
    let of_rule =
        |rule| grammar.right(rule).iter().map(|symbol| chosen[symbol.index()]).collect_vec();
    let mut places: Vec<Vec<bool>> = grammar.rules().map(of_rule).collect_vec();
    for info in spec.useful.rules().map(|rule| spec.rule(rule)) {
        let Some((MidRule { holder, preceding }, action)) = info.mid_rule.zip(info.action.as_ref())
        else {
            continue;
        };
        let positions = action.references.iter().filter_map(|reference| match reference.target {
            Target::Position(number) => Some(number.max(1) as usize - 1),
            Target::Result => None,
        });
        places[holder.index()][positions.min().unwrap_or(preceding)..preceding].fill(false);
    }
    places
}

/// The tokens of a [`Helper::Choice`] count only if the rule has no precedence without them, so that
/// writing one out never takes a precedence away.
fn precedence(
    spec: &Spec,
    rule: RuleId,
    variant: &Variant,
    right: &[SymbolId],
) -> Option<SymbolId> {
    let grammar = &spec.grammar;
    if let Some(ranked_by) = variant.ranked_by {
        return grammar.precedence_symbol(ranked_by);
    } else if !rules::takes_default_precedence(spec.symbol(grammar.left(rule)), &spec.settings) {
        return None;
    }
    let is_ranked = |&token: &SymbolId| grammar.precedence(token).is_some();
    let in_choices = (variant.right.iter().zip(right))
        .filter(|((rule, _), _)| is_choice(spec, grammar.left(*rule)))
        .map(|(_, &symbol)| symbol);
    let of_choice = || in_choices.rev().find(is_ranked);
    variant.last_token.filter(is_ranked).or_else(of_choice).or(grammar.last_terminal(right))
}

pub(crate) fn is_choice(spec: &Spec, symbol: SymbolId) -> bool {
    let has_glr_part = |&rule: &RuleId| glr_part(spec, rule).is_some();
    spec.symbol(symbol).helper == Some(Helper::Choice)
        && !spec.grammar.rules_of(symbol).iter().any(has_glr_part)
}

/// The `%dprec`, `%merge` or predicate of `rule`. These need the rule to be reduced on its own.
fn glr_part(spec: &Spec, rule: RuleId) -> Option<&Location> {
    let info = spec.rule(rule);
    let precedence = info.dynamic_precedence.as_ref().map(|number| &number.location);
    precedence.or(info.merge.as_ref()).or(spec.predicate(rule).map(|action| &action.code))
}

struct Inliner<'a> {
    spec: &'a Spec,
    places: Vec<Vec<bool>>,
    /// By symbol, once it has had its turn.
    variants: Vec<Vec<Variant>>,
    limits: Limits,
    budget: usize,
}

impl<'a> Inliner<'a> {
    fn new(spec: &'a Spec, chosen: &[bool], limits: Limits) -> Self {
        let variants = vec![Vec::new(); spec.grammar.symbol_count()];
        Self { spec, places: places(spec, chosen), variants, limits, budget: limits.expansion }
    }

    /// The symbols that are written out in the rules of `symbol`, each with its place.
    fn uses(&self, symbol: SymbolId) -> impl Iterator<Item = (SymbolId, &Location)> {
        self.spec.useful.rules_of(&self.spec.grammar, symbol).flat_map(|rule| {
            let right = self.spec.grammar.right(rule).iter().copied();
            let parts = right.zip(&self.spec.rule(rule).symbol_locations);
            parts.zip(&self.places[rule.index()]).filter(|it| *it.1).map(|it| it.0)
        })
    }

    /// The chosen symbols, each after those that it uses, and an error for each that uses itself.
    fn order(&self, chosen: &[bool]) -> (Vec<SymbolId>, Vec<Diagnostic>) {
        let (mut is_seen, mut is_open) = (vec![false; chosen.len()], vec![false; chosen.len()]);
        let (mut order, mut path, mut cycles) = (Vec::new(), Vec::new(), Vec::new());
        for root in self.spec.grammar.symbols().filter(|symbol| chosen[symbol.index()]) {
            let mut next = Some(root);
            loop {
                if let Some(symbol) = next.filter(|symbol| !is_seen[symbol.index()]) {
                    (is_seen[symbol.index()], is_open[symbol.index()]) = (true, true);
                    path.push((symbol, self.uses(symbol)));
                }
                let Some((symbol, uses)) = path.last_mut() else { break };
                let used = uses.next();
                next = used.map(|(used, _)| used);
                match used {
                    Some((used, at)) if is_open[used.index()] => {
                        is_open[used.index()] = false;
                        cycles.push(self.cycle(used, at));
                    }
                    Some(_) => {}
                    None => {
                        is_open[symbol.index()] = false;
                        order.push(*symbol);
                        path.pop();
                    }
                }
            }
        }
        (order, cycles)
    }

    fn cycle(&self, symbol: SymbolId, at: &Location) -> Diagnostic {
        let name = self.spec.grammar.name(symbol);
        Diagnostic::error(at.clone(), format!("`{name}` is recursive, so it cannot be `%inline`"))
            .here("writing it out leads back to it here")
            .help("remove `%inline` from it, or from a rule on the way")
    }

    /// Every choice of one variant for each symbol of `rule` that is written out.
    fn variants_of(&mut self, rule: RuleId) -> Result<Vec<Variant>, Diagnostic> {
        let (spec, places) = (self.spec, &self.places[rule.index()]);
        let right = spec.grammar.right(rule);
        let (mut variants, mut choices) = (Vec::new(), vec![0; right.len()]);
        loop {
            let mut variant = Variant::default();
            for (position, &symbol) in right.iter().enumerate() {
                if !places[position] {
                    variant.right.push((rule, position));
                    variant.shown.push((rule, position));
                    variant.pieces.push(Piece::Symbol);
                    variant.last_token =
                        spec.grammar.last_terminal(&[symbol]).or(variant.last_token);
                    continue;
                }
                let part = &self.variants[symbol.index()][choices[position]];
                if variant.pieces.len() > self.budget {
                    break;
                }
                variant.right.extend(&part.right);
                let place = |(rule, at): (RuleId, usize)| &spec.rule(rule).symbol_locations[at];
                let used = (rule, position);
                let shown = |&own| if contains(place(used), place(own)) { own } else { used };
                variant.shown.push_all(part.shown.iter().map(shown));
                variant.pieces.extend(&part.pieces);
                variant.ranked_by = part.ranked_by.or(variant.ranked_by);
                let last_token = part.last_token.filter(|_| !is_choice(spec, symbol));
                variant.last_token = last_token.or(variant.last_token);
            }
            variant.pieces.push(Piece::Rule(rule));
            if spec.rule(rule).precedence_location.is_some() {
                variant.ranked_by = Some(rule);
            }
            if places.contains(&true) {
                let refusal = || {
                    let advice = "inline fewer of its symbols, or split it";
                    self.limits.exceeded(&spec.rule(rule).location, advice)
                };
                self.budget = self.budget.checked_sub(variant.size(spec)).ok_or_else(refusal)?;
            }
            variants.push(variant);

            let has_more = |&at: &usize| {
                places[at] && choices[at] + 1 < self.variants[right[at].index()].len()
            };
            let Some(position) = (0..right.len()).rfind(has_more) else { return Ok(variants) };
            choices[position] += 1;
            choices[position + 1..].fill(0);
        }
    }
}

impl Variant {
    /// The length of the names of its symbols, and of the left sides that it is made of.
    fn size(&self, Spec { grammar, .. }: &Spec) -> usize {
        let symbols = self.right.iter().map(|&(rule, at)| grammar.right(rule)[at]);
        let lefts = self.pieces.iter().filter_map(|piece| Some(grammar.left(piece.rule()?)));
        symbols.chain(lefts).map(|symbol| grammar.name(symbol).len() + 1).sum()
    }
}

impl Inlined {
    /// The spec of this grammar, which keeps the `written` one for its actions.
    pub fn into_spec(self, written: Spec) -> Spec {
        let Self { grammar, variants } = self;
        let describe = |Variant { shown, pieces, ranked_by, .. }: Variant| {
            let own = pieces.last().and_then(|piece| piece.rule()).expect("a rule ends its pieces");
            let place =
                |&(rule, at): &(RuleId, usize)| written.rule(rule).symbol_locations[at].clone();
            let RuleInfo { location, left_location, expect, dynamic_precedence, merge, .. } =
                written.rule(own);
            RuleInfo {
                symbol_locations: shown.iter().map(place).collect_vec(),
                precedence_location: ranked_by
                    .and_then(|rule| written.rule(rule).precedence_location.clone()),
                expect: expect.clone(),
                dynamic_precedence: dynamic_precedence.clone(),
                merge: merge.clone(),
                pieces,
                ..rules::blank_info(location, left_location)
            }
        };
        let mut infos: Vec<RuleInfo> = variants.into_iter().map(describe).collect_vec();
        for holder in grammar.rules() {
            for (preceding, &symbol) in grammar.right(holder).iter().enumerate() {
                if written.symbol(symbol).is_mid_rule {
                    let own = grammar.rules_of(symbol)[0];
                    infos[own.index()].mid_rule.get_or_insert(MidRule { holder, preceding });
                }
            }
        }
        let useful = analysis::useful(&grammar);
        rules::number(&grammar, &useful, &mut infos);
        let same = written.clone();
        Spec { grammar, useful, rules: infos, written: Some(Box::new(written)), ..same }
    }
}
