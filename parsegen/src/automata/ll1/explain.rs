//! Reports the conflicts of an LL(1) table that `%expect` does not cover, with their causes and
//! remedies.

use shiftwork_common::{Collect, Diagnostic, Diagnostics, Location, PushAll, Severity, join_words};

use super::{Conflict, Reason, Table};
use crate::model::grammar::{ItemId, RuleId, SymbolId, TokenId, TokenSet};
use crate::reading::spec::{Place, Places, Spec, Uses};

/// Conflicts past this many are only counted.
const MOST_EXPLAINED: usize = 20;

/// Builds the table of `spec` and reports on its conflicts. With `is_strict`, those that `%expect`
/// does not announce are errors.
pub fn check(spec: &Spec, is_strict: bool, diagnostics: &mut Diagnostics) -> Table {
    let table = Table::new(spec);
    diagnostics.report(spec.require_implicit_end());
    let explainer = Explainer::new(spec, &table);
    table.cycles.iter().for_each(|cycle| diagnostics.push(explainer.left_recursion(cycle)));

    let count = table.conflict_count();
    let expected = spec.settings.expect.shift_reduce.as_ref();
    if expected.is_some_and(|expected| expected.value as usize == count) {
        return table;
    }
    let severity =
        if is_strict || expected.is_some() { Severity::Error } else { Severity::Warning };
    let others = table.conflicts.iter().filter(|it| it.reason != Reason::LeftRecursion);
    let mut found: Vec<Diagnostic> =
        others.clone().take(MOST_EXPLAINED).map(|it| explainer.conflict(it)).collect_vec();
    if let Some(last) = found.last_mut() {
        if let more @ 1.. = others.count().saturating_sub(MOST_EXPLAINED) {
            last.notes.push(format!("`parsegen show --what table --method ll1` has {more} more"));
        }
        if table.cycles.is_empty() {
            let advice = "help: to accept the grammar's conflicts as they are, write";
            last.notes.push(format!("{advice} `%expect {count}`"));
        }
    }
    found.into_iter().for_each(|found| diagnostics.push(Diagnostic { severity, ..found }));
    table
}

/// Puts the conflicts of a table into words.
#[derive(Debug)]
pub struct Explainer<'a> {
    spec: &'a Spec,
    table: &'a Table,
    /// The uses in the grammar of the table, in which repetitions recur on the right.
    uses: Uses<'a>,
    places: Places<'a>,
}

impl<'a> Explainer<'a> {
    /// `table` must be that of `spec`.
    pub fn new(spec: &'a Spec, table: &'a Table) -> Self {
        let rules_of = |symbol| table.rows.get(&symbol).into_iter().flatten().map(|it| it.rule);
        Self { spec, table, uses: Uses::new(&table.grammar, rules_of), places: Places::new(spec) }
    }

    /// Symbols that lead to the choice in `conflict`, then `•` and `token`.
    pub fn example(&self, conflict: &Conflict, token: TokenId) -> String {
        let grammar = &self.table.grammar;
        let mut words = vec![grammar.token_name(token), "•"];
        let mut symbol = grammar.left(conflict.rules[0]);
        let mut path = self.path(conflict, token).into_iter();
        while let Some(item) = path.next().or_else(|| self.uses.nearest(symbol)) {
            let rule = grammar.rule_of(item);
            let before = &grammar.right(rule)[..grammar.dot(item)];
            words.push_all(before.iter().rev().map(|&symbol| grammar.name(symbol)));
            symbol = grammar.left(rule);
        }
        words.reverse();
        words.join(" ")
    }

    /// One sentence on why the grammar is not LL(1), if it is not.
    pub fn summary(&self) -> Option<String> {
        let Some(cycle) = self.table.cycles.first() else {
            return self.table.conflicts.first().map(|conflict| {
                let [first, second] = conflict.rules.map(|rule| self.table.grammar.rule_text(rule));
                let (title, tokens) = (title(conflict), self.tokens(&conflict.tokens));
                format!("{title}: `{first}` and `{second}` both predict {tokens}")
            });
        };
        Some(format!("left recursion in {}", self.rules(cycle)))
    }

    fn tokens(&self, tokens: &TokenSet) -> String {
        let names: Vec<&str> =
            tokens.iter().map(|it| self.table.grammar.token_name(it)).collect_vec();
        join_words(&names, "and")
    }

    fn rules(&self, rules: &[RuleId]) -> String {
        let text = |&rule: &RuleId| format!("`{}`", self.table.grammar.rule_text(rule));
        join_words(&rules.iter().map(text).collect_vec(), "and")
    }

    fn words(&self, symbols: &[SymbolId], last: &str) -> String {
        let names = symbols.iter().map(|&symbol| self.table.grammar.name(symbol));
        let words: Vec<&str> =
            names.chain(Some(last).filter(|last| !last.is_empty())).collect_vec();
        if words.is_empty() { "%empty".into() } else { words.join(" ") }
    }

    /// The rule of the spec that `rule` is made from. The end of a repetition has none of its own.
    fn origin(&self, rule: RuleId) -> RuleId {
        let row = self.table.rows.get(&self.table.grammar.left(rule)).into_iter().flatten();
        let own = row.clone().filter(|alternative| alternative.rule == rule);
        own.chain(row).find_map(|alternative| alternative.origin).unwrap_or(rule)
    }

    fn location(&self, rule: RuleId) -> Location {
        self.place(rule, &[]).location
    }

    /// The place of `rule` where it is used by way of `path`.
    fn place(&self, rule: RuleId, path: &[ItemId]) -> Place {
        // The rules that the table adds only lead from a repetition to its own rest.
        let is_written = |item: &ItemId| item.index() < self.spec.grammar.item_count();
        let path: Vec<ItemId> = path.iter().copied().filter(is_written).collect_vec();
        let origin = self.origin(rule);
        self.places.along(origin, &self.spec.rule(origin).location, &path)
    }

    /// The items by way of which `token` follows the left side of `conflict`, if that is its cause.
    fn path(&self, conflict: &Conflict, token: TokenId) -> Vec<ItemId> {
        let left = self.table.grammar.left(conflict.rules[0]);
        match conflict.reason {
            Reason::FirstFollow => self.uses.path_to_follower(&self.table.sets, left, token),
            Reason::LeftRecursion | Reason::CommonPrefix => Vec::new(),
        }
    }

    fn left_recursion(&self, cycle: &[RuleId]) -> Diagnostic {
        let grammar = &self.table.grammar;
        let symbol = grammar.left(cycle[0]);
        let name = grammar.name(symbol);
        let mut error = Diagnostic::error(
            self.location(cycle[0]),
            format!("left recursion in `{name}`, which a top-down parser would expand for ever"),
        );
        let begins =
            |next: RuleId| format!("this can begin with `{}`", grammar.name(grammar.left(next)));
        error = error.here(begins(cycle[1 % cycle.len()]));
        for (index, &rule) in cycle.iter().enumerate().skip(1).take(MOST_EXPLAINED) {
            error = error.also(self.location(rule), begins(cycle[(index + 1) % cycle.len()]));
        }

        let rights = self.table.rows[&symbol].iter().map(|it| grammar.right(it.rule));
        let (tails, heads): (Vec<_>, Vec<_>) = rights.partition(|it| it.first() == Some(&symbol));
        if tails.is_empty() || tails.iter().any(|tail| tail.len() == 1) || heads.len() > 8 {
            return error.help("make the recursion follow a token, or use an LR method");
        }
        let rest = format!("{name}_rest");
        let heads: Vec<String> = heads.iter().map(|head| self.words(head, &rest)).collect_vec();
        let tails: Vec<String> =
            tails.iter().map(|tail| self.words(&tail[1..], &rest)).collect_vec();
        error.help(format!(
            "use an LR method, or write\n    {name}: {} ;\n    {rest}: {} | %empty ;",
            heads.join(" | "),
            tails.join(" | ")
        ))
    }

    fn conflict(&self, conflict: &Conflict) -> Diagnostic {
        let (grammar, [chosen, other]) = (&self.table.grammar, conflict.rules);
        let (name, tokens) = (grammar.name(grammar.left(chosen)), self.tokens(&conflict.tokens));
        let token = conflict.tokens.iter().next().unwrap_or(TokenId::END);
        let message = format!("{}: two rules of `{name}` predict {tokens}", title(conflict));
        let path = self.path(conflict, token);
        let [chosen_place, place] = [chosen, other].map(|rule| self.place(rule, &path));
        let warning = place
            .diagnostic(|at| {
                Diagnostic::warning(at, message)
                    .also(chosen_place.location, "the parser chooses this instead")
            })
            .note(format!("example: {}", self.example(conflict, token)));
        let token_name = grammar.token_name(token);
        if conflict.reason == Reason::CommonPrefix {
            let advice = self.factoring(conflict.rules);
            return warning.here(format!("this can begin with {token_name}")).help(advice);
        }
        let warning = warning.here(format!("this can be empty, with {token_name} after it"));
        let follower = path.last().map(|item| item.advanced()).map(|item| {
            format!("cause: {token_name} follows `{name}` by way of `{}`", grammar.item_text(item))
        });
        follower.into_iter().fold(warning, Diagnostic::note).help(format!(
            "rewrite the rules so that `{name}` is not empty before {token_name}, or use an LR method"
        ))
    }

    fn factoring(&self, rules: [RuleId; 2]) -> String {
        let [first, second] = rules.map(|rule| self.table.grammar.right(rule));
        let shared = first.iter().zip(second).take_while(|(this, that)| this == that).count();
        if shared == 0 || first == second {
            return "write both out until they begin with the same symbols, and factor those out"
                .into();
        }
        let name = self.table.grammar.name(self.table.grammar.left(rules[0]));
        format!(
            "factor the prefix out:\n    {name}: {} ;\n    {name}_rest: {} | {} ;",
            self.words(&first[..shared], &format!("{name}_rest")),
            self.words(&first[shared..], ""),
            self.words(&second[shared..], "")
        )
    }
}

fn title(conflict: &Conflict) -> &'static str {
    match conflict.reason {
        Reason::LeftRecursion => "left recursion",
        Reason::CommonPrefix => "common prefix",
        Reason::FirstFollow => "FIRST/FOLLOW clash",
    }
}
