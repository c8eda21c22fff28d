//! A wrapper for the state of an optional feature, which keeps that state's destructor out of the
//! programs that do not use the feature.
//!
//! Every parser has a field for the state of GLR, for example, although it is usually `None`. The
//! code that drops a parser would still call the code that frees a graph, so the linker would keep
//! that. A [`Rare`] calls it through a pointer, which only the code that makes one names.

use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut};

/// A `T` that carries its own destructor. `T::default()` must not allocate, because a default
/// value is what is left behind.
#[derive(Debug)]
pub(crate) struct Rare<T> {
    value: ManuallyDrop<T>,
    clear: fn(&mut T),
}

impl<T: Default> Rare<T> {
    pub(crate) fn new(value: T) -> Self {
        Self { value: ManuallyDrop::new(value), clear: |value| *value = T::default() }
    }
}

impl<T> Drop for Rare<T> {
    fn drop(&mut self) {
        (self.clear)(&mut self.value);
    }
}

impl<T: Default> Default for Rare<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: Clone + Default> Clone for Rare<T> {
    fn clone(&self) -> Self {
        Self::new(T::clone(self))
    }
}

impl<T: PartialEq> PartialEq for Rare<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T> Deref for Rare<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> DerefMut for Rare<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}

#[cfg(test)]
mod tests {
    use alloc::rc::Rc;

    use super::Rare;

    #[test]
    fn the_value_is_dropped_with_it() {
        let shared = Rc::new(());
        let rare = Rare::new(Some(shared.clone()));
        drop(rare.clone());
        assert_eq!(Rc::strong_count(&shared), 2);
        drop(rare);
        assert_eq!(Rc::strong_count(&shared), 1);
    }
}
