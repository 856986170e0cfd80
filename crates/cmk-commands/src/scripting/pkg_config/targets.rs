//! `POPULATE` and `IMPORT`: targets for a package and for all that it requires.

use bstr::ByteSlice;
use cmk_interp::{Interp, TargetId, TargetKind, Visibility};
use cmk_values::{Map, Value, cat, list};

use super::pc_file::PcFile;
use super::requirement::Requirement;
use super::{Request, check_version, with_prefix, without};

impl Request {
    /// The hidden target that stands for a package.
    fn target_name(&self, package: &Value) -> Value {
        let prefix =
            self.options.prefix.as_ref().filter(|it| !it.is_empty()).map(|it| cat!(it, "_"));
        cat!("@foreign_pkgcfg::", prefix.unwrap_or_default(), package)
    }

    fn binding(&self, package: &Value) -> Option<Value> {
        let mut pairs = self.options.bindings.iter().filter_map(|pair| pair.split_once_str("="));
        pairs.find(|(name, _)| **name == **package).map(|(_, target)| target.into())
    }
}

/// Makes targets only once the package and all that it requires are known to be good.
pub fn populate(interp: &mut Interp, request: &Request) -> Result<(), String> {
    let mut files = Map::<Value, PcFile>::default();
    let mut waiting = vec![(request.wanted.clone(), request.options.exact)];
    while let Some((wanted, exact)) = waiting.pop() {
        let version = if let Some(known) = interp.find_target(&request.target_name(&wanted.name)) {
            interp.target(known).properties().get("VERSION").cloned().unwrap_or_default()
        } else if let Some(file) = files.get(&wanted.name) {
            file.get("Version")
        } else {
            let file = request.search.load(interp, &wanted.name)?;
            let required = Requirement::list(&file.get("Requires")).into_iter();
            waiting.extend(
                required.filter(|it| request.binding(&it.name).is_none()).map(|it| (it, false)),
            );
            files.entry(wanted.name.clone()).or_insert(file).get("Version")
        };
        check_version(&wanted, &version, exact)?;
    }
    files.iter().for_each(|(name, file)| add_hidden_target(interp, request, name, file));
    Ok(())
}

fn set_property(interp: &mut Interp, target: TargetId, name: &str, value: Value) {
    interp.change_target(target, name, |properties, name| properties.append(name, value));
}

fn add_hidden_target(interp: &mut Interp, request: &Request, name: &Value, file: &PcFile) {
    let compile = request.search.relocated(file.flags("Cflags"), "-I", &[]);
    let link = request.search.relocated(file.flags("Libs"), "-L", &[]);
    let folders = |flags, option| list::join(with_prefix(flags, option).map(|flag| &flag[2..]));
    let required = Requirement::list(&file.get("Requires")).into_iter();
    let targets = required
        .map(|it| request.binding(&it.name).unwrap_or_else(|| request.target_name(&it.name)));
    let target = interp.add_target(
        request.target_name(name),
        TargetKind::InterfaceLibrary,
        Visibility::ImportedGlobal,
    );
    for (property, value) in [
        ("VERSION", file.get("Version")),
        ("INTERFACE_INCLUDE_DIRECTORIES", folders(&compile, "-I")),
        ("INTERFACE_COMPILE_OPTIONS", without(&compile, &["-I"])),
        ("INTERFACE_LINK_DIRECTORIES", folders(&link, "-L")),
        ("INTERFACE_LINK_OPTIONS", without(&link, &["-L", "-l"])),
        ("INTERFACE_LINK_LIBRARIES", list::join(with_prefix(&link, "-l").cloned().chain(targets))),
    ] {
        set_property(interp, target, property, value);
    }
}

pub fn import(interp: &mut Interp, request: &Request) -> Result<(), String> {
    populate(interp, request)?;
    let name = cat!("PkgConfig::", request.options.name.as_ref().unwrap_or(&request.wanted.name));
    if interp.find_target(&name).is_none() {
        let target = interp.add_target(name, TargetKind::InterfaceLibrary, Visibility::Imported);
        set_property(
            interp,
            target,
            "INTERFACE_LINK_LIBRARIES",
            request.target_name(&request.wanted.name),
        );
    }
    Ok(())
}
