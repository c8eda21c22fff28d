//! The files at one moment, and the grammars that have been read from them.
//!
//! Both requests and the search for conflicts start from a grammar that has been read. Clones of a
//! [`Workspace`] share their readings, so an edit costs one reading, whoever needs it first.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use shiftwork_common::{Diagnostics, SizeLimit, Source, normalized};

use super::files::{File, Files};
use crate::automata::parser::Options;
use crate::reading::spec::{self, Reading, Spec};
use crate::reading::syntax::Syntax;

#[derive(Clone)]
pub struct Workspace {
    pub files: Files,
    pub options: Options,
    readings: Arc<Mutex<FxHashMap<PathBuf, Arc<GrammarReading>>>>,
}

/// A grammar with the files that it includes, as far as they could be understood.
pub struct GrammarReading {
    pub spec: Spec,
    /// The syntax of each file. The main one is first.
    pub syntaxes: Vec<Syntax>,
    pub diagnostics: Diagnostics,
    /// Each file that was asked for, with the version that was read, if it could be.
    inputs: Vec<(PathBuf, Option<Source>)>,
}

impl Workspace {
    pub fn new(limit: SizeLimit, options: Options) -> Self {
        Self { files: Files::new(limit), options, readings: Arc::default() }
    }

    /// Closes a file, and forgets what was read for its sake.
    pub fn close(&mut self, path: &Path) {
        self.files.close(path);
        self.readings = Arc::default();
    }

    /// The text of a spec, if it can be read.
    pub fn source(&self, path: &Path) -> Option<Source> {
        self.files.spec(path).ok().map(|file| file.source.clone())
    }

    /// Reads the grammar at `path`, unless none of its files has changed since the last time.
    pub fn grammar(&self, path: &Path) -> Option<Arc<GrammarReading>> {
        let mut readings = self.readings.lock().unwrap_or_else(PoisonError::into_inner);
        let is_current = |known: &&Arc<GrammarReading>| {
            known.inputs.iter().all(|(path, source)| self.source(path) == *source)
        };
        if let Some(known) = readings.get(path).filter(is_current) {
            return Some(known.clone());
        }
        let reading = Arc::new(self.read(path)?);
        readings.insert(path.to_owned(), reading.clone());
        Some(reading)
    }

    fn read(&self, path: &Path) -> Option<GrammarReading> {
        let supplier = Arc::new(Supplier { files: self.files.clone(), supplied: Mutex::default() });
        let file = supplier.file(path).ok()?;
        // A grammar that needs no other file need not be decoded a second time.
        let source = match file.source.text().contains("%include") {
            true => Source::among(supplier.clone(), path, file.source.saved_bytes()),
            false => file.source.clone(),
        };
        let mut diagnostics = Diagnostics::default();
        let Reading { spec, syntaxes, .. } =
            spec::read_despite_errors(&source, self.options.limits.into(), &mut diagnostics);
        let inputs = std::mem::take(&mut *supplier.supplied.lock().ok()?);
        Some(GrammarReading { spec, syntaxes, diagnostics, inputs })
    }
}

/// Gives the reader of a grammar its files, and notes which versions those were.
struct Supplier {
    files: Files,
    supplied: Mutex<Vec<(PathBuf, Option<Source>)>>,
}

impl Supplier {
    fn file(&self, path: &Path) -> io::Result<Arc<File>> {
        let path = normalized(path);
        let file = self.files.spec(&path);
        let version = file.as_ref().ok().map(|file| file.source.clone());
        self.supplied.lock().unwrap_or_else(PoisonError::into_inner).push((path, version));
        file
    }
}

impl shiftwork_common::Files for Supplier {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        Ok(self.file(path)?.source.saved_bytes().to_vec())
    }

    fn limit(&self) -> SizeLimit {
        self.files.limit
    }
}
