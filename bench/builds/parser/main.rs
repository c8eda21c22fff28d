shiftwork_runtime::include_parser!(calc);

fn main() {
    let input = std::env::args().nth(1).unwrap_or_default();
    println!("{:?}", calc::parse(&input));
}
