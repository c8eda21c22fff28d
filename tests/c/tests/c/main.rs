//! C output, through the command lines that makefiles use. Most tests run one shell script with
//! our programs and again with flex and Bison, and compare all that can be seen.
#![cfg(unix)]

mod classes;
mod commands;
mod examples;
mod fast_paths;
mod flags;
mod glr;
mod parser_names;
mod parser_settings;
mod parsers;
mod random_classes;
mod random_glr;
mod scanner_classes;
mod scanner_names;
mod scanner_settings;
mod scanners;
mod support;
mod verdicts;
