//! Texts in the dynamic section of an ELF file.

pub use object::elf::{DT_RPATH as RPATH, DT_RUNPATH as RUNPATH, DT_SONAME as SONAME};
use object::elf::{FileHeader32, FileHeader64};
use object::read::elf::{Dyn, FileHeader};
use object::{Endianness, FileKind};

/// The bytes of an ELF file of either width and byte order.
pub struct Elf<'a> {
    bytes: &'a [u8],
    is_64_bit: bool,
}

impl<'a> Elf<'a> {
    /// `None` for any other kind of file.
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        let kind = FileKind::parse(bytes).ok()?;
        let is_64_bit = kind == FileKind::Elf64;
        (is_64_bit || kind == FileKind::Elf32).then_some(Self { bytes, is_64_bit })
    }

    /// The text of the first entry with this tag, such as [`SONAME`].
    pub fn dynamic_text(&self, tag: u32) -> Option<&'a [u8]> {
        match self.is_64_bit {
            true => dynamic_text::<FileHeader64<Endianness>>(self.bytes, tag),
            false => dynamic_text::<FileHeader32<Endianness>>(self.bytes, tag),
        }
    }
}

fn dynamic_text<Header: FileHeader>(bytes: &[u8], tag: u32) -> Option<&[u8]> {
    let header = Header::parse(bytes).ok()?;
    let endian = header.endian().ok()?;
    let sections = header.sections(endian, bytes).ok()?;
    let (entries, texts) = sections.dynamic(endian, bytes).ok()??;
    let entry = entries.iter().find(|entry| entry.tag32(endian) == Some(tag))?;
    entry.string(endian, sections.strings(endian, bytes, texts).ok()?).ok()
}
