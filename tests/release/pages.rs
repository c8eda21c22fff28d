//! Finds the fenced blocks in the pages of the manual, for the build script and the tests.
//!
//! | Fence | What is done with the block |
//! |---|---|
//! | `lex`, `yacc` | Unless a command uses it: with a `%%`, it must pass `check`. Without, it must be well-formed |
//! | `console` | Each `$ ` line is run, and must print the lines after it. `...` stands for any lines, and `> ` starts one that is typed |
//! | `rust` | It is run as the body of a function, and so is a `main` in it. With `no_run`, it is only compiled |
//! | Any language, then `NAME.EXT` | It is saved for the commands of its page. `NAME.y` and `NAME.l` become the module `NAME` if Rust names it; `tree`, `actions` and `views` ask for those flags |
//! | Any language, then `ignore` | Nothing |
//!
//! A block that readers need not see can stand in an HTML comment.

use std::path::Path;

pub struct Page {
    /// Its path in the repository.
    pub name: String,
    pub text: String,
}

pub struct Block<'page> {
    /// The line of its opening fence.
    pub line: usize,
    /// The language, and the words after it.
    pub fence: Vec<&'page str>,
    pub text: String,
}

pub fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))
}

/// The pages under `docs`, and those that come with the generators' packages.
pub fn pages() -> Vec<Page> {
    let files = root().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    let mut names: Vec<String> = files.map(|file| format!("docs/{}", file.display())).collect();
    names.retain(|name| name.ends_with(".md"));
    names.sort();
    names.extend(["lexgen/README.md".into(), "parsegen/README.md".into()]);
    names.into_iter().map(Page::read).collect()
}

impl Page {
    pub fn read(name: String) -> Self {
        Self { text: std::fs::read_to_string(root().join(&name)).unwrap(), name }
    }

    pub fn blocks(&self) -> Vec<Block<'_>> {
        let (mut blocks, mut lines) = (Vec::new(), self.text.lines().zip(1..));
        while let Some((text, line)) = lines.next() {
            let Some(fence) = text.strip_prefix("```") else { continue };
            let body = lines.by_ref().take_while(|&(text, _)| text != "```");
            let text = body.flat_map(|(text, _)| [text, "\n"]).collect();
            blocks.push(Block { line, fence: fence.split(' ').collect(), text });
        }
        blocks.retain(|block| !block.has("ignore"));
        blocks
    }
}

impl Block<'_> {
    pub fn has(&self, word: &str) -> bool {
        self.fence.contains(&word)
    }

    /// The name that it is saved by.
    pub fn file(&self) -> Option<&str> {
        self.fence.iter().copied().find(|word| word.contains('.'))
    }
}
