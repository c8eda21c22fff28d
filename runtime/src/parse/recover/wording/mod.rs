//! Turns the best repair into the errors that the user reads, and the moves that the driver makes.
//!
//! A message names a cure only as far as the search is sure of it. If a few repairs are about as
//! likely, it names those. If the inserted token is a guess, as any operand would be, it says only
//! what was unexpected.

mod advice;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::edits::{Change, Costs, MARGIN, Slip};
use super::repair::Repair;
use super::scene::Scene;
use super::scout::Track;
use super::spelling::is_word;
use super::surroundings::Gap;
use super::{Move, QUIET_SHIFTS};
use crate::error::{Syntax, any_of};
use crate::message::{Fix, Message};
use crate::parse::explain::expected::Expected;
use crate::parse::explain::pairs::{Effect, Open};
use crate::parse::explain::words::{excerpt, quoted};
use crate::parse::explain::{self, example, use_example};
use crate::parse::simulate::VirtualStack;
use crate::scan::tables::ScanTables;
use crate::token::{END, UNMATCHED};
use crate::{Edit, Span, Token};

/// A message names no more tokens for one place than this, and no more changes.
const MOST_RIVALS: usize = 3;
const MOST_NAMED: usize = 5;

/// A change, with what was found out by making it.
struct Made {
    change: Change,
    /// The tokens that it deletes, and the one that comes first without it.
    deleted: Vec<Token<u32>>,
    next: Token<u32>,
    /// Where the token before it ends.
    after: usize,
    /// The parser before it.
    stack: VirtualStack,
    /// The opener that the inserted token closes.
    closes: Option<Open>,
    /// Whether it mends another error than the change before it does.
    starts_error: bool,
}

/// Writes the messages for one search.
pub(super) struct Writer<'s, 't, 'a, 'i> {
    pub(super) track: &'s mut Track<'t, 'a, 'i>,
    pub(super) scene: &'s Scene<'s>,
    pub(super) costs: &'s Costs<'s>,
    /// The repairs that get furthest, the cheapest first. There is at least one.
    pub(super) repairs: &'s [Repair],
}

impl Writer<'_, '_, '_, '_> {
    /// The moves of the best repair. Each error comes before the first change that mends it. Unless
    /// it is to `explain`, the errors have only a place.
    #[inline]
    pub(super) fn moves(&mut self, explains: bool) -> Vec<Move> {
        let (made, mut moves) = (self.make(), Vec::new());
        for group in made.chunk_by(|_, next| !next.starts_error) {
            for (index, Made { change, next, .. }) in group.iter().enumerate() {
                moves.push(Move::Shift(change.shifts));
                if index == 0 {
                    let syntax = explains
                        .then(|| Box::new(self.syntax(group, core::ptr::eq(&group[0], &made[0]))));
                    moves.push(Move::Report(next.span, syntax));
                }
                moves.extend((0..change.deleted).map(|_| Move::Delete));
                moves.extend(change.inserted.map(Move::Insert));
            }
        }
        moves
    }

    /// Makes the changes of the best repair again.
    #[inline]
    fn make(&mut self) -> Vec<Made> {
        let (scene, track) = (self.scene, &mut *self.track);
        let held = self.repairs[0].changes[0].shifts;
        let (mut probe, mut open, mut after) =
            (track.after(&scene.trail, held), scene.open_after(held), scene.end_before(held));
        let mut made: Vec<Made> = Vec::new();
        for &change in &self.repairs[0].changes {
            for _ in 0..if made.is_empty() { 0 } else { change.shifts } {
                let Some(token) = track.peek(&probe) else { break };
                track.shift(&mut probe, &token);
                scene.pairs.follow(&mut open, token.kind, token.span);
                after = token.span.end;
            }
            let next = track.peek(&probe).map_or(scene.rejected, |it| it.token());
            let (stack, mut deleted) = (probe.stack.clone(), Vec::new());
            for _ in 0..change.deleted {
                let Some(token) = track.peek_to_delete(&probe) else { break };
                probe.cursor = token.after;
                deleted.push(token.token());
            }
            let closes = change.inserted.and_then(|token| {
                track.insert(&mut probe, token);
                match scene.pairs.follow(&mut open, token, change.span) {
                    Effect::Closes(open) if !open.span.is_empty() => Some(open),
                    _ => None,
                }
            });
            // An error of its own is input that no rule matches, or a token that does not fit after
            // several that did. What an unfinished string has swallowed is none.
            let is_swallowed = made.iter().any(|it| it.change.slip == Slip::Unfinished)
                && scene.unfinished.as_ref().is_some_and(|it| after <= it.stop);
            let starts_error = !is_swallowed
                && (next.kind == UNMATCHED && change.deleted > 0
                    || change.shifts >= QUIET_SHIFTS.into()
                        && !track.simulator.feed(&mut stack.clone(), next.kind).fits());
            made.push(Made { change, deleted, next, after, stack, closes, starts_error });
        }
        made
    }

    /// The error that the changes of `group` mend. The first error `is_first`.
    #[inline]
    fn syntax(&mut self, group: &[Made], is_first: bool) -> Syntax {
        let Scene { words, text, tables, .. } = *self.scene;
        let first = &group[0];
        let (rejected, stack, after) = match is_first {
            true => (
                self.scene.rejected,
                &self.scene.probe.stack,
                self.scene.end_before(self.scene.trail.tokens.len()),
            ),
            false => (first.next, &first.stack, first.after),
        };
        let (place, own) = (self.place(first), explain::place(rejected, after));
        let is_on_line = !text.has_line_break(place.end, own.start);
        let stays =
            is_on_line && !matches!(first.change.slip, Slip::Misspelt(_) | Slip::Unfinished);
        let (span, stack_there) = if stays { (own, stack) } else { (place, &first.stack) };
        let expected = Expected::spread(&mut self.track.simulator, stack_there);

        let tokens = self.tokens_meant(group, &expected);
        // Several tokens are seldom missing at once, unless they only end things.
        let inserted = || group.iter().filter_map(|it| it.change.inserted);
        let ends = |token| {
            self.scene.pairs.is_closer(token) || matches!(words.spelling(token), Some("," | ";"))
        };
        let is_guess = tokens.is_none()
            || group.len() > MOST_NAMED
            || inserted().count() > 1 && !inserted().all(ends);
        let lead =
            first.change.inserted.filter(|_| !is_guess && (!stays || first.next == rejected));
        let mut message = Message::new(String::new(), span, expected.in_words(tables, lead));
        let mut syntax = match (&self.scene.unfinished, tokens) {
            (Some(unfinished), _) if first.change.slip == Slip::Unfinished => {
                // Of several strings on the line, the one that the repair starts with has lost its quote.
                let is_string =
                    Some(first.next.kind) == unfinished.token && !unfinished.is_interrupted;
                let start = if is_string { first.next.span.start } else { unfinished.opener.start };
                let opener = Span { start, end: start + unfinished.opener.range().len() };
                message = unfinished.message(opener, words, text);
                let is_plain = first.next.span == unfinished.opener && !unfinished.is_interrupted;
                // The fix is certain if the string can end in only one place.
                let firsts = self.repairs.iter().map(|it| it.changes[0]);
                let ways = firsts.filter(|it| it.span.start == start && it.inserted.is_some());
                if is_plain && group.len() == 1 && ways.count() == 1 {
                    message.help = Some(format!("insert {}", quoted(&unfinished.closer)));
                    message.fixes.push(Fix {
                        span: Span::at(first.change.span.end),
                        text: unfinished.closer.clone(),
                    });
                }
                return Syntax {
                    repair: self.edits(group),
                    lists_expected: false,
                    ..Syntax::new(message, expected.names(words))
                };
            }
            (_, Some(tokens)) if !is_guess => {
                message.text = self.headline(group, &tokens);
                self.add_advice(&mut message, group, &tokens, rejected);
                Syntax {
                    lists_expected: tokens.is_empty() && span == first.change.span,
                    ..Syntax::new(message, expected.names(words))
                }
            }
            _ => {
                let simulator = &mut self.track.simulator;
                let expected = if stays { expected } else { Expected::spread(simulator, stack) };
                let headline = format!("unexpected {}", words.found(rejected, text));
                Syntax::new(
                    Message::new(headline, own, expected.in_words(tables, None)),
                    expected.names(words),
                )
            }
        };
        syntax.repair = self.edits(group);
        let is_misspelt = matches!(first.change.slip, Slip::Misspelt(_));
        if !(is_misspelt || is_first && self.blame_earlier(&mut syntax, group)) {
            group
                .iter()
                .find_map(|it| it.closes)
                .into_iter()
                .for_each(|open| syntax.blame(open.span));
        }
        if let Some(example) = example(&mut self.track.simulator, stack, rejected.kind) {
            // An example that stops short says nothing about a misspelling.
            if example.token != END || !is_misspelt {
                use_example(&mut syntax, example);
            }
        }
        syntax
    }

    /// Where `made` changes the text. A token that is missing from between two lines mostly belongs
    /// at the end of the first.
    #[inline]
    fn place(&self, made: &Made) -> Span {
        let [before, after] = self.costs.of(&made.change).1;
        let Scene { near, .. } = self.scene;
        let previous = near
            .index(made.change.span.start)
            .checked_sub(1)
            .map(|index| near.tokens[index].span.end);
        let clings_to_next =
            before != Gap::None && after == Gap::None || before == Gap::Line && after != Gap::Line;
        match made.change.deleted > 0
            || clings_to_next && made.next.kind != END && made.closes.is_none()
        {
            true => made.change.span,
            false
                if made
                    .change
                    .inserted
                    .is_some_and(|it| self.scene.words.spelling(it).is_none()) =>
            {
                Span::at(made.after)
            }
            false => Span::at(previous.unwrap_or(made.after)),
        }
    }

    /// The words for what each insertion of `group` should be, unless one is a guess.
    #[inline]
    fn tokens_meant(&self, group: &[Made], expected: &Expected) -> Option<Vec<String>> {
        let (best, words) = (&self.repairs[0], self.scene.words);
        let mut meant = Vec::new();
        for Made { change, .. } in group {
            let Some(token) = change.inserted else { continue };
            // The tokens that other repairs have in this place, and what those repairs cost more.
            let mut others: Vec<(u32, f32)> = Vec::new();
            for repair in self.repairs {
                let same_place = repair.changes.iter().zip(&best.changes).find(|(a, b)| {
                    (b.span, b.inserted) == (change.span, change.inserted) && a.span == b.span
                });
                let pairs = repair.changes.iter().zip(&best.changes);
                let differences =
                    pairs.filter(|(a, b)| (a.span, a.inserted) != (b.span, b.inserted));
                let other = same_place
                    .filter(|_| {
                        repair.changes.len() == best.changes.len() && differences.count() <= 1
                    })
                    .and_then(|it| it.0.inserted)
                    .filter(|&it| others.iter().all(|known| known.0 != it));
                others.extend(other.map(|it| (it, repair.cost - best.cost)));
            }
            let is_operand = others.len() > 1
                && others.iter().any(|it| self.scene.tables.valued.contains(&it.0));
            others.retain(|it| it.1 < MARGIN);
            // Any operator could stand for a comma, but it is the comma that people forget.
            if others.len() > MOST_RIVALS && matches!(words.spelling(token), Some("," | ";")) {
                others.truncate(1);
            }
            let is_typo = matches!(change.slip, Slip::Misspelt(_) | Slip::Confused);
            // Repairs that end alike are merged, and then only `lead` shows that there were rivals.
            let has_rivals = is_operand || best.lead < MARGIN;
            if !is_typo
                && (has_rivals && self.is_operand(token, expected) || others.len() > MOST_RIVALS)
            {
                return None;
            }
            let names =
                others.iter().take(MOST_RIVALS).map(|it| self.cased(it.0, words.word(it.0)));
            let names = Vec::from_iter(names);
            meant.extend(any_of(&Vec::from_iter(names.iter().map(String::as_str))));
        }
        Some(meant)
    }

    /// `word`, which stands for `token`. It is put in capitals if the token is a keyword that may be
    /// written so, and the keyword nearest to the error is.
    #[inline]
    fn cased(&self, token: u32, word: &str) -> String {
        let Scene { near, spellings, text, error, .. } = self.scene;
        let keyword = |token| spellings.text(token).filter(|it| is_word(it.as_bytes()));
        let allows_capitals = |(tables, keyword): (&ScanTables<'_>, &str)| {
            let state = |text: &str| {
                text.bytes().fold(tables.starts[0][0], |at, byte| tables.next(at, byte))
            };
            state(keyword) == state(&keyword.to_ascii_uppercase())
        };
        let mut nearest = (0..*error).rev().chain(*error..near.tokens.len());
        let has_capitals = text.scanner().zip(keyword(token)).is_some_and(allows_capitals)
            && nearest
                .find(|&index| keyword(near.tokens[index].kind).is_some())
                .is_some_and(|index| !near.written(index).iter().any(u8::is_ascii_lowercase));
        if has_capitals { word.to_ascii_uppercase() } else { word.into() }
    }

    /// Whether `token` could be a value all by itself, as `nil` can, and unlike a comma.
    #[inline]
    fn is_operand(&self, token: u32, expected: &Expected) -> bool {
        let Scene { words, tables, .. } = self.scene;
        let is_listed = || expected.summary(tables, &expected.tokens).contains(&words.word(token));
        words.spelling(token).is_none() || !is_listed()
    }

    #[inline]
    fn headline(&self, group: &[Made], meant: &[String]) -> String {
        let Scene { words, text, .. } = *self.scene;
        let found = |made: &Made| match made.deleted[..] {
            [] => None,
            [token] => Some(words.found(token, text)),
            _ => Some(quoted(&excerpt(made.change.span, text))),
        };
        let deleted = Vec::from_iter(group.iter().filter_map(found)).join(" and ");
        match (&*deleted, &*meant.join(" and "), group[0].change.slip) {
            (_, "", _) => format!("unexpected {deleted}"),
            ("", meant, _) => format!("missing {meant}"),
            (_, meant, Slip::Misspelt(_) | Slip::Confused) => {
                format!("unexpected {deleted}; did you mean {meant}?")
            }
            (_, meant, _) => format!("unexpected {deleted}, missing {meant}"),
        }
    }

    #[inline]
    fn edits(&self, group: &[Made]) -> Vec<Edit> {
        let (&Scene { words, text, .. }, mut edits) = (self.scene, Vec::new());
        for made in group {
            let deletion =
                |&token| Edit::Delete { token: words.name(token, text), span: token.span };
            edits.extend(made.deleted.iter().map(deletion));
            let insertion =
                |token| Edit::Insert { token: words.names[token as usize].into(), at: made.after };
            edits.extend(made.change.inserted.map(insertion));
        }
        edits
    }
}
