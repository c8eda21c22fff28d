//! From the text of a grammar to its automaton and conflicts. One program, so that it links once.

mod conflicts;
mod faults;
mod methods;
mod mistakes;
mod notation;
mod reading;
mod support;
mod textbook;
