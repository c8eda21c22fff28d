//! Fuzzes with [`shiftwork_fuzz::grammar`].
#![cfg_attr(fuzzing, no_main)]

shiftwork_fuzz::target!(grammar);
