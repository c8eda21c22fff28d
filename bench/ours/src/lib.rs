//! Shiftwork's contestants: `ours` is the default style, and `ours-table` is `--style table`.

use bench_work::Contestant;

pub const CONTESTANTS: &[Contestant] = &[
    Contestant::new("ours", "c-tokens", scan::c_tokens),
    Contestant::new("ours", "json-tokens", scan::json),
    Contestant::new("ours", "json", parse::json),
    Contestant::new("ours", "calc", parse::calc),
    Contestant::new("ours-table", "c-tokens", scan::c_tokens_table),
    Contestant::new("ours-table", "json-tokens", scan::json_table),
    Contestant::new("ours-table", "json", parse::json_table),
    Contestant::new("ours-table", "calc", parse::calc_table),
];

mod scan {
    macro_rules! scanners {
        ($($name:ident)*) => {$(
            shiftwork_runtime::include_scanner!($name);

            #[inline(never)]
            pub fn $name(input: &str) -> u64 {
                let mut sum = 0;
                for token in $name::Scanner::new(input) {
                    let Ok(token) = token else { return bench_work::REJECTED };
                    sum = bench_work::token(sum, token.kind as u64, token.span.start, token.span.end);
                }
                sum
            }
        )*};
    }

    scanners!(c_tokens c_tokens_table json json_table);
}

mod parse {
    macro_rules! parsers {
        ($($name:ident)*) => {$(
            shiftwork_runtime::include_parser!($name);

            #[inline(never)]
            pub fn $name(input: &str) -> u64 {
                $name::parse(input).unwrap_or(bench_work::REJECTED)
            }
        )*};
    }

    parsers!(json json_table calc calc_table);
}
