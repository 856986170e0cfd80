//! The call stack: where the run is, and on whose behalf.

use std::rc::Rc;

use cmk_host::Resource;
use cmk_values::Value;

use crate::{Author, Invocation, Listfile, Place, Position};

/// Where something was written, in a form that is cheap to keep. [`CallStack`] reads it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Origin {
    /// One more than the index of the path, or 0.
    file: u32,
    pub line: u32,
    author: u32,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Entry {
    /// The body of a macro, or an indirect call.
    Nested,
    /// The body of a function with this many named parameters.
    Function(usize),
    /// The code of `cmake_language(EVAL)`.
    Code,
    /// An included file.
    File,
    /// A `CMakeLists.txt`: CMake's call stacks stop here.
    Directory,
    /// The callback of a `variable_watch`.
    Callback,
    /// A deferred call, with its id.
    Deferred(Value),
}

/// Stands for the running command of a directory whose deferred calls run.
const DEFERRED: usize = usize::MAX - 1;

struct Frame {
    file: Rc<Listfile>,
    command: usize,
    entry: Entry,
    caller: Origin,
    /// Whether the command that entered it fails, once it has run to its end.
    fails: bool,
    /// Whether its running command fails, once that has done all its work.
    command_fails: bool,
}

pub struct CallStack {
    frames: Vec<Frame>,
    origin: Origin,
    paths: Vec<Value>,
    authors: Vec<Author>,
    /// What is kept alive while the frame with this index runs.
    held: Vec<(usize, Rc<dyn Resource>)>,
}

impl Default for CallStack {
    fn default() -> Self {
        let authors = vec![Author::Platform];
        Self {
            frames: Vec::new(),
            origin: Origin::default(),
            paths: Vec::new(),
            held: Vec::new(),
            authors,
        }
    }
}

impl CallStack {
    #[inline]
    pub fn origin(&self) -> Origin {
        self.origin
    }

    pub fn file_of(&self, origin: Origin) -> Option<&Value> {
        self.paths.get((origin.file as usize).checked_sub(1)?)
    }

    pub fn author_of(&self, origin: Origin) -> &Author {
        &self.authors[origin.author as usize]
    }

    /// The number of files, functions and macros that are running.
    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    /// The running file, with the index of the running command in it.
    pub fn current(&self) -> Option<(&Rc<Listfile>, usize)> {
        self.frames.last().map(|frame| (&frame.file, frame.command))
    }

    pub fn invocation(&self) -> Option<&Invocation> {
        self.current().and_then(|(file, command)| file.commands().get(command))
    }

    pub fn place(&self) -> Option<Place> {
        self.current().map(|(file, command)| file.place(command))
    }

    /// The running command and its callers, innermost first, up to the directory's listfile.
    pub fn places(&self) -> Vec<Place> {
        let mut places = Vec::new();
        for frame in self.frames.iter().rev() {
            // Between its commands, a function or macro is where it was called.
            if frame.command == usize::MAX
                && matches!(frame.entry, Entry::Nested | Entry::Function(_))
            {
                continue;
            }
            let mut place = frame.file.place(frame.command);
            place.deferred = frame.command == DEFERRED;
            place.callback = frame.entry == Entry::Callback;
            places.push(place);
            if frame.entry == Entry::Directory {
                break;
            }
        }
        places
    }

    /// The number of named parameters of the innermost running function.
    pub fn parameter_count(&self) -> Option<usize> {
        self.frames.iter().rev().find_map(|frame| match frame.entry {
            Entry::Function(count) => Some(count),
            _ => None,
        })
    }

    /// Makes `author` answer for what follows; returns the one before.
    pub(crate) fn swap_author(&mut self, author: Author) -> Author {
        let before = self.author_of(self.origin).clone();
        let known = self.authors.iter().position(|it| *it == author);
        self.origin.author = known.unwrap_or(self.authors.len()) as u32;
        self.authors.extend(known.is_none().then_some(author));
        before
    }

    pub(crate) fn register(&mut self, path: &Value) -> u32 {
        self.paths.push(path.clone());
        self.paths.len() as u32
    }

    #[inline]
    pub(crate) fn push(&mut self, file: &Rc<Listfile>, entry: Entry) {
        self.frames.push(Frame {
            file: file.clone(),
            command: usize::MAX,
            entry,
            caller: self.origin,
            fails: false,
            command_fails: false,
        });
        self.origin = Origin { file: file.id, line: 0, ..self.origin };
    }

    pub(crate) fn fail_at_end(&mut self) {
        if let Some(frame) = self.frames.last_mut() {
            frame.fails = true;
        }
    }

    /// For a fault of the innermost file as a whole. That of a directory stays there.
    pub(crate) fn fail_includer(&mut self) {
        if let [.., includer, file] = &mut self.frames[..] {
            includer.command_fails |= !matches!(file.entry, Entry::Directory);
        }
    }

    #[inline]
    pub(crate) fn take_command_failure(&mut self) -> bool {
        self.frames.last_mut().is_some_and(|frame| std::mem::take(&mut frame.command_fails))
    }

    /// Tells whether the frame was to fail at its end.
    #[inline]
    pub(crate) fn pop(&mut self) -> bool {
        let Some(Frame { caller, fails, .. }) = self.frames.pop() else { return false };
        self.origin = caller;
        if !self.held.is_empty() {
            self.held.retain(|(frame, _)| *frame < self.frames.len());
        }
        fails
    }

    /// Keeps a resource until the innermost function, or else file, ends; false if none runs.
    pub(crate) fn hold(&mut self, resource: Rc<dyn Resource>, function: bool) -> bool {
        let owner = self.frames.iter().rposition(|frame| match frame.entry {
            Entry::Function(_) => function,
            Entry::File | Entry::Directory => !function,
            _ => false,
        });
        self.held.extend(owner.map(|frame| (frame, resource)));
        owner.is_some()
    }

    #[inline]
    pub(crate) fn move_to(&mut self, command: usize, line: u32) {
        self.origin.line = line;
        if let Some(frame) = self.frames.last_mut() {
            frame.command = command;
        }
    }

    pub(crate) fn move_to_deferred(&mut self) {
        self.move_to(DEFERRED, 0);
    }

    /// Whether a deferred call is running, or something that one called.
    pub fn is_deferring(&self) -> bool {
        self.frames.iter().any(|frame| frame.command == DEFERRED)
    }

    pub(crate) fn move_past_commands(&mut self) {
        self.move_to(usize::MAX, 0);
    }
}

impl Position for CallStack {
    fn file(&self) -> Option<&Value> {
        self.file_of(self.origin)
    }

    fn line(&self) -> u32 {
        self.origin.line
    }

    fn author(&self) -> &Author {
        self.author_of(self.origin)
    }

    fn places(&self) -> Vec<Place> {
        self.places()
    }

    fn depth(&self) -> usize {
        self.depth()
    }

    fn deferred_id(&self) -> Option<&Value> {
        match &self.frames.last()?.entry {
            Entry::Deferred(id) => Some(id),
            _ => None,
        }
    }
}
