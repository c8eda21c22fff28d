//! Finds the actions that give a value to a symbol that has no `%type`, as `sum: NUMBER { 1 }` does.
//! rustc would blame each such action for not giving `()`, and would never mention `%type`.
//!
//! We know no types, so we go by the form of the expression that ends the action. A form that cannot
//! be `()` is an error. One that only looks like a value, such as `Leaf($1)`, might be a call of a
//! function with an odd name, and gets a warning. For a call such as `make($1)`, we look up the
//! function's result in the grammar's own code.

use lexgen::reading::actions::syntax::RustSyntax;
use shiftwork_common::code::{CodeKind, Language};
use shiftwork_common::{Collect, Diagnostic, Diagnostics, Location, Severity};

use super::BUILD_A_TREE;
use super::actions::Planner;
use super::types::Slot;
use super::words::ActionCode;
use crate::model::grammar::RuleId;
use crate::reading::spec::{Reference, ReferenceKind, Target};

const PRIMITIVES: &str = "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";
const STANDARD_TYPES: &str = "Box Option Result String Vec";
/// The methods of a token's text that give a value.
const TEXT_METHODS: &str =
    "into len parse to_owned to_string to_lowercase to_uppercase to_vec trim";

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|it| it == word)
}

/// Whether `word` is spelled as a type or a variant is.
fn is_capitalized(word: &str) -> bool {
    word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase)
}

impl Planner<'_, '_> {
    /// Reports each symbol that has no type although an action gives it a value.
    pub(super) fn check_untyped_values(&self, diagnostics: &mut Diagnostics) {
        let grammar = &self.spec.grammar;
        for symbol in grammar.nonterminals().filter(|&it| self.types.slot(it) == Slot::Nowhere) {
            let rules = self.spec.useful.rules_of(grammar, symbol);
            let mut found = rules.filter_map(|rule| self.check_value(rule)).collect_vec();
            // One message for a symbol is enough, since one declaration mends all of its rules.
            let worst = found.iter().position(|it| it.severity == Severity::Error).unwrap_or(0);
            diagnostics.extend((!found.is_empty()).then(|| found.swap_remove(worst)));
        }
    }

    fn check_value(&self, rule: RuleId) -> Option<Diagnostic> {
        let code = ActionCode::new(self.spec.rule(rule).action.as_ref()?);
        let is_result = |it: &(_, &Reference)| {
            (it.1.kind, it.1.target) == (ReferenceKind::Value, Target::Result)
        };
        let ending = Ending { planner: self, rule, start: code.ending_start(), code: &code };
        let severity = ending.severity().filter(|_| !code.references.iter().any(is_result))?;
        let (what, advice) = self.untyped(self.spec.grammar.left(rule));
        let place = code.place(ending.start, ending.end() - 1);
        let verb = if severity == Severity::Error { "is" } else { "seems to be" };
        let error =
            Diagnostic::error(place, format!("this {verb} a value for {what}, which has no type"));
        let advice = format!("{advice}; to drop the value, end it with `;`");
        Some(Diagnostic { severity, ..error.help_or_flag(advice, BUILD_A_TREE, "tree") })
    }
}

/// What follows the last semicolon of an action.
struct Ending<'e, 'a> {
    planner: &'e Planner<'a, 'e>,
    rule: RuleId,
    code: &'e ActionCode<'a>,
    /// The index of its first token.
    start: usize,
}

impl Ending<'_, '_> {
    fn syntax(&self) -> &RustSyntax<'_> {
        &self.code.syntax
    }

    /// The index of the action's closing brace.
    fn end(&self) -> usize {
        self.syntax().tokens().len() - 1
    }

    /// An error if it is surely a value, a warning if it looks like one, and otherwise nothing.
    fn severity(&self) -> Option<Severity> {
        if self.start == self.end() {
            None
        } else if self.is_arithmetic() || self.is_plain_value() {
            Some(Severity::Error)
        } else {
            self.constructor().or_else(|| self.call())
        }
    }

    /// The type of the reference at `index`. For a token's text it is `&str`, even in byte mode.
    fn type_at(&self, index: usize) -> Option<&str> {
        let Planner { spec, types, .. } = self.planner;
        let (_, reference) = self.code.references.iter().find(|it| it.0 == index)?;
        let symbol = self.planner.symbol(self.rule, reference.target)?;
        let is_generic = !spec.symbol(spec.grammar.left(self.rule)).bindings.is_empty();
        match types.slot(symbol) {
            _ if is_generic || reference.kind == ReferenceKind::Location => None,
            Slot::Text => Some("&str"),
            Slot::Stack(_) => Some(types.name(symbol)),
            Slot::Nowhere => None,
        }
    }

    /// Whether it has only literals, values of primitive types and operators, as `-($1 * 2)` has.
    fn is_arithmetic(&self) -> bool {
        let tokens = &self.syntax().tokens()[..self.end()];
        let is_operand = |index: usize| match tokens[index].kind {
            CodeKind::Number | CodeKind::Character | CodeKind::String => true,
            _ => {
                matches!(tokens[index].text, "true" | "false")
                    || self
                        .type_at(index)
                        .is_some_and(|it| it == "&str" || is_among(PRIMITIVES, it))
            }
        };
        let is_operator = |index: usize| is_among("+ - * / % ^ & ! < > ( )", tokens[index].text);
        let mut all = self.start..self.end();
        all.clone().any(is_operand) && all.all(|index| is_operand(index) || is_operator(index))
    }

    /// Whether it is `$1`, `$1.parse()?`, `vec![…]` or the like.
    fn is_plain_value(&self) -> bool {
        let (syntax, start) = (self.syntax(), self.start);
        let [first, second, third] = [0, 1, 2].map(|ahead| syntax.text(start + ahead));
        match self.type_at(start) {
            Some(kind) if start + 1 == self.end() => self.is_never_unit(
                kind.trim_start_matches("yy_rt::").split('<').next().unwrap_or(kind),
            ),
            Some("&str") if second == "." && is_among(TEXT_METHODS, third) => {
                let open = (start..self.end()).find(|&at| syntax.text(at) == "(");
                let after = open.map_or(start, |open| syntax.group_end(open));
                let is_unwrapped = matches!(syntax.text(after + 1), "unwrap" | "expect")
                    && syntax.group_end(after + 2) == self.end();
                after + usize::from(syntax.text(after) == "?") == self.end() || is_unwrapped
            }
            _ => {
                is_among("format matches vec", first)
                    && second == "!"
                    && syntax.group_end(start + 2) == self.end()
                    && !self.follows("!", first)
            }
        }
    }

    /// Judges a path with perhaps one group after it, such as `None`, `Expr::Sum(…)` or `Pair { … }`.
    fn constructor(&self) -> Option<Severity> {
        let (syntax, mut last) = (self.syntax(), self.start);
        while syntax.is_operator_at(last + 1, "::") {
            last += 3;
        }
        let (name, opener) = (syntax.text(last), syntax.text(last + 1));
        let owner = if last > self.start { syntax.text(last - 3) } else { "" };
        let is_whole = last + 1 == self.end()
            || matches!(opener, "(" | "{") && syntax.group_end(last + 1) == self.end();
        let is_made = is_among(STANDARD_TYPES, owner) && matches!(name, "new" | "from");
        if !is_whole || !is_made && !is_capitalized(name) || self.follows("fn", name) {
            return None;
        }
        let types = &self.planner.types.stacks;
        let is_type = types.iter().any(|it| it.0.split('<').next() == Some(owner));
        let is_sure = is_made
            || opener == "{"
            || is_type
            || is_among("Some None Ok Err", name)
            || self.is_enum_or_struct(owner)
            || self.follows("struct", name);
        Some(if is_sure { Severity::Error } else { Severity::Warning })
    }

    /// Judges `make(…)` or `make(…)?`, if the code around the rules declares `make`.
    fn call(&self) -> Option<Severity> {
        let (syntax, start) = (self.syntax(), self.start);
        let after = (syntax.text(start + 1) == "(").then(|| syntax.group_end(start + 1))?;
        let may_fail = syntax.text(after) == "?";
        if after + usize::from(may_fail) != self.end() || syntax.is_declared(start) {
            return None;
        }
        let name = syntax.text(start);
        let mut blocks = self.outer_code().filter(|block| block.text().contains(name));
        let result = blocks.find_map(|block| result_of(block.text(), name, may_fail))?;
        match result {
            "(" | "!" => None,
            _ if self.is_never_unit(result) => Some(Severity::Error),
            _ => Some(Severity::Warning),
        }
    }

    /// Whether a type that starts with `outermost` is sure not to be `()`, as an alias could be.
    fn is_never_unit(&self, outermost: &str) -> bool {
        is_among(STANDARD_TYPES, outermost)
            || is_among(PRIMITIVES, outermost)
            || outermost.starts_with(['&', '['])
            || self.is_enum_or_struct(outermost)
    }

    fn is_enum_or_struct(&self, name: &str) -> bool {
        self.follows("enum", name) || self.follows("struct", name)
    }

    /// Whether the action, or the code around the rules, has `name` right after `keyword`.
    fn follows(&self, keyword: &str, name: &str) -> bool {
        let blocks = self.outer_code().chain([self.code.block]);
        blocks.filter(|block| block.text().contains(keyword)).any(|block| {
            let tokens = Language::Rust.significant_tokens(block.text());
            tokens.windows(2).any(|pair| [pair[0].text, pair[1].text] == [keyword, name])
        })
    }

    /// The blocks of code around the rules.
    fn outer_code(&self) -> impl Iterator<Item = &Location> {
        let settings = &self.planner.spec.settings;
        settings.code.iter().map(|block| &block.code).chain(&settings.epilogues)
    }
}

/// The first token of the type that the free function `name` of `code` returns. If it `may_fail`,
/// that is the type inside its `Result`.
fn result_of<'c>(code: &'c str, name: &str, may_fail: bool) -> Option<&'c str> {
    let syntax = RustSyntax::new(Language::Rust.significant_tokens(code));
    // Stepping over each group leaves out methods and nested functions.
    let step = |&at: &usize| {
        let opens = matches!(syntax.text(at), "(" | "[" | "{");
        Some(if opens { syntax.group_end(at) } else { at + 1 })
    };
    let outside = std::iter::successors(Some(0), step).take_while(|&at| at < syntax.tokens().len());
    let signature = outside
        .skip_while(|&at| [syntax.text(at), syntax.text(at + 1)] != ["fn", name])
        .take_while(|&at| !matches!(syntax.text(at), "{" | "where"));
    let signature = signature.collect_vec();
    // A bound such as `F: Fn() -> u8` has an arrow too, but the parameters come after that.
    let parameters = signature.iter().rposition(|&at| {
        syntax.text(at) == "("
            && [name, ">"].contains(&syntax.text(at - 1))
            && syntax.text(at - 2) != "-"
    })?;
    let mut result = signature[parameters..].iter().map(|&at| syntax.text(at));
    result.find(|&it| it == ">")?;
    if may_fail {
        result.find(|&it| it == "<")?;
    }
    result.next()
}
