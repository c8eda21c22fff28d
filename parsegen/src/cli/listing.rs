//! A parser in, the `.output` file of `yacc -v` out: its rules, and what each state does.

use std::fmt::Write;

use crate::parser::Parser;

pub(super) fn text(parser: &Parser) -> String {
    let Parser { spec, automaton, .. } = parser;
    let (grammar, mut text) = (&spec.grammar, String::from("Grammar\n\n"));
    let number = |rule| spec.rule(rule).number;
    for rule in spec.useful.rules() {
        let _ = writeln!(text, "{:5} {}", number(rule), grammar.rule_text(rule));
    }
    for (id, state) in automaton.iter() {
        let _ = writeln!(text, "\n\nState {}\n", id.index());
        for &item in &state.kernel {
            let _ =
                writeln!(text, "{:5} {}", number(grammar.rule_of(item)), grammar.item_text(item));
        }
        text.push('\n');
        let mut line = |names: &str, action: &str| text.extend(["    ", names, "  ", action, "\n"]);
        if state.accepts {
            line("$end", "accept");
        }
        for &(token, to) in &state.shifts {
            line(grammar.token_name(token), &format!("shift, and go to state {}", to.index()));
        }
        for reduction in state.reductions.iter().filter(|it| !it.tokens.is_empty()) {
            let names: Vec<&str> =
                reduction.tokens.iter().map(|it| grammar.token_name(it)).collect();
            line(&names.join(" "), &format!("reduce by rule {}", number(reduction.rule)));
        }
        for &token in &state.errors {
            line(grammar.token_name(token), "error (nonassociative)");
        }
        for conflict in &state.conflicts {
            for &rule in &conflict.rules[usize::from(!conflict.shifts)..] {
                let action = format!("[conflict: does not reduce by rule {}]", number(rule));
                line(grammar.token_name(conflict.token), &action);
            }
        }
        for &(symbol, to) in &state.gotos {
            line(grammar.name(symbol), &format!("go to state {}", to.index()));
        }
    }
    text
}
