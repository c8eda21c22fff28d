//! Says where the files come from that a spec includes.
//!
//! A reader never opens a file itself. It asks the [`Files`] that the caller has attached to the
//! spec's [`Source`](crate::Source). The programs attach the [`Disk`], an editor would attach its
//! unsaved buffers, and a source with nothing attached can include nothing.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

/// Supplies files by their paths.
pub trait Files: Send + Sync {
    /// The bytes of the file at `path`.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// A name that is the same for all paths that lead to one file.
    fn identity(&self, path: &Path) -> PathBuf {
        normalized(path)
    }

    /// The most bytes that a spec may have, together with the files that it includes.
    fn limit(&self) -> SizeLimit {
        SizeLimit::default()
    }
}

/// The file system, with a limit on the size of each file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Disk(pub SizeLimit);

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let metadata = fs::metadata(path)?;
        // A pipe or a device would give something else each time, or never end.
        if !metadata.is_file() {
            return Err(io::Error::other("it is not an ordinary file"));
        }
        self.0.allows(metadata.len().try_into().unwrap_or(usize::MAX))?;
        self.0.read(File::open(path)?)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.into())
    }

    fn limit(&self) -> SizeLimit {
        self.0
    }
}

/// `path` with each `.` left out, and each `..` cancelled against the name before it.
pub fn normalized(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        let follows_name = matches!(result.components().next_back(), Some(Component::Normal(_)));
        match component {
            Component::CurDir => {}
            Component::ParentDir if follows_name => _ = result.pop(),
            _ => result.push(component),
        }
    }
    result
}

/// The most bytes that a spec file may have.
#[derive(Clone, Copy, Debug)]
pub struct SizeLimit(pub usize);

impl Default for SizeLimit {
    fn default() -> Self {
        Self(4_000_000)
    }
}

impl SizeLimit {
    /// All of `file`. One that is too large, or has no end, is read no further than the limit.
    pub fn read(self, file: impl Read) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.allows(file.take((self.0 as u64).saturating_add(1)).read_to_end(&mut bytes)?)?;
        Ok(bytes)
    }

    /// Refuses a file of `size` bytes if that is too many.
    pub fn allows(self, size: usize) -> io::Result<()> {
        if size <= self.0 {
            return Ok(());
        }
        Err(io::Error::new(io::ErrorKind::FileTooLarge, self.refusal("--max-spec-size")))
    }

    /// Why a file is refused, for a user who can raise the limit with `setting`.
    pub(crate) fn refusal(self, setting: &str) -> String {
        let Self(limit) = self;
        format!("it passes the limit of {limit} bytes for a spec; raise the limit with `{setting}`")
    }
}
