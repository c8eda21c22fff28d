//! Writes the parts that are particular to a module whose actions run: the struct `YyActions`, its
//! methods, and the enum `TokenValue`.

use std::fmt::Display;

use shiftwork_common::Collect;
use shiftwork_common::rust::{self, Rewrite, array};

use super::access::Access;
use super::{
    EntryResult, Sections, actions, alternatives, compiled, fill_if, glr, indented, place,
    placeholders, reductions,
};
use crate::output::rust::plan::parameters::Parameter;
use crate::output::rust::plan::reductions::Reduction;
use crate::output::rust::plan::typed::{State, Typed, TypedToken};
use crate::output::rust::plan::{Common, Entry};

pub(super) fn sections(
    mut typed: Typed<'_>,
    common: &Common<'_>,
    entries: &[Entry<'_>],
    is_descent: bool,
) -> Sections {
    let outer = std::mem::take(&mut typed.outer_code);
    let State { generics, parameters, typed_tokens, .. } = &typed.state;
    let declare = |it: &Parameter| format!("{}: {}, {}", it.name, it.kind, place(&it.location));
    let arguments = parameters.iter().map(|it| format!(", {}", it.name)).collect_string();
    let is_tree = typed.hidden.is_some();
    let purpose = if is_tree { "The kinds of token and node." } else { "The kinds of token." };
    let mut kind = rust::enumeration("Kind", purpose, &common.variants);
    if !typed_tokens.is_empty() {
        kind += "\n    pub(super) use super::TokenValue;\n";
    }
    let mut sections = Sections {
        attributes: outer.attributes.iter().map(|it| Rewrite::new(it).finish()).collect_string(),
        prologue: outer.prologue.into_iter().map(Rewrite::finish).collect_string(),
        actions_type: format!("YyActions<{}>", generics.arguments()),
        generics: generics.declarations(),
        turbofish: generics.turbofish(),
        alias: [generics.without_bounds(), generics.arguments()],
        new_actions: format!("YyActions{}::new(input{arguments})", generics.turbofish()),
        parameters: indented(1, parameters.iter().map(declare)),
        arguments,
        results: entries.iter().map(|entry| result(entry, &typed)).collect_vec(),
        kind,
        noticed: format!(".with_noticed(Some(&{}))", array(&typed.noticed)),
        reclassifies: !typed.classifiers.is_empty(),
        steers_scanner: typed.steers_scanner,
        reads: typed.reads,
        epilogue: outer.epilogue.map(Rewrite::finish).unwrap_or_default(),
        ..Sections::default()
    };
    sections.exports = exports(&typed, common, &sections, is_descent);
    sections.body = body(typed, common, &sections, is_descent);
    sections
}

/// Writes the items of `yy::public` that not every parser has.
fn exports(
    typed: &Typed<'_>,
    common: &Common<'_>,
    sections: &Sections,
    is_descent: bool,
) -> String {
    let conditions = [
        ("descent", is_descent),
        ("shares_state", typed.shares_state),
        ("tree", typed.hidden.is_some()),
        ("actions", true),
    ];
    let values: &[(&str, &dyn Display)] = &[
        ("parameters", &sections.alias[0]),
        ("actions", &sections.actions_type),
        ("result", &if typed.state.generics.has("T") { "YyT" } else { "T" }),
        ("input", &common.scanner.input),
        ("scanner", &common.scanner.exports()),
    ];
    let tree = typed.hidden.map_or("", |_| include_str!("templates/tree_exports.rs.in"));
    fill_if(&[tree, include_str!("templates/typed_exports.rs.in")].concat(), &conditions, values)
}

fn result(entry: &Entry<'_>, typed: &Typed<'_>) -> EntryResult {
    if typed.hidden.is_some() {
        let finish = format!(
            "|actions, input, whole| actions.yy_tree.finish(input, {}, whole)",
            entry.number
        );
        return EntryResult {
            kind: "yy::public::Tree<'input>".into(),
            place: String::new(),
            finish,
        };
    }
    let types = &typed.state.types;
    let pop = |stack| format!("actions.yy_stack_{stack}.pop().filter(|_| whole)");
    let finish = match (types.stack(entry.symbol).map(pop), typed.stand_ins.call(entry.symbol)) {
        (Some(pop), Some(call)) => {
            let actions = format!("YyActions{}", typed.state.generics.turbofish());
            let call =
                placeholders::call_on([&actions, "actions"], call, "(0..input.len()).into()");
            format!("|mut actions, input, whole| {pop}.or_else(|| yy_rt::Some({call}))")
        }
        (Some(pop), None) => format!("|mut actions, _, whole| {pop}"),
        (None, _) if typed.tokens_of_failures.is_some() => "|_, _, _| yy_rt::Some(())".into(),
        (None, _) => "|_, _, whole| whole.then_some(())".into(),
    };
    let place = types.location(entry.symbol).map(place).unwrap_or_default();
    EntryResult { kind: types.name(entry.symbol).into(), place, finish }
}

/// Writes `YyActions` and its methods.
fn body(typed: Typed<'_>, common: &Common<'_>, sections: &Sections, is_descent: bool) -> String {
    let Typed { state, stacks, reductions, functions, classifiers, shares_state, .. } = typed;
    let (scanner, tokens) = (&common.scanner, &state.typed_tokens);
    let field = |&stack: &usize| {
        let (kind, location) = &state.types.stacks[stack];
        format!("yy_stack_{stack}: yy_rt::Vec<{kind}>, {}", place(location))
    };
    let new_stack = |stack| format!("yy_stack_{stack}: yy_rt::Vec::new(),");
    let discard = |(stack, symbols): &(usize, Vec<u32>)| {
        format!("{} => {{ self.yy_stack_{stack}.pop(); }}", alternatives(symbols))
    };
    let shift = |TypedToken { variant, stack, .. }: &TypedToken| {
        let push = format!("yy_rt::push(&mut self.yy_stack_{stack}, value)");
        format!("yy_rt::Some(TokenValue::{variant}(value)) => {push},")
    };
    let converts_errors = functions.iter().any(|function| function.converts_errors);
    let goes_on = typed.tokens_of_failures.is_some();
    let token_of_failure = |token: &Option<u32>| format!("yy_rt::{token:?}");
    let placeholder_arms = placeholders::arms(&typed.stand_ins.functions);
    let partial_arm = |&rule: &usize| reductions::partial_arm(rule, &reductions[rule], goes_on);
    let partial_arms = typed.partial_rules.iter().map(partial_arm).collect_string();
    // A kept text does not live as long as `'input`, so the call must pick a shorter one.
    let owner = format!("<{}>", sections.actions_type.replacen("'input", "'_", 1));
    let access = if sections.reads { Access::Kept { owner: &owner } } else { Access::Input };
    let classify_arms = actions::classify_arms(&classifiers, access);
    let classifier = |(number, it)| actions::classifier(number, it, scanner.input);
    let classifiers = classifiers.into_iter().enumerate().map(classifier);
    let functions = functions.into_iter().map(actions::function).chain(classifiers);
    let placeholders = typed.stand_ins.functions.into_iter().enumerate();
    let functions = functions.chain(placeholders.map(placeholders::function));
    let (has_glr_code, has_merges) = (!typed.glr.is_empty(), !typed.glr.merges.is_empty());
    let shelves = || stacks.keys().filter(|_| has_merges);
    let shelf = |&stack: &usize| {
        format!("yy_shelf_{stack}: yy_rt::Shelf<{}>,", state.types.stacks[stack].0)
    };
    let new_shelf = |stack| format!("yy_shelf_{stack}: yy_rt::Shelf::EMPTY,");
    let (predicate_arms, [shelvings, unshelvings]) =
        (glr::predicate_arms(&typed.glr.predicates, access), glr::shelf_arms(&stacks));
    let predicates = typed.glr.predicates.into_iter().map(|it| glr::predicate(it, scanner.input));
    let functions = functions.chain(predicates);
    let is_compiled = typed.compiled.is_some();
    let (compiled_entries, compiled) = typed.compiled.map_or_else(Default::default, |plan| {
        let in_use = stacks.keys().copied().collect_vec();
        compiled::write(&plan, (&state, &reductions), (&in_use, scanner.input))
    });
    let form = match (is_descent, is_compiled) {
        (true, _) => reductions::Form::Descent,
        (_, true) => reductions::Form::Calls,
        _ => reductions::Form::Inline,
    };
    let conditions = [
        ("is_compiled", is_compiled),
        ("is_glr", common.tables.glr.is_some()),
        ("has_glr_code", has_glr_code),
        ("has_merges", has_merges),
        ("has_typed_tokens", !tokens.is_empty()),
        ("reclassifies", !classify_arms.is_empty()),
        ("shares_state", shares_state),
        ("reduces_partly", !partial_arms.is_empty()),
        ("goes_on", goes_on),
        ("tree", typed.hidden.is_some()),
        ("shifts", !tokens.is_empty() || goes_on || typed.hidden.is_some()),
        ("reads", sections.reads),
        ("converts_errors", converts_errors),
    ];
    let values: &[(&str, &dyn Display)] = &[
        ("generics", &sections.generics),
        ("hidden", &typed.hidden.unwrap_or_default()),
        ("input", &scanner.input),
        ("parameters", &sections.parameters),
        ("actions", &sections.actions_type),
        ("reads_ahead", &typed.reads_ahead),
        ("marker", &state.generics.marker("'input")),
        ("extra", &scanner.extra),
        ("value", &state.token_value()),
        ("stacks", &indented(1, stacks.keys().map(field))),
        ("new_stacks", &indented(3, stacks.keys().map(new_stack))),
        ("new_fields", &indented(3, state.parameters.iter().map(|it| format!("{},", it.name)))),
        ("typed_tokens", &alternatives(tokens.iter().map(|token| token.number))),
        ("shifts", &indented(4, tokens.iter().map(shift))),
        ("classifications", &classify_arms),
        ("reductions", &reductions::arms(&reductions, &common.tables, form, access)),
        ("compiled_entries", &compiled_entries),
        ("compiled", &compiled),
        ("partial_reductions", &partial_arms),
        ("placeholders", &placeholder_arms),
        ("failures", &array(typed.tokens_of_failures.iter().flatten().map(token_of_failure))),
        ("discards", &indented(3, stacks.iter().map(discard))),
        ("needs", &array(reductions.iter().map(Reduction::needs))),
        ("glr_engine", &common.tables.glr.as_ref().map_or("", |_| glr::ENGINE)),
        ("shelves", &indented(1, shelves().map(shelf))),
        ("new_shelves", &indented(3, shelves().map(new_shelf))),
        ("predicates", &predicate_arms),
        ("merges", &glr::merge_arms(&typed.glr.merges)),
        ("shelvings", &shelvings),
        ("unshelvings", &unshelvings),
        ("scans", &scanner.arms),
        ("lexer", &scanner.lexer()),
        ("lexer_call", &scanner.call()),
        ("token_values", &token_values(&state)),
        ("functions", &functions.collect_string()),
    ];
    fill_if(include_str!("templates/typed.rs.in"), &conditions, values)
}

/// Writes `TokenValue` and the functions that queue its values, if any token has a type.
fn token_values(state: &State) -> String {
    let tokens = &state.typed_tokens;
    if tokens.is_empty() {
        return String::new();
    }
    let variant = |TypedToken { variant, stack, .. }: &TypedToken| {
        let (kind, location) = &state.types.stacks[*stack];
        [format!("/// A `{variant}`."), format!("{variant}({kind}), {}", place(location))]
    };
    let number =
        |token: &TypedToken| format!("TokenValue::{}(_) => {},", token.variant, token.number);
    let (generics, uses_all) = state.token_generics();
    let values: [(&str, &dyn Display); 6] = [
        ("value", &state.token_value()),
        ("generics", &format!("<{}>", generics.declarations()).replace("<>", "")),
        ("marker", &generics.marker("")),
        ("variants", &indented(1, tokens.iter().flat_map(variant))),
        ("numbers", &indented(2, tokens.iter().map(number))),
        ("typed_tokens", &alternatives(tokens.iter().map(|token| token.number))),
    ];
    fill_if(include_str!("templates/token_values.rs.in"), &[("has_marker", !uses_all)], &values)
}
