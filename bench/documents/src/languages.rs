//! The languages that are measured, and how their real files are joined into one text.

use std::fs;
use std::path::Path;

use anyhow::{Result, bail, ensure};

use crate::contestants::{Open, ours, tree_sitter};

shiftwork_runtime::include_parser!(json);
shiftwork_runtime::include_parser!(lua);
shiftwork_runtime::include_parser!(python);

/// Files are added to a text until it has so many bytes.
const SIZE: usize = 1_000_000;

pub struct Language {
    pub extension: &'static str,
    /// Ours, then tree-sitter.
    pub contestants: [Open; 2],
    /// Makes one valid text of several.
    pub join: fn(&[&str]) -> String,
}

impl Language {
    pub fn of(extension: &str) -> Result<Self> {
        Ok(match extension {
            "json" => Self {
                extension: "json",
                contestants: [ours::<json::Kind>, |it| {
                    tree_sitter(tree_sitter_json::LANGUAGE.into(), it)
                }],
                join: |texts| format!("[{}]", texts.join(",")),
            },
            "lua" => Self {
                extension: "lua",
                contestants: [ours::<lua::Kind>, |it| {
                    tree_sitter(tree_sitter_lua::LANGUAGE.into(), it)
                }],
                // A file may end in `return`, which has to end a block.
                join: |texts| texts.iter().map(|text| format!("do\n{text}\nend\n")).collect(),
            },
            "py" => Self {
                extension: "py",
                contestants: [ours::<python::Kind>, |it| {
                    tree_sitter(tree_sitter_python::LANGUAGE.into(), it)
                }],
                join: |texts| texts.join("\n"),
            },
            _ => bail!("`{extension}` is not one of json, lua and py"),
        })
    }

    /// The first files at or under `path`, in the order of their names, that both contestants accept.
    pub fn files(&self, path: &Path) -> Result<Vec<String>> {
        let (mut pending, mut texts, mut size) = (vec![path.to_owned()], Vec::new(), 0);
        while let Some(path) = pending.pop().filter(|_| size < SIZE) {
            if let Ok(entries) = fs::read_dir(&path) {
                let mut paths = Vec::from_iter(entries.flatten().map(|entry| entry.path()));
                paths.sort_by(|a, b| b.cmp(a));
                pending.extend(paths);
            } else if path.extension().is_some_and(|it| it == self.extension)
                && let Ok(text) = fs::read_to_string(&path)
                && !texts.contains(&text)
                && self.contestants.iter().all(|open| open(&(self.join)(&[&text])).1.is_valid())
            {
                size += text.len();
                texts.push(text);
            }
        }
        ensure!(size > 0, "{} has no valid .{} file", path.display(), self.extension);
        Ok(texts)
    }
}
