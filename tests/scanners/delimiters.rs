//! Delimiters that nest and are remembered: what they match, their limits, and their mistakes.

use shiftwork_common::{Diagnostics, Severity, Source};
use shiftwork_random::seeds;
use shiftwork_tests::{expect_one, scan, scanner, show, try_scanner};

const LONG: &str = r#"%x LONG "long string"
%%
"["(?<level>=*)"["      { yy_push_state(LONG); yymore(); }
<LONG>"]"(?P=level)"]"  { yy_pop_state(); return STRING; }
<LONG>[^\]]+|"]"        yymore();
.|\n                    ;
"#;

const NESTED: &str =
    "%x IN \"comment\"\n%%\n<*>\"(\" yy_push_state(IN);\n<IN>\")\" yy_pop_state();\nx X\n";

/// The long strings of `input`, by the definition in Lua's manual.
fn long_strings(mut input: &str) -> Vec<String> {
    let mut found = Vec::new();
    while let Some(start) = input.find('[') {
        let (rest, after) = (&input[start..], input[start + 1..].trim_start_matches('='));
        let Some(body) = after.strip_prefix('[') else {
            input = &rest[1..];
            continue;
        };
        let opener = &rest[..rest.len() - body.len()];
        let Some((inside, later)) = body.split_once(&opener.replace('[', "]")) else {
            found.push(format!("$error:{opener}"));
            break;
        };
        found.push(format!("STRING:{}", &rest[..2 * opener.len() + inside.len()]));
        input = later;
    }
    found
}

#[test]
fn long_brackets_follow_their_definition() {
    let built = scanner(LONG);
    for mut random in seeds(3000) {
        let input: String = (0..random.usize(..24))
            .map(|_| ["[", "]", "[", "]", "=", "é"][random.usize(..6)])
            .collect();
        assert_eq!(show(&scan(&built, &input)), long_strings(&input).join(" "), "{input}");
    }
}

#[test]
fn what_comes_before_a_group_is_as_long_as_can_be_and_then_the_group() {
    for (opener, input, remembered) in [
        ("<a*(?<n>[ab]*)b*>", "<aabab>", "bab"),
        ("<a*(?<n>a+)b*>", "<aaab>", "a"),
        ("<(?<n>a*)[ab]*>", "<ba>", ""),
        ("(?<n>é|éé)>*", "éé>", "éé"),
        ("<(?<n>a+)/[ab]*!", "<aa", "aa"),
    ] {
        let spec = format!(
            "%x IN \"it\"\n%%\n{} yy_push_state(IN);\n<IN>!(?P=n)! {{ yy_pop_state(); return END; }}\n",
            opener.replacen('<', "\\<", usize::from(opener.starts_with('<')))
        );
        let tokens = scan(&scanner(&spec), format!("{input}!{remembered}!"));
        assert_eq!(show(&tokens), format!("END:!{remembered}!"), "{opener}");
    }
}

#[test]
fn a_repeat_is_tried_first_even_among_skipped_blanks_and_the_longest_repeat_wins() {
    let built = scanner(
        "%x IN \"it\"\n%%\n(?<q>[ab]) yy_push_state(IN);\n<IN>{\n[a-z]+ WORD\n\" \" ;\n(?P=q) ONE\n\
         (?P=q)x TWO\n(?P=q)/xy AHEAD\n\" !\"(?P=q)$ { yy_pop_state(); return END; }\n}\n",
    );
    assert_eq!(
        show(&scan(&built, "aab ax axy   !a")),
        "ONE:a WORD:b TWO:ax AHEAD:a WORD:xy END: !a"
    );
}

#[test]
fn a_repeat_sees_the_innermost_text_of_its_name() {
    let built = scanner(
        "%s IN \"it\"\n%%\n\\((?<p>[a-z]) yy_push_state(IN);\n\\[(?<q>[a-z]) yy_push_state(IN);\n\
         \\) yy_pop_state();\n(?P=p) P\n(?P=q) Q\n[a-z] OTHER\n",
    );
    assert_eq!(show(&scan(&built, "(a[b(cabc)abc))a")), "OTHER:a Q:b P:c P:a Q:b OTHER:c OTHER:a");
}

#[test]
fn an_end_rule_that_names_the_condition_takes_the_place_of_the_error() {
    assert_eq!(
        show(&scan(&scanner(&format!("{NESTED}<<EOF>> LAST\n")), "x(")),
        "X:x $error:( LAST:"
    );
    assert_eq!(show(&scan(&scanner(&format!("{NESTED}<IN><<EOF>> LAST\n")), "x(")), "X:x LAST:");
}

#[test]
fn input_past_a_limit_is_one_error_at_the_opener() {
    let nested = |depth: usize| format!("{}{}x", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(show(&scan(&scanner(NESTED), nested(1000))), "X:x");
    assert_eq!(show(&scan(&scanner(NESTED), nested(1001))), "$error:(");
    assert_eq!(show(&scan(&scanner(NESTED), nested(100_000))), "$error:(");
    let kinds = |level: usize| {
        let input = format!("[{0}[ ]{0}]", "=".repeat(level));
        scan(&scanner(LONG), input).into_iter().map(|piece| piece.0).collect::<Vec<_>>()
    };
    assert_eq!([kinds(1024), kinds(1025)], [["STRING"], ["$error"]]);
}

#[test]
fn a_mistake_gets_one_message_that_says_what_to_write() {
    for (rules, place, words) in [
        ("(?<a>x)(?<b>y) yy_push_state(IN);", "b", "only one text"),
        ("(x(?<a>y)) yy_push_state(IN);", "a", "every match"),
        ("x|(?<a>y) yy_push_state(IN);", "a", "every match"),
        ("(?<a>y)|x yy_push_state(IN);", "a", "every match"),
        ("(?<a>y)z|x yy_push_state(IN);", "a", "every match"),
        ("x(?<a>y)* yy_push_state(IN);", "a", "every match"),
        ("x(?<a>y){2} yy_push_state(IN);", "a", "every match"),
        ("x(?<a>y){0} yy_push_state(IN);", "a", "every match"),
        ("x/(?<a>y) yy_push_state(IN);", "a", "every match"),
        ("(?<>y) yy_push_state(IN);", "(?<", "expected a name"),
        ("(?<a>y) BEGIN(INITIAL);", "a", "opens no delimiter"),
        ("(?<level>y) yy_push_state(IN);\n<IN>(?P=levle) A", "levle", "did you mean `level`"),
    ] {
        let diagnostics = try_scanner(format!("%x IN \"it\"\n%%\n{rules}\n")).1;
        expect_one(&diagnostics, Severity::Error, place, words);
    }
    expect_one(&try_scanner("%x \"it\"\n%%\nx X\n").1, Severity::Error, "\"it\"", "after the name");
    let returns = try_scanner("%x IN \"it\"\n%%\nx { yy_unclosed(); return X; }\n").1;
    expect_one(&returns, Severity::Warning, "return X", "never runs");
    let begins = try_scanner("%x IN \"it\"\n%%\nx BEGIN(IN);\n").1;
    expect_one(&begins, Severity::Warning, "it", "yy_push_state(IN);");
}

#[test]
fn c_output_refuses_delimiters() {
    use lexgen::automata::scanner::{Options, build};
    let diagnostics = &mut Diagnostics::default();
    let spec = lexgen::reading::spec::read(&Source::new("spec.l", LONG), diagnostics).unwrap();
    let options = Options { for_c: true, ..Options::default() };
    assert!(build(spec, Default::default(), options, diagnostics).is_none());
    expect_one(diagnostics, Severity::Error, "long string", "generate Rust");
}
