//! A recursive-descent parser with actions.

use crate::calculator::{MAX_DEPTH, parse, parse_sum};

#[test]
fn actions_run_with_their_values_spans_and_parameters() {
    let mut log = Vec::new();
    assert_eq!(parse("a = 7 - 2 - (1 + 1); bc = /4;", &mut log).unwrap(), [3, 15]);
    assert_eq!(log, ["a at 0", "bc at 21"]);
    let error = parse_sum("1 + /0", &mut log).unwrap_err();
    assert_eq!((error.to_string().as_str(), error.span().range()), ("division by zero", 4..6));
}

#[test]
fn an_error_expects_what_the_empty_rules_before_it_passed_over() {
    let error = parse("a = (1 ;", &mut Vec::new()).unwrap_err();
    assert_eq!(error.to_string(), "unexpected ';'; expected '+', '-' or ')'");
    let error = parse("a = 1; ?", &mut Vec::new()).unwrap_err();
    assert_eq!(error.to_string(), "unexpected character '?'; expected NAME or end of input");
}

#[test]
fn nesting_is_limited_but_lists_are_not() {
    let nested =
        |depth| parse_sum(&("(".repeat(depth) + "1" + &")".repeat(depth)), &mut Vec::new());
    assert_eq!((MAX_DEPTH, nested(249).unwrap()), (500, 1));
    for depth in [250, 1_000_000] {
        assert!(nested(depth).unwrap_err().to_string().contains("limit of 500 rules"));
    }
    assert_eq!(parse_sum(&("1 + ".repeat(200_000) + "1"), &mut Vec::new()).unwrap(), 200_001);
    assert_eq!(parse(&"a = 1;".repeat(200_000), &mut Vec::new()).unwrap().len(), 200_000);
}
