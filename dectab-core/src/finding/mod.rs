//! What is wrong with a table, as data. The `report` module words it.

mod cases;
mod columns;
mod kind;
mod mistake;
mod nearest;
mod proof;
mod protocol;

pub use cases::{Cases, ColumnRef};
pub use columns::{Cure, Dead, Gap, Misorder, OrderFault, Overlap, Reordering};
pub(crate) use kind::keep_one_of_each_sort;
pub use kind::{Finding, Kind};
pub use mistake::{Limit, Mistake};
pub(crate) use nearest::{closest, nearest};
pub use proof::{Because, Broken, MachineFault};
pub use protocol::{Leg, Misconduct, ProtocolFault, Waiter};
