//! Checks what C scanners do, against flex's scanners and against the definitions.

use std::io::{Read, Write};
use std::process::Stdio;

use shiftwork_random::{RandomSpec, seeds};

use crate::support::{Site, agree, agree_on};

fn build(spec: &str, flags: &str, macros: &str) -> String {
    format!(
        "flex {flags} -o s.c \"$SPECS/{spec}.l\"; $AS_CXX {macros} s.c; $CC $STRICT {macros} s.c"
    )
}

#[test]
fn actions_steer_the_scanner_as_in_flex() {
    let text: &[u8] =
        b"if iffy while a_very_long_keyword_indeed a_very_long_keyword x1 12 1..2 1.5e 1.5e+3\n\
        #line 1\n #not\nend\nend x f(x) aab cd d \"a\\\"b\nc\" <<a>> =-\n=-x @ab @\n\
        /* a /* b\n */ c */ // d\ne %3 \0a\0 \xff\xfe ~ stop more";
    let long =
        ["w".repeat(5000), " 1.5e ".repeat(9000), "\"z\\\"\n\" /* ** */\n".repeat(3000)].concat();
    let inputs = [text, long.as_bytes(), b"", b"end", b"\"open", b"/* open", b"// open", b"$"];
    for (flags, macros) in
        [("", ""), ("", "-DDRIP -DWATCH"), ("--array -i", "-DDRIP"), ("-R -Pmy", "-DREENTRANT")]
    {
        assert!(
            agree(&build("actions", flags, macros), "./a.out", &inputs).contains("keyword [while]")
        );
    }
}

#[test]
fn a_token_may_be_far_longer_than_the_buffer() {
    let word = "w".repeat(100_000);
    assert!(agree(&build("actions", "-8 -Cfe", ""), "./a.out", &[word.as_bytes()]).contains(&word));
    let refused = agree(&build("actions", "--array", ""), "./a.out", &[word.as_bytes()]);
    assert!(refused.contains("exceeds YYLMAX"));
}

#[test]
fn reject_tries_every_match_in_order() {
    for flags in ["", "--array"] {
        let printed =
            agree(&build("reject", flags, ""), "./a.out", &[b"abcd she he\nxxy +abc", b"", b"a"]);
        assert!(printed.starts_with("<1 abcd><4 abcd><2 abc><3 ab><4 abc>"), "{printed}");
    }
}

#[test]
fn buffers_nest_and_files_follow_each_other() {
    let build =
        build("buffers", "", "") + "; printf 'one <two\\nuno' >one; printf '^two !x\\n' >two";
    let inputs: [&[u8]; 3] =
        [b"a <one b\nc {in memory} d flush lost", b"a\nnext b", b"restart lost"];
    assert!(agree(&build, "./a.out", &inputs).contains("uno"));
}

#[test]
fn unmatched_input_jams_a_scanner_without_a_default_rule() {
    assert!(agree(&build("reject", "-s", ""), "./a.out", &[b"?"]).contains("jammed"));
}

#[test]
fn a_debugging_scanner_names_each_rule() {
    let program = "./a.out 2>&1 >/dev/null | grep -v 'end of buffer'";
    assert!(agree(&build("buffers", "-d", ""), program, &[b"a b?"]).contains("--accepting rule"));
}

/// What the scanner with these `rules` prints for `input`, with `yytext` as a pointer and as an
/// array. It is for the places where flex is wrong.
fn printed(rules: &str, input: &str) -> String {
    let site = Site::ours();
    let head = "%option main yylineno\n%x B\n%{\n\
        #define SAY(what) printf(\"%s%d[%s]\", what, yylineno, yytext)\n\
        #define YY_INPUT(into, result, most) result = (int) fread(into, 1, 1, yyin)\n%}\n%%\n";
    site.write("s.l", [head, rules].concat());
    let [pointer, array] = ["", "--array"].map(|flag| {
        site.must(&format!("flex {flag} s.l; $CC $STRICT lex.yy.c"));
        site.run("./a.out", input.as_bytes())
    });
    assert_eq!((pointer.status, &pointer), (Some(0), &array));
    pointer.output
}

#[test]
fn a_line_starts_where_the_text_that_yyless_keeps_ends_one() {
    let rules = "a\\n# yyless(2);\nb#\\n yyless(1);\n#x\\n? { yyless(0); BEGIN B; }\n\
        c# { yy_set_bol(1); yyless(1); }\n^d yyless(0);\n\
        <*>^# SAY(\"first\"); BEGIN 0;\n<*># SAY(\"later\"); BEGIN 0;\n.|\\n ;\n";
    assert_eq!(
        printed(rules, "a\n#b#\n#x #x\nc#\nd"),
        "first2[#]later2[#]first3[#]later3[#]first4[#]"
    );
}

#[test]
fn what_input_has_taken_comes_back_whole() {
    let rules = "p { input(); input(); SAY(\"peek\"); yyless(0); BEGIN B; }\n\
        <B>[^ ]+ SAY(\"again\"); BEGIN 0;\n\
        r input(); REJECT;\nr|s SAY(\"next\");\n\" \" ;\n";
    assert_eq!(printed(rules, "p\nqr rs"), "peek2[p]again2[p\nqr]next2[r]next2[s]");
    let site = Site::ours();
    site.write("s.l", "%option main\n%%\nm input(); yymore();\n! printf(\"[%s]\", yytext);\n");
    assert_eq!(site.must("flex s.l; $CC lex.yy.c; printf 'mx!' | ./a.out"), "[mx!]");
}

#[test]
fn backing_up_again_and_again_takes_linear_time_and_gives_the_same_tokens() {
    let spec = "%option main\n%{\nstatic long steps;\n#ifdef YYL_LARGEST\n\
        #define yyl_transition(state, byte) (++steps, yyl_transition(state, byte))\n#endif\n\
        #define SAY printf(\"%d:%d \", yy_act, (int) yyleng)\n%}\n%%\n\
        a*b|(cd)*c?e|\"/*\"[^;]*; SAY;\nf/f*g SAY;\nh unput('b'); unput('a');\n\
        i+ yytext[yyleng - 1] = 'b'; yyless(yyleng - 1);\n.|\\n SAY;\n\
        <<EOF>> if (getenv(\"COUNT\")) printf(\"\\n%ld\", steps); return 0;\n";
    let pieces = ["a", "cd", "/* ", "f", "b", "e", "g", ";", "h", "i", "\n"];
    let inputs = Vec::from_iter(seeds(8).map(|mut random| {
        let run = |_| match random.usize(..pieces.len()) {
            long @ ..4 => pieces[long].repeat(random.usize(..900)),
            short => pieces[short].to_owned(),
        };
        (0..40).map(run).collect::<String>()
    }));
    let (build, inputs) =
        ("flex s.l; $CC lex.yy.c", Vec::from_iter(inputs.iter().map(String::as_bytes)));
    agree_on(&[("s.l", spec)], build, "./a.out", &inputs);

    let site = Site::ours();
    site.write("s.l", spec);
    site.must(build);
    for input in
        [["a", ""], ["cd", ""], ["/* ", ""], ["f", "g"]].map(|it| it[0].repeat(100_000) + it[1])
    {
        let output = site.run("COUNT=1 ./a.out", input.as_bytes()).output;
        let steps: usize = output.lines().last().unwrap().parse().unwrap();
        assert!(steps < 40 * input.len(), "{steps} steps for {}", &input[..6]);
    }
}

#[test]
fn the_preprocessor_may_leave_a_rule_out() {
    let spec =
        "%option main\n%%\na ;\n%{\n#ifdef WITH\n%}\nb putchar('B');\n%{\n#endif\n%}\nc ECHO;\n";
    let build = "flex s.l; $CC $STRICT -DWITH lex.yy.c -o with; $CC $STRICT lex.yy.c -o without";
    let program = "echo abc | ./with; echo ac | ./without; echo cb | ./without 2>errors || echo $?";
    assert_eq!(agree_on(&[("s.l", spec)], build, program, &[b""]), "Bc\nc\nc2\n");
}

#[test]
fn interactive_input_is_not_read_past_the_line() {
    let site = Site::ours();
    site.write(
        "s.l",
        "%option main always-interactive\n%%\n[a-z]+ ECHO;\n\\n putchar('!'); fflush(stdout);\n",
    );
    site.must("flex s.l; $CC $STRICT lex.yy.c");
    let mut command = site.command("exec ./a.out");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, answers) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        let mut answer = [0; 3];
        while output.read_exact(&mut answer).is_ok() && sender.send(answer).is_ok() {}
    });
    for (line, answer) in [(b"ab\n", b"ab!"), (b"cd\n", b"cd!")] {
        input.write_all(line).unwrap();
        assert_eq!(answers.recv_timeout(std::time::Duration::from_secs(60)), Ok(*answer));
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn random_specs_with_plain_actions_scan_by_the_definitions() {
    let site = Site::ours();
    for mut random in seeds(16) {
        let spec = RandomSpec::new(&mut random, true);
        let names: String = (0..100).map(|number| format!("T{number}, ")).collect();
        let head =
            format!("%{{\nenum {{ BEFORE = 255, {names} AFTER }};\n#include \"pieces.h\"\n%}}\n");
        site.write("s.l", format!("%option noyywrap\n{head}{}", spec.text()));
        site.must("flex -w s.l; $CC $STRICT -I\"$SPECS\" lex.yy.c \"$SPECS/pieces.c\"");
        for _ in 0..6 {
            let input = spec.input(&mut random);
            let line = |(name, text): (String, Vec<u8>)| format!("{name} {}\n", text.len());
            let expected: String = spec.scan(&input).into_iter().map(line).collect();
            let seen = site.run("./a.out", &input);
            let is_right = match seen.output.strip_suffix("empty\n") {
                Some(before) => expected.starts_with(before),
                None => seen.output == expected,
            };
            assert!(
                is_right && seen.status == Some(0),
                "{}{}\n{seen:?}\n{expected}",
                spec.text(),
                input.escape_ascii()
            );
        }
    }
}
