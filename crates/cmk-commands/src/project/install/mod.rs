//! `install`. Its rules are recorded; nothing is copied.

mod files;
mod legacy;
mod request;
mod targets;

use std::collections::BTreeSet;

use cmk_interp::{Gate, Interp, Outcome, Policy, bail, keywords};
use cmk_usage::export::Export;
use cmk_usage::install::{Rule, Subject};
use cmk_values::{Value, cat, lexical, list, path};
pub use legacy::{install_files, install_programs, install_targets};

use super::{has_expression, package_info};
use crate::scripting::permissions;

keywords! {
    /// The options that all forms share.
    #[derive(Clone)]
    struct Common {
        destination: Option<Value> = "DESTINATION",
        permissions: Option<Vec<Value>> = "PERMISSIONS",
        configurations: Vec<Value> = "CONFIGURATIONS",
        component: Option<Value> = "COMPONENT",
        name_link_component: Option<Value> = "NAMELINK_COMPONENT",
        rename: Option<Value> = "RENAME",
        kind: Option<Value> = "TYPE",
        optional: bool = "OPTIONAL",
        excluded: bool = "EXCLUDE_FROM_ALL",
        name_link_only: bool = "NAMELINK_ONLY",
        name_link_skip: bool = "NAMELINK_SKIP",
        file: Option<Value> = "FILE",
        namespace: Option<Value> = "NAMESPACE",
        finds_dependencies: bool = "EXPORT_PACKAGE_DEPENDENCIES",
        old_interface: bool = "EXPORT_LINK_INTERFACE_LIBRARIES",
        modules: Option<Value> = "CXX_MODULES_DIRECTORY",
    }
}

impl Common {
    fn record(&self, interp: &mut Interp, subject: Subject, destination: &Value) -> Outcome {
        let rule = Rule {
            subject,
            destination: normalized(interp, destination),
            permissions: self.permissions.as_deref().map(permissions::parse).transpose()?,
            configurations: self.configurations.clone(),
            optional: self.optional,
            excluded: self.excluded,
            directory: interp.directory_id(),
            places: interp.stack().places(),
        };
        interp.state.project.install_rules.push(rule);
        let default = || interp.non_empty("CMAKE_INSTALL_DEFAULT_COMPONENT_NAME").cloned();
        let component = self.component.clone().or_else(default).unwrap_or("Unspecified".into());
        let properties = interp.global_properties_mut();
        let known = properties.get("COMPONENTS").cloned().unwrap_or_default();
        let mut all: BTreeSet<_> = known.items().collect();
        all.extend([component].into_iter().chain(self.name_link_component.clone()));
        properties.set("COMPONENTS", list::join(all));
        Ok(())
    }

    /// `DESTINATION`, or the folder for `TYPE`.
    fn destination_or_type(&self, interp: &mut Interp) -> Outcome<Value> {
        match (self.destination.as_ref().filter(|it| !it.is_empty()), &self.kind) {
            (Some(destination), None) => {
                warn_unless_normal(interp, destination);
                Ok(destination.clone())
            }
            (None, Some(kind)) => folder_for(interp, kind.word()),
            _ => bail!("install() needs either a DESTINATION or a TYPE here"),
        }
    }
}

fn normalized(interp: &Interp, destination: &Value) -> Value {
    match interp.is_new(Policy::DESTINATIONS_ARE_NORMALISED) && !has_expression(destination) {
        true => path::tidy(&lexical::normal(destination)),
        false => path::tidy(destination),
    }
}

fn warn_unless_normal(interp: &mut Interp, destination: &Value) {
    if !has_expression(destination) && lexical::normal(destination) != *destination {
        interp.warn_if_unset(
            Policy::DESTINATIONS_ARE_NORMALISED,
            format!("The destination {destination} is not normalized."),
        );
    }
}

/// The GNUInstallDirs variable for a `TYPE`, or its default.
fn folder_for(interp: &Interp, kind: &str) -> Outcome<Value> {
    let under = |parent, name| Ok(cat!(folder_for(interp, parent)?, name));
    if let Some(folder) = interp.non_empty(cat!("CMAKE_INSTALL_", kind, "DIR")) {
        return Ok(folder.clone());
    }
    match kind {
        "BIN" | "SBIN" | "LIB" | "INCLUDE" | "LIBEXEC" => Ok(Value::from(kind).lower()),
        "SYSCONF" => Ok("etc".into()),
        "SHAREDSTATE" => Ok("com".into()),
        "LOCALSTATE" => Ok("var".into()),
        "DATAROOT" => Ok("share".into()),
        "RUNSTATE" => under("LOCALSTATE", "/run"),
        "DATA" => under("DATAROOT", ""),
        "INFO" => under("DATAROOT", "/info"),
        "LOCALE" => under("DATAROOT", "/locale"),
        "MAN" => under("DATAROOT", "/man"),
        "DOC" => under("DATAROOT", "/doc"),
        _ => bail!("`{kind}` is not a TYPE of installed file, such as BIN, INCLUDE or DATA"),
    }
}

pub fn install(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some((form, words)) = arguments.split_first() else { return Ok(()) };
    match form.word() {
        "TARGETS" => targets::built(interp, words),
        "IMPORTED_RUNTIME_ARTIFACTS" => targets::imported(interp, words),
        "FILES" => files::files(interp, words, false),
        "PROGRAMS" => files::files(interp, words, true),
        "DIRECTORY" => files::folders(interp, words),
        "SCRIPT" | "CODE" => code(interp, arguments),
        "EXPORT" => exported(interp, words),
        "EXPORT_ANDROID_MK" => not_staged(interp, "EXPORT_ANDROID_MK", words),
        "RUNTIME_DEPENDENCY_SET" => not_staged(interp, "RUNTIME_DEPENDENCY_SET", words),
        "PACKAGE_INFO" => cps_file(interp, arguments),
        _ => bail!("`{form}` is not a form of install(), such as TARGETS, FILES or EXPORT"),
    }
}

fn not_staged(interp: &mut Interp, form: &'static str, words: &[Value]) -> Outcome {
    if words.is_empty() {
        bail!("{form} needs a name after it");
    }
    Common::parse(words).0.record(interp, Subject::NotStaged(form), &Value::new())
}

keywords! {
    struct Code {
        scripts: Vec<Value> = "SCRIPT",
        code: Vec<Value> = "CODE",
        component: Vec<Vec<Value>> = "COMPONENT",
        all_components: bool = "ALL_COMPONENTS",
        excluded: bool = "EXCLUDE_FROM_ALL",
    }
}

fn code(interp: &mut Interp, words: &[Value]) -> Outcome {
    let (options, rest) = Code::parse(words);
    rest.refuse_missing()?;
    if options.component.len() + usize::from(options.all_components) > 1 {
        bail!("install() takes one COMPONENT, or ALL_COMPONENTS");
    }
    if let Some(script) = options
        .scripts
        .iter()
        .find(|it| interp.host().is_folder(&path::under(interp.source_dir(), it)))
    {
        bail!("the SCRIPT {script} is a folder");
    }
    let component = options.component.concat().first().cloned();
    let form = if options.code.is_empty() { "SCRIPT" } else { "CODE" };
    Common { component, excluded: options.excluded, ..Common::default() }.record(
        interp,
        Subject::NotStaged(form),
        &Value::new(),
    )
}

fn exported(interp: &mut Interp, words: &[Value]) -> Outcome {
    let (options, rest) = Common::parse(words);
    let [set] = &rest.unknown[..] else {
        bail!("install(EXPORT) takes the name of one export set, and options");
    };
    if options.finds_dependencies {
        interp.pass_gate(Gate::EXPORT_DEPENDENCIES)?;
    }
    let destination = options.destination_or_type(interp)?;
    let file =
        options.file.clone().filter(|it| !it.is_empty()).unwrap_or_else(|| cat!(set, ".cmake"));
    if file.iter().any(|byte| b":/\\".contains(byte)) || !file.ends_with(b".cmake") {
        bail!("an export's FILE is a name that ends in .cmake, with no folder, unlike {file}");
    }
    let export = Export {
        set: Some(set.clone()),
        namespace: options.namespace.clone().unwrap_or_default(),
        file,
        finds_dependencies: options.finds_dependencies,
        places: interp.stack().places(),
        ..Export::default()
    };
    options.record(interp, Subject::Export(export), &destination)
}

fn cps_file(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    interp.pass_gate(Gate::EXPORT_CPS)?;
    let (options, rest) = package_info::Options::parse(arguments);
    rest.refuse_unknown()?;
    let destination = match &options.destination {
        Some(given) => normalized(interp, given),
        None if interp.value("CMAKE_SYSTEM_NAME") == "Windows" => "cps".into(),
        None => cat!(folder_for(interp, "LIB")?, "/cps/", options.name_on_disk()),
    };
    let export = options.export(interp, path::under(b"@prefix@", &destination))?;
    let package_info::Options { permissions, configurations, component, excluded, .. } = options;
    let common = Common { permissions, configurations, component, excluded, ..Common::default() };
    common.record(interp, Subject::Export(export), &destination)
}
