//! From an element's status to its picture: `status` gathers the facts, the tables of `look` decide,
//! and `paint` writes SVG.

mod legend;
mod look;
mod paint;
mod status;

pub use legend::legend;
pub(crate) use look::Look;
pub(crate) use paint::{Place, document};
pub(crate) use status::Status;
