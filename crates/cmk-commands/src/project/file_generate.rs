//! `file(GENERATE)`: a request now, and a file at the end of the project.

use bstr::ByteSlice;
use cmk_interp::host::Change;
use cmk_interp::state::FileToGenerate;
use cmk_interp::{Interp, Outcome, Policy, PolicyStatus, bail, keywords};
use cmk_usage::{Error, Result, Setting, evaluate, export};
use cmk_values::{Map, Value, path};

use crate::scripting::{newline, permissions};

keywords! {
    struct Options {
        output: Option<Value> = "OUTPUT",
        input: Option<Value> = "INPUT",
        content: Option<Value> = "CONTENT",
        condition: Option<Value> = "CONDITION",
        target: Option<Value> = "TARGET",
        plain_permissions: bool = "NO_SOURCE_PERMISSIONS",
        source_permissions: bool = "USE_SOURCE_PERMISSIONS",
        permissions: Option<Vec<Value>> = "FILE_PERMISSIONS",
        newline: Option<Value> = "NEWLINE_STYLE",
    }
}

/// `file(GENERATE)`, given the words after `GENERATE`.
pub fn file_generate(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (mut options, rest) = Options::parse(arguments);
    rest.refuse_all()?;
    let is_source = |word: &Value| matches!(word.word(), "INPUT" | "CONTENT");
    if !matches!(arguments, [first, _, source, ..] if *first == "OUTPUT" && is_source(source)) {
        bail!("file(GENERATE) takes an OUTPUT, then either an INPUT or a CONTENT");
    }
    options.input.take_if(|_| arguments[2] == "CONTENT");
    if [&options.condition, &options.target].into_iter().flatten().any(|it| it.is_empty()) {
        bail!("a CONDITION or TARGET cannot be empty");
    }
    let ways =
        [options.plain_permissions, options.source_permissions, options.permissions.is_some()];
    if ways.iter().filter(|&&given| given).count() > 1
        || options.source_permissions && options.input.is_none()
    {
        bail!(
            "give one option on permissions at most, and USE_SOURCE_PERMISSIONS only with an INPUT"
        );
    }
    let request = FileToGenerate {
        mode: options.permissions.as_deref().map(permissions::parse).transpose()?,
        newline: newline(options.newline.as_ref().map(std::slice::from_ref))?,
        output: options.output.unwrap_or_default(),
        input: options.input,
        content: options.content.unwrap_or_default(),
        condition: options.condition,
        target: options.target,
        plain_permissions: options.plain_permissions,
        directory: interp.directory_id(),
        relative_paths: interp.policy(Policy::GENERATE_PATHS_ARE_RELATIVE),
        places: interp.stack().places(),
    };
    interp.state.project.files_to_generate.push(request);
    Ok(())
}

pub fn write_all(interp: &mut Interp) -> Vec<Error> {
    let (requests, mut written) =
        (std::mem::take(&mut interp.state.project.files_to_generate), Map::default());
    let fault = |request: &FileToGenerate| {
        Some(generate_file(interp, request, &mut written).err()?.at(&request.places))
    };
    requests.iter().filter_map(fault).collect()
}

/// Leaves a file that has this text untouched.
pub fn write(interp: &Interp, file: &Value, text: &Value) -> Result<()> {
    if interp.host().read(file).is_ok_and(|old| old == *text) {
        return Ok(());
    }
    interp
        .host()
        .write(file, text)
        .map_err(|error| Error::new(format!("cannot write {file}: {error}")))
}

fn generate_file(
    interp: &Interp,
    request: &FileToGenerate,
    written: &mut Map<Value, Value>,
) -> Result<()> {
    let directory = interp.directory(request.directory);
    let mut setting = Setting::new(request.directory, &export::config(interp));
    setting.target =
        request.target.as_ref().and_then(|it| interp.find_target_from(request.directory, it));
    // Before CMP0070, a relative path was taken from where CMake was started.
    let place = |base: &Value, file: &Value| match request.relative_paths {
        PolicyStatus::New => path::collapse(base, file),
        _ => path::collapse(interp.working_dir(), file),
    };
    let (mut mode, mut content) = (request.mode, request.content.clone());
    if let Some(input) = request.input.as_ref().map(|it| place(&directory.source_dir, it)) {
        content = interp
            .host()
            .read(&input)
            .map_err(|error| Error::new(format!("cannot read {input}: {error}")))?;
        let own = interp.host().metadata(&input).ok().filter(|_| !request.plain_permissions);
        mode = mode.or(own.map(|metadata| metadata.mode));
    }
    let languages =
        interp.global_properties().get("ENABLED_LANGUAGES").cloned().unwrap_or("NONE".into());
    for language in languages.items() {
        setting.language = language;
        match request.condition.as_ref().map(|it| evaluate(interp, it, &setting)).transpose()? {
            Some(verdict) if verdict == "0" => continue,
            Some(verdict) if verdict != "1" => {
                return Err(Error::new(format!("the CONDITION is `{verdict}`, not 0 or 1")));
            }
            _ => {}
        }
        let file = place(&directory.binary_dir, &evaluate(interp, &request.output, &setting)?);
        let mut text = evaluate(interp, &content, &setting)?;
        if request.newline.unwrap_or(cmk_values::text::NEWLINE) == "\r\n" {
            text = text.replace("\r\n", "\n").replace("\n", "\r\n").into();
        }
        match written.insert(file.clone(), text.clone()) {
            Some(earlier) if earlier == text => continue,
            Some(_) => {
                return Err(Error::new(format!(
                    "{file} is generated twice, with different content"
                )));
            }
            None => write(interp, &file, &text)?,
        }
        if let Some(mode) = mode {
            let changed = interp.host().change(&file, Change::SetMode(mode));
            changed.map_err(|error| {
                Error::new(format!("cannot set the permissions of {file}: {error}"))
            })?;
        }
    }
    Ok(())
}
