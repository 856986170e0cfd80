//! What a program needs to compile and link with some targets.

use std::path::PathBuf;

use cmk_interp::Interp;
use cmk_usage::{Consumer, LinkItem, Usage};
use cmk_values::{Value, cat};

use crate::Text;

/// Usage requirements as CMake computes them: transitive, with generator expressions evaluated.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Flags {
    /// The targets that they are for; none if they come from classic variables alone.
    pub targets: Vec<Text>,
    /// `NAME` or `NAME=VALUE`.
    pub definitions: Vec<Text>,
    /// In the order of searching, without those that the compiler searches anyway.
    pub include_dirs: Vec<IncludeDir>,
    /// Other words for the compiler, such as `-std=gnu++20` and `-fPIC`.
    pub compile_options: Vec<Text>,
    /// Source files that the targets want compiled into the program.
    pub sources: Vec<PathBuf>,
    /// The link line, in an order that resolves every symbol.
    pub link: Vec<Link>,
    /// The libraries that the language's compiler adds, and a C compiler does not.
    pub(crate) runtime: Vec<Text>,
    cflags: Vec<Text>,
    libs: Vec<Text>,
}

/// A folder of headers.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct IncludeDir {
    /// The folder.
    pub path: PathBuf,
    /// Whether it is given with `-isystem`, and not `-I`.
    pub system: bool,
}

/// One step of a link line.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Link {
    /// A library or an object file.
    File(PathBuf),
    /// A library for the linker to look for, as with `-l`.
    Name(Text),
    /// A folder for it to look in, as with `-L`.
    Folder(PathBuf),
    /// Any other word for the compiler that drives the link.
    Flag(Text),
}

fn texts(values: &[Value]) -> Vec<Text> {
    values.iter().map(Text::of).collect()
}

impl Flags {
    /// The words for compiling, as `pkg-config --cflags` would give them.
    pub fn cflags(&self) -> &[Text] {
        &self.cflags
    }

    /// The words for linking, as `pkg-config --libs` would give them.
    pub fn libs(&self) -> &[Text] {
        &self.libs
    }

    pub(crate) fn of(usage: &Usage) -> Self {
        let link = usage.link.iter().map(|item| match item {
            LinkItem::File(file) => Link::File(file.as_path().into()),
            LinkItem::Name(name) => Link::Name(Text::of(name)),
            LinkItem::Folder(folder) => Link::Folder(folder.as_path().into()),
            LinkItem::Flag(flag) => Link::Flag(Text::of(flag)),
        });
        let includes = usage.includes.iter();
        Self {
            definitions: texts(&usage.definitions),
            include_dirs: includes
                .map(|it| IncludeDir { path: it.path.as_path().into(), system: it.system })
                .collect(),
            compile_options: texts(&usage.compile_options),
            sources: usage.sources.iter().map(|file| file.as_path().into()).collect(),
            link: link.collect(),
            cflags: texts(&usage.compile_words()),
            libs: texts(&usage.link_words()),
            targets: Vec::new(),
            runtime: Vec::new(),
        }
    }

    pub(crate) fn for_consumer(interp: &Interp, consumer: &Consumer) -> cmk_usage::Result<Self> {
        let implied =
            |language: &[u8]| interp.items(cat!("CMAKE_", language, "_IMPLICIT_LINK_LIBRARIES"));
        let (of_c, items) = (implied(b"C"), consumer.link_items.iter());
        Ok(Self {
            targets: items.filter(|it| interp.find_target(it).is_some()).map(Text::of).collect(),
            runtime: implied(&consumer.language)
                .iter()
                .filter(|it| !of_c.contains(it))
                .map(Text::of)
                .collect(),
            ..Self::of(&cmk_usage::consume(interp, consumer)?)
        })
    }
}
