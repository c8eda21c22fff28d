//! A scanner reads either text (`str`) or bytes (`[u8]`). The trait here lets one loop serve both.

use core::ops::Range;

use alloc::borrow::ToOwned;
use alloc::string::String;
use alloc::vec::Vec;

/// What a scanner reads: [`str`], or `[u8]` in byte mode. The trait is sealed: no other type can
/// have it.
///
/// ```
/// use shiftwork_runtime::{Input, Span};
/// fn bytes_at<I: Input + ?Sized>(input: &I, span: Span) -> &[u8] {
///     &input.as_ref()[span]
/// }
/// assert_eq!(bytes_at("one two", Span::from(4..7)), b"two");
/// ```
pub trait Input: Sealed {}

impl Input for str {}
impl Input for [u8] {}

pub trait Sealed: AsRef<[u8]> + ToOwned<Owned: Default> {
    /// Holds the part of a stream that is in memory.
    type Buffer: Default + AsRef<Self>;

    /// Whether it is `str`.
    const IS_TEXT: bool;

    /// `bytes` as input, or the offset of the first that is invalid.
    fn from_bytes(bytes: &[u8]) -> Result<&Self, usize>;

    /// `None` if `range` is out of bounds or splits a character.
    fn part(&self, range: Range<usize>) -> Option<&Self>;

    /// The first character and its length. A byte outside ASCII is no character.
    fn character(&self, at: usize) -> (Option<char>, usize);

    /// Appends the longest valid prefix of `bytes` and returns its length, with the length of the
    /// invalid sequence that follows, if it is not merely cut short.
    fn append(buffer: &mut Self::Buffer, bytes: &[u8]) -> (usize, Option<usize>);

    /// Removes all before `at` but the last character, and returns how many bytes that was.
    fn forget(buffer: &mut Self::Buffer, at: usize) -> usize;

    /// Appends `more`.
    fn push(owned: &mut Self::Owned, more: &Self);

    /// An empty text with room for so many `bytes`.
    fn with_capacity(bytes: usize) -> Self::Owned;
}

impl Sealed for str {
    type Buffer = String;

    const IS_TEXT: bool = true;

    fn from_bytes(bytes: &[u8]) -> Result<&str, usize> {
        core::str::from_utf8(bytes).map_err(|error| error.valid_up_to())
    }

    #[inline]
    fn part(&self, range: Range<usize>) -> Option<&str> {
        self.get(range)
    }

    fn character(&self, at: usize) -> (Option<char>, usize) {
        let character = self.get(at..).and_then(|rest| rest.chars().next());
        (character, character.map_or(1, char::len_utf8))
    }

    fn append(buffer: &mut String, bytes: &[u8]) -> (usize, Option<usize>) {
        match core::str::from_utf8(bytes) {
            Ok(text) => {
                buffer.push_str(text);
                (text.len(), None)
            }
            Err(error) => {
                (Self::append(buffer, &bytes[..error.valid_up_to()]).0, error.error_len())
            }
        }
    }

    fn forget(buffer: &mut String, at: usize) -> usize {
        let length = buffer[..at].char_indices().next_back().map_or(0, |(start, _)| start);
        buffer.drain(..length);
        length
    }

    #[inline]
    fn push(owned: &mut String, more: &str) {
        owned.push_str(more);
    }

    #[inline]
    fn with_capacity(bytes: usize) -> String {
        String::with_capacity(bytes)
    }
}

impl Sealed for [u8] {
    type Buffer = Vec<u8>;

    const IS_TEXT: bool = false;

    fn from_bytes(bytes: &[u8]) -> Result<&[u8], usize> {
        Ok(bytes)
    }

    #[inline]
    fn part(&self, range: Range<usize>) -> Option<&[u8]> {
        self.get(range)
    }

    fn character(&self, at: usize) -> (Option<char>, usize) {
        (self.get(at).filter(|byte| byte.is_ascii()).map(|&byte| char::from(byte)), 1)
    }

    fn append(buffer: &mut Vec<u8>, bytes: &[u8]) -> (usize, Option<usize>) {
        buffer.extend_from_slice(bytes);
        (bytes.len(), None)
    }

    fn forget(buffer: &mut Vec<u8>, at: usize) -> usize {
        buffer.drain(..at.saturating_sub(1)).len()
    }

    #[inline]
    fn push(owned: &mut Vec<u8>, more: &[u8]) {
        owned.extend_from_slice(more);
    }

    #[inline]
    fn with_capacity(bytes: usize) -> Vec<u8> {
        Vec::with_capacity(bytes)
    }
}
