//! How a [`Value`](crate::Value) holds its bytes, in three words.
//!
//! Most values are short, and copying, comparing and dropping them is most of what an evaluator
//! does; against the `hipstr` crate, this saves about a fifth of a script's instructions.

use std::ops::Range;
use std::rc::Rc;

const INLINE: usize = 23;

macro_rules! lengths {
    ($($name:ident)+) => {
        /// An enum, so that its unused values can tell the kinds of storage apart.
        #[derive(Clone, Copy, PartialEq, Eq)]
        #[repr(u8)]
        enum Length { $($name),+ }

        const LENGTHS: [Length; INLINE + 1] = [$(Length::$name),+];
    };
}

lengths!(L0 L1 L2 L3 L4 L5 L6 L7 L8 L9 L10 L11 L12 L13 L14 L15 L16 L17 L18 L19 L20 L21 L22 L23);

/// The bytes past the length are zero, so that equal values are equal as a whole.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C, align(8))]
pub struct Inline {
    bytes: [u8; INLINE],
    length: Length,
}

#[derive(Clone)]
pub enum Storage {
    Inline(Inline),
    Static(&'static [u8]),
    Shared { buffer: Rc<Vec<u8>>, start: u32, end: u32 },
}

/// Two overlapping copies of a fixed size, which need no call.
#[inline(always)]
fn copy_short(to: &mut [u8], from: &[u8]) {
    fn ends<const N: usize>(to: &mut [u8], from: &[u8]) {
        let last = from.len() - N;
        to[..N].copy_from_slice(&from[..N]);
        to[last..last + N].copy_from_slice(&from[last..]);
    }
    match from.len() {
        0 => {}
        1 => to[0] = from[0],
        2..4 => ends::<2>(to, from),
        4..8 => ends::<4>(to, from),
        8..16 => ends::<8>(to, from),
        _ => ends::<16>(to, from),
    }
}

impl Inline {
    const EMPTY: Self = Self { bytes: [0; INLINE], length: Length::L0 };

    /// Appends, if there is room.
    #[inline(always)]
    fn push(&mut self, more: &[u8]) -> bool {
        let start = self.length as usize;
        let Some(&length) = LENGTHS.get(start + more.len()) else { return false };
        copy_short(&mut self.bytes[start..], more);
        self.length = length;
        true
    }
}

impl Storage {
    pub const EMPTY: Self = Self::Inline(Inline::EMPTY);

    #[inline]
    pub fn copy_of(bytes: &[u8]) -> Self {
        let mut inline = Inline::EMPTY;
        if inline.push(bytes) { Self::Inline(inline) } else { Self::shared(bytes.to_vec()) }
    }

    pub fn owning(bytes: Vec<u8>) -> Self {
        if bytes.len() <= INLINE { Self::copy_of(&bytes) } else { Self::shared(bytes) }
    }

    /// The evaluator refuses values long before 4 GiB, where this would cut one short.
    fn shared(bytes: Vec<u8>) -> Self {
        Self::Shared {
            start: 0,
            end: u32::try_from(bytes.len()).unwrap_or(u32::MAX),
            buffer: Rc::new(bytes),
        }
    }

    #[inline]
    pub fn concat(parts: &[&[u8]]) -> Self {
        let mut inline = Inline::EMPTY;
        if parts.iter().all(|part| inline.push(part)) {
            Self::Inline(inline)
        } else {
            Self::shared(parts.concat())
        }
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Inline(inline) => &inline.bytes[..inline.length as usize],
            Self::Static(bytes) => bytes,
            Self::Shared { buffer, start, end } => &buffer[*start as usize..*end as usize],
        }
    }

    #[inline]
    pub fn slice(&self, range: Range<usize>) -> Self {
        let part = &self.bytes()[range.clone()];
        match self {
            Self::Static(bytes) if part.len() > INLINE => Self::Static(&bytes[range]),
            Self::Shared { buffer, start, .. } if part.len() > INLINE => Self::Shared {
                buffer: buffer.clone(),
                start: start + range.start as u32,
                end: start + range.end as u32,
            },
            _ => Self::copy_of(part),
        }
    }

    #[inline]
    pub fn push(&mut self, more: &[u8]) {
        if !matches!(self, Self::Inline(inline) if inline.length as usize + more.len() <= INLINE) {
            self.push_long(more);
        } else if let Self::Inline(inline) = self {
            inline.push(more);
        }
    }

    fn push_long(&mut self, more: &[u8]) {
        if let Self::Shared { buffer, end, .. } = self
            && let Some(bytes) = Rc::get_mut(buffer)
        {
            bytes.truncate(*end as usize);
            bytes.extend_from_slice(more);
            *end = u32::try_from(bytes.len()).unwrap_or(u32::MAX);
        } else if !more.is_empty() {
            let mut bytes = Vec::with_capacity((self.bytes().len() + more.len()).max(64));
            bytes.extend_from_slice(self.bytes());
            bytes.extend_from_slice(more);
            *self = Self::shared(bytes);
        }
    }
}

impl PartialEq for Storage {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Inline(left), Self::Inline(right)) => {
                left.length == right.length && left.bytes == right.bytes
            }
            _ => self.bytes() == other.bytes(),
        }
    }
}
