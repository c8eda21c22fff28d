//! The edits that a repair is made of, and how likely each is to undo what the author did.
//!
//! The cost of an edit has two parts, both in bits. One is how rare that kind of slip is, which is
//! the same in every language and is given here. The other is how much less likely the input becomes,
//! which [`likelihood`](super::likelihood) judges from the tokens around the error.

use core::ops::Range;

use super::likelihood::Model;
use super::scene::Scene;
use super::spelling::is_word;
use super::surroundings::Gap;
use crate::token::UNMATCHED;
use crate::{Span, Token};

/// One change to the input, at one place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Change {
    /// How many tokens are shifted before it, since the last change or else the driver's last token.
    pub(super) shifts: usize,
    /// How many tokens it deletes.
    pub(super) deleted: usize,
    /// The token that it then inserts.
    pub(super) inserted: Option<u32>,
    /// The tokens that it deletes. If there are none, it is empty and starts where the next one does.
    pub(super) span: Span,
    pub(super) slip: Slip,
}

/// What the author is taken to have done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slip {
    /// Left a token out.
    Omitted,
    /// Wrote one too many.
    Stray,
    /// Wrote something that is so many keys away from the right token.
    Misspelt(usize),
    /// Wrote one closer or one separator for another.
    Confused,
    /// Wrote a token that has nothing to do with the right one.
    Unrelated,
    /// Left a string open.
    Unfinished,
}

/// What a change is worth if the indentation calls for it.
pub(super) const BY_INDENTATION: f32 = -10.0;

/// A repair that costs less than so many bits more than the best is its rival.
pub(super) const MARGIN: f32 = 2.5;

/// What it costs at least to write a token that has nothing to do with the right one.
const UNRELATED: f32 = 15.0;

/// The characters that people write for each other.
const FAMILIES: [&[u8]; 3] = [b"([{", b")]}", b",;.:="];

/// Works out the cost of changes near one error.
pub(super) struct Costs<'a> {
    scene: &'a Scene<'a>,
    model: Model<'a>,
}

impl<'a> Costs<'a> {
    #[inline]
    pub(super) fn new(scene: &'a Scene<'a>) -> Self {
        Self { scene, model: Model::new(&scene.spellings, &scene.near.tokens) }
    }

    /// The character that `token` is, if it is one. It need not be a token of the language, as `)`
    /// is none of JSON's.
    #[inline]
    pub(super) fn typed(&self, token: Token<u32>) -> Option<u8> {
        let Scene { spellings, tables, text, .. } = self.scene;
        match spellings.text(token.kind) {
            Some(spelling) => character(spelling.as_bytes()),
            None if tables.hints.is_junk(token.kind) && token.span.range().len() == 1 => {
                character(&text.bytes(token.span))
            }
            None => None,
        }
    }

    /// The slip of writing what is [`typed`](Self::typed) in place of `meant`, if they are not spelled
    /// alike.
    #[inline]
    pub(super) fn confusion(&self, typed: Option<u8>, meant: u32) -> Slip {
        let meant = self.scene.spellings.text(meant).and_then(|it| character(it.as_bytes()));
        let are_in = |family: &&[u8]| {
            [typed, meant].iter().all(|it| it.is_some_and(|it| family.contains(&it)))
        };
        if FAMILIES.iter().any(are_in) { Slip::Confused } else { Slip::Unrelated }
    }

    /// The cost of `change`, and the likeliest gaps before and after the token that it inserts.
    #[inline]
    pub(super) fn of(&self, change: &Change) -> (f32, [Gap; 2]) {
        let Scene { near, spellings, .. } = self.scene;
        let (deleted, typed, writing) = self.deleted(change.span);
        let is_fixed = |token| spellings.text(token).is_some();
        let text = |token| self.text(token);
        let slip = match change.slip {
            // A line that is indented further goes on with the statement before it.
            Slip::Omitted
                if change.inserted.and_then(|it| spellings.text(it)) == Some(";")
                    && near.is_indented(deleted.start) =>
            {
                13.0
            }
            Slip::Omitted => {
                change.inserted.map_or(0.0, |token| self.omission(token) + text(token))
            }
            Slip::Stray if typed == Some(UNMATCHED) => 3.0,
            Slip::Stray if typed.is_some_and(is_fixed) && self.is_doubled(deleted.start) => 6.0,
            Slip::Stray if typed.is_none_or(|it| self.scene.pairs.is_closer(it)) => {
                5.5 + 1.5 * writing
            }
            Slip::Stray => 9.0 + writing,
            // It is no coincidence if a long name that is used nowhere else is so near to a keyword.
            Slip::Misspelt(keys) if typed.is_some_and(|it| !is_fixed(it)) => {
                let uses = if deleted.len() == 1 { near.occurrences(deleted.start, 3) } else { 1 };
                let letters = change.span.range().len().min(if keys > 1 { 4 } else { 8 });
                (4 * keys + 9 * uses) as f32
                    - 13.0
                    - (3 * letters + letters.saturating_sub(4)) as f32
            }
            // A keyword that is spelled right is mostly the one that was meant.
            Slip::Misspelt(keys)
                if deleted.len() == 1 && typed.is_some_and(|it| spellings.is_keyword(it)) =>
            {
                6.0 * keys as f32 - 2.0
            }
            Slip::Misspelt(keys) => 6.0 * keys as f32 - 10.0,
            Slip::Confused if change.inserted.is_some_and(|it| self.scene.pairs.is_opener(it)) => {
                16.0
            }
            Slip::Confused => 7.0,
            Slip::Unrelated => UNRELATED + writing + change.inserted.map_or(0.0, text),
            Slip::Unfinished => 0.0,
        };
        // The model knows nothing of line breaks and indentation that are tokens.
        let inserted = change.inserted.filter(|&token| self.is_visible(token));
        if deleted.is_empty() && inserted.is_none() {
            return (slip, [Gap::None; 2]);
        }
        let effect = self.model.effect(deleted, inserted);
        (slip + effect.cost, effect.gaps)
    }

    /// What [`of`](Self::of) gives at least for an insertion before the token at `span`, less its
    /// [`slip`](Self::least_slip), and for replacing that token by an unrelated one.
    #[inline]
    pub(super) fn least(&self, span: Span) -> [f32; 2] {
        let (deleted, _, writing) = self.deleted(span);
        let insertion = self.model.least_effect(deleted.start..deleted.start);
        [insertion, UNRELATED + writing + self.model.least_effect(deleted)]
    }

    /// What the slip of leaving out `token` costs at least. There is no such bound on a token that
    /// gives structure, or that people write for another.
    #[inline]
    pub(super) fn least_slip(&self, token: u32) -> f32 {
        let is_confused = |byte| FAMILIES.iter().any(|family| family.contains(&byte));
        let character = self.scene.spellings.text(token).and_then(|it| character(it.as_bytes()));
        match self.scene.pairs.has(token) || character.is_some_and(is_confused) {
            true => f32::MIN,
            false => self.omission(token) + self.text(token),
        }
    }

    /// The indices of the tokens in `span`, the kind of the first, and the cost of writing that.
    #[inline]
    fn deleted(&self, span: Span) -> (Range<usize>, Option<u32>, f32) {
        let near = &self.scene.near;
        let indices = near.index(span.start)..near.index(span.end);
        let typed =
            near.tokens.get(indices.start).filter(|_| !indices.is_empty()).map(|it| it.kind);
        let writing = typed.filter(|&it| it != UNMATCHED);
        (indices, typed, writing.map_or(0.0, |it| self.model.rarity(it) + self.text(it)))
    }

    /// A name that is left out or written in excess has a text besides its kind.
    #[inline]
    fn text(&self, token: u32) -> f32 {
        if self.scene.spellings.text(token).is_some() { 0.0 } else { 5.0 }
    }

    /// The cost of leaving out `token`. People forget what only gives structure, and seldom an
    /// operator, which says something.
    #[inline]
    fn omission(&self, token: u32) -> f32 {
        let Scene { pairs, spellings, .. } = self.scene;
        match spellings.text(token) {
            Some("," | ";") => 1.0,
            _ if pairs.is_closer(token) => 2.0,
            Some(":" | "=") | None => 3.0,
            Some(text) if pairs.is_opener(token) != is_word(text.as_bytes()) => 4.0,
            Some(_) => 7.0,
        }
    }

    #[inline]
    fn is_doubled(&self, index: usize) -> bool {
        let near = &self.scene.near;
        let is_same = |other: usize| {
            near.tokens.get(other).is_some_and(|it| it.kind == near.tokens[index].kind)
                && near.written(other) == near.written(index)
        };
        is_same(index + 1) || index.checked_sub(1).is_some_and(is_same)
    }

    #[inline]
    fn is_visible(&self, token: u32) -> bool {
        self.scene.spellings.text(token).is_some()
            || self.scene.tables.valued.binary_search(&token).is_ok()
    }
}

#[inline]
fn character(text: &[u8]) -> Option<u8> {
    if let [byte] = *text { Some(byte) } else { None }
}
