//! The stacks of values in a generated parser, of which there is one for each type.

use alloc::vec::Vec;

/// Takes the top value off.
#[inline(always)]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().expect("each symbol on the parser's stack has its value")
}

/// Checks once for the next `count` pops, which then need not store the length between them.
#[inline(always)]
pub fn holds<T>(stack: &[T], count: usize) {
    assert!(stack.len() >= count, "each symbol on the parser's stack has its value");
}

/// `Vec::push`, with the growing marked as rare. Otherwise the compiler keeps the driver's
/// variables out of the registers that a call would spoil.
#[inline(always)]
pub fn push<T>(stack: &mut Vec<T>, value: T) {
    #[cold]
    #[inline(never)]
    fn grow_and_push<T>(stack: &mut Vec<T>, value: T) {
        stack.push(value);
    }

    if stack.len() == stack.capacity() {
        grow_and_push(stack, value);
    } else {
        stack.push(value);
    }
}
