//! All that the functions know of the railway, and can do to it.

use crate::{Field, Value};

/// A name that is unknown is no fault. It gives nothing, or `false`.
pub trait Railway {
    /// `get config ELEMENT.FIELD id`, which must be of the field's type.
    fn config(&self, field: Field, id: &str) -> Option<Value>;
    /// `get routes from source to destination`, as an array of ids.
    fn routes(&self, source: &str, destination: &str) -> Option<Value>;
    /// `get position point in route`
    fn position(&self, point: &str, route: &str) -> Option<State>;
    /// `is segment occupied`
    fn is_occupied(&self, segment: &str) -> bool;
    /// `get state id`
    fn state(&self, id: &str) -> Option<State>;
    /// `set state id to state`, and whether that could be done.
    fn set_state(&mut self, id: &str, state: State) -> bool;
    /// `get speed train`
    fn speed(&self, train: &str) -> i32;
    /// `set speed train to speed`, and whether that could be done.
    fn set_speed(&mut self, train: &str, speed: i32) -> bool;
    /// `grant route to train`, and whether that could be done.
    fn grant(&mut self, route: &str, train: &str) -> bool;
    /// Shows a value to the user.
    fn log(&mut self, value: &Value);
}

/// What a signal, a point or a peripheral is set to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum State {
    Stop,
    Go,
    /// The earlier word for `go`.
    Clear,
    Caution,
    Shunt,
    Normal,
    Reverse,
    On,
    Off,
}

impl State {
    pub(crate) const ALL: [Self; 9] = {
        use State::{Caution, Clear, Go, Normal, Off, On, Reverse, Shunt, Stop};
        [Stop, Go, Clear, Caution, Shunt, Normal, Reverse, On, Off]
    };

    /// As it is written after `to`.
    #[must_use]
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Stop => "stop",
            Self::Go => "go",
            Self::Clear => "clear",
            Self::Caution => "caution",
            Self::Shunt => "shunt",
            Self::Normal => "normal",
            Self::Reverse => "reverse",
            Self::On => "on",
            Self::Off => "off",
        }
    }

    /// As `get state` gives it.
    pub(crate) fn reading(self) -> &'static str {
        match self {
            Self::On => "high",
            Self::Off => "low",
            _ => self.keyword(),
        }
    }
}
