//! `configure_file` and `file(CONFIGURE)`.

mod template;

use bstr::ByteSlice;
use cmk_interp::host::Change;
use cmk_interp::{Interp, Outcome, Stop, bail, fatal, keywords};
use cmk_values::text::{NEWLINE, without_native_newlines};
use cmk_values::{Value, path};

use super::file::permissions;
use super::paths::{self, cannot};
pub use template::{Substitute, configure_text};

keywords! {
    struct FileOptions {
        copy_only: bool = "COPYONLY",
        escape_quotes: bool = "ESCAPE_QUOTES",
        at_only: bool = "@ONLY",
        _immediate: bool = "IMMEDIATE",
        default_mode: bool = "NO_SOURCE_PERMISSIONS",
        source_mode: bool = "USE_SOURCE_PERMISSIONS",
        permissions: Option<Vec<Value>> = "FILE_PERMISSIONS",
        newline: Option<Vec<Value>> = "NEWLINE_STYLE",
    }
}

keywords! {
    struct ContentOptions {
        output: Option<Value> = "OUTPUT",
        content: Option<Value> = "CONTENT",
        escape_quotes: bool = "ESCAPE_QUOTES",
        at_only: bool = "@ONLY",
        newline: Option<Vec<Value>> = "NEWLINE_STYLE",
    }
}

pub fn newline(style: Option<&[Value]>) -> Outcome<Option<&'static str>> {
    match style.map(|words| words.first().map_or("", Value::word)) {
        None => Ok(None),
        Some("LF" | "UNIX") => Ok(Some("\n")),
        Some("CRLF" | "DOS" | "WIN32") => Ok(Some("\r\n")),
        Some(_) => bail!("NEWLINE_STYLE needs one of LF, UNIX, CRLF, DOS and WIN32 after it"),
    }
}

/// Configures line by line. Without a `newline`, a last line that has no end gets none.
fn configure_lines(
    interp: &Interp,
    text: &[u8],
    how: Substitute,
    newline: Option<&str>,
) -> Outcome<Value> {
    let mut result = Value::new();
    for line in text.lines_with_terminator() {
        let bare = line.strip_suffix(b"\n").unwrap_or(line);
        result.push(configure_text(interp, bare.strip_suffix(b"\r").unwrap_or(bare), how)?);
        result.push(newline.unwrap_or(if bare.len() < line.len() { NEWLINE } else { "" }));
    }
    Ok(result)
}

/// Leaves a file that has this content untouched, so that its time stays.
fn write_if_different(interp: &Interp, file: &Value, content: &Value) -> Outcome {
    let (host, file) = (interp.host(), &paths::writable(interp, file.clone())?);
    if host.read(file).is_ok_and(|old| old == *content) {
        return Ok(());
    }
    // A read-only file is replaced; where there is none to remove, writing tells the real fault.
    let _ = host.change(file, Change::Remove);
    host.write(file, content).map_err(cannot("write", file))
}

impl FileOptions {
    /// The permissions of the result, unless they are the template's.
    fn mode(&self) -> Outcome<Option<u32>> {
        match (self.default_mode, self.source_mode, &self.permissions) {
            (false, _, None) => Ok(None),
            (true, false, None) => Ok(Some(0o644)),
            (false, false, Some(names)) if names.is_empty() => {
                bail!("FILE_PERMISSIONS needs permissions after it")
            }
            (false, false, Some(names)) => permissions::parse(names).map(Some),
            _ => bail!(
                "give only one of NO_SOURCE_PERMISSIONS, USE_SOURCE_PERMISSIONS and FILE_PERMISSIONS"
            ),
        }
    }
}

pub fn configure_file(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let [input, output, options @ ..] = arguments else {
        bail!("configure_file() needs a template and the file to write");
    };
    let input = paths::collapse(interp, interp.source_dir(), input);
    let mut output = paths::collapse(interp, interp.binary_dir(), output);
    if interp.host().is_folder(&input) {
        bail!("the template \"{input}\" is a folder");
    }
    if interp.host().is_folder(&output) {
        output = path::join(&output, path::name(&input));
    }
    let (options, mut rest) = FileOptions::parse(options);
    let (newline, mode) = (newline(options.newline.as_deref())?, options.mode()?);
    if options.copy_only && newline.is_some() {
        bail!("COPYONLY changes nothing, so it cannot go with NEWLINE_STYLE");
    }
    rest.unknown.extend(options.newline.iter().flatten().skip(1).cloned());
    if let Some(word) = rest.unknown.first() {
        interp.warn_author(format!("configure_file() ignores `{word}`, which it does not know"));
    }
    let mut text = interp.host().read(&input).map_err(cannot("read the template", &input))?;
    if !options.copy_only {
        if [&b"\xFF\xFE"[..], b"\xFE\xFF", b"\0\0\xFE\xFF"].iter().any(|it| text.starts_with(it)) {
            bail!("the template \"{input}\" is UTF-16 or UTF-32; save it as UTF-8");
        }
        let how = Substitute { at_only: options.at_only, escape_quotes: options.escape_quotes };
        text = configure_lines(
            interp,
            &without_native_newlines(text),
            how,
            newline.or(Some(NEWLINE)),
        )?;
    }
    let mode = mode.or_else(|| Some(interp.host().metadata(&input).ok()?.mode));
    write_if_different(interp, &output, &text)?;
    if let Some(mode) =
        mode.filter(|&it| interp.host().metadata(&output).is_ok_and(|old| old.mode != it))
    {
        interp
            .host()
            .change(&output, Change::SetMode(mode))
            .map_err(cannot("set the permissions of", &output))?;
    }
    Ok(())
}

pub fn configure_content(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (options, rest) = ContentOptions::parse(arguments);
    rest.refuse_all().map_err(Stop::into_fatal)?;
    let (Some(output), Some(content)) = (&options.output, &options.content) else {
        fatal!("file(CONFIGURE) needs both OUTPUT and CONTENT");
    };
    let newline = newline(options.newline.as_deref())?;
    let output = paths::collapse(interp, interp.binary_dir(), output);
    if output.find_byteset("<>").is_some() {
        bail!("OUTPUT cannot hold `<` or `>`: generator expressions have no value here");
    }
    let how = Substitute { at_only: options.at_only, escape_quotes: options.escape_quotes };
    write_if_different(interp, &output, &configure_lines(interp, content, how, newline)?)
}
