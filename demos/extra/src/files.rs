//! The files of `LOAD`, `STORE`, `READ` and `WRITE`. All lie inside the working folder.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Component, Path, PathBuf};

use demo_support::{Failure, Source};
use tempfile::NamedTempFile;

use crate::production::Production;
use crate::scanner::Symbol;
use crate::{Error, Result};

/// The first line of a stored grammar, up to the version.
const SIGNATURE: &str = "EXTRA stored grammar, format ";
const FORMAT: &str = "1";

pub struct Folder {
    root: PathBuf,
    /// The real paths of the source text, and of the grammars that were loaded.
    texts: HashSet<PathBuf>,
    grammars: HashSet<PathBuf>,
}

impl Folder {
    pub fn new(root: PathBuf) -> Self {
        Self { root, texts: HashSet::new(), grammars: HashSet::new() }
    }

    pub fn protect(&mut self, input: &Path) {
        self.texts.extend(input.canonicalize());
    }

    /// The real path of a file that is, or would be, inside the folder.
    fn resolve(&self, name: &str) -> io::Result<PathBuf> {
        let outside = || io::Error::other("it is not inside the working folder");
        let is_plain = |part| matches!(part, Component::Normal(_) | Component::CurDir);
        if !Path::new(name).components().all(is_plain) {
            return Err(outside());
        }
        let root = self.root.canonicalize()?;
        let path = root.join(name);
        // A link that leads nowhere fails here, since creating the file would follow it.
        let real = match (path.symlink_metadata(), path.parent(), path.file_name()) {
            (Err(_), Some(parent), Some(file)) => parent.canonicalize()?.join(file),
            _ => path.canonicalize()?,
        };
        match real.metadata() {
            _ if !real.starts_with(&root) => Err(outside()),
            Ok(metadata) if !metadata.is_file() => Err(io::Error::other("it is not a plain file")),
            _ => Ok(real),
        }
    }

    fn with<T>(
        &self,
        verb: &str,
        name: &Symbol,
        job: impl FnOnce(&Path) -> io::Result<T>,
    ) -> Result<T> {
        let result = self.resolve(&name.content()).and_then(|path| job(&path));
        result
            .map_err(|error| name.place.error(format!("cannot {verb} {}: {error}", name.content())))
    }

    /// The text of a file and its real path. `output` is the file of the last `WRITE`.
    fn open(&self, name: &Symbol, output: Option<&Replacement>) -> Result<(Source, PathBuf)> {
        self.with("read", name, |path| match Source::read(path) {
            _ if output.is_some_and(|output| output.path == path) => {
                Err(io::Error::other("it is still being written; end that with `WRITE '-'`"))
            }
            Ok(source) => Ok((Source::new(name.content(), source.text()), path.into())),
            Err(Failure::Read(_, error)) => Err(error),
            Err(_) => Err(io::ErrorKind::InvalidData.into()),
        })
    }

    pub fn read(&mut self, name: &Symbol, output: Option<&Replacement>) -> Result<Source> {
        let (source, path) = self.open(name, output)?;
        self.texts.insert(path);
        Ok(source)
    }

    /// A stored grammar, and the offset of its package.
    pub fn load(&mut self, name: &Symbol, output: Option<&Replacement>) -> Result<(Source, usize)> {
        let (source, path) = self.open(name, output)?;
        self.grammars.insert(path);
        let first = source.text().split(['\r', '\n']).next().unwrap_or_default();
        let (offset, file) = (first.len(), name.content());
        Err(name.place.error(match first.trim().strip_prefix(SIGNATURE) {
            Some(FORMAT) => return Ok((source, offset)),
            Some(other) => format!("{file} has format {other}, and this program reads {FORMAT}"),
            None => format!("{file} was not written by STORE; use READ for other files"),
        }))
    }

    /// The file of a `WRITE`.
    pub fn create(&self, name: &Symbol) -> Result<Replacement> {
        self.replace(name, |path| self.grammars.contains(path))
    }

    /// A grammar that was loaded may be stored again under its name.
    pub fn store(&self, name: &Symbol, productions: &[&Production]) -> Result<()> {
        let lines: Vec<String> = productions.iter().map(|it| it.to_string()).collect();
        let mut file = self.replace(name, |_| false)?;
        file.write(|file| write!(file, "{SIGNATURE}{FORMAT}\n[ {}\n]\n", lines.join("\n. ")))?;
        file.finish()
    }

    fn replace(&self, name: &Symbol, is_input: impl Fn(&Path) -> bool) -> Result<Replacement> {
        self.with("write", name, |path| match self.texts.contains(path) || is_input(path) {
            true => Err(io::Error::other("it is an input")),
            false => Replacement::new(name.content(), path),
        })
    }
}

/// A file that takes the place of another in one step. Until then, a failure leaves that one whole.
pub struct Replacement {
    name: String,
    path: PathBuf,
    file: BufWriter<File>,
    /// The same file, which goes away unless it is finished.
    temporary: NamedTempFile,
}

impl Replacement {
    fn new(name: String, path: &Path) -> io::Result<Self> {
        let folder = path.parent().unwrap_or(path);
        let temporary = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
        let file = temporary.as_file().try_clone()?;
        // Renaming would not heed a protection against writing.
        if path.exists() {
            file.set_permissions(
                File::options().write(true).open(path)?.metadata()?.permissions(),
            )?;
        }
        Ok(Self { name, path: path.into(), file: BufWriter::new(file), temporary })
    }

    pub fn write(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        write(&mut self.file).map_err(|error| failure(&self.name, &error))
    }

    pub fn finish(mut self) -> Result<()> {
        let written = self.file.flush().and_then(|()| self.file.get_ref().sync_all());
        let placed =
            written.and_then(|()| self.temporary.persist(self.path).map_err(|it| it.error));
        placed.map(drop).map_err(|error| failure(&self.name, &error))
    }
}

fn failure(name: &str, error: &io::Error) -> Error {
    Error::Output(io::Error::other(format!("{name}: {error}")))
}
