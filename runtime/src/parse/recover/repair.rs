//! Searches for the fewest changes that let a parse go on after a syntax error.
//!
//! The search follows CPCT+ (Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR
//! Parsers", 2020). `README.md` in this folder works through an example, and says where ours differs.

use alloc::vec::Vec;

use super::edits::{Change, Costs, MARGIN, Slip};
use super::fingerprints::Fingerprints;
use super::rank::{self, Candidate};
use super::scene::Scene;
use super::scout::{Opening, Probe, Track};
use super::suspects::Suspect;
use crate::Span;
use crate::parse::simulate::{Fan, Verdict, VirtualStack};
use crate::token::{END, FIRST_TOKEN, UNMATCHED};

/// How many shifts in a row, from the rejected token on, complete a repair.
const SHIFTS: u8 = 5;
/// How many will do if one more change does not get further, as where errors are dense.
const FEWEST_SHIFTS: u8 = 3;
/// Every single change is tried at the tokens of the error's line, within these bounds.
const CLOSE: core::ops::RangeInclusive<usize> = 4..=12;
/// What a change costs for lying before the rejected token, and for each token in between.
const GOING_BACK: [f32; 2] = [2.5, 0.2];
/// How many more tokens must fit after a complete repair for it to be the favourite.
const FAVOURED_AFTER: usize = 16;

/// A way to go on.
pub(super) struct Repair {
    pub(super) changes: Vec<Change>,
    pub(super) cost: f32,
    /// How much more the next cheapest way to the same configuration costs.
    pub(super) lead: f32,
}

/// A probe that some changes and shifts have led to.
#[derive(Clone)]
struct Configuration {
    probe: Probe,
    /// How many tokens are shifted since the last change.
    shifts: usize,
    /// The last change, as an index into [`Search::changes`].
    last: Option<usize>,
    /// Its cost without that of the last change, which is worked out only if it is needed.
    cost: f32,
    lead: f32,
}

impl Configuration {
    /// The parser after so many `shifts`, and before any change.
    #[inline]
    fn unchanged(probe: Probe, shifts: usize) -> Self {
        Self { probe, shifts, last: None, cost: 0.0, lead: f32::MAX }
    }
}

/// A change that has led somewhere.
struct Link {
    change: Change,
    /// The index of the change before it.
    previous: Option<usize>,
    /// Its own cost, once that is known.
    cost: Option<f32>,
}

struct Search<'s, 't, 'a, 'i> {
    track: &'s mut Track<'t, 'a, 'i>,
    scene: &'s Scene<'s>,
    costs: &'s Costs<'s>,
    budget: usize,
    changes: Vec<Link>,
    /// For each configuration so far: its number. Those from `level_start` on are in `next`.
    known: Fingerprints,
    level_start: usize,
    /// The configurations that have one more change than those being extended.
    next: Vec<Configuration>,
    /// Those of them that are complete, and those that have made [`FEWEST_SHIFTS`].
    complete: Vec<Configuration>,
    fallbacks: Vec<Configuration>,
    /// For each probe that has come to a place before the rejected token: the number of the first
    /// change that led to it. Most changes there make no difference to what follows.
    earlier: Fingerprints,
    /// For each such change: whether it has failed.
    has_failed: Vec<bool>,
    /// The cost of the favourite, if the search has one. See [`Search::ceiling`].
    favourite: Option<f32>,
    /// For each token: its [`Costs::least_slip`], once there is a favourite.
    least_slips: Vec<f32>,
    /// Memory that [`Search::change_all`] uses again.
    scratch: (Fan, [VirtualStack; 2]),
}

/// The repairs that get furthest among the shortest, the cheapest first. There are none if finding
/// one takes more than `budget` of the simulator's steps, or more than `most_changes`.
#[inline]
pub(super) fn find(
    track: &mut Track<'_, '_, '_>,
    scene: &Scene<'_>,
    costs: &Costs<'_>,
    budget: usize,
    most_changes: usize,
) -> Vec<Repair> {
    let mut repairs: Vec<Repair> = Vec::new();
    // If the favourite loses the race, the repairs that were left out for its sake get their turn.
    for may_favour in [true, false] {
        let (found, favourite) = search(track, scene, costs, (budget, most_changes), may_favour);
        repairs = if found.is_empty() { repairs } else { found };
        if favourite.zip(repairs.first()).is_none_or(|(cost, best)| best.cost <= cost) {
            break;
        }
    }
    repairs
}

/// One try at [`find`]. It also returns the cost of its favourite, if it has had one.
#[inline]
fn search(
    track: &mut Track<'_, '_, '_>,
    scene: &Scene<'_>,
    costs: &Costs<'_>,
    (budget, most_changes): (usize, usize),
    may_favour: bool,
) -> (Vec<Repair>, Option<f32>) {
    let (changes, known, next, complete, fallbacks) = Default::default();
    let mut search = Search {
        track,
        scene,
        costs,
        budget,
        changes,
        known,
        level_start: 0,
        next,
        complete,
        fallbacks,
        earlier: Fingerprints::default(),
        has_failed: Vec::new(),
        favourite: None,
        least_slips: Vec::new(),
        scratch: Default::default(),
    };
    let mut is_extended = search.first_changes(may_favour);
    let (mut settled, mut finalists) = (Vec::new(), Vec::new());
    for length in 1..=most_changes {
        if !search.complete.is_empty() {
            // To replace a token by an unrelated one is really two changes, so two others may beat it.
            // It may also take a second change to make up for a closer that is missing further back.
            let is_final = !finalists.is_empty() || length == most_changes;
            finalists = search.rank();
            let is_unrelated =
                |best: &Repair| best.changes.iter().any(|it| it.slip == Slip::Unrelated);
            if is_final
                || !(finalists.first().is_some_and(is_unrelated) || scene.is_lost_for_good())
            {
                break;
            }
        } else if !settled.is_empty() {
            break;
        }
        settled = core::mem::take(&mut search.fallbacks);
        if length == most_changes {
            break;
        } else if !core::mem::replace(&mut is_extended, true) {
            search.extend_first_changes();
        }
        if search.next.is_empty() {
            break;
        }
        search.next_level();
    }
    if finalists.is_empty() {
        search.complete = settled;
        finalists = search.rank();
    }
    (finalists, search.favourite)
}

impl Search<'_, '_, '_, '_> {
    #[inline]
    fn is_affordable(&self) -> bool {
        self.track.simulator.steps <= self.budget
    }

    /// Tries each single change at the rejected token, and the likely ones before it. One change is
    /// mostly enough, so it keeps no configurations for a second unless it must. Returns whether it has.
    #[inline]
    fn first_changes(&mut self, may_favour: bool) -> bool {
        let (scene, mut suspects) = (self.scene, Vec::new());
        let held = scene.trail.tokens.len();
        if let Some(unfinished) = &scene.unfinished {
            scene.strings(unfinished, &mut suspects);
        }
        let (mut close, extends) = (held, !suspects.is_empty());
        if suspects.is_empty() || !scene.unfinished.as_ref().is_some_and(|it| scene.is_certain(it))
        {
            self.change_all(&Configuration::unchanged(scene.probe.clone(), held), extends, None);
            let line = scene.near.line(scene.error, *CLOSE.end());
            let back = (scene.error - line.start).max(*CLOSE.start());
            if self.is_affordable() && !scene.is_given_up {
                scene.misspellings(scene.error.saturating_sub(back), &mut suspects);
                scene.misplaced_closers(&mut suspects);
            }
            // Input that is cut short, or that no rule matches, casts no doubt on what is before it.
            // Nor can an earlier change be judged where the scanner may not run ahead.
            if ![END, UNMATCHED].contains(&scene.rejected.kind) && !scene.tables.steers_scanner {
                close = held.saturating_sub(back);
            }
        }

        let earliest = suspects.iter().map(|it| it.0.shifts).min().unwrap_or(held).min(close);
        let mut from = Configuration::unchanged(self.track.after(&scene.trail, earliest), earliest);
        let mut close_by = Vec::with_capacity(held - close);
        for shifts in earliest..=held {
            from.shifts = shifts;
            if self.is_affordable() || shifts == held {
                let here = suspects.iter().filter(|it| it.0.shifts == shifts);
                here.for_each(|suspect| self.try_suspect(&from, suspect));
            }
            if (close..held).contains(&shifts) {
                let cost = GOING_BACK[0] + GOING_BACK[1] * (held - shifts) as f32;
                close_by.push(Configuration { cost, ..from.clone() });
            }
            self.track.pass(&mut from.probe, usize::from(shifts < held));
        }
        let ceiling = if may_favour && !close_by.is_empty() { self.ceiling() } else { None };
        for from in &close_by {
            if self.is_affordable() {
                self.change_all(from, false, ceiling);
            }
        }
        extends
    }

    /// Makes the cheapest repair so far the *favourite*, unless it soon fails. Returns the cost above
    /// which a repair is not even its rival, and drops most such repairs, which spares them the race.
    #[inline]
    fn ceiling(&mut self) -> Option<f32> {
        let costs = (0..self.complete.len()).map(|index| {
            let Configuration { last, cost, .. } = self.complete[index];
            (self.cost(last, cost), index)
        });
        let (cost, index) = costs.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let mut probe = self.complete[index].probe.clone();
        for _ in 0..FAVOURED_AFTER {
            match self.track.peek(&probe).map(|token| self.track.shift(&mut probe, &token)) {
                Some(Verdict::Shifted) => {}
                Some(Verdict::Accepted) | None => break,
                Some(_) => return None,
            }
        }
        let slips = (0..self.scene.tables.tokens).map(|token| self.costs.least_slip(token));
        (self.favourite, self.least_slips) = (Some(cost), slips.collect());
        // What gives structure may yet get further, and a message has to know whether an operand fits.
        let (changes, tables, slips) = (&self.changes, self.scene.tables, &self.least_slips);
        let is_needed = |token| slips[token as usize] == f32::MIN || tables.valued.contains(&token);
        // One of the others stays as well, to show it if the favourite fails later.
        let mut keeps_one = true;
        self.complete.retain(|it| {
            it.last.map(|last| &changes[last]).is_none_or(|Link { change, cost: own, .. }| {
                own.is_none_or(|own| it.cost + own < cost + MARGIN)
                    || change.slip == Slip::Unfinished
                    || change.inserted.is_none_or(is_needed)
                    || core::mem::take(&mut keeps_one)
            })
        });
        Some(cost + MARGIN)
    }

    /// Tries the changes at the rejected token again, and this time keeps their configurations.
    #[inline]
    fn extend_first_changes(&mut self) {
        let (scene, complete) = (self.scene, self.complete.len());
        self.change_all(
            &Configuration::unchanged(scene.probe.clone(), scene.trail.tokens.len()),
            true,
            None,
        );
        self.complete.truncate(complete);
        self.fallbacks.clear();
    }

    /// Gives each configuration of the last level one more change.
    #[inline]
    fn next_level(&mut self) {
        self.level_start += self.next.len();
        for configuration in core::mem::take(&mut self.next) {
            if !self.is_affordable() {
                return self.next.clear();
            }
            self.change_all(&configuration, true, None);
        }
    }

    #[inline]
    fn try_suspect(&mut self, from: &Configuration, &(mut change, bonus): &Suspect) {
        let mut probe = from.probe.clone();
        change.deleted = 0;
        while let Some(token) = self.track.peek_to_delete(&probe)
            && token.span.start < change.span.end
            && token.kind != END
        {
            // The NEWLINE that ends a bracket which is never closed cannot be deleted. It comes again.
            if token.after.key() == probe.cursor.key() {
                return;
            }
            (probe.cursor, change.deleted) = (token.after, change.deleted + 1);
            self.track.simulator.steps += 1;
        }
        if change.inserted.is_none_or(|token| self.track.insert(&mut probe, token)) {
            self.follow(from, &mut probe, change, bonus, change.slip == Slip::Unfinished);
        }
    }

    /// Tries to delete the token after `from`, and to insert each token. As a first change, it also
    /// tries each token in its place. Further changes may follow only if this one `extends`.
    /// It leaves out changes that are sure to bring the cost above the `ceiling`.
    #[inline]
    fn change_all(&mut self, from: &Configuration, extends: bool, ceiling: Option<f32>) {
        let Some(next) = self.track.peek_to_delete(&from.probe) else { return };
        let deletion = Change {
            shifts: from.shifts,
            deleted: 1,
            inserted: None,
            span: next.span,
            slip: Slip::Stray,
        };
        let (mut fan, stacks) = core::mem::take(&mut self.scratch);
        let [mut probe, mut other] = stacks.map(|stack| Probe { stack, cursor: next.after });
        // Nobody mistypes a token as white space, so indentation and line breaks are never replaced.
        let may_replace =
            from.last.is_none() && next.kind != END && !self.scene.text.is_blank(next.span);
        let (typed, brackets) = (self.costs.typed(next.token()), self.scene.tables.brackets);
        let [mut instead, mut before] = [next.after, from.probe.cursor].map(Opening::at);
        let extends_replacement = extends && self.scene.is_given_up;
        let (dearest_slip, may_be_unrelated) = ceiling.map_or((f32::MAX, true), |ceiling| {
            let [insertion, unrelated] = self.costs.least(next.span).map(|it| from.cost + it);
            (ceiling - insertion, unrelated < ceiling)
        });
        let is_cheap = |slips: &[f32], token: u32| {
            slips.get(token as usize).is_none_or(|&it| it < dearest_slip)
        };
        let tokens = (FIRST_TOKEN..self.scene.tables.tokens)
            .filter(|&token| may_replace && may_be_unrelated || is_cheap(&self.least_slips, token));
        self.track.simulator.spread(&from.probe.stack, tokens, &mut fan);
        for token in FIRST_TOKEN..self.scene.tables.tokens {
            let Some(stack) = fan.before(token) else { continue };
            probe.stack.clone_from(stack);
            if self.track.simulator.feed(&mut probe.stack, token) != Verdict::Shifted {
                continue;
            }
            if may_replace
                && token != next.kind
                && let (cursor, may_go_on) = self.track.fill(&mut instead, token, &probe.stack)
                && (may_go_on || extends_replacement)
                && let slip = self.costs.confusion(typed, token)
                // A bracket out of nowhere would only hide a later mistake, by giving a stray closer a partner.
                && (slip != Slip::Unrelated || may_be_unrelated && brackets.iter().all(|it| it[0] != token))
            {
                other.stack.clone_from(&probe.stack);
                other.cursor = cursor;
                let replacement = Change { inserted: Some(token), slip, ..deletion };
                self.follow(from, &mut other, replacement, 0.0, extends_replacement);
            }
            // What no rule matches has to go, and an insertion may as well come after that.
            if !next.must_go
                && is_cheap(&self.least_slips, token)
                && let (cursor, may_go_on) = self.track.fill(&mut before, token, &probe.stack)
                && (may_go_on || extends)
            {
                probe.cursor = cursor;
                let (span, slip) = (Span::at(next.span.start), Slip::Omitted);
                let insertion =
                    Change { deleted: 0, inserted: Some(token), span, slip, ..deletion };
                self.follow(from, &mut probe, insertion, 0.0, extends);
            }
        }
        if next.kind != END {
            probe.stack.clone_from(&from.probe.stack);
            probe.cursor = next.after;
            self.follow(from, &mut probe, deletion, 0.0, extends);
        }
        self.scratch = (fan, [probe.stack, other.stack]);
    }

    /// Shifts as much of the input as fits after `change`, which has led from `from` to `probe`.
    #[inline]
    fn follow(
        &mut self,
        from: &Configuration,
        probe: &mut Probe,
        change: Change,
        bonus: f32,
        extends: bool,
    ) {
        let (mut shifts, mut progress, mut booked) = (0, 0, None);
        let (number, rejected) = (self.has_failed.len(), self.scene.rejected.span);
        // Most changes lead nowhere, so one is noted only when it is first needed.
        let mut here = |search: &mut Self, probe: &Probe, shifts| {
            let (last, cost) = *booked.get_or_insert_with(|| {
                search.changes.push(Link { change, previous: from.last, cost: None });
                search.track.simulator.steps += 16;
                (search.changes.len() - 1, search.cost(from.last, from.cost) + bonus)
            });
            // Storing a configuration is work too, and this keeps memory within the budget.
            search.track.simulator.steps += 8 + probe.stack.size();
            Configuration { probe: probe.clone(), shifts, last: Some(last), cost, lead: from.lead }
        };
        loop {
            let token = self.track.peek(probe).filter(|_| progress < SHIFTS);
            let is_accepted = token.is_some_and(|it| it.kind == END)
                && self.track.simulator.feed(&mut probe.stack.clone(), END) == Verdict::Accepted;
            let Some(token) = token.filter(|_| !is_accepted) else {
                let complete = here(self, probe, shifts);
                return self.complete.push(complete);
            };
            if progress == FEWEST_SHIFTS && self.complete.is_empty() {
                let fallback = here(self, probe, shifts);
                self.fallbacks.push(fallback);
            }
            if extends {
                let unused = self.level_start + self.next.len();
                let number = self.known.number(probe.fingerprint(progress.into()), unused);
                let Some(index) = number.checked_sub(self.level_start) else { return };
                let new = here(self, probe, shifts);
                match index < self.next.len() {
                    true => self.merge(index, new),
                    false => self.next.push(new),
                }
            }
            if !extends && token.span.end < rejected.start {
                self.has_failed.resize(number + 1, false);
                let first = self.earlier.number(probe.fingerprint(0), number);
                if self.has_failed[first] {
                    self.has_failed[number] = true;
                    return;
                }
            }
            if self.track.shift(probe, &token) != Verdict::Shifted {
                return self.has_failed[number..].fill(progress < FEWEST_SHIFTS);
            }
            progress +=
                u8::from(token.span.start >= rejected.start && token.span.end >= rejected.end);
            shifts += 1;
        }
    }

    /// The whole cost of a configuration that has this `last` change and this `cost`.
    #[inline]
    fn cost(&mut self, last: Option<usize>, cost: f32) -> f32 {
        let Some(link) = last.map(|index| &mut self.changes[index]) else { return cost };
        cost + *link.cost.get_or_insert_with(|| self.costs.of(&link.change).0)
    }

    /// Keeps the cheaper of two ways to the configuration at `index` in `next`. They have the same future.
    #[inline]
    fn merge(&mut self, index: usize, new: Configuration) {
        let Configuration { last, cost, .. } = self.next[index];
        let saving = self.cost(last, cost) - self.cost(new.last, new.cost);
        let kept = &mut self.next[index];
        if saving > 0.0 {
            *kept = new;
        }
        kept.lead = kept.lead.min(saving.abs());
    }

    /// The complete repairs after which parsing gets furthest, the cheapest first.
    #[inline]
    fn rank(&mut self) -> Vec<Repair> {
        let candidates = self.complete.iter().map(|it| Candidate::new(it.probe.clone()));
        let furthest = rank::furthest(self.track, candidates.collect(), self.budget);
        let mut repairs: Vec<Repair> = Vec::new();
        for index in furthest {
            let Configuration { last, cost, lead, .. } = self.complete[index];
            let cost = self.cost(last, cost);
            let backwards = core::iter::successors(last, |&index| self.changes[index].previous);
            let mut changes: Vec<Change> =
                backwards.map(|index| self.changes[index].change).collect();
            changes.reverse();
            let place = repairs.partition_point(|other| other.cost <= cost);
            repairs.insert(place, Repair { changes, cost, lead });
        }
        repairs
    }
}
