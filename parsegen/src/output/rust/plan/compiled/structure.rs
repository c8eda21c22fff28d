//! Turns the jumps between the targets above one state into blocks and loops, since Rust has no `goto`.
//!
//! The strongly connected components of the jumps are put in order, so that a jump between two of
//! them goes forwards. A component with a cycle becomes a loop for each node at which it is entered.
//! Within that loop, the rest of the component is arranged in the same way.

use shiftwork_common::for_each_component;

use super::code::{Label, Statement, size};

/// The code for one target.
pub(super) struct Node {
    pub(super) label: Label,
    pub(super) code: Vec<Statement>,
    /// The nodes that it jumps to.
    pub(super) successors: Vec<usize>,
}

/// `code`, which jumps to the nodes `entered`, followed by those of the `allowed` nodes that it can
/// reach. It gives up if the nodes have more statements than are left in `budget`.
pub(super) fn arrange(
    mut code: Vec<Statement>,
    entered: &[usize],
    (nodes, allowed): (&[Node], &[usize]),
    budget: &mut usize,
) -> Option<Vec<Statement>> {
    let successors = |index: usize| {
        let position = |node: &usize| allowed.iter().position(|other| other == node);
        nodes[allowed[index]].successors.iter().filter_map(position)
    };
    let mut components = Vec::new();
    for_each_component(allowed.len(), successors, |members| {
        components.push(Vec::from_iter(members.iter().map(|&index| allowed[index])));
    });
    let mut entered = entered.to_vec();
    for members in components.iter().rev() {
        let mut is_reached = false;
        for &index in members.iter().filter(|index| entered.contains(index)) {
            let Node { label, successors, .. } = &nodes[index];
            let mut own = nodes[index].code.clone();
            *budget = budget.checked_sub(size(&mut own))?;
            if members.len() > 1 || successors.contains(&index) {
                let others = Vec::from_iter(members.iter().copied().filter(|&it| it != index));
                let body = arrange(own, successors, (nodes, &others), budget)?;
                own = vec![Statement::Loop(*label, body)];
            }
            code = follow(code, *label, own);
            is_reached = true;
        }
        for &index in members.iter().filter(|_| is_reached) {
            entered.extend_from_slice(&nodes[index].successors);
        }
    }
    Some(code)
}

/// Makes the jumps to `label` in `code` lead to `next`. If there is only one, `next` takes its place.
fn follow(mut code: Vec<Statement>, label: Label, mut next: Vec<Statement>) -> Vec<Statement> {
    let mut jumps = 0;
    for_each_jump(&mut code, label, &mut |_| jumps += 1);
    if jumps > 1 {
        next.insert(0, Statement::Before(label, code));
        return next;
    }
    for_each_jump(&mut code, label, &mut |list| {
        list.pop();
        list.append(&mut next);
    });
    code
}

/// Calls `visit` on each list within `code` that ends in a jump to `label`.
fn for_each_jump(
    code: &mut Vec<Statement>,
    label: Label,
    visit: &mut dyn FnMut(&mut Vec<Statement>),
) {
    for statement in code.iter_mut() {
        // A copy of the node hides the label from the code within.
        if !matches!(statement, Statement::Before(own, _) | Statement::Loop(own, _) if *own == label)
        {
            statement.for_each_list(&mut |list| for_each_jump(list, label, visit));
        }
    }
    if matches!(code.last(), Some(Statement::Jump(to)) if *to == label) {
        visit(code);
    }
}
