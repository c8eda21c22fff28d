//! Writes a [`Plan`] as the `shortcut` method of a Rust scanner, with the tables that it uses.
//!
//! The method returns `None` to give up. It reads input with `get(at)?`, so it also gives up at the
//! end of the input.

use std::fmt::{Display, Write};

use shiftwork_common::rust::{array, byte, comment, fill, fill_with};
use shiftwork_runtime::__private::{LONGEST_KEYWORD, Outcome};

use super::decide::Shortcut;
use crate::automata::scanner::Scanner;
use crate::automata::shortcut::{
    Branch, CharacterTable, Dispatch, KeywordTable, MOST_RANGES, Next, Plan, Test,
};
use crate::model::action::ConditionId;
use crate::model::pattern::ByteSet;
use crate::tables::Tables;

/// The method for `impl Dfa`, and the items that it needs.
pub(super) fn write(shortcut: &Shortcut, scanner: &Scanner, tables: &Tables) -> (String, String) {
    let Shortcut { ref plan, ref dispatches, ref begins, filters_words } = *shortcut;
    let mut writer = Writer { scanner, tables, plan, begins, filters_words, code: String::new() };
    let mut first_bytes = String::new();
    for (index, &(state, root)) in plan.roots.iter().enumerate() {
        writer.line(4, format_args!("{} => {{", state.index()));
        if let Some(dispatch) = dispatches.get(index) {
            let entries = array(dispatch.first.iter().map(|first| first.0));
            let _ = writeln!(first_bytes, "    static FIRST_{index}: [u32; 256] = {entries};");
            writer.root(5, root, &format!("&FIRST_{index}"), dispatch);
        } else {
            writer.node(5, root, None);
        }
        writer.line(4, "}");
    }
    let roots = std::mem::take(&mut writer.code);
    for &node in &plan.shared {
        writer.line(3, format_args!("}} // 'to_{node}"));
        writer.node(3, node, None);
    }
    let label = |node: &usize| format!("            'to_{node}: {{\n");
    let labels: String = plan.shared.iter().rev().map(label).collect();
    let values: [(&str, &dyn Display); 3] =
        [("labels", &labels), ("roots", &roots), ("shared", &writer.code)];
    let keywords = plan
        .keywords
        .iter()
        .enumerate()
        .map(|(index, table)| keywords(index, table, filters_words));
    let characters =
        plan.characters.iter().enumerate().map(|(index, table)| characters(index, table));
    (
        fill(include_str!("shortcut.rs.in"), &values),
        keywords.chain(characters).chain([first_bytes]).collect(),
    )
}

fn keywords(index: usize, table: &KeywordTable, is_filtered: bool) -> String {
    let slot = |(word, value): &(Vec<u8>, u32)| match word.is_empty() {
        true => "(0, 0)".to_owned(),
        false => format!("(keyword(b\"{}\"), {value})", word.escape_ascii()),
    };
    let values: [(&str, &dyn Display); 9] = [
        ("index", &index),
        ("lengths", &array(table.lengths())),
        ("multipliers", &array(table.multipliers.map(|multiplier| format!("{multiplier:#x}")))),
        ("folded", &table.folded),
        ("other", &table.other),
        ("buckets", &table.displacements.len()),
        ("displacements", &array(&table.displacements)),
        ("size", &table.slots.len()),
        ("slots", &array(table.slots.iter().map(slot))),
    ];
    let holds = |name: &str| (name == "is_filtered").then_some(is_filtered);
    fill_with(include_str!("keywords.rs.in"), &holds, &values)
}

fn characters(index: usize, table: &CharacterTable) -> String {
    let words = |words: &[u64]| array(words.iter().map(|word| format!("{word:#x}")));
    let values: [(&str, &dyn Display); 6] = [
        ("index", &index),
        ("quads", &array(&table.quads)),
        ("twigs", &array(table.inner_nodes.iter().map(array))),
        ("pairs", &words(&table.pairs)),
        ("triples", &array(&table.triples)),
        ("leaves", &words(&table.leaves)),
    ];
    fill(include_str!("characters.rs.in"), &values)
}

struct Writer<'a> {
    scanner: &'a Scanner,
    tables: &'a Tables,
    plan: &'a Plan,
    begins: &'a [Option<(ConditionId, Outcome)>],
    filters_words: bool,
    code: String,
}

impl Writer<'_> {
    fn line(&mut self, depth: usize, text: impl Display) {
        let _ = writeln!(self.code, "{:1$}{text}", "", 4 * depth);
    }

    /// Writes a root that classifies the first byte by `table`.
    fn root(&mut self, depth: usize, root: usize, table: &str, dispatch: &Dispatch) {
        let branches = &self.plan.nodes[root].branches;
        self.line(depth, format_args!("let mut first = First::at({table}, input, at)?;"));
        if !dispatch.blanks.is_empty() {
            let has_space = dispatch.blanks.contains(b' ');
            let run = "    ".repeat(2 + usize::from(has_space)) + &run(dispatch.blanks, None);
            let holds = |name: &str| (name == "has_space").then_some(has_space);
            let values: [(&str, &dyn Display); 2] = [("table", &table), ("run", &run)];
            for line in fill_with(include_str!("blanks.rs.in"), &holds, &values).lines() {
                self.line(depth, line);
            }
        }
        for &test in &dispatch.tests {
            match test {
                Test::Short { looks_ahead } => {
                    let ahead = looks_ahead.then(|| {
                        format!(" && first.ends_before(First::at({table}, input, at + 1)?)")
                    });
                    let ahead = ahead.unwrap_or_default();
                    self.line(depth, format_args!("if first.is_short(){ahead} {{"));
                    self.line(depth + 1, "return Some((Outcome::Token(first.token()), at + 1));");
                }
                Test::Case(index, case) => {
                    let (branch, bytes) = (&branches[index], pattern(branches[index].bytes));
                    self.line(depth, format_args!("if first.is_case({case}) {{ // {bytes}"));
                    if branch.is_wide {
                        self.choose(depth + 1, root, &[branch], None);
                    } else {
                        self.line(depth + 1, "at += 1;");
                        self.next(depth + 1, branch.next, only_byte(branch));
                    }
                }
            }
            self.line(depth, "}");
        }
        let rest: Vec<&Branch> = dispatch.rest.iter().map(|&index| &branches[index]).collect();
        self.choose(depth, root, &rest, None);
    }

    /// Writes statements that end in `return` or `continue`. `first` is the first byte of the
    /// match, if the way here tells.
    fn node(&mut self, mut depth: usize, index: usize, first: Option<u8>) {
        let node = &self.plan.nodes[index];
        for chunk in node.expect.chunks(16) {
            self.line(depth, format_args!("if {} {{ return None; }}", differs(chunk)));
            self.line(depth, format_args!("at += {};", chunk.len()));
        }
        if node.is_loop {
            self.line(depth, format_args!("'node_{index}: loop {{"));
            depth += 1;
        }
        if !node.run.is_empty() {
            let is_skip = node.otherwise == Next::Done(Outcome::Skip) && node.branches.is_empty();
            if is_skip && node.run.contains(b' ') && node.run.len() < 16 && node.wide_run.is_none()
            {
                // Most gaps are one space, and a predicted branch is quicker than a vector's
                // latency.
                self.line(depth, format_args!("if let {} = *input.get(at)? {{", pattern(node.run)));
                self.line(depth + 1, run(node.run, None));
                self.line(depth, "}");
            } else {
                self.line(depth, run(node.run, node.wide_run));
            }
        }
        let is_needed =
            |branch: &&Branch| branch.next != Next::Tables || node.otherwise != Next::Tables;
        self.choose(depth, index, &Vec::from_iter(node.branches.iter().filter(is_needed)), first);
        if node.is_loop {
            self.line(depth - 1, "}");
        }
    }

    /// Writes the choice between some `branches` of the node `index`, and what it does otherwise.
    fn choose(&mut self, depth: usize, index: usize, branches: &[&Branch], first: Option<u8>) {
        let otherwise = self.plan.nodes[index].otherwise;
        if branches.is_empty() {
            return self.next(depth, otherwise, first);
        }
        let is_root = self.plan.roots.iter().any(|root| root.1 == index);
        self.line(depth, "match *input.get(at)? {");
        for branch in branches {
            if let (true, Next::Keyword(table)) = (branch.after_special_prefix, otherwise) {
                let (bytes, special_prefixes) =
                    (pattern(branch.bytes), &self.plan.keywords[table].special_prefixes);
                let guard = is_among(table, special_prefixes);
                self.line(depth + 1, format_args!("{bytes} if {guard} => return None,"));
            } else {
                self.branch(depth + 1, branch, if is_root { only_byte(branch) } else { first });
            }
        }
        if otherwise == Next::Tables {
            self.line(depth + 1, "_ => return None,");
        } else {
            self.line(depth + 1, "_ => {");
            self.next(depth + 2, otherwise, first);
            self.line(depth + 1, "}");
        }
        self.line(depth, "}");
    }

    fn branch(&mut self, depth: usize, branch: &Branch, first: Option<u8>) {
        let pattern = pattern(branch.bytes);
        match branch.next {
            Next::Tables => return self.line(depth, format_args!("{pattern} => return None,")),
            Next::Done(outcome) if !branch.is_wide => {
                let done = self.done(outcome, first, "at + 1", ',');
                return self.line(depth, format_args!("{pattern} => {done}"));
            }
            _ if branch.is_wide => {
                let guard =
                    branch.characters.map(|set| format!(" if CHARACTERS_{set}.step(input, at)?.0"));
                self.line(
                    depth,
                    format_args!("lead @ {pattern}{} => {{", guard.unwrap_or_default()),
                );
                self.line(depth + 1, "at = after_character(at, lead);");
            }
            _ => {
                self.line(depth, format_args!("{pattern} => {{"));
                self.line(depth + 1, "at += 1;");
            }
        }
        self.next(depth + 1, branch.next, first);
        self.line(depth, "}");
    }

    fn next(&mut self, depth: usize, next: Next, first: Option<u8>) {
        match next {
            Next::Node(index) if self.plan.nodes[index].is_shared => {
                self.line(depth, format_args!("break 'to_{index};"));
            }
            Next::Node(index) => self.node(depth, index, first),
            Next::Loop(index) => self.line(depth, format_args!("continue 'node_{index};")),
            Next::Tables => self.line(depth, "return None;"),
            Next::Done(outcome) => self.line(depth, self.done(outcome, first, "at", ';')),
            Next::Keyword(index) => {
                let KeywordTable { longest, has_tokens, ref long_words, .. } =
                    self.plan.keywords[index];
                if longest > LONGEST_KEYWORD {
                    let is_long =
                        format!("matches!(at - *start, {}..={longest})", LONGEST_KEYWORD + 1);
                    let is_keyword = is_among(index, long_words);
                    self.line(
                        depth,
                        format_args!("if {is_long} && {is_keyword} {{ return None; }}"),
                    );
                }
                let find = match self.filters_words {
                    true => format!("find_filtered(&LENGTHS_{index}, input, *start, at)"),
                    false => "find(input, *start, at)".into(),
                };
                self.line(depth, format_args!("let word = KEYWORDS_{index}.{find}?;"));
                let outcome =
                    if has_tokens { "Outcome::Token(word)" } else { "OUTCOMES[word as usize]" };
                self.line(depth, format_args!("return Some(({outcome}, at));"));
            }
        }
    }

    fn done(&self, outcome: Outcome, first: Option<u8>, end: &str, stop: char) -> String {
        let outcome = match (outcome, first.filter(|_| !self.tables.joins)) {
            (Outcome::FirstByte, Some(byte)) => {
                Outcome::Token(self.tables.byte_tokens[usize::from(byte)])
            }
            _ => outcome,
        };
        let remark = match outcome {
            Outcome::Token(token) => {
                self.scanner.vocabulary.terminal(token).map(ToString::to_string)
            }
            Outcome::Action(rule) => {
                Some(self.scanner.rules[rule as usize].location.text().to_owned())
            }
            Outcome::FirstByte | Outcome::Skip => None,
        };
        let remark = remark.map_or(String::new(), |remark| format!(" // {}", comment(&remark)));
        if let Outcome::Action(rule) = outcome
            && let Some((condition, outcome)) = self.begins[rule as usize]
        {
            let (number, done) =
                (condition.index(), format!("Some((Outcome::{outcome:?}, {end}))"));
            return format!("{{ *condition = {number}; return {done}; }}{remark}");
        }
        format!("return Some((Outcome::{outcome:?}, {end})){stop}{remark}")
    }
}

/// The test whether the text so far is one of `words`, as keyword table `table` compares them.
fn is_among(table: usize, words: &[Vec<u8>]) -> String {
    let words: Vec<String> =
        words.iter().map(|word| format!("b\"{}\"", word.escape_ascii())).collect();
    format!("KEYWORDS_{table}.is_among(&input[*start..at], &[{}])", words.join(", "))
}

fn pattern(set: ByteSet) -> String {
    let range = |(low, high)| {
        if low == high { byte(low) } else { format!("{}..={}", byte(low), byte(high)) }
    };
    set.ranges().into_iter().map(range).collect::<Vec<_>>().join(" | ")
}

/// The test whether the next bytes, at most sixteen, are not those of `sets`.
fn differs(sets: &[ByteSet]) -> String {
    let ranges: Vec<Vec<(u8, u8)>> = sets.iter().map(|set| set.ranges()).collect();
    let layer = |index: usize| {
        let (lows, highs): (Vec<u8>, Vec<u8>) =
            ranges.iter().map(|ranges| ranges[index.min(ranges.len() - 1)]).unzip();
        [lows, highs].map(|bytes| format!("b\"{}\"", bytes.escape_ascii()))
    };
    if sets.iter().all(|set| set.len() == 1) {
        return format!("input.get(at..at + {})? != {}", sets.len(), layer(0)[0]);
    }
    let count = ranges.iter().map(Vec::len).max().unwrap_or(0);
    let layers: Vec<String> = (0..count).map(|it| format!("[{}]", layer(it).join(", "))).collect();
    format!("!fits(input, at, [{}])?", layers.join(", "))
}

fn only_byte(branch: &Branch) -> Option<u8> {
    branch.bytes.iter().next().filter(|_| branch.bytes.len() == 1)
}

/// The statement that moves `at` over the bytes of `set`, and the `characters` of that number.
fn run(set: ByteSet, characters: Option<usize>) -> String {
    // What goes on over both letters and spaces is free text. If a quote ends it, it is a string.
    let is_text = set.contains(b' ') && set.contains(b'e');
    let is_quoted = !(set.contains(b'"') && set.contains(b'\''));
    let function = match characters {
        Some(index) => format!("CHARACTERS_{index}.run"),
        None if is_text && is_quoted => "string_run".into(),
        None if is_text => "long_run".into(),
        None => "run".into(),
    };
    // A run of one character, such as the stars in a comment, seldom has a second.
    let is_one_character = set.len() == 1 && characters.is_none() && !set.contains(b' ');
    let (inside, outside) = (tests(set), tests(!set));
    let stops = match (inside.len(), outside.len()) {
        (_, 0) => return "return None;".into(),
        (within, without) if within.min(without) > MOST_RANGES || is_one_character => {
            return format!("while let {} = *input.get(at)? {{ at += 1; }}", pattern(set));
        }
        (within, without) if without <= within => outside.join(" | "),
        (1, _) => format!("!{}", inside[0]),
        _ => format!("!({})", inside.join(" | ")),
    };
    format!("at = {function}(input, at, #[inline(always)] |b| {stops})?;")
}

/// Vector comparisons that together find the bytes of `set`.
fn tests(set: ByteSet) -> Vec<String> {
    let ranges = set.ranges();
    // A range that lies wholly where bit 5 is set, and is in the set with that bit clear as well.
    let has_twin = |&(low, high): &(u8, u8)| {
        low & 0x20 != 0 && low / 32 == high / 32 && ranges.contains(&(low - 32, high - 32))
    };
    let is_twin = |&(low, high): &(u8, u8)| {
        high < 0xe0 && ranges.contains(&(low + 32, high + 32)) && has_twin(&(low + 32, high + 32))
    };
    let test = |range: &(u8, u8)| {
        let block = if has_twin(range) { "b.folded()" } else { "b" };
        match *range {
            (low, high) if low == high => format!("{block}.is({})", byte(low)),
            (low, high) => format!("{block}.within({}, {})", byte(low), byte(high)),
        }
    };
    ranges.iter().filter(|range| !is_twin(range)).map(test).collect()
}
