//! A scanner's minimal DFA, as the scanner loop reads it.
//!
//! Generated files fill in [`ScanTables`] as a struct literal, so it can never get another field.
//! Whatever a later format adds goes into [`DfaTables`].

use core::cell::Cell;

use super::layout::IndentTables;
use crate::matrix::Matrix;

/// The state from which nothing more can match.
pub(crate) const DEAD: u32 = 0;

/// What to do with a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outcome {
    /// Give this token.
    Token(u32),
    /// Give the token that stands for the first byte, as `return yytext[0];` does.
    FirstByte,
    /// Go on to the next match.
    Skip,
    /// Run the action with this number.
    Action(u32),
}

/// Where the token ends in the match of a rule with trailing context, `head/tail`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    /// The rule has no trailing context.
    Whole,
    /// Every head has this length.
    Head(u32),
    /// Every tail has this length.
    Tail(u32),
    /// After the longest head that leaves a tail.
    Search {
        /// The start state that matches heads.
        head: u32,
        /// The start state that matches tails backwards.
        reversed_tail: u32,
    },
}

/// The tables that every scanner has. Format 1 has frozen its fields.
#[derive(Clone, Copy, Debug)]
pub struct ScanTables<'t> {
    /// The column of each byte.
    pub classes: &'t [u8; 256],
    /// The next state. State 0 is dead.
    pub transitions: Matrix<'t>,
    /// States from this one on accept, and no others.
    pub first_accepting: u32,
    /// The rule of each accepting state.
    pub accepts: &'t [u32],
    /// Each condition's start states: inside a line, and at the start of one.
    pub starts: &'t [[u32; 2]],
    /// Each rule's outcome.
    pub outcomes: &'t [Outcome],
    /// Each rule's cut. Empty if no rule has trailing context.
    pub cuts: &'t [Cut],
    /// Each condition's `<<EOF>>` action, if it has one.
    pub end_actions: &'t [Option<u32>],
    /// The token of each byte, for [`Outcome::FirstByte`]. Empty if no rule needs it.
    pub byte_tokens: &'t [u32],
    /// Whether a rule starts with `^`.
    pub anchored: bool,
    /// Whether an action calls `yymore`.
    pub joins: bool,
}

impl ScanTables<'_> {
    #[inline(always)]
    pub(crate) fn next(&self, state: u32, byte: u8) -> u32 {
        self.transitions.get(state, self.classes[usize::from(byte)].into())
    }

    #[inline(always)]
    pub(crate) fn is_accepting(&self, state: u32) -> bool {
        state >= self.first_accepting
    }

    /// The start state for a match at `at`.
    #[inline(always)]
    pub(crate) fn start(&self, condition: u32, input: &[u8], at: usize) -> u32 {
        let starts_line = self.anchored && (at == 0 || input[at - 1] == b'\n');
        // Most tokens are in the first condition. With a test of its own, the shortcut goes straight
        // to its code.
        if self.starts.len() == 1 || condition == 0 {
            return self.starts[0][usize::from(starts_line)];
        }
        self.starts[condition as usize][usize::from(starts_line)]
    }

    /// Whether more input could take `state` anywhere.
    pub(crate) fn can_go_on(&self, state: u32) -> bool {
        state != DEAD && (0..=u8::MAX).any(|byte| self.next(state, byte) != DEAD)
    }
}

/// The tables of a scanner that has delimited start conditions.
#[derive(Clone, Copy, Debug)]
pub struct Delimiters<'t> {
    /// Each start condition.
    pub conditions: &'t [Delimited<'t>],
    /// What each rule does with a remembered text.
    pub roles: &'t [Role],
}

/// What a start condition has to do with delimiters.
#[derive(Clone, Copy, Debug)]
pub struct Delimited<'t> {
    /// What messages call it, if it is delimited.
    pub description: Option<&'t str>,
    /// How messages spell its closer: all of it, or the parts before and after the remembered text.
    pub closer: (&'t str, Option<&'t str>),
    /// The rules that apply in it and repeat a text.
    pub repeats: &'t [u32],
    /// Whether an `<<EOF>>` rule names it, and so takes the place of the error at the end of input.
    pub has_end_rule: bool,
}

/// What a rule does with a remembered text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Nothing.
    None,
    /// Its pattern has `(?<name>…)`.
    Remembers {
        /// The number of the name.
        name: u32,
        /// Where the group starts in the match.
        before: Cut,
        /// Where the group ends in the rest of the match.
        group: Cut,
    },
    /// Its pattern has `(?P=name)`.
    Repeats(Repeat),
}

/// A rule that repeats a remembered text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    /// The number of the text's name.
    pub name: u32,
    /// Whether the rule starts with `^`.
    pub anchored: bool,
    /// The start state for what comes before the text.
    pub before: u32,
    /// The start state for what comes after the text.
    pub after: u32,
    /// The start state for the trailing context.
    pub tail: u32,
}

/// The tables of a scanner that has `%soft` tokens.
#[derive(Clone, Copy, Debug)]
pub struct SoftTables<'t> {
    /// For each accepting state, where its choices start and end.
    pub ranges: &'t [[u32; 2]],
    /// The rules that may count in a state, best first.
    pub choices: &'t [Choice],
    /// What each action comes to for a scanner that only looks ahead. A plain action is run. One
    /// with code is not, and has no entry if the code could change the tokens.
    pub previews: &'t [Option<Outcome>],
}

/// A rule that matches a text.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    /// Its number.
    pub rule: u32,
    /// The token that the parser must be able to take for the rule to count, if there is one.
    pub soft_token: Option<u32>,
    /// What it does if it counts.
    pub outcome: Outcome,
}

/// All that the scanner loop knows of a scanner. Its fields are private, so it is free to grow.
#[derive(Clone, Copy, Debug)]
pub struct DfaTables<'t> {
    base: &'t ScanTables<'t>,
    /// Whether any start condition has an `<<EOF>>` action.
    pub(crate) has_end_actions: bool,
    pub(crate) delimiters: Option<Delimiters<'t>>,
    pub(crate) indent: Option<IndentTables<'t>>,
    pub(crate) soft: Option<SoftTables<'t>>,
}

impl<'t> DfaTables<'t> {
    /// Gives every other field the value that is right for a file of format 1.
    #[inline(always)]
    pub const fn new(base: &'t ScanTables<'t>) -> Self {
        let has_end_actions = !base.end_actions.is_empty();
        Self { base, has_end_actions, delimiters: None, indent: None, soft: None }
    }

    /// Adds the tables of delimited start conditions.
    #[inline(always)]
    pub const fn with_delimiters(self, delimiters: Delimiters<'t>) -> Self {
        Self { delimiters: Some(delimiters), ..self }
    }

    /// Adds the tokens of `%indent`.
    #[inline(always)]
    pub const fn with_indent(self, indent: IndentTables<'t>) -> Self {
        Self { indent: Some(indent), ..self }
    }

    /// Adds the tables of `%soft`.
    #[inline(always)]
    pub const fn with_soft(self, soft: SoftTables<'t>) -> Self {
        Self { soft: Some(soft), ..self }
    }
}

impl<'t> core::ops::Deref for DfaTables<'t> {
    type Target = ScanTables<'t>;

    #[inline(always)]
    fn deref(&self) -> &ScanTables<'t> {
        self.base
    }
}

/// A scanner's automaton. Generated code implements it on a type without fields, so that the
/// tables are constants wherever the loop is inlined.
pub trait Dfa: Copy {
    /// Whether [`shortcut`](Self::shortcut) takes most tokens, which makes the tables a cold path.
    const HAS_SHORTCUT: bool = false;

    /// Whether its tables may have [`Delimiters`]. If not, the code for them is not even compiled.
    const HAS_DELIMITERS: bool = false;

    /// Whether its tokens may depend on the parse, through `%indent` or `%soft`. The same holds.
    const IS_CONTEXTUAL: bool = false;

    /// Whether an action looks at the input after its match, so that a stream must read all of it.
    const SEES_REST: bool = false;

    /// The tables.
    fn tables(&self) -> &ScanTables<'_>;

    /// What the scanner loop reads. A format that has more tables overrides this.
    #[inline(always)]
    fn dfa_tables(&self) -> DfaTables<'_> {
        DfaTables::new(self.tables())
    }

    /// The outcome and end of the match at `start` from the start state `state`, by compiled
    /// code. `None` leaves the match to the tables, and is the only right answer if the match
    /// could depend on what follows `input`. Either way, `start` may first move over white space
    /// that would be skipped.
    #[inline(always)]
    fn shortcut(self, _input: &[u8], _start: &mut usize, _state: u32) -> Option<(Outcome, usize)> {
        None
    }

    /// Like [`shortcut`](Self::shortcut), but it may do the `BEGIN` of an action that does nothing
    /// else than give a token or skip. The caller must therefore use the match that it returns.
    #[inline(always)]
    fn shortcut_with_begin(
        self,
        input: &[u8],
        start: &mut usize,
        state: u32,
        _condition: &mut u32,
    ) -> Option<(Outcome, usize)> {
        self.shortcut(input, start, state)
    }
}

impl Dfa for &ScanTables<'_> {
    fn tables(&self) -> &ScanTables<'_> {
        self
    }
}

/// The same automaton without its shortcut.
#[derive(Clone, Copy)]
pub(crate) struct TablesOnly<D>(pub(crate) D);

impl<D: Dfa> Dfa for TablesOnly<D> {
    const HAS_DELIMITERS: bool = D::HAS_DELIMITERS;
    const IS_CONTEXTUAL: bool = D::IS_CONTEXTUAL;

    fn tables(&self) -> &ScanTables<'_> {
        self.0.tables()
    }

    fn dfa_tables(&self) -> DfaTables<'_> {
        self.0.dfa_tables()
    }
}

/// The same automaton, whose shortcut first gives a match that is found already.
#[derive(Clone, Copy)]
pub(crate) struct Primed<'a, D>(pub(crate) D, pub(crate) &'a Cell<Option<(Outcome, usize)>>);

impl<D: Dfa> Dfa for Primed<'_, D> {
    const HAS_SHORTCUT: bool = D::HAS_SHORTCUT;
    const HAS_DELIMITERS: bool = D::HAS_DELIMITERS;
    const IS_CONTEXTUAL: bool = D::IS_CONTEXTUAL;

    #[inline(always)]
    fn tables(&self) -> &ScanTables<'_> {
        self.0.tables()
    }

    #[inline(always)]
    fn dfa_tables(&self) -> DfaTables<'_> {
        self.0.dfa_tables()
    }

    #[inline(always)]
    fn shortcut_with_begin(
        self,
        input: &[u8],
        start: &mut usize,
        state: u32,
        condition: &mut u32,
    ) -> Option<(Outcome, usize)> {
        match self.1.take() {
            None => self.0.shortcut_with_begin(input, start, state, condition),
            found => found,
        }
    }
}
