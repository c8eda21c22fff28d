//! The scanner and the parser that a program runs, whether they are generated or interpreted.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use super::json::Quoted;
use crate::parse::driver::handover::Glr;
use crate::parse::glr_actions::GlrActions;
use crate::parse::tables::{LrTables, ParseTables, Step};
use crate::scan::scanner::item;
use crate::scan::scanning::Scanning;
use crate::scan::state::ScanState;
use crate::scan::tables::Dfa;
use crate::{Error, Input, Node, Span, Token};

/// What a generated `Scanner` would give for `input`, with numbers for kinds.
pub fn tokens<I: Input + ?Sized>(
    scanning: Scanning<'_, impl Dfa, I>,
    input: &I,
) -> impl Iterator<Item = Result<Token<u32>, Error>> {
    let (mut next, mut state) = (scanning.reader(input), ScanState::default());
    core::iter::from_fn(move || {
        let token = state.reports.take_queued().unwrap_or_else(|| {
            let token = next(&mut state);
            state.reports.queue(token)
        });
        item(token, input, 0)
    })
}

/// What results call the parts of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Names<'a> {
    /// Each symbol.
    pub symbols: &'a [&'a str],
    /// Each rule's number and text.
    pub rules: &'a [(u32, &'a str)],
}

/// A parser that builds trees, interpreted or generated.
#[derive(Clone, Copy, Debug)]
pub struct Parsing<'a> {
    /// Its automaton. A trace needs every state to have a row.
    pub tables: &'a ParseTables<'a>,
    /// Its names.
    pub names: Names<'a>,
    /// The index of the start symbol to use.
    pub start: usize,
    /// That symbol.
    pub root: u32,
    /// The first symbol that has no node in a tree.
    pub hidden: u32,
}

/// A parser with all of its tables. Format 1 has frozen the fields of [`Parsing`].
#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    /// What every parser has.
    pub parsing: Parsing<'a>,
    /// The same automaton, as the driver reads it.
    pub lr_tables: LrTables<'a>,
    pub(super) glr: Option<GlrProgram>,
}

impl<'a> Program<'a> {
    /// A deterministic parser. A GLR parser needs [`with_glr`](Self::with_glr) too.
    #[inline]
    pub fn new(parsing: Parsing<'a>, lr_tables: LrTables<'a>) -> Self {
        Self { parsing, lr_tables, glr: None }
    }
}

/// The code that only a GLR parser's program has. It is reached through pointers, so that other
/// programs do not compile it.
#[derive(Clone, Copy, Debug)]
pub(super) struct GlrProgram {
    /// It takes the limit on the forest.
    pub(super) engine: fn(usize) -> Box<Glr>,
    /// It takes whether a picture is wanted.
    pub(super) observer: fn(bool) -> Box<dyn Observer>,
}

/// Sees the forests of a GLR parse, and all of its moves.
pub(super) trait Observer: GlrActions {
    fn shift(&mut self, token: u32, span: Span);
    fn reduce(&mut self, step: &Step);
    fn finish(self: Box<Self>, is_sentence: bool) -> Observed;
}

/// What an [`Observer`] has found.
#[derive(Debug)]
pub(super) struct Observed {
    /// The number of trees in decimal, or `infinite`.
    pub(super) parses: String,
    /// The forest, if it was wanted and has several trees.
    pub(super) picture: Option<Picture>,
}

/// The nodes of a forest, each with the indices of its children.
pub(super) type Picture = Vec<(Shape, Vec<usize>)>;

#[derive(Clone, Copy, Debug)]
pub(super) enum Shape {
    Token(u32, Span),
    Symbol(u32),
    /// One of several readings, with the index of its rule.
    Choice(u32),
    /// The last few symbols of a rule, which can share their input in several ways.
    Rest,
}

impl<'a> From<Parsing<'a>> for Program<'a> {
    #[inline]
    fn from(parsing: Parsing<'a>) -> Self {
        Self::new(parsing, LrTables::new(parsing.tables))
    }
}

impl<'a> core::ops::Deref for Program<'a> {
    type Target = Parsing<'a>;

    #[inline]
    fn deref(&self) -> &Parsing<'a> {
        &self.parsing
    }
}

/// A node's name and, unless that says it all, a token's text.
pub(super) fn caption<I: Input + ?Sized>(node: Node<'_, '_, u32, I>, names: Names<'_>) -> String {
    let name = names.symbols[node.kind() as usize];
    if node.is_leaf() { token_caption(name, node.text().as_ref()) } else { name.into() }
}

#[inline]
pub(super) fn token_caption(name: &str, text: &[u8]) -> String {
    let says_it_all = name.starts_with(['\'', '"']) || name.as_bytes() == text;
    if says_it_all { name.into() } else { alloc::format!("{name} {}", Quoted(text)) }
}
