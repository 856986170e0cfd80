//! What a `CMakeLists.txt` starts with, and what happens where the top one lacks it.

use crate::{Feature, Interp, Listfile, Outcome, Policy, Severity, Stop};

/// A short file of nothing but these needs no `cmake_minimum_required`.
const SIMPLE_COMMANDS: &str = "add_executable add_library else elseif endif if message option project set target_link_libraries";
const SHORT: usize = 30;

impl Interp {
    /// Before CMP0198 a `CMakeLists.txt` is its own parent. The variable follows the policy
    /// wherever that is set, even in an included file or a script.
    pub(crate) fn set_parent_of_directory_file(&mut self) {
        let file = cmk_values::path::join(self.source_dir(), "CMakeLists.txt");
        let by_default = self.is_unset(Policy::LISTFILE_HAS_NO_PARENT)
            && self.value("CMAKE_POLICY_DEFAULT_CMP0198") == "NEW";
        let parent = (!self.is_new(Policy::LISTFILE_HAS_NO_PARENT) && !by_default).then_some(file);
        if self.get_normal("CMAKE_PARENT_LIST_FILE") != parent.as_ref() {
            self.as_author(crate::Author::Platform, |it| {
                it.assign("CMAKE_PARENT_LIST_FILE", parent)
            });
        }
    }

    pub(crate) fn check_minimum_is_given(&mut self, file: &Listfile) {
        let names = || file.commands().iter().map(|command| command.name.lower());
        let simple = || names().all(|name| SIMPLE_COMMANDS.split(' ').any(|it| name == it));
        if self.current_directory().parent.is_some()
            || names().any(|name| name == "cmake_minimum_required")
            || file.commands().len() < SHORT && simple()
        {
            return;
        }
        let refused =
            self.has(Feature::RefusesBefore3_5) || self.is_new(Policy::MINIMUM_VERSION_IS_REQUIRED);
        let severity = if refused { Severity::Error } else { Severity::AuthorWarning };
        self.diagnose(
            severity,
            crate::Code::Deprecated,
            "this file must start with cmake_minimum_required(VERSION ...)",
        );
    }

    /// A top listfile with no `project()` of its own acts as if it began with one.
    pub(crate) fn supply_missing_preamble(&mut self, file: &Listfile) -> Outcome {
        if file.commands().iter().any(|command| command.name.eq_ignore_ascii_case(b"project")) {
            return Ok(());
        }
        self.warn_author("the top CMakeLists.txt has no project() call of its own, so project(Project) is assumed");
        match self.call(
            &"project".into(),
            &["Project".into(), "__CMAKE_INJECTED_PROJECT_COMMAND__".into()],
        ) {
            Err(Stop::Failed) => Ok(()),
            other => other,
        }
    }
}
