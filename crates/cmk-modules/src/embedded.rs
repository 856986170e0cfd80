//! Shows the modules in the binary as a read-only folder on the host.

use std::io;
use std::rc::Rc;
use std::time::SystemTime;

use cmk_interp::Host;
use cmk_interp::host::{Access, FileKind, Layer, Metadata};
use cmk_values::{Set, Value, path};

/// Paths under the root, sorted, with their contents.
const FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

pub struct Embedded(pub Rc<dyn Host>);

impl Embedded {
    /// Where the folder appears: the value of `CMAKE_ROOT` when these modules serve.
    pub const ROOT: &str = "/<embedded>";
}

/// The part of a path under the root.
fn inside(full: &[u8]) -> Option<Value> {
    let root = Embedded::ROOT.as_bytes();
    full.starts_with(root)
        .then(|| path::strip_folder(&path::collapse(b"/", full), root).map(Value::from))?
}

fn content(name: &[u8]) -> io::Result<&'static [u8]> {
    let index = FILES.binary_search_by(|(known, _)| known.as_bytes().cmp(name));
    index.map(|index| FILES[index].1).map_err(|_| io::ErrorKind::NotFound.into())
}

fn children(folder: &[u8]) -> impl Iterator<Item = Value> {
    let below = move |name: &'static [u8]| {
        if folder.is_empty() { Some(name) } else { path::strip_folder(name, folder) }
    };
    FILES
        .iter()
        .filter_map(move |(name, _)| below(name.as_bytes())?.split(|&byte| byte == b'/').next())
        .map(Value::from)
}

fn describe(name: &[u8]) -> io::Result<Metadata> {
    let (kind, size, mode) = match content(name) {
        Ok(content) => (FileKind::File, content.len() as u64, 0o644),
        Err(_) if children(name).next().is_some() => (FileKind::Folder, 0, 0o755),
        Err(error) => return Err(error),
    };
    let position = FILES.partition_point(|(known, _)| known.as_bytes() < name) as u64;
    Ok(Metadata {
        kind,
        size,
        mode,
        modified: SystemTime::UNIX_EPOCH,
        changed: SystemTime::UNIX_EPOCH,
        identity: (u64::MAX - name.len() as u64, position),
        is_special: false,
    })
}

impl Layer for Embedded {
    fn below(&self) -> &dyn Host {
        &*self.0
    }

    fn read(&self, path: &[u8]) -> io::Result<Value> {
        inside(path)
            .map_or_else(|| self.0.read(path), |name| content(&name).map(Value::from_static))
    }

    fn metadata(&self, path: &[u8]) -> io::Result<Metadata> {
        inside(path).map_or_else(|| self.0.metadata(path), |name| describe(&name))
    }

    fn link_metadata(&self, path: &[u8]) -> io::Result<Metadata> {
        inside(path).map_or_else(|| self.0.link_metadata(path), |name| describe(&name))
    }

    fn can(&self, path: &[u8], access: Access) -> bool {
        inside(path).map_or_else(
            || self.0.can(path, access),
            |name| access == Access::Read && describe(&name).is_ok(),
        )
    }

    fn list(&self, path: &[u8]) -> io::Result<Vec<Value>> {
        inside(path).map_or_else(
            || self.0.list(path),
            |name| Ok(children(&name).collect::<Set<_>>().into_iter().collect()),
        )
    }

    fn real_path(&self, full: &[u8]) -> io::Result<Value> {
        inside(full).map_or_else(
            || self.0.real_path(full),
            |name| describe(&name).map(|_| path::collapse(b"/", full)),
        )
    }
}
