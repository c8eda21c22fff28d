//! `show`, `report` and the methods `ll1` and `cyk`: worked examples through the program, and
//! random grammars through the library.

mod agreement;
mod browser;
mod cyk;
mod ll1;
mod report;
mod show;
mod support;
