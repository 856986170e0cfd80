//! What waits for the end of the project: `file(GENERATE)` and export files.

use bstr::ByteSlice;
use cmk_interp::host::Change;
use cmk_interp::{
    Author, DirectoryId, Interp, Outcome, Place, Policy, PolicyStatus, bail, keywords,
};
use cmk_usage::export::{self, Exports};
use cmk_usage::{Error, Result, Setting, evaluate};
use cmk_values::{Map, Value, path};

use crate::scripting::permissions;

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

struct Request {
    options: Options,
    mode: Option<u32>,
    directory: DirectoryId,
    relative_paths: PolicyStatus,
    places: Vec<Place>,
}

#[derive(Default)]
struct Requests(Vec<Request>);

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
    if options
        .newline
        .as_ref()
        .is_some_and(|it| !matches!(it.word(), "LF" | "UNIX" | "CRLF" | "DOS" | "WIN32"))
    {
        bail!("NEWLINE_STYLE is one of LF, UNIX, CRLF, DOS and WIN32");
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
    let request = Request {
        mode: options.permissions.as_deref().map(permissions::parse).transpose()?,
        options,
        directory: interp.directory_id(),
        relative_paths: interp.policy(Policy(70)),
        places: interp.stack().places(),
    };
    interp.state_mut::<Requests>().0.push(request);
    Ok(())
}

/// Writes the files that CMake writes when it generates, and reports what it would refuse.
pub fn generate(interp: &mut Interp) {
    let (requests, mut written) =
        (std::mem::take(&mut interp.state_mut::<Requests>().0), Map::default());
    let mut errors = cmk_usage::link_faults(interp);
    for request in &requests {
        errors.extend(
            generate_file(interp, request, &mut written).err().map(|it| it.at(&request.places)),
        );
    }
    note_packages(interp);
    for export in interp.state::<Exports>().iter().flat_map(|all| &all.of_build_tree) {
        let text = export::build_tree_file(interp, export);
        errors.extend(text.and_then(|text| write(interp, &export.file, &text)).err());
    }
    let installed = export::installed(interp);
    errors.extend(
        installed
            .filter_map(|(export, folder)| export::install_files(interp, export, folder).err()),
    );
    errors.into_iter().for_each(|error| interp.report(error.into()));
}

fn note_packages(interp: &mut Interp) {
    let package_of = |id| match interp.stack().author_of(interp.target(id).origin) {
        Author::Package(name) => Some((id, name.clone())),
        _ => None,
    };
    interp.state_mut::<Exports>().packages = interp.target_ids().filter_map(package_of).collect();
}

fn write(interp: &Interp, file: &Value, text: &Value) -> Result<()> {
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
    request: &Request,
    written: &mut Map<Value, Value>,
) -> Result<()> {
    let (options, directory) = (&request.options, interp.directory(request.directory));
    let mut setting = Setting::new(request.directory, &export::config(interp));
    setting.target =
        options.target.as_ref().and_then(|it| interp.find_target_from(request.directory, it));
    // Before CMP0070, a relative path was taken from where CMake was started.
    let place = |base: &Value, file: &Value| match request.relative_paths {
        PolicyStatus::New => path::collapse(base, file),
        _ => path::collapse(&interp.host().working_dir(), file),
    };
    let (mut mode, mut content) = (request.mode, options.content.clone().unwrap_or_default());
    if let Some(input) = options.input.as_ref().map(|it| place(&directory.source_dir, it)) {
        content = interp
            .host()
            .read(&input)
            .map_err(|error| Error::new(format!("cannot read {input}: {error}")))?;
        let own = interp.host().metadata(&input).ok().filter(|_| !options.plain_permissions);
        mode = mode.or(own.map(|metadata| metadata.mode));
    }
    let languages =
        interp.global_properties().get("ENABLED_LANGUAGES").cloned().unwrap_or("NONE".into());
    for language in languages.items() {
        setting.language = language;
        match options.condition.as_ref().map(|it| evaluate(interp, it, &setting)).transpose()? {
            Some(verdict) if verdict == "0" => continue,
            Some(verdict) if verdict != "1" => {
                return Err(Error::new(format!("the CONDITION is `{verdict}`, not 0 or 1")));
            }
            _ => {}
        }
        let output = options.output.clone().unwrap_or_default();
        let file = place(&directory.binary_dir, &evaluate(interp, &output, &setting)?);
        let mut text = evaluate(interp, &content, &setting)?;
        if options.newline.as_ref().is_some_and(|it| !matches!(it.word(), "LF" | "UNIX")) {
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
