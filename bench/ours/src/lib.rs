//! Shiftwork's contestants: `ours` is the default style, and `ours-table` is `--style table`.

use bench_work::{Contestant, REJECTED};

pub mod repair;

pub const CONTESTANTS: &[&[Contestant]] = &[scan::ALL, parse::ALL, validate::ALL, c11::ALL];

/// Declares a module with a generated file, as `include_parser!` does, and beside it `run`.
macro_rules! contestant {
    ($module:ident, [$($file:expr),*], |$input:ident| $body:expr) => {
        pub mod $module {
            pub mod generated {
                include!(concat!(env!("OUT_DIR"), "/", $($file),*));
            }

            #[inline(never)]
            pub fn run($input: &str) -> u64 {
                $body
            }
        }
    };
}

mod scan {
    use super::*;

    macro_rules! scanner {
        ($module:ident, $name:ident, $suffix:literal) => {
            contestant!($module, [stringify!($name), $suffix, ".scanner.rs"], |input| {
                let mut sum = 0;
                for token in generated::Scanner::new(input) {
                    let Ok(generated::Token { kind, span }) = token else { return crate::REJECTED };
                    sum = bench_work::token(sum, kind as u64, span.start, span.end);
                }
                sum
            });
        };
    }

    macro_rules! scanners {
        ($($name:ident)*) => {
            $(pub mod $name {
                scanner!(fast, $name, "");
                scanner!(table, $name, "_table");
            })*

            pub const ALL: &[Contestant] = &[$(
                Contestant::new("ours", concat!(stringify!($name), ".l"), $name::fast::run),
                Contestant::new("ours-table", concat!(stringify!($name), ".l"), $name::table::run),
            )*];
        };
    }

    include!(concat!(env!("OUT_DIR"), "/scanners.rs"));
}

mod parse {
    use super::*;

    macro_rules! parsers {
        ($($name:ident)*) => {
            $(pub mod $name {
                contestant!(fast, [stringify!($name), ".parser.rs"], |input| {
                    generated::parse(input).unwrap_or(crate::REJECTED)
                });
                contestant!(table, [stringify!($name), "_table.parser.rs"], |input| {
                    generated::parse(input).unwrap_or(crate::REJECTED)
                });
                contestant!(glr, [stringify!($name), "_glr.parser.rs"], |input| {
                    generated::parse(input).unwrap_or(crate::REJECTED)
                });
                contestant!(tree, [stringify!($name), "_tree.parser.rs"], |input| {
                    let tree = std::hint::black_box(generated::parse(input));
                    tree.map_or(crate::REJECTED, |tree| bench_work::length(tree.root().text()))
                });
            })*

            pub const ALL: &[Contestant] = &[$(
                Contestant::new("ours", concat!(stringify!($name), ".y"), $name::fast::run),
                Contestant::new("ours-table", concat!(stringify!($name), ".y"), $name::table::run),
                Contestant::new("ours", concat!(stringify!($name), ".tree"), $name::tree::run),
                Contestant::new("ours", concat!(stringify!($name), ".glr"), $name::glr::run),
                Contestant::new("ours-lr", concat!(stringify!($name), ".glr"), $name::fast::run),
            )*];
        };
    }

    include!(concat!(env!("OUT_DIR"), "/parsers.rs"));
}

mod validate {
    use super::*;

    contestant!(json, ["json_valid.parser.rs"], |input| generated::parse(input)
        .map_or(crate::REJECTED, |()| bench_work::length(input)));

    pub const ALL: &[Contestant] = &[Contestant::new("ours", "json.valid", json::run)];
}

mod c11 {
    use super::*;

    macro_rules! parser {
        ($module:ident, $file:literal) => {
            contestant!($module, [$file], |input| {
                let mut scopes = generated::Scopes::default();
                let parsed = generated::parse(input, &mut scopes);
                parsed.map_or(crate::REJECTED, |()| bench_work::typedefs(scopes.typedefs()))
            });
        };
    }

    parser!(fast, "c11.parser.rs");
    parser!(table, "c11_table.parser.rs");
    parser!(glr, "c11_glr.parser.rs");
    contestant!(untyped, ["c_glr.parser.rs"], |input| generated::parse(input)
        .unwrap_or(crate::REJECTED));

    pub const ALL: &[Contestant] = &[
        Contestant::new("ours", "c11.y", fast::run),
        Contestant::new("ours-table", "c11.y", table::run),
        Contestant::new("ours", "c11.glr", glr::run),
        Contestant::new("ours-lr", "c11.glr", fast::run),
        Contestant::new("ours", "c_glr.y", untyped::run),
    ];
}
