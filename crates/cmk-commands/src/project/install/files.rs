//! `install(FILES)`, `install(PROGRAMS)` and `install(DIRECTORY)`.

use cmk_interp::{Interp, Outcome, bail, keywords};
use cmk_usage::install::{Filter, Folders, Subject};
use cmk_values::{Value, path};

use super::Common;
use crate::project::rooted;
use crate::scripting::permissions;

const EXECUTABLE: [&str; 7] = [
    "OWNER_READ",
    "OWNER_WRITE",
    "OWNER_EXECUTE",
    "GROUP_READ",
    "GROUP_EXECUTE",
    "WORLD_READ",
    "WORLD_EXECUTE",
];

/// The words that belong to no option, which must stand at the start of `words`.
fn leading_paths(interp: &Interp, names: &[Value], words: &[Value]) -> Outcome<Vec<Value>> {
    if let Some((stray, _)) = names.iter().zip(words).find(|(name, word)| name != word) {
        bail!("`{stray}` is not an option here, and what is to be installed must come first");
    }
    Ok(names.iter().map(|name| rooted(interp.source_dir(), name)).collect())
}

pub fn files(interp: &mut Interp, words: &[Value], programs: bool) -> Outcome {
    // The form's own keyword may come again, with more files.
    let again = |word: &Value| word == if programs { "PROGRAMS" } else { "FILES" };
    let mut files = Vec::new();
    for run in words.split(again) {
        files.extend(leading_paths(interp, &Common::parse(run).1.unknown, run)?);
    }
    let mut options = Common::parse(words).0;
    if files.is_empty() {
        return Ok(());
    }
    if options.rename.is_some() && files.len() > 1 {
        bail!("RENAME is for one file only");
    }
    for file in &files {
        if interp.host().is_folder(file) && !interp.host().is_symlink(file) {
            bail!("{file} is a folder; install(DIRECTORY) is for those");
        }
        if interp.state.project.exports.of_build_tree.iter().any(|it| it.file == *file) {
            bail!("{file} comes from export() and is only for the build tree; use install(EXPORT)");
        }
    }
    let destination = options.destination_or_type(interp)?;
    if programs && options.permissions.is_none() {
        options.permissions = Some(EXECUTABLE.map(Value::from).into());
    }
    options.record(interp, Subject::Files { files, rename: options.rename.clone() }, &destination)
}

keywords! {
    struct FolderOptions {
        destination: Option<Value> = "DESTINATION",
        kind: Option<Value> = "TYPE",
        file_permissions: Option<Vec<Value>> = "FILE_PERMISSIONS",
        folder_permissions: Vec<Value> = "DIRECTORY_PERMISSIONS",
        keep_permissions: bool = "USE_SOURCE_PERMISSIONS",
        optional: bool = "OPTIONAL",
        quiet: bool = "MESSAGE_NEVER",
        configurations: Vec<Value> = "CONFIGURATIONS",
        component: Option<Value> = "COMPONENT",
        excluded: bool = "EXCLUDE_FROM_ALL",
        only_matching: bool = "FILES_MATCHING",
    }
}

keywords! {
    struct FilterOptions {
        exclude: bool = "EXCLUDE",
        permissions: Option<Vec<Value>> = "PERMISSIONS",
    }
}

pub fn folders(interp: &mut Interp, words: &[Value]) -> Outcome {
    let is_filter = |word: &Value| matches!(word.word(), "PATTERN" | "REGEX");
    let (words, filters) = words.split_at(words.iter().position(is_filter).unwrap_or(words.len()));
    let (options, rest) = FolderOptions::parse(words);
    let folders = leading_paths(interp, &rest.unknown, words)?;
    permissions::parse(&options.folder_permissions)?;
    if let Some(file) = folders.iter().find(|it| interp.host().is_file(it)) {
        bail!("{file} is not a folder; install(FILES) is for files");
    }
    let filters =
        filters.chunk_by(|_, next| !is_filter(next)).map(filter).collect::<Outcome<_>>()?;
    if folders.is_empty() && options.destination.is_none() {
        return Ok(());
    }
    let FolderOptions { only_matching, keep_permissions, .. } = options;
    let common = Common {
        destination: options.destination,
        kind: options.kind,
        permissions: options.file_permissions,
        configurations: options.configurations,
        component: options.component,
        optional: options.optional,
        excluded: options.excluded,
        ..Common::default()
    };
    let destination = match (&common.destination, &common.kind) {
        (Some(empty), None) if empty.is_empty() => Value::new(),
        _ => common.destination_or_type(interp)?,
    };
    common.record(
        interp,
        Subject::Folders(Folders { folders, only_matching, keep_permissions, filters }),
        &destination,
    )
}

fn filter(words: &[Value]) -> Outcome<Filter> {
    let [kind, pattern, options @ ..] = words else {
        bail!("{} needs a pattern after it", words[0]);
    };
    let (options, rest) = FilterOptions::parse(options);
    if let Some(word) = rest.unknown.first() {
        bail!("`{word}` cannot follow a PATTERN or REGEX; only EXCLUDE and PERMISSIONS can");
    }
    let is_regex = *kind == "REGEX";
    Ok(Filter {
        pattern: if is_regex { pattern.clone() } else { path::tidy(pattern) },
        is_regex,
        exclude: options.exclude,
        permissions: options.permissions.as_deref().map(permissions::parse).transpose()?,
    })
}
