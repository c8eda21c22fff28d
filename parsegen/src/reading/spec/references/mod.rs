//! Finds the `$` and `@` references in an action, and resolves each to a position in its rule.
//!
//! A bare name ends at the first character that no C or Rust name holds, so `$list.len()` calls a
//! method and a symbol with a dot or dash needs brackets: `$[if-part]`.

mod signs;

use shiftwork_common::code::Language;
use shiftwork_common::{Collect, Diagnostic, Location, PushAll, join_words};

use super::{Action, Reference, ReferenceKind, Target};
use crate::reading::syntax::{tag_length, trimmed};
use signs::Claim;

/// An action gets no more diagnostics than this, since each may cost a pass over its rule.
const MOST_DIAGNOSTICS: usize = 1000;

/// What can be named in a rule.
#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    /// The identifier of the symbol.
    pub symbol: Option<&'a Location>,
    /// The `[name]` after it, which hides the identifier.
    pub label: Option<&'a Location>,
}

impl<'a> Name<'a> {
    pub const NONE: Self = Self { symbol: None, label: None };

    fn visible(self) -> Option<&'a Location> {
        self.label.or(self.symbol)
    }
}

/// What an action can refer to.
pub(super) struct Scope<'a> {
    /// What `$$` is.
    pub result: Name<'a>,
    /// What `$1`, `$2` and so on are; nothing outside a rule.
    pub positions: Option<&'a [Name<'a>]>,
}

/// The code of `%destructor`, `%printer` or `%initial-action`.
pub(super) fn outside_rule(
    block: &Location,
    language: Language,
    found: &mut Vec<Diagnostic>,
) -> Action {
    let references = find(block, language, &Scope { result: Name::NONE, positions: None }, found);
    Action { code: block.clone(), references, is_predicate: false }
}

pub(super) fn find(
    block: &Location,
    language: Language,
    scope: &Scope<'_>,
    found: &mut Vec<Diagnostic>,
) -> Vec<Reference> {
    let (text, most) = (block.text(), found.len() + MOST_DIAGNOSTICS);
    let claims = (language == Language::Rust).then(|| signs::claimed_by_rust(text));
    let (mut references, mut from) = (Vec::new(), 0);
    while let Some(start) = signs::next(text, from, language) {
        from = start + 1;
        let claim = claims.as_ref().and_then(|claims| claims.get(&start)).copied();
        if claim == Some(Claim::Certain) {
            continue;
        }
        let kind = if text[start..].starts_with('$') {
            ReferenceKind::Value
        } else {
            ReferenceKind::Location
        };
        let Some(Written { tag, spelling, end }) = read(block, language, from, kind) else {
            if (kind == ReferenceKind::Value || language == Language::C) && found.len() + 1 < most {
                found.push(stray_sign(block, start, language));
            }
            continue;
        };
        from = end;
        if let (Spelling::Name(name), Language::C) = (spelling, language) {
            found.push_all(scope.misleading(name, &text[start + 1..], &block.part(start..end)));
        }
        match scope.resolve(spelling, || block.part(start..end)) {
            Ok(target) => references.push(Reference { range: start..end, kind, target, tag }),
            Err(_) if claim == Some(Claim::Possible) => {}
            Err(error) => found.push(error),
        }
        if found.len() >= most {
            break;
        }
    }
    references
}

#[cfg(feature = "cli")]
impl Reference {
    /// The names in the `$name` and `@name` references of `block`, each after the offset of its sign in
    /// the file. They are not resolved, so the rule may have errors.
    pub(crate) fn names_in(block: &Location, language: Language) -> Vec<(usize, Location)> {
        let text = block.text();
        let claims = (language == Language::Rust).then(|| signs::claimed_by_rust(text));
        let (mut names, mut from) = (Vec::new(), 0);
        while let Some(start) = signs::next(text, from, language) {
            from = start + 1;
            let is_rusts = claims.as_ref().and_then(|it| it.get(&start)) == Some(&Claim::Certain);
            let Some(written) =
                read(block, language, from, ReferenceKind::Value).filter(|_| !is_rusts)
            else {
                continue;
            };
            from = written.end;
            if let Spelling::Name(name) = written.spelling {
                let end = text[..from].trim_end_matches(']').len();
                names.push((block.range.start + start, block.part(end - name.len()..end)));
            }
        }
        names
    }
}

/// Reports the sign at `start`, which begins no reference.
fn stray_sign(block: &Location, start: usize, language: Language) -> Diagnostic {
    let place = block.part(start..start + 1);
    let sign = place.text().to_owned();
    let message = format!("this `{sign}` refers to nothing");
    match language == Language::C && block.text()[start + 1..].starts_with('.') {
        true => Diagnostic::error(place, message)
            .help(format!("write `{sign}$.field`, or `{sign}[.name]` for a name with a dot")),
        false => Diagnostic::warning(place, message)
            .help(format!("write `{sign}$`, `{sign}1` or `{sign}name`")),
    }
}

#[derive(Clone, Copy)]
enum Spelling<'a> {
    Result,
    Number(&'a str),
    Name(&'a str),
}

struct Written<'a> {
    tag: Option<Location>,
    spelling: Spelling<'a>,
    end: usize,
}

/// Reads what follows the `$` or `@` that ends at `at`.
fn read(
    block: &Location,
    language: Language,
    mut at: usize,
    kind: ReferenceKind,
) -> Option<Written<'_>> {
    let text = block.text();
    let mut tag = None;
    if kind == ReferenceKind::Value && text[at..].starts_with('<') {
        let length = tag_length(&text[at..], language)?;
        tag = Some(trimmed(&block.part(at + 1..at + length - 1)));
        at += length;
    }
    let rest = &text[at..];
    let run = |from: usize, is_part: fn(&u8) -> bool| {
        from + rest.as_bytes()[from..].iter().take_while(|byte| is_part(byte)).count()
    };
    let (spelling, length) = match rest.as_bytes() {
        [b'$', ..] => (Spelling::Result, 1),
        [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => {
            let length = run(1, u8::is_ascii_digit);
            (Spelling::Number(&rest[..length]), length)
        }
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            let length = run(1, |&byte| byte.is_ascii_alphanumeric() || byte == b'_');
            (Spelling::Name(&rest[..length]), length)
        }
        [b'[', ..] => {
            let end = run(1, |byte| byte.is_ascii_alphanumeric() || b"_.-".contains(byte));
            rest[end..].starts_with(']').then_some((Spelling::Name(&rest[1..end]), end + 1))?
        }
        _ => return None,
    };
    Some(Written { tag, spelling, end: at + length })
}

impl Scope<'_> {
    fn resolve(
        &self,
        spelling: Spelling<'_>,
        place: impl Fn() -> Location,
    ) -> Result<Target, Diagnostic> {
        let error =
            |problem: &str| Diagnostic::error(place(), format!("`{}` {problem}", place().text()));
        match (spelling, self.positions) {
            (Spelling::Result, _) => Ok(Target::Result),
            (_, None) => Err(error("stands outside a rule").help("only `$$` and `@$` exist here")),
            (Spelling::Number(digits), Some(positions)) => match digits.parse::<i32>() {
                Ok(number) if i64::from(number) <= positions.len() as i64 => {
                    Ok(Target::Position(number))
                }
                _ => Err(error("is out of range").help(match positions.len() {
                    0 => "no symbol comes before this action".to_owned(),
                    1 => "only one symbol comes before this action".to_owned(),
                    count => format!("only {count} symbols come before this action"),
                })),
            },
            (Spelling::Name(name), Some(_)) => {
                let mut matches = self.names().filter_map(|(target, known)| {
                    known
                        .visible()
                        .filter(|known| known.text() == name)
                        .map(|known| (target, known))
                });
                match (matches.next(), matches.next()) {
                    (Some((target, _)), None) => Ok(target),
                    (Some((_, first)), Some((_, second))) => Err(error("is ambiguous")
                        .also(first.clone(), "it could be this")
                        .also(second.clone(), "or this")
                        .help(format!(
                            "give one its own name, as in `{name}[other]`, or use numbers"
                        ))),
                    (None, _) => {
                        Err(self.advise(name, error("names no symbol in reach of this action")))
                    }
                }
            }
        }
    }

    /// Warns of `$a.b` in a rule that has both `a` and `a.b`. `written` is the text from the `a` on.
    fn misleading(&self, name: &str, written: &str, place: &Location) -> Option<Diagnostic> {
        let goes_on = |it: char| it.is_ascii_alphanumeric() || it == '_';
        written.strip_prefix(name).filter(|rest| rest.starts_with(['.', '-']))?;
        let mut visible = self.names().filter_map(|(_, known)| known.visible());
        self.names().find(|(_, known)| known.visible().is_some_and(|it| it.text() == name))?;
        let longer = visible.find(|known| {
            let rest = written.strip_prefix(known.text());
            known.text().len() > name.len() && rest.is_some_and(|rest| !rest.starts_with(goes_on))
        })?;
        let message = format!("this refers to `{name}`, and not to `{}`", longer.text());
        let help = format!("write `$[{name}]` or `$[{}]`", longer.text());
        Some(Diagnostic::warning(place.clone(), message).also(longer.clone(), "").help(help))
    }

    fn names(&self) -> impl Iterator<Item = (Target, Name<'_>)> {
        let positions =
            (1..).map(Target::Position).zip(self.positions.unwrap_or(&[]).iter().copied());
        std::iter::once((Target::Result, self.result)).chain(positions)
    }

    fn advise(&self, name: &str, error: Diagnostic) -> Diagnostic {
        let renamed = |(_, known): (_, Name<'_>)| {
            known
                .label
                .filter(|_| known.symbol.is_some_and(|symbol| symbol.text() == name))
                .cloned()
        };
        if let Some(label) = self.names().find_map(renamed) {
            let help = format!("in this rule it is called `{}`", label.text());
            return error.also(label, "renamed here").help(help);
        }
        let visible: Vec<&str> =
            self.names().filter_map(|(_, known)| known.visible()).map(Location::text).collect_vec();
        let is_cut_short = |known: &&&str| {
            known.strip_prefix(name).is_some_and(|rest| rest.starts_with(['.', '-']))
        };
        if let Some(whole) = visible.iter().find(is_cut_short) {
            return error.help(format!("a name with a dot or dash needs brackets: `$[{whole}]`"));
        }
        let advice = match visible.as_slice() {
            [] => "refer to symbols by number, as in `$1`".to_owned(),
            names => format!("the names here are {}", join_words(names, "and")),
        };
        error.suggest(name, visible.iter().copied(), advice)
    }
}
