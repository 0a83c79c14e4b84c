//! Stations of any size, for tests and benchmarks.

use std::fmt::Write;

/// A single line with `count` passing loops, as the text of a `.bahn` file. Each loop has five
/// sections, two points and six signals.
#[must_use]
pub fn passing_loops(count: usize) -> String {
    let [mut segments, mut signals, mut points, mut blocks, mut layout] =
        [const { String::new() }; 5];
    let mut addresses = 0..;
    let mut address = || format!("{:#X}", addresses.next().unwrap_or(0));
    for number in 0..=count {
        for block in ["line", "main", "loop"].into_iter().take(if number == count { 1 } else { 3 })
        {
            let _ = writeln!(segments, "{block}{number}s {} length 600m", address());
            let _ = writeln!(blocks, "{block}{number} main {block}{number}s");
            for end in ["down", "up"] {
                let kind = if block == "line" { "entry" } else { "exit" };
                let _ = writeln!(signals, "{kind} {block}{number}{end} {}", address());
                let _ = writeln!(layout, "{block}{number}{end} -- {block}{number}.{end}");
            }
        }
        for (point, line, near, far) in
            [("west", number, "up", "down"), ("east", number + 1, "down", "up")]
                .into_iter()
                .filter(|_| number < count)
        {
            let _ = writeln!(segments, "{point}{number}s {} length 500m", address());
            let _ = writeln!(
                points,
                "{point}{number} {} segment {point}{number}s normal 0x0 reverse 0x1 initial normal",
                address()
            );
            let _ = writeln!(layout, "line{line}.{near} -- {point}{number}.stem");
            let _ = writeln!(
                layout,
                "{point}{number}.straight -- main{number}.{far}\n{point}{number}.side -- loop{number}.{far}"
            );
        }
    }
    format!(
        "module Loops\nboards b 0x0 end\nsegments b\n{segments}end\nsignals b\n{signals}end\npoints b\n{points}end\nblocks\n{blocks}end\nlayout\n{layout}end\nend\n"
    )
}
