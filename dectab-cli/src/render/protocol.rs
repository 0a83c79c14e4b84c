//! Draws a protocol: as a chart of messages between two lines, or as a graph for other tools.

use std::fmt::Write;

use dectab_core::review::{Dialogue, printable, width};
use dectab_io::escape;

/// In pixels: the height of one message, and how far each choice is set in from the one around it.
const ROW: usize = 30;
const INSET: usize = 10;
const LEFT: usize = 12;

/// A drawing, and the room that it takes.
pub struct Chart {
    pub markup: String,
    pub right: usize,
    pub bottom: usize,
}

/// The width of `text` in the monospaced font.
pub fn pixels(text: &str) -> usize {
    width(text) * 73 / 10
}

/// The widest label, and how deep the choices are nested.
fn extent(part: &Dialogue) -> (usize, usize) {
    let of = |parts: &[Dialogue]| {
        parts.iter().map(extent).fold((0, 0), |most, own| (most.0.max(own.0), most.1.max(own.1)))
    };
    match part {
        Dialogue::Sends(label) | Dialogue::Takes(label) => (pixels(&printable(label)), 0),
        Dialogue::Then(parts) => of(parts),
        Dialogue::Either(ways) => {
            let (label, depth) = of(ways);
            (label, depth + 1)
        }
    }
}

/// Time runs down from `top`. The line of the table is to the right of its partner's.
pub fn chart(name: &str, dialogue: &Dialogue, table: &str, top: usize) -> Chart {
    let (label, depth) = extent(dialogue);
    let partner = LEFT + 56 + INSET * depth;
    let half_head = pixels(table) / 2 + 12;
    let own = partner + (label + 48).max(half_head + 60).max(180);
    let mut pen =
        Pen { markup: String::new(), y: top + 66, partner, own, right: own + 16 + INSET * depth };
    pen.draw(dialogue, 0);
    let bottom = pen.y + 10;
    let heading = format!("protocol {name}");
    let mut markup = format!(
        "<text x=\"{LEFT}\" y=\"{}\" font-size=\"15\" font-weight=\"bold\">{}</text>\n",
        top + 20,
        escape(&heading)
    );
    for (x, head) in [(partner, "partner"), (own, table)] {
        let _ = writeln!(
            markup,
            r##"<text x="{x}" y="{}" text-anchor="middle" font-weight="bold">{}</text><path d="M{x} {}V{bottom}" stroke="#888"/>"##,
            top + 48,
            escape(head),
            top + 56
        );
    }
    let right = (pen.right + LEFT).max(own + half_head).max(2 * LEFT + pixels(&heading) * 5 / 4);
    Chart { markup: markup + &pen.markup, right, bottom: bottom + 16 }
}

struct Pen {
    markup: String,
    y: usize,
    partner: usize,
    own: usize,
    /// That of the outermost choice.
    right: usize,
}

impl Pen {
    fn draw(&mut self, part: &Dialogue, depth: usize) {
        match part {
            Dialogue::Sends(label) => self.arrow(label, self.own, self.partner, "#1a7f37"),
            Dialogue::Takes(label) => self.arrow(label, self.partner, self.own, "#0b62c4"),
            Dialogue::Then(parts) => parts.iter().for_each(|part| self.draw(part, depth)),
            Dialogue::Either(ways) => self.choice(ways, depth),
        }
    }

    fn arrow(&mut self, label: &str, from: usize, to: usize, colour: &str) {
        self.y += ROW;
        let y = self.y - 10;
        let barb = if from < to { -11 } else { 11 };
        let _ = writeln!(
            self.markup,
            r#"<text x="{}" y="{}" text-anchor="middle">{}</text><path d="M{from} {y}H{to}" stroke="{colour}"/><path d="M{to} {y}l{barb} -5v10z" fill="{colour}"/>"#,
            from.midpoint(to),
            y - 6,
            escape(&printable(label))
        );
    }

    fn choice(&mut self, ways: &[Dialogue], depth: usize) {
        let left = LEFT + INSET * depth;
        let right = self.right - INSET * depth;
        self.y += 6;
        let top = self.y;
        for (index, way) in ways.iter().enumerate() {
            let (word, dashes) = if index == 0 { ("either", "none") } else { ("or", "5 4") };
            let _ = writeln!(
                self.markup,
                r##"<path d="M{left} {}H{right}" stroke="#9a6700" stroke-dasharray="{dashes}"/><text x="{}" y="{}" fill="#9a6700">{word}</text>"##,
                self.y,
                left + 5,
                self.y + 14
            );
            self.y += if matches!(way, Dialogue::Either(_)) { 16 } else { 4 };
            self.draw(way, depth + 1);
        }
        let _ = writeln!(
            self.markup,
            r##"<path d="M{left} {top}V{}H{right}V{top}" fill="none" stroke="#9a6700"/>"##,
            self.y
        );
        self.y += 6;
    }
}

/// A conversation as arrows between numbered nodes. It starts at node 0, and ends at node 1.
pub struct Flow {
    pub nodes: usize,
    /// From, to, and the label.
    pub arrows: Vec<(usize, usize, String)>,
}

impl Flow {
    pub fn of(dialogue: &Dialogue) -> Self {
        let mut flow = Self { nodes: 2, arrows: Vec::new() };
        flow.add(dialogue, 0, 1);
        flow
    }

    fn add(&mut self, part: &Dialogue, mut from: usize, to: usize) {
        match part {
            Dialogue::Sends(label) => self.arrows.push((from, to, format!("sends {label}"))),
            Dialogue::Takes(label) => self.arrows.push((from, to, format!("takes {label}"))),
            Dialogue::Either(ways) => ways.iter().for_each(|way| self.add(way, from, to)),
            Dialogue::Then(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    let is_last = index + 1 == parts.len();
                    let next = if is_last { to } else { self.nodes };
                    self.nodes += usize::from(!is_last);
                    self.add(part, from, next);
                    from = next;
                }
            }
        }
    }
}
