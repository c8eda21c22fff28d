//! Whole numbers of any size, with just the arithmetic that counting trees needs.

use core::fmt;

use alloc::vec::Vec;

/// A power of ten, so that a number prints without division.
const BASE: u64 = 1_000_000_000;

/// Its digits in base [`BASE`], the lowest first. The highest is never 0, so zero has none.
#[derive(Clone, Debug, Default)]
pub(super) struct Natural(Vec<u32>);

impl Natural {
    #[inline]
    pub(super) fn one() -> Self {
        Self(alloc::vec![1])
    }

    /// How many digits it has.
    #[inline]
    pub(super) fn length(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub(super) fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        product.add_product(self, other);
        product
    }

    #[inline]
    pub(super) fn add_product(&mut self, first: &Self, second: &Self) {
        self.0.resize(self.length().max(first.length() + second.length()) + 1, 0);
        for (shift, &factor) in first.0.iter().enumerate() {
            let (mut carry, mut others) = (0, second.0.iter());
            for digit in &mut self.0[shift..] {
                match others.next() {
                    Some(&other) => carry += u64::from(factor) * u64::from(other),
                    None if carry == 0 => break,
                    None => {}
                }
                carry += u64::from(*digit);
                (*digit, carry) = ((carry % BASE) as u32, carry / BASE);
            }
        }
        while self.0.pop_if(|digit| *digit == 0).is_some() {}
    }
}

/// A product of many factors. Small ones are collected first, so that the long number is multiplied
/// less often.
#[derive(Clone, Debug, Default)]
pub(super) struct Product {
    large: Natural,
    small: Option<Natural>,
}

impl Product {
    #[inline]
    pub(super) fn of(large: Natural) -> Self {
        Self { large, small: None }
    }

    /// About how many digits it has.
    #[inline]
    pub(super) fn length(&self) -> usize {
        self.large.length()
    }

    #[inline]
    pub(super) fn multiply(&mut self, factor: &Natural) {
        let small = self.small.take().map_or_else(|| factor.clone(), |small| small.times(factor));
        if self.small.insert(small).length().pow(2) > self.large.length() {
            self.value();
        }
    }

    #[inline]
    pub(super) fn value(&mut self) -> &Natural {
        if let Some(small) = self.small.take() {
            self.large = self.large.times(&small);
        }
        &self.large
    }

    /// Its [`value`](Self::value), which must have been asked for since it was last multiplied.
    #[inline]
    pub(super) fn known_value(&self) -> &Natural {
        debug_assert!(self.small.is_none());
        &self.large
    }
}

impl fmt::Display for Natural {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (highest, others) = self.0.split_last().unwrap_or((&0, &[]));
        write!(f, "{highest}")?;
        others.iter().rev().try_for_each(|digit| write!(f, "{digit:09}"))
    }
}
