//! The list of dependencies, from the searches of a run.

use cmk_values::{Map, Value, cat, truth};

use super::blame::Verdicts;
use super::{Dependency, Kind, downloads, files};
use crate::Recording;
use crate::recording::{Call, Root};

struct Gatherer<'a> {
    run: &'a Recording,
    verdicts: &'a Verdicts,
    all: Vec<Dependency>,
}

/// In the order of asking, each once.
pub fn dependencies(run: &Recording, verdicts: &Verdicts) -> Vec<Dependency> {
    let mut gatherer = Gatherer { run, verdicts, all: Vec::new() };
    gatherer.downloads();
    gatherer.packages();
    gatherer.pkg_config_modules();
    gatherer.items();
    gatherer.checks();
    gatherer.all.sort_by_key(|it| it.entry);

    let mut all = merged(gatherer.all);
    all.sort_by_key(|it| it.entry);
    let stops = all.iter().filter(|it| it.required && it.is_missing() && it.asked_by.is_none());
    let stops: Vec<_> = stops.map(|it| (it.entry, it.name.clone())).collect();
    for dependency in &mut all {
        let earlier = stops.iter().filter(|(entry, name)| {
            *entry < dependency.entry && dependency.asked_by.as_ref() != Some(name)
        });
        dependency.rests_on = earlier.map(|(_, name)| name.clone()).collect();
    }
    all
}

/// Of several searches for one thing, a required failure counts most, and then a success.
fn merged(all: Vec<Dependency>) -> Vec<Dependency> {
    let weight =
        |it: &Dependency| (it.required && !it.found, it.found, it.asked_by.is_none(), it.required);
    let mut merged = Map::<_, Dependency>::default();
    for dependency in all {
        let owner = dependency.asked_by.clone().filter(|_| dependency.kind == Kind::Component);
        let known = merged
            .entry((dependency.kind, dependency.name.clone(), owner))
            .or_insert_with(|| dependency.clone());
        if weight(&dependency) > weight(known) {
            *known = dependency;
        } else if weight(&dependency) == weight(known) && dependency.entry != known.entry {
            known.sought.extend(dependency.sought);
        }
    }
    merged.into_values().collect()
}

impl Gatherer<'_> {
    /// What every kind has in common. `failure` is `None` for one that was found.
    fn describe(
        &self,
        kind: Kind,
        name: &Value,
        entry: usize,
        failure: Option<Root>,
    ) -> Dependency {
        let run = self.run;
        let needed_at = failure.as_ref().and_then(|root| self.verdicts.required.get(root));
        let switch = run.switch_of(entry).or_else(|| run.switch_of(*needed_at?));
        let sought = failure.as_ref().map(|root| files::of_root(run, root)).unwrap_or_default();
        let place = run.place(entry);
        Dependency {
            name: name.to_string(),
            kind,
            found: failure.is_none(),
            required: needed_at.is_some(),
            wanted_version: None,
            version: None,
            file: place.as_ref().map(|it| it.file.clone()),
            line: place.as_ref().map(|it| it.line),
            place,
            asked_by: run
                .call_around(run.entries[entry].frame)
                .map(|call| call.wanted.name.to_string()),
            turned_off_by: switch
                .map(|(name, value)| format!("-D{name}={}", if value { "ON" } else { "OFF" })),
            rests_on: Vec::new(),
            missing_files: sought
                .iter()
                .filter(|it| !it.is_guess)
                .filter_map(|it| Some(it.names.first()?.to_string()))
                .collect(),
            install: Vec::new(),
            note: None,
            sought,
            entry,
        }
    }

    fn downloads(&mut self) {
        for download in downloads::list(self.run) {
            let plain = self.describe(Kind::Download, &download.name, download.entry, None);
            self.all.push(Dependency {
                found: false,
                note: Some(download.address.to_string()),
                ..plain
            });
        }
    }

    fn packages(&mut self) {
        let run = self.run;
        for (number, call) in run.calls.iter().enumerate() {
            let (root, entry) = (Root::Package(number), run.frames[call.frame].start);
            // Some modules never say whether they found their package.
            let lacks_nothing = || {
                call.module.is_some() && run.obstacles(call).is_empty() && !run.has_verdict(call)
            };
            let has_failed =
                self.verdicts.required.contains_key(&root) || !call.found && !lacks_nothing();
            let is_inner =
                run.caller_of(call).is_some_and(|outer| outer.wanted.name == call.wanted.name);
            // What a package can do without is its own affair.
            let is_aside = has_failed
                && run.caller_of(call).is_some()
                && !self.verdicts.required.contains_key(&root);
            let is_fetched =
                downloads::is_redirected(call) || has_failed && downloads::is_fetching(run, entry);
            if is_inner
                || is_aside
                || is_fetched
                || call.disabled_by.is_some() && !call.wanted.required
                || run.is_preamble(entry)
            {
                continue;
            }
            let mut package =
                self.describe(Kind::Package, &call.wanted.name, entry, has_failed.then_some(root));
            package.required |= call.wanted.required && (!has_failed || call.disabled_by.is_some());
            package.wanted_version = call.wanted.version.as_ref().map(Value::to_string);
            package.version = version_seen(run, call).map(Value::to_string);
            let components = self.components(call, &package);
            self.all.push(package);
            self.all.extend(components);
        }
    }

    fn components(&self, call: &Call, package: &Dependency) -> Vec<Dependency> {
        let (run, missing) = (self.run, self.run.missing_components(call));
        let component = |name: &Value| {
            let verdict = run
                .value_at(cat!(call.wanted.name, "_", name, "_FOUND"), run.frames[call.frame].end);
            let is_optional = run
                .value_at(
                    cat!(call.wanted.name, "_FIND_REQUIRED_", name),
                    run.frames[call.frame].start + 1,
                )
                .is_some_and(|it| truth::is_off(it));
            let found =
                verdict.map_or(package.found && !missing.contains(&name), |it| truth::is_on(it));
            Dependency {
                found,
                required: package.required && !is_optional && (found || !package.found),
                asked_by: Some(package.name.clone()),
                ..self.describe(Kind::Component, name, package.entry, None)
            }
        };
        call.wanted
            .components
            .iter()
            .filter(|_| package.asked_by.is_none())
            .map(component)
            .collect()
    }

    fn pkg_config_modules(&mut self) {
        let run = self.run;
        for (number, (frame, call)) in
            run.pkg_config.iter().enumerate().filter(|(_, it)| it.1.asked_by.is_none())
        {
            let shown = if call.is_choice { 1 } else { usize::MAX };
            for module in call.modules.iter().take(shown) {
                let failure = (!module.found).then_some(Root::PkgConfig(number));
                let mut dependency =
                    self.describe(Kind::PkgConfig, &module.name, run.frames[*frame].start, failure);
                if !call.is_choice && !module.found {
                    dependency.sought = vec![files::of_modules([&module.name])];
                    dependency.missing_files = vec![format!("pkgconfig/{}.pc", module.name)];
                }
                dependency.required |= call.required;
                dependency.wanted_version =
                    (!module.constraint.is_empty()).then(|| module.constraint.to_string());
                dependency.version = module.version.as_ref().map(Value::to_string);
                self.all.push(dependency);
            }
        }
    }

    /// The project's own searches, and those of others that it cannot do without.
    fn items(&mut self) {
        let run = self.run;
        for (number, item) in run.items.iter().enumerate() {
            let is_required = self.verdicts.required.contains_key(&Root::Item(number));
            let is_found_later =
                run.value_at(&item.variable, run.end()).is_some_and(|it| !truth::is_off(it));
            if !is_required && (!run.is_own(item.entry) || item.result.is_none() && is_found_later)
            {
                continue;
            }
            let name = item.names.first().unwrap_or(&item.variable).clone();
            let failure = item.result.is_none().then_some(Root::Item(number));
            let mut dependency = self.describe(files::kind_of(item), &name, item.entry, failure);
            let arguments =
                run.command(run.entries[item.entry].command).map(|(_, arguments)| arguments);
            dependency.required |=
                arguments.is_some_and(|words| words.iter().any(|word| word == "REQUIRED"));
            self.all.push(dependency);
        }
    }

    /// A check's result counts only where the project stops without it.
    fn checks(&mut self) {
        for root in self.verdicts.required.keys() {
            if let Root::Trial(index) = *root
                && let Some((kind, name, command)) = files::of_check(self.run, index)
            {
                self.all.push(self.describe(kind, &name, command, Some(root.clone())));
            }
        }
    }
}

/// The version that was found, or else one that was turned down.
fn version_seen<'a>(run: &'a Recording, call: &'a Call) -> Option<&'a Value> {
    let of_candidate = || call.search.candidates.iter().find_map(|it| it.version.as_ref());
    let names = [call.wanted.name.clone(), call.wanted.name.upper()]
        .map(|name| [cat!(name, "_VERSION"), cat!(name, "_VERSION_STRING")]);
    let of_module = || {
        names.as_flattened().iter().find_map(|name| run.value_at(name, run.frames[call.frame].end))
    };
    call.version
        .as_ref()
        .or_else(of_candidate)
        .or_else(of_module)
        .filter(|it| it.first().is_some_and(u8::is_ascii_digit))
}
