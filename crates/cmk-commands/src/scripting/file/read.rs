//! The sub-commands of `file` that read one file.

use bstr::ByteSlice;
use cmk_interp::{Interp, Outcome, bail, keywords};
use cmk_values::{Value, number};

use crate::scripting::hash;
use crate::scripting::paths::{self, cannot};

keywords! {
    struct Options {
        offset: Option<Value> = "OFFSET",
        limit: Option<Value> = "LIMIT",
        hex: bool = "HEX",
    }
}

/// A folder reads as empty.
pub fn load(interp: &Interp, name: &Value) -> Outcome<Value> {
    let file = paths::in_source(interp, name);
    match interp.host().read(&file) {
        Err(_) if interp.host().is_folder(&file) => Ok(Value::new()),
        result => result.map_err(cannot("read", &file)),
    }
}

pub fn content(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (options, _) = Options::parse(&arguments[2..]);
    let size = |it: Option<Value>| usize::try_from(number::integer(&it?)?).ok();
    let (name, offset, limit) =
        (&arguments[0], size(options.offset).unwrap_or(0), size(options.limit));
    let is_device =
        || name.starts_with(b"/dev/") && interp.host().metadata(name).is_ok_and(|it| it.size == 0);
    let all = match limit {
        Some(limit) if is_device() => interp
            .host()
            .read_device(name, offset.saturating_add(limit))
            .map_err(cannot("read", name))?,
        _ => load(interp, name)?,
    };
    let (rest, limit) = (all.slice(offset.min(all.len())..), limit.unwrap_or(usize::MAX));
    let text =
        if options.hex { hash::hex(&rest[..limit.min(rest.len())]) } else { as_text(rest, limit) };
    interp.set(&arguments[1], text);
    Ok(())
}

/// Drops the CR that ends a line. A line that the limit cuts short keeps its newline.
fn as_text(bytes: Value, limit: usize) -> Value {
    if limit >= bytes.len() && !bytes.contains(&b'\r') {
        return bytes;
    }
    let mut text = Value::new();
    for line in bytes.lines_with_terminator() {
        let room = limit.saturating_sub(text.len());
        if room == 0 {
            break;
        }
        let bare = line.strip_suffix(b"\n").unwrap_or(line);
        let content = bare.strip_suffix(b"\r").unwrap_or(bare);
        text.push(&content[..room.min(content.len())]);
        if bare.len() < line.len() {
            text.push("\n");
        }
    }
    text
}

pub fn digest(
    interp: &mut Interp,
    algorithm: hash::Algorithm,
    file: &Value,
    out: &Value,
) -> Outcome {
    let content = interp.host().read(&interp.system_path(file)).map_err(cannot("read", file))?;
    interp.set(out, hash::hex(&algorithm(&content)));
    Ok(())
}

pub fn size(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let file = interp.system_path(&arguments[0]);
    if interp.host().is_folder(&file) {
        bail!("\"{file}\" is a folder, which has no size");
    }
    let metadata = interp.host().metadata(&file).map_err(cannot("measure", &file))?;
    interp.set(&arguments[1], Value::number(metadata.size));
    Ok(())
}

pub fn symlink(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let link = interp.system_path(&arguments[0]);
    let content = interp.host().read_link(&link).map_err(cannot("read the link", &link))?;
    interp.set(&arguments[1], content);
    Ok(())
}
