//! Turns the outputs of a table into `->` rows, whose cells must be Rust of just the row's type.
//!
//! A `number` with `5`, `-2` and `null` becomes `(Some(5.0)) (Some(-2.0)) None | -> Option<f64>`.

use dectab_core::review::SheetRow;

use super::entries::{Entries, Entry};
use super::feel::{Expression, Kind, Literal};
use super::values::Values;
use super::variables::{Variables, bare, note_stale, rust_type, settle, widen};
use super::written::Decision;
use crate::import::imported::{Enumeration, Remarks};

pub struct Output {
    /// What people call it. It may be empty.
    pub name: String,
    pub label: String,
    pub kind: Kind,
    /// In the order of their priority.
    pub allowed: Option<Values>,
    /// Whether each entry is a value that it allows.
    may_be_enum: bool,
}

/// The entry of one column. `None` is a default that is missing, and so `null`.
pub type Cell<'a> = Option<&'a Entry<'a, Expression>>;

impl Output {
    pub fn read(
        decision: &Decision,
        at: usize,
        entries: &Entries,
        variables: &Variables,
        remarks: &mut Remarks,
    ) -> Result<Self, String> {
        let heading = &decision.outputs[at];
        let name = heading.name.feel.trim().to_owned();
        let label = heading.label.clone().unwrap_or(name.clone());
        let title = if label.is_empty() { format!("output {}", at + 1) } else { label.clone() };
        let (allowed, literals) = decision.allowed(heading.allowed.as_ref())?.unzip();
        let mut found = None;
        let mut may_be_enum = true;
        for Entry { text, parsed } in
            entries.rules.iter().map(|rule| &rule.outputs[at]).chain(&entries.defaults[at])
        {
            let kind = variables.kind_of(parsed).or(variables.of(parsed).map(|_| Kind::Text));
            let widened = kind.map(|kind| widen(found, kind)).transpose();
            found = widened
                .map_err(|cause| decision.at(text, &format!("for `{title}`, {cause}")))?
                .or(found);
            may_be_enum &= parsed.literal().is_some();
        }
        for kind in literals.iter().flatten().filter_map(Literal::kind) {
            let list = heading.allowed.as_ref().unwrap_or(&heading.name);
            found = Some(widen(found, kind).map_err(|cause| decision.at(list, &cause))?);
        }
        for Entry { text, parsed } in
            entries.rules.iter().map(|rule| &rule.outputs[at]).chain(&entries.defaults[at])
        {
            let value = parsed.literal().filter(|value| **value != Literal::Null);
            if value.zip(allowed.as_ref()).is_some_and(|(value, allowed)| !allowed.contains(value))
            {
                may_be_enum = false;
                let cause =
                    format!("`{}` is outside the values that `{title}` allows", text.feel.trim());
                remarks.faults.push(decision.at(text, &cause));
            }
        }
        let declared = heading.type_name.as_deref().and_then(Kind::of_name);
        let kind = settle(declared, found).unwrap_or(Kind::Text);
        note_stale(&title, declared, kind, remarks);
        Ok(Self { name, label, kind, allowed, may_be_enum })
    }

    pub fn enumeration(&self, title: &str) -> Option<Enumeration> {
        let texts = self.allowed.as_ref()?.texts().filter(|_| self.may_be_enum)?;
        let name = [&self.name, &self.label].into_iter().find(|name| !name.is_empty());
        Some(Enumeration::new(name.map_or(title, |name| name), &texts))
    }

    pub fn row(
        &self,
        decision: &Decision,
        cells: &[Cell],
        variables: &Variables,
        own: Option<&Enumeration>,
    ) -> Result<SheetRow, String> {
        let is_optional_name =
            |entry: &Expression| variables.of(entry).is_some_and(|it| it.is_optional);
        let is_null = |entry: &Expression| entry.literal() == Some(&Literal::Null);
        let entries = || cells.iter().map(|cell| cell.map(|entry| &entry.parsed));
        let is_optional = entries()
            .any(|it| it.is_none_or(|it| is_null(it) || it.may_fail() || is_optional_name(it)));
        let cell = |cell: &Cell| {
            let Some(Entry { text, parsed }) = cell.filter(|entry| !is_null(&entry.parsed)) else {
                return Ok("None".to_owned());
            };
            if let Some(variable) =
                variables.of(parsed).filter(|it| it.is_optional && it.kind() == self.kind)
            {
                return Ok(format!("({})", variable.name));
            }
            let variant = own.zip(parsed.literal().and_then(Literal::text));
            let rust = match variant {
                Some((own, text)) if is_optional => own.path(text),
                Some((own, text)) => own.cell(text),
                None => {
                    variables.rust(parsed, self.kind).map_err(|cause| decision.at(text, &cause))?
                }
            };
            Ok::<_, String>(match bare(&rust) {
                rust if parsed.may_fail() => {
                    format!("(Some({rust}).filter(|it: &f64| it.is_finite()))")
                }
                rust if is_optional => format!("(Some({rust}))"),
                rust if parsed.literal().is_none() || rust.starts_with('-') => format!("({rust})"),
                rust => rust.to_owned(),
            })
        };
        let is_static =
            self.kind == Kind::Text && entries().flatten().all(|entry| entry.literal().is_some());
        let ty =
            own.map_or(if is_static { "&'static str" } else { self.kind.rust() }, |own| &own.name);
        let mut row = SheetRow {
            cells: cells.iter().map(cell).collect::<Result<_, _>>()?,
            stub: format!("-> {}", rust_type(ty, is_optional)),
        };
        if !self.label.is_empty() {
            row.set_label(&self.label);
        }
        Ok(row)
    }
}
