//! Reads the option `machine(state = self.phase, initial = Idle, transient(..), terminal(..))`.

use proc_macro2::Delimiter;

use super::list::split_list;
use super::{Code, Name};
use crate::finding::{Finding, Mistake};
use crate::source::{Location, Token, Tokens};

pub(super) const FORMS: &str = "`machine(state = place, initial = State)`, with `transient(State, ...)`, `terminal(State, ...)` and `external(State, ...)` if need be";

#[derive(Clone)]
pub(crate) struct MachineOptions {
    pub state: Code,
    pub initial: Name,
    pub transient: Vec<Name>,
    pub terminal: Vec<Name>,
    pub external: Vec<Name>,
    pub location: Location,
}

impl MachineOptions {
    /// Reads the whole option. Each state keeps its own tokens, so that errors can point at it.
    pub(super) fn parse(option: &[Token]) -> Result<Self, Finding> {
        let misshapen =
            |tokens: &[Token]| Finding::new(tokens.location(), Mistake::OptionForm(FORMS));
        let [_, list] = option else { return Err(misshapen(option)) };
        let list = list.inside(Delimiter::Parenthesis).ok_or(misshapen(option))?;
        let mut state = None;
        let mut initial = None;
        let mut transient = None;
        let mut terminal = None;
        let mut external = None;
        for part in split_list(&list) {
            let value = part[1..].strip_operator("=").filter(|value| !value.is_empty());
            let listed = || match part {
                [_, names] => Name::parse_list(&names.inside(Delimiter::Parenthesis)?),
                _ => None,
            };
            let (name, is_repeated) = match (part[0].tree.to_string().as_str(), value) {
                ("state", Some(place)) => ("state", state.replace(Code::parse(place)?).is_some()),
                ("initial", Some(name)) => {
                    let mut names = Name::parse_list(name)
                        .filter(|names| names.len() == 1)
                        .ok_or(misshapen(part))?;
                    ("initial", initial.replace(names.remove(0)).is_some())
                }
                ("transient", None) => {
                    ("transient", transient.replace(listed().ok_or(misshapen(part))?).is_some())
                }
                ("terminal", None) => {
                    ("terminal", terminal.replace(listed().ok_or(misshapen(part))?).is_some())
                }
                ("external", None) => {
                    ("external", external.replace(listed().ok_or(misshapen(part))?).is_some())
                }
                _ => return Err(misshapen(part)),
            };
            if is_repeated {
                return Err(Finding::new(part.location(), Mistake::OptionTwice(name)));
            }
        }
        let (state, initial) = state.zip(initial).ok_or(misshapen(option))?;
        let transient = transient.unwrap_or_default();
        let terminal = terminal.unwrap_or_default();
        let external = external.unwrap_or_default();
        Ok(Self { state, initial, transient, terminal, external, location: option.location() })
    }
}
