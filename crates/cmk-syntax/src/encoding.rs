//! Text files as editors save them.

use std::borrow::Cow;

/// A file's text with Unix line ends and no byte-order mark.
pub struct Decoded<'a> {
    pub text: Cow<'a, [u8]>,
    /// Whether the file was UTF-16 or UTF-32, which CMake refuses.
    pub was_wide: bool,
}

/// The width of a code unit, whether it is big-endian, and the length of the mark.
fn wide_encoding(bytes: &[u8]) -> Option<(usize, bool, usize)> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] => Some((4, false, 4)),
        [0, 0, 0xFE, 0xFF, ..] => Some((4, true, 4)),
        [0xFF, 0xFE, _, _, ..] => Some((2, false, 2)),
        [0xFE, 0xFF, _, _, ..] => Some((2, true, 2)),
        [9..=126, 0, 9..=126, 0, 9..=126, 0, ..] => Some((2, false, 0)),
        [0, 9..=126, 0, 9..=126, 0, 9..=126, ..] => Some((2, true, 0)),
        _ => None,
    }
}

fn narrowed(bytes: &[u8], width: usize, big_endian: bool) -> String {
    let gather = |sum: u32, &byte: &u8| sum << 8 | u32::from(byte);
    let units = bytes
        .chunks(width)
        .map(|it| if big_endian { it.iter().fold(0, gather) } else { it.iter().rfold(0, gather) });
    match width {
        2 => char::decode_utf16(units.map(|unit| unit as u16))
            .map(|it| it.unwrap_or('\u{FFFD}'))
            .collect(),
        _ => units.map(|unit| char::from_u32(unit).unwrap_or('\u{FFFD}')).collect(),
    }
}

/// Bytes of any other encoding, such as Latin-1, stay as they are.
pub fn decode(bytes: &[u8]) -> Decoded<'_> {
    let wide = wide_encoding(bytes);
    let mut text = match wide {
        Some((width, big_endian, mark)) => {
            Cow::Owned(narrowed(&bytes[mark..], width, big_endian).into_bytes())
        }
        None => Cow::Borrowed(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes)),
    };
    if memchr::memchr(b'\r', &text).is_some() {
        let kept = text
            .iter()
            .enumerate()
            .filter(|&(at, &byte)| byte != b'\r' || text.get(at + 1) != Some(&b'\n'));
        text = Cow::Owned(kept.map(|(_, &byte)| byte).collect());
    }
    Decoded { text, was_wide: wide.is_some() }
}
