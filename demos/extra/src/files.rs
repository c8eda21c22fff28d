//! The files of `LOAD`, `STORE`, `READ` and `WRITE`. All lie inside the working folder.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use demo_support::{Failure, Source};

use crate::Result;
use crate::production::Production;
use crate::scanner::Symbol;

/// The first line of a stored grammar, up to the version.
const SIGNATURE: &str = "EXTRA stored grammar, format ";
const FORMAT: &str = "1";

pub struct Folder(pub PathBuf);

impl Folder {
    /// The real path of a file that is, or would be, inside the folder.
    fn resolve(&self, name: &str) -> io::Result<PathBuf> {
        let outside = || io::Error::other("it is not inside the working folder");
        let is_plain = |part| matches!(part, Component::Normal(_) | Component::CurDir);
        if !Path::new(name).components().all(is_plain) {
            return Err(outside());
        }
        let root = self.0.canonicalize()?;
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

    pub fn read(&self, name: &Symbol) -> Result<Source> {
        self.with("read", name, |path| match Source::read(path) {
            Ok(source) => Ok(Source::new(name.content(), source.text())),
            Err(Failure::Read(_, error)) => Err(error),
            Err(_) => Err(io::ErrorKind::InvalidData.into()),
        })
    }

    pub fn create(&self, name: &Symbol) -> Result<File> {
        self.with("write", name, |path| File::create(path))
    }

    /// A stored grammar, and the offset of its package.
    pub fn load(&self, name: &Symbol) -> Result<(Source, usize)> {
        let source = self.read(name)?;
        let first = source.text().lines().next().unwrap_or_default();
        let (offset, file) = (first.len(), name.content());
        Err(name.place.error(match first.strip_prefix(SIGNATURE) {
            Some(FORMAT) => return Ok((source, offset)),
            Some(other) => format!("{file} has format {other}, and this program reads {FORMAT}"),
            None => format!("{file} was not written by STORE; use READ for other files"),
        }))
    }

    /// Replaces the file in one step, so that a failure leaves the old one whole.
    pub fn store(&self, name: &Symbol, productions: &[&Production]) -> Result<()> {
        let lines: Vec<String> = productions.iter().map(|it| it.to_string()).collect();
        let text = format!("{SIGNATURE}{FORMAT}\n[ {}\n]\n", lines.join("\n. "));
        self.with("write", name, |path| {
            let folder = path.parent().unwrap_or(path);
            let mut file =
                tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
            file.write_all(text.as_bytes())?;
            file.as_file().sync_all()?;
            file.persist(path).map(drop).map_err(|failure| failure.error)
        })
    }
}
