//! The macro that gives a generated `Kind` its serde traits. It lives here because only the runtime
//! knows whether its `serde` feature is on, and so that the user's crate need not name serde.

/// Implements `Serialize` and `Deserialize` for a generated enum, by the names of its variants.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_by_name {
    ($kind:ty, $from_name:path) => {
        const _: () = {
            use $crate::__private::Result;
            use $crate::__private::serde::{Deserialize, Deserializer, Serialize, Serializer};

            impl Serialize for $kind {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    serializer.serialize_str(self.name())
                }
            }

            impl<'de> Deserialize<'de> for $kind {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    $crate::__private::deserialize_kind(deserializer, $from_name)
                }
            }
        };
    };
}

/// Without the `serde` feature, there is nothing to implement.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_by_name {
    ($kind:ty, $from_name:path) => {};
}
