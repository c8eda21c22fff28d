//! A line on the terminal that shows long work going on. It is gone when the work is.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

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
    if !io::stderr().is_terminal() || std::env::var_os("TERM").is_some_and(|it| it == "dumb") {
        return work();
    }
    *latest() = None;
    std::thread::scope(|scope| {
        let (_working, done) = mpsc::channel();
        // The work matters more than its display, so it goes on if there is no thread to be had.
        let _ = std::thread::Builder::new()
            .spawn_scoped(scope, move || draw(doing, PATIENCE, &done, &mut io::stderr()));
        work()
    })
}

/// Redraws the line until `done` hangs up. Spaces erase it, which needs no escape codes.
fn draw(
    doing: &str,
    patience: Duration,
    done: &Receiver<()>,
    terminal: &mut dyn Write,
) -> io::Result<()> {
    let (start, mut wait, mut width) = (Instant::now(), patience, 0);
    while done.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
        let count = latest().map(|(count, things)| format!(": {count} {things}"));
        let line =
            format!("{doing}{} ({} s)", count.unwrap_or_default(), start.elapsed().as_secs());
        (wait, width) = (REDRAW, width.max(line.len()));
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
        draw("building", Duration::ZERO, &done, &mut terminal).unwrap();
        let text = String::from_utf8(terminal.0).unwrap();
        let ["", line, blank, ""] = text.split('\r').collect::<Vec<_>>()[..] else {
            panic!("{text:?}")
        };
        assert!(line.starts_with("building: 128 states ("), "{line}");
        assert_eq!(blank, " ".repeat(line.len()));
    }
}
