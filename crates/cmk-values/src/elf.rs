//! Texts in the dynamic section of an ELF file.

use bstr::ByteSlice;

const DYNAMIC_SECTION: usize = 6;
pub const SONAME: usize = 14;
pub const RPATH: usize = 15;
pub const RUNPATH: usize = 29;

pub struct Elf<'a> {
    bytes: &'a [u8],
    /// The size of an address: 4 or 8.
    word: usize,
    big_endian: bool,
}

impl<'a> Elf<'a> {
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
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

    pub fn dynamic_text(&self, tag: usize) -> Option<&'a [u8]> {
        let headers = self.section_headers()?;
        let dynamic = headers.iter().find(|it| self.number(it, 4, 4) == Some(DYNAMIC_SECTION))?;
        let texts = self.content(headers.get(self.number(dynamic, 8 + 4 * self.word, 4)?)?)?;
        let mut entries = self.content(dynamic)?.chunks_exact(2 * self.word);
        let entry = entries.find(|entry| self.number(entry, 0, self.word) == Some(tag))?;
        texts.get(self.number(entry, self.word, self.word)?..)?.split_str("\0").next()
    }
}
