//! Stores the values of all nodes as the rows of one matrix of bits. So a change that concerns one
//! token reads one word of each node, and follows no pointer to get there.
//!
//! A column holds one word of a [`TokenSet`]. All symbols are numbered as tokens, so many words
//! would be zero in every row. A word gets a column only when one of its tokens is first used.

use super::NodeId;
use crate::model::grammar::{TokenId, TokenSet};

#[derive(Clone, Debug, Default)]
pub struct Matrix {
    cells: Vec<u64>,
    rows: usize,
    /// The length of a row. The last columns may be spare.
    width: usize,
    /// By column, the index of its word.
    words: Vec<usize>,
    /// By the index of a word, its column.
    columns: Vec<Option<usize>>,
}

impl Matrix {
    #[inline]
    pub fn width(&self) -> usize {
        self.width
    }

    #[inline]
    pub fn row(&self, node: NodeId) -> &[u64] {
        &self.cells[node.index() * self.width..][..self.width]
    }

    #[inline]
    pub fn row_mut(&mut self, node: NodeId) -> &mut [u64] {
        &mut self.cells[node.index() * self.width..][..self.width]
    }

    #[inline]
    pub fn get(&self, node: NodeId, column: usize) -> u64 {
        self.cells[node.index() * self.width + column]
    }

    pub fn add_row(&mut self) {
        if self.cells.capacity() < self.cells.len() + self.width {
            self.cells.reserve_exact((self.rows / 8 + 16) * self.width);
        }
        self.rows += 1;
        self.cells.resize(self.rows * self.width, 0);
    }

    /// Writes `tokens` as a row, without the zeros at its end. This may add columns.
    pub fn encode(&mut self, tokens: &TokenSet, row: &mut Vec<u64>) {
        row.clear();
        for (index, word) in tokens.words().enumerate().filter(|it| it.1 != 0) {
            let known = self.columns.get(index).copied().flatten();
            let column = known.unwrap_or_else(|| self.add_column(index));
            row.resize(row.len().max(column + 1), 0);
            row[column] = word;
        }
    }

    fn add_column(&mut self, index: usize) -> usize {
        let column = self.words.len();
        self.words.push(index);
        self.columns.resize(self.columns.len().max(index + 1), None);
        self.columns[index] = Some(column);
        if column == self.width {
            let width = column + 1 + column / 8;
            let mut cells = vec![0; self.rows * width];
            for row in 0..self.rows {
                cells[row * width..][..column].copy_from_slice(self.row(NodeId::new(row)));
            }
            (self.cells, self.width) = (cells, width);
        }
        column
    }

    /// The token of the lowest of `bits` in `column`.
    #[inline]
    pub fn token(&self, column: usize, bits: u64) -> TokenId {
        TokenId::new(self.words[column] * 64 + bits.trailing_zeros() as usize)
    }

    pub fn has(&self, node: NodeId, token: TokenId) -> bool {
        let column = self.columns.get(token.index() / 64).copied().flatten();
        column.is_some_and(|column| self.get(node, column) >> (token.index() % 64) & 1 != 0)
    }

    /// Adds the tokens of a row to `tokens`.
    pub fn add_to(&self, node: NodeId, tokens: &mut TokenSet) {
        // From the greatest down, so that the set is allocated once.
        for (index, column) in self.columns.iter().enumerate().rev() {
            tokens.insert_word(index, column.map_or(0, |column| self.get(node, column)));
        }
    }
}

/// The columns that some change is confined to. Many edits add or remove just one token, such as a
/// keyword, but in thousands of sets.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    #[inline]
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    #[inline]
    pub fn columns(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub fn include(&mut self, column: usize) {
        let start = if self.is_empty() { column as u32 } else { self.start.min(column as u32) };
        *self = Self { start, end: self.end.max(column as u32 + 1) };
    }
}

/// A row outside the matrix, which knows where its tokens are.
#[derive(Clone, Debug, Default)]
pub struct Tokens {
    /// Those outside `span` are zero, and the first and last inside it are not.
    words: Vec<u64>,
    span: Span,
}

impl Tokens {
    pub fn new(width: usize) -> Self {
        Self { words: vec![0; width], span: Span::default() }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.span.is_empty()
    }

    #[inline]
    pub fn columns(&self) -> std::ops::Range<usize> {
        self.span.columns()
    }

    #[inline]
    pub fn get(&self, column: usize) -> u64 {
        self.words[column]
    }

    #[inline]
    pub fn add(&mut self, column: usize, bits: u64) {
        if bits != 0 {
            self.words[column] |= bits;
            self.span.include(column);
        }
    }

    /// Takes out `bits`, which are among those in `column`.
    #[inline]
    pub fn remove(&mut self, column: usize, bits: u64) {
        self.words[column] &= !bits;
        let Span { start, end } = &mut self.span;
        while start < end && self.words[*start as usize] == 0 {
            *start += 1;
        }
        while start < end && self.words[*end as usize - 1] == 0 {
            *end -= 1;
        }
        if start == end {
            self.span = Span::default();
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        std::mem::take(&mut self.span).columns().for_each(|column| self.words[column] = 0);
    }

    /// Whether the row of `node` has any of these.
    #[inline]
    pub fn meets(&self, matrix: &Matrix, node: NodeId) -> bool {
        if self.span.end == self.span.start + 1 {
            let column = self.span.start as usize;
            return matrix.get(node, column) & self.words[column] != 0;
        }
        self.columns().any(|column| matrix.get(node, column) & self.words[column] != 0)
    }
}
