//! The abstract syntax of a `.y` file: its declarations and rules without blanks and comments.
//! Names are not yet resolved. [`Syntax::file`](super::Syntax::file) makes it from the syntax tree.
//!
//! A name, a type tag or a piece of code is just its [`Location`], which also gives its text. The
//! place of a tag leaves out the angle brackets; that of a braced block includes the braces.

use std::ops::Range;

use shiftwork_common::code::Language;
use shiftwork_common::literal::Literal;
use shiftwork_common::{IndexSet, Location, Source};

use crate::model::grammar::Associativity;

/// A whole file.
#[derive(Clone, Debug)]
pub struct File {
    /// The language of its code.
    pub language: Language,
    /// Declarations and rules, in the order written.
    pub entries: Vec<Entry>,
    /// The first `%%`, or the end of the file if there is none.
    pub separator: Location,
    /// What follows the second `%%`. Each included file may add one.
    pub epilogues: Vec<Location>,
    /// The first `?`, `*`, `+`, `(` or `%inline`.
    pub notation: Option<Location>,
    /// What syntax errors have left in doubt.
    pub damage: Damage,
}

/// The parts of a file that have syntax errors. Later checks keep quiet about them, since what they
/// would find is most likely another effect of an error that has been reported.
#[derive(Clone, Debug, Default)]
pub struct Damage {
    /// The alternatives, and the left sides, that have an error. They are in order.
    pub ranges: Vec<Range<usize>>,
    /// The same for each included file.
    pub included: Vec<(Source, Vec<Range<usize>>)>,
    /// Whether an included file could not be read. It may have declared any name.
    pub lacks_file: bool,
    /// The words in text that was skipped. That text may have declared or used any of them.
    pub names: IndexSet<String>,
    /// Whether alternatives may have been lost, in unbalanced code or for want of a left side.
    pub has_orphans: bool,
}

impl Damage {
    /// Whether `location` starts in one of the ranges.
    pub fn covers(&self, location: &Location) -> bool {
        let start = location.range.start;
        let included = self.included.iter().find(|(source, _)| *source == location.source);
        let ranges = included.map_or(&self.ranges, |(_, ranges)| ranges);
        let index = ranges.partition_point(|range| range.end <= start);
        ranges.get(index).is_some_and(|range| range.start <= start)
    }

    /// Whether text that was lost may have declared or used `name`.
    pub fn may_mention(&self, name: &str) -> bool {
        self.lacks_file || self.names.contains(name)
    }
}

impl File {
    /// The rules, in the order written.
    pub fn rules(&self) -> impl Iterator<Item = &Rules> + Clone {
        self.entries.iter().filter_map(|entry| match entry {
            Entry::Rules(rules) => Some(rules),
            Entry::Declaration(..) => None,
        })
    }
}

/// A declaration, or the rules under one left side.
#[derive(Clone, Debug)]
pub enum Entry {
    /// A declaration, after the place of its directive.
    Declaration(Location, Declaration),
    /// `left: … | … ;`
    Rules(Rules),
}

/// What a directive says.
#[derive(Clone, Debug)]
pub enum Declaration {
    /// `%{ … %}`, without its brackets.
    Prologue(Location),
    /// `%code qualifier { … }`
    Code {
        /// Such as `requires`.
        qualifier: Option<Location>,
        /// The block.
        block: Location,
    },
    /// `%union name { … }`
    Union {
        /// The name of the union.
        name: Option<Location>,
        /// The block.
        block: Location,
    },
    /// `%token`, `%nterm`, `%type`, or a line of precedence.
    Symbols(SymbolClass, Vec<DeclaredSymbol>),
    /// `%start`
    Start(Vec<Symbol>),
    /// `%inline`
    Inline(Vec<Symbol>),
    /// `%destructor`, `%printer` or `%placeholder`, with its block.
    Handler(HandlerKind, Location, Vec<HandlerTarget>),
    /// `%initial-action`, with its block.
    InitialAction(Location),
    /// `%param`, `%lex-param` or `%parse-param`, with its blocks.
    Parameters(ParameterKind, Vec<Location>),
    /// `%reclassify`, with its tokens and its block.
    Reclassify(Vec<Symbol>, Location),
    /// `%soft`, with its tokens.
    Soft(Vec<Symbol>),
    /// `%include`, with its path.
    Include(Value),
    /// `%generics`, with its block.
    Generics(Location),
    /// `%describe`, with its symbol and the words for that.
    Describe(Symbol, Value),
    /// `%mistake`
    Mistake(Box<Mistake>),
    /// `%define name value`
    Define {
        /// The variable.
        name: Location,
        /// Its value.
        value: Option<Value>,
    },
    /// `%expect` or `%expect-rr`
    Expect(ConflictKind, Number),
    /// Any other directive, and the string after it.
    Flag(Flag, Option<Value>),
}

/// `%mistake "example" "message" "help"`
#[derive(Clone, Debug)]
pub struct Mistake {
    /// An input that has the mistake.
    pub example: Value,
    /// The first line of the error.
    pub message: Value,
    /// The advice below it.
    pub help: Option<Value>,
}

/// Which directive declares a list of symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolClass {
    /// `%token`
    Token,
    /// `%nterm`
    Nonterminal,
    /// `%type`
    Type,
    /// `%left`, `%right`, `%nonassoc` or `%precedence`
    Precedence(Associativity),
}

/// One symbol of a declaration.
#[derive(Clone, Debug)]
pub struct DeclaredSymbol {
    /// The symbol.
    pub symbol: Symbol,
    /// The last tag before it.
    pub tag: Option<Location>,
    /// Its token number.
    pub number: Option<Number>,
    /// Its string alias.
    pub alias: Option<Alias>,
}

/// `"alias"` or `_("alias")`
#[derive(Clone, Debug)]
pub struct Alias {
    /// The string.
    pub literal: Literal,
    /// Its place.
    pub location: Location,
    /// Whether it stands in `_( )`.
    pub translatable: bool,
}

/// A mention of a symbol.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// Its place.
    pub location: Location,
    /// The literal, unless it is an identifier.
    pub literal: Option<Literal>,
}

/// A number.
#[derive(Clone, Debug)]
pub struct Number {
    /// Its value, which fits a C `int`.
    pub value: u32,
    /// Its place.
    pub location: Location,
}

/// The kinds of code that attach to symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum HandlerKind {
    /// `%destructor`
    Destructor,
    /// `%printer`
    Printer,
    /// `%placeholder`
    Placeholder,
}

impl HandlerKind {
    /// How its directive is spelled.
    pub fn directive(self) -> &'static str {
        match self {
            Self::Destructor => "%destructor",
            Self::Printer => "%printer",
            Self::Placeholder => "%placeholder",
        }
    }
}

/// What a `%destructor`, `%printer` or `%placeholder` applies to.
#[derive(Clone, Debug)]
pub enum HandlerTarget {
    /// One symbol.
    Symbol(Symbol),
    /// The symbols of a type. The tag `*` is any type, and the empty tag is no type.
    Tag(Location),
}

/// Who takes a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParameterKind {
    /// `%parse-param`
    Parse,
    /// `%lex-param`
    Lex,
    /// `%param`
    Both,
}

/// The two kinds of conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ConflictKind {
    /// Counted by `%expect`.
    ShiftReduce,
    /// Counted by `%expect-rr`.
    ReduceReduce,
}

/// The argument of `%define` or of a flag.
#[derive(Clone, Debug)]
pub struct Value {
    /// The text: without quotes, braces or the blanks inside braces, and with escapes read.
    pub text: String,
    /// How it was written.
    pub form: ValueForm,
    /// Its place, with quotes or braces.
    pub location: Location,
}

/// How a value is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueForm {
    /// Bare.
    Keyword,
    /// In double quotes.
    String,
    /// In braces.
    Code,
}

/// A directive that stands alone or takes one string. Each is named after its directive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Flag {
    Debug,
    DefaultPrec,
    ErrorVerbose,
    FilePrefix,
    FixedOutputFiles,
    GlrParser,
    /// Also `%defines`.
    Header,
    Language,
    Locations,
    NamePrefix,
    NoDefaultPrec,
    NoLines,
    NondeterministicParser,
    Output,
    PureParser,
    Require,
    Skeleton,
    TokenTable,
    Verbose,
    Yacc,
}

/// The alternatives under one left side.
#[derive(Clone, Debug)]
pub struct Rules {
    /// All of them.
    pub location: Location,
    /// The left side.
    pub left: Symbol,
    /// Its parameters.
    pub parameters: Vec<Location>,
    /// Its `[name]`.
    pub label: Option<Location>,
    /// Whether a syntax error lies anywhere in them.
    pub is_broken: bool,
    /// The right sides; at least one.
    pub alternatives: Vec<Alternative>,
    /// What nests within them, each after what it holds. Nothing then recurses on depth.
    pub nested: Vec<Nested>,
}

impl Rules {
    /// The right sides, and the alternatives of the groups in them.
    pub fn all_alternatives(&self) -> impl Iterator<Item = &Alternative> {
        self.alternatives.iter().chain(self.nested.iter().flat_map(|nested| match &nested.form {
            Form::Group(_, alternatives) => &alternatives[..],
            Form::Repeat(..) | Form::Call(..) => &[],
        }))
    }

    /// The symbols that stand under an operator or as an argument.
    pub fn nested_symbols(&self) -> impl Iterator<Item = &Symbol> {
        let operands = self.nested.iter().flat_map(|nested| match &nested.form {
            Form::Repeat(operand, _) => std::slice::from_ref(operand),
            Form::Call(_, arguments) => arguments,
            Form::Group(..) => &[],
        });
        operands.filter_map(Operand::symbol)
    }

    /// Every symbol in the right sides, at any depth.
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        let operands = self.all_alternatives().flat_map(Alternative::operands);
        operands.filter_map(Operand::symbol).chain(self.nested_symbols())
    }

    /// Which parameter `symbol` is.
    pub fn parameter(&self, symbol: &Symbol) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.text() == symbol.location.text())
    }
}

/// A piece of notation that stands for a nonterminal.
#[derive(Clone, Debug)]
pub struct Nested {
    /// All of it.
    pub location: Location,
    /// What an action can call it: the `item` of `item*`, the `pair` of `pair(a, b)`.
    pub name: Option<Location>,
    /// What it is.
    pub form: Form,
}

/// The kinds of [`Nested`].
#[derive(Clone, Debug)]
pub enum Form {
    /// `x?`, `x*` or `x+`
    Repeat(Operand, Repetition),
    /// `<tag>( … | … )`
    Group(Option<Location>, Vec<Alternative>),
    /// `name(x, y)`
    Call(Location, Vec<Operand>),
}

/// How often something may come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repetition {
    /// `?`
    Optional,
    /// `*`
    Any,
    /// `+`
    Some,
}

impl Repetition {
    /// How it is written.
    pub fn operator(self) -> char {
        match self {
            Self::Optional => '?',
            Self::Any => '*',
            Self::Some => '+',
        }
    }
}

/// Something that matches input.
#[derive(Clone, Debug)]
pub enum Operand {
    /// A symbol or a parameter.
    Symbol(Symbol),
    /// An index into [`Rules::nested`].
    Nested(usize),
}

impl Operand {
    /// The symbol that it is.
    pub fn symbol(&self) -> Option<&Symbol> {
        match self {
            Self::Symbol(symbol) => Some(symbol),
            Self::Nested(_) => None,
        }
    }

    /// Its place.
    pub fn location<'a>(&'a self, nested: &'a [Nested]) -> &'a Location {
        match self {
            Self::Symbol(symbol) => &symbol.location,
            Self::Nested(index) => &nested[*index].location,
        }
    }

    /// What an action can call it.
    pub fn name<'a>(&'a self, nested: &'a [Nested]) -> Option<&'a Location> {
        match self {
            Self::Symbol(symbol) => symbol.literal.is_none().then_some(&symbol.location),
            Self::Nested(index) => nested[*index].name.as_ref(),
        }
    }
}

/// One right side.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// From its first part to its last, without a final action. If that leaves nothing, the `:` or
    /// `|` before it.
    pub location: Location,
    /// What it consists of, in the order written.
    pub parts: Vec<Part>,
}

impl Alternative {
    /// Its parts that match input.
    pub fn operands(&self) -> impl Iterator<Item = &Operand> {
        self.parts.iter().filter_map(|part| match part {
            Part::Term(Term::Operand(operand), _) => Some(operand),
            _ => None,
        })
    }

    /// Whether its last term is an action.
    pub fn ends_in_action(&self) -> bool {
        let last = self.parts.iter().rfind(|part| matches!(part, Part::Term(..)));
        matches!(last, Some(Part::Term(Term::Action(_), _)))
    }
}

/// A part of a right side.
#[derive(Clone, Debug)]
pub enum Part {
    /// Something that has a value, and its `[name]`.
    Term(Term, Option<Location>),
    /// A directive, after its place.
    Modifier(Location, Modifier),
}

/// A part of a right side that has a value.
#[derive(Clone, Debug)]
pub enum Term {
    /// A symbol, or notation.
    Operand(Operand),
    /// An action, at the end of the rule or within it.
    Action(Action),
}

/// `<tag>{ … }` or `%?{ … }`
#[derive(Clone, Debug)]
pub struct Action {
    /// The block.
    pub block: Location,
    /// The type of a mid-rule action's value.
    pub tag: Option<Location>,
    /// Whether it is a GLR predicate.
    pub is_predicate: bool,
}

/// A directive within a right side.
#[derive(Clone, Debug)]
pub enum Modifier {
    /// `%empty`
    Empty,
    /// `%prec`
    Precedence(Symbol),
    /// `%dprec`
    DynamicPrecedence(Number),
    /// `%merge`, with its tag.
    Merge(Location),
    /// `%as`, with the name that it gives the alternative.
    Name(Location),
    /// `%expect` or `%expect-rr`
    Expect(ConflictKind, Number),
}
