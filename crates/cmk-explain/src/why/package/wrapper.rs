//! A `find_package` that a macro or function has replaced, and that never reaches the built-in one.

use cmk_values::Value;

use crate::Recording;
use crate::recording::{FrameId, What, listed};
use crate::why::{Answer, Cause, Mark};

fn is_wrapper(run: &Recording, id: FrameId) -> bool {
    let frame = &run.frames[id];
    frame.is_function_or_macro() && frame.name.eq_ignore_ascii_case(b"find_package")
}

/// The last call of a wrapper for this package inside which no search for it began.
pub fn swallowed(run: &Recording, name: &Value) -> Option<FrameId> {
    let wrappers = (0..run.frames.len())
        .filter(|&id| is_wrapper(run, id) && !is_wrapper(run, run.frames[id].parent));
    wrappers.rev().find(|&id| {
        let first = run
            .command_at(run.frames[id].start)
            .and_then(|(.., arguments)| arguments.first()?.items().next());
        let searched = run.calls.iter().any(|call| {
            call.wanted.name == *name
                && run.frames[id].inside().contains(&run.frames[call.frame].start)
        });
        first.as_ref() == Some(name) && !searched
    })
}

pub fn answer(run: &Recording, name: &Value, wrapper: FrameId) -> Answer {
    let frame = &run.frames[wrapper];
    let mut answer = Answer::new(
        name,
        "package",
        Mark::Bad,
        format!("{name} was never searched for by the call{}.", run.at(frame.start)),
    );
    let defines =
        |what: &What| ["macro", "function"].iter().any(|it| what.is_call(it, b"find_package"));
    let definitions: Vec<_> = run
        .between(0..frame.start)
        .filter(|(_, it)| defines(&it.what))
        .filter_map(|(_, it)| run.location(it.at))
        .collect();
    let depth = run
        .frames
        .iter()
        .filter(|inner| {
            frame.inside().contains(&inner.start)
                && inner.name.eq_ignore_ascii_case(b"find_package")
        })
        .count();
    let places = listed(&definitions, 3);
    answer.causes.push(match definitions.len() > 1 && depth > definitions.len() {
        true => Cause::new(
            "wrapper-loop",
            format!(
                "find_package is redefined more than once, at {places}. CMake keeps only one \
                 earlier definition, as _find_package, so the built-in command is lost: the \
                 earlier wrapper's _find_package now calls that wrapper itself, without end."
            ),
        ),
        false => Cause::new(
            "wrapper",
            format!(
                "find_package is redefined at {places}, and that wrapper did not hand this call \
                 on to the built-in command."
            ),
        ),
    });
    if let Some((index, error)) = run.first_error(frame.inside()) {
        answer.causes.push(Cause::new(
            "error",
            format!("The run failed{}: {}.", run.at(index), run.prose(&error.message)),
        ));
    }
    answer
}
