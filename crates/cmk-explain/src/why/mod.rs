//! `why NAME`: how a package, a target, a variable or a policy came to be as it is.

mod answer;
mod error;
mod fault;
mod finding;
mod item;
mod nearby;
mod package;
mod pkg_config;
mod policy;
mod remedy;
mod roots;
mod skipped;
mod target;
mod trial;
mod variable;
mod verify;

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
    PkgConfig,
}

impl Kind {
    const ALL: [Self; 5] =
        [Self::Package, Self::PkgConfig, Self::Target, Self::Variable, Self::Policy];

    pub fn name(self) -> &'static str {
        ["package", "target", "variable", "policy", "pkg-config"][self as usize]
    }

    pub fn parse(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == word)
    }
}

#[derive(Debug, Clone)]
pub struct Question {
    /// Empty to ask about the first error.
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

impl<'a> Inquiry<'a> {
    fn new(
        question: &'a Question,
        request: &'a Request,
        machine: Rc<dyn Host>,
        survey: Option<Value>,
    ) -> Result<Self, SetupError> {
        let (run, evaluated) =
            Recording::of(request, machine.clone(), Listeners::default(), survey)?;
        Ok(Self { question, run, request, files: evaluated.files, machine })
    }

    /// A folder such as /lib, which is a link to /usr/lib, shows one file under two names.
    fn real_path(&self, file: &Value) -> Value {
        self.files.real_path(file).unwrap_or_else(|_| file.clone())
    }

    /// What the name is in this run, in the order of [`Kind::ALL`].
    fn kinds(&self) -> Vec<Kind> {
        let (run, name) = (&self.run, &self.question.name);
        let is = |kind: &Kind| match kind {
            Kind::Package => package::is_known(run, name),
            Kind::PkgConfig => pkg_config::call_for(run, name).is_some(),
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
    let name = &question.name;
    let inquiry = Inquiry::new(question, request, machine.clone(), Some(name.clone()))?;
    let run = &inquiry.run;
    let mut answer = if name.is_empty() { error::answer(&inquiry) } else { about_name(&inquiry) };
    let first_error = run.errors().next().map(|(index, error)| {
        let at = run.place_of_error(index, error).map(|it| format!(" at {it}")).unwrap_or_default();
        (at, run.prose(&error.message))
    });

    if let (Some((at, message)), "unknown") = (&first_error, answer.kind) {
        let (further, host) = crate::deps::downloads::switched_off(request, machine);
        let later = about_name(&Inquiry::new(question, &further, host, Some(name.clone()))?);
        if later.kind != "unknown" {
            let text = format!(
                "The run stops{at}, before it gets to {name}. This answer is from going on past that: {message}"
            );
            answer = later;
            answer.causes.insert(0, Cause::new("stopped-before", text));
            answer.leading += usize::from(answer.leading > 0);
            return Ok(Answer { ok: false, ..answer });
        }
    } else if answer.kind != "pkg-config" && is_only_module(question, request, &answer) {
        let code = cat!(
            "find_package(PkgConfig QUIET)\npkg_check_modules(MODULE ",
            quote::argument(name),
            ")\n"
        );
        let asking = Request { subject: Subject::Code(code), ..request.clone() };
        let mut as_module = about_name(&Inquiry::new(question, &asking, machine, None)?);
        if as_module.mark == Mark::Good || question.kind.is_some() {
            as_module.causes.extend(answer.causes);
            return Ok(as_module);
        }
    }
    answer.ok = !run.failed;
    let is_explained = name.is_empty()
        || matches!(answer.mark, Mark::Bad | Mark::Doubtful) && answer.kind != "unknown";
    answer.notes.extend(
        first_error
            .filter(|_| !is_explained)
            .map(|(at, message)| format!("The run failed{at}: {message}")),
    );
    answer.notes.extend(run.limit_notice());
    Ok(answer)
}

/// Whether a name that is asked of the machine is to be tried as a pkg-config module.
fn is_only_module(question: &Question, request: &Request, answer: &Answer) -> bool {
    let has_file = answer.causes.iter().any(|it| it.code == "pkg-config-only");
    matches!(request.subject, Subject::Code(_))
        && question.kind.map_or(has_file, |kind| kind == Kind::PkgConfig)
}

fn about_name(inquiry: &Inquiry<'_>) -> Answer {
    let (run, name) = (&inquiry.run, &inquiry.question.name);
    let is_target =
        name.contains_str("::") && inquiry.question.kind.is_none_or(|kind| kind == Kind::Target);
    if let Some(fault) =
        is_target.then(|| fault::all(inquiry)).iter().flatten().find(|it| it.target() == name)
    {
        return error::of_fault(inquiry, fault);
    }
    let mut kinds = inquiry.kinds().into_iter();
    let mut answer = match (kinds.next(), pkg_config::call_for(run, name)) {
        (Some(Kind::Package), _) => package::answer(inquiry),
        (Some(Kind::PkgConfig), Some(number)) => pkg_config::answer(inquiry, number, name),
        (Some(Kind::Target), _) => target::answer(run, name),
        (Some(Kind::Variable), _) => variable::answer(inquiry),
        (Some(Kind::Policy), _) => policy::answer(run, name),
        _ => unknown(inquiry),
    };
    answer
        .notes
        .extend(kinds.map(|kind| format!("{name} is also a {0}: ask with --as {0}.", kind.name())));
    answer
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
    if name.contains_str("::") {
        let mut finding = finding::Finding::default();
        fault::absent(inquiry, name, None, &mut finding);
        verify::conclude(
            inquiry,
            finding,
            &|again, _| again.run.targets().any(|it| it == name),
            &mut answer,
        );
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
