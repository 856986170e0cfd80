//! The sub-commands of `file` that read one file.

use std::io;

use bstr::ByteSlice;
use cmk_interp::host::FileKind;
use cmk_interp::{Host, Interp, Outcome, bail, keywords};
use cmk_values::text::without_native_newlines;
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
    let rest = match limit {
        None => load(interp, name).map(|all| all.slice(offset.min(all.len())..))?,
        Some(limit) => {
            let file = paths::in_source(interp, name);
            start_of(&**interp.host(), &file, offset as u64, limit, options.hex)
                .map_err(cannot("read", &file))?
        }
    };
    let limit = limit.unwrap_or(usize::MAX);
    let text = if options.hex {
        hash::hex(&rest[..limit.min(rest.len())])
    } else {
        as_text(without_native_newlines(rest), limit)
    };
    interp.set(&arguments[1], text);
    Ok(())
}

/// As much of a file as a `LIMIT` can draw on.
fn start_of(
    host: &dyn Host,
    file: &[u8],
    offset: u64,
    limit: usize,
    is_hex: bool,
) -> io::Result<Value> {
    let metadata = host.metadata(file)?;
    if metadata.kind == FileKind::Folder {
        return Ok(Value::new());
    }
    if metadata.is_special {
        return host.read_part(file, offset, limit);
    }
    // Text loses a CR for each newline at most.
    let wanted = if is_hex { limit } else { limit.saturating_mul(2).saturating_add(1) };
    let mut start = Value::new();
    for chunk in host.chunks(file, offset) {
        let chunk = chunk?;
        let (taken, rest) = chunk.split_at((wanted - start.len()).min(chunk.len()));
        start.push(taken);
        cmk_interp::limits::allow_length(start.len() / 2)
            .map_err(|_| io::ErrorKind::FileTooLarge)?;
        // The text tells whether the line that is cut has a newline, however far off.
        if start.len() == wanted && (is_hex || rest.find_byte(b'\n').is_some()) {
            start.push(if is_hex { "" } else { "\n" });
            break;
        }
    }
    Ok(start)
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
    let sum = algorithm.of_file(&**interp.host(), &interp.system_path(file));
    interp.set(out, sum.map_err(cannot("read", file))?);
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
    let result = match &arguments[2..] {
        [] => None,
        [keyword, result] if keyword == "RESULT" => Some(result),
        _ => bail!("only RESULT and a variable may follow the variable of READ_SYMLINK"),
    };
    if result.is_some() {
        interp.use_feature(cmk_interp::Feature::ReadSymlinkResult)?;
    }
    let outcome = interp.host().read_link(&link).map(|content| interp.set(&arguments[1], content));
    super::write::conclude(interp, result, outcome, cannot("read the link", &link))
}
