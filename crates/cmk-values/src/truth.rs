//! Which strings are true and which are false. Some are neither.

fn is_any(value: &[u8], words: &[&str]) -> bool {
    words.iter().any(|word| value.eq_ignore_ascii_case(word.as_bytes()))
}

#[inline]
pub fn is_on(value: &[u8]) -> bool {
    is_any(value, &["1", "Y", "ON", "YES", "TRUE"])
}

#[inline]
pub fn is_off(value: &[u8]) -> bool {
    is_any(value, &["", "0", "N", "NO", "OFF", "FALSE", "IGNORE"]) || is_not_found(value)
}

/// Unlike the other false words, this one is case-sensitive.
#[inline]
pub fn is_not_found(value: &[u8]) -> bool {
    value == b"NOTFOUND" || value.ends_with(b"-NOTFOUND")
}
