//! Sorts lines into the rows of a table, and finds the mistakes in its shape.

use std::collections::HashMap;

use proc_macro2::Delimiter;

use super::cell::{self, Cell};
use super::parts::{self, PartRows};
use super::{Directive, Draft, Options, Remnant, Row, Stub, split_label};
use crate::finding::{Finding, Limit, Mistake};
use crate::limits;
use crate::source::{Location, Token, Tokens};

/// Takes the lines of one table, one after another.
pub(crate) struct Parser {
    pub(super) description: Vec<String>,
    options: Options,
    lines: Vec<Line>,
    findings: Vec<Finding>,
}

enum Line {
    Row {
        cells: Vec<Cell>,
        bar: Location,
        stub: Vec<Token>,
    },
    Divider(Location),
    Directive(Vec<Token>),
    /// `@continue`
    Continue(Location),
    /// A row whose mistake is already reported.
    Broken,
}

/// One part of a table. A row with a mistake is `None`.
struct OpenPart {
    start: Location,
    width: usize,
    rows: Vec<Option<Row>>,
    /// The `=` line, and the number of rows above it.
    divider: Option<(Location, usize)>,
}

impl Parser {
    /// Starts a table to which `options` already apply.
    pub fn new(options: Options) -> Self {
        Self { description: Vec::new(), options, lines: Vec::new(), findings: Vec::new() }
    }

    /// A parser that has taken all lines of an inline table.
    pub fn inline(tokens: &[Token]) -> Self {
        let mut parser = Self::new(Options::default());
        tokens.split(|token| token.is(';')).for_each(|line| parser.line(line));
        parser
    }

    /// Takes the tokens up to a `;`, or in a file up to the end of a line.
    pub fn line(&mut self, mut tokens: &[Token]) {
        while let Some(first) = tokens.first() {
            let length = match attribute(tokens) {
                Some((content, length)) => {
                    self.attribute(&content, &tokens[..length]);
                    length
                }
                None if first.is('=') => {
                    let length = divider_length(tokens);
                    self.lines.push(Line::Divider(tokens[..length].location()));
                    length
                }
                None if first.is('@')
                    && tokens.get(1).is_some_and(|word| word.is_word("continue")) =>
                {
                    self.lines.push(Line::Continue(tokens[..2].location()));
                    2
                }
                None if first.is('@') => {
                    let next = tokens[1..].iter().position(|token| token.is('@'));
                    let directive = &tokens[..next.map_or(tokens.len(), |next| next + 1)];
                    if next.is_some() {
                        self.findings.push(Finding::new(
                            directive.location(),
                            Mistake::NoSemicolonAfterDirective,
                        ));
                    }
                    self.lines.push(Line::Directive(directive.to_vec()));
                    directive.len()
                }
                None => {
                    let line = row(tokens).unwrap_or_else(|finding| {
                        self.findings.push(finding);
                        Line::Broken
                    });
                    self.lines.push(line);
                    tokens.len()
                }
            };
            tokens = &tokens[length..];
        }
    }

    fn attribute(&mut self, content: &[Token], whole: &[Token]) {
        let mistake = match content {
            [name, _, text] if name.is_word("doc") => {
                let text = syn::parse2::<syn::LitStr>(text.tree.clone().into());
                if let (Ok(text), true) = (text, self.lines.is_empty()) {
                    self.description.push(text.value().trim().to_owned());
                }
                return;
            }
            [name, list] if name.is_word("dectab") && whole[1].is('!') => {
                match list.inside(Delimiter::Parenthesis) {
                    Some(list) if self.lines.is_empty() => {
                        return self.options.read(&list, &mut self.findings);
                    }
                    Some(_) => Mistake::LateOptions,
                    None => Mistake::UnknownAttribute,
                }
            }
            _ => Mistake::UnknownAttribute,
        };
        self.options.have_mistakes = true;
        self.findings.push(Finding::new(whole.location(), mistake));
    }

    /// Records that a row stood before the first, though it could not be read.
    pub(super) fn note_lost_first_row(&mut self) {
        self.lines.insert(0, Line::Broken);
    }

    /// The number of columns in the first part.
    pub(super) fn width(&self) -> usize {
        usual_width(&mut self.lines.iter())
    }

    /// Ends the table, which starts at `start`. There is a draft unless its outline is unclear.
    pub fn finish(
        mut self,
        start: Location,
        remnants: &mut Vec<Remnant>,
        findings: &mut Vec<Finding>,
    ) -> Option<Draft> {
        remnants.extend(
            self.options
                .trace
                .clone()
                .filter(|tracer| !tracer.is_closure())
                .map(Remnant::Expression),
        );
        let mut unread = std::mem::take(&mut self.lines);
        unread.reverse();
        let open = |start, unread: &[Line]| OpenPart {
            start,
            width: usual_width(&mut unread.iter().rev()),
            rows: Vec::new(),
            divider: None,
        };
        let mut bindings = Vec::new();
        let mut parts = Vec::new();
        let mut part = open(start, &unread);
        let mut directives: Vec<Option<Directive>> = Vec::new();
        let mut last_directive = None;
        while let Some(line) = unread.pop() {
            if let (Line::Row { .. } | Line::Divider(_) | Line::Continue(_), Some(location)) =
                (&line, last_directive.take())
            {
                self.findings.push(Finding::new(location, Mistake::RowAfterDirective));
            }
            match line {
                Line::Directive(tokens) => {
                    let directive = Directive::parse(&tokens)
                        .map_err(|finding| self.findings.push(finding))
                        .ok();
                    last_directive = directive.as_ref().map(|directive| directive.location);
                    remnants.extend(directive.as_ref().and_then(Remnant::of_directive));
                    directives.push(directive);
                }
                Line::Continue(start) => {
                    parts.push(std::mem::replace(&mut part, open(start, &unread)));
                }
                Line::Broken => part.rows.push(None),
                Line::Divider(location) if part.divider.is_none() => {
                    part.divider = Some((location, part.rows.len()));
                }
                Line::Divider(location) => {
                    self.findings.push(Finding::new(location, Mistake::SecondDivider));
                }
                Line::Row { cells, bar, mut stub } => {
                    if let Some(next) = next_row_inside(&stub, part.width) {
                        let swallowed = stub.split_off(next);
                        self.findings.push(Finding::new(stub.location(), Mistake::NoSemicolon));
                        self.line(&swallowed);
                        unread.extend(self.lines.drain(..).rev());
                    }
                    let extent = stub.location();
                    let (stub, label) = split_label(&stub);
                    let location = stub.location();
                    let stub = parse_stub(stub, bar);
                    let is_action = part.divider.is_some();
                    remnants.extend(Remnant::of_row(&cells, stub.as_ref().ok(), is_action));
                    if !is_action {
                        bindings.extend(cells.iter().flat_map(Cell::lower_case_names));
                    }
                    let stub = check_width(&cells, bar, part.width).and(stub);
                    let row =
                        stub.map(|stub| Row { cells: cells.into(), stub, label, location, extent });
                    part.rows.push(row.map_err(|finding| self.findings.push(finding)).ok());
                }
            }
        }
        parts.push(part);
        for remnant in remnants {
            remnant.declare(&bindings);
        }
        let draft = self.arrange(parts, directives);
        findings.append(&mut self.findings);
        draft.map_err(|finding| findings.push(finding)).ok()
    }

    fn arrange(
        &mut self,
        open: Vec<OpenPart>,
        directives: Vec<Option<Directive>>,
    ) -> Result<Draft, Finding> {
        let mut has_all_conditions = true;
        let mut has_all_actions = true;
        let mut whole = Vec::new();
        for OpenPart { start, width, mut rows, divider } in open {
            let Some((divider, rows_above)) =
                divider.filter(|_| !rows.is_empty() || whole.is_empty())
            else {
                return Err(missing_divider(&rows, start));
            };
            let actions = rows.split_off(rows_above);
            let has_names = matches!(rows.first(), Some(Some(Row { stub: Stub::Names, .. })));
            let conditions = rows.split_off(has_names.into());
            has_all_conditions &= conditions.iter().all(Option::is_some);
            has_all_actions &= actions.iter().all(Option::is_some);
            let bands =
                [rows, conditions, actions].map(|rows| rows.into_iter().flatten().collect());
            whole.push(PartRows { width, divider, bands });
        }
        let divider = whole[0].divider;
        let ([mut names, conditions, actions], parts) = parts::join(whole)?;
        if conditions.is_empty() && has_all_conditions {
            return Err(Finding::new(divider, Mistake::NoConditions));
        }
        if let Some(first_too_many) = conditions.get(limits::CONDITIONS) {
            return Err(Finding::new(first_too_many.location, Limit::Conditions(conditions.len())));
        }
        Ok(Draft {
            name: None,
            has_all_directives: directives.iter().all(Option::is_some),
            directives: directives.into_iter().flatten().collect(),
            description: std::mem::take(&mut self.description),
            options: std::mem::take(&mut self.options),
            width: parts.last().map_or(0, |last| last.columns.end),
            names: names.pop(),
            has_all_conditions,
            has_all_actions,
            conditions,
            divider,
            parts,
            actions,
        })
    }
}

/// The number of cells that most rows up to the next `@continue` have. The others are to blame.
fn usual_width(lines: &mut dyn Iterator<Item = &Line>) -> usize {
    let mut widths = Vec::new();
    let mut votes: HashMap<usize, usize> = HashMap::new();
    for line in lines {
        match line {
            Line::Row { cells, .. } => {
                widths.push(cells.len());
                *votes.entry(cells.len()).or_default() += 1;
            }
            Line::Continue(_) => break,
            Line::Divider(_) | Line::Directive(_) | Line::Broken => {}
        }
    }
    widths.into_iter().rev().max_by_key(|width| votes[width]).unwrap_or(0)
}

/// The content and length of the `#[...]` or `#![...]` that starts `tokens`.
fn attribute(tokens: &[Token]) -> Option<(Vec<Token>, usize)> {
    let length = match tokens {
        [hash, bang, ..] if hash.is('#') && bang.is('!') => 3,
        [hash, ..] if hash.is('#') => 2,
        _ => return None,
    };
    Some((tokens.get(length - 1)?.inside(Delimiter::Bracket)?, length))
}

/// The `=` line needs no `;`, so it ends where its signs do.
fn divider_length(tokens: &[Token]) -> usize {
    let signs =
        |from: usize| from + tokens[from..].iter().take_while(|token| token.is('=')).count();
    let left = signs(0);
    if tokens.get(left).is_some_and(|token| token.is('|') || token.is('+')) {
        signs(left + 1)
    } else {
        left
    }
}

fn row(tokens: &[Token]) -> Result<Line, Finding> {
    let Some(bar) = (0..tokens.len()).find(|&index| tokens.has_single(index, '|')) else {
        return Err(Finding::new(tokens.location(), Mistake::NoBar));
    };
    let cells = cell::split(&tokens[..bar])?;
    if let Some(first_too_many) = cells.get(limits::COLUMNS) {
        return Err(Finding::new(first_too_many.location, Limit::Columns(cells.len())));
    }
    Ok(Line::Row { cells, bar: tokens[bar].location, stub: tokens[bar + 1..].to_vec() })
}

fn parse_stub(stub: &[Token], bar: Location) -> Result<Stub, Finding> {
    if stub.is_empty() { Err(Finding::new(bar, Mistake::NoStub)) } else { Stub::parse(stub) }
}

fn check_width(cells: &[Cell], bar: Location, width: usize) -> Result<(), Finding> {
    let (Some(first), Some(last)) = (cells.first(), cells.last()) else {
        return Err(Finding::new(bar, Mistake::NoCells));
    };
    if cells.len() != width {
        let joined = (cells.len() > width).then(|| meant_as_one(cells)).flatten();
        let mistake = Mistake::Width { expected: width, found: cells.len(), joined };
        return Err(Finding::new(first.location.to(last.location), mistake));
    }
    Ok(())
}

/// Looks for two cells of a long row that were probably meant as one.
fn meant_as_one(cells: &[Cell]) -> Option<String> {
    cells.windows(2).find_map(|pair| {
        let left = pair[0].text();
        let right = pair[1].text();
        (left.starts_with(char::is_uppercase) && right.starts_with('(')).then(|| left + &right)
    })
}

/// Finds where the next line starts, in a stub that swallowed it for want of a `;`.
///
/// That the whole parses as Rust proves nothing: `a - - y | b` is an expression.
fn next_row_inside(stub: &[Token], width: usize) -> Option<usize> {
    let is_stub = |tokens: &[Token]| {
        let (stub, _) = split_label(tokens);
        !stub.is_empty() && Stub::parse(stub).is_ok()
    };
    (1..stub.len()).find_map(|index| {
        let starts_divider = ["===", "==|", "=|="].iter().any(|run| stub.has_operator(index, run));
        if stub[index].is('@') || starts_divider && is_stub(&stub[..index]) {
            return Some(index);
        }
        if !stub.has_single(index, '|') || width == 1 && is_stub(stub) {
            return None;
        }
        let mut start = index;
        for _ in 0..width {
            start = last_cell_start(&stub[..start])?;
        }
        is_stub(&stub[..start]).then_some(start)
    })
}

fn last_cell_start(tokens: &[Token]) -> Option<usize> {
    let mut start = tokens.len().checked_sub(1)?;
    while start >= 3 && tokens.has_operator(start - 2, "::") {
        start -= 3;
    }
    if start > 0 && tokens[start - 1].is('!') {
        start -= 1;
    }
    let (_, length) = cell::first(&tokens[start..])?;
    (start + length == tokens.len()).then_some(start)
}

fn missing_divider(rows: &[Option<Row>], start: Location) -> Finding {
    let is_action = |row: &&Row| match row.stub {
        Stub::Result(_) => true,
        Stub::Plain(_) => row.cells.iter().any(Cell::is_mark),
        Stub::Names | Stub::Typed(..) | Stub::Bits(..) => false,
    };
    let mut whole_rows = rows.iter().flatten();
    match whole_rows.clone().find(is_action).or(whole_rows.next_back()) {
        Some(row) => Finding::new(row.cells[0].location.to(row.location), Mistake::NoDivider),
        None if rows.is_empty() => Finding::new(start, Mistake::NoRows),
        None => Finding::new(start, Mistake::NoDivider),
    }
}
