//! Everything in a station's file that a regulation can speak of.

use crate::PartId;

/// An object, with its attributes as the file gives them.
#[derive(Clone, Debug, Default)]
pub struct Feature {
    /// Its name or id.
    pub id: String,
    /// Such as `signal` or `train detector`.
    pub class: String,
    /// Names and values. A name may have several values.
    pub properties: Vec<(String, String)>,
    /// The ids of the objects that it refers to.
    pub related: Vec<String>,
    /// Where it stands, if it has one place.
    pub spot: Option<Spot>,
    /// The track that it covers.
    pub stretches: Vec<Stretch>,
}

/// A place on the track.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    /// The part.
    pub part: PartId,
    /// Metres from the part's down end.
    pub offset: f64,
    /// Whether it acts on trains that run up the part, or down. `None` for both.
    pub faces_up: Option<bool>,
}

/// Some of one part.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    /// The part.
    pub part: PartId,
    /// Metres from the part's down end.
    pub from: f64,
    /// The same, and no less.
    pub to: f64,
}

impl Feature {
    /// Whether it is a signal of a type such as `distant`.
    #[must_use]
    pub fn is_signal_of_type(&self, wanted: &str) -> bool {
        let is_it =
            |(name, value): &(String, String)| name == "type" && value.eq_ignore_ascii_case(wanted);
        self.class == "signal" && self.properties.iter().any(is_it)
    }
    pub(crate) fn new(id: &str, class: &str) -> Self {
        Self { id: id.to_owned(), class: class.to_owned(), ..Self::default() }
    }

    pub(crate) fn with(mut self, name: &str, value: &str) -> Self {
        self.properties.push((name.to_owned(), value.to_owned()));
        self
    }
}

/// A length as the value of a property, without the noise of sums.
pub(crate) fn metres(length: f64) -> String {
    format!("{} m", (length * 1e6).round() / 1e6)
}
