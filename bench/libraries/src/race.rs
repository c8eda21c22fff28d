//! What a race and a contestant are.

use std::hint::black_box;

/// One piece of work, and all who can do it.
pub struct Race {
    pub name: &'static str,
    /// The extension of the files that it reads.
    pub extension: &'static str,
    /// Ours comes first.
    pub contestants: &'static [Contestant],
    /// A peer, and how many times as fast as that peer we mean to be.
    pub target: Option<(&'static str, f64)>,
}

/// A name, and a function that parses one file and frees the result. It gives `None` if it rejects
/// the file.
pub type Contestant = (&'static str, fn(&str, Purpose) -> Option<u64>);

/// Why a file is parsed. The trees differ in what it costs to walk them, so a timed run walks none.
#[derive(Clone, Copy)]
pub enum Purpose {
    Checksum,
    Timing,
}

impl Purpose {
    /// The checksum of `tree`, or 0 if none is wanted.
    pub fn finish<T>(self, tree: T, checksum: impl FnOnce(&T) -> u64) -> u64 {
        match self {
            Self::Checksum => checksum(&tree),
            Self::Timing => {
                black_box(&tree);
                0
            }
        }
    }
}
