//! Decides what a scanner's Rust holds, as plain data. All errors of the back end arise here.

use rustc_hash::FxHashSet;
use shiftwork_common::code::Language;
use shiftwork_common::pack::Table;
use shiftwork_common::rust;
use shiftwork_common::{Diagnostic, Diagnostics, Location};
use shiftwork_runtime::__private::{END, Outcome};

use super::give::Giver;
use super::host::{Host, condition_names};
use super::translate::{Translation, translate};
use super::{Style, lacking, lexer};
use crate::automata::DEAD;
use crate::automata::scanner::Scanner;
use crate::automata::shortcut::{self, Dispatch, Plan};
use crate::model::action::{Action, ConditionId, Effect, Ending};
use crate::tables::{Fidelity, Tables};

/// How many start states get a table of first bytes, which takes 1 KB.
const MOST_DISPATCHES: usize = 8;

/// All that is written for a scanner.
pub(super) struct Module<'a> {
    pub(super) tables: Tables,
    /// The code in front of the tables, if the style has any.
    pub(super) shortcut: Option<Shortcut>,
    /// `str` or `[u8]`.
    pub(super) input: &'static str,
    /// The type of `yyextra`.
    pub(super) extra: String,
    pub(super) prologue: &'a [Location],
    pub(super) epilogue: &'a [Location],
    /// The variants of `Condition`.
    pub(super) conditions: Vec<String>,
    /// The actions that the scanner's loop cannot do by itself.
    pub(super) arms: Vec<Arm<'a>>,
    pub(super) functions: Vec<Function<'a>>,
}

impl Module<'_> {
    /// Whether an action looks at the input after its match.
    pub(super) fn sees_rest(&self) -> bool {
        self.functions.iter().any(|function| function.translation.sees_rest)
    }
}

/// A plan, and how each of its first roots classifies the first byte.
pub(super) struct Shortcut {
    pub(super) plan: Plan,
    pub(super) dispatches: Vec<Dispatch>,
    /// For each rule whose action the shortcut does itself: the start condition that it begins,
    /// and what it does after that.
    pub(super) begins: Vec<Option<(ConditionId, Outcome)>>,
    /// Whether a word is hashed only if it has the first byte and the length of a keyword. That
    /// pays where a parser waits for the token.
    pub(super) filters_words: bool,
}

/// An arm of the `match` on an action's number.
pub(super) struct Arm<'a> {
    pub(super) number: usize,
    /// The pattern of its rule, which an `<<EOF>>` rule lacks.
    pub(super) pattern: Option<&'a Location>,
    pub(super) body: Body<'a>,
}

/// What an arm does.
pub(super) enum Body<'a> {
    /// The plain statements of this action, whatever language they were spelled in.
    Plain(&'a Action),
    /// A call of the function with this number.
    Call(usize),
}

/// The function that holds an action that is code.
pub(super) struct Function<'a> {
    /// The number of the first action that calls it.
    pub(super) number: usize,
    pub(super) pattern: Option<&'a Location>,
    pub(super) code: &'a Location,
    pub(super) translation: Translation,
}

/// Decides what to write for `scanner` in the module that `host` describes.
pub(super) fn module<'a>(
    scanner: &'a Scanner,
    style: Style,
    host: &Host<'_>,
    diagnostics: &mut Diagnostics,
) -> Option<Module<'a>> {
    let spec = &scanner.spec;
    let keeps_code = host.fidelity == Fidelity::Code && keeps_outer_code(scanner, diagnostics)?;
    let mut tables = Tables::new(scanner, host.fidelity);
    if style == Style::Fast && matches!(tables.transitions, Table::Dense { .. }) {
        tables.shrink(&scanner.dfa);
    }
    let shortcut = (style == Style::Fast).then(|| {
        let input = tables.shortcut_input(scanner);
        let plan = shortcut::plan(input);
        let roots = plan.roots.iter().take(MOST_DISPATCHES);
        let dispatches = roots.map(|root| shortcut::dispatch(&plan, root.1, input)).collect();
        let begins = scanner.rules.iter().map(|rule| begin(&rule.action, scanner, host)).collect();
        Shortcut { plan, dispatches, begins, filters_words: scanner.vocabulary.is_fixed() }
    });
    let conditions = condition_names(scanner);
    let giver = Giver { scanner, host, byte_tokens: &tables.byte_tokens, owner: "" };
    let (arms, functions) = actions(scanner, giver, &tables, &conditions, diagnostics);
    let kept = |blocks: &'a [Location]| if keeps_code { blocks } else { &[] };
    let extra = spec.options.setting("extra-type").filter(|_| keeps_code);
    diagnostics.unless_errors(Module {
        tables,
        shortcut,
        input: if scanner.bytes { "[u8]" } else { "str" },
        extra: extra.map_or("()".into(), |written| {
            lexer::extra_type(written.text()) + &rust::inline_place(written)
        }),
        prologue: kept(&spec.prologue),
        epilogue: kept(spec.epilogue.as_slice()),
        conditions,
        arms,
        functions,
    })
}

/// The condition and the outcome of an action like `{ BEGIN(TAG); return OPEN; }`, which is the
/// commonest kind. Where there are delimiters, the scanner loop must see every change of condition.
fn begin(action: &Action, scanner: &Scanner, host: &Host<'_>) -> Option<(ConditionId, Outcome)> {
    let [Effect::Begin(condition)] = action.effects[..] else { return None };
    if host.fidelity == Fidelity::Code && action.code.is_some() || scanner.spec.has_delimiters() {
        return None;
    }
    let has_value = |token| host.token_value.is_some() && scanner.vocabulary.has_type(token);
    match action.ending {
        Ending::Skip => Some((condition, Outcome::Skip)),
        Ending::Token(token) if token != END && !has_value(token) => {
            Some((condition, Outcome::Token(token)))
        }
        Ending::Token(_) | Ending::FirstByte => None,
    }
}

/// Whether the code around the actions is Rust, and so is kept. C around plain actions serves only
/// C, and is left out. `None` if there is C that the scanner cannot do without.
fn keeps_outer_code(scanner: &Scanner, diagnostics: &mut Diagnostics) -> Option<bool> {
    if let Some(error) = rust::first_c_item_error(scanner.spec.outer_code()) {
        let Some(code) = scanner.actions().find_map(|action| action.code.as_ref()) else {
            // Code between the rules is left out too, and it may have set a start condition.
            scanner.warn_of_code([], diagnostics);
            return Some(false);
        };
        let error =
            error.also(code.part(0..1), "so this action, which is not plain, is taken for C too");
        return diagnostics.report(Err(error.help(
            "write the code in Rust, or leave it out with `lexgen --plain` or `parsegen --tree`",
        )));
    }
    let has_tokens = |code: &&Location| !Language::Rust.significant_tokens(code.text()).is_empty();
    if let Some(code) = scanner.spec.local_code.iter().find(has_tokens) {
        let error =
            Diagnostic::error(code.clone(), "Rust output has no place for code between the rules");
        diagnostics.push(error.help(
            "start a rule in the first column; put items before the first `%%`, \
                 and keep state in `%option extra-type=\"…\"`",
        ));
    }
    lacking::in_outer_code(scanner, diagnostics);
    Some(true)
}

fn actions<'a>(
    scanner: &'a Scanner,
    giver: Giver<'_>,
    tables: &Tables,
    conditions: &[String],
    diagnostics: &mut Diagnostics,
) -> (Vec<Arm<'a>>, Vec<Function<'a>>) {
    let (mut arms, mut functions) = (Vec::new(), Vec::<Function<'a>>::new());
    let mut checked = FxHashSet::default();
    for (number, action) in scanner.actions().enumerate() {
        if !tables.has_action(number) {
            continue;
        }
        let pattern = scanner.rules.get(number).map(|rule| &rule.location);
        let Some(code) = action.code.as_ref().filter(|_| giver.host.fidelity == Fidelity::Code)
        else {
            arms.push(Arm { number, pattern, body: Body::Plain(action) });
            continue;
        };
        // Rules that are joined by `|` share a function, unless it must repeat for only some.
        let is_shared = |function: &&Function<'_>| {
            function.code == code
                && (function.pattern.is_some() == pattern.is_some()
                    || !function.translation.terminates)
        };
        let is_new = checked.insert(code.range.start);
        let shared =
            (!is_new).then(|| functions.iter().rfind(is_shared)).flatten().map(|it| it.number);
        if shared.is_none() {
            let mut repeated = Diagnostics::default();
            let heard = if is_new { &mut *diagnostics } else { &mut repeated };
            let translation = translate(giver, conditions, code, action, heard);
            functions.push(Function { number, pattern, code, translation });
        }
        arms.push(Arm { number, pattern, body: Body::Call(shared.unwrap_or(number)) });
    }
    (arms, functions)
}

/// See [`Parts::whole_bytes`](super::Parts::whole_bytes).
pub(super) fn whole_bytes(scanner: &Scanner, tables: &Tables) -> Vec<(u8, u32)> {
    let (dfa, mut found) = (&scanner.dfa, Vec::new());
    if tables.anchored || tables.joins || scanner.is_contextual() || !tables.delimited.is_empty() {
        return found;
    }
    for byte in 0..0x80 {
        let state = dfa.next(dfa.entries[0], byte);
        let goes_on = dfa.row(state).iter().any(|&next| next != DEAD);
        let Some(rule) = dfa.accept(state).filter(|_| !goes_on) else { continue };
        match tables.outcomes[rule.index()] {
            _ if scanner.rules[rule.index()].pattern.tail.is_some() => {}
            Outcome::Token(token) => found.push((byte, token)),
            Outcome::FirstByte => found.push((byte, tables.byte_tokens[usize::from(byte)])),
            Outcome::Skip | Outcome::Action(_) => {}
        }
    }
    found
}
