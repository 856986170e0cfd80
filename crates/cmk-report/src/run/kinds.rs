//! The kinds of cache entries and of targets.

/// The type of a cache entry.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CacheType {
    Bool,
    Path,
    FilePath,
    String,
    Internal,
    Static,
    /// Given on the command line without a type.
    Uninitialized,
}

impl CacheType {
    const NAMES: [(Self, &str); 7] = [
        (Self::Bool, "BOOL"),
        (Self::Path, "PATH"),
        (Self::FilePath, "FILEPATH"),
        (Self::String, "STRING"),
        (Self::Internal, "INTERNAL"),
        (Self::Static, "STATIC"),
        (Self::Uninitialized, "UNINITIALIZED"),
    ];

    pub fn parse(name: &[u8]) -> Option<Self> {
        Self::NAMES.iter().find(|(_, known)| known.as_bytes() == name).map(|&(kind, _)| kind)
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].1
    }

    pub fn is_path(self) -> bool {
        matches!(self, Self::Path | Self::FilePath)
    }
}

/// What a target is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TargetKind {
    Executable,
    StaticLibrary,
    SharedLibrary,
    ModuleLibrary,
    ObjectLibrary,
    InterfaceLibrary,
    UnknownLibrary,
    Utility,
}

impl TargetKind {
    /// The value of the `TYPE` property.
    pub fn name(self) -> &'static str {
        match self {
            Self::Executable => "EXECUTABLE",
            Self::StaticLibrary => "STATIC_LIBRARY",
            Self::SharedLibrary => "SHARED_LIBRARY",
            Self::ModuleLibrary => "MODULE_LIBRARY",
            Self::ObjectLibrary => "OBJECT_LIBRARY",
            Self::InterfaceLibrary => "INTERFACE_LIBRARY",
            Self::UnknownLibrary => "UNKNOWN_LIBRARY",
            Self::Utility => "UTILITY",
        }
    }
}

/// Where a target's name can be used.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Visibility {
    /// Built by the project, and seen everywhere.
    Built,
    /// Seen in the directory that made it, and in subdirectories added afterwards.
    Imported,
    ImportedGlobal,
}
