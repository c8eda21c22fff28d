//! Lists the changes that the text itself suggests, which are worth trying even far from the error.
//!
//! | Sign | Change |
//! |---|---|
//! | A word or an operator that is spelled like a token | Replace it |
//! | A line that is too far left for its block | Insert the closer before it |
//! | A closer that is too far right | Delete it, or insert its opener |
//! | Indented lines that nothing has opened | Insert a bracket before them |
//! | A quote that starts no string | Make one string of it and its neighbours |

use alloc::vec::Vec;

use super::edits::{BY_INDENTATION, Change, Slip};
use super::fingerprints::{Fingerprints, fingerprint};
use super::margins::{self, Sign, Surplus};
use super::scene::{LONGEST_LINE, Scene};
use super::spelling::is_word;
use super::surroundings::{Gap, Seen};
use crate::Span;
use crate::parse::explain::pairs::{Effect, Open};
use crate::parse::explain::unfinished::Unfinished;
use crate::token::UNMATCHED;

/// How many closers that stand too far right are tried.
const MOST_SURPLUS: usize = 6;

/// What it costs for a string to swallow an opener without its closer, or the other way round. The
/// error that would follow may be too far away for the search to see.
const UNPAIRED: f32 = 16.0;

/// A change, and what the signs for it take off its cost.
pub(super) type Suspect = (Change, f32);

impl Scene<'_> {
    /// The change that puts `inserted` in the place of the tokens of `near` at `indices`, unless the
    /// driver has taken those.
    #[inline]
    fn change(
        &self,
        indices: core::ops::Range<usize>,
        inserted: Option<u32>,
        slip: Slip,
    ) -> Option<Change> {
        let tokens = &self.near.tokens;
        let start = tokens.get(indices.start)?.span.start;
        let end = if indices.is_empty() { start } else { tokens[indices.end - 1].span.end };
        let shifts = self.held_before(start)?;
        Some(Change { shifts, deleted: indices.len(), inserted, span: Span { start, end }, slip })
    }

    /// The misspellings among the held tokens. Those from the index `close` on may be any token.
    /// Before that, only a name that is used nowhere else will do.
    #[inline]
    pub(super) fn misspellings(&self, close: usize, suspects: &mut Vec<Suspect>) {
        let (spellings, near, mut names) = (&self.spellings, &self.near, Fingerprints::default());
        for index in self.first..near.tokens.len().min(self.error + 1) {
            let token = near.tokens[index];
            let mut add = |length: usize, meant: Vec<(u32, usize)>| {
                for (meant, keys) in meant.into_iter().filter(|it| length > 1 || it.0 != token.kind)
                {
                    let change =
                        self.change(index..index + length, Some(meant), Slip::Misspelt(keys));
                    suspects.extend(change.map(|change| (change, 0.0)));
                }
            };
            if index >= close {
                add(1, spellings.near(&near.written(index)));
            } else if spellings.text(token.kind).is_none()
                && let typed = near.written(index)
                && names.number(fingerprint((token.kind, &*typed)), index) == index
                && is_word(&typed)
            {
                let meant = spellings.near(&typed);
                if !meant.is_empty() && near.occurrences(index, 2) == 1 {
                    add(1, meant);
                }
            }

            // One token may have been scanned as two, as `!=` is in Lua, or written so, as in `else if`.
            let Some(next) = near.tokens.get(index + 1).filter(|it| it.gap != Gap::Line) else {
                continue;
            };
            let are_keywords = spellings.is_keyword(token.kind) && spellings.is_keyword(next.kind);
            if are_keywords || index >= close && next.gap == Gap::None {
                let joined = [&*near.written(index), &*near.written(index + 1)].concat();
                let is_whole = joined.len() == token.span.range().len() + next.span.range().len();
                let has_unmatched = [token.kind, next.kind].contains(&UNMATCHED);
                let mut meant = spellings.near(&joined);
                meant.retain(|&(meant, keys)| {
                    let is_part = [token.kind, next.kind].contains(&meant);
                    let is_long = spellings.text(meant).is_some_and(|it| it.len() > 1);
                    is_whole
                        && is_long
                        && (has_unmatched
                            || are_keywords && !is_part
                            || keys == 0
                            || !is_part && !is_word(&joined))
                });
                add(2, meant);
            }
        }
    }

    /// The changes that the indentation calls for.
    #[inline]
    pub(super) fn misplaced_closers(&self, suspects: &mut Vec<Suspect>) {
        if let Some(lost) = self.lost {
            let index = self.near.index(lost.before);
            let change = self.change(index..index, Some(lost.open.closer), Slip::Omitted);
            suspects.extend(
                change.filter(|it| it.span.start == lost.before).map(|it| (it, BY_INDENTATION)),
            );
        }
        let Some(tokens) = self.near.tokens.get(self.first..=self.error) else { return };
        self.missing_bracket(suspects);
        let open = self.open_on_stack.iter().map(|&it| (it, self.text.indentation(it.span.start)));
        let found = margins::surplus_closers(&self.pairs, &Vec::from_iter(open), tokens);
        // The first is the likeliest, since each closer after it is taken for that of an outer block.
        for (rank, &Surplus { closer, sign }) in found.iter().take(MOST_SURPLUS).enumerate() {
            let (closer, bonus) = (self.first + closer, BY_INDENTATION + 2.0 * rank as f32);
            let deletion = self.change(closer..closer + 1, None, Slip::Stray);
            suspects.extend(deletion.map(|it| (it, if sign == Sign::Stray { bonus } else { 0.0 })));
            if let Sign::Unopened(block) = sign {
                let at = self.first + block;
                let openers = self.pairs.openers(self.near.tokens[closer].kind);
                let insertions =
                    openers.filter_map(|it| self.change(at..at, Some(it), Slip::Omitted));
                suspects.extend(insertions.map(|it| (it, bonus)));
            }
        }
    }

    /// The brackets that may be missing before the error's block, if nothing has opened that.
    #[inline]
    fn missing_bracket(&self, suspects: &mut Vec<Suspect>) {
        let tokens = &self.near.tokens;
        let is_outside = |it: &Seen| it.indentation < tokens[self.error].indentation;
        let Some(header) = tokens[..self.error].iter().rposition(is_outside) else { return };
        let is_opened =
            |it: &Open| self.text.indentation(it.span.start) == tokens[header].indentation;
        if !self.open.iter().any(is_opened) {
            let insertion =
                |pair: &[u32; 2]| self.change(header + 1..header + 1, Some(pair[0]), Slip::Omitted);
            suspects.extend(self.tables.brackets.iter().filter_map(insertion).map(|it| (it, 0.0)));
        }
    }

    /// The ways to make one string of the quote of `unfinished` and some tokens of its line.
    #[inline]
    pub(super) fn strings(&self, unfinished: &Unfinished, suspects: &mut Vec<Suspect>) {
        let tokens = &self.near.tokens;
        let quote = self.near.index(unfinished.opener.start + 1).saturating_sub(1);
        let line = self.near.line(quote, LONGEST_LINE);
        let kinds = match &unfinished.token {
            Some(token) if (UNMATCHED + 1..self.tables.tokens).contains(token) => {
                core::slice::from_ref(token)
            }
            _ => self.tables.valued,
        };
        for &kind in kinds {
            for (start, first) in (line.start..).zip(&tokens[line.start..=quote]) {
                // The quote may be the one that opens the string, or the one that should close it.
                let is_opener = start == quote || first.kind == kind;
                let ends = quote + 1..=if is_opener { line.end } else { quote + 1 };
                for end in ends {
                    let cost =
                        if is_opener { 0.0 } else { 12.0 } + UNPAIRED * self.unpaired(start..end);
                    let change = self.change(start..end, Some(kind), Slip::Unfinished);
                    suspects.extend(change.map(|it| (it, cost)));
                }
            }
        }
        // Where no string can stand, the quote has to go all the same.
        let stray = self.change(quote..quote + 1, None, Slip::Unfinished);
        suspects.extend(stray.map(|it| (it, 16.0)));
    }

    /// How many of the tokens of `near` at `indices` are openers or closers with no partner among them.
    #[inline]
    fn unpaired(&self, indices: core::ops::Range<usize>) -> f32 {
        let (mut open, mut closers) = (Vec::new(), 0);
        for token in &self.near.tokens[indices] {
            let effect = self.pairs.follow(&mut open, token.kind, token.span);
            closers +=
                usize::from(matches!(effect, Effect::Nothing) && self.pairs.is_closer(token.kind));
        }
        (open.len() + closers) as f32
    }
}
