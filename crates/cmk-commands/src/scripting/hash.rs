//! The hash algorithms that `string`, `file` and `-E` offer.

use cmk_values::Value;
use sha2::Digest;

pub type Algorithm = fn(&[u8]) -> Vec<u8>;

pub fn digest<D: Digest>(bytes: &[u8]) -> Vec<u8> {
    D::digest(bytes).to_vec()
}

pub fn algorithm(name: &[u8]) -> Option<Algorithm> {
    Some(match name {
        b"MD5" => digest::<md5::Md5>,
        b"SHA1" => digest::<sha1::Sha1>,
        b"SHA224" => digest::<sha2::Sha224>,
        b"SHA256" => digest::<sha2::Sha256>,
        b"SHA384" => digest::<sha2::Sha384>,
        b"SHA512" => digest::<sha2::Sha512>,
        b"SHA3_224" => digest::<sha3::Sha3_224>,
        b"SHA3_256" => digest::<sha3::Sha3_256>,
        b"SHA3_384" => digest::<sha3::Sha3_384>,
        b"SHA3_512" => digest::<sha3::Sha3_512>,
        _ => return None,
    })
}

/// Two lower-case digits a byte.
pub fn hex(bytes: &[u8]) -> Value {
    let digit = |nibble: u8| b"0123456789abcdef"[usize::from(nibble)];
    bytes.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 15)]).collect::<Vec<_>>().into()
}

pub fn unhex(digits: &[u8]) -> Option<Vec<u8>> {
    let nibble = |digit: Option<&u8>| char::from(*digit?).to_digit(16);
    digits
        .chunks(2)
        .map(|pair| Some((nibble(pair.first())? << 4 | nibble(pair.get(1))?) as u8))
        .collect()
}
