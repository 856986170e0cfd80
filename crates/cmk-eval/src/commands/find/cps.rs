//! A package as one file of the Common Package Specification.
//!
//! Each library becomes a component that holds all that it needs, so the file requires no other.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use cmk_report::{Flags, Link, Text};
use cmk_values::Map;
use cmk_values::shell::quote;
use serde::Serialize;

use super::found::Found;

#[derive(Serialize)]
struct Document {
    cps_version: &'static str,
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    version_schema: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    compat_version: Option<String>,
    prefix: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    default_components: Vec<String>,
    components: Map<String, Component>,
}

#[derive(Serialize, Default)]
struct Component {
    r#type: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    location: Option<String>,
    /// By language, where `*` is any.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    definitions: BTreeMap<&'static str, BTreeMap<String, Option<String>>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    includes: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    compile_features: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    compile_flags: Vec<String>,
    /// Not `link_requires`, where CMake 4.2 refuses an item with a comma.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    requires: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    link_libraries: Vec<String>,
}

impl Component {
    fn locate(&mut self, file: &Path) {
        let is_archive = file.extension().is_some_and(|it| it == "a" || it == "lib");
        self.r#type = if is_archive { "archive" } else { "dylib" };
        self.location = Some(file.display().to_string());
    }

    fn define(&mut self, definition: &str) {
        let (name, value) = match definition.split_once('=') {
            Some((name, value)) => (name, Some(value.into())),
            None => (definition, None),
        };
        self.definitions.entry("*").or_default().insert(name.into(), value);
    }

    fn for_compiling(flags: &Flags) -> Self {
        let mut component = Self { r#type: "interface", ..Self::default() };
        for definition in &flags.definitions {
            component.define(&definition.to_string());
        }
        component.includes =
            flags.include_dirs.iter().map(|it| it.path.display().to_string()).collect();
        for option in flags.compile_options.iter().map(Text::to_string) {
            if let Some(level) = option.strip_prefix("-std=gnu") {
                component.compile_features.push(format!("c{level}"));
            } else if let Some(definition) = option.strip_prefix("-D").filter(|it| !it.is_empty()) {
                component.define(definition);
            } else {
                component.compile_flags.push(option);
            }
        }
        component
    }
}

/// The steps of a link line, without the run-time paths that a reader works out for itself.
fn link_steps(flags: &Flags) -> Vec<&Link> {
    let is_run_time_path = |link: &Link| matches!(link, Link::Flag(flag) if flag.as_bytes().starts_with(b"-Wl,-rpath,"));
    flags.link.iter().filter(|link| !is_run_time_path(link)).collect()
}

/// CMake puts an item that starts with `-` on the command line as it stands.
fn word(link: &Link) -> String {
    let quoted =
        |flag: String| if flag.contains(' ') { quote(flag.as_bytes()).to_string() } else { flag };
    match link {
        Link::File(file) => file.display().to_string(),
        Link::Name(name) => format!("-l{name}"),
        Link::Folder(folder) => quoted(format!("-L{}", folder.display())),
        Link::Flag(flag) => quoted(flag.to_string()),
        _ => String::new(),
    }
}

struct Components {
    /// CMake before 4.3 reads no plain flags. It does pass on a requirement that is no component.
    reads_flags: bool,
    all: Map<String, Component>,
    /// The component that stands for a file which others link, by the number of earlier mentions
    /// on the line. A reader links a component once, and a cycle of archives needs them again.
    files: Map<(PathBuf, usize), String>,
}

impl Components {
    /// Reserves the name, or the first free one like it.
    fn reserve(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.all.contains_key(&name) {
            name.push('_');
        }
        self.all.insert(name.clone(), Component::default());
        name
    }

    fn for_file(&mut self, file: &Path, earlier: usize) -> String {
        let key = (file.to_owned(), earlier);
        if !self.files.contains_key(&key) {
            let name = self.reserve(&file.file_name().unwrap_or_default().to_string_lossy());
            self.all[&name].locate(file);
            self.files.insert(key.clone(), name);
        }
        format!(":{}", self.files[&key])
    }

    fn add(&mut self, wanted: &str, flags: &Flags) -> String {
        let name = self.reserve(wanted);
        let mut component = Component::for_compiling(flags);
        let steps = link_steps(flags);
        let mut rest = &steps[..];
        if let [Link::File(own), others @ ..] = rest {
            component.locate(own);
            rest = others;
        }

        let has_only_files = rest.iter().all(|link| matches!(link, Link::File(_)));
        for (position, link) in rest.iter().enumerate() {
            match link {
                // One list keeps files and flags in their order.
                _ if self.reads_flags && !has_only_files => {
                    component.link_libraries.push(word(link))
                }
                Link::File(file) => {
                    let earlier = rest[..position].iter().filter(|other| *other == link).count();
                    component.requires.push(self.for_file(file, earlier));
                }
                _ if word(link).contains(':') => component.link_libraries.push(word(link)),
                _ => component.requires.push(word(link)),
            }
        }
        self.all[&name] = component;
        name
    }

    fn warn_of_unread_flags(&self, chosen: &[String]) {
        let meant = self.all.iter().filter(|(name, _)| chosen.is_empty() || chosen.contains(name));
        let unread = meant.flat_map(|(_, it)| it.compile_flags.iter().chain(&it.link_libraries));
        let unread: cmk_values::Set<_> = unread.map(String::as_str).collect();
        if !self.reads_flags && !unread.is_empty() {
            let unread = Vec::from_iter(unread).join(" ");
            eprintln!("warning: CMake reads these flags from a CPS file only since 4.3: {unread}");
        }
    }
}

fn is_plain_version(text: &str) -> bool {
    text.split('.').all(|part| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit()))
}

pub fn render(found: &Found) -> String {
    let (details, name) = (&found.run.details, found.query.name.to_string());
    let mut components = Components {
        reads_flags: details.reads_cps_flags,
        all: Map::default(),
        files: Map::default(),
    };
    let chosen = found.flags.map(|flags| &flags.targets[..]).unwrap_or_default();
    let mut default_components = Vec::new();
    for (target, flags) in &details.libraries {
        let full_name = target.to_string();
        let component = components.add(full_name.rsplit("::").next().unwrap_or_default(), flags);
        if chosen.contains(&Text::of(target)) {
            default_components.push(component);
        }
    }
    if let Some(flags) = found.flags.filter(|_| default_components.len() != chosen.len().max(1)) {
        default_components = vec![components.add(&name, flags)];
    }
    components.warn_of_unread_flags(&default_components);

    let version = found.package.version.as_ref().map(Text::to_string);
    let is_plain = version.as_deref().map(is_plain_version);
    // All that is known of older requests is that the package has accepted this one.
    let asked = found.query.arguments.first().map(ToString::to_string);
    let folders = found.folders(found.flags.unwrap_or(&Flags::default()));
    let prefix = folders.iter().find(|(name, _)| *name == "prefix").map(|it| it.1.as_path());
    let document = Document {
        cps_version: "0.13.0",
        name,
        version,
        version_schema: (is_plain == Some(false)).then_some("custom"),
        compat_version: asked.filter(|asked| is_plain == Some(true) && is_plain_version(asked)),
        prefix: prefix.unwrap_or(Path::new("/")).display().to_string(),
        default_components,
        components: components.all,
    };
    serde_json::to_string_pretty(&document).unwrap_or_default() + "\n"
}
