//! `install(FILES)`, `install(PROGRAMS)` and `install(DIRECTORY)`.

use cmk_interp::{Interp, Outcome, bail, keywords};
use cmk_usage::export::Exports;
use cmk_usage::install::{Filter, Folders, Subject};
use cmk_values::{Value, cat, path};

use super::Common;
use crate::project::rooted;
use crate::scripting::permissions;

pub const EXECUTABLE: [&str; 7] = [
    "OWNER_READ",
    "OWNER_WRITE",
    "OWNER_EXECUTE",
    "GROUP_READ",
    "GROUP_EXECUTE",
    "WORLD_READ",
    "WORLD_EXECUTE",
];

pub fn files(interp: &mut Interp, words: &[Value], programs: bool) -> Outcome {
    let (mut options, rest) = Common::parse(words);
    let files: Vec<_> = rest.unknown.iter().map(|file| rooted(interp.source_dir(), file)).collect();
    if let Some(stray) = rest.unknown.iter().zip(words).find(|(file, word)| file != word) {
        bail!("`{}` is not an option, and the files must come first", stray.0);
    }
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
        if interp
            .state::<Exports>()
            .is_some_and(|all| all.of_build_tree.iter().any(|it| it.file == *file))
        {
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
    if let Some(stray) = rest.unknown.iter().zip(words).find(|(folder, word)| folder != word) {
        bail!("`{}` is not an option here, and the folders must come first", stray.0);
    }
    permissions::parse(&options.folder_permissions)?;
    let folders: Vec<_> = rest.unknown.iter().map(|it| rooted(interp.source_dir(), it)).collect();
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
    let destination = common.destination_or_type(interp)?;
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
    Ok(Filter {
        pattern: if *kind == "REGEX" {
            pattern.clone()
        } else {
            cat!("/", as_regex(&path::tidy(pattern)), "$")
        },
        exclude: options.exclude,
        permissions: options.permissions.as_deref().map(permissions::parse).transpose()?,
    })
}

/// A glob's wildcards do not match a slash.
fn as_regex(glob: &[u8]) -> Value {
    let (mut regex, mut in_class) = (Value::new(), false);
    for (at, &byte) in glob.iter().enumerate() {
        match byte {
            b'!' if in_class && glob[at - 1] == b'[' => regex.push("^"),
            b'[' if glob[at..].contains(&b']') => regex.push("["),
            _ if in_class || byte.is_ascii_alphanumeric() => regex.push([byte]),
            b'*' => regex.push("[^/]*"),
            b'?' => regex.push("[^/]"),
            _ => regex.push([b'\\', byte]),
        }
        in_class = byte != b']' && (in_class || byte == b'[' && glob[at..].contains(&b']'));
    }
    regex
}
