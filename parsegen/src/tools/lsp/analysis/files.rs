//! The files that the server can see. A file that is open has the text in the editor, saved or not.
//! Any other is read from the disk, and read again when its date or its size has changed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::SystemTime;
use std::{fs, io};

use rustc_hash::FxHashMap;
use shiftwork_common::literal::Literal;
use shiftwork_common::syntax::Node;
use shiftwork_common::{Diagnostics, Disk, Files as _, SizeLimit, Source, normalized};

use crate::reading::spec::Limits;
use crate::reading::syntax::{self, Kind};

/// A search for specs looks at no more entries of one folder than this.
const MOST_ENTRIES: usize = 5000;

/// What a file is to the server.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Grammar,
    Scanner,
    /// A text in the language that some grammar defines.
    Sample,
}

impl Role {
    /// Tells it by the extension of `path`, or else by the editor's name for the `language`.
    fn of(path: &Path, language: &str) -> Self {
        let named = |word: &str| match word {
            "y" | "yy" | "ypp" | "yxx" | "y++" | "yacc" | "bison" => Some(Self::Grammar),
            "l" | "ll" | "lpp" | "lxx" | "l++" | "lex" | "flex" => Some(Self::Scanner),
            _ => None,
        };
        let by_extension = path.extension().and_then(|extension| named(extension.to_str()?));
        by_extension.or_else(|| named(language)).unwrap_or(Self::Sample)
    }
}

/// One version of a file.
#[derive(Debug)]
pub struct File {
    /// Its text. The name of the source is the path.
    pub source: Source,
    pub role: Role,
    /// The editor's name for its language, if it is open.
    pub language: String,
    includes: OnceLock<Vec<PathBuf>>,
}

impl File {
    fn new(path: &Path, language: &str, bytes: &[u8]) -> Arc<Self> {
        Arc::new(Self {
            source: Source::new(path.to_string_lossy(), bytes),
            role: Role::of(path, language),
            language: language.to_owned(),
            includes: OnceLock::new(),
        })
    }

    pub fn path(&self) -> &Path {
        Path::new(self.source.name())
    }

    /// The files that its own `%include` directives name.
    pub fn includes(&self) -> &[PathBuf] {
        self.includes.get_or_init(|| {
            if !self.source.text().contains("%include") {
                return Vec::new();
            }
            let nesting = Limits::default().nesting;
            let tree = syntax::parse(&self.source, None, nesting, &mut Diagnostics::default()).tree;
            tree.root().children().filter_map(included_by).collect()
        })
    }
}

/// The file that `node` names, if it is an `%include`.
pub fn included_by(node: Node<'_, Kind>) -> Option<PathBuf> {
    let name = node.child(Kind::String).filter(|_| node.text().starts_with("%include"))?;
    let bytes = Literal::parse(name.text()).ok()?.bytes;
    Some(beside(Path::new(name.location().source.name()), &String::from_utf8_lossy(&bytes)))
}

/// What tells one version of a file or a folder from the next.
type Stamp = (Option<SystemTime>, u64);

/// What was read from the disk, by path.
struct Cache<T>(Mutex<FxHashMap<PathBuf, (Stamp, T)>>);

impl<T: Clone> Cache<T> {
    fn get(&self, path: &Path, read: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
        let metadata = fs::metadata(path)?;
        let stamp = (metadata.modified().ok(), metadata.len());
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, value)) = known.get(path).filter(|(old, _)| *old == stamp) {
            return Ok(value.clone());
        }
        let value = read()?;
        known.insert(path.to_owned(), (stamp, value.clone()));
        Ok(value)
    }
}

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

/// The files at one moment. A clone is cheap, and does not see later edits.
#[derive(Clone, Default)]
pub struct Files {
    open: BTreeMap<PathBuf, Arc<File>>,
    saved: Arc<Cache<Arc<File>>>,
    folders: Arc<Cache<Arc<[PathBuf]>>>,
    pub limit: SizeLimit,
}

impl Files {
    pub fn new(limit: SizeLimit) -> Self {
        Self { limit, ..Self::default() }
    }

    /// Opens a file, or gives an open one a new text.
    pub fn set(&mut self, path: &Path, language: &str, text: &[u8]) {
        self.open.insert(path.to_owned(), File::new(path, language, text));
    }

    /// Closes a file, and forgets what was read from the disk for its sake.
    pub fn close(&mut self, path: &Path) {
        self.open.remove(path);
        (self.saved, self.folders) = Default::default();
    }

    pub fn open_file(&self, path: &Path) -> Option<&Arc<File>> {
        self.open.get(path)
    }

    pub fn open_files(&self) -> impl Iterator<Item = &Arc<File>> {
        self.open.values()
    }

    /// Reads a spec, unless it is past the limit on size.
    pub fn spec(&self, path: &Path) -> io::Result<Arc<File>> {
        if let Some(file) = self.open.get(path) {
            return self.limit.allows(file.source.saved_bytes().len()).map(|()| file.clone());
        }
        self.saved.get(path, || Ok(File::new(path, "", &Disk(self.limit).read(path)?)))
    }

    /// The grammars or the scanners in `folder`, in order. They need not have been saved yet.
    pub fn specs_in(&self, folder: &Path, role: Role) -> Vec<PathBuf> {
        let saved = self.folders.get(folder, || {
            let entries = fs::read_dir(folder)?.take(MOST_ENTRIES).flatten();
            Ok(entries.map(|it| it.path()).filter(|it| Role::of(it, "") != Role::Sample).collect())
        });
        let saved = saved.iter().flat_map(|it| it.iter()).filter(|it| Role::of(it, "") == role);
        let open =
            self.open.iter().filter(|(it, file)| file.role == role && it.parent() == Some(folder));
        let mut paths: Vec<PathBuf> = saved.chain(open.map(|(path, _)| path)).cloned().collect();
        paths.sort();
        paths.dedup();
        paths
    }
}

/// The path that the file `from` means by `name`.
pub fn beside(from: &Path, name: &str) -> PathBuf {
    normalized(&from.with_file_name(name))
}
