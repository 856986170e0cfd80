//! Ordering of versions, and the natural order of names that hold numbers.

use std::cmp::Ordering;
use std::fmt;

/// A release of CMake.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub struct Version {
    pub major: u32,
    pub minor: u32,
    pub patch: u32,
}

impl Version {
    pub const fn new(major: u32, minor: u32, patch: u32) -> Self {
        Self { major, minor, patch }
    }

    /// Reads `major.minor[.patch]` and ignores what follows.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let (parts, count) = components(text);
        (count >= 2).then(|| Self::new(parts[0], parts[1], parts[2]))
    }
}

impl fmt::Display for Version {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}.{}.{}", self.major, self.minor, self.patch)
    }
}

/// Up to four leading numbers between dots, and how many there are.
pub fn components(mut text: &[u8]) -> ([u32; 4], usize) {
    let mut parts = [0; 4];
    let mut count = 0;
    while count < 4
        && let Some((number, used)) = crate::number::integer_prefix(text)
    {
        parts[count] = number as u32;
        count += 1;
        let Some(rest) = text[used..].strip_prefix(b".") else { break };
        text = rest;
    }
    (parts, count)
}

/// The order of `if(VERSION_LESS)`: numbers of any size, compared while either side has one.
pub fn compare(mut left: &[u8], mut right: &[u8]) -> Ordering {
    while starts_with_digit(left) || starts_with_digit(right) {
        let order =
            compare_digits(without_zeros(digits(&mut left)), without_zeros(digits(&mut right)));
        if order.is_ne() {
            return order;
        }
        left = left.strip_prefix(b".").unwrap_or(left);
        right = right.strip_prefix(b".").unwrap_or(right);
    }
    Ordering::Equal
}

/// The order of `strverscmp`: runs of digits are numbers, or fractions after a leading zero.
pub fn natural(left: &[u8], right: &[u8]) -> Ordering {
    let same = left.iter().zip(right).take_while(|(a, b)| a == b).count();
    let start = same - left[..same].iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
    let (a, b) = (digits(&mut &left[start..]), digits(&mut &right[start..]));
    let shared = &left[start..same];
    let bytewise = left[same..].cmp(&right[same..]);
    match (a.first(), b.first()) {
        (Some(b'1'..=b'9'), Some(b'1'..=b'9')) => a.len().cmp(&b.len()).then(bytewise),
        _ if !shared.is_empty() && without_zeros(shared).is_empty() => {
            // After nothing but zeros, the side that goes on with digits is the smaller.
            (b.len() > shared.len()).cmp(&(a.len() > shared.len())).then(bytewise)
        }
        _ => bytewise,
    }
}

fn starts_with_digit(text: &[u8]) -> bool {
    text.first().is_some_and(u8::is_ascii_digit)
}

fn digits<'a>(text: &mut &'a [u8]) -> &'a [u8] {
    let (digits, rest) = text.split_at(text.iter().take_while(|b| b.is_ascii_digit()).count());
    *text = rest;
    digits
}

fn without_zeros(digits: &[u8]) -> &[u8] {
    &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..]
}

fn compare_digits(left: &[u8], right: &[u8]) -> Ordering {
    left.len().cmp(&right.len()).then_with(|| left.cmp(right))
}
