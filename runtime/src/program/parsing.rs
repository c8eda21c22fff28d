//! Parses an input with LR tables and prints the result, as a parser's `main` and `parsegen run` do.

use alloc::vec::Vec;

use super::console::Status;
use super::input_file::InputFile;
use super::meter::Stage;
use super::options::RunOptions;
use super::parts::Program;
use super::results::{print_recovered, print_result};
use super::trace::{History, Recorder};
use crate::error::too_large;
use crate::parse::actions::Control;
use crate::parse::driver::handover::DEFAULT_MAX_FOREST;
use crate::parse::driver::{DEFAULT_MAX_DEPTH, Source, Stack};
use crate::parse::glr::Ambiguity;
use crate::parse::recover::recover;
use crate::parse::recover::scanner_host::ScannerHost;
use crate::parse::text::Whole;
use crate::scan::reader::Reader;
use crate::scan::scanning::Scanning;
use crate::scan::state::{Matched, ScanState};
use crate::scan::tables::{Dfa, ScanTables};
use crate::tree::builder::TreeBuilder;
use crate::{Error, Input, Recovered, Token, Tree};

/// What a parse gave, and its moves.
type Recorded<'input, I> = (Recovered<Tree<'input, u32, I>>, History);

/// Gives the next token, like the function that [`Scanning::reader`] makes.
type NextToken<'a> = &'a mut dyn FnMut(&mut ScanState) -> Result<Token<u32>, Error>;

impl<A> Source<A> for NextToken<'_> {
    fn next(&mut self, _: &mut A, state: &mut ScanState) -> Result<Option<Token<u32>>, Error> {
        self(state).map(Some)
    }
}

/// Reads the input, parses it and prints what `options` ask for.
pub fn run_parser<I: Input + ?Sized>(
    mut scanning: Scanning<'_, impl Dfa, I>,
    parsing: &Program<'_>,
    options: &RunOptions,
) -> Status {
    let file = match InputFile::read::<I>(options) {
        Ok(file) => file,
        Err(status) => return status,
    };
    match file.input_for(&mut scanning) {
        Ok(input) => {
            print(&file, parse_and_record(input, scanning, parsing, options), parsing, options)
        }
        Err(error) => print_result::<I>(&file, Err(error), parsing.names, options, &|_| Ok(())),
    }
}

/// Parses the tokens of `input`, which is what `file` holds, and prints what `options` ask for.
pub fn parse_and_print<I: Input + ?Sized>(
    file: &InputFile,
    input: &I,
    next: NextToken<'_>,
    parsing: &Program<'_>,
    options: &RunOptions,
) -> Status {
    print(file, record_tokens(input, next, None, parsing, options), parsing, options)
}

fn print<I: Input + ?Sized>(
    file: &InputFile,
    (result, history): Recorded<'_, I>,
    parsing: &Program<'_>,
    options: &RunOptions,
) -> Status {
    let is_accepted = result.errors.is_empty();
    print_recovered(file, result, history.forest.as_ref(), parsing.names, options, &|output| {
        history.write(output, parsing, options, is_accepted)
    })
}

/// Parses all of `input` as a generated `recover` would, with numbers for kinds. The history is
/// empty unless `options` ask for a trace or a derivation.
pub fn parse_and_record<'input, D: Dfa, I: Input + ?Sized>(
    input: &'input I,
    scanning: Scanning<'_, D, I>,
    parsing: &Program<'_>,
    options: &RunOptions,
) -> Recorded<'input, I> {
    if D::IS_CONTEXTUAL {
        record(input, parsing, options, |actions, stack| {
            let (dfa, reader) = (scanning.dfa, Reader::new(input));
            let act = |_: &mut _, action, matched: &mut Matched<'_, 'input, I>| {
                (scanning.act)(action, matched)
            };
            let host = ScannerHost { actions, dfa, reader, act };
            host.recover(&parsing.lr_tables, stack, Control::default())
        })
    } else {
        let dfa = scanning.dfa;
        record_tokens(input, &mut scanning.reader(input), Some(dfa.tables()), parsing, options)
    }
}

fn record_tokens<'input, I: Input + ?Sized>(
    input: &'input I,
    next: NextToken<'_>,
    scanner: Option<&ScanTables<'_>>,
    parsing: &Program<'_>,
    options: &RunOptions,
) -> Recorded<'input, I> {
    record(input, parsing, options, |recorder, stack| {
        let host = &mut (recorder, next);
        recover(&parsing.lr_tables, stack, Control::default(), host, &Whole::new(input, scanner))
    })
}

/// `run` gives the errors, and whether the input was accepted in the end.
fn record<'input, I: Input + ?Sized>(
    input: &'input I,
    parsing: &Program<'_>,
    options: &RunOptions,
    run: impl FnOnce(&mut Recorder, Stack) -> (Vec<Error>, bool),
) -> Recorded<'input, I> {
    let tables = &parsing.lr_tables;
    let builder = TreeBuilder::new(tables.tokens, parsing.hidden);
    let mut recorder = Recorder::new(builder, options);
    let mut stack = Stack::new(tables.starts[parsing.start]);
    stack.limit(options.max_depth.unwrap_or(DEFAULT_MAX_DEPTH));
    if let Some(glr) = parsing.glr {
        stack.glr = Some((glr.engine)(options.max_forest.unwrap_or(DEFAULT_MAX_FOREST)));
        recorder.observer = Some((glr.observer)(options.dot));
    }
    let stage = Stage::Parsing(input.as_ref().len());
    let (mut errors, accepted) = options.meter.during(stage, || run(&mut recorder, stack));
    let is_sentence = errors.iter().all(|error| error.downcast_ref::<Ambiguity>().is_some());
    let (builder, history) = recorder.finish(accepted, is_sentence);
    let value = builder.finish(input, parsing.root, accepted);
    errors.extend(value.is_none().then(too_large));
    (Recovered { value, errors }, history)
}

/// Scans and parses all of `input`, with the default options.
pub fn parse_tree<'input, I: Input + ?Sized>(
    scanning: Scanning<'_, impl Dfa, I>,
    parsing: &Program<'_>,
    input: &'input I,
) -> Recovered<Tree<'input, u32, I>> {
    parse_and_record(input, scanning, parsing, &RunOptions::default()).0
}
