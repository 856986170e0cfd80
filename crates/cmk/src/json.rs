//! The report as JSON. Keys may be added to it, never removed.

use serde_json::{Map, Value, json};

use crate::{Author, Diagnostic, Location, Package, Report, Severity, Target, Text, Variable};

const SCHEMA: u32 = 1;

impl Report {
    /// The report in the shape of `cmk-eval --format json`.
    pub fn to_json(&self) -> String {
        format!("{:#}", self.json())
    }

    /// For cmk-eval's own crates; not part of the stable API.
    #[doc(hidden)]
    pub fn json(&self) -> Value {
        let cache = self.cache.iter().map(|entry| {
            let (name, mut fields) = variable(&entry.variable);
            fields["type"] = entry.kind.into();
            (name, fields)
        });
        let held = self
            .held_changes
            .iter()
            .map(|it| json!({"path": it.path.to_string_lossy(), "removed": it.removed}));
        json!({
            "schema": SCHEMA,
            "ok": self.ok,
            "cmake_version": self.cmake_version,
            "cmake_root": self.cmake_root.as_ref().map(|root| root.to_string_lossy()),
            "source_dir": self.source_dir.to_string_lossy(),
            "build_dir": self.build_dir.to_string_lossy(),
            "variables": self.variables.iter().map(variable).collect::<Map<_, _>>(),
            "cache": cache.collect::<Map<_, _>>(),
            "targets": self.targets.iter().map(target).collect::<Map<_, _>>(),
            "packages": self.packages.iter().map(package).collect::<Value>(),
            "diagnostics": self.diagnostics.iter().map(diagnostic).collect::<Value>(),
            "held_changes": held.collect::<Value>(),
        })
    }
}

/// The exact bytes of a value that JSON cannot hold.
fn hex(text: &Text) -> Option<Value> {
    let digits = || {
        text.as_bytes()
            .iter()
            .flat_map(|byte| [byte >> 4, byte & 15])
            .filter_map(|it| char::from_digit(it.into(), 16))
    };
    text.as_str().is_none().then(|| digits().collect::<String>().into())
}

fn placed(mut fields: Value, location: Option<&Location>) -> Value {
    fields["file"] = location.map(|it| it.file.to_string_lossy()).into();
    fields["line"] = location.map(|it| it.line).into();
    fields
}

fn credited(mut fields: Value, author: &Author) -> Value {
    fields["author"] = match author {
        Author::Platform => "platform",
        Author::CommandLine => "command line",
        Author::Project => "project",
        Author::Package(_) => "package",
    }
    .into();
    if let Author::Package(name) = author {
        fields["package"] = name.to_string().into();
    }
    fields
}

fn variable(variable: &Variable) -> (String, Value) {
    let mut fields = json!({"value": variable.value.to_string()});
    if let Some(hex) = hex(&variable.value) {
        fields["hex"] = hex;
    }
    (
        variable.name.to_string(),
        credited(placed(fields, variable.location.as_ref()), &variable.author),
    )
}

fn target(target: &Target) -> (String, Value) {
    let properties = |value: fn(&Text) -> Option<Value>| -> Map<_, _> {
        target
            .properties
            .iter()
            .filter_map(|(name, text)| Some((name.to_string(), value(text)?)))
            .collect()
    };
    let mut fields = json!({"type": target.kind, "imported": target.imported, "properties": properties(|it| Some(it.to_string().into()))});
    if let Some(hex) = Some(properties(hex)).filter(|hex| !hex.is_empty()) {
        fields["hex"] = hex.into();
    }
    (target.name.to_string(), credited(placed(fields, target.location.as_ref()), &target.author))
}

fn package(package: &Package) -> Value {
    json!({
        "name": package.name.to_string(),
        "found": package.found,
        "mode": package.mode.map(|mode| mode.name()),
        "version": package.version.as_ref().map(Text::to_string),
        "file": package.file.as_ref().map(|file| file.to_string_lossy()),
        "asked_by": package.asked_by.as_ref().map(Text::to_string),
        "targets": package.targets.iter().map(Text::to_string).collect::<Value>(),
    })
}

fn diagnostic(diagnostic: &Diagnostic) -> Value {
    let fields = json!({
        "severity": if diagnostic.severity == Severity::Error { "error" } else { "warning" },
        "message": diagnostic.message,
        "help": diagnostic.help,
        "stack": diagnostic.stack.iter().map(|location| placed(json!({}), Some(location))).collect::<Value>(),
    });
    placed(fields, diagnostic.stack.first())
}
