//! Reads the lines that follow the last row: properties, assumptions, and what a machine declares.

use super::{Code, Name, ProtocolLine, split_label};
use crate::finding::{Finding, Mistake, nearest};
use crate::source::{Location, Token, Tokens, print};

pub(crate) const DIRECTIVES: [&str; 8] =
    ["always", "never", "assume", "entry", "exit", "allow", "protocol", "continue"];

pub(crate) struct Directive {
    pub kind: DirectiveKind,
    pub text: String,
    /// The `@` and its word.
    pub location: Location,
}

pub(crate) enum DirectiveKind {
    /// Its two sides can be read only once the stubs are known.
    Property(Sides),
    Assume {
        inputs: Vec<Token>,
        otherwise: Option<Code>,
    },
    Hook {
        moment: Moment,
        states: Vec<Name>,
        code: Code,
        label: Option<String>,
    },
    Allow {
        from: Vec<Name>,
        to: Vec<Name>,
    },
    Protocol(ProtocolLine),
}

/// The tokens before and after the `if` of a property.
pub(crate) struct Sides {
    pub is_always: bool,
    pub left: Vec<Token>,
    pub right: Vec<Token>,
}

/// When a hook runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Moment {
    Entry,
    Exit,
}

impl Directive {
    /// The Rust that it runs.
    pub(super) fn code(&self) -> Option<&Code> {
        match &self.kind {
            DirectiveKind::Hook { code, .. } => Some(code),
            DirectiveKind::Assume { otherwise, .. } => otherwise.as_ref(),
            DirectiveKind::Property(_)
            | DirectiveKind::Allow { .. }
            | DirectiveKind::Protocol(_) => None,
        }
    }
    /// Reads a line that starts with `@`.
    pub(super) fn parse(tokens: &[Token]) -> Result<Self, Finding> {
        let (head, body) = tokens.split_at(tokens.len().min(2));
        let word = head.get(1).map(|word| word.tree.to_string()).unwrap_or_default();
        let form = |forms| Finding::new(tokens.location(), Mistake::DirectiveForm(forms));
        let kind = match word.as_str() {
            "always" | "never" => {
                let (left, right) = split_at_if(body)
                    .ok_or(form("`@never outcome if inputs`, or the same with `@always`"))?;
                let is_always = word == "always";
                DirectiveKind::Property(Sides {
                    is_always,
                    left: left.to_vec(),
                    right: right.to_vec(),
                })
            }
            "assume" => {
                // An `else` after an `if` is part of a stub.
                let word =
                    body.iter().position(|token| token.is_word("else") || token.is_word("if"));
                let (inputs, otherwise) = match word.filter(|&at| body[at].is_word("else")) {
                    Some(at) => (&body[..at], Some(&body[at + 1..])),
                    None => (body, None),
                };
                if inputs.is_empty() || otherwise.is_some_and(<[Token]>::is_empty) {
                    return Err(form("`@assume inputs`, or `@assume inputs else return ...`"));
                }
                let otherwise = otherwise.map(Code::parse).transpose()?;
                DirectiveKind::Assume { inputs: inputs.to_vec(), otherwise }
            }
            "entry" | "exit" => {
                let (hook, label) = split_label(body);
                let parts = hook.split_operator("=>").filter(|(_, code)| !code.is_empty());
                let (states, code) = parts
                    .and_then(|(names, code)| Some((Name::parse_list(names)?, code)))
                    .ok_or(form("`@entry State => action`, or the same with `@exit`"))?;
                let moment = if word == "entry" { Moment::Entry } else { Moment::Exit };
                DirectiveKind::Hook { moment, states, code: Code::parse(code)?, label }
            }
            "allow" => {
                let lists = body
                    .split_operator("->")
                    .and_then(|(from, to)| Name::parse_list(from).zip(Name::parse_list(to)));
                let (from, to) = lists.ok_or(form("`@allow State -> State, State`"))?;
                DirectiveKind::Allow { from, to }
            }
            "protocol" => DirectiveKind::Protocol(ProtocolLine::parse(body, head.location())?),
            "rule" => return Err(form("the columns' names, a `|`, and then `@rule`")),
            _ => {
                let nearest = nearest(&word, DIRECTIVES).map(str::to_owned);
                return Err(Finding::new(
                    head.location(),
                    Mistake::UnknownDirective { written: word, nearest },
                ));
            }
        };
        Ok(Self {
            kind,
            text: format!("@{word} {}", print::expression(body)),
            location: head.location(),
        })
    }
}

/// The outcome and the inputs. With no `if`, there are no inputs, and the property is about all cases.
fn split_at_if(body: &[Token]) -> Option<(&[Token], &[Token])> {
    // The outcome may be an action with an `if` of its own.
    let starts_inputs =
        |pair: &[Token]| pair[1].is_word("if") && !pair[0].is_word("else") && !pair[0].is('=');
    match body.windows(2).position(starts_inputs) {
        Some(last) => {
            Some((&body[..=last], &body[last + 2..])).filter(|(_, inputs)| !inputs.is_empty())
        }
        None => (!body.is_empty()).then_some((body, &[])),
    }
}
