//! Parses declarations: a prologue, or a directive such as `%token` and what follows it.

use shiftwork_common::Diagnostic;

use super::{Kind, Parser, Result, Until};
use crate::reading::syntax::ast::{Flag, SymbolClass};
use crate::reading::syntax::directives::{self, Directive};
use crate::reading::syntax::values::{contents, trimmed};

impl Parser<'_> {
    /// Reads a declaration or a `;`. Anything else is reported as not being what was `expected`.
    pub(super) fn declaration(&mut self, expected: &str) {
        let start = self.start();
        match self.kind() {
            Kind::Semicolon => return self.bump(),
            Kind::Prologue => self.bump(),
            Kind::Directive => {
                if let Err(error) = self.directive(expected) {
                    self.recover(error, Until::Entry);
                }
            }
            _ => return self.recover(self.expected(expected), Until::Entry),
        }
        self.tree.node(Kind::Declaration, start);
    }

    fn directive(&mut self, expected: &str) -> Result {
        let location = self.location();
        self.bump();
        let Some(directive) = Directive::named(location.text()) else {
            return Err(directives::unknown(location));
        };
        match directive {
            Directive::Symbols(class) => self.declared_symbols(class, expected),
            Directive::Start => self.symbols("a symbol")?,
            Directive::Inline if self.at_rule() => {}
            Directive::Inline => self.symbols("a rule")?,
            Directive::Code | Directive::Union => {
                self.bump_if(Kind::Identifier);
                self.block()?;
            }
            Directive::Handler(_) => {
                self.block()?;
                if !self.bump_if(Kind::Tag) {
                    self.symbol("a symbol or a `<type>`")?;
                }
                while self.kind() == Kind::Tag || self.at_symbol() {
                    self.bump();
                }
            }
            Directive::InitialAction => self.block()?,
            Directive::Parameters(_) => {
                self.require(Kind::Block, "a parameter in braces")?;
                while self.bump_if(Kind::Block) {}
            }
            Directive::Reclassify => {
                self.symbols("a token")?;
                self.block()?;
            }
            Directive::Soft => self.symbols("a token")?,
            Directive::Include => {
                self.may_lack_rules = true;
                self.require(Kind::String, "a path in double quotes")?;
                if self.in_rules {
                    let error =
                        Diagnostic::error(location, "this `%include` stands among the rules");
                    self.diagnostics.push(error.help("move it above the first `%%`"));
                }
            }
            Directive::Generics => self.require(Kind::Block, "generic parameters in braces")?,
            Directive::Describe => {
                self.symbol("a symbol")?;
                self.require(Kind::String, "the words for it, in double quotes")?;
            }
            Directive::Mistake => {
                self.require(Kind::String, "an example of the mistake, in double quotes")?;
                self.require(Kind::String, "the message for it, in double quotes")?;
                self.bump_if(Kind::String);
            }
            Directive::Define => {
                self.require(Kind::Identifier, "the name of a variable")?;
                let is_value = matches!(
                    self.kind(),
                    Kind::Identifier | Kind::Number | Kind::String | Kind::Block
                );
                if is_value && !self.at_rule() {
                    self.bump();
                }
            }
            Directive::Expect(_) => self.number()?,
            Directive::Flag(Flag::Header) => _ = self.bump_if(Kind::String),
            Directive::Flag(_) => {}
            Directive::FlagWithString(_) => {
                self.bump_if(Kind::Equals);
                self.require(Kind::String, "a string in double quotes")?;
            }
            Directive::Empty
            | Directive::Precedence
            | Directive::DynamicPrecedence
            | Directive::Merge
            | Directive::As => {
                let message = format!("`{}` stands outside a rule", location.text());
                return Err(Diagnostic::error(location, message)
                    .help("write it in a right side, before the `;` or `|` that ends it"));
            }
        }
        Ok(())
    }

    fn block(&mut self) -> Result {
        self.require(Kind::Block, "code in braces")
    }

    /// Reads one or more symbols.
    fn symbols(&mut self, expected: &str) -> Result {
        self.symbol(expected)?;
        while self.at_symbol() {
            self.bump();
        }
        Ok(())
    }

    /// Reads the list after `%token` or the like. It may have many lines, so an error in it costs
    /// only the rest of one line.
    fn declared_symbols(&mut self, class: SymbolClass, next_entry: &str) {
        let mut expected = "a symbol";
        loop {
            if let Err(error) = self.declared_symbol(class, expected) {
                self.recover(error, Until::Line);
            }
            expected = next_entry;
            let is_over = matches!(self.kind(), Kind::Semicolon | Kind::Directive | Kind::Bar)
                || self.token().starts_line
                    && (self.kind() == Kind::Unbalanced || self.text() == "%");
            if is_over || self.at_entry() {
                return;
            }
        }
    }

    fn declared_symbol(&mut self, class: SymbolClass, mut expected: &str) -> Result {
        if self.kind() == Kind::Tag && !self.at_rule() {
            let tag = trimmed(&contents(&self.location()));
            if matches!(tag.text(), "" | "*") {
                return Err(Diagnostic::error(tag, "expected a type").help(
                    "`<>` and `<*>` are only for `%destructor`, `%printer` and `%placeholder`",
                ));
            }
            self.bump();
            expected = "a symbol of this type";
        }
        if !self.at_symbol() {
            return Err(self.expected(expected));
        }
        // In the other declarations, a string after a name is one more symbol.
        let takes_alias = matches!(class, SymbolClass::Token | SymbolClass::Nonterminal)
            && self.kind() != Kind::String;
        let start = self.start();
        self.bump();
        let has_number = class != SymbolClass::Type && self.kind() == Kind::Number;
        let result = if has_number { self.number() } else { Ok(()) };
        if takes_alias && matches!(self.kind(), Kind::String | Kind::TranslatableString) {
            self.bump();
        }
        self.tree.node(Kind::DeclaredSymbol, start);
        result
    }
}
