//! Finds the mentions in one file of a grammar.

use rustc_hash::FxHashMap;
use shiftwork_common::Location;
use shiftwork_common::code::Language;

use super::code::{Names, Setting};
use super::{Entity, Mention, Usage};
use crate::reading::spec::Reference;
use crate::reading::syntax::{Kind, Syntax, contents, takes_symbols, trimmed};

type Node<'a> = shiftwork_common::syntax::Node<'a, Kind>;

pub(super) fn mentions(syntax: &Syntax, names: &Names<'_>) -> Vec<Mention> {
    let mut walk = Walk { names, language: syntax.language, found: Vec::new() };
    for node in syntax.tree.root().children() {
        match node.kind() {
            Kind::Rule => walk.rule(node),
            Kind::Declaration => walk.declaration(node),
            Kind::Epilogue => walk.code(node, Setting::Other),
            _ => {}
        }
    }
    walk.found
}

/// The name that the child `node` of an alternative or a rule gives an action to use after `$`.
pub fn name_of(node: Node<'_>) -> Option<Location> {
    match node.kind() {
        Kind::Label => Some(trimmed(&contents(&node.location()))),
        Kind::Identifier | Kind::Repeat | Kind::Call => node
            .tokens()
            .next()
            .filter(|first| first.kind() == Kind::Identifier)
            .map(Node::location),
        _ => None,
    }
}

struct Walk<'a> {
    names: &'a Names<'a>,
    language: Language,
    found: Vec<Mention>,
}

impl Walk<'_> {
    fn add(&mut self, place: Location, entity: Entity, usage: Usage) {
        self.found.push(Mention { place, entity, usage });
    }

    fn code(&mut self, token: Node<'_>, setting: Setting) {
        self.found.extend(self.names.in_code(&token.location(), self.language, setting));
    }

    /// Adds `token` if it is a symbol.
    fn symbol(&mut self, token: Node<'_>, usage: Usage) {
        let entity = match token.kind() {
            Kind::Identifier => Some(Entity::Symbol(token.text().into())),
            Kind::Character | Kind::String => self.names.literal(token.text()),
            _ => None,
        };
        entity.into_iter().for_each(|entity| self.add(token.location(), entity, usage));
    }

    fn declaration(&mut self, node: Node<'_>) {
        let directive = node.tokens().next().map_or("", Node::text);
        let setting = if directive == "%reclassify" { Setting::GivesToken } else { Setting::Other };
        let has_symbols = takes_symbols(directive);
        for child in node.children() {
            // Only the name is the definition of a token, and not the alias after it.
            let defines =
                matches!(directive, "%token" | "%term") && child.kind() == Kind::DeclaredSymbol;
            for (index, token) in child.tokens().enumerate() {
                match token.kind() {
                    Kind::Block | Kind::Prologue => self.code(token, setting),
                    _ if defines && index == 0 => self.symbol(token, Usage::Definition),
                    _ if has_symbols => self.symbol(token, Usage::Declaration),
                    _ => {}
                }
            }
        }
    }

    fn rule(&mut self, rule: Node<'_>) {
        let list = rule.child(Kind::Parameters);
        let parameters =
            list.iter().flat_map(|it| it.tokens()).filter(|it| it.kind() == Kind::Identifier);
        let parameters: FxHashMap<&str, Location> =
            parameters.map(|it| (it.text(), it.location())).collect();
        let entity = |node: Node<'_>, name: &Location| match parameters.get(name.text()) {
            _ if node.kind() == Kind::Label => Entity::Label(name.clone()),
            Some(parameter) => Entity::Parameter(parameter.clone()),
            None => Entity::Symbol(name.text().into()),
        };
        let mut previous = "";
        for token in rule.tokens().filter(|token| !token.kind().is_trivia()) {
            // The name of an alternative is no symbol, even if a symbol has that name too.
            if std::mem::replace(&mut previous, token.text()) == "%as" {
                continue;
            }
            let Some(name) = name_of(token) else {
                self.symbol(token, Usage::Use);
                continue;
            };
            let entity = entity(token, &name);
            let defines = match &entity {
                Entity::Label(first) | Entity::Parameter(first) => *first == name,
                _ => name.range.start == rule.range().start,
            };
            self.add(name, entity, if defines { Usage::Definition } else { Usage::Use });
        }

        let head: Vec<Node<'_>> =
            rule.children().take_while(|it| it.kind() != Kind::Alternative).collect();
        for alternative in rule.postorder().filter(|node| node.kind() == Kind::Alternative) {
            // A label hides the symbol that it follows, and so goes into the scope after all symbols.
            let nodes = || head.iter().copied().chain(alternative.children());
            let in_order = [false, true].into_iter().flat_map(|is_label| {
                nodes().filter(move |node| (node.kind() == Kind::Label) == is_label)
            });
            let scope = in_order.filter_map(|node| {
                let name = name_of(node)?;
                Some((name.text().to_owned(), entity(node, &name)))
            });
            let scope = std::cell::LazyCell::new(|| scope.collect::<FxHashMap<_, _>>());
            let actions = alternative.children().filter(|child| child.kind() == Kind::Action);
            for block in actions.filter_map(|action| action.tokens().next_back()) {
                self.code(block, Setting::Other);
                for (start, name) in Reference::names_in(&block.location(), self.language) {
                    let Some(entity) = scope.get(name.text()) else { continue };
                    let sign = name.range.start - start;
                    self.add(name, entity.clone(), Usage::Value { sign });
                }
            }
        }
    }
}
