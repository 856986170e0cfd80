//! Going through a file of any size with little memory.

use std::io;

use cmk_values::Value;

use crate::{Change, Host};

const CHUNK: usize = 1 << 20;

/// The content of a file, in pieces. Only the last is short.
pub struct Chunks<'a> {
    host: &'a dyn Host,
    path: &'a [u8],
    /// `None` after the last piece.
    offset: Option<u64>,
    /// A small file is read at once, and so is a pipe, which cannot be opened a second time.
    is_large: bool,
}

impl Iterator for Chunks<'_> {
    type Item = io::Result<Value>;

    fn next(&mut self) -> Option<Self::Item> {
        let offset = self.offset.take()?;
        if !self.is_large {
            let rest = |all: Value| all.slice(offset.min(all.len() as u64) as usize..);
            return Some(self.host.read(self.path).map(rest));
        }
        if self.host.is_interrupted() {
            return Some(Err(io::ErrorKind::Interrupted.into()));
        }
        let chunk = self.host.read_part(self.path, offset, CHUNK);
        if chunk.as_ref().is_ok_and(|chunk| chunk.len() == CHUNK) {
            self.offset = Some(offset + CHUNK as u64);
        }
        Some(chunk)
    }
}

impl<'h> dyn Host + 'h {
    /// Gives at least one item: an empty piece, or why the file cannot be read.
    pub fn chunks<'a>(&'a self, path: &'a [u8], offset: u64) -> Chunks<'a> {
        let is_large = self.metadata(path).is_ok_and(|it| it.size > CHUNK as u64);
        Chunks { host: self, path, offset: Some(offset), is_large }
    }

    /// A file that cannot be read is like no other.
    pub fn have_same_content(&self, left: &[u8], right: &[u8]) -> bool {
        let (mut left, mut right) = (self.chunks(left, 0), self.chunks(right, 0));
        loop {
            match (left.next(), right.next()) {
                (None, None) => return true,
                (Some(Ok(left)), Some(Ok(right))) if left == right => {}
                _ => return false,
            }
        }
    }

    /// Nothing is written unless `from` can be read. `prepare` runs before the first write.
    pub fn copy_content(&self, from: &[u8], to: &[u8], prepare: impl FnOnce()) -> io::Result<()> {
        let mut chunks = self.chunks(from, 0);
        let first = chunks.next().transpose()?.unwrap_or_default();
        prepare();
        self.change(to, Change::Write(&first))?;
        chunks.try_for_each(|chunk| self.change(to, Change::Append(&chunk?)))
    }
}
