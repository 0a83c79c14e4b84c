//! Writes a look as SVG. Nothing here knows the state behind it.

use std::fmt::{Arguments, Display, Write};

use schematic::{BADGE_WIDTH, Path, Platform, Pose, Shape, Xy, text_width};

use super::look::{
    Badges, Colour, Ending, Head, Look, Marker, Notice, Rail, Stroke, Switch, Tag, Thread,
};

const GROUND: &str = "#11151a";
const INK: &str = "#e6e9ed";
const NOTICE: &str = "#58a6ff";
/// How far from the middle of a point a short leg starts.
const HEART: f64 = 24.0;

/// Where a symbol goes.
#[derive(Clone, Copy)]
pub enum Place<'a> {
    Part(&'a Shape),
    Joint(Pose),
    Platform(&'a Platform),
}

/// A whole picture around `body`.
pub fn document(size: Xy, body: &str) -> String {
    let width = size.x.ceil();
    let height = size.y.ceil();
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="12" text-anchor="middle" fill="{INK}" stroke-linejoin="round">
<style>.blinks {{ animation: blink 1s steps(1) infinite }} @keyframes blink {{ 60% {{ opacity: .25 }} }}</style>
<rect width="{width}" height="{height}" fill="{GROUND}"/>
{body}</svg>
"#
    )
}

impl Look {
    pub fn paint(self, place: Place) -> String {
        let mut pen = Pen(String::new());
        match (self, place) {
            (Self::Track(rail, badges), Place::Part(shape)) => {
                let path = shape.legs[0].back_and_along(&shape.legs[1]);
                pen.clear([&path]);
                pen.rail(&path, rail);
                pen.badges(shape.badges, badges, None);
            }
            (Self::Point(switch, badges), Place::Part(shape)) => {
                pen.point(shape, switch);
                pen.badges(shape.badges, badges, Some(switch));
            }
            (Self::Crossing(ways, badges), Place::Part(shape)) => {
                pen.crossing(shape, ways, [3, 2], 0.0);
                pen.badges(shape.badges, badges, None);
            }
            (Self::DoubleSlip(ways, switch, badges), Place::Part(shape)) => {
                pen.double_slip(shape, ways, switch);
                pen.badges(shape.badges, badges, Some(switch));
            }
            (Self::End(rail, ending), Place::Part(shape)) => pen.end(&shape.legs[0], rail, ending),
            (Self::Signal { head, colour, blinks, mast, badges }, Place::Joint(pose)) => {
                pen.signal(pose, mast, (head, colour, blinks));
                pen.badges(pose.spot(-30.0, 37.0), badges, None);
            }
            (Self::Goal { marker, colour, blinks }, Place::Joint(pose)) => {
                pen.blinking(blinks, |pen| pen.goal(pose, marker, colour));
            }
            (Self::Distant(notice, colour), Place::Joint(pose)) => {
                pen.distant(pose, notice, colour);
            }
            (Self::Platform, Place::Platform(platform)) => pen.platform(platform),
            (Self::Train { number, tag, blinks }, Place::Joint(pose)) => {
                pen.blinking(blinks, |pen| pen.train(pose, number, tag));
            }
            _ => {}
        }
        pen.0
    }
}

fn ink(colour: Colour) -> &'static str {
    match colour {
        Colour::Grey => "#9aa4b1",
        Colour::Yellow => "#e3b341",
        Colour::Green => "#3fb950",
        Colour::Red => "#f85149",
        Colour::Magenta => "#db61e2",
    }
}

/// Through places that lie ahead of `pose`, and aside.
fn outline(pose: Pose, places: &[(f64, f64)]) -> Path {
    Path(places.iter().map(|&(ahead, aside)| pose.spot(ahead, aside)).collect())
}

fn outer(leg: &Path) -> Path {
    leg.slice(HEART, leg.length().max(HEART + 4.0))
}

struct Pen(String);

impl Pen {
    fn put(&mut self, markup: Arguments) {
        let _ = self.0.write_fmt(markup);
    }

    fn blinking(&mut self, blinks: bool, draw: impl FnOnce(&mut Self)) {
        self.0 += if blinks { r#"<g class="blinks">"# } else { "" };
        draw(self);
        self.0 += if blinks { "</g>" } else { "" };
    }

    fn line(&mut self, path: &Path, ink: &str, width: f64, dashes: &str) {
        let dashes = if dashes.is_empty() {
            String::new()
        } else {
            format!(r#" stroke-dasharray="{dashes}""#)
        };
        self.put(format_args!(
            r#"<path d="{path}" fill="none" stroke="{ink}" stroke-width="{width}"{dashes}/>"#
        ));
    }

    fn area(&mut self, path: &Path, fill: &str, ink: &str) {
        self.put(format_args!(
            r#"<path d="{path}Z" fill="{fill}" stroke="{ink}" stroke-width="2"/>"#
        ));
    }

    fn circle(&mut self, at: Xy, radius: f64, fill: &str, ink: &str) {
        self.put(format_args!(r#"<circle transform="translate({at})" r="{radius}" fill="{fill}" stroke="{ink}" stroke-width="2"/>"#));
    }

    fn letter(&mut self, at: Xy, letter: impl Display, ink: &str) {
        self.put(format_args!(r#"<text transform="translate({at})" y="4" fill="{ink}" font-weight="bold">{letter}</text>"#));
    }

    /// Makes a track pass over what was drawn before it, and easy to hit with the pointer.
    fn clear<'a>(&mut self, paths: impl IntoIterator<Item = &'a Path>) {
        for path in paths {
            self.line(path, GROUND, 16.0, "");
        }
    }

    fn rail(&mut self, path: &Path, rail: Rail) {
        let (width, dashes) = match rail.stroke {
            Stroke::Thin => (3.5, ""),
            Stroke::Medium => (7.0, ""),
            Stroke::Thick => (12.0, ""),
            Stroke::Dotted => (12.0, "2.5 3.5"),
        };
        // The page's overview copies the lines of this class.
        self.0 += r#"<g class="rail">"#;
        self.line(path, ink(rail.colour), width, dashes);
        self.0 += "</g>";
        let dashes = match rail.thread {
            Thread::Hidden => return,
            Thread::Solid => "",
            Thread::Dashed => "9 6",
            Thread::Dotted => "2.5 3",
        };
        let thread = if rail.stroke == Stroke::Dotted { INK } else { GROUND };
        self.blinking(rail.thread_blinks, |pen| pen.line(path, thread, 2.5, dashes));
    }

    fn point(&mut self, shape: &Shape, switch: Switch) {
        let [stem, left, right] =
            if shape.turns_left() { [0, 2, 1] } else { [0, 1, 2] }.map(|port| &shape.legs[port]);
        self.clear(&shape.legs);
        // The pointer may also hit the space between the legs.
        let fork = Path(shape.legs.iter().map(|leg| leg.at(120.0)).collect());
        self.put(format_args!(r#"<path d="{fork}Z" fill-opacity="0"/>"#));
        if switch.left_short && switch.right_short {
            self.rail(stem, switch.stem_colour);
        }
        for (leg, rail, is_short) in [
            (left, switch.left_colour, switch.left_short),
            (right, switch.right_colour, switch.right_short),
        ] {
            self.rail(&if is_short { outer(leg) } else { stem.back_and_along(leg) }, rail);
        }
        self.heart(&[left, right], switch);
    }

    fn heart(&mut self, legs: &[&Path], switch: Switch) {
        self.blinking(switch.heart_blinks, |pen| {
            for leg in legs.iter().filter(|_| switch.heart_dashed) {
                pen.line(&leg.slice(HEART - 3.0, 0.0), ink(switch.heart_colour.colour), 3.5, "3 3");
            }
            if switch.has_ring {
                pen.circle(legs[0].at(0.0), 13.0, "none", NOTICE);
            }
        });
    }

    /// Joins ports 0 and 1 to `exits`, by straight pieces between the places at `inner`.
    fn crossing(&mut self, shape: &Shape, ways: [Rail; 2], exits: [usize; 2], inner: f64) {
        self.clear(&shape.legs);
        let leg = |port: usize| shape.legs[port].slice(inner, shape.legs[port].length());
        let order = if ways[0].thread == Thread::Hidden { [0, 1] } else { [1, 0] };
        for way in order {
            self.rail(&leg(way).back_and_along(&leg(exits[way])), ways[way]);
        }
    }

    /// Two thin curves tell it from a crossing, unless its rails take those.
    fn double_slip(&mut self, shape: &Shape, ways: [Rail; 2], switch: Switch) {
        let legs: Vec<&Path> = shape.legs.iter().collect();
        match (switch.left_short, switch.right_short) {
            (false, _) => self.crossing(shape, ways, [2, 3], HEART),
            (_, false) => {
                self.crossing(shape, ways, [3, 2], 0.0);
                for (one, other) in [(0, 2), (1, 3)] {
                    let curve = Path([one, other].map(|port| legs[port].at(HEART + 8.0)).into());
                    self.line(&curve, ink(Colour::Grey), 1.2, "");
                }
            }
            _ => {
                self.clear(&shape.legs);
                for leg in &legs {
                    self.rail(&outer(leg), switch.stem_colour);
                }
            }
        }
        self.heart(&legs, switch);
    }

    fn end(&mut self, leg: &Path, rail: Rail, ending: Ending) {
        let pose = Pose { at: leg.at(0.0), heading: (leg.at(1.0).x - leg.at(0.0).x).signum() };
        self.clear([leg]);
        self.rail(&outline(pose, &[(0.0, 0.0), (8.0, 0.0)]), rail);
        let shape: &[(f64, f64)] = match ending {
            Ending::Arrow => &[(11.0, -9.0), (21.0, 0.0), (11.0, 9.0)],
            Ending::Buffer | Ending::BufferWithLamp => {
                &[(16.0, -10.0), (9.0, -10.0), (9.0, 10.0), (16.0, 10.0)]
            }
        };
        self.line(&outline(pose, shape), ink(rail.colour), 3.0, "");
        if ending == Ending::BufferWithLamp {
            self.circle(pose.spot(18.0, 0.0), 3.5, ink(Colour::Red), ink(Colour::Red));
        }
    }

    /// Makes a signal whose head is at `pose` easy to hit with the pointer.
    fn backing(&mut self, pose: Pose) {
        let rim = outline(pose, &[(-32.0, -10.0), (10.0, -10.0), (10.0, 10.0), (-32.0, 10.0)]);
        self.put(format_args!(r#"<path d="{rim}Z" fill="{GROUND}"/>"#));
    }

    /// It lies beside its track, with its head towards the way that it governs.
    fn signal(&mut self, joint: Pose, mast: Rail, (head, colour, blinks): (Head, Colour, bool)) {
        let pose = Pose { at: joint.spot(-11.0, 19.0), ..joint };
        let own = ink(colour);
        self.backing(pose);
        self.rail(&outline(pose, &[(-30.0, 0.0), (-8.0, 0.0)]), mast);
        self.line(&outline(pose, &[(-30.0, -7.0), (-30.0, 7.0)]), ink(mast.colour), 3.0, "");
        self.blinking(blinks, |pen| match head {
            Head::Bar => {
                pen.circle(pose.at, 7.5, own, own);
                pen.line(&outline(pose, &[(0.0, -5.5), (0.0, 5.5)]), GROUND, 3.0, "");
            }
            Head::Arrow => {
                pen.area(&outline(pose, &[(-7.0, -8.0), (9.0, 0.0), (-7.0, 8.0)]), own, own);
            }
            Head::Cross => {
                pen.circle(pose.at, 7.5, GROUND, own);
                for slant in [-8.0, 8.0] {
                    pen.line(&outline(pose, &[(-8.0, slant), (8.0, -slant)]), own, 2.5, "");
                }
            }
            Head::Query => {
                pen.circle(pose.at, 7.5, GROUND, own);
                pen.letter(pose.at, '?', own);
            }
        });
    }

    /// Its head is hollow, which tells it from a main signal.
    fn distant(&mut self, joint: Pose, notice: Notice, colour: Colour) {
        let pose = Pose { at: joint.spot(-11.0, 19.0), ..joint };
        let own = ink(colour);
        self.backing(pose);
        let mast = [(-30.0, -7.0), (-30.0, 7.0), (-30.0, 0.0), (-3.0, 0.0)];
        self.line(&outline(pose, &mast), ink(Colour::Grey), 2.0, "");
        match notice {
            Notice::Ring => self.circle(pose.at, 6.0, GROUND, own),
            Notice::Wedge => {
                self.area(&outline(pose, &[(-8.0, -6.5), (8.0, -6.5), (0.0, 7.5)]), GROUND, own);
            }
            Notice::Chevrons => {
                for tip in [0.0, 8.0] {
                    let chevron = [(tip - 7.0, -7.5), (tip, 0.0), (tip - 7.0, 7.5)];
                    self.line(&outline(pose, &chevron), own, 2.5, "");
                }
            }
        }
    }

    /// The bright edge faces its track.
    fn platform(&mut self, platform: &Platform) {
        self.line(&Path(platform.ends.into()), "#2d3b4e", 16.0, "");
        let edge = if platform.is_above { 8.0 } else { -8.0 };
        self.line(&Path(platform.ends.map(|end| end.moved(0.0, edge)).into()), "#7d9cc4", 2.0, "");
    }

    fn train(&mut self, pose: Pose, number: u32, tag: Tag) {
        let half = text_width(&number.to_string()) / 2.0 + 4.0;
        let nose = if tag == Tag::Pointed { half + 7.0 } else { half };
        let rim = [(-half, -8.0), (half, -8.0), (nose, 0.0), (half, 8.0), (-half, 8.0)];
        self.area(&outline(pose, &rim), INK, GROUND);
        if tag == Tag::Struck {
            let stroke = [(-half - 3.0, 11.0), (half + 3.0, -11.0)];
            self.line(&outline(pose, &stroke), ink(Colour::Red), 2.0, "");
        }
        self.letter(pose.at, number, GROUND);
    }

    fn goal(&mut self, joint: Pose, marker: Marker, colour: Colour) {
        let pose = Pose { at: joint.spot(-16.0, 0.0), ..joint };
        let own = ink(colour);
        let diamond = [(0.0, -6.0), (6.0, 0.0), (0.0, 6.0), (-6.0, 0.0)];
        let square = [(-6.0, -6.0), (6.0, -6.0), (6.0, 6.0), (-6.0, 6.0)];
        let is_barred = matches!(marker, Marker::Barred | Marker::BarredFull);
        let rim = outline(pose, if is_barred { &square } else { &diamond });
        self.put(format_args!(r#"<path d="{rim}Z" stroke="{GROUND}" stroke-width="4"/>"#));
        let is_full = matches!(marker, Marker::Full | Marker::BarredFull);
        self.area(&rim, if is_full { own } else { GROUND }, own);
        match marker {
            Marker::Half => self.area(&outline(pose, &diamond[..3]), own, own),
            Marker::Dot => self.circle(pose.at, 1.2, own, own),
            Marker::Barred | Marker::BarredFull => {
                let bar = outline(pose, &[square[0], square[2]]);
                self.line(&bar, if is_full { GROUND } else { own }, 2.5, "");
            }
            Marker::Hollow | Marker::Full => {}
        }
    }

    fn badges(&mut self, middle: Xy, badges: Badges, switch: Option<Switch>) {
        let all = [
            (badges.lock, 'L', ink(Colour::Yellow)),
            (badges.interdiction, 'I', ink(Colour::Magenta)),
            (badges.fault, '!', ink(Colour::Red)),
            (switch.is_some_and(|own| own.has_forced_mark), 'F', NOTICE),
            (switch.is_some_and(|own| own.is_undefined), '?', NOTICE),
        ];
        let shown = all.into_iter().filter(|badge| badge.0);
        let width: f64 = shown.clone().map(|_| BADGE_WIDTH).sum();
        let mut at = middle.moved(-width / 2.0 - BADGE_WIDTH / 2.0, 0.0);
        for (_, letter, ink) in shown {
            at = at.moved(BADGE_WIDTH, 0.0);
            self.put(format_args!(r#"<rect transform="translate({at})" x="-7" y="-7" width="14" height="14" rx="3" fill="{ink}"/>"#));
            self.letter(at, letter, GROUND);
        }
    }
}
