//! Loads the station that a command names, and tells its notes.

use std::path::Path;

use interlocking::Protection;
use signalbox::Site;
use signalbox::interlocked::{Functions, Interlocker};
use signalbox::notes::Notes;
use station::Station;

use crate::arguments::Place;
use crate::terminal::{read_lines, tell};

impl Place {
    pub fn station(&self) -> Result<Station, String> {
        let (station, notes) = Site::read_station(self.station.as_deref())?;
        self.tell_notes(&station, &notes);
        Ok(station)
    }

    fn tell_notes(&self, station: &Station, notes: &Notes) {
        for note in notes.lines(station, self.all_notes) {
            tell(&format!("note: {note}"));
        }
    }

    /// Unless a station is named, it is that of the functions' file, if that has one.
    pub fn interlocker(&self, path: &Path, protection: Protection) -> Result<Interlocker, String> {
        if protection.is_full() {
            let cause = "with `--interlocker` the functions decide what is protected";
            return Err(format!("{cause}, so `protection full` does not go with it"));
        }
        let functions = Functions::read(&read_lines(path)?, &path.to_string_lossy())?;
        let own = functions.have_station().then_some(path);
        let (station, notes) = Site::read_station(self.station.as_deref().or(own))?;
        self.tell_notes(&station, &notes.without_functions());
        Interlocker::new(station, functions)
    }

    pub fn site(&self, protection: Protection) -> Result<Site, String> {
        let site = Site::protected(self.station()?, protection)?;
        let shown = if self.all_notes { usize::MAX } else { 5 };
        site.left_out.iter().take(shown).for_each(|note| tell(&format!("note: {note}")));
        if site.left_out.len() > shown {
            let more = site.left_out.len() - shown;
            tell(&format!("note: {more} more routes cannot be set; `--all-notes` lists them"));
        }
        Ok(site)
    }

    /// As it stands in a command line, with a blank after it.
    pub fn as_argument(&self) -> String {
        self.station.as_ref().map(|path| format!("{} ", path.display())).unwrap_or_default()
    }

    pub fn protect_from(&self, output: &Path) -> Result<(), String> {
        self.station.as_ref().map_or(Ok(()), |input| dectab_io::refuse_to_overwrite(input, output))
    }
}
