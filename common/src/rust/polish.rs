//! Makes the last changes to a generated Rust file, for the two tools that will read it.
//!
//! rustc cuts a long line off when it shows an error, and the place in the spec goes with the end.
//! So each long line that names a place is folded into short ones that all name it.
//!
//! rustfmt would rearrange the tables and the user's code, and `cargo fmt --check` would fail. One
//! inner attribute could tell it to skip the file, but Rust refuses that in a file that is brought in
//! by `include!`. So each item at the top level gets an attribute of its own.

use crate::code::{CodeKind, CodeToken, Language, Marks};

/// The longest line that names a place. When no terminal says otherwise, rustc shows 140 columns.
const WIDTH: usize = 120;

/// rustfmt obeys this whatever the condition is, and rustc never sees it. A plain `#[rustfmt::skip]`
/// would make rustc treat the item as the output of a macro, which changes how its name resolves.
const SKIP: &str = "[cfg_attr(false, rustfmt::skip)]";

/// The finished form of the generated file `code`.
pub fn polish(code: &str) -> String {
    let mut file =
        File { text: String::with_capacity(code.len() + code.len() / 8), ..File::default() };
    let (mut at, mut line) = (0, Vec::new());
    while at < code.len() {
        // Most of a file is rows of tables, which need not be split into tokens.
        if let Some((length, depth)) = plain_line(&code.as_bytes()[at..], file.depth) {
            file.text.push_str(&code[at..at + length]);
            (at, file.depth) = (at + length, depth);
            continue;
        }
        line.clear();
        line.extend(Language::Rust.tokens(code, at).take_while(|token| token.text != "\n"));
        at = line.last().map_or(at, CodeToken::end) + 1;
        file.add_line(&line);
    }
    file.finish()
}

/// The length of the first line of `text`, and how many brackets are open after it if `depth` are
/// before it. The line must stay inside brackets, and have no comment and only the plainest strings.
fn plain_line(text: &[u8], mut depth: isize) -> Option<(usize, isize)> {
    const STOPS: Marks = Marks::new(b"()[]{}#\n");
    let mut at = 0;
    while depth > 0 {
        at += STOPS.position(&text[at..])? + 1;
        match text[at - 1] {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            b'\n' => return Some((at, depth)),
            b'"' => {
                at += text[at..].iter().position(|byte| matches!(byte, b'"' | b'\\' | b'\n'))? + 1;
                (text[at - 1] == b'"').then_some(())?;
            }
            _ => return None,
        }
    }
    None
}

/// A file that is being written line by line.
#[derive(Default)]
struct File {
    text: String,
    /// How many brackets are open.
    depth: isize,
    /// The item at the top level that is being written, if one is.
    item: Option<Item>,
    /// The comments and blank lines since the last item.
    gap: String,
    /// Whether the file has inner attributes of the user's, so that one more can skip all of it.
    is_skipped: bool,
}

/// What is needed to tell where an item ends.
#[derive(Default)]
struct Item {
    /// How many `<` are open outside brackets.
    angles: usize,
    /// Whether only a semicolon can end it, as in `use a::{b};` and `const A: B = B {};`.
    needs_semicolon: bool,
}

impl File {
    fn add_line(&mut self, line: &[CodeToken<'_>]) {
        let (mut rest, place) = split_place(line);
        loop {
            if self.item.is_none() {
                let gap = rest.iter().take_while(|token| !token.is_significant()).count();
                self.gap.extend(rest[..gap].iter().map(|token| token.text));
                rest = &rest[gap..];
                if rest.is_empty() {
                    return self.gap.push('\n');
                }
                self.start_item(rest);
            }
            let Some(end) = self.item_end(rest) else { return self.write(rest, place) };
            self.write(&rest[..end], place);
            (self.item, rest) = (None, &rest[end..]);
            if rest.iter().all(|token| token.kind == CodeKind::Space) {
                return;
            }
        }
    }

    /// Writes the attribute for the item that starts with `tokens`, and then the comments before
    /// that item. rustfmt leaves alone all that stands between an attribute and its item.
    fn start_item(&mut self, tokens: &[CodeToken<'_>]) {
        let gap = std::mem::take(&mut self.gap);
        // The first line says that the file is generated.
        let first = if self.text.is_empty() { gap.find('\n').map_or(0, |at| at + 1) } else { 0 };
        let (first, gap) = gap.split_at(first);
        let comments = gap.trim_start();
        self.text.extend([first, if gap.starts_with('\n') { "\n" } else { "" }]);
        self.item = Some(Item::default());
        if matches!(tokens, [hash, bang, ..] if [hash.text, bang.text] == ["#", "!"]) {
            self.text.extend(["#!", SKIP, "\n"].into_iter().filter(|_| !self.is_skipped));
            self.is_skipped = true;
        } else if !self.is_skipped {
            self.text.extend(["#", SKIP, if comments.starts_with("// ") { " " } else { "\n" }]);
        }
        // Clippy warns of an empty line between an attribute and its item.
        self.text.extend(comments.split_inclusive('\n').filter(|&line| line != "\n"));
    }

    /// How many of `tokens` belong to the current item, if it ends among them.
    fn item_end(&mut self, tokens: &[CodeToken<'_>]) -> Option<usize> {
        let item = self.item.as_mut()?;
        for (index, token) in tokens.iter().enumerate() {
            self.depth += token.nesting();
            let is_after_minus = index > 0 && tokens[index - 1].text == "-";
            match token.text {
                _ if self.depth > 0 => {}
                ";" => return Some(index + 1),
                _ if item.needs_semicolon => {}
                "<" => item.angles += 1,
                ">" if !is_after_minus => item.angles = item.angles.saturating_sub(1),
                _ if item.angles > 0 => {}
                "}" => return Some(index + 1),
                "=" => item.needs_semicolon = true,
                // The `use<'a>` of a return type starts no import.
                "use" => {
                    item.needs_semicolon = tokens.get(index + 1).is_none_or(|it| it.text != "<")
                }
                _ => {}
            }
        }
        None
    }

    /// Writes one line. If it comes from a `place` in the spec, it is folded as often as it must be.
    fn write(&mut self, mut tokens: &[CodeToken<'_>], place: Option<&str>) {
        let Some(place) = place else {
            self.text.extend(tokens.iter().map(|token| token.text).chain(["\n"]));
            return;
        };
        let margin =
            tokens.first().filter(|it| it.kind == CodeKind::Space).map_or("", |it| it.text);
        let mut indent = [""; 2];
        loop {
            let room = WIDTH.saturating_sub(place.len() + 1).max(WIDTH / 2);
            let (piece, rest) =
                tokens.split_at(fold(tokens, room.saturating_sub(indent.concat().len())));
            self.text.extend(indent);
            self.text.extend(piece.iter().map(|token| token.text));
            self.text.truncate(self.text.trim_end_matches([' ', '\t']).len());
            if piece.iter().any(CodeToken::is_significant) {
                self.text.extend([" ", place]);
            }
            self.text.push('\n');
            tokens = &rest[rest.iter().take_while(|it| it.kind == CodeKind::Space).count()..];
            if tokens.is_empty() {
                return;
            }
            indent = [&margin[..margin.len().min(WIDTH / 4)], "    "];
        }
    }

    fn finish(mut self) -> String {
        if !self.gap.trim().is_empty() {
            // rustfmt would rearrange the comments at the end, unless they come before an item.
            self.start_item(&[]);
            self.text.push_str("const _: () = ();\n");
        }
        self.text
    }
}

/// The code of `line`, and the comment such as `// calc.y:12` that ends it, if it has both.
/// That may follow a comment of the user's own, and is then a part of it.
fn split_place<'t, 'a>(line: &'t [CodeToken<'a>]) -> (&'t [CodeToken<'a>], Option<&'a str>) {
    let is_place = |comment: &str| {
        let line = comment.strip_prefix("//").filter(|it| !it.starts_with('/'));
        let line = line.and_then(|rest| rest.rsplit_once(':'));
        line.is_some_and(|(_, number)| number.parse::<usize>().is_ok())
    };
    match line {
        [code @ .., last] if is_place(last.text) && code.iter().any(CodeToken::is_significant) => {
            (code, Some(last.text))
        }
        _ => (line, None),
    }
}

/// How many of `tokens` go on a line that has `room` for so many bytes.
fn fold(tokens: &[CodeToken<'_>], room: usize) -> usize {
    let (mut width, mut best, mut after_comma) = (0, None, None);
    for (index, token) in tokens.iter().enumerate() {
        let before = index.checked_sub(1).map_or("", |at| tokens[at].text);
        let is_gap = token.kind == CodeKind::Space && index > 0;
        if is_gap || matches!(before, "," | "(") || [before, token.text] == [")", "."] {
            best = Some(index);
            if matches!(before, "," | ";" | "{") && 2 * width > room {
                after_comma = best;
            }
        }
        // In a string of several lines, only the last shares its line with the place.
        match token.text.rsplit_once('\n') {
            Some((_, last)) => (width, best, after_comma) = (last.len(), None, None),
            None => width += token.text.len(),
        }
        if let Some(end) =
            after_comma.or(best).filter(|_| width > room && token.kind != CodeKind::Space)
        {
            return end;
        }
    }
    tokens.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(code: &str) -> Vec<&str> {
        Language::Rust.significant_tokens(code).iter().map(|token| token.text).collect()
    }

    #[test]
    fn a_long_line_keeps_its_tokens_and_each_piece_names_the_place() {
        let pieces = ["a", "b\"x y\"", "::", "=>", "(1)", ".f()", ", ", " ", "'a ", "\"// a.y:9\""];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let line: String = (0..150).map(|_| pieces[random.usize(..pieces.len())]).collect();
            let code = format!("fn f() {{\n    {line} x // a.y:7\n}}\n");
            let polished = polish(&code);
            let body = polished.split_once('\n').unwrap().1;
            assert_eq!(words(body), words(&code));
            assert_eq!(body.matches("::").count(), code.matches("::").count());
            for piece in body.lines().filter(|line| line.starts_with(' ')) {
                assert!(piece.len() <= WIDTH && piece.ends_with(" // a.y:7"), "{piece}");
            }
        }
    }

    #[test]
    fn each_item_gets_one_attribute() {
        let items = [
            "use a::{b, c};",
            "const A: bool = if a < b { B {}.f() } else { false };",
            "#[a = \"b\"] fn f<T: I<U = u8>>() -> A<{ 1 }> where T: Fn() -> u8 {}",
            "fn g<'a>() -> impl Sized + use<'a> {}",
            "m! { ; }",
        ];
        let expected: String = items.iter().map(|item| format!("#{SKIP}\n{item}\n")).collect();
        assert_eq!(polish(&items.join(" ")), expected);
    }
}
