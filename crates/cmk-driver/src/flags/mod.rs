//! Flags, and other views of targets: of one package, of a project's own, and of imported ones.

mod choice;
mod consumer;
mod imported;
mod own;
mod package;
mod static_linking;

use cmk_interp::Interp;
use cmk_report::{Flags, IncludeDir, Link, Text, record};
use cmk_usage::{Consumer, LinkItem, Usage};
use cmk_values::{Value, cat};

pub use self::choice::is_keyword;
pub use self::imported::imported_targets;
pub use self::own::of_own_targets;
pub use self::package::answer;
pub use self::static_linking::static_settings;

fn texts(values: &[Value]) -> Vec<Text> {
    values.iter().map(Text::of).collect()
}

fn of_usage(usage: &Usage) -> Flags {
    let link = usage.link.iter().map(|item| match item {
        LinkItem::File(file) => Link::File(file.as_path().into()),
        LinkItem::Name(name) => Link::Name(Text::of(name)),
        LinkItem::Folder(folder) => Link::Folder(folder.as_path().into()),
        LinkItem::Flag(flag) => Link::Flag(Text::of(flag)),
    });
    let includes = usage.includes.iter();
    let includes = includes
        .map(|it| record!(IncludeDir { path: it.path.as_path().into(), system: it.system }));
    record!(Flags {
        definitions: texts(&usage.definitions),
        include_dirs: includes.collect(),
        compile_options: texts(&usage.compile_options),
        sources: usage.sources.iter().map(|file| file.as_path().into()).collect(),
        link: link.collect(),
        compile_words: texts(&usage.compile_words()),
        link_words: texts(&usage.link_words()),
    })
}

fn for_consumer(interp: &Interp, consumer: &Consumer) -> cmk_usage::Result<Flags> {
    let mut flags = of_usage(&cmk_usage::consume(interp, consumer)?);
    let targets = consumer.link_items.iter().filter(|item| interp.find_target(item).is_some());
    flags.targets = targets.map(Text::of).collect();

    let implied =
        |language: &[u8]| interp.items(cat!("CMAKE_", language, "_IMPLICIT_LINK_LIBRARIES"));
    let (of_language, of_c) = (implied(&consumer.language), implied(b"C"));
    flags.runtime = of_language.iter().filter(|it| !of_c.contains(it)).map(Text::of).collect();
    Ok(flags)
}
