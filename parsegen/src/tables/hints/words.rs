//! Chooses what syntax errors call each symbol.
//!
//! A token with a fixed text is called by that text, which the scanner's automaton gives even if
//! the grammar says only `KW_WHILE`. Any other symbol is described: by `%describe`, by its alias,
//! or by its name put into plain words, so that `T_NUMBER` is `a number` and `expr` is
//! `an expression`.

use std::collections::VecDeque;

use lexgen::automata::scanner::Scanner;
use lexgen::model::action::Ending;
use lexgen::model::pattern::Operation;
use lexgen::model::rule::Rule;
use shiftwork_common::literal::Literal;
use shiftwork_runtime::__private::Cut;

use crate::automata::link::is_description;
use crate::model::grammar::SymbolId;
use crate::model::numbering::Numbering;
use crate::reading::spec::Spec;

/// The abbreviations that grammars share, and what they stand for.
const ABBREVIATIONS: &[(&str, &str)] = &[
    ("arg", "argument"),
    ("args", "arguments"),
    ("attr", "attribute"),
    ("char", "character"),
    ("cmd", "command"),
    ("const", "constant"),
    ("decl", "declaration"),
    ("def", "definition"),
    ("exp", "expression"),
    ("expr", "expression"),
    ("func", "function"),
    ("id", "identifier"),
    ("ident", "identifier"),
    ("int", "integer"),
    ("lit", "literal"),
    ("nl", "newline"),
    ("num", "number"),
    ("op", "operator"),
    ("param", "parameter"),
    ("params", "parameters"),
    ("pat", "pattern"),
    ("stat", "statement"),
    ("stm", "statement"),
    ("stmt", "statement"),
    ("str", "string"),
    ("val", "value"),
    ("var", "variable"),
];

/// The parts of a name that only say what kind of symbol it is.
const MARKS: &[&str] = &["t", "tk", "tok", "token", "l", "y", "sym", "opt", "a", "b", "c"];

/// The words, other than participles, that often end the name of a nonterminal but are no nouns.
const NO_NOUNS: &[&str] = &[
    "additive",
    "all",
    "any",
    "arithmetic",
    "atomic",
    "basic",
    "binary",
    "compound",
    "else",
    "empty",
    "final",
    "from",
    "generic",
    "initial",
    "inner",
    "logical",
    "more",
    "multiplicative",
    "next",
    "numeric",
    "optional",
    "other",
    "outer",
    "postfix",
    "primary",
    "relational",
    "rest",
    "simple",
    "symbolic",
    "unary",
    "using",
    "with",
];

/// What a token such as `NEWLINE` is called.
pub(super) const END_OF_LINE: &str = "the end of the line";

/// The word for each token, by its number.
pub(super) fn of_tokens(spec: &Spec, numbering: &Numbering, scanner: &Scanner) -> Vec<String> {
    let (mut words, texts) = (spec.token_names(numbering), fixed_texts(numbering, scanner));
    let many_texts = scanner.tokens_with_many_texts();
    for (token, symbol) in numbering.own_tokens() {
        let (info, text) = (spec.symbol(symbol), texts[token as usize].as_ref());
        let (name, word) = (info.identifier.as_deref(), &mut words[token as usize]);
        let is_text = |alias: &Literal| {
            info.is_spelled_as_literal
                || text.is_some_and(|text| text.bytes.eq_ignore_ascii_case(&alias.bytes))
                || !is_description(alias, name) && !many_texts.contains(&token)
        };
        // Without a scanner spec, the input is made of the names of tokens.
        let is_its_name = scanner.spec.is_implied && info.alias.is_none();
        match (spec.description(symbol), &info.alias, text) {
            (Some(description), ..) => description.clone_into(word),
            _ if info.literal.is_some() || is_its_name => {}
            (_, Some(alias), _) if is_text(alias) && !many_texts.contains(&token) => {}
            (_, Some(alias), None) if !alias.bytes.iter().any(u8::is_ascii_alphabetic) => {}
            (_, _, Some(text)) => *word = text.to_string(),
            (_, Some(alias), None) if alias.bytes.contains(&b' ') || !is_keyword(alias, name) => {
                *word =
                    with_article(String::from_utf8_lossy(&alias.bytes).trim_matches(['<', '>']));
            }
            (_, Some(_), None) => {}
            (_, None, None) => {
                *word =
                    of_name(role(scanner, token).unwrap_or(word)).unwrap_or_else(|| word.clone());
            }
        }
    }
    words
}

/// The usual name of `token`, if it is one of the three that `%indent` declares.
fn role(scanner: &Scanner, token: u32) -> Option<&'static str> {
    let it = scanner.indentation.as_ref()?;
    let roles = [(it.newline, "newline"), (it.indent, "indent"), (it.dedent, "dedent")];
    roles.into_iter().find(|role| role.0 == token).map(|role| role.1)
}

/// Whether `alias` is the keyword of a token whose pattern allows more, as `KW_CASE "case"` is.
fn is_keyword(alias: &Literal, name: Option<&str>) -> bool {
    name.is_some_and(|name| ["KW_", "K_"].iter().any(|mark| name.starts_with(mark)))
        && !is_description(alias, name)
}

/// The words for a nonterminal, unless its name would mean nothing to a reader.
pub(super) fn of_nonterminal(spec: &Spec, symbol: SymbolId) -> Option<String> {
    match spec.description(symbol) {
        Some(description) => Some(description.into()),
        None if spec.symbol(symbol).helper.is_some() || spec.symbol(symbol).is_mid_rule => None,
        None => of_name(spec.grammar.name(symbol)).filter(|words| ends_in_noun(words)),
    }
}

/// The words for one item of a nonterminal whose name says that it is a list, as `stmts`,
/// `statement_list` and `explist` do.
pub(super) fn of_item(spec: &Spec, symbol: SymbolId) -> Option<String> {
    let name = spec.grammar.name(symbol).to_ascii_lowercase();
    let item = ["list", "seq", "sequence", "s"].iter().find_map(|it| name.strip_suffix(it))?;
    of_name(item).filter(|_| spec.description(symbol).is_none())
}

/// Whether `words` can follow "expected", as `an augmented` and `a compound` cannot.
fn ends_in_noun(words: &str) -> bool {
    let last = words.rsplit(' ').next().unwrap_or(words);
    let is_participle = last.len() > 3 && last.ends_with("ed") && !last.ends_with("eed");
    !is_participle && !NO_NOUNS.contains(&last)
}

/// `name` in plain words, with an article. A name of one or two letters has none.
fn of_name(name: &str) -> Option<String> {
    let mut parts = vec![String::new()];
    let mut follows_lower_case = false;
    for character in name.chars() {
        if !character.is_alphabetic() || character.is_uppercase() && follows_lower_case {
            parts.push(String::new());
        }
        follows_lower_case = character.is_lowercase();
        parts.last_mut()?.extend(character.to_lowercase().filter(|it| it.is_alphabetic()));
    }
    let in_full = |part| ABBREVIATIONS.iter().find(|it| it.0 == part).map_or(part, |it| it.1);
    let parts = parts.iter().map(String::as_str).filter(|it| !it.is_empty() && !MARKS.contains(it));
    let words = Vec::from_iter(parts.map(in_full)).join(" ");
    match &*words {
        "newline" | "eol" => Some(END_OF_LINE.into()),
        "indent" => Some("an indented block".into()),
        "dedent" => Some("the end of the block".into()),
        _ => (words.len() > 2).then(|| with_article(&words)),
    }
}

/// `words` with `a` or `an` before them, unless they have an article or need none.
fn with_article(words: &str) -> String {
    let starts_with = |starts: &[&str]| starts.iter().any(|it| words.starts_with(it));
    let is_plural =
        words.ends_with('s') && !["ss", "us", "is", "as"].iter().any(|it| words.ends_with(it));
    if starts_with(&["a ", "an ", "the ", "end of "]) || is_plural {
        words.into()
    } else if starts_with(&["a", "e", "i", "o", "u"]) && !starts_with(&["una", "uni", "us"]) {
        format!("an {words}")
    } else {
        format!("a {words}")
    }
}

/// For each token that has at most a few texts, the shortest, if that can be seen.
fn fixed_texts(numbering: &Numbering, scanner: &Scanner) -> Vec<Option<Literal>> {
    /// `"~="|"!="` is still one operator, but a longer list is a class of tokens.
    const MOST_TEXTS: usize = 3;
    let mut counts = vec![0; numbering.tokens as usize];
    for rule in &scanner.rules {
        let choices = rule.pattern.head.iter().filter(|it| **it == Operation::Alternate).count();
        rule.action.named_tokens.iter().for_each(|&token| counts[token as usize] += choices + 1);
    }
    scanner.tokens_with_many_texts().iter().for_each(|&token| counts[token as usize] = usize::MAX);

    // Small letters come first, for the sake of keywords that may be written in either case. The
    // blank is for trailing context.
    let bytes = (b'a'..=b'z').chain(b'!'..b'a').chain(b'{'..=b'~').chain([b' ']);
    let (dfa, mut has_class) = (&scanner.dfa, [false; 256]);
    let is_first_of_class = |&byte: &u8| {
        !std::mem::replace(&mut has_class[usize::from(dfa.classes[usize::from(byte)])], true)
    };
    let bytes = Vec::from_iter(bytes.filter(is_first_of_class));
    let mut texts: Vec<Option<Literal>> = vec![None; counts.len()];
    let mut is_seen = vec![false; dfa.accepts.len()];
    let mut pending = VecDeque::from([(dfa.entries[0], Vec::new())]);
    while let Some((state, text)) = pending.pop_front() {
        let rule = dfa.accept(state).map(|rule| &scanner.rules[rule.index()]);
        if let Some((token, own)) = rule.and_then(|rule| token_and_text(rule, &text))
            && counts[token] <= MOST_TEXTS
            && own.iter().all(u8::is_ascii_graphic)
        {
            let is_character = matches!(own, [byte] if byte.is_ascii_punctuation());
            texts[token].get_or_insert(Literal { bytes: own.to_vec(), is_character });
        }
        for &byte in &bytes {
            let next = dfa.next(state, byte);
            if !std::mem::replace(&mut is_seen[next.index()], true) {
                pending.push_back((next, [&text[..], &[byte]].concat()));
            }
        }
    }
    texts
}

/// The one token that `rule` gives, and the part of `matched` that is not trailing context.
fn token_and_text<'a>(rule: &Rule, matched: &'a [u8]) -> Option<(usize, &'a [u8])> {
    let text = match rule.cut {
        Cut::Whole => matched,
        Cut::Head(length) => matched.get(..length as usize)?,
        Cut::Tail(_) | Cut::Search { .. } => return None,
    };
    match (rule.action.ending, &rule.action.named_tokens[..]) {
        (Ending::Token(token), _) | (_, &[token]) => Some((token as usize, text)),
        _ => None,
    }
}

/// The text of the token whose word is `word`, if it has a fixed one.
pub(super) fn spelling(word: &str) -> Option<&str> {
    ['"', '\''].iter().find_map(|&quote| word.strip_prefix(quote)?.strip_suffix(quote))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_put_into_plain_words() {
        for (name, words) in [
            ("expr", "an expression"),
            ("a_expr", "an expression"),
            ("T_NUMBER", "a number"),
            ("tIDENTIFIER", "an identifier"),
            ("TypedefName", "a typedef name"),
            ("unary_op", "a unary operator"),
            ("call_args", "call arguments"),
            ("class", "a class"),
        ] {
            assert_eq!(of_name(name).as_deref(), Some(words));
        }
        assert_eq!([of_name("e"), of_name("N")], [None, None]);
    }
}
