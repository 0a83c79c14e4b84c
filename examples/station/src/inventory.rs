//! What a `.bahn` file says that is no track, and that only its functions ask for.

use index_vec::IndexVec;

use crate::SectionId;

/// It is empty for railML.
#[derive(Clone, Debug, Default)]
pub struct Inventory {
    /// The metres of each segment, even of one that the layout leaves out.
    pub lengths: IndexVec<SectionId, f64>,
    /// The rolling stock.
    pub trains: Vec<Vehicle>,
    /// The name and the type of each.
    pub peripherals: Vec<[String; 2]>,
    /// The name, the board and the block of each.
    pub reversers: Vec<[String; 3]>,
}

/// A train, as its file describes it.
#[derive(Clone, Debug, Default)]
pub struct Vehicle {
    /// Its name.
    pub name: String,
    /// Such as `cargo`.
    pub kind: String,
    /// In grams.
    pub weight: f64,
    /// In metres.
    pub length: f64,
    /// Its speed steps.
    pub calibration: Vec<u64>,
    /// The names of its lights and the like.
    pub peripherals: Vec<String>,
}
