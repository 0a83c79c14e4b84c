//! `signalbox run`: lines in, the journal out.

use std::fs::File;
use std::io::{self, BufRead, Read, Write};

use crate::journal::Journal;
use crate::script::{HELP, LONGEST_LINE, Line, protection_line};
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
    pub fn run(mut self, mut input: impl BufRead, mut output: impl Write) -> io::Result<bool> {
        let mut world = World::new(self.site);
        let mut journal = Journal::new(self.site, self.tells_why);
        let mut is_fine = true;
        self.write_down(&format!(
            "# A recording of signalbox at {}",
            self.site.station.name.replace(char::is_control, " ")
        ))?;
        let protection = self.site.plan.protection;
        protection_line(protection).map_or(Ok(()), |line| self.write_down(&line))?;
        for number in 1.. {
            let Some(text) = next_line(&mut input)? else { break };
            let line = match Line::parse(&text, self.site) {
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
            match line {
                Line::Help => journal.lines.push(HELP.to_owned()),
                Line::Status => journal.status(&world),
                _ => world.run(self.site, &line, &mut journal),
            }
            journal.lines.drain(..).try_for_each(|line| writeln!(output, "{line}"))?;
            output.flush()?;
        }
        Ok(is_fine && world.violation.is_none())
    }

    /// One unbuffered write, so that a kill leaves whole lines.
    fn write_down(&mut self, line: &str) -> io::Result<()> {
        self.record.as_mut().map_or(Ok(()), |file| file.write_all(format!("{line}\n").as_bytes()))
    }
}
