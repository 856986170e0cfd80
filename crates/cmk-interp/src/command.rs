//! The command table, and calling what is in it.

use std::rc::Rc;

use cmk_values::{Value, cat};

use crate::flow::{Body, Callable, Level};
use crate::limits::{MOST_LARGE_ARGUMENTS, allow_length};
use crate::stack::Entry;
use crate::symbol::Symbol;
use crate::{Interp, Invocation, Listfile, Mode, Outcome, RawArgument, Stop};

/// A command that receives its arguments evaluated.
pub type Builtin = fn(&mut Interp, &[Value]) -> Outcome;

#[derive(Clone)]
pub enum Command {
    Builtin(Builtin),
    /// A command that has no meaning in a script.
    Project(Builtin),
    /// A command that evaluates its arguments itself.
    Raw(fn(&mut Interp, &[RawArgument]) -> Outcome),
    Defined(Rc<Callable>),
}

#[derive(Default)]
pub struct Commands(Vec<Option<Command>>);

impl Commands {
    #[inline]
    fn get(&self, name: Symbol) -> Option<&Command> {
        self.0.get(name.index())?.as_ref()
    }
}

impl Interp {
    pub fn add_command(&mut self, name: &str, run: Builtin) {
        self.put_command(name.as_bytes(), Command::Builtin(run));
    }

    /// Adds a command that a script may not call.
    pub fn add_project_command(&mut self, name: &str, run: Builtin) {
        self.put_command(name.as_bytes(), Command::Project(run));
    }

    /// A command that was there already stays reachable as `_name`.
    pub(crate) fn put_command(&mut self, name: &[u8], command: Command) {
        if let Some(earlier) = self.replace_command(name, command) {
            self.replace_command(&cat!("_", name), earlier);
        }
    }

    fn replace_command(&mut self, name: &[u8], command: Command) -> Option<Command> {
        let index = self.symbols.intern(name).index();
        if self.commands.0.len() <= index {
            self.commands.0.resize(index + 64, None);
        }
        self.commands.0[index].replace(command)
    }

    pub fn has_command(&self, name: &Value) -> bool {
        self.symbols.find(&name.lower()).is_some_and(|name| self.commands.get(name).is_some())
    }

    /// Whether `function()` has defined it, and not `macro()` or CMake itself.
    pub fn has_function(&self, name: &Value) -> bool {
        let command = self.symbols.find(&name.lower()).and_then(|name| self.commands.get(name));
        matches!(command, Some(Command::Defined(callable)) if !callable.is_macro)
    }

    /// In lower case, sorted.
    pub fn command_names(&self) -> Vec<&Value> {
        let symbols = (0..self.commands.0.len()).map(Symbol::from_index);
        let known = symbols.filter(|&name| self.commands.get(name).is_some());
        let mut names: Vec<_> = known.map(|name| self.symbols.name(name)).collect();
        names.sort_unstable();
        names
    }

    #[inline]
    pub(crate) fn invoke(&mut self, body: Body<'_>, invocation: &Invocation) -> Outcome {
        let name = self.prepare(body, invocation).command;
        let Some(command) = self.commands.get(name).cloned() else {
            return Err(self.unknown_command(&invocation.name));
        };
        if let Command::Raw(run) = command {
            let written = body.file.arguments(invocation).iter();
            let arguments: Vec<_> = written.map(|it| self.substituted(body, it)).collect();
            return run(self, &arguments);
        }
        let mut arguments = self.buffers.arguments.pop().unwrap_or_default();
        self.expand(body, invocation, |value, _| arguments.push(value))?;
        // Many commands join their arguments.
        allow_length(arguments.iter().map(|it| it.len()).sum::<usize>() / MOST_LARGE_ARGUMENTS)?;
        let outcome = match command {
            Command::Project(_) if self.settings().mode == Mode::Script => Err(Stop::error(
                format!("{}() needs a project, and this is a script", invocation.name),
            )),
            Command::Builtin(run) | Command::Project(run) => run(self, &arguments),
            Command::Defined(callable) => self.call_defined(&callable, &arguments),
            Command::Raw(_) => Ok(()),
        };
        arguments.clear();
        self.buffers.arguments.push(arguments);
        self.deliver_watches()?;
        outcome
    }

    #[cold]
    fn unknown_command(&self, name: &Value) -> Stop {
        let error = Stop::fatal(format!("there is no command named `{name}`"))
            .with_code(crate::Code::UnknownCommand(name.clone()));
        let wanted = name.lower();
        let distance = |known: &&Value| strsim::osa_distance(known.word(), wanted.word());
        match self.command_names().into_iter().min_by_key(distance) {
            Some(near) if distance(&near) <= 1 + name.len() / 8 => {
                error.with_help(format!("did you mean `{near}`?"))
            }
            _ => error.with_help("include() the module that defines it before this line"),
        }
    }

    /// Calls a command as if it were written where the running one is.
    pub fn call(&mut self, name: &Value, arguments: &[Value]) -> Outcome {
        let line = self.stack.origin().line;
        let verbatim = |text: &Value| RawArgument {
            text: text.clone(),
            delimiter: cmk_syntax::Delimiter::Bracket,
            line,
        };
        let call = self.single_call(name, arguments.iter().map(verbatim).collect());
        self.run_single_call(&call, Entry::Nested)
    }

    pub(crate) fn single_call(&self, name: &Value, arguments: Vec<RawArgument>) -> Rc<Listfile> {
        let nowhere = Listfile::new(0, Value::new(), Value::new(), &Default::default());
        let (file, index) =
            self.stack.current().map_or((&nowhere, 0), |(file, index)| (file, index));
        Rc::new(file.call_at(index, name.clone(), arguments))
    }

    pub(crate) fn run_single_call(&mut self, call: &Rc<Listfile>, entry: Entry) -> Outcome {
        self.in_frame(call, entry, |it| it.run(Body::of(call), 0..1, Level::Indirect))
    }
}
