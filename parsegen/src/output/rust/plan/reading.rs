//! Plans `parse_reader`, which a grammar asks for with `%define api.reader`.
//!
//! Only a window of the input is in memory, so nothing that outlives an action may borrow from it.

use lexgen::automata::scanner::Scanner;
use lexgen::output::rust::Parts;
use shiftwork_common::{Diagnostic, Diagnostics, Location, SortedMap};

use super::lifetimes::named_lifetimes;
use super::parameters::Parameter;
use super::types::Types;
use crate::reading::spec::Spec;

/// The `%define` that asks for `parse_reader`, if the grammar has one.
pub(super) fn request<'a>(spec: &'a Spec, diagnostics: &mut Diagnostics) -> Option<&'a Location> {
    let define = spec.settings.define("api.reader")?;
    if !matches!(define.text(), "" | "true" | "false") {
        let error = Diagnostic::error(define.location.clone(), "`api.reader` is true or false");
        diagnostics.push(error.help("write `%define api.reader`"));
    }
    (define.text() != "false").then_some(&define.location)
}

/// Reports each type that borrows the input. `stacks` are those of `types` that are in use.
pub(super) fn refuse_borrowing(
    request: &Location,
    (types, stacks): (&Types, &SortedMap<usize, Vec<u32>>),
    parameters: &[Parameter],
    (scanner, parts): (&Scanner, &Parts),
    diagnostics: &mut Diagnostics,
) {
    let values =
        stacks.keys().map(|&stack| &types.stacks[stack]).map(|(kind, place)| (kind, place));
    let parameters = parameters.iter().map(|it| (&it.kind, &it.location));
    let extra = scanner.spec.options.setting("extra-type").map(|place| (&parts.extra, place));
    for (kind, place) in values.chain(parameters).chain(extra) {
        if named_lifetimes(kind).any(|lifetime| lifetime == "'input") {
            let kind = kind.split(" /*").next().unwrap_or(kind).replace("yy_rt::", "");
            let message = format!("`{kind}` borrows the input, which a reader does not keep");
            let error = Diagnostic::error(place.clone(), message)
                .also(request.clone(), "this asks for a reader");
            diagnostics.push(error.help(
                "use a type that owns its text, such as `String`; for a token in a list or an option, \
                 give the token that type with `%token <String>`",
            ));
        }
    }
}

/// The error for a parser that works by recursive descent.
pub(super) fn needs_lr(request: &Location) -> Diagnostic {
    Diagnostic::error(request.clone(), "a recursive-descent parser cannot parse from a reader")
        .help("use an LR method, or remove this")
}
