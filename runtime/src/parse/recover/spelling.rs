//! Decides whether a piece of the input looks like a slip of the fingers for some token.

use alloc::vec::Vec;

use crate::parse::explain::words::Words;
use crate::token::FIRST_TOKEN;

/// The tokens that have a fixed text.
pub(super) struct Spellings<'a> {
    /// The text of each token.
    texts: Vec<Option<&'a str>>,
    /// Whether each token is a keyword.
    are_keywords: Vec<bool>,
    keywords: Vec<Spelling<'a>>,
    signs: Vec<Spelling<'a>>,
}

struct Spelling<'a> {
    token: u32,
    text: &'a [u8],
    letters: u64,
}

impl<'a> Spellings<'a> {
    #[inline]
    pub(super) fn new(words: Words<'a>) -> Self {
        let texts =
            Vec::from_iter((0..words.names.len() as u32).map(|token| words.spelling(token)));
        let [mut keywords, mut signs] = [(); 2].map(|()| Vec::with_capacity(texts.len()));
        for (token, text) in (0..).zip(&texts).skip(FIRST_TOKEN as usize) {
            let Some(text) = text.map(str::as_bytes) else { continue };
            let list = if is_word(text) { &mut keywords } else { &mut signs };
            list.push(Spelling { token, text, letters: letters(text) });
        }
        let mut are_keywords = alloc::vec![false; texts.len()];
        keywords.iter().for_each(|it| are_keywords[it.token as usize] = true);
        Self { texts, are_keywords, keywords, signs }
    }

    #[inline]
    pub(super) fn is_keyword(&self, token: u32) -> bool {
        self.are_keywords.get(token as usize) == Some(&true)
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
        let spellings = match typed.first() {
            Some(first) if is_word && !first.is_ascii_digit() => &self.keywords,
            Some(_) if !typed.iter().any(|&it| is_word_byte(it) || b"\"'".contains(&it)) => {
                &self.signs
            }
            _ => return found,
        };
        for it in spellings {
            // One slip brings in one new letter at most, which rules out most words at once.
            let (new, lost) = (typed_letters & !it.letters, it.letters & !typed_letters);
            if has_more_than(2, new) || typed.len() > it.text.len() + 2 {
                continue;
            }
            // The slips that change the length cannot also mend a letter of the shorter text.
            let [shorter, longer] =
                if typed.len() < it.text.len() { [new, lost] } else { [lost, new] };
            // A short keyword may have one slip, and a long one two.
            let most = if is_word && (it.text.len() >= 5 || typed.len() >= 6) { 2 } else { 1 };
            let spare = usize::checked_sub(most, typed.len().abs_diff(it.text.len()));
            let may_be_near = spare.is_some_and(|spare| !has_more_than(spare, shorter))
                && typed.len().max(it.text.len()) > 1
                && !has_more_than(most, longer);
            let slips = may_be_near.then(|| distance(typed, it.text)).filter(|&it| it <= most);
            let slips = match is_word {
                true => word_slips(typed, it.text, slips),
                false => slips.map(|slips| sign_slips(typed, it.text, slips)),
            };
            found.extend(slips.map(|slips| (it.token, slips)));
        }
        found
    }
}

/// Whether the set of `letters` has more than `count` members. Not every processor can count bits.
#[inline]
fn has_more_than(count: usize, letters: u64) -> bool {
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

/// A bit for each character of `text`. Some characters share one.
#[inline]
fn letters(text: &[u8]) -> u64 {
    text.iter().fold(0, |set, byte| set | 1 << (byte.to_ascii_lowercase() % 64))
}

/// The slips for a word whose `distance` from `keyword` is given if it is small. `func` for `function`
/// counts as two.
#[inline]
fn word_slips(typed: &[u8], keyword: &[u8], distance: Option<usize>) -> Option<usize> {
    let is_start = || typed.len() >= 3 && typed[0] == keyword[0] && keyword.starts_with(typed);
    distance.or_else(|| is_start().then_some(2)).filter(|_| keyword.len() >= 2)
}

/// Operators are alike if they differ in one character and share another, as `!=` and `~=` do. That
/// counts as three slips, since there are many such pairs, unless a character is only doubled.
#[inline]
fn sign_slips(typed: &[u8], sign: &[u8], distance: usize) -> usize {
    let has_all = |a: &[u8], b: &[u8]| b.iter().all(|byte| a.contains(byte));
    if distance == 0 || has_all(typed, sign) && has_all(sign, typed) { distance } else { 3 }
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
