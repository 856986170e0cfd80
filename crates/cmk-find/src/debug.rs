//! `--debug-find`, its narrower forms and `CMAKE_FIND_DEBUG_MODE`: an observer that logs each call.

use std::cell::RefCell;
use std::rc::Rc;

use cmk_interp::find_event::{FindEvent, Prefix};
use cmk_interp::{CallStack, Event, Interp, Observer, Severity};
use cmk_values::{Value, list};

/// The calls that the command line wants logged. A logged package brings the calls in its files.
#[derive(Debug, Clone, Default)]
pub struct DebugFind {
    pub all: bool,
    pub packages: Vec<Value>,
    pub variables: Vec<Value>,
}

/// The lines of each logged call that is running, innermost last.
#[derive(Default)]
struct Log(Vec<Vec<String>>);

type Attached = Option<Rc<RefCell<Log>>>;

/// Runs a find command, and logs it if that is wanted. `listed` picks the names that apply to it.
pub fn logged<T>(
    interp: &mut Interp,
    name: Option<&Value>,
    listed: fn(&DebugFind) -> &[Value],
    body: impl FnOnce(&mut Interp) -> T,
) -> T {
    let asked = interp
        .state::<DebugFind>()
        .is_some_and(|it| it.all || name.is_some_and(|name| listed(it).contains(name)));
    let attached = interp.state::<Attached>().cloned().flatten();
    let nested = attached.as_ref().is_some_and(|log| !log.borrow().0.is_empty());
    if !(asked || nested || interp.is_on("CMAKE_FIND_DEBUG_MODE")) {
        return body(interp);
    }
    let log = attached.unwrap_or_else(|| {
        let log = Rc::<RefCell<Log>>::default();
        interp.observe(log.clone());
        interp.state_mut::<Attached>().insert(log).clone()
    });
    log.borrow_mut().0.push(Vec::new());
    let result = body(interp);
    let lines = log.borrow_mut().0.pop().filter(|lines| !lines.is_empty());
    if let Some(lines) = lines {
        interp.diagnose(Severity::Log, lines.join("\n"));
    }
    result
}

fn places(prefixes: &[Prefix]) -> String {
    let groups =
        prefixes.chunk_by(|a, b| (a.step, &a.setting, a.root) == (b.step, &b.setting, b.root));
    let group = |group: &[Prefix]| {
        let root = group[0].root.map(|root| format!(", under {root}")).unwrap_or_default();
        let paths: String = group.iter().map(|it| format!("\n  {}", it.path)).collect();
        format!("from {} ({}{root}):{paths}", group[0].setting, group[0].step.name())
    };
    groups.map(group).collect::<Vec<_>>().join("\n")
}

fn line(event: &FindEvent<'_>) -> Option<String> {
    Some(match *event {
        FindEvent::PackageBegun(wanted) => format!("looking for the package {wanted}"),
        FindEvent::PackageEnded { found: true, mode: Some(mode), .. } => {
            format!("found, in {} mode", mode.name())
        }
        FindEvent::PackageEnded { .. } | FindEvent::ItemEnded { result: None, .. } => {
            "not found".into()
        }
        FindEvent::Disabled(switch) => format!("{switch} switches it off"),
        FindEvent::Module(Some(file)) => format!("running the module {file}"),
        FindEvent::Module(None) => "there is no Find module".into(),
        FindEvent::Sought(names) => format!("file names: {}", list::join_with(names, b", ")),
        FindEvent::ItemBegun { command, variable, names } => {
            format!("{command} looks for {} to set {variable}", list::join_with(names, b", "))
        }
        FindEvent::ItemEnded { result: Some(file), searched: true } => format!("found {file}"),
        FindEvent::ItemEnded { result: Some(file), .. } => {
            format!("no search: the variable holds `{file}`")
        }
        FindEvent::StepSkipped { step, by } => format!("{by} switches off the {}", step.name()),
        FindEvent::Prefixes([]) => "there is no place to search".into(),
        FindEvent::Prefixes(prefixes) => places(prefixes),
        FindEvent::PrefixDropped { prefix, why } => {
            format!("left out {} of {}: {why}", prefix.path, prefix.setting)
        }
        FindEvent::Tried(path) => format!("nothing at {}", Value::from(path)),
        FindEvent::Candidate { file, rejection: None, .. } => format!("taken: {file}"),
        FindEvent::Candidate { file, rejection: Some(why), .. }
        | FindEvent::Declined { file, why } => format!("turned down {file}: {why}"),
        FindEvent::Restoring | FindEvent::Copies { .. } | FindEvent::Unwinding => return None,
    })
}

impl Observer for Log {
    fn event(&mut self, event: &Event<'_>, _: &CallStack) {
        if let (Event::Find(event), Some(lines)) = (event, self.0.last_mut()) {
            lines.extend(line(event));
        }
    }
}
