//! Holds what the patterns of one spec share while they are read: whether they are over bytes, the
//! sets of characters that they use, and the room that the limit on their size leaves them.

use regex_syntax::hir::ClassUnicode;
use shiftwork_common::{Collect, Diagnostic, IndexMap, IndexSet, Location, PushAll};

use super::set;
use crate::model::limits::{Limit, Limits};
use crate::model::pattern::{Alphabet, ByteSet, Operation, Pattern};
use crate::reading::spec::Spec;

/// Reads the patterns of one spec.
pub struct Syntax<'a> {
    pub(super) spec: &'a Spec,
    pub(super) bytes: bool,
    pub(super) limits: Limits,
    /// How many more operations all patterns together may have.
    allowance: usize,
    /// For the offset of a class and whether case is ignored: the class, and the offset after it.
    /// A definition may be read a million times, and a Unicode class is slow to work out.
    pub(super) known_classes: IndexMap<(usize, bool), (Operation, usize)>,
    /// The definitions that have had an error, by the offsets at which they end.
    pub(super) broken_definitions: IndexSet<usize>,
    /// The sets that the patterns refer to.
    pub alphabet: Alphabet,
}

impl<'a> Syntax<'a> {
    /// `bytes` says whether patterns are over bytes or over Unicode.
    pub fn new(spec: &'a Spec, bytes: bool, limits: Limits) -> Self {
        let (known_classes, broken_definitions, alphabet) = Default::default();
        Self {
            spec,
            bytes,
            limits,
            allowance: limits.nfa_states,
            known_classes,
            broken_definitions,
            alphabet,
        }
    }

    /// Counts work for `rule` that is like making so many `operations`.
    pub(crate) fn spend(&mut self, operations: usize, rule: &Location) -> Result<(), Diagnostic> {
        self.allowance = self.allowance.saturating_sub(operations);
        match self.is_exhausted() {
            true => Err(self.limits.exceeded(Limit::NfaStates, rule.clone())),
            false => Ok(()),
        }
    }

    /// Whether the patterns have passed their limit, so that no more can be read.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.allowance == 0
    }

    /// The pattern that matches just `text`.
    pub(crate) fn literal(&mut self, text: &[u8]) -> Pattern {
        let ignore_case = self.spec.options.is_on("case-insensitive");
        let characters: Vec<char> = match std::str::from_utf8(text) {
            Ok(text) if !self.bytes => text.chars().collect_vec(),
            _ => text.iter().copied().map(char::from).collect_vec(),
        };
        let mut head = Vec::new();
        for character in characters {
            head.push(self.character(character, ignore_case));
            head.push_all((head.len() > 1).then_some(Operation::Concatenate));
        }
        Pattern { head, ..Pattern::default() }
    }

    pub(super) fn character(&mut self, character: char, ignore_case: bool) -> Operation {
        if let Ok(byte @ ..0x80) = u8::try_from(character) {
            let cases = [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()];
            return Operation::Bytes(self.alphabet.intern(ByteSet::from_iter(if ignore_case {
                cases
            } else {
                [byte; 2]
            })));
        }
        let mut class = set::range(character, character);
        if ignore_case {
            set::fold_case(&mut class, self.bytes);
        }
        self.class(class)
    }

    pub(super) fn class(&mut self, class: ClassUnicode) -> Operation {
        if self.bytes || class.is_ascii() {
            let set =
                class.iter().flat_map(|range| range.start() as u8..=range.end() as u8).collect();
            Operation::Bytes(self.alphabet.intern(set))
        } else {
            Operation::Characters(self.alphabet.intern_class(class))
        }
    }
}
