//! A file as it was written. What has a syntax fault is `Broken`, and needs no further message.

use crate::Value;
use crate::library::Builtin;
use crate::value::Type;
use crate::words::{Place, Word};

#[derive(Default)]
pub struct File<'a> {
    pub functions: Vec<Function<'a>>,
    pub has_module: bool,
}

pub struct Function<'a> {
    pub name: Word<'a>,
    /// `None` if it is broken.
    pub signature: Option<Signature<'a>>,
    pub body: Vec<Statement<'a>>,
}

pub struct Signature<'a> {
    pub parameters: Vec<Variable<'a>>,
    pub result: Type,
}

#[derive(Clone, Copy)]
pub struct Variable<'a> {
    pub name: Word<'a>,
    pub of_type: Type,
}

pub enum Statement<'a> {
    Declare(Variable<'a>, Option<Expression<'a>>),
    Assign(Assignment<'a>),
    Call(Expression<'a>),
    If(Expression<'a>, Vec<Statement<'a>>, Vec<Statement<'a>>),
    While(Expression<'a>, Vec<Statement<'a>>),
    For(Option<Variable<'a>>, Expression<'a>, Vec<Statement<'a>>),
    Return(Place, Option<Expression<'a>>),
    Break(Place),
    Broken,
}

pub struct Assignment<'a> {
    pub name: Word<'a>,
    pub index: Option<Expression<'a>>,
    /// That of `+=` and its like.
    pub operator: Option<(Operator, Word<'a>)>,
    pub value: Expression<'a>,
}

pub struct Expression<'a> {
    pub form: Form<'a>,
    pub place: Place,
}

pub enum Form<'a> {
    Literal(Value, Type),
    Array(Vec<Expression<'a>>),
    Variable(Word<'a>),
    Item(Word<'a>, Box<Expression<'a>>),
    Length(Word<'a>),
    Not(Box<Expression<'a>>),
    Negative(Box<Expression<'a>>),
    /// Operators of one rank, from the left. It is flat, so that its length is no depth.
    Chain(Box<Expression<'a>>, Vec<(Operator, Word<'a>, Expression<'a>)>),
    Call(Word<'a>, Vec<Expression<'a>>),
    Builtin(Builtin, Vec<Expression<'a>>),
    Broken,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Order(Order),
    Arithmetic(Arithmetic),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operator {
    /// With its rank. A higher one binds more tightly.
    pub fn of(sign: &str) -> Option<(Self, u8)> {
        Some(match sign {
            "||" => (Self::Or, 0),
            "&&" => (Self::And, 1),
            "==" => (Self::Equal, 2),
            "!=" => (Self::Unequal, 2),
            "<" => (Self::Order(Order::Less), 3),
            "<=" => (Self::Order(Order::AtMost), 3),
            ">" => (Self::Order(Order::Greater), 3),
            ">=" => (Self::Order(Order::AtLeast), 3),
            "+" => (Self::Arithmetic(Arithmetic::Add), 4),
            "-" => (Self::Arithmetic(Arithmetic::Subtract), 4),
            "*" => (Self::Arithmetic(Arithmetic::Multiply), 5),
            "/" => (Self::Arithmetic(Arithmetic::Divide), 5),
            "%" => (Self::Arithmetic(Arithmetic::Remainder), 5),
            _ => return None,
        })
    }
}
