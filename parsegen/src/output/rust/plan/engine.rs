//! Says what differs between an LR parser and a recursive-descent parser. Their actions and their
//! scanners are the same.

use lexgen::automata::scanner::Scanner;
use shiftwork_common::{Collect, Diagnostics, Source, pack};
use shiftwork_runtime::__private::DEFAULT_MAX_DEPTH;

use super::descent;
use crate::automata::ll1;
use crate::automata::parser::Parser;
use crate::automata::statements::Statements;
use crate::model::grammar::SymbolId;
use crate::model::numbering::Numbering;
use crate::reading::spec::Spec;
use crate::tables::{Layout, Tables};

/// A parser of either kind. It is no trait, so that the planner is compiled only once.
#[derive(Clone, Copy)]
pub enum Engine<'a> {
    Lr(&'a Parser),
    Descent(&'a Parser<ll1::Table>),
}

/// Evaluates an expression that suits a parser of either kind.
macro_rules! either {
    ($engine:expr, $parser:ident => $value:expr) => {
        match $engine {
            Engine::Lr($parser) => $value,
            Engine::Descent($parser) => $value,
        }
    };
}

impl<'a> Engine<'a> {
    pub fn spec(self) -> &'a Spec {
        either!(self, parser => &parser.spec)
    }

    pub fn numbering(self) -> &'a Numbering {
        either!(self, parser => &parser.numbering)
    }

    pub fn scanner_source(self) -> Option<&'a Source> {
        either!(self, parser => parser.sources.scanner.as_ref())
    }

    pub fn spec_with_all_labels(self, diagnostics: &mut Diagnostics) -> Option<Spec> {
        either!(self, parser => parser.spec_with_all_labels(diagnostics))
    }

    pub fn scanner(
        self,
        has_type: &dyn Fn(SymbolId) -> bool,
        diagnostics: &mut Diagnostics,
    ) -> Option<Scanner> {
        either!(self, parser => parser.scanner(has_type, diagnostics))
    }

    pub fn plain_scanner(self, diagnostics: &mut Diagnostics) -> Option<(Scanner, Statements)> {
        either!(self, parser => parser.plain_scanner(true, diagnostics))
    }

    /// How deeply its input may nest, unless the user says otherwise.
    pub fn max_depth(self) -> usize {
        match self {
            Self::Lr(_) => DEFAULT_MAX_DEPTH,
            Self::Descent(_) => 1000,
        }
    }

    /// Whether it can go on after a syntax error.
    pub fn recovers(self) -> bool {
        matches!(self, Self::Lr(_))
    }

    pub fn tables(self, scanner: &Scanner, layout: Layout<'_>) -> Tables {
        match self {
            Self::Lr(parser) => Tables::for_runtime(parser, scanner, layout),
            Self::Descent(parser) => descent_tables(parser),
        }
    }

    /// The functions that it has in place of an automaton, if it parses by recursive descent.
    pub fn descent(self) -> Option<Vec<descent::Function>> {
        match self {
            Self::Lr(_) => None,
            Self::Descent(parser) => Some(descent::functions(&parser.automaton)),
        }
    }
}

/// Recursive descent has no states, so it needs only the names of the tokens and one step for each rule.
fn descent_tables(parser: &Parser<ll1::Table>) -> Tables {
    Tables {
        states: 0,
        tokens: parser.numbering.tokens,
        actions: pack::Table::new(&[], 0),
        gotos: pack::Table::new(&[], 0),
        steps: parser.spec.grammar.rules().map(|rule| parser.step(rule)).collect_vec(),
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
