//! The second stage: lines of tokens become rows of cells, and then cells become patterns and
//! values. Inline tables and files meet here, and no later stage parses anything.
//!
//! A [`Draft`] has counted its cells, which is enough to align them or to export them. [`parse`]
//! reads each of them.

mod assumption;
mod bits;
pub(crate) mod call;
pub(crate) mod cell;
mod code;
mod depth;
mod directive;
mod draft;
mod fragments;
mod list;
mod machine;
pub(crate) mod macro_call;
mod options;
mod parse;
mod parts;
pub(crate) mod path;
mod pattern;
mod pattern_reader;
mod premise;
mod property;
pub(crate) mod prose;
mod protocol;
mod remnant;
mod row_type;
mod rows;
mod stub;
mod value;
mod value_cell;

pub(crate) use assumption::{AssumptionLine, Assumptions, Axiom};
pub(crate) use bits::{Bits, Mask};
pub(crate) use cell::{Cell, Form, Written};
pub(crate) use code::Code;
pub(crate) use directive::{Directive, DirectiveKind, Moment};
pub(crate) use draft::{Draft, Row};
#[cfg(feature = "review")]
pub(crate) use draft::{Part, PartRow};
pub(crate) use machine::MachineOptions;
#[cfg(feature = "review")]
pub(crate) use options::OptionName;
pub(crate) use options::{Hit, Optimize, Options};
pub(crate) use parse::{ActionRow, ConditionRow, Marks, Parsed, Tests, parse};
#[cfg(feature = "review")]
pub(crate) use parts::{joined_order, subject};
pub(crate) use pattern::{Binding, Borrow, Compound, Field, Item, Pattern};
pub(crate) use premise::Premise;
pub(crate) use property::{Assertion, PropertyLine};
pub(crate) use protocol::{Conversation, ProtocolLine};
pub(crate) use remnant::Remnant;
pub(crate) use row_type::RowType;
pub(crate) use rows::Parser;
pub(crate) use stub::{Stub, split_label};
pub(crate) use value::{Name, Value};
pub(crate) use value_cell::{Spelling, ValueCell};
#[cfg(feature = "review")]
pub(crate) use {directive::DIRECTIVES, options::option_forms};
