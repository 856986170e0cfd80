//! What a program needs to compile and link with some targets.

use std::path::PathBuf;

use crate::Text;

/// Usage requirements as CMake computes them: transitive, with generator expressions evaluated.
#[derive(Debug, Clone, Default)]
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
    #[doc(hidden)]
    pub runtime: Vec<Text>,
    #[doc(hidden)]
    pub compile_words: Vec<Text>,
    #[doc(hidden)]
    pub link_words: Vec<Text>,
}

/// A folder of headers.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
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

impl Flags {
    /// The words for compiling, as `pkg-config --cflags` would give them.
    pub fn cflags(&self) -> &[Text] {
        &self.compile_words
    }

    /// The words for linking, as `pkg-config --libs` would give them.
    pub fn libs(&self) -> &[Text] {
        &self.link_words
    }
}

/// The flags of one of a project's own targets.
#[derive(Debug, Clone, serde::Serialize)]
pub struct OwnFlags {
    /// What a program that links it needs, if it can be linked.
    pub to_use: Option<Flags>,
    /// What it is built with, if it is compiled.
    pub to_build: Option<Flags>,
}
