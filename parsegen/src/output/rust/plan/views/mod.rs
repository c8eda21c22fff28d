//! Plans the typed views of `--views`: a type for each nonterminal, and a method for each child.
//!
//! `README.md` in this folder explains how a view finds its children. Each module uses only those
//! before it:
//!
//! | Module | Job |
//! |---|---|
//! | [`pattern`] | What children the node of some rules can have |
//! | [`fields`], [`lists`] | Which of them each method gives |
//! | [`tables`] | How the runtime tells them apart |
//! | [`names`] | What the types and the methods are called |

mod fields;
mod lists;
mod names;
mod pattern;
mod tables;

use shiftwork_common::{Collect, Diagnostic, Diagnostics, IndexMap, PushAll, rust};

pub use fields::Count;
pub use tables::{Backward, Shape};

use super::engine::Engine;
use crate::model::grammar::{RuleId, SymbolId};
use crate::model::numbering::Numbering;
use crate::output::rust::Options;
use crate::reading::spec::Spec;
use fields::{Field, Key};
use names::{Scope, camel_case, snake_case};
use pattern::{Budget, Pattern, TooLarge};
use tables::Reading;

/// The view of one nonterminal.
pub struct View {
    /// The name of its type.
    pub name: String,
    /// What follows `enter_` and `leave_` in the visitor.
    pub visit: String,
    /// Its variant of `Kind`.
    pub kind: String,
    /// The nonterminal's name in the grammar.
    pub symbol: String,
    /// If there is one, the view is its struct. Otherwise the view is an enum of their structs.
    pub alternatives: Vec<Alternative>,
    /// The DFA that tells the alternatives apart. A struct has one only for a start symbol, since
    /// only a root may match no rule.
    pub choice: Option<Backward>,
    /// If it is a recursive list: what its items are, and the numbers of their kinds.
    pub items: Option<(Child, Vec<u32>)>,
}

/// One rule of a nonterminal, or all those that have the same `%as`.
pub struct Alternative {
    pub variant: String,
    /// The name of its struct.
    pub name: String,
    /// The right side of each rule.
    pub rules: Vec<String>,
    pub methods: Vec<Method>,
    /// It has these tables unless the count of every method is [`Count::Fixed`].
    pub shape: Option<Shape>,
}

/// A method of a struct. Its index is the number of its field.
pub struct Method {
    pub name: String,
    pub count: Count,
    pub child: Child,
    /// Which use of its symbol it gives, if those are numbered.
    pub number: Option<usize>,
}

/// What a method gives.
pub struct Child {
    /// The view that it is given as. A token, or a mix of symbols, is given as a plain node.
    pub view: Option<String>,
    /// Whether it can be a token that a repair has made up.
    pub may_be_made_up: bool,
    /// Its symbols, as the grammar writes them.
    pub symbols: Vec<String>,
}

/// Plans the views of `parser`. There are none unless the `options` ask for them.
pub(super) fn plan(
    parser: Engine<'_>,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<View>> {
    if !options.views {
        return Some(Vec::new());
    } else if !options.tree {
        let error = Diagnostic::error(parser.spec().source.at(0..0), "views need a tree");
        diagnostics.push(error.help("call `.tree()` as well as `.views()`"));
        return None;
    }
    let spec = parser.spec_with_all_labels(diagnostics)?;
    diagnostics.report(views(&spec, &spec.numbering()))
}

/// The view of each nonterminal that trees show.
fn views(spec: &Spec, numbering: &Numbering) -> Result<Vec<View>, Diagnostic> {
    let shown = &numbering.symbols[numbering.tokens as usize..numbering.hidden as usize];
    let shown = || shown.iter().flatten().copied();
    let mut planner = Planner {
        spec,
        numbering,
        kinds: rust::identifiers(&super::tree::variants(spec, numbering)),
        view_names: IndexMap::default(),
        types: Scope::of_types(),
        visits: Scope::of_methods(),
    };
    // The nonterminals get their names before any alternative does.
    for symbol in shown() {
        let name = planner.types.take(&camel_case(spec.grammar.name(symbol)));
        planner.view_names.insert(symbol, name);
    }
    shown().map(|symbol| planner.view(symbol).map_err(|TooLarge| refusal(spec, symbol))).collect()
}

fn refusal(spec: &Spec, symbol: SymbolId) -> Diagnostic {
    let name = spec.grammar.name(symbol);
    let message = format!("the rules of `{name}` are too large to have a view");
    Diagnostic::error(spec.symbol(symbol).location.clone(), message)
        .help("give their parts rules of their own, with no parameters and no `%inline`")
}

struct Planner<'a> {
    spec: &'a Spec,
    numbering: &'a Numbering,
    /// The variants of `Kind`, by number.
    kinds: Vec<String>,
    view_names: IndexMap<SymbolId, String>,
    types: Scope,
    visits: Scope,
}

impl Planner<'_> {
    fn view(&mut self, symbol: SymbolId) -> Result<View, TooLarge> {
        let (spec, numbering, budget) = (self.spec, self.numbering, &mut Budget::new());
        let (name, groups) = (self.view_names[&symbol].clone(), self.rules_by_name(symbol));
        let is_enum = groups.len() > 1;
        let firsts = groups.iter().map(|rules| rules[0]).collect_vec();
        let variants = names::variants(spec, &firsts, &|symbol| self.name_of(symbol).into());

        let (mut patterns, mut alternatives) = (Vec::new(), Vec::new());
        for (rules, variant) in groups.iter().zip(variants) {
            let pattern = Pattern::new(spec, rules, budget)?;
            let fields = fields::fields(&pattern, budget)?;
            let joined = [&name, &variant].map(|part| part.trim_matches('_')).concat();
            alternatives.push(Alternative {
                name: if is_enum { self.types.take(&joined) } else { name.clone() },
                variant,
                rules: rules.iter().map(|&rule| self.right_side(rule)).collect_vec(),
                methods: self.methods(&fields),
                shape: self.shape(&pattern, &fields, budget)?,
            });
            patterns.push(pattern);
        }

        let is_start = spec.grammar.starts().iter().any(|start| start.symbol == symbol);
        let reading = if is_start { Reading::All } else { Reading::UntilDecided };
        let choice =
            (is_enum || is_start).then(|| tables::choice(&patterns, reading, numbering, budget));
        let choice = choice.transpose()?;
        let items = if is_enum { lists::items(spec, symbol, budget)? } else { Vec::new() };
        let item_kinds = items.iter().map(|&item| numbering.of(item)).collect_vec();
        // With `enter_` before it, no name is a keyword.
        let visit = self.visits.take(&format!("enter_{}", snake_case(spec.grammar.name(symbol))));
        Ok(View {
            name,
            visit: visit["enter_".len()..].into(),
            kind: self.kinds[numbering.of(symbol) as usize].clone(),
            symbol: spec.grammar.name(symbol).into(),
            alternatives,
            choice,
            items: (!items.is_empty()).then(|| (self.child(&items), item_kinds)),
        })
    }

    /// The rules of `symbol`, with those that have the same `%as` in one group.
    fn rules_by_name(&self, symbol: SymbolId) -> Vec<Vec<RuleId>> {
        let (mut groups, mut named) = (Vec::<Vec<RuleId>>::new(), IndexMap::default());
        for rule in self.spec.useful.rules_of(&self.spec.grammar, symbol) {
            let name = self.spec.rule(rule).name.as_ref();
            let index = name.map(|name| *named.or_insert(name.text(), groups.len()));
            match index.and_then(|index| groups.get_mut(index)) {
                Some(group) => group.push(rule),
                None => groups.push(vec![rule]),
            }
        }
        groups
    }

    fn methods(&self, fields: &[Field<'_>]) -> Vec<Method> {
        let wanted = |field: &Field<'_>| match field.key {
            Key::Label(label) => (snake_case(label), true),
            Key::Symbol(symbol, number) => {
                let mut name = snake_case(self.name_of(symbol));
                name.push_all(self.spec.grammar.is_terminal(symbol).then_some("_token"));
                name.push_all(number.map(|number| format!("_{number}")));
                (name, false)
            }
        };
        let names = Scope::of_methods().take_all(&fields.iter().map(wanted).collect_vec());
        let method = |(field, name): (&Field<'_>, _)| {
            let number = if let Key::Symbol(_, number) = field.key { number } else { None };
            Method { name, count: field.count, child: self.child(&field.symbols), number }
        };
        fields.iter().zip(names).map(method).collect_vec()
    }

    fn shape(
        &self,
        pattern: &Pattern<'_>,
        fields: &[Field<'_>],
        budget: &mut Budget,
    ) -> Result<Option<Shape>, TooLarge> {
        if fields.iter().all(|field| matches!(field.count, Count::Fixed(_))) {
            return Ok(None);
        }
        let mut owners = vec![0; pattern.positions.len()];
        for (index, field) in fields.iter().enumerate() {
            field.positions.iter().for_each(|&position| owners[position] = index);
        }
        tables::shape(pattern, &owners, self.numbering, budget).map(Some)
    }

    fn child(&self, symbols: &[SymbolId]) -> Child {
        Child {
            view: self.view_names.get(&symbols[0]).filter(|_| symbols.len() == 1).cloned(),
            may_be_made_up: symbols
                .iter()
                .any(|&it| it != SymbolId::ERROR && self.spec.grammar.is_terminal(it)),
            symbols: symbols.iter().map(|&it| self.spec.grammar.name(it).into()).collect_vec(),
        }
    }

    /// The name that others are derived from. For a literal such as `'+'`, it is `Plus`.
    fn name_of(&self, symbol: SymbolId) -> &str {
        match self.spec.symbol(symbol).literal {
            Some(_) => &self.kinds[self.numbering.of(symbol) as usize],
            None => self.spec.grammar.name(symbol),
        }
    }

    /// The symbols of `rule` with their `[name]`s, and without its actions.
    fn right_side(&self, rule: RuleId) -> String {
        let (spec, mut words) = (self.spec, Vec::new());
        for (place, &symbol) in spec.grammar.right(rule).iter().enumerate() {
            if !spec.symbol(symbol).is_mid_rule {
                let label = spec.rule(rule).label(place).map(|label| format!("[{label}]"));
                // The name of a helper lacks the `[name]`s within it, but always fits on a line.
                let written = spec.rule(rule).symbol_locations[place].text();
                let text = if written.contains('\n') { spec.grammar.name(symbol) } else { written };
                words.push(text.to_owned() + &label.unwrap_or_default());
            }
        }
        if words.is_empty() { "%empty".into() } else { words.join(" ") }
    }
}
