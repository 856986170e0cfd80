//! Archives in memory: tar and zip, and the compressions around tar.

use std::io::{self, Cursor, Read, Write};

use cmk_values::Value;
use tar::EntryType;

#[derive(Clone, PartialEq, Eq)]
pub enum Content {
    File(Value),
    Folder,
    Symlink(Value),
    /// Another name for an earlier member.
    HardLink(Value),
}

pub struct Member {
    pub name: Value,
    pub content: Content,
    pub mode: u32,
    /// Seconds since 1970.
    pub modified: Option<u64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Tar,
    TarGzip,
    TarBzip2,
    TarXz,
    Zip,
}

fn drain(mut reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// An archive is unpacked in memory, and a small one can stand for any amount.
const MOST_UNPACKED: usize = 512 << 20;

/// Takes bytes until the `room` for them is used up.
struct Unpacked<'a> {
    bytes: Vec<u8>,
    room: &'a mut usize,
}

impl Write for Unpacked<'_> {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        *self.room = self.room.checked_sub(more.len()).ok_or_else(|| {
            io::Error::other(format!("it unpacks past the limit of {} MiB", MOST_UNPACKED >> 20))
        })?;
        self.bytes.write(more)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn unpack(mut reader: impl Read, room: &mut usize) -> io::Result<Value> {
    let mut unpacked = Unpacked { bytes: Vec::new(), room };
    io::copy(&mut reader, &mut unpacked)?;
    Ok(unpacked.bytes.into())
}

/// Tells the format by the first bytes.
pub fn read(bytes: &[u8]) -> io::Result<Vec<Member>> {
    match bytes {
        [b'P', b'K', 3 | 5, ..] => read_zip(bytes),
        [0x1F, 0x8B, ..] => read_tar(flate2::read::MultiGzDecoder::new(bytes)),
        [b'B', b'Z', b'h', ..] => read_tar(bzip2::read::MultiBzDecoder::new(bytes)),
        [0xFD, b'7', b'z', b'X', b'Z', ..] => {
            let mut plain = Unpacked { bytes: Vec::new(), room: &mut { MOST_UNPACKED } };
            lzma_rs::xz_decompress(&mut &*bytes, &mut plain).map_err(io::Error::other)?;
            read_tar(&plain.bytes[..])
        }
        [0x28, 0xB5, 0x2F, 0xFD, ..] | [b'7', b'z', 0xBC, ..] => {
            Err(io::Error::other("cmk-eval does not implement Zstandard and 7-Zip"))
        }
        _ => read_tar(bytes),
    }
}

fn read_tar(reader: impl Read) -> io::Result<Vec<Member>> {
    let (mut members, mut room) = (Vec::new(), MOST_UNPACKED);
    // Headers and long names take room too.
    for entry in tar::Archive::new(reader.take(2 * MOST_UNPACKED as u64)).entries()? {
        let entry = entry?;
        let (name, header) = (Value::from(&*entry.path_bytes()), entry.header());
        let (mode, modified) = (header.mode().unwrap_or(0o644), header.mtime().ok());
        let link = Value::from(&*entry.link_name_bytes().unwrap_or_default());
        let content = match header.entry_type() {
            EntryType::Directory => Content::Folder,
            EntryType::Symlink => Content::Symlink(link),
            EntryType::Link => Content::HardLink(link),
            EntryType::Regular | EntryType::GNUSparse => Content::File(unpack(entry, &mut room)?),
            _ => continue,
        };
        members.push(Member { name, content, mode, modified });
    }
    Ok(members)
}

fn read_zip(bytes: &[u8]) -> io::Result<Vec<Member>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let (count, mut room) = (archive.len(), MOST_UNPACKED);
    let member = |index| {
        let entry = archive.by_index(index)?;
        let (name, mode) = (Value::from(entry.name_raw()), entry.unix_mode().unwrap_or(0o755));
        let content = match (entry.is_dir(), entry.is_symlink()) {
            (true, _) => Content::Folder,
            (_, true) => Content::Symlink(unpack(entry, &mut room)?),
            _ => Content::File(unpack(entry, &mut room)?),
        };
        Ok(Member { name, content, mode, modified: None })
    };
    (0..count).map(member).collect()
}

pub fn write(members: &[Member], format: Format) -> io::Result<Vec<u8>> {
    match format {
        Format::Zip => write_zip(members),
        Format::Tar => write_tar(members),
        Format::TarGzip => {
            drain(flate2::read::GzEncoder::new(&write_tar(members)?[..], Default::default()))
        }
        Format::TarBzip2 => {
            drain(bzip2::read::BzEncoder::new(&write_tar(members)?[..], Default::default()))
        }
        Format::TarXz => {
            let mut packed = Vec::new();
            lzma_rs::xz_compress(&mut &write_tar(members)?[..], &mut packed)?;
            Ok(packed)
        }
    }
}

fn write_tar(members: &[Member]) -> io::Result<Vec<u8>> {
    let mut builder = tar::Builder::new(Vec::new());
    for Member { name, content, mode, modified } in members {
        let (kind, data) = match content {
            Content::File(data) => (EntryType::Regular, data.bytes()),
            Content::Folder => (EntryType::Directory, &[][..]),
            Content::Symlink(_) => (EntryType::Symlink, &[][..]),
            Content::HardLink(_) => (EntryType::Link, &[][..]),
        };
        let mut header = tar::Header::new_gnu();
        header.set_entry_type(kind);
        header.set_size(data.len() as u64);
        header.set_mode(*mode);
        header.set_mtime(modified.unwrap_or(0));
        match content {
            Content::Symlink(to) | Content::HardLink(to) => {
                builder.append_link(&mut header, name.as_path(), to.as_path())
            }
            _ => builder.append_data(&mut header, name.as_path(), data),
        }?;
    }
    builder.into_inner()
}

fn write_zip(members: &[Member]) -> io::Result<Vec<u8>> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for Member { name, content, mode, .. } in members {
        let options = zip::write::SimpleFileOptions::default().unix_permissions(*mode);
        match content {
            Content::Folder => writer.add_directory(name.to_string(), options)?,
            Content::Symlink(to) | Content::HardLink(to) => {
                writer.add_symlink(name, to, options)?
            }
            Content::File(data) => {
                writer.start_file(name, options)?;
                writer.write_all(data)?;
            }
        }
    }
    Ok(writer.finish()?.into_inner())
}
