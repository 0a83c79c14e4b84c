//! The part of FEEL, the standard's expression language, that a table can say.
//!
//! As an entry of the input `age`, `]1..5], 9` is the test `age > 1 and age <= 5 or age = 9`.

mod cursor;
mod literal;
mod parser;
mod tree;

pub use literal::{Kind, Literal};
pub use parser::{TOO_EXACT, expression, unary_tests};

pub use tree::{Comparison, Expression, Operator, Test};
