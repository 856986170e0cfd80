//! A note of what a run has done to the machine, for its trial builds and their scouts.

use std::cell::{Cell, RefCell};
use std::io;
use std::rc::Rc;

use bstr::ByteSlice;
use cmk_host::{Change, Exit, Finished, Host, Layer, Process, Running, Stream};
use cmk_values::{Map, Value};

/// How many bytes of children's commands and output are kept.
const MOST_KEPT: usize = 4 << 20;

type Pipeline = Vec<Vec<Value>>;

/// What the children have done, each time that a pipeline ran.
#[derive(Default)]
struct Children {
    finished: RefCell<Map<Pipeline, Vec<Finished>>>,
    kept: Cell<usize>,
}

impl Children {
    fn has_room_for(&self, length: usize) -> bool {
        self.kept.set(self.kept.get().saturating_add(length));
        self.kept.get() <= MOST_KEPT
    }
}

pub struct Journal {
    below: Rc<dyn Host>,
    children: Rc<Children>,
    changes: Cell<u64>,
}

impl Journal {
    pub fn on(below: Rc<dyn Host>) -> Self {
        Self { below, children: Rc::default(), changes: Cell::new(0) }
    }

    /// Counts children, and changes other than those to the run's own scratch files.
    pub fn changes(&self) -> u64 {
        self.changes.get()
    }

    /// How a pipeline ended after it had run `earlier` times.
    pub fn child(&self, pipeline: &Pipeline, earlier: usize) -> Option<Finished> {
        self.children.finished.borrow().get(pipeline)?.get(earlier).cloned()
    }
}

impl Layer for Journal {
    fn below(&self) -> &dyn Host {
        &*self.below
    }

    fn change(&self, path: &[u8], change: Change<'_>) -> io::Result<()> {
        if !path.contains_str("/CMakeFiles/") {
            self.changes.set(self.changes.get() + 1);
        }
        self.below.change(path, change)
    }

    fn start(&self, process: &Process) -> Box<dyn Running> {
        self.changes.set(self.changes.get() + 1);
        Box::new(Noted {
            running: self.below.start(process),
            pipeline: process.pipeline.clone(),
            children: self.children.clone(),
        })
    }
}

struct Noted {
    running: Box<dyn Running>,
    pipeline: Pipeline,
    children: Rc<Children>,
}

impl Running for Noted {
    fn finish(self: Box<Self>, output: &mut dyn FnMut(Stream, &[u8])) -> Vec<Exit> {
        let Self { running, pipeline, children } = *self;
        let mut finished = Finished::default();
        let exits = running.finish(&mut |stream, bytes| {
            match stream {
                _ if !children.has_room_for(bytes.len()) => {}
                Stream::Output => finished.output.extend_from_slice(bytes),
                Stream::Error => finished.error.extend_from_slice(bytes),
            }
            output(stream, bytes);
        });

        finished.exits.clone_from(&exits);
        let words = pipeline.iter().flatten();
        if children.has_room_for(words.map(|word| size_of::<Value>() + word.len()).sum()) {
            children.finished.borrow_mut().entry(pipeline).or_default().push(finished);
        }
        exits
    }
}
