//! Translates the words of an action that mean something to the parser: yacc's `yyerrok` and its
//! kin, flex's `BEGIN` and its kin, and `return`.
//!
//! A word counts only where it stands alone in code. It is the user's own in a comment or a string,
//! as the name of a field or a method, in a path, and where the user has declared it.

use lexgen::automata::scanner::Scanner;
use lexgen::output::rust::conditions_in;
use lexgen::reading::actions::syntax::RustSyntax;
use shiftwork_common::code::{CodeKind, CodeToken, Language};
use shiftwork_common::rust::Rewrite;
use shiftwork_common::{Collect, Diagnostic, Diagnostics, Location, PushAll};

use super::outer::OuterNames;
use super::parameters::{Parameter, plain_name};
use crate::reading::spec::{Action, Reference};

/// The words of yacc that Rust actions have, and what they become.
const WORDS: [(&str, &str); 4] = [
    ("yyerrok", "yy_control.error_ok = true"),
    ("yyclearin", "yy_control.clear_lookahead = true"),
    ("YYERROR", "return yy_rt::Err(yy_control.raise())"),
    ("YYABORT", "return yy_rt::Err(\"the parse was aborted\".into())"),
];

/// What `YYABORT` becomes where the error of an action would not end the parse.
const ABORT: &str = "return yy_rt::Err(yy_control.abort())";

/// Those that they lack, and what to do without them.
const UNSUPPORTED: [(&str, &str); 4] = [
    ("YYACCEPT", "let the grammar end here, or end the parse with `?`"),
    ("YYBACKUP", "use `%reclassify`"),
    ("YYRECOVERING", "keep a flag in a `%parse-param`"),
    ("yychar", "use `%reclassify`"),
];

/// The words for start conditions, which lexgen translates.
const CONDITION_WORDS: [&str; 6] =
    ["BEGIN", "yy_push_state", "yy_pop_state", "yy_top_state", "YY_START", "YYSTATE"];

/// An action as tokens. Each reference, such as `$1` or `@[a-b]`, is one word.
pub(super) struct ActionCode<'a> {
    pub(super) block: &'a Location,
    pub(super) syntax: RustSyntax<'a>,
    /// The references, each with the index of its token.
    pub(super) references: Vec<(usize, &'a Reference)>,
}

impl<'a> ActionCode<'a> {
    pub(super) fn new(action: &'a Action) -> Self {
        let (text, mut waiting) = (action.code.text(), action.references.iter().peekable());
        let (mut tokens, mut references, mut at) = (Vec::new(), Vec::new(), 0);
        while let Some(mut token) = Language::Rust.tokens(text, at).next() {
            while waiting.next_if(|reference| reference.range.start < at).is_some() {}
            if let Some(reference) = waiting.next_if(|reference| reference.range.start == at) {
                token = CodeToken {
                    kind: CodeKind::Word,
                    text: &text[reference.range.clone()],
                    start: at,
                };
                references.push((tokens.len(), reference));
            }
            tokens.push_all(token.is_significant().then_some(token));
            at = token.end();
        }
        Self { block: &action.code, syntax: RustSyntax::new(tokens), references }
    }

    /// Where the tokens from `first` to `last` stand.
    pub(super) fn place(&self, first: usize, last: usize) -> Location {
        let tokens = self.syntax.tokens();
        self.block.part(tokens[first].start..tokens[last].end())
    }
}

/// The parameters that some code reads, also from a format string such as `"{name:?}"`.
pub(super) fn mentioned(parameters: &[Parameter], syntax: &RustSyntax<'_>) -> Vec<Parameter> {
    let is_mentioned = |parameter: &&Parameter| {
        let name = plain_name(&parameter.name);
        syntax.tokens().iter().enumerate().any(|(index, token)| match token.kind {
            CodeKind::Word => plain_name(token.text) == name && !is_member(syntax, index),
            CodeKind::String => is_formatted(token.text, name),
            _ => false,
        })
    };
    parameters.iter().filter(is_mentioned).cloned().collect_vec()
}

/// Whether the word at `index` follows the dot of a field or a method.
fn is_member(syntax: &RustSyntax<'_>, index: usize) -> bool {
    syntax.text(index.wrapping_sub(1)) == "." && !syntax.is_operator_at(index.wrapping_sub(2), "..")
}

/// Whether `string`, if it is a format string, reads `name`: as `{name}`, `{name:?}` or `{:name$}`.
/// We cannot know which macros format their strings, but a parameter too many changes no result.
fn is_formatted(string: &str, name: &str) -> bool {
    string.match_indices(name).any(|(at, _)| {
        let after = &string[at + name.len()..];
        string[..at].ends_with('{') && after.trim_start().starts_with(['}', ':'])
            || after.starts_with('$')
    })
}

/// What the words of an action need of the parser.
#[derive(Default)]
pub(super) struct Needs {
    /// Whether the action needs the runtime's `Control`.
    pub(super) control: bool,
    /// Whether it calls `yyerror`.
    pub(super) reports: bool,
    /// Whether it sets the start condition.
    pub(super) steers_scanner: bool,
    /// Whether it has a `return Err(…)` whose error may need converting.
    pub(super) converts_errors: bool,
}

/// What the meaning of a word depends on, outside its action.
pub(super) struct Surroundings<'b> {
    pub(super) scanner: &'b Scanner,
    pub(super) names: &'b OuterNames<'b>,
    pub(super) parameters: &'b [Parameter],
    /// Whether the grammar has placeholders, so that an ordinary error does not end `recover`.
    pub(super) goes_on: bool,
}

impl Surroundings<'_> {
    /// Translates the words of `code`. `result` is what a bare `return` gives, if it has a value.
    pub(super) fn translate(
        &self,
        code: &ActionCode<'_>,
        result: Option<&str>,
        rewrite: &mut Rewrite<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Needs {
        let (syntax, mut needs) = (&code.syntax, Needs::default());
        let mut for_lexgen = syntax.tokens().to_vec();
        for (index, token) in syntax.tokens().iter().enumerate() {
            let find = |table: &[(&str, &'static str)]| {
                let entry = table.iter().find(|entry| entry.0 == token.text);
                entry.filter(|_| self.is_ours(syntax, index)).map(|entry| entry.1)
            };
            if token.text == "yyerror" && syntax.text(index + 1) == "(" {
                if self.is_ours(syntax, index) {
                    diagnostics.report(translate_yyerror(code, index, rewrite));
                    (needs.control, needs.reports) = (true, true);
                }
            } else if let Some(replacement) = find(&WORDS) {
                let aborts = token.text == "YYABORT" && self.goes_on;
                let replacement = if aborts { ABORT } else { replacement };
                rewrite.replace(token.range(), replacement);
                needs.control = true;
            } else if let Some(advice) = find(&UNSUPPORTED) {
                let message = format!("Rust actions do not have `{}`", token.text);
                diagnostics.push(Diagnostic::error(code.place(index, index), message).help(advice));
            } else if CONDITION_WORDS.contains(&token.text) {
                match self.is_ours(syntax, index) {
                    true => needs.control |= token.text != "BEGIN",
                    false => for_lexgen[index].text = "_",
                }
            } else if token.text == "return" && syntax.is_free(index) && syntax.is_outermost(index)
            {
                let converts = diagnostics.report(translate_return(code, index, result, rewrite));
                needs.converts_errors |= converts == Some(true);
            }
        }
        needs.steers_scanner =
            conditions_in(self.scanner, &for_lexgen, "yy_control.conditions", rewrite);
        needs.control |= needs.steers_scanner;
        needs
    }

    /// Whether the word at `index`, which is spelled as one of yacc's or flex's, has that meaning.
    fn is_ours(&self, syntax: &RustSyntax<'_>, index: usize) -> bool {
        let word = syntax.text(index);
        let is_declared = syntax.is_declared(index)
            || self.names.declares(word)
            || self.parameters.iter().any(|parameter| parameter.name == word);
        // Even then, `YYERROR;` and `BEGIN(STRING)` would make no sense as the user's own.
        let is_statement = matches!(syntax.text(index.wrapping_sub(1)), "{" | "}" | ";")
            && syntax.text(index + 1) == ";";
        let operand = syntax.text(index + 1 + usize::from(syntax.text(index + 1) == "("));
        let names_condition = word == "BEGIN" && self.scanner.spec.condition(operand).is_some();
        syntax.is_free(index) && (!is_declared || is_statement || names_condition)
    }
}

/// Translates the call of `yyerror` at `index`.
fn translate_yyerror(
    code: &ActionCode<'_>,
    index: usize,
    rewrite: &mut Rewrite<'_>,
) -> Result<(), Diagnostic> {
    let (syntax, tokens) = (&code.syntax, code.syntax.tokens());
    let place = code.place(index, index);
    let (end, close) = (syntax.expression_end(index + 2), syntax.group_end(index + 1) - 1);
    if end == index + 2 || end + 1 < close {
        return Err(Diagnostic::error(place, "`yyerror` takes one argument")
            .help("to format a message, write `yyerror(format!(…))`; to place it, `@1.error(…)`"));
    }
    rewrite.replace(tokens[index].range(), "yy_control.report");
    rewrite.replace(tokens[index + 1].range(), "(yy_whole, ");
    Ok(())
}

/// Translates the `return` at `index`, and says whether it now converts an error.
///
/// An action's function returns a `Result`. A bare `return` gives the rule its `result`, and the
/// error of `return Err(error)` is converted as `?` would convert it.
fn translate_return(
    code: &ActionCode<'_>,
    index: usize,
    result: Option<&str>,
    rewrite: &mut Rewrite<'_>,
) -> Result<bool, Diagnostic> {
    let (syntax, tokens) = (&code.syntax, code.syntax.tokens());
    let end = syntax.expression_end(index + 1);
    if end == index + 1 {
        let Some(result) = result else {
            let message = "this `return` gives the rule no value";
            return Err(Diagnostic::error(code.place(index, index), message)
                .help("write `return Ok(value)`, or assign to `$$` first"));
        };
        rewrite.replace(tokens[index].range(), format!("return yy_rt::Ok({result})"));
        return Ok(false);
    }
    let is_in_path = |&at: &usize| tokens[at].kind == CodeKind::Word || tokens[at].text == ":";
    let open = index + 1 + (index + 1..end).take_while(is_in_path).count();
    let callee = &tokens[index + 1..open];
    let is_err = match callee {
        [name] => name.text == "Err",
        [.., parent, _, _, name] => [parent.text, name.text] == ["Result", "Err"],
        _ => false,
    };
    // Branches that each make a `Box` of another type agree only if they are left as they are.
    let has_boxed_branches = matches!(syntax.text(open + 1), "if" | "match" | "{")
        && tokens[open..end].iter().any(|token| token.text == "Box");
    if !is_err || syntax.text(open) != "(" || syntax.group_end(open) != end || has_boxed_branches {
        return Ok(false);
    }
    rewrite.replace(tokens[open].range(), "(yy_rt::returned_error(");
    rewrite.replace(tokens[end - 1].range(), ").yy_failure())");
    Ok(true)
}
