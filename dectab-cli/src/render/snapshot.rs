//! What the watched files hold at one moment.
//!
//! Comparing snapshots needs no notices from the system. So it works alike for a save by rename, a
//! folder that is deleted and made again, and a network drive.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::input;

/// Two saves this close together may get the same time, as they do on FAT.
const COARSEST_CLOCK: Duration = Duration::from_secs(3);

/// Files that cannot be read are left out.
#[derive(Default)]
pub struct Snapshot(BTreeMap<PathBuf, Seen>);

#[derive(Clone, Copy)]
struct Seen {
    hash: u64,
    /// The length and time, once they are old enough that any save would change them.
    stamp: Option<(u64, SystemTime)>,
}

impl Snapshot {
    /// Reads only the files that may have changed since this one.
    pub fn next(&self, paths: &[PathBuf]) -> Self {
        let files = input::files(paths).unwrap_or_default().into_iter();
        Self(files.filter_map(|path| self.look_at(&path).map(|seen| (path, seen))).collect())
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.hashes().eq(other.hashes())
    }

    fn hashes(&self) -> impl Iterator<Item = (&PathBuf, u64)> {
        self.0.iter().map(|(path, seen)| (path, seen.hash))
    }

    fn look_at(&self, path: &Path) -> Option<Seen> {
        let metadata = path.metadata().ok()?;
        let is_old = |time: &SystemTime| time.elapsed().is_ok_and(|age| age > COARSEST_CLOCK);
        let stamp = metadata.modified().ok().filter(is_old).map(|time| (metadata.len(), time));
        match self.0.get(path) {
            Some(seen) if stamp.is_some() && seen.stamp == stamp => Some(*seen),
            _ => Some(Seen { hash: hash(&dectab_io::read(path).ok()?), stamp }),
        }
    }
}

pub fn hash(contents: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    contents.hash(&mut hasher);
    hasher.finish()
}
