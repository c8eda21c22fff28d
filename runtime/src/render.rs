//! Errors with their source lines, through `codespan-reporting`.

use core::ops::Range;

use alloc::string::String;
use alloc::vec::Vec;

use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::{files, term};

use crate::{Edit, Error, LineIndex, Span};

impl Error {
    /// The message with the lines of `input` that it concerns, under the file name `name`.
    ///
    /// ```
    /// use shiftwork_runtime::Span;
    /// let error = Span::from(4..5).error("division by zero");
    /// assert!(error.render("sum.txt", "1 / 0").contains("sum.txt:1:5"));
    /// ```
    pub fn render(&self, name: &str, input: &(impl AsRef<[u8]> + ?Sized)) -> String {
        let input = input.as_ref();
        render(self, name, input, &LineIndex::new(input), false)
    }
}

pub(crate) fn render(
    error: &Error,
    name: &str,
    input: &[u8],
    lines: &LineIndex<'_>,
    color: bool,
) -> String {
    let mut spans = alloc::vec![(error.span(), error.expectation().unwrap_or_default())];
    spans.extend(error.unclosed().map(|span| (span, "this is still open".into())));
    for edit in error.repair() {
        match edit {
            Edit::Insert { token, at } => {
                spans.push((Span::at(*at), alloc::format!("insert {token}")))
            }
            Edit::Delete { span, .. } if *span != error.span() => {
                spans.push((*span, "remove this".into()))
            }
            _ => {}
        }
    }
    // An insertion right at the offending token would only repeat the headline.
    let mut index = 0;
    spans.retain(|(span, _)| {
        index += 1;
        index == 1 || span.start != error.span().start
    });

    let (mut excerpts, mut labels) = (Vec::<Excerpt>::new(), Vec::new());
    for (span, message) in spans {
        let start = span.start.min(input.len());
        let file = excerpts.iter().position(|excerpt| excerpt.shows(start)).unwrap_or_else(|| {
            excerpts.push(Excerpt::around(start, input, lines));
            excerpts.len() - 1
        });
        let style = if labels.is_empty() { Label::primary } else { Label::secondary };
        labels.push(style(file, excerpts[file].range(span)).with_message(message));
    }
    let diagnostic = Diagnostic::error().with_message(error.headline()).with_labels(labels);
    let mut buffer = if color { Buffer::ansi() } else { Buffer::no_color() };
    let files = Excerpts { name, excerpts };
    match term::emit_to_write_style(&mut buffer, &term::Config::default(), &files, &diagnostic) {
        Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
        Err(_) => alloc::format!("error: {error}\n"),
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
        let text = Span::from(10_002..10_003).error("bad").render("in", &input);
        assert!(text.contains("in:2:5001") && text.contains("é!b") && text.len() < 600, "{text}");
    }

    #[test]
    fn any_span_of_any_bytes_renders() {
        let input = b"a\xff\xc3\xa9\r\n\x1b\rb";
        for start in 0..input.len() + 2 {
            for end in 0..input.len() + 2 {
                let text = Span { start, end }.error("bad").render("in", input);
                assert!(text.contains("in:") && !text.contains('\x1b'), "{start}..{end}: {text}");
            }
        }
    }
}
