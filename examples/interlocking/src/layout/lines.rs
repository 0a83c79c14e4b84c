//! Signals that face each other with no point between them. Two trains there could never pass.

use station::{Kind, Port, Position, SignalId, Station};

/// The plain track past a signal, up to the next of its direction.
#[derive(Debug, Default)]
pub(crate) struct Ahead {
    /// Those for the other direction.
    pub facing: Vec<SignalId>,
    pub next: Option<SignalId>,
}

impl Ahead {
    /// The walk comes back to `signal` at the latest.
    pub fn of(station: &Station, signal: Port) -> Self {
        let mut ahead = Self::default();
        let mut head = signal;
        while let Some(entry) = station.across(head).filter(|_| ahead.next.is_none()) {
            let kind = station.parts[entry.part].kind;
            let exit = kind.exit(entry.index, Position::Normal);
            let Some(exit) = exit.filter(|_| matches!(kind, Kind::Track | Kind::Crossing)) else {
                break;
            };
            head = Port::new(entry.part, exit);
            ahead.facing.extend(station.signal_at(entry));
            ahead.next = station.signal_at(head);
        }
        ahead
    }
}
