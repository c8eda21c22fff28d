//! Parsers at work: verdicts, trees, errors and repairs, interpreted and compiled.

mod compiled;
mod linking;
mod properties;
mod recovery;
mod support;
