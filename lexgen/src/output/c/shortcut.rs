//! Writes a [`Plan`] as the C code that `yylex` tries before its tables.
//!
//! A NUL follows the input in the buffer, so the code never tests for the end of the input. It leaves
//! every NUL to the tables, which can tell that one from a NUL in the input, and read more.
//!
//! What reads sixteen bytes at once does test for the end of the buffer's memory, `yyl_room_end`. A
//! scanner that has backed up too often sets that to the start of the buffer. Each loop that might
//! read in vain tests it too, so that the tables, which take notes, do all such reading from then on.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{Display, Write};

use shiftwork_common::c::{self, Code};
use shiftwork_common::sort::sort_by_key;
use shiftwork_runtime::__private::{LONGEST_KEYWORD, Outcome, keyword};

use super::features::Features;
use crate::automata::shortcut::{Branch, KeywordTable, MOST_RANGES, Next, Node, Plan};
use crate::model::pattern::ByteSet;
use crate::tables::Tables;

const TO_TABLES: &str = "goto yyl_tables;";
/// How many branches of a root get a test of their own, ahead of its `switch`.
const MOST_TESTS: usize = 4;
/// A run over fewer bytes, such as the digits, is mostly too short to gain by vectors.
const SMALLEST_VECTOR_SET: usize = 11;

/// The code of a plan.
#[derive(Default)]
pub(super) struct Shortcut {
    /// Its arrays and functions.
    pub(super) items: Code,
    /// Statements that jump to an action, or fall through to the tables.
    pub(super) statements: String,
    /// The rules that it jumps to, by their numbers in C.
    pub(super) targets: BTreeSet<u32>,
    /// Whether it also jumps to the `switch`, with a rule in `yy_act`.
    pub(super) dispatches: bool,
}

struct Writer<'a> {
    plan: &'a Plan,
    features: &'a Features<'a>,
    /// The rules that only return a token, by their numbers in C.
    returning: &'a BTreeSet<u32>,
    shortcut: Shortcut,
    runs: Vec<ByteSet>,
    has_vectors: bool,
    /// The shared nodes that something jumps to. C warns of other labels.
    reached: BTreeSet<usize>,
}

/// Writes `plan`, whose outcomes are all actions.
pub(super) fn write(
    plan: &Plan,
    tables: &Tables,
    features: &Features<'_>,
    returning: &BTreeSet<u32>,
) -> Shortcut {
    let (shortcut, runs, reached) = Default::default();
    let mut writer =
        Writer { plan, features, returning, shortcut, runs, has_vectors: false, reached };
    let (stride, entry) = match tables.anchored {
        true => (2, "YYL(yy_start) + YY_AT_BOL()"),
        false => (1, "YYL(yy_start)"),
    };
    let entries: Vec<u32> =
        tables.starts.iter().flat_map(|pair| &pair[..stride]).copied().collect();
    writer.line(3, "(void) yyl_first;");
    match plan.roots[..] {
        [] => return writer.shortcut,
        [(_, root)] if entries.len() == 1 => writer.node(3, root, true),
        _ => {
            writer.line(3, format_args!("switch ({entry}) {{"));
            for &(state, root) in &plan.roots {
                for (case, _) in
                    entries.iter().enumerate().filter(|it| *it.1 == state.index() as u32)
                {
                    // As in flex, `yy_start` is 1 more than twice the start condition.
                    writer.line(3, format_args!("case {}:", 1 + 2 / stride * case));
                }
                writer.node(4, root, true);
            }
            writer.line(3, format_args!("default: {TO_TABLES}"));
            writer.line(3, "}");
        }
    }
    for &node in &plan.shared {
        if writer.reached.contains(&node) {
            writer.line(2, format_args!("yyl_node_{node}:"));
            writer.node(3, node, false);
        }
    }
    writer.line(2, "yyl_tables:");

    let Writer { mut shortcut, runs, has_vectors, .. } = writer;
    if has_vectors {
        shortcut.items.push(include_str!("templates/runs.c.in"));
    }
    for (index, sets) in runs.chunks(8).enumerate() {
        let bits =
            |byte| (0..).zip(sets).map(|(bit, set)| u32::from(set.contains(byte)) << bit).sum();
        shortcut.items.append(&c::array(&format!("yyl_runs_{index}"), (0..=u8::MAX).map(bits)));
    }
    for (index, table) in plan.keywords.iter().enumerate() {
        shortcut.items.append(&keywords(index, table));
    }
    shortcut
}

impl Writer<'_> {
    fn line(&mut self, depth: usize, text: impl Display) {
        let _ = writeln!(self.shortcut.statements, "{:1$}{text}", "", 4 * depth);
    }

    /// The test whether `byte` is in `set`, and is not NUL.
    fn is_in(&mut self, set: ByteSet, byte: &str) -> String {
        let set = set & !ByteSet::from_iter([0]);
        let number = self.runs.iter().position(|known| *known == set).unwrap_or_else(|| {
            self.runs.push(set);
            self.runs.len() - 1
        });
        format!("yyl_runs_{}[(unsigned char) {byte}] & {}", number / 8, 1 << (number % 8))
    }

    /// Writes statements that end in a jump.
    fn node(&mut self, depth: usize, index: usize, is_root: bool) {
        let node = &self.plan.nodes[index];
        if !node.expect.is_empty() {
            let differs = |(at, &set): (usize, &ByteSet)| match set.ranges()[..] {
                [(byte @ 1.., last)] if byte == last => {
                    format!("(unsigned char) yy_cp[{at}] != {}", character(byte))
                }
                _ => format!("!({})", self.is_in(set, &format!("yy_cp[{at}]"))),
            };
            let tests: Vec<String> = node.expect.iter().enumerate().map(differs).collect();
            self.line(depth, format_args!("if ({}) {TO_TABLES}", tests.join(" || ")));
            self.line(depth, format_args!("yy_cp += {};", node.expect.len()));
        }
        if node.is_loop {
            // Only a NUL may lead back here, and then nothing else uses the label.
            self.line(depth, format_args!("goto yyl_loop_{index};"));
            self.line(depth - 1, format_args!("yyl_loop_{index}:"));
        }
        let not_nul = !ByteSet::from_iter([0]);
        self.run(depth, node);
        if node.branches.is_empty() {
            if is_root || !node.run.is_empty() {
                self.line(depth, format_args!("if (!*yy_cp) {TO_TABLES}"));
            }
            return self.next(depth, node.otherwise);
        }
        let tested = if is_root { self.first_tests(depth, index) } else { ByteSet::EMPTY };
        let byte = if is_root { "yyl_first" } else { "*yy_cp" };
        self.line(depth, format_args!("switch ((unsigned char) {byte}) {{"));
        self.line(depth, format_args!("case 0: {TO_TABLES}"));
        let mut cases: BTreeMap<Option<usize>, ByteSet> = node
            .branches
            .iter()
            .enumerate()
            .map(|(at, it)| (Some(at), it.bytes & not_nul & !tested))
            .collect();
        let rest = cases.values().fold(not_nul & !node.run & !tested, |rest, &bytes| rest & !bytes);
        cases.insert(None, rest);
        cases.retain(|branch, bytes| branch.is_none() || !bytes.is_empty());
        let largest = cases.iter().max_by_key(|case| case.1.len()).and_then(|case| *case.0);
        for (branch, bytes) in cases {
            if branch == largest {
                self.line(depth, "default:");
            } else if bytes.is_empty() {
                continue;
            } else {
                let labels: Vec<String> =
                    bytes.iter().map(|it| format!("case {}:", character(it))).collect();
                labels.chunks(8).for_each(|labels| self.line(depth, labels.join(" ")));
            }
            if branch.is_some() {
                self.line(depth + 1, "++yy_cp;");
            }
            self.next(depth + 1, branch.map_or(node.otherwise, |at| node.branches[at].next));
        }
        self.line(depth, "}");
    }

    /// Writes the run of `node`, which may be the start of a loop.
    fn run(&mut self, depth: usize, node: &Node) {
        let stops = vector_stops(node.run & !ByteSet::from_iter([0]));
        let tests_room = stops.is_some() && !is_blank(node.run);
        let may_be_in_vain = node.otherwise == Next::Tables || self.features.has("cuts");
        if (node.is_loop || !node.run.is_empty()) && may_be_in_vain && !tests_room {
            self.line(depth, format_args!("if (YYL(yyl_room_end) < yy_cp) {TO_TABLES}"));
        }
        if node.run.is_empty() {
            return;
        }
        let test = self.is_in(node.run, "*yy_cp");
        self.has_vectors |= stops.is_some();
        match stops {
            None => self.line(depth, format_args!("while ({test}) ++yy_cp;")),
            Some(stops) if tests_room => self.line(depth, format_args!("YYL_RUN({test}, {stops})")),
            // White space is often one byte long, and the processor can guess that and go ahead.
            Some(stops) => {
                self.line(depth, format_args!("if ({test}) {{ YYL_RUN({test}, {stops}) }}"))
            }
        }
    }

    /// Writes the tests that come before the `switch` of a root, and gives the bytes that they take.
    /// A jump table predicts badly, so white space, words, numbers, strings and tokens of one byte
    /// do without it.
    fn first_tests(&mut self, depth: usize, root: usize) -> ByteSet {
        let (nodes, mut tested) = (&self.plan.nodes, ByteSet::EMPTY);
        let runs =
            |it: &&Branch| matches!(it.next, Next::Node(node) if !nodes[node].run.is_empty());
        let is_string = |it: &&Branch| it.bytes.contains(b'"') && matches!(it.next, Next::Node(_));
        let is_likely =
            |it: &&Branch| runs(it) && (is_blank(it.bytes) || it.bytes.len() > 8) || is_string(it);
        let mut likely = Vec::from_iter(nodes[root].branches.iter().filter(is_likely));
        sort_by_key(&mut likely, |it| (!is_blank(it.bytes), std::cmp::Reverse(it.bytes.len())));
        likely.truncate(MOST_TESTS);
        // Punctuation is the commonest kind of token after words.
        let sooner =
            likely.iter().take_while(|it| is_blank(it.bytes) || it.bytes.len() >= 20).count();
        for (index, branch) in likely.iter().map(Some).chain([None]).enumerate() {
            if index == sooner {
                tested = tested | self.short_tokens(depth, root);
            }
            let Some(branch) = branch else { break };
            let test = self.is_in(branch.bytes, "yyl_first");
            self.line(depth, format_args!("if ({test}) {{"));
            self.line(depth + 1, "++yy_cp;");
            self.next(depth + 1, branch.next);
            self.line(depth, "}");
            tested = tested | branch.bytes;
        }
        tested
    }

    /// Writes one test for the bytes that are a whole match of a rule that only returns a token, and
    /// gives those bytes.
    fn short_tokens(&mut self, depth: usize, root: usize) -> ByteSet {
        let mut rules = [0; 256];
        for branch in &self.plan.nodes[root].branches {
            if let Next::Done(Outcome::Action(rule)) = branch.next
                && self.returning.contains(&(rule + 1))
                && !self.features.has("looks_ahead")
            {
                branch.bytes.iter().for_each(|byte| rules[usize::from(byte)] = rule + 1);
            }
        }
        rules[0] = 0;
        let bytes: ByteSet = (0..=u8::MAX).filter(|&byte| rules[usize::from(byte)] != 0).collect();
        if bytes.len() < 2 {
            return ByteSet::EMPTY;
        }
        self.shortcut.targets.extend(rules.into_iter().filter(|&rule| rule != 0));
        self.shortcut.items.append(&c::array(&format!("yyl_short_{root}"), rules));
        let test = format!("(yy_act = yyl_short_{root}[(unsigned char) yyl_first]) != 0");
        self.line(depth, format_args!("if ({test}) {{ ++yy_cp; goto yyl_returning; }}"));
        bytes
    }

    fn next(&mut self, depth: usize, next: Next) {
        match next {
            Next::Node(index) if self.plan.nodes[index].is_shared => {
                self.reached.insert(index);
                self.line(depth, format_args!("goto yyl_node_{index};"));
            }
            Next::Node(index) => self.node(depth, index, false),
            Next::Loop(index) => self.line(depth, format_args!("goto yyl_loop_{index};")),
            Next::Done(Outcome::Action(rule)) => {
                if self.features.has("looks_ahead") {
                    self.line(depth, format_args!("if (!*yy_cp) {TO_TABLES}"));
                }
                // A rule inside `#if` may have no label to jump to.
                if self.features.has("optional_rules") {
                    self.shortcut.dispatches = true;
                    self.line(depth, format_args!("yy_act = {}; goto yyl_dispatch;", rule + 1));
                } else if self.returning.contains(&(rule + 1)) {
                    self.shortcut.targets.insert(rule + 1);
                    self.line(depth, format_args!("yy_act = {}; goto yyl_returning;", rule + 1));
                } else {
                    self.shortcut.targets.insert(rule + 1);
                    self.line(depth, format_args!("goto yyl_rule_{};", rule + 1));
                }
            }
            Next::Keyword(index) => {
                let (length, longest) = ("yy_cp - yy_bp", self.plan.keywords[index].longest);
                if longest > LONGEST_KEYWORD {
                    let test = format!("{length} > {LONGEST_KEYWORD} && {length} <= {longest}");
                    self.line(depth, format_args!("if ({test}) {TO_TABLES}"));
                }
                self.line(depth, format_args!("if (YYL(yyl_room_end) - yy_bp < 16) {TO_TABLES}"));
                self.line(
                    depth,
                    format_args!(
                        "yy_act = yyl_keyword_{index}(yyl_first, yy_bp, (size_t) ({length}));"
                    ),
                );
                let table = &self.plan.keywords[index];
                let mut rules = table.slots.iter().map(|slot| slot.1).chain([table.other]);
                if rules.all(|rule| self.returning.contains(&(rule + 1))) {
                    self.shortcut.targets.insert(table.other + 1);
                    self.line(depth, "goto yyl_returning;");
                } else {
                    self.shortcut.dispatches = true;
                    self.line(depth, "goto yyl_dispatch;");
                }
            }
            // The tables can always tell.
            _ => self.line(depth, TO_TABLES),
        }
    }
}

fn is_blank(set: ByteSet) -> bool {
    set.contains(b' ') && set.iter().all(|byte| byte <= b' ')
}

/// The mask of the bytes in a vector that end a run over `set`, if vectors are worth using for it.
fn vector_stops(set: ByteSet) -> Option<String> {
    (set.len() >= SMALLEST_VECTOR_SET || is_blank(set)).then_some(())?;
    let tests = |set: ByteSet| {
        // With bit 5 set, one range has the letters of both cases.
        let letters: ByteSet = (0..=u8::MAX).filter(u8::is_ascii_alphabetic).collect();
        let folded = (set & letters == letters).then(|| "YYL_IN(32, 97, 122)".to_owned());
        let test = |&(low, high): &(u8, u8)| match low == high {
            true => format!("YYL_IS({low})"),
            false => format!("YYL_IN(0, {low}, {high})"),
        };
        let plain = Vec::from_iter(set.ranges().iter().map(test));
        let short = folded
            .map(|it| [it].into_iter().chain((set & !letters).ranges().iter().map(test)).collect());
        short.filter(|it: &Vec<_>| it.len() < plain.len()).unwrap_or(plain)
    };
    let (inside, outside) = (tests(set), tests(!set));
    let (name, tests) =
        if inside.len() < outside.len() { ("NONE", inside) } else { ("ANY", outside) };
    (tests.len() <= MOST_RANGES).then(|| format!("YYL_{name}({})", tests.join(" | ")))
}

fn character(byte: u8) -> String {
    match byte {
        b' '..=b'~' | b'\t' | b'\n' | b'\r' => format!("'{}'", byte.escape_ascii()),
        _ => byte.to_string(),
    }
}

fn keywords(index: usize, table: &KeywordTable) -> Code {
    let wide = |number: u64| format!("{number:#x}u");
    let halves = |key: u128| [wide(key as u64), wide((key >> 64) as u64)];
    let masks = (0..=16).map(|length| keyword(&[0xff; 16][..length]));
    let arrays = [
        c::array(
            &format!("yyl_displacements_{index}"),
            table.displacements.iter().map(|&it| it.into()),
        ),
        c::array(&format!("yyl_keywords_{index}"), table.slots.iter().map(|slot| slot.1 + 1)),
    ];
    let values = [
        ("index", index.to_string().into()),
        ("masks", c::list(masks.flat_map(halves)).into()),
        ("arrays", arrays.into_iter().collect()),
        ("keys", c::list(table.slots.iter().flat_map(|slot| halves(keyword(&slot.0)))).into()),
        ("fold", wide(if table.folded { u64::from_le_bytes([0x20; 8]) } else { 0 }).into()),
        ("low_multiplier", wide(table.multipliers[0]).into()),
        ("high_multiplier", wide(table.multipliers[1]).into()),
        ("bucket_mask", (table.displacements.len() - 1).to_string().into()),
        ("slot_mask", (table.slots.len() - 1).to_string().into()),
        ("other", (table.other + 1).to_string().into()),
    ];
    Code::fill(
        include_str!("templates/keywords.c.in"),
        &|name| (name == "first").then_some(index == 0),
        &values,
    )
}
