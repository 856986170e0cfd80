//! `--debug-find`, its narrower forms and `CMAKE_FIND_DEBUG_MODE`: an observer that logs each call.

use std::cell::RefCell;
use std::rc::Rc;

use cmk_interp::find_event::{FindEvent, Prefix};
use cmk_interp::state::Occasion;
use cmk_interp::{Code, DebugFind, Event, Interp, Observer, Position, Severity};
use cmk_values::{Value, list};

/// The lines of each logged call that is running, innermost last.
struct Log(Rc<RefCell<Vec<Vec<String>>>>);

/// Runs a find command, and logs it if that is wanted. `listed` picks the names that apply to it.
pub fn logged<T>(
    interp: &mut Interp,
    name: Option<&Value>,
    listed: fn(&DebugFind) -> &[Value],
    body: impl FnOnce(&mut Interp) -> T,
) -> T {
    let (wanted, log) = (&interp.settings().debug_find, interp.state.packages.log.clone());
    let is_asked = wanted.all || name.is_some_and(|name| listed(wanted).contains(name));
    let is_nested = !log.borrow().is_empty();
    if !(is_asked || is_nested || interp.is_on("CMAKE_FIND_DEBUG_MODE")) {
        return body(interp);
    }
    if interp.state.first_time(Occasion::FindLog) {
        interp.observe(Rc::new(RefCell::new(Log(log.clone()))));
    }
    log.borrow_mut().push(Vec::new());
    let result = body(interp);
    let lines = log.borrow_mut().pop().filter(|lines| !lines.is_empty());
    if let Some(lines) = lines {
        interp.diagnose(Severity::Log, Code::Log, lines.join("\n"));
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
    fn event(&mut self, event: &Event<'_>, _: &dyn Position) {
        if let (Event::Find(event), Some(lines)) = (event, self.0.borrow_mut().last_mut()) {
            lines.extend(line(event));
        }
    }
}
