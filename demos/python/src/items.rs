//! Collects the items of a list while it is parsed, before they move to the arena.
//!
//! Nearly all lists in a program are short. With `x+` and `separated`, each would allocate a `Vec`
//! and free it at once, so the grammar's commonest lists use this type.

/// How many items need no allocation.
const FEW: usize = 4;

/// One or more items.
pub enum Items<T> {
    /// Room for a few items, and how many there are.
    Few([T; FEW], usize),
    /// Any number of items.
    Many(Vec<T>),
}

impl<T: Copy> Items<T> {
    pub fn of(first: T) -> Self {
        Self::Few([first; FEW], 1)
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        match self {
            Self::Few(items, length) if *length < FEW => {
                items[*length] = item;
                *length += 1;
            }
            Self::Few(items, _) => {
                let mut many = Vec::with_capacity(4 * FEW);
                many.extend(items.iter().chain([&item]));
                *self = Self::Many(many);
            }
            Self::Many(items) => items.push(item),
        }
    }
}

impl<T> AsRef<[T]> for Items<T> {
    fn as_ref(&self) -> &[T] {
        match self {
            Self::Few(items, length) => &items[..*length],
            Self::Many(items) => items,
        }
    }
}
