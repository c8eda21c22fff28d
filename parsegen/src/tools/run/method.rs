//! `parsegen run` for a method other than LR. The method only turns tokens into moves. This module
//! scans the input, builds the tree from the moves, and prints it as for any other parse.

use std::io::{self, Write};

use shiftwork_runtime::__private::{
    Actions, Control, Dfa, END, InputFile, JsonArray, Meter, Move, Names, Reduction, RunOptions,
    ScanState, Scanning, Stage, Status, TooDeep, TreeBuilder, print_result, reduced_rules,
    rejection, too_large, write_rightmost,
};
use shiftwork_runtime::{Error, Input, LineIndex, Token, Tree};

use super::leftmost::{expansions, write_leftmost};
use super::verdict::{Attempt, Refusal};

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

/// Reads the input, parses it by `method` and prints what `options` ask for.
pub fn run_method<I: Input + ?Sized>(
    mut scanning: Scanning<'_, impl Dfa, I>,
    method: &Method<'_>,
    options: &RunOptions,
) -> Status {
    let file = match InputFile::read::<I>(options) {
        Ok(file) => file,
        Err(status) => return status,
    };
    let scanned = options.meter.during(Stage::Parsing(file.bytes().len()), || {
        let input = file.input_for(&mut scanning)?;
        Ok((input, scan(scanning, input, options.meter)?))
    });
    let (input, tokens) = match scanned {
        Ok(scanned) => scanned,
        Err(error) => {
            return print_result::<I>(&file, Err(error), method.names, options, &|_| Ok(()));
        }
    };
    let Attempt { moves, trace, warning } = (method.parse)(&tokens);
    let tree = match &moves {
        Ok(moves) => build(input, &tokens, moves, method).ok_or_else(too_large),
        Err(Refusal::Unexpected(at, expected)) => {
            Err(rejection(method.tokens, tokens[*at], expected.clone(), input))
        }
        &Err(Refusal::TooDeep(at, limit)) => Err(tokens[at].span.error(TooDeep::Stack(limit))),
        Err(Refusal::Message(at, message)) => Err(tokens[*at].span.error(message.clone())),
    };
    let status = print_result(&file, tree, method.names, options, &|output| {
        output.write_all(trace.as_bytes())?;
        match options.derivation {
            true => write_derivation(output, moves.as_deref().unwrap_or(&[]), method, options),
            false => Ok(()),
        }
    });
    if let Some((at, message)) = warning {
        let position = LineIndex::new(file.bytes()).position(tokens[at].span.start);
        let _ = writeln!(io::stderr(), "{}:{position}: warning: {message}", file.name());
    }
    status
}

fn scan<I: Input + ?Sized>(
    scanning: Scanning<'_, impl Dfa, I>,
    input: &I,
    meter: Meter,
) -> Result<Vec<Token<u32>>, Error> {
    let (mut next, mut state) = (scanning.reader(input), ScanState::default());
    let mut tokens: Vec<Token<u32>> = Vec::new();
    while tokens.last().is_none_or(|token| token.kind != END) {
        let token = next(&mut state)?;
        (meter.count)(token.span.end);
        tokens.push(token);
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
                builder.reduce(&mut Reduction::without_spans(&step, control)).ok()?;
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
        write!(output, r#","reductions":{}"#, JsonArray(reduced_rules(moves, names)))?;
    }
    match (options.json, is_top_down) {
        (true, true) => {
            write!(output, r#","expansions":{}"#, JsonArray(expansions(moves, names).iter()))
        }
        (false, true) if !moves.is_empty() => {
            write_leftmost(output, moves, names, root, tokens.len())
        }
        (false, false) if !moves.is_empty() => write_rightmost(output, moves, names, root),
        _ => Ok(()),
    }
}
