//! Looking for a few bytes in a short text, where a call to `memchr` costs more than its search.

use wide::u8x16;

/// A bit for each byte of the chunk that is in the set.
#[inline(always)]
pub(crate) fn marks<const N: usize>(chunk: [u8; 16], set: &[u8; N]) -> u32 {
    let bytes = u8x16::from(chunk);
    let equal = set.iter().map(|&byte| bytes.simd_eq(u8x16::splat(byte)));
    equal.fold(u8x16::ZERO, |found, more| found | more).to_bitmask()
}

/// The index of the first byte that is in the set.
#[inline]
pub fn position<const N: usize>(text: &[u8], set: &[u8; N]) -> Option<usize> {
    let Some(last) = text.last_chunk() else {
        return text.iter().position(|byte| set.iter().any(|wanted| wanted == byte));
    };
    let within = |start: usize, chunk: &[u8; 16]| match marks(*chunk, set) {
        0 => None,
        marks => Some(start + marks.trailing_zeros() as usize),
    };
    let mut chunks = text.as_chunks().0.iter().enumerate();
    chunks
        .find_map(|(index, chunk)| within(16 * index, chunk))
        .or_else(|| within(text.len() - 16, last))
}
