//! Reads what stands in braces in a pattern. A count such as `{2,5}` is written out as copies of its
//! operand, and a `{NAME}` is replaced by its definition.

use shiftwork_common::{Diagnostic, PushAll};

use super::Parser;
use crate::model::limits::Limit;
use crate::model::pattern::Operation;
use crate::reading::pattern::advice;
use crate::reading::pattern::class::Text;
use crate::reading::syntax::{Kind, pattern};

/// Reading a definition again counts as one operation for so many of its bytes, even if they are
/// all parentheses.
const BYTES_PER_OPERATION: usize = 32;

impl Parser<'_, '_> {
    /// Reads `{NAME}`, `{2}`, `{2,}` or `{2,5}`.
    pub(super) fn braces(&mut self) -> Result<(), Diagnostic> {
        let (start, rest) = (self.text.at, self.text.rest());
        let malformed = |text: Text<'_>| advice::malformed_braces(&text.source.at(start..text.end));
        let (kind, length) = pattern::braces(rest).ok_or_else(|| malformed(self.text))?;
        self.text.at += length;
        let inside = &rest[1..length - 1];
        match kind {
            Kind::DefinitionUse => return self.start_definition(start, inside),
            Kind::Operator => return Err(self.text.lacks_class(start)),
            _ => {}
        }
        let is_count =
            |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        let count = |digits: &str| digits.parse().unwrap_or(usize::MAX);
        let (least, most) = match inside.split_once(',').unwrap_or((inside, inside)) {
            (least, "") if is_count(least) => (count(least), None),
            (least, most) if is_count(least) && is_count(most) => (count(least), Some(count(most))),
            _ => return Err(malformed(self.text)),
        };
        if most.is_some_and(|most| most < least) {
            return Err(self
                .text
                .error(start, "this count runs backwards")
                .help("put the lower number first"));
        }
        self.check_operand(start)?;
        self.refuse_if(most.unwrap_or(least) > self.syntax.limits.repetition, Limit::Repetition)?;
        self.repeat(least, most)
    }

    /// Writes `x{2,4}` out as `xx(x(x)?)?`. Nesting the optional copies keeps the DFA's sets small.
    fn repeat(&mut self, least: usize, most: Option<usize>) -> Result<(), Diagnostic> {
        let options = &self.syntax.spec.options;
        if options.is_on("posix-compat") || options.is_on("lex-compat") {
            // POSIX binds a count more loosely than concatenation.
            self.join_terms();
        }
        let (term, copies) = (self.group.term..self.operations.len(), most.unwrap_or(least.max(1)));
        if copies == 0 {
            self.operations.truncate(term.start);
        } else if copies > 1 {
            let operations = self.operations[term.clone()].iter();
            let size = operations.filter(|&&operation| operation != Operation::Concatenate).count();
            self.spend(size.saturating_mul(copies - 1))?;
            (1..copies).for_each(|_| self.operations.extend_from_within(term.clone()));
        }
        match most {
            Some(0) => self.operations.push(Operation::Empty),
            Some(_) => {}
            None => self.emit(if least == 0 { Operation::Star } else { Operation::Plus })?,
        }
        for copy in (0..copies).rev() {
            if most.is_some() && copy >= least {
                self.emit(Operation::Optional)?;
            }
            self.operations.push_all((copy > 0).then_some(Operation::Concatenate));
        }
        Ok(())
    }

    fn start_definition(&mut self, start: usize, name: &str) -> Result<(), Diagnostic> {
        let spec = self.syntax.spec;
        let Some((name, body)) = spec.definitions.get_key_value(name) else {
            let error = self.text.error(start, format!("`{name}` is not defined"));
            let advice =
                format!("define it in the first column before the `%%`, as in `{name} [a-z]+`");
            return Err(error.suggest(name, spec.definitions.keys().map(String::as_str), advice));
        };
        if spec.broken_patterns.contains(&body.range.start)
            || self.syntax.broken_definitions.contains(&body.range.end)
        {
            return self.atom(Operation::Empty);
        }
        if self.expanding.contains(&body.range.end) {
            let error = self.text.error(start, format!("`{name}` is defined in terms of itself"));
            return Err(error.help("patterns cannot nest; use a start condition or a grammar"));
        }
        self.check_depth()?;
        self.spend(1 + body.range.len() / BYTES_PER_OPERATION)?;
        self.expanding.insert(body.range.end);
        let inner = Text { at: body.range.start, end: body.range.end, ..self.text };
        self.suspended.push(std::mem::replace(&mut self.text, inner));
        // As in flex, a definition is a group unless that would take the meaning from `^` or `$`.
        if !body.text().starts_with('^')
            && !body.text().ends_with('$')
            && !spec.options.is_on("lex-compat")
        {
            self.enter(start, self.group.flags);
            self.group.is_definition = true;
        }
        Ok(())
    }

    pub(super) fn end_definition(&mut self) -> Result<(), Diagnostic> {
        let level = self.suspended.len();
        self.check_closed(level)?;
        if self.group.level == level {
            self.close(self.text.at - 1)?;
        }
        self.expanding.remove(&self.text.end);
        self.text = self.suspended.pop().expect("a definition is being read");
        Ok(())
    }
}
