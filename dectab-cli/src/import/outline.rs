//! Finds out which way round a sheet is, and where its conditions end.

use dectab_core::review::{StubKind, stub_kind};

use super::Side;
use super::cells::{Kind, kind};
use super::grid::Cell;
use crate::Outcome;

/// A stub with its cells, whether the sheet has it as a row or as a column.
#[derive(Clone)]
pub struct Line {
    pub stub: Cell,
    pub cells: Vec<Cell>,
    follows_gap: bool,
    /// The part that a heading starts here.
    starts: Option<Section>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Section {
    Conditions,
    Actions,
}

pub struct Outline {
    pub names: Option<Vec<Cell>>,
    pub lines: Vec<Line>,
    /// From a column of remarks.
    pub remarks: Vec<String>,
}

pub fn is_divider(text: &str) -> bool {
    text.starts_with("==") && text.chars().all(|sign| "=|+".contains(sign))
}

fn is_one_of(text: &str, words: &[&str]) -> bool {
    words.contains(&text.trim_end_matches([':', '.']).to_lowercase().as_str())
}

/// The part that a heading such as "Actions" starts.
pub fn section(text: &str) -> Option<Section> {
    if is_one_of(text, &["conditions", "if", "when", "inputs", "causes", "bedingungen", "wenn"]) {
        return Some(Section::Conditions);
    }
    (is_divider(text)
        || is_one_of(
            text,
            &["actions", "then", "outputs", "results", "effects", "aktionen", "dann"],
        ))
    .then_some(Section::Actions)
}

fn is_remarks(heading: &Cell) -> bool {
    is_one_of(
        &heading.text,
        &["comment", "comments", "note", "notes", "remark", "remarks", "description", "annotation"],
    )
}

/// Such as `R1`, `Rule 2` or `3`.
fn is_numbering(text: &str) -> bool {
    let word = text.trim_end_matches(|digit: char| digit.is_ascii_digit());
    word.len() < text.len()
        && (word.len() <= 2 && word.chars().all(char::is_alphabetic)
            || is_one_of(word.trim(), &["rule", "regel", "case"]))
}

impl Outline {
    /// Reads `rows` in the way that makes the most sense, or in the way that is `given`.
    pub fn find(rows: &[Vec<Cell>], given: Option<Side>) -> Outcome<Self> {
        if let Some(side) = given {
            return Ok(Self::with_stubs_on(side, rows));
        }
        let sides =
            [Side::Left, Side::Right, Side::Top].map(|side| Self::with_stubs_on(side, rows));
        let mut scored: Vec<(isize, Self)> =
            sides.into_iter().filter_map(|outline| Some((outline.score()?, outline))).collect();
        scored.sort_by_key(|&(score, _)| score);
        match (scored.pop(), scored.pop()) {
            (Some((best, outline)), second)
                if second.as_ref().is_none_or(|&(score, _)| score < best) =>
            {
                Ok(outline)
            }
            _ => {
                let corner = rows
                    .iter()
                    .flatten()
                    .find(|cell| !cell.text.is_empty())
                    .ok_or("the sheet holds no table")?;
                Err(corner.error("it is unclear where the stubs of this table stand; settle it with `--stubs left`, `--stubs right` or `--stubs top`"))
            }
        }
    }

    fn with_stubs_on(side: Side, rows: &[Vec<Cell>]) -> Self {
        let width = rows.first().map_or(0, Vec::len);
        let mut strips: Vec<Vec<Cell>> = match side {
            Side::Top => (0..width)
                .map(|column| rows.iter().map(|row| row[column].clone()).collect())
                .collect(),
            Side::Left | Side::Right => rows.to_vec(),
        };
        let length = strips.first().map_or(0, Vec::len);
        let is_used: Vec<bool> =
            (0..length).map(|at| strips.iter().any(|strip| !strip[at].text.is_empty())).collect();
        for strip in &mut strips {
            let mut used = is_used.iter();
            strip.retain(|_| used.next() == Some(&true));
            let turn = usize::from(side == Side::Right && !strip.is_empty());
            strip.rotate_right(turn);
        }
        // Headings or numbers such as `C1` and `A1` may stand before the stubs.
        let is_margin = |strip: &Vec<Cell>| {
            matches!(&strip[..], [first, second, _, ..] if (first.text.is_empty() || section(&first.text).is_some() || is_numbering(&first.text) || first.text == "#")
                && (second.text.is_empty() || kind(&second.text) == Kind::Word))
        };
        let has_margin = strips.iter().all(is_margin) && side != Side::Right;

        let mut outline = Self { names: None, lines: Vec::new(), remarks: Vec::new() };
        let (mut follows_gap, mut starts) = (false, None);
        let has_rule_row = rows.iter().flatten().any(|cell| cell.text == "@rule");
        for mut strip in strips {
            if strip.iter().all(|cell| cell.text.is_empty()) {
                follows_gap = true;
                continue;
            }
            if has_margin {
                let margin = strip.remove(0).text;
                starts =
                    section(&margin).or((margin == "A1").then_some(Section::Actions)).or(starts);
            }
            let stub = strip.remove(0);
            let heading = section(&stub.text).or_else(|| {
                strip.iter().find(|cell| is_divider(&cell.text)).map(|_| Section::Actions)
            });
            let is_empty = strip.iter().all(|cell| cell.text.is_empty());
            if outline.lines.is_empty() && !is_empty && is_header(&stub, &strip) {
                outline.names = Some(strip);
            } else if heading.is_some() || is_empty && stub.text.is_empty() {
                starts = heading.or(starts);
            } else if side == Side::Top && is_remarks(&stub) {
                let remarks = (1..).zip(strip).filter(|(_, cell)| !cell.text.is_empty());
                outline.remarks.extend(
                    remarks.map(|(number, cell)| format!("column {number}: {}", cell.text)),
                );
            } else {
                outline.lines.push(Line {
                    stub,
                    cells: strip,
                    follows_gap: std::mem::take(&mut follows_gap),
                    starts: starts.take(),
                });
            }
        }
        if let Some(names) = outline.names.as_mut().filter(|_| side != Side::Top)
            && let Some(at) = names.iter().position(is_remarks).filter(|_| !has_rule_row)
        {
            names.remove(at);
            let remarks =
                outline.lines.iter_mut().map(|line| (line.cells.remove(at).text, &line.stub.text));
            outline.remarks.extend(
                remarks
                    .filter(|(text, _)| !text.is_empty())
                    .map(|(text, stub)| format!("{stub}: {text}")),
            );
        }
        if starts == Some(Section::Actions) {
            outline.lines.push(Line {
                stub: Cell::default(),
                cells: Vec::new(),
                follows_gap,
                starts,
            });
        }
        outline
    }

    /// How much sense the lines make, if they make any.
    fn score(&self) -> Option<isize> {
        let score = |line: &Line| {
            let has = |is: fn(Kind) -> bool| line.cells.iter().any(|cell| is(kind(&cell.text)));
            let sorts = [
                has(|kind| matches!(kind, Kind::Truth(_))),
                has(|kind| kind == Kind::Mark),
                has(|kind| matches!(kind, Kind::Number | Kind::Range)),
                has(|kind| kind == Kind::Word),
            ];
            let is_typed = matches!(
                stub_kind(&line.stub.text),
                Some(StubKind::Typed(_) | StubKind::Result(_))
            );
            let heading = isize::from(line.starts.is_some()) * 4;
            Some(
                heading
                    + match sorts {
                        _ if line.cells.is_empty() => 0,
                        _ if kind(&line.stub.text) != Kind::Word
                            && !(line.stub.text.len() == 1
                                && line.stub.text.starts_with(char::is_alphabetic)) =>
                        {
                            return None;
                        }
                        _ if is_typed => 3,
                        // `R2` names a rule, and no condition.
                        _ if is_numbering(&line.stub.text) && line.stub.text.starts_with('R') => -3,
                        _ if kind(&line.stub.text) != Kind::Word => -1,
                        [true, false, false, false] | [false, true, false, false] => 2,
                        [false, false, true, false] => 1,
                        [false, false, false, _] => 0,
                        _ => -3,
                    },
            )
        };
        let mut stubs: Vec<&str> = self.lines.iter().map(|line| line.stub.text.as_str()).collect();
        stubs.sort_unstable();
        let repeats = stubs.windows(2).filter(|pair| pair[0] == pair[1]).count().cast_signed();
        let total: Option<isize> = self.lines.iter().map(score).sum();
        Some(total? - repeats + isize::from(self.names.is_some()))
            .filter(|_| self.lines.iter().any(|line| !line.cells.is_empty()))
    }

    /// Takes the actions out of the lines.
    pub fn split_off_actions(&mut self, given: Option<usize>) -> Outcome<Vec<Line>> {
        let heading = self.lines.iter().position(|line| line.starts == Some(Section::Actions));
        self.lines.retain(|line| !line.cells.is_empty());
        let count = match given.or(heading) {
            Some(count) if (1..=self.lines.len()).contains(&count) => count,
            Some(count) => {
                return Err(format!(
                    "the sheet has {} stubs, so it cannot have {count} conditions",
                    self.lines.len()
                ));
            }
            None => self.count_conditions()?,
        };
        Ok(self.lines.split_off(count))
    }

    fn count_conditions(&self) -> Outcome<usize> {
        let lines = &self.lines;
        let has =
            |line: &Line, is: fn(Kind) -> bool| line.cells.iter().any(|cell| is(kind(&cell.text)));
        let is_action = |line: &Line| {
            line.stub.text.starts_with("->")
                || has(line, |kind| kind == Kind::Mark)
                    && !has(line, |kind| !matches!(kind, Kind::Mark | Kind::Dash))
        };
        let is_condition =
            |line: &Line| has(line, |kind| matches!(kind, Kind::Truth(_) | Kind::Range));
        // The conditions end somewhere from `least` to `most`.
        let most = lines.iter().position(is_action).unwrap_or(lines.len().saturating_sub(1));
        let sure = lines[..=most.min(lines.len().saturating_sub(1))]
            .iter()
            .rposition(|line| is_condition(line) && !is_action(line));
        let least = sure.filter(|&sure| sure < most).map_or(1, |sure| sure + 1);
        let gaps: Vec<usize> = (least..=most).filter(|&index| lines[index].follows_gap).collect();
        match gaps[..] {
            _ if least == most => Ok(most),
            [only] => Ok(only),
            _ => {
                let unsure = &lines.get(least.min(most)).ok_or("the sheet holds no table")?.stub;
                Err(unsure.error(&format!("it is unclear whether `{}` is a condition or an action; settle it with `--conditions N`, or put a row `Actions` before the first action", unsure.text)))
            }
        }
    }
}

/// Whether a first line names the rules.
fn is_header(stub: &Cell, cells: &[Cell]) -> bool {
    let corners = [
        "",
        "@rule",
        "rule",
        "rules",
        "#",
        "no",
        "nr",
        "id",
        "name",
        "case",
        "regel",
        "regeln",
        "condition",
    ];
    let names = || cells.iter().filter(|cell| !cell.text.is_empty());
    let has_corner =
        is_one_of(&stub.text, &corners) || section(&stub.text) == Some(Section::Conditions);
    let are_names =
        names().all(|cell| matches!(kind(&cell.text), Kind::Word | Kind::Number | Kind::Dash));
    let count_up = cells.len() > 1
        && (1..).zip(cells).all(|(number, cell)| {
            is_numbering(&cell.text)
                && cell
                    .text
                    .strip_suffix(&number.to_string())
                    .is_some_and(|word| word.starts_with(['R', 'r']))
        });
    stub.text == "@rule" || has_corner && are_names || count_up
}
