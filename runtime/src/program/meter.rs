//! Tells a program how far the work on its input has come, so that it can show that.

use std::io::{self, BufWriter, Write};

use super::console::{Status, write_results};

/// A part of the work on an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Scanning an input of so many bytes, and printing its tokens. The count is an offset.
    Scanning(usize),
    /// Parsing an input of so many bytes. The count is an offset.
    Parsing(usize),
    /// Printing what a parse gave. The count is that of the bytes written.
    Printing,
}

/// Who hears of the work. By default nobody does.
#[derive(Clone, Copy, Debug)]
pub struct Meter {
    /// Does the work of a stage, once. That work writes nothing to standard error.
    pub watch: fn(Stage, &mut dyn FnMut()),
    /// Takes the count of the current stage.
    pub count: fn(usize),
}

impl Default for Meter {
    #[inline]
    fn default() -> Self {
        Self { watch: |_, work| work(), count: |_| {} }
    }
}

impl Meter {
    /// Does `work` as `stage`.
    pub fn during<T>(self, stage: Stage, work: impl FnOnce() -> T) -> T {
        let (mut work, mut result) = (Some(work), None);
        (self.watch)(stage, &mut || result = work.take().map(|work| work()));
        result.expect("a meter does the work once")
    }

    /// Lets `write` fill standard output, as [`Stage::Printing`].
    pub(super) fn print(self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Status {
        write_results(|output| {
            let mut output = BufWriter::new(Counted { output, written: 0, meter: self });
            self.during(Stage::Printing, || write(&mut output).and_then(|()| output.flush()))
        })
    }
}

/// Tells `meter` how many bytes have gone to `output`.
struct Counted<W> {
    output: W,
    written: usize,
    meter: Meter,
}

impl<W: Write> Write for Counted<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = self.output.write(bytes)?;
        self.written = self.written.saturating_add(length);
        (self.meter.count)(self.written);
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
