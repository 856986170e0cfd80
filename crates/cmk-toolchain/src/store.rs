//! What is kept between runs, in the user's cache folder.
//!
//! An entry is a file named for the digest of its key, with a checksum. One that is damaged or
//! half-written is passed over, and so changes no answer. Entries are spread over some folders,
//! and each of these keeps to its share of the size limit by dropping what was used longest ago.

use std::rc::Rc;
use std::time::{Duration, SystemTime};

use bstr::ByteSlice;
use cmk_interp::host::{Change, FileKind, Metadata};
use cmk_interp::{Host, Interp};
use cmk_values::{Value, cat, list, path};
use sha2::{Digest, Sha256};

/// The folder of this format's entries. Another format takes another name.
const ENTRIES: &str = "entries-1";
pub const SIZE_LIMIT: u64 = 128 << 20;
const FOLDERS: u8 = 64;
/// What the smallest file takes on a disk.
const BLOCK: u64 = 4096;
/// An entry's time is that of its last use, to within this.
const DAY: Duration = Duration::from_secs(24 * 60 * 60);

/// The digest of all that an entry depends on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key(pub [u8; 32]);

impl Key {
    pub fn of<T: AsRef<[u8]>>(parts: impl IntoIterator<Item = T>) -> Self {
        let mut digest = Sha256::new_with_prefix(env!("CARGO_PKG_VERSION"));
        for part in parts {
            digest.update((part.as_ref().len() as u64).to_le_bytes());
            digest.update(part);
        }
        Self(digest.finalize().into())
    }
}

/// Tells two states of a file apart. No program can set the time of a file's last change.
pub fn stamp(metadata: Option<Metadata>) -> Value {
    let Some(it) = metadata else { return "absent".into() };
    let [modified, changed] = [it.modified, it.changed]
        .map(|time| time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_nanos());
    let numbers = [it.identity.1.into(), it.size.into(), modified, changed];
    list::join_with(numbers.map(Value::number), b" ")
}

/// Whether a file could still change and keep its stamp. Some file systems keep only seconds.
pub fn is_unsettled(file: &Metadata, now: SystemTime) -> bool {
    let changed = file.changed.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
    let is_coarse = changed.subsec_nanos().is_multiple_of(10_000_000);
    is_coarse && is_recent(file, now)
}

/// Whether a file has changed within the step of the coarsest clock that file systems have.
pub fn is_recent(file: &Metadata, now: SystemTime) -> bool {
    now.duration_since(file.changed).is_ok_and(|age| age.as_secs() < 2)
}

/// The user's cache, if the run may use it.
#[derive(Clone, Default)]
pub struct Store(Option<(Rc<dyn Host>, Value)>);

impl Store {
    pub fn of(interp: &Interp) -> Self {
        Self::new(interp.services.user_cache.clone())
    }

    /// Takes a host whose writes are real, and the cache folder on it.
    pub fn new(place: Option<(Rc<dyn Host>, Value)>) -> Self {
        let place = place.map(|(host, folder)| (host, path::join(&folder, ENTRIES)));
        // Entries hold programs that get run, so others must not have had a hand in them.
        let is_open = |(host, folder): &(Rc<dyn Host>, Value)| {
            host.metadata(folder).is_ok_and(|it| it.mode & 0o022 != 0)
                && host.change(folder, Change::RemoveFolder).is_err()
        };
        Self(place.filter(|place| !is_open(place)))
    }

    fn entry(&self, key: Key) -> Option<(&dyn Host, Value)> {
        let (host, folder) = self.0.as_ref()?;
        let number = |half: &[u8]| half.iter().fold(0, |all, &byte| all << 8 | u128::from(byte));
        let name = format!("/{:02}/{:032x}", key.0[31] % FOLDERS, number(&key.0[..16]));
        Some((&**host, cat!(folder, name)))
    }

    /// The fields that were kept under a key.
    pub fn recall(&self, key: Key) -> Option<Vec<Value>> {
        let (host, file) = self.entry(key)?;
        let metadata = host.metadata(&file).ok().filter(|it| !it.is_special)?;
        let content = host.read(&file).ok()?;
        let (sum, body) = content.split_at_checked(32)?;
        if sum != checksum(key, body) {
            return None;
        }
        if host.now().duration_since(metadata.modified).is_ok_and(|age| age > DAY) {
            _ = host.change(&file, Change::SetModified(host.now()));
        }
        decode(&content.share(body))
    }

    /// A cache that cannot be written only costs the next run its time.
    pub fn keep<T: AsRef<[u8]>>(&self, key: Key, fields: impl IntoIterator<Item = T>) {
        let Some((host, file)) = self.entry(key) else { return };
        let (body, share) = (encode(fields), SIZE_LIMIT / u64::from(FOLDERS));
        let top = path::parent(path::parent(&file));
        let is_private = host.metadata(top).is_ok_and(|it| it.mode & 0o077 == 0)
            || host
                .create_folders(top)
                .and_then(|()| host.change(top, Change::SetMode(0o700)))
                .is_ok();
        if is_private && body.len() as u64 <= share / 2 {
            _ = host.save(&file, &cat!(checksum(key, &body), body));
            trim(host, path::parent(&file), share);
        }
    }
}

fn checksum(key: Key, body: &[u8]) -> [u8; 32] {
    Key::of([&key.0, body]).0
}

/// Each field after its length and a colon.
fn encode<T: AsRef<[u8]>>(fields: impl IntoIterator<Item = T>) -> Value {
    let mut body = Value::new();
    for field in fields {
        body.push(cat!(Value::number(field.as_ref().len()), ":"));
        body.push(field);
    }
    body
}

fn decode(body: &Value) -> Option<Vec<Value>> {
    let (mut fields, mut rest) = (Vec::new(), body.bytes());
    while !rest.is_empty() {
        let (length, after) = rest.split_once_str(":")?;
        let (field, after) = after.split_at_checked(length.to_str().ok()?.parse().ok()?)?;
        fields.push(body.share(field));
        rest = after;
    }
    Some(fields)
}

fn contents(host: &dyn Host, folder: &[u8]) -> Vec<(Value, Metadata)> {
    let paths = host.list(folder).unwrap_or_default().into_iter().map(|it| path::join(folder, it));
    paths.filter_map(|path| Some((path.clone(), host.link_metadata(&path).ok()?))).collect()
}

/// Drops the oldest files of a folder until the rest fit. Drafts of killed runs go the same way.
fn trim(host: &dyn Host, folder: &[u8], room: u64) {
    let mut files = contents(host, folder);
    files.sort_by_key(|(_, metadata)| std::cmp::Reverse(metadata.modified));
    let mut taken = 0;
    for (file, metadata) in files {
        taken += metadata.size.next_multiple_of(BLOCK);
        if taken > room {
            _ = host.change(&file, Change::Remove);
        }
    }
}

/// How many files the cache folder holds, and how many bytes they take.
pub fn measure(host: &dyn Host, folder: &[u8]) -> (u64, u64) {
    let (mut files, mut bytes) = (0, 0);
    for (path, metadata) in contents(host, folder) {
        let (more_files, more_bytes) = match metadata.kind {
            FileKind::Folder => measure(host, &path),
            _ => (1, metadata.size.next_multiple_of(BLOCK)),
        };
        files += more_files;
        bytes += more_bytes;
    }
    (files, bytes)
}
