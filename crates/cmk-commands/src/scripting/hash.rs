//! The hash algorithms that `string`, `file` and `-E` offer.

use std::io;

use cmk_interp::Host;
use cmk_values::Value;
use sha2::Digest;
use sha2::digest::DynDigest;

#[derive(Clone, Copy)]
pub struct Algorithm(fn() -> Box<dyn DynDigest>);

impl Algorithm {
    /// In hexadecimal.
    pub fn of_bytes(self, bytes: &[u8]) -> Value {
        let mut state = self.0();
        state.update(bytes);
        hex(&state.finalize())
    }

    pub fn of_file(self, host: &dyn Host, file: &[u8]) -> io::Result<Value> {
        let mut state = self.0();
        for chunk in host.chunks(file, 0) {
            state.update(&chunk?);
        }
        Ok(hex(&state.finalize()))
    }
}

pub fn digest<D: Digest>(bytes: &[u8]) -> Vec<u8> {
    D::digest(bytes).to_vec()
}

pub fn algorithm(name: &[u8]) -> Option<Algorithm> {
    fn start<D: DynDigest + Default + 'static>() -> Box<dyn DynDigest> {
        Box::new(D::default())
    }
    Some(Algorithm(match name {
        b"MD5" => start::<md5::Md5>,
        b"SHA1" => start::<sha1::Sha1>,
        b"SHA224" => start::<sha2::Sha224>,
        b"SHA256" => start::<sha2::Sha256>,
        b"SHA384" => start::<sha2::Sha384>,
        b"SHA512" => start::<sha2::Sha512>,
        b"SHA3_224" => start::<sha3::Sha3_224>,
        b"SHA3_256" => start::<sha3::Sha3_256>,
        b"SHA3_384" => start::<sha3::Sha3_384>,
        b"SHA3_512" => start::<sha3::Sha3_512>,
        _ => return None,
    }))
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
