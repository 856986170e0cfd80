//! `-E tar`.

use bstr::ByteSlice;
use cmk_interp::{Outcome, Stop, bail};
use cmk_values::{Value, cat, list};

use super::Context;
use crate::scripting::archive;
use crate::scripting::paths::cannot;

pub fn run(context: &Context<'_>, words: &[Value]) -> Outcome<i32> {
    let (host, file) = (context.host, context.path(&words[1]));
    let has = |letter| words[0].contains(&letter);
    let letters = [(b'z', "GZip"), (b'j', "BZip2"), (b'J', "XZ")];
    let mut compression = letters.iter().find(|it| has(it.0)).map_or("None", |it| it.1);
    let (mut kind, mut keep_times, mut names) = ("paxr", true, Vec::new());
    let mut rest = words[2..].iter();
    while let Some(word) = rest.next() {
        match word.word().split_once('=').unwrap_or((word.word(), "")) {
            ("--", _) => names.extend(rest.by_ref().cloned()),
            ("--zstd", _) => compression = "Zstd",
            ("--touch", _) => keep_times = false,
            ("--format", name) => kind = name,
            ("--files-from", name) => {
                let listing = context.path(&name.into());
                let text = host.read(&listing).map_err(cannot("read", &listing))?;
                let lines = text.lines().filter(|line| !line.is_empty());
                names.extend(
                    lines.map(|line| line.strip_prefix(b"--add-file=").unwrap_or(line).into()),
                );
            }
            _ if word.starts_with(b"--") => bail!("cmk-eval's tar has no option {word}"),
            _ => names.push(word.clone()),
        }
    }
    let (marker, handled) = if has(b'c') {
        let format = archive::choose_format(kind, compression).map_err(Stop::error)?;
        (
            "",
            archive::create(host, &file, &context.folder, &names, format)
                .map_err(cannot("create", &file))?,
        )
    } else if has(b'x') || has(b't') {
        let members = archive::select(host, &file, &names).map_err(cannot("read", &file))?;
        if has(b'x') {
            archive::extract(host, &members, &context.folder, keep_times)
                .map_err(cannot("extract", &file))?;
        }
        (if has(b'x') { "x " } else { "" }, members.into_iter().map(|member| member.name).collect())
    } else {
        bail!("tar needs c to create, x to extract or t to list");
    };
    let lines =
        handled.iter().filter(|_| has(b'v') || has(b't')).map(|name| cat!(marker, name, "\n"));
    context.print(list::join_with(lines, b""))
}
