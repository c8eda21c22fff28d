//! Reads rules: `left: right | right ;`.

use shiftwork_common::{Diagnostic, Location};

use super::ast::{Action, Alternative, Modifier, Part, Rules, Symbol, Term};
use super::declarations::Directive;
use super::{Kind, Reader, Result, inside, trimmed};

impl Reader<'_> {
    /// Reads the rules that [`at_rule`](Self::at_rule) has seen.
    pub(super) fn rules(&mut self) -> Result<Rules> {
        let left = Symbol { location: self.take(), literal: None };
        let label = self.label();
        if self.kind() == Kind::Arrow {
            let name = left.location.text().trim_matches(['<', '>']);
            let message = format!("a rule is written with `:`, not `{}`", self.text());
            return Err(Diagnostic::error(self.location(), message)
                .help(format!("write `{name}: symbols | other symbols ;`")));
        }
        let mut alternatives = Vec::new();
        loop {
            let opener = self.take();
            alternatives.push(self.alternative(opener)?);
            // POSIX lets a `|` take up the same left side even after a `;`.
            while self.take_if(Kind::Semicolon).is_some() {}
            if self.kind() != Kind::Bar {
                return Ok(Rules { left, label, alternatives });
            }
        }
    }

    fn alternative(&mut self, opener: Location) -> Result<Alternative> {
        let start = self.tokens[self.next].range.start;
        let mut end = None;
        let mut parts = Vec::new();
        while let Some(part) = self.part()? {
            if !matches!(part, Part::Term(Term::Action(_), _)) {
                end = Some(self.tokens[self.next - 1].range.end);
            }
            parts.push(part);
        }
        let location = end.map_or(opener, |end| self.source.at(start..end));
        match self.kind() {
            Kind::Bar | Kind::Semicolon | Kind::Directive | Kind::Epilogue | Kind::End => {}
            _ if self.at_rule() => {}
            Kind::Colon | Kind::Equals | Kind::Number => {
                let quote = if self.text().len() == 1 { '\'' } else { '"' };
                let help = format!("write `{quote}{}{quote}` for the token", self.text());
                return Err(self.expected("a symbol, an action, `|` or `;`").help(help));
            }
            _ => return Err(self.expected("a symbol, an action, `|` or `;`")),
        }
        Ok(Alternative { location, parts })
    }

    fn part(&mut self) -> Result<Option<Part>> {
        if self.kind() == Kind::Directive {
            return self.modifier();
        }
        Ok(self.term()?.map(|term| Part::Term(term, self.label())))
    }

    fn term(&mut self) -> Result<Option<Term>> {
        // The first yacc wrote `= { … }`.
        if (self.kind(), self.kind_at(1)) == (Kind::Equals, Kind::Block) {
            self.next += 1;
        }
        let action = match self.kind() {
            Kind::Tag | Kind::Block if !self.at_rule() => {
                let tag = self.tag();
                let block = self.require(Kind::Block, "an action after the type")?;
                Action { block, tag, is_predicate: false }
            }
            Kind::Predicate => {
                let block = trimmed(&inside(&self.take(), 2, 0));
                Action { block, tag: None, is_predicate: true }
            }
            _ => return Ok(self.symbol()?.map(Term::Symbol)),
        };
        Ok(Some(Term::Action(action)))
    }

    /// Leaves a directive that starts a declaration unread.
    fn modifier(&mut self) -> Result<Option<Part>> {
        let location = self.take();
        let modifier = match Directive::at(&location)? {
            Directive::Empty => Modifier::Empty,
            Directive::Precedence => {
                Modifier::Precedence(self.symbol()?.ok_or_else(|| self.expected("a token"))?)
            }
            Directive::DynamicPrecedence => Modifier::DynamicPrecedence(self.number()?),
            Directive::Merge => {
                Modifier::Merge(self.tag().ok_or_else(|| self.expected("a `<function>`"))?)
            }
            Directive::Expect(kind) => Modifier::Expect(kind, self.number()?),
            _ => {
                self.next -= 1;
                return Ok(None);
            }
        };
        Ok(Some(Part::Modifier(location, modifier)))
    }

    fn label(&mut self) -> Option<Location> {
        self.take_if(Kind::Label).map(|label| trimmed(&inside(&label, 1, 1)))
    }
}
