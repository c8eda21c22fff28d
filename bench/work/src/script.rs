//! The syntax tree of `script.y`, and the actions that build it.

use crate::{length, mix, number};

pub type Statements<'a> = Vec<Statement<'a>>;
pub type Exprs<'a> = Vec<Expr<'a>>;

pub enum Statement<'a> {
    Let(&'a str, Expr<'a>),
    If(Expr<'a>, Statements<'a>, Statements<'a>),
    While(Expr<'a>, Statements<'a>),
    Return(Expr<'a>),
    Evaluate(Expr<'a>),
}

pub enum Expr<'a> {
    Binary(u8, Box<Expr<'a>>, Box<Expr<'a>>),
    Negate(Box<Expr<'a>>),
    Call(&'a str, Exprs<'a>),
    Variable(&'a str),
    Constant(u64),
}

#[inline]
pub fn list<T>() -> Vec<T> {
    Vec::new()
}

#[inline]
pub fn push<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

#[inline]
pub fn definition<'a>(name: &'a str, value: Expr<'a>) -> Statement<'a> {
    Statement::Let(name, value)
}

#[inline]
pub fn choice<'a>(test: Expr<'a>, yes: Statements<'a>, no: Statements<'a>) -> Statement<'a> {
    Statement::If(test, yes, no)
}

#[inline]
pub fn repetition<'a>(test: Expr<'a>, body: Statements<'a>) -> Statement<'a> {
    Statement::While(test, body)
}

#[inline]
pub fn result(value: Expr<'_>) -> Statement<'_> {
    Statement::Return(value)
}

#[inline]
pub fn evaluation(value: Expr<'_>) -> Statement<'_> {
    Statement::Evaluate(value)
}

#[inline]
pub fn binary<'a>(operator: u8, left: Expr<'a>, right: Expr<'a>) -> Expr<'a> {
    Expr::Binary(operator, Box::new(left), Box::new(right))
}

#[inline]
pub fn negation(operand: Expr<'_>) -> Expr<'_> {
    Expr::Negate(Box::new(operand))
}

#[inline]
pub fn call<'a>(name: &'a str, arguments: Exprs<'a>) -> Expr<'a> {
    Expr::Call(name, arguments)
}

#[inline]
pub fn variable(name: &str) -> Expr<'_> {
    Expr::Variable(name)
}

#[inline]
pub fn constant(digits: &str) -> Expr<'_> {
    Expr::Constant(number(digits))
}

/// Walks the tree and frees it. The seeded input is only a few levels deep.
pub fn checksum(program: Statements<'_>) -> u64 {
    block(&program)
}

fn block(statements: &[Statement<'_>]) -> u64 {
    let sums = statements.iter().map(|statement| match statement {
        Statement::Let(name, value) => mix(length(name), expr(value)),
        Statement::If(test, yes, no) => mix(mix(mix(7, expr(test)), block(yes)), block(no)),
        Statement::While(test, body) => mix(mix(8, expr(test)), block(body)),
        Statement::Return(value) => mix(9, expr(value)),
        Statement::Evaluate(value) => expr(value),
    });
    sums.fold(0, mix)
}

fn expr(tree: &Expr<'_>) -> u64 {
    match tree {
        Expr::Binary(operator, left, right) => {
            mix(mix((*operator).into(), expr(left)), expr(right))
        }
        Expr::Negate(operand) => mix(10, expr(operand)),
        Expr::Call(name, arguments) => arguments.iter().map(expr).fold(length(name), mix),
        Expr::Variable(name) => length(name),
        Expr::Constant(value) => *value,
    }
}
