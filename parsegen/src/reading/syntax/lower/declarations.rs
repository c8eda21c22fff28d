//! Makes the abstract syntax of a declaration from its node.

use shiftwork_common::code::Language;
use shiftwork_common::{Collect, PushAll};

use super::{Kind, Node, bracketed, children, number, symbol};
use crate::reading::syntax::ast::{
    Alias, Declaration, DeclaredSymbol, Entry, HandlerTarget, Mistake, Value, ValueForm,
};
use crate::reading::syntax::directives::Directive;
use crate::reading::syntax::values::{contents, inside, literal, trimmed_code};

/// The declaration of `node`, unless a part that it needs is missing. `next` follows it in the file.
pub(super) fn entry(node: Node<'_>, next: Option<Node<'_>>, language: Language) -> Option<Entry> {
    let parts: Vec<Node<'_>> = children(node).collect_vec();
    let (first, parts) = parts.split_first()?;
    if first.kind() == Kind::Prologue {
        let whole = first.location();
        return Some(Entry::Declaration(
            whole.part(0..2),
            Declaration::Prologue(inside(&whole, 2, 2)),
        ));
    }
    let all =
        |kind| parts.iter().filter(move |part| part.kind() == kind).map(|part| part.location());
    let (name, block) = (all(Kind::Identifier).next(), all(Kind::Block).next());
    let symbols = || parts.iter().copied().filter_map(symbol).collect_vec();
    let value_from = |index| parts.iter().skip(index).find_map(|&part| value(part, language));

    let declaration = match Directive::named(first.text())? {
        Directive::Symbols(class) => Declaration::Symbols(class, declared_symbols(parts)),
        Directive::Start => Declaration::Start(symbols()),
        // In `%inline name: …`, the name belongs to the rule.
        Directive::Inline if parts.is_empty() => {
            Declaration::Inline(vec![symbol(next?.tokens().next()?)?])
        }
        Directive::Inline => Declaration::Inline(symbols()),
        Directive::Code => Declaration::Code { qualifier: name, block: block? },
        Directive::Union => Declaration::Union { name, block: block? },
        Directive::Handler(kind) => {
            let target = |&part: &Node<'_>| match part.kind() {
                Kind::Tag => Some(HandlerTarget::Tag(bracketed(part))),
                _ => symbol(part).map(HandlerTarget::Symbol),
            };
            Declaration::Handler(kind, block?, parts.iter().filter_map(target).collect_vec())
        }
        Directive::InitialAction => Declaration::InitialAction(block?),
        Directive::Parameters(kind) => {
            Declaration::Parameters(kind, all(Kind::Block).collect_vec())
        }
        Directive::Reclassify => Declaration::Reclassify(symbols(), block?),
        Directive::Soft => Declaration::Soft(symbols()),
        Directive::Include => Declaration::Include(value_from(0)?),
        Directive::Generics => Declaration::Generics(block?),
        Directive::Describe => Declaration::Describe(symbol(*parts.first()?)?, value_from(1)?),
        Directive::Mistake => {
            let (example, message, help) = (value_from(0)?, value_from(1)?, value_from(2));
            Declaration::Mistake(Box::new(Mistake { example, message, help }))
        }
        Directive::Define => Declaration::Define { name: name?, value: value_from(1) },
        Directive::Expect(kind) => Declaration::Expect(kind, number(*parts.first()?)?),
        Directive::Flag(flag) => Declaration::Flag(flag, value_from(0)),
        Directive::FlagWithString(flag) => Declaration::Flag(flag, Some(value_from(0)?)),
        Directive::Empty
        | Directive::Precedence
        | Directive::DynamicPrecedence
        | Directive::Merge
        | Directive::As => return None,
    };
    Some(Entry::Declaration(first.location(), declaration))
}

fn declared_symbols(parts: &[Node<'_>]) -> Vec<DeclaredSymbol> {
    let (mut list, mut tag) = (Vec::new(), None);
    for &part in parts {
        match part.kind() {
            Kind::Tag => tag = Some(bracketed(part)),
            Kind::DeclaredSymbol => {
                let mut rest = part.tokens();
                list.push_all(rest.next().and_then(symbol).map(|symbol| DeclaredSymbol {
                    symbol,
                    tag: tag.clone(),
                    number: rest.clone().find_map(number),
                    alias: rest.find_map(alias),
                }));
            }
            _ => {}
        }
    }
    list
}

fn alias(node: Node<'_>) -> Option<Alias> {
    let (location, translatable) = match node.kind() {
        Kind::String => (node.location(), false),
        Kind::TranslatableString => (inside(&node.location(), 2, 1), true),
        _ => return None,
    };
    Some(Alias { literal: literal(&location).ok()?, location, translatable })
}

fn value(node: Node<'_>, language: Language) -> Option<Value> {
    let location = node.location();
    let (form, text) = match node.kind() {
        Kind::Identifier | Kind::Number => (ValueForm::Keyword, node.text().to_owned()),
        Kind::String => (
            ValueForm::String,
            String::from_utf8_lossy(&literal(&location).ok()?.bytes).into_owned(),
        ),
        Kind::Block => {
            (ValueForm::Code, trimmed_code(&contents(&location), language).text().to_owned())
        }
        _ => return None,
    };
    Some(Value { text, form, location })
}
