//! Noticing any change to the files that were looked for, even one that is undone again.
//!
//! A file that comes and goes leaves its trace in the times of its folder. So this watches each
//! file that is there, and for each that is not, the nearest folder above it.

use std::time::SystemTime;

use cmk_interp::Host;
use cmk_interp::host::{FileKind, Metadata};
use cmk_values::{Map, Set, Value, path};

use crate::store::{is_recent, is_unsettled};

#[derive(Default)]
pub struct Watch {
    /// What each path led to. A link may lead to nothing.
    watched: Map<Value, Option<Metadata>>,
    absent_folders: Set<Value>,
    /// Whether one had only just changed, so that its next change may get the very same time.
    has_recent_change: bool,
}

impl Watch {
    /// What a path leads to now. It is watched from here on.
    pub fn look_at(&mut self, host: &dyn Host, file: &[u8]) -> Option<Metadata> {
        if !self.watch_folder(host, path::parent(file)) {
            return None;
        }
        let found = host.link_metadata(file).ok()?;
        let found =
            if found.kind == FileKind::Symlink { host.metadata(file).ok() } else { Some(found) };
        self.add(host, file, found);
        found
    }

    fn add(&mut self, host: &dyn Host, path: &[u8], found: Option<Metadata>) {
        self.has_recent_change |= found.is_some_and(|it| is_recent(&it, host.now()));
        self.watched.entry(path.into()).or_insert(found);
    }

    pub fn may_miss_change(&self) -> bool {
        self.has_recent_change
    }

    /// Tells whether the folder is there.
    fn watch_folder(&mut self, host: &dyn Host, folder: &[u8]) -> bool {
        if self.watched.contains_key(folder) {
            return true;
        }
        if self.absent_folders.contains(folder) {
            return false;
        }
        let mut nearest = folder;
        while nearest.len() > 1 && host.link_metadata(nearest).is_err() {
            self.absent_folders.insert(nearest.into());
            nearest = path::parent(nearest);
        }
        self.add(host, nearest, host.metadata(nearest).ok());
        nearest == folder
    }

    /// Has absent folders looked for again.
    pub fn forget_absences(&mut self) {
        self.absent_folders.clear();
    }

    pub fn has_changed(&self, host: &dyn Host) -> bool {
        self.watched.iter().any(|(path, then)| host.metadata(path).ok() != *then)
    }

    /// Whether a file could still change, and keep its times.
    pub fn has_unsettled_file(&self, now: SystemTime) -> bool {
        self.watched.values().flatten().any(|file| is_unsettled(file, now))
    }
}
