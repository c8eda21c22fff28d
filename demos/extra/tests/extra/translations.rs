//! The samples, and each feature and mistake.

use crate::{EBNF, REVERSE, assert_fails, assert_translates, extra};

#[test]
fn an_accumulator_reverses_a_list() {
    assert_translates(REVERSE, "c , b , a\n");
}

#[test]
fn infix_becomes_postfix_under_each_grammar_in_turn() {
    let input = include_str!("../../samples/postfix.extra");
    assert_translates(input, "a 2 + b * c -\na b 1 + max 2 *\n");
    assert_fails(extra(&format!("{input}[] a - b")), ":12:6", "unexpected `-`");
}

#[test]
fn loops_become_jumps_with_labels_that_the_input_does_not_use() {
    let input = include_str!("../../samples/while.extra");
    let expected = "L1 : unless i goto L2\nL3 : unless j goto L4\nj := j - 1\ngoto L3\nL4 :\n\
                    i := i - 1\ngoto L1\nL2 :\n";
    assert_translates(input, expected);
    assert!(extra(&format!("{input} L1 := 0;")).1.starts_with("L2 : unless i goto L3\n"));
}

#[test]
fn the_input_extends_the_metagrammar() {
    assert_translates(EBNF, "x - 1 2 f\ny g\n");
    assert_fails(extra("[SOURCE_TEXT = NUMBER+] 1 2"), ":1:22", "unexpected `+`");
    let other_sign =
        "[RULE = LEFT_SIDE '::=' RIGHT_SIDES => #4] [SOURCE_TEXT ::= NUMBER => 'no.' NUMBER] 7";
    assert_translates(other_sign, "no. 7\n");
    let silent = EBNF.replace("SOURCE_TEXT => #1", "SOURCE_TEXT").replace("HELPER", "' '");
    assert_translates(&silent, "x - 1 2 f\ny g\n");
}

#[test]
fn inserting_again_changes_only_the_semantics() {
    assert_translates(
        "[SOURCE_TEXT = a => x] a [SOURCE_TEXT = a => y] a [SOURCE_TEXT = a =>] a",
        "x\ny\n",
    );
}

#[test]
fn a_symbol_turns_from_keyword_to_nonterminal_and_back() {
    assert_translates(
        "[SOURCE_TEXT = go X] go X [X = NUMBER] go 1 [X - NUMBER] go X",
        "go X\ngo 1\ngo X\n",
    );
}

#[test]
fn deleting_a_missing_production_is_an_error_that_changes_nothing() {
    let result = extra("[SOURCE_TEXT = a] [SOURCE_TEXT - b] a");
    assert_eq!(result.1, "a\n");
    assert_fails(result, ":1:34", "no production `SOURCE_TEXT = b`");
}

#[test]
fn deeper_entries_of_an_accumulator_are_counted_from_the_top() {
    let grammar = "[SOURCE_TEXT = N N N => S:3 S:1 S:2 . N = NUMBER -> S = NUMBER]";
    assert_translates(&format!("{grammar} 1 2 3"), "1 3 2\n");
    assert_fails(extra("[SOURCE_TEXT = a => S . N = b -> S = b] a"), ":1:21", "holds 0 trees");
}

#[test]
fn backspacing_reads_leaves_and_combined_symbols_again() {
    let leaves = "[SOURCE_TEXT = W N | N . W = twice NUMBER => @ NUMBER '+' NUMBER
                  . N = NUMBER '+' NUMBER => add NUMBER:1 NUMBER:2 | . SOURCE_TEXT - N] twice 4";
    assert_translates(leaves, "add 4 4\n");
    // No input can be a `PAIR`.
    let combined = "[SOURCE_TEXT = W END . W = swap IDENTIFIER NUMBER => @ PAIR(NUMBER IDENTIFIER)
                    . END = PAIR '!' => '<' PAIR '>' | '!'] swap a 1 !";
    assert_translates(combined, "< 1 a >\n");
    assert_fails(extra("[SOURCE_TEXT = a => @ oops] a"), ":1:23", "`oops` when reading it again");
}

#[test]
fn the_scanner_follows_the_grammar() {
    let grammar = "[SOURCE_TEXT = if IDENTIFIER '-' '>' STRING ':=' error | 'E' E . E = 0 => zero]";
    assert_translates(
        &format!("{grammar} if LOAD->'it''s'/* : */:=error [] E 0"),
        "if LOAD - > 'it''s' := error\nE zero\n",
    );
}

#[test]
fn conflicts_are_warnings_and_resolve_as_in_yacc() {
    let (status, output, errors) =
        extra("[SOURCE_TEXT = E . E = NUMBER | E '-' E => E:1 E:2 '-'] 1-2-3");
    assert_eq!((status, &*output), (0, "1 2 3 - -\n"));
    assert_eq!(
        errors,
        "warning: conflict on '-': the parser shifts, and never reduces `E = E '-' E`\n"
    );
}

#[test]
fn mistakes_are_located() {
    for (input, place, message) in [
        ("text", ":1:1", "expected '[' or end of input"),
        ("[A = 'a", ":1:6", "never closed"),
        ("[A = /* a", ":1:6", "never closed"),
        ("[A = ‘a’]", ":1:6", "write a string in `'`"),
        ("[A = a", ":1:7", "unexpected end of input"),
        ("[A = a => #99]", ":1:12", "no action #99"),
        ("[A = a => #99999999999]", ":1:12", "too large"),
        ("[A = a => a:2]", ":1:11", "1 times, not 2"),
        ("[A = a] [A = a => a:2]", ":1:19", "1 times, not 2"),
        ("[A = a => a:0]", ":1:13", "from 1"),
        ("[A = a => A]", ":1:11", "not a member"),
        ("[A = a -> B = @]", ":1:15", "not after `->`"),
        ("[A = a => @ @]", ":1:13", "one `@`"),
        ("[NUMBER = a]", ":1:2", "cannot have rules"),
        ("[SOURCE_TEXT = a => #50] a", ":1:22", "needs an element"),
        ("[AXIOM - EXTRA_INPUT]", ":1:21", "reading it again"),
    ] {
        assert_fails(extra(input), place, message);
    }
}
