//! Parses rules, which have the form `left: right | right ;`. Groups and calls may nest to any
//! depth, so those that are open wait on a stack of their own.

use shiftwork_common::syntax::Mark;
use shiftwork_common::{Diagnostic, Location};

use super::{Kind, Parser, Result, Until};
use crate::reading::syntax::directives::{self, Directive};
use crate::reading::syntax::slips;

/// A group or a call that is not yet closed.
struct Open {
    parenthesis: Location,
    start: Mark,
    /// For a call, the start of the current argument.
    argument: Option<Mark>,
    /// The start of the alternative that it stands in.
    outer: Mark,
}

impl Parser<'_> {
    /// Reads the rule that [`at_rule`](Self::at_rule) has seen.
    pub(super) fn rule(&mut self) {
        let (start, name) = (self.start(), self.text());
        self.bump();
        if self.kind() == Kind::Open {
            self.parameters();
        }
        self.bump_if(Kind::Label);
        if self.kind() == Kind::Arrow {
            let message = format!("a rule is written with `:`, not `{}`", self.text());
            let help =
                format!("write `{}: symbols | other symbols ;`", slips::without_brackets(name));
            let error = Diagnostic::error(self.location(), message).help(help);
            self.recover(error.fix_by_writing(":"), Until::Line);
        } else {
            self.bump_if(Kind::Colon);
        }
        self.alternatives(name);
        self.tree.node(Kind::Rule, start);
    }

    /// Reads text that stands where a rule should, as what is left of a rule.
    pub(super) fn rule_without_colon(&mut self) {
        let (start, name) = (self.start(), self.text());
        let may_be_code = self.next > self.last_grammar();
        let mut error = if self.bump_if(Kind::Identifier) {
            let help = format!("write a rule as `{name}: symbols ;`");
            self.malformed()
                .unwrap_or_else(|| self.expected("`:` after the name of a rule").help(help))
        } else if self.kind() == Kind::Bar {
            Diagnostic::error(self.location(), "expected a rule, found `|`")
        } else {
            self.expected("a rule")
        };
        let is_code = |kind| matches!(kind, Kind::Block | Kind::Stray);
        if may_be_code && self.tokens[self.next..].iter().any(|token| is_code(token.kind)) {
            error = error.help("if this is code, write a line with `%%` before it");
            self.recover(error, Until::Line);
            let rest = self.tree.mark();
            self.is_skipping = true;
            while self.kind() != Kind::End {
                self.bump();
            }
            self.tree.node(Kind::Error, rest);
        } else {
            // No code follows, so there is no need to look for it again.
            self.last_grammar = self.last_grammar.filter(|_| !may_be_code).or(Some(usize::MAX));
            self.recover(error, Until::Line);
        }
        self.alternatives(name);
        self.tree.node(Kind::Rule, start);
    }

    /// The index of the last token that shows the rules to go on: a `%%`, a directive or a `|` that
    /// starts a line, or the colon of a rule in the first column.
    fn last_grammar(&mut self) -> usize {
        let (tokens, text) = (&self.tokens, self.source.text());
        *self.last_grammar.get_or_insert_with(|| {
            let is_grammar = |&index: &usize| match tokens[index].kind {
                Kind::Separator | Kind::Epilogue => true,
                Kind::Directive | Kind::Bar => tokens[index].starts_line,
                Kind::Colon => text[..tokens[index - 1].range.start].ends_with('\n'),
                _ => false,
            };
            (1..tokens.len()).rfind(is_grammar).unwrap_or(0)
        })
    }

    /// Reads `(A, B)`, which holds only names and commas.
    fn parameters(&mut self) {
        let start = self.start();
        self.bump();
        let mut read = || loop {
            self.require(Kind::Identifier, "the name of a parameter")?;
            if !self.bump_if(Kind::Comma) {
                return self.require(Kind::Close, "`,` or `)`");
            }
        };
        if let Err(error) = read() {
            self.diagnostics.push(error);
            let skipped = self.start();
            while !self.bump_if(Kind::Close) {
                self.bump();
            }
            self.tree.node(Kind::Error, skipped);
        }
        self.tree.node(Kind::Parameters, start);
    }

    fn alternatives(&mut self, left: &str) {
        loop {
            self.alternative(left);
            // POSIX lets a `|` take up the same left side even after a `;`.
            while self.bump_if(Kind::Semicolon) {}
            if !self.bump_if(Kind::Bar) {
                return;
            }
        }
    }

    /// Marks the start of an alternative. An empty one takes none of the blanks after it.
    fn start_alternative(&mut self) -> Mark {
        let is_empty =
            matches!(self.kind(), Kind::Close | Kind::Comma) || self.at_end_of_alternative();
        if is_empty { self.tree.mark() } else { self.start() }
    }

    fn at_end_of_alternative(&self) -> bool {
        matches!(self.kind(), Kind::Bar | Kind::Semicolon) || self.at_entry()
    }

    /// Reads one right side of `left`, with all that nests in it.
    fn alternative(&mut self, left: &str) {
        let (mut start, mut open) = (self.start_alternative(), Vec::<Open>::new());
        let errors = self.diagnostics.error_count();
        loop {
            let ends_within = |it: &Open| {
                self.kind() == Kind::Close || self.kind() == Kind::Comma && it.argument.is_some()
            };
            if !self.at_end_of_alternative() && !open.last().is_some_and(ends_within) {
                let result = match self.opening_length() {
                    Some(length) if open.len() == self.nesting => Err(self.too_deep(left, length)),
                    Some(length) => {
                        open.push(self.open(length, &mut start));
                        Ok(())
                    }
                    None => self.part(if open.is_empty() { "`;`" } else { "`)`" }),
                };
                if let Err(error) = result {
                    self.recover(
                        error,
                        if open.is_empty() { Until::Alternative } else { Until::Close },
                    );
                }
                continue;
            }
            let is_sound = self.diagnostics.error_count() == errors;
            let Some(mut innermost) = open.pop() else {
                return self.tree.node(Kind::Alternative, start);
            };
            if self.end_within(&mut innermost, start, is_sound) {
                start = innermost.outer;
            } else {
                start = self.start_alternative();
                open.push(innermost);
            }
        }
    }

    /// If `(`, `<type>(` or `name(` is next, how many tokens that is.
    fn opening_length(&self) -> Option<usize> {
        match (self.kind(), self.kind_at(1)) {
            (Kind::Open, _) => Some(1),
            (Kind::Tag, Kind::Open) => Some(2),
            _ => self.at_call().then_some(2),
        }
    }

    fn too_deep(&self, left: &str, length: usize) -> Diagnostic {
        let limit = self.nesting;
        let message =
            format!("a rule of `{left}` is nested deeper than the limit of {limit} levels");
        Diagnostic::error(
            self.source.at(self.tokens[self.next + length - 1].range.clone()),
            message,
        )
        .help_or_flag(
            "give its parts rules of their own",
            "raise the limit",
            "max-nesting",
        )
    }

    /// Opens a group or a call, and moves `alternative` to the start of its first alternative.
    fn open(&mut self, length: usize, alternative: &mut Mark) -> Open {
        let (start, is_call) = (self.start(), self.kind() == Kind::Identifier);
        if length == 2 {
            self.bump();
        }
        let parenthesis = self.location();
        self.bump();
        let outer = std::mem::replace(alternative, self.start_alternative());
        Open { parenthesis, start, argument: is_call.then_some(*alternative), outer }
    }

    /// Ends the alternative in `open` that began at `start`, and says whether `open` ends with it.
    /// Unless the right side `is_sound` so far, a `)` may have been skipped and is not missed.
    fn end_within(&mut self, open: &mut Open, start: Mark, is_sound: bool) -> bool {
        let end = self.kind();
        let is_cut_off = !matches!(end, Kind::Bar | Kind::Comma | Kind::Close);
        if is_cut_off {
            let error = Diagnostic::error(open.parenthesis.clone(), "this `(` is never closed");
            let error = error.help("end it with `)`, or write `'('` for the token");
            self.diagnostics.extend(is_sound.then_some(error));
            self.missing();
        } else if open.argument.is_some()
            && end != Kind::Bar
            && is_sound
            && matches!(self.previous().kind, Kind::Open | Kind::Comma)
        {
            self.diagnostics.push(self.expected("an argument"));
            self.missing();
        }
        self.tree.node(Kind::Alternative, start);
        if let Some(argument) = open.argument.filter(|_| end != Kind::Bar) {
            self.tree.node(Kind::Argument, argument);
        }
        if !is_cut_off {
            self.bump();
        }
        if end == Kind::Comma {
            open.argument = Some(self.start_alternative());
        } else if end != Kind::Bar {
            self.tree
                .node(if open.argument.is_some() { Kind::Call } else { Kind::Group }, open.start);
            self.suffixes(open.start);
        }
        !matches!(end, Kind::Bar | Kind::Comma)
    }

    /// Reads the operators and the `[name]` after the operand that began at `start`.
    fn suffixes(&mut self, start: Mark) {
        while let Kind::Repetition(_) = self.kind() {
            self.bump();
            self.tree.node(Kind::Repeat, start);
        }
        self.bump_if(Kind::Label);
    }

    /// Reads a symbol, an action or a modifier. `closer` is what could end the alternative.
    fn part(&mut self, closer: &str) -> Result {
        let start = self.start();
        match (self.kind(), self.kind_at(1)) {
            (kind, _) if kind.is_symbol() => {
                self.bump();
                self.suffixes(start);
                return Ok(());
            }
            (Kind::Directive, _) => {
                let result = self.modifier();
                self.tree.node(Kind::Modifier, start);
                return result;
            }
            // The first yacc wrote `= { … }`.
            (Kind::Equals | Kind::Tag, Kind::Block) => self.bump(),
            (Kind::Equals, Kind::Unbalanced) => {
                self.bump();
                return Err(self.expected("an action"));
            }
            (Kind::Block | Kind::Predicate, _) => {}
            (Kind::Tag, _) => {
                let name = slips::without_brackets(self.text());
                self.bump();
                let help = format!("a symbol has no angle brackets; write `{name}`");
                let error = || self.expected("an action or a group after the type").help(help);
                return Err(self.malformed().unwrap_or_else(error));
            }
            _ => return Err(self.misplaced(closer)),
        }
        self.bump();
        self.tree.node(Kind::Action, start);
        self.bump_if(Kind::Label);
        Ok(())
    }

    fn modifier(&mut self) -> Result {
        let location = self.location();
        self.bump();
        match Directive::named(location.text()) {
            Some(Directive::Precedence) => self.symbol("a token"),
            Some(Directive::DynamicPrecedence | Directive::Expect(_)) => self.number(),
            Some(Directive::Merge) => self.require(Kind::Tag, "a `<function>`"),
            Some(Directive::As) if self.at_symbol() && self.bump_if(Kind::Identifier) => Ok(()),
            Some(Directive::As) => Err(self.expected("a name for the alternative")),
            // This is `%empty`, as any other directive has ended the alternative.
            Some(_) => Ok(()),
            None => Err(directives::unknown(location)),
        }
    }

    fn misplaced(&self, closer: &str) -> Diagnostic {
        let error = self.expected(&format!("a symbol, an action, `|` or {closer}"));
        let quote = if self.text().len() == 1 { '\'' } else { '"' };
        let quoted = format!("{quote}{}{quote}", self.text());
        let token = || format!("write `{quoted}` for the token");
        match self.kind() {
            Kind::Repetition(_) if self.previous().kind == Kind::Label => {
                error.help(format!("the name comes last, as in `item{}[name]`", self.text()))
            }
            Kind::Comma => {
                error.help(token() + "; arguments follow their rule's name with no space")
            }
            Kind::Colon
            | Kind::Arrow
            | Kind::Equals
            | Kind::Number
            | Kind::Close
            | Kind::Repetition(_) => error.help(token()).fix_by_writing(&quoted),
            _ => error,
        }
    }
}
