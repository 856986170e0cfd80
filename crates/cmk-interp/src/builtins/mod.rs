//! The commands that are part of the language itself.

pub(crate) mod category;
mod defer;
mod include;
mod jump;
mod language;
mod message;
mod policy;
mod provider;
mod set;

use crate::command::Command;
use crate::{Builtin, Interp};

const COMMANDS: [(&str, Builtin); 12] = [
    ("break", jump::break_loop),
    ("cmake_minimum_required", policy::cmake_minimum_required),
    ("cmake_policy", policy::cmake_policy),
    ("continue", jump::continue_loop),
    ("include", include::include),
    ("include_guard", include::include_guard),
    ("message", message::message),
    ("option", set::option),
    ("return", jump::return_from),
    ("set", set::set),
    ("unset", set::unset),
    ("variable_watch", crate::watch::variable_watch),
];

/// Resolved when a file is parsed; in the table so that `if(COMMAND)` finds them.
const BLOCKS: &str = "block else elseif endblock endforeach endfunction endif endmacro endwhile \
    foreach function if macro while";

pub fn register(interp: &mut Interp) {
    for (name, run) in COMMANDS {
        interp.add_command(name, run);
    }
    if interp.has(crate::Feature::DiagnosticCategories) {
        interp.add_command("cmake_diagnostic", category::cmake_diagnostic);
    }
    for name in BLOCKS.split(' ') {
        interp.add_command(name, |_, _| bail!("this belongs to a block, and none was opened"));
    }
    interp.put_command(b"cmake_language", Command::Raw(language::cmake_language));
}
