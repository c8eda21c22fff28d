//! What syntax errors say: the cure that they name, where they point, and a grammar's own messages.

use parsegen::Method;
use parsegen::tables::Layout;
use parsegen::tools::run::Interpreter;
use shiftwork_runtime::{Edit, Error, Report};

use crate::support::{interpreter, parse, try_interpreter};

const SCANNER: &str = r#"%%
[ \n]+ ;
"/*"([^*]|"*"+[^*/])*"*"+"/" ;
"while" KW_WHILE
[a-z]+ T_NAME
[0-9]+ NUMBER
\"([^"\\\n]|\\[n"])*\" STRING
"#;
const RULES: &str = r#"%token T_NAME NUMBER "a number" STRING KW_WHILE
%left "==" "~=" '<'
%left '+' '-' '/' '*'
%%
block: stmt* ;
stmt: "function" T_NAME block "end" | "if" expr "then" block ("else" block)? "end"
    | KW_WHILE expr "do" block "end" | "do" block "end" | "repeat" block "until" expr
    | "return" expr | "local" T_NAME | T_NAME '=' expr | call ;
expr: expr "==" expr | expr "~=" expr | expr '<' expr | expr '+' expr | expr '-' expr
    | expr '*' expr | expr '/' expr | term ;
term: T_NAME | NUMBER | STRING | call | '[' separated(expr, ',') ']' ;
call: T_NAME '(' separated(expr, ',') ')' ;
"#;

fn language() -> Interpreter {
    interpreter(RULES, Some(SCANNER))
}

fn only_error(parser: &Interpreter, input: &str) -> Error {
    let mut errors = parse(parser, input).errors;
    assert_eq!(errors.len(), 1, "{input}\n{errors:?}");
    errors.remove(0)
}

fn mended(input: &str, error: &Error) -> String {
    let mut text = input.to_owned();
    error.message().fixes.iter().rev().for_each(|it| text.replace_range(it.span.range(), &it.text));
    text
}

#[test]
fn a_message_names_the_cure_and_its_fix_gives_what_was_meant() {
    let glr = interpreter(
        &format!("%glr-parser\n{}", RULES.replace("%left '+' '-' '/' '*'", "")),
        Some(SCANNER),
    );
    for parser in [language(), glr] {
        for (input, message, meant) in [
            ("retrun x", r#"unexpected name "retrun"; did you mean "return"?"#, "return x"),
            (
                "whlie x do end",
                r#"unexpected name "whlie"; did you mean "while"?"#,
                "while x do end",
            ),
            ("if x = 1 then end", r#"unexpected '='; did you mean "=="?"#, "if x == 1 then end"),
            ("if x < 1 f(x) end", r#"missing "then""#, "if x < 1 then f(x) end"),
            ("x = f(a, 1 + 2", "missing ')'", "x = f(a, 1 + 2)"),
            ("x = [1, 2) y = 1", "unexpected ')'; did you mean ']'?", "x = [1, 2] y = 1"),
            ("f(\"abc)\nx = 1", "unfinished string: missing the closing '\"'", "f(\"abc\")\nx = 1"),
        ] {
            let error = only_error(&parser, input);
            assert_eq!((&*error.to_string(), &*mended(input, &error)), (message, meant));
        }
    }
}

#[test]
fn a_replaced_token_is_a_deletion_and_an_insertion() {
    let parser = language();
    let error = only_error(&parser, "x = 1 retrun x");
    let [Edit::Delete { token: deleted, span, .. }, Edit::Insert { token, .. }] = error.repair()
    else {
        panic!("{:?}", error.repair())
    };
    assert_eq!((&**deleted, span.range(), &**token), ("T_NAME", 6..12, "\"return\""));
    assert!(error.span() == *span && error.expected().any(|it| it == "KW_WHILE"));
}

#[test]
fn the_tokens_around_an_error_decide_between_equally_short_repairs() {
    let parser = language();
    for (usual, missing) in [("f(a, b)\n", "missing ','"), ("f(a + b)\n", "missing '+'")] {
        let input = format!("{}f(a b)\n{0}", usual.repeat(20));
        assert_eq!(only_error(&parser, &input).to_string(), missing);
    }
}

#[test]
fn indentation_shows_which_block_has_lost_its_end_however_far_back() {
    let parser = language();
    for opener in ["if a then", "while a do", "do"] {
        for length in [0, 1, 1000] {
            let rest = "function g\n  z = w\nend\n".repeat(length);
            let input =
                format!("function f\n  do\n  end\n  {opener}\n    x = y\n  z = 1\nend\n{rest}");
            let error = only_error(&parser, &input);
            assert_eq!(error.to_string(), r#"missing "end""#);
            assert_eq!(error.unclosed().map(|it| it.start), Some(24), "{opener} {length}");
            if length < 1000 {
                assert!(mended(&input, &error).contains("    x = y\n  end\n  z = 1"));
            }
        }
    }
}

#[test]
fn indentation_shows_which_closer_is_one_too_many() {
    for length in [1, 300] {
        let rest = "  x = y\n".repeat(length);
        let input = format!("function f\n  do\n    x = y\n  end\n  end\n{rest}end\n");
        assert_eq!(only_error(&language(), &input).span().range(), 34..37);
    }
}

#[test]
fn an_opener_that_is_closed_is_not_called_open() {
    let parser = language();
    assert_eq!(only_error(&parser, "f(a b)").unclosed(), None);
    assert_eq!(only_error(&parser, "do x = [a b(c)] end").unclosed(), None);
    assert_eq!(only_error(&parser, "repeat x = 1").unclosed().map(|it| it.start), Some(0));
}

#[test]
fn an_unfinished_string_or_comment_is_one_error_at_its_start() {
    let parser = language();
    for (input, start, noun) in [
        ("if x == \"a b then\n  y = 1\nend", 8, "string"),
        ("f(\"a, \"b\", c)\nx = 1", 2, "string"),
        ("do\n  x = a /* b\n  y = 1\nend", 11, "comment"),
    ] {
        let error = only_error(&parser, input);
        assert!(error.to_string().starts_with(&format!("unfinished {noun}")), "{error}");
        assert_eq!(error.span().start, start, "{input}");
        assert_eq!(parse(&parser, input).printed, input);
    }
    // A scanner's rule for the mistake gives a token that no rule of the grammar has.
    let scanner = format!("{SCANNER}\\\"[^\"\\n]* BROKEN\n");
    let lenient = interpreter(&format!("%token BROKEN\n{RULES}"), Some(&scanner));
    assert!(only_error(&lenient, "f(\"a)\nx = 1").to_string().starts_with("unfinished string"));
    let error = only_error(&parser, r#"x = "a\qb""#);
    assert_eq!(error.to_string(), "unexpected character 'q' in this string");
}

#[test]
fn a_string_that_runs_on_to_the_next_quote_is_one_error() {
    let long = SCANNER.replace(r#"[^"\\\n]"#, r#"[^"\\]"#);
    for scanner in [long.clone(), long + ". ;\n"] {
        let parser = interpreter(RULES, Some(&scanner));
        for (line, start) in [("f(\"a)", 2), ("f(\"a, \"b\")", 2), ("f(\"a\", \"b)", 7)] {
            let input = format!("x = \"1\n2\"\n{line}\n{}", "g(\"c\", 1)\n".repeat(5));
            let error = only_error(&parser, &input);
            assert_eq!(error.to_string(), "unfinished string: missing the closing '\"'", "{line}");
            assert_eq!((error.span().start, parse(&parser, &input).printed), (10 + start, input));
        }
        let sound = "f(\"a\nb\" 1)\ng(\"c\nd\")\n";
        assert_eq!(only_error(&parser, sound).to_string(), "missing ','");
    }
}

#[test]
fn tripled_quotes_that_run_on_to_the_next_ones_are_one_error() {
    let scanner = format!("{SCANNER}\\\"{{3}}[^\"]*\\\"{{3}} STRING\n");
    let parser = interpreter(RULES, Some(&scanner));
    let rest = "g(\"\"\"one of\nthese\"\"\")\n".repeat(5);
    let error = only_error(&parser, &format!("f(\"\"\"a\nb)\n{rest}"));
    assert!(
        error.to_string().starts_with("unfinished string") && error.span().start == 2,
        "{error:?}"
    );
    let sound = format!("f(\"\"\"a\nb\"\"\" 1)\n{rest}");
    assert_eq!(only_error(&parser, &sound).to_string(), "missing ','");
}

#[test]
fn a_cheap_repair_that_fails_late_loses_to_a_dear_one() {
    let rules = r#"%token T_NAME NUMBER STRING KW_WHILE
%%
lines: (KW_WHILE sum ':' sum ';')* ;
sum: term | sum '+' term | sum '-' term ;
term: T_NAME | NUMBER | T_NAME '(' separated(sum, ',') ')' ;
"#;
    let parser = interpreter(rules, Some(SCANNER));
    let lines = "while a: b;\n".repeat(5);
    for count in [1, 5, 40] {
        let input = format!("{lines}while a f({}1): b;\n{lines}", "1, ".repeat(count));
        let message = only_error(&parser, &input).to_string();
        assert!(message.contains("'+'") && message.contains("'-'"), "{count}: {message}");
    }
}

#[test]
fn a_keyword_that_is_spelled_right_is_not_taken_for_another() {
    let rules = r#"%token T_NAME NUMBER STRING KW_WHILE
%%
lines: (line ';')* ;
line: "def" T_NAME ':' | "del" T_NAME ;
"#;
    let parser = interpreter(rules, Some(SCANNER));
    assert_eq!(only_error(&parser, "def f;").to_string(), "missing ':'");
}

#[test]
fn an_unfinished_string_swallows_no_closer_however_late_that_would_show() {
    let input = format!("function f\n  if a then x = \"b end\n{}end", "  y = 1\n".repeat(1000));
    assert!(only_error(&language(), &input).to_string().starts_with("unfinished string"));
}

#[test]
fn a_character_that_is_no_token_may_be_meant_for_one_like_it() {
    let parser = interpreter("%%\nlist: '[' separated('1' | list, ',') ']' ;", None);
    for (input, message) in [
        ("[1, [1), 1]", "unexpected character ')'; did you mean ']'?"),
        ("[1, [1]; 1]", "unexpected character ';'; did you mean ','?"),
    ] {
        let error = only_error(&parser, input);
        assert_eq!((&*error.to_string(), &*mended(input, &error)), (message, "[1, [1], 1]"));
    }
}

#[test]
fn a_misspelt_keyword_beats_a_common_insertion() {
    let rules = r#"%token NAME
        %%
        all: stmt* ;
        stmt: call ';' | "if" '(' NAME ')' stmt | "switch" '(' NAME ')' stmt | '{' all '}' ;
        call: NAME '(' NAME ')' ;"#;
    let parser = interpreter(rules, Some("%%\n[ \\n]+ ;\n[a-z]+ NAME\n"));
    for (line, meant) in [("ig (a)\n  f(a);\n", "if"), ("siwtch (a) {\n  f(a);\n}\n", "switch")] {
        let input = format!("{}{line}{0}", "f(a);\n".repeat(30) + "if (a)\n  f(a);\n");
        let message = only_error(&parser, &input).to_string();
        assert!(message.ends_with(&format!("did you mean \"{meant}\"?")), "{message}");
    }
}

#[test]
fn a_keyword_is_proposed_in_the_case_of_its_neighbours() {
    let scanner = "%option caseless\n%%\n\" \" ;\nselect SELECT\nfrom FROM\n[a-z]+ NAME\n";
    let parser =
        interpreter("%token SELECT FROM NAME\n%%\nq: SELECT NAME FROM NAME ;", Some(scanner));
    for (input, meant) in
        [("SELECT a FORM b", "SELECT a FROM b"), ("selct a from b", "select a from b")]
    {
        assert_eq!(mended(input, &only_error(&parser, input)), meant);
    }
}

#[test]
fn a_body_that_is_not_indented_is_not_taken_to_be_empty() {
    let rules = RULES.replace("\"function\" T_NAME", "\"function\" call");
    let parser = interpreter(&rules, Some(SCANNER));
    for header in ["function f(a)", "if f(a) then", "while a do", "do"] {
        let input = format!("{header}\nx = 1\ny = 2");
        assert_eq!(mended(&input, &only_error(&parser, &input)), format!("{input}\nend"));
    }
}

#[test]
fn many_tokens_are_put_into_few_words_but_expected_stays_exact() {
    let parser = language();
    for input in ["x = )", "x = 1 + )"] {
        let error = only_error(&parser, input);
        assert_eq!(error.message().labels[0].text, "expected an expression");
        assert!(error.expected().eq(["T_NAME", "\"a number\"", "STRING", "'['"]));
    }
    let label = |input| only_error(&parser, input).message().labels.remove(0).text;
    assert_eq!(label("if 1 f(x) end"), r#"expected "then" or an operator"#);
    assert_eq!(
        only_error(&parser, "local 12").to_string(),
        r#"unexpected number "12"; expected a name"#
    );
}

#[test]
fn the_end_of_input_is_blamed_after_the_last_token_in_one_snippet() {
    let input = "x = [[\n\n/* done */\n";
    let error = only_error(&language(), input);
    let text = Report::new("in", input).render([&error]);
    assert_eq!((text.matches("┌─").count(), error.span().range()), (1, 6..6), "{text}");
    assert!(text.contains("x = [[]]"), "{text}");
}

#[test]
fn a_grammar_s_message_goes_to_the_errors_that_are_like_its_example() {
    let hints = r#"%describe expr "a formula" %describe T_NAME "a variable"
        %mistake "if x = 1" "compare with ==" "a single = assigns" %mistake "local" "local what?""#;
    for layout in [Layout::Textbook, Layout::Chained(&|_| true)] {
        let parser =
            try_interpreter(&format!("{hints}\n{RULES}"), Some(SCANNER), Method::Lr1, layout)
                .0
                .unwrap();
        let message = |input| only_error(&parser, input).message();
        let alike = message("do if a + 2 = f(b) then end end");
        assert_eq!(
            (&*alike.text, alike.help.as_deref()),
            ("compare with ==", Some("a single = assigns"))
        );
        assert_eq!(message("while a = 1 do end").text, r#"unexpected '='; did you mean "=="?"#);
        assert_eq!(message("local 1").text, "local what?");
        assert_eq!(message("x = )").labels[0].text, "expected a formula");
        assert_eq!(message("function do end end").text, "missing a variable");
    }
}

#[test]
fn an_example_that_is_of_no_use_gets_a_warning() {
    let warnings = |hints: &str| {
        let grammar = format!("{hints}\n{RULES}");
        try_interpreter(&grammar, Some(SCANNER), Method::Lr1, Layout::Textbook).1.render()
    };
    assert!(warnings(r#"%mistake "x = 1" "m""#).contains("this example is not an error"));
    let twins = r#"%mistake "if x = 1" "one" %mistake "if f(y) = 2" "other""#;
    assert!(warnings(twins).contains("two examples cannot be told apart"));
    assert_eq!(warnings(&twins.replace("other", "one")), "");
}

#[test]
fn a_nonterminal_is_named_only_by_words_that_a_reader_would_know() {
    let rules = r#"%token NAME
        %%
        stmt_list: line | compound | stmt_list line | stmt_list compound ;
        line: NAME augmented expr ';' | "pass" ';' | "break" ';' | "print" (expr | type_expr) ';' ;
        compound: ("if" | "while" | "for" | "with") '{' stmt_list '}' ;
        augmented: "+=" | "-=" | "*=" | "/=" | "%=" ;
        expr: '1' | '2' | '3' | '4' | '5' ;
        type_expr: "int" | "bool" | "char" | "float" ;"#;
    let parser = interpreter(rules, None);
    let label = |input| only_error(&parser, input).message().labels.remove(0).text;
    assert_eq!(label("pass; 1"), "expected a statement or end of input");
    assert_eq!(label("NAME"), "expected an operator");
    assert_eq!(label("print"), "expected an expression");
}

#[test]
fn the_scanner_says_what_to_call_a_token() {
    let scanner = "%indent NL IN OUT\n%%\n\\n NL\n\" \" ;\n\".decl\"/[ \\n] DECL\n[a-z]+ NAME\n";
    let rules = "%token NL IN OUT NAME DECL \"relation declaration\"\n%%
        all: DECL NAME NL IN NAME NL OUT ;";
    let parser = interpreter(rules, Some(scanner));
    assert_eq!(only_error(&parser, "a\n b\n").to_string(), r#"missing ".decl""#);
    assert_eq!(only_error(&parser, ".decl a\nb\n").to_string(), "missing an indented block");
}
