//! Chooses the `%destructor`, the `%printer` and the `%placeholder` that apply to each symbol.

use shiftwork_common::{Diagnostic, IndexMap, Location};

use super::{ERROR, Key, Record, Slot, SymbolTable, declarations};
use crate::reading::spec::{Action, Helper, references, repeated};
use crate::reading::syntax::ast::{Declaration, File, HandlerKind, HandlerTarget};

impl<'a> SymbolTable<'a> {
    /// Gives each symbol the most specific code of each kind that covers it.
    pub fn attach_handlers(&mut self, file: &'a File, found: &mut Vec<Diagnostic>) {
        #[derive(PartialEq, Eq, Hash)]
        enum Covers<'a> {
            Symbol(Slot),
            Tag(&'a str),
        }
        let mut handlers: IndexMap<_, (&Location, Action)> = IndexMap::default();
        for declaration in declarations(file) {
            let Declaration::Handler(kind, block, targets) = declaration else { continue };
            let action = references::outside_rule(block, file.language, found);
            for target in targets {
                let (covers, at) = match target {
                    HandlerTarget::Tag(tag) => (Covers::Tag(tag.text()), tag),
                    HandlerTarget::Symbol(symbol) => {
                        (Covers::Symbol(self.mention(symbol, found)), &symbol.location)
                    }
                };
                if let Some((first, _)) = handlers.insert((*kind, covers), (at, action.clone())) {
                    found.push(repeated(format!("this `{}`", kind.directive()), at, first));
                }
            }
        }
        if handlers.is_empty() {
            return;
        }
        for (index, Record { name, info, .. }) in self.records.iter_mut().enumerate() {
            let slot = Slot::new(index);
            let is_users = slot != ERROR && (info.identifier.is_some() || !name.starts_with('$'));
            let tag = info.tag.as_ref().map(Location::text);
            // What names a rule with parameters covers its instances, such as `list(item)`.
            let template = name.split('(').next().filter(|_| info.helper == Some(Helper::Instance));
            let template = template.and_then(|name| self.slots.get(&Key::Identifier(name)));
            let handler = |kind| {
                let default = is_users.then_some(if tag.is_some() { "*" } else { "" });
                let by_tag = tag.into_iter().chain(default).map(Covers::Tag);
                let mut choices =
                    [slot].into_iter().chain(template.copied()).map(Covers::Symbol).chain(by_tag);
                choices.find_map(|covers| Some(handlers.get(&(kind, covers))?.1.clone()))
            };
            let kinds = [HandlerKind::Destructor, HandlerKind::Printer, HandlerKind::Placeholder];
            [info.destructor, info.printer, info.placeholder] = kinds.map(handler);
        }
    }
}
