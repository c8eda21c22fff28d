//! Turns the sparse rows of a table into a compact table.
//!
//! A small table is stored in full. A large one is packed by row displacement (see Tarjan and Yao,
//! "Storing a sparse table", 1979): the rows are laid over each other in one array, each at an
//! offset at which its cells meet no others. Before that, each row is reduced to its differences
//! from a similar row. In large grammars and scanners most rows nearly repeat another, so this step
//! saves the most.

use rustc_hash::FxHashMap;
use shiftwork_runtime::__private::{Matrix, NO_COLUMN};

use crate::sort::sort_by_key;

/// The most cells that a table is kept whole with, unless its maker knows better.
const DENSE_CELLS: usize = 48 * 1024;
/// How many cells of a row are looked up to find earlier rows that resemble it.
const SAMPLES: usize = 12;

/// A column and its value.
pub type Cell = (u32, u32);

/// One row of a table.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// The value of each column that has no cell.
    pub default: u32,
    /// The other values, by ascending column.
    pub cells: Vec<Cell>,
}

/// What a [`Matrix`] borrows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the fields are those of `Matrix`")]
pub enum Table {
    Dense { rows: usize, cells: Vec<u16> },
    Packed { rows: Vec<[u32; 3]>, cells: Vec<[u32; 2]> },
}

impl Table {
    /// The table that holds `rows`, each of which has `columns` columns.
    pub fn new(rows: &[Row], columns: usize) -> Self {
        Self::dense_up_to(DENSE_CELLS, rows, columns)
    }

    /// The same, kept whole if it has no more than `cells` cells.
    pub fn dense_up_to(cells: usize, rows: &[Row], columns: usize) -> Self {
        let is_small = rows.len() * columns <= cells;
        is_small
            .then(|| Self::dense(rows, columns))
            .flatten()
            .unwrap_or_else(|| Self::packed(rows, columns))
    }

    /// Whether every cell is stored, so that nothing is packed.
    pub fn is_whole(&self) -> bool {
        matches!(self, Self::Dense { .. })
    }

    /// The table as the runtime reads it.
    pub fn matrix(&self) -> Matrix<'_> {
        match self {
            Self::Dense { rows, cells } => Matrix::Dense { rows: *rows, cells },
            Self::Packed { rows, cells } => Matrix::Packed { rows, cells },
        }
    }

    fn dense(rows: &[Row], columns: usize) -> Option<Self> {
        let defaults: Vec<u16> =
            rows.iter().map(|row| row.default.try_into().ok()).collect::<Option<_>>()?;
        let mut cells = defaults.repeat(columns);
        for (index, row) in rows.iter().enumerate() {
            for &(column, value) in &row.cells {
                cells[column as usize * rows.len() + index] = value.try_into().ok()?;
            }
        }
        Some(Self::Dense { rows: rows.len(), cells })
    }

    fn packed(rows: &[Row], columns: usize) -> Self {
        let mut pieces = Pieces::default();
        pieces.intern(Vec::new());
        let split: Vec<[usize; 2]> = rows.iter().map(|row| pieces.split(row)).collect();
        let (bases, cells) = displace(&pieces.cells, columns);
        let rows = rows
            .iter()
            .zip(split)
            .map(|(row, [own, shared])| [bases[own], bases[shared], row.default]);
        Self::Packed { rows: rows.collect(), cells }
    }
}

/// The distinct lists of cells that rows are made of. The first is empty.
#[derive(Default)]
struct Pieces {
    cells: Vec<Vec<Cell>>,
    index: FxHashMap<Vec<Cell>, usize>,
    /// The latest whole row that holds each cell.
    holder: FxHashMap<Cell, usize>,
}

impl Pieces {
    fn intern(&mut self, cells: Vec<Cell>) -> usize {
        *self.index.entry(cells).or_insert_with_key(|cells| {
            self.cells.push(cells.clone());
            self.cells.len() - 1
        })
    }

    /// The row's own piece, and the one that it shares.
    fn split(&mut self, row: &Row) -> [usize; 2] {
        // Comparing with every earlier row would be quadratic. A similar row shares most cells, so
        // a few samples are likely to find it.
        let samples = row.cells.iter().step_by(row.cells.len() / SAMPLES + 1);
        let mut candidates: Vec<usize> =
            samples.filter_map(|cell| self.holder.get(cell).copied()).collect();
        candidates.sort_unstable();
        candidates.dedup();
        let mut best: Option<(Vec<Cell>, usize)> = None;
        for &shared in candidates.iter().rev() {
            // Sharing must save at least half of the cells, and beat the best candidate so far.
            let limit = best.as_ref().map_or(row.cells.len().div_ceil(2), |(own, _)| own.len());
            best = differences(row, &self.cells[shared], limit).map(|own| (own, shared)).or(best);
        }
        if let Some((own, shared)) = best {
            return [self.intern(own), shared];
        }
        let whole = self.intern(row.cells.clone());
        self.holder.extend(row.cells.iter().map(|&cell| (cell, whole)));
        [whole, 0]
    }
}

/// The cells that turn `shared` into `row`, if they are fewer than `limit`.
fn differences(row: &Row, shared: &[Cell], limit: usize) -> Option<Vec<Cell>> {
    if row.cells.len().abs_diff(shared.len()) >= limit {
        return None;
    }
    let (mut own, mut mine, mut theirs) = (Vec::new(), row.cells.as_slice(), shared);
    while own.len() < limit {
        let common = common_length(mine, theirs);
        (mine, theirs) = (&mine[common..], &theirs[common..]);
        let column = |cells: &[Cell]| cells.first().map_or(NO_COLUMN, |cell| cell.0);
        let (left, right) = (column(mine), column(theirs));
        if left.min(right) == NO_COLUMN {
            return Some(own);
        }
        // A cell that only the shared piece has must be overridden with the default.
        own.push(if left <= right { mine[0] } else { (right, row.default) });
        (mine, theirs) =
            (&mine[usize::from(left <= right)..], &theirs[usize::from(right <= left)..]);
    }
    None
}

/// How many cells at their starts are the same. Similar rows have long runs of those, so whole
/// blocks are compared first, with no branch for each cell.
fn common_length(first: &[Cell], second: &[Cell]) -> usize {
    const BLOCK: usize = 8;
    let (mut length, blocks) =
        (0, first.as_chunks::<BLOCK>().0.iter().zip(second.as_chunks::<BLOCK>().0));
    for (left, right) in blocks {
        if (0..BLOCK).fold(0, |all, at| all | left[at].0 ^ right[at].0 | left[at].1 ^ right[at].1)
            != 0
        {
            break;
        }
        length += BLOCK;
    }
    let rest = first[length..].iter().zip(&second[length..]);
    length + rest.take_while(|(left, right)| left == right).count()
}

/// Gives each piece a base of its own at which its cells are free, largest first. The empty piece
/// keeps base 0.
fn displace(pieces: &[Vec<Cell>], columns: usize) -> (Vec<u32>, Vec<[u32; 2]>) {
    let mut order: Vec<usize> = (1..pieces.len()).collect();
    sort_by_key(&mut order, |&piece| std::cmp::Reverse(pieces[piece].len()));
    let (mut bases, mut cells) = (vec![0; pieces.len()], vec![[NO_COLUMN, 0]; columns]);
    let (mut taken_cells, mut taken_bases) = (Bits::default(), Bits(vec![1]));
    for same_size in order.chunk_by(|&left, &right| pieces[left].len() == pieces[right].len()) {
        // Where one piece did not fit, another of its size is unlikely to, so the search moves on.
        let mut from = 0;
        for &piece in same_size {
            let base = loop {
                // Bit `n` of `fits` says that base `from + n` is still possible. Bases must differ,
                // because a cell records only its column and not which piece it belongs to.
                let mut fits = !taken_bases.window(from);
                let mut rest = pieces[piece].iter();
                while let (1.., Some(&(column, _))) = (fits, rest.next()) {
                    fits &= !taken_cells.window(from + column as usize);
                }
                if fits != 0 {
                    break from + fits.trailing_zeros() as usize;
                }
                from += 64;
            };
            from = from.saturating_sub(4 * 64);
            bases[piece] = base as u32;
            taken_bases.set(base);
            cells.resize(cells.len().max(base + columns), [NO_COLUMN, 0]);
            for &(column, value) in &pieces[piece] {
                taken_cells.set(base + column as usize);
                cells[base + column as usize] = [column, value];
            }
        }
    }
    (bases, cells)
}

#[derive(Default)]
struct Bits(Vec<u64>);

impl Bits {
    fn set(&mut self, bit: usize) {
        self.0.resize(self.0.len().max(bit / 64 + 1), 0);
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    /// The 64 bits from `bit` on, so that 64 bases are tried at once.
    fn window(&self, bit: usize) -> u64 {
        let word = |index: usize| u128::from(self.0.get(index).copied().unwrap_or(0));
        ((word(bit / 64) | word(bit / 64 + 1) << 64) >> (bit % 64)) as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_layouts_give_back_every_value() {
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..200 {
            let columns = random.usize(1..150);
            let mut values = vec![vec![0; columns]];
            for _ in 0..random.usize(0..60) {
                let mut row = values[random.usize(..values.len())].clone();
                for _ in 0..1 << random.u32(0..7) {
                    row[random.usize(..columns)] = random.u32(0..6);
                }
                values.push(row);
            }
            let sparse = |row: &Vec<u32>| {
                let default = random.u32(0..2);
                Row {
                    default,
                    cells: (0..)
                        .zip(row.iter().copied())
                        .filter(|cell| cell.1 != default)
                        .collect(),
                }
            };
            let rows: Vec<Row> = values.iter().map(sparse).collect();
            for table in [Table::dense(&rows, columns).unwrap(), Table::packed(&rows, columns)] {
                for (row, expected) in (0..).zip(&values) {
                    let found: Vec<u32> =
                        (0..columns as u32).map(|column| table.matrix().get(row, column)).collect();
                    assert_eq!(&found, expected);
                }
            }
        }
    }

    #[test]
    fn rows_that_nearly_repeat_are_stored_once() {
        let row = |index: u32| Row {
            default: 0,
            cells: (0..500).map(|c| (c, if c == index { 1 } else { c + 2 })).collect(),
        };
        let Table::Packed { cells, .. } = Table::new(&(0..400).map(row).collect::<Vec<_>>(), 500)
        else {
            panic!()
        };
        assert!(cells.len() < 3000, "{}", cells.len());
    }
}
