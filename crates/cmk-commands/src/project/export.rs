//! `export`.

use cmk_interp::host::registry::Hive;
use cmk_interp::registry::package_key;
use cmk_interp::{Feature, Gate, Interp, Outcome, Policy, TargetId, TargetKind, bail, keywords};
use cmk_usage::export::Export;
use cmk_values::{Value, cat, path, truth};

use super::package_info;
use super::targets::unknown;
use crate::scripting::hash;

keywords! {
    struct Options {
        set: Option<Value> = "EXPORT",
        targets: Option<Vec<Value>> = "TARGETS",
        namespace: Option<Value> = "NAMESPACE",
        file: Option<Value> = "FILE",
        append: bool = "APPEND",
        finds_dependencies: bool = "EXPORT_PACKAGE_DEPENDENCIES",
        old_interface: bool = "EXPORT_LINK_INTERFACE_LIBRARIES",
        modules: Option<Value> = "CXX_MODULES_DIRECTORY",
        unsupported: Option<Vec<Value>> = "ANDROID_MK",
    }
}

pub fn export(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    match arguments {
        [form, name] if *form == "PACKAGE" => register(interp, name),
        [form, ..] if *form == "PACKAGE" => bail!("export(PACKAGE) takes one name"),
        [form, set, words @ ..] if *form == "SETUP" => set_up(interp, set, words),
        [form, words @ ..]
            if *form == "PACKAGE_INFO"
                || *form == "EXPORT" && words.contains(&"PACKAGE_INFO".into()) =>
        {
            cps_file(interp, arguments)
        }
        [_, _, ..] => targets(interp, arguments),
        _ => bail!("export() takes TARGETS, EXPORT, PACKAGE or SETUP, and their arguments"),
    }
}

fn targets(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (options, rest) = Options::parse(arguments);
    if options.unsupported.is_some() {
        bail!("export(ANDROID_MK) is not implemented in cmk-eval");
    }
    rest.refuse_unknown()?;
    if options.finds_dependencies {
        interp.pass_gate(Gate::EXPORT_DEPENDENCIES)?;
    }
    let file = match (options.file, &options.set, &options.targets) {
        (_, Some(_), Some(_)) | (_, None, None) => bail!("export() takes either TARGETS or EXPORT"),
        (Some(file), ..) if file.ends_with(b".cmake") => file,
        (None, Some(set), _) => cat!(set, ".cmake"),
        (None, None, _) => ".cmake".into(),
        _ => bail!("export() needs a FILE whose name ends in .cmake"),
    };
    if let Some(set) = &options.set {
        if options.append || options.old_interface {
            bail!("APPEND and EXPORT_LINK_INTERFACE_LIBRARIES are only for export(TARGETS)");
        }
        check_set(interp, set)?;
    }
    let targets = options.targets.iter().flatten().map(|name| exportable(interp, name));
    let export = Export {
        targets: targets.collect::<Outcome<_>>()?,
        set: options.set,
        namespace: options.namespace.unwrap_or_default(),
        file: path::under(interp.binary_dir(), &file),
        finds_dependencies: options.finds_dependencies,
        package_info: None,
        places: interp.stack().places(),
    };
    let earlier =
        interp.state.project.exports.of_build_tree.iter().position(|it| it.file == export.file);
    if earlier.is_some() && !options.append {
        if interp.is_new(Policy::EXPORT_FILE_ONCE) {
            bail!("{} is exported to already; add APPEND to extend it", export.file);
        }
        interp.warn_if_unset(
            Policy::EXPORT_FILE_ONCE,
            format!("{} is exported to again, and replaced.", export.file),
        );
    }
    let exports = &mut interp.state.project.exports;
    match earlier.map(|at| &mut exports.of_build_tree[at]) {
        Some(earlier) if options.append => earlier.targets.extend(export.targets),
        Some(earlier) => *earlier = export,
        None => exports.of_build_tree.push(export),
    }
    Ok(())
}

fn cps_file(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let is_stable = interp.has(Feature::PackageInfoFirst);
    if arguments[0] == "PACKAGE_INFO" {
        interp.use_feature(Feature::PackageInfoFirst)?;
    } else if is_stable {
        bail!("from CMake 4.3 on, write export(PACKAGE_INFO <name> EXPORT <set>)");
    } else {
        interp.pass_gate(Gate::EXPORT_CPS)?;
    }
    let (options, rest) = package_info::Options::parse(arguments);
    rest.refuse_all()?;
    if options.destination.is_some() || options.permissions.is_some() || options.component.is_some()
    {
        bail!("DESTINATION and its kin are for install(PACKAGE_INFO), not for export()");
    }
    let mut export = options.export(interp, "@prefix@".into())?;
    export.set.iter().try_for_each(|set| check_set(interp, set))?;
    let folder = if is_stable { cat!("cps/", options.name_on_disk(), "/") } else { Value::new() };
    export.file = path::join(interp.binary_dir(), cat!(folder, export.file));

    let exports = &mut interp.state.project.exports.of_build_tree;
    if exports.iter().any(|earlier| earlier.file == export.file) {
        bail!("{} is exported to already", export.file);
    }
    exports.push(export);
    Ok(())
}

fn check_set(interp: &Interp, set: &Value) -> Outcome {
    if !interp.state.project.exports.sets.contains_key(set) {
        bail!("there is no export set named {set} yet: install(TARGETS ... EXPORT {set}) makes it");
    }
    Ok(())
}

fn exportable(interp: &Interp, name: &Value) -> Outcome<TargetId> {
    let id = interp.find_global_target(name).ok_or_else(|| unknown(interp, name))?;
    match interp.target(id) {
        target
            if target.name != *name && !interp.has(cmk_interp::Feature::AliasesStandForTargets) =>
        {
            bail!("{name} is an alias; export {} instead", target.name)
        }
        target if target.kind == TargetKind::Utility => {
            bail!("{name} is a custom target, which cannot be exported")
        }
        _ => Ok(id),
    }
}

keywords! {
    struct Setup {
        package: Option<Value> = "PACKAGE_DEPENDENCY",
        enabled: Option<Value> = "ENABLED",
        arguments: Vec<Value> = "EXTRA_ARGS",
        target: Option<Value> = "TARGET",
        framework: Option<Value> = "XCFRAMEWORK_LOCATION",
    }
}

fn set_up(interp: &mut Interp, set: &Value, words: &[Value]) -> Outcome {
    interp.state.project.exports.sets.entry(set.clone()).or_default();
    for words in words.chunk_by(|_, next| !matches!(next.word(), "PACKAGE_DEPENDENCY" | "TARGET")) {
        let (options, rest) = Setup::parse(words);
        rest.refuse_unknown()?;
        let Some(package) = options.package else { continue };
        interp.pass_gate(Gate::EXPORT_DEPENDENCIES)?;
        let set = interp.state.project.exports.sets.entry(set.clone()).or_default();
        let dependency = set.dependencies.entry(package).or_default();
        dependency.arguments.extend(options.arguments);
        match options.enabled {
            Some(word) if word == "AUTO" => dependency.enabled = None,
            Some(word) if truth::is_on(&word) || truth::is_off(&word) => {
                dependency.enabled = Some(truth::is_on(&word))
            }
            Some(word) => bail!("ENABLED is true, false or AUTO, not `{word}`"),
            None => {}
        }
    }
    Ok(())
}

/// Enters the build folder in the user's package registry.
fn register(interp: &mut Interp, name: &Value) -> Outcome {
    if name.is_empty() || !name.iter().all(|it| it.is_ascii_alphanumeric() || b"_.-".contains(it)) {
        bail!("a package's name has only letters, digits and _.-, unlike `{name}`");
    }
    let wanted = match interp.is_new(Policy::NO_REGISTRY_BY_DEFAULT) {
        true => interp.is_on("CMAKE_EXPORT_PACKAGE_REGISTRY"),
        false => !interp.is_on("CMAKE_EXPORT_NO_PACKAGE_REGISTRY"),
    };
    if !wanted {
        return Ok(());
    }
    let (folder, host) = (interp.binary_dir(), interp.host());
    let digest = hash::hex(&hash::digest::<md5::Md5>(folder));
    let (entry, written) = if interp.has_registry() {
        let key = package_key(Hive::CurrentUser, name);
        (key.with_value(&digest), host.write_key(&key, &digest, Some(folder)))
    } else {
        let Some(home) = interp.env("HOME") else { return Ok(()) };
        let file = interp.system_path(&cat!(home, "/.cmake/packages/", name, "/", digest));
        (file.clone(), host.write(&file, &cat!(folder, "\n")))
    };
    if let Err(error) = written {
        interp.warn(format!("cannot write {entry}: {error}"));
    }
    Ok(())
}
