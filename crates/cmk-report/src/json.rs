//! The shape of a report in JSON. Keys may be added to it, never removed.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use cmk_values::Map;
use serde::{Serialize, Serializer};

use crate::{
    Author, CacheEntry, Diagnostic, Flags, HeldChange, IncludeDir, Location, OwnFlags, Package,
    QueryAnswer, Report, SCHEMA, Severity, Target, Text, Variable,
};

impl Report {
    /// The report in the shape of `cmk-eval --format json --all`.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("every key is text")
    }
}

/// Serializes a type as an object with these keys.
macro_rules! shape {
    ($kind:ty as $it:ident { $($(#[$option:meta])* $key:ident: $type:ty = $value:expr,)+ }) => {
        impl Serialize for $kind {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                #[derive(Serialize)]
                struct Shape<'a> { $($(#[$option])* $key: $type,)+ }
                let $it = self;
                Shape { $($key: $value,)+ }.serialize(serializer)
            }
        }
    };
}

/// Bytes that are not UTF-8 become U+FFFD.
impl Serialize for Text {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

type Lossy<'a> = Cow<'a, str>;

fn lossy(path: &Option<PathBuf>) -> Option<Lossy<'_>> {
    path.as_deref().map(Path::to_string_lossy)
}

/// The exact bytes of a value that JSON cannot hold.
fn hex(text: &Text) -> Option<String> {
    let digits = || text.as_bytes().iter().map(|byte| format!("{byte:02x}")).collect();
    text.as_str().is_none().then(digits)
}

/// Of things with one name, the last is kept.
#[derive(Serialize)]
struct ByName<'a, T>(Map<String, &'a T>);

fn by_name<T>(all: &[T], name: fn(&T) -> &Text) -> ByName<'_, T> {
    ByName(all.iter().map(|it| (name(it).to_string(), it)).collect())
}

/// Has both keys even where there is no place.
struct Place<'a>(Option<&'a Location>);

shape!(Place<'_> as it {
    file: Option<Lossy<'a>> = it.0.map(|at| at.file.to_string_lossy()),
    line: Option<u32> = it.0.map(|at| at.line),
});

shape!(Report as it {
    schema: u32 = SCHEMA,
    ok: bool = it.ok,
    cmake_version: &'a str = &it.cmake_version,
    cmake_root: Option<Lossy<'a>> = lossy(&it.cmake_root),
    source_dir: Lossy<'a> = it.source_dir.to_string_lossy(),
    build_dir: Lossy<'a> = it.build_dir.to_string_lossy(),
    variables: ByName<'a, Variable> = by_name(&it.variables, |variable| &variable.name),
    cache: ByName<'a, CacheEntry> = by_name(&it.cache, |entry| &entry.variable.name),
    targets: ByName<'a, Target> = by_name(&it.targets, |target| &target.name),
    packages: &'a [Package] = &it.packages,
    diagnostics: &'a [Diagnostic] = &it.diagnostics,
    held_changes: &'a [HeldChange] = &it.held_changes,
    #[serde(flatten)]
    answer: &'a Option<QueryAnswer> = &it.answer,
});

shape!(Author as it {
    author: &'a str = match it {
        Author::Platform => "platform",
        Author::CommandLine => "command line",
        Author::Project => "project",
        Author::Package(_) => "package",
    },
    #[serde(skip_serializing_if = "Option::is_none")]
    package: Option<&'a Text> = if let Author::Package(name) = it { Some(name) } else { None },
});

shape!(Variable as it {
    value: &'a Text = &it.value,
    #[serde(skip_serializing_if = "Option::is_none")]
    hex: Option<String> = hex(&it.value),
    #[serde(flatten)]
    place: Place<'a> = Place(it.location.as_ref()),
    #[serde(flatten)]
    author: &'a Author = &it.author,
});

shape!(CacheEntry as it {
    #[serde(flatten)]
    variable: &'a Variable = &it.variable,
    r#type: &'a str = &it.kind,
    advanced: bool = it.advanced,
});

shape!(Target as it {
    r#type: &'a str = &it.kind,
    imported: bool = it.imported,
    artifact: Option<Lossy<'a>> = lossy(&it.artifact),
    properties: Map<String, &'a Text> =
        it.properties.iter().map(|(name, value)| (name.to_string(), value)).collect(),
    #[serde(skip_serializing_if = "Map::is_empty")]
    hex: Map<String, String> =
        it.properties.iter().filter_map(|(name, value)| Some((name.to_string(), hex(value)?))).collect(),
    #[serde(flatten)]
    place: Place<'a> = Place(it.location.as_ref()),
    #[serde(flatten)]
    author: &'a Author = &it.author,
    #[serde(flatten)]
    own_flags: &'a Option<OwnFlags> = &it.own_flags,
});

shape!(Package as it {
    name: &'a Text = &it.name,
    found: bool = it.found,
    mode: Option<&'a str> = it.mode.map(|mode| mode.name()),
    version: &'a Option<Text> = &it.version,
    file: Option<Lossy<'a>> = lossy(&it.file),
    asked_by: &'a Option<Text> = &it.asked_by,
    targets: &'a [Text] = &it.targets,
});

shape!(Diagnostic as it {
    severity: &'a str = if it.severity == Severity::Error { "error" } else { "warning" },
    code: &'a str = it.code,
    message: &'a str = &it.message,
    help: &'a Option<String> = &it.help,
    stack: Vec<Place<'a>> = it.stack.iter().map(|at| Place(Some(at))).collect(),
    #[serde(flatten)]
    place: Place<'a> = Place(it.stack.first()),
});

shape!(HeldChange as it {
    path: Lossy<'a> = it.path.to_string_lossy(),
    removed: bool = it.removed,
});

shape!(Flags as it {
    targets: &'a [Text] = &it.targets,
    cflags: &'a [Text] = it.cflags(),
    libs: &'a [Text] = it.libs(),
    definitions: &'a [Text] = &it.definitions,
    include_dirs: &'a [IncludeDir] = &it.include_dirs,
    compile_options: &'a [Text] = &it.compile_options,
    sources: Vec<Lossy<'a>> = it.sources.iter().map(|file| file.to_string_lossy()).collect(),
});

shape!(IncludeDir as it {
    path: Lossy<'a> = it.path.to_string_lossy(),
    system: bool = it.system,
});
