//! Made-up inputs, the same on every run. Each is too long for a branch predictor to learn.

use fastrand::Rng;

const SIZE: usize = 1_000_000;

/// For each letter, its leaves and its branches: templates in which `$n` is a name, `$d` a number,
/// `$p` some words, and any other letter is looked up here. Leaves must not lead back to it.
type Grammar = &'static [(u8, &'static [&'static str], &'static [&'static str])];

/// A text being made up.
struct Writer {
    text: String,
    random: Rng,
}

/// Repeats `item` until there are `SIZE` bytes.
fn fill(item: impl Fn(&mut Writer)) -> String {
    let mut writer = Writer { text: String::new(), random: Rng::with_seed(1) };
    while writer.text.len() < SIZE {
        item(&mut writer);
    }
    writer.text
}

impl Writer {
    fn put(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self
    }

    fn pick(&mut self, choices: &[&str]) -> &mut Self {
        let choice = choices[self.random.usize(..choices.len())];
        self.put(choice)
    }

    fn one_in(&mut self, chances: u32) -> bool {
        self.random.u32(..chances) == 0
    }

    fn word(&mut self) -> &mut Self {
        for _ in 0..self.random.u32(2..10) {
            self.text.push(self.random.lowercase());
        }
        self
    }

    fn number(&mut self) -> &mut Self {
        let limit = 10u32.pow(self.random.u32(1..5));
        let number = self.random.u32(..limit);
        self.put(&number.to_string())
    }

    /// Words, and now and then one of `rare`.
    fn prose(&mut self, words: std::ops::Range<u32>, rare: &[&str]) -> &mut Self {
        for _ in 0..self.random.u32(words) {
            self.word();
            if self.one_in(25) {
                self.pick(rare)
            } else {
                self.put(" ")
            };
        }
        self
    }

    fn name(&mut self) -> &mut Self {
        match self.random.u32(..4) {
            0 => self.pick(&["i", "n", "x", "id", "len", "next", "index", "value", "format"]),
            1 => self.word().put("_").word(),
            // The suffix keeps a random word from being a keyword.
            _ => self.word().pick(&["er", "ing", "2"]),
        }
    }

    /// Expands `template`, in which each `$` and a letter stand for what `part` writes.
    fn expand(&mut self, template: &str, part: &dyn Fn(&mut Self, u8)) -> &mut Self {
        let mut pieces = template.split('$');
        self.put(pieces.next().unwrap_or_default());
        for piece in pieces {
            match piece.as_bytes()[0] {
                b'n' => _ = self.name(),
                b'd' => _ = self.number(),
                b'p' => _ = self.prose(1..8, &[", "]),
                letter => part(self, letter),
            }
            self.put(&piece[1..]);
        }
        self
    }

    /// Expands one of the templates of `letter`. Once `depth` is spent, it takes a leaf.
    fn derive(&mut self, grammar: Grammar, letter: u8, depth: u32) {
        let (_, leaves, branches) = grammar.iter().find(|rule| rule.0 == letter).expect("a rule");
        let count = leaves.len() + if depth > 0 { branches.len() } else { 0 };
        let template = leaves.iter().chain(*branches).nth(self.random.usize(..count));
        let deeper = |out: &mut Self, letter| out.derive(grammar, letter, depth.saturating_sub(1));
        self.expand(template.expect("it is in range"), &deeper);
    }

    fn arithmetic(&mut self, depth: u32) -> &mut Self {
        for index in 0..self.random.u32(1..5) {
            if index > 0 {
                self.pick(&[" + ", " + ", " - ", " - ", " * ", "*", " / "]);
            }
            if self.one_in(12) {
                self.put("-");
            }
            if depth > 0 && self.one_in(4) {
                self.put("(").arithmetic(depth - 1).put(")");
            } else {
                self.number();
            }
        }
        self
    }
}

/// JSON whose bytes are mostly in strings of some hundred bytes, with a few escapes and accents.
pub fn long_strings() -> String {
    let rare = [r"\n", r#"\""#, r"\u00e9", "é ", ", ", ". "];
    let records = fill(|out| {
        out.put("{\"id\": ").number().put(", \"title\": \"").prose(3..10, &rare);
        out.put("\", \"body\": \"").prose(20..120, &rare);
        out.put("\", \"draft\": ").pick(&["true", "false", "null"]).put("},\n");
    });
    format!("[{records}{{}}]")
}

/// A server's log: a time, an address, a request and some fields on each line.
pub fn log() -> String {
    fill(|out| {
        let mut shaped = |shape: &str| {
            let character = |place| match place {
                '9' => out.random.digit(10),
                'x' => out.random.digit(16),
                _ => place,
            };
            shape.chars().map(character).collect::<String>()
        };
        let (time, id) =
            (shaped("2024-19-19T19:39:59Z"), shaped("xxxxxxxx-xxxx-4xxx-axxx-xxxxxxxxxxxx"));
        let address = std::net::Ipv4Addr::from_bits(out.random.u32(..));
        out.put(&format!("{time} {address} ")).pick(&["GET /", "POST /"]).word().put("/").word();
        out.put(" bytes=").number().put(&format!(" id={id} user=")).word().put("\n");
    })
}

/// Calculator expressions, one to a line.
pub fn expressions() -> String {
    fill(|out| _ = out.arithmetic(4).put(";\n"))
}

fn sentences(grammar: Grammar, depth: u32) -> String {
    fill(|out| out.derive(grammar, grammar[0].0, depth))
}

/// Statements for `script.y`.
pub fn script() -> String {
    const GRAMMAR: Grammar = &[
        (
            b's',
            &["let $n = $e;\n", "let $n = $e; # $p\n", "$n($e, $e);\n", "return $e;\n"],
            &["if $e < $e {\n$s$s}\n", "if $e {\n$s} else {\n$s$s}\n", "while $n > $e {\n$s$s}\n"],
        ),
        (
            b'e',
            &["$n", "$n", "$n", "$d", "$d", "$n()"],
            &["$e + $e", "$e - $e", "$e * $e", "$e / ($e)", "-$e", "$n($e)", "$n($e, $e, $e)"],
        ),
    ];
    sentences(GRAMMAR, 4)
}

/// C function bodies, which the headers lack. They parse, but name much that is not declared.
pub fn c_functions() -> String {
    const GRAMMAR: Grammar = &[
        (b'f', &["static $t $n($t $n, const $t *$n)\n{\n$v$v$s$s$s  return $e;\n}\n\n"], &[]),
        (b't', &["int", "char", "unsigned long", "size_t", "Node", "struct $n", "double"], &[]),
        (b'v', &["  $t $n = $e;\n", "  $t *$n = 0, $n[$d];\n", "  $t $n;\n"], &[]),
        (
            b's',
            &["  $n = $e;\n", "  $n->$n += $e;\n", "  $n($e, \"$p\");\n", "  $n++;\n"],
            &[
                "  if ($e == $e) {\n$s$s  }\n",
                "  if ($e && !$n)\n$s  else\n$s",
                "  for (size_t i = 0; i < $e; i++) {\n$v$s  }\n",
                "  while ($n != $e)\n$s",
                "  switch ($n) {\n  case $d:\n$s    break;\n  default:\n$s  }\n",
            ],
        ),
        (
            b'e',
            &["$n", "$n", "$n", "$d", "$d", "$n->$n", "*$n", "'x'", "sizeof($t)"],
            &[
                "$e + $e",
                "$e * $e",
                "($e & $e)",
                "$n[$e]",
                "$n($e, &$n)",
                "($t *)$e",
                "($e ? $e : $e)",
            ],
        ),
    ];
    "typedef unsigned long size_t;\ntypedef struct node Node;\n".to_owned() + &sentences(GRAMMAR, 4)
}

/// SQL statements, whose keywords are in upper case, in lower case or capitalised.
pub fn sql() -> String {
    const GRAMMAR: Grammar = &[
        (
            b's',
            &[
                "$q;\n",
                "$q\nUNION ALL\n$q; -- $p\n",
                "INSERT INTO $n ($n, $n) VALUES ($e, $e) RETURNING $n;\n",
                "UPDATE $n SET $n = $e WHERE $c;\n",
                "DELETE FROM \"$p\" WHERE $c;\n",
                "CREATE TABLE $n (\n  $n BIGINT PRIMARY KEY,\n  $n VARCHAR($d) NOT NULL DEFAULT '$p'\n);\n",
            ],
            &[],
        ),
        (
            b'q',
            &["SELECT * FROM $n"],
            &[
                "SELECT DISTINCT $e, $e AS $n\nFROM $n LEFT OUTER JOIN $n ON $c\nWHERE $c",
                "SELECT $n, $e FROM $n\nGROUP BY $n HAVING $c\nORDER BY $n DESC LIMIT $d",
            ],
        ),
        (
            b'c',
            &["$e = $e", "$e <> $e", "$n IS NOT NULL", "$n BETWEEN $d AND $d", "$n LIKE '$p%'"],
            &["$c AND $c", "($c OR $c)", "$n IN ($q)"],
        ),
        (
            b'e',
            &["$n", "$n.$n", "$d", "$d.$d", "'$p'", "CURRENT_DATE"],
            &["$e + $e", "$n($e)", "CASE WHEN $c THEN $e ELSE $e END"],
        ),
    ];
    fill(|out| {
        let start = out.text.len();
        out.derive(GRAMMAR, b's', 4);
        let (mut style, mut in_word) = (out.random.u32(..3), false);
        for character in out.text.split_off(start).chars() {
            let lower = style == 0 || (style == 1 && in_word);
            out.text.push(if lower { character.to_ascii_lowercase() } else { character });
            in_word = character.is_ascii_alphabetic();
            if character == '\n' {
                style = out.random.u32(..3);
            }
        }
    })
}

/// Elements with attributes, text, entities and comments.
pub fn markup() -> String {
    const GRAMMAR: Grammar = &[
        (
            b'e',
            &["<p$a>$p$p</p>\n", "<a$a$a>$p&amp; $p</a>", "<img$a$a />\n", "<!-- $p- $p-->\n"],
            &["<div$a>\n$e$e$e</div>\n", "<li>$p$e</li>\n"],
        ),
        (b'a', &["", " class=\"$n\"", " data-$n=\"$d\"", " title=\"$p&#$d; $p\""], &[]),
    ];
    sentences(GRAMMAR, 4)
}

/// Assignments and calls, with names in seven scripts, of one to four bytes a character.
pub fn unicode() -> String {
    const SCRIPTS: [&[(char, char)]; 7] = [
        &[('a', 'z'), ('a', 'z'), ('a', 'z'), ('à', 'ö')],
        &[('α', 'ω')],
        &[('а', 'я')],
        &[('क', 'ह')],
        &[('一', '龥'), ('ぁ', 'ん')],
        &[('가', '힣')],
        &[('𝐚', '𝐳')],
    ];
    fill(|out| {
        let script = SCRIPTS[out.random.usize(..SCRIPTS.len())];
        let name = |out: &mut Writer, _| {
            for _ in 0..out.random.u32(2..10) {
                let (first, last) = script[out.random.usize(..script.len())];
                out.text.push(out.random.char(first..=last));
            }
        };
        let lines = ["$u = $u + $u_$u * $d;\n", "$u($u, $u$d, $d);\n", "$u_$u = $u($u) - $u;\n"];
        let line = lines[out.random.usize(..lines.len())];
        out.expand(line, &name);
    })
}
