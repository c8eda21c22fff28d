//! Collects the rules that have parameters, which we call *templates*, and checks every use of one.

use shiftwork_common::{Collect, Diagnostic, IndexMap, IndexSet, Location, PushAll, join_words};

use super::repeated;
use crate::reading::syntax::ast::{Declaration, Entry, File, Form, Rules, Symbol};

/// A built-in list with separators.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Separated {
    pub name: &'static str,
    pub may_be_empty: bool,
    pub may_trail: bool,
}

impl Separated {
    pub const NONEMPTY: Self = Self::ALL[1];

    const ALL: [Self; 4] = [
        Self { name: "separated", may_be_empty: true, may_trail: false },
        Self { name: "separated_nonempty", may_be_empty: false, may_trail: false },
        Self { name: "separated_trailing", may_be_empty: true, may_trail: true },
        Self { name: "separated_nonempty_trailing", may_be_empty: false, may_trail: true },
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|list| list.name == name)
    }
}

#[cfg(feature = "cli")]
impl super::Spec {
    /// The names of the rules with parameters that every grammar has.
    pub(crate) fn built_in_rules() -> [&'static str; 4] {
        Separated::ALL.map(|list| list.name)
    }
}

/// The rules under each name that has parameters.
pub(super) type Templates<'a> = IndexMap<&'a str, Vec<&'a Rules>>;

/// Suggestions cost a pass over all names, so only the first errors get one.
const MOST_SUGGESTIONS: usize = 50;

pub(super) fn collect<'a>(file: &'a File, found: &mut Vec<Diagnostic>) -> Templates<'a> {
    let (mut templates, mut firsts) = (Templates::default(), IndexMap::default());
    for rules in file.rules().filter(|rules| !file.damage.covers(&rules.left.location)) {
        let name = rules.left.location.text();
        let first: &Rules = firsts.or_insert(name, rules);
        if !std::ptr::eq(first, rules) && heading(first) != heading(rules) {
            let message = format!("`{name}` has other parameters here than before");
            let error = Diagnostic::error(rules.left.location.clone(), message);
            let help = format!("write `{}` in both places", heading(first));
            found.push(error.also(first.left.location.clone(), "first written here").help(help));
        } else if !rules.parameters.is_empty() {
            templates.or_default(name).push(rules);
        }
        let mut seen = IndexMap::default();
        for parameter in &rules.parameters {
            if let Some(first) = seen.insert(parameter.text(), parameter) {
                found.push(repeated(format!("the parameter `{}`", first.text()), parameter, first));
            }
        }
    }

    // A rule whose left side is broken may have had any parameters.
    let is_sound = |name: &str| !file.damage.may_mention(name);
    let mut called = IndexSet::default();
    for rules in file.rules() {
        let symbols = rules.symbols().filter(|symbol| rules.parameter(symbol).is_none());
        for symbol in symbols.take_while(|_| !templates.is_empty()) {
            let error = lacks_arguments(symbol, &templates);
            called.extend(error.is_some().then_some(symbol.location.text()));
            found.push_all(error);
        }
        for nested in &rules.nested {
            let Form::Call(callee, arguments) = &nested.form else { continue };
            called.extend(Some(callee.text()).filter(|&name| name != rules.left.location.text()));
            let is_parameter = rules.parameters.iter().any(|it| it.text() == callee.text());
            let wanted = match templates.get(callee.text()).filter(|_| !is_parameter) {
                Some(template) => Some((template[0].parameters.len(), heading(template[0]))),
                None => Separated::named(callee.text())
                    .filter(|_| !is_parameter)
                    .map(|list| (2, format!("{}(item, separator)", list.name))),
            };
            match wanted {
                Some((count, _)) if count == arguments.len() => {}
                Some((count, usage)) => {
                    let plural = if count == 1 { "" } else { "s" };
                    let (name, given) = (callee.text(), arguments.len());
                    let message = format!("`{name}` takes {count} argument{plural}, not {given}");
                    let error = Diagnostic::error(callee.clone(), message);
                    found.push(error.help(format!("write it as `{usage}`")));
                }
                None if is_parameter => {
                    let message =
                        format!("the parameter `{}` cannot take arguments", callee.text());
                    let help = "pass the finished symbol, or put a space before the `(` if a group is meant";
                    found.push(Diagnostic::error(callee.clone(), message).help(help));
                }
                None if is_sound(callee.text()) => {
                    found.push(unknown(callee, file, found.len() < MOST_SUGGESTIONS))
                }
                None => {}
            }
        }
    }
    for entry in &file.entries {
        if let Entry::Declaration(_, Declaration::Start(symbols)) = entry {
            found.push_all(symbols.iter().filter_map(|symbol| lacks_arguments(symbol, &templates)));
        }
    }
    for (name, template) in
        templates.iter().filter(|(name, _)| !called.contains(*name) && is_sound(name))
    {
        let location = template[0].left.location.clone();
        let warning = Diagnostic::warning(location, format!("`{name}` is never used"));
        found.push(warning.help("use it in a rule, or remove it"));
    }
    templates
}

/// `pair(A, B)`
fn heading(rules: &Rules) -> String {
    let (name, parameters) = (rules.left.location.text(), rules.parameters.iter());
    match parameters.map(Location::text).collect_vec().join(", ") {
        parameters if parameters.is_empty() => name.to_owned(),
        parameters => format!("{name}({parameters})"),
    }
}

fn lacks_arguments(symbol: &Symbol, templates: &Templates<'_>) -> Option<Diagnostic> {
    let template = templates.get(symbol.location.text())?[0];
    let message = format!("`{}` needs arguments", symbol.location.text());
    let help =
        format!("write it in a rule as `{}`, with no space before the `(`", heading(template));
    Some(Diagnostic::error(symbol.location.clone(), message).help(help))
}

fn unknown(callee: &Location, file: &File, suggests: bool) -> Diagnostic {
    let (name, built_in) = (callee.text(), Separated::ALL.map(|list| list.name));
    let own = file.rules().take_while(|_| suggests).filter(|rules| !rules.parameters.is_empty());
    Diagnostic::error(callee.clone(), format!("`{name}` is not a rule with parameters"))
        .note(format!("the built-in ones are {}", join_words(&built_in, "and")))
        .suggest(
            name,
            own.map(|rules| rules.left.location.text()).chain(built_in),
            "if a group is meant, put a space before the `(`",
        )
}
