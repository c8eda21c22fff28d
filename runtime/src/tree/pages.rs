//! Reserves the memory of a large tree in huge pages, where the system has them.
//!
//! The first write to each page of 4 KB interrupts the program. For a large tree those page faults
//! take longer than the parse, and a page of 2 MB needs only one. Many Linux systems give such pages
//! only to a program that asks for them.

use alloc::vec::Vec;

const HUGE_PAGE: usize = 2 << 20;

/// The shortest input whose tree is likely to fill a huge page.
const SHORTEST_INPUT: usize = HUGE_PAGE / 4;

/// The most bytes that are reserved before they are needed.
const MOST_RESERVED: usize = 128 * HUGE_PAGE;

/// Gives `entries` room for the tree of `input_length` bytes. What the tree does not
/// fill is only address space, apart from the rest of its last page.
#[inline]
pub(super) fn reserve(entries: &mut Vec<u64>, input_length: usize) {
    let bytes = input_length.saturating_mul(4).min(MOST_RESERVED) + HUGE_PAGE;
    if input_length >= SHORTEST_INPUT && entries.try_reserve(bytes / size_of::<u64>()).is_ok() {
        advise(entries.spare_capacity_mut());
    }
}

/// Asks that the huge pages which lie wholly within `memory` be kept as such.
#[expect(unsafe_code, reason = "a system call")]
fn advise<T>(memory: &mut [T]) {
    use core::ffi::{c_int, c_void};

    const MADV_HUGEPAGE: c_int = 14;
    unsafe extern "C" {
        fn madvise(address: *mut c_void, length: usize, advice: c_int) -> c_int;
    }

    let start = memory.as_mut_ptr().cast::<u8>();
    let skipped = start.align_offset(HUGE_PAGE);
    let length = size_of_val(memory).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    // SAFETY: The range lies within `memory`, and this advice changes neither its contents nor the
    // right to use it. If the system refuses, the pages simply stay small.
    unsafe { madvise(start.wrapping_add(skipped).cast(), length, MADV_HUGEPAGE) };
}
