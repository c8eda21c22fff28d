//! The manual's examples, and what every later version must keep: a test here may grow, but one
//! that has to be changed or removed marks a break for users.

mod api;
mod flags;
mod json;
mod manual;
#[path = "../../pages.rs"]
mod pages;
mod shell;

/// Modules as they are generated today.
#[path = "."]
mod fresh {
    use shiftwork_runtime::{include_parser, include_scanner};

    include_parser!(pub(crate) calc);
    include_parser!(lists);
    include_parser!(pairs);
    include_parser!(script);
    include_scanner!(
        #[doc = "Attributes are allowed."]
        words
    );

    mod modules;
}

/// The Rust in the manual.
#[allow(unused)]
mod examples {
    use crate::fresh::calc;

    fn run<T: std::process::Termination>(main: fn() -> T) {
        assert_eq!(main().report(), std::process::ExitCode::SUCCESS);
    }

    include!(concat!(env!("OUT_DIR"), "/examples.rs"));
}
