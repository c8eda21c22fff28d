//! Makes a [`Spec`] from a syntax tree, and checks its declarations.
//!
//! It visits the nodes of each section in postorder, so scopes may nest to any depth.

use std::sync::Arc;

use shiftwork_common::code::Language;
use shiftwork_common::sort::sorted_set;
use shiftwork_common::{Collect, Diagnostic, Diagnostics, Location, PushAll, Severity};

use super::{ConditionId, Rule, Spec, TokenList, habits, slips};
use crate::reading::syntax::{Kind, Node, SyntaxTree, pasted};

/// The spec of `tree`, whose code is in `language`. Whatever errors the file has, the spec has all
/// the definitions, start conditions and rules that could be made out.
pub fn from_tree(tree: &SyntaxTree, language: Language, diagnostics: &mut Diagnostics) -> Spec {
    let mut spec = Spec {
        source: tree.source().clone(),
        language,
        options: Default::default(),
        definitions: Default::default(),
        broken_patterns: Default::default(),
        conditions: Vec::new(),
        condition_ids: Default::default(),
        has_delimiters: false,
        indents: Vec::new(),
        brackets: Vec::new(),
        rules: Vec::new(),
        prologue: Vec::new(),
        top_blocks: 0,
        local_code: Vec::new(),
        epilogue: None,
        is_implied: false,
    };
    spec.add_condition(None, false);
    let mut collector = Collector { spec, diagnostics };
    for section in tree.root().children() {
        match section.kind() {
            Kind::Definitions => collector.definitions(section),
            Kind::Rules => collector.rules(section),
            Kind::Epilogue => collector.spec.epilogue = Some(code_in(section)),
            _ => {}
        }
    }
    let Collector { spec, diagnostics } = collector;
    if spec.options.switched("warn", false).is_none() {
        let patterns = tree.root().postorder().filter(|node| node.kind() == Kind::Pattern);
        let sound = patterns.filter(|node| !spec.broken_patterns.contains(&node.range().start));
        sound.for_each(|pattern| habits::check(pattern, diagnostics));
    }
    spec
}

/// The first token of `node` that is of the given kind.
fn token(node: Node<'_>, kind: Kind) -> Option<Node<'_>> {
    node.tokens().find(|token| token.kind() == kind)
}

/// The place of the token of `node` that is of the given kind, or else an empty place at its end.
fn place_of(node: Node<'_>, kind: Kind) -> Location {
    let at_end = || node.location().part(node.range().len()..node.range().len());
    token(node, kind).map_or_else(at_end, Node::location)
}

fn code_in(node: Node<'_>) -> Location {
    place_of(node, Kind::Code)
}

struct Collector<'a> {
    spec: Spec,
    diagnostics: &'a mut Diagnostics,
}

impl Collector<'_> {
    fn definitions(&mut self, section: Node<'_>) {
        let mut top_blocks = Vec::new();
        for node in section.postorder() {
            match node.kind() {
                Kind::CodeBlock | Kind::IndentedCode => self.spec.prologue.push(code_in(node)),
                Kind::TopBlock => top_blocks.push(code_in(node)),
                Kind::Definition => self.definition(node),
                Kind::ConditionDeclaration => self.conditions(node),
                Kind::TokenList if token(node, Kind::Error).is_none() => self.token_list(node),
                Kind::Option if !self.diagnostics.has_too_many_errors() => {
                    let value =
                        token(node, Kind::Punctuation).map(|_| place_of(node, Kind::OptionValue));
                    let result = self.spec.options.set(place_of(node, Kind::OptionName), value);
                    self.diagnostics.report(result);
                }
                Kind::Directive => {
                    let is = |word| node.text().eq_ignore_ascii_case(word);
                    if is("%array") || is("%pointer") {
                        self.spec.options.switch("array", is("%array"), node.location());
                    }
                }
                _ => {}
            }
        }
        self.spec.top_blocks = top_blocks.len();
        self.spec.prologue.splice(0..0, top_blocks);
    }

    /// Reports a `slip`, and returns whether it is an error.
    fn report(&mut self, slip: Option<Diagnostic>) -> bool {
        let is_error = slip.as_ref().is_some_and(|slip| slip.severity == Severity::Error);
        self.diagnostics.extend(slip);
        is_error
    }

    fn definition(&mut self, node: Node<'_>) {
        let Some(pattern) = node.child(Kind::Pattern).map(Node::location) else { return };
        let name = place_of(node, Kind::DefinitionName);
        let slip = slips::arrow_in_definition(name.text(), &pattern);
        if self.report(slip.or_else(|| pasted::in_pattern(&pattern))) || pattern.range.is_empty() {
            self.spec.broken_patterns.insert(pattern.range.start);
        }
        if let Some(first) = self.spec.definitions.get(name.text()) {
            let message = format!("`{}` is defined twice", name.text());
            let error =
                Diagnostic::error(name, message).also(first.clone(), "the first definition");
            self.diagnostics.push(error.help("rename or remove one of them"));
        } else {
            self.spec.definitions.insert(name.text().into(), pattern);
        }
    }

    fn conditions(&mut self, node: Node<'_>) {
        let is_exclusive = node.text()[1..].starts_with(['x', 'X']);
        let is_part = |it: &Node<'_>| matches!(it.kind(), Kind::ConditionName | Kind::Description);
        // The condition that a description would belong to.
        let mut last: Option<ConditionId> = None;
        for name in node.tokens().filter(is_part) {
            if name.kind() == Kind::Description {
                self.describe(last.take(), name.location());
                continue;
            }
            if self.spec.condition(name.text()).is_some() {
                let message = format!("start condition `{}` is declared twice", name.text());
                self.diagnostics.push(Diagnostic::warning(name.location(), message));
            } else {
                self.spec.add_condition(Some(name.location()), is_exclusive);
            }
            last = self.spec.condition(name.text());
        }
    }

    fn token_list(&mut self, node: Node<'_>) {
        let directive = place_of(node, Kind::Directive);
        let lists = match directive.text().eq_ignore_ascii_case("%indent") {
            true => &mut self.spec.indents,
            false => &mut self.spec.brackets,
        };
        let names = node.tokens().filter(|token| token.kind() == Kind::TokenName);
        lists.push(TokenList { directive, tokens: names.map(Node::location).collect_vec() });
    }

    fn describe(&mut self, condition: Option<ConditionId>, quoted: Location) {
        let Some(condition) = condition else {
            let error = Diagnostic::error(quoted, "expected the name of a start condition");
            let advice = "write a description after the name, as in `%x RAW \"raw string\"`";
            return self.diagnostics.push(error.help(advice));
        };
        let description = quoted.part(1..quoted.range.len() - 1);
        self.spec.conditions[condition.index()].description = Some(description);
        self.spec.has_delimiters = true;
    }

    fn rules(&mut self, section: Node<'_>) {
        // Rules share their lists where they can, or many rules in many conditions would fill memory.
        let all: Arc<[_]> = (0..self.spec.conditions.len()).map(ConditionId::new).collect();
        let mut scopes: Vec<Arc<[ConditionId]>> = vec![Arc::new([])];
        // These are the parts of the rule or scope that is being visited.
        let (mut listed, mut pattern) = (None, None);
        // The rules from this index on have `|` for an action.
        let mut waiting = 0;
        for node in section.postorder() {
            let around = &scopes[scopes.len() - 1];
            match node.kind() {
                Kind::CodeBlock => self.spec.local_code.push(code_in(node)),
                Kind::IndentedCode => {
                    let mut tokens = self.spec.language.tokens(node.text(), 0);
                    let has_code = tokens.any(|token| token.is_significant());
                    self.spec.local_code.push_all(has_code.then(|| node.location()));
                }
                Kind::ConditionList => listed = Some(self.condition_list(node, around, &all)),
                Kind::ScopeStart => scopes.push(listed.take().expect("a scope starts with a list")),
                Kind::Scope => drop(scopes.pop()),
                Kind::Pattern => pattern = Some(node),
                Kind::Action => {
                    let conditions = listed.take().unwrap_or_else(|| around.clone());
                    let pattern = pattern.take().expect("an action follows a pattern");
                    let rule = self.rule(conditions, pattern, node);
                    if token(node, Kind::SameAction).is_none() {
                        let sharing = &mut self.spec.rules[waiting..];
                        sharing.iter_mut().for_each(|earlier| earlier.action = rule.action.clone());
                        waiting = self.spec.rules.len() + 1;
                    }
                    self.spec.rules.push(rule);
                }
                _ => {}
            }
        }
        if let Some(last) = self.spec.rules[waiting..].last() {
            let message = "`|` needs a rule after it to take the action from";
            let error = Diagnostic::error(last.action.clone(), message);
            self.diagnostics.push(error.help("write an action in its place"));
        }
    }

    /// The conditions of a list, together with those of the scopes `around` it.
    fn condition_list(
        &mut self,
        list: Node<'_>,
        around: &Arc<[ConditionId]>,
        all: &Arc<[ConditionId]>,
    ) -> Arc<[ConditionId]> {
        let mut conditions = Vec::new();
        for name in list.tokens().filter(|token| token.kind() == Kind::ConditionName) {
            match self.spec.condition(name.text()) {
                Some(condition) => conditions.push(condition),
                None if self.diagnostics.has_too_many_errors() => {}
                None => self.diagnostics.push(self.spec.undeclared_condition(name.location())),
            }
        }
        if token(list, Kind::AllConditions).is_some() || around.len() == all.len() {
            return all.clone();
        }
        if conditions.iter().all(|condition| around.binary_search(condition).is_ok()) {
            return around.clone();
        }
        conditions.extend(around.iter());
        sorted_set(conditions).into()
    }

    fn rule(
        &mut self,
        conditions: Arc<[ConditionId]>,
        pattern: Node<'_>,
        action: Node<'_>,
    ) -> Rule {
        let language = self.spec.language;
        let first = pattern.tokens().next().map(Node::kind);
        let mut rule = Rule {
            conditions,
            pattern: pattern.location(),
            at_end: first == Some(Kind::EndOfFile),
            action: token(action, Kind::SameAction).map_or_else(|| code_in(action), Node::location),
        };
        // If the pattern is broken, it is not known where the action starts.
        let is_broken = matches!(first, None | Some(Kind::Error))
            || self.report(pasted::in_pattern(&rule.pattern));
        if is_broken {
            self.spec.broken_patterns.insert(rule.pattern.range.start);
        }
        if is_broken || self.report(slips::in_action(&rule, language)) {
            rule.action.range.end = rule.action.range.start;
        }
        rule
    }
}
