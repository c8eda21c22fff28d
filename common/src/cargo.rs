//! The part of a build script's job that talks to cargo.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use crate::{Caller, Diagnostics, Disk, Files, SizeLimit, Source};

/// The file system, of which cargo is told each file that is read.
struct WatchedByCargo(Disk);

impl Files for WatchedByCargo {
    fn read(&self, path: &Path) -> std::io::Result<Vec<u8>> {
        println!("cargo::rerun-if-changed={}", path.display());
        self.0.read(path)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.0.identity(path)
    }

    fn limit(&self) -> SizeLimit {
        self.0.limit()
    }
}

/// Reads a spec, and has cargo run the build script again when it or a file that it includes changes.
pub fn read_spec(path: &Path, limit: SizeLimit) -> Source {
    let name = path.display().to_string();
    println!("cargo::rerun-if-changed={name}");
    match std::fs::File::open(path).and_then(|file| limit.read(file)) {
        Ok(bytes) => Source::among(Arc::new(WatchedByCargo(Disk(limit))), path, bytes),
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => fail(&format!(
            "error: cannot read {name}: {error}\nhelp: paths start at the folder of Cargo.toml\n"
        )),
        Err(error) if error.kind() == std::io::ErrorKind::FileTooLarge => {
            fail(&format!("error: cannot read {name}: {}\n", limit.refusal("Build::max_spec_size")))
        }
        Err(error) => fail(&format!("error: cannot read {name}: {error}\n")),
    }
}

/// A module that a build script generates.
#[derive(Clone, Copy, Debug)]
pub struct Module<'a> {
    /// The spec that it is made from.
    pub spec: &'a Path,
    /// The name that the script gives it. Without one, it is named after the spec.
    pub name: Option<&'a str>,
    /// `scanner` or `parser`. Each has its own `include_` macro, and its own files.
    pub kind: &'static str,
}

/// Shows `diagnostics`, and writes `code` where the `include_` macros look for `module`. Without
/// code, the build fails.
pub fn finish(module: Module<'_>, code: Option<String>, diagnostics: Diagnostics) {
    let diagnostics = diagnostics.for_caller(Caller::BuildScript);
    let Some(code) = code else { fail(&diagnostics.render()) };
    // Cargo hides what a successful script prints, except for lines marked in this way.
    for line in diagnostics.render().lines().filter(|line| !line.is_empty()) {
        println!("cargo::warning={}", line.strip_prefix("warning: ").unwrap_or(line));
    }
    let Some(folder) = std::env::var_os("OUT_DIR") else {
        fail("error: OUT_DIR is not set; `Build::run` is for build scripts\n")
    };
    let name = module.checked_name();
    let path = PathBuf::from(folder).join(format!("{name}.{}.rs", module.kind));
    let output = Output { path, spec: module.spec.into(), code };

    static WRITTEN: Mutex<Vec<Output>> = Mutex::new(Vec::new());
    let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(earlier) = written.iter().find(|earlier| output.would_destroy(earlier)) {
        let (first, second) = (earlier.spec.display(), output.spec.display());
        let problem = match earlier.spec == output.spec {
            true => {
                format!("{first} is built twice with different settings, as the module `{name}`")
            }
            false => format!("{first} and {second} would both become the module `{name}`"),
        };
        fail(&format!(
            "error: {problem}\nhelp: give one of them another name, as in `.module(\"{name}_2\")`, \
             and declare it with `include_{}!({name}_2)`\n",
            module.kind
        ));
    }
    if let Err(error) = std::fs::write(&output.path, &output.code) {
        fail(&format!("error: cannot write {}: {error}\n", output.path.display()));
    }
    written.push(output);
}

impl Module<'_> {
    fn checked_name(self) -> String {
        let stem = self.spec.file_stem().unwrap_or_default().to_string_lossy();
        let name = crate::rust::identifier(self.name.unwrap_or(&stem));
        match self.name {
            Some(given) if given != name => fail(&format!(
                "error: a module cannot be called `{given}`\nhelp: call it `{name}`\n"
            )),
            _ => name,
        }
    }
}

/// A file that this run of the build script has written, or is about to.
struct Output {
    path: PathBuf,
    spec: PathBuf,
    code: String,
}

impl Output {
    /// The file itself is asked, because a script may have moved its earlier output away, and
    /// because some file systems take `A` and `a` for the same name.
    fn would_destroy(&self, earlier: &Self) -> bool {
        self.path.as_os_str().eq_ignore_ascii_case(&earlier.path)
            && self.code != earlier.code
            && std::fs::read(&self.path).is_ok_and(|found| found == earlier.code.as_bytes())
    }
}

/// Exits rather than panics, so that no backtrace stands between the user and the message.
fn fail(message: &str) -> ! {
    eprint!("{message}");
    std::process::exit(1)
}
