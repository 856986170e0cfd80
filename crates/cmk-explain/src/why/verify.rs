//! Trying remedies by evaluating again, and putting the cause that they confirm first.

use std::io;
use std::rc::Rc;

use bstr::ByteSlice;
use cmk_driver::{Request, Subject};
use cmk_host::{Host, Layer};
use cmk_values::{Map, Value, cat, path, truth};

use super::finding::Finding;
use super::remedy::{Change, Remedy};
use super::{Answer, Fix, Inquiry, Verdict};
use crate::Recording;
use crate::recording::{Call, What};

/// Each remedy that is tried costs one more evaluation.
const MOST_TRIES: usize = 5;
/// A fix, and another or a workaround.
const MOST_FIXES: usize = 2;

/// Whether a run with a remedy is rid of the failure.
pub type Goal<'a> = &'a dyn Fn(&Inquiry<'_>, &Remedy) -> bool;

/// Gives an answer the causes of a finding, and the fixes that work; if none does, those that were tried.
pub fn conclude(inquiry: &Inquiry<'_>, finding: Finding, goal: Goal<'_>, answer: &mut Answer) {
    let Finding { suspects, causes, remedies } = finding;
    let of_suspects = suspects
        .iter()
        .enumerate()
        .flat_map(|(number, it)| it.remedies.iter().map(move |remedy| (Some(number), remedy)));
    let mut candidates: Vec<_> = of_suspects.chain(remedies.iter().map(|it| (None, it))).collect();
    candidates.retain(|(_, remedy)| remedy.is_possible(&inquiry.run));
    let is_guess = |owner: Option<usize>| owner.is_some_and(|number| !suspects[number].is_certain);
    candidates
        .sort_by_key(|(owner, remedy)| (owner.is_none(), owner.is_none() && remedy.is_workaround));

    let mut tried: Vec<(Option<usize>, &Remedy, Verdict)> = Vec::new();
    for (owner, remedy) in candidates {
        let verified = tried.iter().filter(|it| it.2 == Verdict::Verified).count();
        // The last try is kept for a workaround.
        let limit = if remedy.is_workaround { MOST_TRIES } else { MOST_TRIES - 1 };
        if verified < MOST_FIXES
            && tried.len() < limit
            && tried.iter().all(|it| it.1.change != remedy.change)
        {
            tried.push((owner, remedy, verdict(inquiry, remedy, goal)));
        }
    }
    let any_works = tried.iter().any(|it| it.2 == Verdict::Verified);
    tried.retain(|&(owner, remedy, verdict)| match verdict {
        Verdict::Verified => true,
        Verdict::NotEnough if remedy.package.is_some() => false,
        _ => !any_works && !is_guess(owner),
    });

    let is_confirmed =
        |number: usize| tried.iter().any(|it| it.0 == Some(number) && it.2 == Verdict::Verified);
    let (mut first, mut later) = (Vec::new(), Vec::new());
    for (number, suspect) in
        suspects.iter().enumerate().filter(|(number, it)| it.is_certain || is_confirmed(*number))
    {
        let leads =
            if any_works { is_confirmed(number) && first.is_empty() } else { first.len() < 2 };
        if leads { &mut first } else { &mut later }.push(suspect.cause.clone());
    }
    answer.leading = first.len();
    let (before, after) = if first.is_empty() { (causes, later) } else { (later, causes) };
    answer.causes.splice(0..0, [first, before, after].concat());

    // What mends another cause than the first only gets round that one.
    let lead = (0..suspects.len()).find(|&number| is_confirmed(number));
    let told = |&(owner, remedy, verdict): &(Option<usize>, &Remedy, Verdict)| {
        let is_workaround = remedy.is_workaround || lead.is_some() && owner != lead;
        Fix { is_workaround, ..remedy.told(&inquiry.run, verdict) }
    };
    answer.fixes = tried.iter().take(MOST_FIXES).map(told).collect();
    answer.fixes.sort_by_key(|fix| fix.is_workaround);
}

fn verdict(inquiry: &Inquiry<'_>, remedy: &Remedy, goal: Goal<'_>) -> Verdict {
    let Some((request, host)) =
        inquiry.question.verify.then(|| with_remedy(inquiry, remedy)).flatten()
    else {
        return Verdict::NotTried;
    };
    match Inquiry::new(inquiry.question, &request, host, None) {
        Ok(again) if goal(&again, remedy) => Verdict::Verified,
        Ok(_) => Verdict::NotEnough,
        Err(_) => Verdict::NotTried,
    }
}

/// A host on which one file reads otherwise, or one environment variable does.
struct Altered {
    below: Rc<dyn Host>,
    file: Option<(Value, Value)>,
    variable: Option<(Value, Value)>,
}

impl Layer for Altered {
    fn below(&self) -> &dyn Host {
        &*self.below
    }

    fn read(&self, path: &[u8]) -> io::Result<Value> {
        self.file
            .as_ref()
            .filter(|(file, _)| **file == *path)
            .map_or_else(|| self.below.read(path), |(_, text)| Ok(text.clone()))
    }

    fn environment(&self) -> Map<Value, Value> {
        self.below.environment().into_iter().chain(self.variable.clone()).collect()
    }
}

/// A run with the remedy, which changes no file.
fn with_remedy(inquiry: &Inquiry<'_>, remedy: &Remedy) -> Option<(Request, Rc<dyn Host>)> {
    let (run, first, machine) = (&inquiry.run, inquiry.request.clone(), &inquiry.machine);
    let has_cache =
        |folder: &Value| machine.exists(&path::join(&machine.absolute(folder), "CMakeCache.txt"));
    let cache_from = first.build_dir.clone().filter(has_cache).or(first.cache_from.clone());
    let mut request =
        Request { build_dir: None, cache_from, allow_writes: false, trace: None, ..first };
    let mut host = Altered { below: machine.clone(), file: None, variable: None };
    match &remedy.change {
        Change::Define(variable, value) => request.define(variable, value),
        Change::Environment(variable, value) => {
            host.variable = Some((variable.clone(), value.clone()))
        }
        Change::Rewrite { .. } | Change::Insert { .. } => {
            let (command, text) = remedy.edit(run)?;
            let entry = &run.entries[command];
            let What::Command { span, .. } = entry.what else { return None };
            let file = run.files[entry.at.file as usize].parsed.as_ref()?;
            if file.path.starts_with(b"<") {
                request.subject = Subject::Code(text);
            } else {
                let (before, after) =
                    (file.text.get(..span.0 as usize)?, file.text.get(span.1 as usize..)?);
                host.file = Some((file.path.clone(), cat!(before, text, after)));
            }
        }
    }
    Some((request, Rc::new(host)))
}

/// The call of another run that stands for this one.
pub fn same_call<'a>(
    run: &Recording,
    call: &Call,
    again: &'a Recording,
    name: &Value,
) -> Option<&'a Call> {
    let wanted = way(run, call);
    let is_earlier = |it: &&Call| {
        it.frame < call.frame && it.wanted.name == call.wanted.name && way(run, it) == wanted
    };
    let earlier = run.calls.iter().filter(is_earlier).count();
    let mut named = again.calls.iter().filter(|it| it.wanted.name == *name);
    // A line that was put in moves the call.
    named
        .clone()
        .filter(|it| way(again, it) == wanted)
        .nth(earlier)
        .or_else(|| named.find(|it| way(again, it).len() == wanted.len()))
}

/// Whether the same call finds the package in a run with the remedy.
pub fn is_found(run: &Recording, call: &Call, again: &Recording, remedy: &Remedy) -> bool {
    let name = remedy.package.as_ref().filter(|new| {
        again.calls.iter().any(|it| {
            it.wanted.name == **new
                && run.caller_of(call).is_some() == again.caller_of(it).is_some()
        })
    });
    let name = name.unwrap_or(&call.wanted.name);
    let found_otherwise =
        || again.value_at(cat!(name, "_FOUND"), again.end()).is_some_and(|it| truth::is_on(it));
    same_call(run, call, again, name).map_or_else(found_otherwise, |call| again.has_succeeded(call))
}

/// The files and lines that lead to a call. They tell the same call in another run.
fn way(run: &Recording, call: &Call) -> Vec<(Vec<u8>, u32)> {
    let spots = run.trail(run.frames[call.frame].start).map(|index| run.entries[index].at);
    let file = |id: u32| run.files[id as usize].path.replace(&run.setup.binary_dir, "");
    spots.map(|spot| (file(spot.file), spot.line)).collect()
}
