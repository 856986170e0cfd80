//! A target: who made it, where it is visible, and who set each property.

use cmk_report::run::{Author, Visibility};
use cmk_values::{Map, Set, Value};

use super::{Answer, Cause, Mark, Row};
use crate::Recording;
use crate::recording::{ROOT, What, listed};

/// The entries that make a target or an alias of this name. Imported ones can be made once in
/// each directory.
pub fn makers<'a>(run: &'a Recording, wanted: &'a [u8]) -> impl DoubleEndedIterator<Item = usize> {
    let makes = move |what: &What| what.made_target().is_some_and(|name| **name == *wanted);
    run.all().filter(move |(_, entry)| makes(&entry.what)).map(|(index, _)| index)
}

/// Such as `by the package Foo at FooConfig.cmake:3, for the find_package at CMakeLists.txt:5`.
pub fn made_by(run: &Recording, index: usize) -> String {
    let call = run.call_around(run.entries[index].frame);
    let asked = call.map(|call| run.at(run.frames[call.frame].start)).filter(|at| !at.is_empty());
    let asked = asked.map(|at| format!(", for the find_package{at}")).unwrap_or_default();
    match run.author(index) {
        Author::Package(package) => format!("by the package {package}{}{asked}", run.at(index)),
        _ => format!("by the project{}", run.at(index)),
    }
}

pub fn answer(run: &Recording, asked: &Value) -> Answer {
    let mut answer = Answer::new(asked, "target", Mark::Good, String::new());
    let Some(named) = makers(run, asked).next_back() else { return answer };
    let mut made = named;
    if let What::Alias { target, .. } = &run.entries[named].what {
        answer.causes.push(Cause::new(
            "alias",
            format!("It is an alias of {target}, made {}.", made_by(run, named)),
        ));
        made = makers(run, target).rfind(|&index| index < named).unwrap_or(named);
    }
    let What::Target { name, kind, visibility } = &run.entries[made].what else { return answer };
    let kind = kind.name().to_lowercase().replace('_', " ");

    answer.headline = match visibility {
        Visibility::Built => format!("{asked} is a target of this project ({kind})."),
        _ => format!("{asked} is an imported {kind}."),
    };
    answer.causes.push(Cause::new("made", format!("{name} was made {}.", made_by(run, made))));

    let properties = properties(run, name, made);
    let promoted = properties.get(&Value::literal("IMPORTED_GLOBAL")).map(|it| it.setters[0]);
    answer.causes.extend(match (visibility, promoted) {
        (Visibility::Imported, None) => local_visibility(run, asked, made),
        (Visibility::Imported, Some(index)) => {
            let text = format!("It is visible everywhere since it was promoted{}.", run.at(index));
            vec![Cause::new("visibility", text)]
        }
        _ => vec![Cause::new("visibility", "It is visible in every directory.")],
    });

    let others = makers(run, asked).filter(|&index| index != named).map(|index| {
        let directory = run.frame_title(run.directory_of(index));
        Row::plain(format!("in {directory}, made {}", made_by(run, index)))
    });
    answer.add("Other targets of this name", others);
    // What a target is born with comes from variables, and is rarely the question.
    let is_later = |&index: &usize| run.entries[index].at != run.entries[made].at;
    let set_later = properties.iter().filter(|(_, it)| it.setters.iter().any(is_later));
    answer.add("Properties", set_later.map(|(name, property)| property.row(run, name)));
    answer
}

/// Where an imported target that is not global can be seen.
fn local_visibility(run: &Recording, name: &Value, made: usize) -> Vec<Cause> {
    let home = run.directory_of(made);
    let text = if run.frames[home].parent == ROOT {
        "It is visible in the top directory, and in subdirectories that are added after that line."
            .into()
    } else {
        let home = run.frame_title(home);
        format!(
            "It is visible only in {home} and in subdirectories that it adds later, not in its \
             parent or siblings. find_package(GLOBAL) would widen that."
        )
    };
    let mut causes = vec![Cause::new("visibility", text)];
    let names_it = |index: usize| {
        run.command(run.entries[index].command).is_some_and(|(_, words)| words.contains(name))
    };
    if let Some((index, _)) = run
        .errors()
        .find(|(index, _)| names_it(*index) && !(made..run.frames[home].end).contains(index))
    {
        let text = format!("So it cannot be seen{}, where the run failed over it.", run.at(index));
        causes.push(Cause::new("not-visible", text));
    }
    causes
}

#[derive(Default)]
struct Property<'a> {
    /// The entries that changed it; at least one.
    setters: Vec<usize>,
    value: Option<&'a Value>,
}

/// The properties of the target that the entry `made` makes, with the usage requirements first.
fn properties<'a>(run: &'a Recording, name: &Value, made: usize) -> Map<&'a Value, Property<'a>> {
    let until = makers(run, name).find(|&index| index > made).unwrap_or(run.end());
    let mut all = Map::<_, Property<'_>>::default();
    for (index, entry) in run.between(made..until) {
        if let What::Property { target, name: key, value } = &entry.what
            && target == name
        {
            let property = all.entry(key).or_default();
            property.setters.push(index);
            property.value = value.as_ref();
        }
    }
    all.sort_by_cached_key(|key, _| {
        let is_for_users = key.starts_with(b"INTERFACE_") || key.starts_with(b"IMPORTED_");
        (!is_for_users, key.starts_with(b"_"))
    });
    all
}

impl Property<'_> {
    fn row(&self, run: &Recording, name: &Value) -> Row {
        let latest_first = self.setters.iter().rev();
        let places: Set<_> = latest_first.filter_map(|&it| Some(run.place(it)?.shown)).collect();
        let earlier = listed(places.iter().skip(1), 3);
        let value = self.value.map_or("unset".into(), |it| format!("= {}", run.value(it)));
        let place = self.setters.last().and_then(|&index| run.place(index));
        Row::new(Mark::Plain, place, format!("{name} {value}"))
            .with((!earlier.is_empty()).then(|| format!("changed before at {earlier}")))
    }
}
