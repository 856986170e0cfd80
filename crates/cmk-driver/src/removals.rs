//! `cmake -E rm` and its kin, carried out here so that they are held back like `file(REMOVE)`.
//! FetchContent empties a checkout with them before it clones again.

use std::cell::RefCell;
use std::rc::Rc;

use cmk_host::{Exit, Finished, Host, Layer, Process, Running, Stream};
use cmk_interp::{Console, Diagnostic};
use cmk_values::Value;

pub struct HeldRemovals {
    pub below: Rc<dyn Host>,
    pub cmake_command: Value,
}

impl Layer for HeldRemovals {
    fn below(&self) -> &dyn Host {
        &*self.below
    }

    fn start(&self, process: &Process) -> Box<dyn Running> {
        let Some(tool) = self.removal(process) else { return self.below.start(process) };
        let (host, errors) = (InFolder(&*self.below, &process.folder), Errors::default());
        let status = crate::run_tool(&host, &errors, tool);
        Box::new(Finished {
            exits: vec![Exit::Code(status)],
            output: Vec::new(),
            error: errors.0.take(),
        })
    }
}

impl HeldRemovals {
    /// The words after `-E`, if the process is one tool that removes.
    fn removal<'a>(&self, process: &'a Process) -> Option<&'a [Value]> {
        let [command] = &process.pipeline[..] else { return None };
        let [program, option, tool @ ..] = &command[..] else { return None };
        let removes = matches!(tool.first()?.word(), "rm" | "remove" | "remove_directory");
        (removes && *program == self.cmake_command && *option == "-E").then_some(tool)
    }
}

struct InFolder<'a>(&'a dyn Host, &'a Value);

impl Layer for InFolder<'_> {
    fn below(&self) -> &dyn Host {
        self.0
    }

    fn working_dir(&self) -> Value {
        self.1.clone()
    }
}

#[derive(Default)]
struct Errors(RefCell<Vec<u8>>);

impl Console for Errors {
    fn print(&self, _: Stream, text: &[u8]) {
        self.0.borrow_mut().extend(text);
    }

    fn diagnostic(&self, _: &Diagnostic) {}
}
