//! A rule by the names of its symbols, and the reader of rules written as in a `.y` file.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;
use std::sync::Arc;

use shiftwork_common::literal::Literal;

use super::Error;

/// A rule, by the names of its symbols. It is cheap to clone.
///
/// A name in quotes, `'+'` or `"while"`, is a literal, as in a `.y` file.
///
/// ```
/// use parsegen::live::Rule;
///
/// let rule: Rule = "sum: '-' sum %prec NEGATION".parse()?;
/// assert_eq!(rule, Rule::new("sum", ["'-'", "sum"]).with_precedence("NEGATION"));
/// # Ok::<(), parsegen::live::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rule {
    /// The left side, and then the right.
    symbols: Arc<[Arc<str>]>,
    precedence: Option<Arc<str>>,
}

/// Two spellings of one literal get one name.
pub(super) fn normalized(name: &str) -> Arc<str> {
    Literal::parse(name).map_or_else(|_| name.into(), |literal| literal.to_string().into())
}

impl Rule {
    /// The rule `left: right`.
    pub fn new(left: &str, right: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let right = right.into_iter().map(|name| normalized(name.as_ref()));
        Self::from_parts([normalized(left)].into_iter().chain(right).collect(), None)
    }

    /// The same rule with `%prec token`. Without it, a rule has the precedence of its last terminal.
    #[must_use]
    pub fn with_precedence(self, token: &str) -> Self {
        Self { precedence: Some(normalized(token)), ..self }
    }

    /// The symbol on its left.
    pub fn left(&self) -> &str {
        &self.symbols[0]
    }

    /// The symbols on its right.
    pub fn right(&self) -> impl ExactSizeIterator<Item = &str> + DoubleEndedIterator + Clone {
        self.symbols[1..].iter().map(|name| &**name)
    }

    /// The token after its `%prec`.
    pub fn precedence(&self) -> Option<&str> {
        self.precedence.as_deref()
    }

    pub(super) fn from_parts(symbols: Arc<[Arc<str>]>, precedence: Option<Arc<str>>) -> Self {
        Self { symbols, precedence }
    }

    pub(super) fn symbols(&self) -> impl Iterator<Item = &str> {
        self.symbols.iter().map(|name| &**name)
    }

    pub(super) fn without_precedence(&self) -> Self {
        Self::from_parts(self.symbols.clone(), None)
    }
}

/// As in a `.y` file: `sum: sum '+' term`.
impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.left(), if self.right().len() == 0 { " %empty" } else { "" })?;
        self.right().try_for_each(|name| write!(f, " {name}"))?;
        self.precedence().map_or(Ok(()), |token| write!(f, " %prec {token}"))
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{self}`")
    }
}

/// Reads one rule, written as in a `.y` file but with no actions.
impl FromStr for Rule {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut rules = read_rules(text)?.into_iter();
        match (rules.next(), rules.next()) {
            (Some((rule, _)), None) => Ok(rule),
            (_, second) => Err(malformed(second.map_or(0..0, |it| it.1), "expected just one rule")),
        }
    }
}

fn malformed(span: Range<usize>, message: impl Into<String>) -> Error {
    Error::Malformed { span, message: message.into() }
}

fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_alphabetic() || "_.$@'\"".contains(first))
}

/// Cuts `text` into names, literals, directives and single characters, up to a `//` comment.
fn words(text: &str) -> Result<Vec<(&str, Range<usize>)>, Error> {
    let (mut words, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next().filter(|_| !rest.starts_with("//")) {
        let start = text.len() - rest.len();
        let length = if matches!(first, '\'' | '"') {
            let mut is_escaped = true;
            let end = rest.find(|character| {
                let closes = character == first && !is_escaped;
                is_escaped = character == '\\' && !is_escaped;
                closes
            });
            let length = end.map_or(rest.len(), |end| end + 1);
            let problem = match Literal::parse(&rest[..length]) {
                _ if end.is_none() => Some("this literal is never closed"),
                Ok(literal) if literal == Literal::character(0) => {
                    Some("the null character cannot be a token")
                }
                result => result.err(),
            };
            problem.map_or(Ok(length), |it| Err(malformed(start..start + length, it)))?
        } else if is_name(rest) || first == '%' {
            let is_part = |part: char| part.is_ascii_alphanumeric() || "_.-@".contains(part);
            rest.len() - rest[1..].trim_start_matches(is_part).len()
        } else {
            first.len_utf8()
        };
        words.push((&rest[..length], start..start + length));
        rest = rest[length..].trim_start();
    }
    Ok(words)
}

fn unexpected(word: &str, span: Range<usize>) -> Error {
    let message = match word {
        "{" => "a live rule has no actions".to_owned(),
        _ if word.len() > 1 && word.starts_with('%') => format!("`{word}` cannot stand here"),
        _ => format!("unexpected `{word}`; write `'{word}'` for the token"),
    };
    malformed(span, message)
}

/// Reads names and literals, of which there must be at least one.
#[cfg(feature = "cli")]
pub(crate) fn read_names(text: &str) -> Result<Vec<String>, Error> {
    let name = |(word, span)| match is_name(word) {
        true => Ok(word.to_owned()),
        false => Err(unexpected(word, span)),
    };
    let names: Vec<String> = words(text)?.into_iter().map(name).collect::<Result<_, _>>()?;
    if names.is_empty() { Err(malformed(0..text.len(), "expected a symbol")) } else { Ok(names) }
}

/// Reads `a: b c | d ; e: f`, and gives each rule with the place of its right side.
pub(crate) fn read_rules(text: &str) -> Result<Vec<(Rule, Range<usize>)>, Error> {
    let (words, mut rules) = (words(text)?, Vec::new());
    for group in words.split(|(word, _)| *word == ";").filter(|group| !group.is_empty()) {
        let (left, start) = &group[0];
        if !is_name(left) || group.get(1).is_none_or(|(word, _)| *word != ":") {
            return Err(malformed(start.clone(), "expected a rule, as in `list: list ITEM`"));
        }
        for mut parts in group[2..].split(|(word, _)| *word == "|") {
            let ends = parts.first().zip(parts.last());
            let span = ends.map_or(start.clone(), |(first, last)| first.1.start..last.1.end);
            let (mut right, mut precedence) = (Vec::new(), None);
            let is_empty = parts.iter().any(|(word, _)| *word == "%empty");
            while let [(word, at), rest @ ..] = parts {
                parts = rest;
                match (*word, rest) {
                    ("%prec", [(token, _), rest @ ..])
                        if is_name(token) && precedence.is_none() =>
                    {
                        (precedence, parts) = (Some(normalized(token)), rest);
                    }
                    ("%prec", _) => {
                        return Err(malformed(at.clone(), "a rule has one `%prec TOKEN`"));
                    }
                    ("%empty", _) => {}
                    (":", _) => return Err(malformed(at.clone(), "end the rule before with `;`")),
                    _ if !is_name(word) => return Err(unexpected(word, at.clone())),
                    _ if is_empty => {
                        return Err(malformed(at.clone(), "this rule is not `%empty`"));
                    }
                    _ => right.push(word),
                }
            }
            rules.push((Rule { precedence, ..Rule::new(left, right) }, span));
        }
    }
    if rules.is_empty() {
        return Err(malformed(0..text.len(), "expected a rule, as in `list: list ITEM`"));
    }
    Ok(rules)
}
