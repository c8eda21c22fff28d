//! Lets the program do two stages at once, if neither reads what the other writes. So the results
//! are the same as if one came after the other, which is how a build script does them.

use crate::model::grammar::Grammar;

/// Whether the stages for `grammar` take much longer than it takes to start a thread.
pub(crate) fn is_worth_it(grammar: &Grammar) -> bool {
    const FEWEST_RULES: usize = 400;
    cfg!(feature = "cli") && grammar.rule_count() >= FEWEST_RULES
}

/// Does two stages for `grammar`. The second gets a thread of its own, if that is worth it and the
/// system has one to give.
pub(crate) fn run(grammar: &Grammar, first: &mut dyn FnMut(), second: &mut (dyn FnMut() + Send)) {
    if !is_worth_it(grammar) || !on_two_threads(first, second) {
        first();
        second();
    }
}

/// Does both stages or neither, and tells which.
#[cfg(feature = "cli")]
fn on_two_threads(first: &mut dyn FnMut(), second: &mut (dyn FnMut() + Send)) -> bool {
    std::thread::scope(|scope| {
        std::thread::Builder::new().spawn_scoped(scope, second).map(|_| first()).is_ok()
    })
}

#[cfg(not(feature = "cli"))]
fn on_two_threads(_: &mut dyn FnMut(), _: &mut (dyn FnMut() + Send)) -> bool {
    false
}
