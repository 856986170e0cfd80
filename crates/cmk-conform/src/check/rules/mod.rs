//! The table of rules. `docs/check.md` has an entry for each.

mod calls;
mod documentation;
mod installation;
mod requests;
mod targets;
mod variables;

use super::project::{Project, rules as project};
use super::trial::Trial;
use super::{Findings, Kind};

#[derive(Debug)]
pub struct Rule {
    pub name: &'static str,
    pub kinds: &'static [Kind],
    /// What a sound package does.
    pub summary: &'static str,
    /// What a user suffers otherwise.
    pub effect: &'static str,
    pub fix: &'static str,
    pub(super) test: Test,
}

#[derive(Debug)]
pub(super) enum Test {
    Package(fn(&Trial<'_>) -> Findings),
    Project(fn(&Project) -> Findings),
}

const MODULE: &[Kind] = &[Kind::Module];
const CONFIG: &[Kind] = &[Kind::Config];
const PROJECT: &[Kind] = &[Kind::Project];
const BOTH: &[Kind] = &[Kind::Module, Kind::Config];

pub static RULES: &[Rule] = &[
    Rule {
        name: "loads",
        kinds: BOTH,
        summary: "A plain call raises no error",
        effect: "The project cannot use the package, and may not configure at all",
        fix: "Mend what the message names. If the package needs components, check it with \
            --components",
        test: Test::Package(calls::loads),
    },
    Rule {
        name: "current-cmake",
        kinds: BOTH,
        summary: "CMake 4 accepts the policies that it asks for",
        effect: "With CMake 4, every project that finds the package fails to configure",
        fix: "Remove the call, or give it a range such as 3.5...3.31",
        test: Test::Package(installation::current_cmake),
    },
    Rule {
        name: "found-variable",
        kinds: MODULE,
        summary: "<Package>_FOUND is set, spelled as in the file's name",
        effect: "if(<Package>_FOUND) is false though the package is there",
        fix: "Call find_package_handle_standard_args() with the name exactly as the file has it",
        test: Test::Package(variables::found_variable),
    },
    Rule {
        name: "optional-goes-on",
        kinds: MODULE,
        summary: "Without REQUIRED, an absent package is no error",
        effect: "A project that can do without the package fails to configure where it is absent",
        fix: "Guard what uses the results with if(), and pass REQUIRED on only when it was given",
        test: Test::Package(calls::optional_goes_on),
    },
    Rule {
        name: "required-stops",
        kinds: MODULE,
        summary: "With REQUIRED, an absent package is an error",
        effect: "The project goes on without the package, and fails later with a less clear error",
        fix: "Call find_package_handle_standard_args() on every path through the module",
        test: Test::Package(calls::required_stops),
    },
    Rule {
        name: "absence-reported",
        kinds: MODULE,
        summary: "Without QUIET, an absent package is reported",
        effect: "A feature is switched off and nothing says why",
        fix: "Call find_package_handle_standard_args() on every path through the module",
        test: Test::Package(calls::absence_reported),
    },
    Rule {
        name: "quiet-is-silent",
        kinds: BOTH,
        summary: "With QUIET, nothing is printed",
        effect: "A project that only probes for the package prints messages that its users \
            cannot act on",
        fix: "Print only if <Package>_FIND_QUIETLY is false, and pass QUIET on",
        test: Test::Package(calls::quiet_is_silent),
    },
    Rule {
        name: "second-call",
        kinds: BOTH,
        summary: "A second call changes nothing",
        effect: "A project breaks as soon as one of its dependencies finds the same package",
        fix: "Create targets under if(NOT TARGET), and set results rather than append to them",
        test: Test::Package(calls::second_call),
    },
    Rule {
        name: "function-scope",
        kinds: BOTH,
        summary: "A call works inside a function, and after one",
        effect: "After a helper function has found the package, a later call lacks its results",
        fix: "Set the result variables on every call: do not return early, nor use \
            include_guard(GLOBAL)",
        test: Test::Package(calls::function_scope),
    },
    Rule {
        name: "version-file",
        kinds: CONFIG,
        summary: "A version file is there, under a name that is read",
        effect: "Every call that asks for a version fails",
        fix: "Install the result of write_basic_package_version_file(), named after the Config \
            file",
        test: Test::Package(requests::version_file),
    },
    Rule {
        name: "version-honoured",
        kinds: BOTH,
        summary: "Its own version is accepted, and an impossible one refused",
        effect: "A project gets a version that it cannot use, or is refused one that it can",
        fix: "Pass VERSION_VAR to find_package_handle_standard_args(), or use \
            write_basic_package_version_file()",
        test: Test::Package(requests::version_honoured),
    },
    Rule {
        name: "version-range",
        kinds: BOTH,
        summary: "The upper end of a range is honoured",
        effect: "A project that excludes a version gets it all the same",
        fix: "Pass HANDLE_VERSION_RANGE, or write the version file with CMake 3.19 or later",
        test: Test::Package(requests::version_range),
    },
    Rule {
        name: "components-honoured",
        kinds: BOTH,
        summary: "An unknown required component is refused",
        effect: "A missing or misspelled component shows only when the project links it",
        fix: "Pass HANDLE_COMPONENTS, or end the Config file with \
            check_required_components(<Package>)",
        test: Test::Package(requests::components_honoured),
    },
    Rule {
        name: "targets-exist",
        kinds: BOTH,
        summary: "Every target that its targets link exists",
        effect: "A project that links the target fails to generate or to link, unless it happens \
            to find the dependency itself",
        fix: "Find the dependency first; in a Config file, with find_dependency()",
        test: Test::Package(targets::targets_exist),
    },
    Rule {
        name: "files-exist",
        kinds: BOTH,
        summary: "The files and include folders of its targets exist",
        effect: "A project that links the target fails to generate or to build",
        fix: "Install what is missing, or leave it out of the target",
        test: Test::Package(targets::files_exist),
    },
    Rule {
        name: "find-dependency",
        kinds: CONFIG,
        summary: "Dependencies go through find_dependency",
        effect: "QUIET and REQUIRED do not reach the dependency, and its absence does not make \
            the package absent",
        fix: "include(CMakeFindDependencyMacro), and call find_dependency() instead",
        test: Test::Package(installation::find_dependency),
    },
    Rule {
        name: "findable",
        kinds: CONFIG,
        summary: "The Config file is where a search of its prefix looks",
        effect: "CMAKE_PREFIX_PATH is not enough, and every user must set <Package>_DIR",
        fix: "Install the file in lib/cmake/<Package> or share/cmake/<Package>",
        test: Test::Package(installation::findable),
    },
    Rule {
        name: "relocatable",
        kinds: BOTH,
        summary: "It works from another prefix",
        effect: "A copy that is unpacked elsewhere, or in a sysroot, points at the old place",
        fix: "Build paths from CMAKE_CURRENT_LIST_DIR in a Config file; in a module, leave out \
            NO_DEFAULT_PATH",
        test: Test::Package(installation::relocatable),
    },
    Rule {
        name: "caller-variables",
        kinds: BOTH,
        summary: "The caller's variables are left alone",
        effect: "The project's later searches and checks change, depending on the order of its \
            calls",
        fix: "Restore the variable on every path, or change it inside block() or a function",
        test: Test::Package(variables::caller_variables),
    },
    Rule {
        name: "results-not-cached",
        kinds: MODULE,
        summary: "Result variables are not cache entries",
        effect: "Results go stale when the user points the module at another copy",
        fix: "Cache <Package>_LIBRARY and _INCLUDE_DIR, and derive the plural names as normal \
            variables",
        test: Test::Package(variables::results_not_cached),
    },
    Rule {
        name: "cache-advanced",
        kinds: MODULE,
        summary: "Cache entries are advanced",
        effect: "The entries crowd the project's own options in ccmake and cmake-gui",
        fix: "Pass them to mark_as_advanced()",
        test: Test::Package(variables::cache_advanced),
    },
    Rule {
        name: "names-prefixed",
        kinds: MODULE,
        summary: "The names that it leaves start with the package's",
        effect: "A variable of the project with the same name is overwritten",
        fix: "Start the names with <Package>_ or _, or unset them at the end",
        test: Test::Package(variables::names_prefixed),
    },
    Rule {
        name: "documented-variables",
        kinds: MODULE,
        summary: "The result variables that it documents are set",
        effect: "A project that follows the documentation gets empty values",
        fix: "Set the variables, or correct the .rst: comment",
        test: Test::Package(documentation::documented_variables),
    },
    Rule {
        name: "installs",
        kinds: PROJECT,
        summary: "The project evaluates, and all that it installs and exports can be",
        effect: "CMake stops with an error when it configures, generates or installs",
        fix: "Mend what the message names",
        test: Test::Project(project::installs),
    },
    Rule {
        name: "package-installed",
        kinds: PROJECT,
        summary: "A Config file is installed under the prefix",
        effect: "No other project can find this one with find_package()",
        fix: "Install <Package>Config.cmake with a relative DESTINATION such as \
            lib/cmake/<Package>",
        test: Test::Project(project::package_installed),
    },
    Rule {
        name: "version-installed",
        kinds: PROJECT,
        summary: "A version file that is written is installed too",
        effect: "Every call that asks for a version fails",
        fix: "Add it to the install(FILES) of the Config file",
        test: Test::Project(project::version_installed),
    },
    Rule {
        name: "interface-paths",
        kinds: PROJECT,
        summary: "No exported interface has an absolute path of this machine",
        effect: "The package works only where that path is the same",
        fix: "Link an imported target and find it with find_dependency(), or use a relative \
            $<INSTALL_INTERFACE:...>",
        test: Test::Project(project::interface_paths),
    },
    Rule {
        name: "fully-staged",
        kinds: PROJECT,
        summary: "Every install rule could be staged",
        effect: "What the rule would do to the installation is not checked",
        fix: "Check a real installation too, by giving its prefix to cmk-eval check",
        test: Test::Project(project::fully_staged),
    },
];
