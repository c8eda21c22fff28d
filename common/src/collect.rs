//! Plain loops that stand in for `collect` and `extend`.
//!
//! The standard library takes a dozen functions to put an iterator's items into a `Vec`, and rustc
//! compiles them again for each closure, in every user's clean build. These take one. They do not
//! reserve room in advance, so an inner loop does better with the standard ones.

/// Collects the items of an iterator.
#[expect(clippy::while_let_on_iterator, reason = "`for` would instantiate `into_iter` too")]
pub trait Collect: Iterator + Sized {
    /// The items in a `Vec`.
    fn collect_vec(mut self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        while let Some(item) = self.next() {
            items.push(item);
        }
        items
    }

    /// The items one after another.
    fn collect_string(mut self) -> String
    where
        Self::Item: AsRef<str>,
    {
        let mut text = String::new();
        while let Some(item) = self.next() {
            text.push_str(item.as_ref());
        }
        text
    }
}

impl<I: Iterator> Collect for I {}

/// Adds the items of an iterator to a collection.
pub trait PushAll<T> {
    /// Adds each of `items` at the end.
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}

impl<T: AsRef<str>> PushAll<T> for String {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push_str(item.as_ref());
        }
    }
}
