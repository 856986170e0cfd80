//! Which failed searches the project cannot do without, and which errors have another cause.

use bstr::ByteSlice;
use cmk_report::run::Code;
use cmk_values::{Map, Set, Value};

use super::{OtherError, downloads};
use crate::Recording;
use crate::recording::{Read, Root, What};

/// The commands that CMake refuses a `-NOTFOUND` or an unknown target in, when it generates.
const USERS: [&str; 4] = [
    "target_link_libraries",
    "link_libraries",
    "target_include_directories",
    "include_directories",
];

#[derive(Default)]
pub struct Verdicts {
    /// Each with the entry of the error or the use that makes it so.
    pub required: Map<Root, usize>,
    /// The entries of errors that no missing dependency explains.
    pub unexplained: Vec<usize>,
}

pub fn sort_errors(run: &Recording) -> Verdicts {
    let mut verdicts = Verdicts::default();
    let first_download = downloads::list(run).first().map_or(usize::MAX, |it| it.entry);
    for (index, error) in run.errors() {
        let roots = causes_of_error(run, index);
        // An evaluator's complaint after an assumption is most likely about what was assumed.
        let may_follow = (!verdicts.required.is_empty() || index > first_download)
            && error.code != Code::Message;
        let is_limit = matches!(error.code, Code::Limit | Code::Timeout | Code::Interrupted);
        if is_limit
            || roots.is_empty()
                && !may_follow
                && !downloads::is_fetching(run, index)
                && error.code != Code::Generate
        {
            verdicts.unexplained.push(index);
        }
        roots.into_iter().for_each(|root| _ = verdicts.required.entry(root).or_insert(index));
    }
    for (root, index) in uses_of_what_is_missing(run) {
        verdicts.required.entry(root).or_insert(index);
    }
    if verdicts.required.is_empty() && first_download == usize::MAX {
        let refused = run.errors().filter(|(_, error)| error.code == Code::Generate);
        verdicts.unexplained.extend(refused.map(|(index, _)| index));
    }
    verdicts
}

fn causes_of_error(run: &Recording, index: usize) -> Vec<Root> {
    let around = run.call_around(run.entries[index].frame);
    let package = around.and_then(|call| run.calls.iter().position(|it| it.frame == call.frame));
    if let Some(number) = package {
        return vec![Root::Package(number)];
    }
    if downloads::is_fetching(run, index) {
        return Vec::new();
    }
    let mut roots = run.roots_of_error(index);
    roots.retain(|root| is_dependency(run, root));
    // `NOT A AND NOT B` is content with either.
    let condition =
        run.conditions_leading_to(index).next().and_then(|it| run.command(run.entries[it].command));
    let count = |words: &[Value], word: &str| words.iter().filter(|it| *it == word).count();
    if condition.is_some_and(|(_, words)| {
        count(words, "NOT") > 1 && count(words, "AND") > 0 && count(words, "OR") == 0
    }) {
        roots.truncate(1);
    }
    roots
}

fn is_dependency(run: &Recording, root: &Root) -> bool {
    match *root {
        Root::Item(_) | Root::Package(_) | Root::PkgConfig(_) => true,
        Root::Trial(index) => super::files::of_check(run, index).is_some(),
        _ => false,
    }
}

/// The failed searches whose `-NOTFOUND`, or whose target, the project links or includes.
pub fn uses_of_what_is_missing(run: &Recording) -> Vec<(Root, usize)> {
    let targets: Set<_> = run.targets().collect();
    let mut uses = Vec::new();
    for index in (0..run.end()).filter(|&index| run.is_own(index)) {
        let Some((_, arguments)) =
            run.command(index).filter(|(name, _)| USERS.contains(&name.word()))
        else {
            continue;
        };
        for word in arguments.iter().flat_map(Value::items) {
            let variable = match (word.strip_suffix(b"-NOTFOUND"), word.split_once_str("::")) {
                (Some(variable), _) => Value::from(variable),
                _ if targets.contains(&word) => continue,
                (_, Some((b"PkgConfig", prefix))) => cmk_values::cat!(prefix, "_FOUND"),
                (_, Some((package, _))) => cmk_values::cat!(package, "_FOUND"),
                _ => continue,
            };
            let roots = run.roots(index, vec![Read { name: variable, at: index }]);
            uses.extend(
                roots.into_iter().filter(|root| is_dependency(run, root)).map(|root| (root, index)),
            );
        }
    }
    uses
}

pub fn describe(run: &Recording, index: usize) -> Option<OtherError> {
    let What::Diagnostic(error) = &run.entries[index].what else { return None };
    let place = run.place_of_error(index, error);
    let (file, line) = place.as_ref().map(|it| (it.file.clone(), it.line)).unzip();
    Some(OtherError { message: run.prose(&error.message), file, line, place })
}
