//! What may be typed at a place in a table.
//!
//! A table is seldom whole while someone types, so each line is read by itself.

use std::ops::Range;

use super::Listing;
use crate::source::lexer::Lexer;
use crate::source::{File, Tokens};
use crate::syntax::{Cell, DIRECTIVES, Stub, cell, option_forms, split_label};

/// One thing that may be typed.
#[derive(Debug, PartialEq, Eq)]
pub struct Completion {
    /// All of it.
    pub text: String,
    /// What it is, such as "option".
    pub sort: &'static str,
}

struct TypedRow {
    extent: Range<usize>,
    /// Where its `|` stands.
    bar: usize,
    cells: Vec<String>,
    stub: Stub,
    is_action: bool,
}

fn rows(text: &str, body: Range<usize>) -> Vec<TypedRow> {
    let mut rows = Vec::new();
    let mut is_action = false;
    let mut start = body.start;
    for line in text[body].split_inclusive('\n') {
        let extent = start..start + line.trim_end().len();
        start += line.len();
        is_action = line.trim_start().starts_with('=') || is_action && !line.contains("@continue");
        let tokens = Lexer::new(text, extent.clone()).line().unwrap_or_default();
        let tokens = tokens.split(|token| token.is(';')).next().unwrap_or_default();
        let Some(bar) = (0..tokens.len()).find(|&at| tokens.has_single(at, '|')) else { continue };
        let stub = Some(split_label(&tokens[bar + 1..]).0).filter(|stub| !stub.is_empty());
        let Some(Ok(stub)) = stub.map(Stub::parse) else { continue };
        let place = super::layout::range(tokens[bar].location).start;
        let cells = cell::split(&tokens[..bar]).map_or_else(
            |_| text[extent.start..place].split_whitespace().map(str::to_owned).collect(),
            |cells| cells.iter().map(Cell::text).collect(),
        );
        rows.push(TypedRow { extent, bar: place, cells, stub, is_action });
    }
    rows
}

impl TypedRow {
    fn subject(&self) -> String {
        match &self.stub {
            Stub::Plain(code) | Stub::Typed(code, _) => code.text.clone(),
            Stub::Bits(code, bits) => format!("{}{}", code.text, bits.suffix),
            Stub::Result(_) => "result".to_owned(),
            Stub::Names => String::new(),
        }
    }

    fn is_truth(&self) -> bool {
        match &self.stub {
            Stub::Plain(_) => true,
            Stub::Typed(_, ty) | Stub::Result(ty) => ty.text == "bool",
            Stub::Bits(_, bits) => bits.values().is_none(),
            Stub::Names => false,
        }
    }

    /// What rows must share to have the same values. Two rows of one enum do.
    fn kin(&self) -> String {
        match &self.stub {
            Stub::Typed(_, ty) | Stub::Result(ty) if ty.name.starts_with(char::is_uppercase) => {
                ty.text.clone()
            }
            _ => self.stub.text(),
        }
    }

    /// Its cells, and the names that are alternatives in them. Only those may stand below the line.
    fn values(&self, are_patterns: bool) -> Vec<String> {
        let mut values = Vec::new();
        for cell in self.cells.iter().filter(|cell| !matches!(cell.as_str(), "-" | "?")) {
            let is_name =
                |part: &&str| part.chars().all(|it| it.is_alphanumeric() || "_:".contains(it));
            let inner = cell.trim_start_matches(['!', '(']).trim_end_matches(')');
            let is_plain = !cell.starts_with(['!', '(']);
            values.extend((is_plain || are_patterns != self.is_action).then(|| cell.clone()));
            if !is_plain && !self.is_action {
                values.extend(inner.split(" | ").filter(is_name).map(str::to_owned));
            }
        }
        values
    }
}

fn list(sort: &'static str, texts: impl IntoIterator<Item = impl Into<String>>) -> Vec<Completion> {
    let mut seen = std::collections::HashSet::new();
    let texts = texts
        .into_iter()
        .map(Into::into)
        .filter(|text: &String| !text.is_empty() && seen.insert(text.clone()));
    texts.map(|text| Completion { text, sort }).collect()
}

impl Listing {
    /// What may be typed at `offset`, and the text before it that it would replace.
    #[must_use]
    pub fn completions(&self, file: &File, offset: usize) -> (Range<usize>, Vec<Completion>) {
        let text = file.text();
        let line_start =
            text[..offset].rfind('\n').map_or(0, |end| end + 1).max(self.body.start.min(offset));
        let before = text[line_start..offset].trim_start();
        let typed = |is_part: fn(char) -> bool| {
            offset - (before.len() - before.trim_end_matches(is_part).len())..offset
        };
        let word = typed(|it| it.is_alphanumeric() || "_:.".contains(it));
        // An editor closes a quote or a bracket as soon as it is opened.
        let is_quoted = before.matches('"').count() % 2 == 1;
        let closing_quote = usize::from(is_quoted && text[offset..].starts_with('"'));
        let is_bracketed = before.matches('(').count() > before.matches(')').count();
        let rows = rows(text, self.body.clone());
        let names = || {
            list(
                "value",
                rows.iter()
                    .filter(|row| !row.is_truth())
                    .flat_map(|row| row.values(false))
                    .filter(|it| it.starts_with(char::is_uppercase)),
            )
        };
        let stubs = || list("stub", rows.iter().map(TypedRow::subject));

        if let Some(options) = before.strip_prefix("#![dectab(") {
            if options.matches('(').count() > options.matches(')').count() {
                let keys = ["state = ", "initial = ", "transient(", "terminal(", "external("];
                return (
                    word,
                    list("option", keys).into_iter().chain(stubs()).chain(names()).collect(),
                );
            }
            let own = options.rsplit(',').next().unwrap_or(options).trim_start();
            let key = own.split_once('=').map_or("", |(key, _)| key.trim());
            let forms = option_forms().filter(|form| form.starts_with(key));
            return (offset - own.len()..offset + closing_quote, list("option", forms));
        }
        if before.starts_with('#') && "#![dectab(".starts_with(before) {
            return (offset - before.len()..offset, list("option", ["#![dectab("]));
        }
        if before.starts_with('@') && !before.contains(' ') {
            return (
                offset - before.len()..offset,
                list("directive", DIRECTIVES.map(|word| format!("@{word}"))),
            );
        }
        if before.ends_with("| @") {
            return (offset - 1..offset, list("stub", ["@rule"]));
        }
        let is_about_states = ["@allow", "@entry", "@exit"].iter().any(|it| before.starts_with(it));
        if is_about_states {
            return (word, names());
        }
        if before.starts_with('@') {
            return (word, stubs().into_iter().chain(names()).collect());
        }
        let Some(own) = rows.iter().find(|row| (row.extent.start..=row.bar).contains(&offset))
        else {
            return (word, Vec::new());
        };
        let mut cells: Vec<String> = match &own.stub {
            Stub::Names => vec!["else".to_owned()],
            Stub::Plain(_) if own.is_action => vec!["x".to_owned()],
            _ if own.is_truth() => vec!["y".to_owned(), "n".to_owned()],
            _ => rows
                .iter()
                .filter(|row| row.kin() == own.kin())
                .flat_map(|row| row.values(!own.is_action))
                .collect(),
        };
        let word = match before.rfind('"').filter(|_| is_quoted) {
            Some(quote) => offset - (before.len() - quote)..offset + closing_quote,
            None => word,
        };
        // What is being typed is no suggestion, unless it stands elsewhere too.
        if let Some(at) =
            cells.iter().position(|cell| *cell == text[word.clone()]).filter(|_| !own.is_truth())
        {
            cells.remove(at);
        }
        cells.push("-".to_owned());
        cells.retain(|cell| {
            (!is_quoted || cell.starts_with('"'))
                && !(is_bracketed && (cell.starts_with(['(', '!']) || cell == "-"))
        });
        (word, list("value", cells))
    }
}
