//! The ways that lead on from a place, up to the next main signal.

use station::{Kind, Port, Role, SignalId, Station, Step};

/// Ways multiply at each facing point. Past this many, only the normal position is tried.
const MOST_WAYS: usize = 16;
const MOST_STEPS: usize = 1_000;

#[derive(Clone, Default)]
pub(super) struct Way {
    pub steps: Vec<Step>,
    /// In metres.
    pub length: f64,
    /// The signal at which it ends.
    pub signal: Option<SignalId>,
    /// Whether it ends before a step that it may not take.
    pub is_cut: bool,
}

/// Each way ends once it is `reach` metres long, at the latest.
pub(super) fn ways(
    station: &Station,
    from: Port,
    reach: f64,
    may_take: impl Fn(Step) -> bool,
) -> Vec<Way> {
    let mut done = Vec::new();
    let mut pending = vec![Way::default()];
    while let Some(way) = pending.pop() {
        let entry = station.across(way.steps.last().map_or(from, |last| last.port()));
        let goes_on = |entry: &Port| {
            let is_end = matches!(station.parts[entry.part].kind, Kind::End { .. });
            !is_end && way.length < reach && way.signal.is_none() && !way.is_cut
        };
        let Some(Port { part, index }) = entry.filter(goes_on) else {
            done.push(way);
            continue;
        };
        let is_new = way.steps.len() < MOST_STEPS && way.steps.iter().all(|step| step.part != part);
        let room = MOST_WAYS.saturating_sub(done.len() + pending.len()).max(1);
        let exits: Vec<_> = station.parts[part].kind.exits(index).take(room).collect();
        for (mut way, &(exit, position)) in vec![way; exits.len()].into_iter().zip(&exits).rev() {
            let step = Step { part, exit, position };
            if is_new && may_take(step) {
                way.steps.push(step);
                way.length += station.parts[part].length;
                way.signal = station
                    .signal_at(step.port())
                    .filter(|&signal| station.signals[signal].role != Role::ShuntingOnly);
            } else {
                way.is_cut = true;
            }
            pending.push(way);
        }
    }
    done
}
