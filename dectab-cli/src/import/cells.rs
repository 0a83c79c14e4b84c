//! Turns one stub and its cells, as people write them, into a row of a table.

use dectab_core::review::{SheetRow, StubKind, is_cell, stub_kind};

use super::grid::Cell;
use super::numbers::{self, Numbers};
use super::outline::Line;
use crate::Outcome;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Dash,
    Truth(bool),
    Mark,
    Number,
    /// A range or a list of numbers.
    Range,
    Word,
}

pub fn kind(text: &str) -> Kind {
    match text.to_lowercase().as_str() {
        "" | "-" | "--" | "–" | "—" | "−" | "*" | "?" => Kind::Dash,
        "y" | "yes" | "t" | "true" | "j" | "ja" | "wahr" | "oui" | "vrai" => Kind::Truth(true),
        "n" | "no" | "f" | "false" | "nein" | "falsch" | "non" | "faux" => Kind::Truth(false),
        "x" | "×" | "✓" | "✔" => Kind::Mark,
        _ => match numbers::is_single(without_negation(text).1) {
            Some(true) if !without_negation(text).0 => Kind::Number,
            Some(_) => Kind::Range,
            None => Kind::Word,
        },
    }
}

fn without_negation(text: &str) -> (bool, &str) {
    let rest = ["not ", "Not ", "NOT ", "!=", "<>", "≠"]
        .into_iter()
        .find_map(|word| text.strip_prefix(word));
    (rest.is_some(), rest.unwrap_or(text).trim())
}

/// Refuses a cell that would silently become a string, or a negation, that was not meant.
fn check_words(cell: &Cell, line: &Line, is_typed: bool) -> Outcome<()> {
    let text = cell.text.as_str();
    let (is_negated, positive) = without_negation(text);
    let is_named_elsewhere = || {
        line.cells.iter().any(|other| {
            other
                .text
                .split([',', ';', '|'])
                .any(|item| positive.split([',', ';', '|']).any(|own| own.trim() == item.trim()))
        })
    };
    if is_negated && text.starts_with(char::is_alphabetic) && !is_named_elsewhere() {
        return Err(cell.error(&format!(
            "`{text}` may be a value or a negation; write `\"{text}\"` or `!= {positive}`"
        )));
    }
    let has_sign = positive.contains(['<', '>', '≤', '≥'])
        || ["..", " - ", "–", " to "].iter().any(|sign| text.contains(sign));
    if has_sign
        && text.contains(|digit: char| digit.is_ascii_digit())
        && !is_typed
        && !text.starts_with('"')
    {
        return Err(cell.error(&format!("`{text}` looks like a range, but is not read as one; write it as `< 5` or `18-65` with any unit in the stub, or end the stub in `: &str`")));
    }
    Ok(())
}

#[derive(Clone, Copy)]
pub struct Translator {
    pub numbers: Numbers,
    /// Whether the sheet is in the table language already, as an exported one is.
    pub is_exact: bool,
}

/// What the cells of a row hold.
#[derive(Clone, Copy, PartialEq)]
enum Values {
    Truths,
    Marks,
    Integers,
    Floats,
    Texts,
    Variants,
}

impl Translator {
    pub fn row(self, line: &Line, is_condition: bool) -> Outcome<SheetRow> {
        let (stub, ty) = self.stub(&line.stub)?;
        let values = match ty.as_deref().map(|ty| ty.rsplit([' ', '&']).next().unwrap_or(ty)) {
            Some("bool") => Values::Truths,
            Some("str" | "String") => Values::Texts,
            Some("f32" | "f64") => Values::Floats,
            Some(name)
                if name.starts_with(['u', 'i'])
                    && (name[1..].parse::<u8>().is_ok() || name[1..] == *"size") =>
            {
                Values::Integers
            }
            Some(_) => Values::Variants,
            None => self.infer(line, is_condition)?,
        };
        if values == Values::Texts && is_condition && !self.is_exact {
            line.cells.iter().try_for_each(|cell| check_words(cell, line, ty.is_some()))?;
        }
        let cells = line
            .cells
            .iter()
            .map(|cell| self.cell(cell, values, is_condition))
            .collect::<Outcome<_>>()?;
        let inferred = match values {
            _ if ty.is_some() => "",
            Values::Integers => ": i64",
            Values::Floats => ": f64",
            Values::Texts => ": &str",
            _ => "",
        };
        Ok(SheetRow { cells, stub: stub + inferred })
    }

    /// Rust stays as it is, and words become a variable's name.
    fn stub(self, cell: &Cell) -> Outcome<(String, Option<String>)> {
        let text = cell.text.trim_end_matches(';');
        let is_prose = text.contains(" (") && !text.contains(['.', '_'])
            || text.starts_with(char::is_uppercase) && !text.contains(['.', '_', '(', ':'])
            || text.ends_with('?') && !text.ends_with(")?")
            || text.contains('-')
                && text.chars().all(|letter| letter.is_alphanumeric() || letter == '-');
        let (words, written_type) =
            text.rsplit_once(": ").map_or((text, None), |(words, ty)| (words, Some(ty)));
        match stub_kind(text) {
            Some(StubKind::Typed(ty) | StubKind::Result(ty)) => Ok((text.to_owned(), Some(ty))),
            Some(StubKind::Plain) if self.is_exact || !is_prose => Ok((text.to_owned(), None)),
            _ if self.is_exact && text.contains(['.', '(', '[', '=']) && !is_prose => {
                Err(cell.error(&format!("`{text}` is no Rust expression")))
            }
            _ => {
                let ty = written_type.filter(|ty| ["bool", "&str", "f64", "i64"].contains(ty));
                let name = super::identifier(if ty.is_some() { words } else { text }).ok_or_else(
                    || {
                        cell.error(&format!(
                            "`{text}` is no stub; `--stubs` says where those stand"
                        ))
                    },
                )?;
                Ok((ty.map_or(name.clone(), |ty| format!("{name}: {ty}")), ty.map(str::to_owned)))
            }
        }
    }

    fn infer(self, line: &Line, is_condition: bool) -> Outcome<Values> {
        let kinds = || {
            line.cells
                .iter()
                .map(|cell| (cell, kind(&cell.text)))
                .filter(|&(_, kind)| kind != Kind::Dash)
        };
        let sort = |kind: Kind| match kind {
            Kind::Truth(_) if is_condition => Values::Truths,
            Kind::Truth(_) | Kind::Mark | Kind::Dash => Values::Marks,
            Kind::Number | Kind::Range => Values::Integers,
            Kind::Word => Values::Texts,
        };
        let Some((first, values)) = kinds().next().map(|(cell, kind)| (cell, sort(kind))) else {
            return Ok(if is_condition { Values::Truths } else { Values::Marks });
        };
        if let Some((odd, _)) = kinds().find(|&(_, kind)| sort(kind) != values) {
            // `F` and `M`, or `N`, `E`, `S` and `W`, are letters and no truth values.
            if kinds()
                .all(|(cell, _)| cell.text.len() == 1 && cell.text.starts_with(char::is_alphabetic))
                && kinds().filter(|(_, kind)| *kind == Kind::Word).count() * 2 >= kinds().count()
            {
                return Ok(Values::Texts);
            }
            return Err(odd.error(&format!(
                "`{}` does not go with `{}` in {}; correct it, or end the stub in {} in its type, such as `: &str`",
                odd.text, first.text, first.name(), line.stub.name()
            )));
        }
        if values == Values::Marks && is_condition {
            return Err(first.error("`x` marks an action, but this is a condition; `--conditions N` says how many there are"));
        }
        let mut has_fraction = false;
        for (cell, _) in kinds() {
            let numbers = self.numbers.read(cell, without_negation(&cell.text).1)?;
            has_fraction |=
                numbers.is_some_and(|numbers| numbers.replace("..=", " ").contains('.'));
        }
        Ok(if values == Values::Integers && has_fraction { Values::Floats } else { values })
    }

    fn cell(self, cell: &Cell, values: Values, is_condition: bool) -> Outcome<String> {
        let text = cell.text.as_str();
        let (is_negated, positive) =
            if is_condition { without_negation(text) } else { (false, text) };
        let is_rust = is_cell(text)
            && (self.is_exact || text.starts_with(['(', '!', '"', '\'']) || text.contains("::"));
        let inner = match (values, kind(text)) {
            _ if text == "?" => return Ok(text.to_owned()),
            (_, Kind::Dash) | (Values::Marks, Kind::Truth(false)) => return Ok("-".to_owned()),
            (Values::Marks, Kind::Mark | Kind::Truth(true)) => {
                return Ok(if text == "X" && self.is_exact { "X" } else { "x" }.to_owned());
            }
            (Values::Truths, Kind::Truth(_))
                if self.is_exact
                    && ["y", "n", "t", "f", "Y", "N", "T", "F", "true", "false"]
                        .contains(&text) =>
            {
                text.to_owned()
            }
            (Values::Truths, Kind::Truth(truth)) => if truth { "y" } else { "n" }.to_owned(),
            (Values::Integers | Values::Floats | Values::Variants, Kind::Number | Kind::Range)
                if !is_rust || values == Values::Floats && !is_condition =>
            {
                if !is_condition && kind(text) == Kind::Range {
                    return Err(cell.error("an action needs one value and no range; `--conditions N` says how many stubs are conditions"));
                }
                let numbers = self.numbers.read(cell, positive)?.unwrap_or_default();
                if values == Values::Floats && !is_condition && !numbers.contains('.') {
                    numbers + ".0"
                } else {
                    numbers
                }
            }
            _ if is_rust => return Ok(text.to_owned()),
            (Values::Texts | Values::Variants, _) => {
                let list =
                    if is_condition { positive.replace(" or ", ",") } else { text.to_owned() };
                let items = list.split(|sign| is_condition && ",;|".contains(sign)).map(str::trim);
                let item = |item: &str| {
                    if values == Values::Texts {
                        format!("{:?}", item.trim_matches(['"', '“', '”']))
                    } else {
                        item.to_owned()
                    }
                };
                items.map(item).collect::<Vec<_>>().join(" | ")
            }
            (Values::Integers | Values::Floats, _) if text.contains("..") => format!("({text})"),
            _ => {
                return Err(
                    cell.error(&format!("`{text}` does not fit the other cells of its stub"))
                );
            }
        };
        let negation = if is_negated { "!" } else { "" };
        let mut spellings =
            [format!("{negation}{inner}"), format!("{negation}({inner})")].into_iter();
        spellings
            .find(|cell| is_cell(cell) && !cell.trim_start_matches('!').starts_with('-'))
            .ok_or_else(|| cell.error(&format!("`{text}` is no cell of a table")))
    }
}
