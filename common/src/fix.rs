//! A diagnostic's advice as changes to the spec, which an editor offers as a quick fix.

use crate::{Location, PushAll};

/// One way to act on a diagnostic.
#[derive(Clone, Debug, PartialEq)]
pub struct Fix {
    /// What it does, in the words of a menu: "Declare `NAME` as a token".
    pub title: String,
    /// The changes, which are made together.
    pub changes: Vec<Change>,
}

/// A change to a spec.
#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    /// Puts a text in the place of another.
    Replace(Location, String),
    /// Adds a declaration, such as `%token NAME`, on a line of its own.
    Declare(String, Placement),
}

/// Where a new declaration goes. The editing tool finds the exact line, as it has the syntax tree.
#[derive(Clone, Debug, PartialEq)]
pub enum Placement {
    /// Among the declarations of the grammar.
    Grammar,
    /// Among the definitions of the scanner.
    Scanner,
    /// Above the declaration that holds this place.
    Above(Location),
    /// Below it.
    Below(Location),
}

impl Fix {
    /// The fix that writes `text` at `place`, or removes what is there if `text` is empty.
    pub fn replace(place: Location, text: &str) -> Self {
        let title = match text {
            "" => "Remove it".to_owned(),
            " " => "Write an ordinary space".to_owned(),
            _ => format!("Write `{text}`"),
        };
        Self { title, changes: vec![Change::Replace(place, text.to_owned())] }
    }

    /// The fix for the curly quote at `place`, which also mends the one that closes it on its line.
    /// `straightened` gives the straight form of each curly quote.
    pub fn straighten_quotes(place: &Location, straightened: fn(char) -> Option<char>) -> Self {
        let rest = place.source.at(place.range.start..usize::MAX);
        let mut changes = Vec::new();
        for (at, character) in rest.text().char_indices() {
            let is_over = character == '\n' || at > 0 && matches!(character, '"' | '\'');
            if is_over || changes.len() == 2 {
                break;
            }
            let change = |quote: char| Change::Replace(rest.part(at..at + 1), quote.into());
            changes.push_all(straightened(character).map(change));
        }
        Self { title: "Write straight quotes".to_owned(), changes }
    }

    /// The fix that adds `declaration`.
    pub fn declare(declaration: String, placement: Placement) -> Self {
        let title = format!("Add `{declaration}`");
        Self { title, changes: vec![Change::Declare(declaration, placement)] }
    }
}
