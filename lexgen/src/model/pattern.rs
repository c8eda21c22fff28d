//! Patterns in postfix form: `ab|c` is `a b Concatenate c Alternate`.
//!
//! Postfix needs no recursion to build, walk or drop, and a counted repetition is a copy of a
//! slice. It keeps the pattern as written, so the NFA is the one that a textbook would draw.

use regex_syntax::hir::ClassUnicode;
use shiftwork_common::{Collect, IndexMap, Location, id_type};

pub use super::byte_set::ByteSet;

id_type! {
    /// A set of bytes in an [`Alphabet`].
    pub struct ByteSetId;
}

id_type! {
    /// A set of characters in an [`Alphabet`], not all of them ASCII.
    pub struct ClassId;
}

/// One step of a pattern in postfix form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// Pushes the empty string.
    Empty,
    /// Pushes one byte of a set.
    Bytes(ByteSetId),
    /// Pushes one character of a set, in UTF-8.
    Characters(ClassId),
    /// Joins the top two.
    Concatenate,
    /// Chooses between the top two.
    Alternate,
    /// `*` on the top one.
    Star,
    /// `+` on the top one.
    Plus,
    /// `?` on the top one.
    Optional,
}

/// The pattern of a rule.
#[derive(Clone, Debug, Default)]
pub struct Pattern {
    /// Whether it starts with `^`.
    pub anchored: bool,
    /// What the token must match.
    pub head: Vec<Operation>,
    /// What must follow it: the part after `/`, or a newline for `$`.
    pub tail: Option<Vec<Operation>>,
    /// The part of the head that remembers or repeats a text. In `head`, a repeat is empty.
    pub named: Option<Box<NamedPart>>,
}

impl Pattern {
    /// Whether it has `(?P=name)`, and so is no regular expression.
    pub fn repeats(&self) -> bool {
        self.named.as_ref().is_some_and(|part| part.group.is_none())
    }
}

/// A pattern's `(?<name>…)` or `(?P=name)`, with what stands around it in the pattern's head.
#[derive(Clone, Debug)]
pub struct NamedPart {
    /// The name.
    pub name: Location,
    /// What comes before it.
    pub before: Vec<Operation>,
    /// What `(?<name>…)` matches. A repeat has `None`.
    pub group: Option<Vec<Operation>>,
    /// What comes after it.
    pub after: Vec<Operation>,
}

/// The sets that patterns refer to, each stored once.
#[derive(Clone, Debug, Default)]
pub struct Alphabet {
    byte_sets: Vec<ByteSet>,
    byte_set_ids: IndexMap<ByteSet, ByteSetId>,
    classes: Vec<ClassUnicode>,
    class_ids: IndexMap<Vec<(char, char)>, ClassId>,
}

impl Alphabet {
    /// The id of `set`.
    pub fn intern(&mut self, set: ByteSet) -> ByteSetId {
        *self.byte_set_ids.or_insert_with(set, |_| {
            self.byte_sets.push(set);
            ByteSetId::new(self.byte_sets.len() - 1)
        })
    }

    /// All sets of bytes, by id.
    pub fn byte_sets(&self) -> &[ByteSet] {
        &self.byte_sets
    }

    /// A set of characters.
    pub fn class(&self, id: ClassId) -> &ClassUnicode {
        &self.classes[id.index()]
    }

    /// The id of `class`.
    pub fn intern_class(&mut self, class: ClassUnicode) -> ClassId {
        let ranges = class.iter().map(|range| (range.start(), range.end())).collect_vec();
        *self.class_ids.or_insert_with(ranges, |_| {
            self.classes.push(class);
            ClassId::new(self.classes.len() - 1)
        })
    }

    /// The length in bytes of all that `operations` match, if there is just one.
    pub fn fixed_length(&self, operations: &[Operation]) -> Option<usize> {
        let mut lengths = Vec::new();
        for &operation in operations {
            let mut pop = || lengths.pop().expect("operators have their operands");
            let length = match operation {
                Operation::Empty => 0,
                Operation::Bytes(_) => 1,
                Operation::Characters(class) => {
                    let class = self.class(class);
                    class.minimum_len().filter(|&length| Some(length) == class.maximum_len())?
                }
                Operation::Concatenate => pop() + pop(),
                Operation::Alternate => Some(pop()).filter(|&length| length == pop())?,
                Operation::Star | Operation::Plus | Operation::Optional => return None,
            };
            lengths.push(length);
        }
        lengths.pop()
    }

    /// The bytes that a match of `operations` can start with.
    pub fn first_bytes(&self, operations: &[Operation]) -> ByteSet {
        // Each entry also says whether the match can be empty.
        let mut stack: Vec<(ByteSet, bool)> = Vec::new();
        for &operation in operations {
            let mut pop = || stack.pop().expect("operators have their operands");
            let entry = match operation {
                Operation::Empty => (ByteSet::EMPTY, true),
                Operation::Bytes(set) => (self.byte_sets[set.index()], false),
                Operation::Characters(class) => (first_bytes(self.class(class)), false),
                Operation::Concatenate => match (pop(), pop()) {
                    (right, (left, true)) => (left | right.0, right.1),
                    (_, left) => left,
                },
                Operation::Alternate => {
                    let (right, left) = (pop(), pop());
                    (left.0 | right.0, left.1 || right.1)
                }
                Operation::Plus => pop(),
                Operation::Star | Operation::Optional => (pop().0, true),
            };
            stack.push(entry);
        }
        stack.pop().map_or(ByteSet::EMPTY, |entry| entry.0)
    }
}

/// The first bytes of the characters of `class` in UTF-8, and perhaps a few more.
fn first_bytes(class: &ClassUnicode) -> ByteSet {
    let lead = |character: char| character.encode_utf8(&mut [0; 4]).as_bytes()[0];
    class.iter().flat_map(|range| lead(range.start())..=lead(range.end())).collect()
}
