//! `file(DOWNLOAD)` and `file(UPLOAD)`. cmk-eval uses no network, so only `file://` URLs work.

use bstr::ByteSlice;
use cmk_interp::{Interp, Outcome, Stop, bail, keywords};
use cmk_values::{Value, cat, number, path};

use crate::scripting::hash::{self, Algorithm};
use crate::scripting::paths::{self, cannot};

keywords! {
    struct Options {
        status: Option<Value> = "STATUS",
        log: Option<Value> = "LOG",
        hash: Option<Value> = "EXPECTED_HASH",
        md5: Option<Value> = "EXPECTED_MD5",
        first: Option<Value> = "RANGE_START",
        last: Option<Value> = "RANGE_END",
        _progress: bool = "SHOW_PROGRESS",
        _connection: Option<Value> = "TIMEOUT" | "INACTIVITY_TIMEOUT" | "USERPWD" | "HTTPHEADER" | "NETRC"
            | "NETRC_FILE" | "TLS_VERSION" | "TLS_VERIFY" | "TLS_CAINFO",
    }
}

impl Options {
    fn expected(&self) -> Outcome<Option<(Algorithm, Value)>> {
        let Some(text) = self.hash.clone().or(self.md5.as_ref().map(|sum| cat!("MD5=", sum)))
        else {
            return Ok(None);
        };
        let parts = text.split_once_str("=");
        match parts.and_then(|(name, sum)| Some((hash::algorithm(name)?, text.share(sum).lower())))
        {
            None => {
                bail!("EXPECTED_HASH takes <algorithm>=<sum>, such as SHA256=..., not \"{text}\"")
            }
            expected => Ok(expected),
        }
    }

    /// The bytes that are asked for.
    fn range_of(&self, content: Value) -> Value {
        let offset = |it: &Option<Value>| usize::try_from(number::integer(it.as_ref()?)?).ok();
        let end = offset(&self.last).map_or(usize::MAX, |last| last + 1).min(content.len());
        content.slice(offset(&self.first).unwrap_or(0).min(end)..end)
    }

    /// A status is curl's number and a text.
    fn publish(&self, interp: &mut Interp, status: &str) -> Outcome {
        self.status.iter().for_each(|variable| interp.set(variable, status));
        self.log.iter().for_each(|variable| interp.set(variable, ""));
        Ok(())
    }
}

fn local(url: &Value) -> Option<Value> {
    let mut rest = url.strip_prefix(b"file://").filter(|file| path::is_full(file))?;
    if cfg!(windows) && matches!(rest, [b'/', _, b':', ..]) {
        rest = &rest[1..];
    }
    let mut file = Value::new();
    while let Some(&byte) = rest.split_off_first() {
        match rest.get(..2).filter(|_| byte == b'%').and_then(hash::unhex) {
            Some(escaped) => {
                file.push(escaped);
                rest = &rest[2..];
            }
            None => file.push([byte]),
        }
    }
    Some(file)
}

pub fn download(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (url, (options, rest)) = (&arguments[0], Options::parse(&arguments[1..]));
    rest.refuse_missing()?;
    let (file, expected) =
        (rest.unknown.first().map(|it| paths::in_binary(interp, it)), options.expected()?);
    let agrees = |content: Value| {
        expected.as_ref().map(|(algorithm, sum)| algorithm.of_bytes(&content) == *sum)
    };
    if let (Some(file), Some((algorithm, sum))) = (&file, &expected)
        && algorithm.of_file(&**interp.host(), file).is_ok_and(|known| known == *sum)
    {
        return options.publish(interp, "0;\"The file is there already, with the expected hash\"");
    }
    let Some(source) = local(url) else {
        return Err(Stop::error(format!("cmk-eval does not download, so it cannot fetch {url}")).with_help(
            "let CMake configure the project once and pass its build folder to --cache-from, or point \
             the project at a copy on disk: a file:// URL, or FETCHCONTENT_SOURCE_DIR_<NAME>",
        ));
    };
    let content = interp.host().read(&source).map(|content| options.range_of(content));
    if let Some(file) = &file {
        interp
            .host()
            .write(file, content.as_deref().unwrap_or_default())
            .map_err(cannot("write", file))?;
    }
    options.publish(
        interp,
        if content.is_ok() { "0;\"No error\"" } else { "37;\"The file cannot be read\"" },
    )?;
    if agrees(content.unwrap_or_default()) == Some(false) {
        options.publish(interp, "1;\"The file does not have the expected hash\"")?;
        bail!("what came from {url} does not have the expected hash");
    }
    Ok(())
}

pub fn upload(_: &mut Interp, arguments: &[Value]) -> Outcome {
    Err(Stop::error(format!("cmk-eval does not upload, so it cannot send \"{}\"", arguments[0]))
        .with_help("run this script with CMake itself"))
}
