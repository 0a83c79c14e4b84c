//! Cuts the values of a row into classes that its cells cannot tell apart.

mod level;
mod nested;
mod reader;
mod thresholds;

pub(super) use nested::Partition;
pub(crate) use reader::{resolve, scope_of_bare};
pub(super) use thresholds::{Rising, orders_in};
