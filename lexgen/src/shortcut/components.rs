//! A DFA in, its strongly connected components out, by the path-based search of Gabow (2000).

use crate::automaton::{Dfa, StateId};

const UNSEEN: usize = usize::MAX;

/// The component of each state. A transition never leads to a higher number.
pub(super) fn components(dfa: &Dfa) -> Vec<usize> {
    let (mut components, mut count) = (vec![UNSEEN; dfa.accepts.len()], 0);
    // The states that have no component yet, each one's place there, and where cycles begin.
    let (mut open, mut places, mut bounds) = (Vec::new(), components.clone(), Vec::new());
    for root in dfa.states() {
        // The path, with the classes that each state has left to try.
        let mut path: Vec<(StateId, std::slice::Iter<'_, StateId>)> = Vec::new();
        let mut next = Some(root);
        loop {
            if let Some(state) = next.filter(|state| components[state.index()] == UNSEEN) {
                if places[state.index()] == UNSEEN {
                    places[state.index()] = open.len();
                    bounds.push(open.len());
                    open.push(state);
                    path.push((state, dfa.row(state).iter()));
                } else {
                    bounds.truncate(bounds.partition_point(|&it| it <= places[state.index()]));
                }
            }
            let Some((state, left)) = path.last_mut() else { break };
            next = left.find(|next| components[next.index()] == UNSEEN).copied();
            if next.is_none() {
                let place = places[state.index()];
                path.pop();
                if bounds.pop_if(|bound| *bound == place).is_some() {
                    open.drain(place..).for_each(|state| components[state.index()] = count);
                    count += 1;
                }
            }
        }
    }
    components
}
