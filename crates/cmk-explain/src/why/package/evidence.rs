//! The sections under the cause: other copies, targets, and the prefixes that were searched.

use cmk_report::run::find_event::Step;
use cmk_values::{Map, Set};

use super::{rejection, start, success};
use crate::Recording;
use crate::recording::{Call, What, listed};
use crate::why::{Answer, Inquiry, Mark, Row};

pub fn add(inquiry: &Inquiry<'_>, call: &Call, answer: &mut Answer) {
    let run = &inquiry.run;
    if call.found {
        answer.add("Other copies, which it hides", hidden(inquiry, call));
        answer.add("Turned down first", turned_down(run, call));
        answer.add("Targets", targets(run, call));
    } else if !call.sought.is_empty() && call.file.is_none() {
        answer.add("Prefixes searched, in order", prefixes(run, call));
    }
}

fn hidden(inquiry: &Inquiry<'_>, call: &Call) -> Vec<Row> {
    let run = &inquiry.run;
    let inner = run.calls_by(call).filter(|it| it.wanted.name == call.wanted.name);
    let tried = inner.chain([call]).flat_map(|it| &it.search.candidates);
    let mut seen: Set<_> = tried.map(|it| inquiry.real_path(&it.file)).collect();
    let copies = call.copies.iter().filter(|(file, _)| seen.insert(inquiry.real_path(file)));
    let rows = copies.map(|(file, prefix)| {
        let setting = success::setting(run, prefix, start(run, call));
        Row::plain(format!("{}, from {setting}", run.path(file)))
    });
    rows.collect()
}

fn turned_down(run: &Recording, call: &Call) -> Vec<Row> {
    let rejected = call.search.candidates.iter().filter(|it| it.rejection.is_some());
    let texts: Set<_> = rejected.map(|it| rejection::describe(run, call, it).text).collect();
    texts.into_iter().map(|text| Row::new(Mark::Bad, None, text)).collect()
}

fn targets(run: &Recording, call: &Call) -> Option<Row> {
    let is_own =
        |frame| run.call_around(frame).is_some_and(|it| it.wanted.name == call.wanted.name);
    let entries = run.between(run.frames[call.frame].inside());
    let names = entries.filter_map(|(_, entry)| match &entry.what {
        What::Target { name, .. } if is_own(entry.frame) => Some(name),
        _ => None,
    });
    Some(listed(names, 8)).filter(|names| !names.is_empty()).map(Row::plain)
}

fn prefixes(run: &Recording, call: &Call) -> Vec<Row> {
    let mut by_setting = Map::<_, Vec<_>>::default();
    for prefix in call.search.prefixes.iter().filter(|it| it.step != Step::Redirects) {
        by_setting.entry(&prefix.setting).or_default().push(run.path(&prefix.path));
    }
    let row = |(setting, paths)| Row::plain(format!("{setting}: {}", listed(paths, 8)));
    let mut rows: Vec<_> = by_setting.into_iter().map(row).collect();
    let switches: Set<_> = call.search.skipped.iter().map(|(_, by)| by).collect();
    if !switches.is_empty() {
        rows.push(Row::plain(format!("other steps are switched off by {}", listed(switches, 4))));
    }
    rows
}
