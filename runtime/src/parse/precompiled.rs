//! Compiles recovery with the runtime, for the feature `precompiled-recovery`.
//!
//! Recovery is otherwise compiled by each crate that calls it, every time that crate is built. Its
//! entry point is generic and `#[inline(never)]`. rustc does not compile such a function again if a
//! dependency has compiled it for the same types, so the runtime only has to mention it.

use super::recover::recover;

/// Nothing calls this, so the linker drops it.
#[inline(never)]
pub fn mention_recovery() -> *const () {
    recover as *const ()
}
