//! Translates every scanner for logos.

use bench_translate::{Spec, logos, write, write_list};

fn main() {
    let scanners = Spec::scanners();
    for spec in &scanners {
        write(&format!("{}.scanner.rs", spec.name), &logos::scanner(&spec.read_scanner()));
    }
    write_list("scanners", &scanners);
    for spec in Spec::parsers() {
        write(
            &format!("{}.tokens.rs", spec.name),
            &logos::tokens(&spec.read_scanner(), &["END", "UNMATCHED"]),
        );
    }
}
