//! The manual's examples, and what every later version must keep: a test here may grow, but one
//! that has to be changed or removed marks a break for users.

#![allow(clippy::duplicate_mod, reason = "`modules` tests two sets of modules")]

mod api;
mod api2;
mod c2;
mod editors2;
mod flags;
mod format1;
mod format2;
mod json;
mod json2;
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

/// The same, as the first release generated them.
#[path = "."]
mod pinned {
    use shiftwork_pinned::{calc, lists, pairs, script, words};

    mod modules;

    const _: [fn() -> std::process::ExitCode; 3] = [words::main, lists::main, pairs::main];
}

/// Modules with the features of the second release, as they are generated today.
#[path = "."]
mod fresh2 {
    use shiftwork_runtime::{include_parser, include_scanner};

    include_parser!(fields);
    include_parser!(forms);
    include_parser!(gaps);
    include_parser!(ledger);
    include_parser!(outline);
    include_parser!(readings);
    include_parser!(tally);
    include_parser!(tally_descent);
    include_scanner!(marks);

    mod modules2;
}

/// The same, as the second release generated them.
#[path = "."]
mod pinned2 {
    use shiftwork_pinned2::{
        fields, forms, gaps, ledger, marks, outline, readings, tally, tally_descent,
    };

    mod modules2;

    const _: [fn() -> std::process::ExitCode; 2] = [forms::main, readings::main];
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
