//! Random specs that look like those of programming languages, for the compiled paths of scanners.

use fastrand::Rng;

/// A spec like a programming language's, and inputs for it: operators that are prefixes of one
/// another, several rules for white space, and words in several scripts.
pub fn language(random: &mut Rng) -> (String, Vec<Vec<u8>>) {
    const SIGNS: &[u8] = b"+-*/=<>&|!:.(),;";
    let sign = |random: &mut Rng| char::from(SIGNS[random.usize(..SIGNS.len())]);
    let mut pieces: Vec<String> = (0..random.usize(1..40))
        .map(|_| (0..[1, 1, 2, 2, 3][random.usize(..5)]).map(|_| sign(random)).collect())
        .collect();
    let mut rules: Vec<String> =
        pieces.iter().enumerate().map(|(index, sign)| format!("\"{sign}\" SIGN{index}")).collect();
    let others = [
        "[ \\t]+ ;",
        "\\n ;",
        "[ \\n] ;",
        "\" \"+\\n BLANK_LINE",
        "\\t+\"+\" INDENTED",
        "[-+(),] return yytext[0];",
        "[0-9]+(\".\"[0-9]+)? NUMBER",
        "\".\"[0-9]+ FRACTION",
        "\"//\".* ;",
        "if IF",
        "× TIMES",
        "αλφα ALPHA",
        "#[0-9a-fA-F]{6} COLOUR",
        "[0-9]{2}:[0-9]{2}(x[0-9a-f]{18})? TIME",
        "([0-9]{1,3}\\.){3}[0-9]{1,3} ADDRESS",
        "[a-zé\\u{3b1}-\\u{3c9}变\\u{1d400}-\\u{1d4ff}]+ NAME",
        "[\\u{1f600}-\\u{1f64f}]+ FACE",
    ];
    rules.extend(others.into_iter().filter(|_| random.bool()).map(String::from));
    let rare = ["^\":\" LABEL", "\"!\" yymore();", "\"<\"/\"(\" BEFORE"];
    rules.extend(rare.into_iter().filter(|_| random.usize(..8) == 0).map(String::from));
    random.shuffle(&mut rules);
    let texts = [" ", " ", " ", "\t", "\n", "12", "if", "x", "éα", "变", "𝐀𝐚", "😀", "𠀀", "×"];
    pieces.extend(texts.into_iter().chain(texts).map(String::from));
    let shapes = ["αλφα", "#00aFf9", "#00aGf9", "12:34", "12:34x0123456789abcdef01", "10.0.255.1"];
    pieces.extend(shapes.map(String::from));
    pieces.push(" ".repeat(17));
    let mut input = |length| (0..length).map(|_| &*pieces[random.usize(..pieces.len())]).collect();
    let inputs = (0..12).map(|round| String::into_bytes(input(5 * round))).collect();
    (format!("%%\n{}\n", rules.join("\n")), inputs)
}
