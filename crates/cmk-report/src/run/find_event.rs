//! What the find commands tell observers.

use cmk_values::Value;

/// The steps that give places to search, in the order of searching.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    /// The folder where FetchContent leaves its Config files.
    Redirects,
    /// A `<Pkg>_DIR` that was set before the call.
    KnownFolder,
    PackageRoot,
    CmakeVariables,
    CmakeEnvironment,
    Hints,
    SystemEnvironment,
    UserRegistry,
    Platform,
    SystemRegistry,
    Paths,
}

impl Step {
    pub fn name(self) -> &'static str {
        match self {
            Self::Redirects => "redirects",
            Self::KnownFolder => "known folder",
            Self::PackageRoot => "package roots",
            Self::CmakeVariables => "CMake variables",
            Self::CmakeEnvironment => "CMake environment variables",
            Self::Hints => "hints",
            Self::SystemEnvironment => "system environment",
            Self::UserRegistry => "user package registry",
            Self::Platform => "platform defaults",
            Self::SystemRegistry => "system package registry",
            Self::Paths => "paths",
        }
    }
}

/// A place to search, and how it came to be one.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Prefix {
    pub path: Value,
    pub step: Step,
    /// A variable, `ENV{name}`, the keyword `HINTS` or `PATHS`, or an entry of a package registry.
    /// After a keyword may stand the values of the Windows registry that the path was made from.
    pub setting: Value,
    /// The variable that named the find root under which `path` was put.
    pub root: Option<&'static str>,
}

/// How `find_package` got its answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PackageMode {
    Module,
    Config,
    Cps,
    Provider,
    Redirect,
}

impl PackageMode {
    pub fn name(self) -> &'static str {
        match self {
            Self::Module => "module",
            Self::Config => "config",
            Self::Cps => "cps",
            Self::Provider => "provider",
            Self::Redirect => "redirect",
        }
    }
}

/// Why a place was not searched, or a file not taken.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Rejection {
    /// This variable lists the folder.
    Ignored(&'static str),
    /// Only places under the find roots are searched; this variable or keyword says so.
    OutsideRoots(&'static str),
    /// The setting counts only where this policy is NEW.
    Policy(super::Policy),
    /// A version was asked for, and the package states none.
    NoVersion,
    Incompatible,
    NotExact,
    /// The version file refuses every request, most often over the size of a pointer.
    Unsuitable,
    /// The file cannot be read as what it should be.
    Malformed(String),
    MissingComponents(Vec<Value>),
    /// The package's own file set `<Pkg>_FOUND` to false, with this message.
    Declined(Value),
    /// A known folder or an entry of the registry that holds no package any more.
    Stale,
    /// This `VALIDATOR` function refused it.
    Validator(Value),
}

impl std::fmt::Display for Rejection {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&match self {
            Self::Ignored(variable) => format!("{variable} lists it"),
            Self::OutsideRoots(setting) => format!("it is outside the find roots ({setting})"),
            Self::Policy(policy) => format!("it counts only where policy {policy} is NEW"),
            Self::NoVersion => "it states no version".into(),
            Self::Incompatible => "its version is not compatible with the request".into(),
            Self::NotExact => "its version is not the exact one".into(),
            Self::Unsuitable => "its version file calls it unsuitable for this build".into(),
            Self::Malformed(fault) => fault.clone(),
            Self::MissingComponents(names) => {
                format!("it lacks the components {}", cmk_values::list::join_with(names, b", "))
            }
            Self::Declined(message) if message.is_empty() => {
                "it reports itself as not found".into()
            }
            Self::Declined(message) => format!("it reports itself as not found: {message}"),
            Self::Stale => "it holds no Config file of this package".into(),
            Self::Validator(function) => format!("{function}() refused it"),
        })
    }
}

/// What a `find_package` call asks for.
#[derive(Debug, Clone, Default)]
pub struct Wanted {
    pub name: Value,
    /// As written, a range included.
    pub version: Option<Value>,
    pub exact: bool,
    pub required: bool,
    pub components: Vec<Value>,
}

#[derive(Debug, Clone, Copy)]
pub enum FindEvent<'a> {
    /// `find_package` begins. Calls nest.
    PackageBegun(&'a Wanted),
    /// Pairs with the last open `PackageBegun`. `mode` is `None` if nothing was loaded.
    PackageEnded {
        found: bool,
        mode: Option<PackageMode>,
        file: Option<&'a Value>,
        version: Option<&'a Value>,
    },
    /// This variable switches the package off.
    Disabled(&'a Value),
    /// Module mode looked for `Find<Pkg>.cmake`.
    Module(Option<&'a Value>),
    /// Config mode looks for files of these names.
    Sought(&'a [Value]),
    /// `find_file`, `find_path`, `find_library` or `find_program` begins.
    ItemBegun {
        command: &'static str,
        variable: &'a Value,
        names: &'a [Value],
    },
    /// `searched` is false if the variable had its answer already.
    ItemEnded {
        result: Option<&'a Value>,
        searched: bool,
    },
    /// This keyword or variable switches a step off.
    StepSkipped {
        step: Step,
        by: &'static str,
    },
    /// The places that will be searched, in order.
    Prefixes(&'a [Prefix]),
    PrefixDropped {
        prefix: &'a Prefix,
        why: &'a Rejection,
    },
    /// Nothing is at this path.
    Tried(&'a [u8]),
    /// A file of the right name, taken unless `rejection` says why not.
    Candidate {
        file: &'a Value,
        prefix: Option<&'a Prefix>,
        layout: &'static str,
        version: Option<&'a Value>,
        rejection: Option<&'a Rejection>,
    },
    /// The candidate that was taken has been loaded, and the package is not found all the same.
    Declined {
        file: &'a Value,
        why: &'a Rejection,
    },
    /// Every file that config mode could reach, in its order, whether or not it gets that far.
    Copies {
        files: &'a [(Value, Prefix)],
        prefixes: &'a [Prefix],
    },
    /// A failed `UNWIND_INCLUDE` starts to return from the includes around it.
    Unwinding,
    /// The next write puts a variable back as it was before the `find_package` call.
    Restoring,
}

impl std::fmt::Display for Wanted {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}", self.name)?;
        self.version.iter().try_for_each(|version| write!(formatter, " {version}"))?;
        formatter.write_str(if self.exact { " EXACT" } else { "" })
    }
}
