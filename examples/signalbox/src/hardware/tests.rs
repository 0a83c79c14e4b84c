//! The timing of links and watchdogs, with a made-up clock and no network.

use std::path::Path;

use interlocking::{CYCLE_TIME, Occupancy, Protection};
use tokio_modbus::ExceptionCode;

use super::client::spans;
use super::link::Outputs;
use super::rack::Rack;
use super::remote::Remote;
use super::wiring::{Pin, Wired};
use super::{Bits, Wiring, lock, starter};
use crate::Site;
use crate::journal::Journal;
use crate::script::Line;
use crate::world::World;

/// Ashby, with all inputs on the device 0 and all coils on the device 1.
struct Bench {
    site: &'static Site,
    wiring: Wiring,
    remote: Remote,
    world: World,
    journal: Journal<'static>,
    now: u64,
    inputs: Bits,
    is_silent: [bool; 2],
    outputs: Vec<Outputs>,
}

impl Bench {
    fn new(protection: Protection) -> Self {
        let station = Site::read_station(Some(Path::new("ashby"))).unwrap().0;
        let site = Box::leak(Box::new(Site::protected(station, protection).unwrap()));
        let text = starter(site)
            .replace("coils = { device = \"io1\"", "coils = { device = \"out\"")
            + "[device.out]\naddress = '127.0.0.1:1'\nunit = 1\ninputs = 0\ncoils = 256\nheartbeat = 0";
        let wiring = Wiring::read(&text, "", site).unwrap();
        let pins = wiring.elements.iter().flat_map(|own| &own.inputs).flat_map(|own| &own.pins);
        let at_rest = pins.filter(|own| matches!(own.0, Pin::Free | Pin::Normal | Pin::Sound));
        let mut bench = Self {
            inputs: at_rest.map(|own| own.1).collect(),
            remote: Remote::new(wiring.clone()),
            world: World::new(site),
            journal: Journal::new(site, false),
            now: 0,
            is_silent: [false; 2],
            outputs: Vec::new(),
            site,
            wiring,
        };
        bench.run("", 2);
        bench
    }

    fn run(&mut self, line: &str, cycles: u64) {
        let mut orders = match Line::parse(line, self.site).unwrap() {
            Some(Line::Commands(orders)) => orders,
            _ => Vec::new(),
        };
        for _ in 0..cycles {
            self.now += u64::from(CYCLE_TIME);
            self.outputs =
                self.remote.cycle(self.now, self.site, &mut self.world, &orders, &mut self.journal);
            orders.clear();
            for device in (0..2).filter(|&device| !self.is_silent[device]) {
                self.answer(device, self.now);
            }
        }
    }

    fn answer(&self, device: usize, asked: u64) {
        lock(&self.remote.mailboxes[device]).answer(asked, self.inputs.clone());
    }

    /// It is back before the next cycle.
    fn drop_out(&self, device: usize) {
        lock(&self.remote.mailboxes[device]).fail("a test".to_owned());
        self.answer(device, self.now);
    }

    fn wired(&self, id: &str) -> &Wired {
        self.wiring.elements.iter().find(|own| own.subject.id(self.site) == id).unwrap()
    }

    fn set(&mut self, id: &str, pin: Pin, is_on: bool) {
        let address = self.wired(id).inputs.as_ref().unwrap().address(pin).unwrap();
        self.inputs.retain(|&own| own != address);
        self.inputs.extend(is_on.then_some(address));
    }

    /// The coil of an element that would be written now.
    fn coil(&self, id: &str) -> Pin {
        let mailbox = lock(&self.remote.mailboxes[1]);
        let (coils, _) = mailbox.admit(&self.outputs[1], self.wiring.timeout);
        self.wired(id).coils.as_ref().unwrap().only_one(&coils)
    }

    fn count(&self, text: &str) -> usize {
        self.journal.lines.iter().filter(|line| line.contains(text)).count()
    }

    fn cleared() -> Self {
        let mut bench = Self::new(Protection::Basic);
        bench.run("R A E1", 1);
        assert_eq!(bench.coil("A"), Pin::Clear);
        bench
    }

    /// The signal is at stop, stays so, and clears when it is told to.
    fn expect_stop_until_ordered(&mut self) {
        for _ in 0..40 {
            self.run("", 1);
            assert_eq!(self.coil("A"), Pin::Nothing);
        }
        self.run("C A", 1);
        assert_eq!(self.coil("A"), Pin::Clear, "{:#?}", self.journal.lines);
    }
}

#[test]
fn either_device_of_a_signal_is_lost_within_the_timeout_and_a_cycle() {
    for device in 0..2 {
        let mut bench = Bench::cleared();
        let last_asked = bench.now;
        bench.is_silent[device] = true;
        bench.run("", 5);
        assert_eq!((bench.now - last_asked, bench.coil("A")), (750, Pin::Clear));
        bench.run("", 1);
        assert_eq!((bench.coil("A"), bench.count("signal A -> Unknown")), (Pin::Nothing, 1));
        let mut sections = bench.world.core.sections.iter();
        assert!(sections.all(|own| (own.occupancy == Occupancy::Unknown) == (device == 0)));
        bench.run("", 20);
        bench.is_silent[device] = false;
        bench.expect_stop_until_ordered();
        assert_eq!(
            (bench.count("is lost: no answer within 750 ms"), bench.count("is back")),
            (1, 1)
        );
    }
}

#[test]
fn a_drop_out_between_two_cycles_is_not_missed_and_voids_the_queued_outputs() {
    let mut bench = Bench::cleared();
    bench.drop_out(1);
    assert_eq!(bench.coil("A"), Pin::Nothing);
    bench.expect_stop_until_ordered();
}

#[test]
fn an_input_that_was_off_between_two_cycles_is_not_missed() {
    let mut bench = Bench::cleared();
    for is_free in [false, true] {
        bench.set("T1", Pin::Free, is_free);
        bench.answer(0, bench.now);
    }
    bench.expect_stop_until_ordered();
}

#[test]
fn an_answer_is_as_old_as_its_question() {
    let mut bench = Bench::cleared();
    bench.is_silent[0] = true;
    let asked = bench.now;
    for _ in 0..6 {
        bench.answer(0, asked);
        bench.run("", 1);
    }
    assert_eq!(bench.coil("A"), Pin::Nothing);
}

#[test]
fn a_cycle_that_has_hung_finds_its_devices_lost_and_its_outputs_overdue() {
    let mut bench = Bench::cleared();
    bench.now += 5000;
    assert!(lock(&bench.remote.mailboxes[1]).admit(&bench.outputs[1], 750).1 < bench.now);
    bench.expect_stop_until_ordered();
    assert_eq!(bench.count("the signal box itself stood still"), 2);
}

#[test]
fn a_device_that_keeps_failing_is_lost_once() {
    let mut bench = Bench::cleared();
    for _ in 0..10 {
        bench.drop_out(0);
        bench.run("", 4);
    }
    assert_eq!((bench.count("is lost"), bench.count("is back")), (1, 0));
}

#[test]
fn a_waiting_route_is_halted_with_its_device() {
    let mut bench = Bench::new(Protection::Basic);
    bench.set("T1", Pin::Free, false);
    bench.run("", 2);
    bench.run("R A E1", 2);
    bench.set("T1", Pin::Free, true);
    bench.drop_out(0);
    bench.expect_stop_until_ordered();
    assert_eq!(bench.count("failed R A E1"), 1);
}

#[test]
fn no_motor_starts_again_when_its_device_returns() {
    let mut bench = Bench::new(Protection::Basic);
    bench.run("T P1", 2);
    assert_eq!(bench.coil("P1"), Pin::Reverse);
    bench.drop_out(0);
    for _ in 0..60 {
        bench.run("", 1);
        assert_eq!(bench.coil("P1"), Pin::Nothing);
    }
    assert_eq!((bench.count("is back"), bench.count("failed T P1")), (1, 1));
    assert_eq!(bench.count("the throw of point P1 is cut off"), 1);
}

#[test]
fn each_input_that_is_off_or_contradicts_drops_the_signal() {
    let changes = [
        ("T1", Pin::Free, false),
        ("A", Pin::Sound, false),
        ("P1", Pin::Normal, false),
        ("P1", Pin::Sound, false),
        ("P1", Pin::Reverse, true),
        ("P1", Pin::Forced, true),
    ];
    for (id, pin, is_on) in changes {
        let mut bench = Bench::cleared();
        bench.set(id, pin, is_on);
        bench.run("", 2);
        assert_eq!(bench.coil("A"), Pin::Nothing, "{id} {pin:?}");
    }
}

#[test]
fn a_call_on_has_its_own_coil_and_ends_with_a_device() {
    let mut bench = Bench::new(Protection::Full { overlap: 200.0 });
    let signal = bench.site.station.signals.iter().find(|own| own.name == "A").unwrap();
    let berth = bench.site.station.parts[signal.at.part].section;
    bench.set(&bench.site.station.sections[berth].name, Pin::Free, false);
    bench.set("T1", Pin::Free, false);
    bench.run("R A E1", 3);
    bench.run("K A", 1);
    assert_eq!(bench.coil("A"), Pin::CallOn, "{:#?}", bench.journal.lines);
    bench.drop_out(0);
    bench.run("", 20);
    assert_eq!((bench.coil("A"), bench.count("is halted")), (Pin::Nothing, 1));
}

fn rack() -> Rack {
    let wiring = Bench::new(Protection::Basic).wiring;
    Rack::new(wiring.devices[1].clone(), wiring.watchdog)
}

/// Writes the heartbeat, which is coil 0, and coil 1. It tells whether coil 1 is then on.
fn write(rack: &mut Rack, bits: u8, trips_seen: u32, now: u64) -> bool {
    rack.answer(15, &[0, 0, 0, 2, 1, bits], Some(trips_seen), now).unwrap();
    rack.coils.contains(&1)
}

#[test]
fn the_watchdog_drops_the_coils_and_no_late_write_brings_them_back() {
    let mut rack = rack();
    assert!(!write(&mut rack, 0b10, 0, 0), "without a heartbeat");
    assert!(write(&mut rack, 0b11, 0, 100));
    assert!(write(&mut rack, 0b11, 0, 1600), "just in time, but no beat");
    assert!(!write(&mut rack, 0b10, 0, 1601), "too late");
    assert!(!write(&mut rack, 0b11, 1, 1700), "a beat, but not all off");
    assert!(!write(&mut rack, 0b00, 1, 1800));
    assert!(!write(&mut rack, 0b11, 0, 1900), "sent before the trip");
    assert!(write(&mut rack, 0b10, 1, 2000));
    rack.watch(3501);
    assert!(rack.coils.is_empty());
}

#[test]
fn bad_requests_get_their_exceptions() {
    let mut rack = rack();
    let requests: [(u8, &[u8], ExceptionCode); 8] = [
        (3, &[0, 0, 0, 1], ExceptionCode::IllegalFunction),
        (1, &[0, 0, 0, 0], ExceptionCode::IllegalDataValue),
        (1, &[0, 0, 0x07, 0xD1], ExceptionCode::IllegalDataValue),
        (1, &[0, 0], ExceptionCode::IllegalDataValue),
        (5, &[0, 0, 0, 1], ExceptionCode::IllegalDataValue),
        (15, &[0, 0, 0, 9, 1, 0], ExceptionCode::IllegalDataValue),
        (1, &[0, 255, 0, 2], ExceptionCode::IllegalDataAddress),
        (5, &[255, 255, 0, 0], ExceptionCode::IllegalDataAddress),
    ];
    for (function, data, exception) in requests {
        assert_eq!(rack.answer(function, data, None, 0), Err(exception), "{function} {data:?}");
    }
}

#[test]
fn spans_keep_to_their_limit_and_writes_to_the_wired_coils() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let wired: Bits = (0..rng.usize(..80)).map(|_| rng.u16(u16::MAX - 60..)).collect();
        let longest = rng.u16(1..20);
        for may_skip in [false, true] {
            let spans = spans(&wired, longest, may_skip);
            assert!(spans.iter().all(|span| span.1 <= longest));
            let covered = spans.iter().flat_map(|&(first, count)| first..=first + (count - 1));
            let covered = covered.filter(|address| !may_skip || wired.contains(address));
            assert!(covered.eq(wired.iter().copied()));
        }
    }
}
