//! The trees of `--tree`.

use shiftwork_random::seeds;

use crate::lists::{self, Kind};
use crate::names;

#[test]
fn trivia_stands_between_the_nodes_that_it_parts() {
    let tree = lists::parse(" (1 # one\n ())\n").unwrap();
    let expected = r##"list@0..15
  mark@0..0
  Trivia@0..1 " "
  LeftParen@1..2 "("
  items@2..13
    items@2..3
      items@2..2
      item@2..3
        NUMBER@2..3 "1"
    Trivia@3..11 " # one\n "
    item@11..13
      list@11..13
        mark@11..11
        LeftParen@11..12 "("
        items@12..12
        RightParen@12..13 ")"
  RightParen@13..14 ")"
  Trivia@14..15 "\n"
"##;
    assert_eq!(format!("{tree:?}"), expected);
}

#[test]
fn a_cursor_goes_every_way_and_stays_put_at_the_edges() {
    let tree = lists::parse("'(7)").unwrap();
    let mut cursor = tree.cursor();
    assert!(
        !cursor.parent()
            && !cursor.next_sibling()
            && cursor.first_child()
            && !cursor.previous_sibling()
    );
    assert!(cursor.next_sibling() && !cursor.first_child() && cursor.next_sibling());
    assert_eq!((cursor.node().kind(), cursor.node().text(), cursor.depth()), (Kind::items, "7", 1));
    assert_eq!(
        cursor.node().descendants().map(|node| node.kind()).collect::<Vec<_>>(),
        [Kind::items, Kind::items, Kind::item, Kind::NUMBER]
    );
    assert!(cursor.first_child() && cursor.parent() && cursor.previous_sibling());
    assert_eq!(cursor.node().kind(), Kind::LeftParen);
    while cursor.advance() {}
    assert_eq!((cursor.node().kind(), cursor.depth()), (Kind::RightParen, 1));
}

#[test]
fn children_cover_their_parent_exactly_for_any_input() {
    for mut random in seeds(2000) {
        let input: String = (0..random.usize(..14))
            .map(|_| ["(", "(", ")", ")", "1", " ", "'", "é", "#\n"][random.usize(..9)])
            .collect();
        let tree = lists::recover(&input).value.unwrap();
        assert_eq!(tree.to_string(), input);
        for node in tree.root().descendants().filter(|node| !node.is_leaf()) {
            assert_eq!(
                node.children().map(|child| child.text()).collect::<String>(),
                node.text(),
                "{tree:?}"
            );
        }
        for leaf in tree.root().descendants().filter(|node| node.is_leaf() && !node.is_skipped()) {
            let is_blank = leaf.text().chars().all(|c| " #\n".contains(c));
            assert_eq!(is_blank, leaf.is_trivia() || leaf.is_missing(), "{tree:?}");
        }
    }
}

#[test]
fn a_million_levels_are_built_walked_and_dropped() {
    let input = format!("{}{}", "(".repeat(1_000_000), ")".repeat(1_000_000));
    let tree = lists::parse(&input).unwrap();
    assert_eq!(
        tree.root().descendants().filter(|node| node.kind() == Kind::list).count(),
        1_000_000
    );
}

#[test]
fn no_name_or_literal_breaks_the_generated_code() {
    use names::Kind;
    let tree = names::parse_fn(
        "type\tSelf None Kind Trivia a.b a-b a_b */ \" \\ {{x}} ` \u{202e} while While '",
    )
    .unwrap();
    let kinds: Vec<Kind> =
        tree.root().children().filter(|node| !node.is_trivia()).map(|node| node.kind()).collect();
    assert_eq!(
        kinds[..9],
        [
            Kind::type_,
            Kind::Self_,
            Kind::None,
            Kind::Kind,
            Kind::Trivia,
            Kind::a_b_2,
            Kind::a_b_3,
            Kind::a_b,
            Kind::StarSlash
        ]
    );
    assert_eq!(kinds[14..], [Kind::While, Kind::While_2, Kind::match_]);
    assert_eq!(
        [Kind::a_b_3.name(), Kind::Backslash.name(), Kind::Trivia_2.name()],
        ["a-b", r"'\\'", "$trivia"]
    );
}

#[test]
fn kinds_can_be_listed_and_found_by_name() {
    use crate::lists::{Kind, kind_named, kinds};
    assert_eq!(kinds().next_back(), Some(Kind::Trivia));
    assert!(kinds().is_sorted_by(|one, next| *one as u32 + 1 == *next as u32));
    assert!(kinds().all(|kind| kind_named(kind.name()) == Some(kind)));
    assert_eq!([kind_named("'('"), kind_named("(")], [Some(Kind::LeftParen), None]);
    // A scanner has a number and a name for the end of the input, but no kind.
    assert_eq!(crate::reporting::kind_named("$end"), None);
}

#[test]
fn a_token_goes_through_serde_by_the_name_of_its_kind() {
    let token = crate::lists::Token { kind: crate::lists::Kind::LeftParen, span: (1..2).into() };
    let text = r#"{"kind":"'('","span":{"start":1,"end":2}}"#;
    assert_eq!(serde_json::to_string(&token).unwrap(), text);
    let read = |text| serde_json::from_str::<crate::lists::Token>(text).ok();
    assert_eq!([read(text), read(r#"["'('",[1,2]]"#)], [Some(token); 2]);
    assert_eq!([read(r#"["'!'",[1,2]]"#), read(r#"{"kind":"'('"}"#)], [None; 2]);
}

#[test]
fn a_tree_of_any_depth_is_serialized_as_a_flat_list() {
    let input = format!("{} {}", "(".repeat(10_000), ")".repeat(10_000));
    let list = serde_json::to_value(crate::lists::parse(&input).unwrap()).unwrap();
    let nodes = list.as_array().unwrap();
    assert_eq!(nodes.iter().filter_map(|node| node["text"].as_str()).collect::<String>(), input);
    assert!(nodes.iter().any(|node| node["depth"].as_u64() >= Some(10_000)));
    assert_eq!((&nodes[0]["depth"], &nodes[0]["span"]["end"]), (&0.into(), &20_001.into()));
}

/// A user may have given `Kind` such methods, so the generated module must not have them.
impl crate::lists::Kind {
    fn iter() -> impl Iterator<Item = Self> {
        crate::lists::kinds()
    }

    fn from_name(name: &str) -> Option<Self> {
        Self::iter().find(|kind| kind.name().eq_ignore_ascii_case(name))
    }
}

#[test]
fn a_kind_can_have_methods_of_the_user() {
    use crate::lists::Kind;
    assert_eq!(Kind::from_name("LIST"), Some(Kind::list));
}
