//! `%reclassify`.

use crate::typedefs;

#[test]
fn a_token_is_classified_again_after_an_action_that_has_a_parameter() {
    let parsed = typedefs::parse("a * b typedef a a * b typedef c ! c * d", &mut Vec::new());
    assert_eq!(parsed.unwrap(), ["product", "typedef", "declaration", "nothing", "product"]);
}

#[test]
fn a_typed_token_keeps_its_value_and_never_becomes_one_of_another_type() {
    assert_eq!(typedefs::parse("7 0 1", &mut Vec::new()).unwrap(), ["number", "zero", "number"]);
}

#[test]
fn repair_sees_the_tokens_as_they_are_classified() {
    let mut types = Vec::new();
    let recovered = typedefs::recover("typedef a a b a * c", &mut types);
    assert_eq!(recovered.errors.len(), 1);
    assert_eq!(recovered.value.unwrap(), ["typedef", "declaration", "declaration"]);
}
