//! The signals and peripherals of the model railway, and the states that each type has.

use dectab::dectab;
use interlocker::State;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Entry,
    Exit,
    Distant,
    Block,
    Shunting,
    Halt,
    Light,
    Peripheral,
    /// A signal of a type of the user's own, or of railML.
    Other,
}

/// All that `set state` can set, but a point.
pub struct Lamp {
    pub name: String,
    pub kind: Kind,
}

impl Kind {
    pub fn of_signal(type_name: &str) -> Self {
        match type_name {
            "entry" => Self::Entry,
            "exit" => Self::Exit,
            "distant" => Self::Distant,
            "block" => Self::Block,
            "shunting" => Self::Shunting,
            "halt" => Self::Halt,
            "platformlight" | "peripheral" => Self::Light,
            _ => Self::Other,
        }
    }

    pub fn has(self, state: State) -> bool {
        let kind = self;
        dectab!(file = "../../tables/interlocker/states.dt")
    }

    pub fn initial(self) -> Option<State> {
        [State::Stop, State::Off].into_iter().find(|&state| self.has(state))
    }

    pub fn noun(self) -> &'static str {
        if self == Self::Peripheral { "peripheral" } else { "signal" }
    }

    /// As the railway's own files spell and order them. The last is the initial one.
    pub fn aspects(self) -> Vec<String> {
        let all = [State::Shunt, State::Caution, State::Go, State::Stop].into_iter();
        all.filter(|&state| self.has(state))
            .map(|state| format!("aspect_{}", state.keyword()))
            .collect()
    }
}
