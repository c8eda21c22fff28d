//! Generated text in, a file out. A failure leaves the old file whole, and no input is overwritten.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::stand_in::is_c_file;
use super::{Status, write_results};

/// As many links in a row as Linux follows.
const MOST_LINKS: usize = 40;

/// Writes generated Rust to `path`, or to standard output if that is absent.
pub fn write_code(path: Option<&Path>, inputs: &[&Path], code: &str) -> Status {
    let path = path.unwrap_or(Path::new("-"));
    if is_c_file(path) {
        return Status::trouble(format_args!(
            "{} names a C file, but the output is Rust",
            path.display()
        ));
    }
    write_file(path, inputs, code.as_bytes())
}

/// Writes to `path`, unless that is one of `inputs` by any name. Among both, `-` is a standard
/// stream.
pub fn write_file(path: &Path, inputs: &[&Path], code: &[u8]) -> Status {
    let is_standard = path == Path::new("-");
    let target = identify(path, Handle::stdout);
    if target.is_some() && inputs.iter().any(|input| identify(input, Handle::stdin) == target) {
        let name = if is_standard { Path::new("standard output") } else { path }.display();
        return Status::trouble(format_args!("{name} is an input; choose another output"));
    }
    // `/dev/stdout` may lead to a file that the shell has opened, and perhaps appends to.
    if is_standard
        || target.is_some() && path.starts_with("/dev") && target == Handle::stdout().ok()
    {
        return write_results(|output| output.write_all(code));
    }
    drop(target);
    match replace(path, code) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Status::trouble(format_args!("cannot write {}: {error}", path.display()))
        }
        _ => Status::Done,
    }
}

/// Which ordinary file `path` is, if any. Nothing else is opened, as a pipe would wait.
fn identify(path: &Path, standard: fn() -> io::Result<Handle>) -> Option<Handle> {
    match path == Path::new("-") {
        true => standard().ok().filter(|it| it.as_file().metadata().is_ok_and(|it| it.is_file())),
        false => path.is_file().then(|| Handle::from_path(path).ok())?,
    }
}

/// Replaces an ordinary file in one step. A device or a pipe is written to, and never replaced.
fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    // Renaming asks nothing of the old file, so opening it is what tells if it is write-protected.
    let permissions = match File::options().write(true).open(path) {
        Ok(mut old) => match old.metadata()? {
            metadata if metadata.is_file() => Some(metadata.permissions()),
            _ => return old.write_all(contents),
        },
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let path = follow_links(path);
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    // Created like any other file, so that it gets the usual permissions and errors name no
    // temporary path.
    let mut file = tempfile::Builder::new()
        .make_in(folder.unwrap_or(Path::new(".")), |path| File::create_new(path))?;
    file.as_file_mut().write_all(contents)?;
    if let Some(permissions) = permissions {
        file.as_file().set_permissions(permissions)?;
    }
    file.persist(path).map(drop).map_err(|failure| failure.error)
}

/// Where `path` leads, even if nothing is there yet. Writing there keeps a link a link.
fn follow_links(path: &Path) -> PathBuf {
    let follow = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), follow);
    chain.take(MOST_LINKS + 1).last().unwrap_or_default()
}
