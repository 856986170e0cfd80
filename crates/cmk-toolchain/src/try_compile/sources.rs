//! Building loose source files, as the small project that CMake would write for them.

use bstr::ByteSlice;
use cmk_interp::{Interp, Outcome, Policy, Stop, TargetKind, bail};
use cmk_usage::features::language_of;
use cmk_usage::{Consumer, Usage};
use cmk_values::{Value, cat, list, path, shell};

use super::Attempt;
use super::arguments::{Request, STANDARD_SETTINGS};
use super::build::Builder;
use crate::enable::variable;

/// Files with these endings may be among the sources, and are not compiled.
const HEADERS: [&str; 8] = [".h", ".hh", ".h++", ".hm", ".hpp", ".hxx", ".in", ".txx"];

/// Properties of the trial's target that take the value of the caller's `CMAKE_` variable.
pub const INHERITED: [&str; 3] = ["POSITION_INDEPENDENT_CODE", "ENABLE_EXPORTS", "LINKER_TYPE"];

/// Each source with its language.
fn gather(interp: &Interp, request: &Request, folder: &Value) -> Outcome<Vec<(Value, Value)>> {
    let options = &request.options;
    let mut files: Vec<_> =
        options.sources.iter().map(|file| path::collapse(interp.source_dir(), file)).collect();
    let kinds = [
        ("CONTENT", &options.from_content),
        ("VAR", &options.from_variable),
        ("FILE", &options.from_file),
    ];
    for (kind, words) in
        kinds.into_iter().flat_map(|(kind, all)| all.iter().map(move |words| (kind, words)))
    {
        let [name, given] = &words[..] else {
            bail!("SOURCE_FROM_{kind} takes a file name and one more argument")
        };
        if name.contains(&b'/') || name.is_empty() {
            bail!("SOURCE_FROM_{kind} takes a bare file name, not `{name}`");
        }
        let content = match kind {
            "CONTENT" => given.clone(),
            "VAR" => interp.value(given),
            _ => interp
                .host()
                .read(&interp.system_path(given))
                .map_err(|error| Stop::error(format!("cannot read {given}: {error}")))?,
        };
        let file = path::join(folder, name);
        interp
            .host()
            .write(&file, &content)
            .map_err(|error| Stop::error(format!("cannot write {file}: {error}")))?;
        files.push(file);
    }
    files.retain(|file| !HEADERS.iter().any(|ending| file.ends_with(ending.as_bytes())));
    if files.is_empty() {
        bail!("there is no source file to build; give SOURCES or SOURCE_FROM_CONTENT");
    }
    let with_language = |file: Value| match language_of(interp, &file) {
        _ if !interp.host().is_file(&file) => {
            Err(Stop::error(format!("the source file {file} does not exist")))
        }
        Some(language) => Ok((file, language)),
        None => Err(Stop::error(format!("no enabled language compiles {file}"))
            .with_help("enable its language with project() or enable_language()")),
    };
    files.into_iter().map(with_language).collect()
}

/// `-DNAME` or `-DNAME=value`, which reaches the compiler as one word whatever it holds.
fn is_definition(word: &[u8]) -> bool {
    let name = word.strip_prefix(b"-D").and_then(|rest| rest.split_str("=").next());
    name.is_some_and(|name| {
        !name.is_empty() && name.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
    })
}

fn usage(interp: &Interp, request: &Request, language: &Value, config: &Value) -> Outcome<Usage> {
    let mut properties = interp.state.toolchain.added_properties.clone();
    let inherits = interp.is_new(Policy::TRIALS_USE_STANDARD) || !request.standards.is_empty();
    for name in STANDARD_SETTINGS.map(|setting| cat!(language, setting)) {
        let variable = cat!("CMAKE_", name);
        let value = request
            .standards
            .get(&name)
            .or(interp.non_empty(&variable).filter(|_| inherits))
            .or(request.setting(&variable));
        value.inspect(|&value| properties.set(&name, value));
    }
    for name in INHERITED {
        let variable = cat!("CMAKE_", name);
        request
            .setting(&variable)
            .or(interp.get(&variable))
            .inspect(|&value| properties.set(name, value));
    }
    for name in ["INCLUDE_DIRECTORIES", "LINK_DIRECTORIES"] {
        request.setting(name).inspect(|&value| properties.append(name, value));
    }
    properties.append("LINK_OPTIONS", list::join(&request.options.link_options));
    let given = request
        .options
        .libraries
        .as_ref()
        .map(list::join)
        .or(request.setting("LINK_LIBRARIES").cloned());
    let is_no_library = |item: &Value| {
        let kind = interp.find_target(item).map(|id| interp.target(id).kind);
        matches!(
            kind,
            Some(TargetKind::Executable | TargetKind::Utility | TargetKind::ModuleLibrary)
        )
    };
    if let Some(item) = given.iter().flat_map(Value::items).find(is_no_library) {
        bail!("{item} is not a library, so a trial build cannot link it");
    }
    // The trial build is a project of its own, which knows only the imported targets.
    let visible = |item: Value| match interp.find_target(&item) {
        Some(id) if !interp.target(id).is_imported() => cat!("-l", item),
        _ => item.share(item.trim_ascii()),
    };
    let lists = [properties.get("LINK_LIBRARIES"), given.as_ref()].into_iter().flatten();
    let link_items =
        lists.flat_map(Value::items).map(visible).filter(|item| !item.is_empty()).collect();
    properties.remove("LINK_LIBRARIES");
    Ok(cmk_usage::consume(
        interp,
        &Consumer { language: language.clone(), config: config.clone(), link_items, properties },
    )?)
}

fn is_static_library(interp: &Interp) -> Outcome<bool> {
    match interp.value("CMAKE_TRY_COMPILE_TARGET_TYPE").word() {
        "" | "EXECUTABLE" => Ok(false),
        "STATIC_LIBRARY" => Ok(true),
        other => bail!(
            "CMAKE_TRY_COMPILE_TARGET_TYPE is `{other}`, and must be EXECUTABLE or STATIC_LIBRARY"
        ),
    }
}

pub fn build(interp: &Interp, request: &Request, folder: &Value) -> Outcome<Attempt> {
    let is_library = !request.is_run && is_static_library(interp)?;
    interp
        .host()
        .create_folders(folder)
        .map_err(|error| Stop::error(format!("cannot create {folder}: {error}")))?;
    let sources = gather(interp, request, folder)?;
    let config = interp
        .non_empty("CMAKE_TRY_COMPILE_CONFIGURATION")
        .or(request.setting("CMAKE_BUILD_TYPE"))
        .cloned()
        .unwrap_or_default();
    let setting =
        |name: &str| shell::split_unix(&request.setting(name).cloned().unwrap_or_default());
    let mut builder = Builder::new(interp, folder);
    let base_flags = |builder: &Builder<'_>, language: &Value| {
        [builder.flags(variable(language, "FLAGS"), &config), setting("COMPILE_DEFINITIONS")]
            .concat()
    };
    let words =
        |word: Value| if is_definition(&word) { vec![word] } else { shell::split_unix(&word) };
    let definitions: Vec<_> =
        request.options.definitions.iter().flat_map(Value::items).flat_map(words).collect();

    let product = path::join(folder, if is_library { "libcmTC_trial.a" } else { "cmTC_trial" });
    let chosen = request.options.linker_language.as_ref();
    let linker = chosen
        .or(builder.link_language(sources.iter().map(|(_, language)| language)))
        .cloned()
        .unwrap_or_default();
    let link_only =
        [builder.flags("CMAKE_EXE_LINKER_FLAGS", &Value::new()), setting("EXE_LINKER_FLAGS")]
            .concat();
    let libraries = usage(interp, request, &linker, &config)?.link_words();
    let may_join =
        sources.len() == 1 && !is_library && link_only.is_empty() && libraries.is_empty();

    let mut objects = Vec::new();
    let mut succeeded = true;
    for (index, (file, language)) in sources.iter().enumerate() {
        let own = [usage(interp, request, language, &config)?.compile_words(), definitions.clone()]
            .concat();
        // One call does both steps where the link would ignore the flags that it should not get.
        if may_join
            && *language == linker
            && own.iter().all(|word| is_definition(word))
            && builder.is_plain(language, &base_flags(&builder, language))
        {
            objects.extend([own, vec!["-pipe".into(), file.clone()]].concat());
            break;
        }
        objects.push(cat!(Value::number(index), "-", path::name(file), ".o"));
        let flags = [base_flags(&builder, language), own].concat();
        succeeded = succeeded && builder.compile(language, &flags, file, &objects[index]);
    }
    succeeded = succeeded
        && match is_library {
            true => builder.archive(
                builder.get("CMAKE_AR"),
                &request.options.link_options,
                &objects,
                &product,
            ),
            false => builder.link(
                &linker,
                &[base_flags(&builder, &linker), link_only].concat(),
                &objects,
                &libraries,
                &product,
            ),
        };
    Ok(Attempt {
        product: succeeded.then_some(product),
        succeeded,
        log: builder.log,
        scratch: Some(folder.clone()),
    })
}
