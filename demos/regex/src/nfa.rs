//! Thompson's construction (1968), piece by piece, and the simulation of its result on sets of
//! states. A text takes time in proportion to its length times the size of the pattern.

use std::io::{self, Write};

/// The edges of each state: the letter that each reads, or `None` for ε, and where it leads.
#[derive(Default)]
pub struct Nfa(Vec<Vec<(Option<char>, usize)>>);

/// The part of an [`Nfa`] for part of a pattern. Nothing leads to its start or leaves its end.
#[derive(Clone, Copy)]
pub struct Piece {
    pub start: usize,
    pub end: usize,
}

impl Nfa {
    fn piece(&mut self) -> Piece {
        self.0.extend([Vec::new(), Vec::new()]);
        Piece { start: self.0.len() - 2, end: self.0.len() - 1 }
    }

    fn link(&mut self, from: usize, to: usize) {
        self.0[from].push((None, to));
    }

    /// One letter, or the empty string.
    pub fn edge(&mut self, letter: Option<char>) -> Piece {
        let piece = self.piece();
        self.0[piece.start].push((letter, piece.end));
        piece
    }

    /// `first second`
    pub fn join(&mut self, first: Piece, second: Piece) -> Piece {
        self.link(first.end, second.start);
        Piece { start: first.start, end: second.end }
    }

    /// `first|second`
    pub fn either(&mut self, first: Piece, second: Piece) -> Piece {
        let outer = self.piece();
        for inner in [first, second] {
            self.link(outer.start, inner.start);
            self.link(inner.end, outer.end);
        }
        outer
    }

    /// `inner+`
    pub fn repeat(&mut self, inner: Piece) -> Piece {
        let outer = self.piece();
        self.link(outer.start, inner.start);
        self.link(inner.end, inner.start);
        self.link(inner.end, outer.end);
        outer
    }

    /// `piece?`
    pub fn optional(&mut self, piece: Piece) -> Piece {
        self.link(piece.start, piece.end);
        piece
    }

    /// `pending`, and all states that ε-edges lead to from them, in order.
    pub fn closure(&self, mut pending: Vec<usize>) -> Vec<usize> {
        let mut is_reached = vec![false; self.0.len()];
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_reached[state], true) {
                pending.extend(self.targets(state, None));
            }
        }
        (0..self.0.len()).filter(|&state| is_reached[state]).collect()
    }

    /// The states that the NFA can be in after reading `letter` in one of `states`.
    pub fn step(&self, states: &[usize], letter: char) -> Vec<usize> {
        self.closure(states.iter().flat_map(|&state| self.targets(state, Some(letter))).collect())
    }

    fn targets(&self, state: usize, letter: Option<char>) -> impl Iterator<Item = usize> {
        self.0[state].iter().filter(move |edge| edge.0 == letter).map(|edge| edge.1)
    }

    /// Prints every edge.
    pub fn print(&self, whole: Piece, output: &mut dyn Write) -> io::Result<()> {
        writeln!(output, "start {}, accept {}", whole.start, whole.end)?;
        for (state, edges) in self.0.iter().enumerate() {
            for (letter, target) in edges {
                let label = letter.map_or("ε".into(), |letter| format!("{letter:?}"));
                writeln!(output, "{state} {label} {target}")?;
            }
        }
        Ok(())
    }
}
