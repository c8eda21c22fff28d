//! One language that has GLR, indentation, delimiters, soft tokens, placeholders, an included file and
//! generics, parsed in each way that there is.

use shiftwork_random::{Editing, seeds};
use shiftwork_runtime::Error;

use crate::combined::views::{File, Statement};
use crate::delimiters::Trickle;
use crate::{combined, combined_reader, combined_split};

pub trait Build {
    type Out;
    fn leaf(&mut self, text: &str) -> Self::Out;
    fn node(&mut self, head: &str, children: Vec<Self::Out>) -> Self::Out;
}

struct Lists;

impl Build for Lists {
    type Out = String;

    fn leaf(&mut self, text: &str) -> String {
        text.into()
    }

    fn node(&mut self, head: &str, children: Vec<String>) -> String {
        format!("({head} {})", children.join(" "))
    }
}

const TEXT: &str = r#"a / b / /c+/
do:
    when (x) => [=[]]
(]=]:
        when
        (a /
  when)

    # A comment.
    cat <<END
one (
  END
    do:
        "a{'b{(y) => /r/}' /
 2}'"
    once
again
when (when):
  7
"#;

const PIECES: &str = "(|)|:|\n|    | |'|\"|{|}|when |do:\n|once\n|x|/|[=[|]=]|<<END|=>|é";

#[test]
fn every_way_of_parsing_gives_the_same_values() {
    let expected = [
        "(/ (/ a b) /c+/)",
        "(loop (when (x [=[]]\n(]=]) when (/ a when)) (<<END cat \none (\n  END) \
         (branch (\" a (/ (' b (y /r/)) 2) ')))",
        "(when when 7)",
    ];
    assert_eq!(combined_reader::parse(TEXT, &mut Lists).unwrap(), expected);
    assert_eq!(combined_split::parse(TEXT, &mut Lists).unwrap(), expected);
    let reader = Trickle(TEXT.as_bytes());
    assert_eq!(combined_reader::parse_reader(reader, &mut Lists).unwrap(), expected);
}

#[test]
fn the_ways_of_parsing_agree_on_a_text_with_a_slip() {
    let pieces = Vec::from_iter(PIECES.split('|'));
    let messages = |errors: &[Error]| Vec::from_iter(errors.iter().map(|it| format!("{it:?}")));
    for mut random in seeds(60) {
        let (mut text, start) = (TEXT.to_owned(), random.usize(..TEXT.len()));
        text.replace_range(start..start + random.usize(..2), pieces[random.usize(..pieces.len())]);

        let values = combined_reader::parse(&text, &mut Lists).ok();
        assert_eq!(combined_split::parse(&text, &mut Lists).ok(), values, "{text}");
        let read = combined_reader::parse_reader(Trickle(text.as_bytes()), &mut Lists);
        assert_eq!(read.ok(), values, "{text}");

        let (typed, tree) = (combined_reader::recover(&text, &mut Lists), combined::recover(&text));
        assert_eq!(messages(&typed.errors), messages(&tree.errors), "{text}");
        assert_eq!((typed.value.is_some(), typed.errors.is_empty()), (true, values.is_some()));
        assert_eq!(tree.value.unwrap().to_string(), text);
    }
}

#[test]
fn placeholders_fill_the_holes_of_a_split_parse() {
    let recovered = combined_reader::recover("do:\n  when 300:\n    a / \nonce\n", &mut Lists);
    assert_eq!(recovered.errors.len(), 2);
    let value = recovered.value.unwrap().concat();
    assert!(value.starts_with("(branch (when ? "), "{value}");
}

#[test]
fn views_show_the_reading_that_has_won() {
    let mut document = combined::Document::new("do:\n  when a:\n    b\nagain\n");
    let is_loop = |document: &combined::Document| {
        matches!(File::cast(document.root()).unwrap().statement().next(), Some(Statement::Loop(_)))
    };
    assert!(is_loop(&document));
    document.edit(20..25, "once");
    assert!(!is_loop(&document) && document.errors().count() == 0);
}

#[test]
fn a_document_follows_edits() {
    let (text, pieces) = (&TEXT.repeat(4), &Vec::from_iter(PIECES.split('|')));
    for mut random in seeds(2) {
        let editing = Editing { recover: combined::recover, text, pieces, edits: 8 };
        editing.check(&mut |end| random.usize(..end));
    }
}

#[test]
fn a_soft_token_is_unfinished_only_where_it_could_stand() {
    let message = |text| combined::parse(text).unwrap_err().to_string();
    assert_eq!(message("/c+\n"), "unfinished regex: missing the closing '/'");
    assert!(message("a /b c\n").starts_with("unexpected name \"c\""));
}
