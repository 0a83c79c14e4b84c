//! Reads `#![dectab(...)]`, and the same options in a call that names a file.

use darling::FromMeta;
use darling::ast::NestedMeta;

use super::depth::is_shallow;
use super::list::split_list;
use super::{Code, MachineOptions, machine};
use crate::finding::{Finding, Mistake, nearest};
use crate::source::{Token, Tokens};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum OptionName {
    Hit,
    Order,
    Lazy,
    Optimize,
    Trace,
    Name,
    Machine,
    Sealed,
}

/// Each option with its word and the forms that it takes.
const KNOWN: [(OptionName, &str, &str); 8] = [
    (
        OptionName::Hit,
        "hit",
        r#"`hit = "first"`, `hit = "unique"`, `hit = "any"` or `hit = "all"`"#,
    ),
    (OptionName::Order, "order", r#"`order = "strict"`"#),
    (OptionName::Lazy, "lazy", "`lazy`"),
    (OptionName::Optimize, "optimize", r#"`optimize = "speed"` or `optimize = "size"`"#),
    (OptionName::Trace, "trace", "`trace = tracer`"),
    (OptionName::Name, "name", r#"`name = "..."`"#),
    (OptionName::Machine, "machine", machine::FORMS),
    (OptionName::Sealed, "sealed", "`sealed`"),
];

/// Each form of each option, as messages show it.
#[cfg(feature = "review")]
pub(crate) fn option_forms() -> impl Iterator<Item = &'static str> {
    KNOWN
        .into_iter()
        .flat_map(|(_, word, forms)| forms.split('`').filter(move |form| form.starts_with(word)))
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, FromMeta)]
pub(crate) enum Hit {
    #[default]
    First,
    Unique,
    Any,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, FromMeta)]
pub(crate) enum Order {
    Strict,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, FromMeta)]
pub(crate) enum Optimize {
    #[default]
    Speed,
    Size,
}

#[derive(Clone, Default)]
pub(crate) struct Options {
    pub hit: Hit,
    pub order: Option<Order>,
    pub lazy: bool,
    pub optimize: Optimize,
    pub trace: Option<Code>,
    pub name: Option<String>,
    pub machine: Option<MachineOptions>,
    pub sealed: bool,
    /// After a mistake in them, it is unknown which checks the user asked for.
    pub have_mistakes: bool,
    /// The name and tokens of each option that was given.
    pub given: Vec<(OptionName, Vec<Token>)>,
}

impl Options {
    /// Adds the options of a comma-separated list.
    pub(super) fn read(&mut self, list: &[Token], findings: &mut Vec<Finding>) {
        for option in split_list(list) {
            self.read_one(option, findings);
        }
    }

    pub(super) fn read_one(&mut self, option: &[Token], findings: &mut Vec<Finding>) {
        if let Err(finding) = self.set(option) {
            self.have_mistakes = true;
            findings.push(finding);
        }
    }

    fn set(&mut self, option: &[Token]) -> Result<(), Finding> {
        let written = option[0].tree.to_string();
        let Some(&(name, word, forms)) = KNOWN.iter().find(|(_, word, _)| *word == written) else {
            let known = KNOWN.map(|(_, word, _)| word);
            let nearest = nearest(&written, known).map(str::to_owned);
            let mistake = Mistake::UnknownOption { written, nearest, known: known.to_vec() };
            return Err(Finding::new(option[0].location, mistake));
        };
        if self.given.iter().any(|&(given, _)| given == name) {
            return Err(Finding::new(option.location(), Mistake::OptionTwice(word)));
        }
        self.given.push((name, option.to_vec()));
        let misshapen = || Finding::new(option.location(), Mistake::OptionForm(forms));
        match name {
            OptionName::Hit => self.hit = value(option).ok_or_else(misshapen)?,
            OptionName::Order => self.order = Some(value(option).ok_or_else(misshapen)?),
            OptionName::Lazy => self.lazy = value(option).ok_or_else(misshapen)?,
            OptionName::Optimize => self.optimize = value(option).ok_or_else(misshapen)?,
            OptionName::Name => self.name = Some(value(option).ok_or_else(misshapen)?),
            OptionName::Sealed => self.sealed = value(option).ok_or_else(misshapen)?,
            OptionName::Machine => self.machine = Some(MachineOptions::parse(option)?),
            OptionName::Trace => {
                let tracer = option[1..].strip_operator("=").filter(|tracer| !tracer.is_empty());
                self.trace = Some(Code::parse(tracer.ok_or_else(misshapen)?)?);
            }
        }
        Ok(())
    }
}

/// The value of one option. darling's errors have no location in a file, so the caller words its own.
pub(super) fn value<T: FromMeta>(option: &[Token]) -> Option<T> {
    let stream = Some(option.flatten().stream()).filter(|stream| is_shallow(stream.clone()))?;
    match &NestedMeta::parse_meta_list(stream).ok()?[..] {
        [meta] => T::from_nested_meta(meta).ok(),
        _ => None,
    }
}
