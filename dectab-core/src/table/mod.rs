//! The third stage: what a table means. It is worked out once, and later stages only ask.
//!
//! Above the line, the cells of each row cut its values into *classes* that they cannot tell apart:
//!
//! ```text
//! (..60)  (40..)  - | speed: u16      the classes ..40, 40..60 and 60..
//! y       n       - | is_wet          the classes n and y
//! ```
//!
//! A *case* is one class for each row. A column is a *cube*: a set of classes for each row, here
//! `{..40, 40..60}` and `{y}` for the first. Below the line, each piece of code has its *effects*,
//! and [`Table::script`] says which pieces a column runs, in order.

mod action;
mod binding;
mod build;
mod cell_text;
mod class_set;
mod cube;
mod domain;
mod effects;
mod formula;
mod junctures;
mod machine;
mod model;
mod output;
mod partition;
mod property;
mod protocol;
mod scale;
mod script;
mod words;

pub(crate) use action::{Action, ActionKind, Statement, Store, Target};
pub(crate) use build::build;
pub(crate) use class_set::ClassSet;
pub(crate) use cube::{Case, Cube};
pub(crate) use domain::{Class, Cut, Domain, Named, Nest, Point, Scope};

#[cfg(feature = "review")]
pub(crate) use effects::bare;
pub(crate) use effects::{Deed, Effects, Exit, Mode, Place, Touch};
pub(crate) use formula::Formula;
pub(crate) use machine::{Hook, Machine};
pub(crate) use model::{Assumption, Binder, Column, Condition, Table, Tracer};
pub(crate) use output::Output;
pub(crate) use partition::resolve;
pub(crate) use property::{Claim, Property, Subject, Values};
pub(crate) use protocol::{Protocol, Said, Sender};
pub(crate) use scale::Scale;
pub(crate) use script::{Ending, Piece, Site, Step, Work};
