//! Turns flex specs into scanners.
