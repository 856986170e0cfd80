//! What a configure preset asks of a run.

use std::collections::BTreeMap;

use cmk_host::Host;
use cmk_values::{Value, path};

use crate::Preset;
use crate::json::{Json, Node};

#[derive(Debug, Clone)]
pub struct CacheVariable {
    /// Such as `BOOL`, if it is stated.
    pub kind: Option<Value>,
    pub value: Value,
}

#[derive(Debug, Clone)]
pub struct Trace {
    pub expand: bool,
    pub json: bool,
    pub sources: Vec<Value>,
    pub file: Option<Value>,
}

/// A configure preset, as the options that it stands for.
#[derive(Debug, Clone)]
pub struct Configure {
    pub generator: Option<Value>,
    pub architecture: Option<Value>,
    pub toolset: Option<Value>,
    /// Absolute.
    pub binary_dir: Option<Value>,
    /// With those that `installDir` and `toolchainFile` stand for.
    pub cache: BTreeMap<Value, CacheVariable>,
    pub environment: BTreeMap<Value, Value>,
    /// What would follow `-W`, such as `no-dev`.
    pub warnings: Vec<Value>,
    pub debug_find: bool,
    pub trace: Option<Trace>,
}

impl Configure {
    /// Makes a relative toolchain file absolute, so that it is found whichever build folder
    /// serves. Conan's is relative to the preset's own.
    pub fn locate_toolchain(&mut self, host: &dyn Host, source_dir: &Value) {
        let Some(given) = self.cache.get_mut(&b"CMAKE_TOOLCHAIN_FILE"[..]) else { return };
        let folders = self.binary_dir.iter().chain([source_dir]);
        let mut places = folders.map(|folder| path::collapse(folder, &given.value));
        if !path::is_absolute(&given.value)
            && let Some(file) = places.find(|file| host.is_file(file))
        {
            given.value = file;
        }
    }
}

impl Preset {
    pub fn to_configure(&self, source_dir: &[u8]) -> Configure {
        let fields = &self.fields;
        let folder = |key| fields.text_of(key).map(|it| path::collapse(source_dir, it));
        let variables = fields.members_of("cacheVariables");
        let mut cache: BTreeMap<_, _> =
            variables.filter_map(|(name, it)| Some((name.clone(), cache_variable(it)?))).collect();
        let implied = [
            ("CMAKE_INSTALL_PREFIX", "PATH", folder("installDir")),
            ("CMAKE_TOOLCHAIN_FILE", "FILEPATH", fields.text_of("toolchainFile").cloned()),
        ];
        for (name, kind, value) in implied {
            let variable = value.map(|value| CacheVariable { kind: Some(kind.into()), value });
            cache.extend(variable.map(|variable| (name.into(), variable)));
        }

        let environment = fields.members_of("environment");
        Configure {
            generator: self.generator().cloned(),
            architecture: fields.get("architecture").and_then(unless_external),
            toolset: fields.get("toolset").and_then(unless_external),
            binary_dir: folder("binaryDir"),
            cache,
            environment: environment
                .filter_map(|(name, value)| Some((name.clone(), value.text()?.clone())))
                .collect(),
            warnings: warning_options(fields),
            debug_find: fields.get("debug").and_then(|it| it.switch("find")) == Some(true),
            trace: fields.get("trace").and_then(trace),
        }
    }
}

/// `None` for `null`, which takes back what was inherited.
fn cache_variable(node: &Node) -> Option<CacheVariable> {
    let value = match &node.get("value").unwrap_or(node).json {
        Json::Bool(is_on) => Value::literal(if *is_on { "TRUE" } else { "FALSE" }),
        Json::Text(text) => text.clone(),
        _ => return None,
    };
    let implied = matches!(node.json, Json::Bool(_)).then(|| "BOOL".into());
    Some(CacheVariable { kind: node.text_of("type").cloned().or(implied), value })
}

/// An external one is for the IDE to set up.
fn unless_external(choice: &Node) -> Option<Value> {
    let is_external = choice.text_of("strategy").is_some_and(|it| it == "external");
    choice.text_of("value").filter(|_| !is_external).cloned()
}

fn warning_options(fields: &Node) -> Vec<Value> {
    let mut options = Vec::new();
    for (group, stem) in [("warnings", ""), ("errors", "error=")] {
        for (category, switch) in fields.members_of(group) {
            let negation = if matches!(switch.json, Json::Bool(true)) { "" } else { "no-" };
            options.push((category.word(), format!("{negation}{stem}{}", dashed(category.word()))));
        }
    }
    // The widest category goes first, so that those inside it can differ.
    options.sort_by_key(|(category, _)| !matches!(*category, "dev" | "author"));
    options.into_iter().map(|(_, option)| option.into()).collect()
}

/// `unusedCli` gives `unused-cli`.
fn dashed(name: &str) -> String {
    let mut result = String::new();
    for letter in name.chars() {
        result.extend(letter.is_ascii_uppercase().then_some('-'));
        result.push(letter.to_ascii_lowercase());
    }
    result
}

fn trace(node: &Node) -> Option<Trace> {
    let word = |key| node.text_of(key).map(Value::word);
    let trace = Trace {
        expand: word("mode") == Some("expand"),
        json: word("format") == Some("json-v1"),
        sources: node.items_of("source").iter().filter_map(Node::text).cloned().collect(),
        file: node.text_of("redirect").cloned(),
    };
    let is_implied = word("format").is_some() || trace.file.is_some() || !trace.sources.is_empty();
    (is_implied || word("mode").is_some_and(|mode| mode != "off")).then_some(trace)
}
