//! Typed views, as a user's code calls them.

use crate::viewed::views::{
    AnyNode, Digit, Program, Self_, SelfSelf, Statement, Statements, Sum, Visitor, Walk, Word,
};
use crate::viewed::{self, Document, DocumentNode};

fn texts<N: AnyNode>(nodes: impl IntoIterator<Item = N>) -> String {
    Vec::from_iter(nodes.into_iter().map(|node| node.text().to_owned())).join(" ")
}

fn first(document: &Document) -> Statement<DocumentNode<'_>> {
    Program::cast(document.root()).unwrap().statements().items().next().unwrap()
}

fn value<N: AnyNode>(sum: Sum<N>) -> Option<i32> {
    match sum {
        Sum::Binary(it) => {
            let (left, right) = (value(it.left())?, value(it.right())?);
            match &*it.operator()?.text() {
                "+" => Some(left + right),
                "-" => Some(left - right),
                _ => Some(left * right),
            }
        }
        Sum::Minus(it) => Some(-value(it.sum())?),
        Sum::LeftParen(it) => it.right_paren_token().and(value(it.sum())),
        Sum::Digit(it) => it.digit().it()?.text().parse().ok(),
    }
}

#[test]
fn one_function_reads_a_tree_and_a_document() {
    let tree = viewed::parse_sum(" 1 + 2 * (-3 - 1)").unwrap();
    assert_eq!(Sum::cast(tree.root()).and_then(value), Some(-7));
    assert!(Digit::cast(tree.root()).is_none());
    let document = Document::new("{ print 1 + 2, 3 * 3, 2; }");
    let Statement::Print(print) = first(&document) else { panic!() };
    assert!(print.sum().map(value).eq([Some(3), Some(9), Some(2)]));
}

#[test]
fn a_child_is_found_whichever_optional_parts_are_there() {
    for (text, expected) in [("1", "/1/"), ("1:2", "1/2/"), ("1,2", "/1/2"), ("1:2,3", "1/2/3")] {
        let document = Document::new(format!("{{ range {text}; }}"));
        let Statement::Range(it) = first(&document) else { panic!() };
        let parts = [it.from(), Some(it.to()), it.step()].map(|sum| texts(sum.map(Sum::node)));
        assert_eq!(parts.join("/"), expected);
    }
}

#[test]
fn groups_that_differ_only_in_their_names_each_keep_their_own() {
    let document = Document::new("{ step 2: x; }");
    assert!(
        matches!(first(&document), Statement::Step(it) if it.size().and_then(value) == Some(2))
    );
}

#[test]
fn a_name_on_notation_passes_to_its_items_and_not_to_its_literals() {
    let document = Document::new("{ let x, y = 1, 2, 3; }");
    let Statement::Let(it) = first(&document) else { panic!() };
    assert_eq!(texts(it.targets().map(Word::node)), "x y");
    assert_eq!(texts(it.values().map(Sum::node)), "1 2 3");
    assert_eq!(it.comma_token().count(), 3);
    let document = Document::new("{ either y; }");
    let Statement::Either(it) = first(&document) else { panic!() };
    assert!(matches!(Word::cast(it.choice()), Some(Word::Y(_))));
}

#[test]
fn the_uses_of_one_symbol_are_numbered() {
    let document = Document::new("{ if 1 then if 2 then range 1 fi else range 2 fi; }");
    let Statement::IfElse(it) = first(&document) else { panic!() };
    assert!(matches!(it.statement_1(), Statement::If(_)));
    assert_eq!(it.statement_2().node().text(), "range 2");
}

#[test]
fn a_recursive_list_gives_its_items_in_order() {
    let document = Document::new("{ digits 1, 1, 1; let let let; mixed x 1 y; }");
    let statements = Program::cast(document.root()).unwrap().statements();
    let [Statement::Digits(right), Statement::Mixed(mixed)] =
        Vec::from_iter(statements.items())[..]
    else {
        panic!("{document:?}")
    };
    assert!(right.digits().items().map(|it| it.span().start).eq([9, 12, 15]));
    assert_eq!(texts(mixed.mixed().items()), "x 1 y");
    let Statements::Semicolon(last) = statements else { panic!() };
    assert!(matches!(last.statements(), Statements::Error(it) if it.error_token().is_missing()));
}

#[test]
fn a_token_that_was_made_up_is_none_and_a_root_that_was_given_up_has_no_view() {
    let tree = viewed::recover_sum("(1 + 2").value.unwrap();
    let Some(Sum::LeftParen(it)) = Sum::cast(tree.root()) else { panic!() };
    assert!(it.left_paren_token().is_some() && it.right_paren_token().is_none());
    assert_eq!(value(it.sum()), Some(3));
    let tree = viewed::recover("{ range 1; let let").value.unwrap();
    assert!(Program::cast(tree.root()).is_none(), "{tree:?}");
}

#[test]
fn names_that_are_taken_are_changed() {
    let document = Document::new("{ names a ijklm z ab`; }");
    let Statement::Names(names) = first(&document) else { panic!("{document:?}") };
    let it = names.type_();
    assert!(matches!(it.self_(), Self_::Self_(SelfSelf { .. })));
    let nodes =
        [it.node_().node(), it.cast_().node(), it.some_name().node(), it.some_name_2().node()];
    assert_eq!(nodes.map(|node| node.kind().name()), ["node", "cast", "some-name", "some_name"]);
    assert_eq!(texts([it.yy_new_(), it.match_()].into_iter().flatten()), "a b");
    assert_eq!(texts(it.option().iterator().unwrap().len()), "j");
}

/// Records a walk, in which it gives `answer` for a sum in parentheses.
struct Recorder {
    answer: Walk,
    record: String,
}

impl<N: AnyNode> Visitor<N> for Recorder {
    fn enter_sum(&mut self, sum: Sum<N>) -> Walk {
        self.record.push('<');
        if let Sum::LeftParen(_) = sum { self.answer } else { Walk::Continue }
    }

    fn leave_sum(&mut self, _: Sum<N>) {
        self.record.push('>');
    }

    fn leaf(&mut self, leaf: N) -> Walk {
        self.record += &leaf.text();
        Walk::Continue
    }
}

fn record(node: impl AnyNode, answer: Walk) -> String {
    let mut recorder = Recorder { answer, record: String::new() };
    recorder.walk(node);
    recorder.record
}

#[test]
fn a_visitor_can_skip_a_node_or_stop() {
    let tree = viewed::parse_sum("(1) + 2").unwrap();
    let records = [Walk::Continue, Walk::Skip, Walk::Stop].map(|it| record(tree.root(), it));
    assert_eq!(records, ["<<(<1>)> + <2>>", "<<> + <2>>", "<<"]);
}

#[test]
fn depth_is_no_concern_for_a_visitor_or_a_list() {
    let count = 100_000;
    let text = "-".repeat(count) + "1";
    let tree = viewed::parse_sum(&text).unwrap();
    assert_eq!(record(tree.root(), Walk::Continue).len(), 3 * text.len());
    let text = format!("{{{}}}", "range 1;".repeat(count));
    let tree = viewed::parse(&text).unwrap();
    assert_eq!(Program::cast(tree.root()).unwrap().statements().items().count(), count);
}

#[test]
fn views_come_with_recursive_descent_with_glr_and_with_actions() {
    use crate::calculator_views::{self, views::Tail};
    use crate::python::{self, views::WithItems};

    let tree = calculator_views::parse_sum("1 + 2 - 3", &mut Vec::new()).unwrap();
    let tail = tree.root().children().find_map(Tail::cast).unwrap();
    assert!(tail.items().map(|factor| factor.node().text()).eq(["2", "3"]));
    // `%dprec` makes these two items, and not one tuple.
    let tree = python::parse("with (a, b): pass\n").unwrap();
    let items = tree.root().descendants().find_map(WithItems::cast);
    assert!(matches!(items, Some(WithItems::LeftParen(it)) if it.with_item().count() == 2));
}
