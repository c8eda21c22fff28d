//! Finds which modules use which, from the paths in their source. A name that is re-exported
//! counts for the module that defines it.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use shiftwork_common::code::{CodeKind, CodeToken, Language};

/// The names from the crate down to a module or an item.
type ItemPath = Vec<String>;

pub struct Import {
    pub user: ItemPath,
    pub used: ItemPath,
}

impl fmt::Display for Import {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} uses {}", self.user.join("::"), self.used.join("::"))
    }
}

#[derive(Default)]
struct Module {
    /// Every path in it, as written.
    paths: Vec<ItemPath>,
    /// The path of each name that a `use` brings in.
    names: BTreeMap<String, ItemPath>,
}

#[derive(Default)]
pub struct Modules(BTreeMap<ItemPath, Module>);

impl Modules {
    /// Adds the files in `folder`, which holds the module `name`.
    pub fn add_folder(&mut self, name: &str, folder: &Path) {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let stem = path.file_stem().unwrap().to_str().unwrap();
            let child = format!("{name}::{stem}");
            if path.is_dir() && stem != "tests" {
                self.add_folder(&child, &path);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let code = std::fs::read_to_string(&path).unwrap();
                match stem {
                    "tests" => {}
                    "main" if !name.contains("::") => {}
                    "lib" | "mod" => self.add(name, &code),
                    _ => self.add(&child, &code),
                }
            }
        }
    }

    pub fn add(&mut self, name: &str, code: &str) {
        let (mut module, tokens) = (Module::default(), without_unit_tests(code));
        let mut rest = tokens.as_slice();
        while let Some((first, after)) = rest.split_first() {
            rest = match first.text {
                "use" => module.read_tree(after, Vec::new(), true),
                _ if first.kind == CodeKind::Word && starts_with(after, "::") => {
                    module.read_tree(rest, Vec::new(), false)
                }
                _ => after,
            };
        }
        self.0.insert(name.split("::").map(String::from).collect(), module);
    }

    pub fn imports(&self) -> Vec<Import> {
        let paths =
            self.0.iter().flat_map(|(user, it)| it.paths.iter().map(move |path| (user, path)));
        paths
            .map(|(user, path)| Import { user: user.clone(), used: self.find(user, path) })
            .collect()
    }

    /// The module that `path` leads to when it is written in `start`, or that defines the item.
    fn find(&self, start: &ItemPath, path: &[String]) -> ItemPath {
        let mut module = start.clone();
        for (index, name) in path.iter().enumerate() {
            let child = [&module[..], std::slice::from_ref(name)].concat();
            match name.as_str() {
                "self" => {}
                "crate" => module.truncate(1),
                "super" => _ = module.pop(),
                _ if self.0.contains_key(&child) => module = child,
                _ if index == 0 && self.0.contains_key(&path[..1]) => module = vec![name.clone()],
                _ => {
                    let used = self.0[&module].names.get(name).filter(|used| used[0] != *name);
                    let further = |used: &ItemPath| [used, &path[index + 1..]].concat();
                    return used.map_or(module.clone(), |used| self.find(&module, &further(used)));
                }
            }
        }
        module
    }
}

type Tokens<'a> = &'a [CodeToken<'a>];

impl Module {
    /// Reads a path such as `a::{b, c::d as e}` after `prefix`, and gives the tokens that follow it.
    fn read_tree<'a>(
        &mut self,
        mut rest: Tokens<'a>,
        mut prefix: ItemPath,
        is_use: bool,
    ) -> Tokens<'a> {
        while let Some(word) = rest.first().filter(|token| token.kind == CodeKind::Word) {
            prefix.extend((word.text != "self" || prefix.is_empty()).then(|| word.text.to_owned()));
            rest = &rest[1..];
            if !starts_with(rest, "::") {
                let alias = (is_use && rest[0].text == "as").then(|| rest[1].text.to_owned());
                rest = &rest[2 * usize::from(alias.is_some())..];
                if let Some(name) = alias.or(prefix.last().cloned()).filter(|_| is_use) {
                    // An inline module further down may bring the same name in again.
                    self.names.entry(name).or_insert(prefix.clone());
                }
                self.paths.push(prefix);
                return rest;
            }
            rest = &rest[2..];
        }
        if is_use && starts_with(rest, "{") {
            while starts_with(rest, "{") || starts_with(rest, ",") {
                rest = self.read_tree(&rest[1..], prefix.clone(), true);
            }
        } else if !starts_with(rest, "}") {
            self.paths.push(prefix);
        } else {
            return rest;
        }
        &rest[1..]
    }
}

/// Whether `tokens` start with the characters of `signs`.
fn starts_with(tokens: Tokens<'_>, signs: &str) -> bool {
    let texts = tokens.iter().map(|token| token.text);
    texts.take(signs.len()).eq((0..signs.len()).map(|at| &signs[at..=at]))
}

pub fn without_unit_tests(code: &str) -> Vec<CodeToken<'_>> {
    let mut tokens = Language::Rust.significant_tokens(code);
    let opens = |it: &[CodeToken<'_>]| it.iter().map(|token| token.text).eq(["mod", "tests", "{"]);
    if let Some(start) = tokens.windows(3).position(opens) {
        let mut depth = 0;
        let length = tokens[start + 2..].iter().position(|token| {
            depth += token.nesting();
            depth == 0
        });
        tokens.drain(start..=start + 2 + length.unwrap());
    }
    tokens
}
