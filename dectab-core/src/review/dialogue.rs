//! A table's protocols as plain data, for diagrams.

use super::Reviewed;
use crate::syntax::Conversation;
use crate::table::Protocol;

/// A conversation, or a part of one, from one table's side.
pub enum Dialogue {
    /// The table sends this message.
    Sends(String),
    /// It takes this one.
    Takes(String),
    /// Each of these in turn.
    Then(Vec<Dialogue>),
    /// One of these.
    Either(Vec<Dialogue>),
}

impl Dialogue {
    pub(super) fn of(protocol: &Protocol, part: &Conversation) -> Self {
        let each =
            |parts: &[Conversation]| parts.iter().map(|own| Self::of(protocol, own)).collect();
        match part {
            Conversation::Message(label, _) => {
                let is_taken =
                    protocol.messages.iter().any(|own| own.label == *label && own.taker.is_some());
                if is_taken { Self::Takes(label.clone()) } else { Self::Sends(label.clone()) }
            }
            Conversation::Then(parts) => Self::Then(each(parts)),
            Conversation::Either(ways) => Self::Either(each(ways)),
        }
    }
}

impl Reviewed {
    /// Whether a row with this label takes or sends a message.
    #[must_use]
    pub fn is_message(&self, label: Option<&str>) -> bool {
        label.is_some_and(|label| self.table.is_message(label))
    }

    /// Each protocol, with its name.
    #[must_use]
    pub fn dialogues(&self) -> Vec<(String, Dialogue)> {
        let protocols = self.table.protocols.iter();
        protocols.map(|own| (own.name.clone(), Dialogue::of(own, &own.conversation))).collect()
    }
}
