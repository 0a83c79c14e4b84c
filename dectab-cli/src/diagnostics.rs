//! Draws messages as rustc does, or gives them to scripts.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use dectab_core::finding::{Finding, Kind, Leg, Misconduct, Mistake, ProtocolFault};
use dectab_core::report::Message;
use dectab_core::review::{Listing, Remark, RemarkKind};
use dectab_core::source::{File, Location};
use serde_json::{Value, json};

use crate::{Status, output};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    Error,
    Advice,
    Note,
}

pub struct Diagnostic {
    pub severity: Severity,
    kind: &'static str,
    pub message: Message,
    /// The fields that only this kind has.
    details: Value,
}

impl Diagnostic {
    pub fn of_finding(finding: &Finding) -> Self {
        let numbers = |columns: &[dectab_core::finding::ColumnRef]| -> Vec<usize> {
            columns.iter().map(|column| column.number).collect()
        };
        let cases = |cases: &dectab_core::finding::Cases| json!({ "stubs": cases.stubs, "columns": cases.columns });
        let (kind, details) = match &*finding.kind {
            Kind::Mistake(_) => ("mistake", json!({})),
            Kind::Limit(_) => ("limit", json!({})),
            Kind::Gap(gap) => {
                ("gap", json!({ "cases": cases(&gap.missing), "has_more": gap.has_more }))
            }
            Kind::Dead(dead) => (
                "dead",
                json!({ "columns": numbers(&dead.columns), "hidden_by": numbers(&dead.hiders) }),
            ),
            Kind::Overlap(overlap) => (
                "overlap",
                json!({ "columns": [overlap.earlier[0].number, overlap.column.number], "cases": cases(&overlap.case) }),
            ),
            Kind::Order(order) => {
                ("order", json!({ "columns": [order.left.number, order.right.number] }))
            }
            Kind::Broken(broken) => (
                "property",
                json!({ "columns": numbers(broken.column.as_slice()), "cases": cases(&broken.case) }),
            ),
            Kind::Vacuous => ("property", json!({})),
            Kind::Machine(_) => ("machine", json!({})),
            Kind::Protocol(Misconduct { protocol, fault, run }) => (
                if matches!(fault, ProtocolFault::Deadlock(_)) { "deadlock" } else { "protocol" },
                json!({ "protocol": protocol, "run": run.iter().map(leg).collect::<Vec<_>>() }),
            ),
        };
        Self { severity: Severity::Error, kind, message: finding.message(), details }
    }

    pub fn of_remark(remark: Remark) -> Self {
        let (severity, kind) = match remark.kind {
            RemarkKind::RestsOn => (Severity::Note, "rests_on"),
            RemarkKind::ForRustc => (Severity::Note, "for_rustc"),
            RemarkKind::Merge => (Severity::Advice, "merge"),
            RemarkKind::IdleCondition => (Severity::Advice, "idle_condition"),
            RemarkKind::IdleAction => (Severity::Advice, "idle_action"),
            RemarkKind::Flag => (Severity::Advice, "flag"),
            RemarkKind::Split => (Severity::Advice, "split"),
            RemarkKind::AfterExit => (Severity::Advice, "after_exit"),
            RemarkKind::SkippedHook => (Severity::Advice, "skipped_hook"),
            RemarkKind::DroppedResult => (Severity::Advice, "dropped_result"),
            RemarkKind::NoPartner => (Severity::Note, "no_partner"),
            RemarkKind::Unproved => (Severity::Advice, "unproved"),
        };
        Self { severity, kind, message: remark.message, details: json!({}) }
    }

    /// Why the file of a call was not read. A variable that only a build sets is no fault.
    pub fn of_call(finding: &Finding) -> Self {
        let Kind::Mistake(Mistake::UnsetVariable(variable)) = &*finding.kind else {
            return Self::of_finding(finding);
        };
        let message = Message {
            location: finding.location,
            headline: format!(
                "this table is skipped, since its path needs `{variable}`, which is not set"
            ),
            picture: None,
            notes: Vec::new(),
            help: Some(format!("set `{variable}` to check it here; a build checks it in any case")),
        };
        Self::of_remark(Remark { kind: RemarkKind::ForRustc, message, cure: Vec::new() })
    }

    pub fn template(location: Location) -> Self {
        let headline = "this table is part of a macro, so only rustc can check it".to_owned();
        let message = Message { location, headline, picture: None, notes: Vec::new(), help: None };
        Self::of_remark(Remark { kind: RemarkKind::ForRustc, message, cure: Vec::new() })
    }

    pub fn into_kind(self) -> &'static str {
        self.kind
    }

    pub fn draw(&self, file: &File) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Advice => Level::WARNING.with_name("advice"),
            Severity::Note => Level::NOTE,
        };
        let message = &self.message;
        let mut group = Group::with_title(level.primary_title(&message.headline));
        if let Location::Text { start, end } = message.location {
            // Only the lines of the location, since the renderer would walk through all others.
            let text = file.text();
            let start = start as usize;
            let end = end as usize;
            let first = text[..start].rfind('\n').map_or(0, |at| at + 1);
            let last = text[end..].find('\n').map_or(text.len(), |at| end + at);
            let line = file.position(u32::try_from(start).unwrap_or(0)).line;
            let mark = AnnotationKind::Primary.span(start - first..end - first);
            group = group.element(
                Snippet::source(&text[first..last])
                    .line_start(line)
                    .path(file.name())
                    .annotation(mark),
            );
        }
        let plain = |text: &str| {
            text.replace(|character: char| character.is_control() && character != '\n', " ")
        };
        let picture = message.picture.iter().map(|picture| {
            let lines = picture.lines().map(|line| line.strip_prefix("    ").unwrap_or(line));
            Level::NOTE.no_name().message(plain(&lines.collect::<Vec<_>>().join("\n")))
        });
        let notes = message.notes.iter().map(|note| Level::NOTE.message(plain(note)));
        let help = message.help.iter().map(|help| Level::HELP.message(plain(help)));
        Renderer::styled().render(&[group.elements(picture.chain(notes).chain(help))]) + "\n"
    }

    pub fn to_json(&self, file: &File, table: Option<&str>) -> Value {
        let position = match self.message.location {
            Location::Text { start, .. } => Some(file.position(start)),
            Location::Tokens { .. } => None,
        };
        let mut value = json!({
            "severity": (["error", "advice", "note"][self.severity as usize]),
            "kind": self.kind,
            "file": file.name(),
            "table": table,
            "line": position.map(|position| position.line),
            "column": position.map(|position| position.column),
            "message": self.message.headline,
            "notes": self.message.notes,
            "help": self.message.help,
        });
        for (name, detail) in self.details.as_object().into_iter().flatten() {
            value[name] = detail.clone();
        }
        value
    }
}

fn leg(leg: &Leg) -> Value {
    json!({
        "table": leg.table,
        "from": leg.from,
        "column": leg.column.as_ref().map(|column| column.number),
        "takes": leg.taken,
        "misses": leg.dropped,
        "sends": leg.sent,
        "leaves_at": leg.exit,
        "to": leg.to,
    })
}

/// Draws a table's findings on standard error.
pub fn tell_findings(file: &File, listing: &Listing) {
    for finding in &listing.findings {
        output::tell(&Diagnostic::of_finding(finding).draw(file));
    }
}

fn tell(level: Level, text: &str) {
    output::tell(&Renderer::styled().render(&[Group::with_title(level.primary_title(text))]));
}

pub fn fail(error: &str) -> Status {
    tell(Level::ERROR, error);
    Status::Failed
}

pub fn warn(text: &str) {
    tell(Level::WARNING, text);
}

pub fn note(text: &str) {
    tell(Level::NOTE, text);
}
