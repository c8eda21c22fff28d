//! Parsers at work: verdicts, trees, errors and repairs, interpreted and compiled.

mod compiled;
mod descent;
mod documents;
mod glr;
mod indentation;
mod linear;
mod linking;
mod messages;
mod newcomer;
mod notation;
mod properties;
mod readers;
mod reclassify;
mod recovery;
mod soft;
mod spans;
mod states;
mod support;
mod types;
mod views;
