//! What `lexgen` and `parsegen` share. This crate is part of their implementation: it has no
//! stable interface, and they depend on its exact version.

#[cfg(feature = "cli")]
pub mod c;
pub mod cargo;
#[cfg(feature = "cli")]
pub mod cli;
pub mod code;
mod collect;
mod components;
mod diagnostic;
#[cfg(feature = "cli")]
pub mod display;
mod files;
mod fix;
mod hashed;
mod id;
pub mod literal;
pub mod pack;
mod progress;
mod render;
pub mod rust;
mod saved;
pub mod sort;
mod sorted;
mod source;
pub mod syntax;
pub mod template;

pub use collect::{Collect, PushAll};
pub use components::for_each_component;
pub use diagnostic::{Caller, Diagnostic, Diagnostics, Label, Severity, closest, join_words};
pub use files::{Disk, Files, SizeLimit, normalized};
pub use fix::{Change, Fix, Placement};
pub use hashed::{IndexMap, IndexSet};
pub use progress::Progress;
pub use shiftwork_runtime::__private::{display_width, padded};
pub use sorted::{SortedMap, SortedSet};
pub use source::{Location, Source};
