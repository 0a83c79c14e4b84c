//! The conversations in which a machine takes part, and the rows that take and send each message.

use super::junctures::{Juncture, junctures};
use super::{Action, Machine, Output};
use crate::finding::{Finding, Limit, Mistake, nearest};
use crate::ids::{ActionId, HookId, IndexVec, JunctureId, MessageId, ProtocolId, RowId};
use crate::location::Location;
use crate::syntax::{ConditionRow, Conversation, Directive, DirectiveKind, ProtocolLine};
use crate::syntax::{Tests, Value};

pub(crate) struct Protocol {
    pub name: String,
    #[cfg_attr(not(feature = "review"), expect(dead_code, reason = "only the command draws it"))]
    pub conversation: Conversation,
    pub messages: IndexVec<MessageId, Utterance>,
    pub junctures: IndexVec<JunctureId, Juncture>,
    pub location: Location,
}

/// A message, as one table has it.
pub(crate) struct Utterance {
    pub label: String,
    /// The condition that takes it. `None` if the table sends it.
    pub taker: Option<RowId>,
    pub senders: Vec<Sender>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sender {
    Row(ActionId),
    Hook(HookId),
}

#[cfg(feature = "review")]
impl super::Table {
    /// Whether a row or hook with this label takes or sends a message.
    pub(crate) fn is_message(&self, label: &str) -> bool {
        self.protocols.iter().flat_map(|own| &own.messages).any(|own| own.label == label)
    }
}

impl Output {
    /// Whether it is `false` or `None`, and so sends nothing in the row of a message.
    pub fn is_silent(&self) -> bool {
        match self.constant() {
            Some(Value::Truth(truth)) => !truth,
            Some(Value::Name(name)) => name.last_segment() == "None",
            _ => false,
        }
    }
}

/// A cell of `row` that may or may not be silent.
fn unclear_cell(row: &Action) -> Option<&Output> {
    let ty = row.ty().filter(|ty| matches!(ty.name.as_str(), "bool" | "Option"))?;
    row.outputs.iter().find(|output| match output.constant() {
        Some(Value::Truth(_)) => false,
        _ if ty.name == "bool" => true,
        _ => !output.is_silent() && output.state().is_none_or(|name| name.last_segment() != "Some"),
    })
}

/// A message of one of a table's protocols.
pub(crate) type Said = (ProtocolId, MessageId);

impl Protocol {
    /// The messages that the table may send at `juncture`, or else those that may come to it.
    pub fn allowed(&self, juncture: JunctureId, to_send: bool) -> Vec<MessageId> {
        let messages = self.junctures[juncture].next.keys().copied();
        messages.filter(|&id| self.messages[id].taker.is_none() == to_send).collect()
    }

    pub fn labels(&self, messages: &[MessageId]) -> Vec<String> {
        messages.iter().map(|&id| self.messages[id].label.clone()).collect()
    }

    /// Whether the conversation goes on only if the table sends something.
    pub fn is_owed(&self, juncture: JunctureId) -> bool {
        !self.junctures[juncture].may_end && self.allowed(juncture, false).is_empty()
    }
}

/// The labels of a table, each with its row or hook.
struct Labels<'a> {
    above: Vec<(&'a str, RowId, &'a ConditionRow)>,
    below: Vec<(&'a str, Sender)>,
    actions: &'a IndexVec<ActionId, Action>,
}

/// All the protocols, or none if one has a mistake.
pub(super) fn protocols(
    directives: &[Directive],
    machine: &Machine,
    conditions: &IndexVec<RowId, ConditionRow>,
    actions: &IndexVec<ActionId, Action>,
    findings: &mut Vec<Finding>,
) -> IndexVec<ProtocolId, Protocol> {
    let above = conditions.iter_enumerated();
    let rows = actions.iter_enumerated().map(|(id, row)| (&row.label, Sender::Row(id)));
    let hooks = machine.hooks.iter_enumerated().map(|(id, hook)| (&hook.label, Sender::Hook(id)));
    let below = rows.chain(hooks);
    let labels = Labels {
        above: above.filter_map(|(id, row)| Some((row.label.as_deref()?, id, row))).collect(),
        below: below.filter_map(|(label, sender)| Some((label.as_deref()?, sender))).collect(),
        actions,
    };
    let earlier = findings.len();
    let mut protocols = IndexVec::new();
    for directive in directives {
        if let DirectiveKind::Protocol(line) = &directive.kind {
            match labels.protocol(line, directive.location, &protocols.raw) {
                Ok(protocol) => drop(protocols.push(protocol)),
                Err(faults) => findings.extend(faults),
            }
        }
    }
    if findings.len() == earlier { protocols } else { IndexVec::new() }
}

impl Labels<'_> {
    fn protocol(
        &self,
        ProtocolLine { name, conversation }: &ProtocolLine,
        location: Location,
        others: &[Protocol],
    ) -> Result<Protocol, Vec<Finding>> {
        if others.iter().any(|other| other.name == *name) {
            return Err(vec![Finding::new(location, Mistake::ProtocolTwice(name.clone()))]);
        }
        let mut seen = Vec::new();
        let mut messages: IndexVec<MessageId, Utterance> = IndexVec::new();
        let mut faults = Vec::new();
        for (label, location) in conversation.messages() {
            if !seen.contains(&label) {
                seen.push(label);
                match self.utterance(label, location, others) {
                    Ok(utterance) => drop(messages.push(utterance)),
                    Err(finding) => faults.push(finding),
                }
            }
        }
        if !faults.is_empty() {
            return Err(faults);
        }
        let id_of = |label: &str| messages.position(|own| own.label == label).unwrap_or_default();
        let junctures = junctures(conversation, &id_of);
        let junctures = junctures.ok_or_else(|| vec![Finding::new(location, Limit::Protocol)])?;
        let conversation = conversation.clone();
        Ok(Protocol { name: name.clone(), conversation, messages, junctures, location })
    }

    fn utterance(
        &self,
        label: &str,
        location: Location,
        others: &[Protocol],
    ) -> Result<Utterance, Finding> {
        let refuse = |location, mistake| Err(Finding::new(location, mistake));
        let message = label.to_owned();
        let has_it = |other: &&Protocol| other.messages.iter().any(|own| own.label == label);
        if let Some(other) = others.iter().find(has_it) {
            return refuse(location, Mistake::SharedMessage { message, other: other.name.clone() });
        }
        let takers: Vec<_> = self.above.iter().filter(|(own, ..)| *own == label).collect();
        let senders = self.below.iter().filter(|(own, _)| *own == label);
        let senders: Vec<Sender> = senders.map(|&(_, sender)| sender).collect();
        let mut rows = self.actions.iter().filter(|row| row.label.as_deref() == Some(label));
        if let Some(cell) = rows.find_map(unclear_cell) {
            return refuse(cell.code.location, Mistake::MaySend(message));
        }
        let taker = match (&takers[..], senders.is_empty()) {
            ([], false) => None,
            ([], true) => {
                let above = self.above.iter().map(|row| row.0);
                let nearest = nearest(label, above.chain(self.below.iter().map(|row| row.0)));
                let nearest = nearest.map(str::to_owned);
                return refuse(location, Mistake::NoMessageRow { message, nearest });
            }
            ([(.., row), ..], false) => {
                return refuse(row.stub.location, Mistake::MessageBothWays(message));
            }
            ([_, (.., row), ..], true) => {
                return refuse(row.stub.location, Mistake::TwoTakers(message));
            }
            ([(_, id, row)], true) => match row.tests {
                Tests::Truths(_) => Some(*id),
                Tests::Patterns(..) => {
                    return refuse(row.stub.location, Mistake::MessageInValueRow(message));
                }
            },
        };
        Ok(Utterance { label: message, taker, senders })
    }
}
