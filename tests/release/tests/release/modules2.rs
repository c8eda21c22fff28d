//! Every public signature that the second release has added to generated modules, and their
//! results. These tests run on the modules that are generated today, and on the pinned ones.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::FusedIterator;
use std::ops::{Deref, Range};

use serde_json::json;
use shiftwork_runtime as runtime;
use shiftwork_runtime::{
    ColumnUnit, Error, IntoToken, Recovered, Span, SyntaxNode, TypedToken, Walk,
};

use super::{fields, forms, gaps, ledger, marks, outline, readings, tally, tally_descent};
use crate::api::implements;
use crate::api2::Auto;

fn spans(errors: impl IntoIterator<Item = Error>) -> Vec<Range<usize>> {
    errors.into_iter().map(|error| error.span().range()).collect()
}

#[test]
fn kinds_are_listed_found_and_serialized() {
    use marks::{Kind, kind_named, kinds};
    let _: fn(&str) -> Option<Kind> = kind_named;
    let _: (usize, Option<Kind>) = (kinds().len(), kinds().clone().next_back());
    let mut names = Vec::from_iter(kinds().map(Kind::name));
    names.sort_unstable();
    assert_eq!(names, ["COUNTED", "QUOTATION", "WORD"]);
    assert_eq!((kind_named("WORD"), kind_named("word")), (Some(Kind::WORD), None));
    assert_eq!(serde_json::to_value(Kind::WORD).unwrap(), "WORD");
    assert_eq!(serde_json::from_value::<Kind>(json!("WORD")).unwrap(), Kind::WORD);

    let tree = forms::parse("17").unwrap();
    let span = json!({"start": 0, "end": 2});
    let leaf = json!({"kind": "NUMBER", "span": span, "depth": 1, "text": "17", "missing": false});
    assert_eq!(serde_json::to_value(&tree).unwrap()[1], leaf);
    assert_eq!(serde_json::to_value(tree.root()).unwrap()[1], leaf);

    let nodes = serde_json::to_value(forms::recover("17 ?").value.unwrap()).unwrap();
    assert_eq!([&nodes[0]["depth"], &nodes[0]["text"]], [&json!(0), &json!(null)]);
    assert_eq!([&nodes[2]["kind"], &nodes[3]["kind"]], ["$trivia", "$error"]);
}

#[test]
fn scanner_actions_look_ahead_record_errors_and_borrow() {
    use marks::Scanner;
    implements!(Scanner<'_>: FusedIterator<Item = Result<marks::Token, Error>> + Clone + Debug);
    implements!(Scanner<'_>: Auto);
    let _: fn(&Scanner<'static>) -> &'static str = Scanner::rest;
    let _: for<'a> fn(Scanner<'static>, &'a str) -> Scanner<'a> = |longer, _| longer;

    let input = "one 3:a b # two\nLOUD ! ''it's'' 'open\nthree";
    let mut scanner = Scanner::new(input);
    let entry = |token: Result<marks::Token, Error>| match token {
        Ok(token) => input[token.span].to_owned(),
        Err(error) => format!("<{}>", &input[error.span()]),
    };
    let entries = Vec::from_iter(scanner.by_ref().map(entry));
    assert_eq!(entries, ["one", "3:a b", "<LOUD>", "LOUD", "<!>", "''it's''", "<'>", "three"]);
    assert_eq!(*scanner.extra(), ["one", "three"]);
}

#[test]
fn a_scanner_gives_typed_tokens() {
    use fields::{Kind, Scanner, TokenValue};
    type Typed = TypedToken<Kind, TokenValue>;
    implements!(Typed: IntoToken<Kind, TokenValue>);
    implements!(Scanner<'_>: FusedIterator<Item = Result<Typed, Error>> + Debug + Auto);
    let number = |token: Result<Typed, Error>| match token.unwrap().value? {
        TokenValue::NUMBER(number) => Some(number),
    };
    let input = "a = 0x1f;";
    assert!(Scanner::new(input).map(number).eq([None, None, Some(31), None]));
    assert!(Scanner::stream(input.as_bytes()).map(number).eq([None, None, Some(31), None]));
    let values = fields::parser::<u32>(input, &mut String::new()).parse_tokens(Scanner::new(input));
    assert_eq!(values.unwrap(), [("a", 31)]);
}

#[test]
fn a_generic_parser_runs_compiled_states() {
    type Values = Vec<(&'static str, u32)>;
    type Parser = fields::Parser<'static, 'static, u32, Values>;
    let _: fn(&'static str, &'static mut String) -> Parser = fields::parser::<u32>;
    let mut signs = String::new();
    let mut parse = |input| fields::parse::<u32>(input, &mut signs);
    assert_eq!(parse("a = 1; b := ((+2));").unwrap(), [("a", 1), ("b", 2)]);
    assert_eq!(parse("").unwrap(), []);
    let errors = ["c = + 0;", "c = (;", "c = 13;"].map(|input| parse(input).unwrap_err());
    assert_eq!((spans(errors), &*signs), (vec![4..7, 5..6, 4..6], "=:=="));

    // The compiled states hand such a deep input over to the tables.
    let deep = format!("a = {}7{};", "(".repeat(50_000), ")".repeat(50_000));
    assert_eq!(fields::parse::<u32>(&deep, &mut signs).unwrap(), [("a", 7)]);
}

#[test]
fn placeholders_stand_in_for_lost_values() {
    let mut signs = String::new();
    let input = "a = 1; b = 300; c = +0; = 4; e = 13; f = 0x100; g 7; h = 8;";
    let Recovered { value, errors, .. } = fields::recover::<u32>(input, &mut signs);
    let values = [("a", 1), ("b", 0), ("c", 0), ("?", 4), ("e", 13), ("f", 0), ("g", 7), ("h", 8)];
    assert_eq!((value.unwrap(), errors.len(), &*signs), (values.into(), 6, "========"));
    assert_eq!(fields::recover::<u32>("a = 1; . b = 2;", &mut signs).value, Some(vec![]));
}

#[test]
fn placeholders_cover_all_symbols_with_a_type_and_all_tokens_without() {
    let entry = |input| gaps::recover(input).value.unwrap();
    assert_eq!(["= 1;", "a = 1 + 300;", "bad = 1;"].map(entry), ["?=1", "a=100", "lost"]);
}

#[test]
fn each_start_symbol_takes_a_reader() {
    let _: fn(&'static [u8]) -> Result<String, Error> = gaps::parse_entry_reader;
    let _: fn(&'static [u8]) -> Result<usize, Error> = gaps::parse_sum_reader;
    assert_eq!(gaps::parse_entry_reader(&b"a = 1 + 2;"[..]).unwrap(), "a=3");
    assert_eq!(gaps::parse_reader(&b"a = 1 + 2;"[..]).unwrap(), "a=3");
    assert_eq!(gaps::parse_sum_reader(&b"1 + 2"[..]).unwrap(), 3);
    assert_eq!(gaps::parse_sum_reader(&b"a = 1;"[..]).unwrap_err().span().range(), 0..1);
}

#[test]
fn a_parser_takes_a_reader() {
    let _: fn(&'static [u8]) -> Result<usize, Error> = ledger::parse_reader;
    let input = "a = 1; skip = 5; b = 0x2; ".repeat(3000);
    assert_eq!(ledger::parse_reader(input.as_bytes()).unwrap(), 9000);
    assert_eq!(ledger::parse_reader(&b"a = ;"[..]).unwrap_err().span().range(), 4..5);
}

#[test]
fn a_glr_parser_merges_ranks_and_asks() {
    type Parser = readings::Parser<'static, u64>;
    implements!(Parser: Debug + Send);
    let _: fn(Parser, usize) -> Parser = Parser::max_forest;
    assert_eq!(readings::MAX_FOREST, 5000usize);
    // The sums of 2, 3, 4 and 5 operands have the Catalan numbers of trees.
    let inputs = ["n", "n+n", "n+y+n", "n+n+n+n", "n+n+n+n+y"];
    assert_eq!(inputs.map(|input| readings::parse(input, true).unwrap()), [0, 1, 2, 5, 14]);
    assert!(readings::parse("n+y+n", false).is_err());
    assert!(readings::parser("n+n+n+n+n", true).max_forest(10).parse().is_err());
}

#[test]
fn indentation_delimiters_and_soft_tokens_shape_a_tree() {
    let input = "then / /a b/ then\n  (x\n/ [=[]]]=])\n  {a (}\n<<END\n)\nEND\ny";
    let tree = outline::parse(input).unwrap();
    let tokens = tree.root().descendants().filter(|node| node.is_leaf() && !node.is_trivia());
    assert_eq!(
        Vec::from_iter(tokens.map(|node| node.kind().name())).join(" "),
        "NAME '/' REGEX \"then\" NEWLINE INDENT '(' NAME '/' STRING ')' NEWLINE \
         '{' STRING '}' NEWLINE DEDENT STRING NEWLINE NAME NEWLINE"
    );
    assert_eq!(spans(outline::recover("x\n[=[ ]]").errors)[0], 2..5);
}

#[test]
fn messages_have_the_grammar_s_words() {
    let error = |input| forms::parse(input).unwrap_err();
    assert!(error("[a, ]").to_string().contains("a form"));
    let message = error("[(2)]").message();
    assert_eq!(message.text, "a call starts with a name");
    assert_eq!(message.help.unwrap(), "write the name of a function");
    assert_eq!(error("if a then b").unclosed(), Some((0..2).into()));
}

#[test]
fn a_document_has_its_items() {
    use forms::Kind;
    type Document = runtime::Document<Kind>;
    type Snapshot = runtime::Snapshot<Kind>;
    type Node = runtime::DocumentNode<'static, Kind>;
    implements!(forms::Document: Clone + Debug + Display + Deref<Target = Snapshot> + Send + Sync);
    implements!(forms::Snapshot: Clone + Debug + Display + Send + Sync + Unpin + 'static);
    implements!(forms::DocumentNode<'_>: Copy + Debug + Eq + Hash + Send + Sync + Unpin);
    implements!(Node: SyntaxNode<Kind = Kind, Input = str, Text = Cow<'static, str>>);
    implements!(forms::Node<'_, 'static>: SyntaxNode<Kind = Kind, Input = str, Text = &'static str>);
    let _: fn(String) -> Document = forms::Document::new;
    let _: fn(&mut Document, Range<usize>, &'static str) -> Vec<Span> = Document::edit;
    let _: fn(&Document) -> forms::Snapshot = Document::snapshot;
    let _: fn(&'static Snapshot) -> forms::DocumentNode<'static> = Snapshot::root;
    let _: fn(&Snapshot) -> (usize, bool) = |it| (it.len(), it.is_empty());
    let _: fn(&'static Snapshot, Range<usize>) -> Option<Cow<'static, str>> = Snapshot::get;
    let _: fn(&'static Snapshot, usize) -> Option<Node> = Snapshot::leaf_at;
    let _: fn(&'static Snapshot, Range<usize>) -> Option<Node> = Snapshot::covering;
    let _: fn(&Snapshot, usize, ColumnUnit) -> (usize, usize) = Snapshot::line_and_column;
    let _: fn(&Snapshot, usize, usize, ColumnUnit) -> Option<usize> = Snapshot::offset_at;
    let _: fn(&Node) -> Kind = Node::kind;
    let _: fn(&Node) -> Span = Node::span;
    let _: fn(&Node) -> Cow<'static, str> = Node::text;
    let _: [fn(&Node) -> bool; 2] = [Node::is_leaf, Node::is_trivia];
    let _: [fn(&Node) -> bool; 2] = [Node::is_skipped, Node::is_missing];
    let _: [fn(&Node) -> Option<Node>; 3] = [Node::parent, Node::first_child, Node::last_child];
    let _: [fn(&Node) -> Option<Node>; 2] = [Node::next_sibling, Node::previous_sibling];
    let _: fn(Node) -> (usize, Option<Node>) =
        |it| (it.children().len(), it.children().next_back());
    // The iterators borrow the document, and not the node.
    let _: fn(Node) -> Box<dyn Iterator<Item = Node>> =
        |it| Box::new(it.ancestors().chain(it.children()).chain(it.descendants()));

    let mut document = Document::new("(add\né x)");
    let before = document.snapshot();
    document.edit(8..=9, String::from("(neg 1)"));
    assert_eq!([before.to_string(), document.to_string()], ["(add\né x)", "(add\né (neg 1)"]);
    assert_eq!((spans(before.errors()), document.errors().count()), (vec![], 1));
    assert_eq!(document.leaf_at(9).unwrap().parent().unwrap().text(), "(neg 1)");
    assert_eq!(document.line_and_column(8, ColumnUnit::Utf16), (1, 2));
}

#[test]
fn a_tree_grows_beside_the_actions() {
    let _: fn(&'static str) -> Result<tally::Tree<'static>, Error> = tally::parse;
    let _: fn(&'static str) -> tally::Parser<'static> = tally::parser;
    assert_eq!(tally::parse("(||||)").unwrap().root().children().len(), 3);
    let mut document = tally::Document::new("(||||)");
    document.edit(1..1, "|");
    assert_eq!(document.errors().next().unwrap().to_string(), "these are too many");
}

#[test]
fn recursive_descent_has_a_document() {
    let mut document = tally_descent::Document::new(b"(|||||)");
    let _: runtime::Snapshot<tally_descent::Kind, [u8]> = document.snapshot();
    assert_eq!((document.errors().count(), document.root().children().len()), (0, 3));
    document.edit(..1, b"");
    assert_eq!(spans(document.errors()).first(), Some(&(0..1)));
}

#[test]
fn views_name_the_children() {
    use forms::views::{AnyNode, Form, FormCall, FormIf, FormName, FormNumber, FormRow, Row};
    implements!(Form<forms::Node<'_, '_>>: Copy + Debug + Send + Sync);
    implements!(FormCall<forms::DocumentNode<'_>>: Copy + Debug + Send + Sync);

    fn shown<N: AnyNode>(form: Form<N>) -> String {
        let text = |token: Option<N>| token.unwrap().text().to_owned();
        let list = |forms: Vec<Form<N>>| Vec::from_iter(forms.into_iter().map(shown)).join("+");
        match form {
            Form::Call(it @ FormCall { .. }) => {
                let end = if it.right_paren_token().is_some() { "." } else { "?" };
                format!("{}:{}{end}", text(it.function()), list(it.arguments().collect()))
            }
            Form::If(it @ FormIf { .. }) => {
                list([it.test(), it.yes()].into_iter().chain(it.no()).collect())
            }
            Form::Row(it @ FormRow { .. }) => list(Row::items(it.row()).collect()),
            Form::Name(it @ FormName { .. }) => text(it.name_token()),
            Form::Number(it @ FormNumber { .. }) => text(it.number_token()),
        }
    }

    let tree = forms::parse("(f [a, 1, b] if c then d else e end if g then (h) end)").unwrap();
    let form = Form::cast(tree.root()).unwrap();
    assert_eq!((&*shown(form), form.node().span()), ("f:a+1+b+c+d+e+g+h:..", tree.root().span()));
    assert!(Row::cast(tree.root()).is_none());
    assert_eq!(shown(Form::cast(forms::Document::new("(f 1").root()).unwrap()), "f:1?");
}

#[test]
fn a_visitor_enters_skips_and_stops() {
    use forms::views::{self, AnyNode, Form, Row, Visitor};
    struct Trace(String);

    impl<N: AnyNode> Visitor<N> for Trace {
        fn enter_form(&mut self, form: Form<N>) -> views::Walk {
            if let Form::Number(_) = form { Walk::Stop } else { Walk::Continue }
        }

        fn enter_row(&mut self, _: Row<N>) -> Walk {
            Walk::Skip
        }

        fn leave_row(&mut self, _: Row<N>) {
            self.0.push('#');
        }

        fn leaf(&mut self, node: N) -> Walk {
            self.0.push_str(&node.text());
            Walk::Continue
        }
    }

    let mut trace = Trace(String::new());
    trace.walk(forms::parse("(f [a, b] c 1 d)").unwrap().root());
    assert_eq!(trace.0, "(f [#] c ");
}
