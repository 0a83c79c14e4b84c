//! From an element's status to its picture: `status` gathers the facts, the tables of `look` decide,
//! and `paint` and `lineside` write SVG.

mod legend;
mod lineside;
mod look;
mod lookup;
mod paint;
mod status;

pub use legend::legend;
pub(crate) use look::Look;
pub(crate) use lookup::Lookup;
pub(crate) use paint::{Place, document};
pub(crate) use status::Status;
