//! Looking for a name in a list of folders, as often as trials need it.

use std::rc::Rc;
use std::time::SystemTime;

use cmk_interp::Host;
use cmk_interp::host::{FileKind, Metadata};
use cmk_values::{Map, Set, Value, cat, path};

use super::directives::Directives;
use super::watch::Watch;
use crate::build::folder::BuildFolder;
use crate::store::Key;

/// A larger file in the build folder is known by its times, as one outside is.
pub const LARGEST_OWN_FILE: u64 = 1 << 20;

/// What was read from files, by their paths, with how they were at the time.
type ReadFrom<T> = Map<Value, (Metadata, Option<Rc<T>>)>;

/// What is known of the files outside the build folder.
#[derive(Default)]
pub struct Disk {
    /// By folder and name. Absolute paths stand under the empty folder.
    seen: Map<Value, Map<Value, Option<Metadata>>>,
    /// The stamps of what a name leads to, by the folders of a search and the name.
    descriptions: Map<Vec<Value>, Map<Value, Vec<u8>>>,
    watch: Watch,
    /// How often the watch has found a change.
    generation: u64,
    pub(super) directives: ReadFrom<Directives>,
    pub(super) needs: ReadFrom<[Value]>,
}

impl Disk {
    fn forget(&mut self) {
        self.descriptions.clear();
        self.seen.values_mut().for_each(Map::clear);
        self.watch.forget_absences();
    }

    /// It stays the same for as long as no file that was looked for is known to have changed.
    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// Tells whether all is as it was when first looked at. If not, a new generation begins.
    pub fn is_unchanged(&mut self, machine: &dyn Host) -> bool {
        let has_changed = self.watch.has_changed(machine);
        if has_changed || self.watch.may_miss_change() {
            self.forget();
        }
        if has_changed {
            self.watch = Watch::default();
            self.generation += 1;
        }
        !has_changed
    }

    pub fn has_unsettled_file(&self, now: SystemTime) -> bool {
        self.watch.has_unsettled_file(now)
    }
}

fn nanoseconds(time: SystemTime) -> u64 {
    time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_nanos() as u64
}

/// The files as a build would see them.
pub struct Files<'a> {
    pub disk: &'a mut Disk,
    /// For what lies outside the build folder.
    pub machine: &'a dyn Host,
    /// For what lies inside, which a scout has in memory.
    pub run: &'a dyn Host,
    pub folder: &'a BuildFolder,
}

/// A folder of a search that exists.
pub struct Place {
    path: Value,
    /// Its position in the search.
    position: usize,
    /// Its index in [`Disk::seen`], unless it is in the build folder.
    remembered: Option<usize>,
}

impl<'a> Files<'a> {
    pub fn host_for(&self, file: &[u8]) -> &'a dyn Host {
        if self.folder.holds(file) { self.run } else { self.machine }
    }

    fn index_of(&mut self, folder: &[u8]) -> usize {
        let known = self.disk.seen.get_index_of(folder);
        known.unwrap_or_else(|| self.disk.seen.insert_full(folder.into(), Map::default()).0)
    }

    fn remembered(&mut self, index: usize, folder: &[u8], name: &Value) -> Option<Metadata> {
        let names = &mut self.disk.seen[index];
        if let Some(&known) = names.get(name) {
            return known;
        }
        let file = if folder.is_empty() { name.clone() } else { path::join(folder, name) };
        *names.entry(name.clone()).or_insert(self.disk.watch.look_at(self.machine, &file))
    }

    pub fn metadata(&mut self, file: &Value) -> Option<Metadata> {
        if self.folder.holds(file) {
            return self.run.metadata(file).ok();
        }
        let index = self.index_of(b"");
        self.remembered(index, b"", file)
    }

    /// Each folder that exists, once.
    pub fn places(&mut self, folders: &Set<Value>) -> Vec<Place> {
        let (mut places, mut identities) = (Vec::new(), Set::default());
        for (position, path) in folders.iter().enumerate() {
            if self.metadata(path).is_some_and(|it| identities.insert(it.identity)) {
                let remembered = (!self.folder.holds(path)).then(|| self.index_of(path));
                places.push(Place { path: path.clone(), position, remembered });
            }
        }
        places
    }

    fn look_in(&mut self, place: &Place, name: &Value) -> Option<Metadata> {
        let found = match place.remembered {
            Some(index) => self.remembered(index, &place.path, name),
            None => self.run.metadata(&path::join(&place.path, name)).ok(),
        };
        found.filter(|it| it.kind != FileKind::Folder)
    }

    /// Every file that a name could mean.
    pub fn candidates(&mut self, places: &[Place], name: &Value) -> Vec<(Value, Metadata)> {
        if path::is_full(name) {
            let found = self.metadata(name).filter(|it| it.kind != FileKind::Folder);
            return found.map(|it| (name.clone(), it)).into_iter().collect();
        }
        let found = |place| Some((self.look_in(place, name)?, place));
        let found = places.iter().filter_map(found);
        found.map(|(metadata, place)| (path::join(&place.path, name), metadata)).collect()
    }

    /// Changes when any candidate for any of the marked names comes, goes or changes.
    pub fn digest(&mut self, folders: &Set<Value>, names: &[Value]) -> Key {
        let places = self.places(folders);
        let mut text: Vec<_> = places.iter().flat_map(|it| it.position.to_le_bytes()).collect();
        let (outside, inside): (Vec<_>, Vec<_>) =
            places.into_iter().partition(|place| place.remembered.is_some());
        let search: Vec<_> = folders.iter().cloned().collect();
        let mut known = self.disk.descriptions.swap_remove(&search).unwrap_or_default();

        for name in names {
            if BuildFolder::is_marked(name) {
                self.describe(&[], &self.folder.filled(name), &mut text);
                continue;
            }
            if !inside.is_empty() && !path::is_full(name) {
                self.describe(&inside, name, &mut text);
            }
            match known.get(name) {
                Some(description) => text.extend_from_slice(description),
                None => {
                    let start = text.len();
                    self.describe(&outside, name, &mut text);
                    known.insert(name.clone(), text[start..].to_vec());
                }
            }
        }
        self.disk.descriptions.insert(search, known);
        Key::of([text])
    }

    /// Adds the position and the stamp of each candidate for a name to `text`.
    fn describe(&mut self, places: &[Place], name: &Value, text: &mut Vec<u8>) {
        if path::is_full(name) {
            if let Some(metadata) = self.metadata(name) {
                text.push(b'/');
                self.add_stamp(name, metadata, text);
            }
        } else {
            for place in places {
                if let Some(metadata) = self.look_in(place, name) {
                    text.extend(cat!(Value::number(place.position), ":").bytes());
                    self.add_stamp(&path::join(&place.path, name), metadata, text);
                }
            }
        }
        text.push(b';');
    }

    /// A file in the build folder is written anew in each run, so it is known by its content.
    fn add_stamp(&self, file: &[u8], it: Metadata, text: &mut Vec<u8>) {
        if self.folder.holds(file) && it.size <= LARGEST_OWN_FILE && !it.is_special {
            text.extend(Key::of(self.run.read(file)).0);
        } else {
            let [modified, changed] = [it.modified, it.changed].map(nanoseconds);
            text.extend([it.identity.1, it.size, modified, changed].map(u64::to_le_bytes).concat());
        }
    }
}
