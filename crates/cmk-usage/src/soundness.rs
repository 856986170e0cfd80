//! What CMake refuses in an imported target, once a target of the project uses it.

use cmk_interp::{Code, Diagnostic, Policy, PolicyStatus, Severity, TargetId, TargetKind};
use cmk_values::{Value, path};

use crate::evaluator::{Evaluator, Node};
use crate::features::Standards;
use crate::graph::Purpose;
use crate::imported::Imported;
use crate::{Error, Result};

impl Evaluator<'_> {
    /// The first fault in the target itself, as `head` uses it. Its dependencies are not looked at.
    pub fn fault_of_imported(
        &mut self,
        head: Node,
        id: TargetId,
        purpose: Purpose,
    ) -> Option<Diagnostic> {
        if !self.interp.target(id).is_imported() {
            return None;
        }
        match purpose {
            Purpose::Compile => self.check_for_compiling(head, id).err().map(Into::into),
            Purpose::Link => {
                let fault = self.check_for_linking(head, id).err().map(Into::into);
                fault.or_else(|| self.missing_file(id))
            }
        }
    }

    /// `fault` tells what is wrong with an item of `INTERFACE_<stem>`, if anything is.
    fn check_items(
        &mut self,
        head: Node,
        id: TargetId,
        (stem, noun): (&str, &str),
        fault: impl Fn(&Self, &Value) -> Option<&'static str>,
    ) -> Result<()> {
        let target = self.interp.target(id);
        for item in self.own(head, Node::Target(id), format!("INTERFACE_{stem}"))?.items() {
            if let Some(fault) = fault(self, &item) {
                let message = format!("the {noun} {item} of {} {fault}", target.name);
                return Err(Error::new(message).at_target(target));
            }
        }
        Ok(())
    }

    fn check_for_compiling(&mut self, head: Node, id: TargetId) -> Result<()> {
        self.check_items(head, id, ("INCLUDE_DIRECTORIES", "include directory"), |it, folder| {
            relative(folder).or_else(|| it.absent(folder))
        })?;
        self.check_items(head, id, ("SOURCES", "source file"), |it, file| {
            let may_be_built = it.interp.state.project.generated_sources.contains(file)
                || path::is_inside(file, &it.interp.settings().binary_dir)
                || file.ends_with(b".o")
                || file.ends_with(b".obj");
            relative(file).or_else(|| it.absent(file).filter(|_| !may_be_built))
        })?;
        self.check_items(head, id, ("COMPILE_FEATURES", "compile feature"), |it, feature| {
            it.lacking(head, feature)
        })?;
        self.own(head, Node::Target(id), "INTERFACE_COMPILE_DEFINITIONS")?;
        self.own(head, Node::Target(id), "INTERFACE_COMPILE_OPTIONS").map(drop)
    }

    fn check_for_linking(&mut self, head: Node, id: TargetId) -> Result<()> {
        self.check_items(head, id, ("LINK_DIRECTORIES", "link directory"), |_, it| relative(it))?;
        self.own(head, Node::Target(id), "INTERFACE_LINK_OPTIONS").map(drop)
    }

    fn absent(&self, file: &Value) -> Option<&'static str> {
        (!self.interp.host().exists(file)).then_some("does not exist")
    }

    fn lacking(&self, head: Node, feature: &Value) -> Option<&'static str> {
        let Some((standards, _)) = Standards::of_feature(feature) else {
            // Those of CUDA and HIP are not in the table.
            let is_known = feature.starts_with(b"cuda_std_") || feature.starts_with(b"hip_std_");
            return (!is_known).then_some("is not one that CMake knows");
        };
        let is_lacking = self.language == standards.language
            && self.default_standard(head, standards).is_some()
            && !standards.is_available(self.interp, self.directory(head), feature);
        is_lacking.then_some("is one that the compiler does not have")
    }

    /// A library must name the file to link for the configuration, as far as CMP0111 insists.
    fn missing_file(&self, id: TargetId) -> Option<Diagnostic> {
        let target = self.interp.target(id);
        let has_dlls = !self.variable(Node::Target(id), "CMAKE_IMPORT_LIBRARY_SUFFIX").is_empty();
        let selected = Imported::select(target, &self.config);
        let (property, file) = match target.kind {
            TargetKind::SharedLibrary if has_dlls => {
                ("IMPORTED_IMPLIB", selected.and_then(|it| it.get("IMPORTED_IMPLIB")))
            }
            TargetKind::SharedLibrary | TargetKind::StaticLibrary | TargetKind::UnknownLibrary => {
                ("IMPORTED_LOCATION", selected.and_then(|it| it.artifact()))
            }
            _ => return None,
        };
        if file.is_some_and(|file| !file.is_empty()) {
            return None;
        }

        let config =
            if self.config.is_empty() { "".into() } else { format!(" for {}", self.config) };
        let message = format!("{} has no {property}{config}", target.name);
        let policy = Policy::IMPORTED_NEEDS_LOCATION;
        match target.policies.status(policy) {
            PolicyStatus::New => Some(Error::new(message).at_target(target).into()),
            PolicyStatus::Old => None,
            PolicyStatus::Unset => {
                let message = format!("{} {message}.", cmk_interp::unset_notice(policy));
                let code = Code::PolicyNotSet(policy);
                Some(
                    Diagnostic::new(Severity::AuthorWarning, code, message)
                        .at(target.places.clone()),
                )
            }
        }
    }
}

fn relative(file: &Value) -> Option<&'static str> {
    (!path::is_absolute(file)).then_some("is not an absolute path")
}
