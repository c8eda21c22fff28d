//! Writes the copies of the driver's loop that [`Jumps`] plans.

use shiftwork_common::c::{self, Code};

use super::{Actions, AfterReduction, Jumps, Targets};

/// Gives the statement that jumps to a step.
type Jump<'a> = &'a dyn Fn(u32) -> String;

impl Jumps {
    /// The copies. Each starts at a label, and ends in a jump.
    pub(in super::super) fn write(&self, jump: Jump<'_>) -> Code {
        let mut code = Code::from("/* After a new token */\nyypg_after_token:\n");
        code.append(&actions(&self.after_token, jump));
        self.after_reductions.iter().for_each(|copy| code.append(&after_reduction(copy, jump)));
        code
    }
}

fn after_reduction(copy: &AfterReduction, jump: Jump<'_>) -> Code {
    let AfterReduction { left, name, gotos, .. } = copy;
    let goto = match (&gotos.rows[..], &gotos.steps[..]) {
        ([only], []) | ([], [only]) => only.to_string(),
        _ => format!("yypg_goto(*yyssp, {left})"),
    };
    let holes = [
        ("comment", c::comment(&format!("After {name}")).into()),
        ("left", left.to_string().into()),
        ("goto", goto.into()),
        ("steps", choice(gotos, 1 + usize::from(!gotos.rows.is_empty()), jump)),
        ("actions", actions(&copy.actions, jump)),
    ];
    let conditions = |name: &str| match name {
        "has_rows" => Some(!gotos.rows.is_empty()),
        "has_steps" => Some(!gotos.steps.is_empty()),
        _ => None,
    };
    Code::fill(include_str!("after.c.in"), &conditions, &holes)
}

fn actions(Actions { shifts, reductions, may_stop }: &Actions, jump: Jump<'_>) -> Code {
    let holes = [("shifts", choice(shifts, 2, jump)), ("reductions", choice(reductions, 1, jump))];
    let conditions = |name: &str| match name {
        "shifts" => Some(!shifts.is_empty()),
        "shifts_to_rows" => Some(!shifts.rows.is_empty()),
        "shifts_to_steps" => Some(!shifts.steps.is_empty()),
        "reduces" => Some(!reductions.is_empty()),
        "stops" => Some(*may_stop),
        _ => None,
    };
    Code::fill(include_str!("actions.c.in"), &conditions, &holes)
}

/// The statements that jump to the step in `yypg_target`, which is one of `targets`.
fn choice(targets: &Targets, depth: usize, jump: Jump<'_>) -> Code {
    match targets.few_steps() {
        Some(steps) => search(steps, depth, jump).into(),
        None => format!("{}goto yyreduce;\n", "    ".repeat(depth)).into(),
    }
}

/// A binary search. A compiler would turn a `switch`, or a row of tests for equality, into a table.
fn search(steps: &[u32], depth: usize, jump: Jump<'_>) -> String {
    let indent = "    ".repeat(depth);
    match steps.split_at(steps.len() / 2) {
        (_, []) => String::new(),
        ([], [only, ..]) => format!("{indent}{}\n", jump(*only)),
        (low, high) => {
            let (open, close) =
                if low.len() > 1 { (" {", format!("{indent}}}\n")) } else { ("", String::new()) };
            let (low, rest) = (search(low, depth + 1, jump), search(high, depth, jump));
            format!("{indent}if (yypg_target < {}){open}\n{low}{close}{rest}", high[0])
        }
    }
}
