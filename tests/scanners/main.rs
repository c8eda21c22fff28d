//! Scanners: what specs mean, what is said of bad ones, and that every way of running them agrees.

mod automata;
mod cases;
mod compiled;
mod flex;
mod mistakes;
mod shortcuts;
mod syntax;
