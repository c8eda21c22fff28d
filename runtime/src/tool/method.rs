//! `parsegen run` for a method other than LR. The method turns tokens into moves; the scanning, the
//! tree, the errors and the printing are those of any other parse.

use std::io::{self, Write};

use alloc::string::String;
use alloc::vec::Vec;

use super::arguments::RunOptions;
use super::console::Status;
use super::derivation::{self, Move};
use super::json::Array;
use super::parsing::Names;
use super::results::{print, print_failure};
use super::scanning::Scanning;
use crate::parse::actions::{Actions, Control, Reduction};
use crate::parse::descent::rejection;
use crate::parse::driver::too_deep;
use crate::parse::parser::too_large;
use crate::scan::reader::Reader;
use crate::scan::state::ScanState;
use crate::scan::tables::Dfa;
use crate::token::END;
use crate::tree::builder::TreeBuilder;
use crate::{Error, Input, LineIndex, Recovered, Token, Tree};

/// A way to parse.
pub struct Method<'a> {
    /// What results call symbols and rules.
    pub names: Names<'a>,
    /// What messages call each token.
    pub tokens: &'a [&'a str],
    /// The start symbol.
    pub root: u32,
    /// The first symbol that has no node in a tree.
    pub hidden: u32,
    /// Whether its derivation is the leftmost one.
    pub is_top_down: bool,
    /// Parses the tokens, of which the last is the end of input.
    pub parse: &'a dyn Fn(&[Token<u32>]) -> Attempt,
}

/// What a [`Method`] made of an input.
#[derive(Debug)]
pub struct Attempt {
    /// The tree, or why there is none.
    pub moves: Result<Vec<Move>, Refusal>,
    /// The trace as text; or for JSON, more fields, each after a comma.
    pub story: String,
    /// A warning, and the index of the token that it is about.
    pub warning: Option<(usize, String)>,
}

/// Why an input has no tree. Each names a token by its index.
#[derive(Debug)]
pub enum Refusal {
    /// The token cannot come here, and these can.
    Unexpected(usize, Vec<u32>),
    /// The stack would hold more than so many symbols.
    TooDeep(usize, usize),
    /// Anything else.
    Message(usize, String),
}

/// Reads the input, parses it by `method` and prints what `options` ask for.
pub fn run_method<I: Input + ?Sized>(
    mut scanning: Scanning<'_, impl Dfa, I>,
    method: &Method<'_>,
    options: &RunOptions,
) -> Status {
    let document = match options.read::<I>() {
        Ok(document) => document,
        Err(status) => return status,
    };
    let scanned =
        document.input_for(&mut scanning).and_then(|input| Ok((input, scan(scanning, input)?)));
    let (input, tokens) = match scanned {
        Ok(scanned) => scanned,
        Err(error) => return print_failure(&document, error, method.names, options),
    };
    let Attempt { moves, story, warning } = (method.parse)(&tokens);
    let tree = match &moves {
        Ok(moves) => build(input, &tokens, moves, method).ok_or_else(too_large),
        Err(Refusal::Unexpected(at, expected)) => {
            Err(rejection(method.tokens, tokens[*at], expected.clone(), input))
        }
        &Err(Refusal::TooDeep(at, limit)) => {
            Err(too_deep(tokens[at].span.start, tokens[at].span.end, limit))
        }
        Err(Refusal::Message(at, message)) => Err(tokens[*at].span.error(message.clone())),
    };
    let result = Recovered::of(tree);
    let status = print(&document, &result, method.names, options, &|output| {
        output.write_all(story.as_bytes())?;
        match options.derivation {
            true => write_derivation(output, moves.as_deref().unwrap_or(&[]), method, options),
            false => Ok(()),
        }
    });
    if let Some((at, message)) = warning {
        let position = LineIndex::new(document.bytes()).position(tokens[at].span.start);
        let _ = writeln!(io::stderr(), "{}:{position}: warning: {message}", document.name);
    }
    status
}

fn scan<I: Input + ?Sized>(
    scanning: Scanning<'_, impl Dfa, I>,
    input: &I,
) -> Result<Vec<Token<u32>>, Error> {
    let (mut reader, mut state) = (Reader::new(input), ScanState::default());
    let mut tokens: Vec<Token<u32>> = Vec::new();
    while tokens.last().is_none_or(|token| token.kind != END) {
        tokens.push(reader.next(scanning.dfa, &mut state, &mut *scanning.act)?);
    }
    Ok(tokens)
}

fn build<'input, I: Input + ?Sized>(
    input: &'input I,
    tokens: &[Token<u32>],
    moves: &[Move],
    method: &Method<'_>,
) -> Option<Tree<'input, u32, I>> {
    let mut builder = TreeBuilder::new(method.tokens.len() as u32, method.hidden);
    let (mut tokens, control) = (tokens.iter(), &mut Control::default());
    for &next in moves {
        match next {
            Move::Shift(token) => builder.shift(token, tokens.next()?.span),
            Move::Reduce(step) => {
                builder.reduce(&mut Reduction::stateless(&step, control, &mut [])).ok()?;
            }
        }
    }
    builder.finish(input, method.root, true)
}

fn write_derivation(
    output: &mut dyn Write,
    moves: &[Move],
    &Method { names, root, is_top_down, tokens, .. }: &Method<'_>,
    options: &RunOptions,
) -> io::Result<()> {
    if options.json {
        write!(output, r#","reductions":{}"#, Array(derivation::reductions(moves, names)))?;
    }
    match (options.json, is_top_down) {
        (true, true) => {
            write!(
                output,
                r#","expansions":{}"#,
                Array(derivation::expansions(moves, names).iter())
            )
        }
        (false, true) if !moves.is_empty() => {
            derivation::write_leftmost(output, moves, names, root, tokens.len())
        }
        (false, false) if !moves.is_empty() => {
            derivation::write_rightmost(output, moves, names, root)
        }
        _ => Ok(()),
    }
}
