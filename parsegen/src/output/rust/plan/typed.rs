//! Plans the module of a grammar whose actions run.
//!
//! At the centre of that module is the struct `YyActions`. It has a stack of values for each type,
//! and a field for each `%parse-param`. The runtime's driver and scanner loop call its methods.

use lexgen::Style;
use lexgen::automata::scanner::Scanner;
use lexgen::model::action::{Action, Effect};
use lexgen::output::rust::{Host, Parts};
use lexgen::reading::actions::syntax::RustSyntax;
use shiftwork_common::code::Language;
use shiftwork_common::rust::{self, Variant};
use shiftwork_common::{Collect, Diagnostic, Diagnostics, Location, PushAll, SortedMap};
use shiftwork_runtime::__private::FIRST_TOKEN;

use super::actions::{Function, Planner, Semantics};
use super::compiled::code::Compiled;
use super::engine::Engine;
use super::generics::Generics;
use super::glr::GlrCode;
use super::lifetimes::{Lifetimes, reborrowed};
use super::outer::{self, OuterCode};
use super::parameters::{self, Parameter};
use super::placeholders::{self, StandIns};
use super::reclassify::Classifier;
use super::reductions::Reduction;
use super::types::Types;
use super::words::{Surroundings, mentioned};
use super::{Body, Common, Options, checks, compiled, partial, reading, tree};
use crate::model::grammar::RuleId;
use crate::model::numbering::Numbering;
use crate::reading::spec::Spec;
use crate::tables::Layout;

/// What is particular to a module whose actions run.
pub struct Typed<'a> {
    pub state: State,
    /// Each stack that is in use, with the numbers of the symbols whose values are on it. An
    /// inlined symbol has a type, but its value is never on a stack.
    pub stacks: SortedMap<usize, Vec<u32>>,
    /// What reducing each rule does, by the rule's index after inlining.
    pub reductions: Vec<Reduction>,
    /// The indices of the rules that also need a [`partial`] reduction.
    pub partial_rules: Vec<usize>,
    pub functions: Vec<Function<'a>>,
    pub classifiers: Vec<Classifier<'a>>,
    pub glr: GlrCode<'a>,
    pub stand_ins: StandIns<'a>,
    /// In a grammar with placeholders, `recover` goes on after an action fails. This then has the
    /// token that each scanner action gives in that case.
    pub tokens_of_failures: Option<Vec<Option<u32>>>,
    /// Whether the scanner's actions use parameters. If so, there is no `Scanner` apart from the
    /// parser.
    pub shares_state: bool,
    /// Whether the module has `parse_reader`.
    pub reads: bool,
    /// Whether a grammar action sets the start condition.
    pub steers_scanner: bool,
    /// Whether no code can tell when a token is scanned, so that the driver may scan it early.
    pub reads_ahead: bool,
    /// If the module builds a tree too: the first symbol that has no node in it.
    pub hidden: Option<u32>,
    /// The rules whose actions may change the tokens that follow.
    pub noticed: Vec<u32>,
    /// The states as code, unless the parser keeps to its tables.
    pub compiled: Option<Compiled>,
    pub outer_code: OuterCode<'a>,
}

/// The types of what `YyActions` holds.
pub struct State {
    pub generics: Generics,
    pub types: Types,
    pub parameters: Vec<Parameter>,
    /// The tokens that have types. A token's value waits in a queue from when it is scanned until
    /// it is shifted, because reductions in between use the stacks.
    pub typed_tokens: Vec<TypedToken>,
}

/// A variant of the enum `TokenValue`.
pub struct TypedToken {
    pub number: u32,
    pub variant: String,
    pub stack: usize,
}

impl State {
    /// The generic parameters of `TokenValue`, and whether its variants use all of them.
    pub fn token_generics(&self) -> (Generics, bool) {
        let kinds = self.typed_tokens.iter().map(|token| self.types.stacks[token.stack].0.as_str());
        let kinds = kinds.collect_vec().join(", ");
        let needed = self.generics.needed_for(&kinds);
        let uses_all = needed.count() == self.generics.named_in(&kinds).count();
        (needed, uses_all)
    }

    /// The type that holds the value of any token.
    pub fn token_value(&self) -> String {
        if self.typed_tokens.is_empty() {
            "::core::convert::Infallible".into()
        } else {
            format!("TokenValue<{}>", self.token_generics().0.arguments()).replace("<>", "")
        }
    }

    /// Whether the scanner needs what only a parse has: a parameter, or a generic parameter.
    fn is_shared_with(&self, scanner: &Scanner) -> bool {
        let is_foreign = |code: &str| {
            let named = self.generics.named_in(code);
            named.count() > usize::from(named.has("'input"))
        };
        let needs_parse = |code: &Location| {
            let syntax = RustSyntax::new(Language::Rust.significant_tokens(code.text()));
            !mentioned(&self.parameters, &syntax).is_empty() || is_foreign(code.text())
        };
        let extra = scanner.spec.options.setting("extra-type");
        scanner.actions().filter_map(|action| action.code.as_ref()).any(needs_parse)
            || extra.is_some_and(|kind| is_foreign(kind.text()))
            || is_foreign(&self.token_value())
    }

    /// Has lexgen generate the scanner, and tells it what the scanner's actions can reach.
    fn scanner_parts(
        &self,
        scanner: &Scanner,
        kinds: &[String],
        style: Style,
        diagnostics: &mut Diagnostics,
    ) -> Option<Parts> {
        let (token_value, generics) = (self.token_value(), self.generics.declarations());
        let turbofish = self.generics.turbofish();
        let (mut host, mut passed) = (Host::alone(kinds), Vec::new());
        if self.is_shared_with(scanner) {
            let pass = |Parameter { name, kind, location }: &Parameter| {
                let place = rust::inline_place(location);
                [name.clone(), reborrowed(kind) + &place, format!("self.{name}{place}")]
            };
            passed.push_all(self.parameters.iter().map(pass));
            (host.generics, host.turbofish, host.owner) = (&generics, &turbofish, "&mut self.");
        }
        if !self.typed_tokens.is_empty() {
            let queue = format!("&mut yy_rt::VecDeque<{token_value}>");
            passed.push(["yy_held".into(), queue, format!("{}yy_held", host.owner)]);
            host.token_value = Some(&token_value);
        }
        host.parameters = &passed;
        lexgen::output::rust::parts(scanner, style, &host, diagnostics)
    }
}

pub(super) fn plan<'a>(
    parser: Engine<'a>,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Option<(Common<'a>, Body<'a>)> {
    let (spec, numbering) = (parser.spec(), parser.numbering());
    let written = spec.written();
    diagnostics.report(checks::require_rust(spec))?;
    checks::warn_of_unused_code(written, diagnostics);
    let mut lifetimes = Lifetimes::default();
    let generics = Generics::read(&spec.settings.generics, &mut lifetimes, diagnostics)?;
    let mut types = Types::new(written, &mut lifetimes);
    let parameters = parameters::parameters(spec, &mut lifetimes, diagnostics)?;
    let mut scanner = scanner(parser, &mut types, diagnostics)?;
    let (outer_code, mut names) = outer::plan(&spec.settings);
    names.share_yyerror(&mut scanner);

    let variants = if options.tree { tree::variants } else { token_variants }(spec, numbering);
    let kinds = rust::identifiers(&variants);
    let typed_token = |(number, symbol)| {
        let stack = types.stack(symbol)?;
        Some(TypedToken { number, variant: kinds[number as usize].clone(), stack })
    };
    let typed_tokens = numbering.own_tokens().filter_map(typed_token).collect_vec();
    let generics = generics.with_lifetimes(&lifetimes);
    let mut state = State { generics, types, parameters, typed_tokens };
    let parts = state.scanner_parts(&scanner, &kinds, options.style, diagnostics)?;
    state.types.add_helpers(written, parts.input, diagnostics);

    let State { types, parameters, .. } = &state;
    let goes_on = parser.recovers() && !spec.settings.placeholders.is_empty();
    let stand_ins = match parser.recovers() {
        true => StandIns::new(written, numbering, (types, parameters), &scanner, diagnostics),
        false => StandIns::default(),
    };
    let surroundings = Surroundings { scanner: &scanner, names: &names, parameters, goes_on };
    let planner =
        Planner { spec: written, surroundings, types, stand_ins: &stand_ins, input: parts.input };
    let semantics: Vec<Semantics<'a>> =
        written.grammar.rules().map(|rule| planner.semantics(rule, diagnostics)).collect_vec();
    planner.check_untyped_values(diagnostics);
    let classifier = |directive| planner.classifier(directive, numbering, &kinds, diagnostics);
    let classifiers = written.reclassifications.iter().map(classifier).collect_vec();
    let (stacks, reader) = (stacks_in_use(numbering, types), reading::request(spec, diagnostics));
    if let Some(request) = reader {
        let message = "a tree borrows its input, so it cannot be parsed from a reader";
        let refusal = || Diagnostic::error(request.clone(), message).help("remove this line");
        diagnostics.extend(options.tree.then(refusal));
        diagnostics.extend((!parser.recovers()).then(|| reading::needs_lr(request)));
        reading::refuse_borrowing(
            request,
            (types, &stacks),
            parameters,
            (&scanner, &parts),
            diagnostics,
        );
    }
    let glr = planner.glr_code(spec, diagnostics);
    if let Some(merge) = glr.merges.first().filter(|_| options.tree) {
        let message = "a tree has one reading, so it cannot be built while `%merge` joins several";
        let error = Diagnostic::error(merge.function.clone(), message);
        diagnostics
            .push(error.help("choose a reading with `%dprec`, or build the tree without actions"));
    }
    diagnostics.unless_errors(())?;
    let reduction = |rule| planner.reduction(spec, numbering, rule, &semantics);
    let reductions: Vec<Reduction> = spec.grammar.rules().map(reduction).collect_vec();
    // The runtime must see the reduction of `a: b` if only `a` has a placeholder.
    let has_placeholder = |&symbol: &_| stand_ins.call(symbol).is_some();
    let is_idle = |rule: RuleId| {
        reductions[rule.index()].is_idle()
            && (!has_placeholder(&spec.grammar.left(rule))
                || spec.grammar.right(rule).iter().all(has_placeholder))
    };
    let is_unseen =
        |rule| is_idle(rule) && numbering.of(spec.grammar.left(rule)) >= numbering.hidden;
    let layout = if options.tree { Layout::Tuned(&is_unseen) } else { Layout::Chained(&is_idle) };
    let tables = parser.tables(&scanner, layout);

    let starts: Vec<u32> =
        spec.grammar.starts().iter().map(|it| numbering.of(it.symbol)).collect_vec();
    let is_partial = |&rule: &usize| {
        let reduction = &reductions[rule];
        parser.recovers()
            && partial::is_needed(reduction, starts.contains(&reduction.left), goes_on)
    };
    let partial_rules = (0..reductions.len()).filter(is_partial).collect_vec();

    let function = |semantics| match semantics {
        Semantics::Call(function) => Some(function),
        Semantics::Keep(_) | Semantics::Build(_) => None,
    };
    let functions: Vec<Function<'a>> = semantics.into_iter().filter_map(function).collect_vec();
    let steers_scanner = functions.iter().any(|function| function.steers_scanner);
    // Where there are `error` rules, `yyclearin` must find no token that yacc would not have.
    let reads_ahead = scanner.actions().all(is_unobservable)
        && !(steers_scanner || !classifiers.is_empty() || tables.has_error_rules)
        // A typed token that is scanned early may be scanned twice, and a tree would record that.
        && (!options.tree || state.typed_tokens.is_empty());
    let noticed = super::noticed::rules(&reductions, &functions, &scanner, &state.parameters);
    diagnostics.extend(tables.hints.warnings.iter().cloned());
    // A tree and a reader's kept texts need the driver to tell them of every step.
    let is_plain = !options.tree && reader.is_none();
    let compiled = match parser {
        Engine::Lr(parser) if is_plain && options.style != Style::Table => {
            let facts = compiled::Facts::new(parser, &reductions, &state.types, (&scanner, &parts));
            compiled::plan(&tables, &facts)
        }
        _ => None,
    };
    let typed = Typed {
        compiled,
        stacks,
        reads: reader.is_some(),
        noticed,
        shares_state: state.is_shared_with(&scanner),
        state,
        reductions,
        partial_rules,
        functions,
        classifiers,
        glr,
        stand_ins,
        tokens_of_failures: goes_on.then(|| placeholders::tokens_of_failures(&scanner)),
        steers_scanner,
        reads_ahead,
        hidden: options.tree.then_some(numbering.hidden),
        outer_code,
    };
    Some((Common { scanner: parts, tables, variants }, Body::Typed(Box::new(typed))))
}

/// Builds the scanner. A token of type `&str` has its text for a value and needs no stack, unless
/// the scanner gives it another value, as in `return STRING(&yytext[1..]);`.
fn scanner(
    parser: Engine<'_>,
    types: &mut Types,
    diagnostics: &mut Diagnostics,
) -> Option<Scanner> {
    let scanner = parser.scanner(&|symbol| types.stack(symbol).is_some(), diagnostics)?;
    if types.declared_as_text.is_empty() {
        return Some(scanner);
    }
    let given = names_returned_with_values(&scanner);
    let (valued, plain): (Vec<_>, Vec<_>) =
        types.declared_as_text.drain(..).partition(|(symbol, ..)| {
            parser
                .spec()
                .symbol(*symbol)
                .identifier
                .as_deref()
                .is_some_and(|name| given.contains(&name))
        });
    let text = if scanner.bytes { "&'input [u8]" } else { "&'input str" };
    if let Some((_, _, tag)) = plain.iter().find(|(_, kind, _)| kind != text) {
        let message = format!("this type is ignored; a token's text is a `{text}` here");
        diagnostics.push(Diagnostic::warning(tag.clone(), message).help("remove the type"));
    }
    if valued.is_empty() {
        return Some(scanner);
    }
    for (symbol, kind, location) in valued {
        types.assign(symbol, kind, &location);
    }
    // Its warnings have been given above.
    let mut again = Diagnostics::default();
    let scanner = parser.scanner(&|symbol| types.stack(symbol).is_some(), &mut again);
    if scanner.is_none() {
        diagnostics.append(again);
    }
    scanner
}

/// Each `NAME` that is called as `NAME(…)` within a `return` of a scanner action.
fn names_returned_with_values(scanner: &Scanner) -> Vec<&str> {
    let mut names = Vec::new();
    for code in scanner.actions().filter_map(|action| action.code.as_ref()) {
        let syntax = RustSyntax::new(Language::Rust.significant_tokens(code.text()));
        let is_return = |&at: &usize| syntax.text(at) == "return" && syntax.is_outermost(at);
        let is_called = |&at: &usize| syntax.is_free(at) && syntax.text(at + 1) == "(";
        let returns = (0..syntax.tokens().len()).filter(is_return);
        let operands = returns.flat_map(|at| at + 1..syntax.expression_end(at + 1));
        names.push_all(operands.filter(is_called).map(|at| syntax.text(at)));
    }
    names
}

/// What each token's number stands for in `Kind`. The built-in tokens have names but no variants.
fn token_variants<'a>(spec: &'a Spec, numbering: &Numbering) -> Vec<Variant<'a>> {
    let mut variants = spec.variants(numbering);
    variants.truncate(numbering.tokens as usize);
    for variant in &mut variants[..FIRST_TOKEN as usize] {
        if let Variant::BuiltIn(_, name) = *variant {
            *variant = Variant::Absent(name);
        }
    }
    variants
}

/// Whether a scanner action has no code and cannot fail, so that it does not matter when it runs.
fn is_unobservable(action: &Action) -> bool {
    let cannot_fail = |effect: &Effect| matches!(effect, Effect::Begin(_) | Effect::Push(_));
    action.code.is_none() && action.effects.iter().all(cannot_fail)
}

fn stacks_in_use(numbering: &Numbering, types: &Types) -> SortedMap<usize, Vec<u32>> {
    let mut stacks: SortedMap<usize, Vec<u32>> = SortedMap::default();
    for (number, symbol) in (0..).zip(&numbering.symbols) {
        if let Some(stack) = symbol.and_then(|symbol| types.stack(symbol)) {
            stacks.or_default(stack).push(number);
        }
    }
    stacks
}
