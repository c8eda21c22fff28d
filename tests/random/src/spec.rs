//! Random scanner specs, and a scanner for them that follows the definitions and shares no code
//! with the real one: it matches pattern trees directly, and tries every rule at every place.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;

/// A token's name and text. What no rule matches is `$error`.
pub type Piece = (String, Vec<u8>);

/// A pattern. In byte mode, a character stands for the byte with its number.
#[derive(Clone, Debug)]
enum Tree {
    Set { members: Vec<char>, negated: bool },
    Sequence(Vec<Tree>),
    Choice(Vec<Tree>),
    Repeat(Box<Tree>, usize, Option<usize>),
}

#[derive(Debug)]
struct Rule {
    /// Empty for all inclusive ones.
    conditions: Vec<usize>,
    anchored: bool,
    head: Tree,
    tail: Option<Tree>,
    begin: Option<usize>,
    skips: bool,
}

/// A spec with three start conditions: `INITIAL`, an inclusive one and an exclusive one.
#[derive(Debug)]
pub struct RandomSpec {
    /// Whether it is in byte mode.
    pub bytes: bool,
    ignore_case: bool,
    alphabet: Vec<char>,
    rules: Vec<Rule>,
}

const CONDITIONS: [&str; 3] = ["INITIAL", "IN", "EX"];

impl RandomSpec {
    /// Half have keywords beside an identifier rule, and strings, as real specs do.
    pub fn new(random: &mut Rng, bytes: bool) -> Self {
        let wide = if bytes { ['\u{80}', '\u{c3}', '\u{ff}'] } else { ['é', '€', '😀'] };
        let mut alphabet =
            vec!['a', 'b', 'c', 'A', '_', '1', '"', ' ', '\n', '\u{11}', wide[0], wide[1], wide[2]];
        random.shuffle(&mut alphabet[2..]);
        alphabet.truncate(random.usize(3..10));
        let mut spec =
            Self { bytes, ignore_case: random.usize(..5) == 0, alphabet, rules: Vec::new() };
        let mut heads: Vec<Tree> = (0..random.usize(1..6)).map(|_| spec.tree(random, 3)).collect();
        if random.bool() {
            heads.truncate(random.usize(..3));
            heads.extend(spec.language(random));
        }
        let is_plain = random.bool();
        for head in heads {
            let mut rarely = |odds: usize| !is_plain && random.usize(..odds) == 0;
            let (scoped, anchored, has_tail, switches) =
                (rarely(5), rarely(8), rarely(5), rarely(4));
            let rule = Rule {
                conditions: (0..3).filter(|_| scoped && random.bool()).collect(),
                anchored,
                head,
                tail: has_tail.then(|| spec.tree(random, 2)),
                begin: switches.then(|| random.usize(..3)),
                skips: random.usize(..8) == 0,
            };
            spec.rules.push(rule);
        }
        spec
    }

    fn one(&self, random: &mut Rng) -> char {
        self.alphabet[random.usize(..self.alphabet.len())]
    }

    fn tree(&self, random: &mut Rng, depth: usize) -> Tree {
        let several = |random: &mut Rng| {
            (0..random.usize(2..4)).map(|_| self.tree(random, depth - 1)).collect()
        };
        match random.usize(if depth == 0 { 0..3 } else { 0..9 }) {
            0 | 1 => set(&[self.one(random)], false),
            2 => set(&[self.one(random), self.one(random)], random.bool()),
            3..=5 => Tree::Sequence(several(random)),
            6 => Tree::Choice(several(random)),
            _ => {
                let counts = [
                    (0, None),
                    (1, None),
                    (1, None),
                    (0, Some(1)),
                    (2, Some(2)),
                    (1, Some(3)),
                    (2, None),
                ];
                let (least, most) = counts[random.usize(..counts.len())];
                Tree::Repeat(Box::new(self.tree(random, depth - 1)), least, most)
            }
        }
    }

    fn language(&self, random: &mut Rng) -> Vec<Tree> {
        let (quote, letters) = self.alphabet.split_last().expect("three characters or more");
        let letters = &letters[..random.usize(2..=letters.len())];
        let keyword = |random: &mut Rng| {
            let length = [1, 2, 2, 3, 4, 8, 15, 16, 17][random.usize(..9)];
            Tree::Sequence(
                (0..length)
                    .map(|_| set(&[letters[random.usize(..letters.len())]], false))
                    .collect(),
            )
        };
        let any = |tree: Tree| Tree::Repeat(Box::new(tree), 0, None);
        let escape = Tree::Sequence(vec![set(&['b'], false), set(&['\n'], true)]);
        let body = any(Tree::Choice(vec![set(&[*quote, 'b'], true), escape]));
        let mut heads: Vec<Tree> = (0..random.usize(1..8)).map(|_| keyword(random)).collect();
        heads.push(Tree::Sequence(vec![
            set(&letters[..random.usize(1..=letters.len())], false),
            any(set(letters, false)),
        ]));
        heads.push(Tree::Sequence(vec![set(&[*quote], false), body, set(&[*quote], false)]));
        let prefixed = Tree::Sequence(vec![keyword(random), set(&[*quote], false)]);
        heads.extend(random.bool().then_some(prefixed));
        heads
    }

    /// The `.l` file. Rule `n` gives the token `Tn`.
    pub fn text(&self) -> String {
        let options = [(self.bytes, "%option 8bit\n"), (self.ignore_case, "%option caseless\n")];
        let mut text: String =
            options.iter().filter(|option| option.0).map(|option| option.1).collect();
        text.push_str("%s IN\n%x EX\n%%\n");
        for (number, rule) in self.rules.iter().enumerate() {
            let names: Vec<&str> =
                rule.conditions.iter().map(|&condition| CONDITIONS[condition]).collect();
            let scope =
                if names.is_empty() { String::new() } else { format!("<{}>", names.join(",")) };
            let tail =
                rule.tail.as_ref().map_or(String::new(), |tail| format!("/{}", self.written(tail)));
            let begin = rule
                .begin
                .map_or(String::new(), |condition| format!("BEGIN({}); ", CONDITIONS[condition]));
            let ending = if rule.skips { String::new() } else { format!("return T{number}; ") };
            let anchor = if rule.anchored { "^" } else { "" };
            let _ = writeln!(
                text,
                "{scope}{anchor}{}{tail}  {{ {begin}{ending}}}",
                self.written(&rule.head)
            );
        }
        text
    }

    fn written(&self, tree: &Tree) -> String {
        let character = |&c: &char| match c {
            _ if c.is_ascii_alphanumeric() || !self.bytes && !c.is_ascii() => c.to_string(),
            _ => format!("\\{:03o}", c as u32),
        };
        let all = |trees: &[Tree], separator| {
            trees.iter().map(|tree| self.written(tree)).collect::<Vec<_>>().join(separator)
        };
        match tree {
            Tree::Set { members, negated: true } if members == &['\n'] => ".".into(),
            Tree::Set { members, negated: false } if members.len() == 1 => character(&members[0]),
            Tree::Set { members, negated } => format!(
                "[{}{}]",
                if *negated { "^" } else { "" },
                members.iter().map(character).collect::<String>()
            ),
            Tree::Sequence(trees) => all(trees, ""),
            Tree::Choice(trees) => format!("({})", all(trees, "|")),
            Tree::Repeat(inner, least, most) => {
                let count = match (least, most) {
                    (0, None) => "*".into(),
                    (1, None) => "+".into(),
                    (0, Some(1)) => "?".into(),
                    (_, None) => format!("{{{least},}}"),
                    (_, Some(most)) => format!("{{{least},{most}}}"),
                };
                format!("({}){count}", self.written(inner))
            }
        }
    }

    /// An input of near matches and of runs about as long as a vector.
    pub fn input(&self, random: &mut Rng) -> Vec<u8> {
        let mut input = Vec::new();
        for _ in 0..random.usize(..12) {
            let rule = &self.rules[random.usize(..self.rules.len())];
            match random.usize(..8) {
                0 => input.extend(vec![self.one(random); random.usize(12..36)]),
                1 | 2 => input.push(self.one(random)),
                3 => input.truncate(input.len().saturating_sub(1)),
                _ => [&rule.head]
                    .into_iter()
                    .chain(&rule.tail)
                    .for_each(|tree| self.sample(tree, random, &mut input)),
            }
        }
        input.truncate(150);
        input.iter_mut().filter(|_| random.usize(..20) == 0).for_each(char::make_ascii_uppercase);
        self.encode(&input)
    }

    fn sample(&self, tree: &Tree, random: &mut Rng, text: &mut Vec<char>) {
        match tree {
            Tree::Set { negated: true, .. } => text.push(self.one(random)),
            Tree::Set { members, .. } => text.push(members[random.usize(..members.len())]),
            Tree::Sequence(trees) => trees.iter().for_each(|tree| self.sample(tree, random, text)),
            Tree::Choice(trees) => self.sample(&trees[random.usize(..trees.len())], random, text),
            Tree::Repeat(inner, least, most) => {
                let most = most.unwrap_or(least + if random.usize(..6) == 0 { 20 } else { 2 });
                (0..random.usize(*least..=most)).for_each(|_| self.sample(inner, random, text));
            }
        }
    }

    fn encode(&self, text: &[char]) -> Vec<u8> {
        if self.bytes {
            text.iter().map(|&c| c as u8).collect()
        } else {
            String::from_iter(text).into_bytes()
        }
    }

    /// The tokens of `input`, by the definitions.
    pub fn scan(&self, input: &[u8]) -> Vec<Piece> {
        let text: Vec<char> = if self.bytes {
            input.iter().map(|&byte| byte.into()).collect()
        } else {
            String::from_utf8_lossy(input).chars().collect()
        };
        let (mut pieces, mut at, mut condition) = (Vec::new(), 0, 0);
        while at < text.len() {
            // The longest whole match, then the earliest rule, then the longest head.
            let mut best = None;
            for (number, rule) in self.rules.iter().enumerate() {
                let applies = if rule.conditions.is_empty() {
                    condition < 2
                } else {
                    rule.conditions.contains(&condition)
                };
                if applies && (!rule.anchored || at == 0 || text[at - 1] == '\n') {
                    for cut in self
                        .ends(&rule.head, &text, [at].into())
                        .into_iter()
                        .filter(|&cut| cut > at)
                    {
                        let end = rule.tail.as_ref().map_or(Some(cut), |tail| {
                            self.ends(tail, &text, [cut].into()).pop_last()
                        });
                        best = best.max(end.map(|end| (end, std::cmp::Reverse(number), cut)));
                    }
                }
            }
            let Some((_, std::cmp::Reverse(number), cut)) = best else {
                pieces.push(("$error".into(), self.encode(&text[at..=at])));
                at += 1;
                continue;
            };
            pieces.extend(
                (!self.rules[number].skips)
                    .then(|| (format!("T{number}"), self.encode(&text[at..cut]))),
            );
            (at, condition) = (cut, self.rules[number].begin.unwrap_or(condition));
        }
        pieces
    }

    /// Where matches of `tree` end that start at any of `starts`.
    fn ends(&self, tree: &Tree, text: &[char], starts: BTreeSet<usize>) -> BTreeSet<usize> {
        match tree {
            _ if starts.is_empty() => starts,
            Tree::Set { members, negated } => {
                let holds = |c: &char| {
                    members.iter().any(|member| {
                        member == c || self.ignore_case && member.eq_ignore_ascii_case(c)
                    })
                };
                starts
                    .into_iter()
                    .filter(|&at| text.get(at).is_some_and(|c| holds(c) != *negated))
                    .map(|at| at + 1)
                    .collect()
            }
            Tree::Sequence(trees) => {
                trees.iter().fold(starts, |starts, tree| self.ends(tree, text, starts))
            }
            Tree::Choice(trees) => {
                trees.iter().flat_map(|tree| self.ends(tree, text, starts.clone())).collect()
            }
            Tree::Repeat(inner, least, most) => {
                let mut latest =
                    (0..*least).fold(starts, |starts, _| self.ends(inner, text, starts));
                let mut all = latest.clone();
                for _ in *least..most.unwrap_or(usize::MAX) {
                    latest = self
                        .ends(inner, text, latest)
                        .into_iter()
                        .filter(|&end| all.insert(end))
                        .collect();
                    if latest.is_empty() {
                        break;
                    }
                }
                all
            }
        }
    }
}

fn set(members: &[char], negated: bool) -> Tree {
    Tree::Set { members: members.to_vec(), negated }
}
