//! Decides what the driver does next: take the tokens that the scout has passed, or make a repair.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::edits::Costs;
use super::error_rules::shifts_error;
use super::scene::Scene;
use super::scout::{Outlook, Track, Trail};
use super::wording::Writer;
use super::{FULL_CREDIT, MOST_EXPLAINED, Move, Recovery, SEARCH_STEPS, STEPS_PER_TOKEN, repair};
use crate::error::Syntax;
use crate::parse::driver::Stack;
use crate::parse::explain::expected::Expected;
use crate::parse::simulate::TableSimulator;
use crate::parse::text::Text;
use crate::{Edit, Span};

/// How far past the error the scanner may run for a repair.
const FURTHEST: usize = 2000;

impl Recovery<'_> {
    /// Sends out the scout, and plans the moves for what it finds. If it plans none, the next token
    /// is left to the driver.
    #[inline]
    pub(super) fn look_ahead(&mut self) {
        let carried = &self.carried;
        let debt = (FULL_CREDIT - carried.credit).div_ceil(STEPS_PER_TOKEN);
        let calm = debt.max(carried.quiet.into());
        self.input.start_search();
        let simulator = TableSimulator::of(self.tables, &self.stack, &mut self.memo);
        let track = &mut Track { simulator, input: &mut self.input };
        let (trail, probe) = match track.scout(calm) {
            Outlook::Clear(count) => {
                self.carried.is_searched = false;
                return self.carried.moves.extend((count > 0).then_some(Move::Shift(count)));
            }
            Outlook::Stop(count) => {
                return self.carried.moves.extend([Move::Shift(count), Move::Stop]);
            }
            Outlook::Error(..) if carried.is_searched => return,
            // Only the driver can tell whether a parse that is split has an `error` rule.
            Outlook::Error(trail, probe) => (trail, probe),
        };
        let held = trail.tokens.len();
        // Only the driver can tell whether a parse that is split has an `error` rule.
        if probe.stack.is_split() && self.tables.has_error_rules {
            return self.carried.moves.extend((held > 0).then_some(Move::Shift(held)));
        }
        let has_rule = self.tables.has_error_rules
            && shifts_error(self.tables, &self.stack, &probe.stack, &mut self.frames_without_error);
        // An `error` rule takes the place of a repair, but a simple one still says best what is wrong.
        let mut moves = Vec::new();
        if !has_rule || held >= self.carried.quiet.into() {
            let most_changes = if has_rule { 1 } else { usize::MAX };
            let limits = Limits {
                credit: &mut self.carried.credit,
                most_changes,
                errors: self.errors.len(),
            };
            moves = search(track, trail, &self.stack, self.text, limits);
        }
        if has_rule || moves.is_empty() {
            let message = |step| if let Move::Report(_, syntax) = step { syntax } else { None };
            self.carried.diagnosis = moves.into_iter().find_map(message);
            self.carried.diagnosis.iter_mut().for_each(|syntax| syntax.repair.clear());
            self.carried.is_searched = true;
            self.carried.moves.extend((held > 0).then_some(Move::Shift(held)));
        } else {
            self.carried.moves.extend(moves);
        }
    }

    /// Plans a repair at the next token, and returns whether there is one. Unless it `is_new`, the
    /// repair belongs to the last error.
    #[inline]
    pub(super) fn plan_here(&mut self, is_new: bool) -> bool {
        self.carried.is_swallowed |= !is_new;
        self.input.start_search();
        let simulator = TableSimulator::of(self.tables, &self.stack, &mut self.memo);
        let track = &mut Track { simulator, input: &mut self.input };
        let (credit, errors) = (&mut self.carried.credit, self.errors.len());
        let limits = Limits { credit, most_changes: usize::MAX, errors };
        let moves = search(track, track.empty_trail(), &self.stack, self.text, limits);
        self.carried.moves.extend(moves);
        !self.carried.moves.is_empty()
    }
}

/// How much one search may do.
struct Limits<'a> {
    /// The account from which it pays for its steps.
    credit: &'a mut usize,
    most_changes: usize,
    /// How many errors there are so far. After too many, it writes no message.
    errors: usize,
}

/// The moves that repair the error at the end of `trail`. There are none if it finds no repair.
#[inline]
fn search<'a>(
    track: &mut Track<'_, 'a, '_>,
    trail: Trail,
    stack: &Stack,
    text: &'a dyn Text,
    Limits { credit, most_changes, errors }: Limits<'_>,
) -> Vec<Move> {
    let budget = SEARCH_STEPS.min(*credit);
    let ahead = if track.simulator.automaton.steers_scanner { 1 } else { FURTHEST };
    track.input.limit_search(trail.tokens.len() + ahead);
    let moves = Scene::new(track, trail, stack, text, budget).and_then(|scene| {
        swallow(track, &scene).or_else(|| abandon(track, &scene)).or_else(|| {
            let costs = &Costs::new(&scene);
            let repairs = &repair::find(track, &scene, costs, budget, most_changes);
            let mut writer = Writer { track, scene: &scene, costs, repairs };
            (!repairs.is_empty()).then(|| writer.moves(errors < MOST_EXPLAINED))
        })
    });
    *credit = credit.saturating_sub(track.simulator.steps);
    moves.unwrap_or_default()
}

/// The moves for an error in a delimiter that the scanner gives up later on the same line, as in
/// `f"{a b"`. The scanner's error is the cause, so the tokens up to there are skipped without another.
#[inline]
fn abandon(track: &Track<'_, '_, '_>, scene: &Scene<'_>) -> Option<Vec<Move>> {
    let start = scene.rejected.span.start;
    let end = track.input.queue.loss_around(start).filter(|_| !scene.is_given_up)?;
    let is_near =
        end <= scene.near.tokens.last()?.span.start && !scene.text.has_line_break(start, end);
    is_near.then(|| alloc::vec![Move::Shift(scene.trail.tokens.len()), Move::Skip(end)])
}

/// The moves for an unfinished comment, or an unfinished string of several lines. Nothing tells
/// where it should have ended, so all that the scanner took for its text is given up.
#[inline]
fn swallow(track: &mut Track<'_, '_, '_>, scene: &Scene<'_>) -> Option<Vec<Move>> {
    let certain = scene.unfinished.as_ref().filter(|it| scene.is_certain(it) && !it.is_interrupted);
    let unfinished = scene.runaway.as_ref().or(certain)?;
    let (start, end) = (unfinished.opener.start, unfinished.stop);
    let is_long = unfinished.token.is_none()
        || scene.text.between(start, end).trim_ascii_end().contains(&b'\n');
    let shifts = scene.held_before(start).filter(|_| is_long)?;
    let probe = track.after(&scene.trail, shifts);
    let expected = Expected::spread(&mut track.simulator, &probe.stack);
    let message = unfinished.message(unfinished.opener, scene.words, scene.text);
    let mut syntax = Syntax::new(message, expected.names(scene.words));
    syntax.lists_expected = false;
    syntax.repair.push(Edit::Skip { span: Span { start, end } });
    let string = unfinished.token.filter(|token| expected.tokens.contains(token));
    let at = scene.end_before(shifts);
    syntax
        .repair
        .extend(string.map(|it| Edit::Insert { token: scene.words.names[it as usize].into(), at }));
    let moves = [
        Move::Shift(shifts),
        Move::Report(unfinished.opener, Some(Box::new(syntax))),
        Move::Skip(end),
    ];
    Some(moves.into_iter().chain(string.map(Move::Insert)).collect())
}
