//! `cmake_language(PRINT_TARGETS)`, `PRINT_VARIABLES` and `PRINT_PROPERTIES`, in CMake's layout.

use std::collections::BTreeSet;
use std::rc::Rc;

use cmk_interp::{Interp, LogLevel, Outcome, TargetId, bail, keywords};
use cmk_values::regex::Regex;
use cmk_values::{Value, cat, list};

use super::properties::property_of;

/// The properties that a target has without their being stored.
const COMPUTED: &str = "BINARY_DIR IMPORTED IMPORTED_GLOBAL NAME SOURCE_DIR SYMBOLIC TYPE";

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    match arguments.split_first() {
        Some((form, words)) if form == "PRINT_TARGETS" => targets(interp, words),
        Some((form, words)) if form == "PRINT_VARIABLES" => variables(interp, words),
        Some((form, words)) if form == "PRINT_PROPERTIES" => properties(interp, words),
        _ => {
            bail!("cmake_language() prints with PRINT_TARGETS, PRINT_VARIABLES or PRINT_PROPERTIES")
        }
    }
}

fn print(interp: &Interp, what: &str, text: Value) {
    if interp.log_level() >= LogLevel::Status && !text.is_empty() {
        interp.status(cat!("Printing ", what, "...\n", text));
    }
}

/// A heading and its lines. With no lines, a warning takes its place.
fn section(interp: &mut Interp, heading: Value, lines: Vec<Value>) -> Value {
    if lines.is_empty() {
        interp.warn(cat!("there is nothing to print under \"", heading, "\""));
        return Value::new();
    }
    cat!(" ", heading, ":\n   ", list::join_with(lines, b"\n   "), "\n")
}

fn assignment(name: impl AsRef<[u8]>, value: Option<&Value>) -> Value {
    cat!(name, " = ", value.map_or("<NOTFOUND>".into(), |value| cat!("\"", value, "\"")))
}

/// Patterns for a name and for a value.
struct Filter {
    patterns: [Option<Rc<Regex>>; 2],
    ignores_case: bool,
    /// As in ` matching name 'x'`, or empty.
    description: Value,
}

impl Filter {
    fn new(
        interp: &mut Interp,
        given: [(&str, &Option<Value>); 2],
        ignores_case: bool,
    ) -> Outcome<Self> {
        let (mut patterns, mut parts) = ([None, None], Vec::new());
        for (slot, (label, pattern)) in patterns.iter_mut().zip(given) {
            let Some(pattern) = pattern else { continue };
            *slot = Some(interp.regex(&if ignores_case {
                pattern.lower()
            } else {
                pattern.clone()
            })?);
            parts.push(cat!(label, " '", pattern, "'"));
        }
        if ignores_case && parts.is_empty() {
            bail!("IGNORE_CASE needs a regular expression to apply to");
        }
        let lead = if parts.is_empty() { "" } else { " matching " };
        Ok(Self {
            patterns,
            ignores_case,
            description: cat!(lead, list::join_with(parts, b" and ")),
        })
    }

    fn description_with_case(&self) -> Value {
        match (self.description.is_empty(), self.ignores_case) {
            (true, _) => Value::new(),
            (_, true) => cat!(self.description, " (case insensitive)"),
            (_, false) => cat!(self.description, " (case sensitive)"),
        }
    }

    fn keeps(&self, name: &Value, value: &Value) -> bool {
        self.patterns.iter().zip([name, value]).all(|(pattern, text)| {
            let text = if self.ignores_case { text.lower() } else { text.clone() };
            pattern.as_ref().is_none_or(|pattern| pattern.is_match(&text))
        })
    }
}

keywords! {
    struct TargetOptions {
        regex: Option<Value> = "REGEX",
        ignore_case: bool = "IGNORE_CASE",
        imported: bool = "IMPORTED_ONLY",
        built: bool = "NO_IMPORTED",
    }
}

fn targets(interp: &mut Interp, words: &[Value]) -> Outcome {
    let (options, rest) = TargetOptions::parse(words);
    rest.refuse_all()?;
    let filter =
        Filter::new(interp, [("REGEX", &options.regex), ("", &None)], options.ignore_case)?;
    let which = match (options.imported, options.built) {
        (true, true) => bail!("give either IMPORTED_ONLY or NO_IMPORTED"),
        (true, _) => "Imported",
        (_, true) => "Non-imported",
        _ => "All",
    };
    let mut lines = BTreeSet::new();
    for target in interp.target_ids().map(|id| interp.target(id)) {
        let is_left_out = if target.is_imported() { options.built } else { options.imported };
        if !is_left_out && filter.keeps(&target.name, &Value::new()) {
            let mark = if target.is_imported() { ", IMPORTED" } else { "" };
            lines.insert(cat!(target.name, " (", target.kind.name(), mark, ")"));
        }
    }
    let heading = cat!(which, " targets", filter.description_with_case());
    let text = section(interp, heading, lines.into_iter().collect());
    print(interp, "targets", text);
    Ok(())
}

keywords! {
    struct VariableOptions {
        all: bool = "ALL",
        named: Option<Vec<Value>> = "NAMED",
        name: Option<Value> = "NAME_REGEX",
        value: Option<Value> = "VALUE_REGEX",
        ignore_case: bool = "IGNORE_CASE",
    }
}

fn variables(interp: &mut Interp, words: &[Value]) -> Outcome {
    let (options, rest) = VariableOptions::parse(words);
    rest.refuse_all()?;
    let filter = Filter::new(
        interp,
        [("name", &options.name), ("value", &options.value)],
        options.ignore_case,
    )?;
    let (heading, lines) = match &options.named {
        Some(_) if options.all || !filter.description.is_empty() => {
            bail!("NAMED goes with neither ALL nor its filters")
        }
        Some(names) => (
            "Named variables".into(),
            names.iter().map(|it| assignment(it, interp.get(it))).collect(),
        ),
        None => {
            let mut normal: Vec<_> = interp.normal_variables().map(|it| (it.0, it.1)).collect();
            normal.sort_unstable();
            normal.retain(|(name, value)| filter.keeps(name, value));
            let mut lines: Vec<_> =
                normal.into_iter().map(|(name, it)| assignment(name, Some(it))).collect();
            for (name, entry) in interp.cache_entries() {
                let label = cat!("CACHE{", name, "}:", entry.kind.name());
                lines.extend(
                    filter.keeps(name, &entry.value).then(|| assignment(label, Some(&entry.value))),
                );
            }
            let file = interp.value("CMAKE_CURRENT_LIST_FILE");
            (cat!("Variables in scope at '", file, "'", filter.description_with_case()), lines)
        }
    };
    let text = section(interp, heading, lines);
    print(interp, "variables", text);
    Ok(())
}

keywords! {
    struct PropertyOptions {
        all: bool = "ALL",
        named: Option<Vec<Value>> = "NAMED",
        name: Option<Value> = "PROPERTY_NAME_REGEX",
        value: Option<Value> = "PROPERTY_VALUE_REGEX",
        deferred: bool = "DEFERRED",
        follows: bool = "FOLLOW_DEPENDENCIES",
    }
}

fn properties(interp: &mut Interp, words: &[Value]) -> Outcome {
    let scope = Value::from(match words.first().map_or("", Value::word) {
        "TARGETS" => "TARGET",
        "SOURCES" => "SOURCE",
        "DIRECTORIES" => "DIRECTORY",
        "TESTS" => "TEST",
        "CACHE_ENTRIES" => "CACHE",
        _ => bail!("PRINT_PROPERTIES takes TARGETS, SOURCES, DIRECTORIES, TESTS or CACHE_ENTRIES"),
    });
    let (options, rest) = PropertyOptions::parse(&words[1..]);
    rest.refuse_missing()?;
    if rest.unknown.is_empty() || options.named.is_some() && options.all {
        bail!("PRINT_PROPERTIES takes the names of what has the properties, then ALL or NAMED");
    }
    let mut text = Value::new();
    if scope == "TARGET" {
        let mut deferred = Vec::new();
        for name in &rest.unknown {
            match interp.find_target(name) {
                None => text.push(cat!("\n No such TARGET \"", name, "\" !\n\n")),
                Some(id) if options.deferred || options.follows => deferred.push(id),
                Some(id) => text.push(of_target(interp, id, &options)?),
            }
        }
        interp.state.project.deferred_prints.push((deferred, words[1..].to_vec()));
    } else {
        let Some(names) = &options.named else { bail!("only targets can do without NAMED") };
        for subject in &rest.unknown {
            let mut lines = Vec::new();
            for name in names {
                let value = property_of(interp, &scope, subject, name)?;
                lines.push(assignment(cat!(subject, ".", name), value.as_ref()));
            }
            text.push(section(interp, cat!("Properties for ", scope, " ", subject), lines));
        }
    }
    print(interp, "properties", text);
    Ok(())
}

fn of_target(interp: &mut Interp, start: TargetId, options: &PropertyOptions) -> Outcome<Value> {
    let filter = Filter::new(interp, [("name", &options.name), ("value", &options.value)], false)?;
    let ids = if options.follows { cmk_usage::all_linked(interp, start)? } else { vec![start] };
    let mut lines = Vec::new();
    for (id, target) in ids.into_iter().map(|id| (id, interp.target(id))) {
        let stored = target.properties().iter().map(|(name, _)| name.clone());
        let all: BTreeSet<_> = stored.chain(COMPUTED.split(' ').map(Value::from)).collect();
        for name in options.named.clone().unwrap_or_else(|| all.into_iter().collect()) {
            let value = cmk_usage::target_property(interp, id, &name);
            if options.named.is_some() || value.as_ref().is_some_and(|it| filter.keeps(&name, it)) {
                lines.push(assignment(cat!(target.name, ".", name), value.as_ref()));
            }
        }
    }
    let which = if options.named.is_some() { "Properties" } else { "All properties" };
    let reach = if options.follows { " (and all reachable)" } else { "" };
    let heading = cat!(which, " for TARGET ", interp.target(start).name, reach, filter.description);
    Ok(section(interp, heading, lines))
}

/// Prints what has waited for the end of the project.
pub fn run_deferred(interp: &mut Interp) {
    for (ids, words) in std::mem::take(&mut interp.state.project.deferred_prints) {
        let options = PropertyOptions::parse(&words).0;
        match ids.into_iter().map(|id| of_target(interp, id, &options)).collect::<Outcome<Vec<_>>>()
        {
            Ok(sections) => print(interp, "properties", list::join_with(sections, b"")),
            Err(stop) => drop(interp.reported(stop)),
        }
    }
}
