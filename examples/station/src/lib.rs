//! A railway station: its track, its signals, and the routes between them.
//!
//! **This crate is internal** to the `signalbox` example. It makes no decision on safety.
#![forbid(unsafe_code)]

mod bahn;
mod fault;
mod feature;
pub mod generated;
mod inventory;
mod labels;
mod model;
mod railml;
mod routes;
mod shunting;

pub use fault::{Fault, Read};
pub use feature::{Feature, Spot, Stretch};
pub use inventory::{Inventory, Vehicle};
pub use model::{
    Block, Goal, GoalId, Kind, Part, PartId, Point, PointId, Port, Position, Role, Section,
    SectionId, Signal, SignalId, Station,
};
pub use routes::{DeclaredRoute, Reach, Route, RouteId, Step, TooManyRoutes, conflicts};

/// The end of the note on each function of a `.bahn` file.
pub const FUNCTION_NOTE: &str = "is accepted but not run: the tables decide, unless `run` or `verify` gets the file as `--interlocker`";

impl Station {
    /// Reads the text of a `.bahn` file.
    ///
    /// # Errors
    /// All faults of the file, from the top.
    pub fn from_bahn(text: &str) -> Result<Read, Vec<Fault>> {
        bahn::read(text)
    }

    /// Reads the text of a railML 2.x or 3.x file, as the station of that `name`.
    ///
    /// # Errors
    /// All faults of the file, from the top.
    pub fn from_railml(text: &str, name: &str) -> Result<Read, Vec<Fault>> {
        let mut read = railml::read(text, name)?;
        read.station.labels = labels::of(&read.station);
        Ok(read)
    }
}
