//! The recording as the page's script reads it: steps, each with its changes. Texts stand once in
//! a table, and are named by their index.

use cmk_report::run::find_event::{Prefix, Step};
use cmk_values::Set;
use serde_json::{Value as Json, json};

use super::captions;
use crate::Recording;
use crate::recording::{
    Entry, FrameId, FrameKind, PolicyCause, ROOT, Reach, Spot, What, Write, is_bookkeeping,
    policy_summary,
};

/// The page ends after this many steps.
const MOST_STEPS: usize = 300_000;

/// A step as the script has it: `[file, line, last line, depth, standard, caption, changes]`.
struct PageStep {
    head: [usize; 6],
    changes: Vec<Json>,
}

struct Writer<'a> {
    run: &'a Recording,
    texts: Set<String>,
    files: Set<u32>,
    steps: Vec<PageStep>,
    depths: Vec<usize>,
}

pub fn of(run: &Recording) -> Json {
    let mut depths = vec![0; run.frames.len()];
    (1..run.frames.len()).for_each(|id| depths[id] = depths[run.frames[id].parent] + 1);
    let mut writer =
        Writer { run, texts: Set::default(), files: Set::default(), steps: Vec::new(), depths };
    let first = writer.text("The run begins.".into());
    let top = run.frames.iter().find(|it| it.is_top_directory()).map_or(0, |it| it.file);
    let top = writer.files.insert_full(top).0;
    writer.steps.push(PageStep { head: [top, 0, 0, 1, 0, first], changes: Vec::new() });
    let mut notice = run.limit_notice();
    for (index, entry) in run.all() {
        if writer.steps.len() >= MOST_STEPS {
            notice = Some(format!("The page holds the first {MOST_STEPS} steps of the run."));
            break;
        }
        writer.add(index, entry);
    }
    let file = |&id: &u32| {
        let file = &run.files[id as usize];
        let text = file.parsed.as_ref().map(|it| it.text.to_string()).unwrap_or_default();
        json!({"name": run.path(&file.path), "text": text})
    };
    let step = |step: PageStep| {
        step.head.into_iter().map(Json::from).chain([step.changes.into()]).collect::<Json>()
    };
    let title = run
        .value_at("CMAKE_PROJECT_NAME", run.end())
        .map_or("A CMake run".into(), |name| run.text(name));
    json!({
        "schema": crate::SCHEMA,
        "title": title,
        "notice": notice,
        "files": writer.files.iter().map(file).collect::<Json>(),
        "texts": writer.texts.iter().collect::<Vec<_>>(),
        "steps": writer.steps.into_iter().map(step).collect::<Json>(),
    })
}

/// What `find_package` writes for every call, and rarely matters: parts of versions, and empty values.
fn is_routine(run: &Recording, entry: &Entry, write: &Write) -> bool {
    let parts = ["_MAJOR", "_MINOR", "_PATCH", "_TWEAK", "_COUNT", "_COMPLETE", "_EXACT"];
    let is_empty = write.value.as_ref().or(write.before.as_ref()).is_some_and(|it| it.is_empty());
    let parts = match run.frames[entry.frame].kind {
        FrameKind::Package(_) => &parts[..],
        // Version files mostly decide by the first two.
        FrameKind::Private => &parts[2..],
        _ => return false,
    };
    is_empty || parts.iter().any(|it| write.name.ends_with(it.as_bytes()))
}

impl Writer<'_> {
    fn text(&mut self, text: String) -> usize {
        self.texts.insert_full(text).0
    }

    fn change(&mut self, change: Json) {
        if let Some(step) = self.steps.last_mut() {
            step.changes.push(change);
        }
    }

    fn remark(&mut self, what: &What) {
        if let Some((tone, text)) = captions::remark(self.run, what) {
            let text = self.text(text);
            self.change(json!(["say", tone, text]));
        }
    }

    /// A step of the search, at the line of its call.
    fn search_step(&mut self, entry: &Entry, caption: String) {
        self.step(entry.at, entry.at.line, entry.frame, false, caption);
    }

    fn prefix(&mut self, prefix: &Prefix) -> [usize; 2] {
        [self.text(self.run.path(&prefix.path)), self.text(self.run.text(&prefix.setting))]
    }

    /// `frame` decides the depth, and `standard` whether the page may skip the step.
    fn step(&mut self, at: Spot, last_line: u32, frame: FrameId, standard: bool, caption: String) {
        let file = self.files.insert_full(at.file).0;
        let head = [
            file,
            at.line as usize,
            last_line as usize,
            self.depths[frame],
            standard.into(),
            self.text(caption),
        ];
        self.steps.push(PageStep { head, changes: Vec::new() });
    }

    fn add(&mut self, index: usize, entry: &Entry) {
        let run = self.run;
        let platform = run.is_preamble(index);
        match &entry.what {
            What::Command { name, arguments, last_line, .. } => {
                let caption = captions::command(run, name, arguments);
                self.step(entry.at, *last_line, entry.frame, run.is_standard(entry.at), caption);
            }
            What::Enter(id) => self.enter(entry, *id),
            What::Leave(id) => self.leave(entry, *id),
            What::Write(write) => {
                // 1 is told where it is written, but not listed; 2 is neither.
                let built_in =
                    platform || is_bookkeeping(&write.name) || is_routine(run, entry, write);
                let minor = if built_in { 2 } else { u8::from(write.name.starts_with(b"_")) };
                let value = write.value.as_ref().map(|value| self.text(run.value(value)));
                let reach = match write.reach {
                    Reach::Here => "set",
                    Reach::ParentScope => "parent",
                    Reach::Restored => "restore",
                    Reach::Cache(_) => "cache",
                };
                let name = self.text(run.text(&write.name));
                self.change(json!([reach, name, value, minor]));
            }
            What::Policies(policies, cause) => {
                let summary = self.text(policy_summary(policies));
                self.change(json!([
                    "policies",
                    summary,
                    u8::from(*cause == PolicyCause::Set && !platform)
                ]));
            }
            What::PolicyScope { pushed } => {
                self.change(json!([if *pushed { "push" } else { "pop" }]))
            }
            What::Prefixes(_) | What::Tried(_) | What::Candidate(..) => self.search(entry),
            What::Branch(_) | What::Diagnostic(_) => self.remark(&entry.what),
            _ if platform => {}
            _ => self.remark(&entry.what),
        }
    }

    fn enter(&mut self, entry: &Entry, id: FrameId) {
        let (run, frame) = (self.run, &self.run.frames[id]);
        let is_top = frame.is_top_directory();
        if let Some(file) = run.version_file_of(id).map(|file| &run.frames[file]) {
            self.search_step(entry, format!("Asks {}.", run.path(&file.name)));
        }
        let title = self.text(run.frame_title(id));
        let flags = [frame.scope == id, frame.own_policies && !is_top, frame.platform || is_top]
            .map(u8::from);
        self.change(json!(["enter", title, frame.kind.name(), flags[0], flags[1], flags[2]]));
        if frame.kind == FrameKind::FindModule {
            let text = self.text(run.path(&frame.name));
            self.change(json!(["module", text]));
        }
    }

    fn leave(&mut self, entry: &Entry, id: FrameId) {
        let (run, frame) = (self.run, &self.run.frames[id]);
        // A version file ends together with the scope of its check.
        if frame.kind == FrameKind::VersionFile {
            return;
        }
        if !frame.platform {
            let at =
                if frame.parent == ROOT { Spot { file: frame.file, line: 0 } } else { entry.at };
            let standard = run.is_standard(entry.at) && !frame.is_package();
            self.step(at, at.line, id, standard, captions::end(run, id));
        }
        if run.version_file_of(id).is_some() {
            self.change(json!(["leave"]));
        }
        self.change(json!(["leave"]));
    }

    fn search(&mut self, entry: &Entry) {
        let run = self.run;
        match entry.what {
            What::Prefixes(call) => {
                let call = &run.calls[call];
                let names: Vec<_> = call.sought.iter().map(|it| run.text(it)).collect();
                self.search_step(entry, format!("Config mode looks for {}.", names.join(" or ")));
                let prefixes = call.search.prefixes.iter().filter(|it| it.step != Step::Redirects);
                let prefixes: Vec<_> = prefixes.map(|it| self.prefix(it)).collect();
                self.change(json!(["prefixes", prefixes]));
            }
            What::Tried(ref file) => {
                let folder = self.text(run.path(cmk_values::path::parent(file)));
                self.change(json!(["tried", folder]));
            }
            What::Candidate(call, candidate) => {
                let candidate = &run.calls[call].search.candidates[candidate];
                let file = run.path(&candidate.file);
                let caption = candidate
                    .rejection
                    .as_ref()
                    .map_or(format!("Takes {file}."), |why| format!("Turns down {file}: {why}."));
                self.search_step(entry, caption);
                let prefix = candidate.prefix.as_ref().map(|it| self.prefix(it));
                let why = candidate.rejection.as_ref().map(|why| self.text(why.to_string()));
                let file = self.text(file);
                self.change(json!(["candidate", file, prefix, why]));
            }
            _ => {}
        }
    }
}
