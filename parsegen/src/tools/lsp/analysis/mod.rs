//! What the language server knows about specs. Everything here works on files and byte offsets, and
//! knows nothing of the protocol or of threads.

pub mod checker;
pub mod completion;
pub mod files;
pub mod fixes;
pub mod highlight;
pub mod hover;
pub mod index;
pub mod links;
pub mod navigation;
pub mod outline;
pub mod project;
pub mod samples;
pub mod workspace;

use shiftwork_common::Location;

/// A new text for a stretch of a file. Its lines end in `\n`, however the file's do.
#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    pub place: Location,
    pub text: String,
}

/// Whether `cursor` is in `place` or at one of its ends.
fn touches(place: &Location, cursor: &Location) -> bool {
    let offset = cursor.range.start;
    place.source == cursor.source && place.range.start <= offset && offset <= place.range.end
}
