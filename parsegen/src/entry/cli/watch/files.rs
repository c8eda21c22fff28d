//! Watches some files, and gives the contents of all of them whenever one has changed.
//!
//! Editors save by writing, by renaming, or by removing and creating. So the folders are watched
//! and not the files, and an event is only a cue to read the files again.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::RecvTimeoutError::Disconnected;
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};
use shiftwork_common::cli::Status;
use shiftwork_common::{Disk, Files as _, SizeLimit};

/// How long files must stay the same before a save counts as finished.
const SETTLING: Duration = Duration::from_millis(40);
/// How often files are read without a cue, since some file systems give none.
const POLLING: Duration = Duration::from_secs(1);

#[derive(PartialEq, Eq)]
pub(super) struct Contents {
    pub name: String,
    /// Or why they cannot be read.
    pub bytes: Result<Vec<u8>, String>,
}

/// A file, and the limit on its size if it is a spec.
type Watched = (PathBuf, Option<SizeLimit>);

/// Gives a grammar the files that it includes, and remembers what it gave.
struct Included {
    disk: Disk,
    given: Mutex<Vec<(PathBuf, Option<Vec<u8>>)>>,
}

impl Included {
    fn given(&self) -> MutexGuard<'_, Vec<(PathBuf, Option<Vec<u8>>)>> {
        self.given.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// For each file that was asked for and has changed since: what it holds now, if it can be read.
    fn changes(&self) -> Vec<Option<Vec<u8>>> {
        let change =
            |(path, old): &(PathBuf, _)| Some(self.disk.read(path).ok()).filter(|it| it != old);
        self.given().iter().filter_map(change).collect()
    }
}

impl shiftwork_common::Files for Included {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let bytes = self.disk.read(path);
        self.given().push((path.into(), bytes.as_ref().ok().cloned()));
        bytes
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.disk.identity(path)
    }

    fn limit(&self) -> SizeLimit {
        self.disk.limit()
    }
}

pub(super) struct Files {
    paths: Vec<Watched>,
    contents: Vec<Contents>,
    /// The files that the grammar has included, and what it found in them.
    included: Arc<Included>,
    cues: Receiver<()>,
    /// Watching lasts as long as this does.
    watcher: Option<RecommendedWatcher>,
}

impl Files {
    /// At the start, a file that cannot be read is most likely a mistyped name.
    pub fn new(paths: Vec<Watched>, limit: SizeLimit) -> Result<Self, Status> {
        let (sender, cues) = channel();
        let on_event = move |event: notify::Result<Event>| {
            if !event.is_ok_and(|event| event.kind.is_access()) {
                // The receiver is gone only when the program ends.
                let _ = sender.send(());
            }
        };
        // Where the system cannot watch, polling is left.
        let mut watcher = notify::recommended_watcher(on_event).ok();
        paths.iter().for_each(|(path, _)| watch_folder(&mut watcher, path));
        let contents = read(&paths);
        for Contents { name, bytes } in &contents {
            bytes
                .as_ref()
                .map_err(|it| Status::trouble(format_args!("cannot read {name}: {it}")))?;
        }
        let included = Arc::new(Included { disk: Disk(limit), given: Mutex::default() });
        Ok(Self { paths, contents, included, cues, watcher })
    }

    /// Where a grammar is to get the files that it includes, so that they are watched too.
    pub fn included(&self) -> Arc<dyn shiftwork_common::Files> {
        self.included.clone()
    }

    pub fn contents(&self) -> &[Contents] {
        &self.contents
    }

    pub fn wait_for_change(&mut self) {
        self.included.given().iter().for_each(|(path, _)| watch_folder(&mut self.watcher, path));
        let mut seen = None;
        loop {
            if seen.is_none() && self.cues.recv_timeout(POLLING) == Err(Disconnected) {
                std::thread::sleep(POLLING);
            }
            std::thread::sleep(SETTLING);
            // A cue that comes after this is kept, so no later save is missed.
            self.cues.try_iter().for_each(drop);
            let now = (read(&self.paths), self.included.changes());
            if now.0 == self.contents && now.1.is_empty() {
                seen = None;
            } else if seen.as_ref() == Some(&now) {
                self.contents = now.0;
                self.included.given().clear();
                return;
            } else {
                seen = Some(now);
            }
        }
    }
}

fn watch_folder(watcher: &mut Option<RecommendedWatcher>, file: &Path) {
    for path in [std::path::absolute(file), file.canonicalize()].into_iter().flatten() {
        if let (Some(watcher), Some(folder)) = (&mut *watcher, path.parent()) {
            let _ = watcher.watch(folder, RecursiveMode::NonRecursive);
        }
    }
}

fn read(paths: &[Watched]) -> Vec<Contents> {
    let bytes = |(path, limit): &Watched| match limit {
        // A pipe or a device would give something else each time, or never end.
        _ if !fs::metadata(path)?.is_file() => Err(io::Error::other("it is not an ordinary file")),
        Some(limit) => limit.read(File::open(path)?),
        None => fs::read(path),
    };
    let one = |file: &Watched| Contents {
        name: file.0.display().to_string(),
        bytes: bytes(file).map_err(|error| error.to_string()),
    };
    paths.iter().map(one).collect()
}
