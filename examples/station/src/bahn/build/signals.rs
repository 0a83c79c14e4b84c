//! Places the signals, and tells those that stop trains from those that do not.

use std::collections::HashSet;

use super::{Builder, Element, Endpoint, Word};
use crate::{Feature, Kind, Port, Spot};

/// What a type of the language's standard library means for trains.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Main,
    /// The project's own tables start and end routes at these too.
    Shunting,
    Distant,
    Lamp,
    Unknown,
}

impl Role {
    fn of(kind: &str) -> Self {
        match kind {
            "entry" | "exit" | "block" | "halt" => Self::Main,
            "shunting" | "lightstop" => Self::Shunting,
            "distant" => Self::Distant,
            "platformlight" | "peripheral" => Self::Lamp,
            _ => Self::Unknown,
        }
    }

    fn stops_trains(self) -> bool {
        !matches!(self, Self::Distant | Self::Lamp)
    }

    fn remark(self) -> Option<&'static str> {
        match self {
            Self::Main | Self::Distant => None,
            Self::Shunting => Some("is taken as a main signal, unless the protection is full"),
            Self::Lamp => Some("is a lamp, so no route starts or ends at it"),
            Self::Unknown => Some("is taken as a main signal, since its type is no standard one"),
        }
    }
}

impl Builder<'_> {
    fn find_signal(&mut self, name: Word) -> Option<usize> {
        self.find(name, "signal", |element| {
            if let Element::Signal(index) = element { Some(index) } else { None }
        })
    }

    pub(super) fn place(&mut self, name: Word, end: Endpoint) {
        let signal = self.find_signal(name);
        let Some((signal, port)) = signal.zip(self.port(end)) else { return };
        if self.station.parts[port.part].kind != Kind::Track {
            self.faults.add(
                name.line,
                format!(
                    "a signal stands at the end of a block, and `{}` is none",
                    end.element.text
                ),
            );
        } else if let Some((_, first)) = self.places.insert(signal, (port, name.line)) {
            self.faults
                .add(name.line, format!("`{}` is placed in line {first} already", name.text));
        }
    }

    pub(super) fn signals(&mut self) {
        let all = &self.module.signals;
        let members: HashSet<&str> =
            all.iter().flat_map(|signal| &signal.members).map(|member| member.text).collect();
        for (index, signal) in all.iter().enumerate() {
            let name = signal.name.text;
            let mut kinds = vec![signal.kind.text.to_lowercase()];
            for &member in &signal.members {
                kinds.extend(self.find_signal(member).map(|own| all[own].kind.text.to_lowercase()));
            }
            // A composite signal does what its members do.
            let roles: Vec<Role> =
                kinds.iter().skip(usize::from(kinds.len() > 1)).map(|own| Role::of(own)).collect();
            let stops_trains = roles.iter().any(|role| role.stops_trains());
            let mut feature = Feature::new(name, "signal");
            feature.related = signal.members.iter().map(|member| member.text.to_owned()).collect();
            if let Some(&(port, line)) = self.places.get(&index) {
                let faces_up = port.index == 1;
                let offset = if faces_up { self.station.parts[port.part].length } else { 0.0 };
                feature.spot = Some(Spot { part: port.part, offset, faces_up: Some(faces_up) });
                if roles.iter().all(|role| matches!(role, Role::Shunting) || !role.stops_trains())
                    && stops_trains
                {
                    self.station.shunting_signals.push(self.station.signals.next_idx());
                }
                if stops_trains {
                    self.main_signal(name, port, line);
                    kinds.push("main".to_owned());
                }
                let deciding = roles.iter().filter(|role| role.stops_trains() == stops_trains);
                if let Some(remark) = deciding.map(|role| role.remark()).min().flatten() {
                    self.faults.note(signal.name.line, format!("the signal `{name}` {remark}"));
                }
            } else if stops_trains && !members.contains(name) {
                let note = format!("the signal `{name}` is not in the layout, and stops no train");
                self.faults.note(signal.name.line, note);
            }
            feature.properties.extend(kinds.into_iter().map(|kind| ("type".to_owned(), kind)));
            self.station.features.push(feature);
        }
    }

    fn main_signal(&mut self, name: &str, port: Port, line: usize) {
        match self.station.signal_at(port) {
            Some(other) => {
                let other = &self.station.signals[other].name;
                self.faults.add(line, format!("`{name}` stands where `{other}` does"));
            }
            None => self.station.add_signal(name, port),
        }
    }
}
