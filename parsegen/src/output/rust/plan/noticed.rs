//! Finds the rules whose actions may change the tokens that follow. Recovery scans ahead of the
//! actions, but never past such a rule.

use lexgen::automata::scanner::Scanner;
use shiftwork_common::Collect;

use super::actions::Function;
use super::parameters::{Parameter, plain_name};
use super::reductions::{Expression, Passed, Reduction};

/// The indices of those of the `reductions` that call such an action.
pub(super) fn rules(
    reductions: &[Reduction],
    functions: &[Function<'_>],
    scanner: &Scanner,
    parameters: &[Parameter],
) -> Vec<u32> {
    let code = || scanner.actions().filter_map(|action| action.code.as_ref());
    let is_shared = |name: &str| code().any(|code| code.text().contains(plain_name(name)));
    let shared = parameters.iter().map(|it| &it.name).filter(|name| is_shared(name)).collect_vec();
    // Code that chooses between tokens may ask anything, even a global that any action has set.
    let chooses = scanner.actions().any(|action| action.control_word.is_some());
    let steering =
        functions.iter().filter(|it| it.steers_scanner).map(|it| it.number).collect_vec();
    let is_noticed = |expression: &Expression| {
        let Expression::Call { function, arguments, may_reclassify } = expression else {
            return false;
        };
        let passes_shared = arguments
            .iter()
            .any(|it| matches!(it, Passed::Parameter(name) if shared.contains(&name)));
        chooses || *may_reclassify || passes_shared || steering.contains(function)
    };
    let numbered = (0..).zip(reductions);
    numbered
        .filter(|(_, it)| it.steps.iter().any(|step| is_noticed(&step.expression)))
        .map(|it| it.0)
        .collect_vec()
}
