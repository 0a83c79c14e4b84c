//! The lines of a script, which are also those of the console.

use interlocking::{CYCLE_TIME, Detection, Element, Lamp, Occupancy, Protection, Reading};
use station::{PointId, SectionId, SignalId};

use crate::site::{OPERATORS, USUAL_OVERLAP};
use crate::{Site, spelling};

/// The bytes of the longest line.
pub const LONGEST_LINE: usize = 1024;
const LONGEST_WAIT: u32 = 24 * 3_600_000;

/// What one line says.
#[derive(Clone, Debug, PartialEq)]
pub enum Line<C = Command> {
    /// All of these happen in one cycle.
    Commands(Vec<C>),
    /// Cycles run for this many milliseconds.
    Wait(u32),
    /// The script is meant for this protection.
    Protection(Protection),
    /// Shows all that is not at rest.
    Status,
    /// Shows the forms of the lines.
    Help,
    /// Ends the run.
    Quit,
}

/// One thing that happens.
#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    /// An operator, and then the code and the operands.
    Order(String, Vec<String>),
    /// A state message, whatever the field would say.
    Report(String, Reading),
    /// A train of this many sections appears before a signal.
    Train(SignalId, u8),
    /// The train of this number vanishes.
    Remove(u32),
    /// The train of this number changes its direction.
    Reverse(u32),
    /// The train of this number slides past its stop signal, and is set back.
    Overrun(u32),
    /// A wagon rolls out of a section, and is fetched back.
    Roll(SectionId),
    /// From now on, basic protection meets the hazards that full protection is for.
    Hazards,
    /// An element gets a fault.
    Fault(Element, Fault),
    /// All faults of an element end.
    Repair(Element),
    /// From now on the clock, the trains and the blades move only when they are told to.
    Manual,
    /// The train of this number moves on by one step.
    Advance(u32),
    /// The blades of a point reach their end, if they are moving.
    Arrive(PointId),
    /// So much time passes that every timer expires and every train could stop.
    Jump,
}

/// What can go wrong in the field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A section reports a train that is not there.
    Occupied,
    /// A section or signal reports that it does not know.
    Silent,
    /// A point reports that it was run through, until it is thrown again.
    Forced,
    /// A point reports no position.
    Undetected,
    /// A point's blades do not reach their end.
    Jammed,
    /// A point's equipment or a signal's lamp reports a fault.
    Faulty,
}

impl Fault {
    /// The faults that `element` can have, with their names.
    #[must_use]
    pub fn of(element: Element) -> &'static [(&'static str, Self)] {
        match element {
            Element::Section(_) => &[("occupied", Self::Occupied), ("silent", Self::Silent)],
            Element::Point(_) => &[
                ("forced", Self::Forced),
                ("undetected", Self::Undetected),
                ("jammed", Self::Jammed),
                ("faulty", Self::Faulty),
            ],
            Element::Signal(_) => &[("faulty", Self::Faulty), ("silent", Self::Silent)],
            Element::Goal(_) | Element::Route(_) => &[],
        }
    }
}

/// The forms of the lines.
pub const HELP: &str = "\
R SIGNAL GOAL        set a route          X SIGNAL   cancel its route
H SIGNAL             halt                 C SIGNAL   clear again
T POINT              throw over           L, U NAME  lock, unlock
I, P NAME            interdict, permit    relief: ORDER   as another operator
E SIGNAL             emergency release    Y SIGNAL   confirm it
K SIGNAL             call a train on, under full protection
train SIGNAL [1-3]   place a train        remove N   take it away
reverse N            turn it round        overrun N, roll SECTION   try a hazard
fault NAME KIND      break an element     repair NAME
    section: occupied, silent     signal: faulty, silent
    point: forced, undetected, jammed, faulty
report track|point|signal NAME STATE...   send a state message
a name with blanks may stand in quotes: R \"Entry A\" B
console only: wait 2s, status, quit; manual, advance N, arrive POINT, jump, hazards";

/// The part of [`HELP`] that holds where there is no simulated field.
pub(crate) fn help_on_orders() -> String {
    let orders = HELP.lines().take_while(|line| !line.starts_with("train"));
    orders.chain(HELP.lines().filter(|line| line.contains("quotes"))).collect::<Vec<_>>().join("\n")
}

/// Reads an overlap's length, such as `200` or `200m`.
pub fn overlap_length(text: &str) -> Result<f64, String> {
    let digits = text.trim().trim_end_matches(['m', 'M']).trim_end();
    let length = digits.parse().ok().filter(|length| (0.0..=10_000.0).contains(length));
    length.ok_or(format!("`{text}` is no length from 0 to 10000 m, such as `200m` or `0.5m`"))
}

/// The line that names full protection. Basic protection needs none.
#[must_use]
pub fn protection_line(protection: Protection) -> Option<String> {
    let Protection::Full { overlap } = protection else { return None };
    Some(format!("protection full {overlap}m"))
}

/// What the line `text` says, if it is one that names a protection.
#[must_use]
pub fn protection_of(text: &str) -> Option<Result<Protection, String>> {
    let text = text.split('#').next()?.replace('\u{FEFF}', " ").to_lowercase();
    match text.split_whitespace().collect::<Vec<_>>().strip_prefix(&["protection"])? {
        ["basic"] => Some(Ok(Protection::Basic)),
        ["full"] => Some(Ok(Protection::Full { overlap: USUAL_OVERLAP })),
        ["full", length @ ..] => {
            Some(overlap_length(&length.join(" ")).map(|overlap| Protection::Full { overlap }))
        }
        _ => Some(Err("expected `protection basic`, or `protection full 200m`".to_owned())),
    }
}

impl Line {
    /// Reads a line. It is `None` if it holds only blanks or a comment.
    pub fn parse(text: &str, site: &Site) -> Result<Option<Self>, String> {
        Self::parse_with(text, site, Command::parse)
    }
}

/// Reads one command, of at least one word.
pub(crate) type ReadCommand<C> = fn(&str, &Site) -> Result<C, String>;

impl<C> Line<C> {
    /// The commands of each cycle that it takes.
    pub(crate) fn cycles(&self) -> impl Iterator<Item = &[C]> {
        let (commands, count) = match self {
            Self::Commands(commands) => (&commands[..], 1),
            Self::Wait(time) => (&[][..], time.div_ceil(CYCLE_TIME)),
            Self::Protection(_) | Self::Status | Self::Help | Self::Quit => (&[][..], 0),
        };
        (0..count).map(move |_| commands)
    }

    pub(crate) fn parse_with(
        text: &str,
        site: &Site,
        command: ReadCommand<C>,
    ) -> Result<Option<Self>, String> {
        if text.len() > LONGEST_LINE {
            return Err(format!("the line is longer than the limit of {LONGEST_LINE} bytes"));
        }
        if let Some(protection) = protection_of(text) {
            return protection.map(Self::Protection).map(Some);
        }
        let text = spelling::with_ids(text, site)?;
        if text.len() > LONGEST_LINE {
            return Err(format!("with ids, the line passes the limit of {LONGEST_LINE} bytes"));
        }
        let text =
            text.split('#').next().unwrap_or_default().replace(['\u{FEFF}', '\u{200B}'], " ");
        if text.contains(|sign: char| {
            sign.is_control() && !sign.is_whitespace() || sign == char::REPLACEMENT_CHARACTER
        }) {
            return Err("the line holds a control character, or is not UTF-8".to_owned());
        }
        let words: Vec<&str> = text.split_whitespace().collect();
        Ok(Some(match (words.first().map(|word| word.to_lowercase()).as_deref(), words.len()) {
            (None, _) => return Ok(None),
            (Some("wait"), _) => Self::Wait(milliseconds(&words[1..].concat())?),
            (Some("status"), 1) => Self::Status,
            (Some("help" | "?"), 1) => Self::Help,
            (Some("quit" | "exit"), 1) => Self::Quit,
            _ => {
                let parts = text.split(';').filter(|part| !part.trim().is_empty());
                Self::Commands(parts.map(|part| command(part, site)).collect::<Result<_, _>>()?)
            }
        }))
    }
}

fn milliseconds(text: &str) -> Result<u32, String> {
    let text = text.to_lowercase().replace(',', ".");
    let (digits, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let factor = [("ms", 1.0), ("s", 1e3), ("min", 6e4), ("h", 3.6e6)]
        .into_iter()
        .find(|(name, _)| *name == unit);
    let time = digits
        .parse::<f64>()
        .ok()
        .zip(factor)
        .map(|(number, (_, factor))| (number * factor).round());
    let time = time.ok_or("expected a time such as `wait 2s`, in `ms`, `s`, `min` or `h`")?;
    time.to_string()
        .parse()
        .ok()
        .filter(|&time| time <= LONGEST_WAIT)
        .ok_or("a wait is from 0 to the limit of 24 h".to_owned())
}

impl Command {
    pub(crate) fn parse(text: &str, site: &Site) -> Result<Self, String> {
        let words: Vec<&str> = text.split_whitespace().collect();
        let owned = |words: &[&str]| words.iter().map(ToString::to_string).collect();
        let element =
            |name: &str| site.plan.element(name).ok_or(format!("there is no element `{name}`"));
        let train = |number: &str| {
            number.parse().map_err(|_| format!("expected a train's number, found `{number}`"))
        };
        let keyword = words[0].to_lowercase();
        Ok(match (keyword.as_str(), &words[1..]) {
            (operator, [_, ..]) if operator.ends_with(':') => {
                Self::Order(operator.trim_end_matches(':').to_owned(), owned(&words[1..]))
            }
            (code, _) if code.chars().count() == 1 => {
                Self::Order(OPERATORS[0].to_owned(), owned(&words))
            }
            ("report", [kind, name, states @ ..]) => {
                Self::Report((*name).to_owned(), reading(kind, states)?)
            }
            ("train", [name] | [name, "1" | "2" | "3"]) => match element(name)? {
                Element::Signal(signal) => Self::Train(
                    signal,
                    words.get(2).and_then(|length| length.parse().ok()).unwrap_or(1),
                ),
                _ => {
                    return Err(format!("a train is placed before a signal, and `{name}` is none"));
                }
            },
            ("remove", [number]) => Self::Remove(train(number)?),
            ("reverse", [number]) => Self::Reverse(train(number)?),
            ("overrun", [number]) => Self::Overrun(train(number)?),
            ("roll", [name]) => match element(name)? {
                Element::Section(section) => Self::Roll(section),
                _ => return Err(format!("a wagon rolls from a section, and `{name}` is none")),
            },
            ("hazards", []) => Self::Hazards,
            ("fault", [name, kind]) => {
                let faults = Fault::of(element(name)?);
                let names: Vec<String> =
                    faults.iter().map(|(name, _)| format!("`{name}`")).collect();
                let fault = faults.iter().find(|(name, _)| name.eq_ignore_ascii_case(kind));
                let others = if names.is_empty() {
                    "nor any other".to_owned()
                } else {
                    format!("but {}", names.join(", "))
                };
                Self::Fault(
                    element(name)?,
                    fault.ok_or(format!("`{name}` has no fault `{kind}`, {others}"))?.1,
                )
            }
            ("repair", [name]) => Self::Repair(element(name)?),
            ("manual", []) => Self::Manual,
            ("advance", [number]) => Self::Advance(train(number)?),
            ("arrive", [name]) => match element(name)? {
                Element::Point(point) => Self::Arrive(point),
                _ => return Err(format!("`{name}` is no point")),
            },
            ("jump", []) => Self::Jump,
            ("wait" | "status" | "help" | "quit" | "protection", _) => {
                return Err(format!("`{keyword}` stands in a line of its own"));
            }
            (
                "report" | "train" | "remove" | "fault" | "repair" | "manual" | "advance"
                | "arrive" | "jump" | "reverse" | "overrun" | "roll" | "hazards",
                _,
            ) => {
                return Err(format!(
                    "these are not the words that `{keyword}` takes; `help` lists the forms"
                ));
            }
            _ => return Err(format!("`{}` is no order or command; `help` lists them", words[0])),
        })
    }
}

fn reading(kind: &str, words: &[&str]) -> Result<Reading, String> {
    let words: Vec<String> = words.iter().map(|word| word.to_lowercase()).collect();
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let find = |names: &[&str], word: &str| names.iter().position(|name| *name == word);
    let occupancy = |word| {
        Some(
            [Occupancy::Free, Occupancy::Occupied, Occupancy::Unknown]
                [find(&["free", "occupied", "unknown"], word)?],
        )
    };
    let lamp = |word| {
        Some([Lamp::Sound, Lamp::Faulty, Lamp::Unknown][find(&["ok", "faulty", "unknown"], word)?])
    };
    let point = || {
        let (position, rest) = words.split_first()?;
        let detection = [Detection::Normal, Detection::Reverse, Detection::None, Detection::Forced]
            [find(&["normal", "reverse", "none", "forced"], position)?];
        let is_understood = rest.len() <= 2
            && rest
                .iter()
                .all(|&word| occupancy(word).is_some() || matches!(word, "ok" | "faulty"));
        is_understood.then(|| Reading::Point {
            detection,
            is_faulty: rest.contains(&"faulty"),
            occupancy: rest.iter().find_map(|&word| occupancy(word)),
        })
    };
    let only = words.first().copied().filter(|_| words.len() == 1);
    match kind.to_lowercase().as_str() {
        "track" | "section" => only.and_then(occupancy).map(Reading::Track).ok_or("a track reports `free`, `occupied` or `unknown`"),
        "signal" => only.and_then(lamp).map(Reading::Signal).ok_or("a signal reports `ok`, `faulty` or `unknown`"),
        "point" | "switch" => point().ok_or("a point reports `normal`, `reverse`, `none` or `forced`, and may add `faulty` and `free` or `occupied`"),
        _ => Err("expected `report track`, `report point` or `report signal`"),
    }
    .map_err(str::to_owned)
}
