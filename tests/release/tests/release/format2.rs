//! All that format 2 adds to the names that a generated file can use in the runtime. The pinned
//! files show what most of them mean, but a user's file may use any part. A change that stops this
//! file from compiling breaks files that users have committed.

use shiftwork_pinned2::forms::{Kind, Node};
use shiftwork_runtime::__private::views::{
    BEFORE_ALL, BROKEN, Backward, NO_MORE_PARTS, Shape, alternative, field, is_present, items,
    part, required, walk,
};
use shiftwork_runtime::__private::{
    Actions, Choice, Control, ConvertError, Cursor, Cut, Delimited, Delimiters, Dfa, DfaTables,
    Documented, Error, Example, ExitCode, FailedTokens, Failure, Frame, GlrActions, GlrEngine,
    GlrRule, GlrTables, Grammar, Hints, IndentTables, KeepBox, KeptTexts, Lexer, LrTables, Matched,
    Matrix, Numbered, Outcome, Pair, ParseTables, Parsing, Partly, Phrase, Reads, Recovered,
    Reduction, Repeat, Role, ScanTables, ScannerOf, Scanning, Scans, Shelf, SoftTables, Span,
    Statement, Update, WithClone, WithoutClone, after_spaces, glr, glr_main, long_run, merge,
    parse_reader, parser_main_with, require_format, returned_error, spill, string_run,
};
use shiftwork_runtime::{Tree, Walk};

const _: () = require_format(2);

type Scanned = Result<Option<u32>, Failure>;

/// The tables of a parser, with every field and every variant.
const fn _lr_tables(base: &ParseTables<'static>) -> LrTables<'static> {
    const NO_ROWS: Matrix<'static> = Matrix::Dense { rows: 0, cells: &[] };
    const PAIR: Pair = [3, 0, 4];
    const HINTS: &Hints<'static> = &Hints {
        words: &["a name"],
        phrases: &[Phrase::new("an expression", 5u32, 0u32, true)],
        token_sets: &[1u32],
        pairs: &[PAIR],
        dividers: &[3u32],
        examples: &[Example::new(0u32, 3u32, "text", "help")],
        action_tokens: &[3u32],
        unused: &[3u32],
    };
    const RULE: GlrRule =
        GlrRule { precedence: 1, merge: 1, predicate: Some(1), is_mid_rule: true, is_idle: false };
    const GLR: &GlrTables<'static> = &GlrTables {
        states: 2,
        actions: NO_ROWS,
        gotos: NO_ROWS,
        forks: &[0u32],
        rules: &[GlrRule::PLAIN, GlrRule::IDLE, RULE],
        names: &["s"],
    };
    const STATEMENTS: &[(u32, Statement)] = &[
        (0, Statement::Begin(1)),
        (0, Statement::Push(1)),
        (0, Statement::Open(1)),
        (0, Statement::Pop),
        (0, Statement::Defer(1)),
        (0, Statement::OpenDeferred),
        (0, Statement::ErrorOk),
        (0, Statement::ClearLookahead),
    ];
    let tables = LrTables::new(base).with_hints(HINTS).with_glr(GLR).with_statements(STATEMENTS);
    tables.with_noticed(None).with_noticed(Some(&[1u32]))
}

/// The same for a scanner.
const fn _dfa_tables(base: &'static ScanTables<'static>) -> DfaTables<'static> {
    const DELIMITERS: Delimiters<'static> = Delimiters {
        conditions: &[Delimited {
            description: Some("long string"),
            closer: ("]", Some("]")),
            repeats: &[2u32],
            has_end_rule: false,
        }],
        roles: &[
            Role::None,
            Role::Remembers { name: 0, before: Cut::Head(1), group: Cut::Tail(1) },
            Role::Repeats(Repeat { name: 0, anchored: true, before: 1, after: 1, tail: 1 }),
        ],
    };
    const INDENT: IndentTables<'static> =
        IndentTables { newline: 3, indent: 4, dedent: 5, brackets: &[0] };
    const SOFT: SoftTables<'static> = SoftTables {
        ranges: &[[0u32, 1]],
        choices: &[Choice { rule: 0, soft_token: Some(3), outcome: Outcome::Token(3) }],
        previews: &[None, Some(Outcome::Skip)],
    };
    DfaTables::new(base).with_delimiters(DELIMITERS).with_indent(INDENT).with_soft(SOFT)
}

/// The items that format 2 adds to the traits of a scanner.
fn _scanner<L: Lexer, S: Scans>() {
    let _: [bool; 4] = [L::HAS_DELIMITERS, L::IS_CONTEXTUAL, L::SEES_REST, <L as Lexer>::REPORTS];
    let _: fn(&L) -> DfaTables<'_> = L::dfa_tables;
    let _: (&[u32], bool) = (S::TYPED, S::REPORTS);
    let _: fn(&ScannerOf<'static, S>) -> S::Condition = |scanner| scanner.condition();
}

/// What the code of a scanner action can ask for.
const _: fn(&mut Matched<'_, '_, str>, &mut FailedTokens) -> Scanned = |yy, failed| {
    let _: (&str, &str, bool) = (yy.rest(), yy.take(1)?, failed.take(yy.span()));
    yy.report("an error");
    yy.conditions.open(Kind::NAME);
    yy.conditions.defer(Kind::NAME);
    yy.conditions.open_deferred();
    yy.conditions.unclosed();
    yy.conditions.close()?;
    failed.tolerate(yy, "an error".into(), Some(3))
};

/// What the code of a reduction can ask for.
const _: fn(&mut Reduction<'_>, &KeptTexts) -> Result<Partly, Failure> = |yy, kept| {
    let _: (u32, Span, bool) = (yy.step.rule, yy.cover(1, 0), yy.has(0));
    let _: [&str; 2] = [yy.text_or("input", 0, "+"), kept.text("input", yy.span(0))];
    let (whole, result) = (yy.whole(), Ok::<u8, Failure>(1));
    let _: Option<u8> = yy.tolerate(result)?;
    let control: &mut Control = yy.control;
    control.report(whole, "an error");
    let _: [Partly; 3] = [Partly::Untouched, Partly::NoValue, Partly::Value];
    Err(control.abort())
};

/// The items that format 2 adds to `Actions`, and those of `GlrActions`.
fn _actions<A: Actions + GlrActions>() {
    let _: fn(&mut A, &mut Reduction<'_>) -> Result<Partly, Failure> = A::reduce_partly;
    let _: fn(&A) -> bool = A::has_placeholders;
    let _: fn(&mut A, u32, Span) -> bool = A::placeholder;
    let _: fn(&mut A, Span) -> bool = A::has_failed;
    let _: fn(&mut A) -> Option<&mut dyn Actions> = A::tree;
    let _: fn(&mut A) -> Option<&mut dyn GlrActions> = A::glr;
    let _: fn(&mut A, u32, &[Span]) -> bool = A::holds;
    let _: fn(&mut A) -> bool = A::runs_merges;
    let _: fn(&mut A, u32) = A::merge;
    let _: fn(&mut A, u32) -> usize = A::shelve;
    let _: fn(&mut A, u32, usize, bool) -> bool = A::unshelve;
}

/// The items that format 2 adds to `Grammar`, and what compiled states call.
fn _compiled<'input, G: Grammar<'input, Kind, Input = str>>(
    grammar: &mut G,
    yy: &mut Cursor<'input, str>,
    frames: &mut [Frame],
) -> Option<u32> {
    let _: (&'static LrTables<'static>, bool) = (G::LR_TABLES, G::IS_COMPILED);
    let _: [Option<GlrEngine>; 2] = [G::glr_engine(), Some(glr(9usize))];
    let _: (bool, u32) = (G::has_entry(0) && yy.may_recurse(), grammar.enter(yy, frames, 0)?);
    yy.symbol = yy.look(grammar, frames, 1, 0, &[(b'+', 3)])?;
    yy.place_empty(frames, 1);
    yy.shift(frames, 1, 0);
    yy.push_empty(frames, 2, 1);
    if let Err(cause) = grammar.reduce(&mut yy.reduction::<2>(frames, 3)) {
        yy.fail(cause, frames, 1, 3);
    }
    yy.close(frames, 1, 3);
    yy.hand_over(frames, 2, 0);
    spill(&mut Vec::new(), 1u8);
    Some(yy.symbol)
}

fn _reader<G: Reads<'static, Kind, Input = str>>(mut grammar: G) -> Result<u8, Error> {
    *grammar.kept() = KeptTexts::default();
    let _: fn(&mut G, u32, &mut Matched<'_, '_, str>) -> Scanned = G::scan_window;
    parse_reader(std::io::empty(), ("", grammar), 0usize, |_, _, _| Some(1), 9usize)
}

fn _documents<K: Documented<Input = str> + Numbered>(
    update: &mut Update<'_, str>,
    parse: fn(&str) -> Result<Tree<'_, K>, Error>,
    recover: fn(&str) -> Recovered<Tree<'_, K>>,
) {
    let _: [u32; 2] = [K::ROOT, K::TRIVIA];
    K::parse(update);
    update.afresh(recover);
    update.afresh_without_repair(parse);
    update.reparse::<Kind>(0usize, 9usize);
}

fn _mains<D: Dfa>(
    [first, second]: [Scanning<'_, D, str>; 2],
    parsing: &Parsing<'_>,
    tables: &LrTables<'_>,
) -> [ExitCode; 2] {
    [parser_main_with(first, parsing, tables, 9usize), glr_main(second, parsing, tables, [9, 9])]
}

fn _views(node: Node<'_, '_>) {
    const TABLE: &Backward = &[[1u32, 3, 0]];
    const SHAPE: &Shape = &Shape { backward: TABLE, forward: &[[0u32, 1, 1, 0]] };
    let _: u32 = alternative(node, TABLE).expect(BROKEN);
    let nodes = field(node, SHAPE, 0u32).chain(items(node, &[3u32]));
    let _: bool =
        nodes.chain([part(node, 0usize), required(node, SHAPE, 0)]).all(|it| is_present(&it));
    walk(node, |node, side| side.call(&mut (), Some(node), |_, _| Walk::Continue, |_, _| {}));
}

#[test]
fn tables_keep_their_encoding() {
    assert_eq!((BEFORE_ALL, NO_MORE_PARTS), (0, u32::MAX));
    let plain =
        GlrRule { precedence: 0, merge: 0, predicate: None, is_mid_rule: false, is_idle: false };
    assert_eq!((GlrRule::PLAIN, GlrRule::IDLE), (plain, GlrRule { is_idle: true, ..plain }));
    assert_eq!(after_spaces(b"x   y          ", 1), Some(4));
    let text = format!("{:20}\"{:80}", "text", "");
    assert_eq!(long_run(text.as_bytes(), 1, |block| block.is(b'"')), Some(20));
    assert_eq!(string_run(text.as_bytes(), 1, |block| block.is(b'"')), Some(20));
}

#[test]
#[allow(clippy::needless_borrow, reason = "the borrow is part of what generated code writes")]
fn a_shelf_clones_only_what_it_can() {
    struct Single;
    let (mut shelf, mut stack) = (Shelf::EMPTY, vec![2u8]);
    let (place, clone) = (shelf.shelve(&mut stack), (&shelf.probe()).yy_cloner());
    assert!(
        [false, true].into_iter().all(|is_last| shelf.unshelve(&mut stack, place, is_last, clone))
    );
    stack[1] += 1;
    merge(&mut stack, |first, second| 10 * first + second);
    assert_eq!(stack, [23]);
    assert!((&Shelf::<Single>::EMPTY.probe()).yy_cloner().is_none());
}

#[test]
fn a_returned_error_gets_one_box() {
    let failures: [Failure; 3] = [
        returned_error(std::fmt::Error).yy_failure(),
        returned_error(Box::new(std::fmt::Error)).yy_failure(),
        returned_error(std::fmt::Error.into()).yy_failure(),
    ];
    assert!(failures.iter().all(|failure| failure.is::<std::fmt::Error>()));
}
