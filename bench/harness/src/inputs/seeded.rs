//! Made-up inputs, the same on every run. Each is too long for a branch predictor to learn.

use fastrand::Rng;

const SIZE: usize = 1_000_000;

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

/// Calculator expressions, one to a line.
pub fn expressions() -> String {
    fill(|out| _ = out.arithmetic(4).put(";\n"))
}
