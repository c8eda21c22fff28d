//! Kinds of fault that users have reported against other scanner generators.

use shiftwork_tests::{scan, scanner, show};

/// A spec, and inputs with their tokens.
pub type Case = (&'static str, &'static [(&'static str, &'static str)]);

pub const CASES: &[Case] = &[
    // A longer rule fails, and the match before it must stand: its kind and its end.
    (
        "%%\n[a-p]+ WORD\n[0-9]+ NUM\n[a-q0-9]*q[a-q0-9]* HASQ\n",
        &[("17cab", "NUM:17 WORD:cab"), ("1aqb", "HASQ:1aqb")],
    ),
    ("%%\nk+m RUN\nk ONE\n", &[("kk", "ONE:k ONE:k"), ("kkkm", "RUN:kkkm")]),
    ("%%\nup A\nupto B\nuptoend C\n", &[("uptoe", "B:upto $error:e")]),
    ("%%\np P\npqr PQR\npq[rs] W\n", &[("pq", "P:p $error:q")]),
    (
        "%%\n[0-9]+\".\"[0-9]+(x[-+]?[0-9]+)? REAL\n",
        &[("7.5x", "REAL:7.5 $error:x"), ("7.5x-2", "REAL:7.5x-2")],
    ),
    // A loop overlaps what follows it.
    ("%%\n[01]*1 ODD\n", &[("101", "ODD:101"), ("110", "ODD:11 $error:0")]),
    // The earlier rule wins, however short one of its branches is.
    (
        "%%\nkg|lb|T UNIT\n[A-Za-z]+ NAME\n[0-9]+ NUM\n",
        &[("3T", "NUM:3 UNIT:T"), ("3Tx", "NUM:3 NAME:Tx")],
    ),
    // Any character is all of a character.
    ("%%\n. CH\n", &[("é€", "CH:é CH:€")]),
    // A rule that could match nothing does not.
    ("%%\nm* MS\nn N\n", &[("o", "$error:o"), ("mmn", "MS:mm N:n")]),
    // Every copy of a counted pattern ignores case.
    ("%option case-insensitive\n%%\nv{1,2} V\n", &[("vv", "V:vv"), ("VV", "V:VV")]),
    // Each rule has its own cut.
    (
        "%%\npqq/r LONG\np/q SHORT\n[q-s] CH\n",
        &[("pqqs", "SHORT:p CH:q CH:q CH:s"), ("pqqr", "LONG:pqq CH:r")],
    ),
    // The end of the head could also start the context.
    ("%%\nab*/bc* HEAD\n[bc] CH\n", &[("abbc", "HEAD:ab CH:b CH:c")]),
    // Names and literals mean nothing to the generated code.
    (
        "%x type Self a-b a_b\n%%\na self\nb name\nc None\nd \"d\"\ne \"D\"\nf D\ng \"{{kind}}\\\"\"\n\
         \"*/\" BEGIN(type); return Kind;\n<type>z BEGIN(Self);\n<Self,a-b>z '`'\n",
        &[
            ("abcdef", r#"self:a name:b None:c "d":d "D":e D:f"#),
            ("g*/zz", r#""{{kind}}\"":g Kind:*/ '`':z"#),
        ],
    ),
    // A loop ends at, or next to, the end of a buffer or a vector.
    (
        "%%\nxy+zz HIT\n",
        &[
            ("xyyyyyyyyyyyyyyzz", "HIT:xyyyyyyyyyyyyyyzz"),
            ("xyyyyyyyyyyyyyzz", "HIT:xyyyyyyyyyyyyyzz"),
        ],
    ),
];

#[test]
fn reported_faults_are_absent_when_interpreted() {
    for (spec, runs) in CASES {
        for (input, expected) in *runs {
            assert_eq!(show(&scan(&scanner(spec), input)), *expected, "{spec}");
        }
    }
}
