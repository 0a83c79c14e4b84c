//! Which pins each element needs, and to which devices and addresses they are wired.

use std::net::SocketAddr;

use interlocking::Element;
use station::{PointId, Role, SectionId, SignalId};

use super::Bits;
use crate::Site;

/// The version of the file's form. A later program must go on reading each earlier one.
pub(super) const FORMAT: u32 = 1;
pub(super) const MOST_DEVICES: usize = 256;
/// The tables of a wiring file that hold elements.
pub(super) const KINDS: [&str; 5] = ["section", "point", "derailer", "signal", "distant"];

/// A wiring file that fits its station.
#[derive(Clone, Debug)]
pub struct Wiring {
    /// The milliseconds for which an answer is fresh.
    pub(super) timeout: u64,
    /// The milliseconds without a heartbeat after which a device drops its coils.
    pub(super) watchdog: u64,
    pub(super) devices: Vec<Device>,
    pub(super) elements: Vec<Wired>,
}

#[derive(Clone, Debug)]
pub(super) struct Device {
    pub name: String,
    pub address: SocketAddr,
    pub unit: u8,
    pub inputs: Bank,
    /// With the heartbeat.
    pub coils: Bank,
    pub heartbeat: Option<u16>,
}

/// The inputs of a device, or its coils.
#[derive(Clone, Debug, Default)]
pub(super) struct Bank {
    pub capacity: u32,
    pub wired: Bits,
}

#[derive(Clone, Debug)]
pub(super) struct Wired {
    pub subject: Subject,
    pub inputs: Option<Terminals>,
    pub coils: Option<Terminals>,
}

/// The inputs of an element, or its coils.
#[derive(Clone, Debug)]
pub(super) struct Terminals {
    /// An index into [`Wiring::devices`].
    pub device: usize,
    pub pins: Vec<(Pin, u16)>,
}

/// An element that has wires.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Subject {
    Section(SectionId),
    Point(PointId),
    Signal(SignalId),
    Distant(usize),
}

/// What one input or coil is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pin {
    Nothing,
    Free,
    Sound,
    Forced,
    Normal,
    Reverse,
    Clear,
    Caution,
    CallOn,
    Shunt,
}

impl Pin {
    pub fn key(self) -> &'static str {
        match self {
            Self::Nothing => "nothing",
            Self::Free => "free",
            Self::Sound => "sound",
            Self::Forced => "forced",
            Self::Normal => "normal",
            Self::Reverse => "reverse",
            Self::Clear => "clear",
            Self::Caution => "caution",
            Self::CallOn => "call_on",
            Self::Shunt => "shunt",
        }
    }
}

impl Subject {
    pub fn all(site: &Site) -> impl Iterator<Item = Self> {
        let station = &site.station;
        let points = (0..station.points.len() + site.plan.derailers.len()).map(PointId::new);
        (station.sections.indices().map(Self::Section))
            .chain(points.map(Self::Point))
            .chain(station.signals.indices().map(Self::Signal))
            .chain((0..site.plan.distants.len()).map(Self::Distant))
    }

    /// One of [`KINDS`].
    pub fn kind(self, site: &Site) -> &'static str {
        match self {
            Self::Section(id) => site.kind(Element::Section(id)),
            Self::Point(id) => site.kind(Element::Point(id)),
            Self::Signal(id) => site.kind(Element::Signal(id)),
            Self::Distant(_) => "distant",
        }
    }

    pub fn id(self, site: &Site) -> &str {
        match self {
            Self::Section(id) => &site.station.sections[id].name,
            Self::Point(id) => site.point_name(id),
            Self::Signal(id) => &site.station.signals[id].name,
            Self::Distant(index) => &site.plan.distants[index].name,
        }
    }

    /// Such as `[section."id1.2"]`.
    pub fn header(self, site: &Site) -> String {
        let id = self.id(site);
        let is_bare = |sign: char| sign.is_ascii_alphanumeric() || matches!(sign, '_' | '-');
        let key = if !id.is_empty() && id.chars().all(is_bare) {
            id.to_owned()
        } else {
            // A JSON string is a TOML string, but that it leaves this sign as it is.
            serde_json::Value::from(id).to_string().replace('\u{7f}', "\\u007F")
        };
        format!("[{}.{key}]", self.kind(site))
    }

    pub fn inputs(self) -> &'static [Pin] {
        match self {
            Self::Section(_) => &[Pin::Free],
            Self::Point(_) => &[Pin::Normal, Pin::Reverse, Pin::Sound, Pin::Forced],
            Self::Signal(_) => &[Pin::Sound],
            Self::Distant(_) => &[],
        }
    }

    pub fn coils(self, site: &Site) -> &'static [Pin] {
        match self {
            Self::Section(_) => &[],
            Self::Point(_) => &[Pin::Normal, Pin::Reverse],
            Self::Signal(_) if !site.plan.protection.is_full() => &[Pin::Clear],
            Self::Signal(id) if site.station.signals[id].role == Role::Main => {
                &[Pin::Clear, Pin::Caution, Pin::CallOn]
            }
            Self::Signal(_) => &[Pin::Shunt],
            Self::Distant(_) => &[Pin::Clear, Pin::Caution],
        }
    }
}

impl Wired {
    pub fn devices(&self) -> impl Iterator<Item = usize> {
        self.inputs.iter().chain(&self.coils).map(|terminals| terminals.device)
    }
}

impl Terminals {
    pub fn address(&self, pin: Pin) -> Option<u16> {
        self.pins.iter().find(|own| own.0 == pin).map(|own| own.1)
    }

    pub fn is_on(&self, pin: Pin, bits: &Bits) -> bool {
        self.address(pin).is_some_and(|address| bits.contains(&address))
    }

    /// The pin that is on. Several contradict each other, and count as none.
    pub fn only_one(&self, bits: &Bits) -> Pin {
        let mut on = self.pins.iter().filter(|own| bits.contains(&own.1));
        on.next().filter(|_| on.next().is_none()).map_or(Pin::Nothing, |own| own.0)
    }
}
