//! How a [`Value`](crate::Value) holds its bytes: three plain words.
//!
//! Most values are short, and moving them is most of what an evaluator does. As an enum, or as the
//! `hipstr` crate's type, a value is moved in odd pieces that stall the processor; as three words
//! it is not. `docs/performance.md` has the gain that pays for the `unsafe` here.
#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::num::NonZeroU64;
use std::ops::Range;
use std::ptr;
use std::rc::Rc;

use crate::memory::Buffer;
use crate::scan;

const INLINE: usize = 23;
/// The last byte: up to `INLINE + 1` it is the inline length plus one, and else one of these.
const STATIC: u64 = 0x40;
const SHARED: u64 = 0x41;
const TAG_SHIFT: u32 = 56;
const LENGTH_MASK: u64 = (1 << TAG_SHIFT) - 1;

/// Inline, the words are the bytes, zero past the length, so equal values have equal words.
/// Otherwise `data` points at `tail & LENGTH_MASK` bytes that live as long as this does: static
/// ones, or part of the buffer of which `owner` is one count. A buffer changes only while it has a
/// single count.
#[repr(C)]
pub struct Storage {
    data: u64,
    owner: u64,
    /// Little-endian, so that the tag is the last byte.
    tail: NonZeroU64,
    counted: PhantomData<Rc<Buffer>>,
}

/// Up to eight bytes as a little-endian number, in two overlapping loads.
#[inline(always)]
fn word(bytes: &[u8]) -> u64 {
    let length = bytes.len();
    match (bytes.first_chunk(), bytes.first_chunk(), bytes.last_chunk(), bytes) {
        (Some(&all), ..) => u64::from_le_bytes(all),
        (_, Some(&low), Some(&high), _) => {
            u64::from(u32::from_le_bytes(low))
                | u64::from(u32::from_le_bytes(high)) << (8 * (length - 4))
        }
        (.., []) => 0,
        _ => [0, length / 2, length - 1]
            .iter()
            .fold(0, |word, &at| word | u64::from(bytes[at]) << (8 * at)),
    }
}

impl Storage {
    pub const EMPTY: Self = Self::of(0, 0, 0, 1);

    #[inline(always)]
    const fn of(data: u64, owner: u64, rest: u64, tag: u64) -> Self {
        let tail = match NonZeroU64::new((rest | tag << TAG_SHIFT).to_le()) {
            Some(tail) => tail,
            None => NonZeroU64::MAX,
        };
        Self { data, owner, tail, counted: PhantomData }
    }

    #[inline(always)]
    fn tag(&self) -> u64 {
        u64::from_le(self.tail.get()) >> TAG_SHIFT
    }

    /// `bytes` has at most `INLINE` bytes.
    #[inline(always)]
    fn inline(bytes: &[u8]) -> Self {
        let tag = bytes.len() as u64 + 1;
        match bytes.len() {
            ..=8 => Self::of(word(bytes).to_le(), 0, 0, tag),
            9..=16 => Self::of(word(bytes).to_le(), word(&bytes[8..]).to_le(), 0, tag),
            _ => Self::of(word(bytes).to_le(), word(&bytes[8..]).to_le(), word(&bytes[16..]), tag),
        }
    }

    /// As `inline` for the first bytes of a window, without a branch on their number.
    #[inline(always)]
    fn inline_start(window: &[u8; INLINE + 1], length: usize) -> Self {
        static ONES_THEN_ZEROS: [[u8; INLINE + 1]; 2] = [[0xFF; INLINE + 1], [0; INLINE + 1]];
        let mask = &ONES_THEN_ZEROS.as_flattened()[INLINE + 1 - length..];
        let kept = |at: usize| word(&window[at..at + 8]) & word(&mask[at..at + 8]);
        Self::of(kept(0).to_le(), kept(8).to_le(), kept(16), length as u64 + 1)
    }

    #[inline(always)]
    fn pointing(bytes: &[u8], owner: u64, tag: u64) -> Self {
        Self::of(bytes.as_ptr().expose_provenance() as u64, owner, bytes.len() as u64, tag)
    }

    #[inline(always)]
    pub fn of_static(bytes: &'static [u8]) -> Self {
        if bytes.len() <= INLINE { Self::inline(bytes) } else { Self::pointing(bytes, 0, STATIC) }
    }

    #[inline]
    pub fn copy_of(bytes: &[u8]) -> Self {
        if bytes.len() <= INLINE { Self::inline(bytes) } else { Self::copy_long(bytes) }
    }

    pub fn owning(bytes: Vec<u8>) -> Self {
        if bytes.len() <= INLINE {
            return Self::inline(&bytes);
        }
        let buffer = ManuallyDrop::new(Rc::new(Buffer::new(bytes)));
        Self::pointing(&buffer, Rc::as_ptr(&buffer).expose_provenance() as u64, SHARED)
    }

    #[inline(never)]
    fn copy_long(bytes: &[u8]) -> Self {
        Self::owning(bytes.to_vec())
    }

    /// With room for more, as what is appended to once is often appended to again.
    #[inline(never)]
    fn joined(first: &[u8], second: &[u8]) -> Self {
        let mut bytes = Vec::with_capacity((first.len() + second.len()).max(64));
        bytes.extend_from_slice(first);
        bytes.extend_from_slice(second);
        Self::owning(bytes)
    }

    #[inline(never)]
    pub fn concat(parts: &[&[u8]]) -> Self {
        if parts.iter().map(|part| part.len()).sum::<usize>() > INLINE {
            return Self::owning(parts.concat());
        }
        let mut joined = Self::EMPTY;
        parts.iter().for_each(|part| joined.push(part));
        joined
    }

    /// This value's count of its buffer, which must not be dropped.
    #[inline(always)]
    fn buffer(&self) -> Option<ManuallyDrop<Rc<Buffer>>> {
        let owner = ptr::with_exposed_provenance::<Buffer>(self.owner as usize);
        // SAFETY: under this tag, `owner` came from an `Rc` whose count this value holds.
        (self.tag() == SHARED).then(|| ManuallyDrop::new(unsafe { Rc::from_raw(owner) }))
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        let (start, length) = match self.tag() {
            tag @ ..STATIC => (ptr::from_ref(self).cast::<u8>(), tag - 1),
            _ => (
                ptr::with_exposed_provenance(self.data as usize),
                u64::from_le(self.tail.get()) & LENGTH_MASK,
            ),
        };
        // SAFETY: by the invariant of the type, these bytes live and do not change while `self`
        // is borrowed; inline ones are the first of its own 24.
        unsafe { std::slice::from_raw_parts(start, length as usize) }
    }

    #[inline]
    pub fn text(&self) -> Option<&str> {
        let is_ascii = match self.tag() {
            ..STATIC => (self.data | self.owner | self.tail.get()) & 0x8080_8080_8080_8080 == 0,
            _ => self.bytes().is_ascii(),
        };
        if is_ascii {
            // SAFETY: no byte has its high bit set, so all are ASCII.
            return Some(unsafe { std::str::from_utf8_unchecked(self.bytes()) });
        }
        std::str::from_utf8(self.bytes()).ok()
    }

    /// The set holds no NUL.
    #[inline(always)]
    pub fn holds_any<const N: usize>(&self, set: &[u8; N]) -> bool {
        if self.tag() >= STATIC {
            return scan::position(self.bytes(), set).is_some();
        }
        let chunk = |low: u64, high: u64| (u128::from(high) << 64 | u128::from(low)).to_ne_bytes();
        let rest = self.tail.get() & LENGTH_MASK.to_le();
        scan::marks(chunk(self.data, self.owner), set) | scan::marks(chunk(rest, 0), set) != 0
    }

    #[inline]
    pub fn slice(&self, range: Range<usize>) -> Self {
        let whole = self.bytes();
        let part = &whole[range.clone()];
        if part.len() <= INLINE {
            return match whole[range.start..].first_chunk() {
                Some(window) => Self::inline_start(window, part.len()),
                None => Self::inline(part),
            };
        }
        // The copy's count passes to the result.
        let counted = ManuallyDrop::new(self.clone());
        Self::pointing(part, counted.owner, counted.tag())
    }

    #[inline]
    pub fn push(&mut self, more: &[u8]) {
        let length = self.tag() as usize - 1;
        if length + more.len() > INLINE {
            return self.push_long(more);
        }
        // The new bytes, moved up past the old ones, are or-ed into the zeros there.
        let new = ManuallyDrop::new(Self::inline(more));
        let new = [new.data, new.owner, new.tail.get() & LENGTH_MASK.to_le()].map(u64::from_le);
        let shift = 8 * (length % 8);
        let carried = |high: u64, low: u64| high << shift | (low >> 1) >> (63 - shift);
        let moved = [new[0] << shift, carried(new[1], new[0]), carried(new[2], new[1])];
        let [data, owner, rest] = match length / 8 {
            0 => moved,
            1 => [0, moved[0], moved[1]],
            _ => [0, 0, moved[0]],
        };
        let rest = rest | u64::from_le(self.tail.get()) & LENGTH_MASK;
        *self = Self::of(
            self.data | data.to_le(),
            self.owner | owner.to_le(),
            rest,
            (length + more.len() + 1) as u64,
        );
    }

    fn push_long(&mut self, more: &[u8]) {
        let length = self.bytes().len();
        if let Some(mut buffer) = self.buffer()
            && let Some(bytes) = Rc::get_mut(&mut buffer)
        {
            let start = self.data as usize - bytes.as_ptr().addr();
            bytes.replace_end(start + length, more);
            // The count stays where it is, so the old words are not dropped.
            std::mem::forget(std::mem::replace(
                self,
                Self::pointing(&bytes[start..], self.owner, SHARED),
            ));
        } else if !more.is_empty() {
            *self = Self::joined(self.bytes(), more);
        }
    }
}

impl Clone for Storage {
    #[inline(always)]
    fn clone(&self) -> Self {
        if let Some(buffer) = self.buffer() {
            std::mem::forget(Rc::clone(&buffer));
        }
        Self { ..*self }
    }
}

impl Drop for Storage {
    #[inline(always)]
    fn drop(&mut self) {
        drop(self.buffer().map(ManuallyDrop::into_inner));
    }
}

impl PartialEq for Storage {
    /// What fits inline is always inline, so only long values need their bytes compared.
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        if self.tag() < STATIC {
            return (self.data, self.owner, self.tail) == (other.data, other.owner, other.tail);
        }
        self.bytes() == other.bytes()
    }
}
