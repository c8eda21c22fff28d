//! Checks the order of the layers, and that no modules import each other.
//!
//! A module and the modules inside it count as one, so a folder's `mod.rs` and its children may use
//! each other. Unit tests may use anything.

mod deferred;
mod imports;

use std::collections::{BTreeMap, BTreeSet};

use imports::{Import, Modules};

const LAYERS: [&str; 7] = ["model", "reading", "automata", "tables", "output", "tools", "entry"];

fn workspace() -> Vec<Import> {
    let mut modules = Modules::default();
    for (name, folder) in [
        ("shiftwork_runtime", "runtime"),
        ("shiftwork_common", "common"),
        ("lexgen", "lexgen"),
        ("parsegen", "parsegen"),
    ] {
        modules
            .add_folder(name, format!("{}/../{folder}/src", env!("CARGO_MANIFEST_DIR")).as_ref());
    }
    modules.imports()
}

/// The imports by which a layer of a generator uses a later one, of its own or of `lexgen`.
fn against_the_layers(imports: &[Import]) -> BTreeSet<String> {
    let layer = |module: &[String]| match module {
        [root, name, ..] if root == "lexgen" || root == "parsegen" => {
            let layer = LAYERS.iter().position(|layer| layer == name);
            Some(layer.unwrap_or_else(|| panic!("{root}::{name} is in no layer")))
        }
        _ => None,
    };
    let is_wrong = |it: &&Import| layer(&it.user).zip(layer(&it.used)).is_some_and(|(a, b)| a < b);
    imports.iter().filter(is_wrong).map(Import::to_string).collect()
}

/// For each pair of sibling modules on a cycle, one import that leads from the one to the other.
fn on_cycles(imports: &[Import]) -> BTreeSet<String> {
    let mut edges: BTreeMap<&[String], BTreeMap<&[String], &Import>> = BTreeMap::new();
    for import in imports {
        if let Some(depth) = import.user.iter().zip(&import.used).position(|(a, b)| a != b) {
            edges.entry(&import.user[..=depth]).or_default().insert(&import.used[..=depth], import);
        }
    }
    let reaches = |from, goal| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![from]);
        while let Some(module) = pending.pop() {
            let next = edges.get(module).into_iter().flat_map(BTreeMap::keys);
            pending.extend(next.filter(|&&next| seen.insert(next)));
        }
        seen.contains(goal)
    };
    let all = edges.iter().flat_map(|(&from, uses)| uses.iter().map(move |edge| (from, edge)));
    all.filter(|&(from, (&to, _))| reaches(to, from)).map(|(_, (_, it))| it.to_string()).collect()
}

#[test]
fn a_layer_uses_only_those_before_it() {
    let wrong = against_the_layers(&workspace());
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn no_modules_import_each_other() {
    let wrong = on_cycles(&workspace());
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_wrong_import_is_found_however_it_is_written() {
    for code in [
        "use crate::tools::run::Interpreter;",
        "use crate::{model::Rule, tools::{self, run::{Interpreter as Other}}};",
        "use super::tools::run::*;",
        "fn f() -> crate::Interpreter {}",
        "use crate::tools; fn f() { tools::run::go() }",
        "#[cfg(test)] mod tests {} use crate::Interpreter;",
    ] {
        let imports = example(code);
        let wrong = "parsegen::tables uses parsegen::tools::run";
        assert!(against_the_layers(&imports).contains(wrong), "{code}");
        assert_eq!(on_cycles(&imports).len(), 2, "{code}");
    }
    let harmless =
        "// crate::tools\n#[cfg(test)] mod tests { use crate::tools; } use crate::model;";
    assert!(against_the_layers(&example(harmless)).is_empty());
    assert!(on_cycles(&example(harmless)).is_empty());
}

fn example(tables: &str) -> Vec<Import> {
    let mut modules = Modules::default();
    modules.add("parsegen", "pub use tools::run::Interpreter;");
    modules.add("parsegen::model", "");
    modules.add("parsegen::tables", tables);
    modules.add("parsegen::tools", "");
    modules.add("parsegen::tools::run", "use crate::tables::Tables;");
    modules.imports()
}
