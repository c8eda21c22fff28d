//! Finds the rules that give a grammar's `%soft` tokens.
//!
//! Whether such a rule counts is settled before its action runs. So the action must name that one
//! token and no other.

use shiftwork_common::{Diagnostic, Diagnostics, IndexSet, Location};
use shiftwork_runtime::__private::Role;

use crate::model::action::Ending;
use crate::model::indentation::Indentation;
use crate::model::pattern::ByteSet;
use crate::model::rule::Rule;
use crate::model::vocabulary::Vocabulary;

/// Sets the `soft_token` of the actions of `rules`. `returned_bytes` are those of `return yytext[0];`.
pub(super) fn mark(
    rules: &mut [Rule],
    vocabulary: &Vocabulary,
    returned_bytes: ByteSet,
    indentation: Option<&Indentation>,
    diagnostics: &mut Diagnostics,
) {
    let declared = |token: u32| Some((token, vocabulary.terminal(token)?.soft.as_ref()?));
    let mut given = IndexSet::default();
    for rule in rules {
        let named_tokens = match &rule.action.ending {
            Ending::Token(token) if rule.is_implied => std::slice::from_ref(token),
            _ => &rule.action.named_tokens,
        };
        let Some((token, place)) = named_tokens.iter().find_map(|&it| declared(it)) else {
            continue;
        };
        given.insert(token);
        let obstacle = if named_tokens.iter().any(|&other| other != token) {
            Some("may give another token too")
        } else {
            matches!(rule.role, Role::Repeats(_)).then_some("repeats a remembered text")
        };
        match obstacle {
            Some(obstacle) => diagnostics.push(
                needs_own_rule(place).also(rule.location.clone(), format!("this rule {obstacle}")),
            ),
            None => rule.action.soft_token = Some(token),
        }
    }
    for (token, terminal) in vocabulary.terminals() {
        let Some(place) = &terminal.soft else { continue };
        let is_first_byte =
            |bytes: &[u8]| matches!(*bytes, [byte] if returned_bytes.contains(byte));
        if indentation.is_some_and(|it| [it.newline, it.indent, it.dedent].contains(&token)) {
            let message = format!("`{}` belongs to `%indent`, and cannot be soft", place.text());
            diagnostics.push(Diagnostic::error(place.clone(), message).help("remove it here"));
        } else if !given.contains(&token)
            && terminal.literal.as_ref().is_some_and(|literal| is_first_byte(&literal.bytes))
        {
            diagnostics.push(needs_own_rule(place).note("only `return yytext[0];` gives it"));
        }
    }
}

fn needs_own_rule(place: &Location) -> Diagnostic {
    let name = place.text();
    Diagnostic::error(place.clone(), format!("the soft token `{name}` needs a rule of its own"))
        .help(format!("give the scanner a rule whose only token is `{name}`"))
}
