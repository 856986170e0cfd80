//! `--trace` and `cmake_language(TRACE)`: an observer that prints each command.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;
use std::time::UNIX_EPOCH;

use cmk_values::{Value, cat, list};
use serde::Serialize;

use crate::host::Change;
use crate::{Console, Event, Host, Interp, Observer, Outcome, Position, Stream};

/// How the whole run is traced.
#[derive(Debug, Clone, Default)]
pub struct Trace {
    /// Shows arguments with their variables put in.
    pub expand: bool,
    /// CMake's `json-v1`: one object a line.
    pub json: bool,
    /// If any, only files whose paths end so are traced.
    pub sources: Vec<Value>,
    /// Takes the place of standard error.
    pub file: Option<Value>,
}

pub(crate) struct Tracer {
    host: Rc<dyn Host>,
    console: Rc<dyn Console>,
    whole_run: Option<Trace>,
    /// For each open `TRACE ON`, whether it expands.
    requests: Vec<bool>,
}

/// One command in CMake's `json-v1`.
#[derive(Serialize)]
struct JsonLine {
    args: Vec<String>,
    cmd: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    defer: Option<String>,
    file: Option<String>,
    frame: usize,
    global_frame: usize,
    line: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    line_end: Option<u32>,
    time: f64,
}

impl Tracer {
    fn write(&self, line: &[u8]) {
        let file = self.whole_run.as_ref().and_then(|trace| trace.file.as_ref());
        if file.is_none_or(|file| self.host.change(file, Change::Append(line)).is_err()) {
            self.console.print(Stream::Error, line);
        }
    }

    fn covers(&self, file: &Value) -> bool {
        let named = |source: &Value| file == source || file.ends_with(&cat!("/", source));
        match &self.whole_run {
            Some(trace) => trace.sources.is_empty() || trace.sources.iter().any(named),
            None => !self.requests.is_empty(),
        }
    }

    fn json_line(
        &self,
        name: &Value,
        words: &[&Value],
        last_line: u32,
        at: &dyn Position,
    ) -> Value {
        let record = JsonLine {
            args: words.iter().map(ToString::to_string).collect(),
            cmd: name.to_string(),
            defer: at.deferred_id().map(Value::to_string),
            file: at.file().map(Value::to_string),
            frame: at.places().iter().filter(|place| place.line != 0).count(),
            global_frame: at.depth(),
            line: at.line(),
            line_end: (last_line != at.line()).then_some(last_line),
            time: self.host.now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs_f64(),
        };
        cat!(serde_json::to_string(&record).unwrap_or_default(), "\n")
    }
}

impl Observer for Tracer {
    fn event(&mut self, event: &Event<'_>, at: &dyn Position) {
        let Event::Command { name, arguments, expanded, last_line, .. } = *event else { return };
        let Some(file) = at.file().filter(|file| self.covers(file)) else { return };
        let words: Vec<_> = match self.wants_expanded_arguments() {
            true => expanded.iter().collect(),
            false => arguments.iter().map(|argument| &argument.text).collect(),
        };
        if self.whole_run.as_ref().is_some_and(|trace| trace.json) {
            return self.write(&self.json_line(name, &words, last_line, at));
        }
        let deferred = at.deferred_id().map(|id| cat!(":DEFERRED:", id)).unwrap_or_default();
        let words = list::join_with(words.iter().map(|word| cat!(word, " ")), b"");
        let line = Value::number(at.line());
        self.write(&cat!(file, "(", line, ")", deferred, ":  ", name, "(", words, ")\n"));
    }

    fn wants_expanded_arguments(&self) -> bool {
        self.whole_run.as_ref().is_some_and(|trace| trace.expand)
            || self.requests.last() == Some(&true)
    }
}

impl Interp {
    fn tracer(&mut self) -> Rc<RefCell<Tracer>> {
        if let Some(tracer) = &self.state.language.tracer {
            return tracer.clone();
        }
        let (host, console) = (self.host().clone(), self.console().clone());
        let tracer =
            Rc::new(RefCell::new(Tracer { host, console, whole_run: None, requests: Vec::new() }));
        self.observe(tracer.clone());
        self.state.language.tracer.insert(tracer).clone()
    }

    /// Traces the whole run. The trace's file is written through `host`, which no overlay hides.
    pub fn trace(&mut self, trace: Trace, host: Rc<dyn Host>) -> io::Result<()> {
        if let Some(file) = &trace.file {
            host.change(file, Change::Write(b""))?;
        }
        let (tracer, json) = (self.tracer(), trace.json);
        let mut tracer = tracer.borrow_mut();
        (tracer.whole_run, tracer.host) = (Some(trace), host);
        if json {
            tracer.write(b"{\"version\":{\"major\":1,\"minor\":2}}\n");
        }
        Ok(())
    }
}

/// `cmake_language(TRACE)`.
pub fn switch(words: &[Value], interp: &mut Interp) -> Outcome {
    interp.use_feature(crate::Feature::TraceCommand)?;
    let tracer = interp.tracer();
    let requests = &mut tracer.borrow_mut().requests;
    match (words.first().is_some_and(|word| cmk_values::truth::is_on(word)), words) {
        (true, [_]) => requests.push(false),
        (true, [_, option]) if option == "EXPAND" => requests.push(true),
        (false, [_]) if requests.pop().is_some() => {}
        (false, [_]) => bail!("this TRACE OFF has no TRACE ON before it"),
        _ => bail!("TRACE takes ON, ON EXPAND or OFF"),
    }
    Ok(())
}
