//! Diagnostics in, text with source lines out, through `codespan-reporting`. However large the
//! spec, the text is small: long lines are cut to what is pointed at, and many messages are counted.

use std::ops::Range;

use codespan_reporting::{diagnostic as report, files, term};

use crate::{Diagnostic, Diagnostics, Location, Severity, Source};

/// How many diagnostics are shown before the rest are only counted.
const MOST_SHOWN: usize = 100;
/// A line of more bytes is cut.
const LONGEST_LINE: usize = 240;
/// So is a line of a message.
const LONGEST_MESSAGE: usize = 2000;

impl Diagnostic {
    /// The message with its source lines, without colour.
    pub fn render(&self) -> String {
        term::emit_into_string(&term::Config::default(), &Views, &self.to_report())
            .unwrap_or_else(|_| format!("{}\n", self.message))
    }

    /// The same with the escape codes for colour.
    #[cfg(feature = "cli")]
    pub(crate) fn render_in_color(&self) -> String {
        let mut buffer = term::termcolor::Buffer::ansi();
        let config = term::Config::default();
        match term::emit_to_write_style(&mut buffer, &config, &Views, &self.to_report()) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => self.render(),
        }
    }

    fn to_report(&self) -> report::Diagnostic<View<'_>> {
        let severity = match self.severity {
            Severity::Warning => report::Severity::Warning,
            Severity::Error => report::Severity::Error,
        };
        let labels = self.labels.iter().enumerate().map(|(index, label)| {
            let style = if index == 0 { report::Label::primary } else { report::Label::secondary };
            let (view, range) = View::of(&label.location);
            style(view, range).with_message(printable(&label.message))
        });
        report::Diagnostic::new(severity)
            .with_message(printable(&self.message))
            .with_labels(labels.collect())
            .with_notes(self.notes.iter().map(|note| printable(note)).collect())
    }
}

impl Diagnostics {
    /// The first hundred with their source lines, without colour, and a count of the rest.
    pub fn render(&self) -> String {
        self.render_with(Diagnostic::render)
    }

    pub(crate) fn render_with(&self, render: fn(&Diagnostic) -> String) -> String {
        let text: String = self.foremost(MOST_SHOWN).into_iter().map(render).collect();
        let more @ 1.. = self.total().saturating_sub(MOST_SHOWN) else { return text };
        let end = if self.has_too_many_errors() { ", and there may be others" } else { "" };
        format!("{text}note: {more} more diagnostics are not shown{end}\n")
    }
}

/// Whether a terminal would obey `character`, and not show it.
pub(crate) fn is_command(character: char) -> bool {
    character.is_control() && !matches!(character, '\t' | '\n')
}

/// A message may quote a name or a pattern of any length and content.
fn printable(message: &str) -> String {
    let shorten = |line: &str| {
        let shown = |character| if is_command(character) { '\u{fffd}' } else { character };
        let mut characters: Vec<char> = line.chars().map(shown).collect();
        if characters.len() > LONGEST_MESSAGE {
            characters.splice(LONGEST_LINE..characters.len() - LONGEST_LINE, ['…']);
        }
        String::from_iter(characters)
    };
    message.split('\n').map(shorten).collect::<Vec<_>>().join("\n")
}

/// A file, and the offset around which a long line of it is shown.
#[derive(Clone, Copy, PartialEq)]
struct View<'a> {
    source: &'a Source,
    focus: Option<usize>,
}

impl<'a> View<'a> {
    /// The view that shows `location`, and as much of its range as is in that.
    fn of(location: &'a Location) -> (Self, Range<usize>) {
        let Location { source, range } = location;
        let ends = [range.start, range.end].map(|at| source.line_range(source.line(at)));
        if ends.iter().all(|line| line.len() <= LONGEST_LINE) {
            return (Self { source, focus: None }, range.clone());
        }
        let view = Self { source, focus: Some(range.start) };
        let line = view.part_of(location.line());
        let end = line.start + source.text()[line].trim_end_matches('\n').len();
        (view, range.start..range.end.min(end))
    }

    fn part_of(self, line: usize) -> Range<usize> {
        let whole = self.source.line_range(line);
        let start = match self.focus.filter(|&focus| self.source.line(focus) == line) {
            Some(focus) => focus.saturating_sub(LONGEST_LINE / 3).max(whole.start),
            None => whole.start,
        };
        self.source.at(start..whole.end.min(start + LONGEST_LINE)).range
    }
}

/// A view is its own id, so there is nothing to look up.
struct Views;

impl<'a> files::Files<'a> for Views {
    type FileId = View<'a>;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, view: View<'a>) -> Result<&'a str, files::Error> {
        Ok(view.source.name())
    }

    fn source(&'a self, view: View<'a>) -> Result<&'a str, files::Error> {
        Ok(view.source.printable_text())
    }

    fn line_index(&'a self, view: View<'a>, offset: usize) -> Result<usize, files::Error> {
        Ok(view.source.line(offset) - 1)
    }

    fn column_number(&'a self, view: View<'a>, _: usize, at: usize) -> Result<usize, files::Error> {
        Ok(view.source.at(at..at).column())
    }

    fn line_range(&'a self, view: View<'a>, index: usize) -> Result<Range<usize>, files::Error> {
        Ok(view.part_of(index + 1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_diagnostic_shows_places_in_two_files() {
        let (first, second) = (Source::new("a.y", "x\nyy z\n"), Source::new("a.l", "w"));
        let text = Diagnostic::error(first.at(5..6), "bad").also(second.at(1..1), "end").render();
        assert!(text.contains("a.y:2:4") && text.contains("a.l:1:2"), "{text}");
    }

    #[test]
    fn the_caret_allows_for_tabs_and_wide_characters_and_the_column_does_not() {
        let text = Diagnostic::error(Source::new("a.l", "\t日本!").at(7..8), "bad").render();
        assert!(text.contains("a.l:1:4"), "{text}");
        assert!(text.contains("│     日本!\n  │         ^\n"), "{text}");
    }

    #[test]
    fn any_place_in_long_lines_is_shown_briefly_with_its_true_column() {
        let long = "é\x1b\u{9b}".repeat(300);
        let source = Source::new("a.l", format!("{long}\nb\n{long}\n\n{long}"));
        let mut random = fastrand::Rng::with_seed(1);
        let edges = [0, 1500, 1501, 1502, 1503, 3003, 3004, 3005, 4505];
        let mut offset =
            || if random.bool() { edges[random.usize(..9)] } else { random.usize(..4506) };
        for _ in 0..500 {
            let [place, other] = [(); 2].map(|()| source.at(offset()..offset()));
            let wanted = format!("a.l:{}:{}\n", place.line(), place.column());
            let text = Diagnostic::error(place, long.repeat(5)).also(other, "").render();
            assert!(text.contains(&wanted) && text.len() < 5000, "{wanted}{text}");
            assert!(!text.contains(is_command), "{text}");
        }
    }

    #[test]
    fn errors_come_first_when_not_all_is_shown() {
        let (source, mut diagnostics) = (Source::new("a.l", "x"), Diagnostics::default());
        (0..150)
            .for_each(|it| diagnostics.push(Diagnostic::warning(source.at(0..1), it.to_string())));
        diagnostics.push(Diagnostic::error(source.at(0..1), "bad"));
        let text = diagnostics.render();
        assert!(
            text.starts_with("error: bad") && text.ends_with("51 more diagnostics are not shown\n")
        );
    }
}
