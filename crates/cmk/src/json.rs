//! The report as JSON. Keys may be added to it, never removed.

use serde_json::{Map, Value, json};

use crate::{Author, Diagnostic, Location, Package, Report, Severity, Target, Text, Variable};

const SCHEMA: u32 = 1;

impl Report {
    /// The report in the shape of `cmk-eval --format json --all`.
    pub fn to_json(&self) -> String {
        format!("{:#}", report(self))
    }
}

pub fn report(report: &Report) -> Value {
    let cache = report.cache.iter().map(|entry| {
        let (name, mut fields) = variable(&entry.variable);
        fields["type"] = entry.kind.as_str().into();
        (name, fields)
    });
    let held = report.held_changes.iter();
    let held = held.map(|it| json!({"path": it.path.to_string_lossy(), "removed": it.removed}));
    json!({
        "schema": SCHEMA,
        "ok": report.ok,
        "cmake_version": report.cmake_version,
        "cmake_root": report.cmake_root.as_ref().map(|root| root.to_string_lossy()),
        "source_dir": report.source_dir.to_string_lossy(),
        "build_dir": report.build_dir.to_string_lossy(),
        "variables": report.variables.iter().map(variable).collect::<Map<_, _>>(),
        "cache": cache.collect::<Map<_, _>>(),
        "targets": report.targets.iter().map(target).collect::<Map<_, _>>(),
        "packages": report.packages.iter().map(package).collect::<Value>(),
        "diagnostics": report.diagnostics.iter().map(diagnostic).collect::<Value>(),
        "held_changes": held.collect::<Value>(),
    })
}

/// The exact bytes of a value that JSON cannot hold.
fn hex(text: &Text) -> Option<Value> {
    let digits = || text.as_bytes().iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    text.as_str().is_none().then(|| digits().into())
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
    let mut fields = json!({
        "type": target.kind,
        "imported": target.imported,
        "artifact": target.artifact.as_ref().map(|file| file.to_string_lossy()),
        "properties": properties(|it| Some(it.to_string().into())),
    });
    let exact = properties(hex);
    if !exact.is_empty() {
        fields["hex"] = exact.into();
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
    let stack = diagnostic.stack.iter().map(|location| placed(json!({}), Some(location)));
    let fields = json!({
        "severity": if diagnostic.severity == Severity::Error { "error" } else { "warning" },
        "message": diagnostic.message,
        "help": diagnostic.help,
        "stack": stack.collect::<Value>(),
    });
    placed(fields, diagnostic.stack.first())
}
