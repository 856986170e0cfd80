//! `file(READ_ELF)`: the search paths in a binary's dynamic section.

use bstr::ByteSlice;
use cmk_interp::{Interp, Outcome, Stop, bail, keywords};
use cmk_values::Value;

use crate::scripting::paths::cannot;

const DYNAMIC_SECTION: usize = 6;
const RPATH: usize = 15;
const RUNPATH: usize = 29;

keywords! {
    struct Options {
        rpath: Option<Value> = "RPATH",
        runpath: Option<Value> = "RUNPATH",
        error: Option<Value> = "CAPTURE_ERROR",
    }
}

struct Elf<'a> {
    bytes: &'a [u8],
    /// The size of an address: 4 or 8.
    word: usize,
    big_endian: bool,
}

impl<'a> Elf<'a> {
    fn new(bytes: &'a [u8]) -> Option<Self> {
        let &[0x7F, b'E', b'L', b'F', class @ (1 | 2), order, ..] = bytes else { return None };
        Some(Self { bytes, word: 4 * usize::from(class), big_endian: order == 2 })
    }

    fn number(&self, bytes: &[u8], at: usize, size: usize) -> Option<usize> {
        let digits = bytes.get(at..)?.get(..size)?.iter();
        let push = |number: usize, &digit: &u8| number << 8 | usize::from(digit);
        Some(if self.big_endian { digits.fold(0, push) } else { digits.rfold(0, push) })
    }

    fn section_headers(&self) -> Option<Vec<&'a [u8]>> {
        let table = self.bytes.get(self.number(self.bytes, 24 + 2 * self.word, self.word)?..)?;
        let count = self.number(self.bytes, 36 + 3 * self.word, 2)?;
        Some(table.chunks_exact(16 + 6 * self.word).take(count).collect())
    }

    fn content(&self, header: &[u8]) -> Option<&'a [u8]> {
        let field = |index: usize| self.number(header, 8 + index * self.word, self.word);
        self.bytes.get(field(2)?..)?.get(..field(3)?)
    }

    fn dynamic_text(&self, tag: usize) -> Option<&'a [u8]> {
        let headers = self.section_headers()?;
        let dynamic = headers.iter().find(|it| self.number(it, 4, 4) == Some(DYNAMIC_SECTION))?;
        let texts = self.content(headers.get(self.number(dynamic, 8 + 4 * self.word, 4)?)?)?;
        let mut entries = self.content(dynamic)?.chunks_exact(2 * self.word);
        let entry = entries.find(|entry| self.number(entry, 0, self.word) == Some(tag))?;
        texts.get(self.number(entry, self.word, self.word)?..)?.split_str("\0").next()
    }
}

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (file, (options, _)) = (interp.system_path(&arguments[0]), Options::parse(&arguments[1..]));
    let bytes = interp.host().read(&file).map_err(cannot("read", &file))?;
    let Some(elf) = Elf::new(&bytes) else {
        let message = format!("\"{file}\" is not an ELF file");
        return options
            .error
            .map(|variable| interp.set(variable, &*message))
            .ok_or(Stop::error(message));
    };
    for (variable, tag) in [(options.rpath, RPATH), (options.runpath, RUNPATH)] {
        if let Some((variable, folders)) = variable.zip(elf.dynamic_text(tag)) {
            interp.set(variable, folders.replace(":", ";"));
        }
    }
    Ok(())
}

pub fn unsupported(_: &mut Interp, _: &[Value]) -> Outcome {
    bail!(
        "file(GET_RUNTIME_DEPENDENCIES) and file(RPATH_*) work on built binaries, and cmk-eval does not implement them"
    )
}
