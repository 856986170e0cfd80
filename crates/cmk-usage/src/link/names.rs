//! Reading a library's file name as the platform forms it.

use bstr::ByteSlice;
use cmk_values::{Value, path};

use crate::evaluator::{Evaluator, Node};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Linkage {
    Shared,
    Static,
    /// The name does not tell, as with `.lib`.
    Either,
}

/// The prefix and the suffixes of libraries on the target platform.
pub struct LibraryNames {
    prefix: Value,
    /// The first that fits counts: `.dll.a` stands before `.a`.
    suffixes: Vec<(Value, Linkage)>,
}

impl LibraryNames {
    /// `foo` for `libfoo.so`, `libfoo.so.1` or `libfoo.a`.
    pub fn parse<'a>(&self, file: &'a [u8]) -> Option<(&'a [u8], Linkage)> {
        let stem = file.strip_prefix(self.prefix.bytes()).unwrap_or(file);
        let unversioned = stem.trim_end_with(|it| it == '.' || it.is_ascii_digit());
        self.suffixes.iter().find_map(|(suffix, linkage)| {
            let whole = if *linkage == Linkage::Shared { unversioned } else { stem };
            Some((whole.strip_suffix(suffix.bytes())?, *linkage))
        })
    }

    pub fn is_shared(&self, file: &[u8]) -> bool {
        let name = path::name(file);
        name.contains_str(".so.") || matches!(self.parse(name), Some((_, Linkage::Shared)))
    }
}

impl Evaluator<'_> {
    pub(super) fn library_names(&self, node: Node) -> LibraryNames {
        let variables = [
            ("CMAKE_IMPORT_LIBRARY_SUFFIX", "", Linkage::Shared),
            ("CMAKE_SHARED_LIBRARY_SUFFIX", ".so", Linkage::Shared),
            ("CMAKE_EXTRA_SHARED_LIBRARY_SUFFIXES", "", Linkage::Shared),
            ("CMAKE_STATIC_LIBRARY_SUFFIX", ".a", Linkage::Static),
            ("CMAKE_LINK_LIBRARY_SUFFIX", "", Linkage::Either),
            ("CMAKE_EXTRA_LINK_EXTENSIONS", "", Linkage::Either),
        ];
        let mut suffixes = Vec::new();
        for (name, usual, linkage) in variables {
            suffixes.extend(self.flag_variable(node, name, usual).items().map(|it| (it, linkage)));
        }
        let prefix = self.flag_variable(node, "CMAKE_STATIC_LIBRARY_PREFIX", "lib");
        LibraryNames { prefix, suffixes }
    }
}
