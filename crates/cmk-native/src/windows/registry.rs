//! The machine's registry.

use std::io;

use cmk_host::registry::{Content, Data, Hive, Key, View};
use cmk_values::{Value, os_text};
use winreg::enums::{self, RegType};
use winreg::{RegKey, RegValue};

pub fn views() -> &'static [View] {
    // The variable is set for a 32-bit program on a 64-bit Windows.
    match usize::BITS == 64 || std::env::var_os("PROCESSOR_ARCHITEW6432").is_some() {
        true => &[View::Bits64, View::Bits32],
        false => &[View::Bits32],
    }
}

fn root(hive: Hive) -> RegKey {
    RegKey::predef(match hive {
        Hive::ClassesRoot => enums::HKEY_CLASSES_ROOT,
        Hive::CurrentConfig => enums::HKEY_CURRENT_CONFIG,
        Hive::CurrentUser => enums::HKEY_CURRENT_USER,
        Hive::LocalMachine => enums::HKEY_LOCAL_MACHINE,
        Hive::Users => enums::HKEY_USERS,
    })
}

pub fn read(key: &Key, view: View) -> io::Result<Content> {
    let view = match view {
        View::Bits32 => enums::KEY_WOW64_32KEY,
        View::Bits64 => enums::KEY_WOW64_64KEY,
    };
    let open = root(key.hive).open_subkey_with_flags(os_text(&key.path), enums::KEY_READ | view)?;
    Ok(Content {
        values: open.enum_values().flatten().map(|(name, it)| (name.into(), decode(&it))).collect(),
        subkeys: open.enum_keys().flatten().map(Value::from).collect(),
    })
}

/// Whoever wrote a value may have left out its closing zeros, or given it any length.
fn decode(value: &RegValue) -> Data {
    let (pairs, _) = value.bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().map(|&pair| u16::from_le_bytes(pair)).collect();
    let mut texts = units.split(|&unit| unit == 0).map(|it| String::from_utf16_lossy(it).into());
    let number = || value.bytes.iter().take(8).rfold(0, |sum, &byte| sum << 8 | u64::from(byte));
    match value.vtype {
        RegType::REG_SZ => Data::Text(texts.next().unwrap_or_default()),
        RegType::REG_EXPAND_SZ => Data::Template(texts.next().unwrap_or_default()),
        RegType::REG_MULTI_SZ => {
            let mut all: Vec<Value> = texts.collect();
            // Nothing follows the zero that ends the last text.
            all.pop_if(|last| last.is_empty());
            Data::Texts(all)
        }
        RegType::REG_DWORD | RegType::REG_QWORD => Data::Number(number()),
        _ => Data::Other,
    }
}

pub fn write(key: &Key, name: &[u8], text: Option<&[u8]>) -> io::Result<()> {
    let (root, path, name) = (root(key.hive), os_text(&key.path), os_text(name));
    match text {
        Some(text) => root.create_subkey(path)?.0.set_value(name, &os_text(text)),
        None => root.open_subkey_with_flags(path, enums::KEY_SET_VALUE)?.delete_value(name),
    }
}
