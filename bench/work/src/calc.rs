//! The actions of `calc.y`, which are defined for all operands.

#[inline(always)]
pub fn add(left: u64, right: u64) -> u64 {
    left.wrapping_add(right)
}

#[inline(always)]
pub fn subtract(left: u64, right: u64) -> u64 {
    left.wrapping_sub(right)
}

#[inline(always)]
pub fn multiply(left: u64, right: u64) -> u64 {
    left.wrapping_mul(right)
}

#[inline(always)]
pub fn divide(left: u64, right: u64) -> u64 {
    left / (right | 1)
}
