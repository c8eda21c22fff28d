//! Turns the rules of a spec into the list from which automata are built.
//!
//! It decides between text and bytes, parses each pattern, reads each action, settles which tokens
//! there are, and adds a rule for each literal of a grammar that no action returns.

use shiftwork_common::sort::sort_by_key;
use shiftwork_common::{Collect, Diagnostic, Diagnostics, Location, PushAll};
use shiftwork_runtime::__private::{Cut, Role};

use super::actions::{Analysis, OuterNames};
use super::pattern::{self, Syntax};
use super::spec::Spec;
use super::{delimiters, indentation, soft};
use crate::model::action::{Action, ConditionId, Ending};
use crate::model::indentation::Indentation;
use crate::model::limits::Limits;
use crate::model::pattern::{Alphabet, ByteSet, Pattern};
use crate::model::rule::Rule;
use crate::model::vocabulary::{Terminal, Vocabulary};

/// How to read the rules.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    /// Whether to scan bytes, even if the spec does not ask for that.
    pub(crate) bytes: bool,
    /// Whether the actions go to a C compiler as they are.
    pub(crate) for_c: bool,
    pub(crate) limits: Limits,
}

/// The checked rules of a spec.
pub(crate) struct RuleList {
    /// The rules that have patterns, in the order of their priority.
    pub(crate) rules: Vec<Rule>,
    /// The sets of bytes and characters that the patterns refer to.
    pub(crate) alphabet: Alphabet,
    pub(crate) spare: SpareRules,
    /// Whether the patterns match bytes and not text.
    pub(crate) bytes: bool,
    /// The actions of the `<<EOF>>` rules.
    pub(crate) end_actions: Vec<Action>,
    /// For each start condition, the index of its action among those.
    pub(crate) end_action_of: Vec<Option<usize>>,
    /// The first bytes that `return yytext[0];` can meet.
    pub(crate) returned_bytes: ByteSet,
    pub(crate) indentation: Option<Indentation>,
    pub(crate) outer_names: OuterNames,
    /// The first word of the code between the rules that can change what is scanned.
    pub(crate) control_word_between_rules: Option<Location>,
}

/// Rules for the literals of a grammar, in the inclusive start conditions where the spec does not
/// return them although it does elsewhere. The automata decide which of them are needed.
pub(crate) struct SpareRules {
    /// Each rule, with the text that it matches.
    pub(crate) rules: Vec<(Rule, Vec<u8>)>,
    /// The alphabet of the other rules, with the sets of these added.
    pub(crate) alphabet: Alphabet,
}

/// Reads the rules of `spec`, and adds the tokens that they return to `vocabulary` unless that is
/// fixed.
pub(crate) fn read(
    spec: &Spec,
    vocabulary: &mut Vocabulary,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Option<RuleList> {
    if options.for_c {
        // Whatever else is wrong with these declarations would be mended in vain.
        let refusals = refusals_for_c(spec);
        if !refusals.is_empty() {
            diagnostics.extend(refusals);
            return None;
        }
    }
    let is_binary = |spelling: &Vec<u8>| std::str::from_utf8(spelling).is_err();
    let is_asked = options.bytes
        || options.for_c
        || pattern::wants_bytes(spec)
        || vocabulary.terminals().any(|(_, terminal)| terminal.spellings.iter().any(is_binary));
    let stray_byte = (!is_asked).then(|| pattern::first_stray_byte(spec)).flatten();
    let bytes = is_asked || stray_byte.is_some();
    diagnostics.extend(stray_byte.map(stray_byte_warning));

    // Any name in a C action may come from a header, so only the compiler can judge it.
    let (outer_names, mut ignored) = (OuterNames::new(spec), Diagnostics::default());
    let heard = if options.for_c { &mut ignored } else { &mut *diagnostics };
    let mut analysis = Analysis::new(spec, &outer_names, vocabulary, heard);
    let actions = analysis.actions(!options.for_c)?;
    let control_word_between_rules = analysis.control_word_between_rules();

    let mut syntax = Syntax::new(spec, bytes, options.limits);
    let (own_rules, end_rules) = parse_patterns(spec, &mut syntax, actions, diagnostics)?;
    let end_action_of = end_actions(spec, diagnostics);
    delimiters::check(spec, &own_rules, diagnostics);

    let first_bytes = own_rules
        .iter()
        .filter(|rule| rule.action.returns_first_byte)
        .map(|rule| syntax.alphabet.first_bytes(&rule.pattern.head));
    let returned_bytes = first_bytes.fold(ByteSet::EMPTY, |all, set| all | set)
        & if bytes { !ByteSet::EMPTY } else { !ByteSet::HIGH };
    let actions: Vec<&Action> =
        own_rules.iter().map(|rule| &rule.action).chain(&end_rules).collect_vec();
    let mut unreturned = vocabulary.settle(&actions, returned_bytes);
    let indentation = indentation::read(spec, vocabulary, &actions, diagnostics);
    if indentation.is_none() && !spec.indents.is_empty() {
        return None;
    }
    unreturned
        .retain(|&token| indentation.iter().all(|it| token != it.indent && token != it.dedent));
    warn_of_unreturned(spec, vocabulary, &unreturned, &actions, diagnostics);
    // Implied rules come first, so that a keyword wins over the spec's rule for names.
    let mut rules = implied_rules(spec, vocabulary, &unreturned, &mut syntax);
    rules.extend(own_rules);
    soft::mark(&mut rules, vocabulary, returned_bytes, indentation.as_ref(), diagnostics);
    let alphabet = syntax.alphabet.clone();
    let spare = spare_rules(spec, vocabulary, &rules, &mut syntax);
    Some(RuleList {
        rules,
        alphabet,
        spare: SpareRules { rules: spare, alphabet: syntax.alphabet },
        bytes,
        end_actions: end_rules,
        end_action_of,
        returned_bytes,
        indentation,
        outer_names,
        control_word_between_rules,
    })
}

/// The errors for the declarations that only a Rust scanner can have.
fn refusals_for_c(spec: &Spec) -> Vec<Diagnostic> {
    let indentation = spec.indents.first().map(|list| {
        Diagnostic::error(list.directive.clone(), "C and C++ scanners have no `%indent`")
            .help("generate Rust, or keep a stack of widths in the actions")
    });
    let delimited = spec.conditions.iter().find_map(|it| it.description.clone()).map(|place| {
        Diagnostic::error(place, "C and C++ scanners have no delimited start conditions").help(
            "generate Rust, or remove the description, keep the opener's text in a variable, and \
             report it in an `<<EOF>>` rule",
        )
    });
    indentation.into_iter().chain(delimited).collect_vec()
}

/// Parses the patterns, and pairs them with `actions`. The actions of `<<EOF>>` rules come apart.
fn parse_patterns(
    spec: &Spec,
    syntax: &mut Syntax<'_>,
    actions: Vec<Action>,
    diagnostics: &mut Diagnostics,
) -> Option<(Vec<Rule>, Vec<Action>)> {
    let (mut rules, mut end_rules) = (Vec::new(), Vec::new());
    for (rule, action) in spec.rules.iter().zip(actions) {
        if syntax.is_exhausted() || diagnostics.has_too_many_errors() {
            break;
        } else if rule.at_end {
            if action.returns_first_byte {
                diagnostics.push(Diagnostic::warning(
                    rule.action.clone(),
                    "at the end of input, `yytext[0]` is 0 and ends the scan",
                ));
            }
            end_rules.push(action);
            continue;
        }
        let (location, conditions) = (rule.pattern.clone(), spec.applicable(&rule.conditions));
        // Each condition has an edge to the rule, and an edge costs less than a state.
        let room = diagnostics.report(syntax.spend(conditions.len() / 8, &location));
        let pattern = room.and_then(|()| syntax.read(&location, diagnostics));
        rules.push_all(pattern.map(|pattern| Rule {
            location,
            conditions,
            pattern,
            action,
            cut: Cut::Whole,
            role: Role::None,
            is_implied: false,
        }));
    }
    diagnostics.unless_errors((rules, end_rules))
}

/// Which `<<EOF>>` rule each start condition has. One that names no condition serves all that
/// have none of their own, exclusive ones too.
fn end_actions(spec: &Spec, diagnostics: &mut Diagnostics) -> Vec<Option<usize>> {
    let mut chosen = vec![None; spec.conditions.len()];
    let mut rules = spec.rules.iter().filter(|rule| rule.at_end).enumerate().collect_vec();
    sort_by_key(&mut rules, |(_, rule)| rule.conditions.is_empty());
    for (number, rule) in rules {
        let applies = |&index: &usize| {
            rule.conditions.is_empty()
                || rule.conditions.binary_search(&ConditionId::new(index)).is_ok()
        };
        let free: Vec<usize> = (0..chosen.len())
            .filter(applies)
            .filter(|&index| chosen[index].is_none())
            .collect_vec();
        if free.is_empty() {
            let message =
                "this rule can never match: its start conditions have `<<EOF>>` rules already";
            diagnostics.push(Diagnostic::warning(rule.pattern.clone(), message));
        }
        free.into_iter().for_each(|index| chosen[index] = Some(number));
    }
    chosen
}

/// A rule for each spelling of the `unreturned` tokens, such as the grammar's literal `"<="`.
fn implied_rules(
    spec: &Spec,
    vocabulary: &Vocabulary,
    unreturned: &[u32],
    syntax: &mut Syntax<'_>,
) -> Vec<Rule> {
    let mut rules = Vec::new();
    for (token, terminal) in
        vocabulary.terminals().filter(|(token, _)| unreturned.binary_search(token).is_ok())
    {
        for spelling in terminal.spellings.iter().filter(|spelling| !spelling.is_empty()) {
            rules.push(implied_rule(spec, (token, terminal), syntax.literal(spelling)));
        }
    }
    rules
}

fn implied_rule(spec: &Spec, (token, terminal): (u32, &Terminal), pattern: Pattern) -> Rule {
    Rule {
        location: terminal.used_at.clone().unwrap_or_else(|| spec.source.at(0..0)),
        conditions: spec.applicable(&[]),
        pattern,
        action: Action { ending: Ending::Token(token), ..Action::default() },
        cut: Cut::Whole,
        role: Role::None,
        is_implied: true,
    }
}

/// A rule for each spelling of a token, in the inclusive conditions where none of `rules` may give it.
fn spare_rules(
    spec: &Spec,
    vocabulary: &Vocabulary,
    rules: &[Rule],
    syntax: &mut Syntax<'_>,
) -> Vec<(Rule, Vec<u8>)> {
    let mut spare = Vec::new();
    for (token, terminal) in vocabulary.terminals().filter(|_| spec.conditions.len() > 1) {
        for spelling in terminal.spellings.iter().filter(|spelling| !spelling.is_empty()) {
            let gives = |Rule { action, pattern, .. }: &&Rule| {
                action.ending == Ending::Token(token)
                    || action.named_tokens.contains(&token)
                    || action.returns_first_byte
                        && spelling.len() == 1
                        && syntax.alphabet.first_bytes(&pattern.head).contains(spelling[0])
            };
            let mut lacking = spec.applicable(&[]);
            for rule in rules.iter().filter(gives) {
                lacking.retain(|condition| !rule.conditions.contains(condition));
            }
            if !lacking.is_empty() {
                let rule = implied_rule(spec, (token, terminal), syntax.literal(spelling));
                spare.push((Rule { conditions: lacking, ..rule }, spelling.clone()));
            }
        }
    }
    spare
}

/// Warns of the tokens that a grammar uses and that neither a rule nor a spelling gives.
fn warn_of_unreturned(
    spec: &Spec,
    vocabulary: &Vocabulary,
    unreturned: &[u32],
    actions: &[&Action],
    diagnostics: &mut Diagnostics,
) {
    // Code that works out what to return, as from a table of keywords, may return anything.
    if spec.is_implied || actions.iter().any(|action| action.returns_unnamed) {
        return;
    }
    for terminal in unreturned
        .iter()
        .filter_map(|&token| vocabulary.terminal(token))
        .filter(|terminal| terminal.spellings.is_empty())
    {
        if let Some(place) = &terminal.used_at {
            let message = format!(
                "the grammar uses `{terminal}`, but {} never returns it",
                spec.source.file_name()
            );
            diagnostics.push(
                Diagnostic::warning(place.clone(), message)
                    .help(format!("add a rule whose action is `{terminal}`")),
            );
        }
    }
}

/// The warning for a pattern that was saved in a code page, since the input may not have been.
fn stray_byte_warning(place: Location) -> Diagnostic {
    let byte = place.text().chars().next().map_or(0, u32::from);
    let message =
        format!("byte {byte:#04x} is not UTF-8, so the scanner matches bytes and not text");
    Diagnostic::warning(place, message)
        .help("save the spec as UTF-8, or write `%option 8bit` if the input has the same code page")
}
