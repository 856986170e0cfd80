//! Which commands and branches of the modules under test the cases reach.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use cmk_host::Host;
use cmk_report::run::{Event, Observer, Position};
use cmk_values::{Map, Value};

/// Commands that only mark where a block divides or ends.
const MARKERS: [&str; 7] =
    ["else", "endblock", "endforeach", "endfunction", "endif", "endmacro", "endwhile"];

#[derive(Debug, Clone, Copy, Default)]
pub struct Line {
    pub runs: u64,
    /// For a condition, how often it was true and how often false.
    pub branches: Option<[u64; 2]>,
}

/// Counts by file and line. An observer of one run.
#[derive(Default)]
pub struct Counter(Map<Value, BTreeMap<u32, Line>>);

impl Observer for Counter {
    fn event(&mut self, event: &Event<'_>, at: &dyn Position) {
        if let Event::Command { .. } | Event::Branch { .. } = event
            && let Some(file) = at.file()
        {
            let line = self.0.entry(file.clone()).or_default().entry(at.line()).or_default();
            match *event {
                Event::Branch { taken } => {
                    line.branches.get_or_insert_default()[usize::from(!taken)] += 1
                }
                _ => line.runs += 1,
            }
        }
    }
}

impl Counter {
    /// The counts for the files that are `wanted`.
    pub fn finish(self, host: &dyn Host, wanted: impl Fn(&Value) -> bool) -> Coverage {
        let mut coverage = Coverage::default();
        for (file, counted) in self.0.into_iter().filter(|(file, _)| wanted(file)) {
            coverage.include(host, file.as_path());
            if let Some(lines) = coverage.0.get_mut(file.as_path()) {
                add(lines, counted);
            }
        }
        coverage
    }
}

/// Every command of some files, reached or not.
#[derive(Debug, Default)]
pub struct Coverage(pub BTreeMap<PathBuf, BTreeMap<u32, Line>>);

fn commands_of(host: &dyn Host, file: &Path) -> Option<BTreeMap<u32, Line>> {
    let bytes = host.read(&Value::from(file)).ok()?;
    let text = cmk_syntax::decode(&bytes).text;
    let line = |command: &cmk_syntax::Command| {
        let name = Value::from(&text[command.name.range()]).lower();
        let branches = matches!(name.word(), "if" | "elseif" | "while").then_some([0, 0]);
        (!MARKERS.contains(&name.word())).then_some((command.line, Line { runs: 0, branches }))
    };
    Some(cmk_syntax::parse(&text).ok()?.commands.iter().filter_map(line).collect())
}

fn add(lines: &mut BTreeMap<u32, Line>, counted: BTreeMap<u32, Line>) {
    for (number, more) in counted {
        let Some(line) = lines.get_mut(&number) else { continue };
        line.runs += more.runs;
        if let Some((sum, more)) = line.branches.as_mut().zip(more.branches) {
            *sum = [sum[0] + more[0], sum[1] + more[1]];
        }
    }
}

impl Coverage {
    /// Makes a file count, even if no case loads it.
    pub fn include(&mut self, host: &dyn Host, file: &Path) {
        if !self.0.contains_key(file) {
            self.0.extend(commands_of(host, file).map(|lines| (file.into(), lines)));
        }
    }

    pub fn merge(&mut self, other: Self) {
        for (file, lines) in other.0 {
            match self.0.get_mut(&file) {
                Some(known) => add(known, lines),
                None => drop(self.0.insert(file, lines)),
            }
        }
    }

    /// The tracefile that `genhtml` and coverage services read.
    pub fn lcov(&self) -> String {
        let mut text = String::new();
        for (file, lines) in &self.0 {
            let _ = writeln!(text, "TN:\nSF:{}", file.to_string_lossy().replace('\n', " "));
            for (number, line) in lines {
                for (index, count) in line.branches.iter().flatten().enumerate() {
                    let taken = if line.runs == 0 { "-".into() } else { count.to_string() };
                    let _ = writeln!(text, "BRDA:{number},0,{index},{taken}");
                }
            }
            let ((reached, all), (taken, branches)) = (line_totals(lines), branch_totals(lines));
            let _ = writeln!(text, "BRF:{branches}\nBRH:{taken}");
            text.extend(lines.iter().map(|(number, line)| format!("DA:{number},{}\n", line.runs)));
            let _ = writeln!(text, "LF:{all}\nLH:{reached}\nend_of_record");
        }
        text
    }
}

/// How many were reached, and how many there are.
pub fn line_totals(lines: &BTreeMap<u32, Line>) -> (usize, usize) {
    (lines.values().filter(|line| line.runs > 0).count(), lines.len())
}

pub fn branch_totals(lines: &BTreeMap<u32, Line>) -> (usize, usize) {
    let counts = || lines.values().filter_map(|line| line.branches).flatten();
    (counts().filter(|&count| count > 0).count(), counts().count())
}
