//! The closers that a document's tree has in another place than `recover` puts them.
//!
//! A missing `end` may be noticed only at the end of the text, and `recover` has to insert it there.
//! Its message says where the indentation calls for it. The document then parses the text once more,
//! with that [`Correction`], so that the functions in between keep their place in the tree.

use alloc::vec::Vec;

use super::changes::Change;
use super::chunk::{Chunks, Summary};
use super::rope::From;
use crate::Input;
use crate::error::Correction;

/// The `known` corrections together with those that the errors of `chunks` call for, in order.
pub(super) fn gathered<I: Input + ?Sized>(
    known: &[Correction],
    chunks: &Chunks<I>,
) -> Vec<Correction> {
    let (mut all, mut first) = (known.to_vec(), 0);
    let has_any = |_, _: &Summary, run: &Summary| run.has_corrections;
    while let Some(found) = chunks.find(first..chunks.len(), From::Start, &has_any) {
        let distance = found.before.bytes.wrapping_sub(found.item.errors_offset);
        for correction in found.item.errors.iter().filter_map(|error| error.correction()) {
            let after = correction.after.wrapping_add(distance);
            if let Err(index) = all.binary_search_by_key(&after, |it| it.after) {
                all.insert(index, Correction { after, ..correction });
            }
        }
        first = found.index + 1;
    }
    all
}

/// The offsets in the new text at which a parse with the `new` corrections may start to differ from
/// that of the old text with the `old` ones, in order.
#[inline]
pub(super) fn differences(old: &[Correction], new: &[Correction], change: Change) -> Vec<usize> {
    let moved = |it: &Correction| Correction { after: change.forward(it.after), ..*it };
    let old: Vec<Correction> = old.iter().map(moved).collect();
    let mut offsets = alloc::vec![change.start];
    for (these, others) in [(&*old, new), (new, &*old)] {
        for correction in these
            .iter()
            .filter(|it| !after(others, it.after.saturating_sub(1)).starts_with(&[**it]))
        {
            // A correction belongs to the chunk that has the token before it.
            let offset = correction.after.saturating_sub(1);
            offsets.insert(offsets.partition_point(|&other| other < offset), offset);
        }
    }
    offsets
}

/// Those of the sorted `corrections` that a parse from `offset` on has yet to make.
#[inline]
pub(super) fn after(corrections: &[Correction], offset: usize) -> &[Correction] {
    &corrections[corrections.partition_point(|it| it.after <= offset)..]
}
