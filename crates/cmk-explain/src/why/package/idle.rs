//! Settings of the user's that concern a package and had no effect on its call, and why not.

use bstr::ByteSlice;
use cmk_report::run::find_event::Rejection;
use cmk_report::run::{Author, CacheType};
use cmk_values::{Set, Value, cat, path, truth};

use super::{Finding, start};
use crate::recording::{Call, ROOT, Reach, Write};
use crate::why::finding::with_config_mode;
use crate::why::remedy::{Change, Remedy, own_command};
use crate::why::{Inquiry, is_similar};

/// The variables that steer every search.
const STEERING: [&str; 6] = [
    "CMAKE_PREFIX_PATH",
    "CMAKE_MODULE_PATH",
    "CMAKE_LIBRARY_PATH",
    "CMAKE_INCLUDE_PATH",
    "CMAKE_FIND_ROOT_PATH",
    "CMAKE_PROGRAM_PATH",
];
const TOOLCHAIN: &str = "CMAKE_TOOLCHAIN_FILE";

struct Idle<'a> {
    inquiry: &'a Inquiry<'a>,
    call: &'a Call,
    /// The entry where the call begins.
    start: usize,
    /// The variables that the call and its files looked at.
    read: Set<&'a Value>,
}

pub fn explain(inquiry: &Inquiry<'_>, call: &Call, finding: &mut Finding) {
    let run = &inquiry.run;
    let (start, end) = (start(run, call), run.frames[call.frame].end);
    let commands = run.reads.range(run.entries[start].command.min(start)..end);
    let read = commands
        .flat_map(|(_, reads)| reads)
        .filter(|it| it.at >= run.entries[start].command)
        .map(|it| &it.name)
        .collect();
    let idle = Idle { inquiry, call, start, read };

    for name in run.writes.keys().filter(|name| idle.concerns(name)) {
        let is_users = |&(index, write): &(usize, &Write)| {
            let is_kept =
                matches!(write.reach, Reach::Cache(Some(CacheType::Internal | CacheType::Static)));
            let is_set =
                write.value.as_ref().is_some_and(|it| !it.is_empty() && !truth::is_not_found(it));
            let by_hand = run.is_own(index)
                && run
                    .command(run.entries[index].command)
                    .is_some_and(|it| matches!(it.0.word(), "set" | "list" | "option"));
            is_set && !is_kept && (by_hand || *run.author(index) == Author::CommandLine)
        };
        for (index, write) in run.writes_before(name, start).filter(is_users).take(4) {
            idle.before_the_call(index, write, finding);
        }
    }
    idle.after_the_call(finding);
    if !call.found {
        idle.late_toolchain(finding);
        idle.root_under_old_policy(finding);
        idle.environment(finding);
    }
}

/// The prefix that a folder such as `lib/cmake/Foo` lies under.
pub fn prefix_above(folder: &[u8]) -> &[u8] {
    let mut above = path::ancestors(folder).take(5);
    above
        .find(|it| matches!(path::name(it), b"lib" | b"lib64" | b"share" | b"include"))
        .map_or(folder, path::parent)
}

impl Idle<'_> {
    fn is_packages(&self, name: &Value) -> bool {
        let rest = name.upper().strip_prefix(&*self.call.wanted.name.upper()).map(Value::from);
        rest.is_some_and(|rest| {
            matches!(rest.word(), "ROOT" | "DIR")
                || rest.starts_with(b"_") && !rest.starts_with(b"_FIND_") && rest != "_FOUND"
        })
    }

    fn concerns(&self, name: &Value) -> bool {
        self.is_packages(name)
            || !self.call.found
                && name.len() > 12
                && STEERING.iter().any(|it| is_similar(it.as_bytes(), name))
    }

    /// For a call that failed, a setting counts once it is shown to mend it. Else it is only told.
    fn tell(
        &self,
        finding: &mut Finding,
        name: &Value,
        code: &'static str,
        text: String,
        remedies: Vec<Remedy>,
    ) {
        match self.call.found {
            true => finding.say(code, text),
            false if self.is_packages(name) => finding.blame(code, text, remedies),
            false => finding.suspect(code, text, remedies),
        }
    }

    fn before_the_call(&self, index: usize, write: &Write, finding: &mut Finding) {
        let (run, name) = (&self.inquiry.run, &write.name);
        let Some(value) = &write.value else { return };
        let given = format!("{name}, set{},", run.at(index));
        if self.read.contains(name) {
            return self.hidden(index, write, value, finding);
        }

        let package = &self.call.wanted.name;
        let folder = path::collapse(&run.setup.source_dir, value);
        let is_folder = self.inquiry.files.is_folder(&folder);
        let as_root =
            is_folder.then(|| Remedy::define(cat!(package, "_ROOT"), prefix_above(&folder)));
        let is_unset =
            |other: &Value| run.value_at(other, self.start).is_none_or(|it| truth::is_off(it));
        let mut others = self.read.iter().filter(|other| is_unset(other) && self.concerns(other));
        let is_read_anywhere = run.last_reads.get(name).is_some_and(|&at| at > index);
        if *name == cat!(package, "_DIR")
            && let Some(module) = &self.call.module
        {
            let text = format!(
                "{given} is read only in config mode, and the module {} runs instead.",
                run.path(module)
            );
            self.tell(
                finding,
                name,
                "unread-setting",
                text,
                with_config_mode(self.inquiry, self.call).into_iter().chain(as_root).collect(),
            );
        } else if let Some(meant) = others.clone().find(|it| it.eq_ignore_ascii_case(name)) {
            let text = format!(
                "{given} has no effect: the search reads {meant}, and letter case matters."
            );
            self.tell(
                finding,
                name,
                "letter-case",
                text,
                vec![self.renamed(index, name, meant, value)],
            );
        } else if let Some(meant) = others.find(|it| !is_read_anywhere && is_similar(it, name)) {
            let text =
                format!("{given} has no effect: nothing reads it, and the search reads {meant}.");
            self.tell(
                finding,
                name,
                "unread-setting",
                text,
                vec![self.renamed(index, name, meant, value)],
            );
        } else if !is_read_anywhere
            && is_folder
            && self.is_packages(name)
            && !name.ends_with(b"_SOURCE_DIR")
        {
            let text =
                format!("{given} has no effect: nothing reads it. A search reads {package}_ROOT.");
            self.tell(finding, name, "unread-setting", text, Vec::from_iter(as_root));
        }
    }

    fn renamed(&self, index: usize, old: &Value, new: &Value, value: &Value) -> Remedy {
        let command = self.inquiry.run.entries[index].command;
        match own_command(self.inquiry, command).filter(|text| text.contains_str(old)) {
            Some(text) => {
                Change::Rewrite { command, text: text.replacen(old, new, 1).into() }.into()
            }
            None => Remedy::define(new, value),
        }
    }

    /// The call read the variable, and saw another value than this one.
    fn hidden(&self, index: usize, write: &Write, value: &Value, finding: &mut Finding) {
        let (run, name) = (&self.inquiry.run, &write.name);
        let seen = run.source_of(name, self.start);
        let seen_value = seen.and_then(|(_, it)| it.value.as_ref());

        if seen_value.is_some_and(|it| value.items().all(|item| it.contains_str(item))) {
            return;
        }
        let given = format!("{name}, set{},", run.at(index));
        if write.scope != ROOT && run.frames[write.scope].end < self.start {
            let text =
                format!("{given} ended with {}, before the call.", run.frame_title(write.scope));
            let command = run.entries[index].command;
            let written =
                own_command(self.inquiry, command).filter(|it| it.starts_with_str("set("));
            let handed_up = written.map(|it| {
                Change::Rewrite { command, text: cat!(it[..it.len() - 1], " PARENT_SCOPE)") }.into()
            });
            let remedies =
                handed_up.into_iter().chain([Remedy::define(name, value).workaround()]).collect();
            if !self.call.found {
                self.tell(finding, name, "scope-ended", text, remedies);
            }
            return;
        }
        let Some((other, hider)) = seen.filter(|(other, _)| run.is_own(*other)) else { return };
        if !write.is_cache() && self.call.found {
            return;
        }
        let command = run.entries[other].command;
        let verb = if write.is_cache() && !hider.is_cache() {
            "hidden by the normal variable set"
        } else {
            "overwritten"
        };
        let remedy =
            own_command(self.inquiry, command).map(|text| match text.strip_prefix(b"set(") {
                Some(rest) if STEERING.contains(&name.word()) && !hider.is_cache() => {
                    cat!("list(APPEND ", rest)
                }
                _ => cat!("if(NOT DEFINED ", name, ")\n  ", text, "\nendif()"),
            });
        let remedy = remedy.map(|text| Change::Rewrite { command, text }.into());
        self.tell(
            finding,
            name,
            "hidden-setting",
            format!("{given} is {verb}{}.", run.at(other)),
            Vec::from_iter(remedy),
        );
    }

    /// The lines after an entry, in the files on the way to it, that set a variable: each with the
    /// variable, its own place and text, and the command that it would have to come before.
    fn later_lines(&self, entry: usize) -> Vec<(Value, String, Value, usize)> {
        let (run, mut lines) = (&self.inquiry.run, Vec::new());
        for step in run.trail(entry).filter(|&step| run.is_own(step)) {
            let here = &run.entries[step];
            let Some(file) = &run.files[here.at.file as usize].parsed else { continue };
            for command in file.commands().iter().filter(|it| it.line > here.at.line) {
                let position = match file.name_of(command).word() {
                    "set" => 0,
                    "list" => 1,
                    _ => continue,
                };
                let place = run
                    .location(crate::recording::Spot { line: command.line, ..here.at })
                    .map(|it| it.shown);
                let text = file.text.slice(command.span.range());
                lines.extend(
                    file.arguments_of(command)
                        .nth(position)
                        .zip(place)
                        .map(|(name, place)| (name, place, text, here.command)),
                );
            }
        }
        lines
    }

    fn after_the_call(&self, finding: &mut Finding) {
        let run = &self.inquiry.run;
        let end = run.frames[self.call.frame].end;
        for (name, place, text, command) in self.later_lines(self.start) {
            let is_result =
                run.writes_of(&name).any(|(index, _)| (self.start..end).contains(&index));
            let is_used_later =
                self.call.found && run.last_reads.get(&name).is_some_and(|&at| at > end);
            if self.read.contains(&name)
                && self.concerns(&name)
                && !is_used_later
                && (!is_result || !self.call.found)
            {
                let told =
                    format!("{name} is set too late, at {place}: the call has read it by then.");
                match self.call.found {
                    true => finding.say("late-setting", told),
                    false => finding.suspect(
                        "late-setting",
                        told,
                        [Change::Insert { command, text }.into()],
                    ),
                }
            }
        }
    }

    fn late_toolchain(&self, finding: &mut Finding) {
        let run = &self.inquiry.run;
        let Some((project, _)) = run
            .between(0..self.start)
            .find(|(_, entry)| entry.what.arguments_of("project").is_some())
        else {
            return;
        };
        let Some((_, place, text, _)) =
            self.later_lines(project).into_iter().find(|it| it.0 == TOOLCHAIN)
        else {
            return;
        };
        if run.value_at(TOOLCHAIN, project).is_none() {
            let file = run
                .value_at(TOOLCHAIN, self.start)
                .map_or("that file".into(), |it| run.text(path::name(it)));
            let told = format!(
                "{TOOLCHAIN} is set too late, at {place}: only the first project() reads it, so {file} is never loaded. It counts only in a new build folder."
            );
            finding.blame("late-setting", told, [Change::Insert { command: project, text }.into()]);
        }
    }

    fn root_under_old_policy(&self, finding: &mut Finding) {
        let (run, package) = (&self.inquiry.run, &self.call.wanted.name);
        for (prefix, why) in &self.call.search.dropped {
            let Rejection::Policy(policy) = why else { continue };
            let text = format!(
                "{}{} is ignored, because policy {policy} is not NEW.",
                prefix.setting,
                run.set_where(&prefix.setting, self.start)
            );
            let command = run.entries[self.start].command;
            let setting =
                Change::Insert { command, text: format!("cmake_policy(SET {policy} NEW)").into() };
            finding.blame(
                "policy",
                text,
                [setting.into(), Remedy::define(cat!(package, "_ROOT"), &prefix.path)],
            );
        }
    }

    /// Nothing tells which of the environment a module reads, so only a try can.
    fn environment(&self, finding: &mut Finding) {
        let package = &self.call.wanted.name;
        let environment = self.inquiry.machine.environment();
        for (name, folder) in environment
            .iter()
            .filter(|(name, folder)| self.is_packages(name) && self.inquiry.files.is_folder(folder))
        {
            let text = format!(
                "The environment variable {name} has no effect here. A search reads {package}_ROOT."
            );
            finding.suspect(
                "unread-setting",
                text,
                [Change::Environment(cat!(package, "_ROOT"), prefix_above(folder).into()).into()],
            );
        }
    }
}
