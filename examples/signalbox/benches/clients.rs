//! Whether the panel keeps its cycle with 50 browsers connected, and one more that has stalled.

#[path = "../tests/program/mod.rs"]
mod program;

use std::io::BufRead;
use std::time::{Duration, Instant};

use program::{Folder, Panel};

const CLIENTS: usize = 50;
/// So large that one whole frame fills the buffers on the way to the stalled browser.
const LOOPS: usize = 1_000;

fn main() {
    let is_bench = std::env::args().any(|argument| argument == "--bench");
    let span = Duration::from_secs(if is_bench { 60 } else { 1 });
    let folder = Folder::new();
    let panel =
        Panel::start(&[&folder.write("line.bahn", station::generated::passing_loops(LOOPS))]);
    let stalled = panel.events();
    let end = Instant::now() + span;
    let watch = || {
        let mut events = panel.events();
        let mut frames = Vec::new();
        while Instant::now() < end {
            let news = program::next_news(&mut events);
            frames.push((
                Instant::now(),
                news["cycle"].as_u64().unwrap(),
                news["missed"].as_u64().unwrap(),
            ));
        }
        frames
    };
    let clients: Vec<Vec<_>> = std::thread::scope(|scope| {
        let clients: Vec<_> = (0..CLIENTS).map(|_| scope.spawn(watch)).collect();
        for number in (0..LOOPS).take_while(|_| Instant::now() < end) {
            panel.order(&format!("R line{number}up loop{number}up; train line{number}up"));
            std::thread::sleep(Duration::from_millis(150));
        }
        clients.into_iter().map(|client| client.join().unwrap()).collect()
    });
    let last =
        clients.iter().filter_map(|frames| frames.last()).max_by_key(|frame| frame.1).unwrap();
    // The first seconds go to the whole frame that each browser starts with.
    let steady = clients
        .iter()
        .flat_map(|frames| frames.windows(2))
        .filter(|pair| pair[0].0 + span * 5 / 6 > end);
    let longest = steady.map(|pair| pair[1].0 - pair[0].0).max().unwrap_or_default();
    println!("{CLIENTS} browsers and a stalled one: {} cycles, {} missed", last.1, last.2);
    println!("the longest wait for a frame, after the start: {longest:.0?}");

    let cycles = stalled
        .lines()
        .map_while(Result::ok)
        .filter_map(|line| program::news(&line)?["cycle"].as_u64());
    println!(
        "frames that were queued for the stalled one: {}",
        cycles.take_while(|&cycle| cycle < last.1).count()
    );
}
