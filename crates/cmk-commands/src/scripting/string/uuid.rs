//! `string(UUID)`: name-based identifiers as in RFC 4122.

use bstr::ByteSlice;
use cmk_interp::{Interp, Outcome, bail, keywords};
use cmk_values::{Value, list};

use crate::scripting::hash;

const GROUPS: [std::ops::Range<usize>; 5] = [0..4, 4..6, 6..8, 8..10, 10..16];

keywords! {
    struct Options {
        namespace: Option<Value> = "NAMESPACE",
        name: Option<Value> = "NAME",
        kind: Option<Value> = "TYPE",
        upper: bool = "UPPER",
    }
}

fn spell(bytes: &[u8]) -> Value {
    list::join_with(GROUPS.map(|group| hash::hex(&bytes[group])), b"-")
}

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (options, rest) = Options::parse(&arguments[1..]);
    rest.refuse_all()?;
    let written = options.namespace.unwrap_or_default();
    let namespace = hash::unhex(&written.replace("-", ""));
    let Some(namespace) = namespace.filter(|it| it.len() == 16 && spell(it) == written.lower())
    else {
        bail!(
            "the NAMESPACE \"{written}\" is not of the form xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx"
        );
    };
    let input = [&namespace[..], &options.name.unwrap_or_default()].concat();
    let (mut bytes, version) = match options.kind.unwrap_or_default().word() {
        "MD5" => (hash::digest::<md5::Md5>(&input), 0x30),
        "SHA1" => (hash::digest::<sha1::Sha1>(&input), 0x50),
        other => bail!("the TYPE of a UUID is MD5 or SHA1, not `{other}`"),
    };
    bytes[6] = bytes[6] & 0x0F | version;
    bytes[8] = bytes[8] & 0x3F | 0x80;
    interp.set(&arguments[0], if options.upper { spell(&bytes).upper() } else { spell(&bytes) });
    Ok(())
}
