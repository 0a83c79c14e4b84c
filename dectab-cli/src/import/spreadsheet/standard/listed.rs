//! Finds a table that lists its rules, by the hit policy in its corner and the numbers after that.
//!
//! ```text
//! U  Age   Fee         Age  < 18  >= 18         U    1     2
//! 1  < 18  5           Fee  5     9             Age  < 18  >= 18
//! 2  >= 18 9           U    1     2             Fee  5     9
//! ```
//!
//! A *lane* is a heading with its fields, and a *step* is a place along the lanes.

use super::layout::Layout;
use super::part::{Part, text};
use super::{Found, Place, policy};
use crate::import::hints::Hints;
use crate::import::spreadsheet::grid::Field;
use crate::import::spreadsheet::halves;
use crate::import::spreadsheet::labels::{self, Half};
use crate::import::spreadsheet::look::{Look, is_letter};
use crate::import::spreadsheet::strip::Strip;
use crate::import::spreadsheet::vocabulary;

/// An output's label, its name and its allowed values.
const MOST_HEADING_STEPS: isize = 3;

#[derive(Clone, Copy, PartialEq)]
enum Lanes {
    Right,
    Above,
    Below,
}

/// The grid as it is seen from a corner. Lane 0 has the numbers of the rules.
#[derive(Clone, Copy)]
struct View<'a> {
    corner: Place<'a>,
    lanes: Lanes,
}

pub fn find<'a>(corner: Place<'a>, hints: &Hints) -> Option<Found<'a>> {
    let field = corner.get(0, 0)?;
    let stated = policy::after_caption(&field.text);
    let policy = policy::named(stated.as_ref().unwrap_or(&field.text))?;
    if corner.filled(0, -1).is_some() {
        return None;
    }
    [Lanes::Right, Lanes::Above, Lanes::Below]
        .into_iter()
        .find_map(|lanes| View { corner, lanes }.table(policy, hints))
}

impl<'a> View<'a> {
    fn get(self, lane: isize, step: isize) -> Option<&'a Field> {
        match self.lanes {
            Lanes::Right => self.corner.get(step, lane),
            Lanes::Above => self.corner.get(-lane, step),
            Lanes::Below => self.corner.get(lane, step),
        }
    }

    fn filled(self, lane: isize, step: isize) -> Option<&'a Field> {
        self.get(lane, step).filter(|field| !field.is_empty())
    }

    fn has_double_line(self, field: &Field) -> bool {
        if self.lanes == Lanes::Right { field.double_lines.left } else { field.double_lines.above }
    }

    fn table(self, policy: &str, hints: &Hints) -> Option<Found<'a>> {
        let corner = self.get(0, 0)?;
        let is_number =
            |step: &isize| self.filled(0, *step).is_some_and(|field| field.origin != corner.origin);
        let first_rule = (1..=MOST_HEADING_STEPS).find(is_number)?;
        let lanes = self.lanes(first_rule);
        let last_lane = *lanes.iter().max()?;
        let steps = self.rule_steps(first_rule, last_lane);
        let line = |lane, steps: &[isize]| -> Vec<&'a Field> {
            steps.iter().filter_map(|&step| self.get(lane, step)).collect()
        };
        let heading_steps: Vec<isize> = (0..first_rule).collect();
        let headings: Vec<Vec<&Field>> =
            lanes.iter().map(|&lane| line(lane, &heading_steps)).collect();
        let entries: Vec<Vec<&Field>> = lanes.iter().map(|&lane| line(lane, &steps)).collect();
        let numbers = line(0, &steps);
        let doubles: Vec<usize> = (1..lanes.len())
            .filter(|&at| {
                self.has_double_line(headings[at][0]) || self.has_double_line(entries[at][0])
            })
            .collect();

        // A plain table may have a stub `A` or `Priority` over 1, 2, 3.
        let is_word = |field: &&Field| {
            field.is_empty() || Look::of(&field.text) == Look::Word || is_letter(&field.text)
        };
        let is_alphabet = headings.iter().all(|own| is_letter(&own[0].text)) && corner.text != "U";
        let is_sure = !doubles.is_empty() || corner.text == "U" || corner.text.len() == 2;
        let is_likely =
            count_up(&numbers) && !is_alphabet && corner.text.to_lowercase() != "priority";
        // A plain table may have the value `A` too, in its first stub.
        let is_value = self.lanes != Lanes::Right
            && doubles.is_empty()
            && (lanes.len() < 2 || self.filled(-1, 0).is_some() && self.filled(-1, 1).is_some());
        if is_value
            || !headings.iter().all(|own| is_word(&own[0]))
            || !(is_likely
                || is_sure && numbers.iter().all(|number| Look::of(&number.text) != Look::Range))
            || self.lanes != Lanes::Right && !count_up(&numbers) && doubles.is_empty()
        {
            return None;
        }

        let captions = self.captions(&lanes);
        let mut parts = parts(&headings, &entries);
        for (part, caption) in parts.iter_mut().zip(&captions) {
            part.strip.starts =
                caption.and_then(|field| labels::heading(&field.text)).or(part.strip.starts);
        }
        let layout = divide(parts, &doubles, hints.conditions).map(|mut layout| {
            layout.policy = text(policy.to_owned(), corner);
            layout.numbers = numbers.iter().map(|number| number.text.clone()).collect();
            layout
        });
        let title = match self.lanes {
            Lanes::Right => self
                .corner
                .title(-1 - isize::from(captions.iter().any(Option::is_some)), last_lane + 1),
            Lanes::Above => self.corner.title(-last_lane - 1, steps.last()? + 1),
            Lanes::Below => self.corner.title(-1, steps.last()? + 1),
        };
        let fields = [
            line(0, &heading_steps),
            numbers,
            headings.concat(),
            entries.concat(),
            captions.into_iter().flatten().collect(),
        ];
        Some(Found { fields: fields.concat(), title, layout })
    }

    /// In the order in which they are read.
    fn lanes(self, first_rule: isize) -> Vec<isize> {
        let has_heading =
            |&lane: &isize| (0..first_rule).any(|step| self.filled(lane, step).is_some());
        let mut lanes: Vec<isize> = (1..isize::MAX).take_while(has_heading).collect();
        if self.lanes == Lanes::Above {
            // A title has no entries.
            lanes.pop_if(|&mut lane| {
                let origin = self.get(lane, 0).map(|field| field.origin);
                let steps = (first_rule..).take_while(|&step| self.filled(0, step).is_some());
                steps
                    .filter_map(|step| self.filled(lane, step))
                    .all(|field| Some(field.origin) == origin)
            });
            lanes.reverse();
        }
        lanes
    }

    /// An empty line ends the rules, unless their numbers go on after it.
    fn rule_steps(self, first_rule: isize, last_lane: isize) -> Vec<isize> {
        let has_entries = |step| (1..=last_lane).any(|lane| self.filled(lane, step).is_some());
        let mut steps = vec![first_rule];
        let mut last = first_rule;
        for step in (first_rule + 1..).take_while(|&step| self.get(0, step).is_some()) {
            let numbers: Vec<&Field> =
                [last, step].into_iter().filter_map(|own| self.get(0, own)).collect();
            let is_blank = !has_entries(step) && self.filled(0, step).is_none();
            if count_up(&numbers) || has_entries(step) && step == last + 1 {
                steps.push(step);
                last = step;
            } else if !is_blank {
                break;
            }
        }
        // A number alone is a line of a form that was not filled in.
        while steps.len() > 1 && steps.pop_if(|&mut step| !has_entries(step)).is_some() {}
        steps
    }

    /// `Inputs` or `Outputs` over each lane.
    fn captions(self, lanes: &[isize]) -> Vec<Option<&'a Field>> {
        let is_caption = |field: &&Field| labels::heading(&field.text).is_some();
        lanes.iter().map(|&lane| self.filled(lane, -1).filter(is_caption)).collect()
    }
}

/// Such as `1`, `2`, `4`, or `Dose-1`, `Dose-2`.
fn count_up(numbers: &[&Field]) -> bool {
    let split = |field: &Field| {
        let text = field.text.trim_end_matches(".0").trim_end_matches('.');
        let word = text.trim_end_matches(|digit: char| digit.is_ascii_digit());
        let is_name = word.is_empty() || word.starts_with(char::is_alphabetic);
        Some((word.to_owned(), text[word.len()..].parse::<u32>().ok().filter(|_| is_name)?))
    };
    let split: Option<Vec<_>> = numbers.iter().map(|field| split(field)).collect();
    split.is_some_and(|all| {
        all.windows(2).all(|pair| pair[0].0 == pair[1].0 && pair[0].1 < pair[1].1)
    })
}

fn parts(headings: &[Vec<&Field>], entries: &[Vec<&Field>]) -> Vec<Part> {
    // One label may stand over the names of several outputs.
    let goes_on = |at: usize| {
        at > 0
            && headings
                .get(at)
                .is_some_and(|own| own[0].is_empty() || own[0].origin == headings[at - 1][0].origin)
    };
    let part = |at: usize| {
        let is_grouped = (goes_on(at) || goes_on(at + 1)) && headings[at].len() > 1;
        let mut own: Vec<&Field> = headings[at][usize::from(is_grouped)..].to_vec();
        own.dedup_by_key(|field| field.origin);
        let starts_last_group = is_grouped
            && !goes_on(at)
            && (at + 1..headings.len())
                .all(|later| goes_on(later) || labels::is_remarks(&headings[later][0].text));
        let mut part = Part::from(Strip {
            stub: own[0].clone(),
            label: None,
            fields: entries[at].iter().map(|&field| field.clone()).collect(),
            follows_blank: false,
            starts: starts_last_group.then_some(Half::Actions),
        });
        for &field in own[1..].iter().filter(|field| Look::of(&field.text) != Look::Dash) {
            if vocabulary::has("string|number|boolean|date|integer|long|double", &field.text) {
                part.type_name = Some(field.text.to_lowercase());
            } else {
                part.lists.push(field.clone());
            }
        }
        part
    };
    (0..headings.len()).map(part).collect()
}

/// Into inputs, outputs and annotations. `doubles` are the parts that follow a double line.
fn divide(mut parts: Vec<Part>, doubles: &[usize], given: Option<usize>) -> Result<Layout, String> {
    let by_caption = parts.iter().position(|part| part.strip.starts == Some(Half::Actions));
    // More lines than the standard has are an ornament.
    let doubles = if doubles.len() > 2 { &[] } else { doubles };
    let known = given.or(doubles.first().copied()).or(by_caption);
    let is_remarks = |part: &Part| labels::is_remarks(&part.strip.stub.text);
    let by_name = || {
        let end = parts.iter().rposition(|part| !is_remarks(part)).map_or(0, |last| last + 1);
        end.max(known.unwrap_or(usize::from(parts.len() > 1)).saturating_add(1)).min(parts.len())
    };
    let end = doubles.get(1).copied().unwrap_or_else(by_name);
    let annotations = parts.split_off(end).into_iter().map(|part| part.strip).collect();
    let count = match known {
        Some(count) if count < parts.len() => count,
        Some(count) => return Err(format!("the table has no output after {count} inputs")),
        None if parts.len() == 1 => 0,
        None => {
            let strips: Vec<Strip> = parts.iter().map(|part| part.strip.clone()).collect();
            halves::count_by_looks(&strips)?
        }
    };
    let outputs = parts.split_off(count);
    Ok(Layout { inputs: parts, outputs, annotations, ..Layout::default() })
}
