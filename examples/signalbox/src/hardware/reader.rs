//! Reads a wiring file, and holds it against its station.

use std::collections::{HashMap, HashSet};
use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use interlocking::Protection;
use toml::de::{DeTable, DeValue};

use super::document::{Faults, Table, whole_number};
use super::wiring::{Bank, Device, FORMAT, KINDS, MOST_DEVICES, Pin, Subject, Terminals, Wired};
use super::{Bits, Wiring};
use crate::{Site, USUAL_OVERLAP};

const MODBUS_PORT: u16 = 502;
const ADDRESSES: u32 = 1 << 16;
/// The milliseconds by which the watchdog must outlast the timeout: one cycle, and a write.
const WATCHDOG_MARGIN: u32 = 250;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Input,
    Coil,
}

impl Side {
    fn noun(self) -> &'static str {
        match self {
            Self::Input => "input",
            Self::Coil => "coil",
        }
    }

    fn key(self) -> &'static str {
        match self {
            Self::Input => "inputs",
            Self::Coil => "coils",
        }
    }
}

struct Reader<'a> {
    site: &'a Site,
    faults: Faults,
    devices: Vec<Device>,
    /// The offset of each device that has no heartbeat.
    unwatched: Vec<(usize, usize)>,
    /// Each use of an address, by its offset.
    uses: Vec<(usize, (usize, Side, u16), String)>,
}

/// The protection that the text of a wiring file names.
#[must_use]
pub fn protection_of(text: &str) -> Option<Protection> {
    named_protection(DeTable::parse_recoverable(text).0.get_ref().get("protection")?.get_ref())
}

fn named_protection(value: &DeValue) -> Option<Protection> {
    match value.as_str()?.to_lowercase().as_str() {
        "basic" => Some(Protection::Basic),
        "full" => Some(Protection::Full { overlap: USUAL_OVERLAP }),
        _ => None,
    }
}

/// No name is looked up, so that nothing outside the file can lead elsewhere.
fn socket_address(value: &DeValue) -> Option<SocketAddr> {
    let text = value.as_str()?.trim().to_lowercase();
    let text = text.replace("localhost", &Ipv4Addr::LOCALHOST.to_string());
    let without_port = || Some(SocketAddr::new(text.parse::<IpAddr>().ok()?, MODBUS_PORT));
    let mut address: SocketAddr = text.parse().ok().or_else(without_port)?;
    address.set_ip(address.ip().to_canonical());
    let ip = address.ip();
    (address.port() != 0 && !ip.is_unspecified() && !ip.is_multicast()).then_some(address)
}

impl Wiring {
    /// Reads the `text` of `file`. The error lists all its faults, each with its line.
    pub fn read(text: &str, file: &str, site: &Site) -> Result<Self, String> {
        let mut faults = Faults::new(text);
        let (root, errors) = DeTable::parse_recoverable(text);
        faults.add_syntax(text, &errors);
        let root = Table { entries: root.get_ref(), title: "the file".to_owned(), at: 0 };
        let mut reader =
            Reader { site, faults, devices: Vec::new(), unwatched: Vec::new(), uses: Vec::new() };
        let wiring = if errors.is_empty() { reader.wiring(&root) } else { None };
        wiring.filter(|_| reader.faults.is_empty()).ok_or_else(|| reader.faults.report(file))
    }
}

impl Reader<'_> {
    fn wiring(&mut self, root: &Table) -> Option<Wiring> {
        if !self.is_meant_for_us(root) {
            return None;
        }
        let keys = ["format", "protection", "timeout_ms", "watchdog_ms", "device"];
        self.faults.allow_only(root, &[&keys[..], &KINDS].concat());
        let timeout = self.faults.number::<u32>(root, "timeout_ms", 400..=10_000);
        let shortest = timeout.map_or(400, |own| own.0) + WATCHDOG_MARGIN;
        let watchdog = self.faults.number(root, "watchdog_ms", shortest..=60_000);
        self.read_devices(root)?;
        let elements = self.read_elements(root);
        self.check_uses();
        let devices = std::mem::take(&mut self.devices);
        Some(Wiring { timeout: timeout?.0.into(), watchdog: watchdog?.0, devices, elements })
    }

    /// With another format or protection, all further faults would only hide that cause.
    fn is_meant_for_us(&mut self, root: &Table) -> bool {
        let format = self.faults.number::<u32>(root, "format", 1..=u32::MAX);
        if let Some((format, at)) = format.filter(|own| own.0 > FORMAT) {
            let message = format!("format {format} needs a newer signalbox; this reads {FORMAT}");
            self.faults.add(at, &message);
            return false;
        }
        let named = self.faults.value(root, "protection", r#""basic" or "full""#, named_protection);
        let is_full = self.site.plan.protection.is_full();
        if let Some((_, at)) = named.filter(|own| own.0.is_full() != is_full) {
            let [ours, theirs] = if is_full { ["full", "basic"] } else { ["basic", "full"] };
            let message = format!(
                "the file is for {theirs} protection, and this run has {ours}; give \
                 `--protection {theirs}`, or write one with `signalbox wiring --protection {ours}`"
            );
            self.faults.add(at, &message);
            return false;
        }
        format.is_some() || named.is_some()
    }

    fn read_devices(&mut self, root: &Table) -> Option<()> {
        let all = self.faults.require(root, "device")?;
        let all = self.faults.table(all, "`device`".to_owned())?;
        let mut places = HashMap::new();
        for (index, (name, value)) in all.in_order().into_iter().enumerate() {
            if index == MOST_DEVICES {
                let message = format!("a file is limited to {MOST_DEVICES} devices");
                self.faults.add(value.span().start, &message);
                return None;
            }
            let table = self.faults.table(value, format!("device `{name}`"))?;
            let Some((place, at)) = self.read_device(name, &table) else { continue };
            if let Some(other) = places.insert(place, name) {
                let message = format!("device `{name}` has the address and unit of `{other}`");
                self.faults.add(at, &message);
            }
        }
        Some(())
    }

    /// A faulty device is kept too, so that its elements get only their own faults.
    fn read_device(&mut self, name: &str, table: &Table) -> Option<((SocketAddr, u8), usize)> {
        let faults = &mut self.faults;
        faults.allow_only(table, &["address", "unit", "inputs", "coils", "heartbeat"]);
        let expected = r#"the IP address and port of one host, such as "127.0.0.1:5020""#;
        let address = faults.value(table, "address", expected, socket_address);
        let unit = faults.value(table, "unit", "from 0 to 247, or 255", |value| {
            u8::try_from(whole_number(value)?).ok().filter(|unit| !(248..255).contains(unit))
        });
        let [inputs, coils] = [Side::Input, Side::Coil].map(|side| {
            let capacity = faults.number(table, side.key(), 0..=ADDRESSES);
            Bank { capacity: capacity.map_or(ADDRESSES, |own| own.0), wired: Bits::new() }
        });
        let index = self.devices.len();
        self.devices.push(Device {
            name: name.replace(char::is_control, " "),
            address: address.map_or((Ipv4Addr::LOCALHOST, 0).into(), |own| own.0),
            unit: unit.map_or(0, |own| own.0),
            inputs,
            coils,
            heartbeat: None,
        });
        if table.entries.contains_key("heartbeat") {
            self.devices[index].heartbeat = self.wire(table, "heartbeat", Some(index), Side::Coil);
        } else {
            self.unwatched.push((index, table.at));
        }
        let (address, at) = address?;
        Some(((address, unit?.0), at))
    }

    fn read_elements(&mut self, root: &Table) -> Vec<Wired> {
        let site = self.site;
        let known: HashSet<_> =
            Subject::all(site).map(|subject| (subject.kind(site), subject.id(site))).collect();
        let mut written = HashMap::new();
        for kind in KINDS {
            let all = root.entries.get(kind);
            let all = all.and_then(|all| self.faults.table(all, format!("`{kind}`")));
            for (id, value) in all.iter().flat_map(Table::in_order) {
                if !known.contains(&(kind, id)) {
                    let message = format!("the station has no {kind} with the id `{id}`");
                    self.faults.add(value.span().start, &message);
                }
                written.insert((kind, id), value);
            }
        }
        let value_of = |subject: Subject| written.get(&(subject.kind(site), subject.id(site)));
        let mut elements = Vec::new();
        // One that is missing is told where it belongs, which is at its neighbour.
        let first = Subject::all(site).find_map(value_of);
        let mut neighbour = first.map_or(usize::MAX, |value| value.span().start);
        for subject in Subject::all(site) {
            let title = format!("{} `{}`", subject.kind(site), subject.id(site));
            let Some(value) = value_of(subject) else {
                let message = format!("{title} is missing; add `{}`", subject.header(site));
                self.faults.add(neighbour, &message);
                continue;
            };
            neighbour = value.span().start;
            if let Some(table) = self.faults.table(value, title) {
                elements.push(self.read_element(subject, &table));
            }
        }
        elements
    }

    fn read_element(&mut self, subject: Subject, table: &Table) -> Wired {
        let sides = [(Side::Input, subject.inputs()), (Side::Coil, subject.coils(self.site))];
        let needed = sides.iter().filter(|own| !own.1.is_empty());
        self.faults.allow_only(table, &needed.map(|own| own.0.key()).collect::<Vec<_>>());
        let [inputs, coils] = sides.map(|(side, pins)| self.read_terminals(table, side, pins));
        Wired { subject, inputs, coils }
    }

    fn read_terminals(&mut self, element: &Table, side: Side, pins: &[Pin]) -> Option<Terminals> {
        if pins.is_empty() {
            return None;
        }
        let table = self.faults.require(element, side.key())?;
        let table = self.faults.table(table, format!("the {} of {}", side.key(), element.title))?;
        let keys = ["device"].into_iter().chain(pins.iter().map(|pin| pin.key()));
        self.faults.allow_only(&table, &keys.collect::<Vec<_>>());
        let name = self.faults.value(&table, "device", "a name in quotes", DeValue::as_str);
        let device = name.and_then(|(name, at)| {
            let index = self.devices.iter().position(|device| device.name == name);
            if index.is_none() {
                self.faults.add(at, &format!("there is no device `{name}`"));
            }
            index
        });
        let wire = |&pin: &Pin| Some((pin, self.wire(&table, pin.key(), device, side)?));
        let pins = pins.iter().filter_map(wire).collect();
        Some(Terminals { device: device?, pins })
    }

    /// Takes the address that `key` names.
    fn wire(&mut self, table: &Table, key: &str, index: Option<usize>, side: Side) -> Option<u16> {
        let (address, at) = self.faults.number::<u16>(table, key, 0..=ADDRESSES - 1)?;
        let device = &mut self.devices[index?];
        let bank = if side == Side::Input { &mut device.inputs } else { &mut device.coils };
        if u32::from(address) >= bank.capacity {
            let message = format!(
                "{} {address} is past the capacity of device `{}`, whose {} {} are counted from 0",
                side.noun(),
                device.name,
                bank.capacity,
                side.key()
            );
            self.faults.add(at, &message);
        }
        bank.wired.insert(address);
        self.uses.push((at, (index?, side, address), format!("`{key}` in {}", table.title)));
        Some(address)
    }

    fn check_uses(&mut self) {
        self.uses.sort_by_key(|own| own.0);
        let mut earliest = HashMap::new();
        for (at, terminal, user) in &self.uses {
            let (first_at, first_user) = *earliest.entry(terminal).or_insert((at, user));
            if first_at != at {
                let (device, side, address) = *terminal;
                let message = format!(
                    "{} {address} of device `{}` is used twice: by {user}, and in line {} by {first_user}",
                    side.noun(),
                    self.devices[device].name,
                    self.faults.line(*first_at)
                );
                self.faults.add(*at, &message);
            }
        }
        for &(index, at) in &self.unwatched {
            let Device { name, coils, .. } = &self.devices[index];
            if !coils.wired.is_empty() {
                self.faults
                    .add(at, &format!("device `{name}` has coils, so it needs a `heartbeat`"));
            }
        }
    }
}
