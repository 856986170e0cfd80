//! A second evaluation of a request, which runs ahead to meet trial builds early. It has no
//! effects: it starts no child, writes no file and tells nobody.

use std::cell::RefCell;
use std::io::{self, ErrorKind};
use std::rc::Rc;
use std::time::Duration;

use cmk_host::registry::Key;
use cmk_host::{Change, Exit, Host, Layer, Overlay, Process, Running};
use cmk_interp::build::Builder;
use cmk_toolchain::{Guesser, Trials};
use cmk_values::path::PathStyle;
use cmk_values::{Map, Value};

use crate::effects::Effects;
use crate::journal::Journal;
use crate::presets::Chosen;
use crate::session::Session;
use crate::{Listeners, Request, Wants};

/// The builder for a session's trials. `None` where they are simply run.
pub fn builder(
    session: &Session<'_>,
    preset: Option<Rc<Chosen>>,
    journal: Rc<Journal>,
) -> Option<Rc<dyn Builder>> {
    let (request, jobs) = (session.request(), session.request().jobs);
    // Working out a build's inputs goes by the rules of Unix for paths and for the times of files.
    if request.no_cache && jobs == Some(1) || session.host().path_style() != PathStyle::Unix {
        return None;
    }
    let bare = session.host().bare()?;
    let cache_folder = Host::cache_folder(&*journal).filter(|_| !request.no_cache);
    let build_folder = session.build_folder().clone();
    let request = Request {
        build_dir: Some(build_folder.clone()),
        wants: Wants::default(),
        trace: None,
        debug_find: Default::default(),
        // Its whole machine is in memory.
        allow_writes: true,
        keeps_going: true,
        ..request.clone()
    };
    let run = RealRun { request, preset, journal, effects: session.effects().clone() };
    Some(Rc::new(Trials::new(bare, cache_folder, build_folder, jobs, Box::new(run))))
}

struct RealRun {
    /// As a scout gets it.
    request: Request,
    preset: Option<Rc<Chosen>>,
    journal: Rc<Journal>,
    effects: Effects,
}

impl cmk_toolchain::Run for RealRun {
    fn disk_changes(&self) -> u64 {
        self.journal.changes()
    }

    fn note_child(&self) {
        self.effects.note_child();
    }

    fn scout(&self, guesser: Rc<Guesser>) {
        let read_only = ReadOnly {
            journal: self.journal.clone(),
            guesser: guesser.clone(),
            started: RefCell::default(),
            links: RefCell::default(),
        };
        let host = Rc::new(Overlay::new(Rc::new(read_only), &[]));
        if let Ok(mut session) = Session::new(&self.request, host, Listeners::default()) {
            session.build_with(Some(guesser));
            _ = session.configure(self.preset.as_deref());
        }
    }
}

/// The machine under a scout's overlay.
struct ReadOnly {
    journal: Rc<Journal>,
    guesser: Rc<Guesser>,
    /// How often each pipeline has been asked for.
    started: RefCell<Map<Vec<Vec<Value>>, usize>>,
    /// The overlay asks of each folder on each path whether it is a link.
    links: RefCell<Map<Value, Option<Value>>>,
}

impl ReadOnly {
    /// Reading a pipe or a terminal would take what the run is to read.
    fn plain<'a>(&self, path: &'a [u8]) -> io::Result<&'a [u8]> {
        match self.below().metadata(path)?.is_special {
            true => Err(ErrorKind::Unsupported.into()),
            false => Ok(path),
        }
    }
}

impl Layer for ReadOnly {
    fn below(&self) -> &dyn Host {
        &*self.journal
    }

    fn read(&self, path: &[u8]) -> io::Result<Value> {
        self.below().read(self.plain(path)?)
    }

    fn read_part(&self, path: &[u8], offset: u64, length: usize) -> io::Result<Value> {
        self.below().read_part(self.plain(path)?, offset, length)
    }

    fn read_link(&self, path: &[u8]) -> io::Result<Value> {
        let mut links = self.links.borrow_mut();
        if !links.contains_key(path) {
            links.insert(path.into(), self.below().read_link(path).ok());
        }
        links[path].clone().ok_or(ErrorKind::InvalidInput.into())
    }

    /// Only writes to devices come this far.
    fn change(&self, _: &[u8], _: Change<'_>) -> io::Result<()> {
        Ok(())
    }

    fn lock(&self, _: &[u8], _: Option<Duration>) -> io::Result<cmk_host::Guard> {
        Ok(Box::new(()))
    }

    fn write_key(&self, _: &Key, _: &[u8], _: Option<&[u8]>) -> io::Result<()> {
        Ok(())
    }

    /// Repeats a child of the run. Of a later one, it guesses that a script's fails, and that a
    /// compiler or a trial program succeeds.
    fn start(&self, process: &Process) -> Box<dyn Running> {
        let mut started = self.started.borrow_mut();
        let count = started.entry(process.pipeline.clone()).or_default();
        *count += 1;
        match self.journal.child(&process.pipeline, *count - 1) {
            Some(finished) => Box::new(finished),
            None => Box::new(vec![Exit::Code(process.is_scripted.into()); process.pipeline.len()]),
        }
    }

    fn sleep(&self, _: Duration) {}

    fn is_interrupted(&self) -> bool {
        self.below().is_interrupted() || self.guesser.has_had_enough()
    }
}
