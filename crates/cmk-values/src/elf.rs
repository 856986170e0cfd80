//! Texts in the dynamic section of an ELF file.

use object::elf::{DT_NEEDED, FileHeader32, FileHeader64};
pub use object::elf::{DT_RPATH as RPATH, DT_RUNPATH as RUNPATH, DT_SONAME as SONAME};
use object::read::elf::{Dyn, FileHeader};
use object::read::{ReadCache, ReadCacheOps};
use object::{Endianness, FileKind, ReadRef};

use crate::Value;

/// The bytes of an ELF file of either width and byte order.
pub struct Elf<'a>(&'a [u8]);

impl<'a> Elf<'a> {
    /// `None` for any other kind of file.
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        matches!(FileKind::parse(bytes), Ok(FileKind::Elf32 | FileKind::Elf64))
            .then_some(Self(bytes))
    }

    /// The text of the first entry with this tag, such as [`SONAME`].
    pub fn dynamic_text(&self, tag: u32) -> Option<&'a [u8]> {
        texts(self.0, &[tag])?.first().copied()
    }
}

/// What a shared library makes the linker look for, and where.
pub struct Needs {
    pub libraries: Vec<Value>,
    pub run_paths: Vec<Value>,
}

/// Gives the bytes of a file from an offset on, up to a length.
pub type ReadPart<'a> = &'a dyn Fn(u64, usize) -> Option<Value>;

/// Reads only the parts of the file that it needs. `None` if they make no sense.
pub fn needs(size: u64, read: ReadPart<'_>) -> Option<Needs> {
    let file = ReadCache::new(Parts { read, size, position: 0 });
    let values = |tags| Some(texts(&file, tags)?.into_iter().map(Value::from).collect());
    Some(Needs { libraries: values(&[DT_NEEDED])?, run_paths: values(&[RPATH, RUNPATH])? })
}

/// The texts of the entries with these tags.
fn texts<'a>(file: impl ReadRef<'a>, tags: &[u32]) -> Option<Vec<&'a [u8]>> {
    match FileKind::parse(file).ok()? {
        FileKind::Elf32 => texts_in::<FileHeader32<Endianness>>(file, tags),
        FileKind::Elf64 => texts_in::<FileHeader64<Endianness>>(file, tags),
        _ => None,
    }
}

fn texts_in<'a, Header: FileHeader>(file: impl ReadRef<'a>, tags: &[u32]) -> Option<Vec<&'a [u8]>> {
    let header = Header::parse(file).ok()?;
    let endian = header.endian().ok()?;
    let sections = header.sections(endian, file).ok().filter(|it| !it.is_empty())?;
    let Some((entries, texts)) = sections.dynamic(endian, file).ok()? else {
        return Some(Vec::new());
    };
    let texts = sections.strings(endian, file, texts).ok()?;
    let is_wanted =
        |entry: &&Header::Dyn| entry.tag32(endian).is_some_and(|tag| tags.contains(&tag));
    entries.iter().filter(is_wanted).map(|entry| texts.get(entry.val32(endian)?).ok()).collect()
}

struct Parts<'a> {
    read: ReadPart<'a>,
    size: u64,
    position: u64,
}

impl ReadCacheOps for Parts<'_> {
    fn len(&mut self) -> Result<u64, ()> {
        Ok(self.size)
    }

    fn seek(&mut self, position: u64) -> Result<u64, ()> {
        self.position = position;
        Ok(position)
    }

    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ()> {
        let bytes = (self.read)(self.position, buffer.len()).ok_or(())?;
        buffer.get_mut(..bytes.len()).ok_or(())?.copy_from_slice(&bytes);
        self.position += bytes.len() as u64;
        Ok(bytes.len())
    }

    fn read_exact(&mut self, buffer: &mut [u8]) -> Result<(), ()> {
        (self.read(buffer)? == buffer.len()).then_some(()).ok_or(())
    }
}
