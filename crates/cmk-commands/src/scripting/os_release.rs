//! What the system's distribution says of itself, for the `DISTRIB_` queries.

use std::collections::BTreeMap;

use bstr::ByteSlice;
use cmk_interp::{Include, Interp, Outcome};
use cmk_values::{Value, cat, number, path};

pub fn read(interp: &mut Interp, from_sysroot: bool) -> Outcome<BTreeMap<Value, Value>> {
    let root = if from_sysroot { interp.value("CMAKE_SYSROOT") } else { Value::new() };
    let read = |file| interp.host().read(&interp.system_path(&cat!(root, file))).ok();
    let Some(text) = read("/etc/os-release").or_else(|| read("/usr/lib/os-release")) else {
        return from_fallback_scripts(interp);
    };
    let lines = text.lines().map(<[u8]>::trim_ascii).filter(|line| !line.starts_with(b"#"));
    let pairs = lines.filter_map(|line| line.split_once_str("="));
    Ok(pairs.filter_map(|(name, value)| Some((name.into(), field_value(value)?))).collect())
}

/// One quoted string or one plain word. Whatever follows it is ignored.
fn field_value(text: &[u8]) -> Option<Value> {
    let (&quote @ (b'"' | b'\''), mut rest) = text.split_first()? else {
        let word = text.split(|byte| byte.is_ascii_whitespace() || *byte == b'#').next()?;
        return (!word.is_empty() && !word.starts_with(b"\\")).then(|| word.into());
    };
    let mut value = Value::new();
    loop {
        match (*rest.split_off_first()?, rest.first()) {
            (b'\\', Some(&next)) if next == quote => value.push([*rest.split_off_first()?]),
            (byte, _) if byte == quote => return Some(value),
            (byte, _) => value.push([byte]),
        }
    }
}

/// Runs the scripts named `NNN-*.cmake`, lowest first, until one gives a result.
fn from_fallback_scripts(interp: &mut Interp) -> Outcome<BTreeMap<Value, Value>> {
    const RESULT: &str = "CMAKE_GET_OS_RELEASE_FALLBACK_RESULT";
    let folder = cat!(interp.settings().cmake_root, "/Modules/Internal/OSRelease");
    let standard = interp.host().list(&folder).unwrap_or_default();
    let mut scripts: Vec<_> = standard.iter().map(|name| path::join(&folder, name)).collect();
    scripts.extend(interp.items("CMAKE_GET_OS_RELEASE_FALLBACK_SCRIPTS"));
    let is_numbered =
        |name: &[u8]| name.get(3) == Some(&b'-') && name[..3].iter().all(u8::is_ascii_digit);
    scripts.retain(|file| is_numbered(path::name(file)));
    scripts.sort_by_key(|file| number::atoi(path::name(file)));
    interp.in_private_scope(b"os-release", |interp| {
        interp.unset(RESULT);
        let mut used = None;
        for script in scripts {
            interp.include(&interp.system_path(&script), Include::WithPolicyScope)?;
            if interp.non_empty(RESULT).is_some() {
                used = Some((Value::literal("USED_FALLBACK_SCRIPT"), script));
                break;
            }
        }
        let field = |name: &Value| {
            Some((name.strip_prefix(&*cat!(RESULT, "_"))?.into(), interp.value(name)))
        };
        Ok(interp.items(RESULT).iter().filter_map(field).chain(used).collect())
    })
}
