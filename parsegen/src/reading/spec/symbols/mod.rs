//! The symbol table. It gathers what the declarations and rules say of each symbol into one record,
//! and reports where they contradict each other.
//!
//! A symbol can be used before the declaration that makes it a token or gives it an alias, so ids
//! are handed out only at the end. Until then a symbol is known by its [`Slot`].

mod checks;
mod handlers;
mod notation;

use rustc_hash::FxHashMap;
use shiftwork_common::literal::Literal;
use shiftwork_common::sort::sort_by_key;
use shiftwork_common::{Diagnostic, Location, Severity, id_type};

use super::line_markers::LineMarkers;
use super::{SymbolInfo, repeated};
use crate::model::grammar::{Grammar, Precedence, SymbolId};
use crate::reading::syntax::ast::{
    Action, Damage, Declaration, DeclaredSymbol, Entry, File, Modifier, Number, Part, Rules,
    Symbol, SymbolClass, Term,
};
pub(super) use notation::Bindings;

id_type! {
    /// A symbol's place in the table. The predefined ones are at their [`SymbolId`].
    pub(super) struct Slot;
}

const END: Slot = Slot::new(SymbolId::END.index());
pub(super) const ERROR: Slot = Slot::new(SymbolId::ERROR.index());
const PREDEFINED: usize = 3;

/// Whose rules hold where Rust output and Bison differ.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// Tokens are in the order in which they become tokens. Generated `Kind`s have this order.
    Own,
    /// Tokens are in the order of [`Record::place_in_bison`], and may be among several start symbols.
    Bison,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Identifier(&'a str),
    Literal(&'a Literal),
}

impl<'a> Key<'a> {
    fn of(symbol: &'a Symbol) -> Self {
        symbol
            .literal
            .as_ref()
            .map_or_else(|| Self::Identifier(symbol.location.text()), Self::Literal)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Token,
    Nonterminal,
}

struct Record {
    name: String,
    class: Option<Class>,
    precedence: Option<Precedence>,
    /// Where `%token` or `%nterm` names it.
    declared: Option<Location>,
    /// The offset of its name in its first `%token` or `%nterm`, or else of the first mention of it.
    name_offset: usize,
    /// The offset of the first mention of its alias.
    alias_offset: Option<usize>,
    /// Where a rule or `%start` first needs it.
    used: Option<Location>,
    has_rules: bool,
    bindings: Vec<(String, Slot)>,
    info: SymbolInfo,
}

impl Record {
    /// The offset by which Bison sorts a token. After `%left A B` and `%token A`, `B` comes first.
    /// An alias is a symbol of its own to Bison, so `%left "a" B` and `%token A "a"` put `A` first.
    fn place_in_bison(&self) -> usize {
        self.alias_offset.map_or(self.name_offset, |alias| alias.min(self.name_offset))
    }
}

pub(super) struct SymbolTable<'a> {
    dialect: Dialect,
    records: Vec<Record>,
    slots: FxHashMap<Key<'a>, Slot>,
    /// The symbols whose class is known, in the order that it became known.
    classified: Vec<Slot>,
    /// The tokens that `%prec` names although nothing declares them.
    undeclared_precedences: Vec<(Slot, Location)>,
}

fn declarations(file: &File) -> impl Iterator<Item = &Declaration> {
    file.entries.iter().filter_map(|entry| match entry {
        Entry::Declaration(_, declaration) => Some(declaration),
        Entry::Rules(_) => None,
    })
}

impl<'a> SymbolTable<'a> {
    /// Enters every symbol of `file`.
    pub fn declare(file: &'a File, dialect: Dialect, found: &mut Vec<Diagnostic>) -> Self {
        let mut table = Self {
            dialect,
            records: Vec::new(),
            slots: FxHashMap::default(),
            classified: Vec::new(),
            undeclared_precedences: Vec::new(),
        };
        let predefined = Grammar::new();
        for symbol in predefined.symbols() {
            let slot = table.add(predefined.name(symbol).to_owned(), &file.separator);
            let is_token = predefined.is_terminal(symbol);
            table.record(slot).class =
                Some(if is_token { Class::Token } else { Class::Nonterminal });
        }
        table.record(ERROR).info.identifier = Some("error".to_owned());
        for (name, slot) in [("YYEOF", END), ("error", ERROR), ("YYerror", ERROR)] {
            table.slots.insert(Key::Identifier(name), slot);
        }

        for declaration in declarations(file) {
            if let Declaration::Symbols(SymbolClass::Token | SymbolClass::Precedence(_), list) =
                declaration
            {
                list.iter().for_each(|declared| table.join_spellings(declared, found));
            }
        }
        let mut level = 0;
        for entry in &file.entries {
            match entry {
                Entry::Declaration(_, Declaration::Symbols(class, list)) => {
                    level += u32::from(matches!(class, SymbolClass::Precedence(_)));
                    for declared in list {
                        table.apply(*class, declared, level, found);
                    }
                }
                Entry::Declaration(..) => {}
                Entry::Rules(rules) => table.enter_rules(rules, &file.damage, found),
            }
        }
        table.mark_inline(file, found);
        table
    }

    fn record(&mut self, slot: Slot) -> &mut Record {
        &mut self.records[slot.index()]
    }

    fn add(&mut self, name: String, location: &Location) -> Slot {
        let info = SymbolInfo {
            location: location.clone(),
            identifier: None,
            literal: None,
            alias: None,
            string_location: None,
            alias_is_translatable: false,
            is_spelled_as_literal: false,
            tag: None,
            number: None,
            precedence_location: None,
            destructor: None,
            printer: None,
            placeholder: None,
            is_mid_rule: false,
            is_inline: false,
            helper: None,
            bindings: Vec::new(),
        };
        self.records.push(Record {
            name,
            class: None,
            precedence: None,
            declared: None,
            name_offset: location.range.start,
            alias_offset: None,
            used: None,
            has_rules: false,
            bindings: Vec::new(),
            info,
        });
        Slot::new(self.records.len() - 1)
    }

    /// The slot of `symbol`, which is made if this is its first mention.
    pub fn slot(&mut self, symbol: &'a Symbol) -> Slot {
        if let Some(&slot) = self.slots.get(&Key::of(symbol)) {
            // Aliases are entered first, so mentions do not come in the order of the file.
            let (record, offset) = (self.record(slot), symbol.location.range.start);
            if symbol.literal.is_some() && symbol.literal == record.info.alias {
                record.alias_offset = record.alias_offset.min(Some(offset));
            } else if record.declared.is_none() {
                record.name_offset = record.name_offset.min(offset);
            }
            return slot;
        }
        let identifier = symbol.literal.is_none().then(|| symbol.location.text().to_owned());
        let name = symbol.literal.as_ref().map(Literal::to_string).or(identifier.clone());
        let slot = self.add(name.unwrap_or_default(), &symbol.location);
        self.record(slot).info.identifier = identifier;
        self.record(slot).info.literal.clone_from(&symbol.literal);
        let is_string = symbol.literal.as_ref().is_some_and(|literal| !literal.is_character);
        self.record(slot).info.string_location = is_string.then(|| symbol.location.clone());
        self.slots.insert(Key::of(symbol), slot);
        slot
    }

    /// Like [`slot`](Self::slot), but knows that some spellings can only be tokens.
    fn mention(&mut self, symbol: &'a Symbol, found: &mut Vec<Diagnostic>) -> Slot {
        let slot = self.slot(symbol);
        if symbol.literal.is_some() || symbol.location.text() == "YYUNDEF" {
            self.classify(slot, Class::Token, &symbol.location, found);
        }
        slot
    }

    /// The slot of a symbol that must be defined.
    pub fn need(&mut self, symbol: &'a Symbol, found: &mut Vec<Diagnostic>) -> Slot {
        let slot = self.mention(symbol, found);
        self.record(slot).used.get_or_insert_with(|| symbol.location.clone());
        slot
    }

    /// Whether `slot` is neither predefined nor known to be a nonterminal.
    pub fn can_be_scanned(&self, slot: Slot) -> bool {
        slot.index() >= PREDEFINED && self.records[slot.index()].class != Some(Class::Nonterminal)
    }

    /// The grammar's own token of this name.
    pub fn token_named(&self, name: &str) -> Option<Slot> {
        let slot = *self.slots.get(&Key::Identifier(name))?;
        (self.can_be_scanned(slot) && self.records[slot.index()].class.is_some()).then_some(slot)
    }

    /// Makes a token's name and alias one symbol, and a token numbered 0 the end of input.
    fn join_spellings(&mut self, declared: &'a DeclaredSymbol, found: &mut Vec<Diagnostic>) {
        let DeclaredSymbol { symbol, number, alias, .. } = declared;
        let is_zero = number.as_ref().is_some_and(|number| number.value == 0);
        if is_zero && symbol.literal.is_none() && self.record(END).info.identifier.is_none() {
            let name = symbol.location.text();
            if *self.slots.entry(Key::Identifier(name)).or_insert(END) == END {
                self.record(END).info.identifier = Some(name.to_owned());
                self.record(END).info.location = symbol.location.clone();
            }
        }
        let Some(alias) = alias else { return };
        let slot = self.slot(symbol);
        let warning = |message| Diagnostic::warning(alias.location.clone(), message);
        match (self.slots.get(&Key::Literal(&alias.literal)), &self.records[slot.index()]) {
            (Some(&owner), _) if owner == slot => {}
            (Some(owner), _) => {
                let owner = &self.records[owner.index()];
                let message = format!("{} is already the alias of `{}`", alias.literal, owner.name);
                let warning = warning(message).also(owner.info.location.clone(), "declared here");
                found.push(warning.help("give each token its own alias"));
            }
            (None, Record { name, info: SymbolInfo { alias: Some(first), .. }, .. }) => {
                let message = format!("`{name}` already has the alias {first}");
                found.push(warning(message).help("a token has one alias; remove this one"));
            }
            (None, _) => {
                self.slots.insert(Key::Literal(&alias.literal), slot);
                let record = self.record(slot);
                record.alias_offset = Some(alias.location.range.start);
                record.info.alias = Some(alias.literal.clone());
                record.info.string_location = Some(alias.location.clone());
                record.info.alias_is_translatable = alias.translatable;
            }
        }
    }

    fn classify(&mut self, slot: Slot, class: Class, at: &Location, found: &mut Vec<Diagnostic>) {
        let record = self.record(slot);
        match record.class {
            None => {
                record.class = Some(class);
                record.info.location = at.clone();
                self.classified.push(slot);
            }
            Some(known) if known == class => {}
            Some(known) => {
                let (is, cannot_be) = match known {
                    Class::Token => ("a token", "have rules or be a nonterminal"),
                    Class::Nonterminal => ("a nonterminal", "be a token"),
                };
                let message = format!("`{}` is {is}, so it cannot {cannot_be}", record.name);
                let mut error = Diagnostic::error(at.clone(), message);
                if slot.index() >= PREDEFINED && record.info.location != *at {
                    error = error.also(record.info.location.clone(), format!("made {is} here"));
                }
                found.push(error.help("rename one of the two; `%type` gives either kind a type"));
            }
        }
    }

    fn apply(
        &mut self,
        class: SymbolClass,
        declared: &'a DeclaredSymbol,
        level: u32,
        found: &mut Vec<Diagnostic>,
    ) {
        let slot = self.mention(&declared.symbol, found);
        let at = &declared.symbol.location;
        match class {
            SymbolClass::Type => {}
            SymbolClass::Nonterminal => self.classify(slot, Class::Nonterminal, at, found),
            _ => self.classify(slot, Class::Token, at, found),
        }
        let Record { name, precedence, declared: first, name_offset, info, .. } = self.record(slot);
        match class {
            SymbolClass::Type => {}
            SymbolClass::Token | SymbolClass::Nonterminal => {
                if let Some(first) = first.replace(at.clone()) {
                    let twice = repeated(format!("the declaration of `{name}`"), at, &first);
                    found.push(Diagnostic { severity: Severity::Warning, ..twice });
                } else {
                    *name_offset = at.range.start;
                }
            }
            SymbolClass::Precedence(associativity) => {
                *precedence = Some(Precedence { level, associativity });
                if let Some(first) = info.precedence_location.replace(at.clone()) {
                    found.push(repeated(format!("the precedence of `{name}`"), at, &first));
                }
            }
        }
        if let Some(first) = declared.tag.clone().and_then(|tag| info.tag.replace(tag)) {
            found.push(repeated(format!("the type of `{name}`"), at, &first));
        }
        if class == SymbolClass::Nonterminal {
            if declared.number.is_some() || declared.alias.is_some() {
                let error = Diagnostic::error(at.clone(), "a nonterminal has no number or alias");
                found.push(error.help("declare tokens with `%token`"));
            }
        } else if let Some(number) = &declared.number {
            if let Some(known) = token_number(info).filter(|known| known.value != number.value) {
                let what = format!("the number of `{name}`");
                found.push(repeated(what, &number.location, &known.location));
            }
            info.number = Some(number.clone());
        }
    }

    fn enter_rules(&mut self, rules: &'a Rules, damage: &Damage, found: &mut Vec<Diagnostic>) {
        let left = self.mention(&rules.left, found);
        // A name without its colon may be no left side at all.
        if !damage.covers(&rules.left.location) {
            self.classify(left, Class::Nonterminal, &rules.left.location, found);
        }
        let record = self.record(left);
        if record.class == Some(Class::Nonterminal) && !record.has_rules {
            record.has_rules = true;
            record.info.location = rules.left.location.clone();
        }
        let parts = rules.all_alternatives().flat_map(|alternative| &alternative.parts);
        let mentions = parts.filter_map(|part| match part {
            Part::Term(Term::Operand(operand), _) => Some((operand.symbol()?, false)),
            Part::Modifier(_, Modifier::Precedence(symbol)) => Some((symbol, true)),
            _ => None,
        });
        let mentions = mentions.chain(rules.nested_symbols().map(|symbol| (symbol, false)));
        for (symbol, is_precedence) in mentions.filter(|it| rules.parameter(it.0).is_none()) {
            if is_precedence {
                let slot = self.mention(symbol, found);
                self.classify(slot, Class::Token, &symbol.location, found);
            } else {
                let slot = self.need(symbol, found);
                self.record(slot).info.is_spelled_as_literal |= symbol.literal.is_some();
            }
        }
    }

    /// Notes the token after a `%prec` if it is declared nowhere.
    pub fn note_precedence_token(&mut self, symbol: &'a Symbol) {
        let slot = self.slot(symbol);
        let record = &self.records[slot.index()];
        let is_declared = record.declared.is_some() || record.precedence.is_some();
        if !is_declared && record.info.location == symbol.location && symbol.literal.is_none() {
            self.undeclared_precedences.push((slot, symbol.location.clone()));
        }
    }

    /// Adds the nonterminal that stands for a mid-rule action.
    pub fn add_mid_rule(&mut self, name: String, action: &Action, bindings: &Bindings<'a>) -> Slot {
        let slot = self.add_nonterminal(name, &action.block, action.tag.clone(), bindings);
        self.record(slot).info.is_mid_rule = true;
        slot
    }

    fn add_nonterminal(
        &mut self,
        name: String,
        at: &Location,
        tag: Option<Location>,
        bindings: &Bindings<'a>,
    ) -> Slot {
        let slot = self.add(name, at);
        let record = self.record(slot);
        record.class = Some(Class::Nonterminal);
        record.has_rules = true;
        record.info.tag = tag;
        record.bindings = bindings.iter().map(|&(name, slot)| (name.to_owned(), slot)).collect();
        self.classified.push(slot);
        slot
    }

    /// The grammar's symbols, their details, and the id of each slot. Tokens come first only so
    /// that states are numbered in the order Bison's users know.
    pub fn into_grammar(
        self,
        markers: Option<&LineMarkers<'_>>,
    ) -> (Grammar, Vec<SymbolInfo>, Vec<SymbolId>) {
        let mut grammar = Grammar::new();
        let mut ids: Vec<SymbolId> = (0..self.records.len()).map(SymbolId::new).collect();
        let of_class = |class| {
            let indices = self.classified.iter().map(|slot| slot.index());
            indices.filter(|&index| self.records[index].class == Some(class)).collect::<Vec<_>>()
        };
        let mut tokens = of_class(Class::Token);
        if let (Dialect::Bison, Some(markers)) = (self.dialect, markers) {
            sort_by_key(&mut tokens, |&index| {
                let offset = self.records[index].place_in_bison();
                (markers.file_and_line(offset), offset)
            });
        }
        for index in tokens {
            ids[index] = grammar.add_terminal(&self.records[index].name);
        }
        let undefined =
            (0..self.records.len()).filter(|&index| self.records[index].class.is_none());
        for index in of_class(Class::Nonterminal).into_iter().chain(undefined) {
            ids[index] = grammar.add_nonterminal(&self.records[index].name);
        }
        let mut records: Vec<(SymbolId, Record)> = ids.iter().copied().zip(self.records).collect();
        sort_by_key(&mut records, |&(symbol, _)| symbol);
        for (symbol, record) in &records {
            if let Some(precedence) = record.precedence {
                grammar.set_precedence(*symbol, precedence);
            }
        }
        let info = |(_, Record { bindings, info, .. }): (_, Record)| {
            let bindings = bindings.into_iter().map(|(name, slot)| (name, ids[slot.index()]));
            SymbolInfo { bindings: bindings.collect(), ..info }
        };
        (grammar, records.into_iter().map(info).collect(), ids)
    }
}

/// The number that a token was given, or has by being a character.
pub(super) fn token_number(info: &SymbolInfo) -> Option<Number> {
    info.number.clone().or_else(|| match &info.literal {
        Some(Literal { bytes, is_character: true }) if bytes.len() == 1 => {
            Some(Number { value: bytes[0].into(), location: info.location.clone() })
        }
        _ => None,
    })
}
