//! Compiles generated code with plain rustc, against a runtime built in the same way.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};
use std::sync::{Arc, Mutex, OnceLock};

use tempfile::TempDir;

/// The flag that gives the runtime its default features.
pub const STD: &str = "--cfg=feature=\"std\"";

/// The flag for a test that repairs many errors, which takes longer than optimising the runtime does.
pub const OPTIMISED: &str = "-Copt-level=1";

const RUNTIME: &str = "libshiftwork_runtime.rlib";

/// A folder with a compiled runtime in it.
pub struct Workshop(TempDir);

impl Workshop {
    /// Provides the runtime, compiled with `flags`. Recovery is compiled with it, since each program
    /// would otherwise do that again, and without those flags.
    pub fn new(flags: &[&str]) -> Self {
        Self::for_scanners(&[flags, &["--cfg=feature=\"precompiled-recovery\""]].concat())
    }

    /// The same without recovery. Tests that give the same flags share one build of the runtime.
    pub fn for_scanners(flags: &[&str]) -> Self {
        static RUNTIMES: Mutex<BTreeMap<String, Arc<OnceLock<Vec<u8>>>>> =
            Mutex::new(BTreeMap::new());
        let workshop = Self(tempfile::tempdir().expect("a temporary folder"));
        let runtime = RUNTIMES.lock().expect("a lock").entry(flags.join(" ")).or_default().clone();
        let library = runtime.get_or_init(|| workshop.compile_runtime(flags));
        std::fs::write(workshop.0.path().join(RUNTIME), library).expect("a writable folder");
        workshop
    }

    fn compile_runtime(&self, flags: &[&str]) -> Vec<u8> {
        let source = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/src/lib.rs");
        let library =
            [source, "--edition=2024", "--crate-type=rlib", "--crate-name=shiftwork_runtime"];
        self.rustc(&[&library[..], flags].concat()).unwrap_or_else(|errors| panic!("{errors}"));
        std::fs::read(self.0.path().join(RUNTIME)).expect("the compiled runtime")
    }

    /// Puts a file in the folder.
    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.path().join(name), text).expect("a writable folder");
    }

    /// Compiles `code` as the crate `name`, with warnings denied. Gives the program, or what rustc
    /// printed.
    pub fn build(&self, name: &str, code: &str, flags: &[&str]) -> Result<PathBuf, String> {
        let file = format!("{name}.rs");
        self.write(&file, code);
        let usual = [&file, "-Dwarnings", &format!("--extern=shiftwork_runtime={RUNTIME}")];
        let has_edition = flags.iter().any(|flag| flag.starts_with("--edition"));
        let edition: &[&str] = if has_edition { &[] } else { &["--edition=2021"] };
        self.rustc(&[&usual, edition, flags].concat()).map(|()| self.0.path().join(name))
    }

    fn rustc(&self, arguments: &[&str]) -> Result<(), String> {
        let rustc = std::env::var_os("RUSTC").unwrap_or("rustc".into());
        let output =
            Command::new(rustc).args(arguments).current_dir(&self.0).output().expect("rustc");
        // Some warnings are no lints, and `-Dwarnings` leaves those as they are.
        let is_clean = output.status.success() && output.stderr.is_empty();
        is_clean.then_some(()).ok_or_else(|| String::from_utf8_lossy(&output.stderr).into())
    }
}

/// Runs `command` on `input`.
pub fn run(command: &mut Command, input: &[u8]) -> Output {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("a program");
    let mut pipe = child.stdin.take().expect("a pipe");
    std::thread::scope(|scope| {
        // A program may end without reading, and its output then tells the story.
        scope.spawn(move || pipe.write_all(input));
        child.wait_with_output().expect("the program's output")
    })
}
