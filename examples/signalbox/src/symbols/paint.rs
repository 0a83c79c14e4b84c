//! Writes a look as SVG. Nothing here knows the state behind it.

use std::fmt::{Arguments, Display, Write};

use schematic::{BADGE_WIDTH, Path, Platform, Pose, Shape, Xy, text_width};

use super::look::{
    Alarm, Badges, Colour, Edging, Ending, Look, Marker, Rail, Stroke, Switch, Tag, Thread,
};

pub const GROUND: &str = "#11151a";
const INK: &str = "#e6e9ed";
pub const NOTICE: &str = "#58a6ff";
/// For all that protects a route.
const PROTECTION: &str = "#56d4dd";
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
        let beside = |shape: &Shape| Pose { at: shape.badges, heading: 1.0 };
        let below = |joint: Pose| Pose { at: joint.spot(-30.0, 37.0), ..joint };
        let marks = |switch: Switch| [switch.has_forced_mark, switch.is_undefined];
        match (self, place) {
            (Self::Track(rail, badges), Place::Part(shape)) => {
                let path = shape.legs[0].back_and_along(&shape.legs[1]);
                pen.clear([&path]);
                pen.rail(&path, rail);
                pen.badges(beside(shape), badges, [false; 2]);
            }
            (Self::Point(switch, badges), Place::Part(shape)) => {
                pen.point(shape, switch);
                pen.badges(beside(shape), badges, marks(switch));
            }
            (Self::Crossing(ways, badges), Place::Part(shape)) => {
                pen.crossing(shape, ways, [3, 2], 0.0);
                pen.badges(beside(shape), badges, [false; 2]);
            }
            (Self::DoubleSlip(ways, switch, badges), Place::Part(shape)) => {
                pen.double_slip(shape, ways, switch);
                pen.badges(beside(shape), badges, marks(switch));
            }
            (Self::End(rail, ending), Place::Part(shape)) => pen.end(&shape.legs[0], rail, ending),
            (Self::Signal { case, head, colour, blinks, mast, badges }, Place::Joint(pose)) => {
                pen.signal(pose, mast, (case, head, colour, blinks));
                pen.badges(below(pose), badges, [false; 2]);
            }
            (Self::Derailer { wedge, colour, alarm, blinks, badges }, Place::Joint(pose)) => {
                pen.blinking(blinks, |pen| pen.derailer(pose, wedge, colour, alarm));
                pen.badges(
                    below(pose),
                    badges,
                    [Alarm::Forced, Alarm::Undetected].map(|own| own == alarm),
                );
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

pub fn ink(colour: Colour) -> &'static str {
    match colour {
        Colour::Grey => "#9aa4b1",
        Colour::Yellow => "#e3b341",
        Colour::Green => "#3fb950",
        Colour::Red => "#f85149",
        Colour::Magenta => "#db61e2",
        Colour::White => INK,
    }
}

/// Through places that lie ahead of `pose`, and aside.
pub fn outline(pose: Pose, places: &[(f64, f64)]) -> Path {
    Path(places.iter().map(|&(ahead, aside)| pose.spot(ahead, aside)).collect())
}

fn outer(leg: &Path) -> Path {
    leg.slice(HEART, leg.length().max(HEART + 4.0))
}

#[derive(Clone, Copy)]
enum Badge {
    /// With the ink of its square.
    Letter(char, &'static str),
    /// An outline, and its heading.
    Sign(&'static [(f64, f64)], f64),
}

pub struct Pen(String);

impl Pen {
    pub fn put(&mut self, markup: Arguments) {
        let _ = self.0.write_fmt(markup);
    }

    pub fn blinking(&mut self, blinks: bool, draw: impl FnOnce(&mut Self)) {
        self.0 += if blinks { r#"<g class="blinks">"# } else { "" };
        draw(self);
        self.0 += if blinks { "</g>" } else { "" };
    }

    pub fn line(&mut self, path: &Path, ink: &str, width: f64, dashes: &str) {
        let dashes = if dashes.is_empty() {
            String::new()
        } else {
            format!(r#" stroke-dasharray="{dashes}""#)
        };
        self.put(format_args!(
            r#"<path d="{path}" fill="none" stroke="{ink}" stroke-width="{width}"{dashes}/>"#
        ));
    }

    pub fn area(&mut self, path: &Path, fill: &str, ink: &str) {
        self.put(format_args!(
            r#"<path d="{path}Z" fill="{fill}" stroke="{ink}" stroke-width="2"/>"#
        ));
    }

    pub fn circle(&mut self, at: Xy, radius: f64, fill: &str, ink: &str) {
        self.put(format_args!(r#"<circle transform="translate({at})" r="{radius}" fill="{fill}" stroke="{ink}" stroke-width="2"/>"#));
    }

    pub fn letter(&mut self, at: Xy, letter: impl Display, ink: &str) {
        self.put(format_args!(r#"<text transform="translate({at})" y="4" fill="{ink}" font-weight="bold">{letter}</text>"#));
    }

    /// Makes a track pass over what was drawn before it, and easy to hit with the pointer.
    fn clear<'a>(&mut self, paths: impl IntoIterator<Item = &'a Path>) {
        for path in paths {
            self.line(path, GROUND, 16.0, "");
        }
    }

    pub fn rail(&mut self, path: &Path, rail: Rail) {
        self.edging(path, rail.edging);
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
            Thread::Long => "22 4",
            Thread::DashDot => "10 3 2.5 3",
            Thread::Sparse => "3 11",
        };
        let thread = if rail.stroke == Stroke::Dotted { INK } else { GROUND };
        self.blinking(rail.thread_blinks, |pen| pen.line(path, thread, 2.5, dashes));
    }

    fn edging(&mut self, path: &Path, edging: Edging) {
        let dashes = match edging {
            Edging::Hidden => return,
            Edging::Solid => "",
            Edging::Dashed => "10 6",
            Edging::Dotted => "2 4",
        };
        self.line(path, PROTECTION, 18.0, dashes);
        self.line(path, GROUND, 14.0, "");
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
        let is_idle = ways[0].thread == Thread::Hidden
            && matches!(ways[0].edging, Edging::Hidden | Edging::Dotted);
        let order = if is_idle { [0, 1] } else { [1, 0] };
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

    /// The arrow points the way of `middle`.
    fn badges(&mut self, middle: Pose, badges: Badges, [is_forced, is_undetected]: [bool; 2]) {
        const SHIELD: [(f64, f64); 5] =
            [(-5.5, -6.0), (5.5, -6.0), (5.5, 1.0), (0.0, 6.5), (-5.5, 1.0)];
        const ARROW: [(f64, f64); 7] = [
            (-7.0, -1.5),
            (0.0, -1.5),
            (0.0, -6.0),
            (6.5, 0.0),
            (0.0, 6.0),
            (0.0, 1.5),
            (-7.0, 1.5),
        ];
        let all = [
            (badges.lock, Badge::Letter('L', ink(Colour::Yellow))),
            (badges.interdiction, Badge::Letter('I', ink(Colour::Magenta))),
            (badges.fault, Badge::Letter('!', ink(Colour::Red))),
            (is_forced, Badge::Letter('F', NOTICE)),
            (is_undetected, Badge::Letter('?', NOTICE)),
            (badges.shield, Badge::Sign(&SHIELD, 1.0)),
            (badges.arrow, Badge::Sign(&ARROW, middle.heading)),
        ];
        let shown = all.into_iter().filter(|badge| badge.0);
        let width: f64 = shown.clone().map(|_| BADGE_WIDTH).sum();
        let mut at = middle.at.moved(-width / 2.0 - BADGE_WIDTH / 2.0, 0.0);
        for (_, badge) in shown {
            at = at.moved(BADGE_WIDTH, 0.0);
            match badge {
                Badge::Letter(letter, ink) => {
                    self.put(format_args!(r#"<rect transform="translate({at})" x="-7" y="-7" width="14" height="14" rx="3" fill="{ink}"/>"#));
                    self.letter(at, letter, GROUND);
                }
                Badge::Sign(rim, heading) => {
                    self.area(&outline(Pose { at, heading }, rim), PROTECTION, PROTECTION);
                }
            }
        }
    }
}
