//! A pkg-config module: what pkg-config said, and a `.pc` file that it did not reach.

use bstr::ByteSlice;
use cmk_values::{Value, list, path};

use super::finding::Finding;
use super::nearby::{self, Form};
use super::remedy::{Change, Remedy};
use super::{Answer, Cause, Inquiry, Mark, verify};
use crate::recording::{Root, What};
use crate::{Recording, listed};

/// The last call that asks for a module, or one that failed.
pub fn call_for(run: &Recording, name: &Value) -> Option<usize> {
    let asking = (0..run.pkg_config.len())
        .filter(|&it| run.pkg_config[it].1.modules.iter().any(|module| module.name == *name));
    asking.clone().find(|&it| !run.pkg_config[it].1.found).or(asking.last())
}

pub fn answer(inquiry: &Inquiry<'_>, number: usize, name: &Value) -> Answer {
    let run = &inquiry.run;
    let (frame, call) = &run.pkg_config[number];
    let module = call.modules.iter().find(|it| it.name == *name).filter(|it| it.found);
    let at = run
        .place(run.frames[*frame].start)
        .map(|place| format!(" by the call at {place}"))
        .unwrap_or_default();
    let mut answer = match module {
        Some(module) => {
            let version = module.version.as_ref().map(|it| format!(" {it}")).unwrap_or_default();
            let mark = if call.found { Mark::Good } else { Mark::Doubtful };
            Answer::new(
                name,
                "pkg-config",
                mark,
                format!("The pkg-config module {name}{version} was found{at}."),
            )
        }
        None => Answer::new(
            name,
            "pkg-config",
            Mark::Bad,
            format!("The pkg-config module {name} was not found{at}."),
        ),
    };
    if call.found {
        let result = |end: &str| {
            run.value_at(cmk_values::cat!(call.prefix, end), run.frames[*frame].end)
                .filter(|it| !it.is_empty())
        };
        let results = [
            ("prefix is", "_PREFIX"),
            ("compiler flags are", "_CFLAGS"),
            ("libraries are", "_LINK_LIBRARIES"),
        ];
        let told = results
            .into_iter()
            .filter_map(|(what, end)| Some(format!("Its {what} {}.", run.value(result(end)?))));
        answer.causes.extend(told.map(|text| Cause::new("item", text)));
        return answer;
    }
    let mut finding = Finding::default();
    explain(inquiry, number, &mut finding);
    let is_found = |again: &Inquiry<'_>, _: &Remedy| {
        again.run.pkg_config.get(number).is_some_and(|it| it.1.found)
    };
    verify::conclude(inquiry, finding, &is_found, &mut answer);
    answer
}

pub fn explain(inquiry: &Inquiry<'_>, number: usize, finding: &mut Finding) {
    let run = &inquiry.run;
    let (frame, call) = &run.pkg_config[number];
    let inside = run.frames[*frame].inside();
    let missing: Vec<_> = call.modules.iter().filter(|it| !it.found).map(|it| &it.name).collect();
    if run
        .value_at("PKG_CONFIG_EXECUTABLE", inside.start)
        .is_none_or(|it| cmk_values::truth::is_off(it))
    {
        let failed = run
            .calls
            .iter()
            .rposition(|it| it.wanted.name == "PkgConfig" && !it.found)
            .map(Root::Package);
        return super::roots::explain_all(inquiry, failed.as_slice(), finding);
    }

    let said = run.between(inside.clone()).find_map(|(_, entry)| match &entry.what {
        What::Child { said, .. } if !said.trim_ascii().is_empty() => {
            said.lines().rfind(|line| !line.trim_ascii().is_empty())
        }
        _ => None,
    });
    let quoted = said.map(|line| format!(": it said “{}”", run.prose(line))).unwrap_or_default();
    let text =
        format!("pkg-config did not give {}{}{quoted}.", listed(&missing, 3), run.at(inside.start));
    // It may be a module's own requirement that is missing.
    let named =
        said.into_iter().flat_map(|line| line.split_str("'").skip(1).take(1)).map(Value::from);
    for name in named.chain(missing.into_iter().cloned()) {
        unreached_file(inquiry, &name, inside.start, finding);
    }
    finding.blame("pkg-config", text, None);
}

fn unreached_file(inquiry: &Inquiry<'_>, name: &Value, at: usize, finding: &mut Finding) {
    let run = &inquiry.run;
    let sightings =
        nearby::look(&*inquiry.files, nearby::with_system(nearby::given_places(inquiry, at)), name);
    let files = sightings.iter().filter(|it| it.form == Form::PkgConfig);
    let Some(sighting) = files.min_by_key(|it| it.name != *name) else { return };
    if sighting.name != *name {
        return finding.say(
            "spelling",
            format!("There is no {name}.pc nearby, but there is {}.", run.path(&sighting.file)),
        );
    }
    let mistaken = match run.source_of("PKG_CONFIG_PATH", at) {
        Some((write, _)) => format!(
            " PKG_CONFIG_PATH, set{}, is a CMake variable, and pkg-config reads the environment.",
            run.at(write)
        ),
        None => String::new(),
    };
    let given = inquiry
        .machine
        .environment()
        .swap_remove(&b"PKG_CONFIG_PATH"[..])
        .filter(|it| !it.is_empty());
    let folders = [path::parent(&sighting.file).into()].into_iter().chain(given);
    let folders =
        list::join_with(folders, inquiry.machine.path_style().list_separator().as_bytes());
    let text = format!(
        "{} is there, but pkg-config does not search its folder.{mistaken}",
        run.path(&sighting.file)
    );
    finding.suspect(
        "pkg-config-path",
        text,
        [Change::Environment("PKG_CONFIG_PATH".into(), folders).into()],
    );
}
