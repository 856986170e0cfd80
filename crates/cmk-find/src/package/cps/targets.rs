//! Making imported targets of a CPS file's components.

use cmk_interp::state::Occasion;
use cmk_interp::{Feature, Interp, Outcome, TargetId, TargetKind, Visibility, bail};
use cmk_values::json::Json;
use cmk_values::{Value, cat};

use super::document::{Document, members, text, texts};
use super::properties::Writer;

/// Makes the targets, and applies the `@` files. A file that was imported before is left alone.
pub fn import(interp: &mut Interp, document: &Document, configurations: &[Value]) -> Outcome {
    let full_name = |component: &Value| cat!(document.name, "::", component);
    for name in document.components().map(|(component, _)| full_name(component)) {
        if let Some(id) = interp.find_target(&name) {
            if interp.state.has_seen(&Occasion::CpsTarget(document.file.clone(), id)) {
                return Ok(());
            }
            bail!("{} cannot make the target {name}, which exists already", document.file);
        }
    }
    document.warn_if_wide(interp);
    interp.in_data_file(&document.file, |interp| {
        if document
            .content
            .get("license")
            .is_some_and(|it| !matches!(it, Json::Null | Json::String(_)))
        {
            interp.warn("`license` must be a string");
        }
        for (component, json) in document.components() {
            create(interp, document, full_name(component), json);
        }
        let defaults = texts(document.content.get("default_components"));
        if !defaults.is_empty() && interp.find_target(&document.name).is_none() {
            let id =
                add_target(interp, document, document.name.clone(), TargetKind::InterfaceLibrary);
            let mut writer = Writer { interp, document, id, configuration: None };
            defaults
                .iter()
                .for_each(|component| writer.add("LINK_LIBRARIES", full_name(component)));
        }
        Ok(())
    })?;
    for file in configurations {
        let Ok(extra) = Document::read(interp, file, Some(document)) else { continue };
        let Some(configuration) =
            extra.text("configuration").filter(|_| extra.name == document.name)
        else {
            continue;
        };
        extra.warn_if_wide(interp);
        for (component, json) in extra.components() {
            let Some(id) = interp.find_target(&full_name(component)) else {
                bail!(
                    "{file} configures the component {component}, which the package does not have"
                )
            };
            interp.in_data_file(file, |interp| {
                Writer { interp, document: &extra, id, configuration: Some(&configuration) }
                    .apply(json);
                Ok(())
            })?;
        }
    }
    Ok(())
}

fn add_target(interp: &mut Interp, document: &Document, name: Value, kind: TargetKind) -> TargetId {
    let global = interp.state.packages.imports_globally;
    let id = interp.add_target(
        name,
        kind,
        if global { Visibility::ImportedGlobal } else { Visibility::Imported },
    );
    interp.mark_as_from_cps(id);
    interp.change_target(id, "SYSTEM", |all, name| all.set(name, "ON"));
    let mapping = cat!("MAP_IMPORTED_CONFIG_", interp.value("CMAKE_BUILD_TYPE").upper());
    if let Some(configurations) = interp.get(cat!("CMAKE_", mapping)).cloned() {
        interp.change_target(id, mapping, |all, name| all.set(name, configurations));
    }
    interp.state.first_time(Occasion::CpsTarget(document.file.clone(), id));
    id
}

fn create(interp: &mut Interp, document: &Document, name: Value, json: &Json) {
    let written = text(json.get("type")).unwrap_or_default().lower();
    let kind = match written.word() {
        "archive" => TargetKind::StaticLibrary,
        "dylib" => TargetKind::SharedLibrary,
        "module" => TargetKind::ModuleLibrary,
        "executable" if interp.has(Feature::CpsFullComponents) => TargetKind::Executable,
        "interface" | "symbolic" => TargetKind::InterfaceLibrary,
        _ => {
            return interp.warn(format!(
                "{name} is left out: `{written}` is not a type of component that CMake imports"
            ));
        }
    };
    let id = add_target(interp, document, name, kind);
    let mut writer = Writer { interp, document, id, configuration: None };
    if written == "symbolic" {
        writer.set("SYMBOLIC", "TRUE");
    }
    if let Some(license) =
        text(json.get("license")).or(document.license.clone()).filter(|it| !it.is_empty())
    {
        writer.set("SPDX_LICENSE", license);
    }
    writer.apply(json);
    for (configuration, json) in members(json.get("configurations")) {
        Writer { interp, document, id, configuration: Some(configuration) }.apply(json);
    }
}
