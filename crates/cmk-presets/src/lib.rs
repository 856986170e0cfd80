//! `CMakePresets.json` and `CMakeUserPresets.json`: files, checked against the schema; presets,
//! with what they inherit; then macros and conditions.
//!
//! Internal to cmk-eval: this API may change in any release.

mod condition;
mod configure;
mod files;
mod inherit;
mod json;
mod macros;
mod schema;

use std::fmt;

use cmk_host::Host;
use cmk_values::version::Version;
use cmk_values::{Map, Value, path};

pub use self::configure::{CacheVariable, Configure, Trace};
use self::files::{Files, Written};
use self::json::Node;
use self::macros::{Context, Expander, Unexpandable};

/// In the order of reading.
const FILE_NAMES: [&str; 2] = ["CMakeUserPresets.json", "CMakePresets.json"];

/// What a preset is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Configure,
    Build,
    Test,
    Package,
    Workflow,
}

impl Kind {
    pub const ALL: [Self; 5] =
        [Self::Configure, Self::Build, Self::Test, Self::Package, Self::Workflow];

    pub fn name(self) -> &'static str {
        match self {
            Self::Configure => "configure",
            Self::Build => "build",
            Self::Test => "test",
            Self::Package => "package",
            Self::Workflow => "workflow",
        }
    }

    pub fn parse(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }
}

/// What is wrong with a presets file, and where.
#[derive(Debug, Clone)]
pub struct Fault {
    pub file: String,
    /// 0 if it concerns the whole file.
    pub line: u32,
    pub message: String,
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            0 => write!(formatter, "{}: {}", self.file, self.message),
            line => write!(formatter, "{}:{line}: {}", self.file, self.message),
        }
    }
}

impl std::error::Error for Fault {}

/// Why a preset cannot be chosen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Obstacle {
    Hidden,
    /// Its condition does not hold.
    Disabled,
    /// It has a macro that only some other tool knows.
    VendorMacro,
}

/// A preset with what it inherits, and with its macros expanded.
pub struct Preset {
    pub kind: Kind,
    pub name: Value,
    pub obstacle: Option<Obstacle>,
    fields: Node,
}

impl Preset {
    pub fn display_name(&self) -> Option<&Value> {
        self.fields.text_of("displayName")
    }

    pub fn generator(&self) -> Option<&Value> {
        self.fields.text_of("generator")
    }
}

/// The presets of one project.
pub struct Presets {
    /// Those of a file come before those of the files that it includes.
    pub all: Vec<Preset>,
    /// The releases of CMake that the files need, each with what to say to an older one.
    pub needs: Vec<(Version, Fault)>,
}

/// Whether a folder has a presets file.
pub fn exist_in(host: &dyn Host, source_dir: &[u8]) -> bool {
    FILE_NAMES.iter().any(|name| host.is_file(&path::join(source_dir, name)))
}

impl Presets {
    /// As in CMake, a fault in any preset spoils them all.
    pub fn read(host: &dyn Host, source_dir: &Value) -> Result<Self, Fault> {
        let context = Context::new(host, source_dir);
        let mut files = Files::read(host, &context)?;
        inherit::resolve(&mut files)?;

        let all = files.presets.values().map(|written| evaluate(written, &files, &context));
        Ok(Self { all: all.collect::<Result<_, _>>()?, needs: files.needs })
    }

    pub fn get(&self, kind: Kind, name: &Value) -> Option<&Preset> {
        self.all.iter().find(|preset| preset.kind == kind && preset.name == *name)
    }
}

fn evaluate(written: &Written, files: &Files, context: &Context) -> Result<Preset, Fault> {
    let file = &files.all[written.file];
    let configure = files.configure_preset_of(written);
    let mut environment = Map::default();
    let mut sources = vec![written];
    if written.fields.switch("inheritConfigureEnvironment") != Some(false) {
        sources.extend(configure);
    }
    for (name, value) in sources.iter().flat_map(|it| it.fields.members_of("environment")) {
        environment.entry(name).or_insert(value);
    }

    let mut expander = Expander::for_file(context, &file.path, file.version);
    expander.enter_preset(written, configure, environment);
    let mut fields = written.fields.clone();
    let is_enabled = expander.expand_fields(&mut fields).and_then(|()| {
        let condition = written.fields.get("condition");
        condition.map_or(Ok(true), |condition| condition::holds(condition, &mut expander))
    });
    let obstacle = match is_enabled {
        Err(Unexpandable::Faulty(node_fault)) => return Err(files.fault_in(written, node_fault)),
        _ if written.is_hidden() => Some(Obstacle::Hidden),
        Err(Unexpandable::Vendor) => Some(Obstacle::VendorMacro),
        Ok(is_enabled) => (!is_enabled).then_some(Obstacle::Disabled),
    };
    let (kind, name) = (written.kind, written.name.clone());
    Ok(Preset { kind, name, obstacle, fields })
}
