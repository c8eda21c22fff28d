//! Shows diagnostics with the lines of the spec that they point at. However large the spec, the
//! text is small, because only the first hundred are shown.

use shiftwork_runtime::__private::{Label, Snippet};

use crate::Collect;
use crate::diagnostic::{Diagnostic, Diagnostics, Severity};

/// How many diagnostics are shown before the rest are only counted.
const MOST_SHOWN: usize = 100;

impl Diagnostic {
    /// The message with its source lines, without colour.
    pub fn render(&self) -> String {
        self.to_snippet().render()
    }

    /// The same with the escape codes for colour.
    #[cfg(feature = "cli")]
    pub(crate) fn render_in_color(&self) -> String {
        self.to_snippet().render_in_color()
    }

    fn to_snippet(&self) -> Snippet<'_> {
        let labels = self.labels.iter().map(|label| Label {
            file: label.location.source.as_file(),
            range: label.location.range.clone(),
            message: label.message.clone(),
        });
        Snippet {
            is_warning: self.severity == Severity::Warning,
            headline: self.message.clone(),
            labels: labels.collect_vec(),
            notes: self.notes.clone(),
        }
    }
}

impl Diagnostics {
    /// The first hundred with their source lines, without colour, and a count of the rest.
    pub fn render(&self) -> String {
        self.render_with(Diagnostic::render)
    }

    pub(crate) fn render_with(&self, render: fn(&Diagnostic) -> String) -> String {
        let text = self.foremost(MOST_SHOWN).into_iter().map(render).collect_string();
        let more @ 1.. = self.total().saturating_sub(MOST_SHOWN) else { return text };
        let end = if self.has_too_many_errors() { ", and there may be others" } else { "" };
        format!("{text}note: {more} more diagnostics are not shown{end}\n")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Source;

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
            assert!(!text.contains(['\x1b', '\u{9b}']), "{text}");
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
