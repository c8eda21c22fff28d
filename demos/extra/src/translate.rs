//! The main loop: tokens go to the parser, and its reductions to the transformer.
//!
//! A package ends in the middle of the parse, and the states on the stack may not outlive its
//! edits. So the parser starts again on the new automaton, and first reads what was on its stack,
//! each nonterminal as a combined symbol.

use std::io::Write;
use std::rc::Rc;

use demo_support::{Failure, Source};
use parsegen::live::{LiveGrammar, Step};

use crate::description::Description;
use crate::files::Folder;
use crate::input::Input;
use crate::messages::{Messages, syntax_error};
use crate::output::Output;
use crate::production::{Element, Production, action};
use crate::scanner::{Place, Symbol, is_class};
use crate::transform::{Reduction, Request, Transformer};
use crate::tree::{Node, Tree};
use crate::{Result, Translator, metaparser};

const METAGRAMMAR: &str = include_str!("metagrammar.extra");

/// What an edit of the grammar counts as, since backspacing can make packages without end too.
const STEPS_PER_REQUEST: usize = 50;

struct Translation<'a> {
    description: Description,
    transformer: Transformer,
    input: Input,
    /// The tree of each symbol that the parser holds, and its name if it is a nonterminal.
    stack: Vec<(Option<Rc<str>>, Tree)>,
    folder: Folder,
    output: Output<'a>,
    messages: Messages<'a>,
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
        input: Input::new(translator.limits),
        stack: Vec::new(),
        folder: translator.folder,
        output: Output::new(output),
        messages: Messages::new(warn),
    };
    let mut grammar = LiveGrammar::new();
    grammar.set_state_limit(translator.limits.max_lr_states);
    let last = translation.run(grammar, source).err();
    translation.messages.outcome(last, &translation.input.sources)
}

impl Translation<'_> {
    fn run(&mut self, mut grammar: LiveGrammar, source: Source) -> Result<()> {
        self.load(Source::new("<metagrammar>", METAGRAMMAR), 0)?;
        let source = self.input.add(source);
        self.input.open(source);
        let mut place = Some(Place { source, ..Place::default() });
        while let Some(end_of_package) = place {
            self.reorganize(&mut grammar, end_of_package)?;
            place = self.parse(&grammar)?;
        }
        self.output.redirect(None)
    }

    /// Parses to the end of the next package, and gives its place; or to the end of the input.
    fn parse(&mut self, grammar: &LiveGrammar) -> Result<Option<Place>> {
        let mut parser = grammar.parser();
        loop {
            let (forest, operators) = (&mut self.transformer.forest, &self.description.operators);
            let lookahead = self.input.peek(forest, operators, &mut parser)?;
            let waiting = self.input.backspaced.len();
            while self.input.backspaced.len() == waiting {
                self.input.step(1)?;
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
        for tree in self.transformer.finished.drain(..) {
            self.input.walk(&self.transformer.forest, tree, place)?;
            self.output.write(self.transformer.forest.leaves(tree))?;
        }
        Ok(())
    }

    /// Does what the package has asked for, in order, and then edits the grammar once.
    fn reorganize(&mut self, grammar: &mut LiveGrammar, place: Place) -> Result<()> {
        let requests = std::mem::take(&mut self.transformer.requests);
        self.input.step(STEPS_PER_REQUEST * (requests.len() + 1))?;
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
                    let first = production.members.first().unwrap_or(&production.left);
                    self.messages.error(first.place, message);
                }
                Request::File(command, name) => self.use_file(command, &name)?,
            }
        }
        let stacked = self.stack.iter().filter_map(|(name, _)| name.clone());
        let stacked = stacked.filter(|name| !is_class(name)).collect();
        self.description.reorganize(grammar, stacked, place, &mut self.messages)?;
        for (name, tree) in self.stack.drain(..).rev() {
            let combined = |name| self.transformer.forest.add(Node::Stacked(name, tree, place));
            self.input.backspaced.push(name.map_or(tree, combined));
        }
        Ok(())
    }

    fn use_file(&mut self, command: u32, name: &Symbol) -> Result<()> {
        self.input.count_file(name.place)?;
        match command {
            action::LOAD => {
                let (source, offset) = self.folder.load(name, self.output.file())?;
                self.load(source, offset)
            }
            action::STORE => self.folder.store(name, &self.description.productions()),
            action::READ => {
                self.input.announce(self.folder.read(name, self.output.file())?, name.place)
            }
            _ if name.content() == "-" => self.output.redirect(None),
            _ => self.output.redirect(Some(self.folder.create(name)?)),
        }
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
