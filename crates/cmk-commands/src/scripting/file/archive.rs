//! `file(ARCHIVE_CREATE)` and `file(ARCHIVE_EXTRACT)`.

use cmk_interp::{Interp, Outcome, Stop, Stream, bail, keywords};
use cmk_values::{Value, cat, path};

use crate::scripting::archive::{self, choose_format};
use crate::scripting::paths::{self, cannot};

keywords! {
    struct CreateOptions {
        output: Option<Value> = "OUTPUT",
        paths: Vec<Value> = "PATHS",
        format: Option<Value> = "FORMAT",
        compression: Option<Value> = "COMPRESSION",
        folder: Option<Value> = "WORKING_DIRECTORY",
        verbose: bool = "VERBOSE",
        _level: Option<Value> = "COMPRESSION_LEVEL",
        time: Option<Value> = "MTIME",
    }
}

pub fn create(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (options, rest) = CreateOptions::parse(arguments);
    rest.refuse_all().map_err(Stop::into_fatal)?;
    let (Some(output), false) = (&options.output, options.paths.is_empty()) else {
        bail!("ARCHIVE_CREATE needs OUTPUT and PATHS");
    };
    if options.time.is_some() {
        interp.warn("cmk-eval does not implement MTIME, so the members keep their own times");
    }
    let kind = options.format.as_ref().map_or("paxr", Value::word);
    let format = choose_format(kind, options.compression.as_ref().map_or("None", Value::word))
        .map_err(Stop::fatal)?;
    let (output, base) = (
        interp.system_path(output),
        path::collapse(interp.working_dir(), &options.folder.unwrap_or_default()),
    );
    let names = archive::create(&**interp.host(), &output, &base, &options.paths, format)
        .map_err(cannot("create", &output));
    for name in names.map_err(Stop::into_fatal)?.iter().filter(|_| options.verbose) {
        interp.print(Stream::Output, &cat!(name, "\n"));
    }
    Ok(())
}

keywords! {
    struct ExtractOptions {
        input: Option<Value> = "INPUT",
        destination: Option<Value> = "DESTINATION",
        patterns: Vec<Value> = "PATTERNS",
        list_only: bool = "LIST_ONLY",
        verbose: bool = "VERBOSE",
        touch: bool = "TOUCH",
    }
}

pub fn extract(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (options, rest) = ExtractOptions::parse(arguments);
    rest.refuse_all().map_err(Stop::into_fatal)?;
    let (host, input) = (&**interp.host(), interp.system_path(&options.input.unwrap_or_default()));
    let failed = |error| cannot("extract", &input)(error).into_fatal();
    let members = archive::select(host, &input, &options.patterns).map_err(failed)?;
    for member in members.iter().filter(|_| options.list_only || options.verbose) {
        interp.print(
            Stream::Output,
            &cat!(if options.list_only { "" } else { "x " }, member.name, "\n"),
        );
    }
    if options.list_only {
        return Ok(());
    }
    let folder = paths::in_binary(interp, &options.destination.unwrap_or_default());
    archive::extract(host, &members, &folder, !options.touch).map_err(failed)
}
