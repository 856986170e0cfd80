//! Choosing the system's packages for what is missing, and the commands that install them.

use bstr::ByteSlice;
use cmk_host::{Access, Host};
use cmk_values::{Map, Set, Value, shell, version};

use super::files::Sought;
use super::index::{Holding, Index, is_on_path};
use super::{Commands, Dependency, Install, Kind};

/// Fills in `install` and `note`. An error says how to get an index.
pub fn advise(host: &dyn Host, dependencies: &mut [Dependency]) -> Result<Commands, String> {
    let index = Index::of(host)?;
    let names = dependencies.iter().flat_map(|it| &it.sought).flat_map(|it| &it.names);
    let names: Set<_> = names.filter(|name| name.len() > 1 && !name.contains(&b'\n')).collect();
    let holdings = index.holdings(&Vec::from_iter(names))?;
    let chosen: Vec<_> = dependencies.iter().map(|it| choose(&it.sought, &holdings)).collect();
    let offers = index
        .offers(&chosen.iter().flat_map(|(packages, _)| packages).cloned().collect::<Vec<_>>());

    for (dependency, (packages, unheld)) in dependencies.iter_mut().zip(chosen) {
        if let Some(note) = too_old(dependency, &packages, &offers) {
            dependency.note = Some(note);
            continue;
        }
        let (installed, wanted): (Vec<_>, Vec<_>) =
            packages.iter().partition(|it| offers.get(*it).is_some_and(|offer| offer.1));
        if !unheld.is_empty() {
            dependency.note = Some(format!("no package holds {}", crate::listed(unheld, 2)));
        } else if let (Some(package), []) = (installed.first(), &wanted[..]) {
            dependency.note = Some(format!("{package} is installed, so the cause is another"));
        }
        dependency.install = wanted
            .iter()
            .map(|it| Install { manager: index.manager, package: it.to_string() })
            .collect();
    }

    let packages = |required: bool| -> Set<_> {
        dependencies
            .iter()
            .filter(|it| it.required == required)
            .flat_map(|it| &it.install)
            .map(|it| &it.package)
            .collect()
    };
    let sudo =
        if !host.can(b"/etc", Access::Write) && is_on_path(host, "sudo") { "sudo " } else { "" };
    let command = |packages: Set<&String>| {
        let words: Vec<_> =
            packages.iter().map(|it| shell::quote(it.as_bytes()).to_string()).collect();
        (!words.is_empty())
            .then(|| format!("{sudo}{} {}", index.install_command(), words.join(" ")))
    };
    Ok(Commands {
        optional: command(&packages(false) - &packages(true)),
        required: command(packages(true)),
    })
}

/// The packages for one dependency, and the files that none holds.
fn choose(sought: &[Sought], holdings: &[Holding]) -> (Set<Value>, Vec<Value>) {
    let holders = |sought: &Sought| -> Vec<&Value> {
        let of_name = |name: &Value| {
            holdings.iter().filter(|(file, _)| sought.accepts(file, name)).map(|it| &it.1).collect()
        };
        sought.names.iter().map(of_name).find(|all: &Vec<_>| !all.is_empty()).unwrap_or_default()
    };
    let candidates: Vec<_> = sought.iter().map(holders).collect();
    // One that holds several of the files keeps header and library together. The plainest name is
    // most often the system's default.
    let rank = |package: &&&Value| {
        let files = candidates.iter().filter(|all| all.contains(package)).count();
        (std::cmp::Reverse(files), package.len(), (**package).clone())
    };
    let (mut chosen, mut unheld) = (Set::default(), Vec::new());
    for (sought, packages) in sought.iter().zip(&candidates) {
        match packages.iter().min_by_key(rank) {
            Some(&package) => _ = chosen.insert(package.clone()),
            // A module's own searches stand in for a `.pc` file that no package has.
            None if sought.kind == Kind::PkgConfig
                && candidates.iter().any(|it| !it.is_empty()) => {}
            None if !sought.is_guess => unheld.extend(sought.names.first().cloned()),
            None => {}
        }
    }
    (chosen, unheld)
}

/// Says so if all that the system offers is older than what is asked for.
fn too_old(
    dependency: &Dependency,
    packages: &Set<Value>,
    offers: &Map<Value, (Value, bool)>,
) -> Option<String> {
    let wanted = dependency.wanted_version.as_ref().filter(|it| !it.starts_with('<'))?;
    let least = wanted.trim_start_matches(['>', '=']).as_bytes().split_str("...").next()?;
    let is_older = |offered: &[u8]| version::compare(offered, least).is_lt();
    if packages.is_empty() {
        let seen = dependency
            .version
            .as_ref()
            .filter(|it| dependency.is_missing() && is_older(it.as_bytes()))?;
        return Some(format!("version {seen} is installed, which is not new enough"));
    }
    let package = packages.first()?;
    let (offered, is_installed) = offers.get(package)?;
    // A module's version can count otherwise than its package's, as FreeType's does.
    let counts_otherwise = dependency.kind == Kind::PkgConfig
        && !is_installed
        && version::components(least).0[0] > version::components(offered).0[0] + 1;
    (is_older(offered) && !counts_otherwise)
        .then(|| format!("no package is new enough: {package} is {offered}"))
}
