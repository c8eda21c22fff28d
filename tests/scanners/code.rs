//! Actions that are code mean what they mean in their language. Valid Rust is compiled and run
//! here, and what cannot be honoured must get a message at the right place.

use std::fmt::Write;
use std::process::Command;

use lexgen::output::rust::{self, Options};
use shiftwork_common::{Diagnostics, Severity};
use shiftwork_tests::compile::{STD, Workshop, run};
use shiftwork_tests::{expect_one, generate, scan, scanner, show, try_scanner};

/// Each action matches `N:ab`, where `N` is its index, and `.c` follows. The results are the tokens,
/// with their text from the colon on, and then the count in `yyextra`. `DOT` becomes `S_DOT` in the
/// start condition `S`.
const ACTIONS: &[(&str, &str)] = &[
    // Comments and strings.
    ("{ /* BEGIN(S); /* REJECT */ yymore(); */ *yyextra += 1; return A; } // ECHO", "A:ab DOT 1"),
    (
        r##"{ *yyextra += "yyless(1); return B".len() + r#"" BEGIN(S) ""#.len(); A }"##,
        "A:ab DOT 31",
    ),
    ("{ *yyextra += 1; return /* B */ A // yyterminate()\n; }", "A:ab DOT 1"),
    ("*yyextra += 1; // return A;", "DOT 1"),
    (r#"{ *yyextra += format!("{yytext:yyleng$}").len() - width(yylloc.range()); }"#, "DOT 0"),
    ("{ *yyextra += stringify!(return A).len() + stringify!(ECHO).len(); }", "DOT 12"),
    // flex's words as the user's own names.
    (
        "{ let s = Names { ECHO: 1, yylval: 2, input: 4 }; *yyextra += s.ECHO + s.yylval + s.input; }",
        "DOT 7",
    ),
    ("{ *yyextra += Names::BEGIN(1) + Names::default().yyless(2) + own::yymore(); }", "DOT 6"),
    (
        "{ let (ECHO, yylineno) = (1, 2); let mut BEGIN = ECHO; BEGIN *= 5; *yyextra += BEGIN + yylineno; }",
        "DOT 7",
    ),
    ("{ let yyless = |n: usize| n + 1; *yyextra += yyless(2); return A; }", "A:ab DOT 3"),
    ("{ { let yymore = || 1; *yyextra += yymore(); } yymore(); }", "DOT:ab.c 1"),
    ("{ *yyextra += yyterminate(); fn yyterminate() -> usize { 4 } A }", "A:ab DOT 4"),
    (
        "{ macro_rules! REJECT { (return $n:expr) => { $n } } *yyextra += REJECT!(return 2); }",
        "DOT 2",
    ),
    (
        "{ enum E { ECHO, BEGIN(usize) } if let E::BEGIN(n) = E::BEGIN(3) { *yyextra += n } }",
        "DOT 3",
    ),
    ("{ *yyextra += unput(2); }", "DOT 4"),
    (
        "{ for yylineno in 0..3 { *yyextra += yylineno } if let Some(yylval) = Some(4) { *yyextra += yylval } }",
        "DOT 7",
    ),
    ("{ *yyextra += match Some(2) { Some(yylval) => yylval, None => 0 }; }", "DOT 2"),
    (
        "{ let yytext = 1u8; yyless(yyleng - 2); *yyextra += usize::from(yytext); A }",
        "A: REST DOT 1",
    ),
    ("{ *yyextra += 1; return BEGIN; }", "BEGIN:ab DOT 1"),
    // Whose `return` it is.
    (
        "{ let f = |n: usize| { if n > 1 { return 5; } n }; *yyextra += f(2); return A; }",
        "A:ab DOT 5",
    ),
    (
        "{ let f = |a: u8, b: u8| -> Result<u8, u8> { return Err(a + b); }; *yyextra += f(1, 2).unwrap_err() as usize; }",
        "DOT 3",
    ),
    ("{ (0..4).for_each(|n| { if n == 2 { return; } *yyextra += n; }); return A; }", "A:ab DOT 4"),
    ("{ fn f(n: usize) -> usize { return n + 1; } *yyextra += f(1); return A; }", "A:ab DOT 2"),
    (
        "{ let f = move || return 0; *yyextra += 1 + f(); let _ = async { return 1 }; B }",
        "B:ab DOT 1",
    ),
    ("{ let pick = || { return Kind::B; }; return pick(); }", "B:ab DOT 0"),
    ("{ macro_rules! give { ($kind:expr) => { return $kind } } give!(Kind::B); }", "B:ab DOT 0"),
    (
        "{ macro_rules! two { () => { return 2 } } fn f() -> usize { two!() } *yyextra += f(); }",
        "DOT 2",
    ),
    ("{ let _ = yyleng | 1 == 0 || return A; }", "A:ab DOT 0"),
    ("{ match 1 { | 0 | 1 => return A, | 2 | 3 if true => return B, _ => {} } }", "A:ab DOT 0"),
    ("{ let Some(_) = yytext.strip_suffix('x') else { return B }; return A; }", "B:ab DOT 0"),
    (
        "{ 'BEGIN: loop { let s: &'static str = \"\"; break 'BEGIN; } 'a: { break 'a; } A }",
        "A:ab DOT 0",
    ),
    ("{ #[cfg(any())] return A; #[cfg(any(ECHO))] BEGIN(S); return B; }", "B:ab DOT 0"),
    ("{ return helper(); fn helper() -> Kind { return Kind::B; } }", "B:ab DOT 0"),
    ("{ let f = || return if true { 1 } else { 2 }; *yyextra += f() + keyed!(ECHO 2); }", "DOT 3"),
    ("{ *yyextra += 1; return '\\0'; }", "1"),
    // What is returned.
    ("{ struct P { x: usize } for P { x } in [P { x: 2 }] { *yyextra += x } B }", "B:ab DOT 2"),
    (
        "{ #[cfg(any())] { return A; } if let Names { input: 1, .. } = Names::default() { return A; } B }",
        "B:ab DOT 0",
    ),
    ("{ return match yyleng { 0 => A, _ => return B }; }", "B:ab DOT 0"),
    ("{ return if yyleng > 0 { *yyextra += 1; ONLY_HERE } else { A }; }", "ONLY_HERE:ab DOT 1"),
    ("{ return second::<u8, Kind>(1, B); }", "B:ab DOT 0"),
    ("{ return DEFAULT; }", "B:ab DOT 0"),
    ("{ let CHOSEN = Kind::B; return CHOSEN; }", "B:ab DOT 0"),
    ("{ *yyextra += [Kind::A].map(Kind::name)[0].len(); }", "DOT 1"),
    ("{ return A({ *yyextra += 2; yytext }); }", "A:ab DOT 2"),
    ("{ return A(yytext.parse::<u8>()?); }", "(invalid digit found in string) DOT 0"),
    ("{ return if true { A(*yyextra += 1) } else { B }; }", "A:ab DOT 1"),
    ("{ return A({ *yyextra += 1; yytext }[1..].parse()?); }", "A:ab DOT 1"),
    // Errors. `Custom` is marked if it comes out as that type.
    (r#"{ return Err("plain"); }"#, "(plain) DOT 0"),
    (r#"{ return Err("open".into()); }"#, "(open) DOT 0"),
    (r#"{ let e = format!("late").into(); return Err(e); }"#, "(late) DOT 0"),
    (r#"{ return (Result::Err(Box::from("from"),)); }"#, "(from) DOT 0"),
    (r#"{ return Err(String::from("owned")); }"#, "(owned) DOT 0"),
    (r#"{ return Err::<_, &str>("typed"); }"#, "(typed) DOT 0"),
    ("{ return Err(generic()); }", "(generic) DOT 0"),
    ("{ let _ = u8::from(true); return Err(Custom); }", "(custom!) DOT 0"),
    ("{ return Err(Custom); }", "(custom!) DOT 0"),
    ("{ return Err(Custom.into()); }", "(custom!) DOT 0"),
    ("{ return Err(Box::new(Custom)); }", "(custom!) DOT 0"),
    ("{ Err(Custom)?; }", "(custom!) DOT 0"),
    ("{ return Err(Custom)?; }", "(custom!) DOT 0"),
    (
        "{ match yytext.parse::<u8>() { Ok(_) => return A, Err(e) => return Err(e.into()) } }",
        "(invalid digit found in string) DOT 0",
    ),
    // Operands that are expressions.
    ("{ BEGIN(second::<u8, Condition>(0, S)); }", "S_DOT 0"),
    ("{ BEGIN(if YY_START == INITIAL { *yyextra += 1; S } else { return B }); }", "S_DOT 1"),
    ("{ let S = true; yy_push_state(if S { S } else { INITIAL }); }", "S_DOT 0"),
    ("{ yy_push_state(S); match yyleng { 0 => {} _ => yy_pop_state() } }", "DOT 0"),
    ("{ match YY_START { S => return A, INITIAL => return B } }", "B:ab DOT 0"),
    (
        "{ if INITIAL == YY_START && !matches!(YY_START, S) { *yyextra += (0..YY_START as usize).len() + 1 } }",
        "DOT 1",
    ),
    ("{ return match YY_START { S => S, INITIAL => { BEGIN(S); S } }; }", "S:ab S_DOT 0"),
    (
        "{ yyless(yytext.find(|c| { return c == 'b'; }).unwrap()); *yyextra += yytext.ends_with('a') as usize; A }",
        "A:a REST DOT 1",
    ),
    ("{ yyless({ BEGIN(S); yyleng }); }", "S_DOT 0"),
    ("{ let Some(_) = None::<u8> else { yyterminate() }; }", "0"),
];

const PROLOGUE: &str = r#"%{
#[derive(Default)]
#[allow(non_snake_case)]
struct Names { ECHO: usize, yylval: usize, input: usize }
#[allow(non_snake_case)]
impl Names {
    fn BEGIN(n: usize) -> usize { n }
    fn yyless(&self, n: usize) -> usize { n }
}
mod own { pub fn yymore() -> usize { 3 } }
fn unput(n: usize) -> usize { 2 * n }
fn second<T, U>(_: T, value: U) -> U { value }
fn width(range: std::ops::Range<usize>) -> usize { range.len() }
macro_rules! keyed { (ECHO $n:expr) => { $n }; }
fn generic<E: From<&'static str>>() -> E { "generic".into() }
const DEFAULT: Kind = Kind::B;
#[derive(Debug)]
pub struct Custom;
impl std::fmt::Display for Custom {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result { f.write_str("custom") }
}
impl std::error::Error for Custom {}
%}
%option extra-type="usize"
%x S
%%
".c"     DOT
<S>".c"  S_DOT
[ab]+    REST
"s"      S
"#;

/// An `<<EOF>>` action repeats only if it really calls `yyterminate`.
const ENDS: &str = r#"%option extra-type="usize"
%x ONCE TWICE SHARED
%%
a  BEGIN(ONCE);
b  BEGIN(TWICE);
c  BEGIN(SHARED);
<ONCE><<EOF>>  { let yyterminate = "yyterminate()"; /* yyterminate() */ return END; }
<TWICE><<EOF>> { if *yyextra == 2 { yyterminate(); } *yyextra += 1; return END; }
<SHARED>x      |
<SHARED><<EOF>> { if *yyextra == 3 { yyterminate(); } *yyextra += 1; return END; }
"#;

const GRAMMAR: &str =
    "%token <i64> NUMBER\n%token NAME\n%type <i64> s\n%%\ns: NUMBER | NAME { -1 } ;\n";
const TYPED: &str = r#"%%
[0-9]+  { let double = |n: i64| { return 2 * n; }; return NUMBER(double(yytext.parse()?)); }
n       { return NUMBER(match yyleng { 1 => return NAME, _ => 0 }); }
"!"     { return Err("open".into()); }
"?"     { return Err("tried")?; }
"#;

const DRIVER: &str = r#"
#![allow(unexpected_cfgs)]
mod actions;
mod ends;
mod typed;
fn main() {
    for number in 0..CASES {
        let input = format!("{number}:ab.c");
        let mut scanner = actions::Scanner::new(&input);
        for token in scanner.by_ref().take(9) {
            match token {
                Ok(token) => {
                    let text = &input[token.span];
                    print!("{}{} ", token.kind, text.find(':').map_or("", |at| &text[at..]));
                }
                Err(error) => {
                    let is_custom = error.downcast_ref::<actions::Custom>().is_some();
                    print!("({error}{}) ", if is_custom { "!" } else { "" });
                }
            }
        }
        println!("{}", scanner.extra());
    }
    println!("{:?}", ["a", "b", "c"].map(|input| ends::Scanner::new(input).take(9).count()));
    println!("{:?}", ["21", "n", "!", "?"].map(|it| typed::parse(it).map_err(|it| it.to_string())));
}
"#;

fn generated(spec: &str, options: Options) -> (Option<String>, Diagnostics) {
    let (scanner, mut diagnostics) = try_scanner(spec);
    (scanner.and_then(|scanner| rust::generate(&scanner, options, &mut diagnostics)), diagnostics)
}

#[test]
fn valid_rust_runs_as_written() {
    let mut spec = PROLOGUE.to_owned();
    for (number, (action, _)) in ACTIONS.iter().enumerate() {
        writeln!(spec, "\"{number}:ab\" {action}").unwrap();
    }
    let workshop = Workshop::for_scanners(&[STD]);
    for (name, spec) in [("actions.rs", &*spec), ("ends.rs", ENDS)] {
        let (code, diagnostics) = generated(spec, Options::default());
        workshop.write(name, &code.unwrap_or_else(|| panic!("{}", diagnostics.render())));
    }
    let typed = generate(GRAMMAR, Some(TYPED), Default::default());
    workshop.write("typed.rs", &typed.unwrap_or_else(|errors| panic!("{}", errors.render())));
    let driver = DRIVER.replace("CASES", &ACTIONS.len().to_string());
    let program = workshop.build("driver", &driver, &[]).unwrap_or_else(|it| panic!("{it}"));
    let output = String::from_utf8(run(&mut Command::new(program), b"").stdout).unwrap();
    let mut lines = output.lines();
    for (action, expected) in ACTIONS {
        assert_eq!(lines.next(), Some(*expected), "{action}");
    }
    assert_eq!(lines.next(), Some("[1, 2, 3]"));
    assert_eq!(lines.next(), Some(r#"[Ok(42), Ok(-1), Err("open"), Err("tried")]"#));
}

#[test]
fn what_cannot_be_honoured_is_an_error_at_its_word() {
    for (action, place, words) in [
        ("{ yymore(count()); }", "yymore", "takes no argument"),
        ("{ yyterminate(1); }", "yyterminate", "takes no argument"),
        ("{ yy_pop_state(state); }", "yy_pop_state", "takes no argument"),
        ("{ let _ = yy_top_state(1); }", "yy_top_state", "takes no argument"),
        ("{ yyless(1, n); }", "yyless", "takes one argument"),
        ("{ BEGIN(INITIAL, n); }", "BEGIN", "takes one argument"),
        ("{ yy_push_state(); }", "yy_push_state", "takes one argument"),
        ("{ fn f() { BEGIN(INITIAL); } }", "BEGIN", "a function inside an action"),
        ("{ let f = || yyterminate(); }", "yyterminate", "from inside a closure"),
        ("{ (0..1).for_each(|n| yyless(n)); }", "yyless", "returns no `Result`"),
        ("{ let f = || { return A; }; A }", "return", "write `Kind::A`"),
        ("{ { let ECHO = 1; } ECHO; }", "ECHO", "do not have `ECHO`"),
        ("{ for _ in 0..yylineno {} }", "yylineno", "do not have `yylineno`"),
    ] {
        let (code, diagnostics) = generated(&format!("%%\na |\nb {action}\n"), Options::default());
        assert_eq!(code, None, "{action}");
        expect_one(&diagnostics, Severity::Error, place, words);
    }
    let spec = "%%\n[0-9] NUMBER\na { return NAME(1); }\n";
    let diagnostics = generate(GRAMMAR, Some(spec), Default::default()).unwrap_err();
    expect_one(&diagnostics, Severity::Error, "NAME", "has no type");
}

#[test]
fn code_that_is_left_out_gets_a_warning() {
    for (spec, place, words) in [
        ("%%\na |\nb { return A; count(); }\n", "count()", "never runs"),
        ("%%\na { return A(yytext.parse().unwrap()); }\n", ".parse().unwrap()", "does not run"),
        ("%%\na word\nb { let word = f(); return word; }\n", "word", "a token and a variable"),
        ("%{\nint n;\n%}\n%x S\n%%\n  BEGIN(S);\n<S>a A\n", "BEGIN", "does not run here"),
    ] {
        let (code, diagnostics) = generated(spec, Options::default());
        assert!(code.is_some(), "{spec}");
        expect_one(&diagnostics, Severity::Warning, place, words);
    }
}

#[test]
fn only_code_that_can_change_the_tokens_is_warned_of_when_it_does_not_run() {
    let c = "%{\nint n;\n#define /* a macro */ LEAVE return 0\n%}\n";
    let rust = "%{\nmacro_rules! fail { () => { return Err(\"\".into()) } }\n%}\n";
    for (prologue, action, word) in [
        ("", "{ let input = x.yyless(1); /* BEGIN(S) */ let f = || return 1; A }", None),
        ("", "{ if x { yyless(1) } A }", Some("yyless")),
        (rust, "{ let fail = 1; A }", None),
        (rust, "{ if x { fail!() } A }", Some("fail")),
        (c, "{ state->input(); n = input; return A; }", None),
        (c, "{ n = input(); return A; }", Some("input")),
        (c, "{ if (n) LEAVE; return A; }", Some("LEAVE")),
    ] {
        let options = Options { plain: true, ..Options::default() };
        let (_, diagnostics) = generated(&format!("{prologue}%%\na {action}\n"), options);
        match word {
            Some(word) => expect_one(&diagnostics, Severity::Warning, word, "does not run here"),
            None => assert_eq!(diagnostics.render(), "", "{action}"),
        }
    }
}

#[test]
fn a_length_is_read_as_its_language_reads_it() {
    let rules = "%%\na{11} { yyless(010); return A; }\na+ B\n";
    for (prologue, tokens) in [("", "A:aaaaaaaaaa B:a"), ("%{\nint n;\n%}\n", "A:aaaaaaaa B:aaa")] {
        assert_eq!(show(&scan(&scanner(&format!("{prologue}{rules}")), "a".repeat(11))), tokens);
    }
}

#[test]
fn any_tokens_in_an_action_give_code_or_an_error() {
    let pieces: Vec<&str> =
        "return BEGIN yyless yymore yyterminate yy_pop_state YY_START Err A Kind 0 \
        let for in if match matches fn use enum const async move macro_rules stringify parse \
        ( ) ( ) [ ] {} {a} | | :: : ; , . => -> == = < > ! # ? $ @ & 'a'"
            .split_whitespace()
            .collect();
    for mut random in shiftwork_random::seeds(5000) {
        let words = (0..random.usize(1..9)).map(|_| pieces[random.usize(..pieces.len())]);
        let action = Vec::from_iter(words).join(" ");
        let options = Options { style: lexgen::Style::Table, ..Options::default() };
        let (code, diagnostics) = generated(&format!("%%\na {action}\n"), options);
        assert_eq!(code.is_none(), diagnostics.error_count() > 0, "{action}");
    }
}
