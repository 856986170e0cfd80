//! Reading numbers the way the C library does, as CMake's commands rely on it.

/// C's `isspace`, which unlike Rust's includes the vertical tab.
pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

fn count(text: &[u8], wanted: impl Fn(&u8) -> bool) -> usize {
    text.iter().take_while(|byte| wanted(byte)).count()
}

/// The length of leading space and a sign, and whether that sign is a minus.
fn sign(text: &[u8]) -> (usize, bool) {
    let spaces = count(text, |&byte| is_space(byte));
    match text.get(spaces) {
        Some(b'-') => (spaces + 1, true),
        Some(b'+') => (spaces + 1, false),
        _ => (spaces, false),
    }
}

/// The decimal integer at the start of `text` and the bytes it takes; `None` on overflow too.
pub fn integer_prefix(text: &[u8]) -> Option<(i64, usize)> {
    let (start, negative) = sign(text);
    let end = start + count(&text[start..], u8::is_ascii_digit);
    let below_zero = text[start..end]
        .iter()
        .try_fold(0_i64, |sum, digit| sum.checked_mul(10)?.checked_sub(i64::from(digit - b'0')))?;
    let number = if negative { below_zero } else { below_zero.checked_neg()? };
    (end > start).then_some((number, end))
}

/// A decimal integer that takes all of `text`, bar leading space.
pub fn integer(text: &[u8]) -> Option<i64> {
    integer_prefix(text).filter(|&(_, used)| used == text.len()).map(|(number, _)| number)
}

/// As `atoi`: 0 where there is no number.
pub fn atoi(text: &[u8]) -> i64 {
    integer_prefix(text).map_or(0, |(number, _)| number)
}

/// As `strtod`: the number at the start of `text` and the bytes it takes.
pub fn float_prefix(text: &[u8]) -> Option<(f64, usize)> {
    let (start, negative) = sign(text);
    let (magnitude, used) = unsigned_float(&text[start..])?;
    Some((if negative { -magnitude } else { magnitude }, start + used))
}

fn unsigned_float(text: &[u8]) -> Option<(f64, usize)> {
    match text {
        [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() => {
            let digits = &text[2..2 + count(&text[2..], u8::is_ascii_hexdigit)];
            let values = digits.iter().filter_map(|&digit| char::from(digit).to_digit(16));
            Some((values.fold(0.0, |sum, digit| sum * 16.0 + f64::from(digit)), digits.len() + 2))
        }
        [b'0'..=b'9' | b'.', ..] => decimal(text),
        _ => [("infinity", f64::INFINITY), ("inf", f64::INFINITY), ("nan", f64::NAN)]
            .into_iter()
            .find(|(word, _)| {
                text.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word.as_bytes()))
            })
            .map(|(word, number)| (number, word.len())),
    }
}

fn decimal(text: &[u8]) -> Option<(f64, usize)> {
    let mut end = count(text, u8::is_ascii_digit);
    if end == text.len() && end < 16 {
        return Some((atoi(text) as f64, end));
    }
    if text.get(end) == Some(&b'.') {
        end += 1 + count(&text[end + 1..], u8::is_ascii_digit);
    }
    if matches!(text.get(end), Some(b'e' | b'E')) {
        let digits = end + 1 + usize::from(matches!(text.get(end + 1), Some(b'+' | b'-')));
        let length = count(&text[digits..], u8::is_ascii_digit);
        if length > 0 {
            end = digits + length;
        }
    }
    Some((std::str::from_utf8(&text[..end]).ok()?.parse().ok()?, end))
}

/// Drops what [`is_space`] takes from both ends.
pub fn trim(text: &[u8]) -> &[u8] {
    trim_end(&text[count(text, |&byte| is_space(byte))..])
}

pub fn trim_end(text: &[u8]) -> &[u8] {
    &text[..text.iter().rposition(|&byte| !is_space(byte)).map_or(0, |last| last + 1)]
}
