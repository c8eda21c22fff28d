//! The scanner specs whose two styles are compared, for the build script and for `seed`.

use shiftwork_random::{RandomSpec, language};

const WRITTEN: [&str; 9] = [
    include_str!("../bench/specs/scanners/json.l"),
    include_str!("../bench/specs/scanners/markup.l"),
    include_str!("../bench/specs/scanners/backtrack.l"),
    include_str!("../bench/specs/scanners/c_tokens.l"),
    include_str!("../bench/specs/scanners/sql.l"),
    include_str!("../bench/specs/scanners/unicode.l"),
    include_str!("../bench/specs/parsers/script.l"),
    include_str!("../demos/calc/src/calc.l"),
    include_str!("../tests/grammars/c_tokens.l"),
];

/// Each spec, with some input that suits it. For a written one, that is its own lines.
pub fn subjects() -> impl Iterator<Item = (String, Vec<Vec<u8>>)> {
    let written = WRITTEN.map(|text| (text.into(), text.lines().map(Vec::from).collect()));
    let random = (1000..1013).map(|seed| {
        let random = &mut fastrand::Rng::with_seed(seed);
        let spec = RandomSpec::new(random, seed % 3 == 0);
        (spec.text(), (0..20).map(|_| spec.input(random)).collect())
    });
    let languages = (1000..1010).map(|seed| language(&mut fastrand::Rng::with_seed(seed)));
    written.into_iter().chain(random).chain(languages)
}

/// The parsers whose documents are edited: the stem of their two specs, and a text to start from.
pub const PARSERS: [(&str, &str); 5] = [
    (
        "tests/generated/specs/unusual",
        "# d\n! xxxx ; { f ( a ) / /r/ ; <s\n> ; xxy ; } [ raw ] ;\n",
    ),
    ("demos/json/src/json", "[ { \"a\" : [ 1 , -2.5e3 , true ] ,\n  \"é\" : { } } ] ,\n"),
    ("tests/generated/specs/delimited", "a [=[ ]] ]=] \"b{c d}\" /* /* */ */ <<e f\ng\ne\n"),
    (
        "demos/lua/src/lua",
        "function f ( a , ... )\n  if a then\n    t = { 1 , x = 'é' , [[\n]] } -- c\n  end\n  \
         for i = 1 , 2 do\n    g ( a.b , - i )\n  end\nend\n",
    ),
    (
        "demos/python/src/python",
        "def f ( a ) :\n    with ( g ( a ) as b ,\n          c ) :\n        match b :\n            \
         case [ 1 , x ] :\n                match = f'{ x !r:>{a}}é'\n    return '''\n''' # c\n",
    ),
];
