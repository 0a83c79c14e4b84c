//! Reads `#![dectab(...)]`, and the same options in a call that names a file.

use darling::FromMeta;
use darling::ast::NestedMeta;
use proc_macro2::TokenTree;

use super::code::is_shallow;
use super::{Code, MachineOptions, machine};
use crate::finding::{Finding, Mistake, nearest};
use crate::source::{Token, Tokens};

/// Each option with the forms that it takes.
const KNOWN: [(&str, &str); 7] = [
    ("hit", r#"`hit = "first"`, `hit = "unique"` or `hit = "all"`"#),
    ("order", r#"`order = "strict"`"#),
    ("lazy", "`lazy`"),
    ("optimize", r#"`optimize = "speed"` or `optimize = "size"`"#),
    ("trace", "`trace = tracer`"),
    ("name", r#"`name = "..."`"#),
    ("machine", machine::FORMS),
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, FromMeta)]
pub(crate) enum Hit {
    #[default]
    First,
    Unique,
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

#[derive(Clone)]
pub(crate) struct Options {
    pub hit: Hit,
    pub order: Option<Order>,
    pub lazy: bool,
    pub optimize: Optimize,
    pub trace: Option<Code>,
    pub name: Option<String>,
    pub machine: Option<MachineOptions>,
    /// False after a mistake in them, when it is unknown which checks the user asked for.
    pub are_understood: bool,
    /// The name and tokens of each option that was given.
    pub given: Vec<(&'static str, Vec<Token>)>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            hit: Hit::default(),
            order: None,
            lazy: false,
            optimize: Optimize::default(),
            trace: None,
            name: None,
            machine: None,
            are_understood: true,
            given: Vec::new(),
        }
    }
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
            self.are_understood = false;
            findings.push(finding);
        }
    }

    fn set(&mut self, option: &[Token]) -> Result<(), Finding> {
        let written = option[0].tree.to_string();
        let Some(&(name, forms)) = KNOWN.iter().find(|(name, _)| *name == written) else {
            let known = KNOWN.map(|(name, _)| name);
            let nearest = nearest(&written, known).map(str::to_owned);
            let mistake = Mistake::UnknownOption { written, nearest, known: known.to_vec() };
            return Err(Finding::new(option[0].place, mistake));
        };
        if self.given.iter().any(|&(given, _)| given == name) {
            return Err(Finding::new(option.place(), Mistake::OptionTwice(name)));
        }
        self.given.push((name, option.to_vec()));
        let understood = match name {
            "hit" => value(option).map(|hit| self.hit = hit),
            "order" => value(option).map(|order| self.order = Some(order)),
            "lazy" => value(option).map(|lazy| self.lazy = lazy),
            "optimize" => value(option).map(|optimize| self.optimize = optimize),
            "name" => value(option).map(|name| self.name = Some(name)),
            "trace" => {
                let tracer = option[1..].strip_operator("=").filter(|tracer| !tracer.is_empty());
                tracer.map(Code::parse).transpose()?.map(|tracer| self.trace = Some(tracer))
            }
            _ => {
                self.machine = Some(MachineOptions::parse(option)?);
                Some(())
            }
        };
        understood.ok_or(Finding::new(option.place(), Mistake::OptionForm(forms)))
    }
}

/// The value of one option. darling's errors have no place in a file, so the caller words its own.
pub(super) fn value<T: FromMeta>(option: &[Token]) -> Option<T> {
    let stream = Some(option.flatten().stream()).filter(|stream| is_shallow(stream.clone()))?;
    match &NestedMeta::parse_meta_list(stream).ok()?[..] {
        [meta] => T::from_nested_meta(meta).ok(),
        _ => None,
    }
}

/// Splits at commas, other than those between the angle brackets of a turbofish.
pub(super) fn split_list(list: &[Token]) -> impl Iterator<Item = &[Token]> {
    let mut open_angles = 0_usize;
    let mut after_colon = false;
    list.split(move |token| {
        let symbol = match &token.tree {
            TokenTree::Punct(punct) => punct.as_char(),
            _ => ' ',
        };
        match symbol {
            '<' if after_colon || open_angles > 0 => open_angles += 1,
            '>' => open_angles = open_angles.saturating_sub(1),
            _ => {}
        }
        after_colon = symbol == ':';
        symbol == ',' && open_angles == 0
    })
    .filter(|item| !item.is_empty())
}
