//! Plans what the parser does when it reduces a rule: it takes values off their stacks, computes
//! the rule's value from them, and pushes that.
//!
//! After inlining, one rule of the automaton may stand for several that the user wrote. With
//! `sum: sum operator sum` and `%inline operator: '+'`, reducing `sum: sum '+' sum` takes two
//! steps: first the action of `operator`, and then that of `sum`.

use shiftwork_common::{Collect, Location, PushAll};

use super::actions::{Argument, Function, Planner, Semantics};
use super::placeholders::Call;
use super::types::Slot;
use crate::model::grammar::{RuleId, SymbolId};
use crate::model::numbering::Numbering;
use crate::reading::spec::{Build, Piece, Spec};

/// What reducing one rule does. A *depth* counts symbols from the top of the parser's stack, from 0.
#[derive(Default)]
pub struct Reduction {
    /// The rule after inlining, for a comment.
    pub rule: String,
    /// How many symbols the rule has.
    pub length: usize,
    /// How many symbols it may read. For a mid-rule action, those are the ones before it.
    pub reach: usize,
    /// The number of its left side.
    pub left: u32,
    /// The values that it takes from the stacks, from the top down.
    pub operands: Vec<Operand>,
    /// Whether it only borrows them. A mid-rule action does, since its rule has yet to use them.
    pub borrows: bool,
    pub steps: Vec<Step>,
    /// The rule's value, if it has a type.
    pub result: Option<Pushed>,
}

/// The value of a symbol that has a type.
pub struct Operand {
    /// Its position in the rule, from 0.
    pub position: usize,
    pub depth: usize,
    pub stack: usize,
    /// Whether it becomes the rule's value and is already where that belongs, so that it need not
    /// be touched.
    pub stays: bool,
}

/// A value that a reduction has at hand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Value {
    /// The value of a nonterminal that has no type.
    Unit,
    /// The text of the token at this depth. It is not cut from the input until it is used.
    Text(usize),
    /// The text of the token at this depth, or what stands in for it if it is missing.
    TextOrStandIn(usize),
    /// The [`Operand`] at this position.
    Operand(usize),
    /// The value of the inlined rule that is this piece of the whole rule.
    Inlined(usize),
    /// The value that the last step gives.
    Result,
}

/// The symbols on the parser's stack that something covers, as the numbers of symbols above its
/// start and above its end.
pub type Extent = (usize, usize);

/// Computes the value of one rule that the user wrote.
pub struct Step {
    /// What later steps call the value.
    pub name: Value,
    /// Its type, unless the stack that it goes to shows that.
    pub kind: Option<String>,
    pub expression: Expression,
    /// Where the grammar has the rule.
    pub location: Location,
    /// The placeholder of an inlined symbol, and what that symbol covers. The runtime sees to the
    /// placeholders of all others.
    pub placeholder: Option<(Call, Extent)>,
}

pub enum Expression {
    Keep(Value),
    /// The text of the literal at this depth, or else this spelling.
    TextOrSpelling(usize, String),
    /// The text of the token at this depth, or else its placeholder.
    TextOrPlaceholder(usize, Call),
    /// Builds an option, a list or a tuple from these parts.
    Build(Build, Vec<Value>),
    Call {
        /// The number of the [`Function`].
        function: usize,
        arguments: Vec<Passed>,
        /// Whether the action may change what `%reclassify` says of the lookahead.
        may_reclassify: bool,
    },
}

/// What is passed for an [`Argument`].
pub enum Passed {
    Value(Value),
    Span(Extent),
    WholeSpan,
    Parameter(String),
    Control,
}

/// The value that a reduction leaves on a stack.
pub struct Pushed {
    pub value: Value,
    pub stack: usize,
    /// Where the grammar has the rule.
    pub location: Location,
}

impl Expression {
    /// The values that it reads.
    pub fn inputs(&self) -> Vec<Value> {
        let value = |passed: &Passed| match passed {
            Passed::Value(value) => Some(*value),
            _ => None,
        };
        match self {
            Self::Keep(value) => vec![*value],
            Self::TextOrSpelling(..) | Self::TextOrPlaceholder(..) => Vec::new(),
            Self::Build(_, parts) => parts.clone(),
            Self::Call { arguments, .. } => arguments.iter().filter_map(value).collect_vec(),
        }
    }
}

impl Reduction {
    /// Whether it leaves every stack as it is, and so needs no code.
    pub fn is_idle(&self) -> bool {
        self.steps.is_empty() && self.operands.iter().all(|operand| operand.stays)
    }

    /// The values that it takes or reads, as `Actions::needs` gives them: bit `n` stands for the
    /// symbol at depth `n`, and bit 63 for all from there on.
    pub fn needs(&self) -> u64 {
        let depths = self.operands.iter().map(|operand| operand.depth).chain(self.texts());
        depths.fold(0, |needs, depth| needs | 1 << depth.min(63))
    }

    /// The depths of the tokens whose text it reads.
    pub fn texts(&self) -> impl Iterator<Item = usize> {
        let inputs = self.steps.iter().flat_map(|step| step.expression.inputs());
        inputs.filter_map(|value| if let Value::Text(depth) = value { Some(depth) } else { None })
    }
}

/// A symbol of a rule that the user wrote. It may be inlined, and so cover any number of symbols.
type Part = (Value, Extent);

impl Planner<'_, '_> {
    /// Plans the reduction of `rule` of `spec`, which is the grammar after inlining. `semantics`
    /// has an entry for each rule before inlining.
    pub(super) fn reduction(
        &self,
        spec: &Spec,
        numbering: &Numbering,
        rule: RuleId,
        semantics: &[Semantics<'_>],
    ) -> Reduction {
        if !spec.useful.has_rule(rule) || spec.grammar.is_start_rule(rule) {
            return Reduction::default();
        }
        let (right, pieces) = (spec.grammar.right(rule), &spec.rule(rule).pieces);
        let written: Vec<RuleId> = pieces.iter().filter_map(|piece| piece.rule()).collect_vec();
        let own = written.last().copied().unwrap_or(rule);
        let mut reduction = match &semantics[own.index()] {
            _ if written.len() > 1 => self.compose(right, pieces, semantics),
            Semantics::Keep(kept)
                if kept.is_none_or(|it| self.types.stack(right[it]).is_some()) =>
            {
                self.keep(own, *kept)
            }
            Semantics::Call(function) if self.spec.rule(own).mid_rule.is_some() => {
                self.mid_rule(own, function)
            }
            _ => {
                let pieces = right.iter().map(|_| Piece::Symbol).chain([Piece::Rule(own)]);
                self.compose(right, &pieces.collect_vec(), semantics)
            }
        };
        let symbols = if reduction.borrows { self.spec.symbols_in_scope(own) } else { right };
        self.add_stand_ins(&mut reduction.steps, symbols);
        let left = numbering.of(spec.grammar.left(rule));
        let (length, reach) = (right.len(), symbols.len());
        Reduction { rule: spec.grammar.rule_text(rule), length, reach, left, ..reduction }
    }

    /// Puts a step before `steps` for each text that they read and that something may stand in for.
    fn add_stand_ins(&self, steps: &mut Vec<Step>, symbols: &[SymbolId]) {
        let inputs: Vec<Value> =
            steps.iter().flat_map(|step| step.expression.inputs()).collect_vec();
        for (depth, &symbol) in symbols.iter().rev().enumerate() {
            let name = Value::TextOrStandIn(depth);
            let Some(expression) = self.stand_in(symbol, depth).filter(|_| inputs.contains(&name))
            else {
                continue;
            };
            let location = steps[0].location.clone();
            steps.insert(0, Step { name, kind: None, expression, location, placeholder: None });
        }
    }

    fn stand_in(&self, token: SymbolId, depth: usize) -> Option<Expression> {
        match (self.stand_ins.spelling(token), self.stand_ins.call(token)) {
            (Some(spelling), _) => Some(Expression::TextOrSpelling(depth, spelling.clone())),
            (None, call) => Some(Expression::TextOrPlaceholder(depth, call?.clone())),
        }
    }

    /// Drops the values of the rule, all but the one at `kept`, which becomes its own.
    fn keep(&self, rule: RuleId, kept: Option<usize>) -> Reduction {
        let right = self.spec.grammar.right(rule);
        let stack = self.types.stack(self.spec.grammar.left(rule));
        let is_on_stack = |position: usize| self.types.stack(right[position]) == stack;
        let stays = kept.filter(|&kept| is_on_stack(kept) && !(0..kept).any(is_on_stack));
        let result = kept.and_then(|position| self.pushed(rule, Value::Operand(position)));
        Reduction { operands: self.operands(right, stays), result, ..Reduction::default() }
    }

    /// Borrows the values from the first that the action reads up to the top of the stack.
    fn mid_rule(&self, rule: RuleId, function: &Function<'_>) -> Reduction {
        let symbols = self.spec.symbols_in_scope(rule);
        let first = function.values().min().unwrap_or(symbols.len());
        let mut operands = self.operands(symbols, None);
        operands.retain(|operand| operand.position >= first);
        let step = Step {
            name: Value::Result,
            kind: None,
            expression: self.call(function, &self.parts(symbols), (0, 0)),
            location: self.spec.rule(rule).location.clone(),
            placeholder: None,
        };
        let result = self.pushed(rule, Value::Result);
        Reduction { operands, borrows: true, steps: vec![step], result, ..Reduction::default() }
    }

    /// Computes the values of `pieces` in the order that a parser without inlining would.
    fn compose(
        &self,
        right: &[SymbolId],
        pieces: &[Piece],
        semantics: &[Semantics<'_>],
    ) -> Reduction {
        let mut reduction =
            Reduction { operands: self.operands(right, None), ..Reduction::default() };
        let mut symbols = self.parts(right).into_iter();
        let mut stack: Vec<Part> = Vec::new();
        for (index, piece) in pieces.iter().enumerate() {
            let Piece::Rule(rule) = *piece else {
                stack.push_all(symbols.next());
                continue;
            };
            let is_last = index + 1 == pieces.len();
            let parts = stack.split_off(stack.len() - self.spec.grammar.right(rule).len());
            let start = parts.first().map_or(symbols.len(), |&(_, (start, _))| start);
            let extent = (start, symbols.len());
            let expression = match &semantics[rule.index()] {
                Semantics::Keep(kept) => kept.map(|position| Expression::Keep(parts[position].0)),
                Semantics::Build(build) => Some(built(build, &parts)),
                Semantics::Call(function) => Some(self.call(function, &parts, extent)),
            };
            let left = self.spec.grammar.left(rule);
            let name = if is_last { Value::Result } else { Value::Inlined(index) };
            reduction.steps.push_all(expression.map(|expression| Step {
                name,
                kind: (!is_last).then(|| self.types.name(left).into()),
                expression,
                location: self.spec.rule(rule).location.clone(),
                placeholder:
                    self.stand_ins.call(left).filter(|_| !is_last).map(|it| (it.clone(), extent)),
            }));
            if is_last {
                reduction.result = self.pushed(rule, name);
            }
            stack.push((self.types.stack(left).map_or(Value::Unit, |_| name), extent));
        }
        reduction
    }

    fn operands(&self, symbols: &[SymbolId], stays: Option<usize>) -> Vec<Operand> {
        let operand = |(depth, position)| {
            let stack = self.types.stack(symbols[position])?;
            Some(Operand { position, depth, stack, stays: stays == Some(position) })
        };
        (0..symbols.len()).rev().enumerate().filter_map(operand).collect_vec()
    }

    fn parts(&self, symbols: &[SymbolId]) -> Vec<Part> {
        let part = |(position, &symbol)| {
            let depth = symbols.len() - position - 1;
            let value = match self.types.slot(symbol) {
                Slot::Nowhere => Value::Unit,
                Slot::Text if self.stand_in(symbol, depth).is_some() => Value::TextOrStandIn(depth),
                Slot::Text => Value::Text(depth),
                Slot::Stack(_) => Value::Operand(position),
            };
            (value, (depth + 1, depth))
        };
        symbols.iter().enumerate().map(part).collect_vec()
    }

    fn pushed(&self, rule: RuleId, value: Value) -> Option<Pushed> {
        let stack = self.types.stack(self.spec.grammar.left(rule))?;
        Some(Pushed { value, stack, location: self.spec.rule(rule).location.clone() })
    }

    fn call(&self, function: &Function<'_>, parts: &[Part], whole: Extent) -> Expression {
        let pass = |argument: &Argument| match argument {
            Argument::Value(position, _) => Passed::Value(parts[*position].0),
            Argument::Span(position) => Passed::Span(position.map_or(whole, |it| parts[it].1)),
            Argument::Parameter(parameter) => Passed::Parameter(parameter.name.clone()),
            Argument::WholeSpan => Passed::WholeSpan,
            Argument::Control => Passed::Control,
        };
        let arguments: Vec<Passed> = function.arguments.iter().map(pass).collect_vec();
        let may_reclassify = !self.spec.reclassifications.is_empty()
            && arguments.iter().any(|passed| matches!(passed, Passed::Parameter(_)));
        Expression::Call { function: function.number, arguments, may_reclassify }
    }
}

fn built(build: &Build, parts: &[Part]) -> Expression {
    let value = |position: usize| parts[position].0;
    let values = match build {
        Build::Absent | Build::NoItems => Vec::new(),
        Build::Present | Build::FirstItem => vec![value(0)],
        Build::NextItem => vec![value(0), value(parts.len() - 1)],
        Build::Tuple(positions) => {
            positions.iter().map(|&it| value(it)).filter(|&it| it != Value::Unit).collect_vec()
        }
    };
    Expression::Build(build.clone(), values)
}
