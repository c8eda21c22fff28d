//! Updates a document by parsing all of its text again.
//!
//! This is for a module that runs the code of its specs. That code may remember anything, so nothing
//! that was parsed before an edit can be trusted after it. It also serves a recursive-descent parser,
//! which cannot start in the middle of a text.

use super::chunk::Reach;
use super::contents;
use super::recorder::Recorder;
use super::update::{Parsed, Update};
use crate::token::Numbered;
use crate::{Error, Input, Recovered, Tree};

impl<I: Input + ?Sized> Update<'_, I> {
    /// Parses all of the text with `parse`. If that fails, all of the text is skipped input.
    pub fn afresh_without_repair<K: Numbered>(
        &mut self,
        parse: impl FnOnce(&I) -> Result<Tree<'_, K, I>, Error>,
    ) {
        self.afresh(|text| match parse(text) {
            Ok(tree) => Recovered { value: Some(tree), errors: alloc::vec![] },
            Err(error) => Recovered { value: None, errors: alloc::vec![error] },
        });
    }

    /// Parses all of the text with `recover`, and stores the tree that it gives.
    pub fn afresh<K: Numbered>(&mut self, recover: impl FnOnce(&I) -> Recovered<Tree<'_, K, I>>) {
        let (chunks, length) = (self.contents.chunks.clone(), self.len());
        let text = contents::text(&chunks, 0..length);
        let Recovered { value, errors } = recover(&text);
        let mut recorder = Recorder::new(&self.contents, self.root);
        if let Some(tree) = &value {
            record(tree, &mut recorder);
        }
        let events = recorder.end_document(false, if value.is_some() { 0 } else { length });
        self.contents.chains = recorder.chains;
        self.bytes_parsed = length;
        let parsed =
            Parsed { events, checkpoint: None, errors: errors.into(), reach: Reach::default() };
        self.replace(0..chunks.len(), self.chunks(0..length, parsed));
    }
}

/// Gives `recorder` the moves of a parser that would build `tree`, except for the root's reduction.
fn record<K: Numbered, I: Input + ?Sized>(tree: &Tree<'_, K, I>, recorder: &mut Recorder) {
    // For each node that is open: its kind, its children that are left, and how many were symbols.
    let mut open = alloc::vec![(0, tree.root().children(), 0)];
    while let Some((kind, children, symbols)) = open.last_mut() {
        let Some(node) = children.next() else {
            let (kind, symbols) = (*kind, *symbols);
            open.pop();
            if !open.is_empty() {
                recorder.reduce_to(kind, symbols);
            }
            continue;
        };
        *symbols += u32::from(!node.is_trivia() && !node.is_skipped());
        match node.kind().number() {
            _ if node.is_trivia() => {}
            _ if node.is_skipped() => recorder.skip_at_once(node.span()),
            kind if node.is_missing() => recorder.insert_token(kind),
            kind if node.is_leaf() => recorder.shift_token(kind, node.span()),
            kind => open.push((kind, node.children(), 0)),
        }
    }
}
