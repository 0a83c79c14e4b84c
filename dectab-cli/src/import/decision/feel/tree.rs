//! FEEL once it is parsed.

use super::literal::Literal;

#[derive(Clone, PartialEq)]
pub enum Expression {
    Literal(Literal),
    /// As the model writes it.
    Name(String),
    Negative(Box<Self>),
    Arithmetic(Box<Self>, Operator, Box<Self>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Plus,
    Minus,
    Times,
    Over,
    Power,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Comparison {
    Below,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Above,
}

#[derive(Clone)]
pub enum Test {
    Compare(Expression, Comparison, Expression),
    Not(Box<Self>),
    /// With no parts, this is `-`.
    All(Vec<Self>),
    Any(Vec<Self>),
}

impl Expression {
    pub fn literal(&self) -> Option<&Literal> {
        if let Self::Literal(literal) = self { Some(literal) } else { None }
    }

    pub fn names(&self) -> Vec<&str> {
        match self {
            Self::Literal(_) => Vec::new(),
            Self::Name(name) => vec![name],
            Self::Negative(inner) => inner.names(),
            Self::Arithmetic(left, _, right) => [left.names(), right.names()].concat(),
        }
    }

    /// Whether FEEL may give `null` for numbers, as it does for a division by zero.
    pub fn may_fail(&self) -> bool {
        match self {
            Self::Literal(_) | Self::Name(_) => false,
            Self::Negative(inner) => inner.may_fail(),
            Self::Arithmetic(left, operator, right) => {
                let number = right.literal().and_then(Literal::number);
                let fails = match operator {
                    Operator::Over => number.is_none_or(|divisor| divisor == 0.0),
                    Operator::Power => {
                        number.is_none_or(|power| power < 0.0 || power.fract() > 0.0)
                    }
                    Operator::Plus | Operator::Minus | Operator::Times => false,
                };
                fails || left.may_fail() || right.may_fail()
            }
        }
    }
}

impl Comparison {
    /// What holds with the sides swapped.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Below => Self::Above,
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Above => Self::Below,
            Self::Equal | Self::Unequal => self,
        }
    }

    pub fn is_order(self) -> bool {
        !matches!(self, Self::Equal | Self::Unequal)
    }

    pub fn rust(self) -> &'static str {
        match self {
            Self::Below => "<",
            Self::AtMost => "<=",
            Self::Equal => "==",
            Self::Unequal => "!=",
            Self::AtLeast => ">=",
            Self::Above => ">",
        }
    }
}

impl Test {
    /// The two sides of each comparison.
    pub fn comparisons(&self) -> Vec<(&Expression, &Expression)> {
        match self {
            Self::Compare(left, _, right) => vec![(left, right)],
            Self::Not(inner) => inner.comparisons(),
            Self::All(parts) | Self::Any(parts) => {
                parts.iter().flat_map(Self::comparisons).collect()
            }
        }
    }
}
