//! The answer of `deps` as text. It ends with what matters most: what is missing, and the commands.

use cmk_explain::deps::{Dependency, Kind, Needs};
use cmk_explain::listed;
use cmk_values::quote::printable;

use super::columns::{Row, aligned};
use super::style::{BAD, DOUBTFUL, FAINT, GOOD, HEADING, PLAIN, counted};

fn shown(text: impl AsRef<str>) -> String {
    printable(text.as_ref().as_bytes())
}

fn row(dependency: &Dependency) -> Row {
    let style = match (dependency.is_missing(), dependency.required) {
        (true, true) => BAD,
        (true, false) => DOUBTFUL,
        _ => GOOD,
    };
    let mark = if dependency.rests_on.is_empty() || dependency.found { "" } else { "*" };
    let wanted = dependency.wanted_version.as_ref().map(|it| format!("wants {it}"));
    let versions: Vec<_> = dependency.version.iter().cloned().chain(wanted).collect();
    // Whether the project could do without one that was found is known only if its call says so.
    let need = (dependency.found && dependency.required).then_some("required".into());
    let facts: Vec<_> =
        [dependency.kind.name().to_string()].into_iter().chain(versions).chain(need).collect();
    let place = match &dependency.asked_by {
        Some(asker) => format!("for {asker}"),
        None => dependency.place.as_ref().map(ToString::to_string).unwrap_or_default(),
    };
    vec![
        (style, shown(format!("{}{mark}", dependency.name))),
        (PLAIN, shown(facts.join(", "))),
        (FAINT, shown(place)),
        (FAINT, shown(dependency.turned_off_by.clone().unwrap_or_default())),
    ]
}

/// The line under a dependency: its components, and what to do about it.
fn detail(needs: &Needs, dependency: &Dependency) -> Option<String> {
    let is_its = |it: &&Dependency| {
        it.kind == Kind::Component
            && dependency.kind == Kind::Package
            && it.asked_by.as_ref() == Some(&dependency.name)
    };
    let components = needs.dependencies.iter().filter(is_its);
    let lacking: Vec<_> = components.filter(|it| !it.found).map(|it| &it.name).collect();
    let mut parts = Vec::new();
    if !lacking.is_empty() {
        parts.push(format!("lacks {}", listed(lacking, 6)));
    }
    if !dependency.install.is_empty() {
        parts.push(format!(
            "install {}",
            listed(dependency.install.iter().map(|it| &it.package), 6)
        ));
    } else if dependency.note.is_none() && !dependency.missing_files.is_empty() {
        parts.push(format!("looked for {}", listed(&dependency.missing_files, 4)));
    } else if dependency.note.is_none() && dependency.is_missing() {
        parts.push(format!("`cmk-eval why {}` tells why", dependency.name));
    }
    parts.extend(dependency.note.clone());
    (!parts.is_empty()).then(|| format!("      {}\n", shown(parts.join("; "))))
}

fn section(needs: &Needs, heading: &str, belongs: impl Fn(&Dependency) -> bool) -> String {
    let members: Vec<_> =
        needs.dependencies.iter().filter(|it| it.kind != Kind::Component && belongs(it)).collect();
    if members.is_empty() {
        return String::new();
    }
    let lines = aligned(&members.iter().map(|it| row(it)).collect::<Vec<_>>(), "  ");
    let lines = lines
        .into_iter()
        .zip(members)
        .map(|(line, it)| line + &detail(needs, it).unwrap_or_default());
    format!("{HEADING}{heading}{HEADING:#}\n{}\n", String::from_iter(lines))
}

pub fn render(needs: &Needs, all: bool) -> String {
    let count = |wanted: fn(&Dependency) -> bool| {
        needs.dependencies.iter().filter(|it| it.kind != Kind::Component && wanted(it)).count()
    };
    let mut text = section(needs, "Found", |it| it.found && (all || it.asked_by.is_none()));
    text +=
        &section(needs, "Would be downloaded, and may need more", |it| it.kind == Kind::Download);
    text += &section(needs, "Missing, optional", |it| it.is_missing() && !it.required);
    text += &section(needs, "Missing, required", |it| it.is_missing() && it.required);

    let mut notes = needs.notes.clone();
    if let folded @ 1.. = count(|it| it.found && it.asked_by.is_some())
        && !all
    {
        notes.push(format!(
            "Found for these: {}; --all shows them.",
            counted(folded, "more package")
        ));
    }
    if count(|it| it.turned_off_by.is_some()) > 0 {
        notes.push(
            "A -D option keeps the project from asking for the dependency on its line.".into(),
        );
    }
    if count(|it| !it.found && !it.rests_on.is_empty()) > 0 {
        notes.push("* Asked for after a missing requirement, which the run took as met.".into());
    }
    text.extend(notes.iter().map(|note| format!("{FAINT}{}{FAINT:#}\n", shown(note))));
    for error in &needs.errors {
        let at = error.place.as_ref().map(|it| format!(" at {it}")).unwrap_or_default();
        text += &format!("{BAD}error{BAD:#}{}: {}\n", shown(at), shown(&error.message));
    }

    let (required, optional) =
        (count(|it| it.is_missing() && it.required), count(|it| it.is_missing() && !it.required));
    let style = if needs.ok { GOOD } else { BAD };
    text += &format!(
        "{style}{} found; missing: {required} required, {optional} optional.{style:#}\n",
        count(|it| it.found)
    );
    for (which, command) in
        [("optional", &needs.commands.optional), ("required", &needs.commands.required)]
    {
        text.extend(command.iter().map(|command| {
            format!("To install the {which} ones:\n  {HEADING}{}{HEADING:#}\n", shown(command))
        }));
    }
    text
}
