//! `signalbox field`, and a panel that is wired to it, on free ports of the loopback address.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crate::program::{Folder, Panel, command, next_news, signalbox};

const PATIENCE: Duration = Duration::from_secs(60);

pub fn wait_until(what: &str, mut is_so: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < PATIENCE, "waited in vain until {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

pub fn loopback() -> TcpListener {
    TcpListener::bind("127.0.0.1:0").unwrap()
}

pub fn free_address() -> SocketAddr {
    loopback().local_addr().unwrap()
}

/// All devices are units of one address, with times that a busy machine can keep.
fn wiring(station: &[&str], address: SocketAddr) -> String {
    let mut text = (signalbox(&[&["wiring"], station].concat(), "").out)
        .replace("timeout_ms = 750", "timeout_ms = 1500")
        .replace("watchdog_ms = 1500", "watchdog_ms = 2000");
    for unit in 1..=text.matches("[device.").count() {
        let old = format!("\"127.0.0.1:{}\"\nunit = 1\n", 5019 + unit);
        assert!(text.contains(&old));
        text = text.replace(&old, &format!("\"{address}\"\nunit = {unit}\n"));
    }
    text
}

pub fn frame(stream: &mut TcpStream) -> io::Result<Vec<u8>> {
    let mut frame = vec![0; 6];
    stream.read_exact(&mut frame)?;
    frame.resize(6 + usize::from(frame[5]), 0);
    stream.read_exact(&mut frame[6..])?;
    Ok(frame)
}

#[cfg(unix)]
pub fn send_signal(name: &str, process: u32) {
    let line = format!("kill -{name} {process}");
    assert!(std::process::Command::new("sh").args(["-c", &line]).status().unwrap().success());
}

pub struct Field {
    pub child: Child,
    lines: Receiver<String>,
    pub address: SocketAddr,
    pub wiring: String,
}

impl Field {
    pub fn start() -> Self {
        Self::start_at(&[], free_address())
    }

    pub fn start_at(station: &[&str], address: SocketAddr) -> Self {
        let wiring = wiring(station, address);
        let folder = Folder::new();
        let path = folder.write("w.toml", &wiring);
        let mut child =
            command(&[&["field", "--wiring", &path], station].concat()).spawn().unwrap();
        let out = BufReader::new(child.stdout.take().unwrap());
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || {
            out.lines().map_while(Result::ok).try_for_each(|line| sender.send(line + "\n"))
        });
        let mut field = Self { child, lines, address, wiring };
        field.expect("The device io1 is at");
        field
    }

    pub fn say(&mut self, line: &str) {
        writeln!(self.child.stdin.as_ref().unwrap(), "{line}").unwrap();
    }

    /// All that it prints up to `text`.
    pub fn expect(&mut self, text: &str) -> String {
        let mut printed = String::new();
        while !printed.contains(text) {
            let line = self.lines.recv_timeout(PATIENCE);
            printed += &line.unwrap_or_else(|_| panic!("{text} in {printed}"));
        }
        printed
    }

    pub fn connect(&self) -> TcpStream {
        let stream = TcpStream::connect(self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream
    }

    pub fn clear_signals(&self) -> usize {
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

pub struct Desk {
    pub panel: Panel,
    events: BufReader<TcpStream>,
    /// What has not been expected yet.
    log: String,
}

impl Desk {
    pub fn start(address: SocketAddr) -> Self {
        Self::start_at(&[], address)
    }

    pub fn start_at(station: &[&str], address: SocketAddr) -> Self {
        let folder = Folder::new();
        let path = folder.write("w.toml", wiring(station, address));
        let panel = Panel::start(&[&["--wiring", &path], station].concat());
        let mut desk = Self { events: panel.events(), panel, log: String::new() };
        desk.expect("-> Stop");
        desk
    }

    pub fn listen(&mut self) {
        self.log += &next_news(&mut self.events)["log"].to_string();
        assert!(!self.log.contains("VIOLATION"), "{}", self.log);
    }

    pub fn expect(&mut self, text: &str) {
        let start = Instant::now();
        while !self.log.contains(text) {
            assert!(start.elapsed() < PATIENCE, "{text} in {}", self.log.replace("[]", ""));
            self.listen();
        }
        self.log.drain(..self.log.find(text).unwrap() + text.len());
    }

    pub fn clear(&mut self, order: &str, field: &Field) {
        assert_eq!(self.panel.order(order).0, 202);
        self.expect("signal A -> Clear");
        wait_until("the signal clears", || field.clear_signals() == 1);
    }

    /// Once the device is back, all signals are at stop and stay so.
    pub fn expect_stop(&mut self, field: &Field) {
        self.expect("is back");
        for _ in 0..8 {
            self.listen();
            assert_eq!(field.clear_signals(), 0);
        }
        assert!(!self.log.contains("-> Clear"), "{}", self.log);
    }
}
