//! Every public signature of generated modules, and their results. These tests run on the modules
//! that are generated today, and on the pinned ones.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::FusedIterator;
use std::panic::{RefUnwindSafe, UnwindSafe};

use shiftwork_runtime as runtime;
use shiftwork_runtime::{Cursor, Edit, Error, IntoToken, Recovered, Span, Stream};

use super::{calc, lists, pairs, script, words};
use crate::api::implements;

type Scanned = Result<runtime::Token<words::Kind>, Error>;

/// The names and texts of `tokens`, or the messages of errors.
fn listed(input: &str, tokens: impl Iterator<Item = Scanned>) -> String {
    let entry = |token: Scanned| match token {
        Ok(words::Token { kind, span }) => format!("{kind}:{}", &input[span]),
        Err(error) => format!("<{error}>"),
    };
    tokens.map(entry).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_scanner_has_its_items() {
    use words::{Condition, Kind, Scanner};
    implements!(Kind: Copy + Debug + Display + Ord + Hash + Send + Sync);
    implements!(Condition: Copy + Debug + Display + Ord + Hash + Send + Sync);
    implements!(Scanner<'_>: FusedIterator<Item = Scanned> + Clone + Debug + Send + Sync);
    implements!(Scanner<'_>: UnwindSafe + RefUnwindSafe);
    let _: fn(&'static str) -> Scanner<'static> = Scanner::new;
    let _: fn(&'static str, usize) -> runtime::Scanner<'static, _> = Scanner::with_extra;
    let _: for<'a> fn(&'a mut Scanner<'static>) -> &'a mut usize = Scanner::extra;
    let _: fn(&Scanner<'static>) -> Condition = Scanner::condition;
    let _: fn(&mut Scanner<'static>, Condition) = Scanner::begin;
    const NAMES: [&str; 3] = [Kind::WORD.name(), Kind::LeftParen.name(), Condition::INITIAL.name()];
    assert_eq!(NAMES, ["WORD", "'('", "INITIAL"]);

    let mut stream: Stream<&[u8], _> = Scanner::stream(&b"if"[..]);
    let _: &(dyn Debug + Send + Sync) = &stream;
    let _: &mut usize = stream.extra();
    let token: Option<Scanned> = stream.next();
    assert_eq!((token.unwrap().unwrap().kind, stream.text()), (Kind::IF, "if"));
}

#[test]
fn a_scanner_gives_its_tokens() {
    let input = "#use @2026:12:20 if iffy else while λόγος awordofmorethansixteen \
                 akeywordoversixteen 1..-2 F (300 <<\n\
                 /* a /* nested comment */ here */ \"a string that is long\" #x /* open";
    let expected = "DIRECTIVE:#use DATE:@2026:12:20 IF:if WORD:iffy ELSE:else WHILE:while WORD:λόγος \
                    WORD:awordofmorethansixteen LONG:akeywordoversixteen FROM:1 \
                    '.':. '.':. SIGN:- BYTE:2 CALL:F '(':( \
                    <number too large to fit in target type> LESS:< '<':< \
                    STRING:\"a string that is long\" <unexpected character '#'> WORD:x \
                    <a comment is not closed>";
    let mut scanner = words::Scanner::with_extra(input, 10);
    assert_eq!(listed(input, &mut scanner), expected);
    assert_eq!((*scanner.extra(), scanner.condition()), (12, words::Condition::COMMENT));
    assert_eq!(listed(input, words::Scanner::stream(input.as_bytes())), expected);
}

#[test]
fn a_parser_has_its_items() {
    use calc::{Kind, Token};
    type Parser = calc::Parser<'static, f64>;
    implements!(Parser: Debug + Send);
    implements!(Parser: UnwindSafe);
    let _: fn(&str) -> Result<f64, Error> = |input| calc::parse(input);
    let _: fn(&str) -> Recovered<f64> = |input| calc::recover(input);
    let _: fn(&'static str) -> Parser = calc::parser;
    let _: fn(&'static str) -> runtime::Parser<'static, Kind, _, f64> = calc::parser;
    let _: [fn(Parser) -> Result<f64, Error>; 2] = [Parser::parse, Parser::finish];
    let _: fn(Parser) -> Recovered<f64> = Parser::recover;
    let _: fn(Parser, Vec<Token>) -> Result<f64, Error> = Parser::parse_tokens;
    let _: fn(Parser, Vec<Token>) -> Recovered<f64> = Parser::recover_tokens;
    let _: fn(&mut Parser, Token) -> Result<(), Error> = Parser::push;
    let _: fn(&Parser) -> Vec<Kind> = Parser::expected;
    let _: fn(Parser, usize) -> Parser = Parser::max_depth;
    let _: fn(&Parser) -> bool = Parser::is_complete;
    let _: (usize, calc::Condition) = (calc::MAX_DEPTH, calc::Condition::INITIAL);

    let input = "(1 + 2.5) * 4 - 6 / 2";
    assert_eq!(calc::parse(input).unwrap(), 11.0);
    assert_eq!(calc::parser(input).parse_tokens(calc::Scanner::new(input)).unwrap(), 11.0);
}

#[test]
fn a_parser_describes_and_repairs_errors() {
    let Recovered { value, errors, .. } = calc::recover("2 * (1 + 2");
    let [error] = &errors[..] else { panic!("{errors:?}") };
    assert_eq!((value, error.span().range()), (Some(6.0), 10..10));
    assert_eq!(error.unclosed(), Some((4..5).into()));
    assert!(error.expected().eq(["'+'", "'-'", "'*'", "'/'", "')'"]));
    assert!(matches!(error.repair(), [Edit::Insert { token, at: 10, .. }] if token == "')'"));
}

#[test]
fn a_parser_takes_tokens_of_every_form() {
    use script::{Kind, TokenValue};
    implements!(script::Token: IntoToken<Kind, TokenValue>);
    implements!((Kind, Span): IntoToken<Kind, TokenValue>);
    implements!((Option<Kind>, Span): IntoToken<Kind, TokenValue>);
    implements!(Result<(TokenValue, Span), String>: IntoToken<Kind, TokenValue>);
    let mut known = Vec::new();
    let mut parser: script::Parser<'_, '_, i64> = script::parser_value("/ 8 2", &mut known);
    parser.push((Kind::Slash, 0..1)).unwrap();
    let numbers = [(TokenValue::NUMBER(8), 2..3), (TokenValue::NUMBER(2), 4..5)];
    assert_eq!(parser.parse_tokens(numbers).unwrap(), 4);

    #[derive(logos::Logos)]
    enum Lexeme {
        #[token("7")]
        Seven,
    }
    let tokens = runtime::from_logos(logos::Lexer::new("7"), |_: Lexeme| calc::Kind::NUMBER);
    let tokens: Vec<(Option<calc::Kind>, Span)> = tokens.collect();
    assert_eq!(calc::parser("7").parse_tokens(tokens).unwrap(), 7.0);
}

#[test]
fn actions_reach_the_runtime() {
    let mut known = Vec::new();
    let values =
        script::parse("let aBc; aBc; 0x1f; [raw ?]; / 9 3; -1; --1; <<=1;", &mut known).unwrap();
    assert_eq!((values, known), (vec![8, 3, 31, 5, 3, -1, 0, 2], vec!["aBc"]));

    let Recovered { value, errors, .. } = script::recover_script("x; 1; y;", &mut Vec::new());
    assert_eq!((value, errors.len()), (Some(vec![-1, 1, -1]), 2));
    assert_eq!(script::recover("! 1; 2;", &mut Vec::new()).value, Some(vec![-1, 2]));
    assert_eq!(script::recover("? 1 2;", &mut Vec::new()).value, Some(vec![-2, 2]));
    assert_eq!(script::recover("! 0; 2;", &mut Vec::new()).value, None);

    let error = script::parse_value("/ 1 0", &mut Vec::new()).unwrap_err();
    assert_eq!((error.to_string(), error.span().range()), ("zero".into(), 4..5));
}

#[test]
fn a_tree_has_its_items() {
    use lists::Kind;
    type Tree = runtime::Tree<'static, Kind>;
    type Node = runtime::Node<'static, 'static, Kind>;
    type Walker = Cursor<'static, 'static, Kind>;
    implements!(lists::Tree<'_>: Debug + Display + Eq + Send + Sync);
    implements!(lists::Node<'_, '_>: Copy + Debug + Send + Sync);
    implements!(runtime::Tree<'_, Kind, [u8]>: Debug);
    implements!(Walker: Debug + Send + Sync);
    let _: fn(&'static str) -> Result<Tree, Error> = lists::parse;
    let _: fn(&'static str) -> lists::Parser<'static> = lists::parser;
    let _: fn(&'static Tree) -> Node = Tree::root;
    let _: fn(&'static Tree) -> Walker = Tree::cursor;
    let _: fn(&Node) -> Kind = Node::kind;
    let _: fn(&Node) -> Span = Node::span;
    let _: fn(&Node) -> &'static str = Node::text;
    let _: fn(&Node) -> Walker = Node::cursor;
    let _: fn(Node) -> (usize, Option<Node>) =
        |it| (it.children().len(), it.children().next_back());
    let _: fn(&Walker) -> Node = Walker::node;
    let _: fn(&Walker) -> usize = Walker::depth;
    let _: [fn(&mut Walker) -> bool; 3] = [Walker::first_child, Walker::parent, Walker::advance];
    let _: [fn(&mut Walker) -> bool; 2] = [Walker::next_sibling, Walker::previous_sibling];

    let input = "(1 ? 2 3 4 5 6 (7)";
    let tree = lists::recover(input).value.unwrap();
    assert_eq!((tree.clone().to_string(), tree.root().kind()), (input.into(), Kind::list));
    let count =
        |test: fn(&lists::Node<'_, '_>) -> bool| tree.root().descendants().filter(test).count();
    assert_eq!([count(|it| it.is_skipped()), count(|it| it.is_missing())], [1, 1]);
    assert_eq!([count(|it| it.is_trivia()), count(|it| it.is_leaf())], [7, 19]);
}

#[test]
fn recursive_descent_parses_bytes_up_to_its_limit() {
    let _: fn(&'static [u8]) -> Result<usize, Error> = pairs::parse;
    assert_eq!((pairs::parse(b"(()[...])()").unwrap(), pairs::MAX_DEPTH), (4, 50usize));
    assert_eq!(pairs::parse(b"[.)").unwrap_err().span().range(), 2..3);
    assert!(pairs::parse(&[[b'('; 60], [b')'; 60]].concat()).is_err());
}
