//! `signalbox run`: lines in, the journal out.

use std::fs::File;
use std::io::{self, BufRead, Read, Write};

use crate::journal::Journal;
use crate::script::{Command, HELP, LONGEST_LINE, Line, ReadCommand, protection_line};
use crate::world::World;
use crate::{Site, spelling};

/// How a run is set up.
pub struct Console<'a> {
    /// The station.
    pub site: &'a Site,
    /// What messages call the source of the lines.
    pub source: String,
    /// Whether each change names its table and column.
    pub tells_why: bool,
    /// Gets each good line before it runs.
    pub record: Option<File>,
}

/// Of a line that is too long, it keeps only enough to tell so.
pub(crate) fn next_line(input: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut bytes = Vec::new();
    if input.by_ref().take(LONGEST_LINE as u64 + 2).read_until(b'\n', &mut bytes)? == 0 {
        return Ok(None);
    }
    if bytes.len() > LONGEST_LINE && !bytes.ends_with(b"\n") {
        input.skip_until(b'\n')?;
    }
    Ok(Some(String::from_utf8_lossy(&bytes).trim_end_matches(['\r', '\n']).to_owned()))
}

impl Console<'_> {
    /// Runs all lines, and tells whether each was good and no rule of safety was broken.
    pub fn run(self, input: impl BufRead, output: impl Write) -> io::Result<bool> {
        let site = self.site;
        let mut world = World::new(site);
        let mut journal = Journal::new(site, self.tells_why);
        let are_good = self.feed(input, output, Command::parse, |line| {
            match line {
                Line::Help => journal.lines.push(HELP.to_owned()),
                Line::Status => journal.status(&world),
                _ => world.run(site, line, &mut journal),
            }
            std::mem::take(&mut journal.lines)
        })?;
        Ok(are_good && world.violation.is_none())
    }

    /// Records each good line, and prints what `run` makes of it. It tells whether all were good.
    pub(crate) fn feed<C>(
        mut self,
        mut input: impl BufRead,
        mut output: impl Write,
        command: ReadCommand<C>,
        mut run: impl FnMut(&Line<C>) -> Vec<String>,
    ) -> io::Result<bool> {
        let mut is_fine = true;
        self.write_down(&format!(
            "# A recording of signalbox at {}",
            self.site.station.name.replace(char::is_control, " ")
        ))?;
        let protection = self.site.plan.protection;
        protection_line(protection).map_or(Ok(()), |line| self.write_down(&line))?;
        for number in 1.. {
            let Some(text) = next_line(&mut input)? else { break };
            let line = match Line::parse_with(&text, self.site, command) {
                Ok(None) => continue,
                Ok(Some(Line::Quit)) => break,
                Ok(Some(Line::Protection(wanted))) if wanted == protection => continue,
                Ok(Some(Line::Protection(_))) => {
                    return Err(io::Error::other(format!(
                        "{}:{number}: this run has another protection; set it with `--protection` and `--overlap`",
                        self.source
                    )));
                }
                Ok(Some(line)) => line,
                Err(error) => {
                    let _ = writeln!(io::stderr(), "error: {}:{number}: {error}", self.source);
                    is_fine = false;
                    continue;
                }
            };
            let spelled = spelling::with_ids(&text, self.site).map_err(io::Error::other)?;
            self.write_down(&spelled.replace('\r', " "))?;
            run(&line).iter().try_for_each(|line| writeln!(output, "{line}"))?;
            output.flush()?;
        }
        Ok(is_fine)
    }

    /// One unbuffered write, so that a kill leaves whole lines.
    fn write_down(&mut self, line: &str) -> io::Result<()> {
        self.record.as_mut().map_or(Ok(()), |file| file.write_all(format!("{line}\n").as_bytes()))
    }
}
