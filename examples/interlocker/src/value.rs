//! Values, and their types.

use std::fmt;
use std::rc::Rc;

/// What an expression gives.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// An `int`.
    Int(i32),
    /// A `float`, which is a `double` in the C that the language's own compiler writes.
    Float(f64),
    /// A `bool`.
    Bool(bool),
    /// A `string`.
    Text(Rc<str>),
    /// Items of one of those types. They are copied when one is changed.
    Array(Rc<Vec<Value>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Int,
    Float,
    Bool,
    Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    One(Scalar),
    Array(Scalar),
    /// Of a call that gives no value.
    Nothing,
    /// Of something whose fault is reported already. It fits everywhere.
    Unknown,
}

pub const INT: Type = Type::One(Scalar::Int);
pub const FLOAT: Type = Type::One(Scalar::Float);
pub const BOOL: Type = Type::One(Scalar::Bool);
pub const TEXT: Type = Type::One(Scalar::Text);
pub const INTS: Type = Type::Array(Scalar::Int);
pub const TEXTS: Type = Type::Array(Scalar::Text);

impl Scalar {
    pub const ALL: [Self; 4] = [Self::Int, Self::Float, Self::Bool, Self::Text];

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Int => "int",
            Self::Float => "float",
            Self::Bool => "bool",
            Self::Text => "string",
        }
    }
}

impl Type {
    /// What a variable holds before it is given anything.
    pub fn empty(self) -> Value {
        match self {
            INT => Value::Int(0),
            FLOAT => Value::Float(0.0),
            TEXT => "".into(),
            Self::Array(_) => Value::Array(Rc::default()),
            BOOL | Self::Nothing | Self::Unknown => Value::Bool(false),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::One(scalar) => write!(formatter, "`{}`", scalar.keyword()),
            Self::Array(scalar) => write!(formatter, "`{}[]`", scalar.keyword()),
            Self::Nothing | Self::Unknown => formatter.write_str("no value"),
        }
    }
}

/// The checker has seen to the types, so each of these meets only its own.
impl Value {
    pub(crate) fn int(&self) -> i32 {
        if let Self::Int(int) = self { *int } else { 0 }
    }

    pub(crate) fn float(&self) -> f64 {
        if let Self::Float(float) = self { *float } else { self.int().into() }
    }

    pub(crate) fn is_true(&self) -> bool {
        matches!(self, Self::Bool(true))
    }

    pub(crate) fn text(&self) -> &str {
        if let Self::Text(text) = self { text } else { "" }
    }

    pub(crate) fn items(&self) -> &[Self] {
        if let Self::Array(items) = self { items } else { &[] }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::Array(Rc::new(items.into_iter().map(Into::into).collect()))
    }
}
