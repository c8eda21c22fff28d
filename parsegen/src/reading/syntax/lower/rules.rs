//! Makes the abstract syntax of a rule from its node.
//!
//! The nodes are visited in postorder, so that nothing recurses on how deeply groups nest. Each
//! node takes the results of its children from a stack, and leaves its own there.

use shiftwork_common::{Collect, Location, PushAll};

use super::{Kind, Node, add_names, bracketed, children, number, symbol};
use crate::reading::syntax::ast::{
    Action, Alternative, Damage, Form, Modifier, Nested, Operand, Part, Rules, Term,
};
use crate::reading::syntax::directives::Directive;
use crate::reading::syntax::values::{inside, trimmed};

/// The rules of `node`, unless they have no left side.
pub(super) fn rules(node: Node<'_>, damage: &mut Damage) -> Option<Rules> {
    let parts: Vec<Node<'_>> = children(node).collect_vec();
    let first = *parts.first()?;
    let mut stacks = Stacks {
        opener: first,
        operands: Vec::new(),
        alternatives: Vec::with_capacity(parts.len() / 2),
        nested: Vec::new(),
        is_broken: false,
    };
    node.postorder().for_each(|node| stacks.visit(node));
    let Stacks { alternatives, nested, is_broken, .. } = stacks;
    if is_broken {
        record(&parts, damage);
    }
    let Some(left) = symbol(first).filter(|_| first.kind() == Kind::Identifier) else {
        add_names(node, damage);
        damage.has_orphans = true;
        return None;
    };
    let part = |kind| parts.iter().copied().find(|part| part.kind() == kind);
    let parameters = part(Kind::Parameters).into_iter().flat_map(children);
    let parameters =
        parameters.filter(|it| it.kind() == Kind::Identifier).map(Node::location).collect_vec();
    let label = part(Kind::Label).map(bracketed);
    Some(Rules {
        location: node.location(),
        left,
        parameters,
        label,
        is_broken,
        alternatives,
        nested,
    })
}

/// Records which of the `parts` of a rule have errors.
fn record(parts: &[Node<'_>], damage: &mut Damage) {
    let has_error = |part: &Node<'_>| part.postorder().any(|it| it.kind() == Kind::Error);
    let left_side = parts.iter().take_while(|part| part.kind() != Kind::Alternative).count();
    let (left_side, mut rest) = parts.split_at(left_side);
    if left_side.iter().any(has_error) {
        left_side.iter().for_each(|&part| add_names(part, damage));
        // The start of the first alternative may have been skipped too.
        if let [first, others @ ..] = rest {
            damage.ranges.push(parts[0].range().start..first.range().end);
            rest = others;
        }
    }
    damage.ranges.push_all(rest.iter().filter(|part| has_error(part)).map(|part| part.range()));
}

struct Stacks<'a> {
    /// The last token that can come before an alternative, such as `:` or `|`.
    opener: Node<'a>,
    operands: Vec<Operand>,
    alternatives: Vec<Alternative>,
    nested: Vec<Nested>,
    is_broken: bool,
}

impl<'a> Stacks<'a> {
    fn visit(&mut self, node: Node<'a>) {
        match node.kind() {
            Kind::Colon | Kind::Bar | Kind::Open | Kind::Comma => self.opener = node,
            Kind::Error => self.is_broken = true,
            Kind::Alternative => self.alternative(node),
            Kind::Repeat => {
                let mut parts = children(node);
                let operand = parts.next().and_then(|part| self.operand(part));
                if let (Some(operand), Some(Kind::Repetition(repetition))) =
                    (operand, parts.next().map(Node::kind))
                {
                    let name = operand.name(&self.nested).cloned();
                    self.push(node, name, Form::Repeat(operand, repetition));
                }
            }
            Kind::Group => {
                let alternatives = self.take_alternatives(node);
                self.push(
                    node,
                    None,
                    Form::Group(node.child(Kind::Tag).map(bracketed), alternatives),
                );
            }
            // An argument that is more than one operand is a group without its parentheses.
            Kind::Argument => {
                let alternatives = self.take_alternatives(node);
                match &alternatives[..] {
                    [Alternative { parts, .. }]
                        if matches!(parts[..], [Part::Term(Term::Operand(_), None)]) =>
                    {
                        self.operands.push_all(alternatives[0].operands().cloned());
                    }
                    _ => self.push(node, None, Form::Group(None, alternatives)),
                }
            }
            Kind::Call => {
                let arguments =
                    self.operands.split_off(self.operands.len() - count(node, Kind::Argument));
                let callee = node.tokens().next().unwrap_or(node).location();
                self.push(node, Some(callee.clone()), Form::Call(callee, arguments));
            }
            _ => {}
        }
    }

    fn push(&mut self, node: Node<'_>, name: Option<Location>, form: Form) {
        self.operands.push(Operand::Nested(self.nested.len()));
        self.nested.push(Nested { location: node.location(), name, form });
    }

    fn take_alternatives(&mut self, node: Node<'_>) -> Vec<Alternative> {
        self.alternatives.split_off(self.alternatives.len() - count(node, Kind::Alternative))
    }

    /// The operand that `node` is. Those that are nodes must be asked for from right to left.
    fn operand(&mut self, node: Node<'_>) -> Option<Operand> {
        match node.kind() {
            Kind::Repeat | Kind::Group | Kind::Call => self.operands.pop(),
            _ => symbol(node).map(Operand::Symbol),
        }
    }

    fn alternative(&mut self, node: Node<'a>) {
        let children = node.children_backwards().filter(|child| !child.kind().is_trivia());
        let (mut parts, mut label, mut end) =
            (Vec::with_capacity(children.clone().count()), None, None);
        for child in children {
            let part = match child.kind() {
                Kind::Label => {
                    label = Some(child);
                    continue;
                }
                Kind::Action => {
                    action(child).map(|it| Part::Term(Term::Action(it), label.map(bracketed)))
                }
                Kind::Modifier => modifier(child),
                _ => self
                    .operand(child)
                    .map(|it| Part::Term(Term::Operand(it), label.map(bracketed))),
            };
            let last = label.take().unwrap_or(child);
            if child.kind() != Kind::Action && part.is_some() {
                end.get_or_insert(last.range().end);
            }
            parts.push_all(part);
        }
        parts.reverse();
        let location = match end {
            Some(end) => node.location().part(0..end - node.range().start),
            None => self.opener.location(),
        };
        self.alternatives.push(Alternative { location, parts });
    }
}

fn count(node: Node<'_>, kind: Kind) -> usize {
    node.children_backwards().filter(|child| child.kind() == kind).count()
}

fn action(node: Node<'_>) -> Option<Action> {
    let (first, last) = (node.tokens().next()?, node.tokens().next_back()?);
    let is_predicate = last.kind() == Kind::Predicate;
    let block =
        if is_predicate { trimmed(&inside(&last.location(), 2, 0)) } else { last.location() };
    Some(Action { block, tag: (first.kind() == Kind::Tag).then(|| bracketed(first)), is_predicate })
}

fn modifier(node: Node<'_>) -> Option<Part> {
    let (first, last) = (node.tokens().next()?, node.tokens().next_back()?);
    let modifier = match Directive::named(first.text())? {
        Directive::Empty => Modifier::Empty,
        Directive::Precedence => Modifier::Precedence(symbol(last)?),
        Directive::DynamicPrecedence => Modifier::DynamicPrecedence(number(last)?),
        Directive::Merge if last.kind() == Kind::Tag => Modifier::Merge(bracketed(last)),
        Directive::As if last.kind() == Kind::Identifier => Modifier::Name(last.location()),
        Directive::Expect(kind) => Modifier::Expect(kind, number(last)?),
        _ => return None,
    };
    Some(Part::Modifier(first.location(), modifier))
}
