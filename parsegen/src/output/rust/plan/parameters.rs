//! Reads `%parse-param`, `%lex-param` and `%param` as Rust. Grammar actions and scanner actions see
//! the same parameters, so all three directives mean the same.

use shiftwork_common::code::{CodeKind, Language};
use shiftwork_common::{Collect, Diagnostic, Diagnostics, Location, rust};

use super::BUILD_A_TREE;
use super::lifetimes::Lifetimes;
use crate::reading::spec::Spec;

/// A further argument of `parse`.
#[derive(Clone)]
pub struct Parameter {
    pub name: String,
    /// Its type, with every lifetime named.
    pub kind: String,
    pub location: Location,
}

/// The parameters of `spec`. One that is declared twice, as for both parser and scanner, is passed
/// once.
pub(super) fn parameters(
    spec: &Spec,
    lifetimes: &mut Lifetimes,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<Parameter>> {
    let mut parameters: Vec<(Parameter, String)> = Vec::new();
    for location in spec.settings.parameters.iter().flat_map(|it| split(&it.declaration)) {
        let (name, written) = diagnostics.report(read(&location))?;
        let spelled = Lifetimes::default().parameter_type(written);
        match parameters.iter().find(|(known, _)| known.name == name) {
            None => {
                let (name, kind) = (name.to_owned(), lifetimes.parameter_type(written));
                parameters.push((Parameter { name, kind, location }, spelled));
            }
            Some((_, first)) if *first == spelled => {}
            Some((first, _)) => {
                let message = format!("`{name}` is declared again, and this type is ignored");
                let warning = Diagnostic::warning(location, message)
                    .also(first.location.clone(), "this type is used");
                diagnostics.push(warning.help("give both one type, or rename one"));
            }
        }
    }
    Some(parameters.into_iter().map(|(parameter, _)| parameter).collect_vec())
}

/// Splits `a: A, b: B` into its parameters.
pub(super) fn split(declaration: &Location) -> Vec<Location> {
    let tokens = Language::Rust.significant_tokens(declaration.text());
    let (mut depth, mut angles, mut previous) = (0, 0, "");
    let parts = tokens.split(|token| {
        depth += token.nesting();
        match token.text {
            "<" if depth == 0 => angles += 1,
            ">" if depth == 0 && previous != "-" => angles -= 1,
            _ => {}
        }
        previous = token.text;
        token.text == "," && depth == 0 && angles == 0
    });
    let parts: Vec<Location> = parts
        .filter_map(|part| Some(declaration.part(part.first()?.start..part.last()?.end())))
        .collect_vec();
    if parts.is_empty() { vec![declaration.clone()] } else { parts }
}

/// The name and the type of `name: Type`.
fn read(declaration: &Location) -> Result<(&str, &str), Diagnostic> {
    let tokens = Language::Rust.significant_tokens(declaration.text());
    let refuse = |message: &str, advice: &str| {
        Err(Diagnostic::error(declaration.clone(), message).help(advice))
    };
    // In `a: ::b::C` the first colon stands alone, and in C++'s `std::string a` none does.
    let is_joined = |first: usize| {
        let pair = tokens.get(first).zip(tokens.get(first.wrapping_add(1)));
        pair.is_some_and(|(a, b)| [a.text, b.text] == [":", ":"] && a.end() == b.start)
    };
    let is_colon =
        |&at: &usize| tokens[at].text == ":" && !is_joined(at) && !is_joined(at.wrapping_sub(1));
    let Some(colon) = (1..tokens.len().saturating_sub(1)).find(is_colon) else {
        let error = Diagnostic::error(declaration.clone(), "this is not a Rust parameter");
        return Err(error.help_or_flag("write `{name: Type}`", BUILD_A_TREE, "tree"));
    };
    let kind = &declaration.text()[tokens[colon].end()..];
    let name = match tokens[..colon] {
        [name] if name.kind == CodeKind::Word => name.text,
        [word, name] if word.text == "mut" => {
            return refuse(
                "a parameter cannot be `mut`, because each action gets a copy of it",
                &format!("to change a value that all actions see, write `{}: &mut …`", name.text),
            );
        }
        _ => {
            return refuse(
                "a parameter must be a name, and cannot be a pattern",
                "write `{name: Type}`, and take the value apart in the actions",
            );
        }
    };
    let taken = format!("a parameter cannot be called `{name}`");
    if tokens.iter().any(|token| token.text == "impl") {
        let advice = "declare the type with `%generics {W: Write}`, or write `&mut dyn Write`";
        refuse("a parameter cannot have an `impl` type", advice)
    } else if name.is_ascii() && !name.starts_with("r#") && rust::identifier(name) != name {
        refuse(&taken, "that is a keyword of Rust; choose another name")
    } else if plain_name(name) == "input" || plain_name(name).starts_with("yy") {
        refuse(&taken, "`input`, and names that start with `yy`, are taken")
    } else {
        Ok((name, kind))
    }
}

/// `name` without the `r#` of a raw identifier.
pub(super) fn plain_name(name: &str) -> &str {
    name.strip_prefix("r#").unwrap_or(name)
}
