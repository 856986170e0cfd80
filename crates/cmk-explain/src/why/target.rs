//! A target: who made it, where it is visible, and who set each property.

use bstr::ByteSlice;
use cmk_interp::{Author, Visibility};
use cmk_values::{Map, Value};

use super::{Answer, Cause, Mark, Row};
use crate::Recording;
use crate::recording::{FrameId, FrameKind, ROOT, What};

/// The entries that make a target or an alias of this name. Imported ones can be made once in
/// each directory.
pub fn makers<'a>(run: &'a Recording, wanted: &'a [u8]) -> impl DoubleEndedIterator<Item = usize> {
    let makes = move |what: &What| matches!(what, What::Target { name, .. } | What::Alias { name, .. } if **name == *wanted);
    run.all().filter(move |(_, entry)| makes(&entry.what)).map(|(index, _)| index)
}

pub fn is_known(run: &Recording, name: &Value) -> bool {
    makers(run, name).next().is_some()
}

fn directory(run: &Recording, index: usize) -> FrameId {
    run.ancestors(run.entries[index].frame)
        .find(|&id| run.frames[id].kind == FrameKind::Directory)
        .unwrap_or(ROOT)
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

    let until = makers(run, name).find(|&index| index > made).unwrap_or(run.end());
    let mut properties = Map::<&Value, (Vec<usize>, &Option<Value>)>::default();
    for (index, entry) in run.between(made..until) {
        if let What::Property { target, name: property, value } = &entry.what
            && target == name
        {
            let (setters, last) = properties.entry(property).or_insert((Vec::new(), value));
            setters.push(index);
            *last = value;
        }
    }
    properties.sort_by_cached_key(|name, _| {
        (
            !name.starts_with(b"INTERFACE_") && !name.starts_with(b"IMPORTED_"),
            name.starts_with(b"_"),
        )
    });
    let promoted =
        properties.get(&Value::literal("IMPORTED_GLOBAL")).map(|(setters, _)| setters[0]);
    let home = directory(run, made);
    answer.causes.push(Cause::new("visibility", match (visibility, promoted) {
        (Visibility::Imported, Some(index)) => format!("It is visible everywhere since it was promoted{}.", run.at(index)),
        (Visibility::Imported, None) if run.frames[home].parent == ROOT => "It is visible in the top directory, and in subdirectories that are added after that line.".into(),
        (Visibility::Imported, None) => format!("It is visible only in {} and in subdirectories that it adds later, not in its parent or siblings. find_package(GLOBAL) would widen that.", run.frame_title(home)),
        _ => "It is visible in every directory.".into(),
    }));
    let outside = |&(index, _): &(usize, _)| {
        *visibility == Visibility::Imported
            && promoted.is_none()
            && !(made..run.frames[home].end).contains(&index)
    };
    if let Some((index, _)) = run
        .first_error(0..run.end())
        .filter(|(_, error)| error.message.contains_str(asked))
        .filter(outside)
    {
        answer.causes.push(Cause::new(
            "not-visible",
            format!("So it cannot be seen{}, where the run failed over it.", run.at(index)),
        ));
    }

    let others = makers(run, asked).filter(|&index| index != named);
    answer.add(
        "Other targets of this name",
        others.map(|index| {
            Row::new(
                Mark::Plain,
                None,
                format!(
                    "in {}, made {}",
                    run.frame_title(directory(run, index)),
                    made_by(run, index)
                ),
            )
        }),
    );
    // What a target is born with comes from variables, and is rarely the question.
    let is_set_later = |setters: &[usize]| {
        setters.iter().any(|&index| run.entries[index].at != run.entries[made].at)
    };
    answer.add(
        "Properties",
        properties.iter().filter(|(_, (setters, _))| is_set_later(setters)).map(
            |(property, (setters, value))| {
                let earlier: cmk_values::Set<_> = setters
                    .iter()
                    .rev()
                    .filter_map(|&index| Some(run.place(index)?.shown))
                    .collect();
                let detail = (earlier.len() > 1).then(|| {
                    format!(
                        "changed before at {}",
                        crate::recording::listed(earlier.iter().skip(1), 3)
                    )
                });
                let value =
                    value.as_ref().map_or("unset".into(), |it| format!("= {}", run.value(it)));
                Row::new(
                    Mark::Plain,
                    run.place(setters[setters.len() - 1]),
                    format!("{property} {value}"),
                )
                .with(detail)
            },
        ),
    );
    answer
}
