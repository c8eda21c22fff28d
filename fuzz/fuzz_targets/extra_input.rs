//! Fuzzes with [`shiftwork_fuzz::extra_input`].
#![cfg_attr(fuzzing, no_main)]

shiftwork_fuzz::target!(extra_input);
