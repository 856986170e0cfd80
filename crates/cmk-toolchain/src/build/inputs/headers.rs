//! The names of all the headers that a build's sources could lead to.

use std::rc::Rc;

use bstr::ByteSlice;
use cmk_interp::host::Metadata;
use cmk_values::{Set, Value, cat, path};

use super::directives::{Directives, Header, meanings};
use super::disk::{Files, LARGEST_OWN_FILE, Place};
use super::{MOST_NAMES, Survey};
use crate::build::plan::Plan;

/// A source with one of these may put its own path into the program, in pieces.
const OWN_PATH: [&str; 3] = ["__FILE__", "__BASE_FILE__", "__builtin_FILE"];

struct Walk<'a, 'b> {
    files: &'a mut Files<'b>,
    survey: &'a mut Survey,
    places: Vec<Place>,
    wants_product: bool,
    names: Set<Value>,
    /// How many of the names have been followed.
    followed: usize,
    /// The identity of each file that was read, and of the folder that it was reached in.
    visited: Set<[(u64, u64); 2]>,
    read: Vec<Value>,
    /// Each macro that is included, with the folder of the file that does so.
    macros: Set<(Value, Value)>,
}

pub fn names(
    plan: &Plan,
    files: &mut Files<'_>,
    wants_product: bool,
    survey: &mut Survey,
) -> Option<Set<Value>> {
    let mut walk = Walk {
        places: files.places(&plan.header_folders),
        files,
        survey,
        wants_product,
        names: plan.sources.iter().cloned().collect(),
        followed: 0,
        visited: Set::default(),
        read: Vec::new(),
        macros: Set::default(),
    };
    walk.add_first_headers(plan)?;

    let mut definitions = Value::new();
    plan.compiles.iter().for_each(|flags| definitions.push(flags.definitions_as_text()));
    walk.survey.needs_its_folder |= walk.files.folder.is_named_in(&definitions);
    walk.add_all(&Directives::read(&definitions)?, &plan.commands.first()?.folder);
    while walk.followed < walk.names.len() {
        walk.follow_names()?;
        walk.add_meanings(&definitions)?;
    }
    Some(walk.names)
}

impl Walk<'_, '_> {
    /// The headers that come first may have precompiled forms, which are taken in their place.
    fn add_first_headers(&mut self, plan: &Plan) -> Option<()> {
        let working_dir = &plan.commands.first()?.folder;
        let forced = plan.compiles.iter().flat_map(|flags| &flags.headers);
        let forced = forced.map(|name| Header { name: name.clone(), is_quoted: true });
        let mut first: Vec<_> = forced.map(|header| (header, working_dir.bytes())).collect();
        for source in &plan.sources {
            // A flag for Microsoft's compiler, such as `/W4`, is a missing file to GCC.
            let Some(metadata) = self.files.metadata(source) else {
                self.survey.lacks_input = true;
                continue;
            };
            let (directives, folder) = (self.directives(source, metadata)?, path::parent(source));
            for header in &directives.headers[..directives.certain] {
                self.survey.lacks_input |= !self.exists(header, folder);
            }
            first.extend(directives.headers.iter().map(|header| (header.clone(), folder)));
        }

        // GCC includes this one by itself.
        self.names.insert("stdc-predef.h".into());
        for (header, folder) in first {
            for ending in ["", ".gch", ".pch"] {
                self.add(&Header { name: cat!(header.name, ending), ..header }, folder);
            }
        }
        Some(())
    }

    fn exists(&mut self, header: &Header, folder: &[u8]) -> bool {
        !self.files.candidates(&self.places, &header.name).is_empty()
            || header.is_quoted && self.files.metadata(&path::join(folder, &header.name)).is_some()
    }

    fn add(&mut self, header: &Header, folder: &[u8]) {
        self.survey.needs_its_folder |= self.files.folder.holds(&header.name);
        if header.is_quoted {
            self.names.insert(path::under(folder, &header.name));
        }
        self.names.insert(header.name.clone());
    }

    fn add_all(&mut self, directives: &Directives, folder: &[u8]) {
        directives.headers.iter().for_each(|header| self.add(header, folder));
        self.macros.extend(directives.macros.iter().map(|name| (name.clone(), folder.into())));
    }

    fn follow_names(&mut self) -> Option<()> {
        while let Some(name) = self.names.get_index(self.followed).cloned() {
            self.followed += 1;
            for (file, metadata) in self.files.candidates(&self.places, &name) {
                if self.files.folder.holds(&file) {
                    self.survey.own_files.insert(file.clone());
                }
                let folder = file.share(path::parent(&file));
                if self.visited.insert([metadata.identity, self.files.metadata(&folder)?.identity])
                {
                    let directives = self.directives(&file, metadata)?;
                    self.add_all(&directives, &folder);
                    self.read.push(file);
                }
            }
            if self.names.len() > MOST_NAMES {
                return None;
            }
        }
        Some(())
    }

    /// A macro that nothing defines names no header: its `#include` is skipped, or is an error.
    fn add_meanings(&mut self, definitions: &Value) -> Option<()> {
        if self.macros.is_empty() {
            return Some(());
        }
        let mut headers = Vec::new();
        let texts = self.read.iter().map(|file| self.files.host_for(file).read(file).ok());
        for text in texts.chain([Some(definitions.clone())]) {
            let text = text?;
            for (name, folder) in &self.macros {
                headers.extend(meanings(&text, name)?.into_iter().map(|it| (it, folder.clone())));
            }
        }
        headers.iter().for_each(|(header, folder)| self.add(header, folder));
        Some(())
    }

    fn directives(&mut self, file: &Value, metadata: Metadata) -> Option<Rc<Directives>> {
        if metadata.is_special || file.ends_with(b".gch") || file.ends_with(b".pch") {
            return None;
        }
        if self.files.folder.holds(file) {
            let text = self.files.run.read(file).ok()?;
            let has_own_path = OWN_PATH.iter().any(|word| text.contains_str(word));
            self.survey.needs_its_folder |=
                metadata.size > LARGEST_OWN_FILE || self.wants_product && has_own_path;
            return Directives::read(&text).map(Rc::new);
        }

        let known = &mut self.files.disk.directives;
        if known.get(file).is_none_or(|(then, _)| *then != metadata) {
            let text = self.files.machine.read(file).ok()?;
            known.insert(file.clone(), (metadata, Directives::read(&text).map(Rc::new)));
        }
        known[file].1.clone()
    }
}
