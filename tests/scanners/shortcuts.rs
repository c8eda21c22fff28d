//! Plans for compiled code against the tables. They are followed here as their code would, so that
//! far more are tried than rustc has time for.

use std::cell::Cell;

use lexgen::automata::shortcut::{self, Dispatch, KeywordTable, Next, Node, Plan, Test};
use lexgen::tables::{Fidelity, Tables};
use shiftwork_random::{RandomSpec, language, seeds};
use shiftwork_runtime::__private::{
    self as runtime, Characters, First, Keywords, LONGEST_KEYWORD, Outcome, ScanTables,
};
use shiftwork_tests::{scan_with, scanner, show};

/// How often each kind of shortcut was taken.
#[derive(Debug, Default)]
struct Counts {
    matches: Cell<usize>,
    keywords: Cell<usize>,
    blanks: Cell<usize>,
    short: Cell<usize>,
    lengthened: Cell<usize>,
    four_bytes: Cell<usize>,
    shapes: Cell<usize>,
    shared: Cell<usize>,
}

fn count(counter: &Cell<usize>, happened: bool) {
    counter.set(counter.get() + usize::from(happened));
}

struct Planned<'a> {
    plan: Plan,
    dispatches: Vec<Dispatch>,
    tables: ScanTables<'a>,
    counts: &'a Counts,
}

impl runtime::Dfa for &Planned<'_> {
    fn tables(&self) -> &ScanTables<'_> {
        &self.tables
    }

    fn shortcut(self, input: &[u8], start: &mut usize, state: u32) -> Option<(Outcome, usize)> {
        let index = self.plan.roots.iter().position(|root| root.0.index() == state as usize)?;
        let (root, dispatch) =
            (&self.plan.nodes[self.plan.roots[index].1], &self.dispatches[index]);
        let look = |at: usize| input.get(at).map(|&byte| dispatch.first[usize::from(byte)]);
        let blanks = (*start..).take_while(|&at| look(at).is_some_and(First::is_blank)).count();
        let first = look(*start + blanks)?;
        *start += blanks;
        count(&self.counts.blanks, blanks > 0);
        let mut branches = dispatch.rest.clone();
        for &test in &dispatch.tests {
            match test {
                Test::Short { looks_ahead } if first.is_short() => {
                    if !looks_ahead || first.ends_before(look(*start + 1)?) {
                        count(&self.counts.short, true);
                        return Some((Outcome::Token(first.token()), *start + 1));
                    }
                    count(&self.counts.lengthened, true);
                }
                Test::Case(branch, case) if first.is_case(case) => branches = vec![branch],
                _ => {}
            }
        }
        let (mut next, mut at) = self.choose(root, branches, input, *start, *start)?;
        loop {
            let node = match next {
                Next::Node(node) => {
                    let expect = &self.plan.nodes[node].expect;
                    let mut places = expect.iter().zip(input.get(at..at + expect.len())?);
                    at += places.all(|(set, &byte)| set.contains(byte)).then_some(expect.len())?;
                    count(&self.counts.shapes, expect.iter().any(|set| set.len() > 1));
                    count(&self.counts.shared, self.plan.nodes[node].is_shared);
                    &self.plan.nodes[node]
                }
                Next::Loop(node) => &self.plan.nodes[node],
                Next::Tables => return None,
                Next::Done(outcome) => {
                    count(&self.counts.matches, true);
                    return Some((outcome, at));
                }
                Next::Keyword(table) => {
                    return Some((self.word(&self.plan.keywords[table], input, *start, at)?, at));
                }
            };
            while !node.run.is_empty() {
                at = match (*input.get(at)?, node.wide_run) {
                    (byte, _) if node.run.contains(byte) => at + 1,
                    (0x80.., Some(set)) => match self.step(set, input, at)? {
                        (true, end) => end,
                        _ => break,
                    },
                    _ => break,
                };
            }
            (next, at) = self.choose(node, 0..node.branches.len(), input, *start, at)?;
        }
    }
}

impl Planned<'_> {
    fn choose(
        &self,
        node: &Node,
        branches: impl IntoIterator<Item = usize>,
        input: &[u8],
        start: usize,
        at: usize,
    ) -> Option<(Next, usize)> {
        let is_special_prefix = || {
            let Next::Keyword(table) = node.otherwise else { unreachable!() };
            let KeywordTable { folded, special_prefixes, .. } = &self.plan.keywords[table];
            let fold = if *folded { 0x20 } else { 0 };
            special_prefixes.contains(&input[start..at].iter().map(|byte| byte | fold).collect())
        };
        for branch in branches.into_iter().map(|index| &node.branches[index]) {
            let byte = *input.get(at)?;
            if branch.bytes.contains(byte)
                && (!branch.after_special_prefix || is_special_prefix())
                && branch.characters.map_or(Some(true), |set| Some(self.step(set, input, at)?.0))?
            {
                let end = if branch.is_wide { runtime::after_character(at, byte) } else { at + 1 };
                return Some((branch.next, end));
            }
        }
        Some((node.otherwise, at))
    }

    fn step(&self, set: usize, input: &[u8], at: usize) -> Option<(bool, usize)> {
        let table = &self.plan.characters[set];
        let twigs: Vec<[u16; 64]> =
            table.inner_nodes.iter().map(|it| it[..].try_into().unwrap()).collect();
        let characters = Characters {
            pairs: table.pairs[..].try_into().unwrap(),
            triples: table.triples[..].try_into().unwrap(),
            quads: &table.quads,
            twigs: &twigs,
            leaves: &table.leaves,
        };
        let step = characters.step(input, at);
        count(&self.counts.four_bytes, step == Some((true, at + 4)));
        step
    }

    fn word(&self, table: &KeywordTable, input: &[u8], start: usize, at: usize) -> Option<Outcome> {
        let slots = table.slots.iter().map(|(word, value)| (runtime::keyword(word), *value));
        let keywords = Keywords {
            multipliers: table.multipliers,
            displacements: &table.displacements,
            slots: &slots.collect::<Vec<_>>(),
            folded: table.folded,
            other: table.other,
        };
        let long_words: Vec<&[u8]> = table.long_words.iter().map(Vec::as_slice).collect();
        let is_long =
            at - start > LONGEST_KEYWORD && keywords.is_among(&input[start..at], &long_words);
        let value = keywords.find(input, start, at).filter(|_| !is_long)?;
        assert_eq!(keywords.find_filtered(&table.lengths(), input, start, at), Some(value));
        count(&self.counts.keywords, value != table.other);
        Some(match table.has_tokens {
            true => Outcome::Token(value),
            false => self.tables.outcomes[value as usize],
        })
    }
}

/// Rust can jump only to the end of a block, or to the start of a loop, that it is in.
fn assert_jumps_go_forward(plan: &Plan) {
    let roots = plan.roots.iter().map(|root| (root.1, 0));
    let shared = plan.shared.iter().copied().zip(1..);
    let mut pending: Vec<_> = roots.chain(shared).map(|(node, at)| (vec![node], at)).collect();
    while let Some((path, passed)) = pending.pop() {
        for branch in &plan.nodes[path[path.len() - 1]].branches {
            match branch.next {
                Next::Node(to) if plan.nodes[to].is_shared => {
                    assert!(plan.shared[passed..].contains(&to));
                }
                Next::Node(to) => pending.push(([&path[..], &[to]].concat(), passed)),
                Next::Loop(to) => assert!(path.contains(&to)),
                _ => {}
            }
        }
    }
}

fn agree(spec: &str, inputs: impl IntoIterator<Item = Vec<u8>>, counts: &Counts) {
    let built = scanner(spec);
    let tables = Tables::new(&built, Fidelity::Plain);
    let plan = shortcut::plan(tables.shortcut_input(&built));
    assert_jumps_go_forward(&plan);
    let dispatches = plan
        .roots
        .iter()
        .map(|root| shortcut::dispatch(&plan, root.1, tables.shortcut_input(&built)))
        .collect();
    let planned = Planned { plan, dispatches, tables: *tables.borrow(), counts };
    for input in inputs {
        assert_eq!(
            show(&scan_with(&built, &tables, &planned, &input)),
            show(&scan_with(&built, &tables, &planned.tables, &input)),
            "{spec}"
        );
    }
}

#[test]
fn shortcuts_give_the_tokens_of_the_tables() {
    let counts = Counts::default();
    for mut random in seeds(1000) {
        let bytes = random.bool();
        let spec = RandomSpec::new(&mut random, bytes);
        agree(&spec.text(), (0..20).map(|_| spec.input(&mut random)), &counts);
    }
    assert!(counts.matches.get() > 30_000 && counts.keywords.get() > 200, "{counts:?}");
}

#[test]
fn white_space_operators_and_long_characters_give_the_tokens_of_the_tables() {
    let counts = Counts::default();
    for mut random in seeds(300) {
        let (spec, inputs) = language(&mut random);
        agree(&spec, inputs, &counts);
    }
    let Counts { blanks, short, lengthened, four_bytes, shapes, shared, .. } = &counts;
    let taken = [blanks, short, lengthened, four_bytes, shapes, shared];
    assert!(taken.iter().all(|count| count.get() > 500), "{counts:?}");
}
