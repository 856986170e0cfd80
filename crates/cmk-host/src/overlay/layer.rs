//! The overlay as a host: which questions and changes reach the disk.

use std::io;
use std::time::Duration;

use cmk_values::{Value, path};

use super::{Overlay, Seen};
use crate::registry::{Content, Key, View};
use crate::{Access, Change, Channel, Guard, Host, Layer, Metadata, Process, Running, redirect};

impl Overlay {
    /// Asks the disk directly while nothing is held, and `held` with the resolved path otherwise.
    fn ask<T>(
        &self,
        full: &[u8],
        follow: bool,
        disk: impl FnOnce() -> io::Result<T>,
        held: impl FnOnce(&Value) -> io::Result<T>,
    ) -> io::Result<T> {
        if self.is_untouched() { disk() } else { held(&self.resolve(full, follow)?) }
    }
}

impl Layer for Overlay {
    fn below(&self) -> &dyn Host {
        &*self.below
    }

    fn read(&self, path: &[u8]) -> io::Result<Value> {
        self.ask(path, true, || self.below.read(path), |at| self.read_at(at))
    }

    fn read_part(&self, path: &[u8], offset: u64, length: usize) -> io::Result<Value> {
        let held = |at: &Value| {
            if let Seen::OnDisk = self.seen(at) {
                return self.below.read_part(at, offset, length);
            }
            let all = self.read_at(at)?;
            let rest = all.slice(offset.min(all.len() as u64) as usize..);
            Ok(rest.slice(..length.min(rest.len())))
        };
        self.ask(path, true, || self.below.read_part(path, offset, length), held)
    }

    fn metadata(&self, path: &[u8]) -> io::Result<Metadata> {
        self.ask(path, true, || self.below.metadata(path), |at| self.metadata_at(at))
    }

    fn link_metadata(&self, path: &[u8]) -> io::Result<Metadata> {
        self.ask(path, false, || self.below.link_metadata(path), |at| self.metadata_at(at))
    }

    fn can(&self, path: &[u8], access: Access) -> bool {
        let held = |at: &Value| match self.seen(at) {
            Seen::Held(node) => {
                Ok(cfg!(windows) || access != Access::Execute || node.mode & 0o100 != 0)
            }
            Seen::OnDisk => Ok(self.below.can(at, access)),
            Seen::Nothing => Ok(false),
        };
        self.ask(path, true, || Ok(self.below.can(path, access)), held).unwrap_or(false)
    }

    fn list(&self, path: &[u8]) -> io::Result<Vec<Value>> {
        self.ask(path, true, || self.below.list(path), |at| self.list_at(at))
    }

    fn read_link(&self, path: &[u8]) -> io::Result<Value> {
        self.ask(path, false, || self.below.read_link(path), |at| self.link_at(at))
    }

    fn real_path(&self, path: &[u8]) -> io::Result<Value> {
        self.ask(
            path,
            true,
            || self.below.real_path(path),
            |at| self.metadata_at(at).map(|_| at.clone()),
        )
    }

    fn stored_name(&self, path: &[u8]) -> Option<Value> {
        let held = |at: &Value| self.metadata_at(at).map(|_| Some(path::name(at).into()));
        self.ask(path, false, || Ok(self.below.stored_name(path)), held).ok()?
    }

    fn change(&self, path: &[u8], change: Change<'_>) -> io::Result<()> {
        self.catch_up();
        let follow = !matches!(
            change,
            Change::Remove
                | Change::RemoveFolder
                | Change::RenameTo(_)
                | Change::Symlink(_)
                | Change::HardLink(_)
        );
        let at = self.resolve(path, follow)?;
        let other = match change {
            Change::RenameTo(other) | Change::HardLink(other) => self.resolve(other, false)?,
            _ => at.clone(),
        };
        match change {
            Change::Write(_) | Change::Append(_)
                if !cfg!(windows) && matches!(path, b"/dev/stdout" | b"/dev/stderr") =>
            {
                self.below.change(path, change)
            }
            _ if !self.is_writable(&at) || !self.is_writable(&other) => self.hold(&at, change),
            Change::RemoveFolder if path::is_inside(&self.guarded, &at) => self.hold(&at, change),
            Change::RenameTo(_) => self.below.change(&at, Change::RenameTo(&other)),
            Change::HardLink(_) => self.below.change(&at, Change::HardLink(&other)),
            _ => self.below.change(&at, change),
        }
    }

    fn lock(&self, path: &[u8], timeout: Option<Duration>) -> io::Result<Guard> {
        let at = self.resolve(path, true)?;
        if self.is_writable(&at) {
            self.below.lock(&at, timeout)
        } else {
            self.hold(&at, Change::Append(b"")).map(|()| Box::new(()) as _)
        }
    }

    fn start(&self, process: &Process) -> Box<dyn Running> {
        self.note_child();
        let running = redirect::start(&*self.below, self, process, |channel| match channel {
            Channel::File(file) => self.resolve(file, true).ok().filter(|at| !self.is_writable(at)),
            _ => None,
        });
        self.child_has_run.set(true);
        running
    }

    fn read_key(&self, key: &Key, view: View) -> io::Result<Content> {
        self.registry.read(key, view, self.below.read_key(key, view))
    }

    fn write_key(&self, key: &Key, name: &[u8], text: Option<&[u8]>) -> io::Result<()> {
        // An overlay that guards one folder holds nothing else.
        if !self.guarded.is_empty() {
            return self.below.write_key(key, name, text);
        }
        self.registry.write(key, name, text);
        Ok(())
    }

    fn is_held(&self, path: &[u8]) -> bool {
        let held = |at: &Value| Ok(self.nodes.borrow().contains_key(at));
        self.ask(path, true, || Ok(false), held).unwrap_or(false) || self.below.is_held(path)
    }
}
