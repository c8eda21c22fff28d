//! Parses on after each of several repairs, side by side, to find those that get furthest.
//!
//! Two probes that become equal have the same future, and only one of them goes on. So the race is
//! mostly over within a statement. It lasts only while the repairs disagree on what is open.

use alloc::vec::Vec;

use super::fingerprints::Fingerprints;
use super::scout::{Probe, Track};
use crate::parse::simulate::Verdict;

/// A repair counts as getting further than another only if it does so by more than so many tokens.
/// Both may have failed at a second mistake, which one of them has noticed a little later.
const SLACK: usize = 4;
/// The round that a repair reaches if it never fails.
const FOR_EVER: usize = usize::MAX;

/// A repair in the race.
pub(super) struct Candidate {
    probe: Probe,
    /// The round in which it has failed.
    reach: usize,
    /// The earlier candidate that it has become equal to.
    joined: Option<usize>,
}

impl Candidate {
    #[inline]
    pub(super) fn new(probe: Probe) -> Self {
        Self { probe, reach: FOR_EVER, joined: None }
    }
}

/// The indices of the `candidates` that get furthest, as far as `budget` more steps can tell.
#[inline]
pub(super) fn furthest(
    track: &mut Track<'_, '_, '_>,
    mut candidates: Vec<Candidate>,
    budget: usize,
) -> Vec<usize> {
    let limit = track.simulator.steps + budget;
    let mut running: Vec<usize> = (0..candidates.len()).collect();
    let (mut known, mut last_failure, mut has_finisher) = (Fingerprints::default(), None, false);
    for round in 0.. {
        let is_open =
            running.len() > 1 || has_finisher || last_failure.is_some_and(|it| round <= it + SLACK);
        let behind = running.iter().map(|&index| candidates[index].probe.cursor.position).min();
        let Some(behind) = behind.filter(|_| is_open && track.simulator.steps < limit) else {
            break;
        };
        // Comparing is dearer than parsing, and probes that have long differed seldom join.
        let compares = round < 16 || round % 16 == 0;
        known.clear();
        running.retain(|&index| {
            let Candidate { probe, reach, joined } = &mut candidates[index];
            if compares {
                track.simulator.steps += probe.stack.size();
                let first = known.number(probe.fingerprint(0), index);
                if first != index {
                    *joined = Some(first);
                    return false;
                }
            }
            if probe.cursor.position > behind {
                return true;
            }
            match track.peek(probe).map(|token| track.shift(probe, &token)) {
                Some(Verdict::Shifted) => return true,
                Some(Verdict::Accepted) | None => has_finisher = true,
                Some(_) => (*reach, last_failure) = (round, Some(round)),
            }
            false
        });
    }
    for index in 0..candidates.len() {
        if let Some(earlier) = candidates[index].joined {
            candidates[index].reach = candidates[earlier].reach;
        }
    }
    let best = candidates.iter().map(|it| it.reach).max().unwrap_or(0);
    (0..candidates.len()).filter(|&index| best - candidates[index].reach <= SLACK).collect()
}
