//! Fuzzes with [`shiftwork_fuzz::scanning`].
#![cfg_attr(fuzzing, no_main)]

shiftwork_fuzz::target!(scanning);
