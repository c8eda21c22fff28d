//! What generated scanners and parsers link.
