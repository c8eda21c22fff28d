//! Typed 32-bit indices.

/// Declares a 32-bit index type, so that ids of different things cannot be mixed up.
#[macro_export]
macro_rules! id_type {
    ($(#[$attribute:meta])* $visibility:vis struct $name:ident;) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $name {
            /// The id at `index`. Size limits refuse a spec long before 32 bits run out.
            #[inline]
            $visibility const fn new(index: usize) -> Self {
                assert!(index <= u32::MAX as usize, "an id does not fit in 32 bits");
                Self(index as u32)
            }

            /// The id as an index.
            #[inline]
            $visibility const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
