//! The main loop: tokens go to the parser, and its reductions to the transformer.
//!
//! A package ends in the middle of the parse, and the states on the stack may not outlive its
//! edits. So the parser starts again on the new automaton, and first reads what was on its stack,
//! each nonterminal as a combined symbol.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::rc::Rc;

use demo_support::{Failure, Source};
use parsegen::live::{LiveGrammar, Step, SyntaxError};

use crate::description::{Description, written};
use crate::files::Folder;
use crate::input::{Input, Lookahead};
use crate::production::{Element, Production, action};
use crate::scanner::{Kind, Place};
use crate::transform::{Reduction, Request, Transformer};
use crate::tree::{Node, Tree};
use crate::{Error, Result, Translator, metaparser};

const METAGRAMMAR: &str = include_str!("metagrammar.extra");

struct Translation<'a> {
    description: Description,
    transformer: Transformer,
    input: Input,
    /// The tree of each symbol that the parser holds, and its name if it is a nonterminal.
    stack: Vec<(Option<Rc<str>>, Tree)>,
    folder: Folder,
    output: &'a mut dyn Write,
    /// Where `WRITE` has sent the output.
    file: Option<BufWriter<File>>,
    warn: &'a mut dyn FnMut(&str),
    /// Those that do not stop the translation.
    errors: Vec<Error>,
}

pub fn run(
    translator: Translator,
    source: Source,
    output: &mut dyn Write,
    warn: &mut dyn FnMut(&str),
) -> Result<(), Failure> {
    let mut transformer = Transformer::default();
    transformer.actions = translator.actions;
    let mut translation = Translation {
        description: Description::default(),
        transformer,
        input: Input::default(),
        stack: Vec::new(),
        folder: Folder(translator.folder),
        output,
        file: None,
        warn,
        errors: Vec::new(),
    };
    let last = translation.run(source).err();
    let mut report = String::new();
    for error in translation.errors.into_iter().chain(last) {
        match error {
            Error::At(Place { source, span }, message) => {
                match translation.input.sources[source].reject([span.error(message)]) {
                    Failure::Invalid(text) => report += &text,
                    other => return Err(other),
                }
            }
            Error::Output(error) => return Err(error.into()),
        }
    }
    if report.is_empty() { Ok(()) } else { Err(Failure::Invalid(report)) }
}

impl Translation<'_> {
    fn run(&mut self, source: Source) -> Result<()> {
        let mut grammar = LiveGrammar::new();
        self.load(Source::new("<metagrammar>", METAGRAMMAR), 0)?;
        let source = self.input.add(source);
        self.input.open(source);
        let mut place = Some(Place { source, ..Place::default() });
        while let Some(end_of_package) = place {
            self.reorganize(&mut grammar, end_of_package)?;
            place = self.parse(&grammar)?;
        }
        Ok(())
    }

    /// Parses to the end of the next package, and gives its place; or to the end of the input.
    fn parse(&mut self, grammar: &LiveGrammar) -> Result<Option<Place>> {
        let mut parser = grammar.parser();
        loop {
            let (forest, operators) = (&mut self.transformer.forest, &self.description.operators);
            let lookahead = self.input.peek(forest, operators, &mut parser)?;
            let waiting = self.input.backspaced.len();
            while self.input.backspaced.len() == waiting {
                self.input.step()?;
                match parser.step(lookahead.token.as_deref()) {
                    Ok(Step::Shift) => {
                        self.input.consume(&lookahead);
                        let name = lookahead.token.as_deref().and_then(|it| it.strip_prefix('<'));
                        self.stack
                            .push((name.map(|it| it.trim_end_matches('>').into()), lookahead.tree));
                        break;
                    }
                    // The hidden rule of a combined symbol has no production, and changes nothing.
                    Ok(Step::Reduce(rule)) => {
                        if let Some(production) = self.description.get(rule).cloned() {
                            self.reduce(&production, lookahead.place)?;
                        }
                    }
                    Ok(_) => return Ok(None),
                    Err(error) => return Err(syntax_error(&lookahead, &error)),
                }
                if std::mem::take(&mut self.transformer.wants_reorganization) {
                    return Ok(Some(lookahead.place));
                }
            }
        }
    }

    fn reduce(&mut self, production: &Production, place: Place) -> Result<()> {
        let members = self.stack.drain(self.stack.len() - production.members.len()..);
        let tree = self.transformer.reduce(Reduction {
            production,
            members: &members.map(|(_, tree)| tree).collect::<Vec<_>>(),
            accumulators: &self.description.accumulators,
            input: &mut self.input,
            place,
            used: Default::default(),
        })?;
        self.stack.push((Some(production.left.text.clone()), tree));
        std::mem::take(&mut self.transformer.finished).into_iter().try_for_each(|it| self.write(it))
    }

    /// Symbols are separated by spaces, and a piece of output ends its line.
    fn write(&mut self, tree: Tree) -> Result<()> {
        let output: &mut dyn Write =
            if let Some(file) = &mut self.file { file } else { self.output };
        let mut is_in_line = false;
        for symbol in self.transformer.forest.leaves(tree).filter(|it| !it.text.is_empty()) {
            let is_break = symbol.kind == Kind::LineBreak;
            write!(output, "{}{}", if is_in_line && !is_break { " " } else { "" }, symbol.text)?;
            is_in_line = !is_break;
        }
        output.write_all(if is_in_line { b"\n" } else { b"" })?;
        Ok(output.flush()?)
    }

    /// Does what the package has asked for, in order, and then edits the grammar once.
    fn reorganize(&mut self, grammar: &mut LiveGrammar, place: Place) -> Result<()> {
        let requests = std::mem::take(&mut self.transformer.requests);
        for request in &requests {
            if let Request::Insert(production) = request {
                self.description.announce(&production.left);
            }
        }
        for request in requests {
            match request {
                Request::Insert(production) => self.insert(production)?,
                Request::Delete(production) if self.description.delete(&production) => {}
                Request::Delete(production) => {
                    let message =
                        format!("the grammar has no production `{}`", production.syntax());
                    self.errors.push(
                        production.members.first().unwrap_or(&production.left).place.error(message),
                    );
                }
                Request::File(action::LOAD, name) => {
                    let (source, offset) = self.folder.load(&name)?;
                    self.load(source, offset)?;
                }
                Request::File(action::STORE, name) => {
                    self.folder.store(&name, &self.description.productions())?
                }
                Request::File(action::READ, name) => {
                    self.input.announce(self.folder.read(&name)?, name.place)?
                }
                Request::File(_, name) if name.content() == "-" => self.file = None,
                Request::File(_, name) => {
                    self.file = Some(BufWriter::new(self.folder.create(&name)?))
                }
            }
        }
        let stacked = self.stack.iter().filter_map(|(name, _)| name.clone());
        let stacked = stacked.filter(|name| !crate::scanner::is_class(name));
        self.description.reorganize(grammar, stacked, place)?.iter().for_each(|it| (self.warn)(it));
        for (name, tree) in self.stack.drain(..).rev() {
            let combined = |name| self.transformer.forest.add(Node::Stacked(name, tree, place));
            self.input.backspaced.push(name.map_or(tree, combined));
        }
        Ok(())
    }

    /// Replaces all productions by those of a package in the original notation.
    fn load(&mut self, source: Source, offset: usize) -> Result<()> {
        let source = self.input.add(source);
        let productions = metaparser::read(source, self.input.sources[source].text(), offset)?;
        self.description.clear();
        productions.iter().for_each(|production| self.description.announce(&production.left));
        productions.into_iter().try_for_each(|production| self.insert(production))
    }

    fn insert(&mut self, production: Production) -> Result<()> {
        for element in production.elements() {
            if let &Element::Action(number, place) = element
                && !action::is_built_in(number)
                && !self.transformer.actions.contains_key(&number)
            {
                return Err(place.error(format!("there is no action #{number}")));
            }
        }
        self.description.insert(production)
    }
}

fn syntax_error(lookahead: &Lookahead, error: &SyntaxError) -> Error {
    // The input cannot hold a combined symbol.
    let is_possible = |token: &&str| lookahead.is_backspaced || !token.starts_with('<');
    let expected: Vec<String> = error.expected().filter(is_possible).map(written).collect();
    let again = if lookahead.is_backspaced { " when reading it again" } else { "" };
    let expected = match expected.split_last() {
        None => String::new(),
        Some((only, [])) => format!("; expected {only}"),
        Some((last, others)) => format!("; expected {} or {last}", others.join(", ")),
    };
    lookahead.place.error(format!("unexpected {}{again}{expected}", lookahead.shown))
}
