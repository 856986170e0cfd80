//! Intel HEX and Motorola S-record files, which compilers for small devices write in place of
//! binaries.

use bstr::ByteSlice;
use cmk_values::Value;

use crate::scripting::hash::unhex;

/// The bytes that the records hold, or `None` if this is not such a file.
pub fn decode(text: &[u8]) -> Option<Value> {
    let record = match text.first()? {
        b':' => intel,
        b'S' => motorola,
        _ => return None,
    };
    let mut bytes = Vec::new();
    for line in text.lines() {
        bytes.extend(record(line)?);
    }
    Some(bytes.into())
}

fn intel(line: &[u8]) -> Option<Vec<u8>> {
    match &unhex(line.strip_prefix(b":")?)?[..] {
        [_count, _, _, 0, data @ .., _checksum] => Some(data.to_vec()),
        [_count, _, _, 1..=5, .., _checksum] => Some(Vec::new()),
        _ => None,
    }
}

fn motorola(line: &[u8]) -> Option<Vec<u8>> {
    let [b'S', kind, digits @ ..] = line else { return None };
    let bytes = unhex(digits).filter(|bytes| bytes.len() >= 4)?;
    match kind {
        // The count comes first, then an address of two, three or four bytes.
        b'1'..=b'3' => Some(bytes.get(usize::from(kind - b'0') + 2..bytes.len() - 1)?.to_vec()),
        b'0' | b'5' | b'7'..=b'9' => Some(Vec::new()),
        _ => None,
    }
}
