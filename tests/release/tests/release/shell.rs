//! A scratch folder in which commands run as a user's would.

use std::fs;
use std::io::Write;
use std::os::unix::fs::symlink;
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub struct Shell(TempDir);

impl Shell {
    /// The folder has both programs on its path, and links to `demos` and to the pinned `specs`.
    pub fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("bin")).unwrap();
        for name in ["bin/lexgen", "bin/parsegen"] {
            symlink(env!("CARGO_BIN_EXE_released-generators"), folder.path().join(name)).unwrap();
        }
        for (name, target) in [("demos", "demos"), ("specs", "tests/release/pinned/specs")] {
            symlink(crate::pages::root().join(target), folder.path().join(name)).unwrap();
        }
        Self(folder)
    }

    pub fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// Whether `command` succeeds, and all that it prints.
    pub fn run(&self, command: &str, input: &str) -> (bool, String) {
        let mut child = Command::new("sh")
            .args(["-c", &format!("PATH=\"$PWD/bin:$PATH\"; exec 2>&1; {command}")])
            .current_dir(&self.0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        (output.status.success(), String::from_utf8_lossy(&output.stdout).into())
    }
}
