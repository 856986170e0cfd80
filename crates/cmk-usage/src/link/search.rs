//! Where the linker, and later the loader, must look for libraries.

use bstr::ByteSlice;
use cmk_interp::{TargetId, TargetKind};
use cmk_values::{Set, Value, list, path, truth};

use crate::artifact::Artifact;
use crate::evaluator::{Evaluator, Node};
use crate::graph::Purpose;
use crate::imported::Imported;
use crate::{LinkItem, Result, words};

fn is_shared(file: &[u8]) -> bool {
    let name = path::name(file);
    name.ends_with(b".so") || name.contains_str(".so.") || name.ends_with(b".dylib")
}

impl Evaluator<'_> {
    /// Gathers the folders among `items` before them, and adds run-time paths.
    pub(super) fn with_search_paths(
        &mut self,
        node: Node,
        mut items: Vec<LinkItem>,
        targets: &Set<TargetId>,
    ) -> Result<Vec<LinkItem>> {
        let mut implicit: Set<_> =
            self.language_variable(node, "IMPLICIT_LINK_DIRECTORIES").items().collect();
        implicit.extend(self.variable(node, "CMAKE_PLATFORM_IMPLICIT_LINK_DIRECTORIES").items());
        let is_needed = |folder: &Value| !implicit.contains(&path::collapse(b"/", folder));

        let asked = self.requirement(node, "LINK_DIRECTORIES")?;
        let mut folders: Set<_> = asked.iter().map(|it| path::tidy(&it.1)).collect();
        items.retain(|item| match item {
            LinkItem::Folder(folder) => {
                folders.insert(folder.clone());
                false
            }
            _ => true,
        });
        let indirect = Set::from_iter(self.private_shared_folders(node, targets)?);
        let mut at_run_time = folders.clone();
        if !truth::is_on(&self.variable(node, "CMAKE_SKIP_RPATH"))
            && !self.is_on(node, "SKIP_BUILD_RPATH")
        {
            // A stub is only for the linker.
            let selected = |&id: &TargetId| Imported::select(self.interp.target(id), &self.config);
            let stubs: Set<_> =
                targets.iter().filter_map(|id| selected(id)?.get("IMPORTED_IMPLIB")).collect();
            at_run_time.extend(items.iter().filter_map(|item| match item {
                LinkItem::File(file) if is_shared(file) && !stubs.contains(file) => {
                    Some(path::parent(file).into())
                }
                _ => None,
            }));
            at_run_time.extend(indirect.clone());
        } else {
            at_run_time.clear();
        }
        let flags = |flag: &str, folders: Set<Value>| {
            let joined = list::join_with(folders.into_iter().filter(is_needed), b":");
            let words = (!joined.is_empty()).then(|| words::for_linker(&[flag.into(), joined]));
            words.into_iter().flatten().map(LinkItem::Flag)
        };
        let folders = folders.into_iter().filter(is_needed).map(LinkItem::Folder);
        Ok(folders
            .chain(flags("-rpath", at_run_time))
            .chain(items)
            .chain(flags("-rpath-link", indirect))
            .collect())
    }

    /// The folders of shared libraries that the linked ones load, and that the linker checks.
    fn private_shared_folders(&mut self, node: Node, linked: &Set<TargetId>) -> Result<Vec<Value>> {
        let (mut all, mut folders) = (linked.clone(), Vec::new());
        let mut next = 0;
        while let Some(&id) = all.get_index(next) {
            let target = self.interp.target(id);
            if next >= linked.len() {
                all.extend(
                    self.link_interface(node, id, Purpose::Link)?
                        .iter()
                        .filter_map(|it| it.target()),
                );
            }
            if target.kind == TargetKind::SharedLibrary {
                if next >= linked.len() {
                    folders.extend(Artifact::of(self.interp, id, &self.config).map(|it| it.folder));
                }
                let selected = Imported::select(target, &self.config);
                let loaded = selected.and_then(|it| it.get("IMPORTED_LINK_DEPENDENT_LIBRARIES"));
                for name in loaded
                    .or(target.properties().get("LINK_LIBRARIES"))
                    .into_iter()
                    .flat_map(Value::items)
                {
                    match self.interp.find_target_from(target.directory, &name) {
                        Some(other) => drop(all.insert(other)),
                        None if name.starts_with(b"/") && is_shared(&name) => {
                            folders.push(path::parent(&name).into())
                        }
                        None => {}
                    }
                }
            }
            next += 1;
        }
        Ok(folders)
    }
}
