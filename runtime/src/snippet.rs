//! Shows a message together with the lines that it points at. This is the one adapter to
//! `codespan-reporting`: errors in an input and diagnostics about a spec both come through it.
//!
//! The text may be huge, minified into one line, or not UTF-8 at all. So `codespan-reporting` never
//! sees it. It gets an [`Excerpt`]: a printable copy of just the lines that it may show, in which a
//! long line is cut down to the part that is pointed at.

use core::ops::Range;

use alloc::string::String;
use alloc::vec::Vec;

use codespan_reporting::diagnostic::{self, Diagnostic, Severity};
use codespan_reporting::{files, term};

use crate::lines::LineTable;

/// A line of more bytes is cut.
const LONGEST_LINE: usize = 240;
/// So is a line of a message with more characters.
const LONGEST_MESSAGE: usize = 2000;

/// A message and the places that it is about.
#[derive(Clone, Debug)]
pub struct Snippet<'a> {
    /// Whether it is a warning and not an error.
    pub is_warning: bool,
    /// The first line.
    pub headline: String,
    /// The places. The first is the main one.
    pub labels: Vec<Label<'a>>,
    /// The paragraphs below the lines.
    pub notes: Vec<String>,
}

/// A place, and what stands beside its underline.
#[derive(Clone, Debug)]
pub struct Label<'a> {
    /// The file.
    pub file: File<'a>,
    /// The place in the file. It may reach past the end.
    pub range: Range<usize>,
    /// The words, which may be empty.
    pub message: String,
}

/// A text with a name.
#[derive(Clone, Copy, Debug)]
pub struct File<'a> {
    /// What messages call it.
    pub name: &'a str,
    /// Its contents.
    pub bytes: &'a [u8],
    /// The lines of those.
    pub lines: &'a LineTable,
}

impl Snippet<'_> {
    /// The message with its lines.
    pub fn render(&self) -> String {
        let (excerpts, diagnostic) = self.lay_out();
        term::emit_into_string(&term::Config::default(), &excerpts, &diagnostic)
            .unwrap_or_else(|_| alloc::format!("{}\n", diagnostic.message))
    }

    /// The same with the escape codes for colour.
    #[cfg(feature = "render")]
    pub fn render_in_color(&self) -> String {
        let (excerpts, diagnostic) = self.lay_out();
        let (mut buffer, config) = (term::termcolor::Buffer::ansi(), term::Config::default());
        match term::emit_to_write_style(&mut buffer, &config, &excerpts, &diagnostic) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => self.render(),
        }
    }

    /// Labels in one file share an excerpt, unless they need different parts of one long line.
    fn lay_out(&self) -> (Excerpts<'_>, Diagnostic<usize>) {
        let mut groups: Vec<Vec<&Label<'_>>> = Vec::new();
        let mut join = |label| {
            let fits = |group: &Vec<&Label<'_>>| group.iter().all(|it| it.goes_with(label));
            let index = groups.iter().position(fits).unwrap_or(groups.len());
            groups.resize_with(groups.len().max(index + 1), Vec::new);
            groups[index].push(label);
            index
        };
        let indices: Vec<usize> = self.labels.iter().map(&mut join).collect();
        let excerpts: Vec<_> = groups.iter().map(|labels| Excerpt::new(labels)).collect();

        let labels = self.labels.iter().zip(indices).enumerate().map(|(number, (label, index))| {
            let style =
                if number == 0 { diagnostic::Label::primary } else { diagnostic::Label::secondary };
            style(index, excerpts[index].range(label)).with_message(printable(&label.message))
        });
        let severity = if self.is_warning { Severity::Warning } else { Severity::Error };
        let diagnostic = Diagnostic::new(severity)
            .with_message(printable(&self.headline))
            .with_labels(labels.collect())
            .with_notes(self.notes.iter().map(|note| printable(note)).collect());
        (Excerpts(excerpts), diagnostic)
    }
}

impl Label<'_> {
    /// The lines of its start and its end.
    fn lines(&self) -> [usize; 2] {
        let Range { start, end } = self.range;
        [start, end.max(start)].map(|offset| self.file.lines.line_of(offset))
    }

    /// Whether the start of `other` can be seen in an excerpt that was made for this label.
    pub(crate) fn goes_with(&self, other: &Self) -> bool {
        let line = self.lines()[0];
        core::ptr::eq(self.file.lines, other.file.lines)
            && (line != other.lines()[0]
                || other
                    .range
                    .start
                    .min(self.file.bytes.len())
                    .checked_sub(self.file.window(line, self.range.start).start)
                    .is_some_and(|distance| distance <= LONGEST_LINE))
    }
}

impl File<'_> {
    /// The part of `line` that is shown so that the offset `focus` can be seen.
    fn window(self, line: usize, focus: usize) -> Range<usize> {
        let whole = self.lines.line(self.bytes, line).unwrap_or_default().range();
        if whole.len() <= LONGEST_LINE {
            return whole;
        }
        let boundary = |at: usize| {
            let is_start = |&at: &usize| self.bytes[at] & 0xc0 != 0x80;
            (at..whole.end).take(4).find(is_start).unwrap_or(at.min(whole.end))
        };
        let start =
            boundary(focus.min(whole.end).saturating_sub(LONGEST_LINE / 3).max(whole.start));
        start..boundary(start + LONGEST_LINE)
    }
}

/// A printable copy of some lines of a file.
struct Excerpt<'a> {
    file: File<'a>,
    text: String,
    /// The number of each line that is there, ascending, and its place in `text`.
    lines: Vec<(usize, Range<usize>)>,
    /// For each character of `text`: its offset in the file, and that in `text`.
    offsets: Vec<(usize, usize)>,
}

impl<'a> Excerpt<'a> {
    fn new(labels: &[&Label<'a>]) -> Self {
        let file = labels[0].file;
        // Besides the lines at the ends of a label, `codespan-reporting` shows up to three after
        // its start and one before its end, and then any single line that would be left out.
        let around = |line: usize| line.saturating_sub(2).max(1)..=file.lines.count().min(line + 4);
        let mut wanted = Vec::new();
        for label in labels {
            let [first, last] = label.lines();
            for line in around(first).chain(around(last)) {
                if let Err(place) = wanted.binary_search(&line) {
                    wanted.insert(place, line);
                }
            }
        }

        let (mut text, mut lines, mut offsets) = (String::new(), Vec::new(), Vec::new());
        for line in wanted {
            let focus = labels.iter().find(|label| label.lines()[0] == line);
            let window = file.window(line, focus.map_or(0, |label| label.range.start));
            let (start, mut at) = (text.len(), window.start);
            for chunk in file.bytes[window].utf8_chunks() {
                let valid = chunk.valid().chars().map(|it| (shown(it), it.len_utf8()));
                let invalid = chunk.invalid().iter().map(|_| (char::REPLACEMENT_CHARACTER, 1));
                for (character, length) in valid.chain(invalid) {
                    offsets.push((at, text.len()));
                    text.push(character);
                    at += length;
                }
            }
            offsets.push((at, text.len()));
            text.push('\n');
            lines.push((line, start..text.len()));
        }
        Self { file, text, lines, offsets }
    }

    /// The place of `label` in the copy. An end that was cut off becomes the end of its line.
    fn range(&self, label: &Label<'_>) -> Range<usize> {
        let shown = |offset: usize| {
            let after = self.offsets.partition_point(|&(at, _)| at <= offset);
            self.offsets[after.saturating_sub(1)].1
        };
        shown(label.range.start)..shown(label.range.end.max(label.range.start))
    }
}

/// The excerpts of one message. The index of an excerpt is its id as a file.
struct Excerpts<'a>(Vec<Excerpt<'a>>);

impl<'a> files::Files<'a> for Excerpts<'a> {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, files::Error> {
        Ok(self.0[id].file.name)
    }

    fn source(&'a self, id: usize) -> Result<&'a str, files::Error> {
        Ok(&self.0[id].text)
    }

    fn line_index(&'a self, id: usize, offset: usize) -> Result<usize, files::Error> {
        let lines = &self.0[id].lines;
        Ok(lines[lines.partition_point(|(_, range)| range.start <= offset) - 1].0 - 1)
    }

    fn column_number(&'a self, id: usize, _: usize, offset: usize) -> Result<usize, files::Error> {
        let Excerpt { file, offsets, .. } = &self.0[id];
        let (in_file, _) = offsets[offsets.partition_point(|&(_, at)| at <= offset) - 1];
        Ok(file.lines.position(file.bytes, in_file).column)
    }

    fn line_range(&'a self, id: usize, index: usize) -> Result<Range<usize>, files::Error> {
        let lines = &self.0[id].lines;
        let found = lines.binary_search_by_key(&(index + 1), |(line, _)| *line);
        Ok(found.map_or(0..0, |at| lines[at].1.clone()))
    }
}

/// A terminal would obey a control character and not show it, so a sign takes its place.
fn shown(character: char) -> char {
    match character {
        '\x0c' => ' ',
        '\t' => '\t',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// A message may quote a name or a pattern of any length and content.
fn printable(message: &str) -> String {
    let shorten = |line: &str| {
        let mut characters: Vec<char> = line.chars().map(shown).collect();
        if characters.len() > LONGEST_MESSAGE {
            characters.splice(LONGEST_LINE..characters.len() - LONGEST_LINE, ['…']);
        }
        String::from_iter(characters)
    };
    message.split('\n').map(shorten).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With short printable lines, an excerpt must look just as the whole file would.
    #[test]
    fn an_excerpt_shows_what_the_whole_file_would() {
        let mut random = fastrand::Rng::with_seed(1);
        let text: String = (0..30).map(|line| alloc::format!("{line} x\ty\n")).collect();
        let lines = LineTable::new(text.as_bytes());
        let file = File { name: "a", bytes: text.as_bytes(), lines: &lines };
        for _ in 0..300 {
            let ranges: Vec<_> = (0..random.usize(1..4))
                .map(|_| {
                    let start = random.usize(..text.len());
                    start..random.usize(start..=text.len().min(start + 70))
                })
                .collect();
            let label =
                |range: &Range<usize>| Label { file, range: range.clone(), message: "m".into() };
            let labels = ranges.iter().map(label).collect();
            let snippet =
                Snippet { is_warning: false, headline: "h".into(), labels, notes: Vec::new() };

            let (_, mut whole) = snippet.lay_out();
            whole.labels.iter_mut().zip(ranges).for_each(|(label, range)| label.range = range);
            let mut files = files::SimpleFiles::new();
            files.add("a", &text);
            let expected = term::emit_into_string(&term::Config::default(), &files, &whole);
            assert_eq!(snippet.render(), expected.unwrap());
        }
    }
}
