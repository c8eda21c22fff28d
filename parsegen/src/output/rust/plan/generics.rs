//! Reads `%generics`, and lists the generic parameters of the items in a module.
//!
//! `YyActions` and the entry functions have all of them: `'input`, every other lifetime that a type
//! names or leaves out, and then the types and constants that the grammar declares.

use shiftwork_common::code::{CodeKind, CodeToken, Language};
use shiftwork_common::sort::sorted_set;
use shiftwork_common::{Collect, Diagnostic, Diagnostics, Location, PushAll, rust};

use super::lifetimes::{Lifetimes, named_lifetimes};
use super::parameters::split;

/// A generic parameter.
#[derive(Clone)]
struct Generic {
    name: String,
    /// What follows its colon: its bounds, or the type of a constant.
    bounds: Option<String>,
    is_constant: bool,
    /// Where the grammar declares it, if it does.
    location: Option<Location>,
}

impl Generic {
    fn is_lifetime(&self) -> bool {
        self.name.starts_with('\'')
    }

    fn declaration(&self) -> String {
        let keyword = if self.is_constant { "const " } else { "" };
        let bounds = self.bounds.as_ref().map_or(String::new(), |bounds| format!(": {bounds}"));
        let place = self.location.as_ref().map_or(String::new(), rust::inline_place);
        format!("{keyword}{}{bounds}{place}", self.name)
    }
}

/// A list of generic parameters.
#[derive(Clone, Default)]
pub struct Generics(Vec<Generic>);

impl Generics {
    /// Reads what stands in the braces of each `%generics`. Adds the lifetimes there to `lifetimes`.
    pub(super) fn read(
        blocks: &[Location],
        lifetimes: &mut Lifetimes,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let mut generics = Self::default();
        for location in blocks.iter().flat_map(split) {
            let generic = diagnostics.report(read(&location, lifetimes))?;
            if let Some(first) = generics.0.iter().find(|it| it.name == generic.name) {
                let message = format!("the generic parameter `{}` is declared twice", generic.name);
                let error = Diagnostic::error(location, message).help("remove or rename one");
                return diagnostics.report(Err(error.also(first.location.clone()?, "first here")));
            }
            generics.0.push(generic);
        }
        Some(generics)
    }

    /// These with all of `lifetimes`, which Rust wants first.
    pub(super) fn with_lifetimes(self, lifetimes: &Lifetimes) -> Self {
        let lifetime = |name: &str| {
            let declared = self.0.iter().find(|it| it.name == name).cloned();
            let name = name.into();
            declared.unwrap_or(Generic { name, bounds: None, is_constant: false, location: None })
        };
        let lifetimes = ["'input"].into_iter().chain(lifetimes.others()).map(lifetime);
        Self(lifetimes.chain(self.0.iter().filter(|it| !it.is_lifetime()).cloned()).collect_vec())
    }

    /// Those that `code` names.
    pub(super) fn named_in(&self, code: &str) -> Self {
        let (tokens, mut names) = (Language::Rust.significant_tokens(code), Vec::new());
        for (index, token) in tokens.iter().enumerate() {
            // The `B` of `module::B` is not the parameter.
            let is_in_path = index > 1 && [1, 2].map(|back| tokens[index - back].text) == [":"; 2];
            names.push_all((token.kind == CodeKind::Word && !is_in_path).then_some(token.text));
        }
        names.push_all(named_lifetimes(code));
        let names = sorted_set(names);
        let is_named = |it: &&Generic| names.binary_search(&it.name.as_str()).is_ok();
        Self(self.0.iter().filter(is_named).cloned().collect_vec())
    }

    /// Those that a type must have to hold `code`: those that it names, and those that their
    /// bounds name in turn.
    pub(super) fn needed_for(&self, code: &str) -> Self {
        let mut needed = self.named_in(code);
        loop {
            let more = self.named_in(&needed.declarations());
            if more.0.len() == needed.0.len() {
                return needed;
            }
            needed = more;
        }
    }

    /// As they are declared, with their bounds: `'input, B: Build`.
    pub fn declarations(&self) -> String {
        self.join(|it| Some(it.declaration()))
    }

    /// As a type alias declares them, which takes no bounds.
    pub fn without_bounds(&self) -> String {
        self.join(|it| Some(if it.is_constant { it.declaration() } else { it.name.clone() }))
    }

    /// As they are passed on: `'input, B`.
    pub fn arguments(&self) -> String {
        self.join(|it| Some(it.name.clone()))
    }

    /// What follows the name of a function in a call: `::<B>`, or nothing. Rust infers lifetimes.
    pub fn turbofish(&self) -> String {
        let names = self.join(|it| (!it.is_lifetime()).then(|| it.name.clone()));
        if names.is_empty() { names } else { format!("::<{names}>") }
    }

    /// The fields of a tuple type that uses each of them but `except`, for a `PhantomData`.
    pub fn marker(&self, except: &str) -> String {
        let field = |it: &Generic| match it.is_lifetime() {
            true => format!("&{} (),", it.name),
            false => format!("fn(&{}),", it.name),
        };
        self.0.iter().filter(|it| !it.is_constant && it.name != except).map(field).collect_string()
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Whether one is called `name`.
    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|it| it.name == name)
    }

    fn join(&self, write: fn(&Generic) -> Option<String>) -> String {
        self.0.iter().filter_map(write).collect_vec().join(", ")
    }
}

/// Reads one parameter, such as `'a: 'b`, `B: Build + Clone` or `const N: usize`.
fn read(declaration: &Location, lifetimes: &mut Lifetimes) -> Result<Generic, Diagnostic> {
    let refuse = |message: &str, advice: &str| {
        Err(Diagnostic::error(declaration.clone(), message).help(advice))
    };
    let tokens = Language::Rust.significant_tokens(declaration.text());
    let is_constant = tokens.first().is_some_and(|first| first.text == "const");
    let is_name = |token: &CodeToken<'_>| match token.kind {
        CodeKind::Lifetime => !is_constant && !matches!(token.text, "'_" | "'static"),
        CodeKind::Word => !token.text.is_ascii() || rust::identifier(token.text) == token.text,
        _ => false,
    };
    let mut angles = 0;
    for (index, token) in tokens.iter().enumerate() {
        match token.text {
            "<" => angles += 1,
            ">" if index > 0 && tokens[index - 1].text != "-" => angles -= 1,
            "=" if angles == 0 => {
                let advice = "remove it; the parameter belongs to functions, which allow none";
                return refuse("a generic parameter cannot have a default", advice);
            }
            "where" => {
                let advice = "write each bound after its name, as in `B: Build<Out: Clone>`";
                return refuse("`%generics` has no `where`", advice);
            }
            _ => {}
        }
    }
    let (name, bounds) = match &tokens[usize::from(is_constant)..] {
        [name] if is_name(name) && !is_constant => (name.text, None),
        [name, colon, first, ..] if is_name(name) && colon.text == ":" => {
            (name.text, Some(lifetimes.value_type(&declaration.text()[first.start..])))
        }
        _ => {
            let advice = "write `{'a, B: Build, const N: usize}`, with no angle brackets around it";
            return refuse("this is not a generic parameter", advice);
        }
    };
    if ["yy", "Yy", "'yy"].iter().any(|prefix| name.starts_with(prefix)) {
        let message = format!("a generic parameter cannot be called `{name}`");
        return refuse(&message, "names that start with `yy` or `Yy` are taken");
    }
    lifetimes.value_type(name);
    Ok(Generic { name: name.into(), bounds, is_constant, location: Some(declaration.clone()) })
}
