//! The names of permissions, and `file(CHMOD)`.

use cmk_interp::{Outcome, bail};
use cmk_values::Value;

const NAMES: [(&str, u32); 11] = [
    ("OWNER_READ", 0o400),
    ("OWNER_WRITE", 0o200),
    ("OWNER_EXECUTE", 0o100),
    ("GROUP_READ", 0o40),
    ("GROUP_WRITE", 0o20),
    ("GROUP_EXECUTE", 0o10),
    ("WORLD_READ", 0o4),
    ("WORLD_WRITE", 0o2),
    ("WORLD_EXECUTE", 0o1),
    ("SETUID", 0o4000),
    ("SETGID", 0o2000),
];

pub fn parse(names: &[Value]) -> Outcome<u32> {
    names.iter().try_fold(0, |mode, name| match NAMES.iter().find(|(known, _)| name == known) {
        Some((_, bit)) => Ok(mode | bit),
        None => bail!("`{name}` is not a permission such as OWNER_READ or WORLD_EXECUTE"),
    })
}
