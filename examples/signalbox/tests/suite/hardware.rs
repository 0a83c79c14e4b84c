//! `serve --wiring` against `signalbox field`, while either is stalled, killed or garbled.
//!
//! What the signals show is read from the device's own coils.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::process::{Child, ChildStdout};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::program::{Folder, Panel, command, next_news, signalbox};

const PATIENCE: Duration = Duration::from_secs(60);

fn wait_until(what: &str, mut is_so: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < PATIENCE, "waited in vain until {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

fn loopback() -> TcpListener {
    TcpListener::bind("127.0.0.1:0").unwrap()
}

/// For Ashby, with times that a busy machine can keep.
fn wiring(address: SocketAddr) -> String {
    (signalbox(&["wiring"], "").out)
        .replace("127.0.0.1:5020", &address.to_string())
        .replace("timeout_ms = 750", "timeout_ms = 1500")
        .replace("watchdog_ms = 1500", "watchdog_ms = 2000")
}

fn frame(stream: &mut TcpStream) -> io::Result<Vec<u8>> {
    let mut frame = vec![0; 6];
    stream.read_exact(&mut frame)?;
    frame.resize(6 + usize::from(frame[5]), 0);
    stream.read_exact(&mut frame[6..])?;
    Ok(frame)
}

#[cfg(unix)]
fn send_signal(name: &str, process: u32) {
    let line = format!("kill -{name} {process}");
    assert!(std::process::Command::new("sh").args(["-c", &line]).status().unwrap().success());
}

struct Field {
    child: Child,
    out: BufReader<ChildStdout>,
    address: SocketAddr,
    wiring: String,
}

impl Field {
    fn start() -> Self {
        let address = loopback().local_addr().unwrap();
        Self::start_at(address)
    }

    fn start_at(address: SocketAddr) -> Self {
        let wiring = wiring(address);
        let folder = Folder::new();
        let path = folder.write("w.toml", &wiring);
        let mut child = command(&["field", "--wiring", &path]).spawn().unwrap();
        let out = BufReader::new(child.stdout.take().unwrap());
        let mut field = Self { child, out, address, wiring };
        field.expect("The device io1 is at");
        field
    }

    fn say(&mut self, line: &str) {
        writeln!(self.child.stdin.as_ref().unwrap(), "{line}").unwrap();
    }

    /// All that it prints up to `text`.
    fn expect(&mut self, text: &str) -> String {
        let mut printed = String::new();
        while !printed.contains(text) {
            assert_ne!(self.out.read_line(&mut printed).unwrap(), 0, "{text} in {printed}");
        }
        printed
    }

    fn connect(&self) -> TcpStream {
        let stream = TcpStream::connect(self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream
    }

    fn clear_signals(&self) -> usize {
        let mut stream = self.connect();
        stream.write_all(&[0, 1, 0, 0, 0, 6, 1, 1, 0, 0, 1, 0]).unwrap();
        let bytes = frame(&mut stream).unwrap().split_off(9);
        let coils = self.wiring.lines().filter_map(|line| line.split_once("clear = "));
        let coils = coils.map(|(_, rest)| rest.trim_end_matches(" }").parse::<usize>().unwrap());
        coils.filter(|coil| bytes[coil / 8] >> (coil % 8) & 1 == 1).count()
    }
}

impl Drop for Field {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

struct Desk {
    panel: Panel,
    events: BufReader<TcpStream>,
    /// What has not been expected yet.
    log: String,
}

impl Desk {
    fn start(address: SocketAddr) -> Self {
        let folder = Folder::new();
        let panel = Panel::start(&["--wiring", &folder.write("w.toml", wiring(address))]);
        let mut desk = Self { events: panel.events(), panel, log: String::new() };
        desk.expect("signal A -> Stop");
        desk
    }

    fn listen(&mut self) {
        self.log += &next_news(&mut self.events)["log"].to_string();
        assert!(!self.log.contains("VIOLATION"), "{}", self.log);
    }

    fn expect(&mut self, text: &str) {
        let start = Instant::now();
        while !self.log.contains(text) {
            assert!(start.elapsed() < PATIENCE, "{text} in {}", self.log.replace("[]", ""));
            self.listen();
        }
        self.log.drain(..self.log.find(text).unwrap() + text.len());
    }

    fn clear(&mut self, order: &str, field: &Field) {
        assert_eq!(self.panel.order(order).0, 202);
        self.expect("signal A -> Clear");
        wait_until("the signal clears", || field.clear_signals() == 1);
    }

    /// Once the device is back, all signals are at stop and stay so.
    fn expect_stop(&mut self, field: &Field) {
        self.expect("is back");
        for _ in 0..8 {
            self.listen();
            assert_eq!(field.clear_signals(), 0);
        }
        assert!(!self.log.contains("-> Clear"), "{}", self.log);
    }
}

#[test]
fn a_train_runs_over_a_route_that_was_set_by_wire() {
    let mut field = Field::start();
    let mut desk = Desk::start(field.address);
    field.say("train A");
    desk.clear("R A E2", &field);
    let printed = field.expect("train 1 enters T2");
    assert!(printed.contains("point P1 -> undetected, motor to reverse"), "{printed}");
    desk.expect("route A E2 -> Idle");
    assert_eq!(field.clear_signals(), 0);
    field.say("fault A faulty\nstatus");
    // The end of its input does not end the field.
    drop(field.child.stdin.take());
    field.expect("status signal A: Stop, faulty");
    desk.expect("signal A -> Faulty");
    assert_eq!(field.clear_signals(), 0);
}

#[test]
fn the_wired_panel_takes_only_orders() {
    let field = Field::start();
    let desk = Desk::start(field.address);
    for line in ["train A", "fault P1 jammed", "report track T1 free", "H A; repair A", "manual"] {
        let (status, body) = desk.panel.order(line);
        assert!(status == 400 && body.contains("takes only orders"), "{line}: {body}");
    }
    assert!(!desk.panel.order("help").1.contains("fault"));
    let symbols =
        (0..).map(|number| desk.panel.request(&format!("GET /symbols/{number}"), &[], ""));
    let menus: String = symbols.take_while(|own| own.0 == 200).map(|own| own.1).collect();
    assert!(menus.contains("\"H A\"") && !menus.contains("\"field\":[["));
}

#[cfg(unix)]
#[test]
fn a_device_that_stalls_leaves_every_signal_at_stop() {
    let mut field = Field::start();
    let mut desk = Desk::start(field.address);
    desk.clear("R A E1", &field);
    field.expect("signal A -> Clear");
    send_signal("STOP", field.child.id());
    desk.expect("is lost: no answer within 1500 ms");
    // The cycles go on, for longer than the watchdog waits.
    (0..8).for_each(|_| desk.listen());
    send_signal("CONT", field.child.id());
    desk.expect_stop(&field);
    field.expect("signal A -> Stop");
    field.say("status");
    assert!(!field.expect("status signal A: Stop").contains("Clear"));
    desk.clear("C A", &field);
}

#[test]
fn a_device_that_is_killed_and_restarted_leaves_every_signal_at_stop() {
    for (order, sign) in [("R A E1", "signal A -> Clear"), ("R A E2", "motor to reverse")] {
        let mut field = Field::start();
        let mut desk = Desk::start(field.address);
        desk.panel.order(order);
        field.expect(sign);
        let address = field.address;
        drop(field);
        desk.expect("is lost");
        desk.expect(if order == "R A E1" { "route A E1 -> Halted" } else { "failed R A E2" });
        desk.expect_stop(&Field::start_at(address));
    }
}

#[test]
fn a_signal_box_that_is_killed_leaves_every_signal_at_stop() {
    let mut field = Field::start();
    let mut desk = Desk::start(field.address);
    desk.clear("R A E1", &field);
    drop(desk);
    wait_until("the watchdog trips", || field.clear_signals() == 0);
    field.expect("the heartbeat has stopped");
    Desk::start(field.address).clear("R A E1", &field);
}

#[cfg(unix)]
#[test]
fn a_signal_box_that_stalls_leaves_every_signal_at_stop() {
    let field = Field::start();
    let mut desk = Desk::start(field.address);
    desk.clear("R A E1", &field);
    send_signal("STOP", desk.panel.process());
    wait_until("the watchdog trips", || field.clear_signals() == 0);
    send_signal("CONT", desk.panel.process());
    desk.expect_stop(&field);
}

/// The function whose next reply is spoilt, and how.
type Garble = (u8, fn(&mut Vec<u8>));

fn relay(mut client: TcpStream, field: SocketAddr, next: &Mutex<Option<Garble>>) -> io::Result<()> {
    let mut device = TcpStream::connect(field)?;
    loop {
        device.write_all(&frame(&mut client)?)?;
        let mut reply = frame(&mut device)?;
        if let Some((_, garble)) = next.lock().unwrap().take_if(|own| own.0 == reply[7]) {
            garble(&mut reply);
        }
        client.write_all(&reply)?;
    }
}

fn cut(reply: &mut Vec<u8>, data: &[u8]) {
    reply.splice(7.., data.iter().copied());
    reply[5] = u8::try_from(data.len() + 1).unwrap();
}

#[test]
fn one_reply_of_nonsense_leaves_every_signal_at_stop() {
    let garbles: [(Garble, &str); 8] = [
        ((2, |reply| reply[1] ^= 1), "another transaction or unit"),
        ((2, |reply| reply[6] ^= 2), "another transaction or unit"),
        ((2, |reply| reply[7] = 1), "another function"),
        ((2, |reply| cut(reply, &[2, 1, 0xFF])), "wrong length"),
        ((2, |reply| cut(reply, &[0x82, 4])), "exception 4"),
        ((2, |reply| reply[2] = 0xFF), "answers nonsense"),
        ((15, |reply| reply[11] ^= 1), "confirms another write"),
        ((1, |reply| reply[9..].fill(0)), "is not as it was written"),
    ];
    let try_one = |(garble, cause): (Garble, &str)| {
        let field = Field::start();
        let next = Arc::new(Mutex::new(None));
        let listener = loopback();
        let address = listener.local_addr().unwrap();
        let shared = Arc::clone(&next);
        let device = field.address;
        std::thread::spawn(move || {
            listener.incoming().flatten().for_each(|own| drop(relay(own, device, &shared)));
        });
        let mut desk = Desk::start(address);
        desk.clear("R A E1", &field);
        *next.lock().unwrap() = Some(garble);
        desk.expect(cause);
        desk.expect_stop(&field);
    };
    std::thread::scope(|scope| {
        for case in garbles {
            scope.spawn(move || try_one(case));
        }
    });
}

#[test]
fn the_field_bounds_its_connections_and_requests() {
    let field = Field::start();
    let ask = |stream: &mut TcpStream, request: &[u8]| {
        stream.write_all(request).and_then(|()| frame(stream)).ok()
    };
    let to_no_unit = [0, 7, 0, 0, 0, 6, 9, 2, 0, 0, 0, 1];
    let mut streams: Vec<TcpStream> = (0..17).map(|_| field.connect()).collect();
    for stream in &mut streams {
        assert_eq!(ask(stream, &to_no_unit).unwrap(), [0, 7, 0, 0, 0, 3, 9, 0x82, 11]);
    }
    assert_eq!(ask(&mut field.connect(), &to_no_unit), None);
    assert_eq!(ask(&mut streams[0], &[0, 7, 0, 0, 0, 255, 1, 15]), None);
    wait_until("a connection is free", || ask(&mut field.connect(), &to_no_unit).is_some());
}
