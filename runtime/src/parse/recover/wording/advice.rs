//! The parts of a message below its first line: the other places that it points at, the help, and
//! the changes to the text that an editor could make.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{MARGIN, Made, Writer};
use crate::error::{Correction, Syntax};
use crate::message::{Fix, Message};
use crate::parse::explain::pairs::Open;
use crate::parse::explain::words::excerpt;
use crate::parse::recover::edits::{Change, Slip};
use crate::parse::recover::margins::Lost;
use crate::parse::recover::repair::Repair;
use crate::parse::recover::scene::Scene;
use crate::parse::recover::spelling::is_word_byte;
use crate::parse::recover::surroundings::Gap;
use crate::token::END;
use crate::{Span, Token};

impl Writer<'_, '_, '_, '_> {
    /// Points at the changes that lie elsewhere than the error, and proposes them if they are certain.
    #[inline]
    pub(super) fn add_advice(
        &self,
        message: &mut Message,
        group: &[Made],
        meant: &[String],
        rejected: Token<u32>,
    ) {
        let (span, words, mut meant) = (message.labels[0].span, self.scene.words, meant.iter());
        let mut orders = Vec::new();
        for made in group {
            let (place, meant) =
                (self.place(made), made.change.inserted.and_then(|_| meant.next()));
            let (order, label) = match (meant, made.deleted.is_empty()) {
                (None, _) => (String::from("remove it"), String::from("remove this")),
                (Some(meant), true) => (format!("insert {meant}"), format!("insert {meant} here")),
                (Some(meant), false) => (format!("write {meant}"), format!("write {meant} here")),
            };
            let is_here =
                place.start == span.start || made.deleted.is_empty() && made.next.span == span;
            if !is_here {
                message.label(place, label);
            } else if made.next.span != rejected.span
                || made.change.slip == Slip::Stray && made.next != rejected
            {
                // The token would do where it stands, so what was expected there explains nothing.
                message.labels[0].text = label;
            }
            orders.push(order);
        }
        if group[0].next.span != rejected.span
            && span.start < rejected.span.start
            && rejected.kind != END
            && !rejected.span.is_empty()
        {
            message.label(rejected.span, "otherwise this cannot follow".into());
        }

        let best = &self.repairs[0];
        let differs = |other: &&Repair| {
            let key = |it: &Change| {
                (
                    it.inserted,
                    it.deleted,
                    self.scene.near.written(self.scene.near.index(it.span.start)),
                )
            };
            let same_edits = other
                .changes
                .iter()
                .map(|it| (it.span, it.inserted))
                .eq(best.changes.iter().map(|it| (it.span, it.inserted)));
            // Either of two equal neighbours may be the one to go.
            let same_text = best.changes[0].slip == Slip::Stray
                && other.changes.iter().map(key).eq(best.changes.iter().map(key))
                && self
                    .scene
                    .near
                    .index(other.changes[0].span.start)
                    .abs_diff(self.scene.near.index(best.changes[0].span.start))
                    <= 1;
            !same_edits && !same_text
        };
        let has_rival = best.lead < MARGIN
            || self.repairs.iter().find(differs).is_some_and(|it| it.cost - best.cost < MARGIN);
        if let Some(fixes) = group
            .iter()
            .map(|made| self.fix(made))
            .collect::<Option<Vec<_>>>()
            .filter(|_| !has_rival)
        {
            message.fixes = fixes;
            orders.dedup_by(|a, b| a == b && a.starts_with("remove"));
            message.help = Some(orders.join(", then "));
        } else if let [Made { deleted, change: Change { inserted: None, .. }, .. }] = group
            && let Some(opener) = self.scene.pairs.openers(deleted[0].kind).next()
        {
            let has_several = self.scene.pairs.openers(deleted[0].kind).any(|it| it != opener)
                && words.spelling(opener).is_some_and(|it| it.len() > 1);
            let opener = if has_several { "start of the block" } else { words.word(opener) };
            message.help = Some(format!("remove it, or add the {opener} that it closes"));
        }
    }

    /// The change to the text, unless the token that `made` inserts has no fixed text.
    #[inline]
    fn fix(&self, made: &Made) -> Option<Fix> {
        let (&Scene { words, text, .. }, mut span) = (self.scene, self.place(made));
        if made.deleted.iter().any(|token| excerpt(token.span, text).is_empty()) {
            return None;
        }
        let byte = |offset: Option<usize>| text.between(offset?, offset? + 1).first().copied();
        let (before, after) = (byte(span.start.checked_sub(1)), byte(Some(span.end)));
        let Some(token) = made.change.inserted else {
            // A token that goes takes one of the blanks around it along, and must not join its neighbours.
            span.start -= usize::from(
                before == Some(b' ') && matches!(after, None | Some(b' ' | b'\n' | b'\r')),
            );
            let joins = [before, after].iter().all(|it| it.is_some_and(is_word_byte));
            return Some(Fix { span, text: if joins { " " } else { "" }.into() });
        };
        let spelling = &*self.cased(token, words.spelling(token)?);
        let [gap_before, gap_after] =
            if span.is_empty() { self.costs.of(&made.change).1 } else { [Gap::None; 2] };
        let blank = |gap, neighbour: Option<u8>, own: u8| match neighbour {
            Some(byte) if is_word_byte(byte) && is_word_byte(own) => " ",
            Some(byte) if gap != Gap::None && !byte.is_ascii_whitespace() => " ",
            _ => "",
        };
        let (first, last) = (spelling.as_bytes()[0], spelling.as_bytes()[spelling.len() - 1]);
        // A closer gets a line of its own if its opener ends a line or is a keyword on an earlier one.
        let starts_block = |open: &Open| {
            text.has_line_break(open.span.end, span.start)
                && (is_word_byte(last) || matches!(byte(Some(open.span.end)), Some(b'\n' | b'\r')))
        };
        let lead = match made.closes.filter(|open| span.is_empty() && starts_block(open)) {
            Some(open) => {
                format!("\n{}", String::from_utf8_lossy(&text.bytes(text.margin(open.span.start))))
            }
            None if matches!(spelling, ")" | "]" | "," | ";") => String::new(),
            None => blank(gap_before, before, first).into(),
        };
        Some(Fix { span, text: format!("{lead}{spelling}{}", blank(gap_after, after, last)) })
    }

    /// Moves the error to where the indentation shows a closer to be missing or doubled, if the
    /// changes of `group` only make up for that. Returns whether it has.
    #[inline]
    pub(super) fn blame_earlier(&mut self, syntax: &mut Syntax, group: &[Made]) -> bool {
        let Scene { words, pairs, lost, text, .. } = self.scene;
        let makes_up = |closer| {
            let deletes_opener = |it: &Made| {
                it.deleted.iter().any(|token| pairs.openers(closer).any(|it| it == token.kind))
            };
            let is_made = |it: &Made| {
                it.closes.is_some_and(|open| open.closer == closer) && it.deleted.is_empty()
            };
            group
                .iter()
                .any(|it| is_made(it) || self.scene.is_lost_for_good() && deletes_opener(it))
        };
        // A list goes on after a comma, whatever the indentation of its next line.
        let goes_on = |lost: &Lost| {
            *text.between(lost.after - 1, lost.after) == *b","
                && group.iter().any(|it| it.closes.is_some_and(|open| open.span == lost.open.span))
        };
        let is_earlier = |lost: &Lost| {
            lost.before < group[0].change.span.start && makes_up(lost.open.closer) && !goes_on(lost)
        };
        if let Some(Lost { open, after, .. }) = lost.filter(is_earlier) {
            let (opener, closer) = (words.word(open.opener), words.word(open.closer));
            syntax.message = Message::new(
                format!("missing {closer}"),
                open.span,
                format!("this {opener} is never closed"),
            );
            syntax.message.label(
                Span::at(after),
                format!("by the indentation, its {closer} belongs after this"),
            );
            syntax.unclosed = Some(open.span);
            syntax.correction = Some(Correction { after, missing: Some(open.closer) });
        } else if let [Made { deleted, change: Change { inserted: None, .. }, .. }] = group
            && pairs.is_closer(deleted[0].kind)
            && text.margin(deleted[0].span.start).end == deleted[0].span.start
            && let Some(span) =
                self.scene.doubled_closer(deleted[0], &mut self.track.simulator.steps)
        {
            let headline = format!("unexpected {}", words.word(deleted[0].kind));
            syntax.message =
                Message::new(headline, span, "by the indentation, this one is too many".into());
            syntax.message.label(deleted[0].span, "so this has nothing left to close".into());
            syntax.correction = Some(Correction { after: span.end, missing: None });
        } else {
            return false;
        }
        syntax.lists_expected = false;
        true
    }
}
