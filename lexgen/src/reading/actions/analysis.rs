//! Works out what each action does, and checks the tokens and start conditions that it names.

use shiftwork_common::code::{CodeKind, CodeToken, Language};
use shiftwork_common::literal::Literal;
use shiftwork_common::{
    Diagnostic, Diagnostics, Fix, Location, Placement, PushAll, Severity, closest,
};
use shiftwork_runtime::__private::{END, UNMATCHED};

use super::code::Code;
use super::expression::{Tokens, expression, is_branch_value, is_operator_at, text_at};
use super::outer::OuterNames;
use super::statement::{self, Returned, Statement};
use crate::model::action::{Action, ConditionId, Effect, Ending};
use crate::model::vocabulary::Vocabulary;
use crate::reading::spec::Spec;

/// Reads the actions of one spec.
pub(crate) struct Analysis<'a> {
    spec: &'a Spec,
    outer: &'a OuterNames,
    vocabulary: &'a mut Vocabulary,
    diagnostics: &'a mut Diagnostics,
    /// Whether the code around the actions is C, so that a header may declare any name.
    is_c: bool,
}

impl<'a> Analysis<'a> {
    /// An analysis that adds the tokens it meets to `vocabulary`, unless that is fixed.
    pub(crate) fn new(
        spec: &'a Spec,
        outer: &'a OuterNames,
        vocabulary: &'a mut Vocabulary,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        Self { spec, outer, vocabulary, diagnostics, is_c: spec.has_c_code() }
    }

    fn language(&self) -> Language {
        if self.is_c { Language::C } else { self.spec.language }
    }

    /// Reads the action of each rule. If it `may_give_up`, it stops at too many errors.
    pub(crate) fn actions(&mut self, may_give_up: bool) -> Option<Vec<Action>> {
        let mut actions = Vec::new();
        // Rules that are joined by `|` have one action, whose faults are reported once.
        for group in self.spec.rules.chunk_by(|one, next| one.action == next.action) {
            if may_give_up && self.diagnostics.has_too_many_errors() {
                return None;
            }
            actions.push_all(std::iter::repeat_n(self.action(&group[0].action), group.len()));
        }
        Some(actions)
    }

    /// The first word of the code between the rules that can change what is scanned.
    pub(crate) fn control_word_between_rules(&self) -> Option<Location> {
        self.spec.local_code.iter().find_map(|block| {
            let tokens = self.spec.language.significant_tokens(block.text());
            let word = Code::new(&tokens, self.language(), self.outer).control_word(&tokens)?;
            Some(block.part(word.range()))
        })
    }

    fn action(&mut self, place: &Location) -> Action {
        let tokens = self.spec.language.significant_tokens(place.text());
        let code = Code::new(&tokens, self.language(), self.outer);
        let statements = statement::statements(&tokens, self.language());
        let mut action = Action::default();
        for (index, &(form, text)) in statements.iter().enumerate() {
            // If the user has a function called `yymore`, a call of it is code like any other.
            let is_own = matches!(form, Statement::Bare(..))
                || code.flex_word(code.index_of(text[0])).is_some();
            let form = if is_own { form } else { Statement::Code };
            let ending = match form {
                Statement::Return(value) => self.ending(place, &code, value, &mut action),
                Statement::Bare(value, has_semicolon)
                    if index + 1 == statements.len() && self.is_token(value[0], has_semicolon) =>
                {
                    action.bare_ending = Some(value[0].range());
                    self.ending(place, &code, value, &mut action)
                }
                Statement::Terminate => Some(Ending::Token(END)),
                Statement::Unclosed => {
                    action.effects.push(Effect::Unclosed);
                    Some(Ending::Skip)
                }
                _ => None,
            };
            if let Some(ending) = ending {
                action.ending = ending;
                self.warn_of_unreachable(place, &statements[index + 1..], &action);
                break;
            }
            match self.effect(place, form) {
                Some(effect) => action.effects.push(effect),
                None => {
                    action.code = Some(place.clone());
                    let word = || code.control_word(text).map(|word| place.part(word.range()));
                    action.control_word = action.control_word.or_else(word);
                }
            }
        }
        self.survey(place, &code, &mut action);
        action
    }

    /// A plain action is written from its meaning, so no compiler ever sees what follows its end.
    fn warn_of_unreachable(
        &mut self,
        place: &Location,
        rest: &[(Statement<'_, '_>, Tokens<'_, '_>)],
        action: &Action,
    ) {
        // `return A; break;` is a habit from C, and loses nothing.
        let first = rest.iter().map(|statement| statement.1).find(|text| text[0].text != "break");
        if let Some(text) = first.filter(|_| action.code.is_none() && !self.is_c) {
            let place = place.part(text[0].start..text[text.len() - 1].end());
            let warning =
                Diagnostic::warning(place, "this code never runs: the action ends before it");
            self.diagnostics.push(warning.help("move it up, or remove it"));
        }
    }

    /// Whether a statement that is one word or literal stands for a token. In C, `NAME;` is more
    /// likely a macro.
    fn is_token(&self, word: CodeToken<'_>, has_semicolon: bool) -> bool {
        let is_macro = self.outer.is_control_macro(word.text, "") || self.is_c && has_semicolon;
        word.kind != CodeKind::Word || self.vocabulary.named(word.text).is_some() || !is_macro
    }

    fn effect(&mut self, place: &Location, written: Statement<'_, '_>) -> Option<Effect> {
        match written {
            Statement::Begin(name) => self.condition(place, name).map(Effect::Begin),
            Statement::Push(name) => self.condition(place, name).map(|condition| {
                match self.spec.conditions[condition.index()].description {
                    Some(_) => Effect::Open(condition),
                    None => Effect::Push(condition),
                }
            }),
            Statement::Pop if self.spec.has_delimiters() => Some(Effect::Close),
            Statement::Pop => Some(Effect::Pop),
            Statement::Defer(name) => self.condition(place, name).map(Effect::Defer),
            Statement::PushDeferred => Some(Effect::OpenDeferred),
            Statement::Less(length) => Some(Effect::Less(length)),
            Statement::More => Some(Effect::More),
            _ => None,
        }
    }

    fn condition(&mut self, place: &Location, name: CodeToken<'_>) -> Option<ConditionId> {
        let condition = self.spec.condition(if name.text == "0" { "INITIAL" } else { name.text });
        if condition.is_none() && self.is_unexplained(name.text) && !name.text.starts_with("YY") {
            let mut error = self.spec.undeclared_condition(place.part(name.start..name.end()));
            // A C header may define it, and flex would not object.
            error.severity = if self.is_c { Severity::Warning } else { Severity::Error };
            self.diagnostics.push(error);
        }
        condition
    }

    /// Whether `name` looks like a constant that no code in the spec defines.
    fn is_unexplained(&self, name: &str) -> bool {
        name.starts_with(char::is_uppercase) && !self.outer.mentions(name)
    }

    /// What `return value` does, if that can be told.
    fn ending(
        &mut self,
        place: &Location,
        code: &Code<'_, '_>,
        value: Tokens<'_, '_>,
        action: &mut Action,
    ) -> Option<Ending> {
        let returned = statement::returned(value);
        let token = match returned {
            Returned::FirstByte => return Some(Ending::FirstByte),
            Returned::End => END,
            Returned::Literal(literal) => self.literal(place, literal)?,
            Returned::Name(name) if code.holds_kind(code.index_of(name)) => return None,
            Returned::Name(name) => self.name(place, name, action.code.is_none())?,
            Returned::Call(name) => {
                action.code = Some(place.clone());
                let has_type =
                    self.vocabulary.named(name.text).is_some_and(|it| self.vocabulary.has_type(it));
                if code.is_declared(code.index_of(name)) && !has_type {
                    return None;
                }
                self.constructor(name.text)?
            }
            Returned::Error(_) | Returned::Other => return None,
        };
        action.named_tokens.push(token);
        Some(Ending::Token(token))
    }

    /// The token in `return NAME(value)`, or in C++ `return make_NAME(value)`.
    fn constructor(&mut self, written: &str) -> Option<u32> {
        let name = written.strip_prefix("make_").unwrap_or(written);
        let is_token = !name.contains(char::is_lowercase)
            && self.is_unexplained(name)
            && (!self.is_c || name != written);
        self.vocabulary
            .named(name)
            .or_else(|| self.vocabulary.claim_name(is_token.then_some(name)?))
    }

    fn literal(&mut self, place: &Location, written: CodeToken<'_>) -> Option<u32> {
        let location = place.part(written.start..written.end());
        let literal = match Literal::parse(written.text) {
            Ok(literal) if literal == Literal::character(0) => return Some(END),
            Ok(literal) => literal,
            Err(_) if self.is_c => return None,
            Err(message) => {
                return self.diagnostics.report(Err(Diagnostic::error(location, message)));
            }
        };
        Some(self.vocabulary.claim_literal(&literal).unwrap_or_else(|| {
            let warning = Diagnostic::warning(
                location,
                format!("the scanner returns {literal}, which the grammar does not have"),
            );
            self.diagnostics.push(warning.note("it is a syntax error wherever it stands"));
            UNMATCHED
        }))
    }

    /// The token in `return name`. Where code comes first, a name in lower case is its variable.
    fn name(&mut self, place: &Location, written: CodeToken<'_>, is_plain: bool) -> Option<u32> {
        let name = written.text;
        let is_built_in = matches!(name, "EOF" | "YYerror" | "YYUNDEF");
        if let Some(token) = self.vocabulary.named(name) {
            return Some(token);
        } else if is_built_in && (self.is_c || self.vocabulary.is_fixed()) {
            return Some(if name == "EOF" { END } else { UNMATCHED });
        } else if self.outer.is_control_macro(name, "")
            || !is_plain && !name.starts_with(char::is_uppercase)
        {
            return None;
        } else if let Some(token) = self.vocabulary.claim_name(name) {
            return Some(token);
        }
        let known =
            || self.vocabulary.terminals().filter_map(|(_, terminal)| terminal.name.as_deref());
        let bare = self.vocabulary.without_prefix(name);
        let is_typo = closest(bare, known()).is_some();
        if is_typo || !self.outer.mentions(name) {
            let message =
                format!("the scanner returns `{name}`, which is not a token of the grammar");
            let location = place.part(written.end() - bare.len()..written.end());
            let mut error = Diagnostic::error(location, message)
                .suggest(bare, known(), format!("declare it there with `%token {bare}`"))
                .fix(Fix::declare(format!("%token {bare}"), Placement::Grammar));
            error.severity =
                if self.is_c && !is_typo { Severity::Warning } else { Severity::Error };
            self.diagnostics.push(error);
        }
        None
    }

    /// Notes a `return` that works its token out, as `return if long { LONG } else { SHORT }` does.
    fn computed(&mut self, code: &Code<'_, '_>, value: Tokens<'_, '_>, action: &mut Action) {
        let Some(&first) = value.first() else { return };
        action.returns_unnamed |=
            first.text != "Err" && !matches!(statement::returned(value), Returned::Error(_));
        let start = code.index_of(first);
        for index in (start + 1..start + value.len()).filter(|_| !self.is_c) {
            let name = code.tokens[index].text;
            let is_token = self.is_unexplained(name) && !name.contains(char::is_lowercase);
            if is_token
                && code.is_free(index)
                && !code.is_local(index)
                && is_branch_value(code.tokens, index)
            {
                action.named_tokens.push_all(self.vocabulary.claim_name(name));
            }
        }
    }

    /// Notes what the action returns and calls at any depth.
    fn survey(&mut self, place: &Location, code: &Code<'_, '_>, action: &mut Action) {
        action.returns_first_byte = action.ending == Ending::FirstByte;
        let tokens = code.tokens;
        for (index, token) in tokens.iter().enumerate() {
            action.returns_unnamed |= code.is_control_macro(index);
            action.named_tokens.push_all(self.vocabulary.named(token.text));
            if let Some(name) = variant_of_kind(tokens, index).filter(|_| !self.is_c) {
                action.named_tokens.push_all(self.vocabulary.claim_name(name));
            }
            match code.flex_word(index) {
                Some("yymore") => action.calls_yymore = true,
                Some("REJECT") => action.rejects = true,
                Some("return") if action.code.is_some() => {
                    let value = expression(&tokens[index + 1..]);
                    let mut nested = Action { code: action.code.clone(), ..Action::default() };
                    match self.ending(place, code, value, &mut nested) {
                        Some(ending) => action.returns_first_byte |= ending == Ending::FirstByte,
                        None => self.computed(code, value, action),
                    }
                    action.named_tokens.append(&mut nested.named_tokens);
                }
                _ => {}
            }
        }
    }
}

/// The `NAME` of a `Kind::NAME` at `index`, unless it is a function, as in `Kind::name`.
fn variant_of_kind<'a>(tokens: Tokens<'_, 'a>, index: usize) -> Option<&'a str> {
    let is_path = tokens[index].text == "Kind" && is_operator_at(tokens, index + 1, "::");
    let name = tokens.get(index + 3).filter(|name| is_path && name.kind == CodeKind::Word)?.text;
    let is_call = text_at(tokens, index + 4) == "(" && name.starts_with(char::is_lowercase);
    (!is_call && name != "name").then_some(name)
}
