//! Two machines against each other.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::model::{Side, Standing, may_end, selections};
use super::random;
use crate::finding::{Kind, Leg, Misconduct, ProtocolFault};
use crate::review::{Document, Partnerships, Party, RemarkKind};
use crate::source::File;

/// Each side's standing, and for each protocol the messages on their way to it. Once messages have
/// crossed, a standing has no histories.
type Both = [(Standing, Vec<Vec<usize>>); 2];

struct Hop {
    side: usize,
    columns: Vec<usize>,
    talks: BTreeSet<usize>,
    crosses: bool,
    next: Both,
}

fn hops(sides: &[Side; 2], here: &Both) -> Vec<Hop> {
    let mut hops = Vec::new();
    for (index, side) in sides.iter().enumerate() {
        let (standing, queues) = &here[index];
        for offer in selections(queues.iter().map(|queue| queue.iter().take(1).copied().collect()))
        {
            for call in side.calls(standing.0, &offer) {
                let mut next = here.clone();
                next[index].0 = if standing.1.is_empty() {
                    (call.to, Vec::new())
                } else {
                    side.after(standing, &offer, &call).unwrap()
                };
                for &message in &offer {
                    next[index].1[side.talk_of(message)].remove(0);
                }
                for &message in &call.sent {
                    next[1 - index].1[side.talk_of(message)].push(message);
                }
                let crosses =
                    call.sent.iter().any(|&own| !next[index].1[side.talk_of(own)].is_empty());
                let crosses = crosses && !standing.1.is_empty();
                for own in next.iter_mut().filter(|_| crosses) {
                    own.0.1.clear();
                }
                let talks = offer.iter().chain(&call.sent).map(|&own| side.talk_of(own)).collect();
                hops.push(Hop { side: index, columns: call.columns, talks, crosses, next });
            }
        }
    }
    hops
}

type Graph = BTreeMap<Both, Vec<Hop>>;

/// `None` if a queue can grow for ever.
fn graph(sides: &[Side; 2], start: &Both) -> Option<Graph> {
    let mut graph = Graph::new();
    let mut pending = vec![start.clone()];
    while let Some(here) = pending.pop() {
        if here.iter().flat_map(|own| &own.1).any(|queue| queue.len() > 4) {
            return None;
        }
        graph.entry(here).or_insert_with_key(|here| {
            let hops = hops(sides, here);
            pending.extend(hops.iter().map(|hop| hop.next.clone()));
            hops
        });
    }
    Some(graph)
}

fn is_deadlock(sides: &[Side; 2], graph: &Graph, start: &Both) -> bool {
    let mut future = BTreeSet::from([start]);
    let mut pending = vec![start];
    let mut alive = BTreeSet::<usize>::new();
    while let Some(here) = pending.pop() {
        for hop in &graph[here] {
            let Hop { next, crosses: false, .. } = hop else { return false };
            alive.extend(&hop.talks);
            pending.extend(future.insert(next).then_some(next));
        }
        if alive.len() == sides[0].talks.len() {
            return false;
        }
    }
    let talks = 0..sides[0].talks.len();
    let is_open =
        |talk: &usize| start.iter().any(|own| own.0.1.get(*talk).is_some_and(|own| !may_end(own)));
    let is_start = sides
        .iter()
        .zip(start)
        .all(|(side, own)| own.0 == side.start() && own.1.concat().is_empty());
    let is_stuck_or_serves = |(index, side): (usize, &Side)| {
        let state = start[index].0.0;
        let is_stuck =
            future.iter().all(|own| own[index].0.0 == state) && !side.terminal.contains(&state);
        is_stuck || talks.clone().all(|talk| side.allowed(&side.start().1, talk, false).is_empty())
    };
    talks.clone().filter(is_open).any(|talk| !alive.contains(&talk))
        || alive.is_empty() && (is_start || sides.iter().enumerate().all(is_stuck_or_serves))
}

/// Whether `run` can be taken from `here`, and ends in a deadlock.
fn replays(sides: &[Side; 2], graph: &Graph, here: &Both, run: &[Leg]) -> bool {
    let is_start = |hop: &&Hop| {
        let legs = run
            .iter()
            .map(|leg| (leg.table.clone().unwrap(), leg.column.as_ref().unwrap().number - 1));
        legs.take(hop.columns.len())
            .eq(hop.columns.iter().map(|&column| (hop.side.to_string(), column)))
    };
    run.is_empty() && is_deadlock(sides, graph, here)
        || graph[here]
            .iter()
            .filter(is_start)
            .any(|hop| replays(sides, graph, &hop.next, &run[hop.columns.len()..]))
}

/// The tables are titled by their indexes, and taken to be sound.
pub(super) fn partnerships(texts: &[String]) -> Partnerships {
    let read =
        |text: &String| Document::of_tables(File::from_bytes(text.as_bytes(), "test.dt").unwrap());
    let documents: Vec<Document> = texts.iter().map(read).collect();
    let parties = documents.iter().zip(["0", "1", "2"]).map(|(document, title)| Party {
        title,
        table: document.listings[0].table.as_ref().unwrap(),
        is_sound: true,
    });
    Partnerships::of(&parties.collect::<Vec<_>>())
}

#[test]
fn each_verdict_agrees_with_brute_force_and_each_run_replays() {
    let mut verdicts = BTreeMap::new();
    for seed in 0..1500 {
        let sides = random::pair(&mut Rng::with_seed(seed));
        if sides.iter().any(|side| side.shortest_fault().is_some()) {
            continue;
        }
        let start = sides.each_ref().map(|side| (side.start(), vec![Vec::new(); side.talks.len()]));
        let Some(graph) = graph(&sides, &start) else { continue };
        let texts = sides.each_ref().map(Side::text);
        let Partnerships { findings, remarks } = partnerships(&texts);
        let messages: Vec<String> =
            findings.iter().map(|own| own.1.message().render(None)).collect();
        let context = format!("seed {seed}\n{}\n{messages:#?}", texts.join("\n"));

        let has_deadlock = graph.keys().any(|here| is_deadlock(&sides, &graph, here));
        assert_eq!(findings.len(), usize::from(has_deadlock), "{context}");
        for (_, finding) in &findings {
            let Kind::Protocol(Misconduct { fault: ProtocolFault::Deadlock(_), run, .. }) =
                &*finding.kind
            else {
                panic!("{context}")
            };
            assert!(replays(&sides, &graph, &start, run), "{context}");
        }
        let may_cross = graph.values().flatten().any(|hop| hop.crosses);
        assert_eq!(
            remarks.iter().any(|own| own.1.kind == RemarkKind::Unproved),
            may_cross,
            "{context}"
        );
        *verdicts.entry((has_deadlock, may_cross)).or_insert(0) += 1;
    }
    let sorts = [(false, false), (true, false), (false, true), (true, true)];
    assert!(sorts.iter().all(|sort| verdicts.get(sort) >= Some(&3)), "{verdicts:?}");
}
