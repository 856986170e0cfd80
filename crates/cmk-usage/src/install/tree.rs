//! From install rules to the files that they would make.

use cmk_interp::{Interp, Place, TargetId, TargetKind};
use cmk_report::details::{Content, Entry};
use cmk_values::{Map, Value, cat, list, path};

use super::{Rule, Subject, objects_folder};
use crate::artifact::{self, Artifact};
use crate::export::{self, file_set};
use crate::{Error, Result, Setting, evaluate};

/// What `cmake --install` would leave, for the run's build type.
#[derive(Debug, Default)]
pub struct Tree {
    pub prefix: Value,
    /// By absolute path. A rule may put some outside the prefix.
    pub entries: Map<Value, Entry>,
    /// The rules that only a real installation can carry out, such as `CODE`.
    pub not_staged: Vec<(&'static str, Vec<Place>)>,
    pub errors: Vec<Error>,
}

impl Tree {
    /// `is_built` tells whether a build would make a file that is not there now.
    pub fn of(interp: &Interp, is_built: &dyn Fn(&Value) -> bool) -> Self {
        let (config, prefix) =
            (crate::export::config(interp), interp.value("CMAKE_INSTALL_PREFIX"));
        let mut tree =
            Self { prefix: path::collapse(interp.binary_dir(), &prefix), ..Self::default() };
        for rule in &interp.state.project.install_rules {
            let mut around =
                std::iter::successors(Some(rule.directory), |&id| interp.directory(id).parent);
            let wanted = rule.configurations.is_empty()
                || rule.configurations.iter().any(|it| it.eq_ignore_ascii_case(&config));
            if wanted
                && !rule.excluded
                && !around.any(|id| interp.directory(id).properties.is_on("EXCLUDE_FROM_ALL"))
            {
                let setting = Setting::new(rule.directory, &config);
                let outcome = Stager { interp, rule, setting, is_built, tree: &mut tree }.run();
                tree.errors.extend(outcome.err().map(|error| error.at(&rule.places)));
            }
        }
        tree
    }
}

pub(super) struct Stager<'a> {
    pub interp: &'a Interp,
    pub rule: &'a Rule,
    setting: Setting,
    pub is_built: &'a dyn Fn(&Value) -> bool,
    tree: &'a mut Tree,
}

impl Stager<'_> {
    fn run(&mut self) -> Result<()> {
        let (interp, rule) = (self.interp, self.rule);
        let folder = path::collapse(&self.tree.prefix, &self.evaluate(&rule.destination)?);
        let (config, mode) = (self.setting.config.clone(), rule.permissions.unwrap_or(0o644));
        match &rule.subject {
            &Subject::Artifact { target, file, name_link } => {
                self.artifact(target, &folder, file, name_link)?
            }
            &Subject::Objects(target) => {
                let folder =
                    path::join(&folder, objects_folder(&interp.target(target).name, &config));
                let built = artifact::objects_folder(interp, target, &config);
                for object in artifact::objects(interp, target, &config)? {
                    let name = path::strip_folder(&object, &built).unwrap_or(path::name(&object));
                    self.add(path::join(&folder, name), Content::Placeholder, mode);
                }
            }
            Subject::FileSet { target, stem, name } => {
                for (file, below) in file_set::read(interp, *target, stem, name, &config)?.files {
                    self.copy(&file, path::join(&folder, below), mode)?;
                }
            }
            Subject::Files { files, rename } => {
                let rename = rename.as_ref().map(|it| self.evaluate(it)).transpose()?;
                for file in self.paths(files)? {
                    let name = rename.as_deref().unwrap_or(path::name(&file));
                    self.copy(&path::collapse(b"/", &file), path::collapse(&folder, name), mode)?;
                }
            }
            Subject::Folders(folders) => self.folders(folders, &folder)?,
            Subject::Export(export) => {
                for (name, text) in export::install_files(interp, export, &rule.destination)? {
                    self.add(path::join(&folder, name), Content::Text(text), mode);
                }
            }
            Subject::NotStaged(form) => self.tree.not_staged.push((form, rule.places.clone())),
        }
        Ok(())
    }

    fn evaluate(&self, text: &Value) -> Result<Value> {
        evaluate(self.interp, text, &self.setting)
    }

    /// Absolute, and with a slash at the end kept.
    pub fn paths(&self, written: &[Value]) -> Result<Vec<Value>> {
        let base = &self.interp.directory(self.rule.directory).source_dir;
        Ok(self.evaluate(&list::join(written))?.items().map(|it| path::under(base, &it)).collect())
    }

    pub fn add(&mut self, at: Value, content: Content, permissions: u32) {
        self.tree
            .entries
            .insert(at, Entry { content, permissions, places: self.rule.places.clone() });
    }

    pub fn copy(&mut self, file: &Value, to: Value, mode: u32) -> Result<()> {
        let host = self.interp.host();
        let content = match host.read_link(file) {
            Ok(link) => Content::Link(link),
            _ if host.is_file(file) => Content::Copy(file.clone()),
            _ if host.exists(file) => {
                refuse!("{file} is a folder; install(DIRECTORY) is for those")
            }
            _ if (self.is_built)(file) => Content::Placeholder,
            _ if self.rule.optional => return Ok(()),
            _ => refuse!("{file} is to be installed, but it does not exist and nothing builds it"),
        };
        self.add(to, content, mode);
        Ok(())
    }

    fn artifact(
        &mut self,
        id: TargetId,
        folder: &Value,
        file: bool,
        name_link: bool,
    ) -> Result<()> {
        let (target, artifact) =
            (self.interp.target(id), Artifact::of(self.interp, id, &self.setting.config)?);
        let is_program = target.kind == TargetKind::Executable;
        let mode = self.rule.permissions.unwrap_or(if is_program { 0o755 } else { 0o644 });
        let mut names = vec![(artifact.name.clone(), file)];
        names.extend(artifact.soname.clone().map(|soname| (soname, file)));
        if !target.is_imported() {
            names.push((artifact.plain_name(), name_link || is_program));
        }
        names.dedup_by(|a, b| a.0 == b.0);
        // Each name after the first is a link to the one before it.
        let mut content = Content::Placeholder;
        for (name, wanted) in names {
            let content = std::mem::replace(&mut content, Content::Link(name.clone()));
            if wanted {
                self.add(cat!(folder, "/", name), content, mode);
            }
        }
        Ok(())
    }
}
