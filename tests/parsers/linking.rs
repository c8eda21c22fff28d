//! How a grammar and a scanner spec meet, and what the Rust back end says of a grammar.

use parsegen::Method;
use parsegen::output::rust;
use parsegen::tables::Layout;
use shiftwork_common::{Diagnostics, Severity};
use shiftwork_runtime::__private::{RunOptions, parse_and_record};
use shiftwork_tests::{expect_one, generate, try_parser};

use crate::support::{interpreter, parse, try_interpreter};

#[test]
fn without_a_scanner_tokens_match_their_names_and_literals() {
    let parser =
        interpreter("%token NUMBER LE \"<=\"\n%%\ns: \"if\" NUMBER LE NUMBER '\\n' | s LE ;", None);
    assert_eq!(
        parse(&parser, "if NUMBER<=\tNUMBER \n  LE").tree,
        "s[s[if NUMBER <= NUMBER \n] LE]"
    );
}

#[test]
fn literals_that_the_scanner_does_not_return_get_rules_ahead_of_its_own() {
    let grammar = "%token NAME KW_DO \"do\"\n%%\ns: \"while\" NAME KW_DO '+' \"++\" ;";
    let parser = interpreter(grammar, Some("%%\n[a-z]+ NAME\n& '+'\n\" \" ;\n"));
    assert_eq!(parse(&parser, "while whiles do & ++").errors.len(), 0);
    assert_eq!(parse(&parser, "while whiles do + ++").errors[0].span().start, 16);
}

#[test]
fn specs_with_c_actions_run() {
    let scanner = "%{\n#include \"list.tab.h\"\nextern int yylval;\n%}\n%%\n[ \\t\\n] ;\n\"(\" return yytext[0];\n\")\" return yytext[0];\n\",\" return yytext[0];\n[0-9]+ { yylval = atoi(yytext); return NUMBER; }\n%%\n";
    let grammar = "%token NUMBER\n%%\nlist: '(' items ')' { puts(\"list\"); } | '(' ')' { puts(\"}\"); }\nitems: item ',' items | item ;\nitem: NUMBER { printf(\"%d\\n\", $1); } | list ;\n%%\n";
    let (parser, diagnostics) =
        try_interpreter(grammar, Some(scanner), Method::Lr1, Layout::Textbook);
    assert_eq!(diagnostics.render(), "");
    assert_eq!(
        parse(&parser.unwrap(), "(1, ())").tree,
        "list[( items[item[1] , items[item[list[( )]]]] )]"
    );
}

#[test]
fn a_scanner_may_return_tokens_by_their_names_in_c() {
    let grammar = |settings: &str| format!("{settings}\n%token NUMBER\n%%\ns: NUMBER ;");
    let (tokens, all) = ("%define api.token.prefix {T_}", "%define api.prefix {gram_}");
    for (settings, [number, end, error, undefined]) in [
        (tokens, ["T_NUMBER", "T_YYEOF", "T_YYerror", "T_YYUNDEF"]),
        (tokens, ["yy::parser::token::T_NUMBER", "make_YYEOF()", "make_YYerror()", "YYUNDEF"]),
        (all, ["NUMBER", "GRAM_EOF", "GRAM_error", "GRAM_UNDEF"]),
        (&format!("{tokens} {all}"), ["T_NUMBER", "T_YYEOF", "T_GRAM_error", "T_GRAM_UNDEF"]),
    ] {
        let scanner = format!(
            "%%\n1 return {number};\nz return {end};\ne return {error};\nu return {undefined};\n"
        );
        let (parser, diagnostics) =
            try_interpreter(&grammar(settings), Some(&scanner), Method::Lr1, Layout::Textbook);
        assert_eq!(diagnostics.render(), "", "{scanner}");
        let errors =
            ["1", "1z1", "1e", "1u"].map(|it| parse(parser.as_ref().unwrap(), it).errors.len());
        assert_eq!(errors, [0, 0, 1, 1], "{scanner}");
    }
    let scanner = Some("%%\n1 return T_NUMBER;\n2 return T_NUMBR;\n");
    let diagnostics = try_interpreter(&grammar(tokens), scanner, Method::Lr1, Layout::Textbook).1;
    expect_one(&diagnostics, Severity::Error, "NUMBR", "did you mean `NUMBER`?");
}

#[test]
fn tokens_on_which_the_two_disagree_are_pointed_out() {
    let grammar = "%token NUMBER \"number\" NAME\n%%\ns: NUMBER NAME '+' ;";
    for (rules, severity, place, words) in [
        ("1 NUMBR\n2 NUMBER\na NAME\n", Severity::Error, "NUMBR", "did you mean `NUMBER`?"),
        ("1 NUMBER\na NAME\nb STRING\n", Severity::Error, "STRING", "%token STRING"),
        ("a NAME\n", Severity::Warning, "NUMBER", "never returns it"),
        ("1 NUMBER\na NAME\n- '-'\n", Severity::Warning, "'-'", "the grammar does not have"),
        ("\"+\" NUMBER\na NAME\n", Severity::Warning, "\"+\"", "hidden by the grammar's '+'"),
        (
            "1 NUMBER\na { if (x) return NAME; }\nb { return f(); }\n",
            Severity::Warning,
            "return",
            "depend on code",
        ),
    ] {
        let (_, diagnostics) =
            try_interpreter(grammar, Some(&format!("%%\n{rules}")), Method::Lr1, Layout::Textbook);
        expect_one(&diagnostics, severity, place, words);
    }
}

#[test]
fn what_rust_output_cannot_give_is_refused_where_it_stands() {
    for (grammar, place, words) in [
        ("%{\n#include <stdio.h>\n%}\n%%\ns: 'x' ;", "#", "--tree"),
        ("%union { int i; }\n%%\ns: 'x' ;", "%union", "a tag is a type"),
        ("%%\ns: 'x' %?{ true } ;", "{ true }", "write `%glr-parser`"),
        ("%glr-parser\n%type <u8> t\n%%\ns: t %?{ $1 > 0 } ; t: { 1 } ;", "$1", "cannot read"),
        ("%language \"c++\"\n%%\ns: 'x' ;", "%language", "another language"),
        ("%parse-param {int *sum}\n%%\ns: 'x' ;", "int *sum", "{name: Type}"),
        ("%type <u8> s\n%%\ns: '(' s ')' | 'x' { 1 } ;", "'(' s ')'", "such as `{ $2 }`"),
        ("%type <u8> s\n%%\ns: t { $1 } ;\nt: 'x' ;", "$1", "%type <…> t"),
        ("%%\ns: 'x' { f($0) } ;", "$0", "below its rule"),
        ("%%\ns: 'x' { YYACCEPT; } ;", "YYACCEPT", "do not have"),
        ("%initial-action { f(); }\n%%\ns: 'x' ;", "{ f", "before calling `parse`"),
        ("%parse-param {mut n: u8}\n%%\ns: 'x' ;", "mut n", "`n: &mut …`"),
        ("%parse-param {a: u8, (b, c): (u8, u8)}\n%%\ns: 'x' ;", "(b, c)", "cannot be a pattern"),
        ("%parse-param {std::string s}\n%%\ns: 'x' ;", "std", "not a Rust parameter"),
        ("%type <u8> s\n%%\ns: 'x' { $$ += 1; } ;", "$$", "read before it has a value"),
        ("%type <u8> s\n%%\ns: 'x' { if f() { return; } 1 } ;", "return", "Ok(value)"),
        ("%%\ns: 'x' { int n = 1; } ;", "int n", "this code is C"),
        ("%%\ns: 'x' { f(); char *p = g(); } ;", "char *", "this code is C"),
        ("%%\ns: 'x' { $1->next = 0; } ;", "->", "this code is C"),
        ("%%\ns: 'x' { count++; } ;", "++", "this code is C"),
        ("%%\ns: 'x' { if (a) f(); } ;", "if (", "this code is C"),
    ] {
        let diagnostics = generate(grammar, None, Default::default()).unwrap_err();
        let text = diagnostics.render();
        assert!(
            diagnostics[0].location().text().starts_with(place) && text.contains(words),
            "{text}"
        );
    }
}

#[test]
fn code_that_rust_output_leaves_out_gets_a_warning() {
    for (declarations, action, place, words) in [
        ("%destructor { f($$); } s t", "1", "{ f($$); }", "implement `Drop`"),
        ("%printer { f($$); } <*>", "1", "{ f($$); }", "ignores this `%printer`"),
        ("%define api.location.type {Place}", "1", "{Place}", "always a `Span`"),
        ("%define api.value.type u8", "1", "u8", "`{u8}`"),
        ("%parse-param {n: u8} %lex-param {n: i8} {n : u8}", "1", "n: i8", "declared again"),
        ("%token <&[u8]> 'x'", "1", "&[u8]", "`&'input str` here"),
        ("", "1 } %dprec 7 | 'y' { 2", "7", "write `%glr-parser`"),
        ("", "1 } %merge <pick> | 'y' { 2", "pick", "write `%glr-parser`"),
        ("", "$<i8>1", "i8", "the value is a `u8`"),
        ("", "$$ = $1; $$ * 2", "$$ * 2", "not used"),
    ] {
        let grammar =
            format!("%type <u8> s t\n{declarations}\n%%\ns: t {{ {action} }} ;\nt: 'x' {{ 1 }} ;");
        let mut diagnostics = Diagnostics::default();
        let parser = try_parser(&grammar, None, Default::default(), &mut diagnostics).unwrap();
        assert!(rust::generate(&parser, Default::default(), &mut diagnostics).is_some());
        expect_one(&diagnostics, Severity::Warning, place, words);
    }
}

#[test]
fn a_yyerror_of_either_spec_is_called_by_the_actions_of_both() {
    const OWN: &str = "%{\nfn yyerror(_: &str, _: u8) {}\n%}\n";
    for (in_grammar, in_scanner) in [(OWN, ""), ("", OWN)] {
        let grammar = format!("{in_grammar}%%\ns: 'x' {{ yyerror(\"grammar\", 1); }} ;");
        let scanner = format!("{in_scanner}%%\n. {{ yyerror(\"scanner\", 2); return 'x'; }}\n");
        let code = generate(&grammar, Some(&scanner), Default::default()).unwrap();
        assert!(code.contains(r#"yyerror("grammar", 1)"#));
        assert!(code.contains(r#"yyerror("scanner", 2)"#));
    }
}

#[test]
fn a_directive_in_the_wrong_spec_is_told_where_it_belongs() {
    let found = diagnostics("%%\ns: 'x' ;", "%soft REGEX\n%%\n<*>x return 'x';\n").render();
    assert!(found.contains("soft tokens are declared in the grammar"), "{found}");
    let found = diagnostics("%indent A B C\n%%\ns: 'x' ;", "%%\nx return 'x';\n").render();
    assert!(found.contains("belongs in the scanner's `.l` file"), "{found}");
}

const RAW: &str = "%x RAW\n%%\n[a-z]+ WORD\n\" \" ;\n<RAW>[^\\]]+ TEXT\n<RAW>\"]\" ']'\n";

fn diagnostics(grammar: &str, scanner: &str) -> Diagnostics {
    try_interpreter(grammar, Some(scanner), Method::Lr1, Layout::Textbook).1
}

#[test]
fn an_action_sets_the_start_condition_before_the_next_token_is_read() {
    for rules in [
        "s: '[' { BEGIN(RAW); } TEXT ']' { BEGIN(INITIAL); } WORD ;",
        "s: '[' { puts(\"in\"); BEGIN RAW; } TEXT ']' { BEGIN 0; } WORD ;",
        "s: open TEXT close WORD ;\nopen: '[' { yy_push_state(RAW); } ;\nclose: ']' { yy_pop_state(); } ;",
        "s: open TEXT close WORD ;\nopen: bracket ;\nclose: ']' { BEGIN(INITIAL); } ;\n%inline bracket;\nbracket: '[' { BEGIN(RAW); } ;",
    ] {
        let grammar = format!("%token WORD TEXT\n%%\n{rules}");
        assert_eq!(diagnostics(&grammar, RAW).render(), "");
        let parsed = parse(&interpreter(&grammar, Some(RAW)), "[a b?] c");
        assert!(parsed.errors.is_empty() && parsed.tree.contains("a b?"), "{rules}\n{parsed:?}");
    }
}

#[test]
fn a_trace_has_the_states_of_the_same_grammar_without_statements() {
    let states = |statement: &str| {
        let grammar = format!("%%\ns: t {{ {statement} }} t 'c' ;\nt: 'a' | 'a' 'b' ;");
        interpreter(&grammar, Some("%s OTHER\n%%\n")).with(0, |scanning, program| {
            let options = RunOptions { trace: true, ..RunOptions::default() };
            let history = parse_and_record("abac", scanning, program, &options).1;
            format!("{:?}", history.steps(program))
        })
    };
    assert_eq!(states("BEGIN(OTHER);"), states(""));
}

#[test]
fn a_statement_that_is_not_plain_gets_a_warning() {
    let grammar = "%token WORD TEXT\n%%\ns: '[' { if raw { BEGIN(RAW); } } TEXT ']' WORD ;";
    expect_one(&diagnostics(grammar, RAW), Severity::Warning, "BEGIN", "depend on code");
}

#[test]
fn a_literal_that_one_condition_returns_gets_a_rule_where_its_text_is_an_error() {
    let grammar = "%token TEXT\n%%\ns: '\"' { BEGIN(IN); } TEXT '\"' { BEGIN(INITIAL); } ;";
    let scanner = "%x IN\n%%\n<IN>[^\"]+ TEXT\n<IN>\\\" '\"'\n";
    assert_eq!(parse(&interpreter(grammar, Some(scanner)), "\"a\"").errors.len(), 0);
    let catching = format!("{scanner}. ;\n");
    expect_one(&diagnostics(grammar, &catching), Severity::Warning, "'\"'", "<INITIAL,IN>");
}

#[test]
fn a_keyword_of_one_condition_stays_a_name_in_the_others() {
    let grammar = "%token NAME\n%%\ns: NAME '{' \"get\" ;";
    let scanner = "%s IN\n%%\n\"{\" { BEGIN(IN); return '{'; }\n<IN>get \"get\"\n[a-z]+ NAME\n";
    assert_eq!(diagnostics(grammar, scanner).render(), "");
    assert_eq!(parse(&interpreter(grammar, Some(scanner)), "get{get").errors.len(), 0);
}
