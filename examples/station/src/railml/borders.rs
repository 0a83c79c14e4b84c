//! Cuts the track at its detectors, and puts each main signal at such a border.

use index_vec::{IndexVec, index_vec};

use super::chains::{Chain, Chains};
use super::elements::Node;
use super::layout::Layout;
use crate::{Goal, Kind, Part, PartId, Port, Spot};

/// A signal stands a little before or after the detector that ends its section.
const SIGNAL_REACH: f64 = 30.0;
/// In metres. Places that are closer are one.
pub const SAME_PLACE: f64 = 1e-3;
/// The section that is assumed before a signal at which the track begins, in metres.
const APPROACH: f64 = 1.0;

/// Where two sections meet, or where a detector stands at a track end.
pub struct Border<'a> {
    pub port: Port,
    /// Empty if it is assumed.
    pub detectors: Vec<Node<'a>>,
}

/// A border on a chain.
struct Cut<'a> {
    along: f64,
    spot: Spot,
    detectors: Vec<Node<'a>>,
    /// Those for trains that run against the chain, and with it.
    signals: [Option<Node<'a>>; 2],
}

impl<'a> Cut<'a> {
    fn of_signal(node: Node<'a>, side: usize, along: f64, spot: Spot) -> Self {
        let signals = [0, 1].map(|own| (own == side).then_some(node));
        Self { along, spot, detectors: Vec::new(), signals }
    }
}

/// Splits the parts of `layout`, and gives it its signals and goals.
pub fn cut<'a>(layout: &mut Layout<'a>) -> Vec<Border<'a>> {
    if let (Some(first), []) = (layout.tracks.first(), &layout.detectors[..]) {
        let message =
            "the file has no detector, so sections are assumed to part at main signals only";
        layout.source.note(first.node, message.to_owned());
    }
    let chains = Chains::of(&layout.station);
    let mut marks: Vec<[Vec<Cut>; 2]> = chains.all.iter().map(|_| Default::default()).collect();
    for &(node, spot) in &layout.detectors {
        if let Some((chain, along, _)) = chains.locate(spot, &layout.station) {
            marks[chain][0].push(Cut { along, spot, detectors: vec![node], signals: [None; 2] });
        }
    }
    for &(node, spot) in &layout.signals {
        if let Some((chain, along, is_against)) = chains.locate(spot, &layout.station) {
            let side = usize::from(spot.faces_up != Some(is_against));
            marks[chain][1].push(Cut::of_signal(node, side, along, spot));
        }
    }
    let mut inner: IndexVec<PartId, Vec<Cut>> =
        layout.station.parts.iter().map(|_| vec![]).collect();
    let mut outer = Vec::new();
    for (chain, [detectors, signals]) in chains.all.iter().zip(marks) {
        let mut cuts = join_signals(detectors, signals, layout);
        for side in [0, 1] {
            outer.extend(take_end(&mut cuts, chain, side, layout));
        }
        for mut cut in cuts {
            for signal in cut.signals.into_iter().flatten().filter(|_| cut.detectors.is_empty()) {
                let name = layout.source.name(signal);
                let lack = format!("has no detector of its own within {SIGNAL_REACH} m");
                layout
                    .source
                    .note(signal, format!("the signal `{name}` {lack}, so one is assumed"));
            }
            if chains.locate(cut.spot, &layout.station).is_some_and(|own| own.2) {
                cut.signals.reverse();
            }
            inner[cut.spot.part].push(cut);
        }
    }
    split(layout, inner, outer)
}

/// Sorts `cuts`, and makes one of those at one place.
fn merge<'a>(cuts: &mut Vec<Cut<'a>>, layout: &mut Layout<'a>) {
    cuts.sort_by(|one, other| one.along.total_cmp(&other.along));
    cuts.dedup_by(|later, kept| {
        if later.along - kept.along > SAME_PLACE {
            return false;
        }
        kept.detectors.append(&mut later.detectors);
        for (kept, later) in kept.signals.iter_mut().zip(later.signals) {
            if let (Some(first), Some(second)) = (*kept, later) {
                let [one, other] = [first, second].map(|own| layout.source.name(own));
                let message = format!("the signal `{other}` stands at the place of `{one}`");
                layout.source.note(second, format!("{message}, which serves for both"));
                layout.stand_ins.insert(second, first);
            }
            *kept = kept.or(later);
        }
        true
    });
}

/// Gives each detector the nearest signal of each direction. The others keep their own places.
fn join_signals<'a>(
    mut cuts: Vec<Cut<'a>>,
    mut masts: Vec<Cut<'a>>,
    layout: &mut Layout<'a>,
) -> Vec<Cut<'a>> {
    merge(&mut cuts, layout);
    merge(&mut masts, layout);
    let mut pairs = Vec::new();
    for (index, mast) in masts.iter().enumerate() {
        let next = cuts.partition_point(|own| own.along < mast.along);
        for (cut, own) in cuts.iter().enumerate().take(next + 1).skip(next.saturating_sub(1)) {
            let gap = ((own.along - mast.along).abs() / SAME_PLACE).round();
            // Of two that are as near, a signal takes the one that its trains reach after it.
            let is_before = |side| (own.along < mast.along) == (side == 1);
            pairs.extend([0, 1].map(|side| ((gap, is_before(side)), index, cut, side)));
        }
    }
    pairs.retain(|&((gap, _), ..)| gap <= (SIGNAL_REACH / SAME_PLACE).round());
    pairs.sort_by(|(one, ..), (other, ..)| one.0.total_cmp(&other.0).then(one.1.cmp(&other.1)));
    for (_, mast, cut, side) in pairs {
        let at_detector = &mut cuts[cut].signals[side];
        *at_detector = at_detector.or_else(|| masts[mast].signals[side].take());
    }
    cuts.extend(masts.into_iter().filter(|mast| mast.signals != [None; 2]));
    merge(&mut cuts, layout);
    cuts
}

/// A cut at the very end of the track would leave a section of 0 m, so it is taken out, with its
/// port. A signal there that faces the station needs a section before it, and moves in.
fn take_end<'a>(
    cuts: &mut Vec<Cut<'a>>,
    chain: &Chain,
    side: usize,
    layout: &Layout<'a>,
) -> Option<(Border<'a>, Option<Node<'a>>)> {
    let station = &layout.station;
    let port = chain.ports()[side];
    let is_end = matches!(station.parts[station.across(port)?.part].kind, Kind::End { .. });
    let from_end = |along: f64| if side == 0 { along } else { chain.length - along };
    let outermost = |cuts: &[Cut]| cuts.len().checked_sub(1).map(|last| last * side);
    let index = outermost(cuts).filter(|&own| is_end && from_end(cuts[own].along) <= SAME_PLACE)?;
    let cut = cuts.remove(index);
    if let Some(inward) = cut.signals[1 - side] {
        let room = outermost(cuts).map_or(chain.length, |next| from_end(cuts[next].along));
        let along = from_end(APPROACH.min(room / 2.0));
        cuts.insert(index, Cut::of_signal(inward, 1 - side, along, chain.spot(along, station)));
    }
    Some((Border { port, detectors: cut.detectors }, cut.signals[side]))
}

/// Makes a part of each piece between the `inner` cuts, in the old order of the parts.
fn split<'a>(
    layout: &mut Layout<'a>,
    mut inner: IndexVec<PartId, Vec<Cut<'a>>>,
    outer: Vec<(Border<'a>, Option<Node<'a>>)>,
) -> Vec<Border<'a>> {
    let station = &mut layout.station;
    let whole = std::mem::take(&mut station.parts);
    let mut borders = Vec::new();
    let mut signals = Vec::new();
    // For each old part, the new ones with their offsets in it.
    let mut pieces = index_vec![Vec::new(); whole.len()];
    for (old, part) in whole.iter_enumerated() {
        let mut cuts = std::mem::take(&mut inner[old]);
        cuts.sort_by(|one, other| one.spot.offset.total_cmp(&other.spot.offset));
        let mut from = 0.0;
        for cut in cuts.into_iter().map(Some).chain([None]) {
            let to = cut.as_ref().map_or(part.length, |cut| cut.spot.offset);
            let piece = station.parts.push(Part { length: to - from, ..part.clone() });
            pieces[old].push((piece, std::mem::replace(&mut from, to)));
            if let Some(Cut { detectors, signals: [down, up], .. }) = cut {
                let port = Port::new(piece, 1);
                signals.extend(up.map(|node| (port, node)));
                signals.extend(down.map(|node| (Port::new(piece + 1, 0), node)));
                borders.push(Border { port, detectors });
            }
        }
    }
    let moved = |port: Port| {
        let own = &pieces[port.part];
        Port::new(own[if port.index == 0 { 0 } else { own.len() - 1 }].0, port.index)
    };
    for part in &mut station.parts {
        part.links = part.links.map(|link| link.map(moved));
    }
    for border in &borders {
        station.join(border.port, Port::new(border.port.part + 1, 0));
    }
    for (border, signal) in outer {
        let port = moved(border.port);
        signals.extend(signal.map(|node| (port, node)));
        borders.push(Border { port, ..border });
    }
    let points = station.points.iter_mut().map(|point| &mut point.part);
    for part in points.chain(layout.junctions.values_mut()) {
        *part = pieces[*part][0].0;
    }
    for track in &mut layout.tracks {
        let divided = track.parts.iter().flat_map(|&(old, from, to)| {
            let starts = pieces[old].iter().map(move |own| (own.0, (from + own.1).min(to)));
            let ends = starts.clone().skip(1).map(|own| own.1).chain([to]);
            starts.zip(ends).map(|((piece, from), to)| (piece, from, to))
        });
        track.parts = divided.collect();
    }
    add_goals(layout, signals);
    borders
}

/// Routes end at each signal, and at each track end that has none.
fn add_goals<'a>(layout: &mut Layout<'a>, mut signals: Vec<(Port, Node<'a>)>) {
    let station = &mut layout.station;
    signals.sort_by_key(|own| own.0);
    for (port, node) in signals {
        station.add_signal(&layout.source.name(node), port);
    }
    for part in station.parts.indices() {
        let before =
            station.across(Port::new(part, 0)).filter(|&at| station.signal_at(at).is_none());
        let Part { name, kind, .. } = &mut station.parts[part];
        if let (Kind::End { goal, .. }, Some(at)) = (kind, before) {
            *goal = Some(station.goals.push(Goal { name: name.clone(), at }));
        }
    }
}
