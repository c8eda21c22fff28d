//! Every public item of `parsegen::live`, by its type. A change that stops this file from
//! compiling breaks users too.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::str::FromStr;

use parsegen::Method;
use parsegen::live::{
    Associativity, Conflict, Edit, Error, LiveGrammar, Parser, Report, Rule, Step, SyntaxError,
};

type Edited = Result<Report, Error>;

const _: fn() -> LiveGrammar = LiveGrammar::new;
const _: fn() -> LiveGrammar = LiveGrammar::default;
const _: fn(Method) -> Result<LiveGrammar, Error> = LiveGrammar::with_method;
const _: fn(&mut LiveGrammar, usize) = LiveGrammar::set_state_limit;
const _: fn(&mut LiveGrammar, &str) -> Edited = LiveGrammar::load;
const _: fn(&LiveGrammar) -> String = LiveGrammar::to_bison;
const _: [fn(&mut LiveGrammar, Rule) -> Edited; 2] = [LiveGrammar::insert, LiveGrammar::delete];
const _: fn(&mut LiveGrammar, Vec<Edit>) -> Edited = LiveGrammar::apply;
const _: fn(&mut LiveGrammar, [Edit; 1]) -> Edited = LiveGrammar::apply;
const _: fn(&LiveGrammar) -> Vec<&Rule> = |grammar| counted(grammar.rules());
const _: fn(&LiveGrammar, &Rule) -> bool = LiveGrammar::contains;
const _: [fn(&LiveGrammar) -> usize; 3] =
    [LiveGrammar::states, LiveGrammar::shift_reduce, LiveGrammar::reduce_reduce];
const _: fn(&LiveGrammar) -> Vec<Conflict> = LiveGrammar::conflicts;
const _: for<'g> fn(&'g LiveGrammar, &str) -> Result<Vec<&'g Rule>, SyntaxError> =
    LiveGrammar::parse;
const _: fn(&LiveGrammar) -> Parser<'_> = LiveGrammar::parser;

const _: fn(&str, Vec<String>) -> Rule = Rule::new;
const _: fn(&str, [&'static str; 1]) -> Rule = Rule::new;
const _: fn(&str) -> Result<Rule, Error> = Rule::from_str;
const _: fn(Rule, &str) -> Rule = Rule::with_precedence;
const _: fn(&Rule) -> &str = Rule::left;
const _: fn(&Rule) -> Vec<&str> = |rule| counted(rule.right().clone().rev());
const _: fn(&Rule) -> Option<&str> = Rule::precedence;

const _: [fn(Rule) -> Edit; 2] = [Edit::Insert, Edit::Delete];
const _: fn(String) -> Edit = Edit::Start;
const _: fn(Associativity, Vec<String>) -> Edit = Edit::Precedence;
const _: [Associativity; 2] = [Associativity::Left, Associativity::Right];
const _: [Associativity; 2] = [Associativity::NonAssociative, Associativity::Unspecified];

const _: fn() -> Report = Report::default;
const _: [fn(&Report) -> &[Conflict]; 2] = [Report::new_conflicts, Report::vanished_conflicts];
const _: fn(&Conflict) -> &str = Conflict::token;
const _: fn(&Conflict) -> bool = Conflict::shifts;
const _: fn(&Conflict) -> &[Rule] = Conflict::rules;

const _: fn(Rule) -> Error = Error::Missing;
const _: [fn(String) -> Error; 2] = [Error::Misused, Error::InvalidFile];
const _: fn(Method) -> Error = Error::UnsupportedMethod;
const _: fn(Error) -> Option<(usize, Rule)> = |error| match error {
    Error::TooManyStates { limit, rule, .. } => Some((limit, rule)),
    _ => None,
};
const _: fn(Error) -> Option<(Range<usize>, String)> = |error| match error {
    Error::Malformed { span, message, .. } => Some((span, message)),
    _ => None,
};

const _: for<'g> fn(&mut Parser<'g>, Option<&str>) -> Result<Step<'g>, SyntaxError> =
    |parser, token| parser.step(token);
const _: fn(&mut Parser<'_>, Option<&str>) -> bool = |parser, token| parser.allows(token);
const _: fn(&Rule) -> [Step<'_>; 3] = |rule| [Step::Shift, Step::Reduce(rule), Step::Accept];
const _: fn(&SyntaxError) -> Vec<&str> = |error| counted(error.expected().clone());
const _: fn(&SyntaxError) -> Option<Range<usize>> = SyntaxError::span;

const _: [fn(); 2] = [is_shared::<LiveGrammar>, is_shared::<Parser<'_>>];
const _: [fn(); 2] = [is_value::<Edit>, is_value::<Report>];
const _: [fn(); 2] = [is_small::<Step<'_>>, is_small::<Associativity>];
const _: [fn(); 2] = [is_key::<Rule>, is_key::<Conflict>];
const _: [fn(); 2] = [is_error::<Error>, is_error::<SyntaxError>];
const _: fn(&Rule) -> &dyn Display = |rule| rule;

fn counted<T>(items: impl ExactSizeIterator<Item = T>) -> Vec<T> {
    items.collect()
}

fn is_shared<T: Clone + Debug + Send + Sync>() {}
fn is_value<T: Clone + Debug + Send + Sync + Eq>() {}
fn is_small<T: Copy + Debug + Send + Sync + Eq>() {}
fn is_key<T: Clone + Debug + Send + Sync + Ord + Hash>() {}
fn is_error<T: Clone + Send + Sync + Eq + std::error::Error + 'static>() {}
