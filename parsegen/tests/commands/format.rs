//! `parsegen fmt`: the layout that it gives, what it keeps, and what it refuses.

use std::fs;

use parsegen::reading::spec::{self, Options};
use parsegen::reading::syntax::{self, Kind};
use parsegen::tools::format::format;
use shiftwork_common::{Diagnostics, Source};

use super::Folder;

const UNTIDY: &str = "/* é */ %token A  B\n%%\ns:A{ f('é') }|s B{\n\tg();\n\t}";
const TIDY: &str =
    "/* é */\n%token A B\n\n%%\n\ns\n    : A  { f('é') }\n    | s B {\n\tg();\n\t}\n    ;\n";

fn formatted_bytes(bytes: &[u8]) -> Vec<u8> {
    let (source, mut diagnostics) = (Source::new("g.y", bytes), Diagnostics::default());
    let result = format(&source, Options::default(), &mut diagnostics);
    result.unwrap_or_else(|| panic!("{}\n{}", source.text(), diagnostics.render()))
}

fn formatted(text: &str) -> String {
    String::from_utf8(formatted_bytes(text.as_bytes())).unwrap()
}

#[track_caller]
fn assert_rules(untidy: &str, tidy: &str) {
    assert_eq!(formatted(&format!("%%\n{untidy}")), format!("%%\n\n{tidy}"));
}

#[test]
fn a_short_rule_takes_one_line_and_others_one_for_each_alternative() {
    assert_rules(
        "a\n:\nb\n|\nc b : A  B{x} c:A c{y}|B|;;|a b c %prec A{z}d:;",
        "a: b | c ;\nb: A B {x} ;\n\nc\n    : A c            {y}\n    | B\n    |\n    | a b c %prec A  {z}\n    ;\n\nd: ;\n",
    );
}

#[test]
fn the_first_line_of_a_long_action_goes_where_it_suits_the_others() {
    assert_rules("a:b;b:B{\n  f()\n}c:;", "a: b ;\n\nb: B {\n  f()\n} ;\n\nc: ;\n");
    assert_rules(
        "a:A\n{\n\t\tf();\n\t}|B\n{\n      g()\n    }|\nC         { h();\n            i(); }",
        "a\n    : A\n\t{\n\t\tf();\n\t}\n    | B {\n      g()\n    }\n    | C   { h();\n            i(); }\n    ;\n",
    );
}

#[test]
fn no_bar_stands_to_the_right_of_the_end_of_a_hanging_action() {
    assert_rules(
        "a:\nA {\n  f();\n} |\nB C {g()} |\n%empty {\n  h();\n}",
        "a\n: A {\n  f();\n}\n| B C  {g()}\n| %empty {\n  h();\n}\n;\n",
    );
    assert_rules("a: A {\n    f();\n  }|B", "a\n  : A {\n    f();\n  }\n  | B\n  ;\n");
}

#[test]
fn notation_keeps_the_blanks_that_have_a_meaning() {
    assert_rules(
        "%inline\na( X,Y ) [n]: f( X , Y|B ) f ( X ) X* [m] <t> ( A|B )? <t> { } A;",
        "%inline a(X, Y)[n]: f(X, Y | B) f (X) X*[m] <t>(A | B)? <t>{ } A ;\n",
    );
}

#[test]
fn a_comment_stays_with_what_it_is_about() {
    assert_rules(
        "// a\na: // of a\n  /* empty */\n| A | // after A\n // before B\n B ; // after B\n",
        "// a\na\n    : // of a\n    /* empty */\n    | A // after A\n    // before B\n    | B // after B\n    ;\n",
    );
    assert_rules("a: // of a\n A A | B", "a // of a\n    : A A\n    | B\n    ;\n");
    assert_rules("a:\n/* none */\n|A {x}", "a\n    : /* none */\n    | A  {x}\n    ;\n");
}

#[test]
fn declarations_keep_their_lines_and_line_up_aliases_and_comments() {
    assert_eq!(
        formatted(
            "%token A,  B\n\t\tC\n\n\n%token PLUS \"+\" // x\n%token IF 9 \"if\"// y\n%union\n{\n}%%s:"
        ),
        "%token A B\n    C\n\n%token PLUS \"+\"    // x\n%token IF   9 \"if\" // y\n%union {\n}\n\n%%\n\ns: ;\n"
    );
}

#[test]
fn long_lines_are_broken() {
    let names: Vec<String> = (0..60).map(|number| format!("T{number}")).collect();
    let names = names.join(" ");
    let tidy = formatted(&format!("%token {names}\n%%\ns: {names} {{ {} }}", "x".repeat(80)));
    assert_eq!(tidy.lines().filter(|line| (90..=100).contains(&line.len())).count(), 5, "{tidy}");
    assert!(tidy.lines().all(|line| line.len() <= 100), "{tidy}");
}

#[test]
fn the_encoding_and_the_line_ends_stay() {
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.chars().map(|latin| latin as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
    ];
    for encode in encodings {
        for newline in ["\n", "\r\n", "\r"] {
            let saved = |text: &str| encode(&text.replace('\n', newline));
            assert_eq!(formatted_bytes(&saved(UNTIDY)), saved(TIDY));
        }
    }
}

/// The rules of a grammar with their actions, and then its comments.
fn meaning(text: &str) -> Vec<String> {
    let (source, mut diagnostics) = (Source::new("g.y", text), Diagnostics::default());
    let reading = spec::read_despite_errors(&source, Options::default(), &mut diagnostics);
    assert!(reading.is_sound, "{text}\n{}", diagnostics.render());
    let spec = &reading.spec;
    let action = |rule| spec.rule(rule).action.as_ref().map(|action| action.code.text());
    let length = |rule| spec.grammar.right(rule).len();
    let rules = spec.grammar.rules().map(|rule| format!("{} {:?}", length(rule), action(rule)));
    let comments = reading.syntaxes[0].tree.root().tokens().filter(|it| it.kind() == Kind::Comment);
    rules.chain(comments.map(|comment| comment.text().to_owned())).collect()
}

#[test]
fn any_blanks_and_comments_between_the_tokens_give_a_stable_layout_of_the_same_grammar() {
    let notation = "%token A B\n%%\ns: (A | B {\n  x\n})*[l] f(A, B?) {\n y } | ;\n\
                    f(X, Y): X {\n    z\n    } Y %prec A | g\n%inline g: A | B";
    let fillers = [
        " ",
        "\n",
        "\n\n\t",
        " /* a */ ",
        " // b\n",
        "\n/* c */\n",
        " /* d\n e */ ",
        "\n\n// f\n\n",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..300 {
        let text = [include_str!("../grammars/every_directive.y"), notation][(round % 10).min(1)];
        let tree =
            syntax::parse(&Source::new("g.y", text), None, 9, &mut Diagnostics::default()).tree;
        let (mut scrambled, odds) = (String::new(), random.usize(1..12));
        for token in tree.root().tokens() {
            let is_bound = matches!(token.kind(), Kind::Repetition(_) | Kind::Open | Kind::Space);
            while !is_bound && random.usize(..=odds) == 0 {
                scrambled += fillers[random.usize(..fillers.len())];
            }
            scrambled += token.text();
        }
        let tidy = formatted(&scrambled);
        assert_eq!(formatted(&tidy), tidy);
        assert_eq!(meaning(&tidy), meaning(&scrambled));
    }
}

#[test]
fn check_lists_the_untidy_files_and_changes_none() {
    let folder = Folder::with(&[("a.y", UNTIDY), ("b.y", TIDY)]);
    assert_eq!(folder.run(&["fmt", "--check", "a.y", "b.y"], ""), (1, "a.y\n".into(), "".into()));
    assert_eq!(folder.read("a.y"), UNTIDY);
    assert_eq!(folder.run(&["fmt", "--check", "b.y"], "").0, 0);
}

#[test]
fn a_file_with_errors_is_left_alone_and_the_others_are_formatted() {
    for (broken, message) in [("%%\ns : { ;", "never closed"), ("%%\ns : t;", "`t`")] {
        let folder = Folder::with(&[("a.y", broken), ("b.y", UNTIDY)]);
        let (status, _, errors) = folder.run(&["fmt", "a.y", "b.y"], "");
        assert!(status == 1 && errors.contains(message) && errors.contains("a.y:2"), "{errors}");
        assert_eq!((&*folder.read("a.y"), &*folder.read("b.y")), (broken, TIDY));
        assert_eq!(folder.file_count(), 2);
    }
}

#[test]
fn a_file_is_replaced_only_if_it_changes() {
    let folder = Folder::with(&[("a.y", UNTIDY), ("b.y", TIDY)]);
    let path = |name| folder.0.path().join(name);
    let date = || fs::metadata(path("b.y")).unwrap().modified().unwrap();
    let before = date();
    // A second name for the old file shows that it was replaced, and not written over.
    fs::hard_link(path("a.y"), path("old.y")).unwrap();
    assert_eq!(folder.run(&["fmt", "a.y", "b.y"], "").0, 0);
    assert_eq!((&*folder.read("a.y"), &*folder.read("old.y"), date()), (TIDY, UNTIDY, before));
    assert_eq!(folder.run(&["fmt", "-"], UNTIDY), (0, TIDY.into(), "".into()));
}

#[test]
fn an_included_file_is_judged_as_part_of_its_grammar() {
    let folder = Folder::with(&[
        ("main.y", "%include  \"tokens.y\" %include \"rules.y\" %glr-parser %generics{T}"),
        ("tokens.y", "%token  A %soft  A %placeholder{ \"\" }A"),
        ("rules.y", "%%\ns:A %dprec 1 %as\n One"),
    ]);
    assert_eq!(
        folder.run(&["fmt", "rules.y", "tokens.y", "main.y"], ""),
        (0, "".into(), "".into())
    );
    assert_eq!(
        folder.read("main.y"),
        "%include \"tokens.y\"\n%include \"rules.y\"\n%glr-parser\n%generics {T}\n"
    );
    assert_eq!(folder.read("tokens.y"), "%token A\n%soft A\n%placeholder { \"\" } A\n");
    assert_eq!(folder.read("rules.y"), "%%\n\ns: A %dprec 1 %as One ;\n");
}
