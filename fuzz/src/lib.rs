//! What the fuzz targets check. Each function takes any bytes, and panics on a fault.

mod documents;
mod readers;
mod styles;

pub use documents::document;
pub use readers::{extra_input, grammar, scanner_spec};
pub use styles::scanning;

/// Makes a program of one check. Built without cargo-fuzz, it runs the check on the files named.
#[macro_export]
macro_rules! target {
    ($check:ident) => {
        libfuzzer_sys::fuzz_target!(|data: &[u8]| $crate::$check(data));

        #[cfg(not(fuzzing))]
        fn main() -> std::io::Result<()> {
            let mut paths = std::env::args_os().skip(1);
            paths.try_for_each(|path| std::fs::read(path).map(|data| $crate::$check(&data)))
        }
    };
}

#[cfg(test)]
mod tests {
    /// Runs `check` on each file in a folder of `cases`.
    fn replay(folder: &str, check: fn(&[u8])) {
        let folder = format!("{}/cases/{folder}", env!("CARGO_MANIFEST_DIR"));
        for entry in std::fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            println!("{}", path.display());
            check(&std::fs::read(path).unwrap());
        }
    }

    #[test]
    fn kept_scanner_specs_pass() {
        super::readers::SCANNER_ROUTES.iter().for_each(|&route| replay("scanner_spec", route));
    }

    #[test]
    fn kept_grammars_pass() {
        super::readers::GRAMMAR_ROUTES.iter().for_each(|&route| replay("grammar", route));
    }

    #[test]
    fn kept_inputs_of_extra_pass() {
        replay("extra_input", super::extra_input);
    }

    #[test]
    fn kept_edits_of_documents_pass() {
        replay("document", super::document);
    }

    #[test]
    fn kept_inputs_scan_alike_in_both_styles() {
        replay("scanning", super::scanning);
    }
}
