//! Turns Bison grammars into parsers.
