//! Yacc mode: its several outputs, its warnings, and the names that C cannot have.

use std::process::Command;

use crate::{ASSIGNMENTS, Folder, parsegen};

#[test]
fn no_file_is_written_unless_all_can_be() {
    let folder = Folder::with(&[("g.y", ASSIGNMENTS), ("g.c", "old")]);
    for flags in [
        &["--header=g.y"][..],
        &["--header=g.c"],
        &["-v", "--report-file", "./g.y"],
        &["-d", "-v", "--report-file", "missing/g.output"],
    ] {
        let (status, _, errors) = folder.run(&[&["g.y", "-o", "g.c"], flags].concat(), "");
        assert_eq!((status, folder.file_count()), (2, 2), "{flags:?}: {errors}");
        assert_eq!([folder.read("g.y"), folder.read("g.c")], [ASSIGNMENTS, "old"]);
    }
}

#[test]
fn beside_a_stream_the_other_outputs_have_their_usual_names() {
    let folder = Folder::with(&[("g.y", ASSIGNMENTS)]);
    assert!(folder.run(&["g.y", "--lang", "c", "-dv", "-o", "-"], "").1.contains("yyparse"));
    assert!(folder.read("g.tab.h").contains("a = 258"));
    let listing = folder.read("g.output");
    assert!(listing.contains("S: L • '=' R") && listing.contains("state 9\n"), "{listing}");
}

#[test]
fn a_warning_has_its_category_whatever_its_words() {
    let status = |grammar: &str, flag| parsegen(grammar, &["g.y", "-o", "g.c", flag], "").0;
    let cases = [
        ("%%\ns: s s | 'a' ;", "-Werror=conflicts-sr"),
        ("%%\ns: a 'x' | b 'x' ; a: 'a' ; b: 'a' | 'b' ;", "-Werror=conflicts-rr"),
        ("%left 'a'\n%%\ns: 'a' ;", "-Werror=precedence"),
        ("%%\ns: 'a' ; conflict: 'b' ;", "-Werror=other"),
    ];
    for (grammar, own) in cases {
        // A rule that loses all its conflicts is never reduced, which is a warning of its own.
        let others = cases.iter().filter(|it| !(own.ends_with("rr") && it.1.ends_with("other")));
        for &(_, flag) in others {
            assert_eq!(status(grammar, flag), i32::from(flag == own), "{grammar} {flag}");
        }
    }
}

#[test]
fn names_and_paths_never_break_the_c_code() {
    let grammar = r#"%define api.value.type union
%define parse.error detailed
%locations
%token <int> while NULL first_line yyparse YYEMPTY a.b a_b GOOD "*/ \" ??/"
%type <int> int
%%
s: int GOOD "/*" '\\' '"' "\n" YYUNDEF ;
int: while NULL first_line yyparse YYEMPTY a.b a_b { $$ = $1 + $2 + $3 + $4 + $5 + $6 + a_b; }
   | GOOD { $$ = @1.first_line;
#pragma message "here"
} ;"#;
    let name = "ma grammaire é.y";
    let folder = Folder::with(&[(name, grammar)]);
    let (status, _, errors) = folder.run(&[name, "-y", "-t", "-d", "-o", "ma sortie é.c"], "");
    assert_eq!((status, errors.matches("is taken in C").count()), (0, 5), "{errors}");
    let mut compiler = Command::new("cc");
    compiler.current_dir(&folder.0).args(["-std=c99", "-fsyntax-only", "-include", "own.h"]);
    let declarations = "int yylex(void); void yyerror(const char *);\n";
    std::fs::write(folder.0.path().join("own.h"), declarations).unwrap();
    let output = compiler.arg("ma sortie é.c").output().unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && messages.contains(&format!("{name}:10:")), "{messages}");

    for flags in [["-p", "a b"], ["-D", "api.token.prefix={*/}"]] {
        let (status, _, errors) = folder.run(&[&[name, "-o", "g.c"][..], &flags].concat(), "");
        assert!(status == 1 && errors.contains("must be a name in C"), "{errors}");
    }
}
