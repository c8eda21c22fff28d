//! Plans the grammar's code outside the actions: its prologues, `%code` blocks and epilogue.

use lexgen::automata::scanner::Scanner;
use lexgen::reading::actions::syntax::RustSyntax;
use shiftwork_common::code::{CodeKind, Language};
use shiftwork_common::rust::Rewrite;
use shiftwork_common::{Collect, IndexSet, Location};

use crate::reading::spec::Settings;

/// The code that is copied into the module.
#[derive(Default)]
pub struct OuterCode<'a> {
    /// Inner attributes such as `#![allow(dead_code)]`. Rust wants them before any item, so they
    /// are taken out of their blocks.
    pub attributes: Vec<Location>,
    pub prologue: Vec<Rewrite<'a>>,
    pub epilogue: Option<Rewrite<'a>>,
}

/// The names that the code declares. An action that uses one means the user's item, even if yacc
/// has the same word.
#[derive(Default)]
pub(super) struct OuterNames<'a> {
    items: IndexSet<&'a str>,
    mentioned: IndexSet<&'a str>,
}

impl OuterNames<'_> {
    pub(super) fn declares(&self, name: &str) -> bool {
        // `use Keyword::*;` may bring in any variant that the code has.
        let may_be_variant = self.items.contains("*") && name.starts_with(char::is_uppercase);
        self.items.contains(name) || may_be_variant && self.mentioned.contains(name)
    }

    /// As in C, a `yyerror` that either spec declares is the one that the actions of both call.
    pub(super) fn share_yyerror(&mut self, scanner: &mut Scanner) {
        if self.declares("yyerror") || scanner.outer_names.declares("yyerror") {
            self.items.insert("yyerror");
            scanner.outer_names.declare("yyerror");
        }
    }
}

pub(super) fn plan(settings: &Settings) -> (OuterCode<'_>, OuterNames<'_>) {
    let (mut attributes, mut names) = (Vec::new(), OuterNames::default());
    let mut embed = |block| embed(block, &mut attributes, &mut names);
    // Items may come in any order, so all epilogues but the last can join the prologue.
    let mut epilogues = settings.epilogues.iter();
    let last = epilogues.next_back();
    let blocks = settings.code.iter().map(|block| &block.code).chain(epilogues);
    let prologue = blocks.map(&mut embed).collect_vec();
    let epilogue = last.map(embed);
    (OuterCode { attributes, prologue, epilogue }, names)
}

fn embed<'a>(
    block: &'a Location,
    attributes: &mut Vec<Location>,
    names: &mut OuterNames<'a>,
) -> Rewrite<'a> {
    let syntax = RustSyntax::new(Language::Rust.significant_tokens(block.text()));
    let (tokens, mut code) = (syntax.tokens(), Rewrite::new(block));
    names.mentioned.extend(tokens.iter().map(|token| token.text));
    let mut index = 0;
    while index < tokens.len() {
        names.items.extend(syntax.item_names(index));
        if [0, 1, 2].map(|ahead| syntax.text(index + ahead)) == ["#", "!", "["] {
            let range = tokens[index].start..tokens[syntax.group_end(index + 2) - 1].end();
            attributes.push(block.part(range.clone()));
            code.replace(range, "");
        }
        index = syntax.group_end(index);
    }
    // Rust refuses `//!` after an item and in any included file, so it becomes a plain comment.
    let mut depth = 0;
    for token in Language::Rust.tokens(block.text(), 0) {
        depth += token.nesting();
        if depth == 0 && token.kind == CodeKind::Comment && token.text[2..].starts_with('!') {
            code.replace(token.start + 2..token.start + 3, " ");
        }
    }
    code
}
