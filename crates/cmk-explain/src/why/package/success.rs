//! Why this copy: the mode, the step and setting that gave the prefix, and the copies behind it.

use bstr::ByteSlice;
use cmk_report::run::find_event::{PackageMode, Prefix, Rejection, Step};
use cmk_values::{path, version};

use super::{Finding, start};
use crate::Recording;
use crate::recording::Call;
use crate::why::Inquiry;

pub fn explain(inquiry: &Inquiry<'_>, call: &Call) -> Finding {
    let (run, mut finding) = (&inquiry.run, Finding::default());
    let file = call.file.as_ref().map(|file| run.path(file)).unwrap_or_default();
    match call.mode {
        Some(PackageMode::Module) => module(inquiry, call, &mut finding),
        Some(PackageMode::Provider) => provider(inquiry, call, &mut finding),
        Some(PackageMode::Redirect) => {
            redirect(run, call, &mut finding);
            finding.say("mode", format!("It loaded the stand-in {file}."));
        }
        _ => {
            let mode = if call.mode == Some(PackageMode::Cps) { "the CPS file " } else { "" };
            finding.say("mode", format!("Config mode loaded {mode}{file}."));
            outside_request(run, call, &mut finding);
            stale_folder(run, call, &mut finding);
            reached(run, call, &mut finding);
        }
    }
    finding
}

fn provider(inquiry: &Inquiry<'_>, call: &Call, finding: &mut Finding) {
    let (run, first) = (&inquiry.run, call.frame + 1);
    let is_inside = run.frames.get(first).is_some_and(|it| it.parent == call.frame);
    let name = if is_inside { format!(", {},", run.frame_title(first)) } else { String::new() };
    finding.say("provider", format!("The dependency provider{name} answered before any search."));
    if let Some(inner) =
        run.calls_by(call).rfind(|it| it.found && it.wanted.name == call.wanted.name)
    {
        finding.absorb(explain(inquiry, inner));
    }
}

fn redirect(run: &Recording, call: &Call, finding: &mut Finding) {
    let declared =
        run.all().find(|(_, it)| it.what.is_call("FetchContent_Declare", &call.wanted.name));
    let cause = match declared {
        Some((index, _)) => format!("{}{}", run.source_text(index), run.at(index)),
        None => "a file in CMAKE_FIND_PACKAGE_REDIRECTS_DIR".into(),
    };
    let text = format!(
        "The call is redirected by {cause}. No search takes place, and the call's version, \
         components, mode and paths do not count."
    );
    finding.say("redirect", text);
}

fn module(inquiry: &Inquiry<'_>, call: &Call, finding: &mut Finding) {
    let run = &inquiry.run;
    let Some(file) = &call.file else { return };
    let whose = match path::is_inside(file, &run.setup.cmake_root) {
        true => "one of the standard modules".into(),
        false => format!(
            "from CMAKE_MODULE_PATH{}",
            run.set_where("CMAKE_MODULE_PATH", start(run, call))
        ),
    };
    finding.say("mode", format!("Module mode ran {}, {whose}.", run.path(file)));
    match run.calls_by(call).rfind(|inner| inner.wanted.name == call.wanted.name) {
        Some(inner) if inner.found => {
            let config = inner.file.as_ref().map(|it| run.path(it)).unwrap_or_default();
            finding.say(
                "module-wraps-config",
                format!(
                    "The module tried config mode first{}, handing on the version and \
                     components, and that loaded {config}. What the module would set after a \
                     search of its own may be missing.",
                    run.at(start(run, inner))
                ),
            );
            return reached(run, inner, finding);
        }
        Some(inner) if !inner.search.candidates.is_empty() => {
            let why = super::failure::explain(inquiry, inner)
                .into_causes()
                .into_iter()
                .next()
                .map(|it| it.text)
                .unwrap_or_default();
            finding.say(
                "module-after-config",
                format!(
                    "The module tried config mode first{}, and searched by itself when that \
                     failed. {why}",
                    run.at(start(run, inner))
                ),
            );
        }
        _ => {}
    }
    let inside = run.frames[call.frame].inside();
    let own = run.items.iter().filter(|it| {
        inside.contains(&it.entry)
            && run.pkg_config_around(it.entry).is_none()
            && run.call_around(run.entries[it.entry].frame).is_some_and(|it| it.frame == call.frame)
    });
    for (item, result) in own.filter_map(|item| Some((item, item.result.as_ref()?))).take(4) {
        let source = match item.search.candidates.last().and_then(|it| it.prefix.as_ref()) {
            Some(prefix) => format!("by way of {}", setting(run, prefix, item.entry)),
            None => {
                format!("known before the search{}", run.set_where(&item.variable, inside.start))
            }
        };
        finding.say("item", format!("{} is {}, {source}.", item.variable, run.path(result)));
    }
}

/// Such as `CMAKE_PREFIX_PATH, set at CMakeLists.txt:4`.
pub fn setting(run: &Recording, prefix: &Prefix, at: usize) -> String {
    let environment = prefix.setting.strip_prefix(b"ENV{").and_then(|it| it.strip_suffix(b"}"));
    let named = match (prefix.step, environment) {
        (_, Some(name)) => format!("the environment variable {}", run.text(name)),
        (Step::Hints | Step::Paths, _) => format!("the call's {}", prefix.setting),
        (Step::UserRegistry | Step::SystemRegistry, _) => {
            format!("the registry entry {}", run.path(&prefix.setting))
        }
        _ => format!("{}{}", prefix.setting, run.set_where(&prefix.setting, at)),
    };
    named
        + &prefix
            .root
            .map(|root| format!(", moved under {root}{}", run.set_where(root, at)))
            .unwrap_or_default()
}

fn reached(run: &Recording, call: &Call, finding: &mut Finding) {
    let Some(taken) = call.taken() else { return };
    let (Some(prefix), at) = (&taken.prefix, start(run, call)) else { return };
    if prefix.step != Step::KnownFolder {
        let layout = if taken.layout.is_empty() {
            "The file lies directly in it".into()
        } else {
            format!("The layout is <prefix>/{}", taken.layout)
        };
        let text = format!(
            "Its prefix is {}, from {} (step: {}). {layout}.",
            run.folder(&prefix.path),
            setting(run, prefix, at),
            prefix.step.name()
        );
        return finding.say(if prefix.root.is_some() { "rooted-prefix" } else { "prefix" }, text);
    }
    let earlier = run.source_of(&prefix.setting, at).map(|(index, _)| index);
    let origin = match earlier.filter(|&index| run.frames[run.entries[index].frame].is_package()) {
        Some(index) => format!(", remembered from the call{}", run.at(index)),
        None => run.set_where(&prefix.setting, at),
    };
    let first = call.copies.first().filter(|(file, _)| *file != taken.file);
    let instead = first.map(|(file, _)| {
        format!(" A search would meet {} first; -U{} allows one.", run.path(file), prefix.setting)
    });
    let code = if first.is_some() { "known-folder-hides" } else { "known-folder" };
    finding.say(
        code,
        format!(
            "No search took place: {} named this folder already{origin}.{}",
            prefix.setting,
            instead.unwrap_or_default()
        ),
    );
}

/// A `<Pkg>_DIR` that was given up.
pub fn stale_folder(run: &Recording, call: &Call, finding: &mut Finding) {
    for (prefix, _) in call.search.dropped.iter().filter(|(_, why)| *why == Rejection::Stale) {
        let (folder, setting) = (run.path(&prefix.path), setting(run, prefix, start(run, call)));
        finding.say(
            "stale-folder",
            format!(
                "{folder}, from {setting}, holds no Config file of it, so that setting was \
                 thrown away."
            ),
        );
    }
}

/// The version file has the last word, even against the request.
fn outside_request(run: &Recording, call: &Call, finding: &mut Finding) {
    let (Some(wanted), Some(version)) = (&call.wanted.version, &call.version) else { return };
    let Some((_, max)) = wanted.split_once_str("...") else { return };
    if version::compare(version, max.strip_prefix(b"<").unwrap_or(max)).is_gt() {
        finding.say(
            "outside-range",
            format!(
                "Its version {} lies outside the range {wanted}. The package's version file \
                 alone decides, and this one accepts it: one that knows no ranges sees only the \
                 lower end.",
                run.text(version)
            ),
        );
    }
}
