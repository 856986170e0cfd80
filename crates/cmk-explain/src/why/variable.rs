//! A variable: each write with its place and scope, and what became of it.

use cmk_report::run::Author;
use cmk_values::{Value, cat, truth};

use super::finding::Finding;
use super::remedy::Remedy;
use super::{Answer, Cause, Inquiry, Mark, Row, roots, skipped, verify};
use crate::Recording;
use crate::recording::{FrameKind, ROOT, Reach, Read, What, Write};

/// A longer list is not repeated where it is appended to.
const SHORT_LIST: usize = 30;

pub fn answer(inquiry: &Inquiry<'_>) -> Answer {
    let (run, name) = (&inquiry.run, &inquiry.question.name);
    let source = run.source_of(name, run.end());
    let headline = match source.and_then(|(_, write)| write.value.as_ref()) {
        Some(value) if value.is_empty() => format!("{name} = \"\""),
        Some(value) => format!("{name} = {}", run.text(value)),
        None if run.writes.contains_key(name) => {
            format!("{name} is not set at the end of the run.")
        }
        None => format!("{name} is never set."),
    };
    let mut answer = Answer::new(name, "variable", Mark::Plain, headline);
    if let Some((index, write)) = source {
        let what = match write.is_cache() {
            true => "It is a cache entry, written",
            false => "It is a normal variable, set",
        };
        let text = format!("{what} {}{}.", by_whom(run, index), run.at(index));
        answer.causes.push(Cause::new("set", text));
        answer.causes.extend(hidden_entry(run, write));
    }
    let last = run.writes_of(name).next_back();
    answer.causes.extend(last.and_then(|(index, write)| loss(run, index, write)));
    answer
        .causes
        .extend(run.writes_of(name).rev().find_map(|(index, write)| leak(run, index, write)));
    if source.is_none() {
        answer.causes.extend(skipped::writes(run, name).into_iter().take(3));
    }
    if source.and_then(|(_, write)| write.value.as_ref()).is_none_or(|it| truth::is_off(it)) {
        why_false(inquiry, name, &mut answer);
    }
    answer.add_history("Each write", history(run, name));
    answer
}

/// The search, check or child that left a variable false.
fn why_false(inquiry: &Inquiry<'_>, name: &Value, answer: &mut Answer) {
    let run = &inquiry.run;
    let Some((last, _)) = run.writes_of(name).rfind(|(_, write)| write.value.is_some()) else {
        return;
    };
    let mut finding = Finding::default();
    roots::explain_all(
        inquiry,
        &run.roots(run.end() - 1, vec![Read { name: name.clone(), at: last + 1 }]),
        &mut finding,
    );
    finding
        .causes
        .iter_mut()
        .filter(|it| it.code == "item-not-found")
        .for_each(|it| it.code = "not-found");
    let is_true = |again: &Inquiry<'_>, _: &Remedy| {
        let mut values = again.run.writes_of(name).filter_map(|(_, write)| write.value.as_ref());
        values.next_back().is_some_and(|it| !truth::is_off(it))
    };
    verify::conclude(inquiry, finding, &is_true, answer);
}

/// A cache entry with another value, behind the normal variable that `write` set.
fn hidden_entry(run: &Recording, write: &Write) -> Option<Cause> {
    let (index, cached) = run.writes_of(&write.name).rfind(|(_, it)| it.is_cache())?;
    let (value, at) = (run.value(cached.value.as_ref()?), run.at(index));
    let text = format!(
        "It hides the cache entry {value}, written{at}: a normal variable always comes first."
    );
    (cached.value != write.value).then(|| Cause::new("hides-cache", text))
}

fn by_whom(run: &Recording, index: usize) -> String {
    let item =
        run.between(index..run.end().min(index + 3)).find_map(|(_, entry)| match entry.what {
            What::Item(item) if entry.at == run.entries[index].at => Some(run.items[item].command),
            _ => None,
        });
    match (run.author(index), run.frames[run.entries[index].frame].kind, item) {
        (_, FrameKind::Package(_), _) => {
            format!("by {} itself", run.frame_title(run.entries[index].frame))
        }
        (Author::Package(package), _, Some(command)) => {
            format!("by {command}() for the package {package}")
        }
        (_, _, Some(command)) => format!("by {command}()"),
        (Author::Package(package), ..) => format!("by the package {package}"),
        (Author::Project, ..) => "by the project".into(),
        (Author::CommandLine, ..) => "by the user".into(),
        (Author::Platform, ..) => "by CMake's start-up or project()".into(),
    }
}

/// Whether this unsets a normal variable because the cache entry of that name was just written.
fn is_cache_side_effect(run: &Recording, index: usize, write: &Write) -> bool {
    let earlier = run.writes_before(&write.name, index).next_back();
    let same_command =
        |at: usize| !run.between(at..index).any(|(_, it)| matches!(it.what, What::Command { .. }));
    write.value.is_none()
        && write.reach == Reach::Here
        && earlier.is_some_and(|(at, it)| it.is_cache() && same_command(at))
}

/// Why the last write is not what the top directory ends with, if so.
fn loss(run: &Recording, index: usize, write: &Write) -> Option<Cause> {
    let at = run.at(index);
    Some(match write.reach {
        Reach::Restored => Cause::new(
            "restored",
            format!(
                "{}{at} changes it only while the package's files run, and then puts it back.",
                run.frame_title(run.entries[index].frame)
            ),
        ),
        _ if is_cache_side_effect(run, index, write) => Cause::new(
            "cache-drops-normal",
            format!(
                "Writing the cache entry{at} removed the normal variable of that name, as it \
                 does where policy CMP0126 (CMP0077 for option) is not NEW."
            ),
        ),
        _ if write.value.is_none() && write.scope != ROOT => return None,
        _ if write.value.is_none() => Cause::new(
            "unset",
            format!(
                "{} was removed{at}.",
                if write.is_cache() { "Its cache entry" } else { "The normal variable" }
            ),
        ),
        _ if write.scope == ROOT => return None,
        _ => {
            let scope = &run.frames[write.scope];
            let advice = match scope.kind {
                FrameKind::Private => "",
                FrameKind::Block => " block(PROPAGATE) would hand it on.",
                _ if run
                    .call_around(run.entries[index].frame)
                    .is_some_and(|call| call.frame > write.scope) =>
                {
                    " find_package opens no scope of its own: a package's variables last as long \
                     as its caller's."
                }
                _ => " PARENT_SCOPE or return(PROPAGATE) would hand it on.",
            };
            let value = run.value(write.value.as_ref()?);
            Cause::new(
                "scope-ended",
                format!(
                    "It was set to {value}{at}, in the scope of {}, and ended with that \
                     scope.{advice}",
                    run.frame_title(write.scope)
                ),
            )
        }
    })
}

/// A package's file changed a variable that its caller had set, and left it so.
fn leak(run: &Recording, index: usize, write: &Write) -> Option<Cause> {
    let frame = run.entries[index].frame;
    let call = run
        .call_around(frame)
        .filter(|call| call.frame != frame && write.scope < call.frame && !write.is_cache())?;
    let span = &run.frames[call.frame];
    let (earlier, before) = run.source_of(&write.name, span.start)?;
    let (before, after) = (before.value.as_ref()?, run.value_at(&write.name, span.end)?);
    (before != after && !matches!(run.author(earlier), Author::Package(_))).then(|| {
        let (package, call) = (&call.wanted.name, run.at(span.start));
        let (before, after, at) = (run.value(before), run.value(after), run.at(index));
        let text = format!(
            "{package} changed it from {before} to {after}{at}, and that outlasted the \
             find_package{call}: a package's files run in their caller's variable scope."
        );
        Cause::new("leak", text)
    })
}

fn history(run: &Recording, name: &Value) -> Vec<Row> {
    let mut rows = Vec::new();
    let mut writes = run.writes_of(name).peekable();
    while let Some((index, write)) = writes.next() {
        let value = match (&write.value, &write.before) {
            (None, _) => "unset".into(),
            (Some(value), Some(before))
                if before.len() > SHORT_LIST && value.starts_with(&cat!(before, ";")) =>
            {
                format!("= …{}", run.value(&value[before.len()..]))
            }
            (Some(value), _) => format!("= {}", run.value(value)),
        };
        let mut remarks = match write.reach {
            Reach::Cache(Some(kind)) => vec![format!("cache, {}", kind.name())],
            Reach::Cache(None) => vec!["cache".into()],
            Reach::Restored => {
                vec![format!("restored by {}", run.frame_title(run.entries[index].frame))]
            }
            Reach::ParentScope => vec![format!("handed up to {}", run.frame_title(write.scope))],
            Reach::Here if is_cache_side_effect(run, index, write) => {
                vec!["removed by the cache write".into()]
            }
            Reach::Here => Vec::new(),
        };
        let scope = &run.frames[write.scope];
        if write.scope != ROOT
            && write.value.is_some()
            && writes.peek().is_none_or(|&(next, _)| next > scope.end)
        {
            remarks.push(format!("ends with {}", run.frame_title(write.scope)));
        } else if write.scope != ROOT && write.reach == Reach::Here {
            remarks.push(format!("in {}", run.frame_title(write.scope)));
        }
        match run.author(index) {
            Author::Package(package) if write.reach != Reach::Restored => {
                remarks.push(format!("by {package}"))
            }
            Author::CommandLine => remarks.push("by the user".into()),
            _ => {}
        }
        let remarks =
            if remarks.is_empty() { String::new() } else { format!("  ({})", remarks.join("; ")) };
        rows.push(Row::new(Mark::Plain, run.place(index), value + &remarks));
    }
    rows
}
