//! Messages about a spec, as data.

use crate::sort::sort_by_key;
use crate::{Collect, Fix, Location};

/// Further errors are only counted.
pub(crate) const MOST_ERRORS: usize = 1000;

/// Whether a diagnostic stops the job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The job goes on.
    Warning,
    /// No output is written.
    Error,
}

/// A place that a diagnostic points at.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    /// The place.
    pub location: Location,
    /// What stands beside the underline; may be empty.
    pub message: String,
}

/// What is wrong, where, and what to do about it.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    /// Whether it stops the job.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// The places involved. The first is the main one, and there always is one.
    pub labels: Vec<Label>,
    /// Paragraphs below the source, each starting with its purpose, as in `help: `.
    pub notes: Vec<String>,
    /// The name by which a flag such as Bison's `-W` can turn it on or off.
    pub category: Option<&'static str>,
    /// The note that names a flag, if one does.
    pub flag_help: Option<Box<FlagHelp>>,
    /// The changes that an editor can offer for it, the likeliest first.
    pub fixes: Box<[Fix]>,
}

/// Advice that offers a flag of the programs as a second way out. The user of a library has no such
/// flag, so it is kept in parts that can be put together for each [`Caller`].
#[derive(Clone, Debug, PartialEq)]
pub struct FlagHelp {
    note: usize,
    advice: String,
    purpose: &'static str,
    flag: String,
}

/// How a generator was called, which decides how its user can change a setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caller {
    /// As a program, with flags such as `--max-nesting`.
    CommandLine,
    /// Through `Build`, which has a method for each of those flags.
    BuildScript,
    /// Through a function that has no such settings.
    Library,
}

impl FlagHelp {
    fn text(&self, caller: Caller) -> String {
        let Self { advice, purpose, flag, .. } = self;
        match caller {
            Caller::CommandLine => format!("help: {advice}, or {purpose} with `--{flag}`"),
            Caller::BuildScript => {
                format!("help: {advice}, or {purpose} with `Build::{}`", flag.replace('-', "_"))
            }
            Caller::Library => format!("help: {advice}"),
        }
    }
}

impl Diagnostic {
    /// An error at `location`.
    pub fn error(location: Location, message: impl Into<String>) -> Self {
        let labels = vec![Label { location, message: String::new() }];
        Self {
            severity: Severity::Error,
            message: message.into(),
            labels,
            notes: Vec::new(),
            category: None,
            flag_help: None,
            fixes: Box::default(),
        }
    }

    /// A warning at `location`.
    pub fn warning(location: Location, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(location, message) }
    }

    /// Puts words beside the main underline.
    #[must_use]
    pub fn here(mut self, message: impl Into<String>) -> Self {
        self.labels[0].message = message.into();
        self
    }

    /// Points at one more place.
    #[must_use]
    pub fn also(mut self, location: Location, message: impl Into<String>) -> Self {
        self.labels.push(Label { location, message: message.into() });
        self
    }

    /// Adds a paragraph below the source.
    #[must_use]
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Puts it in a category.
    #[must_use]
    pub fn category(self, name: &'static str) -> Self {
        Self { category: Some(name), ..self }
    }

    /// Says what to do.
    #[must_use]
    pub fn help(self, advice: impl AsRef<str>) -> Self {
        self.note(format!("help: {}", advice.as_ref()))
    }

    /// Says what to do, and offers a `flag` for some `purpose` in its place, as in "use fewer
    /// parentheses, or raise the limit with `--max-nesting`". No other message may name a flag.
    #[must_use]
    pub fn help_or_flag(
        self,
        advice: impl Into<String>,
        purpose: &'static str,
        flag: &str,
    ) -> Self {
        let help =
            FlagHelp { note: self.notes.len(), advice: advice.into(), purpose, flag: flag.into() };
        let note = help.text(Caller::CommandLine);
        Self { flag_help: Some(Box::new(help)), ..self.note(note) }
    }

    /// Suggests the one of `candidates` that `name` is a likely typo of, or else gives `advice`.
    #[must_use]
    pub fn suggest<'a>(
        self,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
        advice: impl AsRef<str>,
    ) -> Self {
        match closest(name, candidates) {
            Some(candidate) => {
                self.help(format!("did you mean `{candidate}`?")).fix_typo(name, candidate)
            }
            None => self.help(advice),
        }
    }

    /// Offers `fix`, after those that it has already.
    #[must_use]
    pub fn fix(mut self, fix: Fix) -> Self {
        let mut fixes = Vec::from(self.fixes);
        fixes.push(fix);
        self.fixes = fixes.into();
        self
    }

    /// Offers to write `text` at the main place.
    #[must_use]
    pub fn fix_by_writing(self, text: &str) -> Self {
        let place = self.location().clone();
        self.fix(Fix::replace(place, text))
    }

    /// Offers to write `correction` for `name`, which is part of the main place, as in `$name` or
    /// `{name}`. The place may spell it in another case, or with `_` for `-`.
    fn fix_typo(self, name: &str, correction: &str) -> Self {
        let plain = |text: &str| text.to_ascii_lowercase().replace('_', "-");
        let Some(start) = plain(self.location().text()).rfind(&plain(name)) else { return self };
        let place = self.location().part(start..start + name.len());
        self.fix(Fix::replace(place, correction))
    }

    /// The main place.
    pub fn location(&self) -> &Location {
        &self.labels[0].location
    }
}

/// The diagnostics of a job, in the order found. Stages take `&mut Diagnostics` and return
/// `None` when they added an error that leaves nothing to go on with.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    errors: usize,
}

impl Diagnostics {
    /// Adds one, unless it repeats the last, as when several rules share one faulty part.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        if self.list.last() != Some(&diagnostic) {
            let is_error = diagnostic.severity == Severity::Error;
            self.errors += usize::from(is_error);
            if !is_error || self.errors <= MOST_ERRORS {
                self.list.push(diagnostic);
            }
        }
    }

    /// Adds all of `others`, and counts the errors that it did not keep.
    pub fn append(&mut self, others: Self) {
        self.extend(others.list);
        self.errors += others.errors.saturating_sub(MOST_ERRORS);
    }

    /// Rewords the advice that names a flag, so that `caller` can follow it.
    #[must_use]
    pub fn for_caller(mut self, caller: Caller) -> Self {
        for Diagnostic { notes, flag_help, .. } in &mut self.list {
            if let Some(help) = flag_help {
                notes[help.note] = help.text(caller);
            }
        }
        self
    }

    /// How many errors were added, kept or not.
    pub fn error_count(&self) -> usize {
        self.errors
    }

    /// How many were added, kept or not.
    pub(crate) fn total(&self) -> usize {
        self.list.len() + self.errors.saturating_sub(MOST_ERRORS)
    }

    /// Up to `most` of them. If that is not all, errors come first.
    pub(crate) fn foremost(&self, most: usize) -> Vec<&Diagnostic> {
        let mut chosen: Vec<&Diagnostic> = self.iter().collect_vec();
        if chosen.len() > most {
            sort_by_key(&mut chosen, |diagnostic| diagnostic.severity != Severity::Error);
            chosen.truncate(most);
        }
        chosen
    }

    /// The value of `result`, or `None` with its error added.
    pub fn report<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|diagnostic| self.push(diagnostic)).ok()
    }

    /// Whether any is an error.
    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether a stage may as well stop. Nobody reads on so far, and each suggestion takes time.
    pub fn has_too_many_errors(&self) -> bool {
        self.errors >= MOST_ERRORS
    }

    /// `value`, unless there is an error.
    pub fn unless_errors<T>(&self, value: T) -> Option<T> {
        (!self.has_errors()).then_some(value)
    }
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        for diagnostic in diagnostics {
            self.push(diagnostic);
        }
    }
}

impl std::ops::Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.list
    }
}

/// The candidate that `name` is a likely typo of: it differs in case, or in up to a third of its
/// characters.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let mut candidates = candidates.into_iter();
    closest_of(name, &mut || candidates.next())
}

/// Not generic, so that it is compiled only once.
fn closest_of<'a>(name: &str, next: &mut dyn FnMut() -> Option<&'a str>) -> Option<&'a str> {
    // The search is quadratic, and only a generated spec has so many names or such long ones.
    const MOST_CANDIDATES: usize = 5000;
    const LONGEST: usize = 100;
    if name.len() > LONGEST {
        return None;
    }
    let lower = name.to_lowercase();
    let allowed = (lower.chars().count() / 3).min(3);
    std::iter::from_fn(next)
        .take(MOST_CANDIDATES)
        .filter(|candidate| *candidate != name && candidate.len().abs_diff(name.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// Joins words as a sentence would: `a, b and c`. Past eight, the rest are only counted.
pub fn join_words(words: &[impl AsRef<str>], conjunction: &str) -> String {
    const MOST: usize = 8;
    let mut shown: Vec<&str> = words.iter().take(MOST).map(AsRef::as_ref).collect_vec();
    let last = match words.len() {
        0 | 1 => return shown.concat(),
        2..=MOST => shown.pop().unwrap_or_default().to_owned(),
        count => format!("{} more", count - MOST),
    };
    format!("{} {conjunction} {last}", shown.join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_caller_is_told_only_of_what_it_has() {
        let error = Diagnostic::error(crate::Source::new("a.l", "").at(0..0), "too deep");
        let mut diagnostics = Diagnostics::default();
        diagnostics.push(error.help_or_flag("nest less", "allow it", "max-nesting").note("more"));
        for (caller, help) in [
            (Caller::CommandLine, "help: nest less, or allow it with `--max-nesting`"),
            (Caller::BuildScript, "help: nest less, or allow it with `Build::max_nesting`"),
            (Caller::Library, "help: nest less"),
        ] {
            assert_eq!(diagnostics.clone().for_caller(caller)[0].notes, [help, "more"]);
        }
    }

    #[test]
    fn only_a_near_name_is_suggested() {
        let names = ["expr", "NUMBER", "term", "a"];
        assert_eq!(closest("exrp", names), Some("expr"));
        assert_eq!(closest("number", names), Some("NUMBER"));
        assert_eq!(closest("b", names), None);
        assert_eq!(closest("statement", names), None);
    }
}
