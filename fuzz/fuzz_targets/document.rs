//! Fuzzes with [`shiftwork_fuzz::document`].
#![cfg_attr(fuzzing, no_main)]

shiftwork_fuzz::target!(document);
