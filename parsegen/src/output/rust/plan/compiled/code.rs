//! The compiled states of a parser, as plain data.
//!
//! A *depth* here counts the symbols that one function has on the parser's stack. The symbol at
//! *position* 0 is the first of them.

/// All functions, and the ways into them.
pub struct Compiled {
    pub functions: Vec<Function>,
    /// The functions that the driver can call, each with the targets at which it may.
    pub entries: Vec<(usize, Vec<u32>)>,
    /// Whether the driver may have to go on after a token could not be read.
    pub reads_pause: bool,
}

pub struct Function {
    pub job: Job,
    /// The values that it is called with, from the bottom up.
    pub parameters: Vec<Variable>,
    /// How many frames it needs.
    pub frames: usize,
    /// Whether it checks the native stack, which one function in each cycle of calls does.
    pub is_guarded: bool,
    /// Whether it is to be inlined into all its callers.
    pub is_inlined: bool,
    pub result: Returned,
    pub body: Vec<Statement>,
}

/// What a function parses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Job {
    /// The whole input, from this target. The frame at position 0 stands for no symbol.
    Start(u32),
    /// The rest of a rule whose first `depth` symbols have led to `state`.
    Rest { state: u32, depth: usize },
    /// A new symbol, by the closure with this number. The state is an argument.
    Closure(usize),
}

/// What a function gives back.
#[derive(Clone, Default)]
pub struct Returned {
    /// The nonterminals that it can make, each with the stack for its value.
    pub symbols: Vec<(u32, Option<usize>)>,
}

impl Returned {
    /// The stack whose type the function returns. If its symbols differ in that, it returns nothing,
    /// and leaves the value on its stack.
    pub fn stack(&self) -> Option<usize> {
        let first = self.symbols.first()?.1;
        first.filter(|_| self.symbols.iter().all(|symbol| symbol.1 == first))
    }
}

/// The variable that holds the value of a symbol.
#[derive(Clone, Copy)]
pub struct Variable {
    pub position: usize,
    /// The stack on which the driver would keep it.
    pub stack: usize,
}

/// A depth, and the target on top of it. At depth 0 of a closure, that is the function's argument.
#[derive(Clone, Copy)]
pub struct Place {
    pub depth: usize,
    pub target: Option<u32>,
}

/// The code for a `target` whose last symbol is at `position`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Label {
    pub position: usize,
    pub target: u32,
    /// Whether that symbol has a value, which a jump takes along.
    pub has_value: bool,
}

/// One case of a choice: its tokens or symbols, and its code.
pub type Case = (Vec<u32>, Vec<Statement>);

/// A list of statements ends in one that does not go on to a next. Where a statement has `live`
/// variables, it may hand over to the driver, and must then put them on their stacks.
#[derive(Clone)]
pub enum Statement {
    /// Gets the lookahead. It tries `bytes` first, which are whole tokens.
    Look {
        place: Place,
        bytes: Vec<(u8, u32)>,
        live: Vec<Variable>,
    },
    /// Tells the empty symbols on top of this depth where the lookahead starts.
    PlaceEmpty(usize),
    /// Chooses by the lookahead. The last case takes all other tokens too.
    ByToken(Vec<Case>),
    /// Chooses by the symbol that a call has made, in the same way.
    BySymbol(Vec<Case>),
    Shift {
        place: Place,
        value: Option<Variable>,
    },
    /// Reduces `rule` at `place`. Its first symbol is at position `first`.
    Reduce {
        rule: usize,
        first: usize,
        place: Place,
        value: Option<Variable>,
    },
    /// Calls `function` for the symbols from position `first` on.
    Call {
        function: usize,
        first: usize,
        place: Place,
        live: Vec<Variable>,
    },
    /// Takes a value that a call has left on its stack.
    Pop(Variable),
    /// Runs the statements. A jump to the label goes on after them.
    Before(Label, Vec<Statement>),
    /// Runs the statements. A jump to the label runs them again.
    Loop(Label, Vec<Statement>),
    Jump(Label),
    Return {
        symbol: u32,
        value: Option<Variable>,
    },
    HandOver {
        place: Place,
        live: Vec<Variable>,
    },
}

impl Statement {
    /// Calls `visit` on each list of statements that this one holds.
    pub(super) fn for_each_list(&mut self, visit: &mut dyn FnMut(&mut Vec<Self>)) {
        match self {
            Self::ByToken(cases) | Self::BySymbol(cases) => {
                for case in cases {
                    visit(&mut case.1);
                }
            }
            Self::Before(_, body) | Self::Loop(_, body) => visit(body),
            _ => {}
        }
    }
}

/// How many statements `code` has, nested ones included.
pub(super) fn size(code: &mut [Statement]) -> usize {
    let mut count = code.len();
    for statement in code {
        statement.for_each_list(&mut |list| count += size(list));
    }
    count
}
