//! Says what differs between an LR parser and a recursive-descent parser. Their actions and their
//! scanners are the same.

use lexgen::automata::scanner::Scanner;
use shiftwork_common::pack;

use super::descent;
use crate::automata::ll1;
use crate::automata::lr::Automaton;
use crate::automata::parser::Parser;
use crate::tables::{Layout, Tables};

/// The part of a parser that decides which rule comes next.
pub trait Engine: Sized {
    /// How deeply its input may nest, unless the user says otherwise.
    const MAX_DEPTH: usize;

    /// Whether it can go on after a syntax error.
    const RECOVERS: bool;

    fn tables(parser: &Parser<Self>, scanner: &Scanner, layout: Layout<'_>) -> Tables;

    /// The functions that it has in place of an automaton, if it parses by recursive descent.
    fn descent(parser: &Parser<Self>) -> Option<Vec<descent::Function>>;
}

impl Engine for Automaton {
    const MAX_DEPTH: usize = shiftwork_runtime::__private::DEFAULT_MAX_DEPTH;
    const RECOVERS: bool = true;

    fn tables(parser: &Parser, scanner: &Scanner, layout: Layout<'_>) -> Tables {
        Tables::for_runtime(parser, scanner, layout)
    }

    fn descent(_: &Parser) -> Option<Vec<descent::Function>> {
        None
    }
}

impl Engine for ll1::Table {
    const MAX_DEPTH: usize = 1000;
    const RECOVERS: bool = false;

    /// It has no states, so it needs only the names of the tokens and one step for each rule.
    fn tables(parser: &Parser<Self>, _: &Scanner, _: Layout<'_>) -> Tables {
        Tables {
            states: 0,
            tokens: parser.numbering.tokens,
            actions: pack::Table::new(&[], 0),
            gotos: pack::Table::new(&[], 0),
            steps: parser.spec.grammar.rules().map(|rule| parser.step(rule)).collect(),
            starts: Vec::new(),
            symbols: Vec::new(),
            names: parser.spec.token_names(&parser.numbering),
            brackets: Vec::new(),
            valued: Vec::new(),
            has_empty_rules: false,
            has_error_rules: false,
            may_loop: false,
            copied: Vec::new(),
            hints: Default::default(),
            forks: Vec::new(),
            glr: None,
        }
    }

    fn descent(parser: &Parser<Self>) -> Option<Vec<descent::Function>> {
        Some(descent::functions(&parser.automaton))
    }
}
