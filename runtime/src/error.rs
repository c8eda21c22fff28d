//! The error type of scanners and parsers.

use core::fmt;
use core::mem::ManuallyDrop;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use crate::message::Message;
use crate::unmatched::{Unit, describe_unmatched};
use crate::{Input, Span};

/// What `?` in an action converts to.
pub type Failure = Box<dyn core::error::Error + Send + Sync>;

/// Input that no rule matches, a syntax error, or an error that an action gave.
///
/// It prints as a message without a place; [`span`](Self::span) and
/// [`LineIndex`](crate::LineIndex) give the place.
///
/// ```
/// # use shiftwork_pinned::calc;
/// let error = calc::parse("1 + * 2").unwrap_err();
/// assert_eq!(error.span().range(), 4..5);
/// assert!(error.expected().eq(["NUMBER", "'('"]));
/// ```
pub struct Error {
    // A scanner gives a `Result` for every token. With whole words for fields and a destructor that
    // is one test, that stays in registers.
    span: Span,
    /// Without a detail, the error is this unmatched input, which thus allocates nothing.
    unit: u64,
    detail: ManuallyDrop<Option<Box<Detail>>>,
}

/// No packed [`Unit`] is this.
const UNEXPLAINED: u64 = u64::MAX;

enum Detail {
    Syntax(Syntax),
    Custom(Failure),
}

impl Drop for Error {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn free(_: Box<Detail>) {}

        if let Some(detail) = self.detail.take() {
            free(detail);
        }
    }
}

/// What is known of a syntax error.
#[derive(Clone)]
pub(crate) struct Syntax {
    pub(crate) message: Message,
    /// One name to a line: a large grammar can expect hundreds, at each of many errors.
    pub(crate) expected: String,
    /// Whether the message names no cure, so that `Display` adds what was expected.
    pub(crate) lists_expected: bool,
    pub(crate) unclosed: Option<Span>,
    pub(crate) repair: Vec<Edit>,
    /// The change that the message asks for, if it lies further back than `repair` could go.
    pub(crate) correction: Option<Correction>,
}

/// A closer that the indentation shows to be missing, or to be one too many.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Correction {
    /// The end of a token.
    pub(crate) after: usize,
    /// The closer that is missing after that token. Without one, that token is to go.
    pub(crate) missing: Option<u32>,
}

impl Syntax {
    /// The first label of `message` says what was expected, and `expected` has the exact names.
    pub(crate) fn new(message: Message, expected: String) -> Self {
        let (unclosed, repair, correction) = (None, Vec::new(), None);
        Self { message, expected, lists_expected: true, unclosed, repair, correction }
    }

    /// Moves each offset into the input that it holds `distance` further on, with wrapping.
    #[inline]
    fn move_by(&mut self, distance: usize) {
        let move_span = |span: &mut Span| *span = span.moved(distance);
        self.message.labels.iter_mut().for_each(|label| move_span(&mut label.span));
        self.message.fixes.iter_mut().for_each(|fix| move_span(&mut fix.span));
        self.unclosed.iter_mut().for_each(move_span);
        self.correction.iter_mut().for_each(|it| it.after = it.after.wrapping_add(distance));
        for edit in &mut self.repair {
            match edit {
                Edit::Insert { at, .. } => *at = at.wrapping_add(distance),
                Edit::Delete { span, .. } | Edit::Skip { span } => move_span(span),
            }
        }
    }

    /// Points at the opener that may lack its closer.
    pub(crate) fn blame(&mut self, opener: Span) {
        self.unclosed = Some(opener);
        self.message.label(opener, "this is still open".into());
    }
}

/// One step of the change that let a parse go on after a syntax error. A token that is replaced is
/// a deletion and an insertion.
///
/// ```
/// # use shiftwork_pinned::calc;
/// use shiftwork_runtime::Edit;
/// let errors = calc::recover("(1 + 2").errors;
/// assert!(matches!(errors[0].repair(), [Edit::Insert { token, at: 6, .. }] if token == "')'"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// A token was taken to be there.
    #[non_exhaustive]
    Insert {
        /// Its name.
        token: String,
        /// The offset at which it is missing.
        at: usize,
    },
    /// A token was left out.
    #[non_exhaustive]
    Delete {
        /// Its name.
        token: String,
        /// Where it stands.
        span: Span,
    },
    /// A stretch of input was given up, because no small change mends it or an `error` rule
    /// covers it.
    #[non_exhaustive]
    Skip {
        /// The stretch.
        span: Span,
    },
}

impl Span {
    /// An error at this place. In an action, `Err(@3.error("division by zero"))?` blames one
    /// symbol and not the whole rule.
    pub fn error(self, cause: impl Into<Failure>) -> Error {
        Error::custom(self, cause.into())
    }
}

impl Error {
    #[cfg(feature = "std")]
    pub(crate) fn unmatched(span: Span, unit: Unit) -> Self {
        Self { span, unit: unit.pack(), detail: ManuallyDrop::new(None) }
    }

    /// The error for the unmatched input at `span`. `base` is the offset of `input` in its stream.
    #[inline]
    pub(crate) fn unmatched_in<I: Input + ?Sized>(input: &I, span: Span, base: usize) -> Self {
        #[cold]
        #[inline(never)]
        fn fields<I: Input + ?Sized>(input: &I, span: Span) -> (u64, Option<Box<Detail>>) {
            if let Some(unit) = Unit::only(input, span) {
                return (unit.pack(), None);
            }
            let message = unexpected(&describe_unmatched(input, span));
            (0, Some(Box::new(Detail::Custom(message.into()))))
        }

        let (unit, detail) = fields(input, span);
        let span = Span { start: base + span.start, end: base + span.end };
        Self { span, unit, detail: ManuallyDrop::new(detail) }
    }

    /// A syntax error of which only the place is kept.
    pub(crate) fn unexplained(span: Span) -> Self {
        Self { span, unit: UNEXPLAINED, detail: ManuallyDrop::new(None) }
    }

    fn detailed(span: Span, detail: Detail) -> Self {
        Self { span, unit: 0, detail: ManuallyDrop::new(Some(Box::new(detail))) }
    }

    pub(crate) fn syntax(syntax: Syntax) -> Self {
        Self::detailed(syntax.message.labels[0].span, Detail::Syntax(syntax))
    }

    /// An error that has a place already keeps it.
    #[cold]
    pub(crate) fn custom(span: Span, cause: Failure) -> Self {
        match cause.downcast::<Self>() {
            Ok(located) => *located,
            Err(cause) => Self::detailed(span, Detail::Custom(cause)),
        }
    }

    /// The offending token, or the rule whose action failed. Where `recover` finds that the mistake
    /// is a misspelling, or lies on an earlier line, it is that place.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Exactly the tokens that could have stood here, by alias or else by name. The end of the
    /// input is `$end`. Only a syntax error has any.
    pub fn expected(&self) -> impl Iterator<Item = &str> + Clone {
        self.as_syntax().into_iter().flat_map(|syntax| syntax.expected.lines())
    }

    /// The opening bracket or keyword, if the error may come from its never being closed.
    pub fn unclosed(&self) -> Option<Span> {
        self.as_syntax()?.unclosed
    }

    /// How a recovering parse went on. It is empty if the parse stopped here.
    pub fn repair(&self) -> &[Edit] {
        self.as_syntax().map_or(&[], |syntax| &syntax.repair)
    }

    /// The error that an action, a token source or a reader gave, if it is an `E`.
    pub fn downcast_ref<E: core::error::Error + 'static>(&self) -> Option<&E> {
        match self.detail.as_deref()? {
            Detail::Custom(cause) => cause.downcast_ref(),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn is_from_action(&self) -> bool {
        matches!(self.detail.as_deref(), Some(Detail::Custom(_)))
    }

    /// The cover of all the places that it names.
    #[inline]
    pub(crate) fn extent(&self) -> Span {
        let Some(Syntax { message, repair, unclosed, .. }) = self.as_syntax() else {
            return self.span;
        };
        let edited = repair.iter().map(|edit| match *edit {
            Edit::Insert { at, .. } => Span::at(at),
            Edit::Delete { span, .. } | Edit::Skip { span } => span,
        });
        let (labels, fixes) = (message.labels.iter(), message.fixes.iter());
        let named = labels.map(|label| label.span).chain(fixes.map(|fix| fix.span));
        named.chain(*unclosed).chain(edited).fold(self.span, Span::cover)
    }

    #[inline]
    pub(crate) fn correction(&self) -> Option<Correction> {
        self.as_syntax()?.correction
    }

    /// A copy whose places are `distance` further on, with wrapping. An action's error cannot be
    /// cloned, so the copy has only its message.
    #[inline]
    pub(crate) fn moved(&self, distance: usize) -> Self {
        let detail = self.detail.as_deref().map(|detail| match detail {
            Detail::Syntax(syntax) => {
                let mut syntax = syntax.clone();
                syntax.move_by(distance);
                Detail::Syntax(syntax)
            }
            Detail::Custom(cause) => Detail::Custom(alloc::format!("{cause}").into()),
        });
        let detail = ManuallyDrop::new(detail.map(Box::new));
        Self { span: self.span.moved(distance), unit: self.unit, detail }
    }

    fn as_syntax(&self) -> Option<&Syntax> {
        match self.detail.as_deref()? {
            Detail::Syntax(syntax) => Some(syntax),
            _ => None,
        }
    }

    pub(crate) fn syntax_mut(&mut self) -> Option<&mut Syntax> {
        match self.detail.as_deref_mut()? {
            Detail::Syntax(syntax) => Some(syntax),
            _ => None,
        }
    }

    /// The parts of its message, for a program that shows errors in its own way. [`Message`] has an
    /// example.
    pub fn message(&self) -> Message {
        let text = match self.detail.as_deref() {
            None if self.unit == UNEXPLAINED => "syntax error".into(),
            None => alloc::format!("unexpected {}", Unit::unpack(self.unit)),
            Some(Detail::Custom(cause)) => alloc::format!("{cause}"),
            Some(Detail::Syntax(syntax)) => return syntax.message.clone(),
        };
        Message::new(text, self.span, String::new())
    }
}

/// The message for a token called `found` where one of `expected` should have come. It is worded
/// like that of an [`Error`] with no repair.
pub fn syntax_message<'a>(found: &str, expected: impl Iterator<Item = &'a str>) -> String {
    let rest = expectation(expected.map(spoken).collect())
        .map_or(String::new(), |words| alloc::format!("; {words}"));
    unexpected(found) + &rest
}

fn unexpected(found: &str) -> String {
    alloc::format!("unexpected {}", spoken(found))
}

/// `expected a, b or c`, if anything is.
pub(crate) fn expectation(names: Vec<&str>) -> Option<String> {
    const MOST: usize = 12;
    let rest = alloc::format!("{} more", names.len().saturating_sub(MOST - 1));
    let mut names: Vec<&str> = names;
    if names.len() > MOST {
        names.truncate(MOST - 1);
        names.push(&rest);
    }
    Some(alloc::format!("expected {}", any_of(&names)?))
}

/// `a, b or c`.
pub(crate) fn any_of(names: &[&str]) -> Option<String> {
    Some(match names.split_last()? {
        (&only, []) => only.into(),
        (last, others) => alloc::format!("{} or {last}", others.join(", ")),
    })
}

fn spoken(name: &str) -> &str {
    if name == "$end" { "end of input" } else { name }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Message { text, labels, .. } = self.message();
        match self.as_syntax().is_some_and(|it| it.lists_expected) && !labels[0].text.is_empty() {
            true => write!(f, "{text}; {}", labels[0].text),
            false => f.write_str(&text),
        }
    }
}

/// `main` prints an error with `Debug`, so that is readable too.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} (at bytes {:?})", self.span)
    }
}

impl core::error::Error for Error {
    /// An action's message is this error's own, so the chain goes on with what caused that.
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match self.detail.as_deref()? {
            Detail::Custom(cause) => cause.source(),
            _ => None,
        }
    }
}

/// The failure for a token that has a type but came without a value.
#[cold]
pub fn missing_value(token: &str) -> Failure {
    alloc::format!("{token} has a type, but came without a value").into()
}

/// The cause of an error for input that passes the limit on depth. The message does not say how to
/// raise the limit, because that depends on the program around the parser.
#[derive(Debug)]
pub enum TooDeep {
    /// A parser's stack may hold so many symbols.
    Stack(usize),
    /// A recursive-descent parser may be inside so many rules.
    Recursion(usize),
}

impl fmt::Display for TooDeep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the input nests too deeply: ")?;
        match self {
            Self::Stack(limit) => {
                write!(f, "the parser's stack is at its limit of {limit} symbols")
            }
            Self::Recursion(limit) => {
                write!(f, "the parser is at its limit of {limit} rules within each other")
            }
        }
    }
}

impl core::error::Error for TooDeep {}

/// The error for an accepted input that gives no result, which only a tree's size can cause.
#[cold]
pub fn too_large() -> Error {
    Span::at(0).error("the input is too large for a tree, which holds up to 4 GiB")
}
