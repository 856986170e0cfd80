//! The link line of a program or shared library.

mod followers;
mod libraries;
mod options;
mod order;
mod search;

use bstr::ByteSlice;
use cmk_interp::{TargetId, TargetKind};
use cmk_values::elf::{Elf, SONAME};
use cmk_values::{Set, Value, cat, path, truth};

use self::libraries::{Libraries, Unit};
use crate::artifact::{Artifact, objects};
use crate::evaluator::{Evaluator, Node};
use crate::graph::{Item, Link, Purpose};
use crate::imported::Imported;
use crate::{Error, LinkItem, Result, words};

fn classify(word: Value) -> LinkItem {
    match word.strip_prefix(b"-l") {
        Some(name @ [_, ..]) => LinkItem::Name(name.into()),
        _ => LinkItem::Flag(word),
    }
}

/// `foo` for `libfoo.so`, `libfoo.so.1` or `libfoo.a`, and whether it is the archive.
fn library_name(file: &[u8]) -> Option<(&[u8], bool)> {
    let stem = file.strip_prefix(b"lib").unwrap_or(file);
    let unversioned = stem.trim_end_with(|it| it == '.' || it.is_ascii_digit());
    let archive = stem.strip_suffix(b".a").map(|it| (it, true));
    archive.or(unversioned.strip_suffix(b".so").map(|it| (it, false)))
}

/// Linked by its path, a shared library without a soname would be loaded by that path too.
fn by_name(file: &Value) -> Vec<LinkItem> {
    match library_name(path::name(file)) {
        Some((name, false)) => {
            vec![LinkItem::Folder(path::parent(file).into()), LinkItem::Name(name.into())]
        }
        _ => vec![LinkItem::File(file.clone())],
    }
}

impl Evaluator<'_> {
    pub fn link_line(&mut self, node: Node) -> Result<Vec<LinkItem>> {
        let libraries = self.libraries(node)?;
        let mut items = Vec::new();
        for id in self.direct_links(node, Purpose::Link)?.iter().filter_map(Link::target) {
            if self.interp.target(id).kind == TargetKind::ObjectLibrary {
                items.extend(
                    objects(self.interp, id, &self.config)?.into_iter().map(LinkItem::File),
                );
            }
        }
        for unit in &libraries.line {
            items.extend(self.unit_items(node, unit, &libraries)?);
        }
        let targets: Set<_> = self.dependencies(node, Purpose::Link)?;
        items.extend(self.runtime_libraries(node, &targets));
        let mut line: Vec<_> = self.link_options(node)?.into_iter().map(LinkItem::Flag).collect();
        line.extend(self.with_search_paths(node, items, &targets)?);
        Ok(line)
    }

    fn unit_items(&self, node: Node, unit: &Unit, libraries: &Libraries) -> Result<Vec<LinkItem>> {
        let mut all = Vec::new();
        for item in unit.items() {
            let plain = match item {
                Item::Target(id) => self.target_items(*id)?,
                Item::Word(word) => self.word_items(node, word)?,
            };
            all.extend(match libraries.features.get(item).filter(|it| **it != "DEFAULT") {
                Some(feature) => self.with_library_feature(node, feature, plain)?,
                None => plain,
            });
        }
        match unit {
            Unit::Group(feature, _) => self.with_group_feature(node, feature, all),
            Unit::Single(_) => Ok(all),
        }
    }

    fn target_items(&self, id: TargetId) -> Result<Vec<LinkItem>> {
        let target = self.interp.target(id);
        let imported =
            target.is_imported().then(|| Imported::select(target, &self.config)).flatten();
        match target.kind {
            TargetKind::InterfaceLibrary => {
                let name = imported.and_then(|it| it.artifact()).filter(|it| !it.is_empty());
                return Ok(name.cloned().map(LinkItem::Name).into_iter().collect());
            }
            TargetKind::ObjectLibrary | TargetKind::Executable => return Ok(Vec::new()),
            _ => {}
        }
        let artifact = Artifact::of(self.interp, id, &self.config)?;
        if truth::is_not_found(&artifact.name) {
            let message =
                format!("the library of {} was not found: {}", target.name, artifact.name);
            return Err(Error::new(message).at_target(target));
        }
        let nameless =
            imported.and_then(|it| it.get("IMPORTED_NO_SONAME")).is_some_and(|it| truth::is_on(it));
        Ok(match nameless && target.kind == TargetKind::SharedLibrary {
            true => by_name(&artifact.path()),
            false => vec![LinkItem::File(artifact.path())],
        })
    }

    /// Anything but a full path is a piece of a command line, and may hold several words.
    fn word_items(&self, node: Node, word: &Value) -> Result<Vec<LinkItem>> {
        if truth::is_not_found(word) {
            refuse!("{word} is to be linked: a search for a library has failed");
        }
        Ok(match (word.first(), library_name(word)) {
            (None, _) => Vec::new(),
            (Some(b'/'), _) if self.lacks_soname(word) => by_name(word),
            (Some(b'/'), _) => vec![LinkItem::File(word.clone())],
            _ if word.starts_with(b"LINKER:") => {
                self.option_words(node, word).into_iter().map(LinkItem::Flag).collect()
            }
            (Some(b'-' | b'$' | b'`'), _) => words::split(word).into_iter().map(classify).collect(),
            (_, Some((name, true))) if !word.contains(&b'/') => vec![
                LinkItem::Flag("-Wl,-Bstatic".into()),
                LinkItem::Name(name.into()),
                LinkItem::Flag("-Wl,-Bdynamic".into()),
            ],
            (_, Some((name, false))) if !word.contains(&b'/') => vec![LinkItem::Name(name.into())],
            _ => words::split(&cat!("-l", word)).into_iter().map(classify).collect(),
        })
    }

    /// A link to a library is taken to have one, which saves reading the whole file.
    fn lacks_soname(&self, file: &Value) -> bool {
        let host = self.interp.host();
        let has_soname =
            |bytes: Value| Elf::new(&bytes).is_some_and(|it| it.dynamic_text(SONAME).is_some());
        file.ends_with(b".so")
            && path::name(file).starts_with(b"lib")
            && !host.is_symlink(file)
            && !host.read(file).is_ok_and(has_soname)
    }

    /// Static libraries in another language need what its compiler would have linked.
    fn runtime_libraries(&self, node: Node, targets: &Set<TargetId>) -> Vec<LinkItem> {
        let languages = targets.iter().flat_map(|&id| {
            let target = self.interp.target(id);
            match target.kind {
                TargetKind::StaticLibrary
                | TargetKind::ObjectLibrary
                | TargetKind::UnknownLibrary => {
                    crate::features::languages_of(self.interp, id, &self.config)
                }
                _ => Vec::new(),
            }
        });
        let implied = |language: &Value| {
            self.variable(node, cat!("CMAKE_", language, "_IMPLICIT_LINK_LIBRARIES"))
                .items()
                .collect::<Vec<_>>()
        };
        let own = implied(&self.language);
        let needed: Set<_> =
            languages.flat_map(|it| implied(&it)).filter(|it| !own.contains(it)).collect();
        let item = |it: Value| {
            if path::is_absolute(&it) { LinkItem::File(it) } else { LinkItem::Name(it) }
        };
        needed.into_iter().map(item).collect()
    }
}
