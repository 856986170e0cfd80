//! `why NAME`: how a package, a target, a variable or a policy came to be as it is.

mod answer;
mod item;
mod package;
mod policy;
mod remedy;
mod skipped;
mod target;
mod variable;

use std::rc::Rc;

use bstr::ByteSlice;
use cmk_driver::{Listeners, Request, SetupError, Subject};
use cmk_host::Host;
use cmk_values::{Value, cat, quote};

pub use self::answer::{Answer, Cause, Fix, Mark, Row, Section, Verdict};
use crate::Recording;
use crate::recording::{Call, listed};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Package,
    Target,
    Variable,
    Policy,
}

impl Kind {
    const ALL: [Self; 4] = [Self::Package, Self::Target, Self::Variable, Self::Policy];

    pub fn name(self) -> &'static str {
        ["package", "target", "variable", "policy"][self as usize]
    }

    pub fn parse(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == word)
    }
}

#[derive(Debug, Clone)]
pub struct Question {
    pub name: Value,
    /// What the name is, where it could be several things.
    pub kind: Option<Kind>,
    /// Which of a package's calls to explain, from 1.
    pub call: Option<usize>,
    /// Whether to evaluate again with each fix.
    pub verify: bool,
}

/// A recorded run, with the means to look at the disk and to run again.
struct Inquiry<'a> {
    question: &'a Question,
    run: Recording,
    request: &'a Request,
    /// The files as the run left them.
    files: Rc<dyn Host>,
    machine: Rc<dyn Host>,
}

impl Inquiry<'_> {
    /// A folder such as /lib, which is a link to /usr/lib, shows one file under two names.
    fn real_path(&self, file: &Value) -> Value {
        self.files.real_path(file).unwrap_or_else(|_| file.clone())
    }

    /// What the name is in this run, in the order of [`Kind::ALL`].
    fn kinds(&self) -> Vec<Kind> {
        let (run, name) = (&self.run, &self.question.name);
        let is = |kind: &Kind| match kind {
            Kind::Package => package::is_known(run, name),
            Kind::Target => run.targets().any(|target| target == name),
            Kind::Variable => {
                run.writes.contains_key(name) || !skipped::writes(run, name).is_empty()
            }
            Kind::Policy => cmk_report::run::Policy::parse(name).is_some(),
        };
        let wanted = self.question.kind.map_or(Kind::ALL.to_vec(), |kind| vec![kind]);
        let mut kinds: Vec<_> = wanted.into_iter().filter(is).collect();
        // On the machine, any name is tried as a package. That alone does not make it one.
        let is_guess =
            |call: &Call| !call.found && run.place(run.frames[call.frame].start).is_none();
        if kinds.len() > 1 && run.calls.first().is_some_and(is_guess) {
            kinds.retain(|&kind| kind != Kind::Package);
        }
        kinds
    }
}

/// The project that asks for a package on this machine: the name itself, or a target's namespace.
pub fn machine_subject(name: &Value) -> Subject {
    let package = name.split_once_str("::").map_or(name.bytes(), |(namespace, _)| namespace);
    Subject::Code(cat!("find_package(", quote::argument(package), ")\n"))
}

/// Evaluates the request, and answers. It works just as well when the run ends in an error.
pub fn why(
    question: &Question,
    request: &Request,
    machine: Rc<dyn Host>,
) -> Result<Answer, SetupError> {
    let survey = Some(question.name.clone());
    let (run, evaluated) = Recording::of(request, machine.clone(), Listeners::default(), survey)?;
    let inquiry = Inquiry { question, run, request, files: evaluated.files, machine };
    let (run, name) = (&inquiry.run, &question.name);
    let mut kinds = inquiry.kinds().into_iter();
    let mut answer = match kinds.next() {
        Some(Kind::Package) => package::answer(&inquiry),
        Some(Kind::Target) => target::answer(run, name),
        Some(Kind::Variable) => variable::answer(&inquiry),
        Some(Kind::Policy) => policy::answer(run, name),
        None => unknown(&inquiry),
    };
    answer
        .notes
        .extend(kinds.map(|kind| format!("{name} is also a {0}: ask with --as {0}.", kind.name())));
    answer.ok = !run.failed;
    if let Some((index, error)) = run
        .first_error(0..run.end())
        .filter(|_| answer.mark != Mark::Bad || answer.kind != "package")
    {
        // A file that cannot be parsed has no running command.
        let unparsed = error.stack.first().filter(|it| it.command.is_empty() && it.line > 0);
        let at = unparsed
            .map_or_else(|| run.at(index), |it| format!(" at {}:{}", run.path(&it.file), it.line));
        answer.notes.push(format!("The run failed{at}: {}", run.prose(&error.message)));
    }
    answer.notes.extend(run.limit_notice());
    Ok(answer)
}

/// Whether one name could be a typo for the other.
fn is_similar(wanted: &[u8], other: &[u8]) -> bool {
    let plain = |name: &[u8]| {
        let name = name.to_ascii_lowercase();
        let letters =
            name.strip_prefix(b"lib").unwrap_or(&name).iter().filter(|it| !b"-_. ".contains(it));
        letters.map(|&byte| char::from(byte)).collect::<String>()
    };
    let (wanted, other) = (plain(wanted), plain(other));
    let unnumbered = |name: &str| name.trim_end_matches(|it: char| it.is_ascii_digit()).to_owned();
    let typos = (wanted.len() + 2) / 6;
    !wanted.is_empty()
        && (unnumbered(&wanted) == unnumbered(&other)
            || wanted.len().abs_diff(other.len()) <= typos
                && strsim::osa_distance(&wanted, &other) <= typos.min(2))
}

fn unknown(inquiry: &Inquiry<'_>) -> Answer {
    let (run, name) = (&inquiry.run, &inquiry.question.name);
    let what = inquiry.question.kind.map_or("package, target or variable", Kind::name);
    let mut answer =
        Answer::new(name, "unknown", Mark::Bad, format!("This run has no {what} named {name}."));
    answer.causes = skipped::calls(run, name);
    if !answer.causes.is_empty() {
        answer.headline = format!("{name} was never searched for.");
    }
    if let Some((namespace, rest)) = name.split_once_str("::") {
        answer.causes = package::instead_of_target(inquiry, &namespace.into(), rest);
        answer.kind = if answer.causes.is_empty() { answer.kind } else { "target" };
    }
    let packages = run.calls.iter().map(|call| &call.wanted.name);
    let known = packages.chain(run.targets()).chain(run.writes.keys());
    let near: cmk_values::Set<_> =
        known.filter(|other| *other != name && is_similar(name, other)).collect();
    if !near.is_empty() {
        answer.causes.push(Cause::new(
            "spelling",
            format!("Did you mean {}? Letter case matters.", listed(near, 4)),
        ));
    }
    answer
}
