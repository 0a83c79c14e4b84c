//! Reads a body with its stubs on a given side, so that later stages need not know which it was.
//!
//! A *strip* is a stub with one field for each rule. Both of these have the strip `Member?`:
//!
//! ```text
//! Member?,yes,no            Member?,Greet
//! Greet,x,                  yes,x
//!                           no,
//! ```

use std::collections::HashSet;

use super::content::Content;
use super::dialect;
use super::grid::{Field, Record};
use super::labels::{self, Half};
use super::look::Look;
use super::strip::Strip;
use crate::import::hints::Side;
use crate::label_field;

impl Strip {
    /// Takes `C1:` or `A1:` off its stub, unless that may be a name before a type.
    fn take_number_off(&mut self) {
        let Some((half, words)) = labels::numbered_stub(&self.stub.text) else { return };
        let is_type = Content::of_type(words) != Content::Variants
            || self.stub.text.starts_with(char::is_lowercase)
                && self
                    .looks()
                    .any(|look| !matches!(look, Look::Truth(_) | Look::Tick | Look::Dash));
        if !is_type {
            self.stub.text = words.to_owned();
            self.starts = Some(half);
        }
    }
}

#[derive(Default)]
pub struct Outline {
    /// Of the rules.
    pub names: Option<Vec<Field>>,
    /// What stands before those names.
    pub corner: String,
    pub strips: Vec<Strip>,
    /// Whether a heading for actions has no strip after it.
    pub ends_with_heading: bool,
    /// What stood under a label such as "Notes".
    pub remarks: Vec<String>,
    /// Those labels, if they stand where a stub would.
    pub remarks_under: Vec<String>,
}

/// A line of the body that runs across the rules. It may hold a strip, names, remarks or a heading.
type Lane = Vec<Field>;

impl Outline {
    pub fn with_stubs_on(side: Side, body: &[Record]) -> Self {
        let mut outline = Self::of_lanes(lanes(side, body), side);
        let has_rule_row = body.iter().flatten().any(|field| field.text == "@rule");
        if side != Side::Top && !has_rule_row {
            outline.take_remarks_on_stubs();
        }
        if !dialect::is_exported(body) {
            outline.strips.iter_mut().for_each(Strip::take_number_off);
        }
        outline
    }

    fn of_lanes(mut lanes: Vec<Lane>, side: Side) -> Self {
        let mut row_labels = take_labels(&mut lanes).into_iter();
        let has_margin = side != Side::Right && lanes.iter().all(|lane| may_have_margin(lane));
        let mut outline = Self::default();
        let mut follows_blank = false;
        let mut starts = None;
        for mut fields in lanes {
            let label = row_labels.next().flatten();
            if fields.iter().all(Field::is_empty) {
                follows_blank = true;
                continue;
            }
            if has_margin {
                starts = heading_in_margin(&fields.remove(0)).or(starts);
            }
            let stub = fields.remove(0);
            let is_bare = fields.iter().all(Field::is_empty);
            if outline.strips.is_empty() && !is_bare && names_the_rules(&stub, &fields, side) {
                outline.corner = stub.text;
                outline.names = Some(fields);
            } else if let Some(half) = heading_in_lane(&stub, &fields) {
                starts = Some(half);
            } else if is_bare
                && (stub.is_empty() || stub.text.eq_ignore_ascii_case(label_field::STUBS))
            {
                // Only the margin was filled, or the heading over the stubs.
            } else if side == Side::Top && labels::is_remarks(&stub.text) {
                outline.add_remarks_on_rules(&fields);
                outline.remarks_under.push(stub.text);
            } else {
                starts = labels::heading(&stub.text).or(starts);
                outline.strips.push(Strip { stub, label, fields, follows_blank, starts });
                follows_blank = false;
                starts = None;
            }
        }
        outline.ends_with_heading = starts == Some(Half::Actions);
        outline
    }

    fn add_remarks_on_rules(&mut self, fields: &[Field]) {
        for (number, field) in (1..).zip(fields).filter(|(_, field)| !field.is_empty()) {
            self.remarks.push(format!("column {number}: {}", field.text));
        }
    }

    /// What seems to be a rule with a name such as "Notes" holds a remark on each stub.
    fn take_remarks_on_stubs(&mut self) {
        let Some(names) = &mut self.names else { return };
        let Some(at) = names.iter().position(|name| labels::is_remarks(&name.text)) else { return };
        names.remove(at);
        for strip in &mut self.strips {
            let remark = strip.fields.remove(at);
            if !remark.is_empty() {
                self.remarks.push(format!("{}: {}", strip.stub.text, remark.text));
            }
        }
    }
}

/// Each starts on the side of the stubs.
fn lanes(side: Side, body: &[Record]) -> Vec<Lane> {
    let mut lanes = match side {
        Side::Left | Side::Right => body.iter().map(|record| record.raw.clone()).collect(),
        Side::Top => transposed(body),
    };
    drop_unused_fields(&mut lanes);
    if side == Side::Right {
        for lane in lanes.iter_mut().filter(|lane| !lane.is_empty()) {
            lane.rotate_right(1);
        }
    }
    lanes
}

/// Takes out the fields under the heading of the rows' labels, and gives each lane's label.
fn take_labels(lanes: &mut [Lane]) -> Vec<Option<String>> {
    let is_heading = |field: &Field| field.text.eq_ignore_ascii_case(label_field::HEADING);
    // The first field of a lane is its stub.
    let at = lanes.iter().find_map(|lane| lane.iter().skip(1).position(is_heading));
    let Some(at) = at else { return Vec::new() };
    lanes.iter_mut().map(|lane| label_field::read(&lane.remove(at + 1).text)).collect()
}

fn transposed(body: &[Record]) -> Vec<Lane> {
    let Some(first) = body.first() else { return Vec::new() };
    first
        .indices()
        .map(|across| body.iter().map(|record| record[across].clone()).collect())
        .collect()
}

/// Drops the fields that are empty in every lane.
fn drop_unused_fields(lanes: &mut [Lane]) {
    let length = lanes.first().map_or(0, Vec::len);
    let is_used: Vec<bool> =
        (0..length).map(|at| lanes.iter().any(|lane| !lane[at].is_empty())).collect();
    for lane in lanes {
        let mut used = is_used.iter();
        lane.retain(|_| used.next() == Some(&true));
    }
}

/// Headings or numbers such as `C1` and `A1` may stand in a margin before the stubs.
fn may_have_margin(lane: &[Field]) -> bool {
    let [margin, stub, _, ..] = lane else { return false };
    let is_label = margin.is_empty()
        || margin.text == "#"
        || labels::heading(&margin.text).is_some()
        || labels::is_numbering(&margin.text);
    is_label && (stub.is_empty() || Look::of(&stub.text) == Look::Word)
}

fn heading_in_margin(margin: &Field) -> Option<Half> {
    if margin.text == "A1" { Some(Half::Actions) } else { labels::heading(&margin.text) }
}

fn heading_in_lane(stub: &Field, fields: &[Field]) -> Option<Half> {
    let is_divider = |field: &Field| labels::is_divider(&field.text);
    // With cells beside it, `Actions` is a stub.
    let is_no_cell = |field: &Field| {
        Look::of(&field.text) == Look::Dash || is_divider(field) || field.text == stub.text
    };
    match labels::heading(&stub.text) {
        None => fields.iter().any(is_divider).then_some(Half::Actions),
        heading => heading
            .filter(|_| is_divider(stub) || count_up(fields) || fields.iter().all(is_no_cell)),
    }
}

fn names_the_rules(corner: &Field, fields: &[Field], side: Side) -> bool {
    let may_be_name = |field: &Field| match Look::of(&field.text) {
        Look::Word | Look::Wild | Look::Number | Look::Dash => true,
        Look::Truth(_) | Look::Tick | Look::Range => false,
    };
    // These are stubs too, unless each rule has a name of its own.
    let is_stub = match corner.text.to_lowercase().as_str() {
        "condition" | "conditions" | "if" | "when" | "inputs" if side == Side::Top => true,
        "name" | "case" | "id" | "no" | "condition" => {
            let mut seen = HashSet::new();
            fields
                .iter()
                .any(|field| field.text == "-" || !field.is_empty() && !seen.insert(&field.text))
        }
        _ => false,
    };
    corner.text == "@rule"
        || labels::is_corner(&corner.text) && !is_stub && fields.iter().all(may_be_name)
        || count_up(fields)
}

/// Such as `R1`, `R2`, `R3`.
fn count_up(fields: &[Field]) -> bool {
    fields.len() > 1
        && (1..).zip(fields).all(|(number, field)| {
            let word = field.text.strip_suffix(&number.to_string());
            labels::is_numbering(&field.text)
                && word.is_some_and(|word| word.starts_with(['R', 'r']))
        })
}
