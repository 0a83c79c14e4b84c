//! Lists and plurals.

use std::fmt::{self, Display};

use crate::finding::ColumnRef;

impl Display for ColumnRef {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.name {
            Some(name) => write!(formatter, "{} (`{name}`)", self.number),
            None => self.number.fmt(formatter),
        }
    }
}

/// "a, b and c", cut short if there are very many.
pub(super) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    const MOST_LISTED: usize = 48;
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.len() > MOST_LISTED + 1 {
        let others = items.split_off(MOST_LISTED).len();
        items.push(format!("{others} more"));
    }
    match items.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
        None => String::new(),
    }
}

pub(crate) fn quoted_list(items: impl IntoIterator<Item = impl Display>) -> String {
    list(items.into_iter().map(|item| format!("`{item}`")))
}

pub(crate) fn columns(columns: &[ColumnRef]) -> String {
    format!("column{} {}", plural(columns.len()), list(columns))
}

pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", plural(number))
}

fn plural(number: usize) -> &'static str {
    if number == 1 { "" } else { "s" }
}
