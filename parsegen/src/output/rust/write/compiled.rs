//! Writes the compiled states of a parser as methods of `YyActions`.

use std::fmt::{Display, Write};

use shiftwork_common::rust::{byte, comment, fill, place};

use super::{alternatives, indented, reductions};
use crate::output::rust::plan::actions::value_name;
use crate::output::rust::plan::compiled::code::{
    Case, Compiled, Function, Job, Label, Place, Statement, Variable,
};
use crate::output::rust::plan::reductions::Reduction;
use crate::output::rust::plan::typed::State;

/// Without optimisation, inlining would only make stack frames huge.
const ALWAYS_INLINE: &str = "cfg_attr(not(debug_assertions), inline(always))";

/// Writes the items for `impl Grammar`, and the functions.
pub(super) fn write(
    compiled: &Compiled,
    (state, reductions): (&State, &[Reduction]),
    (stacks, input): (&[usize], &str),
) -> (String, String) {
    let mut writer = Writer { compiled, state, reductions, input, text: String::new(), at: None };
    for (index, targets) in &compiled.entries {
        writer.entry(&compiled.functions[*index], targets);
    }
    let length = |stack| format!("let yy_length_{stack} = self.yy_stack_{stack}.len();");
    let reverse = |stack| format!("self.yy_stack_{stack}[yy_length_{stack}..].reverse();");
    let values: [(&str, &dyn Display); _] = [
        ("input", &input),
        ("targets", &alternatives(compiled.entries.iter().flat_map(|entry| &entry.1))),
        ("lengths", &indented(2, stacks.iter().map(length))),
        ("arms", &std::mem::take(&mut writer.text)),
        ("reversals", &indented(2, stacks.iter().map(reverse))),
    ];
    let items = fill(include_str!("templates/compiled.rs.in"), &values);
    for (rule, reduction) in reductions.iter().enumerate().filter(|it| !it.1.is_idle()) {
        writer.text += &reductions::function(rule, reduction, &state.types);
    }
    for &stack in stacks {
        writer.text += &take_function(stack, state);
    }
    for function in &compiled.functions {
        writer.function(function);
    }
    (items, writer.text)
}

/// Writes the function that takes the value of the lookahead, if any token's value goes on `stack`.
fn take_function(stack: usize, state: &State) -> String {
    let tokens = state.typed_tokens.iter().filter(|token| token.stack == stack);
    let variants = alternatives(tokens.map(|it| format!("TokenValue::{}(yyval)", it.variant)));
    if variants.is_empty() {
        return variants;
    }
    let (kind, location) = &state.types.stacks[stack];
    let values: [(&str, &dyn Display); _] =
        [("stack", &stack), ("kind", kind), ("place", &place(location)), ("variants", &variants)];
    fill(include_str!("templates/take.rs.in"), &values)
}

struct Writer<'a> {
    compiled: &'a Compiled,
    state: &'a State,
    reductions: &'a [Reduction],
    /// `str` or `[u8]`.
    input: &'a str,
    text: String,
    /// The function under way, and the blocks and loops that are open in it.
    at: Option<(&'a Function, Vec<&'a Statement>)>,
}

impl<'a> Writer<'a> {
    fn line(&mut self, depth: usize, text: &dyn Display) {
        let _ = writeln!(self.text, "{:1$}{text}", "", 4 * depth);
    }

    /// Writes the arm by which the driver calls `function`.
    fn entry(&mut self, function: &Function, targets: &[u32]) {
        let (name, targets) = (name(function.job), alternatives(targets));
        if let Job::Start(_) = function.job {
            let call = format!("self.{name}(yy, yy_frames)");
            return self.line(3, &format_args!("{targets} => _ = {call},"));
        }
        let call = format!("self.{name}(yy, &mut yy_frames[1..], yy_state)");
        self.line(3, &format_args!("{targets} => if let yy_rt::Some(yy1) = {call} {{"));
        if let Some(stack) = function.result.stack() {
            self.line(4, &format_args!("self.yy_stack_{stack}.push(yy1);"));
        }
        match function.result.symbols[..] {
            [(symbol, _)] => self.line(4, &format_args!("return yy_rt::Some({symbol});")),
            _ => self.line(4, &"return yy_rt::Some(yy.symbol);"),
        }
        self.line(3, &"},");
    }

    fn function(&mut self, function: &'a Function) {
        let kind = |stack: usize| {
            let (kind, location) = &self.state.types.stacks[stack];
            (kind.as_str(), place(location))
        };
        let parameter = |it: &Variable| {
            let (kind, place) = kind(it.stack);
            format!("mut {}: {kind}, {place}", value_name(it.position))
        };
        let (own, depth, target) = match function.job {
            Job::Start(target) => (None, 1, Some(target)),
            Job::Rest { state, depth } => (None, depth, Some(state)),
            Job::Closure(_) => (Some("yy_state: u32,".to_owned()), 0, None),
        };
        let (result, result_place) = function.result.stack().map_or(("()", String::new()), kind);
        let parameters = function.parameters.iter().map(parameter).chain(own);
        let guard = if function.is_guarded { " || !yy.may_recurse()" } else { "" };
        let values: [(&str, &dyn Display); _] = [
            ("inline", &if function.is_inlined { ALWAYS_INLINE } else { "inline" }),
            ("name", &name(function.job)),
            ("input", &self.input),
            ("parameters", &indented(2, parameters)),
            ("result", &result),
            ("place", &result_place),
        ];
        self.text += &fill(include_str!("templates/compiled_function.rs.in"), &values);
        self.line(2, &format_args!("if yy_frames.len() < {}{guard} {{", function.frames));
        self.hand_over(3, Place { depth, target }, &function.parameters);
        self.line(2, &"}");
        self.at = Some((function, Vec::new()));
        self.statements(2, &function.body);
        self.line(1, &"}");
    }

    fn hand_over(&mut self, depth: usize, place: Place, live: &[Variable]) {
        self.line(depth, &format_args!("yy.hand_over({}); {}", arguments(place), give_up(live)));
    }

    fn statements(&mut self, depth: usize, code: &'a [Statement]) {
        for statement in code {
            self.statement(depth, statement);
        }
    }

    fn statement(&mut self, depth: usize, statement: &'a Statement) {
        let line = match statement {
            Statement::Look { place, bytes, live } => {
                let pair = |&(it, token): &(u8, u32)| format!("({}, {token})", byte(it));
                let bytes = Vec::from_iter(bytes.iter().map(pair)).join(", ");
                let call = format!("yy.look(self, {}, &[{bytes}])", arguments(*place));
                bind("yy_token", &call, if self.compiled.reads_pause { live } else { &[] })
            }
            Statement::PlaceEmpty(depth) => format!("yy.place_empty(yy_frames, {depth});"),
            Statement::ByToken(cases) => return self.cases(depth, "yy_token", cases),
            Statement::BySymbol(cases) => return self.cases(depth, "yy.symbol", cases),
            Statement::Shift { place, value } => {
                let take = value.map_or(String::new(), |Variable { position, stack }| {
                    format!(" let mut {} = self.yy_take_{stack}();", value_name(position))
                });
                format!("yy.shift({});{take}", arguments(*place))
            }
            Statement::Reduce { rule, first, place, value } => {
                return self.reduce(depth, *rule, *first, *place, *value);
            }
            Statement::Call { function, first, place, live } => {
                let Function { job, parameters, .. } = &self.compiled.functions[*function];
                let mut call = format!("self.{}(yy, &mut yy_frames[{first}..]", name(*job));
                for parameter in parameters {
                    let _ = write!(call, ", {}", value_name(first + parameter.position));
                }
                if let Job::Closure(_) = job {
                    let _ = write!(call, ", {}", target(*place));
                }
                bind(&format!("mut {}", value_name(*first)), &(call + ")"), live)
            }
            Statement::Pop(Variable { position, stack }) => {
                format!(
                    "let mut {} = yy_rt::pop(&mut self.yy_stack_{stack});",
                    value_name(*position)
                )
            }
            Statement::Before(label, body) => {
                let (name, value) = (self.new_name(*label), value_name(label.position));
                self.line(depth, &format_args!("let mut {value} = '{name}: {{"));
                // Such blocks nest as deeply as there are targets, so they are not indented.
                self.within(statement, depth, body);
                format!("}}; // '{name}")
            }
            Statement::Loop(label, body) => {
                let (name, value) = (self.new_name(*label), value_name(label.position));
                let [before, inside] = match label.has_value {
                    true => [
                        format!("let mut {name} = {value}; "),
                        format!(" let mut {value} = {name};"),
                    ],
                    false => Default::default(),
                };
                self.line(depth, &format_args!("{before}'{name}: loop {{{inside}"));
                self.within(statement, depth + 1, body);
                "}".into()
            }
            Statement::Jump(label) => self.jump(*label),
            Statement::Return { symbol, value } => {
                let result = &self.at.as_ref().expect("a function is under way").0.result;
                let mut line = String::new();
                if result.symbols.len() > 1 {
                    let _ = write!(line, "yy.symbol = {symbol}; ");
                }
                if let (Some(Variable { stack, .. }), None) = (value, result.stack()) {
                    let _ = write!(line, "yy_rt::push(&mut self.yy_stack_{stack}, yy1); ");
                }
                line + "return yy_rt::Some(" + result.stack().map_or("()", |_| "yy1") + ");"
            }
            Statement::HandOver { place, live } => return self.hand_over(depth, *place, live),
        };
        self.line(depth, &line);
    }

    /// Writes the `body` of a block or a loop.
    fn within(&mut self, owner: &'a Statement, depth: usize, body: &'a [Statement]) {
        self.at.iter_mut().for_each(|at| at.1.push(owner));
        self.statements(depth, body);
        self.at.iter_mut().for_each(|at| _ = at.1.pop());
    }

    /// The open blocks and loops that have `label`, from the outside in. Code that is written twice
    /// can stand inside itself.
    fn owners(&self, label: Label) -> Vec<&'a Statement> {
        let mut owners = self.at.as_ref().expect("a function is under way").1.clone();
        owners.retain(
            |it| matches!(it, Statement::Before(own, _) | Statement::Loop(own, _) if *own == label),
        );
        owners
    }

    /// The name for a block or loop that opens here.
    fn new_name(&self, label: Label) -> String {
        label_name(label, self.owners(label).len())
    }

    fn jump(&self, label: Label) -> String {
        let mut owners = self.owners(label);
        let owner = owners.pop();
        let (name, value) = (label_name(label, owners.len()), value_name(label.position));
        match (owner, label.has_value) {
            (Some(Statement::Loop(..)), true) => format!("{name} = {value}; continue '{name};"),
            (Some(Statement::Loop(..)), false) => format!("continue '{name};"),
            (_, true) => format!("break '{name} {value};"),
            (_, false) => format!("break '{name};"),
        }
    }

    fn cases(&mut self, depth: usize, chooser: &str, cases: &'a [Case]) {
        self.line(depth, &format_args!("match {chooser} {{"));
        for (index, (numbers, code)) in cases.iter().enumerate() {
            let pattern = if index + 1 < cases.len() { alternatives(numbers) } else { "_".into() };
            if let [Statement::Jump(label)] = code[..] {
                self.line(depth + 1, &format_args!("{pattern} => {{ {} }}", self.jump(label)));
                continue;
            }
            self.line(depth + 1, &format_args!("{pattern} => {{"));
            self.statements(depth + 2, code);
            self.line(depth + 1, &"}");
        }
        self.line(depth, &"}");
    }

    fn reduce(
        &mut self,
        depth: usize,
        rule: usize,
        first: usize,
        place: Place,
        value: Option<Variable>,
    ) {
        let (reduction, top) = (&self.reductions[rule], place.depth);
        let (name, length) = (value_name(first), reduction.length);
        self.line(depth, &format_args!("// {}", comment(&reduction.rule)));
        if !reduction.is_idle() {
            let mut call =
                format!("self.yy_reduce_{rule}(&mut yy.reduction::<{length}>(yy_frames, {top})");
            let borrow = if reduction.borrows { "&mut " } else { "" };
            for operand in &reduction.operands {
                let _ = write!(call, ", {borrow}{}", value_name(top - 1 - operand.depth));
            }
            let failure =
                format!("yy.fail(yy_cause, yy_frames, {first}, {top}); return yy_rt::None");
            self.line(depth, &format_args!("let mut {name} = match {call}) {{"));
            self.line(depth + 1, &"yy_rt::Ok(yyval) => yyval,");
            self.line(depth + 1, &format_args!("yy_rt::Err(yy_cause) => {{ {failure} }}"));
            self.line(depth, &"};");
        } else if let (Some(_), Some(kept @ 1..)) =
            (value, reduction.operands.first().map(|it| it.position))
        {
            self.line(depth, &format_args!("let mut {name} = {};", value_name(first + kept)));
        }
        match length {
            0 => self.line(depth, &format_args!("yy.push_empty({});", arguments(place))),
            1 => {}
            _ => self.line(depth, &format_args!("yy.close(yy_frames, {first}, {top});")),
        }
    }
}

fn name(job: Job) -> String {
    match job {
        Job::Start(target) => format!("yy_start_{target}"),
        Job::Rest { state, .. } => format!("yy_state_{state}"),
        Job::Closure(number) => format!("yy_closure_{number}"),
    }
}

/// The name of a label that stands inside `outer` others like it. rustc warns of a label that shadows
/// another, and no attribute silences that.
fn label_name(Label { position, target, .. }: Label, outer: usize) -> String {
    format!("yy_{position}_{target}{}", "_inner".repeat(outer))
}

fn target(place: Place) -> String {
    place.target.map_or("yy_state".into(), |target| target.to_string())
}

/// The arguments by which the runtime is told of `place`.
fn arguments(place: Place) -> String {
    format!("yy_frames, {}, {}", place.depth, target(place))
}

/// Binds `pattern` to what `call` gives, unless that hands over.
fn bind(pattern: &str, call: &str, live: &[Variable]) -> String {
    match live {
        [] => format!("let {pattern} = {call}?;"),
        _ => format!("let yy_rt::Some({pattern}) = {call} else {{ {} }};", give_up(live)),
    }
}

/// Puts `live` on their stacks from the top down, and returns to the driver.
fn give_up(live: &[Variable]) -> String {
    let mut text = String::new();
    for Variable { position, stack } in live.iter().rev() {
        let _ =
            write!(text, "yy_rt::spill(&mut self.yy_stack_{stack}, {}); ", value_name(*position));
    }
    text + "return yy_rt::None;"
}
