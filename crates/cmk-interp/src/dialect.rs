//! Everything that differs between releases of CMake, apart from policies: one table.

use cmk_values::version::Version;

use crate::{Code, Interp, Outcome, Policy, Severity, Stop};

const DEPRECATED_POLICIES: [((u32, u32), u8); 3] = [((3, 25), 102), ((4, 2), 143), ((4, 5), 161)];

/// The release of CMake whose answer a run gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Dialect(pub Version);

impl Dialect {
    /// The release that cmk-eval follows when no module tree says otherwise.
    pub const DEFAULT: Self = Self(Version::new(4, 2, 3));

    pub fn has(self, feature: Feature) -> bool {
        self.0 >= feature.since()
    }

    /// The version of the specification that its CPS files state.
    pub fn cps_version(self) -> &'static str {
        match (self.0.major, self.0.minor) {
            release if release >= (4, 5) => "0.15.0",
            release if release >= (4, 3) => "0.14.1",
            _ => "0.13.0",
        }
    }

    /// Setting this policy, or an earlier one, to OLD draws a deprecation warning.
    pub fn last_deprecated_policy(self) -> Policy {
        let reached = DEPRECATED_POLICIES
            .iter()
            .rev()
            .find(|(since, _)| *since <= (self.0.major, self.0.minor));
        Policy(reached.map_or(0, |(_, last)| *last))
    }
}

macro_rules! features {
    ($($name:ident = $major:literal $minor:literal $text:literal,)+) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Feature { $($name),+ }

        impl Feature {
            pub fn since(self) -> Version {
                match self { $(Self::$name => Version::new($major, $minor, 0)),+ }
            }

            fn text(self) -> &'static str {
                match self { $(Self::$name => $text),+ }
            }
        }
    };
}

features! {
    // The language.
    DeprecatesBefore3_5 = 3 27 "a warning for minimum versions below 3.5",
    AccessTests = 3 29 "if(IS_READABLE), if(IS_WRITABLE) and if(IS_EXECUTABLE)",
    Exit = 3 29 "cmake_language(EXIT)",
    DeprecatesBefore3_10 = 3 31 "a warning for minimum versions below 3.10",
    HostExecutableSuffix = 3 31 "CMAKE_HOST_EXECUTABLE_SUFFIX",
    RefusesBefore3_5 = 4 0 "an error for minimum versions below 3.5, and for OLD early policies",
    ListFileName = 4 0 "CMAKE_LIST_FILE_NAME",
    SetCacheBraces = 4 2 "set(CACHE{name})",
    TraceCommand = 4 2 "cmake_language(TRACE)",
    DiagnosticCategories = 4 4 "warnings by category, and the cache entries that mirror them",
    StrictCategory = 4 5 "the category CMD_STRICT",
    IssueWarning = 4 4 "cmake_policy(ISSUE_WARNING)",

    // Scripting commands.
    LowerCaseStartErrors = 3 28 "lower-case reasons for a process that did not start",
    PkgConfig = 3 31 "cmake_pkg_config()",
    PkgConfigTargets = 4 1 "cmake_pkg_config(IMPORT) and cmake_pkg_config(POPULATE)",
    JsonText = 4 3 "string(JSON GET_RAW) and string(JSON STRING_ENCODE)",
    ParseArgn = 4 4 "cmake_parse_arguments(PARSE_ARGN)",
    ProcessEnvironment = 4 4 "execute_process(ENVIRONMENT)",
    Increment = 4 5 "math(INCREMENT) and math(DECREMENT)",
    HostProcessorKeys = 4 3 "the processor's model and vendor, and LOCALE_CHARSET, as host information",
    ListCallbacks = 4 4 "PREDICATE, APPLY and COMPARATOR in list()",
    JsonPartialEqual = 4 4 "string(JSON PARTIAL_EQUAL)",
    ReadSymlinkResult = 4 4 "file(READ_SYMLINK RESULT)",
    JsonArraySplit = 4 5 "string(JSON ARRAY_SPLIT)",
    FromSysroot = 4 5 "FROM_SYSROOT in cmake_host_system_information()",
    Printing = 4 5 "cmake_language(PRINT_VARIABLES) and its kin",
    ExtraArgumentCount = 4 5 "ARGNC",
    AliasesStandForTargets = 4 5 "an alias where a target is changed, installed or exported",
    DefaultFatalProcesses = 4 0 "COMMAND_ERROR_IS_FATAL NONE",
    EmptyMatches = 4 1 "regular expressions that match the empty string",
    RegexQuote = 4 2 "string(REGEX QUOTE)",

    // Finding.
    RestoresPackagePrefix = 3 30 "restoring PACKAGE_PREFIX_DIR after find_package()",
    FindRequired = 4 1 "OPTIONAL and CMAKE_FIND_REQUIRED",
    UnwindInclude = 4 2 "find_package(UNWIND_INCLUDE)",
    KnownFolderBeatsIgnorePath = 4 2 "a <Pkg>_DIR that CMAKE_IGNORE_PATH lists",
    NaturalSortByDefault = 4 2 "trying the highest version of a package first",
    CpsFullComponents = 4 3 "executables, flags and more kinds of requirement in CPS files",

    // Exporting.
    PackageInfoFirst = 4 3 "export(PACKAGE_INFO <name> EXPORT <set>)",
    CpsFileSets = 4 5 "file sets in CPS files",

    // The toolchain.
    MinimumBeforeProject = 3 26 "a warning for project() before cmake_minimum_required()",
    GnuFrontendVariant = 3 26 "a frontend variant for GCC",
    CxxModuleExtensions = 3 27 "ccm, cxxm and c++m as extensions of C++ sources",
    LinkerIdentity = 3 29 "CMAKE_<LANG>_COMPILER_LINKER and its kin",
    CompilerSupportModule = 3 30 "compile features from CMakeDetermineCompilerSupport",
    ProjectUpdatesVariables = 3 30 "project() updating normal variables of its own name",
    HostCompilerId = 3 31 "CMAKE_<LANG>_HOST_COMPILER_ID",
    AppleSysroot = 4 0 "CMAKE_<LANG>_COMPILER_APPLE_SYSROOT",
    WarnsOfCrossCompiling = 4 0 "a warning for CMAKE_CROSSCOMPILING without a system name",
    ArchitectureId = 4 1 "an architecture id for GCC and Clang",
    ProjectCompatVersion = 4 1 "project(COMPAT_VERSION)",
    WarnsOfKeywordAsName = 4 2 "a warning for a keyword as a project's name",
    ProjectLicense = 4 2 "project(SPDX_LICENSE)",
}

impl Interp {
    pub fn has(&self, feature: Feature) -> bool {
        self.settings().dialect.has(feature)
    }

    /// Lets a keyword that is newer than the module tree work with a warning, or refuses it when
    /// the run must act like that CMake.
    pub fn use_feature(&mut self, feature: Feature) -> Outcome {
        if !self.has(feature) {
            let (have, need) = (self.settings().dialect.0, feature.since());
            let text = feature.text();
            let message =
                format!("CMake {have} refuses {text}, which came in {}.{}", need.major, need.minor);
            if self.settings().like_cmake {
                return Err(Stop::error(message).with_code(Code::NewerFeature));
            }
            self.diagnose(Severity::Warning, Code::NewerFeature, message);
        }
        Ok(())
    }
}
