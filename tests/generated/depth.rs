//! The limit on the parser's stack.

use shiftwork_runtime::Span;

use crate::lists;

#[test]
fn the_stack_holds_exactly_as_many_symbols_as_the_limit_says() {
    for limit in [1, 5, 31, 32, 33, 1000] {
        let input = "(".repeat(2000);
        let error = lists::parser(&input).max_depth(limit).parse().unwrap_err();
        let message = error.to_string();
        assert!(message.contains(&format!("limit of {limit} symbols")), "{message}");
        let errors = lists::parser(&input).max_depth(limit).recover().errors;
        assert_eq!(errors.iter().map(|it| it.span()).collect::<Vec<Span>>(), [error.span()]);
        // Each level is a mark, a bracket, the items so far and a mid-rule action.
        assert_eq!(error.span().end, limit.div_ceil(4), "{limit}");
    }
    let nested = format!("{}{}", "(".repeat(50), ")".repeat(50));
    assert!(lists::parser(&nested).max_depth(200).parse().is_ok());
    assert!(lists::parser(&nested).max_depth(199).parse().is_err());
}
