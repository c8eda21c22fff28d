//! Texts and backspaced trees in, the parser's next token out.
//!
//! A symbol can often be several tokens: a word is a keyword or an `IDENTIFIER`, and `=>` is one
//! operator or two. The most specific one that the parser can take is chosen. So the metagrammar
//! and the user's language do not get in each other's way, and the scanner needs no modes.

use std::collections::{BTreeSet, HashSet};

use demo_support::Source;
use parsegen::live::Parser;

use crate::Result;
use crate::description::{combined_token, grammar_name, literal_token};
use crate::scanner::{CLASSES, Kind, Place, Symbol, is_class, is_identifier_part, scan};
use crate::tree::{Forest, Node, Tree};

/// How deep `READ` may nest.
const DEEPEST: usize = 32;

/// How many steps may be taken without reading on: so many, and more for each symbol read, since a
/// grammar may pass over the whole text again and again.
const STEPS: usize = 2_000_000;
const STEPS_PER_SYMBOL: usize = 100;

/// The next token.
pub struct Lookahead {
    /// None at the end of input.
    pub token: Option<String>,
    /// How a message names it.
    pub shown: String,
    pub tree: Tree,
    pub place: Place,
    pub is_backspaced: bool,
}

#[derive(Default)]
pub struct Input {
    pub sources: Vec<Source>,
    /// The sources being read, the innermost last, and how far.
    open: Vec<(usize, usize)>,
    /// Sources to open after the next symbol, which is the bracket that ends their package.
    announced: Vec<usize>,
    /// What has to be read again, the next last.
    pub backspaced: Vec<Tree>,
    /// Every word of every source, so that fresh names can avoid them.
    pub words: HashSet<String>,
    /// The place of the latest `@`.
    pub last_backspace: Place,
    symbols: usize,
    steps: usize,
}

impl Input {
    /// Takes a text in, for messages to refer to.
    pub fn add(&mut self, source: Source) -> usize {
        let words = source.text().split(|it| !is_identifier_part(it));
        self.words.extend(words.collect::<HashSet<_>>().into_iter().map(String::from));
        self.sources.push(source);
        self.sources.len() - 1
    }

    pub fn open(&mut self, source: usize) {
        self.open.push((source, 0));
    }

    /// Has `source` read when the present package has ended.
    pub fn announce(&mut self, source: Source, place: Place) -> Result<()> {
        if self.open.len() > DEEPEST {
            return Err(place.error(format!("files READ one another more than {DEEPEST} deep")));
        }
        let source = self.add(source);
        self.announced.push(source);
        Ok(())
    }

    /// Counts a step of the parser.
    pub fn step(&mut self) -> Result<()> {
        self.steps += 1;
        if self.steps > STEPS + STEPS_PER_SYMBOL * self.symbols {
            let message =
                format!("this backspacing does not end: {} steps read no input", self.steps - 1);
            return Err(self.last_backspace.error(message));
        }
        Ok(())
    }

    pub fn peek(
        &mut self,
        forest: &mut Forest,
        operators: &BTreeSet<String>,
        parser: &mut Parser<'_>,
    ) -> Result<Lookahead> {
        while let Some(&tree) = self.backspaced.last() {
            let (token, shown, tree, place) = match &forest[tree] {
                Node::Combined(name, inner, place) => {
                    (combined_token(name), format!("{name}(…)"), *inner, *place)
                }
                Node::Stacked(name, inner, place)
                    if *inner == Tree::EMPTY || parser.allows(Some(&combined_token(name))) =>
                {
                    (combined_token(name), name.to_string(), *inner, *place)
                }
                Node::Leaf(symbol) if symbol.kind != Kind::LineBreak => {
                    (choose(symbol, parser), format!("`{}`", symbol.text), tree, symbol.place)
                }
                _ => {
                    self.step()?;
                    self.backspaced.pop();
                    self.backspaced.extend(forest.children(tree).iter().rev());
                    continue;
                }
            };
            return Ok(Lookahead { token: Some(token), shown, tree, place, is_backspaced: true });
        }
        loop {
            let (source, offset) = self.open[self.open.len() - 1];
            let text = self.sources[source].text();
            match scan(source, text, offset)? {
                Some(mut symbol) => {
                    if symbol.kind == Kind::Punctuation {
                        let rest = &text[symbol.place.span.start..];
                        let alike = operators.range(symbol.text.to_string()..);
                        let alike = alike.take_while(|it| it.starts_with(&*symbol.text));
                        let fits = |it: &&String| {
                            rest.starts_with(*it) && parser.allows(Some(&literal_token(it)))
                        };
                        if let Some(longest) = alike.filter(fits).last() {
                            symbol.place.span.end = symbol.place.span.start + longest.len();
                            symbol.text = longest.as_str().into();
                        }
                    }
                    let (token, place) = (Some(choose(&symbol, parser)), symbol.place);
                    let (shown, tree) =
                        (format!("`{}`", symbol.text), forest.add(Node::Leaf(symbol)));
                    return Ok(Lookahead { token, shown, tree, place, is_backspaced: false });
                }
                None if self.open.len() > 1 => drop(self.open.pop()),
                None => {
                    let (place, shown) =
                        (Place { source, span: (offset..offset).into() }, "end of input".into());
                    return Ok(Lookahead {
                        token: None,
                        shown,
                        tree: Tree::EMPTY,
                        place,
                        is_backspaced: false,
                    });
                }
            }
        }
    }

    /// Moves past what `peek` gave.
    pub fn consume(&mut self, lookahead: &Lookahead) {
        if lookahead.is_backspaced {
            self.backspaced.pop();
        } else if let Some((_, offset)) = self.open.last_mut() {
            *offset = lookahead.place.span.end;
            (self.symbols, self.steps) = (self.symbols + 1, 0);
            self.open.extend(self.announced.drain(..).rev().map(|source| (source, 0)));
        }
    }
}

/// The token that `symbol` is where the parser stands.
fn choose(symbol: &Symbol, parser: &mut Parser<'_>) -> String {
    let (text, literal) = (&*symbol.text, literal_token(&symbol.text));
    let keyword = (symbol.kind == Kind::Identifier && !is_class(text)).then(|| grammar_name(text));
    let class = CLASSES.iter().find(|class| class.1 == symbol.kind).map(|class| class.0);
    let specific = keyword.into_iter().chain([&*literal]).find(|token| parser.allows(Some(token)));
    specific.or(class).unwrap_or(&literal).to_owned()
}
