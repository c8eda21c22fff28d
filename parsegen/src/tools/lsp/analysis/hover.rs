//! Says what is under the cursor, in Markdown. It needs no automaton.

use lexgen::reading::syntax::Kind as ScannerKind;
use lexgen::tools::example::example;
use shiftwork_common::Location;

use super::index::{Entity, Mention, Usage};
use super::navigation::{ValueReference, definitions, value_at};
use super::project::{Project, ScannerReading, Tree};
use super::touches;
use crate::automata::conflicts::shortest_sentence;
use crate::model::analysis;
use crate::model::grammar::SymbolId;
use crate::reading::spec::{Spec, Target};

/// A list shows at most so many tokens or patterns.
const MOST_TOKENS: usize = 40;
const MOST_PATTERNS: usize = 8;

/// The thing at `cursor`, and paragraphs about it.
pub fn hover(project: &Project, cursor: &Location) -> Option<(Location, String)> {
    let value = project.spec().and_then(|spec| Some((spec, value_at(spec, cursor)?)));
    let (place, paragraphs) = match (value, project.mention_at(cursor)) {
        (Some((spec, value)), _) => (value.place.clone(), of_value(spec, &value)),
        (None, Some(mention)) => (mention.place.clone(), of_mention(project, mention)?),
        (None, None) => {
            let Tree::Scanner(scanner) = project.tree(&cursor.source)? else { return None };
            let patterns =
                scanner.tree.root().postorder().filter(|it| it.kind() == ScannerKind::Pattern);
            let pattern = patterns.map(|it| it.location()).find(|it| touches(it, cursor))?;
            (pattern.clone(), vec![format!("Example: {}", example_of(project, scanner, &pattern)?)])
        }
    };
    Some((place, paragraphs.join("\n\n")))
}

/// `text` as code in Markdown, whatever backquotes it holds.
fn code(text: &str) -> String {
    let longest = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let (fence, space) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{space}{}{space}{fence}", text.replace('\n', " "))
}

fn of_value(spec: &Spec, value: &ValueReference) -> Vec<String> {
    let written = code(value.place.text());
    let aspect = if value.place.text().starts_with('@') { "location" } else { "value" };
    let Some(symbol) = value.symbol else {
        return vec![format!("{written} is the {aspect} of a symbol below this rule on the stack")];
    };
    let name = code(spec.grammar.name(symbol));
    let what = match (value.target, spec.symbol(symbol).is_mid_rule) {
        (Target::Result, true) => "this action".to_owned(),
        (Target::Result, false) => format!("{name}, the left side"),
        (Target::Position(position), true) => format!("the action at position {position}"),
        (Target::Position(position), false) => format!("{name}, at position {position}"),
    };
    let head = format!("{written} is the {aspect} of {what}");
    [head].into_iter().chain(type_of(spec, symbol).filter(|_| aspect == "value")).collect()
}

fn type_of(spec: &Spec, symbol: SymbolId) -> Option<String> {
    spec.symbol(symbol).tag.as_ref().map(|tag| format!("Type: {}", code(tag.text())))
}

fn of_mention(project: &Project, mention: &Mention) -> Option<Vec<String>> {
    let name = code(mention.place.text());
    Some(match &mention.entity {
        Entity::Symbol(symbol) => of_symbol(project, symbol, &mention.place)?,
        Entity::Label(_) => vec![format!("{name} names a value of this rule")],
        Entity::Parameter(_) => vec![format!("{name} is a parameter of this rule")],
        Entity::Remembered(_) => {
            vec![format!("{name} is a text that an opening delimiter remembers")]
        }
        Entity::Definition(defined) => {
            let scanner = project.scanner.as_ref()?;
            let pattern = scanner.spec.definitions.get(defined)?;
            let example = example_of(project, scanner, pattern).map(|it| format!("Example: {it}"));
            [format!("{name} stands for {}", code(pattern.text()))]
                .into_iter()
                .chain(example)
                .collect()
        }
        Entity::Condition(condition) => {
            let spec = &project.scanner.as_ref()?.spec;
            let id = spec.condition(condition)?;
            let rules =
                spec.rules.iter().filter(|it| spec.applicable(&it.conditions).contains(&id));
            let kind =
                if spec.conditions[id.index()].is_exclusive { "exclusive" } else { "inclusive" };
            vec![
                format!("{name} is an {kind} start condition"),
                format!("Rules that apply in it: {}", rules.count()),
            ]
        }
    })
}

fn of_symbol(project: &Project, name: &str, place: &Location) -> Option<Vec<String>> {
    let Some(spec) = project.spec() else {
        return Some(
            [format!("Token {}", code(name))].into_iter().chain(patterns(project, name)).collect(),
        );
    };
    let has_name = |&it: &SymbolId| {
        spec.grammar.name(it) == name || spec.symbol(it).identifier.as_deref() == Some(name)
    };
    let Some(symbol) = spec.grammar.symbols().find(has_name) else {
        // A rule with parameters is no symbol until it has its arguments.
        let heading = definitions(project, place).into_iter().next()?;
        let rest = &heading.source.text()[heading.range.start..];
        return Some(vec![format!("Rule {}", code(&rest[..=rest.find(')')?]))]);
    };
    let mut paragraphs = Vec::new();
    if spec.grammar.is_terminal(symbol) {
        let alias =
            spec.symbol(symbol).alias.as_ref().map(|it| format!(" {}", code(&it.to_string())));
        paragraphs.push(format!("Token {}{}", code(name), alias.unwrap_or_default()));
        paragraphs.extend(type_of(spec, symbol));
        paragraphs.extend(precedence(spec, symbol));
        paragraphs.extend(patterns(project, name));
    } else {
        paragraphs.push(format!("Nonterminal {}", code(name)));
        paragraphs.extend(type_of(spec, symbol));
        paragraphs.extend(derivations(spec, symbol));
    }
    Some(paragraphs)
}

fn precedence(spec: &Spec, token: SymbolId) -> Option<String> {
    let (grammar, own) = (&spec.grammar, spec.grammar.precedence(token)?);
    let mut levels: Vec<u32> =
        grammar.symbols().filter_map(|it| Some(grammar.precedence(it)?.level)).collect();
    levels.sort_unstable();
    levels.dedup();
    let directive = own.associativity.directive();
    let rank = levels.partition_point(|&level| level <= own.level);
    Some(format!(
        "Precedence: `{directive}`, level {rank} of {}, where higher binds tighter",
        levels.len()
    ))
}

/// What a nonterminal derives. Its rules count even if the start symbol does not reach them yet.
fn derivations(spec: &Spec, symbol: SymbolId) -> Vec<String> {
    let grammar = &spec.grammar;
    if !spec.useful.is_productive(symbol) {
        return vec!["It derives no sentence".to_owned()];
    }
    let rules = grammar
        .rules()
        .filter(|&it| grammar.right(it).iter().all(|&it| spec.useful.is_productive(it)));
    let rules = Vec::from_iter(rules);
    let sets = analysis::first_follow(grammar, rules.iter().copied());
    let first = sets.first(symbol);
    let mut names: Vec<String> =
        first.iter().take(MOST_TOKENS).map(|it| code(grammar.token_name(it))).collect();
    names.extend(
        (first.len() > MOST_TOKENS).then(|| format!("and {} more", first.len() - MOST_TOKENS)),
    );
    let shortest = shortest_sentence(grammar, &rules, &sets.nullable, symbol);
    vec![
        format!(
            "FIRST: {}",
            if names.is_empty() { "no token".to_owned() } else { names.join(" ") }
        ),
        format!(
            "Shortest sentence: {}",
            code(if shortest.is_empty() { "%empty" } else { &shortest })
        ),
    ]
}

/// The patterns of the scanner's rules that give the token `name`.
fn patterns(project: &Project, name: &str) -> Option<String> {
    let (scanner, entity) = (project.scanner.as_ref()?, Entity::Symbol(name.into()));
    let given =
        project.mentions.iter().filter(|it| it.usage == Usage::Action && it.entity == entity);
    let given = Vec::from_iter(given);
    let rules = scanner
        .spec
        .rules
        .iter()
        .filter(|rule| given.iter().any(|it| touches(&rule.action, &it.place)));
    let mut lines = String::new();
    for rule in rules.take(MOST_PATTERNS) {
        let example = (!rule.at_end).then(|| example_of(project, scanner, &rule.pattern)).flatten();
        let example = example.map(|it| format!(", such as {it}")).unwrap_or_default();
        lines += &format!("\n- {}{example}", code(rule.pattern.text()));
    }
    (!lines.is_empty()).then(|| format!("Patterns:{lines}"))
}

fn example_of(project: &Project, scanner: &ScannerReading, pattern: &Location) -> Option<String> {
    example(&scanner.spec, pattern, project.options.scanner).map(|text| code(&text))
}
