//! Productions in; out, the edits that keep the live grammar equal to them.
//!
//! The parser has to take a combined symbol `N` as it would a token, so `N` gets a hidden rule
//! `N: <N>`, whose token no text can spell. That gives Fischer's nonterminal lookaheads, and brings
//! into the automaton the rules that only backspacing can reach.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use parsegen::live::{Conflict, Edit, LiveGrammar, Rule};

use crate::Result;
use crate::production::{Element, Production};
use crate::scanner::{Kind, Place, Symbol, is_class};

/// The token for a symbol that stands for itself, and is no keyword.
pub fn literal_token(text: &str) -> String {
    format!("{text:?}")
}

/// The token for a combined symbol.
pub fn combined_token(name: &str) -> String {
    if is_class(name) { name.into() } else { format!("<{name}>") }
}

/// The grammar's name for an identifier. `error` means something else to a live grammar.
pub fn grammar_name(identifier: &str) -> &str {
    if identifier == "error" { "error." } else { identifier }
}

/// A token or nonterminal, as a package would write it.
pub fn written(name: &str) -> String {
    match name.strip_prefix('"').and_then(|name| name.strip_suffix('"')) {
        Some(text) => format!("'{text}'"),
        None if name == "$end" => "end of input".into(),
        None => name.trim_end_matches('.').into(),
    }
}

#[derive(Default)]
pub struct Description {
    /// Each with its place in the order of insertion.
    productions: HashMap<Rule, (usize, Rc<Production>)>,
    insertions: usize,
    edits: Vec<Edit>,
    unchecked: Vec<Rc<Production>>,
    hidden: BTreeSet<Rc<str>>,
    nonterminals: HashSet<Rc<str>>,
    pub accumulators: HashSet<Rc<str>>,
    /// The quoted members that start with punctuation, by which the scanner joins characters.
    pub operators: BTreeSet<String>,
}

impl Description {
    pub fn get(&self, rule: &Rule) -> Option<&Rc<Production>> {
        self.productions.get(rule).map(|(_, production)| production)
    }

    /// In the order of insertion.
    pub fn productions(&self) -> Vec<&Production> {
        let mut productions: Vec<_> = self.productions.values().collect();
        productions.sort_by_key(|(order, _)| order);
        productions.into_iter().map(|(_, production)| &**production).collect()
    }

    /// Announces a left side, so that a quoted word of the same name is kept apart from it.
    pub fn announce(&mut self, left: &Symbol) {
        self.nonterminals.insert(left.text.clone());
    }

    fn rule(&self, production: &Production) -> Rule {
        let name = |member: &Symbol| {
            let text = member.content();
            // `'if'` is the keyword `if`, unless that name has another meaning.
            let is_keyword = Symbol::spelled(&text, member.place).kind == Kind::Identifier
                && !is_class(&text)
                && !self.nonterminals.contains(&*text);
            match member.kind == Kind::Identifier || is_keyword {
                true => grammar_name(&text).to_owned(),
                false => literal_token(&text),
            }
        };
        Rule::new(grammar_name(&production.left.text), production.members.iter().map(name))
    }

    /// A production that is there already only gets the new semantics.
    pub fn insert(&mut self, production: Production) -> Result<()> {
        let left = &production.left;
        if is_class(&left.text) {
            return Err(left
                .place
                .error(format!("`{}` comes from the scanner, and cannot have rules", left.text)));
        }
        let contents = production.members.iter().map(Symbol::content);
        let is_operator =
            |text: &String| Symbol::spelled(text, left.place).kind == Kind::Punctuation;
        self.operators.extend(contents.filter(is_operator));
        let rule = self.rule(&production);
        self.insertions += 1;
        let order = self.productions.get(&rule).map_or(self.insertions, |old| old.0);
        let production = Rc::new(production);
        self.unchecked.push(production.clone());
        if self.productions.insert(rule.clone(), (order, production)).is_none() {
            self.edits.push(Edit::Insert(rule));
        }
        Ok(())
    }

    /// Tells whether it was there.
    pub fn delete(&mut self, production: &Production) -> bool {
        let rule = self.rule(production);
        self.productions.remove(&rule).map(|_| self.edits.push(Edit::Delete(rule))).is_some()
    }

    pub fn clear(&mut self) {
        self.edits.extend(self.productions.drain().map(|(rule, _)| Edit::Delete(rule)));
    }

    /// Edits `grammar`, and gives a warning for each new conflict. `stacked` are the nonterminals
    /// that the parser will read again.
    pub fn reorganize(
        &mut self,
        grammar: &mut LiveGrammar,
        stacked: impl Iterator<Item = Rc<str>>,
        place: Place,
    ) -> Result<Vec<String>> {
        let all = || self.productions.values().map(|(_, production)| production);
        self.nonterminals = all().map(|it| it.left.text.clone()).collect();
        let generations = all().flat_map(|it| &it.generations);
        self.accumulators =
            generations.filter_map(|it| Some(it.accumulator.clone()?.text)).collect();
        let combined = all().flat_map(|it| it.elements()).filter_map(|element| match element {
            Element::Open(name) if !is_class(&name.text) => Some(name.text.clone()),
            _ => None,
        });
        let hidden: BTreeSet<_> = combined.chain(stacked).collect();
        let rule = |name: &Rc<str>| Rule::new(grammar_name(name), [combined_token(name)]);
        self.edits.extend(self.hidden.difference(&hidden).map(rule).map(Edit::Delete));
        self.edits.extend(hidden.difference(&self.hidden).map(rule).map(Edit::Insert));
        self.hidden = hidden;

        for production in std::mem::take(&mut self.unchecked) {
            self.check(&production)?;
        }
        let report =
            grammar.apply(self.edits.drain(..)).map_err(|it| place.error(it.to_string()))?;
        // No text between two packages is no source text, even if the user's may be empty too.
        let is_meant = |conflict: &&Conflict| {
            let first = &conflict.rules()[0];
            !conflict.shifts() && first.left() == "SOURCE_TEXT" && first.right().len() == 0
        };
        let conflicts = report.new_conflicts().iter().filter(|it| !is_meant(it));
        Ok(conflicts.map(|conflict| self.warning(conflict)).collect())
    }

    /// Holds the names among the elements against the members.
    fn check(&self, production: &Production) -> Result<()> {
        for element in production.elements() {
            let Element::Name(Symbol { text, place, .. }, count) = element else { continue };
            let found = production.positions(text).count();
            let problem = match count {
                _ if found == 0 && self.accumulators.contains(text) => continue,
                Some(count) if *count > found => {
                    format!("`{text}` is a member {found} times, not {count}")
                }
                _ if found == 0 && (is_class(text) || self.nonterminals.contains(text)) => {
                    format!(
                        "`{text}` is not a member of this production; quote it to write the word"
                    )
                }
                _ => continue,
            };
            return Err(place.error(problem));
        }
        Ok(())
    }

    fn warning(&self, conflict: &Conflict) -> String {
        let reduce = |rule| {
            format!("reduces `{}`", self.get(rule).map_or(rule.to_string(), |it| it.syntax()))
        };
        let mut actions = conflict
            .shifts()
            .then(|| "shifts".into())
            .into_iter()
            .chain(conflict.rules().iter().map(reduce));
        let (token, chosen) = (written(conflict.token()), actions.next().unwrap_or_default());
        let others: Vec<String> = actions.collect();
        format!(
            "warning: conflict on {token}: the parser {chosen}, and never {}\n",
            others.join(" or ")
        )
    }
}
