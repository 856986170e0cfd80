//! The link line of a program or shared library.

mod flags;
mod followers;
mod libraries;
mod names;
mod options;
mod order;
mod search;

use cmk_interp::{TargetId, TargetKind};
use cmk_values::elf::{Elf, SONAME};
use cmk_values::{Set, Value, cat, number, path, truth};

use self::libraries::{Libraries, Unit};
use self::names::{LibraryNames, Linkage};
use crate::artifact::{Artifact, objects};
use crate::evaluator::{Evaluator, Node};
use crate::features::languages_of;
use crate::graph::{Item, Link, Purpose};
use crate::imported::Imported;
use crate::{Error, LinkItem, Result, words};

/// Linked by its path, a shared library without a soname would be loaded by that path too.
fn by_name(file: &Value, names: &LibraryNames) -> Vec<LinkItem> {
    match names.parse(path::name(file)) {
        Some((name, Linkage::Shared)) => {
            vec![LinkItem::Folder(path::parent(file).into()), LinkItem::Name(name.into())]
        }
        _ => vec![LinkItem::File(file.clone())],
    }
}

fn framework_items(folder: &Value) -> Vec<LinkItem> {
    let name = path::name(folder);
    let name = name.strip_suffix(b".framework").unwrap_or(name);
    vec![LinkItem::Flag("-framework".into()), LinkItem::Flag(name.into())]
}

impl Evaluator<'_> {
    /// What follows the object files: search paths, then libraries in order.
    pub fn link_libraries(&mut self, node: Node) -> Result<Vec<LinkItem>> {
        let libraries = self.libraries(node)?;
        let names = self.library_names(node);
        let mut items = Vec::new();
        for id in self.direct_links(node, Purpose::Link)?.iter().filter_map(Link::target) {
            if self.interp.target(id).kind == TargetKind::ObjectLibrary {
                items.extend(
                    objects(self.interp, id, &self.config)?.into_iter().map(LinkItem::File),
                );
            }
        }
        for unit in &libraries.line {
            items.extend(self.unit_items(node, unit, &libraries, &names)?);
        }
        let targets: Set<_> = self.dependencies(node, Purpose::Link)?;
        let (runtime_folders, runtime) = self.runtime_libraries(node, &targets);
        items.extend(runtime);
        if self.is_on(node, "LINK_SEARCH_END_STATIC") {
            items.extend(self.search_mode(node, "STATIC", "-Wl,-Bstatic"));
        }
        self.with_search_paths(node, items, runtime_folders, &targets)
    }

    fn unit_items(
        &self,
        node: Node,
        unit: &Unit,
        libraries: &Libraries,
        names: &LibraryNames,
    ) -> Result<Vec<LinkItem>> {
        let mut all = Vec::new();
        for item in unit.items() {
            let plain = match item {
                Item::Target(id) => self.target_items(node, *id, names)?,
                Item::Word(word) => self.word_items(node, word, names)?,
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

    fn target_items(
        &self,
        node: Node,
        id: TargetId,
        names: &LibraryNames,
    ) -> Result<Vec<LinkItem>> {
        let target = self.interp.target(id);
        let imported =
            target.is_imported().then(|| Imported::select(target, &self.config)).flatten();
        match target.kind {
            TargetKind::InterfaceLibrary => {
                let name = imported.and_then(|it| it.artifact()).filter(|it| !it.is_empty());
                return Ok(name.cloned().map(LinkItem::Name).into_iter().collect());
            }
            TargetKind::ObjectLibrary => return Ok(Vec::new()),
            TargetKind::Executable => {
                let artifact = Artifact::of(self.interp, id, &self.config).ok();
                let stub = artifact.and_then(|it| it.import_library);
                return Ok(stub.map(|it| LinkItem::File(it.path())).into_iter().collect());
            }
            _ => {}
        }
        let file = Artifact::of(self.interp, id, &self.config)?.linked_file(self.interp, id)?;
        if truth::is_not_found(&file) {
            let message = format!("the library of {} was not found: {file}", target.name);
            return Err(Error::new(message).at_target(target));
        }
        if self.is_framework(node, &file) {
            return Ok(framework_items(&file));
        }
        let nameless =
            imported.and_then(|it| it.get("IMPORTED_NO_SONAME")).is_some_and(|it| truth::is_on(it));
        Ok(match nameless && target.kind == TargetKind::SharedLibrary {
            true => by_name(&file, names),
            false => vec![LinkItem::File(file)],
        })
    }

    /// Anything but a full path is a piece of a command line, and may hold several words.
    fn word_items(&self, node: Node, word: &Value, names: &LibraryNames) -> Result<Vec<LinkItem>> {
        if truth::is_not_found(word) {
            refuse!("{word} is to be linked: a search for a library has failed");
        }
        let parsed = names.parse(word).filter(|_| path::is_bare(word));
        let is_file = path::is_full(word);
        Ok(match (word.first(), parsed) {
            (None, _) => Vec::new(),
            _ if is_file && self.is_framework(node, word) => framework_items(word),
            _ if is_file && self.lacks_soname(node, word) => by_name(word, names),
            _ if is_file => vec![LinkItem::File(word.clone())],
            _ if word.starts_with(b"LINKER:") => {
                self.option_words(node, word).into_iter().map(LinkItem::Flag).collect()
            }
            (Some(b'-' | b'$' | b'`'), _) => self.items_of_text(node, word),
            (_, Some((name, Linkage::Static))) => [
                self.search_mode(node, "STATIC", "-Wl,-Bstatic"),
                vec![LinkItem::Name(name.into())],
                self.search_mode(node, "DYNAMIC", "-Wl,-Bdynamic"),
            ]
            .concat(),
            (_, Some((name, _))) => vec![LinkItem::Name(name.into())],
            _ => {
                let mut pieces = words::split(word).into_iter();
                let name = pieces.next().map(LinkItem::Name);
                name.into_iter().chain(pieces.map(|it| self.classify(node, it))).collect()
            }
        })
    }

    /// The words of shell text, as steps of a link line.
    pub fn items_of_text(&self, node: Node, text: &[u8]) -> Vec<LinkItem> {
        words::split(text).into_iter().map(|word| self.classify(node, word)).collect()
    }

    fn classify(&self, node: Node, word: Value) -> LinkItem {
        match word.strip_prefix(b"-l") {
            Some(name @ [_, ..]) if self.takes_dash_l(node) => LinkItem::Name(name.into()),
            _ => LinkItem::Flag(word),
        }
    }

    /// The flags that make the linker look for `STATIC` or for `DYNAMIC` libraries.
    fn search_mode(&self, node: Node, mode: &str, usual: &'static str) -> Vec<LinkItem> {
        let kind = self.linked_kind(node);
        let name = cat!("CMAKE_", kind, "_LINK_", mode, "_", self.language, "_FLAGS");
        let flags = words::split(&self.flag_variable(node, name, usual));
        flags.into_iter().map(LinkItem::Flag).collect()
    }

    /// A link to a library is taken to have one, which saves reading the whole file.
    fn lacks_soname(&self, node: Node, file: &Value) -> bool {
        let host = self.interp.host();
        let has_soname =
            |bytes: Value| Elf::new(&bytes).is_some_and(|it| it.dynamic_text(SONAME).is_some());
        let matters = self.flag_variable(node, "CMAKE_PLATFORM_USES_PATH_WHEN_NO_SONAME", "1");
        file.ends_with(b".so")
            && truth::is_on(&matters)
            && path::name(file).starts_with(b"lib")
            && !host.is_symlink(file)
            && !host.read(file).is_ok_and(has_soname)
    }

    /// The languages of the object files that come in with these targets.
    fn archived_languages(&self, targets: &Set<TargetId>) -> Set<Value> {
        use TargetKind::{ObjectLibrary, StaticLibrary, UnknownLibrary};
        let is_archive = |&&id: &&TargetId| {
            matches!(self.interp.target(id).kind, StaticLibrary | ObjectLibrary | UnknownLibrary)
        };
        let archives = targets.iter().filter(is_archive);
        archives.flat_map(|&id| languages_of(self.interp, id, &self.config)).collect()
    }

    /// The language whose compiler links a target: the one that the tree prefers most.
    pub fn linker_language(&mut self, id: TargetId) -> Result<Option<Value>> {
        let node = Node::Target(id);
        if let Some(chosen) = self.raw(node, "LINKER_LANGUAGE").filter(|it| !it.is_empty()) {
            return Ok(Some(chosen));
        }
        let targets = self.dependencies(node, Purpose::Link)?;
        let setting =
            |language: &Value, name: &str| self.variable(node, cat!("CMAKE_", language, name));
        let mut languages = languages_of(self.interp, id, &self.config);
        let spreads = |it: &Value| truth::is_on(&setting(it, "_LINKER_PREFERENCE_PROPAGATES"));
        languages.extend(self.archived_languages(&targets).into_iter().filter(spreads));
        Ok(languages.into_iter().max_by_key(|it| number::atoi(&setting(it, "_LINKER_PREFERENCE"))))
    }

    /// Objects in another language need what its compiler would have linked, and its folders.
    fn runtime_libraries(
        &self,
        node: Node,
        targets: &Set<TargetId>,
    ) -> (Set<Value>, Vec<LinkItem>) {
        let mut languages = self.archived_languages(targets);
        if let Node::Target(id) = node {
            languages.extend(languages_of(self.interp, id, &self.config));
        }
        let implied = |language: &Value, what: &str| {
            let listed = self.variable(node, cat!("CMAKE_", language, "_IMPLICIT_LINK_", what));
            listed.items().collect::<Vec<_>>()
        };
        let missing = |what: &str| {
            let own = implied(&self.language, what);
            let all = languages.iter().flat_map(|language| implied(language, what));
            all.filter(|it| !own.contains(it)).collect::<Set<_>>()
        };
        let library = |it: Value| match it.first() {
            _ if path::is_full(&it) => LinkItem::File(it),
            Some(b'-') => LinkItem::Flag(it),
            _ => LinkItem::Name(it),
        };
        (missing("DIRECTORIES"), missing("LIBRARIES").into_iter().map(library).collect())
    }
}
