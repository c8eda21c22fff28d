//! Errors with their source lines, through `codespan-reporting`.

use core::ops::Range;

use alloc::string::String;
use alloc::vec::Vec;

use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::{files, term};

use crate::tool::{list_errors, use_color};
use crate::{Edit, Error, LineIndex, Span};

/// Shows the errors of one input with the lines that they concern.
///
/// ```
/// use shiftwork_runtime::{Report, Span};
/// let error = Span::from(4..5).error("division by zero");
/// assert!(Report::new("sum.txt", "1 / 0").render([&error]).contains("sum.txt:1:5"));
/// ```
#[derive(Clone, Debug)]
pub struct Report<'a> {
    name: &'a str,
    input: &'a [u8],
    lines: LineIndex<'a>,
    color: bool,
}

impl<'a> Report<'a> {
    /// For `input`, which is text or bytes, and which messages call `name`.
    pub fn new(name: &'a str, input: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self { name, input: input.as_ref(), lines: LineIndex::new(input), color: false }
    }

    /// Adds colour if standard error is a terminal, unless `NO_COLOR` is set.
    #[must_use]
    pub fn for_stderr(self) -> Self {
        Self { color: use_color(), ..self }
    }

    /// The messages for the first hundred of `errors`, and a count if there are several.
    pub fn render<'e>(&self, errors: impl IntoIterator<Item = &'e Error>) -> String {
        list_errors(errors, 0, |error| self.show(error))
    }

    pub(crate) fn show(&self, error: &Error) -> String {
        let Self { name, input, ref lines, color } = *self;
        let mut spans = alloc::vec![(error.span(), error.expectation().unwrap_or_default())];
        spans.extend(error.unclosed().map(|span| (span, "this is still open".into())));
        // Edits that are a guess are not shown, nor those at the offending token, which the headline has.
        let mut missing = error.missing().map(Vec::into_iter);
        for edit in error.repair() {
            let label = match (edit, &mut missing) {
                (Edit::Insert { at, .. }, Some(words)) => {
                    words.next().map(|words| (Span::at(*at), alloc::format!("insert {words}")))
                }
                (Edit::Delete { span, .. }, Some(_)) => Some((*span, "remove this".into())),
                _ => None,
            };
            spans.extend(label.filter(|(span, _)| span.start != error.span().start));
        }

        let (mut excerpts, mut labels) = (Vec::<Excerpt>::new(), Vec::new());
        for (span, message) in spans {
            let start = span.start.min(input.len());
            let file =
                excerpts.iter().position(|excerpt| excerpt.shows(start)).unwrap_or_else(|| {
                    excerpts.push(Excerpt::around(start, input, lines));
                    excerpts.len() - 1
                });
            let style = if labels.is_empty() { Label::primary } else { Label::secondary };
            labels.push(style(file, excerpts[file].range(span)).with_message(message));
        }
        let diagnostic = Diagnostic::error().with_message(error.headline()).with_labels(labels);
        let mut buffer = if color { Buffer::ansi() } else { Buffer::no_color() };
        let files = Excerpts { name, excerpts };
        match term::emit_to_write_style(&mut buffer, &term::Config::default(), &files, &diagnostic)
        {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => alloc::format!("error: {error}\n"),
        }
    }
}

/// One line of the input, or a window on it if it is long, as minified input is.
struct Excerpt {
    text: String,
    /// For each character of `text`, and for its end: the offset in the input and in `text`.
    offsets: Vec<(usize, usize)>,
    line: usize,
    first_column: usize,
}

impl Excerpt {
    const REACH: usize = 100;

    fn around(offset: usize, input: &[u8], lines: &LineIndex<'_>) -> Self {
        let line = lines.position(offset).line;
        let whole = lines.line(line).unwrap_or_default();
        let boundary =
            |at: usize| (at..whole.end).find(|&at| input[at] & 0xc0 != 0x80).unwrap_or(whole.end);
        let start = match offset.checked_sub(Self::REACH) {
            Some(start) if start > whole.start => boundary(start),
            _ => whole.start,
        };
        let end = boundary(offset + Self::REACH);

        let (mut text, mut offsets, mut at) = (String::new(), Vec::new(), start);
        for chunk in input[start..end].utf8_chunks() {
            let valid = chunk.valid().chars().map(|character| (character, character.len_utf8()));
            for (character, length) in valid.chain(chunk.invalid().iter().map(|_| ('\u{fffd}', 1)))
            {
                offsets.push((at, text.len()));
                // Control characters in the input must not reach the terminal.
                text.push(if character.is_control() && character != '\t' {
                    '\u{fffd}'
                } else {
                    character
                });
                at += length;
            }
        }
        offsets.push((at, text.len()));
        Self { text, offsets, line, first_column: lines.position(start).column }
    }

    fn shows(&self, offset: usize) -> bool {
        self.offsets.iter().any(|&(at, _)| at == offset)
    }

    fn range(&self, span: Span) -> Range<usize> {
        let shown = |offset| {
            let character = self.offsets.iter().find(|&&(at, _)| at >= offset);
            character.map_or(self.text.len(), |&(_, shown)| shown)
        };
        shown(span.start)..shown(span.end.max(span.start))
    }
}

struct Excerpts<'a> {
    name: &'a str,
    excerpts: Vec<Excerpt>,
}

impl<'a> files::Files<'a> for Excerpts<'a> {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, _: usize) -> Result<&'a str, files::Error> {
        Ok(self.name)
    }

    fn source(&'a self, file: usize) -> Result<&'a str, files::Error> {
        Ok(&self.excerpts[file].text)
    }

    fn line_index(&'a self, _: usize, _: usize) -> Result<usize, files::Error> {
        Ok(0)
    }

    fn line_number(&'a self, file: usize, _: usize) -> Result<usize, files::Error> {
        Ok(self.excerpts[file].line)
    }

    fn column_number(&'a self, file: usize, _: usize, at: usize) -> Result<usize, files::Error> {
        let excerpt = &self.excerpts[file];
        Ok(excerpt.first_column + excerpt.text[..at].chars().count())
    }

    fn line_range(&'a self, file: usize, _: usize) -> Result<Range<usize>, files::Error> {
        Ok(0..self.excerpts[file].text.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_line_is_cut_and_keeps_its_true_column() {
        let input = alloc::format!("x\n{}!{}", "é".repeat(5000), "b".repeat(5000));
        let text = Report::new("in", &input).render([&Span::from(10_002..10_003).error("bad")]);
        assert!(text.contains("in:2:5001") && text.contains("é!b") && text.len() < 600, "{text}");
    }

    #[test]
    fn any_span_of_any_bytes_renders() {
        let input = b"a\xff\xc3\xa9\r\n\x1b\rb";
        for start in 0..input.len() + 2 {
            for end in 0..input.len() + 2 {
                let text = Report::new("in", input).render([&Span { start, end }.error("bad")]);
                assert!(text.contains("in:") && !text.contains('\x1b'), "{start}..{end}: {text}");
            }
        }
    }
}
