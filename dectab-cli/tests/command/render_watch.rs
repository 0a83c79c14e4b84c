//! `render --watch`. `.ci/browser` tests what the page does.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use crate::Desk;

fn table(stub: &str) -> String {
    format!("y n | {stub}\n====|====\n1 2 | -> u8\n")
}

struct Watcher {
    child: Child,
    lines: Receiver<String>,
}

impl Watcher {
    fn start(desk: &Desk, line: &str) -> Self {
        let mut child =
            desk.command().args(line.split(' ')).stderr(Stdio::piped()).spawn().unwrap();
        let errors = BufReader::new(child.stderr.take().unwrap());
        let (sender, lines) = channel();
        std::thread::spawn(move || errors.lines().try_for_each(|line| sender.send(line.unwrap())));
        let watcher = Self { child, lines };
        watcher.until(|line| line.starts_with("watching"));
        watcher
    }

    /// The limit only keeps a failing test from hanging.
    #[track_caller]
    fn until(&self, is_done: impl Fn(&str) -> bool) {
        while !is_done(&self.lines.recv_timeout(Duration::from_secs(60)).unwrap()) {}
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn each_way_of_saving_a_file_is_followed() {
    let desk = Desk::with(&[("a.dt", &table("original"))]);
    let path = desk.0.path().join("a.dt");
    let watcher = Watcher::start(&desk, "render a.dt -o a.md --watch");
    let shows = |stub| watcher.until(|_| desk.read("a.md").contains(stub));
    assert!(desk.read("a.md").contains("original"));

    desk.write("draft", table("renamed"));
    fs::rename(desk.0.path().join("draft"), &path).unwrap();
    shows("renamed");

    desk.write("a.dt", "y n | half(\n");
    watcher.until(|line| line.contains("has a mistake"));
    fs::remove_file(&path).unwrap();
    watcher.until(|line| line.contains("cannot read `a.dt`"));
    assert!(desk.read("a.md").contains("renamed"));

    desk.write("a.dt", table("again"));
    shows("again");

    // A coarse clock gives two quick saves the same time.
    let time = path.metadata().unwrap().modified().unwrap() + Duration::from_secs(600);
    for stub in ["early", "later"] {
        desk.write("draft", table(stub));
        let draft = desk.0.path().join("draft");
        fs::File::options().write(true).open(&draft).unwrap().set_modified(time).unwrap();
        fs::rename(draft, &path).unwrap();
        shows(stub);
    }
}

#[test]
fn files_come_to_a_folder_and_go() {
    let desk = Desk::with(&[("t/a.dt", &table("original"))]);
    let watcher = Watcher::start(&desk, "render t -o all.txt --watch");
    desk.write("t/deep/b.dt", table("second"));
    watcher.until(|_| desk.read("all.txt").contains("second"));
    fs::remove_file(desk.0.path().join("t/a.dt")).unwrap();
    watcher.until(|_| !desk.read("all.txt").contains("original"));
    fs::remove_dir_all(desk.0.path().join("t")).unwrap();
    watcher.until(|line| line.starts_with("error"));
    desk.write("t/c.dt", table("third"));
    watcher.until(|_| desk.read("all.txt").contains("third"));

    desk.run("render t -o once.txt", 0);
    assert_eq!(desk.read("all.txt"), desk.read("once.txt"));
}

#[test]
fn a_wrong_command_line_is_refused_at_once() {
    let desk = Desk::with(&[("a.dt", &table("original")), ("a.txt", &table("original"))]);
    for (line, cause) in [
        ("a.dt -o a.pdf", "must end in"),
        ("b.dt -o a.md", "cannot read `b.dt`"),
        ("a.dt -o nowhere/a.html", "its folder does not exist"),
        ("a.txt -o a.txt", "would be overwritten"),
    ] {
        let errors = desk.run(&format!("render --watch {line}"), 2).errors;
        assert!(errors.contains(cause), "{errors}");
    }
}
