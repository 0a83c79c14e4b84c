//! `--interlocker`: `BahnDSL` functions control the simulated field, in place of the core.

mod config;
mod controls;
mod driving;
mod lamps;
mod script;
mod session;

use std::fmt::Write as _;
use std::io::{self, BufRead, Write};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use interlocker::{Fault, Program};
use station::Station;

use crate::Site;
use crate::console::Console;
use crate::journal::Journal;
use crate::script::Line;
use config::Config;
pub(crate) use script::Command;
pub(crate) use session::{Breach, Harm, Session, Tally};

/// The checked functions of a file.
pub struct Functions {
    program: Program,
    file: String,
}

/// Functions, with the station that they control. None of it changes while they run.
pub struct Interlocker {
    /// The station. It has no routes for the core.
    pub site: Site,
    functions: Functions,
    pub(crate) config: Config,
}

impl Functions {
    /// Checks the `text` of that `file`. The error draws its faults.
    pub fn read(text: &str, file: &str) -> Result<Self, String> {
        let program = Program::read(text).map_err(|faults| drawn(&faults, text, file))?;
        Ok(Self { program, file: file.to_owned() })
    }

    /// Whether their file describes a station too.
    #[must_use]
    pub fn have_station(&self) -> bool {
        self.program.has_module
    }
}

/// The first faults are shown in their lines, unless those are too long to draw quickly.
fn drawn(faults: &[Fault], text: &str, file: &str) -> String {
    const DRAWN: usize = 50;
    const LONGEST_LINE: usize = 2_000;
    let mut all = crate::faults::heading(file, faults.len()) + "\n";
    for (index, Fault { line, place, message }) in faults.iter().enumerate() {
        let bounds = (index < DRAWN).then(|| {
            let start = text[..place.start].rfind('\n').map_or(0, |before| before + 1);
            start..start + text[start..].lines().next().map_or(0, str::len)
        });
        let Some(bounds) = bounds.filter(|bounds| bounds.len() <= LONGEST_LINE) else {
            let _ = write!(all, "\n{file}:{line}: {message}");
            continue;
        };
        let [from, to] = [place.start, place.end].map(|at| at.min(bounds.end) - bounds.start);
        let snippet = Snippet::source(&text[bounds]).path(file).line_start(*line);
        let marked = snippet.annotation(AnnotationKind::Primary.span(from..to));
        let group = Level::ERROR.primary_title(message).element(marked);
        let _ = writeln!(all, "\n{}", Renderer::plain().render(&[group]));
    }
    all.trim_end().to_owned()
}

impl Interlocker {
    /// Derives the extended routes of `station`.
    pub fn new(station: Station, functions: Functions) -> Result<Self, String> {
        Ok(Self { config: Config::new(&station)?, site: Site::without_routes(station), functions })
    }

    /// Runs all lines, and tells whether each was good and nothing went wrong.
    pub fn run(
        &self,
        console: Console,
        input: impl BufRead,
        output: impl Write,
    ) -> io::Result<bool> {
        let mut session = Session::new(self);
        let mut journal = Journal::new(&self.site, false);
        let are_good = console.feed(input, output, Command::parse, |line| {
            match line {
                Line::Help => journal.lines.push(script::HELP.to_owned()),
                Line::Status => session.status(&mut journal),
                _ => line.cycles().for_each(|commands| session.cycle(commands, &mut journal)),
            }
            std::mem::take(&mut journal.lines)
        })?;
        Ok(are_good && session.breach.is_none())
    }
}
