//! The fourth layer packs a scanner's DFA and the outcomes of its rules into tables.
//!
//! The tables belong to no language. The interpreter borrows them, and each back end writes them
//! out.

mod delimiters;
mod plain;
mod soft;

use shiftwork_common::Collect;
use shiftwork_common::literal::Literal;
use shiftwork_common::pack::{Row, Table};
use shiftwork_runtime::__private::{
    self as runtime, Cut, Delimited, Delimiters, DfaTables, END, IndentTables, Outcome, Role,
    ScanTables, SoftTables, UNDECIDED, UNMATCHED,
};

pub use plain::actions;

use crate::automata::scanner::Scanner;
use crate::automata::{Dfa, StateId, shortcut};
use crate::model::action::{Action, Ending};
use crate::model::indentation::Indentation;

/// How much of the actions runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fidelity {
    /// Only plain statements, and tokens have no values.
    Plain,
    /// All of them.
    Code,
}

/// What [`ScanTables`] borrows.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the fields are those of the runtime's tables")]
pub struct Tables {
    pub classes: [u8; 256],
    pub transitions: Table,
    pub first_accepting: u32,
    pub accepts: Vec<u32>,
    pub starts: Vec<[u32; 2]>,
    pub outcomes: Vec<Outcome>,
    pub cuts: Vec<Cut>,
    pub end_actions: Vec<Option<u32>>,
    pub byte_tokens: Vec<u32>,
    pub anchored: bool,
    pub joins: bool,
    /// Empty if no start condition is delimited, and so is `roles`.
    pub delimited: Vec<delimiters::Condition>,
    pub roles: Vec<Role>,
    pub indentation: Option<Indentation>,
    pub soft: Option<soft::Soft>,
}

/// The tables as the runtime reads them. A reference to this is the interpreter's automaton.
#[derive(Debug)]
pub struct Borrowed<'t> {
    base: ScanTables<'t>,
    delimited: Vec<Delimited<'t>>,
    roles: &'t [Role],
    indent: Option<IndentTables<'t>>,
    soft: Option<SoftTables<'t>>,
}

impl<'t> std::ops::Deref for Borrowed<'t> {
    type Target = ScanTables<'t>;

    fn deref(&self) -> &ScanTables<'t> {
        &self.base
    }
}

impl runtime::Dfa for &Borrowed<'_> {
    const HAS_DELIMITERS: bool = true;
    const IS_CONTEXTUAL: bool = true;

    fn tables(&self) -> &ScanTables<'_> {
        &self.base
    }

    fn dfa_tables(&self) -> DfaTables<'_> {
        // A scanner with no delimited condition never opens one, so it never reads these.
        let delimiters = Delimiters { conditions: &self.delimited, roles: self.roles };
        let tables = DfaTables::new(&self.base).with_delimiters(delimiters);
        let tables = self.indent.map_or(tables, |indent| tables.with_indent(indent));
        self.soft.map_or(tables, |soft| tables.with_soft(soft))
    }
}

impl Tables {
    /// The tables of `scanner`. An action has the number of its place in [`Scanner::actions`].
    pub fn new(scanner: &Scanner, fidelity: Fidelity) -> Self {
        let dfa = &scanner.dfa;
        let entry = |index: usize| dfa.entries[index].index() as u32;
        let accepts: Vec<u32> =
            dfa.accepts.iter().flatten().map(|rule| rule.index() as u32).collect_vec();
        let state = |index: u32| entry(index as usize);
        let cut = |cut| with_states(cut, state);
        let roles = scanner.rules.iter().map(|rule| delimiters::with_states(rule.role, state));
        let has_cuts = scanner.rules.iter().any(|rule| rule.cut != Cut::Whole);
        let byte_token = |byte| match scanner.vocabulary.quoted(&Literal::character(byte)) {
            Some(token) if scanner.returned_bytes.contains(byte) => token,
            _ => UNMATCHED,
        };
        let has_bytes = scanner.actions().any(|action| action.returns_first_byte);
        let end_action =
            |action: &Option<usize>| action.map(|index| (scanner.rules.len() + index) as u32);
        let runs_code = |action: &Action| fidelity == Fidelity::Code && needs_code(scanner, action);
        let mut outcomes: Vec<Outcome> = (0..)
            .zip(&scanner.rules)
            .map(|(number, rule)| outcome(&rule.action, number, runs_code(&rule.action)))
            .collect_vec();
        let soft = soft::Soft::new(scanner, &mut outcomes, runs_code);
        Self {
            classes: dfa.classes,
            transitions: Table::new(&rows(dfa), dfa.width),
            first_accepting: (dfa.accepts.len() - accepts.len()) as u32,
            accepts,
            starts: (0..scanner.spec.conditions.len())
                .map(|index| [entry(2 * index), entry(2 * index + 1)])
                .collect_vec(),
            outcomes,
            cuts: scanner.rules.iter().filter(|_| has_cuts).map(|rule| cut(rule.cut)).collect_vec(),
            end_actions: scanner
                .end_action_of
                .iter()
                .filter(|_| !scanner.end_actions.is_empty())
                .map(end_action)
                .collect_vec(),
            byte_tokens: (0..=u8::MAX).filter(|_| has_bytes).map(byte_token).collect_vec(),
            anchored: scanner.rules.iter().any(|rule| rule.pattern.anchored),
            joins: scanner.actions().any(|action| action.calls_yymore),
            delimited: delimiters::conditions(scanner),
            roles: roles.filter(|_| scanner.spec.has_delimiters()).collect_vec(),
            indentation: scanner.indentation.clone(),
            soft,
        }
    }

    /// Whether the scanner loop may ask for the action with this number to be run.
    pub fn has_action(&self, number: usize) -> bool {
        let is_it = |outcome: Outcome| outcome == Outcome::Action(number as u32);
        match (self.outcomes.get(number), &self.soft) {
            (Some(&Outcome::Token(UNDECIDED)), Some(soft)) => {
                soft.choices.iter().any(|choice| is_it(choice.outcome))
            }
            (outcome, _) => outcome.copied().is_none_or(is_it),
        }
    }

    /// Packs all but tiny transitions, for when a shortcut leaves them little to do.
    pub fn shrink(&mut self, dfa: &Dfa) {
        self.transitions = Table::dense_up_to(4096, &rows(dfa), dfa.width);
    }

    /// What the planner of the shortcut needs to know of `scanner`, whose tables these are.
    pub fn shortcut_input<'a>(&'a self, scanner: &'a Scanner) -> shortcut::Input<'a> {
        shortcut::Input {
            dfa: &scanner.dfa,
            start_states: &scanner.dfa.entries[..2 * self.starts.len()],
            is_text: !scanner.bytes,
            outcomes: &self.outcomes,
            rules: &scanner.rules,
            byte_tokens: &self.byte_tokens,
            has_anchors: self.anchored,
            has_yymore: self.joins,
        }
    }

    /// The tables as the runtime reads them.
    pub fn borrow(&self) -> Borrowed<'_> {
        let base = ScanTables {
            classes: &self.classes,
            transitions: self.transitions.matrix(),
            first_accepting: self.first_accepting,
            accepts: &self.accepts,
            starts: &self.starts,
            outcomes: &self.outcomes,
            cuts: &self.cuts,
            end_actions: &self.end_actions,
            byte_tokens: &self.byte_tokens,
            anchored: self.anchored,
            joins: self.joins,
        };
        let delimited = self.delimited.iter().map(delimiters::Condition::borrow).collect_vec();
        let indent = self.indentation.as_ref().map(|it| IndentTables {
            newline: it.newline,
            indent: it.indent,
            dedent: it.dedent,
            brackets: &it.brackets,
        });
        let soft = self.soft.as_ref().map(soft::Soft::borrow);
        Borrowed { base, delimited, roles: &self.roles, indent, soft }
    }
}

/// `cut` with the states that `entry` gives for the entries of the NFA.
fn with_states(cut: Cut, entry: impl Fn(u32) -> u32) -> Cut {
    match cut {
        Cut::Search { head, reversed_tail } => {
            Cut::Search { head: entry(head), reversed_tail: entry(reversed_tail) }
        }
        fixed => fixed,
    }
}

/// Whether `action` has code, or gives a token whose value must be worked out.
fn needs_code(scanner: &Scanner, action: &Action) -> bool {
    let is_typed = |token| scanner.vocabulary.has_type(token);
    action.code.is_some()
        || match action.ending {
            Ending::Token(token) => is_typed(token),
            Ending::FirstByte => scanner.vocabulary.terminals().any(|(token, terminal)| {
                is_typed(token)
                    && terminal.literal.as_ref().is_some_and(|literal| literal.bytes.len() == 1)
            }),
            Ending::Skip => false,
        }
}

/// An action that only gives a token, or nothing, is done by the scanner loop itself.
fn outcome(action: &Action, number: u32, runs_code: bool) -> Outcome {
    match action.ending {
        _ if !action.effects.is_empty() || runs_code => Outcome::Action(number),
        Ending::Token(END) => Outcome::Action(number),
        Ending::Token(token) => Outcome::Token(token),
        Ending::FirstByte => Outcome::FirstByte,
        Ending::Skip => Outcome::Skip,
    }
}

fn rows(dfa: &Dfa) -> Vec<Row> {
    dfa.states().map(|state| row(dfa, state)).collect_vec()
}

/// A state's transitions, with the one that most classes take, if there is one, as the default.
fn row(dfa: &Dfa, state: StateId) -> Row {
    let targets = dfa.row(state);
    // A majority vote finds it in one pass. If there is no majority, any default is right.
    let (default, _) = targets.iter().fold((targets[0], 0), |(leader, lead), &target| match lead {
        0 => (target, 1),
        _ => (leader, if target == leader { lead + 1 } else { lead - 1 }),
    });
    let cells = (0..).zip(targets).filter(|(_, target)| **target != default);
    Row {
        default: default.index() as u32,
        cells: cells.map(|(class, target)| (class, target.index() as u32)).collect(),
    }
}
