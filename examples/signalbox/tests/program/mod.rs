//! Runs the real program.
#![allow(dead_code, reason = "each test file uses some of this")]

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

pub struct Run {
    pub code: i32,
    pub out: String,
    pub errors: String,
}

pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_signalbox"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn signalbox(arguments: &[&str], input: &str) -> Run {
    let mut child = command(arguments).spawn().unwrap();
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let [out, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { code: output.status.code().unwrap(), out, errors }
}

/// A scratch folder.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }
}

pub fn corpus_station(name: &str) -> String {
    let folder = dectab_testkit::corpus::folder().expect("DECTAB_CORPUS is not set");
    folder.join("stations").join(name).display().to_string()
}

/// `signalbox serve`, on a free port of the loopback address.
pub struct Panel {
    child: Child,
    pub address: String,
}

impl Panel {
    pub fn start(arguments: &[&str]) -> Self {
        let mut child = command(&[&["serve", "--port=0"], arguments].concat()).spawn().unwrap();
        let line = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { child, address: line.split('/').nth(2).unwrap().to_owned() }
    }

    pub fn process(&self) -> u32 {
        self.child.id()
    }

    /// HTTP/1.0, whose answers come without chunks.
    fn send(&self, line: &str, headers: &[&str], body: &str) -> TcpStream {
        let host = format!("Host: {}", self.address);
        let host = Some(&*host).filter(|_| !headers.iter().any(|own| own.starts_with("Host")));
        let headers = [host.as_slice(), headers].concat().join("\r\n");
        let text =
            format!("{line} HTTP/1.0\r\n{headers}\r\nContent-Length: {}\r\n\r\n{body}", body.len());
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.write_all(text.as_bytes()).unwrap();
        stream
    }

    pub fn request(&self, line: &str, headers: &[&str], body: &str) -> (u16, String) {
        let mut answer = String::new();
        self.send(line, headers, body).read_to_string(&mut answer).unwrap();
        (answer[9..12].parse().unwrap(), answer.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    pub fn order(&self, line: &str) -> (u16, String) {
        self.request("POST /orders", &[], line)
    }

    pub fn events(&self) -> BufReader<TcpStream> {
        BufReader::new(self.send("GET /events", &[], ""))
    }
}

impl Drop for Panel {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

pub fn news(line: &str) -> Option<Value> {
    serde_json::from_str(line.strip_prefix("data: ")?).ok()
}

pub fn next_news(events: &mut impl BufRead) -> Value {
    events.lines().find_map(|line| news(&line.unwrap())).unwrap()
}
