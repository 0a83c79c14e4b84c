//! The commands of a script under an interlocker.

use interlocking::Element;
use station::{SectionId, SignalId};

use crate::Site;
use crate::script::{self, Fault};

pub const HELP: &str = "\
request SIGNAL GOAL TRAIN   call request_route
train SIGNAL [TRAIN]        place a train       remove TRAIN   take it away
fault SEGMENT occupied      report a train      repair SEGMENT
wait 2s, status, quit";

#[derive(Clone, Debug)]
pub enum Command {
    /// The names are passed on as they are, since it is for the functions to refuse them.
    Request {
        signal: String,
        goal: String,
        train: String,
    },
    /// A train with no name is called by its number.
    Train(SignalId, Option<String>),
    Remove(String),
    /// A segment reports a train that is not there, or with `None` is repaired.
    Fault(SectionId, Option<Fault>),
}

impl Command {
    /// As a script has it.
    pub fn line(&self, site: &Site) -> String {
        let section = |id| site.name(Element::Section(id));
        match self {
            Self::Request { signal, goal, train } => format!("request {signal} {goal} {train}"),
            Self::Train(signal, name) => {
                let signal = site.name(Element::Signal(*signal));
                format!("train {signal} {}", name.as_deref().unwrap_or_default())
            }
            Self::Remove(train) => format!("remove {train}"),
            Self::Fault(id, Some(_)) => format!("fault {} occupied", section(*id)),
            Self::Fault(id, None) => format!("repair {}", section(*id)),
        }
    }

    pub fn parse(text: &str, site: &Site) -> Result<Self, String> {
        let words: Vec<&str> = text.split_whitespace().collect();
        let keyword = words[0].to_lowercase();
        let name = match (keyword.as_str(), &words[1..]) {
            ("request", &[signal, goal, train]) => {
                let [signal, goal, train] = [signal, goal, train].map(str::to_owned);
                return Ok(Self::Request { signal, goal, train });
            }
            ("request", _) => return Err("expected `request SIGNAL GOAL TRAIN`".to_owned()),
            ("remove", &[train]) => return Ok(Self::Remove(train.to_owned())),
            ("train", &[_, name]) if name.parse::<u8>().is_err() => Some(name.to_owned()),
            _ => None,
        };
        let text = if name.is_some() { words[..2].join(" ") } else { text.to_owned() };
        let cause = match script::Command::parse(&text, site)? {
            script::Command::Train(signal, 1) => return Ok(Self::Train(signal, name)),
            script::Command::Fault(Element::Section(id), Fault::Occupied) => {
                return Ok(Self::Fault(id, Some(Fault::Occupied)));
            }
            script::Command::Repair(Element::Section(id)) => return Ok(Self::Fault(id, None)),
            script::Command::Train(..) => "each train is one segment long",
            script::Command::Fault(..)
            | script::Command::Repair(_)
            | script::Command::Report(..) => {
                "the only fault that the functions can see is `fault SEGMENT occupied`"
            }
            script::Command::Order(..) => {
                "there is no signal box to take orders; ask with `request SIGNAL GOAL TRAIN`"
            }
            _ => "points move at once, and a train moves only on a route that `request` gets it",
        };
        Err(format!("`{}` is refused: with `--interlocker`, {cause}", words.join(" ")))
    }
}
