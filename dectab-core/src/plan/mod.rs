//! The fifth stage: how a table will run. The choice rests on the table's shape alone.
//!
//! A plan has two halves. Its *selector* finds the column, for example by one lookup keyed by all
//! conditions. Its *schedule* runs that column, by a `match` or by looking its constants up.

mod batches;
mod blend;
mod choose;
mod facts;
mod flags;
mod scan;
mod schedule;
mod shape;
#[cfg(test)]
pub(crate) mod simulate;
mod slices;
mod switches;
mod windows;

pub(crate) use batches::arms;
pub(crate) use blend::{Blend, Blending};
pub(crate) use choose::{Plan, Selector, plan};
pub(crate) use facts::Facts;
pub(crate) use flags::SievedWord;
pub(crate) use scan::{Scan, bytes_for};
pub(crate) use schedule::Batch;
#[cfg(test)]
pub(crate) use shape::Shape;
pub(crate) use slices::{Direct, Indexing, Key, Lazy, Slice, Sliced};
pub(crate) use switches::{Scanner, Switch};
pub(crate) use windows::Window;
