//! The values of `x?`, `x*`, `x+`, groups, lists, parameterised rules and `%inline`.

use crate::notation::*;

#[test]
fn operators_give_options_and_vectors() {
    assert_eq!(parse_repeats(": a").unwrap(), (None, vec![], vec!["a"], None, 0));
    let all = (Some("x"), vec![1, 2], vec!["a", "b"], Some("!"), 2);
    assert_eq!(parse_repeats("x 1 2 : a b ! [.] [.]").unwrap(), all);
    assert!(parse_repeats("x :").is_err());
}

#[test]
fn a_group_gives_its_named_symbols_or_else_all_but_its_literals() {
    assert_eq!(parse_groups("1 ;").unwrap(), (vec![1], vec![], None, ";", 0));
    let all = (vec![1, 2, 3], vec![("<", 4), (">", 5)], Some(("=", 6)), "b", 7);
    assert_eq!(parse_groups("1, 2, 3 < 4 > 5 = a 6 b ! 7").unwrap(), all);
    assert!(parse_groups("1 ; ! 256").is_err());
}

#[test]
fn separated_lists_give_their_items() {
    assert_eq!(parse_lists("; 1 ; ; #2").unwrap(), [vec![], vec![1], vec![], vec![2]]);
    let all = [vec![1, 2], vec![3, 4, 5], vec![6, 7], vec![8, 9]];
    assert_eq!(parse_lists("1,2 ; 3,4.5 ; 6,7, ; #8,#9,").unwrap(), all);
    for wrong in ["1, ; 1 ; ; #2", "; ; ; #2", "; 1, ; ; #2", "; 1 ; , ; #2", "; 1 ; ;"] {
        assert!(parse_lists(wrong).is_err(), "{wrong}");
    }
}

#[test]
fn a_parameterised_rule_takes_its_type_from_its_arguments() {
    let pairs = [("a", (Some(1), vec!["z", "y", "x"])), ("b", (None, vec![]))];
    assert_eq!(parse_pairs("a: [1: x y z], b: [:]").unwrap(), pairs);
}

#[test]
fn inlined_operators_bring_their_precedence() {
    for (input, value) in [("1 + 2 * 3 - 4 - 5", -2), ("2 * 2 ^ 3 ^ 2", 1024), ("- 2 ^ 2", 4)] {
        assert_eq!(parse_sum(input).unwrap(), value, "{input}");
    }
}

#[test]
fn an_inlined_action_has_the_locations_of_its_own_symbols() {
    assert_eq!(parse_spans("( ab 12 )").unwrap(), [5..7, 2..7, 0..1, 2..7, 0..9]);
    assert_eq!(parse_spans(" (  )").unwrap(), [2..2, 1..2, 2..2, 1..5]);
}

#[test]
fn helpers_that_are_written_out_keep_their_values() {
    assert_eq!(parse_marked("a ;").unwrap(), (vec![], None));
    assert_eq!(parse_marked("@x @y 1 a ;").unwrap(), (vec!["x", "y"], Some(1)));
    assert_eq!(parse_marked("a =").unwrap(), (vec!["a"], None));
}

#[test]
fn mid_rule_actions_find_their_values_among_inlined_symbols() {
    assert_eq!(parse_early("* 3 a b !").unwrap(), (18, 2));
}

#[test]
fn a_repair_spoils_only_the_values_that_need_the_inserted_token() {
    let recovered = recover_pairs("a: [: x] b: [:], c: [:], d: [:]");
    assert_eq!((recovered.errors.len(), recovered.value.map(|it| it.len())), (1, Some(4)));
    let recovered = recover_repeats("x 1 :");
    assert_eq!((recovered.errors.len(), recovered.value), (1, None));
}

/// A wrong `needs` mask shows as a value that is missing from its stack, which panics.
#[test]
fn recovery_agrees_with_parsing_on_any_input() {
    let mut random = fastrand::Rng::with_seed(4);
    macro_rules! check {
        ($($parse:ident $recover:ident $sentence:literal,)*) => {$(
            for _ in 0..150 {
                let all: Vec<&str> = $sentence.split(' ').collect();
                let mut words = all.clone();
                for _ in 0..random.usize(..3) {
                    let at = random.usize(..words.len());
                    match random.bool() {
                        true => words.insert(at, all[random.usize(..all.len())]),
                        false => drop(words.remove(at)),
                    }
                }
                let input = words.join(" ");
                assert_eq!($recover(&input).into_result().ok(), $parse(&input).ok(), "{input}");
            }
        )*};
    }
    check! {
        parse_repeats recover_repeats "x 1 2 : a b ! [ . ]",
        parse_groups recover_groups "1 , 2 < 4 = a 6 b ! 7",
        parse_lists recover_lists "1 , 2 ; 3 . 5 ; 6 , ; # 8 ,",
        parse_pairs recover_pairs "a : [ 1 : x y ] , b : [ : ]",
        parse_sum recover_sum "1 + 2 * - 3 - 4",
        parse_spans recover_spans "( a 1 )",
        parse_marked recover_marked "@ x @ y 1 a ;",
        parse_early recover_early "* 3 a b !",
    }
}
