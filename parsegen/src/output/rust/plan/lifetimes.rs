//! Spells the Rust types of a grammar in one way, and names the lifetimes that they leave out.
//!
//! Values and parameters are kept in the fields of a struct, where no lifetime may be left out. So
//! `Vec< &str >` becomes `Vec<&'input str>`. Two types share a stack if they are then spelled alike.

use shiftwork_common::code::{CodeKind, CodeToken, Language};
use shiftwork_common::{Collect, PushAll, SortedSet};

/// The lifetimes met so far, other than `'input` and `'static`.
#[derive(Clone, Default)]
pub struct Lifetimes(SortedSet<String>);

impl Lifetimes {
    /// All but `'input`.
    pub fn others(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }

    /// Spells the type of a value. Values borrow from the input, so that is what a lifetime that is
    /// left out stands for.
    pub(super) fn value_type(&mut self, written: &str) -> String {
        self.spell(written, |_| "'input".into())
    }

    /// Spells the type of a parameter. Each lifetime that is left out gets a name of its own.
    pub(super) fn parameter_type(&mut self, written: &str) -> String {
        self.spell(written, |count| format!("'yy{count}"))
    }

    /// `fresh` names a lifetime, given how many are known.
    fn spell(&mut self, written: &str, fresh: impl Fn(usize) -> String) -> String {
        let tokens = Language::Rust.significant_tokens(written);
        let mut spelled = String::new();
        for (index, (token, context)) in tokens.iter().zip(contexts(&tokens)).enumerate() {
            let next = tokens.get(index + 1);
            // The comma of `Vec<u8,>` means nothing, but that of `(u8,)` does.
            if token.text == "," && next.is_none_or(|next| next.text == ">") {
                continue;
            }
            if needs_space(&spelled, index.checked_sub(1).map(|it| &tokens[it]), token) {
                spelled.push(' ');
            }
            let is_left_out = context == Context::Type
                && (token.text == "'_"
                    || token.text == "&" && next.is_some_and(|it| it.kind != CodeKind::Lifetime));
            if token.text != "'_" || !is_left_out {
                spelled.push_str(token.text);
            }
            if is_left_out {
                let name = fresh(self.0.len());
                spelled.push_str(&name);
                self.add(&name);
            }
        }
        named_lifetimes(written).for_each(|name| self.add(name));
        spelled
    }

    fn add(&mut self, name: &str) {
        if name != "'input" {
            self.0.insert(name.to_owned());
        }
    }
}

/// Whether a space must, or by custom does, stand between what is `spelled` and `token`.
fn needs_space(spelled: &str, previous: Option<&CodeToken<'_>>, token: &CodeToken<'_>) -> bool {
    let is_literal = |it: &CodeToken<'_>| matches!(it.kind, CodeKind::String | CodeKind::Character);
    let is_wordy = |c: char| c.is_alphanumeric() || c == '_';
    let Some(previous) = previous else { return false };
    if is_literal(previous) || is_literal(token) {
        // The space in `extern "C"` is needed, and one in `b'a'` is wrong.
        return previous.end() < token.start;
    }
    spelled.ends_with([',', ';'])
        || previous.text == ":" && token.text == ":" && previous.end() < token.start
        || spelled.ends_with(is_wordy) && (token.text.starts_with(is_wordy) || token.text == "[")
}

/// What a `&` or `'_` means at some place in a type.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    /// It leaves out a lifetime of the whole type.
    Type,
    /// It is none of our business. A function type such as `fn(&str) -> &str` binds the lifetimes
    /// that it leaves out, and in the length of `[u8; N & 3]` it is an operator.
    Opaque,
}

/// The context of each of `tokens`.
fn contexts(tokens: &[CodeToken<'_>]) -> Vec<Context> {
    // `opaque` has the depth at which an opaque stretch began, and the tokens that end it there.
    let (mut depth, mut opaque) = (0, None::<(isize, &[&str])>);
    let mut contexts = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let text = |at: usize| tokens.get(at).map_or("", |token| token.text);
        let in_expression = opaque.is_some_and(|(_, enders)| enders.is_empty());
        depth += match token.text {
            "<" if !in_expression => 1,
            ">" if !in_expression && text(index.wrapping_sub(1)) != "-" => -1,
            _ => token.nesting(),
        };
        opaque = opaque.filter(|&(start, enders)| {
            depth > start || depth == start && !enders.contains(&token.text)
        });
        if opaque.is_none() {
            opaque = match (token.text, text(index + 1)) {
                ("fn" | "Fn" | "FnMut" | "FnOnce", "(") => Some((depth, &[",", ";", "+"][..])),
                _ => None,
            };
        }
        if opaque.is_none() && matches!(token.text, ";" | "{") {
            opaque = Some((depth, &[]));
        }
        contexts.push(if opaque.is_some() { Context::Opaque } else { Context::Type });
    }
    contexts
}

/// The lifetimes that whatever holds a `kind` must declare. That leaves out `'static`, and those
/// that a `for<…>` in the type declares.
pub(super) fn named_lifetimes(kind: &str) -> impl Iterator<Item = &str> {
    let tokens = Language::Rust.significant_tokens(kind);
    let mut bound = vec!["'static", "'_"];
    for (index, _) in tokens.iter().enumerate().filter(|(_, token)| token.text == "for") {
        bound.push_all(tokens[index..].iter().map(|it| it.text).take_while(|&text| text != ">"));
    }
    let lifetimes = tokens.into_iter().filter(|token| token.kind == CodeKind::Lifetime);
    lifetimes.map(|token| token.text).filter(move |name| !bound.contains(name))
}

/// The type that a parameter has in an action's function. The lifetimes that we named are left out
/// again, and so is that of an outermost `&'a mut`, because each call borrows it anew.
pub fn reborrowed(kind: &str) -> String {
    let significant = Language::Rust.significant_tokens(kind);
    let outermost = match significant[..] {
        [sign, lifetime, word, ..] if [sign.text, word.text] == ["&", "mut"] => Some(lifetime),
        _ => None,
    };
    let is_left_out = |token: &CodeToken<'_>| {
        let is_ours = token.text.strip_prefix("'yy").is_some_and(|it| it.parse::<usize>().is_ok());
        is_ours || Some(*token) == outermost
    };
    Language::Rust
        .tokens(kind, 0)
        .map(|it| if is_left_out(&it) { "'_" } else { it.text })
        .collect_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_lifetimes_of_the_whole_type_get_names() {
        for (written, spelled, declared) in [
            ("Vec< (&str , &'a [u8]), >", "Vec<(&'input str, &'a [u8])>", "'input, 'a"),
            ("(fn(&str) -> &str, &str)", "(fn(&str)->&str, &'input str)", "'input"),
            ("Box<dyn Fn(&'a u8) -> u8 + '_>", "Box<dyn Fn(&'a u8)->u8+'input>", "'input, 'a"),
            ("(for<'b> fn(&'b u8), &u8)", "(for<'b>fn(&'b u8), &'input u8)", "'input"),
            ("([fn(); 1 << 2 & 7], &u8)", "([fn(); 1<<2&7], &'input u8)", "'input"),
            ("extern \"C\" fn() /* &u8 */", "extern \"C\" fn()", "'input"),
        ] {
            let mut lifetimes = Lifetimes::default();
            assert_eq!(lifetimes.value_type(written), spelled);
            let all = Vec::from_iter(["'input"].into_iter().chain(lifetimes.others()));
            assert_eq!(all.join(", "), declared, "{written}");
        }
    }

    #[test]
    fn each_lifetime_that_a_parameter_leaves_out_gets_its_own_name() {
        let mut lifetimes = Lifetimes::default();
        let kind = lifetimes.parameter_type("&mut Env<'_, dyn Fn(&str) -> bool>");
        assert_eq!(kind, "&'yy0 mut Env<'yy1, dyn Fn(&str)->bool>");
        assert_eq!(reborrowed(&kind), "&'_ mut Env<'_, dyn Fn(&str)->bool>");
    }
}
