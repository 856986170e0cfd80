//! What a project would fetch: keeping it from doing so, and listing it.

use std::io::ErrorKind;
use std::rc::Rc;

use bstr::ByteSlice;
use cmk_driver::Request;
use cmk_host::{Exit, Host, Layer, Process, Running};
use cmk_values::{Map, Value, path};

use crate::Recording;

/// Programs that fetch or install, each with the words that make it do so; none if it always does.
#[rustfmt::skip]
const FETCHERS: [(&str, &[&str]); 12] = [
    ("git", &["clone", "fetch", "pull", "ls-remote", "update"]),
    ("hg", &["clone", "pull"]),
    ("svn", &["checkout", "co", "export", "update"]),
    ("curl", &[]), ("wget", &[]), ("conan", &["install", "create"]), ("vcpkg", &["install"]),
    ("pip", &["install", "download"]), ("pip3", &["install", "download"]), ("npm", &["install", "ci"]),
    ("cargo", &["install", "fetch"]),
    // A build inside a configure step is the usual way to download.
    ("cmake", &["--build"]),
];
const ADDRESS_KEYWORDS: [&str; 4] = ["URL", "GIT_REPOSITORY", "SVN_REPOSITORY", "HG_REPOSITORY"];

/// Reports a child that would fetch as failed to start.
struct Offline(Rc<dyn Host>);

fn fetches(command: &[Value]) -> bool {
    let is_call = |(at, word): (usize, &Value)| {
        let words = FETCHERS
            .iter()
            .find(|(program, _)| path::name(word) == program.as_bytes())
            .map(|it| it.1);
        // A name such as `curl` is a program only at the start; `python -m pip` has one further on.
        words.is_some_and(|words| {
            at == 0 && words.is_empty() || command[at..].iter().any(|it| words.contains(&it.word()))
        })
    };
    command.iter().enumerate().any(is_call)
}

impl Layer for Offline {
    fn below(&self) -> &dyn Host {
        &*self.0
    }

    fn start(&self, process: &Process) -> Box<dyn Running> {
        if process.is_scripted && process.pipeline.iter().any(|command| fetches(command)) {
            return Box::new(vec![
                Exit::NotStarted(ErrorKind::PermissionDenied);
                process.pipeline.len()
            ]);
        }
        self.0.start(process)
    }
}

/// The request and the host for a run that goes on past errors, and fetches nothing. What it
/// assumes must not be kept, so its build folder is temporary.
pub fn switched_off(request: &Request, machine: Rc<dyn Host>) -> (Request, Rc<dyn Host>) {
    let has_cache =
        |folder: &Value| machine.exists(&path::join(&machine.absolute(folder), "CMakeCache.txt"));
    let cache_from = request.cache_from.clone().or(request.build_dir.clone().filter(has_cache));
    let mut request = Request { keeps_going: true, build_dir: None, cache_from, ..request.clone() };
    request.define("FETCHCONTENT_FULLY_DISCONNECTED", "ON");
    request.define("VCPKG_MANIFEST_INSTALL", "OFF");
    (request, Rc::new(Offline(machine)))
}

pub struct Download {
    pub name: Value,
    pub address: Value,
    /// The entry of its declaration.
    pub entry: usize,
}

/// What is declared with an address, and then asked for.
pub fn list(run: &Recording) -> Vec<Download> {
    let (mut declared, mut wanted) = (Map::<Value, Download>::default(), Vec::new());
    for index in 0..run.end() {
        let Some((command, arguments)) = run.command(index) else { continue };
        if !command.starts_with_str("fetchcontent_") && command != "externalproject_add" {
            continue;
        }
        let words: Vec<_> = arguments.iter().flat_map(Value::items).collect();
        let address = words.windows(2).find(|pair| ADDRESS_KEYWORDS.contains(&pair[0].word()));
        if let (Some(name), Some([_, address])) = (words.first(), address) {
            declared.entry(name.lower()).or_insert(Download {
                name: name.clone(),
                address: address.clone(),
                entry: index,
            });
        }
        match command.word() {
            "fetchcontent_makeavailable" => wanted.extend(words.iter().map(Value::lower)),
            "fetchcontent_populate" | "externalproject_add" => {
                wanted.extend(words.first().map(Value::lower))
            }
            _ => {}
        }
    }
    let is_at_hand = |name: &Value| {
        let overridden =
            run.value_at(cmk_values::cat!("FETCHCONTENT_SOURCE_DIR_", name.upper()), run.end());
        overridden.is_some_and(|it| !it.is_empty())
            || run
                .calls
                .iter()
                .any(|call| call.wanted.name.lower() == *name && call.found && !is_redirected(call))
    };
    declared
        .into_iter()
        .filter(|(name, _)| wanted.contains(name) && !is_at_hand(name))
        .map(|(_, it)| it)
        .collect()
}

pub fn is_redirected(call: &crate::recording::Call) -> bool {
    call.mode == Some(cmk_report::run::find_event::PackageMode::Redirect)
}

/// Whether an entry is the work of FetchContent, which complains that it may not fetch.
pub fn is_fetching(run: &Recording, index: usize) -> bool {
    run.ancestors(run.entries[index].frame)
        .map(|frame| &run.frames[frame])
        .take_while(|frame| frame.kind != crate::recording::FrameKind::Directory)
        .any(|frame| frame.name.lower().starts_with(b"fetchcontent_"))
}
