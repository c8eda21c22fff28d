//! Decides whether a piece of the input looks like a slip of the fingers for some token.

use alloc::vec::Vec;

use crate::parse::explain::words::Words;
use crate::token::FIRST_TOKEN;

/// The tokens that have a fixed text.
pub(super) struct Spellings<'a> {
    /// The text of each token.
    texts: Vec<Option<&'a str>>,
    keywords: Vec<Spelling<'a>>,
    signs: Vec<Spelling<'a>>,
}

struct Spelling<'a> {
    token: u32,
    text: &'a [u8],
    letters: u128,
}

impl<'a> Spellings<'a> {
    #[inline]
    pub(super) fn new(words: Words<'a>) -> Self {
        let texts =
            Vec::from_iter((0..words.names.len() as u32).map(|token| words.spelling(token)));
        let (mut keywords, mut signs) = (Vec::new(), Vec::new());
        for (token, text) in (0..).zip(&texts).skip(FIRST_TOKEN as usize) {
            let Some(text) = text.map(str::as_bytes) else { continue };
            let list = if is_word(text) { &mut keywords } else { &mut signs };
            list.push(Spelling { token, text, letters: letters(text) });
        }
        Self { texts, keywords, signs }
    }

    /// What [`Words::spelling`] gives, but at once.
    #[inline]
    pub(super) fn text(&self, token: u32) -> Option<&'a str> {
        *self.texts.get(token as usize)?
    }

    /// The tokens that `typed` may have been meant for, each with the number of slips that takes.
    #[inline]
    pub(super) fn near(&self, typed: &[u8]) -> Vec<(u32, usize)> {
        let (is_word, typed_letters, mut found) = (is_word(typed), letters(typed), Vec::new());
        for it in if is_word { &self.keywords } else { &self.signs } {
            // One slip brings in one new letter at most, which rules out most words at once.
            if typed.len() > it.text.len() + 2
                || has_more_than(2, typed_letters & !it.letters)
                || typed.is_empty()
            {
                continue;
            }
            let slips = match is_word {
                true => word_slips(typed, it.text, it.letters & !typed_letters),
                false => sign_slips(typed, it.text),
            };
            found.extend(slips.map(|slips| (it.token, slips)));
        }
        found
    }
}

/// Whether the set of `letters` has more than `count` members. Not every processor can count bits.
#[inline]
fn has_more_than(count: usize, letters: u128) -> bool {
    (0..count).fold(letters, |rest, _| rest & rest.wrapping_sub(1)) != 0
}

#[inline]
pub(super) fn is_word(text: &[u8]) -> bool {
    text.iter().all(|&byte| is_word_byte(byte))
}

#[inline]
pub(super) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// A bit for each character of `text`.
#[inline]
fn letters(text: &[u8]) -> u128 {
    text.iter().fold(0, |set, byte| set | 1 << (byte.to_ascii_lowercase() % 128))
}

/// A short keyword may have one slip, and a long one two. `func` for `function` counts as two.
/// The letters that only the keyword has are `lost`.
#[inline]
fn word_slips(typed: &[u8], keyword: &[u8], lost: u128) -> Option<usize> {
    let most = if keyword.len() >= 5 || typed.len() >= 6 { 2 } else { 1 };
    match typed.len().abs_diff(keyword.len()) {
        _ if keyword.len() < 2 || typed[0].is_ascii_digit() => None,
        // Each slip loses one letter of the keyword at most.
        difference if difference <= most && !has_more_than(most, lost) => {
            Some(distance(typed, keyword)).filter(|&it| it <= most)
        }
        _ => (typed.len() >= 3 && keyword.starts_with(typed)).then_some(2),
    }
}

/// Operators are alike if they differ in one character and share another, as `!=` and `~=` do. That
/// counts as three slips, since there are many such pairs, unless a character is only doubled.
#[inline]
fn sign_slips(typed: &[u8], sign: &[u8]) -> Option<usize> {
    let has_common_part = typed.len().max(sign.len()) > 1 && typed.len().abs_diff(sign.len()) <= 1;
    let is_sign = !typed.iter().any(|&byte| is_word_byte(byte) || matches!(byte, b'"' | b'\''));
    match (has_common_part && is_sign).then(|| distance(typed, sign))? {
        0 => Some(0),
        1 if letters(typed) == letters(sign) => Some(1),
        1 => Some(3),
        _ => None,
    }
}

/// How many characters must be inserted, deleted, replaced or swapped with a neighbour to turn `a`
/// into `b`. Case does not count.
#[inline]
fn distance(a: &[u8], b: &[u8]) -> usize {
    let same = |i: usize, j: usize| a[i].eq_ignore_ascii_case(&b[j]);
    let width = b.len() + 1;
    let mut table = Vec::with_capacity(width * (a.len() + 1));
    table.extend(0..width);
    for i in 0..a.len() {
        table.push(i + 1);
        for j in 0..b.len() {
            let (above, left) = (i * width + j + 1, (i + 1) * width + j);
            let mut least = (table[above - 1] + usize::from(!same(i, j)))
                .min(table[above].min(table[left]) + 1);
            if i > 0 && j > 0 && same(i, j - 1) && same(i - 1, j) {
                least = least.min(table[above - width - 2] + 1);
            }
            table.push(least);
        }
    }
    table[table.len() - 1]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slip_is_one_key_or_two_that_are_swapped() {
        let names = ["", "", "", "\"return\"", "\"if\"", "\"==\"", "'='", "\"function\"", "NAME"];
        let spellings = Spellings::new(Words::from_names(&names));
        let near = |typed: &str| spellings.near(typed.as_bytes());
        for typed in ["retrun", "retun", "returnn", "rwturn"] {
            assert_eq!(near(typed), [(3, 1)], "{typed}");
        }
        assert_eq!([near("Return"), near("fi"), near("func")], [[(3, 0)], [(4, 1)], [(7, 2)]]);
        assert_eq!([near("="), near("===")], [[(5, 1)], [(5, 1)]]);
        assert_eq!([near("result"), near("NAME"), near("+"), near("\"if\"")], [[]; 4]);
    }
}
