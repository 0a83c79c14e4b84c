//! `dectab render --watch`
//!
//! A page from `file://` may not fetch anything, but it may load a script. So beside `a.html` stands
//! `a.html.watch.js`, which tells the page of the newest version and of what keeps it out of date.

use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, Instant};

use dectab_io::escape;
use serde_json::json;

use super::snapshot::{Snapshot, hash};
use super::{Medium, html, read};
use crate::input::Input;
use crate::{Choice, Fallible, diagnostics, output};

const PAUSE: Duration = Duration::from_millis(200);
/// An editor may empty or remove a file just before it writes it.
const SAVING: Duration = Duration::from_millis(50);

/// Returns only if it cannot start.
pub fn watch(paths: &[PathBuf], output: &Path, choice: &Choice) -> Fallible {
    let mut target = Target { path: output, medium: Medium::of(output)?, page_version: None };
    let mut seen = Snapshot::default().next(paths);
    target.update(&Ok(read(paths, output)?), choice)?;
    output::tell("watching for changes; Ctrl-C stops");
    let mut pause = PAUSE;
    loop {
        sleep(pause);
        let start = Instant::now();
        let mut now = seen.next(paths);
        // However large the folder, looking takes at most a tenth of the time.
        pause = PAUSE.max(start.elapsed() * 9);
        if !now.is_same(&seen) {
            sleep(SAVING);
            now = now.next(paths);
            if let Err(error) = target.update(&read(paths, output), choice) {
                diagnostics::fail(&error);
            }
        }
        seen = now;
    }
}

struct Target<'a> {
    path: &'a Path,
    medium: Medium,
    /// Of the page that was last written.
    page_version: Option<String>,
}

impl Target<'_> {
    /// Fails only if it cannot write. What is wrong with the sources is shown, and waited out.
    fn update(&mut self, sources: &Fallible<Vec<Input>>, choice: &Choice) -> Fallible<()> {
        let sources = sources.as_deref();
        let rendered =
            sources.map_err(String::clone).and_then(|sources| self.medium.render(sources, choice));
        match rendered {
            Ok((text, _)) => {
                self.write(&text)?;
                self.tell_page(None)?;
                output::tell(&format!("wrote `{}`", self.path.display()));
            }
            Err(error) => {
                if self.medium == Medium::Page && self.page_version.is_none() {
                    // The reader needs a page to open, which fills once the table is mended.
                    self.write(&html::page(&[])?)?;
                }
                let mistake = first_mistake(sources.unwrap_or_default(), choice);
                self.tell_page(Some(mistake.as_ref().unwrap_or(&error)))?;
                diagnostics::fail(&error);
            }
        }
        Ok(())
    }

    fn write(&mut self, text: &str) -> Fallible<()> {
        if self.medium != Medium::Page {
            return dectab_io::write(self.path, text.as_bytes());
        }
        let version = format!("{:x}", hash(&text));
        let script = format!(
            "<script data-version=\"{version}\" data-news=\"{}\">\n{}</script>\n</body>",
            escape(&self.news_path().file_name().unwrap_or_default().to_string_lossy()),
            include_str!("watch.js")
        );
        dectab_io::write(self.path, text.replacen("</body>", &script, 1).as_bytes())?;
        self.page_version = Some(version);
        Ok(())
    }

    fn tell_page(&self, problem: Option<&str>) -> Fallible<()> {
        let Some(version) = &self.page_version else { return Ok(()) };
        let news = json!({ "version": version, "problem": problem });
        dectab_io::write(&self.news_path(), format!("dectabNews({news});\n").as_bytes())
    }

    fn news_path(&self) -> PathBuf {
        let mut path = self.path.as_os_str().to_owned();
        path.push(".watch.js");
        path.into()
    }
}

/// The message, with its line, of the first chosen table that is not understood.
fn first_mistake(sources: &[Input], choice: &Choice) -> Option<String> {
    sources.iter().find_map(|source| {
        let mut listings = source.document.listings.iter();
        let listing = listings
            .find(|listing| listing.table.is_none() && source.is_chosen(listing, choice))?;
        Some(listing.findings.first()?.message().render(Some(&source.document.file)))
    })
}
