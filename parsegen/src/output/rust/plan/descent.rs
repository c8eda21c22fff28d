//! Plans the functions of a recursive-descent parser from an LL(1) table. Each nonterminal gets a
//! function, which chooses one of its rules by the next token.

use shiftwork_common::rust::{Variant, identifiers};
use shiftwork_common::sort::sort_by_key;
use shiftwork_common::{Collect, IndexMap};

use crate::automata::ll1::{Alternative, Table, plain_name};
use crate::model::grammar::{SymbolId, TokenId, TokenSet};
use crate::model::numbering::Numbering;

/// The function that parses one nonterminal.
pub struct Function {
    pub symbol: SymbolId,
    pub name: String,
    pub body: Body,
}

/// How a function chooses its rule. Tokens are given by their numbers.
pub enum Body {
    /// There is one rule, so no lookahead is needed. A mid-rule action then runs before the next
    /// token is scanned, as it does in an LR parser.
    Only(Rule),
    Choice {
        /// The rules, each with the tokens that choose it.
        rules: Vec<(Vec<u32>, Rule)>,
        /// All of those tokens.
        expected: Vec<u32>,
        /// The rule that can be empty. It is taken on any other token, and if that token is wrong,
        /// the caller finds out.
        fallback: Option<Rule>,
    },
}

/// The code for one rule.
pub struct Rule {
    /// The rule as the grammar has it, for a comment.
    pub text: String,
    pub steps: Vec<Step>,
    pub ending: Ending,
}

/// How one symbol of a rule is parsed.
pub enum Step {
    Expect(u32),
    Call(String),
    /// The symbol is `error`, which never matches.
    Fail,
}

/// What follows the steps of a rule. Rules are given by their indexes.
pub enum Ending {
    /// The rule only ends a repetition, and has nothing to reduce.
    Return,
    Reduce(usize),
    /// Reduces the rule, and goes on with the function for the rest of the repetition.
    Repeat(usize, String),
    /// Calls the function for the last symbol, and then reduces the rule.
    CallAndReduce(String, usize),
}

/// Plans all functions, in the order of the grammar's rules.
pub(super) fn functions(table: &Table) -> Vec<Function> {
    let planner = Planner { table, names: function_names(table) };
    let mut rows = table.rows.iter().collect_vec();
    sort_by_key(&mut rows, |(_, row)| row[0].number);
    let function = |&(symbol, ref row): &(SymbolId, Vec<Alternative>)| Function {
        symbol,
        name: planner.names[&symbol].clone(),
        body: planner.body(row),
    };
    rows.into_iter().map(function).collect_vec()
}

fn function_names(table: &Table) -> IndexMap<SymbolId, String> {
    let wanted = |&symbol: &SymbolId| format!("parse_{}", plain_name(table.grammar.name(symbol)));
    let wanted: Vec<String> = table.rows.keys().map(wanted).collect_vec();
    // Unlike a name of the spec, a built-in one is numbered if it is taken.
    let variants = wanted.iter().map(|name| Variant::BuiltIn(name, name)).collect_vec();
    table.rows.keys().copied().zip(identifiers(&variants)).collect()
}

/// The numbers of those of `tokens` that a scanner can give.
fn scanned(tokens: &TokenSet) -> Vec<u32> {
    let real = tokens.iter().filter(|token| ![TokenId::END, TokenId::ERROR].contains(token));
    real.map(Numbering::of_token).collect_vec()
}

struct Planner<'a> {
    table: &'a Table,
    names: IndexMap<SymbolId, String>,
}

impl Planner<'_> {
    fn body(&self, row: &[Alternative]) -> Body {
        if let [only] = row {
            return Body::Only(self.rule(only));
        }
        let fallback = row.iter().find(|alternative| alternative.is_nullable);
        let (mut rules, mut expected) = (Vec::new(), TokenSet::new());
        for alternative in row.iter().filter(|it| fallback.is_none_or(|last| last.rule != it.rule))
        {
            expected.union_with(&alternative.chosen);
            rules.push((scanned(&alternative.chosen), self.rule(alternative)));
        }
        let fallback = fallback.map(|alternative| self.rule(alternative));
        Body::Choice { rules, expected: scanned(&expected), fallback }
    }

    fn rule(&self, alternative: &Alternative) -> Rule {
        let (grammar, mut symbols) = (&self.table.grammar, self.table.own_symbols(alternative));
        let last = symbols.last().and_then(|last| self.names.get(last));
        let ending = match (alternative.origin.map(|rule| rule.index()), alternative.rest, last) {
            (None, ..) => Ending::Return,
            (Some(rule), Some(rest), _) => Ending::Repeat(rule, self.names[&rest].clone()),
            (Some(rule), None, Some(last)) => {
                symbols = &symbols[..symbols.len() - 1];
                Ending::CallAndReduce(last.clone(), rule)
            }
            (Some(rule), None, None) => Ending::Reduce(rule),
        };
        let step = |symbol: &SymbolId| match grammar.token(*symbol) {
            Some(TokenId::ERROR) => Step::Fail,
            Some(token) => Step::Expect(Numbering::of_token(token)),
            None => Step::Call(self.names[symbol].clone()),
        };
        let steps = symbols.iter().map(step).collect_vec();
        Rule { text: grammar.rule_text(alternative.rule), steps, ending }
    }
}
