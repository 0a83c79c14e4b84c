//! Reads `@protocol Throw = "throw", ("rejected" | "accepted", "done")`.

use proc_macro2::Delimiter;

use super::Value;
use crate::finding::{Finding, Limit, Mistake};
use crate::limits;
use crate::source::{Location, Token, Tokens};

const FORM: &str = "`@protocol Name = \"request\", (\"one reply\" | \"another\")`";

pub(crate) struct ProtocolLine {
    pub name: String,
    pub conversation: Conversation,
}

/// The ways in which one conversation can go.
#[derive(Clone)]
pub(crate) enum Conversation {
    Message(String, Location),
    /// Each in turn.
    Then(Vec<Conversation>),
    /// One of them.
    Either(Vec<Conversation>),
}

impl ProtocolLine {
    /// Reads what follows the word at `head`.
    pub(super) fn parse(body: &[Token], head: Location) -> Result<Self, Finding> {
        let body = body.flatten();
        let (name, conversation) = match &body[..] {
            [name, equals, rest @ ..] if name.is_ident() && equals.is('=') => {
                (name.tree.to_string(), Conversation::parse(rest, equals)?)
            }
            _ => return Err(Finding::new(head, Mistake::DirectiveForm(FORM))),
        };
        if conversation.messages().len() > limits::MESSAGES {
            return Err(Finding::new(head, Limit::Protocol));
        }
        Ok(Self { name, conversation })
    }
}

impl Conversation {
    /// If a message is missing, the token `near` is blamed.
    fn parse(tokens: &[Token], near: &Token) -> Result<Self, Finding> {
        let series = |tokens: &[Token]| {
            let parts = tokens.split(|token| token.is(',')).map(|part| Self::part(part, near));
            parts.collect::<Result<_, _>>().map(|parts| Self::joined(parts, Self::Then))
        };
        let ways = tokens.split(|token| token.is('|')).map(series);
        ways.collect::<Result<_, _>>().map(|ways| Self::joined(ways, Self::Either))
    }

    fn part(tokens: &[Token], near: &Token) -> Result<Self, Finding> {
        if let [group] = tokens
            && let Some(inner) = group.inside(Delimiter::Parenthesis)
        {
            return Self::parse(&inner.flatten(), group);
        }
        if tokens.is_empty() {
            return Err(Finding::new(near.location, Mistake::MessageExpected));
        }
        match Value::parse(tokens) {
            Some(Value::Text(label)) => Ok(Self::Message(label, tokens.location())),
            _ => Err(Finding::new(tokens.location(), Mistake::MessageExpected)),
        }
    }

    fn joined(mut parts: Vec<Self>, join: fn(Vec<Self>) -> Self) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { join(parts) }
    }

    /// Each message, as often as it is written.
    pub fn messages(&self) -> Vec<(&str, Location)> {
        match self {
            Self::Message(label, location) => vec![(label, *location)],
            Self::Then(parts) | Self::Either(parts) => {
                parts.iter().flat_map(Self::messages).collect()
            }
        }
    }
}
