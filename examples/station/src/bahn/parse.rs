//! Reads the declarations of a module. After a fault, it goes on at the next line.

mod outside;
mod train;

use std::collections::{HashMap, HashSet};

use super::words::Word;
use crate::fault::Faults;
use crate::{Inventory, Position};

#[derive(Default)]
pub(super) struct Module<'a> {
    pub name: &'a str,
    pub segments: Vec<(Word<'a>, f64)>,
    pub signals: Vec<Signal<'a>>,
    /// Each has its segment, and crossings have no position.
    pub junctions: Vec<(Word<'a>, Word<'a>, Option<Position>)>,
    pub blocks: Vec<Block<'a>>,
    pub links: Vec<Link<'a>>,
    /// The blocks that reversers name.
    pub reversed: Vec<Word<'a>>,
    pub inventory: Inventory,
    /// Names whose declaration has a fault, so that their uses need no message.
    pub broken: HashSet<&'a str>,
}

pub(super) struct Signal<'a> {
    pub kind: Word<'a>,
    pub name: Word<'a>,
    pub members: Vec<Word<'a>>,
}

pub(super) struct Block<'a> {
    pub name: Word<'a>,
    pub is_platform: bool,
    /// From the down end, each with whether it is a main segment.
    pub segments: Vec<(Word<'a>, bool)>,
    pub is_reversed: bool,
    pub limit: Option<f64>,
    pub trains: Vec<Word<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct Endpoint<'a> {
    pub element: Word<'a>,
    pub port: Option<Word<'a>>,
}

pub(super) struct Link<'a> {
    pub ends: [Endpoint<'a>; 2],
    pub is_directed: bool,
}

const LISTS: [&str; 11] = [
    "boards",
    "segments",
    "signals",
    "points",
    "peripherals",
    "reversers",
    "blocks",
    "platforms",
    "crossings",
    "layout",
    "trains",
];

/// The error is what was expected.
type Parsed<T> = Result<T, &'static str>;

struct Parser<'a, 'p> {
    words: &'p [Word<'a>],
    at: usize,
    module: Module<'a>,
    faults: &'p mut Faults,
    boards: Vec<Word<'a>>,
    segment_names: HashSet<&'a str>,
    /// The first to have each address, in each list of each board.
    addresses: HashMap<(&'static str, &'a str, u64), Word<'a>>,
    /// Names that are no part of the track, by their list.
    other_names: HashMap<(&'static str, &'a str), usize>,
}

pub(super) fn module<'a>(words: &[Word<'a>], faults: &mut Faults) -> Module<'a> {
    let mut parser = Parser {
        words,
        at: 0,
        module: Module::default(),
        faults,
        boards: Vec::new(),
        segment_names: HashSet::new(),
        addresses: HashMap::new(),
        other_names: HashMap::new(),
    };
    if let Err(expected) = parser.whole() {
        parser.fault(expected);
    }
    parser.module
}

impl<'a> Parser<'a, '_> {
    fn peek(&self) -> Option<Word<'a>> {
        self.words.get(self.at).copied()
    }

    fn take_if(&mut self, fits: impl FnOnce(Word<'a>) -> bool) -> Option<Word<'a>> {
        self.peek().filter(|&word| fits(word)).inspect(|_| self.at += 1)
    }

    fn eat(&mut self, keyword: &str) -> bool {
        self.take_if(|word| word.is(keyword)).is_some()
    }

    /// `quoted` is the keyword between backticks.
    fn expect(&mut self, quoted: &'static str) -> Parsed<()> {
        self.eat(quoted.trim_matches('`')).then_some(()).ok_or(quoted)
    }

    fn name(&mut self) -> Parsed<Word<'a>> {
        self.take_if(Word::is_name).ok_or("a name")
    }

    fn integer(&mut self) -> Parsed<u64> {
        let text = self.peek().map_or(String::new(), |word| word.text.to_lowercase());
        let number = text
            .strip_prefix("0x")
            .map_or_else(|| text.parse(), |digits| u64::from_str_radix(digits, 16));
        number.ok().inspect(|_| self.at += 1).ok_or("a number such as `0x1F`")
    }

    /// A number and one of `units`, with or without a space between them.
    fn measure(&mut self, units: &[(&str, f64)], expected: &'static str) -> Parsed<f64> {
        let text = self.peek().ok_or(expected)?.text;
        let (digits, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let next = self.words.get(self.at + 1).filter(|_| unit.is_empty());
        let unit = next.map_or(unit, |word| word.text);
        let factor =
            units.iter().find(|(name, _)| name.eq_ignore_ascii_case(unit)).ok_or(expected)?.1;
        let number = digits.parse::<f64>().ok().filter(|number| *number < 1e9).ok_or(expected)?;
        self.at += 1 + usize::from(next.is_some());
        Ok(number * factor)
    }

    fn length(&mut self) -> Parsed<f64> {
        self.measure(
            &[("mm", 0.001), ("cm", 0.01), ("dm", 0.1), ("m", 1.0), ("km", 1000.0)],
            "a length such as `12.5cm`",
        )
    }

    fn fault(&mut self, expected: &str) {
        let line = self.peek().or(self.words.last().copied()).map_or(1, |word| word.line);
        let found =
            self.peek().map_or("the end of the file".to_owned(), |word| format!("`{}`", word.text));
        self.faults.add(line, format!("expected {expected}, found {found}"));
    }

    fn whole(&mut self) -> Parsed<()> {
        self.before_module();
        self.expect("`module`")?;
        self.module.name = self.name()?.text;
        while !self.eat("end") {
            let Some(list) = LISTS.into_iter().find(|list| self.eat(list)) else {
                self.peek().ok_or("the module's `end`")?;
                self.fault("`end`, or a list such as `segments` or `layout`");
                let is_known =
                    |word: &Word| word.is("def") || LISTS.iter().any(|list| word.is(list));
                let Some(skipped) = self.words[self.at..]
                    .iter()
                    .position(is_known)
                    .filter(|&skipped| !self.words[self.at + skipped].is("def"))
                else {
                    return Ok(());
                };
                self.at += skipped;
                continue;
            };
            self.list(list)?;
        }
        for board in std::mem::take(&mut self.boards)
            .into_iter()
            .filter(|board| !self.other_names.contains_key(&("boards", board.text)))
        {
            self.faults.add(board.line, format!("there is no board `{}`", board.text));
        }
        self.after_module()
    }

    fn list(&mut self, list: &'static str) -> Parsed<()> {
        let has_board =
            matches!(list, "segments" | "signals" | "points" | "peripherals" | "reversers");
        let board = if has_board { Some(self.name()?) } else { None };
        self.boards.extend(board);
        while !self.eat("end") {
            let start = self.at;
            let first = self.peek().ok_or("the `end` of this list")?;
            let Err(expected) = self.item(list, board.map_or("", |board| board.text)) else {
                continue;
            };
            // A list's name at the start of a line shows that the one before has lost its `end`.
            if LISTS.iter().any(|list| first.is(list)) {
                self.at = start;
                self.fault("`end`");
                return Ok(());
            }
            // If the line ended too early, the word that was found belongs to the next item.
            let line = self.words[start.max(self.at - 1)].line;
            if self.peek().is_some_and(|word| word.line > line) {
                self.faults.add(line, format!("expected {expected} at the end of this line"));
            } else {
                self.fault(expected);
            }
            self.module.broken.extend(self.words[start..].iter().take(2).map(|word| word.text));
            while self.take_if(|word| word.line == line).is_some() {}
        }
        Ok(())
    }

    fn item(&mut self, list: &'static str, board: &'a str) -> Parsed<()> {
        match list {
            "boards" => {
                let name = self.addressed(list, board)?;
                if self.eat("features") {
                    while !self.eat("end") {
                        self.integer()
                            .and_then(|_| self.expect("`:`"))
                            .and_then(|()| self.integer())?;
                    }
                }
                self.declare(list, name);
            }
            "segments" => {
                let name = self.addressed(list, board)?;
                self.segment_names.insert(name.text);
                let length = self.expect("`length`").and_then(|()| self.length())?;
                self.module.segments.push((name, length));
            }
            "signals" => self.signal(board)?,
            "points" => {
                let name = self.addressed(list, board)?;
                let segment = self.expect("`segment`").and_then(|()| self.name())?;
                for keyword in ["`normal`", "`reverse`"] {
                    self.expect(keyword).and_then(|()| self.integer())?;
                }
                self.expect("`initial`")?;
                let initial = self
                    .take_if(|word| word.is("normal") || word.is("reverse"))
                    .ok_or("`normal` or `reverse`")?;
                self.module.junctions.push((
                    name,
                    segment,
                    Some(if initial.is("normal") { Position::Normal } else { Position::Reverse }),
                ));
            }
            "peripherals" => {
                let kind = self.name()?;
                let name = self.addressed(list, board)?;
                self.module.inventory.peripherals.push([name.text, kind.text].map(str::to_owned));
                if self.eat("port") {
                    self.integer()?;
                }
                self.declare(list, name);
            }
            "reversers" => {
                let name = self.addressed(list, board)?;
                let block = self.name()?;
                self.declare(list, name);
                self.module.reversed.push(block);
                self.module
                    .inventory
                    .reversers
                    .push([name.text, board, block.text].map(str::to_owned));
            }
            "crossings" => {
                let name = self.name()?;
                let segment = self.expect("`segment`").and_then(|()| self.name())?;
                self.module.junctions.push((name, segment, None));
            }
            "layout" => self.links()?,
            "trains" => self.train()?,
            _ => self.block(list == "platforms")?,
        }
        Ok(())
    }

    /// A name and its address.
    fn addressed(&mut self, list: &'static str, board: &'a str) -> Parsed<Word<'a>> {
        let name = self.name()?;
        let address = self.integer()?;
        match self.addresses.get(&(list, board, address)) {
            Some(first) => self.faults.add(
                name.line,
                format!(
                    "`{}` has the address {address:#04X}, as `{}` in line {} does",
                    name.text, first.text, first.line
                ),
            ),
            None => drop(self.addresses.insert((list, board, address), name)),
        }
        Ok(name)
    }

    fn declare(&mut self, list: &'static str, name: Word<'a>) {
        if let Some(line) = self.other_names.insert((list, name.text), name.line) {
            self.faults
                .add(name.line, format!("`{}` is declared in line {line} already", name.text));
        }
    }

    fn names_to_end(&mut self) -> Parsed<Vec<Word<'a>>> {
        let names = std::iter::from_fn(|| self.name().ok()).collect();
        self.expect("`end`").map(|()| names)
    }

    fn signal(&mut self, board: &'a str) -> Parsed<()> {
        let kind = self.name()?;
        let (name, members) = if kind.is("composite") {
            (self.name()?, self.expect("`signals`").and_then(|()| self.names_to_end())?)
        } else {
            (self.addressed("signals", board)?, Vec::new())
        };
        self.module.signals.push(Signal { kind, name, members });
        Ok(())
    }

    fn block(&mut self, is_platform: bool) -> Parsed<()> {
        let mut block = Block {
            name: self.name()?,
            is_platform,
            segments: Vec::new(),
            is_reversed: false,
            limit: None,
            trains: Vec::new(),
        };
        loop {
            if self.eat("overlap") {
                block.segments.push((self.name()?, false));
            } else if self.eat("main") {
                block.segments.push((self.name()?, true));
                while let Some(more) = self.peek().filter(|&word| self.is_further_segment(word)) {
                    block.segments.push((more, true));
                    self.at += 1;
                }
            } else if self.eat("reversed") {
                block.is_reversed = true;
            } else if self.eat("limit") {
                let speed = self.measure(
                    &[("km/h", 1.0), ("m/s", 3.6), ("km", 1.0)],
                    "a speed such as `80km/h`",
                )?;
                // With a space before it, the unit is three words.
                self.at += usize::from(self.eat("/"));
                block.limit = Some(speed);
            } else if block.segments.iter().all(|&(_, is_main)| !is_main) {
                return Err("`main` and a segment");
            } else if self.eat("trains") {
                block.trains = self.names_to_end()?;
            } else {
                self.module.blocks.push(block);
                return Ok(());
            }
        }
    }

    /// Whether `word` goes on a list of main segments, or starts something else.
    fn is_further_segment(&self, word: Word) -> bool {
        let is_keyword = ["overlap", "main", "reversed", "limit", "trains"]
            .iter()
            .any(|keyword| word.is(keyword));
        let starts_a_block = word.line > self.words[self.at - 1].line
            || self.words.get(self.at + 1).is_some_and(|next| next.is("main"));
        word.is_name() && !is_keyword && (self.segment_names.contains(word.text) || !starts_a_block)
    }

    fn endpoint(&mut self) -> Parsed<Endpoint<'a>> {
        Ok(Endpoint {
            element: self.name()?,
            port: if self.eat(".") { Some(self.name()?) } else { None },
        })
    }

    fn links(&mut self) -> Parsed<()> {
        let is_connector = |word: Word| word.is("--") || word.is("->");
        let mut last = self.endpoint()?;
        self.peek().filter(|&word| is_connector(word)).ok_or("`--` or `->`")?;
        while let Some(connector) = self.take_if(is_connector) {
            let next = self.endpoint()?;
            self.module.links.push(Link { ends: [last, next], is_directed: connector.is("->") });
            last = next;
        }
        Ok(())
    }
}
