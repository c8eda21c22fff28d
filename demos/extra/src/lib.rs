//! EXTRA, the extensible translator of Georg Fischer's dissertation (1980, section 1.2).
//!
//! One parser reads both the grammar packages and the source text between them, and each package
//! edits the [`LiveGrammar`](parsegen::live::LiveGrammar) that this parser runs on.
//!
//! ```
//! use demo_support::Source;
//!
//! let mut translator = extra::Translator::new(".");
//! translator.add_action(60, |symbols| {
//!     symbols.iter_mut().for_each(|symbol| *symbol = symbol.to_uppercase());
//!     Ok(())
//! });
//! let input = Source::new("input", "[SOURCE_TEXT = shout IDENTIFIER => IDENTIFIER #60 '!'] shout hey");
//! let mut output = Vec::new();
//! translator.translate(input, &mut output, &mut |_| ()).unwrap();
//! assert_eq!(output, b"HEY !\n");
//! ```

mod census;
mod description;
mod files;
mod input;
mod limits;
mod messages;
mod metaparser;
mod output;
mod production;
mod scanner;
mod transform;
mod translate;
mod tree;

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use demo_support::{Failure, Source};

use files::Folder;
pub use limits::Limits;
use scanner::Place;

/// The least number of an action that is added in Rust.
pub const FIRST_ADDED_ACTION: u32 = 53;

type Action = Box<dyn FnMut(&mut Vec<String>) -> Result<(), String>>;

/// A translator that knows only the metagrammar.
pub struct Translator {
    folder: Folder,
    limits: Limits,
    actions: HashMap<u32, Action>,
}

impl Translator {
    /// File commands can reach only what is inside `folder`.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: Folder::new(folder.into()),
            limits: Limits::default(),
            actions: HashMap::new(),
        }
    }

    /// Replaces the default limits.
    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
    }

    /// Keeps `STORE` and `WRITE` from replacing the file that the source came from.
    pub fn protect(&mut self, input: &Path) {
        self.folder.protect(input);
    }

    /// Defines `#number`. It gets the symbols of the element before it, and what it leaves takes
    /// their place. Its error ends the translation.
    ///
    /// # Panics
    ///
    /// If `number` is less than [`FIRST_ADDED_ACTION`].
    pub fn add_action(
        &mut self,
        number: u32,
        action: impl FnMut(&mut Vec<String>) -> Result<(), String> + 'static,
    ) {
        assert!(number >= FIRST_ADDED_ACTION, "#{number} is kept for a built-in action");
        self.actions.insert(number, Box::new(action));
    }

    /// Translates `source` into `output`, and tells `warn` of conflicts.
    pub fn translate(
        self,
        source: Source,
        output: &mut dyn Write,
        warn: &mut dyn FnMut(&str),
    ) -> Result<(), Failure> {
        translate::run(self, source, output, warn)
    }
}

/// Why a translation stops.
#[derive(Debug)]
enum Error {
    At(Place, String),
    Output(std::io::Error),
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::Output(error)
    }
}

type Result<T, E = Error> = std::result::Result<T, E>;
