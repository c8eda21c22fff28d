//! Fuzzes with [`shiftwork_fuzz::scanner_spec`].
#![cfg_attr(fuzzing, no_main)]

shiftwork_fuzz::target!(scanner_spec);
