//! A line on the terminal that shows long work going on. It is gone when the work is.

use std::io::{self, IsTerminal, Write};
use std::mem::replace;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use shiftwork_runtime::__private::{Meter, Stage};

use crate::Progress;

/// Work that ends sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);
const REDRAW: Duration = Duration::from_millis(200);

/// There is one terminal, so there is one latest count.
static LATEST: Mutex<Option<(usize, &str)>> = Mutex::new(None);

/// Sends a stage's counts to the line that [`with_progress`] shows.
pub const PROGRESS: Progress = Progress(Some(|count, things| *latest() = Some((count, things))));

fn latest() -> std::sync::MutexGuard<'static, Option<(usize, &'static str)>> {
    LATEST.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Does `work`, which must not print. If it takes long and standard error is a terminal, a line
/// there shows `doing`, the latest count and the time.
pub fn with_progress<T>(doing: &str, work: impl FnOnce() -> T) -> T {
    *latest() = None;
    showing(&mut || Some(counted(doing)), work)
}

fn counted(doing: &str) -> String {
    latest().map_or_else(|| doing.into(), |(count, things)| format!("{doing}: {count} {things}"))
}

/// The count of the stage that [`METER`] watches.
static REACHED: AtomicUsize = AtomicUsize::new(0);

/// Shows on the same line how far `run` has come with its input.
pub const METER: Meter = Meter { watch, count: |count| REACHED.store(count, Relaxed) };

fn watch(stage: Stage, work: &mut dyn FnMut()) {
    let prints = !matches!(stage, Stage::Parsing(_));
    // Results on the terminal are their own sign of progress, and the line would get among them.
    if prints && io::stdout().is_terminal() {
        return work();
    }
    REACHED.store(0, Relaxed);
    let mut earlier = None;
    let mut status = || {
        let count = REACHED.load(Relaxed);
        // Printing that stands still waits for a reader, such as a pager, whose terminal this is.
        let is_moving = earlier.replace(count).is_some_and(|earlier| earlier != count);
        (is_moving || !prints).then(|| metered(stage, count))
    };
    showing(&mut status, work)
}

fn metered(stage: Stage, count: usize) -> String {
    let megabytes = |bytes| bytes as f64 / 1e6;
    let (doing, total) = match stage {
        Stage::Scanning(total) => ("scanning", total),
        Stage::Parsing(total) => ("parsing", total),
        Stage::Printing => return format!("writing the results: {:.1} MB", megabytes(count)),
    };
    let percent = count as u64 * 100 / total.max(1) as u64;
    format!("{doing}: {percent}% of {:.1} MB", megabytes(total))
}

/// Says what the line shows now. With nothing, the line is left alone.
type Status<'a> = &'a mut (dyn FnMut() -> Option<String> + Send);

fn showing<T>(status: Status<'_>, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() || std::env::var_os("TERM").is_some_and(|it| it == "dumb") {
        return work();
    }
    std::thread::scope(|scope| {
        let (_working, done) = mpsc::channel();
        // The work matters more than its display, so it goes on if there is no thread to be had.
        let _ = std::thread::Builder::new()
            .spawn_scoped(scope, move || draw(status, PATIENCE, &done, &mut io::stderr()));
        work()
    })
}

/// Redraws the line until `done` hangs up. Spaces erase it, which needs no escape codes.
fn draw(
    status: Status<'_>,
    patience: Duration,
    done: &Receiver<()>,
    terminal: &mut dyn Write,
) -> io::Result<()> {
    let (start, mut wait, mut width) = (Instant::now(), patience, 0);
    while done.recv_timeout(replace(&mut wait, REDRAW)) == Err(RecvTimeoutError::Timeout) {
        let Some(status) = status() else { continue };
        let line = format!("{status} ({} s)", start.elapsed().as_secs());
        width = width.max(line.len());
        terminal.write_all(format!("\r{line:width$}").as_bytes())?;
    }
    match width {
        0 => Ok(()),
        _ => terminal.write_all(format!("\r{:width$}\r", "").as_bytes()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Ends the work as soon as something is drawn.
    struct Terminal(Vec<u8>, Option<mpsc::Sender<()>>);

    impl Write for Terminal {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.1 = None;
            self.0.write(bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    #[test]
    fn the_line_shows_the_count_and_is_then_erased() {
        let (working, done) = mpsc::channel();
        let mut terminal = Terminal(Vec::new(), Some(working));
        PROGRESS.count(128, "states");
        draw(&mut || Some(counted("building")), Duration::ZERO, &done, &mut terminal).unwrap();
        let text = String::from_utf8(terminal.0).unwrap();
        let ["", line, blank, ""] = text.split('\r').collect::<Vec<_>>()[..] else {
            panic!("{text:?}")
        };
        assert!(line.starts_with("building: 128 states ("), "{line}");
        assert_eq!(blank, " ".repeat(line.len()));
    }

    #[test]
    fn an_input_is_shown_by_the_part_that_is_done() {
        assert_eq!(metered(Stage::Parsing(80_000_000), 20_000_000), "parsing: 25% of 80.0 MB");
        assert_eq!(metered(Stage::Scanning(0), 0), "scanning: 0% of 0.0 MB");
        assert_eq!(metered(Stage::Printing, 1_500_000), "writing the results: 1.5 MB");
    }
}
