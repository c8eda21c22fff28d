shiftwork_runtime::include_scanner!(words);

fn main() {
    let input = std::env::args().nth(1).unwrap_or_default();
    words::Scanner::new(&input).for_each(|token| println!("{token:?}"));
}
