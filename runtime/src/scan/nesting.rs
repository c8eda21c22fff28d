//! The delimiters that are open in a running scanner, and the texts that they remember.

use alloc::vec::Vec;

use crate::Span;

/// The delimiters that are not closed yet. A scanner has this only while there are any.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Nesting {
    /// The pushes that are in force, the innermost last.
    pub(super) open: Vec<Delimiter>,
    /// The pushes that `yy_defer_state` has queued, the earliest first.
    pub(super) deferred: Vec<Delimiter>,
    /// Whether the running action has called `yy_unclosed`.
    pub(super) gives_up: bool,
    /// Whether the running action has added a delimiter, which does not know its opener yet.
    pub(super) has_new: bool,
}

/// One push of a start condition.
#[derive(Clone, Debug, Eq)]
pub(super) struct Delimiter {
    pub(super) condition: u32,
    /// How many start conditions were saved before the push.
    pub(super) depth: usize,
    /// The match whose action made it. It is filled in when that action has ended.
    pub(super) opener: Option<Span>,
    /// The number of the name of the rule's `(?<name>…)`, and what that matched.
    pub(super) remembered: Option<(u32, Vec<u8>)>,
}

impl Delimiter {
    #[inline]
    pub(super) fn new(condition: u32, depth: usize) -> Self {
        Self { condition, depth, opener: None, remembered: None }
    }
}

/// Where the opener stands makes no difference to the tokens, so it is not compared.
impl PartialEq for Delimiter {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.condition, self.depth, &self.remembered)
            == (other.condition, other.depth, &other.remembered)
    }
}

impl Nesting {
    /// The innermost open delimiter that remembers a text called `name`, and that text.
    #[inline]
    pub(super) fn find(&self, name: u32) -> Option<(&Delimiter, &[u8])> {
        self.open.iter().rev().find_map(|delimiter| match &delimiter.remembered {
            Some((own, text)) if *own == name => Some((delimiter, text.as_slice())),
            _ => None,
        })
    }

    /// The length of all remembered texts together.
    #[inline]
    pub(super) fn remembered_bytes(&self) -> usize {
        let all = self.open.iter().chain(&self.deferred);
        all.filter_map(|it| it.remembered.as_ref()).map(|(_, text)| text.len()).sum()
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.open.is_empty() && self.deferred.is_empty() && !self.gives_up
    }
}
