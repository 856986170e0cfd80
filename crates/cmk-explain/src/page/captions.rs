//! What the page says of each step.

use cmk_values::Value;

use crate::Recording;
use crate::recording::{Ending, FrameId, FrameKind, ROOT, What};

pub fn command(run: &Recording, name: &Value, arguments: &[Value]) -> String {
    let word = |it: &Value| match it.contains(&b' ') {
        true => format!("\"{}\"", run.value(it)),
        false => run.value(it),
    };
    format!("{}({})", run.text(name), arguments.iter().map(word).collect::<Vec<_>>().join(" "))
}

pub fn end(run: &Recording, id: FrameId) -> String {
    let frame = &run.frames[id];
    let title = run.frame_title(id);
    match (frame.kind, frame.ending) {
        (FrameKind::Directory, Ending::Error) if frame.parent == ROOT => {
            "The run ends in an error.".into()
        }
        (FrameKind::Directory, _) if frame.parent == ROOT => "The run ends.".into(),
        (FrameKind::Package(call), _) if run.calls[call].found => {
            format!("End of {title}: found.")
        }
        (FrameKind::Package(_), _) => format!("End of {title}: not found."),
        (_, Ending::Return) => format!("return() leaves {title}."),
        (_, Ending::Unwound) => format!("UNWIND_INCLUDE returns from {title}."),
        (_, Ending::Error) => format!("An error ends {title}."),
        _ => format!("End of {title}."),
    }
}

/// A line under a step's caption, after its tone: `plain`, `good` or `bad`.
pub fn remark(run: &Recording, what: &What) -> Option<(&'static str, String)> {
    let shown = |value: &Option<Value>| run.value(value.as_deref().unwrap_or_default());
    Some(match what {
        What::Branch(true) => ("good", "The condition is true.".into()),
        What::Branch(false) => ("plain", "The condition is false.".into()),
        What::Diagnostic(it) => {
            let severity = if it.severity.is_error() { "Error" } else { "Warning" };
            ("bad", format!("{severity}: {}", run.prose(&it.message)))
        }
        What::Environment { name, value } => {
            ("plain", format!("ENV{{{}}} = {}", run.text(name), shown(value)))
        }
        What::Target { name, .. } => ("good", format!("Makes the target {}.", run.text(name))),
        What::Alias { name, target } => {
            ("good", format!("Makes {} an alias of {}.", run.text(name), run.text(target)))
        }
        What::Property { target, name, value } => {
            ("plain", format!("{} {} = {}", run.text(target), run.text(name), shown(value)))
        }
        What::Item(item) => {
            let item = &run.items[*item];
            let folders = item.search.prefixes.len();
            match (&item.result, item.searched) {
                (Some(_), false) => ("plain", "No search: the variable has its answer.".into()),
                (Some(file), true) => ("good", format!("Finds {}.", run.path(file))),
                (None, _) => ("bad", format!("Finds nothing in {folders} folders.")),
            }
        }
        What::Unwinding => {
            ("bad", "UNWIND_INCLUDE: each include() around this file will return.".into())
        }
        What::Printed(text) => ("plain", format!("Prints: {}", run.prose(text))),
        _ => return None,
    })
}
