//! A protocol as an automaton. A *juncture* is how far a conversation has come.
//!
//! `"ask", ("no" | "yes", "done")` has three:
//!
//! ```text
//! 0: "ask" -> 1       1: "no" -> 0, "yes" -> 2       2: "done" -> 0
//! ```
//!
//! Juncture 0 is the time between two conversations.

use std::collections::{BTreeMap, BTreeSet};

use crate::ids::{IndexVec, JunctureId, MessageId};
use crate::limits;
use crate::syntax::Conversation;

pub(crate) struct Juncture {
    /// The messages that may come next.
    pub next: BTreeMap<MessageId, JunctureId>,
    /// Whether the messages so far make up whole conversations.
    pub may_end: bool,
}

/// What may come after one written message, each with the index of what may follow it in turn.
type Rest = Vec<(MessageId, usize)>;

/// The index of the rest that is a new conversation.
const END: usize = 0;

/// `None` past the limit.
pub(super) fn junctures(
    conversation: &Conversation,
    id_of: &dyn Fn(&str) -> MessageId,
) -> Option<IndexVec<JunctureId, Juncture>> {
    let mut rests = vec![Rest::new()];
    rests[END] = openings(conversation, END, id_of, &mut rests);

    // Ways that start alike cannot be told apart yet, so a juncture is a set of rests.
    let mut sets = vec![BTreeSet::from([END])];
    let mut ids = BTreeMap::from([(sets[0].clone(), JunctureId::default())]);
    let mut junctures = IndexVec::new();
    while let Some(set) = sets.get(junctures.len()).cloned() {
        let mut after: BTreeMap<MessageId, BTreeSet<usize>> = BTreeMap::new();
        for &(message, rest) in set.iter().flat_map(|&rest| &rests[rest]) {
            after.entry(message).or_default().insert(rest);
        }
        let mut next = BTreeMap::new();
        for (message, set) in after {
            let id = ids.entry(set.clone()).or_insert_with(|| {
                sets.push(set);
                JunctureId::new(sets.len() - 1)
            });
            next.insert(message, *id);
        }
        if sets.len() > limits::JUNCTURES {
            return None;
        }
        junctures.push(Juncture { next, may_end: set.contains(&END) });
    }
    Some(junctures)
}

/// The messages with which `part` can start, if the rest `after` follows it.
fn openings(
    part: &Conversation,
    after: usize,
    id_of: &dyn Fn(&str) -> MessageId,
    rests: &mut Vec<Rest>,
) -> Rest {
    match part {
        Conversation::Message(label, _) => vec![(id_of(label), after)],
        Conversation::Either(ways) => {
            ways.iter().flat_map(|way| openings(way, after, id_of, rests)).collect()
        }
        Conversation::Then(parts) => {
            let mut after = after;
            for part in parts[1..].iter().rev() {
                let rest = openings(part, after, id_of, rests);
                after = rests.len();
                rests.push(rest);
            }
            openings(&parts[0], after, id_of, rests)
        }
    }
}
