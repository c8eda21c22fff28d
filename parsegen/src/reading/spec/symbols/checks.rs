//! The checks that need the whole symbol table: start symbols, undefined symbols, and tokens that
//! share a number.

use shiftwork_common::{Diagnostic, Fix, IndexMap, Location, Placement, PushAll, Severity};

use super::{Class, Dialect, Key, Record, Slot, SymbolTable, declarations, token_number};
use crate::reading::spec::repeated;
use crate::reading::syntax::ast::{Damage, Declaration, File, Number, Symbol};

/// Suggestions cost a pass over all names, so a file of nothing but typos gets only so many.
const MOST_SUGGESTIONS: usize = 50;

impl<'a> SymbolTable<'a> {
    /// The symbols of `%start`, or else the first left side that can be one, each with its place.
    pub fn starts(&mut self, file: &'a File, found: &mut Vec<Diagnostic>) -> Vec<(Slot, Location)> {
        let mut named: Vec<&Symbol> = Vec::new();
        for declaration in declarations(file) {
            if let Declaration::Start(symbols) = declaration {
                named.push_all(symbols);
            }
        }
        let is_declared = !named.is_empty();
        if !is_declared {
            let mut lefts = file.rules().filter(|it| it.parameters.is_empty()).map(|it| &it.left);
            let first = lefts.clone().next();
            let is_inline = |left| self.records[self.slots[&Key::of(left)].index()].info.is_inline;
            named.push_all(lefts.find(|left| !is_inline(left)).or(first));
        }
        let allows_tokens = self.dialect == Dialect::Bison && named.len() > 1;
        let (mut starts, mut places) = (Vec::new(), IndexMap::default());
        for symbol in named {
            let (slot, at) = (self.need(symbol, found), &symbol.location);
            let may_be_token = allows_tokens && self.can_be_scanned(slot);
            let record = self.record(slot);
            if record.class == Some(Class::Token) && !may_be_token {
                let message = format!("the start symbol `{}` is a token", record.name);
                // A token with rules has been reported.
                let error = Diagnostic::error(at.clone(), message).help("name a symbol with rules");
                found.push_all(is_declared.then_some(error));
            } else if record.info.is_inline {
                let message = format!("the start symbol `{}` cannot be `%inline`", record.name);
                found.push(Diagnostic::error(at.clone(), message).help("remove the `%inline`"));
            } else if let Some(&first) = places.get(&slot) {
                let twice = repeated(format!("the start symbol `{}`", record.name), at, first);
                found.push(Diagnostic { severity: Severity::Warning, ..twice });
            } else {
                places.insert(slot, at);
                starts.push((slot, at.clone()));
            }
        }
        starts
    }

    /// Reports undefined symbols, and tokens that share a number.
    pub fn check(&self, damage: &Damage, found: &mut Vec<Diagnostic>) {
        let is_sound = |record: &&Record| !damage.may_mention(&record.name);
        for (count, (slot, at)) in self.undeclared_precedences.iter().enumerate() {
            let Some(Record { name, .. }) = Some(&self.records[slot.index()]).filter(is_sound)
            else {
                continue;
            };
            let ranked = (self.records.iter().take_while(|_| count < MOST_SUGGESTIONS))
                .filter(|other| other.precedence.is_some());
            let message = format!("`{name}` is not declared, so it has no precedence");
            found.push(Diagnostic::warning(at.clone(), message).suggest(
                name,
                ranked.map(|other| other.name.as_str()),
                format!("give it a level with `%precedence {name}`"),
            ));
        }

        let undefined =
            self.records.iter().filter(|record| record.class.is_none()).filter(is_sound);
        for (count, Record { name, used, info, .. }) in undefined.enumerate() {
            let message = format!("`{name}` is not a token and has no rules");
            let diagnostic = match used {
                Some(used) => Diagnostic::error(used.clone(), message),
                None => Diagnostic::warning(info.location.clone(), message),
            };
            let defined = (self.records.iter())
                .take_while(|_| count < MOST_SUGGESTIONS)
                .filter(|record| record.class.is_some())
                .filter_map(|record| record.info.identifier.as_deref());
            let advice = format!("declare it with `%token {name}`, or write a rule `{name}: … ;`");
            let declaration = Fix::declare(format!("%token {name}"), Placement::Grammar);
            found.push(diagnostic.suggest(name, defined, advice).fix(declaration));
        }

        let mut owners = IndexMap::default();
        for record in self.classified.iter().map(|slot| &self.records[slot.index()]) {
            let Some(Number { value, location }) = token_number(&record.info) else { continue };
            let error = |other: &str| {
                let message = format!("`{}` has the number {value}, as {other} does", record.name);
                Diagnostic::error(location.clone(), message).help("give each token its own number")
            };
            match owners.insert(value, (&record.name, location.clone())) {
                Some((other, first)) => found.push(error(&format!("`{other}`")).also(first, "")),
                None if value == 0 => found.push(error("the end of input")),
                None => {}
            }
        }
    }
}
