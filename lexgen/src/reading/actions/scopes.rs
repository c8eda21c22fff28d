//! Finds the closures, functions and declarations inside an action.
//!
//! They decide what a word means. In `let double = |n| { return 2 * n; };` the `return` belongs to
//! the closure, and after `let ECHO = 1;` the word `ECHO` is the user's and no longer flex's.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use shiftwork_common::code::CodeKind;

use super::expression::{
    Tokens, closure_head, expression, find_outside_brackets, group_length, is_free, is_operator_at,
    text_at, text_before,
};

/// What a token of an action belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    /// The action itself.
    Action,
    /// A closure or an `async` block. It sees the action's variables, but has its own `return`.
    Closure {
        /// Whether it has `Ok`, `Err` or `?`, and so seems to return a `Result`.
        is_fallible: bool,
    },
    /// A function that is declared inside the action.
    Function,
    /// Something that is never run: an attribute, a `use`, the declaration of a type, the pattern
    /// or a keyword of a macro, or the argument of `stringify!`.
    Inert,
}

/// The owner of each token of a Rust action, and the names that the action declares.
#[derive(Debug, Default)]
pub(crate) struct Scopes<'a> {
    owners: Vec<Owner>,
    /// For each name, the ranges of tokens in which it is the user's.
    declared: FxHashMap<&'a str, Vec<Range<usize>>>,
}

impl<'a> Scopes<'a> {
    /// Finds the scopes in `tokens`, which are Rust. `is_outer_keyword` says whether a macro from
    /// outside the action has a word among its [keywords](macro_keywords).
    pub(crate) fn new(
        tokens: Tokens<'_, 'a>,
        is_outer_keyword: impl Fn(&str, &str) -> bool,
    ) -> Self {
        let (mut scopes, mut keywords) = (Self::default(), FxHashSet::default());
        // Both stacks have the innermost entry last.
        let (mut owners, mut blocks) = (Vec::<(Owner, usize)>::new(), Vec::new());
        let (ends, mut macros) = (group_ends(tokens), Vec::new());
        for (index, token) in tokens.iter().enumerate() {
            while owners.pop_if(|(_, end)| *end <= index).is_some() {}
            while blocks.pop_if(|block: &mut Range<usize>| block.end <= index).is_some() {}
            let block = blocks.last().cloned().unwrap_or(0..tokens.len());
            let around = owners.last().map_or(Owner::Action, |owner| owner.0);
            if around != Owner::Inert {
                scopes.declare(tokens, index, &block);
                let is_matcher = macros.last().is_some_and(|&(_, body)| body == block.start)
                    && token.nesting() > 0
                    && is_operator_at(tokens, ends[index], "=>");
                // The macro, if any, whose arguments this token is directly among.
                let callee = (text_before(tokens, block.start) == "!" && block.start >= 2)
                    .then(|| tokens[block.start - 2].text);
                let is_keyword = callee.is_some_and(|name| {
                    keywords.contains(&(name, token.text)) || is_outer_keyword(name, token.text)
                });
                owners.extend(match scopes.construct_at(tokens, index) {
                    _ if is_matcher => Some((Owner::Inert, ends[index])),
                    _ if is_keyword => Some((Owner::Inert, index + 1)),
                    // A closure in a function is as far from the action as the function is.
                    Some((Owner::Closure { .. }, _)) if around == Owner::Function => None,
                    construct => construct,
                });
                keywords.extend(macro_keywords(tokens, index));
                if token.text == "macro_rules" && index + 3 < tokens.len() {
                    macros.push((tokens[index + 2].text, index + 3));
                }
            }
            scopes.owners.push(owners.last().map_or(Owner::Action, |owner| owner.0));
            blocks.extend((token.nesting() > 0).then(|| index..ends[index]));
        }
        for (name, body) in macros {
            scopes.give_macro_to_caller(tokens, name, body..ends[body]);
        }
        scopes
    }

    /// What the token at `index` belongs to.
    pub(crate) fn owner(&self, index: usize) -> Owner {
        self.owners.get(index).copied().unwrap_or(Owner::Action)
    }

    /// Whether the action has declared `name` where the token at `index` stands.
    pub(crate) fn declares(&self, name: &str, index: usize) -> bool {
        self.declared.get(name).is_some_and(|scopes| scopes.iter().any(|it| it.contains(&index)))
    }

    /// If a construct that owns its tokens starts at `index`: what it is, and where it ends.
    fn construct_at(&mut self, tokens: Tokens<'_, 'a>, index: usize) -> Option<(Owner, usize)> {
        let group_end = |open: usize| open + group_length(&tokens[open.min(tokens.len())..]);
        let body_end =
            || group_end(find_outside_brackets(tokens, index, |at| tokens[at].text == "{"));
        let closure = |end: usize| {
            let is_fallible =
                tokens[index..end].iter().any(|it| matches!(it.text, "Ok" | "Err" | "?"));
            Some((Owner::Closure { is_fallible }, end))
        };
        let is_named = tokens.get(index + 1).is_some_and(|next| next.kind == CodeKind::Word);
        match [0, 1, 2].map(|ahead| text_at(tokens, index + ahead)) {
            ["#", "[", _] => Some((Owner::Inert, group_end(index + 1))),
            ["#", "!", "["] | ["stringify", "!", _] => Some((Owner::Inert, group_end(index + 2))),
            ["use", ..] => Some((Owner::Inert, find_outside_brackets(tokens, index, |_| false))),
            ["enum" | "struct" | "union", ..] if is_named => Some((Owner::Inert, body_end())),
            ["fn", ..] if is_named => {
                let open = find_outside_brackets(tokens, index, |at| tokens[at].text == "(");
                self.bind(tokens, open..group_end(open), index..body_end(), false);
                Some((Owner::Function, body_end()))
            }
            ["async", "{", _] | ["async", "move", "{"] => closure(body_end()),
            ["|", ..] => {
                let head = closure_head(tokens, index)?;
                let end = head.body + expression(&tokens[head.body..]).len();
                // In `| A | B => ..` the first bar only leads a pattern.
                if is_operator_at(tokens, end, "=>") {
                    return None;
                }
                self.bind(tokens, index + 1..head.bar, index..end, false);
                closure(end)
            }
            _ => None,
        }
    }

    /// Notes the names that the token at `index` declares in `block`.
    fn declare(&mut self, tokens: Tokens<'_, 'a>, index: usize, block: &Range<usize>) {
        let until = |from: usize, texts: &[&str]| {
            find_outside_brackets(tokens, from, |at| texts.contains(&tokens[at].text))
        };
        let group_end = |open: usize| open + group_length(&tokens[open..]);
        let (pattern, scope, is_refutable) = match tokens[index].text {
            // A variable is not yet in scope in the expression that gives it its value.
            "let" if matches!(text_before(tokens, index), "if" | "while" | "&") => {
                let body = until(until(index, &["="]), &["{"]);
                (index + 1..until(index, &["="]), body..group_end(body), true)
            }
            "let" => (index + 1..until(index, &["=", ":"]), until(index, &[])..block.end, false),
            "for" if text_at(tokens, until(index, &["in"])) == "in" => {
                let body = until(until(index, &["in"]), &["{"]);
                (index + 1..until(index, &["in"]), body..group_end(body), false)
            }
            "=" if is_operator_at(tokens, index, "=>") => {
                let start = pattern_start(tokens, index);
                let end = index + 2 + expression(&tokens[index + 2..]).len();
                (start..until(start, &["if"]).min(index), start..end, true)
            }
            _ => {
                for name in item_names(tokens, index) {
                    self.declared.entry(name).or_default().push(block.clone());
                }
                return;
            }
        };
        self.bind(tokens, pattern, scope, is_refutable);
    }

    /// Notes the variables of `pattern`. In one that `is_refutable`, a name may as well stand for a
    /// token or a start condition, so only flex's own variables count.
    fn bind(
        &mut self,
        tokens: Tokens<'_, 'a>,
        pattern: Range<usize>,
        scope: Range<usize>,
        is_refutable: bool,
    ) {
        for index in pattern.filter(|&index| tokens[index].kind == CodeKind::Word) {
            let is_typed = text_at(tokens, index + 1) == ":" && text_at(tokens, index + 2) != ":";
            let is_variable = is_typed || is_free(tokens, index);
            if is_variable && (!is_refutable || tokens[index].text.starts_with("yy")) {
                let scopes = self.declared.entry(tokens[index].text).or_default();
                scopes.extend([index..index + 1, scope.clone()]);
            }
        }
    }

    /// A `return` in a macro leaves whatever calls the macro. If the action itself never does, the
    /// body belongs to the closure or function that does.
    fn give_macro_to_caller(&mut self, tokens: Tokens<'_, 'a>, name: &str, body: Range<usize>) {
        let is_call = |&at: &usize| tokens[at].text == name && text_at(tokens, at + 1) == "!";
        let callers: Vec<Owner> =
            (body.end..tokens.len()).filter(is_call).map(|at| self.owners[at]).collect();
        if let Some(&caller) = callers.first().filter(|_| !callers.contains(&Owner::Action)) {
            let own = self.owners[body].iter_mut().filter(|owner| **owner == Owner::Action);
            own.for_each(|owner| *owner = caller);
        }
    }
}

/// The names of values that the Rust item at `index` declares, if an item starts there.
pub(super) fn item_names<'a>(tokens: Tokens<'_, 'a>, index: usize) -> Vec<&'a str> {
    match [0, 1, 2, 3].map(|ahead| text_at(tokens, index + ahead)) {
        ["static", "mut", name, ":"] | ["const" | "static", name, ":", _] => vec![name],
        ["fn", name, ..] | ["struct", name, "(" | ";", _] => vec![name],
        ["use", ..] => {
            let end = find_outside_brackets(tokens, index, |_| false);
            let is_last = |&at: &usize| matches!(text_at(tokens, at + 1), "," | "}" | ";");
            (index + 1..end).filter(is_last).map(|at| tokens[at].text).collect()
        }
        _ => Vec::new(),
    }
}

/// If a macro is declared at `index`: its name, paired with each word that its patterns match as
/// it is. In `macro_rules! m { (return $n:expr) => .. }`, `return` is such a keyword of `m`.
pub(super) fn macro_keywords<'a>(tokens: Tokens<'_, 'a>, index: usize) -> Vec<(&'a str, &'a str)> {
    let (mut keywords, mut rule) = (Vec::new(), index + 4);
    while tokens[index].text == "macro_rules" && tokens.get(rule).is_some_and(|it| it.nesting() > 0)
    {
        let is_keyword = |&at: &usize| {
            tokens[at].kind == CodeKind::Word && !matches!(text_before(tokens, at), "$" | ":")
        };
        let words = (rule..rule + group_length(&tokens[rule..])).filter(is_keyword);
        keywords.extend(words.map(|at| (tokens[index + 2].text, tokens[at].text)));
        let end = find_outside_brackets(tokens, rule, |_| false);
        rule = if text_at(tokens, end) == ";" { end + 1 } else { tokens.len() };
    }
    keywords
}

/// The index at which the pattern of the `match` arm starts whose `=>` is at `arrow`.
pub(crate) fn pattern_start(tokens: Tokens<'_, '_>, arrow: usize) -> usize {
    let mut depth = 0;
    let last_of_other = (0..arrow).rfind(|&at| {
        // The arm before may end in a block with no comma, but so may a struct's pattern.
        let ends_block =
            tokens[at].text == "}" && !matches!(text_at(tokens, at + 1), "=" | "|" | "if");
        let ends_arm = depth == 0 && (ends_block || matches!(tokens[at].text, "," | ";" | ">"));
        depth -= tokens[at].nesting();
        ends_arm || depth < 0
    });
    last_of_other.map_or(0, |at| at + 1)
}

/// For each opening bracket, the index after its partner.
fn group_ends(tokens: Tokens<'_, '_>) -> Vec<usize> {
    let (mut ends, mut open) = (vec![tokens.len(); tokens.len()], Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        match token.nesting() {
            1 => open.push(index),
            -1 => open.pop().into_iter().for_each(|partner| ends[partner] = index + 1),
            _ => {}
        }
    }
    ends
}
