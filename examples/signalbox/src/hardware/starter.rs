//! `signalbox wiring`: a wiring file to start from.

use std::fmt::Write;

use super::wiring::{FORMAT, Pin, Subject};
use crate::Site;

const FIRST_PORT: usize = 5020;
const SMALLEST_DEVICE: usize = 256;
/// A station that would need more than about this many gets larger devices.
const USUAL_DEVICES: usize = 32;

const LEGEND: &str = "\
# Addresses count from 0, as in Modbus's own messages. An input is a discrete input.
# Off is the safe side:
#   section           input `free`                    off: occupied
#   point, derailer   inputs `normal`, `reverse`      both off, or both on: undetected
#                     input `sound`                   off: faulty
#                     input `forced`                  on: run through
#                     coils `normal`, `reverse`       both off: the motor is off
#   signal            input `sound`                   off: the lamp is faulty
#   signal, distant   a coil for each aspect          all off: stop, or expect stop
# A derailer is on the rail when it is normal. Inputs and coils may be on different devices.
";

/// Wires all elements of `site` one after another, to as many devices on loopback as they need.
#[must_use]
pub fn starter(site: &Site) -> String {
    let pins: usize =
        Subject::all(site).map(|own| own.inputs().len() + own.coils(site).len()).sum();
    let capacity = (pins / USUAL_DEVICES).next_power_of_two().clamp(SMALLEST_DEVICE, 1 << 16);
    let mut elements = String::new();
    let mut device = 1;
    // The next input and coil. The first coil is the heartbeat.
    let mut next = [0, 1];
    for subject in Subject::all(site) {
        let needed = [subject.inputs(), subject.coils(site)];
        if needed.iter().zip(next).any(|(pins, next)| next + pins.len() > capacity) {
            device += 1;
            next = [0, 1];
        }
        let id = subject.id(site);
        let label = site.station.label(id);
        let remark = if label == id { String::new() } else { format!(" # {}", in_comment(label)) };
        let _ = writeln!(elements, "\n{}{remark}", subject.header(site));
        elements += &terminals("inputs", device, needed[0], &mut next[0]);
        elements += &terminals("coils", device, needed[1], &mut next[1]);
    }

    let name = in_comment(&site.station.name);
    let protection = if site.plan.protection.is_full() { "full" } else { "basic" };
    let mut text = format!(
        "# The wiring of {name}, for `signalbox serve --wiring` and `signalbox field`.\n#\n{LEGEND}
format = {FORMAT}
protection = \"{protection}\"
timeout_ms = 750   # a device that has not answered for so long is lost
watchdog_ms = 1500 # a device must drop its coils when its heartbeat stands for so long
"
    );
    for number in 1..=device {
        let port = FIRST_PORT + number - 1;
        let _ = write!(
            text,
            "
[device.io{number}]
address = \"127.0.0.1:{port}\"
unit = 1
inputs = {capacity} # how many it has
coils = {capacity}
heartbeat = 0 # the coil that changes in each cycle
"
        );
    }
    text + &elements
}

fn in_comment(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn terminals(key: &str, device: usize, pins: &[Pin], next: &mut usize) -> String {
    if pins.is_empty() {
        return String::new();
    }
    let mut line = format!("{key} = {{ device = \"io{device}\"");
    for pin in pins {
        let _ = write!(line, ", {} = {next}", pin.key());
        *next += 1;
    }
    line + " }\n"
}
