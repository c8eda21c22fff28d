//! Parses a sample input with a live grammar, and with the scanner of `--lexer` if there is one. The
//! result is the sample's first error, if it has any.
//!
//! A live parser always reads a token before it reduces. So if the grammar's actions set the start
//! condition, the samples are parsed as `run` parses them, by tables that are built at each save.
//! The same holds if it is GLR or has `%soft` tokens, even with no `--lexer`.

use lexgen::automata::scanner::{self, Scanner};
use lexgen::model::vocabulary::Prefixes;
use lexgen::tables::{Fidelity, Tables};
use shiftwork_common::literal::Literal;
use shiftwork_common::{Diagnostics, Source};
use shiftwork_runtime::__private::{InputFile, RunOptions, Scanning, parse_and_record, tokens};
use shiftwork_runtime::{Error, Input, LineIndex};

use super::files::Contents;
use crate::automata::live::{Parser, Step, SyntaxError};
use crate::automata::parser::{self, Sources};
use crate::automata::statements::Statements;
use crate::automata::{conflicts, link};
use crate::model::grammar::SymbolId;
use crate::reading::spec::Spec;
use crate::tables::Layout;
use crate::tools::run::Interpreter;

/// All that a scanner knows of a token.
#[derive(PartialEq, Eq)]
struct Word {
    name: String,
    alias: Option<Literal>,
    is_spelled: bool,
    is_used: bool,
    is_soft: bool,
}

/// The scanner of `--lexer`. It is kept for as long as its spec and the tokens stay the same.
pub(super) struct Lexer {
    source: Option<Source>,
    /// By number.
    words: Vec<Option<Word>>,
    prefixes: Prefixes,
    scanner: Scanner,
    tables: Tables,
    /// The parser of the grammar, if that is GLR or steers the scanner.
    steered: Option<Interpreter>,
}

fn words(spec: &Spec) -> Vec<Option<Word>> {
    let word = |symbol: SymbolId| Word {
        name: spec.grammar.name(symbol).into(),
        alias: spec.symbol(symbol).alias.clone(),
        is_spelled: spec.symbol(symbol).is_spelled_as_literal,
        is_used: spec.useful.has_symbol(symbol),
        is_soft: spec.soft_tokens.iter().any(|it| it.0 == symbol),
    };
    let numbering = spec.numbering();
    numbering.symbols[..numbering.tokens as usize].iter().map(|symbol| symbol.map(word)).collect()
}

/// Where the first error is, and what.
type Verdict = Result<(), (usize, String)>;

fn located(error: Error) -> (usize, String) {
    (error.span().start, error.to_string())
}

impl Lexer {
    pub fn new(
        spec: &Spec,
        source: Option<&Source>,
        options: scanner::Options,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let scanner = link::scanner(spec, source, &|_| false, options, diagnostics)?;
        scanner.warn_of_code([], diagnostics);
        let tables = Tables::new(&scanner, Fidelity::Plain);
        let (words, prefixes) = (words(spec), link::prefixes(spec));
        Some(Self { source: source.cloned(), words, prefixes, scanner, tables, steered: None })
    }

    pub fn serves(&self, spec: &Spec, source: Option<&Source>) -> bool {
        self.source.as_ref().map(Source::text) == source.map(Source::text)
            && self.words == words(spec)
            && self.prefixes == link::prefixes(spec)
    }

    /// Takes note of whether `spec`, the grammar as it is now, is GLR or steers the scanner.
    pub fn follow(&mut self, spec: &Spec, options: parser::Options) {
        let build = || {
            let sources = Sources { grammar: spec.source.clone(), scanner: self.source.clone() };
            // The live grammar and this scanner have given their diagnostics already.
            let ignored = &mut Diagnostics::default();
            let (automaton, _) = conflicts::automaton(spec, &options.automaton).ok()?;
            let parser = parser::Parser::new(&sources, spec.clone(), automaton, options);
            Interpreter::new(parser, Layout::Eager, ignored)
        };
        let steers =
            !spec.soft_tokens.is_empty() || Statements::new(spec, &self.scanner).steer_scanner();
        self.steered = (steers || spec.is_glr()).then(build).flatten();
    }

    fn parse<I: Input + ?Sized>(&self, parser: &mut Parser<'_>, file: &InputFile) -> Verdict {
        if let Some(interpreter) = &self.steered {
            let options = RunOptions { max_depth: Some(parser.max_depth), ..RunOptions::default() };
            return interpreter.with::<I, _>(0, |mut scanning, program| {
                let input = file.input_for(&mut scanning).map_err(located)?;
                let result = parse_and_record(input, scanning, program, &options).0;
                result.errors.into_iter().next().map(located).map_or(Ok(()), Err)
            });
        }
        let act = &mut lexgen::tables::actions(&self.scanner, &self.tables);
        let mut scanning = Scanning { dfa: &self.tables.borrow(), act };
        let input = file.input_for::<I>(&mut scanning).map_err(located)?;
        let mut feed = |name: Option<&str>, at: usize| loop {
            match parser.step(name).map_err(|error| (at, error.to_string()))? {
                Step::Shift if name.is_some() => return Ok(()),
                Step::Accept => return Ok(()),
                _ => {}
            }
        };
        for token in tokens(scanning, input) {
            let token = token.map_err(located)?;
            let word = self.words[token.kind as usize].as_ref();
            feed(Some(word.map_or("$error", |word| &word.name)), token.span.start)?;
        }
        feed(None, input.as_ref().len())
    }
}

/// An error comes as `file:line:column: message`.
pub(super) fn verdict(
    mut parser: Parser<'_>,
    lexer: Option<&Lexer>,
    input: &Contents,
) -> Result<(), String> {
    let name = &input.name;
    let bytes = input.bytes.as_ref().map_err(|reason| format!("cannot read {name}: {reason}"))?;
    let is_binary = lexer.is_some_and(|lexer| lexer.scanner.bytes);
    let file = match is_binary {
        true => InputFile::new::<[u8]>(name, &bytes[..]),
        false => InputFile::new::<str>(name, &bytes[..]).with_bytes_flag(lexer.is_some()),
    };
    let verdict = match lexer {
        Some(lexer) if is_binary => lexer.parse::<[u8]>(&mut parser, &file),
        Some(lexer) => lexer.parse::<str>(&mut parser, &file),
        None => file.input().map_err(located).and_then(|text| {
            let start = |error: &SyntaxError| error.span().map_or(0, |span| span.start);
            parser.run(text).map(drop).map_err(|error| (start(&error), error.to_string()))
        }),
    };
    verdict.map_err(|(at, mut message)| {
        if parser.is_too_deep() {
            let limit = parser.max_depth;
            message = format!("the input nests past the limit of {limit} symbols (`--max-depth`)");
        }
        format!("{name}:{}: {message}", LineIndex::new(file.bytes()).position(at))
    })
}
